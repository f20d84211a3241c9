"""The Ritz method, for any stable edges. It refines itself until two levels agree."""

from itertools import pairwise

import numpy as np

from ..._checks import Array, Mask
from ..._fields import BASIC_FIELDS, BASIC_GROUPS
from ..._problem import Problem
from ..._regions import NEIGHBOURHOOD, away_from, singular_corners, singular_points
from ..protocol import NO_ERROR, Answer, Forces, Groups, Refinement, Settings
from ..summation import on_grid
from .companions import rough_spots, split_loads
from .galerkin import Galerkin
from .meshing import refinements

ALLOWANCE = (1.0, 1.0, 10.0, 1000.0)
_PROBES = np.array([0, 0.14, 0.43, 0.76, 1 - 1e-9])  # within each element
_GROUP_STARTS = np.searchsorted(BASIC_GROUPS, range(4))
_ADVICE = "The Ritz method is at the limit of its refinement."


def solve(problem: Problem, settings: Settings) -> Answer:
    if not problem.panels and not problem.smooth:
        return Answer([], NO_ERROR, _no_forces, allowance=ALLOWANCE)
    tol, threads = settings.tol, settings.threads
    direct, companions = split_loads(problem, tol)
    spots = rough_spots(companions)
    levels = (
        Galerkin(problem, direct, companions, meshes, tol, threads)
        for meshes in refinements(problem, spots, tol)
    )
    history: list[Refinement] = []
    best = None
    for coarse, fine in pairwise(levels):
        change, inherited, peaks = _compare(coarse, fine, spots)
        if not history:
            history.append(Refinement(coarse.unknowns, coarse.degree, peaks[0], None))
        history.append(Refinement(fine.unknowns, fine.degree, peaks[1], change))
        # Refining cannot mend what the companions have got wrong.
        miss = max(np.divide(change, np.maximum(np.multiply(ALLOWANCE, tol), inherited)))
        if best is None or miss < best[0]:
            best = (
                miss,
                fine,
                tuple((np.add(change, inherited) + fine.accuracy).tolist()),
                len(history),
            )
        if miss <= 0.9 or miss > 3 * best[0]:  # met, or rounding has taken over
            break
    assert best is not None
    _, galerkin, error, steps = best
    return Answer(
        galerkin.parts,
        error,
        galerkin.forces,
        deflection_bound=1.5 * abs(history[steps - 1].peak_deflection),
        allowance=ALLOWANCE,
        advice=next((c.answer.advice for c in companions if c.answer.advice), _ADVICE),
        history=tuple(history[:steps]),
    )


def _no_forces() -> Forces:
    return Forces(np.zeros(4), np.zeros(4))


def _probe_axis(galerkin: Galerkin, axis: int) -> Array:
    """Nodes in every element, and where the corners' neighbourhoods end."""
    mesh, plate = galerkin.bases[axis].mesh, galerkin.problem.plate
    length, reach = mesh.knots[-1], NEIGHBOURHOOD * min(plate.a, plate.b)
    inner = mesh.knots[:-1, None] + mesh.widths[:, None] * _PROBES
    return np.sort(np.append(inner, [reach, length - reach, length]))


def _compare(coarse: Galerkin, fine: Galerkin, spots: Array) -> tuple[Groups, Groups, list[float]]:
    """The change between two levels and the companions' errors, both relative to the scales.

    Also each level's peak deflection.
    """
    problem, threads = fine.problem, fine.threads
    plate = problem.plate
    x, y = _probe_axis(fine, 0), _probe_axis(fine, 1)
    total = fine.part.sample(x, y)
    change = total - coarse.part.sample(x, y)
    regular = away_from(plate, singular_points(problem), x, y)
    inherited = np.zeros(4)
    for companion in fine.companions:
        values = on_grid(companion.answer.parts, x, y, BASIC_FIELDS, threads)
        inherited += np.multiply(companion.answer.error or NO_ERROR, _largest(values, regular))
        total += values
    scales = np.maximum(_largest(total, regular), 1e-300)
    # Pure twist has no shear: then rounding is judged against the moments.
    scales[3] = max(scales[3], 1e-3 * scales[2] / max(plate.a, plate.b))

    near = spots[spots[:, 4] < NEIGHBOURHOOD * min(plate.a, plate.b), :2].tolist()
    promised = away_from(plate, singular_corners(plate) + near, x, y) if len(spots) else regular
    peaks = [float(w.flat[np.abs(w).argmax()]) for w in (total[0] - change[0], total[0])]
    return tuple((_largest(change, promised) / scales).tolist()), tuple(inherited / scales), peaks


def _largest(values: Array, mask: Mask) -> Array:
    """Each group's largest magnitude within a mask. The deflection is regular everywhere."""
    sizes = np.abs(values)
    sizes[1:] *= mask
    return np.maximum.reduceat(sizes.max(axis=(1, 2)), _GROUP_STARTS)
