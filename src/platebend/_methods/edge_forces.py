"""Reactions, by integrating Kirchhoff's shear along the edges."""

from collections.abc import Sequence

import numpy as np

from platebend._base.checks import Array
from platebend._base.quadrature import composite
from platebend._kernels.grading import graded
from platebend._model.edges import Corner, Edge, boundary
from platebend._model.law import NO_MEMBRANE
from platebend._model.lengths import short_side
from platebend._model.plate import Plate, bedding_of
from platebend._model.problem import Problem, load_breaks
from platebend._model.regions import least_contact
from platebend._model.scan import scan_cells

from .edge_rule import edge_rule, is_between_lumps, lumped_corners
from .protocol import CHUNK_VALUES, Forces, Part, slices
from .summation import fill, on_edge, on_grid

_INMOST = 1e-7  # of the short side: a square at a corner that holds no load to speak of
_MOST_BREAKS = 200


def edge_reaction(
    problem: Problem, parts: Sequence[Part], edge: Edge, along: Array, threads: int
) -> Array:
    """The upward force per length on an edge: Kirchhoff's shear, and the membrane's pull."""
    plate, shear = problem.plate, edge.field("V")
    if problem.membrane == NO_MEMBRANE:
        return edge.inward * on_edge(parts, plate, edge, along, (shear,), threads)[0]
    force, *slopes = on_edge(parts, plate, edge, along, (shear, "slope_x", "slope_y"), threads)
    return edge.inward * force + membrane_pull(problem, edge, along, *slopes)


def membrane_pull(problem: Problem, edge: Edge, along: Array, *slopes: Array) -> Array:
    """What the membrane forces add to an edge's reaction, given the slopes along x and y."""
    place = edge.as_xy(np.array(edge.end), along / edge.length(problem.plate))
    forces = problem.membrane.at(*place)
    return edge.inward * (forces[edge.axis] * slopes[edge.axis] + forces[2] * slopes[edge.along])


def stretched_pull(plate: Plate, parts: Sequence[Part], edge: Edge, along: Array) -> Array:
    """The same, for the membrane forces of a large deflection."""
    names = edge.field("N"), edge.field("slope_"), "Nxy", "slope_" + "xy"[edge.along]
    normal, across, shear, lengthwise = on_edge(parts, plate, edge, along, names, 1)
    return edge.inward * (normal * across + shear * lengthwise)


def corner_forces(plate: Plate, parts: Sequence[Part]) -> Array:
    """The upward force that the twisting moment calls for at each corner."""
    corners, twist = boundary(plate).corners, np.empty(4)
    x, y = np.array([corner.place(plate) for corner in corners]).T.copy()
    fill(parts, x, y, ("Mxy",), [twist], 1, on_grid=False)
    return 2 * twist * [corner.sign for corner in corners]


def integrated_forces(problem: Problem, parts: Sequence[Part], threads: int) -> Forces:
    plate, totals = problem.plate, np.zeros(4)
    for edge in boundary(plate).supported_edges:
        nodes, weights = edge_rule(problem, edge)
        if problem.kinks:
            weights = weights * is_between_lumps(problem, edge, nodes)
        totals[edge.index] = np.sum(weights * edge_reaction(problem, parts, edge, nodes, threads))
    corners = corner_forces(plate, parts)
    for corner in lumped_corners(problem):
        corners[corner.index] = _lump(problem, parts, corner)
    return Forces(totals, corners, soil=soil_force(problem, parts, threads))


def _lump(problem: Problem, parts: Sequence[Part], corner: Corner) -> float:
    """The force within the least contact of a corner. docs/derivations/reactions.md derives it."""
    plate, place = problem.plate, corner.place(problem.plate)
    inmost, total = _INMOST * min(plate.a, plate.b), 0.0
    for edge in corner.edges:
        start, step = place[edge.along], corner.edges[edge.along].inward
        nodes, weights = edge_rule(problem, edge, knots=start + step * inmost * 2.0 ** np.arange(8))
        gaps = np.abs(nodes - start)
        is_near = (inmost < gaps) & (gaps < least_contact(plate)) & edge.holds_deflection
        total += np.sum(weights[is_near] * edge_reaction(problem, parts, edge, nodes[is_near], 1))
        # What crosses the side of the inmost square that lies opposite this edge.
        nodes, weights = composite(inmost * np.linspace(0, 1, 5), 10)
        x, y = edge.as_xy(np.array([place[edge.axis] + edge.inward * inmost]), start + step * nodes)
        total += edge.inward * np.sum(weights * on_grid(parts, x, y, (edge.field("Q"),), 1).ravel())
        twist = on_edge(parts, plate, edge, np.array([start + step * inmost]), ("Mxy",), 1).item()
        total += corner.sign * twist
    return float(total)


def soil_force(problem: Problem, parts: Sequence[Part], threads: int) -> float:
    """The integral of the soil's pressure."""
    plate = problem.plate
    if not bedding_of(plate):
        return 0.0
    heaviest = sorted(problem.parcels, key=lambda parcel: -abs(parcel.force))
    places, rules = load_breaks(heaviest[:_MOST_BREAKS]).places, []
    for axis, side in enumerate((plate.a, plate.b)):
        breaks = np.union1d(places[:, axis], [0, side])
        is_even = problem.smooth or len(heaviest) > _MOST_BREAKS
        even = np.linspace(0, side, min(scan_cells(problem, axis, 8), 200) + 1 if is_even else 2)
        depths = np.full(len(breaks), short_side(plate, axis) / 300)
        rules.append(composite(graded(np.union1d(breaks, even), breaks, depths), 7))
    (x, x_weights), (y, y_weights) = rules
    total = 0.0
    for rows in slices(len(y), CHUNK_VALUES // len(x)):
        (w,) = on_grid(parts, x, y[rows], ("w",), threads)
        total += float(np.einsum("j,ji,i", y_weights[rows], w, x_weights))
    return bedding_of(plate) * total
