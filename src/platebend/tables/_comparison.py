"""One slab's moments beside those that the classical tables would give."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .._loads import Load, SelfWeight, Uniform
from .._plate import Plate
from .._problem import checked_loads
from .._solve import solve, solve_quietly
from .._table import Table
from ._marcus import marcus
from ._readings import bending

MOMENTS = ("Mx", "Mx_neg", "My", "My_neg")
_TOL = 1e-5
_BOOKS = (
    ("Bares", 0.15, "centre"),
    ("Bares", 0.2, "centre"),
    ("Czerny", 0.0, "peak"),
    ("Czerny", 0.2, "peak"),
)
NOTES = (
    "Recomputed under each book's assumptions, not copied from its tables.",
    "Bares: centre and mid-edge values. Czerny: peaks. Differences are in per cent.",
)


def compare(plate: Plate, loads: Load | Iterable[Load]) -> Table:
    """The slab's peak moments in SI, then those by Bares, Czerny and Marcus.

    The `_diff` columns are in per cent. Marcus' row needs a uniform load and no free edge.
    """
    given = checked_loads(loads)
    solutions = {plate.nu: solve(plate, given, tol=_TOL)}
    own = bending(solutions[plate.nu], "peak")
    rows: list[dict[str, Any]] = [
        {"source": "platebend", "nu": plate.nu} | {n: own[n].value for n in MOMENTS}
    ]
    for book, nu, where in _BOOKS:
        if nu not in solutions:
            solutions[nu] = solve_quietly(replace(plate, nu=nu), given, tol=_TOL)
        found = bending(solutions[nu], where)
        values = {name: found[name].value for name in MOMENTS if math.isfinite(found[name].value)}
        rows.append({"source": book, "nu": nu} | values)
    if "F" not in plate.edges and all(isinstance(load, Uniform | SelfWeight) for load in given):
        q = sum(load._panel(plate).y.first for load in given)
        (row,) = marcus(plate.edges, plate.b / plate.a).rows()
        pairs = zip(MOMENTS, ("mx", "nx", "my", "ny"), strict=True)
        rows.append({"source": "Marcus"} | {name: q * plate.a**2 / row[key] for name, key in pairs})
    for row in rows:
        for name in MOMENTS:
            ratio = row.get(name, math.nan) / (own[name].value or math.nan)
            row[f"{name}_diff"] = round(100 * (ratio - 1), 2) + 0.0
    return Table.from_rows(rows, title="Moments beside the classical tables", notes=NOTES)
