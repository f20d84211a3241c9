"""Finds the highest value of a field, and its place.

A scan gives the hills that a grid can see, and the small loads give those that it cannot. All
are narrowed down together until few can still win, and ever smaller grids close in on those.
None of this needs the field to be smooth. Where it is known to be, a level summit ends the search.
"""

from typing import NamedTuple

import numpy as np

from platebend._base.checks import Array
from platebend._base.lazy import lazy
from platebend._kernels.peaks import is_top, local_maxima, open_heights, summit
from platebend._model.formulas import BASIC_FIELDS
from platebend._model.lengths import NEIGHBOURHOOD, short_side
from platebend._model.plate import Plate, layout_of
from platebend._model.regions import NOWHERE, KeepOut, least_contact
from platebend._model.scan import distinct, scan_cells
from platebend._results.evaluator import Sampler
from platebend._results.queries import settled

from .extrema import Extremum
from .seeds import NO_SEEDS, STENCIL, Seeds, SmallLoads, is_small, scan_ceilings

_FINALISTS = 6
_CONTENDING = 0.2  # of the range: how far below the top a node may be and still hide the peak
_FEW_LOADS = 24  # with more, the scan is finer
_MOST_FOR_TERMS = 1200
_NEAR_EDGE = np.array([0.003, 0.01, 0.025, 0.05, NEIGHBOURHOOD, 0.2, 0.35])  # of the short side
_FIRST_BATCH, _LARGEST_BATCH = 32, 100_000
_ROUNDS_FOR_TIES, _MAX_ROUNDS = 3, 12
_FEW_SEEDS = 64
_MAX_ZOOMS = 40
_STEPS = np.arange(-15, 16) / 15
_SHRINK = 1.3 / 15
_BESIDE = 1e-10  # of the side: the other face of a floor's line
_RESOLUTION = 1e-8  # of the short side


class Precision(NamedTuple):
    noise: float  # values below it count as zero
    tie: float  # a gain below it does not move a peak

    @staticmethod
    def of(tol: float, allowance: float, scale: float) -> "Precision":
        """For a field of this scale, which is promised `allowance` times the tolerance."""
        noise, tie = min(tol, 1e-6) * allowance / 10, min(max(1e-5 * tol, 1e-13), 1e-8)
        return Precision(noise * scale, tie * scale)


class Target(NamedTuple):
    """The heights to climb: `sign` times a field, or -inf where that is not finite or kept out."""

    evaluator: Sampler
    name: str
    sign: int
    keep_out: KeepOut

    def on_grid(self, x: Array, y: Array) -> Array:
        return self.heights(self.evaluator.grid(x, y, (self.name,))[self.name], x, y)

    def heights(self, values: Array, x: Array, y: Array) -> Array:
        return open_heights(values, self.sign, x, y, *self.keep_out)

    def at(self, points: Array) -> Array:
        heights, is_open = np.full(len(points), -np.inf), ~self.keep_out.covers(*points.T)
        x, y = points[is_open].T.copy()
        values = self.evaluator.points(x, y, (self.name,))[self.name]
        heights[is_open] = np.where(np.isfinite(values), self.sign * values, -np.inf)
        return heights


def _scan_nodes(plate: Plate, axis: int, cells: int) -> Array:
    side, near_edge = (plate.a, plate.b)[axis], short_side(plate, axis) * _NEAR_EDGE
    nodes = np.concatenate([np.linspace(0, side, cells + 1), near_edge, side - near_edge])
    if layout := layout_of(plate):  # fields jump at its lines, and peak beside its columns
        steps = np.append(_BESIDE * side, least_contact(plate) * np.array([1, 2.5]))
        feet = [at for post in layout.posts for at in (*post.box[axis], post.box.centre[axis])]
        lines = np.add.outer(layout.lines[axis], [0, *steps, *-steps]).ravel()
        nodes = np.concatenate([nodes, lines, feet])
    return distinct(nodes, side)


