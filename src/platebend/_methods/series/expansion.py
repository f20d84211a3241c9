"""Expands a `Pressure` in sines.

A plain sine series of a load that does not vanish at the edges gives shears that converge like
1 / N. So the load is split: its bilinear part is summed in closed form, what is left on each
edge is a single series times a linear ramp, and only the rest, which vanishes all round, is a
double series. The coefficients then fall like 1 / N³.
"""

from dataclasses import dataclass

import numpy as np

from platebend._base.checks import Array
from platebend._kernels.products import multiply
from platebend._model.formulas import SLOPES
from platebend._model.law import Equation
from platebend._model.loads.pressure import CHECK_NODES, FIRST_CELLS, MAX_CELLS, SampledPressure
from platebend._model.loads.profiles import Parcel, Profile, sinpi
from platebend._model.problem import Problem

SCALE_MARGIN = np.array([0.2, 0.2, 0.5, 0.5])  # clamping makes a plate's scales smaller
_TRIM = 1 / 40  # of the tolerance: what a smoother group may drop along each axis


def ramps(length: float) -> tuple[Profile, Profile]:
    return Profile(0.0, length, 1.0, 0.0), Profile(0.0, length, 0.0, 1.0)


@dataclass(frozen=True)
class Expansion:
    """The load Σ c[j, i] Yⱼ(y) Xᵢ(x), whose functions are the two ramps and then the sines."""

    c: Array
    error: float  # relative to `scales`, in the worst group
    scales: Array  # a low guess at each group's scale under this load alone
    needed: tuple[tuple[int, int], ...] = ((2, 2),) * 4  # the rows and columns of c, by group

    def turned(self) -> "Expansion":
        return Expansion(self.c.T, self.error, self.scales, tuple((j, i) for i, j in self.needed))

    def weight_in(self, scales: Array) -> float:
        """The factor on its relative errors in a sum of loads with these scales."""
        return float(np.max(self.scales / np.maximum(scales, 1e-15 * self.scales + 1e-300)))

    def bilinear_parcels(self, a: float, b: float) -> list[Parcel]:
        return [
            Parcel(ramp, Profile(0.0, b, *map(float, self.c[:2, i])))
            for i, ramp in enumerate(ramps(a))
            if self.c[:2, i].any()
        ]

    def q_nm(self, m: Array, n: Array) -> Array:
        return _in_double_sines(self.c, m, n)


def _in_double_sines(c: Array, m: Array, n: Array) -> Array:
    return in_sines(in_sines(c, n).T, m).T


def in_sines(c: Array, modes: Array) -> Array:
    """Turn the first axis from ramps and sines into the given sine modes."""
    first, second = (ramp.sine_coefficients(modes, 1.0)[:, None] for ramp in ramps(1.0))
    result: Array = first * c[0] + second * c[1]
    kept = modes <= len(c) - 2
    result[kept] += c[modes[kept].astype(int) + 1]
    return result


def _transform(samples: Array) -> Array:
    """Ramp and sine coefficients along the first axis, from evenly spaced samples."""
    count = len(samples) - 1
    fraction = np.arange(count + 1)[:, None] / count
    rest = samples - (1 - fraction) * samples[0] - fraction * samples[-1]
    sines = -2 / count * np.fft.rfft(rest, 2 * count, axis=0).imag[1:count]
    return np.vstack([samples[0], samples[-1], sines])


def _coefficients(samples: Array) -> Array:
    return _transform(_transform(samples).T).T


