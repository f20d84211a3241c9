"""The shape of one mode of vibration or of buckling."""

import math
from dataclasses import replace
from typing import Any, NoReturn

from platebend._base.checks import Array
from platebend._base.errors import InputError
from platebend._base.lazy import lazy
from platebend._methods.protocol import Answer, Settings
from platebend._model.problem import Problem

from .peaks.flagging import Peaks
from .solution import Solution
from .workings import Workings

_MOST_WAVES = 200


class ShapeWorkings(Workings):
    """`waves` are the most half-waves that it can have along x and y."""

    def __init__(self, problem: Problem, waves: Array, settings: Settings, answer: Answer) -> None:
        m, n = (min(math.ceil(each) or 1, _MOST_WAVES) for each in waves)
        super().__init__(replace(problem, half_waves=(m, n)), "ritz", settings, answer)

    @lazy
    def peaks(self) -> Peaks:
        return Peaks(self.evaluator, self.settings, self.scale, self.singularities, is_shape=True)


class ModeShape(Solution):
    """One mode, scaled so that its largest deflection is +1.

    It has a `Solution`'s fields, peaks, means, errors and plots. It has no load, and no reactions.

    Attributes
    ----------
    plate : Plate
        Whose mode it is.
    """

    def __repr__(self) -> str:
        return f"<ModeShape of {self.plate}>"

    __str__ = __repr__  # its peaks have no size

    def _repr_html_(self) -> None:
        return None

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        """Not for a mode, which has no load."""
        raise InputError("a mode's shape has no load, and so no reactions and no series")

    reactions = support_forces = terms = _refuse
