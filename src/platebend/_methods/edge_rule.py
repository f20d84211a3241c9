"""A quadrature rule along an edge that follows the loads near it."""

import numpy as np

from platebend._base.checks import Array, Mask
from platebend._base.quadrature import composite
from platebend._kernels.grading import graded
from platebend._model.edges import Corner, Edge, boundary
from platebend._model.lengths import short_side
from platebend._model.problem import Problem, load_breaks
from platebend._model.regions import least_contact

# How closely to grade, relative to the edge, toward a patch's corner, a line's end and a point.
_FINEST = np.array([1e-6, 1e-11, 1e-13])
_PRESSURE_INTERVALS = 128
_MOST_INTERVALS = 4000


def edge_rule(
    problem: Problem, edge: Edge, order: int = 10, knots: Array | None = None
) -> tuple[Array, Array]:
    """Nodes and weights along an edge. No interval straddles one of `knots`."""
    plate, (places, sharpness) = problem.plate, load_breaks(problem.parcels)
    length, intervals = edge.length(plate), 1
    if problem.smooth or not problem.is_classical:
        counts = [min(int(4 * length / short_side(plate, edge.along)), _MOST_INTERVALS)]
        counts += [(wave.m, wave.n)[edge.along] for wave in problem.waves]
        intervals = max([*counts, _PRESSURE_INTERVALS if problem.pressure else 1])
        places = np.vstack([places, [corner.place(plate) for corner in boundary(plate).corners]])
        sharpness = np.append(sharpness, [0] * 4)
    along, depths = places[:, edge.along], np.abs(places[:, edge.axis] - edge.place(plate))
    depths = depths * short_side(plate, edge.along) / short_side(plate, edge.axis)
    depths = np.maximum(depths, length * _FINEST[sharpness])
    # A patch or a line that crosses the edge breaks what is integrated along it.
    breaks = along[depths < 1e-5 * length]
    if problem.kinks:
        breaks = np.append(breaks, [least_contact(plate), length - least_contact(plate)])
    start = [np.linspace(0, length, intervals + 1), breaks, breaks if knots is None else knots]
    return composite(graded(np.unique(np.concatenate(start)), along, depths), order)


def lumped_corners(problem: Problem) -> list[Corner]:
    """Those at which the forces of the two sides are each unbounded, and only their sum is not.

    All that acts within the least contact of one counts as its force.
    """
    corners = (boundary(problem.plate).corners[index] for index in sorted(problem.kinks))
    return [corner for corner in corners if any(edge.is_simple for edge in corner.edges)]


def is_between_lumps(problem: Problem, edge: Edge, along: Array) -> Mask:
    plate, mask = problem.plate, np.ones(len(along), bool)
    for corner in (corner for corner in lumped_corners(problem) if edge in corner.edges):
        mask &= np.abs(along - corner.place(plate)[edge.along]) > least_contact(plate)
    return mask
