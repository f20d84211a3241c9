"""A verdict in words, for the report and the page."""

import re

from platebend._analysis.limits import LimitCheck
from platebend._base.messages import Message
from platebend._base.units import significant
from platebend._model.formulas import unit_of
from platebend._results.sheet import Step
from platebend.concrete import DeflectionCheck, Design

# If it fails, if it is met with reservations, and if it is met.
_HEADLINES = {
    DeflectionCheck: (
        Message("The slab fails the deflection check."),
        Message("The slab meets the deflection limits, with reservations."),
        Message("The slab meets the deflection limits."),
    ),
    Design: (
        Message("The slab fails."),
        Message("With these bars the slab meets the checks, with reservations."),
        Message("With these bars the slab meets the checks."),
    ),
    LimitCheck: (
        Message("The plate exceeds its limits."),
        Message("The plate meets its limits, with reservations."),
        Message("The plate meets its limits."),
    ),
}


# The units of the concrete's results: each one's size in SI, and its quantity.
_METRIC = {
    "mm": (1e-3, "deflection"),
    "cm": (1e-2, "thickness"),
    "kN/m": (1e3, "line_force"),
    "kN·m/m": (1e3, "moment"),
    "cm²/m": (1e-4, "steel"),
}
_RESULT = re.compile(rf"(?:([\d.]+) ([≤>]) )?([\d.]+)\*? ({'|'.join(_METRIC)})")
_NO_VERDICT = Message(
    "There is no verdict: nothing that was checked fails, but not all was checked."
)


def remarks_on(check: DeflectionCheck | Design | LimitCheck) -> list[str]:
    """Its caveats, but for those that say what was not checked."""
    left_out = check.not_checked()
    return [text for text in check.caveats() if text not in left_out]


def headline(check: DeflectionCheck | Design | LimitCheck) -> str:
    fails, doubtful, clear = _HEADLINES[type(check)]
    if check.ok is None:
        return _NO_VERDICT
    return fails if not check.ok else doubtful if check.reservations() else clear


def result_in(step: Step, units: str, separator: str = " ") -> str:
    """The standard's formulas need SI, so a result in any other units stands beside that."""
    match = _RESULT.fullmatch(step.result)
    if units == "SI" or not match:
        return step.result
    first, sign, last, name = match.groups()
    size, quantity = _METRIC[name]
    unit = unit_of(quantity, units)
    values = [significant(float(each) * size / unit.size, 3) for each in (first, last) if each]
    return f"{step.result}{separator}({f' {sign} '.join(values)} {unit.name})"
