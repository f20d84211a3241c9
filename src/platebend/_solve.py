"""`solve`: checks the request, runs a method, and says what it could not promise."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ._checks import choice, positive, shown, whole
from ._errors import ConvergenceWarning, InputError, TheoryWarning, warn
from ._fields import GROUP_NAMES
from ._loads import Load
from ._methods import METHODS, best_method, run
from ._methods.protocol import Settings
from ._plate import Plate
from ._problem import checked_loads, load_corners, pose
from ._solution import Solution

MAX_THREADS = 4096
MAX_DIVISIONS = 512
_ANY_COUNT = 10**9  # each method has its own limit


def solve(
    plate: Plate,
    loads: Load | Iterable[Load],
    *,
    method: str = "auto",
    tol: float = 1e-6,
    terms: int | None = None,
    max_terms: int | None = None,
    threads: int | None = None,
    divisions: int | tuple[int, int] | None = None,
) -> Solution:
    """Solve a plate under one load or several.

    method: "levy", "navier", "ritz", or the cross-checks "fdm" and "fem". "auto" is Lévy
        where an opposite pair of edges is simply supported, and Ritz elsewhere.
    tol: the error allowed, relative to the largest magnitude in each group of fields.
    terms: gives the plain partial sum over the modes up to this one.
    max_terms: the highest mode that a series may sum before it gives up and warns.
    threads: the most threads to use; by default, OpenMP's choice.
    divisions: the cells along each side for "fdm" and "fem", or a pair for x and y.
    """
    options = method, tol, terms, max_terms, threads, divisions
    solution = solve_quietly(plate, loads, *options)
    for warning in cautions(solution):
        warn(warning)
    return solution


def solve_quietly(
    plate: Plate,
    loads: Load | Iterable[Load],
    method: str = "auto",
    tol: float = 1e-6,
    terms: int | None = None,
    max_terms: int | None = None,
    threads: int | None = None,
    divisions: int | tuple[int, int] | None = None,
) -> Solution:
    """`solve`, for a caller that passes on the `cautions` itself."""
    if not isinstance(plate, Plate):
        raise InputError(f"plate = {shown(plate)} must be a Plate")
    if not isinstance(method, str) or method != "auto":
        method = choice("method", method, ("auto", *METHODS))
    if method == "auto":
        method = best_method(plate)
    settings = checked_settings(method, tol, terms, max_terms, threads, divisions)
    given = checked_loads(loads)
    problem = pose(plate, given)
    return Solution(problem, given, method, settings, run(method, problem, settings))


def checked_settings(
    method: str, tol: Any, terms: Any, max_terms: Any, threads: Any, divisions: Any
) -> Settings:
    tol = positive("tol", tol)
    if tol >= 1:
        raise InputError(f"tol = {tol:g} must be below 1: it is a relative error")
    threads = 0 if threads is None else whole("threads", threads, 1, MAX_THREADS)
    if terms is None and max_terms is None and divisions is None:
        return Settings(tol, None, None, None, threads)
    for name, value in (("terms", terms), ("max_terms", max_terms), ("divisions", divisions)):
        if value is not None and name not in METHODS[method][1]:
            takers = " or ".join(repr(key) for key, (_, taken) in METHODS.items() if name in taken)
            raise InputError(f"{name} = {shown(value)} is for method {takers}, not {method!r}")
    terms = None if terms is None else whole("terms", terms, 1, _ANY_COUNT)
    max_terms = None if max_terms is None else whole("max_terms", max_terms, 1, _ANY_COUNT)
    if terms and max_terms and terms > max_terms:
        raise InputError(f"terms = {terms} is above max_terms = {max_terms}")
    if divisions is not None:
        is_pair = isinstance(divisions, list | tuple) and len(divisions) == 2
        pair = divisions if is_pair else (divisions, divisions)
        divisions = tuple(whole("divisions", count, 2, MAX_DIVISIONS) for count in pair)
    return Settings(tol, terms, max_terms, divisions, threads)


def cautions(solution: Solution) -> list[Warning]:
    """What a user should know before relying on a solution."""
    found: list[Warning] = []
    plate, answer, tol = solution.plate, solution._surface.answer, solution.tol
    errors = answer.error or (solution._group_errors if answer.advice else ())
    if errors and max(errors) > tol:
        missed = [
            f"{error:.1e} in {name}"
            for name, error, allowance in zip(GROUP_NAMES, errors, answer.allowance, strict=True)
            if error > allowance * tol
        ]
        if missed:
            message = f"tol = {tol:g} was not met: the error may reach {', '.join(missed)}."
            found.append(ConvergenceWarning(f"{message} {answer.advice}".strip()))
    short = min(plate.a, plate.b)
    if plate.h > short / 5:
        found.append(
            TheoryWarning(
                f"h = {plate.h:g} is above a fifth of the short side ({short:g}): "
                "thin-plate theory leaves out shear deformation, and understates the deflection."
            )
        )
    if answer.deflection_bound > plate.h / 2 and (peak := _peak_deflection(solution)) > plate.h / 2:
        found.append(
            TheoryWarning(
                f"the deflection reaches about {peak:.3g}, above half the thickness h = "
                f"{plate.h:g}: thin-plate theory leaves out the membrane forces that this brings."
            )
        )
    return found


def _peak_deflection(solution: Solution) -> float:
    """On a coarse grid, which is all that a warning needs."""
    plate, surface = solution.plate, solution._surface
    places = load_corners(surface.problem.panels[:8])
    fractions = np.arange(17) / 16
    x, y = (
        np.append(plate.a * fractions, places[:, 0]),
        np.append(plate.b * fractions, places[:, 1]),
    )
    return float(np.abs(surface.grid(x, y, ("w",))["w"]).max())
