"""The Ritz method, for any stable edges. It refines itself until two levels agree."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from platebend._base.checks import Array
from platebend._base.messages import Message
from platebend._methods.protocol import NO_ERROR, Answer, Forces, Refinement, Settings
from platebend._methods.scales import largest, scales_of
from platebend._methods.summation import on_grid
from platebend._model.formulas import BASIC_FIELDS
from platebend._model.lengths import NEIGHBOURHOOD, neighbourhood
from platebend._model.problem import Problem
from platebend._model.regions import away_from, singular_corners, singular_points

from .companions import Companion, RoughSpots, rough_spots, split_loads
from .galerkin import Galerkin
from .meshing import detailed_refinements, loaded_corners, refinements

ALLOWANCE = (1.0, 1.0, 10.0, 1000.0)
_PROBES = np.array([0, 0.14, 0.43, 0.76, 1 - 1e-9])  # within each element
_SPARE = 0.5  # of the tolerance: what the companions' errors may use
_ADVICE = Message("The Ritz method is at the limit of its refinement.")


class _Step(NamedTuple):
    """Two levels. The errors are by group, and relative to the scale of the sum of all loads."""

    coarse: Galerkin
    fine: Galerkin
    change: Array
    inherited: Array  # from the companions and from the iteration: refining cannot mend it
    peaks: list[float]  # each level's peak deflection


def solve(problem: Problem, settings: Settings) -> Answer:
    if problem.is_flat:
        return Answer([], NO_ERROR, _no_forces, deflection_guess=0.0, allowance=ALLOWANCE)
    tol = settings.tol
    answer, excess, companions = _refined(problem, settings, tol, in_haste=True)
    if excess > _SPARE and not all(companion.has_met_tol for companion in companions):
        answer, excess, companions = _refined(problem, settings, tol, in_haste=False)
    # Where the loads cancel, the companions need more digits, if they can have them.
    if excess > _SPARE and any(companion.has_met_tol for companion in companions):
        retry, _, _ = _refined(problem, settings, _SPARE * tol / (10 * excess), in_haste=False)
        answer = min(answer, retry, key=lambda a: max(np.divide(a.error or NO_ERROR, ALLOWANCE)))
    return answer


def _refined(
    problem: Problem, settings: Settings, companion_tol: float, *, in_haste: bool
) -> tuple[Answer, float, list[Companion]]:
    """The answer, the share of the tolerance that its companions use up, and those."""
    tol, allowed = settings.tol, np.multiply(ALLOWANCE, settings.tol)
    direct, companions = split_loads(problem, companion_tol, in_haste=in_haste)
    spots = rough_spots(problem, companions)
    levels = (
        Galerkin(problem, direct, companions, meshes, tol, settings.threads)
        for meshes in refinements(problem, spots, tol)
    )
    history: list[Refinement] = []
    best = None
    for coarse, fine in pairwise(levels):
        step = _compare(coarse, fine, spots)
        if not history:
            history.append(Refinement(coarse.unknowns, coarse.degree, step.peaks[0], None))
        change = tuple(step.change.tolist())
        history.append(Refinement(fine.unknowns, fine.degree, step.peaks[1], change))
        miss = max(step.change / np.maximum(allowed, step.inherited))
        if best is None or miss < best[0]:
            best = miss, step, len(history)
        if miss <= 0.9 or miss > 3 * best[0]:  # met, or rounding has taken over
            break
    assert best is not None
    _, step, count = best
    answer = Answer(
        step.fine.parts,
        tuple((step.change + step.inherited).tolist()),
        step.fine.forces,
        deflection_guess=abs(step.peaks[1]),
        allowance=ALLOWANCE,
        advice=next((c.answer.advice for c in companions if c.answer.advice), _ADVICE),
        history=tuple(history[:count]),
        coarser=step.coarse.parts,
        has_stalled=step.fine.has_stalled,
        may_be_mirrored=True,
    )
    return answer, 0.0 if answer.has_stalled else float(max(step.inherited / allowed)), companions


def detailed(problem: Problem, detail: float, settings: Settings) -> Iterator[Answer]:
    """Ever finer answers that resolve the fields down to the length `detail` from singular points.

    They have no error of their own: the caller judges each against its `coarser` parts.
    """
    for in_haste in (True, False):
        direct, companions = split_loads(problem, settings.tol, in_haste=in_haste)
        spots = rough_spots(problem, companions)
        levels = (
            Galerkin(problem, direct, companions, meshes, settings.tol, settings.threads)
            for meshes in detailed_refinements(problem, spots, detail)
        )
        is_doubtful = in_haste and not all(companion.has_met_tol for companion in companions)
        for coarse, fine in pairwise(levels):
            if is_doubtful and max(_compare(coarse, fine, spots).inherited) > settings.tol:
                break
            yield Answer(fine.parts, None, coarser=coarse.parts)
        else:
            return


def _no_forces() -> Forces:
    return Forces(np.zeros(4), np.zeros(4))


def probe_axis(galerkin: Galerkin, axis: int) -> Array:
    """Nodes in every element, and where the corners' neighbourhoods end."""
    mesh, plate = galerkin.bases[axis].mesh, galerkin.problem.plate
    length, reach = mesh.knots[-1], neighbourhood(plate)
    inner = mesh.knots[:-1, None] + mesh.widths[:, None] * _PROBES
    return np.sort(np.append(inner, [reach, length - reach, length]))


def _compare(coarse: Galerkin, fine: Galerkin, spots: RoughSpots) -> _Step:
    problem, threads = fine.problem, fine.threads
    plate = problem.plate
    x, y = probe_axis(fine, 0), probe_axis(fine, 1)
    total = fine.part.sample(x, y)
    change = total - coarse.part.sample(x, y)
    regular = away_from(plate, singular_points(problem), x, y)
    inherited = fine.accuracy * largest(total, regular) if fine.companions else 0.0
    for companion in fine.companions:
        values = on_grid(companion.answer.parts, x, y, BASIC_FIELDS, threads)
        inherited += np.multiply(companion.answer.error or NO_ERROR, largest(values, regular))
        total += values
    scales = scales_of(problem, total, regular)

    near = spots.places[spots.depths < NEIGHBOURHOOD].tolist() + spots.creases.tolist()
    promised = (
        away_from(plate, [*singular_corners(problem), *loaded_corners(problem), *near], x, y)
        if len(spots.places) or near
        else regular
    )
    peaks = [float(w.flat[np.abs(w).argmax()]) for w in (total[0] - change[0], total[0])]
    inherited = np.maximum(inherited / scales, fine.accuracy)
    return _Step(coarse, fine, largest(change, promised) / scales, inherited, peaks)
