"""The plate's stiffness on a tensor product of two bases, and its solution."""

import numpy as np

from ..._checks import Array
from ..._kernels.products import multiply
from ..._plate import Plate
from .basis import Basis

MAX_STEPS = 400


class Stiffness:
    """Acts on weights [j, i] of the functions Yⱼ(y) Xᵢ(x)."""

    def __init__(self, plate: Plate, along: Basis, across: Basis, threads: int) -> None:
        nu, x, y = plate.nu, along, across
        self.threads, self.rigidity = threads, plate.D
        self.products = [
            (y.mass, x.bending),
            (y.bending, x.mass),
            (2 * (1 - nu) * y.twisting, x.twisting),
            (nu * y.coupling, x.coupling),
            (nu * y.coupling.T, x.coupling.T),
        ]
        self.shape = rows, columns = y.size, x.size
        inner = [(left[:rows, :rows], right[:columns, :columns]) for left, right in self.products]
        self._preconditioner = 1 / sum(np.diag(p)[:, None] * np.diag(q) for p, q in inner)
        # Integration by parts turns the coupling into twisting, unless an edge is free.
        full = inner if "F" in plate.edges else [*inner[:2], (inner[2][0] / (1 - nu), inner[2][1])]
        self._lefts = np.hstack([left for left, _ in full])
        self._rights = np.hstack([right for _, right in full])

    def forces(self, weights: Array) -> Array:
        """On all the functions, Hermite's cubics included."""
        terms = (multiply(multiply(left, weights), right) for left, right in self.products)
        return self.rigidity * np.sum(list(terms), axis=0)

    def _apply(self, weights: Array) -> Array:
        rows, columns = self.shape
        halfway = multiply(weights, self._rights, self.threads)
        stacked = halfway.reshape(rows, -1, columns).transpose(1, 0, 2).reshape(-1, columns)
        return multiply(self._lefts, stacked, self.threads)

    def solve(self, forces: Array, accuracy: float) -> Array:
        """Conjugate gradients, to a relative `accuracy` in the energy norm."""
        size = np.abs(forces).max()
        weights = np.zeros(self.shape)
        if size == 0:
            return weights
        residual = forces / size
        direction = residual * self._preconditioner
        energy = np.einsum("ij,ij", residual, direction)
        goal = accuracy**2 * energy
        for _ in range(MAX_STEPS):
            response = self._apply(direction)
            step = energy / np.einsum("ij,ij", direction, response)
            weights += step * direction
            residual -= step * response
            smoothed = residual * self._preconditioner
            previous, energy = energy, np.einsum("ij,ij", residual, smoothed)
            if energy <= goal:
                break
            direction = smoothed + energy / previous * direction
        return weights * (size / self.rigidity)
