"""The Ritz functions on an axis of unit length, which serve any plate with the same mesh.

Their second derivative is any piecewise polynomial. Building them by integrating that twice
keeps the bending matrix diagonal and well conditioned, however small the elements are.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from platebend._base.checks import Array
from platebend._kernels.integrals import integrate_twice
from platebend._kernels.jacobi import singular_vectors
from platebend._kernels.products import multiply, multiply_into
from platebend._methods.piecewise import Mesh
from platebend._model.edges import Ends

SWEEPS = 2  # enough to make the stiffness's diagonal a good preconditioner
GRAM_ORDERS = (0, 0), (2, 2), (1, 1), (2, 0)
_QUANTUM = 2.0**-48  # knots are rounded to it, so that similar meshes are equal
_MOST_KEPT, _LARGEST_KEPT = 24, 240  # bases, and coefficients: under 80 MB, and usually 15


class UnitBasis(NamedTuple):
    """Its functions are the rigid motions, those that bend, and Hermite's four cubics."""

    rigid_count: int
    tables: Array  # [derivative, coefficient, function]
    at_ends: Array  # the value and the slope at the start, then at the end
    grams: Array  # in the `GRAM_ORDERS`


def unit_basis(mesh: Mesh, ends: Ends, is_even: bool) -> UnitBasis:
    """It depends on the rounded knots alone, and so not on what was solved before.

    With `is_even` it has only the symmetric functions, and the mesh and the ends must be symmetric.
    """
    knots = np.rint(mesh.knots / (mesh.knots[-1] * _QUANTUM)) * _QUANTUM
    if is_even:
        knots = (knots + 1 - knots[::-1]) / 2
    build = _kept if mesh.size <= _LARGEST_KEPT else _built
    return build(tuple(knots.tolist()), tuple(mesh.counts.tolist()), ends, is_even)


def _built(
    knots: tuple[float, ...], counts: tuple[int, ...], ends: Ends, is_even: bool
) -> UnitBasis:
    mesh = Mesh(np.array(knots), np.subtract(counts, 1))
    curvatures, rigid_count = _functions(mesh, ends, is_even)
    size = curvatures.shape[1] - 4
    held = np.zeros((4, size + 4), np.uint8)
    held[_held_rows(ends), :size] = True
    held[:, size:] = True
    targets = np.zeros(held.shape)
    targets[:, size:] = np.eye(4)
    tables, at_ends = integrate_twice(mesh.knots, mesh.starts, curvatures, held, targets)
    if is_even:
        _mirror(mesh, tables[..., :size], at_ends[:, :size])
    grams = np.empty((4, size + 4, size + 4))
    lefts, rights = [tables[i].T for i, _ in GRAM_ORDERS], [tables[k] for _, k in GRAM_ORDERS]
    multiply_into(lefts, rights, list(grams))
    return UnitBasis(rigid_count, tables, at_ends, grams)


def _mirror(mesh: Mesh, tables: Array, at_ends: Array) -> None:
    """Copy the first half over the second, which the integration reaches with its rounding.

    That rounding is odd, so no even function could make up for it, and tiny elements magnify it.
    """
    own, images, signs = _images(mesh, 0)
    for order, table in enumerate(tables):
        factors = (signs * (-1) ** order)[:, None]
        table[images[own < images]] = (factors * table[own])[own < images]
        table[own[(own == images) & (factors[:, 0] < 0)]] = 0
    at_ends[2:] = at_ends[:2] * [[1], [-1]]


_kept = lru_cache(_MOST_KEPT)(_built)


def _held_rows(ends: Ends) -> list[int]:
    """Of the value and the slope at the start, then at the end: those that are zero."""
    return [
        2 * edge.end + order
        for edge in ends
        for order, is_held in enumerate((edge.holds_deflection, edge.holds_slope))
        if is_held
    ]


def _rigid_motions(ends: Ends) -> list[tuple[int, int]]:
    """The straight lines that the ends allow: each one's value at the start, and its rise."""
    if ends.supports + ends.clamps + ends.guides >= 2 and ends.supports:
        return []
    if ends.guides:
        return [(1, 0)]
    if not ends.supports:
        return [(1, 0), (-1, 2)]
    return [(0, 1)] if ends.first.holds_deflection else [(1, -1)]


def _images(mesh: Mesh, fewer: int) -> NDArray[np.intp]:
    """The coefficients but each element's last few; their mirror images; and the signs of those."""
    starts, count = mesh.starts.tolist(), len(mesh.counts)
    return np.transpose(
        [
            (starts[element] + k, starts[count - 1 - element] + k, (-1) ** k)
            for element, size in enumerate(mesh.counts.tolist())
            for k in range(size - fewer)
        ]
    )


def _curvatures(mesh: Mesh, is_even: bool) -> Array:
    """Orthonormal columns of coefficients, two degrees below each element's."""
    own, images, signs = _images(mesh, 2)
    if is_even:  # each with its mirror image; in a middle element, an even one is its own
        is_kept = (own < images) | ((own == images) & (signs > 0))
        own, images, signs = own[is_kept], images[is_kept], signs[is_kept]
    result, columns = np.zeros((mesh.size, len(own))), np.arange(len(own))
    result[own, columns] = 1
    if is_even:
        result[images, columns] = signs
        result *= np.where(own < images, 0.5**0.5, 1.0)
    return result


def _functions(mesh: Mesh, ends: Ends, is_even: bool) -> tuple[Array, int]:
    """The rigid motions, the functions that bend, and four blanks; and how many are rigid.

    Each is a column: its curvature's coefficients, then its value and its slope at the start.
    """
    curved = _curvatures(mesh, is_even)
    units = np.zeros((mesh.size + 2, curved.shape[1] + 2))
    units[mesh.size :, :2], units[: mesh.size, 2:] = np.eye(2), curved
    unheld = np.zeros((4, units.shape[1]))
    tables, at_ends = integrate_twice(
        mesh.knots, mesh.starts, units, unheld.astype(np.uint8), unheld
    )
    values = tables[0]

    lines, held = _rigid_motions(ends), at_ends[_held_rows(ends)]
    if is_even:  # opposite slopes at the ends, in place of the far end's supports
        lines, held = lines[:1], np.vstack([at_ends[1] + at_ends[3], held[: len(held) // 2]])
    rigid = np.array(lines, float).reshape(-1, 2).T
    # The supports, and orthogonality to the rigid motions. Two of these fix the straight part.
    conditions = np.vstack([held, multiply(multiply(values[:, :2], rigid).T, values)])
    if ends.guides == 2:  # the two slopes of a straight line are one condition
        conditions = conditions[[0, 2, 1]]
    (p, q), (r, s) = conditions[:2, :2]
    straight = multiply(np.array([[-s, q], [r, -p]]) / (p * s - q * r), conditions[:2, 2:])
    rest = conditions[2:, 2:] + multiply(conditions[2:, :2], straight)
    bent = singular_vectors(values[:, 2:] + multiply(values[:, :2], straight), rest, SWEEPS)

    result = np.zeros((mesh.size + 2, len(lines) + bent.shape[1] + 4))
    result[mesh.size :, :-4] = np.hstack([rigid, multiply(straight, bent)])
    result[: mesh.size, len(lines) : -4] = multiply(curved, bent)
    return result, len(lines)
