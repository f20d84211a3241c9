"""Conjugate gradients that notice a matrix that is not positive definite, as SciPy's do not."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from platebend._base.checks import Array
from platebend._base.stopping import checkpoint

_MOST_STEPS = 6000


class Outcome(NamedTuple):
    """If the matrix is not definite, `solution` is as far as it got, and lowers the energy."""

    solution: Array
    is_definite: bool
    has_converged: bool


def conjugate_gradients(
    apply: Callable[[Array], Array], forces: Array, inverse_diagonal: Array, accuracy: float
) -> Outcome:
    solution, residual = np.zeros_like(forces), forces.copy()
    direction = inverse_diagonal * residual
    size = first = float(residual @ direction)
    for step in range(_MOST_STEPS):
        if size <= accuracy**2 * first:
            return Outcome(solution, True, True)
        checkpoint()
        response = apply(direction)
        curvature = float(direction @ response)
        if curvature <= 0:
            return Outcome(solution if step else direction, False, False)
        solution += size / curvature * direction
        residual -= size / curvature * response
        scaled = inverse_diagonal * residual
        size, before = float(residual @ scaled), size
        direction = scaled + size / before * direction
    return Outcome(solution, True, False)
