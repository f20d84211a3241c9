"""Evaluates any field of an answer at coordinates that are known to be on the plate."""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from platebend._base.checks import Array
from platebend._kernels.coordinates import zero_grid_edges, zero_point_edges
from platebend._methods.protocol import CHUNK_VALUES, Answer, slices
from platebend._methods.summation import fill
from platebend._methods.symmetry import LEAST_NODES, fill_mirrored
from platebend._model.edges import Edge, boundary
from platebend._model.floor.layout import Layout
from platebend._model.formulas import (
    FIELDS,
    MEMBRANE_FIELDS,
    MOMENTS,
    SHEARS,
    basic_names,
    derive,
    zero_edge_masks,
)
from platebend._model.law import NO_MEMBRANE
from platebend._model.loads.indirect import thermal_moments
from platebend._model.plate import Plate, law_of, layout_of
from platebend._model.problem import Problem, bends_at

_HUGE = 1e100
_ALL_EDGES = 0b1111
Pole = tuple[float, float, float]  # x, y and the downward force


def _corner_twists(problem: Problem) -> list[tuple[float, float, float]]:
    """(x, y, Mxy) where two free edges meet: statics fix it, and a mesh is slow to find it."""
    corners = {c.place(problem.plate): c for c in boundary(problem.plate).corners if c.is_free}
    forces = {(p.x.start, p.y.start): p.force for p in problem.parcels if p.is_point}
    return [(*at, 0.0 - corner.sign * forces.get(at, 0.0) / 2) for at, corner in corners.items()]


def _edge_moments(problem: Problem) -> list[tuple[Edge, str, float]]:
    """The moments that the edges fix, in place of their zeros. Those across an edge come last."""
    law, turning = law_of(problem.plate), problem.turning_moments
    thermal, along, across = thermal_moments(problem.plate, problem.curvature), [], []
    for edge in (edge for edge in boundary(problem.plate).edges if not edge.holds_slope):
        across.append((edge, edge.field("M"), problem.edge_moments[edge.index]))
        if edge.holds_deflection:
            coupled = law.D12 / (law.D11, law.D22)[edge.axis] * turning[edge.index]
            along.append((edge, "M" + "xy"[edge.along], coupled - thermal[edge.along]))
    return along + across


def _with_columns(plate: Plate, poles: list[Pole], answer: Answer) -> list[Pole]:
    forces = {(x, y): force for x, y, force in poles}
    for x, y, force in answer.columns:
        if any(bends_at(plate, x, y)):
            forces[x, y] = forces.get((x, y), 0.0) - force
    return [(x, y, force) for (x, y), force in forces.items() if force]


def _plain_edges(plate: Plate, layout: Layout) -> int:
    """The bit 1 << index of each edge on which no support changes what it holds."""
    boxes = [
        track.box for track in layout.tracks if track.owner >= 0 and (track.k_slope or track.GJ)
    ]
    return sum(
        1 << edge.index
        for edge in boundary(plate).edges
        if not any(box[edge.axis] == (edge.place(plate),) * 2 for box in boxes)
    )


def thickness_factor(plate: Plate, name: str, x: Array, y: Array) -> Array | float:
    """What takes a stress from the plate's thickness to a zone's."""
    layout = layout_of(plate)
    if not (layout and plate.zones and FIELDS[name].quantity == "stress"):
        return 1.0
    depths = layout.depth_at(x, y)
    return (plate.h / np.where(depths > 0, depths, np.nan)) ** 2


def _subtract_thermal(problem: Problem, names: tuple[str, ...], outs: list[Array]) -> None:
    """The methods give the moments of the curvatures alone."""
    for name, moment in zip(
        ("Mx", "My"), thermal_moments(problem.plate, problem.curvature), strict=True
    ):
        if name in names:
            outs[names.index(name)] -= moment


def membrane_at(problem: Problem, x: Any, y: Any) -> tuple[Any, ...] | None:
    if problem.membrane == NO_MEMBRANE:
        return None
    return problem.membrane.at(x / problem.plate.a, y / problem.plate.b)


def nodes_at(place_x: float, place_y: float, x: Array, y: Array, on_grid: bool) -> Any:
    return np.ix_(y == place_y, x == place_x) if on_grid else (x == place_x) & (y == place_y)


class Sampler(ABC):
    """Gives fields at coordinates. `problem` says where they are rough."""

    problem: Problem
    plate: Plate

    @abstractmethod
    def fill(
        self, x: Array, y: Array, names: tuple[str, ...], outs: list[Array], *, on_grid: bool
    ) -> None:
        """Fill C-contiguous arrays, one per field."""

    def grid(self, x: Array, y: Array, names: tuple[str, ...]) -> dict[str, Array]:
        return self._new(x, y, names, (len(y), len(x)))

    def points(self, x: Array, y: Array, names: tuple[str, ...]) -> dict[str, Array]:
        return self._new(x, y, names, x.shape)

    def _new(
        self, x: Array, y: Array, names: tuple[str, ...], shape: tuple[int, ...]
    ) -> dict[str, Array]:
        # One allocation for all the fields is much faster to fault in than one each.
        block = np.empty((len(names), *shape))
        outs = [block[index] for index in range(len(names))]
        self.fill(x, y, names, outs, on_grid=len(shape) == 2)
        return dict(zip(names, outs, strict=True))


