"""Finds a field's true peaks and their places."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ._checks import Array, Mask
from ._fields import FIELDS, MOMENTS
from ._loads import Sinusoidal
from ._problem import load_corners
from ._regions import NEIGHBOURHOOD
from ._singular import Singularity, singularities
from ._surface import Surface

_CANDIDATES = 6
_MAX_MARKS = 160
_STEPS = np.linspace(-1, 1, 7)
_PATTERN = np.array([(0, 0)] + [(i, j) for j in _STEPS for i in _STEPS if i or j]).T
_RESOLUTION = 1e-7  # of the short side
_TIE = 1e-11  # of the scale: a smaller gain does not move a peak

Evaluate = Callable[[Array, Array], Array]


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
    heights = np.ceil((values[rows, columns] - finite.max()) / tie - 1e-3)
    off_centre = np.round(np.hypot(x[columns] - x[-1] / 2, y[rows] - y[-1] / 2) / x[-1], 9)
    order = np.lexsort((off_centre, -heights))
    _, distinct = np.unique(-heights[order], return_index=True)
    chosen = order[distinct[:_CANDIDATES]]
    reach = []
    for nodes, index in ((x, columns[chosen]), (y, rows[chosen])):
        reach.append(nodes[np.minimum(index + 2, len(nodes) - 1)] - nodes[np.maximum(index - 2, 0)])
    return np.array([x[columns[chosen]], y[rows[chosen]]]), np.array(reach) / 3


def _climb(evaluate: Evaluate, values: Array, x: Array, y: Array, tie: float) -> Extremum | None:
    """The maximum, by a pattern search from the grid's local maxima. It needs no smoothness."""
    if not np.isfinite(values).any():
        return None
    places, reach = _starts(values, x, y, tie)
    limits = np.array([x[-1], y[-1]])[:, None, None]
    for _ in range(80):
        trial = np.clip(places[:, :, None] + reach[:, :, None] * _PATTERN[:, None], 0, limits)
        heights = evaluate(trial[0].ravel(), trial[1].ravel()).reshape(trial.shape[1:])
        best = np.argmax(heights >= heights.max(axis=1, keepdims=True) - tie / 100, axis=1)
        each = np.arange(len(best))
        moved = np.abs(trial[:, each, best] - places) > 0.9 * reach
        places, tops = trial[:, each, best], heights[each, best]
        reach = reach * np.where(moved.any(axis=0), 1.0, 0.25)
        spread = tops - np.min(heights, axis=1, where=np.isfinite(heights), initial=np.inf)
        hopeful = tops + 3 * spread >= tops.max()
        if np.all((reach.max(axis=0) < _RESOLUTION * limits.min()) | (spread < tie) | ~hopeful):
            break
        places, reach, tops = places[:, hopeful], reach[:, hopeful], tops[hopeful]
    winner = np.argmax(tops >= tops.max() - tie)
    return _tidied(evaluate, places[:, winner], x, y, 100 * tie)


def _tidied(evaluate: Evaluate, place: Array, x: Array, y: Array, slack: float) -> Extremum:
    """Prefer an edge or a centre line to a place beside it that is only noise higher."""
    node_x, node_y = x[np.abs(x - place[0]).argmin()], y[np.abs(y - place[1]).argmin()]
    xs, ys = np.array([node_x, node_x, place[0], place[0]]), np.array([node_y, place[1]] * 2)
    heights = evaluate(xs, ys)
    best = np.argmax(heights >= heights[-1] - slack)
    return Extremum(float(heights[best]), float(xs[best]), float(ys[best]))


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
            return signed(self.surface.points(x, y, (self.name,))[self.name], x, y)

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
    converged: Callable[[], Surface],
    name: str,
    scale: float,
    noise: float,
    terms: int | None,
) -> Extrema:
    """`scale` is a typical magnitude in the field's group, and `noise` the error relative to it.

    A partial sum of `terms` terms is finite everywhere.
    """
    search = _Search(surface, name, scale, noise, terms or 0)
    may_be_singular = FIELDS[name].group >= MOMENTS and (
        "F" in surface.plate.edges or load_corners(surface.problem.panels)[:, 2].any()
    )
    points = singularities(converged(), name, scale) if may_be_singular else []
    return Extrema(*(search.extremum(sign, points, terms is not None) for sign in (1, -1)))
