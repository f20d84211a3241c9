"""Navier's double series, for a plate simply supported all round."""

from collections.abc import Callable

import numpy as np

from .._checks import Array, whole
from .._errors import InputError
from .._kernels.products import multiply
from .._loads import Pressure, Sinusoidal
from .._problem import Problem, load_corners
from .double_sum import DoubleSum
from .expansion import expand
from .protocol import NO_ERROR, Answer, Settings

MAX_TERMS = 4000
DEFAULT_MAX_TERMS = 1000
FIRST_TERMS = 64


def solve(problem: Problem, settings: Settings) -> Answer:
    if problem.plate.edges != "SSSS":
        raise InputError(
            f"method = 'navier' needs edges = 'SSSS', not {problem.plate.edges!r}; use 'auto'"
        )
    if settings.terms is not None:
        part = partial_sum(problem, whole("terms", settings.terms, 1, MAX_TERMS), settings.tol)
        return Answer([part], None, is_converged=False, deflection_bound=part.deflection_bound)

    most = whole("max_terms", settings.max_terms or DEFAULT_MAX_TERMS, 1, MAX_TERMS)
    coefficients, load_error = _load_coefficients(problem, settings.tol / 2)
    waves = [max(load.m, load.n) for load in problem.smooth if isinstance(load, Sinusoidal)]
    count = min(max(FIRST_TERMS, 2 * max(waves, default=0)), MAX_TERMS)
    while True:
        modes = np.arange(1.0, count + 1)
        q = coefficients(modes)
        if not q.any():
            return Answer([], NO_ERROR, is_converged=False)
        tails = _tail_bounds(problem, modes, q) + load_error
        if count >= most or tails[:, -1].max() <= settings.tol:
            break
        count = min(2 * count, most)
    last = [min(most, count, 1 + int(np.sum(tail > settings.tol))) for tail in tails]
    top = max(last)
    bounds = tuple(float(tail[n - 1]) for tail, n in zip(tails, last, strict=True))
    part = DoubleSum(problem.plate, modes[:top], modes[:top], q[:top, :top], tuple(last))
    return Answer(
        [part],
        # The bound is far from sharp, so a miss is measured, where sampling can find the worst.
        bounds if max(bounds) <= settings.tol or load_corners(problem.panels)[:, 2].any() else None,
        is_converged=False,
        deflection_bound=part.deflection_bound,
        advice=f"The double series stopped at max_terms = {most}; method='levy' converges fully.",
    )


def partial_sum(problem: Problem, count: int, tol: float) -> DoubleSum:
    modes = np.arange(1.0, count + 1)
    return DoubleSum(problem.plate, modes, modes, _load_coefficients(problem, tol)[0](modes))


def _load_coefficients(problem: Problem, tol: float) -> tuple[Callable[[Array], Array], float]:
    """A function from the modes 1 to N to the matrix q[n, m], and the error that it causes."""
    plate = problem.plate
    pressures = [load for load in problem.smooth if isinstance(load, Pressure)]
    expansion = expand(plate, pressures, tol) if pressures else None

    def coefficients(modes: Array) -> Array:
        q = expansion.q_nm(modes, modes) if expansion else np.zeros((len(modes), len(modes)))
        if problem.panels:
            along = np.array([x.sine_coefficients(modes, plate.a) for x, _ in problem.panels])
            across = np.array([y.sine_coefficients(modes, plate.b) for _, y in problem.panels])
            q = q + multiply(across.T, along)
        for load in problem.smooth:
            if isinstance(load, Sinusoidal) and max(load.m, load.n) <= len(modes):
                q[load.n - 1, load.m - 1] += load.q
        return q

    return coefficients, expansion.error if expansion else 0.0


def _tail_bounds(problem: Problem, modes: Array, q: Array) -> Array:
    """[group, N − 1]: the sum of the sizes of all terms past N, relative to the group's scale.

    What lies past the last mode is taken to go on shrinking as the last two octaves did.
    """
    alpha, gamma = modes / problem.plate.a, modes[:, None] / problem.plate.b
    wavenumber = np.hypot(alpha, gamma)
    sizes = np.abs(q) / (wavenumber * wavenumber) ** 2
    count, tails = len(modes), []
    for _ in range(4):
        shells = np.tril(sizes).sum(axis=1) + np.triu(sizes, 1).sum(axis=0)
        octave, before = shells[count // 2 :].sum(), shells[count // 4 : count // 2].sum()
        ratio = octave / before if octave < 0.9 * before else 0.9
        within = np.append(np.cumsum(shells[:0:-1])[::-1], 0)
        tails.append((within + octave * ratio / (1 - ratio)) / (0.5 * sizes.max()))
        sizes *= wavenumber
    return np.array(tails)
