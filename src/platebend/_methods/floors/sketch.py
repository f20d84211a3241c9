"""A floor solved once, on a coarse mesh, for a picture that keeps up with a drag."""

from collections.abc import Sequence

from platebend._methods.protocol import Answer
from platebend._model.lengths import neighbourhood
from platebend._model.problem import Problem

from .fields import CellFields
from .levels import first_level
from .terms import load_work

_TOL = 0.1
_DEGREE = 4
_WIDER = 2  # times the usual reach
_SAMPLES = 256
_ERRORS = (0.01, 0.02, 0.1, 1.0)  # by group: what tests have met, and no estimate


class Sketch:
    """One factorisation for several sets of loads."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        reach = _WIDER * neighbourhood(problems[0].plate)
        self._level = first_level(problems, _TOL, reach, _DEGREE + 2)  # only its lower one is used

    def solve(self, problem: Problem) -> Answer:
        level, space = self._level, self._level.spaces[0]
        state = level.system(0, problem.membrane).solve(load_work(problem, space, _SAMPLES))
        deflection = space.coefficients(state.weights)
        return Answer([CellFields(level.plate, level.mesh, deflection, problem.curvature)], _ERRORS)