class PeakSearch:
    """`terms` is the length of a partial sum, which has waves of its own."""

    def __init__(self, evaluator: Sampler, terms: int | None = None) -> None:
        problem, plate = evaluator.problem, evaluator.plate
        self.evaluator, self.sides = evaluator, np.array([plate.a, plate.b])
        self.short = min(plate.a, plate.b)
        least = 64 if len(problem.parcels) > _FEW_LOADS else 32
        least = max(least, min(4 * (terms or 0), _MOST_FOR_TERMS))
        cells = [scan_cells(problem, axis, 16, least) for axis in (0, 1)]
        self.cell = float(np.max(self.sides / cells))
        self.x, self.y = (_scan_nodes(plate, axis, cells[axis]) for axis in (0, 1))
        self._has_small_loads = any(is_small(parcel, self.cell) for parcel in problem.parcels)
        self._is_smooth = problem.is_plain and not (terms or layout_of(plate))
        self._last_scan = "", np.empty((0, 0))

    def peak(
        self, name: str, sign: int, precision: Precision, keep_out: KeepOut = NOWHERE
    ) -> Extremum | None:
        """The maximum, or with sign = -1 the minimum; None if all the plate is kept out."""
        target, tie = Target(self.evaluator, name, sign, keep_out), max(precision.tie, 1e-300)
        values = self._scan(name)
        heights = target.heights(values, self.x, self.y)
        top = float(heights.max())
        is_nil = abs(top) <= precision.noise
        seeds = NO_SEEDS if is_nil else self._hills(heights, tie)
        if self._has_small_loads or len(keep_out.places) or len(seeds.centre) > _FINALISTS:
            seeds, top = self._contenders(
                target, Seeds.pooled([seeds, self._rim(target)]), top, tie
            )
        if top == -np.inf:
            return None
        if is_nil and top <= precision.noise:
            # It only touches zero: the peak is there, and not in the noise beside it.
            least = np.abs(heights).min()
            zeros = np.abs(heights) <= (least and max(least, precision.noise / 100))
            j, i = local_maxima(np.where(zeros, 0.0, -np.inf), self.x, self.y, 1.0, 1.0)[0]
            return Extremum(0.0, float(self.x[i]), float(self.y[j]))
        best = Extremum(-np.inf, 0.0, 0.0)
        for centre, reach in zip(seeds.centre.tolist(), seeds.reach.tolist(), strict=True):
            found = self._zoom(target, centre, reach, tie, best.value)
            best = found if found.value > best.value + 1000 * tie else best
        best = self._tidied(target, best, tie)
        return Extremum(sign * best.value + 0.0, best.x, best.y)

    def _scan(self, name: str) -> Array:
        known, values = self._last_scan
        if known != name:
            values = self.evaluator.grid(self.x, self.y, (name,))[name]
            self._last_scan = name, values
        return values

    @lazy
    def _small_loads(self) -> SmallLoads:
        return SmallLoads(self.evaluator.problem, self.cell)

    @lazy
    def _node_reaches(self) -> list[Array]:
        """Along each axis, the distance from each node to its farther neighbour."""
        steps = (np.diff(nodes, prepend=0, append=nodes[-1]) for nodes in (self.x, self.y))
        return [np.maximum(step[:-1], step[1:]) for step in steps]

    def _hills(self, heights: Array, tie: float) -> Seeds:
        """The scan's local maxima, highest first."""
        nodes = local_maxima(heights, self.x, self.y, 1000 * tie, _CONTENDING)
        along, across = self._node_reaches
        table = np.array([(self.x[i], self.y[j], along[i], across[j]) for j, i in nodes])
        return Seeds(table[:, :2], table[:, 2:]) if nodes else NO_SEEDS

    def _rim(self, target: Target) -> Seeds:
        """The highest place on the border of what is kept out, which a grid can only graze."""
        points = target.keep_out.rim(self.evaluator.plate)
        if not len(points):
            return NO_SEEDS
        best = points[[target.at(points).argmax()]]
        return Seeds(best, np.full((1, 2), target.keep_out.radius / 16))

    def _ceilings(self, target: Target) -> Array:
        """The most that the field can reach in each seed of the small loads."""
        small = self._small_loads
        heights = target.sign * np.nan_to_num(self._scan(target.name), posinf=0, neginf=0)
        return scan_ceilings(self.x, self.y, heights, small.seeds) + small.rise(target.name)

    def _contenders(
        self, target: Target, seeds: Seeds, top: float, tie: float
    ) -> tuple[Seeds, float]:
        """The few seeds that can hold the peak, highest first; and the greatest height seen."""
        if not self._has_small_loads:
            return self._narrowed(target, seeds, top, tie)
        small, ceilings = self._small_loads, self._ceilings(target)
        waiting, count = np.argsort(-ceilings, kind="stable"), _FIRST_BATCH
        while True:
            batch, waiting = waiting[:count], waiting[count:]
            batch = batch[ceilings[batch] > top]
            seeds, top = self._narrowed(
                target, Seeds.pooled([seeds, small.seeds.chosen(batch)]), top, tie
            )
            if not len(waiting) or ceilings[waiting[0]] <= top:
                return seeds, top
            count = min(4 * count, _LARGEST_BATCH)

    def _narrowed(
        self, target: Target, seeds: Seeds, top: float, tie: float
    ) -> tuple[Seeds, float]:
        """Move each box to the highest of its nine points and halve it, until few can win."""
        for turn in range(_MAX_ROUNDS if len(seeds.centre) else 0):
            points = self._on_plate(seeds.centre[:, None] + seeds.reach[:, None] * STENCIL)
            heights = target.at(points.reshape(-1, 2)).reshape(len(points), -1)
            best = heights.max(axis=1)
            if best.max() == -np.inf:
                return NO_SEEDS, top
            chosen = np.argmax(heights >= best[:, None] - tie, axis=1)
            seeds = Seeds(points[np.arange(len(points)), chosen], seeds.reach / 2)
            lowest = np.where(heights > -np.inf, heights, np.inf).min(axis=1)
            # Within a box, a field climbs no further above its highest point than it falls below.
            can_win = 2 * best - lowest > best.max() + 1000 * tie
            is_tied = best >= best.max() - 1000 * tie
            if turn >= _ROUNDS_FOR_TIES:  # still level with the best: it is on the same plateau
                can_win &= ~is_tied
            can_win[is_tied.argmax()] = True
            order = np.argsort(np.where(is_tied, -np.inf, -best), kind="stable")
            seeds, top = _apart(seeds.chosen(order[can_win[order]])), max(top, float(best.max()))
            if len(seeds.centre) <= _FINALISTS:
                break
        return seeds.chosen(slice(_FINALISTS)), top

    def _on_plate(self, points: Array) -> Array:
        """Points [..., axis], moved onto the plate and settled as a user's would be."""
        clipped = np.clip(points, 0, self.sides)
        columns = [self._settled(axis, clipped[..., axis].flatten()) for axis in (0, 1)]
        return np.stack(columns, axis=-1).reshape(points.shape)

    def _settled(self, axis: int, nodes: Array) -> Array:
        marks = self.evaluator.problem.marks[axis]
        return settled("xy"[axis], nodes, self.sides[axis], marks) if marks.given else nodes

    def _around(self, axis: int, middle: float, reach: float) -> Array:
        nodes, length = middle + reach * _STEPS, self.sides[axis]
        if not reach <= middle <= length - reach:
            nodes = np.minimum(np.maximum(nodes, 0), length)
        return self._settled(axis, nodes)

    def _zoom(
        self, target: Target, centre: list[float], reach: list[float], tie: float, rival: float
    ) -> Extremum:
        """It gives up once it cannot beat `rival`."""
        (x, y), widest = centre, 1.3 * max(reach)
        reach_x, reach_y = (max(1.3 * each, widest / 10) for each in reach)
        finest = min(_RESOLUTION * self.short, 1e-4 * widest)
        is_smooth = self._is_smooth and target.name in BASIC_FIELDS  # the others have kinks
        for _ in range(_MAX_ZOOMS):
            xs, ys = self._around(0, x, reach_x), self._around(1, y, reach_y)
            heights = target.on_grid(xs, ys)
            j, i, top, drop = summit(heights, tie / 100)
            is_moving = abs(xs[i] - x) > 0.99 * reach_x or abs(ys[j] - y) > 0.99 * reach_y
            x, y = float(xs[i]), float(ys[j])
            growth = 2 if is_moving else _SHRINK
            reach_x, reach_y = growth * reach_x, growth * reach_y
            is_done = drop < 100 * tie or top + 4 * drop < rival or max(reach_x, reach_y) < finest
            is_done = is_done or (is_smooth and is_top(heights, xs, ys, j, i, tie / 100))
            if is_done and not is_moving:
                break
        return Extremum(top, x, y)

    @lazy
    def _landmarks(self) -> list[Array]:
        """Along each axis: the scan's nodes, and the loads' ends and middles."""
        if all(parcel.covers(*self.sides) for parcel in self.evaluator.problem.parcels):
            return [self.x, self.y]
        ends = np.array([(x.ends, y.ends) for x, y in self.evaluator.problem.parcels])
        return [
            np.concatenate([ends[:, axis].ravel(), ends[:, axis].mean(axis=1), nodes])
            for axis, nodes in enumerate((self.x, self.y))
        ]

    def _tidied(self, target: Target, best: Extremum, tie: float) -> Extremum:
        """Prefer an edge, a centre line or a load's border to a place that is only noise higher."""
        xs, ys = (
            np.array([marks[np.abs(marks - at).argmin()], at])
            for marks, at in zip(self._landmarks, (best.x, best.y), strict=True)
        )
        if xs[0] == xs[1] and ys[0] == ys[1]:
            return best
        heights = target.on_grid(self._settled(0, xs), self._settled(1, ys))
        j, i = divmod(int(np.argmax(heights >= heights[1, 1] - 100 * tie)), 2)
        return Extremum(float(heights[j, i]), float(xs[i]), float(ys[j]))


def _apart(seeds: Seeds) -> Seeds:
    """Without those that have met an earlier one of about their size, and would climb its hill."""
    if not 1 < len(seeds.centre) <= _FEW_SEEDS:
        return seeds
    is_within = np.abs(seeds.centre[:, None] - seeds.centre) <= seeds.reach[:, None] / 2
    is_alike = np.abs(np.log(seeds.reach[:, None] / seeds.reach)) < 2
    return seeds.chosen(~np.tril((is_within & is_alike).all(axis=2), -1).any(axis=1))
