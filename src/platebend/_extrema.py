"""Finds a field's true peaks and their places."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ._checks import Array, Mask
from ._loads import Sinusoidal
from ._regions import NEIGHBOURHOOD
from ._singular import Singularity
from ._surface import Surface

_CANDIDATES = 6
_MAX_MARKS = 160
_MAX_ZOOMS = 40
_STEPS = np.arange(-15, 16) / 15
_SHRINK = 1.3 / 15
_OFF_CENTRE = np.hypot(_STEPS, _STEPS[:, None])
_RESOLUTION = 1e-8  # of the short side
_TIE = 1e-11  # of the scale: a smaller gain does not move a peak

Evaluate = Callable[[Array, Array], Array]  # on a grid


@dataclass(frozen=True)
class Extremum:
    """A peak and its place.

    `singular` is True where thin-plate theory gives no usable peak. `value` is then ±inf if
    the field is unbounded, and `outside` is the peak at least a tenth of the short side away,
    in x or in y, from the singular points.
    """

    value: float
    x: float
    y: float
    singular: bool = False
    outside: "Extremum | None" = None

    @property
    def usable(self) -> "Extremum":
        """The peak outside the singular points' neighbourhoods if there is one, else this."""
        return self.outside or self


@dataclass(frozen=True)
class Extrema:
    max: Extremum
    min: Extremum

    @property
    def largest(self) -> Extremum:
        """Whichever of the two has the larger magnitude; in a tie, the maximum."""
        pair = [(abs(peak.value), abs(peak.usable.value)) for peak in (self.max, self.min)]
        size, other = (
            (pair[0][1], pair[1][1]) if pair[0][0] == pair[1][0] else (pair[0][0], pair[1][0])
        )
        return self.min if other > size * (1 + 1e-7) else self.max


def _search_axis(surface: Surface, axis: int, waves: int) -> Array:
    """Even nodes, and more at the edges and the loads, where fields change fast."""
    problem, plate = surface.problem, surface.plate
    length, short = (plate.a, plate.b)[axis], min(plate.a, plate.b)
    for load in problem.smooth:
        waves = max(waves, (load.m, load.n)[axis] if isinstance(load, Sinusoidal) else 40)
    count = min(max(16 * length / short, 32, 4 * waves), 1200)
    near_edge = short * np.array([0.003, 0.01, 0.025, 0.05, NEIGHBOURHOOD, 0.2, 0.35])
    nodes = [np.linspace(0, length, 2 * int(count / 2) + 1), near_edge, length - near_edge]
    for panel in problem.panels:
        start, end = panel[axis][:2]
        if start == end:  # a shear jumps here
            beside = short * np.array([1e-10, 0.01, NEIGHBOURHOOD])
            nodes += [np.array([start]), start - beside, start + beside]
        elif end - start < length:
            nodes.append(np.linspace(start, end, 5 if len(problem.panels) < _MAX_MARKS else 3))
    result = np.unique(np.clip(np.concatenate(nodes), 0, length))
    return result[np.append(np.diff(result) > 1e-12 * length, True)]


def _starts(values: Array, x: Array, y: Array, tie: float) -> tuple[Array, Array]:
    """The best local maxima of a grid, as places [2, k] and the reach of their cells."""
    padded = np.full((len(y) + 2, len(x) + 2), -np.inf)
    padded[1:-1, 1:-1] = values
    around = np.maximum(np.maximum(padded[:-2], padded[2:]), padded[1:-1])
    around = np.maximum(np.maximum(around[:, :-2], around[:, 2:]), around[:, 1:-1])
    finite = values[np.isfinite(values)]
    is_close = values >= finite.max() - 0.2 * (finite.max() - finite.min())
    rows, columns = np.nonzero((values >= around - tie) & is_close)
    # Among equals, the most central first: on a ridge, that is the place that one expects.
    heights = np.ceil((values[rows, columns] - finite.max()) / (1000 * tie) - 1e-3)
    off_centre = np.round(np.hypot(x[columns] - x[-1] / 2, y[rows] - y[-1] / 2) / x[-1], 9)
    order = np.lexsort((off_centre, -heights))
    _, distinct = np.unique(-heights[order], return_index=True)
    chosen = order[distinct[:_CANDIDATES]]
    reach = []
    for nodes, index in ((x, columns[chosen]), (y, rows[chosen])):
        reach.append(nodes[np.minimum(index + 2, len(nodes) - 1)] - nodes[np.maximum(index - 2, 0)])
    return np.array([x[columns[chosen]], y[rows[chosen]]]), np.array(reach) / 3


