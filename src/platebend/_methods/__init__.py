"""The methods of solution: what each is called, what it takes, and what it can solve.

Each has a module with `solve(problem, settings) -> Answer`.
"""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import NamedTuple

from platebend._base.errors import InputError
from platebend._base.messages import Message
from platebend._base.stopping import checkpoint
from platebend._model.edges import Boundary, boundary
from platebend._model.law import NO_MEMBRANE
from platebend._model.plate import layout_of
from platebend._model.problem import Problem

from .protocol import Answer, Settings


class Method(NamedTuple):
    name: str
    title: str
    module: str
    options: tuple[str, ...] = ()  # those of `solve` that it takes, besides tol and threads
    fits: Callable[[Boundary], bool] = lambda _: True
    refusal: str = ""  # for edges that do not fit
    library: str = ""  # an optional one that it needs
    lacks: Callable[[Problem], str] = lambda _: ""  # the part of a problem that it cannot take

    @property
    def is_series(self) -> bool:
        return "terms" in self.options

    @property
    def has_fixed_mesh(self) -> bool:
        return "divisions" in self.options

    @property
    def is_installed(self) -> bool:
        return not self.library or find_spec(self.library) is not None

    def solves(self, problem: Problem) -> bool:
        return self.fits(boundary(problem.plate)) and not self.lacks(problem)


def _floor(problem: Problem) -> str:
    return Message("columns, walls, beams, openings or zones") if layout_of(problem.plate) else ""


def _beyond_panels(problem: Problem) -> str:
    """What only the Ritz method takes."""
    return Message("large deflections") if problem.is_large else _floor(problem)


def _beyond_series(problem: Problem) -> str:
    return _beyond_panels(problem) or _uneven_forces(problem)


def _uneven_forces(problem: Problem) -> str:
    return "" if problem.membrane.is_even else Message("Nxy, or an Nx or Ny that varies")


def _beyond_classical(problem: Problem) -> str:
    parts = {
        _beyond_panels(problem): _beyond_panels(problem),
        Message("a stiffness"): problem.plate.stiffness,
        Message("a foundation"): problem.plate.supports,
        Message("a guided edge"): boundary(problem.plate).guided_edges,
        Message("an edge moment or a temperature"): problem.is_bent_at_edges,
        Message("in-plane forces"): problem.membrane != NO_MEMBRANE,
    }
    return next((part for part, is_there in parts.items() if is_there), "")


_LEAST_FACTOR = 1 + 1e-5  # that of buckling is known to about this
_SERIES_OPTIONS = ("terms", "max_terms")
# The most accurate first.
METHODS = {
    method.name: method
    for method in (
        Method(
            "levy",
            Message("Lévy's single series"),
            "series.levy",
            _SERIES_OPTIONS,
            lambda outline: bool(outline.simple_axes),
            Message(
                "method = 'levy' needs an opposite pair of simple supports, which edges = "
                "{edges!r} lacks; use 'auto'"
            ),
            lacks=_beyond_series,
        ),
        Method(
            "navier",
            Message("Navier's double series"),
            "series.navier",
            _SERIES_OPTIONS,
            lambda outline: outline.is_all_simple,
            Message("method = 'navier' needs edges = 'SSSS', not {edges!r}; use 'auto'"),
            lacks=_beyond_series,
        ),
        Method("ritz", Message("Ritz method"), "ritz"),
        Method(
            "fdm",
            Message("finite differences"),
            "cross_checks.fdm",
            ("divisions",),
            lacks=_beyond_classical,
        ),
        Method(
            "fem",
            Message("finite elements"),
            "cross_checks.fem",
            ("divisions",),
            library="skfem",
            lacks=_beyond_panels,
        ),
    )
}


def best_method(problem: Problem) -> str:
    plate = problem.plate
    has_series = boundary(plate).simple_axes and problem.membrane.is_even and not layout_of(plate)
    return "levy" if has_series and not problem.is_large else "ritz"


def ritz_for(problem: Problem) -> ModuleType:
    """The module that has `solve` and `detailed` for it."""
    name = "floors" if layout_of(problem.plate) else "large" if problem.is_large else "ritz"
    return import_module(f"{__name__}.{name}")


@cache
def solver(name: str) -> Callable[[Problem, Settings], Answer]:
    """Loaded on first use: the cross-checks need SciPy, which is slow to import."""
    return import_module(f"{__name__}.{METHODS[name].module}").solve


def run(name: str, problem: Problem, settings: Settings) -> Answer:
    checkpoint()
    method = METHODS[name]
    if name != "ritz" and (part := _beyond_panels(problem)):
        raise InputError("method = {name!r} cannot take {part}; use 'auto'", name=name, part=part)
    if not method.fits(boundary(problem.plate)):
        raise InputError(method.refusal, edges=problem.plate.edges)
    if part := method.lacks(problem):
        raise InputError(
            "method = {name!r} cannot take {part}; use 'auto', or 'fem' for a cross-check",
            name=name,
            part=part,
        )
    if problem.membrane.compresses:
        refuse_buckled(problem, settings)
    return (ritz_for(problem).solve if name == "ritz" else solver(name))(problem, settings)


def rough_buckling_factor(problem: Problem, threads: int) -> float:
    """It is accurate only close to 1."""
    package = (
        f"{__name__}.series.levy" if best_method(problem) == "levy" else ritz_for(problem).__name__
    )
    return import_module(f"{package}.stability").buckling_factor(problem, threads)


def refuse_buckled(problem: Problem, settings: Settings) -> None:
    factor = rough_buckling_factor(problem, settings.threads)
    if factor <= _LEAST_FACTOR:
        raise InputError(
            "the in-plane forces buckle the plate, which bears {factor:.4g} times these. Tension "
            "is positive",
            factor=factor,
        )
