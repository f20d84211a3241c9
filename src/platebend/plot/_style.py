"""What all the diagrams share: axes, colours, symbols and the plate's outline."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from platebend._base.charts import GREY, INK
from platebend._base.checks import Array
from platebend._base.units import Unit
from platebend._model.edges import Edge, boundary
from platebend._model.formulas import FIELDS, base_unit, unit_of
from platebend._model.plate import Plate, layout_of
from platebend._results.mode_shape import ModeShape

from ._floor import cover_openings, draw_floor

NARROW = 0.3  # a side over the other, below which labels do not fit across it
LABEL_BOX = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


def symbol(name: str) -> str:
    """A field's symbol, as mathtext."""
    letter, below, above = FIELDS[name].symbol
    return (
        f"${letter}" + f"_{{{below}}}" * bool(below) + rf"^\mathrm{{{above}}}" * bool(above) + "$"
    )


def unit_in(source: object, name: str, units: str) -> Unit:
    """A mode's shape has no size, so its fields are per unit of its peak."""
    if isinstance(source, ModeShape):
        return Unit("peak = 1" if name == "w" else f"{base_unit(name)} for a peak of 1 m", 1)
    return unit_of(name, units)


def axis_label(name: str, unit: Unit) -> str:
    return f"{symbol(name)} ({unit.name})"


def plan_size(plate: Plate, longest: float = 5.0) -> tuple[float, float]:
    """A figure's size in inches, for one plan with its labels."""
    scale = longest / max(plate.a, plate.b)
    return max(plate.a * scale, 1.8) + 1.9, max(plate.b * scale, 1.2) + 1.0


def edge_ends(plate: Plate, edge: Edge) -> Array:
    return np.array([edge.as_xy(edge.place(plate), along) for along in (0.0, edge.length(plate))])


def outward_from(edge: Edge) -> Array:
    return np.array(edge.as_xy(-edge.inward, 0), float)


def draw_plan(ax: Axes, plate: Plate, units: str, margin: float = 0.05) -> float:
    """Draw the edges at true aspect: clamped hatched, supported dashed, guided dash-dotted.

    Returns the unit of length, in metres. `margin` is relative to the longer side.
    """
    unit = unit_of("length", units)
    longest = max(plate.a, plate.b) / unit.size
    gap = 0.022 * longest
    if layout := layout_of(plate):
        draw_floor(ax, plate, layout, unit.size)
    for edge in boundary(plate).edges:
        ends, outward = edge_ends(plate, edge) / unit.size, outward_from(edge)
        width = 1.6 if edge.holds_deflection else 0.6
        ax.plot(*ends.T, color=INK, lw=width, solid_capstyle="projecting")
        if edge.is_simple:
            ax.plot(*(ends + 0.7 * gap * outward).T, color=INK, lw=0.9, dashes=(4, 2.5))
        elif edge.is_guided:
            ax.plot(*(ends + 0.7 * gap * outward).T, color=INK, lw=0.9, dashes=(10, 2, 1.5, 2))
        elif edge.is_clamped:
            length = float(np.ptp(ends, axis=0).max())
            feet = np.linspace(ends[0], ends[1], max(round(length / (0.8 * gap)), 2) + 1)
            tips = feet + gap * outward.sum() * np.ones(2)
            ax.add_collection(
                LineCollection(list(np.stack([feet, tips], axis=1)), colors=INK, lw=0.7)
            )
    if layout:
        cover_openings(ax, layout, unit.size, 1.1 * gap)
    room = margin * longest
    ax.set(xlim=(-room, plate.a / unit.size + room), ylim=(-room, plate.b / unit.size + room))
    ax.set(aspect="equal", xlabel=f"x ({unit.name})", ylabel=f"y ({unit.name})")
    ax.spines[:].set_visible(False)
    ax.tick_params(length=2.5, color=GREY)
    return unit.size
