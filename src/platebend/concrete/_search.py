"""Varies a slab's thickness or strength class."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .._checks import choice, positive, shown
from .._errors import InputError, warn
from .._table import Table
from ._check import DeflectionCheck, NoSteel, check_quietly
from ._clauses import CLASSES
from ._slab import Slab

_THICKEST = 1.0
_MAX_TRIALS = 2000


def _checked(slab: Slab, variable: str) -> str:
    if not isinstance(slab, Slab):
        raise InputError(f"slab = {shown(slab)} must be a concrete.Slab")
    return choice("variable", variable, ("h", "fck"))


def _varied(slab: Slab, variable: str, value: Any) -> Slab:
    """A new thickness keeps the cover, h − d."""
    if variable == "fck":
        return replace(slab, fck=value)
    h = positive("h", value, "m")
    return replace(slab, h=h, d=slab.d + (h - slab.h))


def _attempt(
    slab: Slab, camber: float, options: dict[str, Any]
) -> tuple[DeflectionCheck | None, list[Warning]]:
    try:
        return check_quietly(slab, camber, options)
    except NoSteel:
        return None, []


def _thicknesses(slab: Slab, step: float) -> list[float]:
    """From the thinnest that holds its steel, to a fifth of the span."""
    step = positive("step", step, "m")
    cover = slab.h - slab.d
    thinnest = max(
        cover + (slab.compression_depth if slab.As_comp else 0), 10 * max(slab.As, slab.As_comp)
    )
    thickest = max(slab.h, min(slab.reference_span / 5, _THICKEST))
    first, last = math.floor(thinnest / step + 1e-6) + 1, math.floor(thickest / step + 1e-6)
    if last - first > _MAX_TRIALS:
        raise InputError(f"step = {step:g} m makes more than the limit of {_MAX_TRIALS} trials")
    return [round(count * step, 12) for count in range(first, last + 1)]


def least(
    slab: Slab, variable: str = "h", *, camber: float = 0.0, step: float = 0.01, **options: Any
) -> float | None:
    """The least thickness "h", in multiples of `step`, or strength class "fck" that passes.

    None says that none does, up to a fifth of the span (1 m at most) or up to C90. The steel,
    its cover, and any given `Ecs` or `Mr` stay as they are; so does `g`, unless it is a `BuildUp`.
    """
    variable = _checked(slab, variable)
    for value in _thicknesses(slab, step) if variable == "h" else CLASSES:
        check, warnings = _attempt(_varied(slab, variable, value), camber, options)
        if check and check.ok:
            for warning in warnings:
                warn(warning)
            return value
    return None


def trials(
    slab: Slab,
    variable: str = "h",
    values: Iterable[float] | None = None,
    *,
    camber: float = 0.0,
    **options: Any,
) -> Table:
    """The check at several values of "h" or "fck": by default, those around the slab's own."""
    variable = _checked(slab, variable)
    if values is None:
        nearby = (h for h in _thicknesses(slab, 0.01) if 0.75 * slab.h <= h <= 2 * slab.h + 1e-9)
        values = nearby if variable == "h" else CLASSES
    rows = []
    for value in values:
        trial = _varied(slab, variable, value)
        check, _ = _attempt(trial, camber, options)
        row = {
            name: getattr(check, name, None)
            for name in ("immediate", "total", "net", "limit", "live", "live_limit")
        }
        rows.append({variable: getattr(trial, variable)} | row | {"ok": bool(check and check.ok)})
    return Table.from_rows(rows)
