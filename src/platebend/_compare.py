"""Sets every method that applies side by side."""

import time
from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from ._loads import Load
from ._methods import METHODS, levy
from ._plate import Plate
from ._problem import checked_loads
from ._solve import solve, solve_quietly
from ._table import Table

_MOMENTS = ("Mx_max", "Mx_min", "My_max", "My_min")


def methods_for(plate: Plate) -> list[str]:
    """The methods that can solve a plate here, the most accurate first."""
    fits = {
        "levy": levy.applies(plate),
        "navier": plate.edges == "SSSS",
        "fem": find_spec("skfem") is not None,
    }
    return [method for method in METHODS if fits.get(method, True)]


def compare(
    plate: Plate,
    loads: Load | Iterable[Load],
    *,
    tol: float = 1e-6,
    divisions: int | tuple[int, int] | None = None,
) -> Table:
    """One row per method, with its peak deflection and moments in SI, and its time in seconds.

    `w_diff` and `M_diff` are the differences from the first row, the most accurate method, in
    per cent of its peak deflection and of its largest moment.
    """
    given = checked_loads(loads)
    solve(plate, given, tol=tol)  # for its warnings; the cross-checks' would only repeat them
    methods = methods_for(plate)
    for module in ["platebend._methods.fdm"] + ["skfem"] * ("fem" in methods):
        import_module(module)  # so that no time is an import's
    rows: list[dict[str, Any]] = []
    is_singular = False
    for method in methods:
        cells = divisions if "divisions" in METHODS[method][1] else None
        start = time.perf_counter()
        solution = solve_quietly(plate, given, method, tol, divisions=cells)
        seconds = time.perf_counter() - start
        row: dict[str, Any] = {"method": method, "w_max": solution.extrema("w").largest.value}
        for name in ("Mx", "My"):
            extrema = solution.extrema(name)
            row |= {
                f"{name}_max": extrema.max.usable.value,
                f"{name}_min": extrema.min.usable.value,
            }
            is_singular |= extrema.max.singular or extrema.min.singular
        best = rows[0] if rows else row
        for column, names in (("w_diff", ("w_max",)), ("M_diff", _MOMENTS)):
            scale = max(abs(best[name]) for name in names)
            row[column] = 100 * max(abs(row[n] - best[n]) for n in names) / scale if scale else 0.0
        rows.append(row | {"time": seconds})

    notes = ["Differences are in per cent, from the first row."]
    if is_singular:
        notes.append("Moments are the peaks outside the neighbourhoods of singular points.")
    if "fem" not in methods:
        notes.append("Finite elements are left out: they need the extra 'fem'.")
    return Table.from_rows(rows, notes=notes)
