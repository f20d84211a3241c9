"""The factor on membrane forces at which a floor buckles."""

import math

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigs

from platebend._base.checks import Array
from platebend._model.law import NO_MEMBRANE
from platebend._model.lengths import neighbourhood
from platebend._model.problem import Problem

from .levels import first_level
from .terms import membrane_terms

_TOL, _DEGREE = 1e-4, 7


def buckling_factor(problem: Problem, _: int) -> float:
    bare = Problem(problem.plate, [], [], [], membrane=problem.membrane)
    level = first_level([bare], _TOL, neighbourhood(problem.plate), _DEGREE)
    space, system = level.spaces[1], level.system(1, NO_MEMBRANE)
    work, size = (
        space.operator(membrane_terms(problem.plate, space, problem.membrane)),
        math.prod(space.shape),
    )

    # The shift keeps the value that is sought away from zero, where no accuracy is relative.
    def shifted(weights: Array) -> Array:
        return weights - system.solve(work(weights.reshape(space.shape))).weights.ravel()

    start = system.solve(np.random.default_rng(0).normal(size=space.shape)).weights.ravel()
    operator = LinearOperator((size, size), shifted, dtype=float)
    softest = (
        eigs(operator, 1, which="LR", v0=start, tol=1e-6, return_eigenvectors=False)[0].real - 1
    )
    return float(1 / softest) if softest > 0 else math.inf
