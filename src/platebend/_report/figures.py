"""The report's diagrams."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from platebend import plot
from platebend._base.messages import Message
from platebend._base.plain_matplotlib import plain_style
from platebend._base.stopping import checkpoint
from platebend._files.case import Case
from platebend._model.plate import Plate, layout_of
from platebend._results.envelopes.envelope import EnvelopeSide
from platebend._results.solution import Solution
from platebend.concrete import Design, Layer
from platebend.plot import (
    FOOTNOTE,
    draw_layer,
    mapped_layers,
    number_supports,
    sheet_layout,
    steel_grid,
    symbol,
)

from .document import Document

if TYPE_CHECKING:
    from platebend._results.modes import Modes

TEXT_WIDTH = 6.7  # inches
_SKETCH_WIDTH = 3.9
_STYLE: Any = {"font.size": 8, "axes.titlesize": 9.5, "axes.linewidth": 0.6}


class Pictures:
    """Each one's place in the document is taken at once, and the `jobs` then draw them."""

    def __init__(self, folder: Path, document: Document) -> None:
        self.folder, self.document = folder, document
        self.jobs: list[Callable[[], None]] = []

    def _add(
        self, size: tuple[float, float], caption: str, draw: Callable[[Figure], object]
    ) -> None:
        """Without a caption, it is a part of the next figure."""
        name = f"{len(self.jobs)}.png"
        self.jobs.append(partial(self._save, name, size, draw))
        self.document.add(
            "figure", file=name, inches=size[0], caption=self.document.message(caption)
        )

    def _save(self, name: str, size: tuple[float, float], draw: Callable[[Figure], object]) -> None:
        checkpoint()
        with plain_style(_STYLE):
            figure = Figure(size)
            draw(figure)
            self._localise(figure)
            figure.savefig(self.folder / name, dpi=170, pil_kwargs={"compress_level": 1})

    def _localise(self, figure: Figure) -> None:
        localised = self.document.localised
        for ax in figure.axes:
            for text in ax.texts:
                text.set_text(localised(text.get_text()))
            for axis in (ax.xaxis, ax.yaxis, *([ax.zaxis] if hasattr(ax, "zaxis") else [])):
                axis.set_major_formatter(
                    FuncFormatter(lambda value, _: localised(f"{round(value, 12):g}"))
                )

    def _plan_height(self, plate: Plate, most: float) -> float:
        return min(most, 1.3 + 4 * plate.b / plate.a)

    def sketch(self, case: Case) -> None:
        plate, units = case.plate, self.document.units
        size = _SKETCH_WIDTH, min(1.0 + (_SKETCH_WIDTH - 0.6) * plate.b / plate.a, 3.6)

        def draw(figure: Figure) -> None:
            figure.subplots_adjust(0.5 / size[0], 0.42 / size[1], 0.96, 1 - 0.3 / size[1])
            ax = plot.sketch(plate, case.loads, ax=figure.add_subplot(), units=units)
            spread = ax.get_title().split("\n")[1:]  # the loads that have no place on it
            ax.set_title(self.document.localised("; ".join(spread[:2])), fontsize="small")
            number_supports(ax, plate, units)

        caption = Message(
            "The plate and its loads. Hatched edges are clamped, dashed ones simply supported, "
            "and dash-dotted ones guided."
        )
        self._add(size, caption, draw)

    def reactions(self, solution: Solution) -> None:
        def draw(figure: Figure) -> None:
            figure.subplots_adjust(0.02, 0.01, 0.98, 0.99)
            ax = plot.reactions(solution, figure.add_subplot(), units=self.document.units)
            ax.set(title="")
            ax.set_axis_off()

        caption = Message(
            "Reactions along the edges, with each total and mid-edge value, and corner forces."
        )
        if layout_of(solution.plate):
            caption = Message("Each support's total reaction, and how it varies along the walls.")
        self._add((TEXT_WIDTH, self._plan_height(solution.plate, 4.6)), caption, draw)

    def _maps(
        self, plate: Plate, drawers: Sequence[Callable[[Axes], object]], caption: str
    ) -> None:
        """A figure for each row, so that they can run over pages."""
        ratio = plate.b / plate.a
        is_detailed = ratio < 0.45 or (layout_of(plate) and ratio < 0.8)
        columns = 1 if is_detailed else 2 if ratio < 2.5 else 3
        width, has_bar_below = TEXT_WIDTH / columns, plate.a > 2.5 * plate.b
        below, beside = (0.8, 0.55) if has_bar_below else (0.4, 0.98)  # inches, around the plan
        margin = 0.1 * max(1, ratio)  # around the plate, within the axes
        shape = (ratio + margin) / (1 + margin)
        plan_height = min((width - beside) * shape, 3.8)
        plan_width, height = plan_height / shape, plan_height + below + 0.3

        def box(*inches: float) -> Any:
            return tuple(np.divide(inches, (TEXT_WIDTH, height) * 2))

        def draw(row: Sequence[Callable[[Axes], object]], figure: Figure) -> None:
            for index, drawer in enumerate(row):
                left = index * width + 0.42 + (width - beside - plan_width) / 2
                drawer(ax := figure.add_subplot())
                ax.set(position=box(left, below, plan_width, plan_height), anchor="C")
                # Ticks, and the search for room beside them, are most of a map's time.
                for axis, inches in ((ax.xaxis, plan_width), (ax.yaxis, plan_height)):
                    axis.set_major_locator(MaxNLocator(2 + round(inches), steps=[1, 2, 5, 10]))
                ax.xaxis.set_label_coords(0.5, -0.24 / plan_height)
                ax.yaxis.set_label_coords(-0.28 / plan_width, 0.5)
                bar = left + plan_width + 0.04, below, 0.08, plan_height
                if has_bar_below:
                    bar = left + 0.2 * plan_width, 0.24, 0.6 * plan_width, 0.09
                legend = figure.axes[-1]
                legend.set(position=box(*bar), box_aspect=None, xlabel="", ylabel="")
                legend.set_title("", y=1)
                for axis in (legend.xaxis, legend.yaxis):
                    axis.set_label_coords(0, 0)

        for start in range(0, len(drawers), columns):
            is_last = start + columns >= len(drawers)
            row = partial(draw, drawers[start : start + columns])
            self._add((TEXT_WIDTH, height), caption if is_last else "", row)

    def fields(self, plans: Sequence[tuple[Solution | EnvelopeSide, str]]) -> None:
        def draw(solution: Solution | EnvelopeSide, name: str, ax: Axes) -> None:
            plot.field(solution, name, ax, units=self.document.units, nodes=140)
            for text in [text for text in ax.texts if text.get_gid() == FOOTNOTE]:
                text.remove()  # the table of peaks has the notes, in the reader's language
            side = (
                f", {self.document.say(solution.side)}"
                if isinstance(solution, EnvelopeSide)
                else ""
            )
            ax.set_title(f"{symbol(name)}{side} ({self.document.unit(name)})", y=1)

        caption = Message(
            "Fields. Triangles mark peaks, rings singular points, and stars design values."
        )
        self._maps(plans[0][0].plate, [partial(draw, *plan) for plan in plans], caption)

    def shape(self, solution: Solution) -> None:
        def draw(figure: Figure) -> None:
            ax = figure.add_axes((0, 0.03, 0.95, 1.08), projection="3d")
            plot.surface(solution, ax, units=self.document.units)
            ax.set(title="", zlabel=f"w ({self.document.unit('w')})")

        self._add((4.4, 2.7), Message("The deflected shape, exaggerated."), draw)

    def modes(self, modes: "Modes") -> None:
        rows, columns, _ = sheet_layout(modes.plate, len(modes))
        plan = min(TEXT_WIDTH / columns * modes.plate.b / modes.plate.a, 2.2)

        def draw(figure: Figure) -> None:
            figure.set_layout_engine("constrained")
            plot.modes(modes, [figure.add_subplot(rows, columns, k + 1) for k in range(len(modes))])
            for ax in figure.axes:
                ax.set_axis_off()
                ax.set_title(self.document.localised(ax.get_title()))

        self._add((TEXT_WIDTH, rows * (plan + 0.3)), Message("The shapes of the modes."), draw)

    def curve(self, solution: Solution) -> None:
        def draw(figure: Figure) -> None:
            figure.set_layout_engine("constrained")
            ax = plot.load_deflection(solution, figure.add_subplot(), units=self.document.units)
            ax.set(title="", ylabel=self.document.say("share of the load"))

        caption = Message("The load against the largest deflection, by both theories.")
        self._add((4.4, 2.7), caption, draw)

    def steel(self, design: Design) -> None:
        grid = steel_grid(design)

        def draw(layer: Layer, ax: Axes) -> None:
            draw_layer(ax, design, layer, grid, "SI")
            ax.set_title(f"{self.document.say(layer.face)} {layer.direction} (cm²/m)", y=1)

        caption = Message(
            "The steel that the moments need. Within the dashed line it is above the minimum. Red "
            "marks where the section cannot carry its moment."
        )
        self._maps(design.plate, [partial(draw, layer) for layer in mapped_layers(design)], caption)