def _weights(problem: Problem, c: Array) -> tuple[Array, Array]:
    """What a unit of each coefficient can add to each group, relative to its scale; and those."""
    plate = problem.plate
    n, m = (np.maximum(np.arange(size) - 1, 1) for size in c.shape)  # a ramp counts as a first sine
    alpha, gamma = np.pi * m / plate.a, np.pi * n[:, None] / plate.b
    k = np.hypot(alpha, gamma)
    response = 1 / k
    rigidity: Array | float = plate.D
    if not problem.is_classical:  # compression is left out: it only raises the scales
        law, bedding, along, across = problem.equation
        rigidity = Equation(law).resistance(alpha, gamma) / k**4
        stiffened = Equation(law, bedding, max(along, 0), max(across, 0))
        response *= rigidity * k**4 / stiffened.resistance(alpha, gamma)
    q = np.abs(_in_double_sines(c, np.arange(1.0, c.shape[1] - 1), np.arange(1.0, len(c) - 1)))
    weights, scales = np.empty((4, *c.shape)), np.zeros(4)
    for group in (3, 2, 1, 0):
        if group == SLOPES:
            response /= rigidity
        scales[group] = SCALE_MARGIN[group] * np.max(q * response[2:, 2:])
        weights[group] = response / scales[group]
        response /= k
    return weights, scales


def _unseen(c: Array, pressure: SampledPressure) -> float:
    """How far the series is from the load between the even nodes, past what its tail explains.

    A wave of about twice the nodes' frequency looks like a slow one on all the even grids.
    """
    across, along = (
        np.column_stack(
            [1 - CHECK_NODES, CHECK_NODES, sinpi(np.outer(CHECK_NODES, np.arange(1, size - 1)))]
        )
        for size in c.shape
    )
    miss = np.abs(multiply(multiply(across, c), along.T) - pressure.check_samples).max()
    rows, columns = len(c) // 2, c.shape[1] // 2
    tail = np.abs(c[rows:]).sum() + np.abs(c[:rows, columns:]).sum()
    return max(0.0, float(miss - 4 * tail))


def _kept(sizes: Array, allowed: float) -> int:
    """How many leading entries to keep, so that the others add up to no more than `allowed`."""
    return max(2, int(np.sum(np.cumsum(sizes[::-1]) > allowed)))


def _corner(sizes: Array, allowed: float) -> tuple[int, int]:
    return _kept(sizes.sum(axis=1), allowed), _kept(sizes.sum(axis=0), allowed)


def expand(problem: Problem, pressure: SampledPressure, tol: float) -> Expansion:
    pressure.finest_tol = min(pressure.finest_tol, tol)
    count, previous = FIRST_CELLS, np.inf
    while True:
        samples, is_last = pressure.even_samples(count), count >= pressure.most_cells
        if not samples.any():
            if not is_last:  # a narrow load may hide between the samples
                count *= 2
                continue
            return Expansion(np.zeros((2, 2)), 0.0, np.zeros(4))
        c, coarse = _coefficients(samples), _coefficients(samples[::2, ::2])
        by_group, scales = _weights(problem, c)
        weights = np.maximum(by_group[0], by_group[-1])  # the groups between lie between
        sizes = np.abs(c) * weights
        rows, columns = coarse.shape
        # The upper half of the modes stands for all beyond; a coarser sampling shows aliasing.
        unresolved = (sizes[rows:].sum() + sizes[:rows, columns:].sum()) / 4
        low = np.s_[: rows // 2, : columns // 2]
        unresolved += np.sum(np.abs(c[low] - coarse[low]) * weights[low]) / 8
        unresolved += _unseen(c, pressure) * min(weights[0, -1], weights[-1, 0])
        # The last doubling is the dearest, and is skipped where it plainly cannot meet tol.
        is_hopeless = 2 * count == MAX_CELLS and unresolved**2 > 100 * tol * previous
        if unresolved <= tol / 2 or is_last or is_hopeless:
            break
        count, previous = 2 * count, unresolved
    allowed = max(tol / 8, unresolved / 2)
    rows, columns = _corner(sizes, allowed)
    dropped, kept = sizes[rows:].sum() + sizes[:rows, columns:].sum(), c[:rows, :columns].copy()
    # Deflections and moments need far fewer terms than shears do.
    needed = [_corner(np.abs(kept) * each[:rows, :columns], _TRIM * tol) for each in by_group[:-1]]
    error = float(unresolved + dropped + 2 * _TRIM * tol)
    return Expansion(kept, error, scales, (*needed, (rows, columns)))
