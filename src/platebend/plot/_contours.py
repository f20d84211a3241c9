"""Fields over the whole plate."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize, TwoSlopeNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, MaxNLocator

from platebend._base.charts import INK, axes_or_new, new_figure
from platebend._base.checks import Array, number, whole
from platebend._base.errors import InputError
from platebend._base.units import significant
from platebend._model.formulas import FIELDS, field_name, field_names, unit_of
from platebend._model.plate import Plate
from platebend._present.display import (
    Drawable,
    colour_range,
    picture_nodes,
    side_of,
    whole_of,
    without_gaps,
)
from platebend._results.envelopes.envelope import Envelope, EnvelopeSide
from platebend._results.peaks.design_values import IN_BRIEF
from platebend._results.peaks.extrema import Extrema, Extremum, notes_on

from ._style import LABEL_BOX, NARROW, axis_label, draw_plan, plan_size, symbol, unit_in

FOOTNOTE = "footnote"  # the id of the text that explains a star
_LEVELS = 20
_MOST_RINGS = 200
_MARKERS = {"max": "^", "min": "v"}


def _levels(extrema: Extrema, size: float, vmin: float | None, vmax: float | None) -> Array:
    low, high, _ = colour_range(extrema)
    levels = np.asarray(
        MaxNLocator(_LEVELS, steps=[1, 2, 2.5, 5, 10]).tick_values(low / size, high / size)
    )
    if vmin is None and vmax is None:
        return levels
    low = levels[0] if vmin is None else number("vmin", vmin)
    high = levels[-1] if vmax is None else number("vmax", vmax)
    if not low < high:
        raise InputError("vmin = {low:g} must be below vmax = {high:g}", low=low, high=high)
    return np.linspace(low, high, _LEVELS + 1)


def _colours(levels: Array) -> tuple[str, Normalize]:
    low, high = levels[0], levels[-1]
    if low < 0 < high:
        is_even = math.isclose(low, -high)
        return "RdBu_r", Normalize(-high, high) if is_even else TwoSlopeNorm(0, low, high)
    return ("YlOrRd" if high > 0 else "Blues_r"), Normalize(low, high)


def _mark_peak(
    ax: Axes, plate: Plate, peak: Extremum, marker: str, size: float, length: float, least: float
) -> None:
    rings = dict.fromkeys([(peak.x, peak.y), *peak.corners][:_MOST_RINGS]) if peak.singular else ()
    for x, y in rings:
        ax.plot(x / length, y / length, "o", ms=7, mfc="none", mec=INK, mew=1.0)
    shown = peak.usable
    if not least < abs(shown.value) / size < math.inf:
        return
    place = shown.x / length, shown.y / length
    ax.plot(*place, marker, ms=6, color="white", mec=INK, mew=0.9, zorder=2.6)
    inward_x = int(shown.x < 0.25 * plate.a) - int(shown.x > 0.75 * plate.a)
    inward_y = -1 if shown.y > 0.8 * plate.b or (marker == "v" and shown.y > 0.2 * plate.b) else 1
    if min(plate.a, plate.b) < NARROW * max(plate.a, plate.b):  # or the two labels may meet
        inward_y = 1 if marker == "^" else -1
    ax.annotate(
        significant(shown.value / size).replace("-", "−") + "*" * peak.singular,
        place,
        (5 * inward_x, 7 * inward_y),
        textcoords="offset points",
        ha=("center", "left", "right")[inward_x],
        va="bottom" if inward_y > 0 else "top",
        fontsize="small",
        color=INK,
        bbox=LABEL_BOX,
    )


def _footnote(ax: Axes, text: str) -> None:
    """Under the label of the x axis."""
    style: dict[str, Any] = {"ha": "center", "va": "top", "fontsize": "x-small", "color": INK}
    place: dict[str, Any] = {"xycoords": ax.xaxis.label, "textcoords": "offset points"}
    ax.annotate(text, (0.5, 0), (0, -3), gid=FOOTNOTE, **place, **style)


def field(
    solution: Drawable,
    name: str = "w",
    ax: Axes | None = None,
    *,
    vmin: float | None = None,
    vmax: float | None = None,
    cmap: Any = None,
    peaks: bool = True,
    nodes: int = 200,
    units: str = "SI",
) -> Axes:
    """Filled contours of a field, with its peaks and the supports.

    A ring marks a singular point, and a star the design value that stands in for its peak.

    Parameters
    ----------
    solution : Solution, EnvelopeSide or Envelope
        The solved plate. Of a whole envelope, the side that is larger in size at each point.
    name : str
        The field, such as "Mx".
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, a new figure.
    vmin, vmax : float, optional
        The ends of the colour bar, in its units.
    cmap : optional
        A matplotlib colour map, or its name.
    peaks : bool
        Whether to mark the peaks.
    nodes : int
        Along the longer side.
    units : {"SI", "US"}
        The engineering units to show.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> plate = pb.Plate(a=5, b=10, h=0.05, E=210e9, nu=0.3)
    >>> solution = pb.solve(plate, pb.Uniform(4e3))
    >>> ax = pb.plot.field(solution, "Mx")
    """
    name, plate = field_name(name), solution.plate
    unit = unit_in(solution, name, units)
    size, extrema = unit.size, whole_of(solution).extrema(name)
    solution = side_of(solution)
    side = solution.side if isinstance(solution, EnvelopeSide) else ""
    levels = _levels(extrema, size, vmin, vmax)
    grid = solution.grid(*picture_nodes(solution, whole("nodes", nodes, 8, 4000)), fields=name)
    span = levels[-1] - levels[0]
    values = without_gaps(grid[name] / size, levels[0] - span, levels[-1] + span)
    is_unresolved = np.isnan(grid.resolved()[name]) & np.isfinite(grid[name])
    values = np.ma.masked_where(is_unresolved, values)
    if plate.openings:  # they are covered, and must not stretch the colour bar
        values[np.isnan(grid[name])] = np.clip(values[np.isnan(grid[name])], levels[0], levels[-1])
    below, above = values.min() < levels[0] - span / 100, values.max() > levels[-1] + span / 100
    low, high = (
        levels[0] + span * (-1 if below else 1e-9),
        levels[-1] + span * (1 if above else -1e-9),
    )

    ax = axes_or_new(ax, plan_size(plate))
    length = draw_plan(ax, plate, units)
    palette, norm = _colours(levels)
    filled = ax.contourf(
        grid.x / length,
        grid.y / length,
        np.clip(values, low, high),
        levels,
        cmap=cmap or palette,
        norm=norm,
        extend=("neither", "min", "max", "both")[below + 2 * above],
    )
    filled.set(edgecolor="face", linewidth=0.3)  # or vector formats show seams
    ticks = np.asarray(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(levels[0], levels[-1]))
    is_wide = plate.a > 2.5 * plate.b
    bar = ax.figure.colorbar(
        filled,
        ax=ax,
        label=axis_label(name, unit),
        ticks=ticks[(ticks > levels[0] - span / 1e6) & (ticks < levels[-1] + span / 1e6)],
        location="bottom" if is_wide else "right",
        aspect=28,
        shrink=0.9,
        pad=0.04,
    )
    bar.ax.spines[:].set_linewidth(0.4)
    largest = max(abs(levels[0]), abs(levels[-1]))
    marked = {
        key: getattr(extrema, key) for key in _MARKERS if peaks and side in (key, "", "largest")
    }
    for key, peak in marked.items():
        _mark_peak(ax, plate, peak, _MARKERS[key], size, length, 0.01 * largest)
    if notes := notes_on(marked):
        _footnote(ax, "* Design value: " + ";\n".join(IN_BRIEF[note] for note in notes))
    label = FIELDS[name].label[0].upper() + FIELDS[name].label[1:]
    ax.set_title(f"{label} {symbol(name)}" + f", {side}" * bool(side), fontsize="medium")
    return ax


def sheet_layout(plate: Plate, count: int) -> tuple[int, int, tuple[float, float]]:
    """Rows, columns and the figure's size for so many plans."""
    columns = min(count, 1 if plate.a > 4 * plate.b else 2 if plate.a > 1.4 * plate.b else 3)
    rows = math.ceil(count / columns)
    width, height = plan_size(plate, 3.0 if columns == 3 else 7 / columns)
    return rows, columns, (columns * (width - 0.3), rows * (height + 0.1))


