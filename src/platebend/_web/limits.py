"""What one request may ask for. The library's own limits are far higher."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from platebend._base.messages import Message, folded
from platebend._files.case import Case
from platebend._files.case_reader import case_from_mapping
from platebend._files.keyed import KeyedError
from platebend._model.load_cases import loads_of
from platebend._model.loads.kinds import Sinusoidal
from platebend._model.plate import layout_of
from platebend._model.problem import checked_loads

MAX_BODY = 256_000  # bytes
MAX_SECONDS = 180
MAX_LOADS = 100
MAX_CASES = 12
MAX_COMBINATIONS = 40
MAX_PATTERNED = 24
MAX_POINTS = 200
MAX_NODES = 260_000
MAX_ASPECT = 100
MAX_WAVES = 50
LEAST_TOL = 1e-10
MAX_FEATURES = {"supports": 60, "openings": 10, "zones": 30}
LEAST_FLOOR_TOL = 1e-4
_SOLVER_LIMITS = {"terms": 1000, "max_terms": 1000, "divisions": 128}


def _at_most(key: str, what: str, value: float, most: int) -> None:
    if value > most:
        raise KeyedError(
            key,
            Message(
                "{what} = {value:.0f} is above this server's limit of {most}",
                what=what,
                value=value,
                most=most,
            ),
        )


def _refuse_long_lists(given: Any) -> None:
    """Before the case is read, since reading it lays out the floor and places each load on it."""
    longest = MAX_FEATURES | {"loads": MAX_LOADS, "combinations": MAX_COMBINATIONS}
    for key, value in given.items() if isinstance(given, Mapping) else ():
        name = folded(str(key)[:40])
        if name == "plate" and isinstance(value, Mapping):
            _refuse_long_lists({k: v for k, v in value.items() if isinstance(v, list)})
        elif name in longest and isinstance(value, list | Mapping):
            _at_most(name, Message("loads") if name == "loads" else name, len(value), longest[name])


def limited_case(given: Any) -> Case:
    """A case within the limits, held to one thread so that requests share the cores."""
    _refuse_long_lists(given)
    case = case_from_mapping(given)
    loads = checked_loads(case.loads) + checked_loads(case.slab.loads if case.slab else ())
    _at_most("loads", Message("loads"), len(loads), MAX_LOADS)
    patterned = loads_of(each for each in case.cases if each.pattern)
    _at_most("cases", Message("load cases"), len(case.cases), MAX_CASES)
    _at_most("cases", Message("patterned loads"), len(patterned), MAX_PATTERNED)
    _at_most("points", Message("points"), len(case.points), MAX_POINTS)
    grid_key = "output.spacing" if case.output.spacing else "output.grid"
    _at_most(grid_key, Message("grid nodes"), case.output.node_count(case.plate), MAX_NODES)
    a, b = case.plate.a, case.plate.b
    _at_most("plate.a", Message("aspect ratio"), max(a / b, b / a) * (1 - 1e-12), MAX_ASPECT)
    for index, load in enumerate(loads, 1):
        if isinstance(load, Sinusoidal):
            _at_most(f"loads[{index}]", Message("half-waves"), max(load.m, load.n), MAX_WAVES)
    for name, most in _SOLVER_LIMITS.items():
        value = case.solver.get(name, 0)
        _at_most(f"solver.{name}", name, max(value) if isinstance(value, tuple) else value, most)
    least_tol = LEAST_FLOOR_TOL if layout_of(case.plate) or case.is_large else LEAST_TOL
    if case.solver.get("tol", 1) < least_tol:
        raise KeyedError(
            "solver.tol",
            Message("tol must be at least {least_tol:g} on this server", least_tol=least_tol),
        )
    return replace(case, solver={**case.solver, "threads": 1})
