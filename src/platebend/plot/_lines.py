"""Fields along lines: sections, and the reactions along the edges."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from platebend._base.charts import BLUE, INK, RED, axes_or_new, tidy_chart
from platebend._base.checks import Array, place
from platebend._base.errors import InputError
from platebend._base.units import significant
from platebend._methods.edge_forces import membrane_pull, stretched_pull
from platebend._model.edges import EDGE_NAMES, Edge, boundary
from platebend._model.floor.layout import Layout
from platebend._model.formulas import field_name, unit_of, with_unit
from platebend._model.law import NO_MEMBRANE
from platebend._model.plate import layout_of
from platebend._model.problem import supports_under
from platebend._present.display import Drawable, whole_of
from platebend._results.envelopes.envelope import Envelope
from platebend._results.peaks.design_values import IN_BRIEF
from platebend._results.peaks.extrema import Extremum
from platebend._results.solution import Solution, workings_of
from platebend._results.support_forces import table_along

from ._style import (
    LABEL_BOX,
    NARROW,
    axis_label,
    draw_plan,
    edge_ends,
    outward_from,
    plan_size,
    unit_in,
)

_NODES = 401
_MANY_LABELS = 40


def _show_design_value(ax: Axes, peak: Extremum, size: float) -> None:
    """Through a singular point, the curve's own top only shows where it was sampled."""
    level = peak.usable.value / size
    how = "; ".join(IN_BRIEF[note] for note in peak.notes)
    label = f"{significant(level)}*, the design value: {how}".replace("-", "−")
    ax.axhline(level, color=RED, lw=1, ls="--", label=label)
    ax.legend(fontsize="small", loc="best")


