"""A mesh with two degrees on it. Their difference gives the error, and says where to refine."""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from platebend._base.checks import Array, Mask
from platebend._methods.protocol import slices
from platebend._methods.scales import scales_of
from platebend._model.floor.layout import Layout
from platebend._model.formulas import BASIC_GROUPS, MOMENTS
from platebend._model.law import Membrane
from platebend._model.plate import Plate, layout_of
from platebend._model.problem import Problem
from platebend._model.regions import Place, singular_points

from .fields import CellFields
from .forces import Carried
from .grading import demands_of
from .mesh import Demands, mesh_for
from .skeleton import Skeleton
from .space import Space
from .system import System
from .terms import load_work

_PROBES = np.array([0, 0.17, 0.5, 0.83, 1])
_GROUP_STARTS = np.searchsorted(BASIC_GROUPS, range(4))
# By group: the higher degree's error is taken as this share of the change to it.
_TRUST = np.array([1.0, 1.0, 1 / 6, 1 / 4])
_SAMPLES = 256, 512  # of a `Pressure`, so that the change shows their error too
_POLLUTING = 0.2  # of the largest: a cell with more of the change's energy is refined
_FINEST_TOL = 1e-6  # the mesh aims no lower: rounding would take over
_PAIRS = 2_000_000


class Step(NamedTuple):
    """One problem on one level. Errors are by group, and relative to the `scales`."""

    coarse: CellFields
    fine: CellFields
    carried: Carried
    unknowns: tuple[int, int]
    change: Array  # [field, cell, node]
    promised: Mask  # [cell, node]
    scales: Array
    peaks: tuple[float, float]  # the two deflections

    @property
    def changes(self) -> Array:
        return _by_cell(self.change, self.promised).max(axis=1) / self.scales

    @property
    def errors(self) -> Array:
        return _TRUST * self.changes


def _by_cell(values: Array, promised: Mask) -> Array:
    """[group, cell]: the largest magnitudes."""
    return np.maximum.reduceat((np.abs(values) * promised).max(axis=2), _GROUP_STARTS)


class Level:
    """Its promise starts `reach` away from the singular points."""

    def __init__(
        self, plate: Plate, layout: Layout, demands: Demands, degree: int, reach: float
    ) -> None:
        self.plate, self.layout, self.demands = plate, layout, demands
        self.degree, self.reach, self.mesh = degree, reach, mesh_for(layout, demands)
        self.skeleton = Skeleton(self.mesh)
        self.spaces = [Space(layout, self.mesh, each) for each in (degree - 2, degree)]
        self._systems: dict[tuple[int, Membrane], System] = {}
        self._clear: dict[tuple[float, ...], Mask] = {}
        self._lock = threading.Lock()

    def system(self, index: int, membrane: Membrane, tick: Callable[[], object] = tuple) -> System:
        with self._lock:
            if (index, membrane) not in self._systems:
                self._systems = {key: s for key, s in self._systems.items() if key[1] == membrane}
                space = self.spaces[index]
                self._systems[index, membrane] = System(
                    self.plate, space, self.skeleton, membrane, tick
                )
            return self._systems[index, membrane]

    def solve(self, problem: Problem, tick: Callable[[], object]) -> Step:
        fields, unknowns = [], []
        for index, (space, samples) in enumerate(zip(self.spaces, _SAMPLES, strict=True)):
            system = self.system(index, problem.membrane, tick)
            state = system.solve(forces := load_work(problem, space, samples))
            fields.append(
                CellFields(
                    self.plate, self.mesh, space.coefficients(state.weights), problem.curvature
                )
            )
            unknowns.append(system.unknowns)
        coarse, fine = (each.samples(_PROBES) for each in fields)
        promised, peak = self._promised(singular_points(problem)), np.abs(fine[0]).argmax()
        return Step(
            fields[0],
            fields[1],
            Carried(self.skeleton, system.carried(forces, state), system.springs, state.springs),
            (unknowns[0], unknowns[1]),
            fine - coarse,
            promised,
            scales_of(problem, fine, promised),
            (float(coarse[0].flat[peak]), float(fine[0].flat[peak])),
        )

    def _promised(self, singular: Sequence[Place]) -> Mask:
        points = np.reshape(singular, (-1, 2))
        key, boxes = tuple(points.ravel().tolist()), self.mesh.boxes
        if (found := self._clear.get(key)) is not None:
            return found
        (x, y), clearance = (
            self.spaces[0].nodes(_PROBES),
            np.full((len(boxes), len(_PROBES) ** 2), np.inf),
        )
        for chunk in slices(len(points), _PAIRS // len(boxes)):
            near = points[chunk, None]
            gaps = np.maximum(boxes[..., 0] - near, near - boxes[..., 1])
            point, cell = np.nonzero(np.maximum(gaps[..., 0], gaps[..., 1]) < self.reach)
            distances = np.hypot(x[cell] - near[point, :, :1], y[cell] - near[point, :, 1:])
            np.minimum.at(clearance, cell, distances.reshape(-1, clearance.shape[1]))
        self._clear = {
            key: (found := clearance >= min(self.reach * (1 - 1e-9), clearance.max() / 2))
        }
        return found

    def refined(self, step: Step, allowed: Array) -> "Level":
        """With smaller cells where the degree is too low, and where the error comes from."""
        highest = step.fine.deflection.copy()
        highest[:, : self.degree - 1, : self.degree - 1] = 0
        own = _by_cell(CellFields(self.plate, self.mesh, highest).samples(_PROBES), step.promised)
        misses = (
            np.minimum(own, _by_cell(step.change, step.promised))
            * (_TRUST / allowed / step.scales)[:, None]
        )
        is_rough = misses.max(axis=0) > 0.5
        bending = step.change[BASIC_GROUPS == MOMENTS].reshape(3, -1, len(_PROBES), len(_PROBES))
        energies = np.sum(bending[..., 1:-1, 1:-1] ** 2, axis=(0, 2, 3)) * self.mesh.widths.prod(
            axis=1
        )
        # Cells that are too small only add rounding, so the far field must call for them.
        is_polluted = not is_rough.any() or max((step.errors / allowed)[:MOMENTS]) > 1
        cells = np.flatnonzero(is_rough | (is_polluted & (energies > _POLLUTING * energies.max())))
        widths = self.mesh.widths[cells] / self.demands.stretches
        # Within the reach it is a singular point that pollutes, and it takes more than a halving.
        shrinking = np.where(step.promised[cells].any(axis=1), 0.74, 0.3)
        sizes = np.outer(shrinking * widths.max(axis=1), self.demands.stretches)
        inner = self.mesh.boxes[cells] + 1e-3 * self.mesh.widths[cells, :, None] * (1, -1)
        demands = self.demands.with_spots(inner, sizes, np.full(len(cells), np.inf))
        return Level(self.plate, self.layout, demands, self.degree, self.reach)


def first_level(problems: Sequence[Problem], tol: float, reach: float, degree: int) -> Level:
    plate = problems[0].plate
    layout = layout_of(plate)
    assert layout is not None
    demands = demands_of(problems, layout, max(tol, _FINEST_TOL), reach)
    return Level(plate, layout, demands, degree, reach)