class Evaluator(Sampler):
    """With `poles`, the values exactly at point loads are the theory's: ±inf or NaN."""

    def __init__(self, problem: Problem, answer: Answer, threads: int, poles: bool) -> None:
        self.problem, self.answer, self.threads = problem, answer, threads
        self.plate = problem.plate
        self.poles = problem.point_loads() if poles else []
        self._layout, self._plain_edges = layout_of(problem.plate), _ALL_EDGES
        has_free_corners = boundary(problem.plate).free_edges and not self._layout
        self._corner_twists = _corner_twists(problem) if has_free_corners else []
        self._edge_moments = _edge_moments(problem) if problem.is_bent_at_edges else []
        if self._layout:
            self.poles = _with_columns(self.plate, self.poles, answer) if poles else []
            self._plain_edges = _plain_edges(self.plate, self._layout)
            self._edge_moments = [
                (edge, name, moment)
                for edge, name, moment in self._edge_moments
                if name == edge.field("M") and self._plain_edges >> edge.index & 1
            ]

    @property
    def coarser(self) -> "Evaluator":
        """The same on the mesh before, for an answer that has one."""
        answer = Answer(self.answer.coarser, None, columns=self.answer.columns)
        return Evaluator(self.problem, answer, self.threads, poles=bool(self.poles))

    def mesh_errors(self, x: Array, y: Array, names: tuple[str, ...]) -> dict[str, Array]:
        """At points, how much each field changed with the last refinement of the mesh."""
        if not self.answer.coarser:
            return {name: np.zeros(len(x)) for name in names}
        fine, coarse = self.points(x, y, names), self.coarser.points(x, y, names)
        with np.errstate(invalid="ignore"):
            return {name: np.abs(fine[name] - coarse[name]) for name in names}

    def fill(
        self, x: Array, y: Array, names: tuple[str, ...], outs: list[Array], *, on_grid: bool
    ) -> None:
        if not (names and len(x) and len(y)):
            return
        basic = basic_names(names, self.problem.is_large)
        if basic == names:
            self._fill_basic(x, y, names, outs, on_grid)
        else:
            for rows in slices(len(y), CHUNK_VALUES // len(x) if on_grid else CHUNK_VALUES):
                views = {name: out[rows] for name, out in zip(names, outs, strict=True)}
                known = {
                    n: views[n] if n in views else np.empty(outs[0][rows].shape) for n in basic
                }
                self._fill_basic(
                    x if on_grid else x[rows], y[rows], basic, [*known.values()], on_grid
                )
                places = (x, y[rows, None]) if on_grid else (x[rows], y[rows])
                own = [known[name] for name in MEMBRANE_FIELDS if name in known]
                membrane = own or membrane_at(self.problem, *places)
                for name in views.keys() - known.keys():
                    views[name][...] = derive(name, known, self.plate, membrane)
                    if self._layout:
                        views[name] *= thickness_factor(self.plate, name, *places)
        for pole_x, pole_y, force in self.poles:
            if pole_y not in y:
                continue
            hit = nodes_at(pole_x, pole_y, x, y, on_grid)
            for name, out in zip(names, outs, strict=True):
                if FIELDS[name].group >= MOMENTS and name not in MEMBRANE_FIELDS:
                    out[hit] = self.at_pole(name, pole_x, pole_y, force)

    def _fill_basic(
        self, x: Array, y: Array, names: tuple[str, ...], outs: list[Array], on_grid: bool
    ) -> None:
        plate = self.plate
        if on_grid and outs[0].size >= LEAST_NODES and self.answer.may_be_mirrored:
            fill_mirrored(self.problem, self.answer.parts, (x, y), names, outs, self.threads)
        else:
            fill(self.answer.parts, x, y, names, outs, self.threads, on_grid=on_grid)
        if self.problem.curvature:
            _subtract_thermal(self.problem, names, outs)
        zero_edges = zero_grid_edges if on_grid else zero_point_edges
        masks = zero_edge_masks(plate.edges, names)
        if self._layout:
            masks = self._floor_masks(names, masks)
            voids = np.isnan(outs[0]) if plate.openings else None
        zero_edges(x, y, plate.a, plate.b, masks, outs)
        for edge, name, moment in self._edge_moments:
            if name in names:
                is_on = (x, y)[edge.axis] == edge.place(plate)
                outs[names.index(name)][
                    edge.as_xy(is_on, slice(None))[::-1] if on_grid else is_on
                ] = moment
        for corner_x, corner_y, twist in self._corner_twists if "Mxy" in names else ():
            outs[names.index("Mxy")][nodes_at(corner_x, corner_y, x, y, on_grid)] = twist
        for out in outs if plate.openings else ():
            out[voids] = np.nan

    def _floor_masks(self, names: tuple[str, ...], masks: tuple[int, ...]) -> tuple[int, ...]:
        """Under a temperature, the moments that an edge fixes differ from zone to zone."""
        kept = 0 if self.problem.is_bent_at_edges else self._plain_edges
        return tuple(
            mask & kept if name in ("Mx", "My") else mask
            for name, mask in zip(names, masks, strict=True)
        )

    def at_pole(self, name: str, x: float, y: float, force: float) -> float:
        """A moment's or a shear's limit at a point load: NaN where it depends on the direction."""
        if FIELDS[name].group == SHEARS:
            return math.nan
        # Try two values for what stays bounded: the twist, and the moment across a free edge.
        bounded, unbounded = np.array([-1.0, 2.0]), np.full(2, math.copysign(_HUGE, force))
        along, across = (unbounded if bends else bounded for bends in bends_at(self.plate, x, y))
        moments = {"Mx": along, "My": across, "Mxy": bounded}
        first, second = (
            derive(name, moments, self.plate) / FIELDS[name].per_group(self.plate)
        ).tolist()
        if abs(first) > _HUGE / 10:
            return math.copysign(math.inf, first)
        is_settled = first == second and moments["Mx"] is moments["My"]
        return first if is_settled else math.nan
