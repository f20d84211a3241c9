"""The functions along one side of a cell, on 0 ≤ t ≤ 1.

Hermite's cubics come first: for the value and the slope at 0, and then at 1. The others are
*bubbles*, which have neither at either end, and whose curvatures are Legendre's polynomials.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from platebend._base.checks import Array
from platebend._base.quadrature import gauss

CUBICS = 4


class Shapes:
    """`coefficients[k, i]` is that of Legendre's k-th polynomial of 2t − 1 in the i-th function."""

    def __init__(self, degree: int) -> None:
        self.count, self.bubbles = degree + 1, degree + 1 - CUBICS
        units = np.eye(self.count)
        self.derivative = np.vstack([legendre.legder(units, scl=2), np.zeros(self.count)])
        ends = legendre.legvander([-1.0, 1.0], degree)
        conditions = np.stack([ends, ends @ self.derivative], axis=1).reshape(CUBICS, -1)
        curvatures = (units * np.sqrt(2 * np.arange(self.count) + 1))[:-2, 2:-2]
        self.coefficients = np.hstack(
            [
                units[:, :CUBICS] @ np.linalg.inv(conditions[:, :CUBICS]),
                legendre.legint(curvatures, 2, lbnd=-1, scl=0.5),
            ]
        )
        self._nodes, self._weights = gauss(self.count + 1)
        self._at_nodes = [self.at(self._nodes, order) for order in range(3)]

    def polynomials(self, t: Array, order: int = 0) -> Array:
        """[..., k]: a derivative of Legendre's polynomials."""
        values = np.asarray(legendre.legvander(2 * t - 1, self.count - 1), float)
        return values @ np.linalg.matrix_power(self.derivative, order) if order else values

    def at(self, t: Array, order: int = 0) -> Array:
        """[..., function]"""
        return self.polynomials(t, order) @ self.coefficients

    def gram(self, first: int, second: int, power: int = 0) -> Array:
        """The integrals of t to a power, times one derivative of each and another of each other."""
        weights = self._weights * self._nodes**power
        return self._at_nodes[first].T @ (weights[:, None] * self._at_nodes[second])

    def scales(self, widths: Array) -> Array:
        """[..., function]: the factors that give the cubics a true slope of 1 on a real side."""
        found = np.ones((*widths.shape, self.count))
        found[..., 1] = found[..., 3] = widths
        return found

    def restrictions(self, starts: Array, ends: Array) -> Array:
        """[interval, own bubble, bubble]: each bubble, in those of a part of its side."""
        lengths = (ends - starts)[:, None]
        own = self._weights[:, None] * self._at_nodes[2][:, CUBICS:]
        whole = self.at(starts[:, None] + lengths * self._nodes, 2)[..., CUBICS:]
        return np.triu(lengths[..., None] ** 2 * (own.T @ whole))


shapes_of = cache(Shapes)
