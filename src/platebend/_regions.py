"""The singular points of a problem, and the part of the plate that is clear of them."""

from collections.abc import Sequence

import numpy as np

from ._checks import Array, Mask
from ._plate import Plate, corner_letters, corner_points
from ._problem import Problem, load_corners

NEIGHBOURHOOD = 0.1  # of the short side

Place = Sequence[float]


def singular_corners(plate: Plate) -> list[Place]:
    corners = zip(corner_points(plate), corner_letters(plate), strict=True)
    return [point for point, letters in corners if "S" not in letters]


def singular_points(problem: Problem) -> list[Place]:
    """Point loads, the ends of line loads, and the corners without a simple support."""
    loads = [(x, y) for x, y, kind in load_corners(problem.panels).tolist() if kind]
    return [*loads, *singular_corners(problem.plate)]


def away_from(plate: Plate, points: Sequence[Place], x: Array, y: Array) -> Mask:
    """A mask [y, x] of the nodes outside the points' neighbourhoods.

    Where these cover the plate, it holds the nodes that are farthest from them.
    """
    clearance = np.full((len(y), len(x)), np.inf)
    for point_x, point_y in points:
        np.minimum(clearance, (x - point_x) ** 2 + (y[:, None] - point_y) ** 2, out=clearance)
    radius = NEIGHBOURHOOD * min(plate.a, plate.b) * (1 - 1e-9)
    return clearance >= min(radius**2, clearance.max() / 4)
