"""Fields made ready to be shown, so that singular points neither mislead nor wreck a scale."""

from typing import Any, NamedTuple

import numpy as np

from ._checks import Array
from ._extrema import Extrema
from ._fields import FIELDS, SHEARS
from ._solution import Solution
from ._values import Fields

_NEGLIGIBLE = 0.01  # of the range: a smaller excursion does not make a field two-signed


class ColourRange(NamedTuple):
    low: float
    high: float
    is_signed: bool  # then it is centred on zero


def colour_range(extrema: Extrema) -> ColourRange:
    low, high = (
        peak.usable.value if np.isfinite(peak.usable.value) else 0.0
        for peak in (extrema.min, extrema.max)
    )
    size = max(-low, high)
    if size <= 0:
        return ColourRange(-1.0, 1.0, True)
    if min(-low, high) > _NEGLIGIBLE * size:
        return ColourRange(-size, size, True)
    return ColourRange(0.0, size, False) if high >= -low else ColourRange(-size, 0.0, False)


def picture_nodes(solution: Solution, count: int) -> tuple[int, int]:
    """Node counts along x and y, with `count` along the longer side."""
    plate = solution.plate
    longest = max(plate.a, plate.b)
    columns, rows = (
        2 * round(max(count * side / longest, count / 4) / 2) + 1 for side in (plate.a, plate.b)
    )
    return columns, rows


def without_gaps(values: Array, low: float, high: float) -> Array:
    """A grid with ±inf at the given limits, and each NaN at its neighbours' mean."""
    result = np.nan_to_num(values, nan=0.0, posinf=high, neginf=low)
    for j, i in np.argwhere(np.isnan(values)):
        result[j, i] = result[max(j - 1, 0) : j + 2, max(i - 1, 0) : i + 2].mean()
    return result


def for_display(solution: Solution, values: Fields) -> dict[str, Any]:
    """The values with 0 for what is only noise, and NaN for a shear where it is unbounded."""
    shown = {}
    y = values.y[:, None] if values.is_grid else values.y
    for name, value in values.items():
        scale = solution._scale(name)
        value = np.where(np.abs(value) < min(solution.tol, 1e-6) / 100 * scale, 0.0, value)
        if FIELDS[name].group == SHEARS:
            for point in solution._singularities(name):
                value[(values.x == point.x) & (y == point.y)] = np.nan
        shown[name] = value[()]
    return shown
