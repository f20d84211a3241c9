"""Composite Gauss rules."""

from functools import cache

import numpy as np

from .checks import Array


@cache
def gauss(order: int) -> tuple[Array, Array]:
    """Nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def uneven(count: int) -> Array:
    """Rising nodes within (0, 1) that no mesh or mode can match: one in each of `count` cells."""
    cells = np.arange(count)
    return (cells + (cells + 1) * (5**0.5 - 1) / 2 % 1) / count


def composite(knots: Array, order: int) -> tuple[Array, Array]:
    nodes, weights = gauss(order)
    widths = np.diff(knots)[:, None]
    return (knots[:-1, None] + widths * nodes).ravel(), (widths * weights).ravel()
