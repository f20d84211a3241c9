"""The sentence with which each verdict starts, in the report and on the page."""

from platebend._analysis.limits import LimitCheck
from platebend._base.messages import Message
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
