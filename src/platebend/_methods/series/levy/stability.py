"""The factor on even membrane forces at which a plate of Lévy's kind buckles, mode by mode."""

import math

import numpy as np

from platebend._base.checks import Array
from platebend._kernels.grading import graded
from platebend._methods.basis import Basis
from platebend._methods.piecewise import Mesh
from platebend._methods.series.frame import Frame, frame_of
from platebend._model.edges import boundary
from platebend._model.problem import Problem

HIGHEST_FACTOR = 1.25  # larger ones are not looked for
_MOST_MODES = 200
_MOST_ELEMENTS = 40
_DEGREE = 11  # on one wave, the factor is then good to 1e-9


def buckling_factor(problem: Problem, _: int = 0) -> float:
    plate, axes = problem.plate, boundary(problem.plate).simple_axes
    return strip_factor(frame_of(problem, bool(axes[-1] if plate.a > plate.b else axes[0])))


def strip_factor(frame: Frame) -> float:
    """At most `HIGHEST_FACTOR`. docs/derivations/general-series.md has the bounds."""
    law, _, along, across = frame.equation
    pushes = HIGHEST_FACTOR * max(-along, 0), HIGHEST_FACTOR * max(-across, 0)
    highest = max(pushes[0] / (law.D11 - law.D12**2 / law.D22), pushes[1] / (4 * law.D66)) ** 0.5
    last = math.floor(highest * frame.span / math.pi)
    if not last:
        return HIGHEST_FACTOR
    modes = np.unique(np.rint(np.geomspace(1, last, _MOST_MODES)))
    wavenumber = (pushes[1] / law.D22) ** 0.5
    count = math.ceil(wavenumber * frame.width / (2 * math.pi))
    knots = np.linspace(0, frame.width, min(max(count, 1), _MOST_ELEMENTS) + 1)
    fastest = highest * max(law.D11 / law.D22, (2 * law.H / law.D22) ** 2) ** 0.25
    depths = np.full(2, max(2 / fastest, 1e-4 * frame.width))
    basis = Basis(Mesh(graded(knots, knots[[0, -1]], depths, slack=3.0), _DEGREE), frame.ends)

    def factor_of(mode: float) -> float:
        return _mode_factor(frame, basis, math.pi * mode / frame.span)

    best = int(np.argmin(factors := [factor_of(mode) for mode in modes]))
    low, high = modes[max(best - 1, 0)], modes[min(best + 1, len(modes) - 1)]
    between = np.setdiff1d(np.rint(np.linspace(low, high, _MOST_MODES)), modes)
    endless = [_endless_factor(frame, modes)] if count > _MOST_ELEMENTS else []
    return min([HIGHEST_FACTOR, *factors, *map(factor_of, between), *endless])


def _mode_factor(frame: Frame, basis: Basis, alpha: float) -> float:
    law, bedding, along, across = frame.equation
    inner = np.s_[: basis.size, : basis.size]
    mass, slopes, bending, coupling = (
        basis.grams[key][inner] for key in ((0, 0), (1, 1), (2, 2), (2, 0))
    )
    twisting = 4 * law.D66 * slopes - law.D12 * (coupling + coupling.T)
    stiffness = law.D22 * bending + alpha**2 * twisting + (law.D11 * alpha**4 + bedding) * mass
    inverse = np.linalg.inv(np.linalg.cholesky(stiffness))
    softest = np.linalg.eigvalsh(
        inverse @ (-along * alpha**2 * mass - across * slopes) @ inverse.T
    )[-1]
    return 1 / softest if softest > 0 else math.inf


def _endless_factor(frame: Frame, modes: Array) -> float:
    """Of a plate that is too wide for its mesh: with so many waves, its edges hardly help."""
    equation, alpha = frame.equation, np.pi / frame.span * modes
    gamma = (
        np.geomspace(1e-3, 1, 4000)[:, None]
        * (-HIGHEST_FACTOR * equation.Ny / equation.law.D22) ** 0.5
    )
    pushed = -equation.Nx * alpha**2 - equation.Ny * gamma**2
    softest = np.max(pushed / equation._replace(Nx=0.0, Ny=0.0).resistance(alpha, gamma))
    return float(1 / softest) if softest > 0 else math.inf