def sheet_axes(solution: Drawable, fields: int, figure: Figure) -> list[Axes]:
    """Sizes a figure for a sheet. An envelope's two sides stand side by side."""
    rows, columns, size = sheet_layout(solution.plate, fields)
    if isinstance(solution, Envelope):
        width, height = plan_size(solution.plate, 3.0)
        columns = 2 if fields == 1 or solution.plate.a > 1.4 * solution.plate.b else 4
        fields, rows = 2 * fields, math.ceil(2 * fields / columns)
        size = columns * (width - 0.3), rows * (height + 0.1)
    figure.set_size_inches(size)
    return [figure.add_subplot(rows, columns, index + 1) for index in range(fields)]


def sheet(
    solution: Drawable,
    fields: Sequence[str] | None = None,
    ax: Any = None,
    *,
    units: str = "SI",
) -> Figure:
    """Several fields on one figure.

    Parameters
    ----------
    solution : Solution, EnvelopeSide or Envelope
        The solved plate. An envelope has two plans for each field: its max and its min.
    fields : str or iterable of str, optional
        By default w, Mx, My, Mxy, Qx and Qy.
    ax : sequence of matplotlib.axes.Axes, optional
        One for each plan; by default, a new figure.
    units : {"SI", "US"}
        The engineering units to show.

    Returns
    -------
    matplotlib.figure.Figure
        The figure drawn on.
    """
    names = field_names(fields)
    if not names:
        raise InputError("fields must name at least one field")
    sides = [solution.max, solution.min] if isinstance(solution, Envelope) else [solution]
    plans = [(side, name) for name in names for side in sides]
    axes = np.ravel(
        np.array(sheet_axes(solution, len(names), new_figure((1, 1))) if ax is None else ax)
    )
    if len(axes) != len(plans):
        raise InputError(
            "ax holds {count} Axes, but there are {count2} fields",
            count=len(axes),
            count2=len(plans),
        )
    for (side, name), each in zip(plans, axes, strict=True):
        field(side, name, each, units=units)
    return axes[0].figure


