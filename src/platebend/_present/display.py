"""Fields made ready to be shown, so that singular points neither mislead nor wreck a scale."""

from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from platebend._analysis.beam_loads import QUANTITIES
from platebend._base.checks import Array
from platebend._model.formulas import unit_of
from platebend._results.envelopes.envelope import Envelope, EnvelopeSide
from platebend._results.field_source import FieldSource, resolution_of
from platebend._results.fields import Fields
from platebend._results.peaks.extrema import Extrema
from platebend._results.solution import Solution
from platebend._results.table import Table

_NEGLIGIBLE = 0.01  # of the range: a smaller excursion does not make a field two-signed
Drawable = Solution | Envelope | EnvelopeSide


class ColourRange(NamedTuple):
    low: float
    high: float
    is_signed: bool  # then it is centred on zero


def colour_range(extrema: Extrema) -> ColourRange:
    """Without the singular points' neighbourhoods, whose heights would wash out all the rest."""
    low, high = ((peak.outside or peak.usable).value for peak in (extrema.min, extrema.max))
    size = max(-low, high)
    if size <= 0:
        return ColourRange(-1.0, 1.0, True)
    if min(-low, high) > _NEGLIGIBLE * size:
        return ColourRange(-size, size, True)
    return ColourRange(0.0, size, False) if high >= -low else ColourRange(-size, 0.0, False)


def picture_nodes(solution: FieldSource, count: int) -> tuple[int, int]:
    """Node counts along x and y, with `count` along the longer side."""
    plate = solution.plate
    longest = max(plate.a, plate.b)
    columns, rows = (
        2 * round(max(count * side / longest, count / 4) / 2) + 1 for side in (plate.a, plate.b)
    )
    return columns, rows


def without_gaps(values: Array, low: float, high: float) -> Array:
    """A grid with ±inf at the given limits, and each NaN at its neighbours' mean, or else at 0."""
    result, is_gap = np.nan_to_num(values, nan=0.0, posinf=high, neginf=low), np.isnan(values)
    if is_gap.any():
        sums, counts = (
            sliding_window_view(np.pad(each, 1), (3, 3))[is_gap].sum(axis=(1, 2))
            for each in (result, ~is_gap)
        )
        result[is_gap] = sums / np.maximum(counts, 1)
    return result


def for_display(source: FieldSource, values: Fields) -> dict[str, Any]:
    """The resolved values, with 0 for what is only noise."""
    noise = resolution_of(source).noise
    return {
        name: np.where(np.abs(value) < noise(name), 0.0, value)[()]
        for name, value in values.resolved().items()
    }


def whole_of(source: Drawable) -> Solution | Envelope:
    """That which has the peaks."""
    return source.envelope if isinstance(source, EnvelopeSide) else source


def side_of(source: Drawable) -> Solution | EnvelopeSide:
    """That which has one value at each point."""
    return source.largest if isinstance(source, Envelope) else source


def in_units(table: Table, units: str) -> Table:
    """A table of SI results, such as w_max or Mx_neg, in engineering units."""
    columns = {}
    for name in table.columns:
        field = name.partition("_")[0]
        if name.endswith("_diff"):
            columns[f"{name} (%)"] = table[name]
        elif field in ("w", "Mx", "My", "Mxy", "Qx", "Qy"):
            unit = unit_of(field, units)
            columns[f"{name} ({unit.name})"] = table[name] / unit.size
        else:
            columns["time (s)" if name == "time" else name] = table[name]
    return Table(columns, title=table.title, notes=table.notes)


def edge_loads_in_units(table: Table, units: str) -> Table:
    """That of `Analysis.edge_loads`, in engineering units."""
    columns = {}
    for name in table.columns:
        unit = unit_of(QUANTITIES[name], units) if name in QUANTITIES else None
        columns[f"{name} ({unit.name})" if unit else name] = (
            table[name] / unit.size if unit else table[name]
        )
    return Table(columns, title=table.title, notes=table.notes)
