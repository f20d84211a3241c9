"""Chooses the elements and their degrees. Each level is finer than the last in both."""

import math

import numpy as np

from ..._checks import Array
from ..._loads import Sinusoidal
from ..._plate import CORNER_EDGES, corner_letters
from ..._problem import Problem
from ..._quadrature import graded
from ..piecewise import Mesh

SMALLEST = 2e-6  # of the short side; below it, rounding undoes what grading gains
_FIRST, _SECOND, _RATIO = 0.3, 0.075, 0.2  # the first two knots from an edge, and the others


def degree_of(level: int) -> int:
    return 5 + 2 * level


def first_level(tol: float) -> int:
    """The level that usually just misses the tolerance."""
    return max(0, round(0.62 * -math.log10(tol) - 0.9))


def _smallest_element(letters: str, nu: float, level: int) -> float:
    """Relative to the short side, at a corner. Each level cuts its error by about three or more."""
    if letters == "CF":  # the stronger a singularity, the more so with a negative ratio
        return max((0.06 * 0.3**level) ** (1 / (1 + 0.45 * min(nu, 0))), SMALLEST)
    return {"FF": 0.12 * 0.55**level, "CC": 0.17 * 0.75**level}.get(letters, 0.14 * 0.45**level)


def _edge_distances(short: float, half: float, smallest: float) -> list[float]:
    """The knots' distances from an edge."""
    inward = [_FIRST * short]
    while 3.2 * inward[-1] < half:
        inward.append(inward[-1] * (2.7 if len(inward) == 1 else 2.1))
    if half > 2 * inward[-1]:
        inward.append(half)
    if smallest > 0.5 * _SECOND:
        return [*inward, short * smallest]
    layers = math.ceil(math.log(smallest / _SECOND) / math.log(_RATIO) - 0.2)
    ratio = (smallest / _SECOND) ** (1 / max(layers, 1))
    return inward + [short * _SECOND * ratio**k for k in range(max(layers, 1) + 1)]


def mesh_for(problem: Problem, spots: Array, axis: int, level: int) -> Mesh:
    """`spots` are the `rough_spots` of the companions."""
    plate = problem.plate
    length, short = (plate.a, plate.b)[axis], min(plate.a, plate.b)
    knots = [0.0, length]
    for end in range(2):
        smallest = min(
            _smallest_element(letters, plate.nu, level)
            for letters, sides in zip(corner_letters(plate), CORNER_EDGES, strict=True)
            if sides[axis] == axis + 2 * end
        )
        distances = _edge_distances(short, length / 2, smallest)
        knots += [length - distance if end else distance for distance in distances]
    result = np.array(sorted(set(knots)))

    longest = _longest_element(problem, axis, level)
    if longest < length:
        pieces = zip(result[:-1], result[1:], np.ceil(np.diff(result) / longest), strict=True)
        result = np.concatenate([[0], *(np.linspace(s, e, int(n) + 1)[1:] for s, e, n in pieces)])
    if len(spots):
        # The weaker a load's singularity, the less closely it has to be followed.
        finest = short * np.array([0.06 * 0.7**level, 0.05 * 0.55**level, 1e-3 * 0.2**level])
        depths = np.maximum(
            spots[:, 4], np.maximum(finest[spots[:, 2].astype(int)], SMALLEST * short)
        )
        is_across = spots[:, 3] % 2 == axis
        places = np.where(is_across, length * (spots[:, 3] >= 2), spots[:, axis])
        result = graded(result, places, depths, slack=3.0)

    # Small elements hold little of the energy, and can do with a lower degree.
    smallness = np.log(np.minimum(np.diff(result) / (min(0.1 * short, longest / 3)), 1)) / math.log(
        _RATIO
    )
    degree = degree_of(level)
    return Mesh(result, np.maximum(np.rint(degree - 1.5 * smallness), 4 + level // 2).astype(int))


def _longest_element(problem: Problem, axis: int, level: int) -> float:
    plate = problem.plate
    length, longest = (plate.a, plate.b)[axis], math.inf
    for load in problem.smooth:
        if isinstance(load, Sinusoidal):
            longest = min(longest, 2 * length / (load.m, load.n)[axis])
        else:
            longest = min(longest, length * 0.8**level)
    return max(longest, length / 32)
