"""Lévy's single series, for a plate with an opposite pair of simple supports."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from platebend._base.checks import whole
from platebend._base.messages import Message, joined
from platebend._methods.edge_forces import integrated_forces
from platebend._methods.protocol import NO_ERROR, Answer, Forces, Part, Settings
from platebend._methods.scales import relative, sampled_scales
from platebend._methods.series.double_sum import DoubleSum
from platebend._methods.series.expansion import Expansion, expand
from platebend._methods.series.frame import Frame, frame_of
from platebend._model.edges import boundary
from platebend._model.loads.profiles import Parcel
from platebend._model.plate import Plate
from platebend._model.problem import Problem

from .general.summing import bands_of, given_modes, sum_bands
from .joint import single_series
from .parcels import NO_PARCELS, ParcelSum, sum_parcels
from .parts import ModeSum, TermByTerm, parcel_strips
from .smooth import partial_pressure_parts, pressure_parts, sinusoidal_parts

MAX_TERMS = 100_000
_REACTION_TOL = 1e-10
_ROUNDING = 1e-14
_GENERAL_ROUNDING = 1e-13  # of smooth loads' modes; under compression, near a resonance, far more
_CANCELLING = 10
_CANCELS = Message("The loads nearly cancel, and the error is relative to what is left.")
_ROUGH = Message("A Pressure with jumps or kinks converges slowly: build it of other loads.")


def solve(problem: Problem, settings: Settings) -> Answer:
    plate = problem.plate
    if settings.terms is not None:
        count = whole("terms", settings.terms, 1, MAX_TERMS)
        return Answer(partial_sum(problem, count, settings.tol), None, is_converged=False)

    # Along the shorter side, fewer terms are needed.
    axes = boundary(plate).simple_axes
    turned = bool(axes[-1] if _slenderness(plate) > 3 else axes[0])
    answer, last_mode = converged_sum(problem, frame_of(problem, turned), settings.tol)
    if settings.max_terms is not None:
        most = whole("max_terms", settings.max_terms, 1, MAX_TERMS)
        if last_mode > most:
            advice = Message(
                "The series needs {count} terms, and max_terms is {most}.",
                count=last_mode,
                most=most,
            )
            parts = partial_sum(problem, most, settings.tol)
            return Answer(parts, None, is_converged=False, advice=advice)
    answer.forces = partial(_forces, problem, turned, answer.parts, settings)
    answer.may_be_mirrored = True
    return answer


def _slenderness(plate: Plate) -> float:
    """a/b, of the isotropic plate that is most like it."""
    if plate.stiffness is None:
        return plate.a / plate.b
    return plate.a / plate.b * (plate.stiffness.D22 / plate.stiffness.D11) ** 0.25


def _sum_direct(
    frame: Frame, parcels: list[Parcel], tol: float, *, in_haste: bool = False
) -> ParcelSum:
    """The parcels, which are in the frame's own axes; and any moments on the edges."""
    problem = frame.problem
    if problem.is_classical:
        return sum_parcels(frame, parcels, tol, in_haste=in_haste) if parcels else NO_PARCELS
    bands = bands_of(problem, frame, parcels)
    return sum_bands(problem, frame, bands, tol) if bands else NO_PARCELS


def converged_sum(
    problem: Problem, frame: Frame, tol: float, *, in_haste: bool = False
) -> tuple[Answer, int]:
    """The answer, and the highest mode that it has to sum term by term.

    `in_haste` accepts the fast route's rounding, where meeting `tol` would need the slow one.
    """
    if not problem.smooth:
        found = _sum_direct(frame, frame.parcels(problem.parcels), tol, in_haste=in_haste)
        return Answer(found.parts, found.error, deflection_guess=found.peak), found.last_mode
    # Each kind of load is summed to a tolerance of its own scale. Where they cancel, tighten it.
    best = _mixed_sum(problem, frame, tol)
    if best.excess > 1 and best.worst_error > tol:
        retry = _mixed_sum(problem, frame, max(0.5 * tol / best.excess, _ROUNDING))
        best = min(best, retry, key=lambda each: each.worst_error)
    return best.answer, best.last_mode


