"""Chooses the elements and their degrees. Each level is finer than the last in both."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import count, pairwise, takewhile

import numpy as np

from platebend._base.checks import Array
from platebend._base.errors import InputError
from platebend._kernels.grading import graded
from platebend._methods.piecewise import Mesh
from platebend._model.edges import Corner, Place, boundary
from platebend._model.lengths import short_side
from platebend._model.loads.kinds import Sinusoidal
from platebend._model.plate import law_of
from platebend._model.problem import Problem

from .companions import RoughSpots

MAX_LEVEL = 8
_FIRST_DETAILED_LEVEL = 2  # with the next, usually agrees to 0.1% on the peak
MAX_FUNCTIONS = 900  # along one axis
SMALLEST = 2e-6  # of the short side; below it, rounding undoes what grading gains
_FIRST, _SECOND, _RATIO = 0.3, 0.075, 0.2  # the first two knots from an edge, and the others


def refinements(problem: Problem, spots: RoughSpots, tol: float) -> Iterator[tuple[Mesh, Mesh]]:
    """At least two pairs of meshes, starting with the level that usually just misses `tol`."""
    # Corners between clamped edges are mild, and nothing converges slowly at them.
    is_mild = problem.is_classical and all(
        corner.is_clamped for corner in boundary(problem.plate).corners
    )
    head_start = 1.6 if is_mild and not len(spots.places) else 0.9
    first = min(max(0, round(0.62 * -math.log10(tol) - head_start)), MAX_LEVEL - 3)
    return _levels(problem, spots, first, math.inf)


def detailed_refinements(
    problem: Problem, spots: RoughSpots, detail: float
) -> Iterator[tuple[Mesh, Mesh]]:
    """The same, for fields that must be right at the distance `detail` from singular points."""
    return _levels(problem, spots, _FIRST_DETAILED_LEVEL, detail)


def _levels(
    problem: Problem, spots: RoughSpots, first: int, detail: float
) -> Iterator[tuple[Mesh, Mesh]]:
    @cache
    def meshes(level: int) -> tuple[Mesh, Mesh]:
        return mesh_for(problem, spots, 0, level, detail), mesh_for(
            problem, spots, 1, level, detail
        )

    def fits(level: int) -> bool:
        return level <= MAX_LEVEL and max(mesh.size for mesh in meshes(level)) <= MAX_FUNCTIONS

    while first > 0 and not fits(first + 1):
        first -= 1
    if max(mesh.size for mesh in meshes(first + 1)) > 2 * MAX_FUNCTIONS:
        raise InputError(
            "the loads have too many corners close to clamped or free edges for the Ritz method; "
            "solve them in several groups and add the results"
        )
    yield meshes(first)
    yield meshes(first + 1)
    yield from map(meshes, takewhile(fits, count(first + 2)))


def loaded_corners(problem: Problem) -> list[Place]:
    """Those of guided edges that bear a point load, which no companion can take."""
    plate = problem.plate
    if not boundary(plate).guided_edges:
        return []
    return [(x, y) for x, y, _ in problem.point_loads() if x in (0, plate.a) and y in (0, plate.b)]


def _is_sharp(problem: Problem, corner: Corner) -> bool:
    """Whether the moments are singular at it."""
    is_loaded = corner.place(problem.plate) in loaded_corners(problem)
    is_kinked = corner.index in problem.kinks or corner in problem.stretched_corners
    return corner.is_clamped_free or is_kinked or is_loaded


def _smallest_element(problem: Problem, corner: Corner, level: int) -> float:
    """Relative to the short side, at a corner. Each level cuts its error by about three or more."""
    if _is_sharp(problem, corner):  # the stronger a singularity, the more so with a negative ratio
        nu = law_of(problem.plate).coupling
        return max((0.06 * 0.3**level) ** (1 / (1 + 0.45 * min(nu, 0))), SMALLEST)
    if corner.is_free:
        return 0.12 * 0.55**level
    return 0.17 * 0.75**level if corner.is_clamped else 0.14 * 0.45**level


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


def _around_detail(distances: list[float], detail: float, level: int, short: float) -> list[float]:
    """Knots that put `detail` in the middle of an element, where its shears are at their best."""
    kept = [distance for distance in distances if distance >= _FIRST * short]
    layers = math.ceil(math.log(2 * detail / (_FIRST * short)) / math.log(0.25))
    outer = np.geomspace(_FIRST * short, 2 * detail, layers + 1)[1:].tolist()
    inner = [0.5 * detail * _RATIO**k for k in range(level + 1)]
    return kept + outer + inner[:2] + [d for d in inner[2:] if d >= SMALLEST * short]


def _through(knots: Array, places: Array, least: float) -> Array:
    """With a knot at each place that is at least this far from the others."""
    for place in np.unique(places).tolist():
        if np.abs(knots - place).min() >= least:
            knots = np.union1d(knots, place)
    return knots


def mesh_for(problem: Problem, spots: RoughSpots, axis: int, level: int, detail: float) -> Mesh:
    plate = problem.plate
    length, short = (plate.a, plate.b)[axis], short_side(plate, axis)
    knots, outline = [0.0, length], boundary(plate)
    for edge in outline.ends[axis]:
        corners = [corner for corner in outline.corners if corner.edges[axis].end == edge.end]
        smallest = min(_smallest_element(problem, corner, level) for corner in corners)
        distances = _edge_distances(short, length / 2, smallest)
        if detail < math.inf and any(
            c.is_free or _is_sharp(problem, c) or c in problem.sheared_corners for c in corners
        ):
            distances = _around_detail(distances, detail, level, short)
        knots += [length - distance if edge.end else distance for distance in distances]
    result = np.array(sorted(set(knots)))

    longest = _longest_element(problem, axis, level)
    if longest < length:
        pieces = zip(result[:-1], result[1:], np.ceil(np.diff(result) / longest), strict=True)
        result = np.concatenate([[0], *(np.linspace(s, e, int(n) + 1)[1:] for s, e, n in pieces)])
    if len(spots.creases):
        result = _through(result, spots.creases[:, axis], short * 0.02 * 0.7**level)
    if len(spots.places):
        # The weaker a load's singularity, the less closely it has to be followed.
        finest = short * np.array([0.06 * 0.7**level, 0.05 * 0.55**level, 1e-3 * 0.2**level])
        finest = np.minimum(finest, detail * 0.5**level)
        depths = np.maximum(
            short * spots.depths, np.maximum(finest[spots.sharpness], SMALLEST * short)
        )
        result = graded(result, spots.feet[:, axis], depths, slack=3.0)

    # Small elements hold little of the energy, and can do with a lower degree.
    ample, degrees = min(0.1 * short, longest / 3, detail), []
    for start, end in pairwise(result.tolist()):
        smallness = math.log(min((end - start) / ample, 1), _RATIO)
        degrees.append(max(round(5 + 2 * level - 1.5 * smallness + 1e-6), 4 + level // 2))
    return Mesh(result, degrees)


def _longest_element(problem: Problem, axis: int, level: int) -> float:
    plate = problem.plate
    length, longest = (plate.a, plate.b)[axis], math.inf
    for load in problem.smooth:
        if isinstance(load, Sinusoidal):
            longest = min(longest, 2 * length / (load.m, load.n)[axis])
        else:
            longest = min(longest, length * 0.8**level)
    if problem.membrane.compresses:  # each element may hold a wave of buckling
        law, (nx, ny, nxy) = law_of(plate), problem.membrane
        push = max(-min(nx) / law.D11**0.5, -min(ny) / law.D22**0.5, 0) + abs(nxy) / law.mean**0.5
        longest = min(longest, 2 * math.pi * ((law.D11, law.D22)[axis] ** 0.5 / push) ** 0.5)
    return max(longest, length / 32)