def section(
    solution: Drawable,
    name: str = "w",
    start: Sequence[float] | None = None,
    end: Sequence[float] | None = None,
    ax: Axes | None = None,
    *,
    units: str = "SI",
) -> Axes:
    """A field along a straight line. Deflection is drawn downward.

    Parameters
    ----------
    solution : Solution, EnvelopeSide or Envelope
        The solved plate. An envelope has a curve for its max and one for its min.
    name : str
        The field, such as "Mx".
    start, end : pair of float, optional
        The ends, each (x, y) in m. By default the line runs along x at mid-width.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, a new figure.
    units : {"SI", "US"}
        The engineering units to show.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    name, plate = field_name(name), solution.plate
    first = place("start", (0, plate.b / 2) if start is None else start)
    last = place("end", (plate.a, plate.b / 2) if end is None else end)
    if first == last:
        raise InputError("start and end are both {first}: a section needs two points", first=first)
    unit = unit_in(solution, name, units)
    size, length = unit.size, unit_of("length", units)
    x, y = np.linspace(first, last, _NODES).T
    distance = np.linspace(0, math.dist(first, last) / length.size, _NODES)

    ax = axes_or_new(ax, (6.4, 3.4))
    for side in [solution.max, solution.min] if isinstance(solution, Envelope) else [solution]:
        values = side.at(x, y, name).resolved()[name] / size
        values[~np.isfinite(values)] = np.nan
        (line,) = ax.plot(distance, values, lw=1.6, label=getattr(side, "side", None))
        ax.fill_between(distance, values, color=line.get_color(), alpha=0.12, lw=0)
    if not isinstance(solution, Solution):
        ax.legend(fontsize="small", loc="best")
    ax.axhline(0, color=INK, lw=0.8)
    extrema = whole_of(solution).extrema(name)
    for peak in (extrema.max, extrema.min):
        if (
            peak.singular
            and np.hypot(x - peak.x, y - peak.y).min() < plate.h + length.size * distance[1]
        ):
            _show_design_value(ax, peak, size)
    if not (math.isfinite(extrema.max.value) and math.isfinite(extrema.min.value)):
        reach = 2 * abs(extrema.largest.usable.value) / size or 1.0
        ax.set_ylim(*np.clip(ax.get_ylim(), -reach, reach))
    if name == "w":
        ax.yaxis.set_inverted(True)
    ends = [f"({x / length.size:.4g}, {y / length.size:.4g})" for x, y in (first, last)]
    ax.set(xlabel=f"distance ({length.name})", ylabel=axis_label(name, unit))
    ax.set_title(f"Section from {ends[0]} to {ends[1]}", fontsize="medium")
    tidy_chart(ax)
    return ax


def _edge_reaction(solution: Solution, edge: Edge) -> tuple[Array, Array]:
    """Points along an edge, and the upward force per length at them; NaN at singular points."""
    ends = edge_ends(solution.plate, edge)
    points = np.linspace(ends[0], ends[1], _NODES)
    name = edge.field("V")
    values = edge.inward * solution.at(points[:, 0], points[:, 1], name).resolved()[name]
    problem = workings_of(solution).problem
    if problem.membrane != NO_MEMBRANE:
        slopes = solution.at(points[:, 0], points[:, 1], ("slope_x", "slope_y"))
        values += membrane_pull(
            problem, edge, points[:, edge.along], slopes.slope_x, slopes.slope_y
        )
    if problem.is_large:
        parts = workings_of(solution).answer.parts
        values += stretched_pull(solution.plate, parts, edge, points[:, edge.along].copy())
    for parcel in problem.on_supports:
        along, across = parcel[edge.along], parcel[edge.axis]
        if not along.is_dirac and edge in supports_under(solution.plate, parcel):
            values += across.first * along.at(points[:, edge.along])
    return points, np.where(np.isfinite(values), values, np.nan)


def _floor_reactions(solution: Solution, layout: Layout, ax: Axes, units: str) -> Axes:
    """Each wall's force per length, drawn to its right or above it; and each support's total."""
    plate, totals = solution.plate, solution.reactions()
    forces, length = [*totals.supports, *totals.edges.values()], draw_plan(ax, plate, units, 0.14)
    walls = [track for track in layout.tracks if track.k]
    tables = [
        table_along([workings_of(solution)], EDGE_NAMES[t.owner] if t.is_edge else t.owner, _NODES)
        for t in walls
    ]
    sizes = np.abs(np.nan_to_num([table["force"] for table in tables]))
    typical = float(np.percentile(sizes, 95)) if sizes.any() else 1.0
    labels = [(post.box.centre, post.owner, 0) for post in layout.posts]
    for track, table in zip(walls, tables, strict=True):
        points = np.column_stack([table["x"], table["y"]])
        outward = np.eye(2)[track.axis] * (-1 if track.place == 0 else 1)
        heights = 0.1 * layout.bay * np.clip(np.nan_to_num(table["force"]) / typical, -1.3, 1.3)
        for colour, part in ((BLUE, np.maximum(heights, 0)), (RED, np.minimum(heights, 0))):
            outline = np.vstack([points + part[:, None] * outward, points[[-1, 0]]]) / length
            ax.fill(*outline.T, color=colour, alpha=0.3, lw=0, zorder=2.3)
        solid = points[~np.isnan(table["force"])]
        labels += (
            [(solid[len(solid) // 4], track.owner, 90 - 90 * track.axis)] if len(solid) else []
        )
    for at, owner, turn in labels:
        ax.annotate(
            significant(forces[owner] / unit_of("force", units).size).replace("-", "−"),
            tuple(np.divide(at, length)),
            (-9, 0) if turn else (0, -10),
            textcoords="offset points",
            ha="center",
            va="center",
            rotation=turn,
            fontsize="small" if len(labels) < _MANY_LABELS else "xx-small",
            bbox=LABEL_BOX,
        )
    ax.set_title(
        f"Reactions:\neach support's total ({unit_of('force', units).name})", fontsize="medium"
    )
    return ax


def reactions(solution: Solution, ax: Axes | None = None, *, units: str = "SI") -> Axes:
    """The reaction along each supported edge, with its total, and the corner forces.

    Upward reactions are drawn outward. Unbounded ones, at singular points, are cut off.

    Parameters
    ----------
    solution : Solution
        The solved plate.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, a new figure.
    units : {"SI", "US"}
        The engineering units to show.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    if not isinstance(solution, Solution):
        raise InputError("an envelope's reactions belong to many combinations: draw those of one")
    plate, totals = solution.plate, solution.reactions()
    if layout := layout_of(plate):
        return _floor_reactions(solution, layout, axes_or_new(ax, plan_size(plate, 5.2)), units)
    if not boundary(plate).supported_edges:
        raise InputError("no edge of this plate has a reaction: draw its soil_pressure")
    curves = {edge: _edge_reaction(solution, edge) for edge in boundary(plate).supported_edges}
    typical = (
        max(float(np.nanpercentile(np.abs(values), 88)) for _, values in curves.values()) or 1.0
    )
    height = 0.13 * min(max(plate.a, plate.b), 2 * min(plate.a, plate.b))

    ax = axes_or_new(ax, plan_size(plate, 4.6))
    longest = max(plate.a, plate.b)
    length = draw_plan(ax, plate, units, margin=0.12 + 1.5 * height / longest)
    # A short edge's label is wider than the edge, so the corners' then keep to the long ones.
    is_tall, is_wide = plate.a < NARROW * plate.b, plate.b < NARROW * plate.a
    if is_tall:
        ax.set_xlim((plate.a / 2 + np.array([-0.36, 0.36]) * longest) / length)
    for edge, (points, values) in curves.items():
        outward = outward_from(edge)
        curve = height * np.clip(values / typical, -1.0, 1.6)
        heights = np.nan_to_num(curve)
        for colour, part in ((BLUE, np.maximum(heights, 0)), (RED, np.minimum(heights, 0))):
            outline = np.vstack([points + part[:, None] * outward, points[[-1, 0]]]) / length
            ax.fill(*outline.T, color=colour, alpha=0.22, lw=0)
        ax.plot(*((points + curve[:, None] * outward) / length).T, color=BLUE, lw=1.1)
        middle = _NODES // 2
        total = with_unit(totals.edges[edge.name], "force", units)
        ax.annotate(
            f"Σ {total}\n{with_unit(values[middle], 'line_force', units)}".replace("-", "−"),
            (points[middle] + max(heights[middle - 60 : middle + 60].max(), 0.3 * height) * outward)
            / length,
            tuple(14 * outward),
            textcoords="offset points",
            ha="center",
            va="center",
            rotation=0 if edge.axis else 90,
            fontsize="small",
        )
    force = unit_of("force", units)
    for corner in boundary(plate).corners:
        (x, y), value = corner.place(plate), totals.corners[corner.name]
        if abs(value) > 1e-6 * typical * height:
            ax.plot(x / length, y / length, "o", ms=5, color=BLUE if value > 0 else RED)
            ax.annotate(
                f"{significant(value / force.size)} {force.name}".replace("-", "−"),
                (x / length, y / length),
                (6 if x else -6, 0 if is_tall else 6 if y else -6),
                textcoords="offset points",
                ha="left" if bool(x) != is_wide else "right",
                va="bottom" if bool(y) != is_tall else "top",
                fontsize="small",
                bbox=LABEL_BOX,
            )
    ax.set_title("Reactions: edge totals,\nmid-edge values, corner forces", fontsize="medium")
    return ax
