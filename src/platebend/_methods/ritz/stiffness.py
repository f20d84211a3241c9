"""The plate's stiffness on a tensor product of two bases."""

from typing import NamedTuple

import numpy as np

from platebend._base.checks import Array
from platebend._base.lazy import lazy
from platebend._kernels import kronecker
from platebend._kernels.products import multiply
from platebend._methods.basis import Basis
from platebend._model.law import Law, Membrane
from platebend._model.plate import bedding_of, law_of
from platebend._model.problem import Problem

MAX_STEPS = 400  # of classical plates, only a very long one with ν near −1 has needed more
_MORE_STEPS = 10  # times as many, where twisting or membrane forces can outweigh the diagonal
_MOST_COUPLING = 4  # D12 over H, which is at most 1 on an isotropic plate

Products = list[tuple[Array, Array]]  # matrices that act on the weights from the left and the right


class _Folded(NamedTuple):
    """The first arguments of `kronecker.solve`, which explains them."""

    products: Products
    by_row: tuple[Array, Array]
    by_column: tuple[Array, Array]
    probes: tuple[Array, Array, Array]
    diagonal: Array


def membrane_products(membrane: Membrane, along: Basis, across: Basis) -> Products:
    """The work of the membrane forces on the slopes."""
    products = []
    if any(membrane.Nx):
        products.append((across.weighted_mass(*membrane.Nx), along.grams[1, 1]))
    if any(membrane.Ny):
        products.append((across.grams[1, 1], along.weighted_mass(*membrane.Ny)))
    if membrane.Nxy:
        left, right = membrane.Nxy * across.slope_by_value, along.slope_by_value
        products += [(left, right), (left.T, right.T)]
    return products


def applied(products: Products, weights: Array, threads: int) -> Array:
    """On as many of the functions as `weights` has."""
    rows, columns = weights.shape
    terms = [
        multiply(multiply(left[:rows, :rows], weights, threads), right[:columns, :columns], threads)
        for left, right in products
    ]
    return np.sum(terms, axis=0)


def _twisting(law: Law, x: Basis, y: Basis) -> tuple[Products, tuple[Array, Array, Array]]:
    """The terms of the twist and of Poisson's effect, with what is left of them at free corners."""
    (y_probes, y_signs), (x_probes, x_signs) = y.at_free_ends(), x.at_free_ends()
    if abs(law.D12) > _MOST_COUPLING * law.H:  # the folded terms would cancel
        coupled = [(law.D12 * y.grams[key], x.grams[key]) for key in ((2, 0), (0, 2))]
        twist = 4 * law.D66 * y.grams[1, 1], x.grams[1, 1]
        return [twist, *coupled], (y_probes[:0], x_probes[:0], np.zeros((0,) * 4))
    share, y_both, x_both = law.D12 / (2 * law.H), y_signs + y_signs.T, x_signs + x_signs.T
    left, right = (
        basis.grams[1, 1] - share * multiply(multiply(probes.T, both), probes)
        for basis, probes, both in ((y, y_probes, y_both), (x, x_probes, x_both))
    )
    corners = (y_signs, x_signs), (y_signs.T, x_signs.T), (-share * y_both, x_both)
    # Each takes the corners' values and slopes Z to first @ Z @ second.
    mixture = sum(law.D12 * np.einsum("ac,db->abcd", first, second) for first, second in corners)
    return [(2 * law.H * left, right)], (y_probes, x_probes, np.ascontiguousarray(mixture))


class StiffnessOperator:
    """Acts on weights [j, i] of the functions Yⱼ(y) Xᵢ(x). Its products are per unit of D."""

    def __init__(self, problem: Problem, along: Basis, across: Basis, threads: int) -> None:
        self.problem, self.x, self.y, self.threads = problem, along, across, threads
        plate, self.rigidity = problem.plate, problem.plate.D
        self.law = Law(*(each / self.rigidity for each in law_of(plate)))
        others = membrane_products(problem.membrane, along, across)
        others += [(bedding_of(plate) * across.mass, along.mass)] if bedding_of(plate) else []
        self._others = [(left / self.rigidity, right) for left, right in others]

    @lazy
    def products(self) -> Products:
        return self._others + [
            (factor * self.y.grams[test_y, trial_y], self.x.grams[trial_x, test_x])
            for factor, (test_x, test_y), (trial_x, trial_y) in self.law.energy()
        ]

    @lazy
    def _folded(self) -> _Folded:
        """The same sum on the supported functions, as the kernel takes it: in under half the work.

        docs/derivations/ritz.md derives it, under "Fewer products".
        """
        x, y, law = self.x, self.y, self.law
        twisting, probes = _twisting(law, x, y)
        diagonal = sum(np.outer(a.diagonal(), b.diagonal()) for a, b in self.products)
        by_row = law.D22 * y.grams[2, 2].diagonal(), x.mass
        by_column = y.mass, law.D11 * x.grams[2, 2].diagonal()
        inner = np.s_[: y.size, : x.size]
        return _Folded(
            self._others + twisting, by_row, by_column, probes, np.asarray(diagonal)[inner]
        )

    def forces(self, weights: Array) -> Array:
        """On the supported functions, or on Hermite's cubics as well."""
        return self.rigidity * applied(self.products, weights, self.threads)

    def solve(self, forces: Array, accuracy: float) -> tuple[Array, float]:
        """The weights of the supported functions, and the accuracy reached in the energy norm."""
        size = np.abs(forces).max() or 1.0
        steps = MAX_STEPS * (1 if self.problem.is_classical else _MORE_STEPS)
        weights, reached = kronecker.solve(
            *self._folded, forces / size, accuracy, steps, self.threads
        )
        return weights * (size / self.rigidity), reached
