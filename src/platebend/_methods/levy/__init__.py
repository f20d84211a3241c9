"""Lévy's single series, for a plate with an opposite pair of simple supports."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..._checks import whole
from ..._errors import InputError
from ..._loads import Pressure, Sinusoidal
from ..._plate import Plate
from ..._problem import Problem
from ..double_sum import DoubleSum
from ..edge_forces import integrated_forces
from ..expansion import Expansion, expand
from ..frame import Frame, frame_of
from ..protocol import NO_ERROR, Answer, Forces, Part, Settings
from .panels import sum_panels
from .parts import ModeSum, panel_strips
from .smooth import partial_pressure_parts, pressure_parts, sinusoidal_parts

MAX_TERMS = 100_000
_REACTION_TOL = 1e-10
_ROUNDING = 1e-14


def applies(plate: Plate) -> bool:
    return "SS" in (plate.edges[::2], plate.edges[1::2])


def solve(problem: Problem, settings: Settings) -> Answer:
    plate = problem.plate
    if not applies(plate):
        raise InputError(
            f"method = 'levy' needs an opposite pair of simple supports, which edges = "
            f"{plate.edges!r} lacks; use 'auto'"
        )
    if settings.terms is not None:
        count = whole("terms", settings.terms, 1, MAX_TERMS)
        return Answer(partial_sum(problem, count, settings.tol), None, is_converged=False)

    # Along the shorter side, fewer terms are needed.
    turned = plate.edges[::2] != "SS" or (plate.edges == "SSSS" and plate.a > 3 * plate.b)
    answer, last_mode = converged_sum(problem, frame_of(plate, turned), settings.tol)
    if settings.max_terms is not None:
        most = whole("max_terms", settings.max_terms, 1, MAX_TERMS)
        if last_mode > most:
            advice = f"The series needs {last_mode} terms, and max_terms is {most}."
            parts = partial_sum(problem, most, settings.tol)
            return Answer(parts, None, is_converged=False, advice=advice)
    answer.forces = partial(_forces, problem, turned, answer.parts, settings)
    return answer


def converged_sum(problem: Problem, frame: Frame, tol: float) -> tuple[Answer, int]:
    """The answer, and the highest mode that it has to sum term by term."""
    panels = frame.panels(problem.panels)
    parts: list[Part] = []
    error, peak, last_mode, load_error, advice = NO_ERROR, 0.0, 0, 0.0, ""
    if problem.smooth:
        parts += sinusoidal_parts(problem.plate, frame, _sinusoidal(problem))
        load_error = _ROUNDING
        expansion = _expansion(problem, frame, tol / 2)
        if expansion:
            panels = panels + expansion.bilinear_panels(frame.span, frame.width)
            rest, edge_error = pressure_parts(problem.plate, frame, expansion, tol / 4)
            parts += rest
            load_error += expansion.error + edge_error
            advice = "A Pressure with jumps or kinks converges slowly: build it of other loads."
            tol /= 16  # the bilinear part may be larger than the whole
        last_mode = max(
            (int(part.modes.max(initial=0)) for part in parts if isinstance(part, ModeSum)),
            default=0,
        )
    if panels:
        first, error, peak, panel_mode = sum_panels(frame, panels, tol)
        parts, last_mode = first + parts, max(last_mode, panel_mode)
    bound = 1.5 * peak * max(1.0, frame.span / frame.width)
    if problem.smooth:
        error, bound = tuple(value + load_error for value in error), np.inf
    return Answer(parts, error, deflection_bound=bound, advice=advice), last_mode


def partial_sum(problem: Problem, count: int, tol: float) -> list[DoubleSum | ModeSum]:
    """Modes 1 to `count`, along x wherever the left and right edges allow."""
    frame = textbook_frame(problem.plate)
    modes = np.arange(1.0, count + 1)
    parts = sinusoidal_parts(problem.plate, frame, _sinusoidal(problem), count)
    if problem.panels:
        parts.append(
            ModeSum(frame, modes, panel_strips(frame, frame.panels(problem.panels), modes))
        )
    expansion = _expansion(problem, frame, tol)
    if expansion:
        parts += partial_pressure_parts(problem.plate, frame, expansion, count)
    return parts


def textbook_frame(plate: Plate) -> Frame:
    return frame_of(plate, plate.edges[::2] != "SS")


def _sinusoidal(problem: Problem) -> list[Sinusoidal]:
    return [load for load in problem.smooth if isinstance(load, Sinusoidal)]


def _expansion(problem: Problem, frame: Frame, tol: float) -> Expansion | None:
    pressures = [load for load in problem.smooth if isinstance(load, Pressure)]
    if not pressures:
        return None
    expansion = expand(problem.plate, pressures, tol)
    return expansion.turned() if frame.turned else expansion


def _forces(problem: Problem, turned: bool, parts: Sequence[Part], settings: Settings) -> Forces:
    """A tighter sum costs next to nothing, unless a Pressure has to be expanded again."""
    if len(_sinusoidal(problem)) < len(problem.smooth):
        return integrated_forces(problem, parts, settings.threads)
    tighter, _ = converged_sum(problem, frame_of(problem.plate, turned), _REACTION_TOL)
    return integrated_forces(problem, tighter.parts, settings.threads)
