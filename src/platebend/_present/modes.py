"""A case's natural frequencies and buckling factors, for the command line, report and page."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from platebend._analysis.eigen import buckled, vibrating
from platebend._base.messages import Message
from platebend._files.case import Case
from platebend._files.keyed import KeyedError
from platebend._methods import rough_buckling_factor
from platebend._model.combinations import Family, Range, combined_loads, listed_combinations
from platebend._model.load_cases import loads_of
from platebend._model.loads.base import Load
from platebend._model.loads.indirect import InPlane
from platebend._model.plate import layout_of
from platebend._model.problem import Problem, checked_loads, pose
from platebend._model.slips import slips
from platebend._results.modes import Modes

from .choosing import choice_of

FREQUENCIES, FACTORS = 6, 3  # how many are shown, unless more are asked for
_MASSES = Message(
    "Only the plate's mass and the added mass move: neither loads nor beams have any."
)
_WITH_FORCES = Message("The in-plane forces act.")
_FLAT = Message("The plate vibrates about its flat shape, however far the loads deflect it.")
_ELASTIC = Message(
    "The factors are on the in-plane forces, for a perfect elastic plate. They are no strength: "
    "yielding and imperfections are not counted."
)
_K = Message(
    "k is for the largest of the compressions and the shear, on the width that it acts on."
)
_GOVERNING = Message("The in-plane forces are those of {sum}, which gives the lowest value.")
_FAR = 100  # a factor
_BUCKLES = Message("The first factor is below 1: the plate buckles under these forces.")


class ModeSummary(NamedTuple):
    modes: Modes
    title: str
    columns: dict[str, list[float]]  # by their keys in JSON
    notes: list[str]
    warnings: list[str]

    @property
    def headings(self) -> list[str]:
        return [HEADINGS[key] for key in self.columns]

    def as_json(self) -> dict[str, Any]:
        rest = {"error": self.modes.error, "notes": self.notes, "warnings": self.warnings}
        return {**self.columns, **rest}


HEADINGS = {"frequencies": "f (Hz)", "factors": Message("factor"), "k": "k"}


class _Loading(NamedTuple):
    forces: tuple[Load, ...]
    notes: list[str]


def _in_plane(loads: Iterable[Load]) -> tuple[Load, ...]:
    return tuple(load for load in loads if isinstance(load, InPlane))


def _loadings(case: Case) -> list[_Loading]:
    """Each set of in-plane forces that the chosen combination can have.

    Where none is chosen, a variable case acts or not, since it may be what holds the plate flat.
    """
    cases = [replace(each, loads=_in_plane(loads_of([each]))) for each in case.load_cases]
    cases = [each for each in cases if each.loads]
    if not (cases and (case.cases or case.output.combination)):
        return [_Loading(_in_plane(checked_loads(case.loads)), [])]
    unfactored = Family(
        "", {each.name: Range(0.0 if each.variable else 1.0, 1.0) for each in cases}
    )
    names = unfactored.ranges.keys()
    families = [
        Family(name, {key: ends for key, ends in ranges.items() if key in names})
        for name, ranges in choice_of(case, case.output.combination).families or [unfactored]
    ]
    return [
        _Loading(combined_loads(each, cases), [Message(_GOVERNING, sum=str(each))])
        for each in listed_combinations(families, cases)
    ]


def _texts(case: Case, warnings: list[Warning]) -> list[str]:
    return slips(case.plate, checked_loads(case.loads)) + [each.args[0] for each in warnings]


def _lowest(found: Iterable[ModeSummary], key: str) -> ModeSummary:
    return min(found, key=lambda summary: summary.columns[key][0])


def _vibration(case: Case, loading: _Loading, count: int) -> ModeSummary:
    tol, threads = map(case.solver.get, ("tol", "threads"))
    modes, warnings = vibrating(
        case.plate, case.density, count, case.added_mass, tol, loading.forces, threads
    )
    notes: list[str] = [_MASSES]
    if loading.forces:
        notes.append(_WITH_FORCES)
    if case.is_large:
        notes.append(_FLAT)
    columns, title = {"frequencies": modes.frequencies.tolist()}, Message("Natural frequencies")
    return ModeSummary(modes, title, columns, notes + loading.notes, _texts(case, warnings))


def _buckling(case: Case, loading: _Loading, count: int) -> ModeSummary:
    tol, threads = map(case.solver.get, ("tol", "threads"))
    modes, warnings = buckled(case.plate, loading.forces, count, tol, threads)
    texts = _texts(case, warnings)
    if modes.factors[0] < 1:
        texts.insert(0, _BUCKLES)
    columns = {"factors": modes.factors.tolist(), "k": modes.k.tolist()}
    return ModeSummary(modes, Message("Buckling"), columns, [_ELASTIC, _K, *loading.notes], texts)


def vibration_of(case: Case, count: int = FREQUENCIES) -> ModeSummary:
    if not case.density:
        raise KeyedError(
            "plate.density", Message("it is missing; add {name} = ...", name="density")
        )
    return _lowest((_vibration(case, each, count) for each in _loadings(case)), "frequencies")


def _threatening(case: Case) -> list[_Loading]:
    """Far from buckling, the modes can have so many waves that they take long to find."""
    problems = ((each, pose(case.plate, each.forces)) for each in _loadings(case))
    return [
        loading
        for loading, problem in problems
        if problem.membrane.compresses and _is_near_buckling(problem)
    ]


def _is_near_buckling(problem: Problem) -> bool:
    """Of a panel. Even forces are quick in any case."""
    return problem.membrane.is_even or rough_buckling_factor(problem, 1) < _FAR


def buckling_of(case: Case, count: int = FACTORS) -> ModeSummary:
    if not _in_plane(checked_loads(case.loads)):
        raise KeyedError("loads", Message("buckling needs a load of the kind in_plane"))
    loadings = _loadings(case)
    pushing = [each for each in loadings if pose(case.plate, each.forces).membrane.compresses]
    chosen = _threatening(case) or pushing or loadings  # the last are refused, with the reason
    return _lowest_buckling(case, chosen, count)


def _lowest_buckling(case: Case, loadings: list[_Loading], count: int) -> ModeSummary:
    return _lowest((_buckling(case, each, count) for each in loadings), "factors")


def modes_of(case: Case) -> list[ModeSummary]:
    """Those that the case has the data for."""
    found = [vibration_of(case)] if case.density else []
    if not layout_of(case.plate) and (loadings := _threatening(case)):
        found.append(_lowest_buckling(case, loadings, FACTORS))
    return found
