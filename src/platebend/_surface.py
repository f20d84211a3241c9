"""Evaluates any field of an answer at coordinates that are known to be on the plate."""

import math

import numpy as np

from ._checks import Array
from ._fields import FIELDS, MOMENTS, SHEARS, basic_names, derive, zero_edge_masks
from ._kernels.coordinates import zero_grid_edges, zero_point_edges
from ._methods.protocol import CHUNK_VALUES, Answer, slices
from ._methods.summation import fill
from ._problem import Problem

_HUGE = 1e100


class Surface:
    """With `poles`, the values exactly at point loads are the theory's: ±inf or NaN."""

    def __init__(self, problem: Problem, answer: Answer, threads: int, poles: bool) -> None:
        self.problem, self.answer, self.threads = problem, answer, threads
        self.plate = problem.plate
        self.poles = problem.point_loads() if poles else []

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

    def fill(
        self, x: Array, y: Array, names: tuple[str, ...], outs: list[Array], *, on_grid: bool
    ) -> None:
        """Fill C-contiguous arrays, one per field."""
        if not (names and len(x) and len(y)):
            return
        basic = basic_names(names)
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
                for name in views.keys() - known.keys():
                    views[name][...] = derive(name, known, self.plate.h)
        for pole_x, pole_y, force in self.poles:
            rows_hit = np.flatnonzero(y == pole_y)
            if not len(rows_hit):
                continue
            hit = np.ix_(rows_hit, x == pole_x) if on_grid else rows_hit[x[rows_hit] == pole_x]
            for name, out in zip(names, outs, strict=True):
                if FIELDS[name].group >= MOMENTS:
                    out[hit] = self.at_pole(name, pole_x, pole_y, force)

    def _fill_basic(
        self, x: Array, y: Array, names: tuple[str, ...], outs: list[Array], on_grid: bool
    ) -> None:
        plate = self.plate
        fill(self.answer.parts, x, y, names, outs, self.threads, on_grid=on_grid)
        zero_edges = zero_grid_edges if on_grid else zero_point_edges
        zero_edges(x, y, plate.a, plate.b, zero_edge_masks(plate.edges, names), outs)

    def at_pole(self, name: str, x: float, y: float, force: float) -> float:
        """A moment's or a shear's limit at a point load: NaN where it depends on the direction."""
        if FIELDS[name].group == SHEARS:
            return math.nan
        # Try two values for what stays bounded: the twist, and the moment across a free edge.
        bounded, unbounded = np.array([-1.0, 2.0]), np.full(2, math.copysign(_HUGE, force))
        moments = {
            "Mx": unbounded if 0 < x < self.plate.a else bounded,
            "My": unbounded if 0 < y < self.plate.b else bounded,
            "Mxy": bounded,
        }
        first, second = derive(name, moments, 1.0).tolist()
        if abs(first) > _HUGE / 10:
            return math.copysign(math.inf, first)
        is_settled = first == second and moments["Mx"] is moments["My"]
        return first if is_settled else math.nan