def surface(solution: Drawable, ax: Any = None, *, units: str = "SI") -> Any:
    """The deflected shape, exaggerated, with deflection downward.

    Parameters
    ----------
    solution : Solution, EnvelopeSide or Envelope
        The solved plate.
    ax : matplotlib.axes.Axes, optional
        3-D axes; by default, a new figure.
    units : {"SI", "US"}
        The engineering units to show.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    plate, length, deflection = (
        solution.plate,
        unit_of("length", units),
        unit_in(solution, "w", units),
    )
    if ax is None:
        ax = new_figure((6.4, 4.6)).add_subplot(projection="3d")
    elif getattr(ax, "name", "") != "3d":
        raise InputError('ax must be a 3-D Axes: make it with projection="3d"')
    grid = side_of(solution).grid(*picture_nodes(side_of(solution), 48), fields="w")
    x, y = np.meshgrid(grid.x / length.size, grid.y / length.size)
    palette, norm = _colours(_levels(whole_of(solution).extrema("w"), deflection.size, None, None))
    with np.errstate(invalid="ignore"):  # it is NaN in openings
        ax.plot_surface(
            x, y, grid.w / deflection.size, cmap=palette, norm=norm, edgecolor=INK, lw=0.1
        )
    ax.plot(x[0, [0, -1, -1, 0, 0]], y[[0, 0, -1, -1, 0], 0], 0, color=INK, lw=0.8, zorder=5)
    longest = max(plate.a, plate.b)
    ax.set_box_aspect((max(plate.a / longest, 0.15), max(plate.b / longest, 0.15), 0.3), zoom=0.92)
    ax.set(
        xlabel=f"x ({length.name})", ylabel=f"y ({length.name})", zlabel=axis_label("w", deflection)
    )
    for axis, side in ((ax.xaxis, plate.a), (ax.yaxis, plate.b), (ax.zaxis, longest)):
        ends = FixedLocator([0, float(f"{side / length.size:.3g}")])
        axis.set_major_locator(ends if side < NARROW * longest else MaxNLocator(4))
    ax.invert_zaxis()
    ax.view_init(26, -52)
    ax.set_title("Deflected shape", fontsize="medium")
    return ax