def _zoom(
    evaluate: Evaluate, place: Array, reach: Array, limits: Array, tie: float, rival: float
) -> Extremum:
    """Close in on a maximum with ever smaller grids, which needs no smoothness."""
    (x, y), (reach_x, reach_y), (a, b) = place.tolist(), reach.tolist(), limits.tolist()
    for _ in range(_MAX_ZOOMS):
        xs = np.minimum(np.maximum(x + reach_x * _STEPS, 0), a)
        ys = np.minimum(np.maximum(y + reach_y * _STEPS, 0), b)
        heights = evaluate(xs, ys)
        top = heights.max()
        j, i = divmod(int(np.where(heights >= top - tie / 100, _OFF_CENTRE, 9).argmin()), len(xs))
        is_moving = abs(xs[i] - x) > 0.99 * reach_x or abs(ys[j] - y) > 0.99 * reach_y
        x, y = float(xs[i]), float(ys[j])
        if is_moving:
            continue
        around = heights[max(j - 1, 0) : j + 2, max(i - 1, 0) : i + 2]
        drop = top - around[around > -np.inf].min(initial=top)
        reach_x, reach_y = _SHRINK * reach_x, _SHRINK * reach_y
        if (
            drop < 100 * tie
            or top + 4 * drop < rival
            or max(reach_x, reach_y) < _RESOLUTION * min(a, b)
        ):
            break
    return Extremum(float(top), x, y)


def _climb(evaluate: Evaluate, values: Array, x: Array, y: Array, tie: float) -> Extremum | None:
    """The maximum, starting from a grid's local maxima."""
    if not np.isfinite(values).any():
        return None
    places, reaches = _starts(values, x, y, tie)
    best = Extremum(-math.inf, 0.0, 0.0)
    for place, reach in zip(places.T, reaches.T, strict=True):
        found = _zoom(evaluate, place, reach, np.array([x[-1], y[-1]]), tie, best.value)
        best = found if found.value > best.value + 1000 * tie else best
    # Prefer an edge or a centre line to a place beside it that is only noise higher.
    xs, ys = (np.array([n[np.abs(n - at).argmin()], at]) for n, at in ((x, best.x), (y, best.y)))
    heights = evaluate(xs, ys)
    j, i = divmod(int(np.argmax(heights >= heights[1, 1] - 100 * tie)), 2)
    return Extremum(float(heights[j, i]), float(xs[i]), float(ys[j]))


class _Search:
    def __init__(self, surface: Surface, name: str, scale: float, noise: float, waves: int) -> None:
        self.surface, self.name, self.scale, self.noise = surface, name, scale, noise * scale
        self.x, self.y = _search_axis(surface, 0, waves), _search_axis(surface, 1, waves)
        self.values = surface.grid(self.x, self.y, (name,))[name]
        self.radius = NEIGHBOURHOOD * min(surface.plate.a, surface.plate.b) * (1 - 1e-9)

    def is_near(self, x: Array, y: Array, points: list[Singularity]) -> Mask:
        near = np.zeros(np.broadcast(x, y).shape, bool)
        for point in points:
            near |= (np.abs(x - point.x) < self.radius) & (np.abs(y - point.y) < self.radius)
        return near

    def peak(self, sign: int, avoided: list[Singularity]) -> Extremum | None:
        def signed(values: Array, x: Array, y: Array) -> Array:
            unusable = ~np.isfinite(values)
            if avoided:
                unusable |= self.is_near(x, y, avoided)
            return np.where(unusable, -np.inf, sign * values)

        def evaluate(x: Array, y: Array) -> Array:
            return signed(self.surface.grid(x, y, (self.name,))[self.name], x, y[:, None])

        start = signed(self.values, self.x, self.y[:, None])
        # A field that only touches zero has its peak there, not in the noise beside it.
        if abs(start.max()) <= self.noise:
            zeros = start == 0 if np.any(start == 0) else np.abs(start) <= self.noise
            places, _ = _starts(np.where(zeros, 0.0, -np.inf), self.x, self.y, 1.0)
            return Extremum(0.0, *places[:, 0].tolist())
        found = _climb(evaluate, start, self.x, self.y, max(_TIE * self.scale, 1e-300))
        return found and replace(found, value=sign * found.value + 0.0)

    def extremum(self, sign: int, points: list[Singularity], is_truncated: bool) -> Extremum:
        unbounded = [point for point in points if sign in point.signs]
        unresolved = [point for point in points if not point.signs]
        if unbounded and not is_truncated:
            found = Extremum(sign * math.inf, unbounded[0].x, unbounded[0].y)
        else:
            found = self.peak(sign, []) or Extremum(0.0, 0.0, 0.0)
            place = np.array(found.x), np.array(found.y)
            if not unbounded and not self.is_near(*place, unresolved):
                return found
        return replace(found, singular=True, outside=self.peak(sign, unbounded + unresolved))


def find_extrema(
    surface: Surface,
    name: str,
    points: list[Singularity],
    scale: float,
    noise: float,
    terms: int | None,
) -> Extrema:
    """`scale` is a typical magnitude in the field's group, and `noise` the error relative to it.

    A partial sum of `terms` terms is finite even at the singular `points`.
    """
    search = _Search(surface, name, scale, noise, terms or 0)
    return Extrema(*(search.extremum(sign, points, terms is not None) for sign in (1, -1)))
