"""A plan of the plate and its loads."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Rectangle

from platebend._base.charts import BLUE, INK, RED, axes_or_new
from platebend._model.edges import EDGE_NAMES, boundary
from platebend._model.formulas import unit_of
from platebend._model.loads.base import Load, kind_of, parcel_of, sampled, wording_values
from platebend._model.loads.indirect import INDIRECT, EdgeMoment
from platebend._model.loads.kinds import (
    Pressure,
    Sinusoidal,
)
from platebend._model.loads.pressure import FIRST_CELLS
from platebend._model.plate import Plate, bedding_of, layout_of
from platebend._model.problem import checked_loads, pose
from platebend._results.solution import Solution, workings_of

from ._style import LABEL_BOX, draw_plan, edge_ends, outward_from, plan_size

_MAX_LABELS = 12


def _amount(value: float, quantity: str, units: str) -> str:
    unit = unit_of(quantity, units)
    return f"{value / unit.size:.4g} {unit.name}".replace("-", "−")


def _caption(plate: Plate, load: Load, units: str) -> str:
    text = kind_of(load).label.format(**wording_values(load, partial(_amount, units=units)))
    solid = plate.stiffness and plate.stiffness.solid  # the mean depth of a ribbed slab
    return text.replace("$h$", _amount(solid, "thickness", units)) if solid else text


def _shade(ax: Axes, values: Any, box: tuple[float, float, float, float], darkest: float) -> None:
    """Tint a rectangle in proportion to a pressure: blue where it acts downward."""
    colours = np.where(values[..., None] >= 0, to_rgba(BLUE), to_rgba(RED))
    colours[..., 3] = darkest * np.abs(values) / (np.abs(values).max() or 1)
    ax.imshow(colours, extent=box, origin="lower", interpolation="bilinear")


def _draw_load(ax: Axes, plate: Plate, load: Load, length: float) -> tuple[float, float] | None:
    """Returns where its label goes, or None for a load on the whole plate."""
    fractions = np.linspace(0, 1, 65)
    if isinstance(load, EdgeMoment):
        edge = boundary(plate).edges[EDGE_NAMES.index(load.edge)]
        ends = (edge_ends(plate, edge) - 0.03 * min(plate.a, plate.b) * outward_from(edge)) / length
        marks = np.linspace(ends[0], ends[1], 9)[1:-1].T
        ax.plot(*marks, ls="", marker=r"$\circlearrowleft$", ms=9, mew=0.2, color=RED, zorder=4)
        return tuple(ends.mean(axis=0) - 0.12 * min(plate.a, plate.b) * outward_from(edge) / length)
    if isinstance(load, INDIRECT):
        return None
    if isinstance(load, Pressure):  # all of them are shaded as one
        return None
    if isinstance(load, Sinusoidal):
        values = sampled(load, plate, plate.a * fractions, plate.b * fractions)
        _shade(ax, values, (0, plate.a / length, 0, plate.b / length), 0.3)
        return None
    x, y = parcel = parcel_of(load, plate)
    left, right, bottom, top = (value / length for value in (*x.ends, *y.ends))
    if x.is_dirac and y.is_dirac:
        ax.plot(left, bottom, "o", ms=9, mfc="white", mec=RED, mew=1.3, zorder=5)
        ax.plot(left, bottom, "x" if y.first >= 0 else ".", ms=5.5, color=RED, mew=1.3, zorder=6)
    elif x.is_dirac or y.is_dirac:
        ax.plot([left, right], [bottom, top], color=RED, lw=3, solid_capstyle="butt", zorder=4)
    else:
        is_whole = parcel.covers(plate.a, plate.b)
        values = np.outer(*(p.first + (p.last - p.first) * fractions for p in (y, x)))
        _shade(
            ax,
            values,
            (left, right, bottom, top),
            0.1 if np.ptp(values) == 0 and is_whole else 0.35,
        )
        if is_whole:
            return None
        ax.add_patch(
            Rectangle((left, bottom), right - left, top - bottom, fill=False, ec=BLUE, lw=1)
        )
    return (left + right) / 2, (bottom + top) / 2


def sketch(
    plate: Plate | Solution,
    loads: Load | Iterable[Load] = (),
    ax: Axes | None = None,
    *,
    units: str = "SI",
) -> Axes:
    """The plate with its supports and loads.

    Parameters
    ----------
    plate : Plate or Solution
        A solution stands for its plate and its loads.
    loads : Load or iterable of Load
        One load, or up to 10,000.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, a new figure.
    units : {"SI", "US"}
        The engineering units to show.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    if isinstance(plate, Solution):
        given, problem, plate = plate.loads, workings_of(plate).problem, plate.plate
    else:
        given = checked_loads(loads)
        problem = pose(plate, given)
    ax = axes_or_new(ax, plan_size(plate, 4.6))
    length = unit_of("length", units).size
    if problem.pressure:
        box = 0, plate.a / length, 0, plate.b / length
        _shade(ax, problem.pressure.even_samples(FIRST_CELLS), box, 0.3)
    overall: list[str] = []
    others = [f"$k$ = {_amount(bedding_of(plate), 'bedding', units)}"] * bool(bedding_of(plate))
    for load in given:
        place = _draw_load(ax, plate, load, length)
        if place is None:
            (others if isinstance(load, INDIRECT) else overall).append(_caption(plate, load, units))
        elif len(given) <= _MAX_LABELS:
            profiles = () if isinstance(load, EdgeMoment) else parcel_of(load, plate)
            offset = (0, 10 if any(each.is_dirac for each in profiles) else 0)
            style: dict[str, Any] = {
                "ha": "center",
                "va": "center",
                "fontsize": "small",
                "color": INK,
            }
            ax.annotate(
                _caption(plate, load, units),
                place,
                offset,
                textcoords="offset points",
                bbox=LABEL_BOX,
                zorder=7,
                **style,
            )
    draw_plan(ax, plate, units)
    for zone in plate.zones[:_MAX_LABELS]:
        corner, text = (zone.x[0] / length, zone.y[1] / length), _amount(zone.h, "thickness", units)
        ax.annotate(
            f"$h$ = {text}",
            corner,
            (3, -3),
            textcoords="offset points",
            va="top",
            fontsize="x-small",
        )
    sides = " × ".join(_amount(side, "length", units) for side in (plate.a, plate.b))
    lines = [f"{sides}, $h$ = {_amount(plate.h, 'thickness', units)}, {plate.edges}"]
    lines += [f"$q$ = {' + '.join(overall[:3])}{' + …' * (len(overall) > 3)}"] if overall else []
    ax.set_title("\n".join(lines + others[:4]), fontsize="medium")
    return ax


def number_supports(ax: Axes, plate: Plate, units: str) -> None:
    """As the tables number them."""
    layout, length = layout_of(plate), unit_of("length", units).size
    if not layout or len(plate.supports) < 2:
        return
    boxes = [(post.owner, post.box) for post in layout.posts]
    boxes += [(track.owner, track.box) for track in layout.tracks if track.owner >= 0]
    for owner, box in boxes:
        x, y = (
            start + 0.3 * (end - start) for start, end in box
        )  # walls often cross at mid-length
        offset = 7 if x < 0.9 * plate.a else -7, 7 if y < 0.9 * plate.b else -7
        style: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": "small"}
        ax.annotate(
            str(owner + 1),
            (x / length, y / length),
            offset,
            textcoords="offset points",
            zorder=8,
            **style,
        )