class _MixedSum(NamedTuple):
    answer: Answer
    last_mode: int
    excess: float  # how many times larger than the sum its largest share is

    @property
    def worst_error(self) -> float:
        return max(self.answer.error or NO_ERROR)


def _mixed_sum(problem: Problem, frame: Frame, tol: float) -> _MixedSum:
    parcels = frame.parcels(problem.parcels)
    smooth_parts: list[Part] = [*sinusoidal_parts(frame, problem.waves)]
    expansion, edge_error = _expansion(problem, frame, tol / 2), 0.0
    if expansion:
        parcels = parcels + expansion.bilinear_parcels(frame.span, frame.width)
        rest, edge_error = pressure_parts(frame, expansion, tol / 4)
        smooth_parts += rest
    sums = list(single_series(smooth_parts))
    modes = [int(part.modes.max(initial=0)) for part in sums]
    noisy = [part for part in sums if isinstance(part, ModeSum) and part.may_lose(_ROUNDING)]
    if not (parcels or expansion or noisy) and problem.is_classical:
        return _MixedSum(Answer(smooth_parts, (_ROUNDING,) * 4), max(modes, default=0), 1.0)

    share = 1 / 16 if expansion else 1.0  # the bilinear part may be larger than the whole
    found = _sum_direct(frame, parcels, share * tol)
    parts: list[Part] = [*found.parts, *smooth_parts]
    scales, own = sampled_scales(problem, parts), np.array(found.scales)
    error = relative(own * np.add(found.error, _ROUNDING), scales) + _ROUNDING
    if not problem.is_classical:
        error += _GENERAL_ROUNDING * (1000 if problem.membrane.compresses else 1)
    for part in noisy:
        error += relative(part.rounding(scales), scales)
    excess, advice = share / float(relative(scales, own).min()), ""
    if expansion:
        weight = expansion.weight_in(scales) if parcels or problem.waves else 1.0
        error += weight * (expansion.error + edge_error + _ROUNDING)
        excess, advice = max(excess, weight), _ROUGH
    if excess > _CANCELLING:
        advice = joined(filter(None, [_CANCELS, advice]))
    answer = Answer(parts, tuple(np.minimum(error, 1).tolist()), advice=advice)
    return _MixedSum(answer, max([*modes, found.last_mode]), excess)


def partial_sum(problem: Problem, count: int, tol: float) -> list[DoubleSum | TermByTerm]:
    """Modes 1 to `count`, along x wherever the left and right edges allow."""
    frame = textbook_frame(problem)
    modes = np.arange(1.0, count + 1)
    parts = sinusoidal_parts(frame, problem.waves, count)
    if not problem.is_classical:
        bands = bands_of(problem, frame, frame.parcels(problem.parcels))
        parts += [given_modes(frame, bands, modes)] if bands else []
    elif problem.parcels:
        parts.append(
            ModeSum(frame, modes, parcel_strips(frame, frame.parcels(problem.parcels), modes))
        )
    expansion = _expansion(problem, frame, tol)
    if expansion:
        parts += partial_pressure_parts(frame, expansion, count)
    return parts


def textbook_frame(problem: Problem) -> Frame:
    return frame_of(problem, bool(boundary(problem.plate).simple_axes[0]))


def _expansion(problem: Problem, frame: Frame, tol: float) -> Expansion | None:
    if not problem.pressure:
        return None
    expansion = expand(problem, problem.pressure, tol)
    return expansion.turned() if frame.turned else expansion


def _forces(problem: Problem, turned: bool, parts: Sequence[Part], settings: Settings) -> Forces:
    """A tighter sum costs next to nothing, unless a Pressure has to be expanded again."""
    if problem.pressure:
        return integrated_forces(problem, parts, settings.threads)
    tighter, _ = converged_sum(problem, frame_of(problem, turned), _REACTION_TOL)
    return integrated_forces(problem, tighter.parts, settings.threads)
