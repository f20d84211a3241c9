"""What governs a case, for the report's first page and for the page's summary."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from platebend._base.errors import InputError
from platebend._base.lazy import lazy
from platebend._base.messages import Message
from platebend._files.case import Case
from platebend._model.combinations import CHARACTERISTIC
from platebend._model.formulas import DEFAULT_FIELDS, SOIL_PRESSURE
from platebend._model.loads.indirect import InPlane
from platebend._model.plate import bedding_of
from platebend._model.problem import checked_loads

from .summary import Summary

if TYPE_CHECKING:
    from .modes import ModeSummary

NO_CHECK = Message("No check was asked for, so there is no verdict.")
_ONLY_ELASTIC = Message(
    "These are elastic results: neither strength nor any deflection limit is checked."
)
_UNCRACKED = Message(
    "The elastic deflection is without cracking and creep, and is not the one that is checked."
)
_NOTICEABLE = 0.005  # of a field's largest peak


class Overview:
    """`summary` has the `fields` that govern, and any further ones that were asked for."""

    def __init__(self, case: Case, further: Iterable[str] = ()) -> None:
        more = [SOIL_PRESSURE] * bool(bedding_of(case.plate))
        more += ["sigma_1", "von_mises"] * case.is_large
        self.case, self.fields = case, (*DEFAULT_FIELDS, *more)
        self.summary = _governing(case, tuple(dict.fromkeys([*self.fields, *further])))

    @lazy
    def _modes(self) -> tuple[list["ModeSummary"], list[str]]:
        """Those that were found, and why any were not."""
        case = self.case
        if not (case.density or any(isinstance(p, InPlane) for p in checked_loads(case.loads))):
            return [], []
        from .modes import modes_of  # SciPy is slow to import

        try:
            return modes_of(case), []
        except InputError as error:  # all else still holds
            return [], [Message("The modes were not found: {reason}", reason=error.message)]

    @property
    def modes(self) -> list["ModeSummary"]:
        return self._modes[0]

    @property
    def warnings(self) -> list[str]:
        of_modes = [text for each in self.modes for text in each.warnings]
        return list(dict.fromkeys([*self.summary.warnings, *of_modes, *self._modes[1]]))

    @property
    def notes(self) -> list[str]:
        """On what the governing values are."""
        is_concrete = bool(self.case.slab or self.case.specification)
        return [*filter(None, [self.summary.caption]), *[_UNCRACKED] * is_concrete]

    @property
    def not_checked(self) -> list[str]:
        """Besides what each check leaves out."""
        case = self.case
        found: list[str] = [_ONLY_ELASTIC] * (not (case.slab or case.specification or case.limits))
        if bedding_of(case.plate):
            found.append(Message("The soil's bearing capacity is not checked."))
        if case.density:
            found.append(Message("The frequencies are not set against any limit."))
        else:
            found.append(Message("Vibration is not checked."))
        return [*found, Message("Whatever carries the plate is not checked.")]


def _governing(case: Case, fields: tuple[str, ...]) -> Summary:
    """Unless a combination is chosen, all loads at once; or their envelope, if that is worse.

    It can be, since one variable load may relieve another.
    """
    acting = [each for each in case.load_cases if each.loads] if case.cases else []
    is_patterned = any(each.pattern for each in acting)
    may_relieve = is_patterned or (len(acting) > 1 and any(each.variable for each in acting))
    if case.output.combination or not may_relieve:
        return Summary(case, fields)
    output = replace(case.output, combination=CHARACTERISTIC)
    envelope = Summary(replace(case, output=output), fields)
    if is_patterned:
        return envelope
    together = Summary(case, fields)
    return envelope if any(_exceeds(envelope, together, name) for name in fields) else together


def _exceeds(envelope: Summary, together: Summary, name: str) -> bool:
    wide, narrow = envelope.extrema[name], together.extrema[name]
    margin = _NOTICEABLE * abs(wide.largest.usable.value)
    return (
        wide.max.usable.value > max(narrow.max.usable.value, 0) + margin
        or wide.min.usable.value < min(narrow.min.usable.value, 0) - margin
    )
