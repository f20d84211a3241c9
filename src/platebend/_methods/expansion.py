"""Expands a `Pressure` in sines.

A plain sine series of a load that does not vanish at the edges gives shears that converge like
1 / N. So the load is split: its bilinear part is summed in closed form, what is left on each
edge is a single series times a linear ramp, and only the rest, which vanishes all round, is a
double series. The coefficients then fall like 1 / N³.
"""

from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .._loads import Pressure
from .._plate import Plate
from .._profiles import Panel, Profile

FIRST_SAMPLES = 256
MAX_SAMPLES = 2048  # per side of a square plate
SCALE_MARGIN = np.array([0.2, 0.2, 0.5, 0.5])  # clamping makes a plate's scales smaller


def ramps(length: float) -> tuple[Profile, Profile]:
    return Profile(0.0, length, 1.0, 0.0), Profile(0.0, length, 0.0, 1.0)


@dataclass(frozen=True)
class Expansion:
    """The load Σ c[j, i] Yⱼ(y) Xᵢ(x), whose functions are the two ramps and then the sines."""

    c: Array
    error: float  # relative to the scale, in the worst group

    def turned(self) -> "Expansion":
        return Expansion(self.c.T, self.error)

    def bilinear_panels(self, a: float, b: float) -> list[Panel]:
        return [
            Panel(ramp, Profile(0.0, b, *map(float, self.c[:2, i])))
            for i, ramp in enumerate(ramps(a))
            if self.c[:2, i].any()
        ]

    def q_nm(self, m: Array, n: Array) -> Array:
        return in_sines(in_sines(self.c, n).T, m).T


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


def _wavenumbers(plate: Plate, shape: tuple[int, ...]) -> Array:
    """Roughly, how fast each function varies; a ramp counts as the first sine."""
    n, m = (np.maximum(np.arange(size) - 1, 1) for size in shape)
    return np.pi * np.hypot(m / plate.a, n[:, None] / plate.b)


def _weights(plate: Plate, c: Array) -> Array:
    """How much a unit of each coefficient can change a field, relative to its scale."""
    k = _wavenumbers(plate, c.shape)
    q = np.abs(Expansion(c, 0).q_nm(np.arange(1.0, c.shape[1] - 1), np.arange(1.0, len(c) - 1)))
    weights = np.zeros_like(c)
    for group in (0, 3):  # the groups between lie between
        response = 1 / k if group else 1 / (k * k) ** 2
        scale = SCALE_MARGIN[group] * np.max(q * response[2:, 2:])
        weights = np.maximum(weights, response / scale)
    return weights


def _kept(sizes: Array, allowed: float) -> int:
    """How many leading entries to keep, so that the others add up to no more than `allowed`."""
    return max(2, int(np.sum(np.cumsum(sizes[::-1]) > allowed)))


def expand(plate: Plate, loads: list[Pressure], tol: float) -> Expansion:
    stretch = 2 ** min(3, max(-3, round(np.log2(plate.a / plate.b) / 2)))
    count, previous = FIRST_SAMPLES, np.inf
    while True:
        x = np.linspace(0, plate.a, int(count * stretch) + 1)
        y = np.linspace(0, plate.b, int(count / stretch) + 1)
        samples = np.sum([load._sample(plate, x, y) for load in loads], axis=0)
        if not samples.any():
            if count < MAX_SAMPLES:  # a narrow load may hide between the samples
                count *= 2
                continue
            return Expansion(np.zeros((2, 2)), 0.0)
        c, coarse = _coefficients(samples), _coefficients(samples[::2, ::2])
        weights = _weights(plate, c)
        sizes = np.abs(c) * weights
        rows, columns = coarse.shape
        # The upper half of the modes stands for all beyond; a coarser sampling shows aliasing.
        unresolved = (sizes[rows:].sum() + sizes[:rows, columns:].sum()) / 4
        low = np.s_[: rows // 2, : columns // 2]
        unresolved += np.sum(np.abs(c[low] - coarse[low]) * weights[low]) / 8
        # The last doubling is the dearest, and is skipped where it plainly cannot meet tol.
        is_hopeless = 2 * count == MAX_SAMPLES and unresolved**2 > 100 * tol * previous
        if unresolved <= tol / 2 or count >= MAX_SAMPLES or is_hopeless:
            break
        count, previous = 2 * count, unresolved
    allowed = max(tol / 8, unresolved / 2)
    rows, columns = _kept(sizes.sum(axis=1), allowed), _kept(sizes.sum(axis=0), allowed)
    dropped = sizes[rows:].sum() + sizes[:rows, columns:].sum()
    return Expansion(c[:rows, :columns].copy(), float(unresolved + dropped))
