"""Maps of the steel that a slab needs."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from platebend._base.charts import INK, RED, new_figure
from platebend._base.errors import InputError
from platebend._base.units import significant
from platebend._model.formulas import unit_of
from platebend._model.plate import Plate
from platebend._present.display import picture_nodes
from platebend._results.fields import Fields
from platebend.concrete import Design, Layer

from ._style import LABEL_BOX, draw_plan, plan_size

_NODES = 120


def steel_axes(plate: Plate, figure: Figure) -> list[Axes]:
    """Sizes a figure for the four maps."""
    columns = 1 if plate.a > 3 * plate.b else 2
    width, height = plan_size(plate, 3.4 * 2 / columns)
    figure.set_size_inches(columns * (width - 0.2), 4 / columns * (height + 0.2))
    return [figure.add_subplot(4 // columns, columns, index + 1) for index in range(4)]


def mapped_layers(design: Design) -> list[Layer]:
    return [design.layer(face, axis) for face in ("bottom", "top") for axis in "xy"]


def steel_grid(design: Design) -> Fields:
    return design.steel(*picture_nodes(design.envelope.max, _NODES)).resolved()


def draw_layer(ax: Axes, design: Design, layer: Layer, grid: Fields, units: str) -> None:
    unit, length = unit_of("steel", units), draw_plan(ax, design.plate, units)
    x, y = grid.x / length, grid.y / length
    values = grid[f"As_{layer.direction}_{layer.face}"] / unit.size
    least, needed = layer.As_minimum / unit.size, layer.As_needed / unit.size
    top = np.nanmax([values[np.isfinite(values)].max(initial=0), needed, least]) or 1.0
    levels = MaxNLocator(12, steps=[1, 2, 2.5, 5, 10]).tick_values(0, top)
    filled = ax.contourf(x, y, np.ma.masked_invalid(values), levels, cmap="YlGnBu")
    filled.set(edgecolor="face", linewidth=0.3)
    label = f"$A_s$ ({unit.name})"
    ax.figure.colorbar(filled, ax=ax, label=label, aspect=28, shrink=0.9, pad=0.04)
    if np.isinf(values).any():
        ax.contourf(x, y, np.isinf(values), [0.5, 1.5], colors=[RED])
    elif np.nanmin(values) < least < np.nanmax(values):
        ax.contour(x, y, values, [least], colors=[INK], linewidths=0.8, linestyles="dashed")
    if needed > 0.01 * top:
        place = layer.x / length, layer.y / length
        ax.plot(*place, "^", ms=6, color="white", mec=INK, mew=0.9, zorder=2.6)
        side = 1 if layer.x < design.plate.a / 2 else -1
        ax.annotate(
            f"{needed:.{2 if units == 'SI' else 3}f}" + "*" * bool(layer.notes),
            place,
            (7 * side, 7 if layer.y < design.plate.b / 2 else -7),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            va="center",
            fontsize="small",
            bbox=LABEL_BOX,
        )
    remark = "FAILS" if layer.failure else f"minimum {significant(least, 3)}"
    remark += ", in red" * bool(np.isinf(values).any())
    ax.set_title(f"{layer.face.capitalize()} {layer.direction}: {remark}", fontsize="medium")


def steel(design: Design, ax: Any = None, *, units: str = "SI") -> Figure:
    """The steel that each layer needs. Within the dashed line, that is more than its minimum.

    Parameters
    ----------
    design : Design
        From `concrete.design`.
    ax : sequence of matplotlib.axes.Axes, optional
        Four, for bottom x, bottom y, top x and top y; by default, a new figure.
    units : {"SI", "US"}
        The engineering units to show.

    Returns
    -------
    matplotlib.figure.Figure
        The figure drawn on. Red marks where the section cannot carry its moment.
    """
    axes = np.ravel(np.array(steel_axes(design.plate, new_figure((1, 1))) if ax is None else ax))
    if len(axes) != 4:
        raise InputError(
            "ax holds {count} Axes, but there are {count2} fields", count=len(axes), count2=4
        )
    grid = steel_grid(design)
    for layer, each in zip(mapped_layers(design), axes, strict=True):
        draw_layer(each, design, layer, grid, units)
    return axes[0].figure
