"""The Ritz method for a floor, on cells that shrink toward its singular points."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from tqdm import tqdm

from platebend._base.checks import Array
from platebend._base.messages import Message
from platebend._methods.protocol import Answer, Refinement, Settings
from platebend._model.floor.layout import Layout
from platebend._model.lengths import neighbourhood
from platebend._model.problem import Problem

from .forces import forces_of
from .levels import Level, Step, first_level
from .mesh import TooManyCells
from .sketch import Sketch
from .terms import FORCE

ALLOWANCE = (1.0, 1.0, 1.0, 10.0)
_MOST_REFINEMENTS = 4
_DETAILED_TOL = 1e-3
_PATIENCE = 1.5  # seconds before a terminal shows the progress
_ADVICE = Message("The floor's mesh is at the limit of its refinement.")


def progress() -> Any:
    form = "Solving the floor: {n} parts done, {elapsed}"
    return tqdm(bar_format=form, delay=_PATIENCE, leave=False, disable=None)


def degree_for(tol: float) -> int:
    return min(max(math.ceil(2 - 1.99 * math.log10(tol)), 6), 11)


class SharedLevel:
    """One mesh for several sets of loads, and so one factorisation of each degree.

    Until it is closed, it keeps whatever refinement they call for.
    """

    def __init__(self, problems: Sequence[Problem], tol: float) -> None:
        self.level = first_level(problems, tol, neighbourhood(problems[0].plate), degree_for(tol))
        self.is_open = True


def solve(problem: Problem, settings: Settings) -> Answer:
    if isinstance(settings.shared, Sketch):
        return settings.shared.solve(problem)
    shared = settings.shared or SharedLevel([problem], settings.tol)
    level, allowed = shared.level, np.multiply(ALLOWANCE, settings.tol)
    history: list[Refinement] = []
    with progress() as bar:
        step = level.solve(problem, bar.update)
        history += _steps(level, step)
        for _ in range(_MOST_REFINEMENTS):
            if _miss(step, allowed) <= 1:
                break
            try:
                finer = level.refined(step, allowed)
            except TooManyCells:
                break
            trial = finer.solve(problem, bar.update)
            if _miss(trial, allowed) > 3 * _miss(step, allowed):  # rounding has taken over
                break
            level, step = finer, trial
            history += _steps(level, step)
    if shared.is_open:
        shared.level = level
    answer = _answer(problem, level.layout, step)
    answer.history = tuple(history)
    return answer


def _miss(step: Step, allowed: Array) -> float:
    return float(max(step.errors / allowed))


def _steps(level: Level, step: Step) -> list[Refinement]:
    return [
        Refinement(step.unknowns[0], level.degree - 2, step.peaks[0], None),
        Refinement(step.unknowns[1], level.degree, step.peaks[1], tuple(step.changes.tolist())),
    ]


def _answer(problem: Problem, layout: Layout, step: Step) -> Answer:
    springs = zip(step.carried.springs, step.carried.in_springs.tolist(), strict=True)
    return Answer(
        [step.fine],
        tuple(np.minimum(step.errors, 1).tolist()),
        partial(forces_of, problem, layout, step.fine, step.carried),
        deflection_guess=abs(step.peaks[1]),
        allowance=ALLOWANCE,
        advice=_ADVICE,
        coarser=[step.coarse],
        columns=[
            (parcel.x.start, parcel.y.start, force)
            for (_, kind, parcel, _), force in springs
            if kind == FORCE and parcel.is_point
        ],
    )


def detailed(problem: Problem, detail: float, _: Settings) -> Iterator[Answer]:
    """As `ritz.detailed`."""
    for degree in (7, 9, 11):
        level = first_level([problem], _DETAILED_TOL, detail, degree)
        answer = _answer(problem, level.layout, level.solve(problem, tuple))
        del level  # its factors are large, and a generator lives long
        yield answer
