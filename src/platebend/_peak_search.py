"""Finds a field's true peaks and their places."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ._checks import Array
from ._extrema import Extrema, Extremum
from ._kernels.peaks import local_maxima, summit, usable_heights
from ._loads import Sinusoidal
from ._regions import NEIGHBOURHOOD
from ._singular import Singularity
from ._surface import Surface

_CANDIDATES = 6
_CONTENDING = 0.2  # of the range: how far below the top a node may be and still hide the peak
_FEW_LOADS = 24
_MAX_LOADS = 400  # the heaviest get nodes of their own
_MAX_ZOOMS = 40
_STEPS = np.arange(-15, 16) / 15
_SHRINK = 1.3 / 15
_RESOLUTION = 1e-8  # of the short side

Evaluate = Callable[[Array, Array], Array]  # heights on a grid


def _search_axis(surface: Surface, axis: int, waves: int) -> Array:
    """Even nodes, and more at the edges and the loads, where fields change fast."""
    problem, plate = surface.problem, surface.plate
    length, short = (plate.a, plate.b)[axis], min(plate.a, plate.b)
    for load in problem.smooth:
        waves = max(waves, (load.m, load.n)[axis] if isinstance(load, Sinusoidal) else 40)
    count = min(max(16 * length / short, 32, 4 * waves), 1200)
    near_edge = short * np.array([0.003, 0.01, 0.025, 0.05, NEIGHBOURHOOD, 0.2, 0.35])
    nodes = [np.linspace(0, length, 2 * int(count / 2) + 1), near_edge, length - near_edge]
    is_crowded = len(problem.panels) > _FEW_LOADS
    for panel in sorted(problem.panels, key=lambda panel: -abs(panel.force))[:_MAX_LOADS]:
        start, end = panel[axis][:2]
        if start == end:
            beside = [] if panel[1 - axis].is_dirac else [1e-10]  # a line makes a shear jump
            beside += [] if is_crowded else [0.01, NEIGHBOURHOOD]
            nodes.append(start + short * np.array([0, *beside, *np.negative(beside)]))
        elif end - start < length:
            nodes.append(np.linspace(start, end, 3 if is_crowded else 5))
    result = np.unique(np.clip(np.concatenate(nodes), 0, length))
    return result[np.append(np.diff(result) > 1e-12 * length, True)]


class PeakSearch:
    """Scans a grid, and closes in on its local maxima with ever smaller ones.

    That needs no smoothness. A partial sum of `terms` terms is finite even at singular points.
    """

    def __init__(self, surface: Surface, terms: int | None) -> None:
        self.surface, self.is_truncated = surface, terms is not None
        self.x, self.y = (_search_axis(surface, axis, terms or 0) for axis in (0, 1))
        self.radius = NEIGHBOURHOOD * min(surface.plate.a, surface.plate.b) * (1 - 1e-9)

    def extrema(self, name: str, points: list[Singularity], noise: float, tie: float) -> Extrema:
        """Values below `noise` count as zero, and a gain below `tie` does not move a peak."""
        values = self.surface.grid(self.x, self.y, (name,))[name]

        def peak(sign: int, avoided: list[Singularity]) -> Extremum | None:
            places = np.array([point[:2] for point in avoided], float).reshape(-1, 2)

            def evaluate(x: Array, y: Array) -> Array:
                on_grid = self.surface.grid(x, y, (name,))[name]
                return usable_heights(on_grid, sign, x, y, places, self.radius)

            start = usable_heights(values, sign, self.x, self.y, places, self.radius)
            found = self._climb(evaluate, start, noise, max(tie, 1e-300))
            return found and Extremum(sign * found.value + 0.0, found.x, found.y)

        def extremum(sign: int) -> Extremum:
            unbounded = [point for point in points if sign in point.signs]
            unresolved = [point for point in points if not point.signs]
            if unbounded and not self.is_truncated:
                found = Extremum(sign * math.inf, unbounded[0].x, unbounded[0].y)
            else:
                found = peak(sign, []) or Extremum(0.0, 0.0, 0.0)
                gaps = (max(abs(found.x - p.x), abs(found.y - p.y)) for p in unresolved)
                if not unbounded and not any(gap < self.radius for gap in gaps):
                    return found
            return replace(found, singular=True, outside=peak(sign, unbounded + unresolved))

        return Extrema(extremum(1), extremum(-1))

    def _climb(
        self, evaluate: Evaluate, heights: Array, noise: float, tie: float
    ) -> Extremum | None:
        x, y, top = self.x, self.y, heights.max()
        if top == -np.inf:
            return None
        if abs(top) <= noise:  # it only touches zero: the peak is there, not in the noise beside it
            zeros = heights == 0 if np.any(heights == 0) else np.abs(heights) <= noise
            j, i = local_maxima(np.where(zeros, 0.0, -np.inf), x, y, 1.0, 1.0)[0]
            return Extremum(0.0, float(x[i]), float(y[j]))
        best = Extremum(-math.inf, 0.0, 0.0)
        for j, i in local_maxima(heights, x, y, 1000 * tie, _CONTENDING)[:_CANDIDATES]:
            found = self._zoom(evaluate, j, i, tie, best.value)
            best = found if found.value > best.value + 1000 * tie else best
        # Prefer an edge or a centre line to a place beside it that is only noise higher.
        xs, ys = (
            np.array([n[np.abs(n - at).argmin()], at]) for n, at in ((x, best.x), (y, best.y))
        )
        if xs[0] == xs[1] and ys[0] == ys[1]:
            return best
        heights = evaluate(xs, ys)
        j, i = divmod(int(np.argmax(heights >= heights[1, 1] - 100 * tie)), 2)
        return Extremum(float(heights[j, i]), float(xs[i]), float(ys[j]))

    def _zoom(self, evaluate: Evaluate, j: int, i: int, tie: float, rival: float) -> Extremum:
        """From node [j, i]; it gives up once it cannot beat `rival`."""
        a, b, x, y = self.surface.plate.a, self.surface.plate.b, float(self.x[i]), float(self.y[j])
        reach_x, reach_y = (
            float(nodes[min(k + 2, len(nodes) - 1)] - nodes[max(k - 2, 0)]) / 3
            for nodes, k in ((self.x, i), (self.y, j))
        )
        for _ in range(_MAX_ZOOMS):
            xs, ys = _around(x, reach_x, a), _around(y, reach_y, b)
            j, i, top, drop = summit(evaluate(xs, ys), tie / 100)
            is_moving = abs(xs[i] - x) > 0.99 * reach_x or abs(ys[j] - y) > 0.99 * reach_y
            x, y = float(xs[i]), float(ys[j])
            if is_moving:
                continue
            reach_x, reach_y = _SHRINK * reach_x, _SHRINK * reach_y
            is_resolved = max(reach_x, reach_y) < _RESOLUTION * min(a, b)
            if drop < 100 * tie or top + 4 * drop < rival or is_resolved:
                break
        return Extremum(top, x, y)


def _around(middle: float, reach: float, length: float) -> Array:
    nodes = middle + reach * _STEPS
    return nodes if reach <= middle <= length - reach else np.minimum(np.maximum(nodes, 0), length)
