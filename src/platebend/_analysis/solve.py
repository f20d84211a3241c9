"""`solve`: checks the request, runs a method, and says what it could not promise."""

from collections.abc import Iterable
from typing import Any

from platebend._base.checks import choice, positive, whole
from platebend._base.errors import InputError, warn
from platebend._base.messages import Message, shown
from platebend._methods import METHODS, best_method, ritz_for, run
from platebend._methods.protocol import Settings
from platebend._methods.series.expansion import expand
from platebend._model.loads.base import Load
from platebend._model.plate import Plate, layout_of
from platebend._model.problem import Problem, checked_loads, pose
from platebend._model.theories import LINEAR, with_theory
from platebend._results.solution import Solution
from platebend._results.workings import Workings

from .cautions import cautions

DEFAULT_TOL = 1e-6
FLOOR_TOL = 1e-3
LARGE_TOL = 1e-4
MAX_THREADS = 4096
MAX_DIVISIONS = 512
_ANY_COUNT = 10**9  # each method has its own limit


def solve(
    plate: Plate,
    loads: Load | Iterable[Load],
    *,
    method: str = "auto",
    tol: float | None = None,
    terms: int | None = None,
    max_terms: int | None = None,
    threads: int | None = None,
    divisions: int | tuple[int, int] | None = None,
    theory: str = LINEAR,
) -> Solution:
    """Solve a plate under one load or several.

    Parameters
    ----------
    plate : Plate
        The plate.
    loads : Load or iterable of Load
        One load, or up to 10,000.
    method : {"auto", "levy", "navier", "ritz", "fdm", "fem"}
        "auto" is Lévy for a panel with an opposite pair of simple supports, and Ritz elsewhere.
        "fdm" and "fem" are cross-checks.
    tol : float
        The error allowed, relative to the largest magnitude in each group of fields. By default
        1e-6 for a single panel, 1e-4 for its large deflections, and 1e-3 for a floor.
    terms : int, optional
        Gives the plain partial sum over the modes up to this one.
    max_terms : int, optional
        The highest mode that a series may sum before it gives up and warns.
    threads : int, optional
        The most threads to use; by default, OpenMP's choice.
    divisions : int or pair of int, optional
        The cells along each side for "fdm" and "fem", or a pair for x and y.
    theory : {"linear", "von_karman"}
        "von_karman" is for large deflections of a single solid panel, and adds the fields Nx, Ny
        and Nxy. If it finds no stable equilibrium, it raises an `InputError`.

    Returns
    -------
    Solution
        It comes with a `ConvergenceWarning` if `tol` was missed, and a `TheoryWarning` if the plate
        is too thick or too flexible for the theory.

    Examples
    --------
    >>> plate = pb.Plate(a=5, b=10, h=0.05, E=210e9, nu=0.3)
    >>> solution = pb.solve(plate, pb.Uniform(4e3))
    >>> round(solution.at(2.5, 5).w * 1e3, 4)
    10.5338
    """
    options = method, tol, terms, max_terms, threads, divisions
    solution = solve_quietly(plate, loads, *options, theory=theory)
    for warning in cautions(solution):
        warn(warning)
    return solution


def solve_quietly(
    plate: Plate,
    loads: Load | Iterable[Load],
    method: str = "auto",
    tol: float | None = None,
    terms: int | None = None,
    max_terms: int | None = None,
    threads: int | None = None,
    divisions: int | tuple[int, int] | None = None,
    shared: Any = None,
    theory: str = LINEAR,
) -> Solution:
    """`solve`, for a caller that passes on the `cautions` itself. `shared` is from `shared_by`."""
    if not isinstance(plate, Plate):
        raise InputError("plate = {plate} must be a Plate", plate=shown(plate))
    if not isinstance(method, str) or method != "auto":
        method = choice("method", method, ("auto", *METHODS))
    given = checked_loads(loads)
    problem = pose(plate, given)
    if theory is not LINEAR:
        problem = with_theory(problem, theory)
        tol = LARGE_TOL if tol is None and problem.is_large else tol
    if method == "auto":
        method = best_method(problem)
    settings = checked_settings(method, tol_for(plate, tol), terms, max_terms, threads, divisions)
    return solve_posed(problem, given, method, settings, shared)


def tol_for(plate: Plate, tol: Any) -> Any:
    return FLOOR_TOL if tol is None and layout_of(plate) else tol


def shared_by(plate: Plate, groups: Iterable[tuple[Load, ...]], tol: Any) -> Any:
    """What a floor's solutions under these groups of loads, and under their sums, can share."""
    if not (isinstance(plate, Plate) and layout_of(plate)):
        return None
    problems = [pose(plate, loads) for loads in groups]
    tol = checked_settings("ritz", tol_for(plate, tol), None, None, None, None).tol
    return ritz_for(problems[0]).SharedLevel(problems, tol)


def sketch_of(plate: Plate, groups: Iterable[tuple[Load, ...]]) -> Any:
    """In its place, what makes them quick and coarse."""
    problems = [pose(plate, loads) for loads in groups]
    return ritz_for(problems[0]).Sketch(problems) if layout_of(plate) else None


def solve_posed(
    problem: Problem, loads: tuple[Load, ...], method: str, settings: Settings, shared: Any = None
) -> Solution:
    answer = run(method, problem, settings._replace(shared=shared) if shared else settings)
    if problem.smooth and (pressure := problem.pressure):
        # A partial sum or a fixed mesh is later measured against its limit, which needs samples.
        tol = min(settings.tol, 1e-6)
        if not answer.is_converged and pressure.finest_tol > tol:
            expand(problem, pressure, tol)
        pressure.freeze()
    return Solution(Workings(problem, method, settings, answer), loads, cautions)


def checked_settings(
    method: str, tol: Any, terms: Any, max_terms: Any, threads: Any, divisions: Any
) -> Settings:
    tol = DEFAULT_TOL if tol is None else positive("tol", tol)
    if tol >= 1:
        raise InputError("tol = {tol:g} must be below 1: it is a relative error", tol=tol)
    threads = 0 if threads is None else whole("threads", threads, 1, MAX_THREADS)
    if terms is None and max_terms is None and divisions is None:
        return Settings(tol, None, None, None, threads)
    for name, value in (("terms", terms), ("max_terms", max_terms), ("divisions", divisions)):
        if value is not None and name not in METHODS[method].options:
            *others, last = (repr(each.name) for each in METHODS.values() if name in each.options)
            takers = (
                Message("{one} or {other}", one=", ".join(others), other=last) if others else last
            )
            raise InputError(
                "{name} = {value} is for method {takers}, not {method!r}",
                name=name,
                value=shown(value),
                takers=takers,
                method=method,
            )
    terms = None if terms is None else whole("terms", terms, 1, _ANY_COUNT)
    max_terms = None if max_terms is None else whole("max_terms", max_terms, 1, _ANY_COUNT)
    if terms and max_terms and terms > max_terms:
        raise InputError("terms = {terms} is above max_terms = {most}", terms=terms, most=max_terms)
    if divisions is not None:
        is_pair = isinstance(divisions, list | tuple) and len(divisions) == 2
        pair = divisions if is_pair else (divisions, divisions)
        divisions = tuple(whole("divisions", count, 2, MAX_DIVISIONS) for count in pair)
    return Settings(tol, terms, max_terms, divisions, threads)
