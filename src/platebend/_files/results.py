"""A solved case as plain data in SI, ready for JSON."""

import math
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from .._loads import Pressure, Sinusoidal
from .._problem import checked_loads
from .._quadrature import composite
from .._regions import NEIGHBOURHOOD, singular_corners
from .._solution import Solution
from .._solve import cautions, solve_quietly
from .._table import Table
from .._units import unit_of
from ..concrete import DeflectionCheck
from ..concrete._check import check_quietly
from . import schema
from .case import Case
from .keyed import KeyedError, blaming

_NEAR_CORNER = (
    "A chosen point is close to a corner without a simple support, "
    "where the stated accuracy does not hold for moments and shears."
)


class Solved(NamedTuple):
    case: Case
    solution: Solution
    warnings: list[str]


def solved(case: Case) -> Solved:
    with blaming("solver", schema.SOLVER):
        solution = solve_quietly(case.plate, case.loads, **case.solver)
    warnings = [str(warning) for warning in cautions(solution)]
    if solution.method == "ritz":
        corners, reach = (
            singular_corners(case.plate),
            NEIGHBOURHOOD * min(case.plate.a, case.plate.b),
        )
        if any(math.dist(point, corner) < reach for point in case.points for corner in corners):
            warnings.append(_NEAR_CORNER)
    return Solved(case, solution, warnings)


def checked(case: Case) -> tuple[DeflectionCheck, list[str]]:
    """The concrete check, with its warnings."""
    if case.slab is None:
        raise KeyedError("concrete", "it is missing; add [concrete] with fck, d, As, g and q")
    with blaming("concrete", schema.CONCRETE):
        check, warnings = check_quietly(case.slab, case.camber, dict(case.solver))
    notes = [str(warning) for warning in warnings]
    if case.loads:
        notes.append("The check takes its loads and its modulus from the concrete data alone.")
    return check, notes


def finite(value: Any) -> Any:
    """The same data with None for NaN and infinity, which JSON lacks."""
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return [item if math.isfinite(item) else None for item in value.tolist()]
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def applied_force(solution: Solution) -> float:
    """The total load, from the loads alone."""
    plate, total = solution.plate, 0.0
    for load in checked_loads(solution.loads):
        if isinstance(load, Sinusoidal):
            total += (
                4
                * load.q
                * plate.a
                * plate.b
                * (load.m % 2)
                * (load.n % 2)
                / (math.pi**2 * load.m * load.n)
            )
        elif isinstance(load, Pressure):
            nodes, weights = composite(np.linspace(0, 1, 129), 6)
            samples = load._sample(plate, plate.a * nodes, plate.b * nodes)
            total += plate.a * plate.b * float(weights @ samples @ weights)
        else:
            total += load._panel(plate).force
    return float(total)


def summary(result: Solved) -> dict[str, Any]:
    case, solution, warnings = result
    reactions, error = solution.reactions(), solution.error
    return finite(
        {
            "title": case.title,
            "method": solution.method,
            "error": {name: error[name] for name in case.output.fields},
            "warnings": warnings,
            "points": [
                {"x": x, "y": y, **solution.at(x, y, case.output.fields)} for x, y in case.points
            ],
            "extrema": {name: asdict(solution.extrema(name)) for name in case.output.fields},
            "reactions": asdict(reactions)
            | {"total": reactions.total, "load": applied_force(solution)},
        }
    )


def check_summary(check: DeflectionCheck, notes: list[str]) -> dict[str, Any]:
    figures = {name: value for name, value in vars(check).items() if isinstance(value, float | str)}
    verdicts = {"net": check.net, "cracked": check.cracked, "ok": check.ok}
    sheet = {
        "steps": [step._asdict() for step in check.steps()],
        "remarks": check.remarks() + notes,
    }
    return finite(figures | verdicts | sheet)


def in_units(table: Table, units: str) -> Table:
    """A table of SI results, such as w_max or Mx_neg, in engineering units."""
    columns = {}
    for name in table.columns:
        field = name.partition("_")[0]
        if name.endswith("_diff"):
            columns[f"{name} (%)"] = table[name]
        elif field in ("w", "Mx", "My", "Mxy", "Qx", "Qy"):
            unit = unit_of(field, units)
            columns[f"{name} ({unit.name})"] = table[name] / unit.size
        else:
            columns["time (s)" if name == "time" else name] = table[name]
    return Table(columns, title=table.title, notes=table.notes)
