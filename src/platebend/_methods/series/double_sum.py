"""Navier's double sine series, as a part of an answer."""

import numpy as np

from platebend._base.checks import Array
from platebend._kernels.mirrors import is_symmetric
from platebend._kernels.products import column_dots, harmonics, multiply, multiply_into
from platebend._methods.protocol import CHUNK_VALUES, Request, slices
from platebend._model.formulas import FIELDS, differentials
from platebend._model.plate import law_of
from platebend._model.problem import Problem


class DoubleSum:
    """The simply supported plate under the load ΣΣ q[n, m] sin(mπx/a) sin(nπy/b).

    Each group of fields is summed over m, n ≤ its entry in `last`.
    """

    def __init__(
        self,
        problem: Problem,
        m: Array,
        n: Array,
        q: Array,
        last: tuple[float, ...] = (np.inf,) * 4,
    ) -> None:
        plate = problem.plate
        loaded_m, loaded_n = q.any(axis=0), q.any(axis=1)
        self.plate, self.m, self.n = plate, m[loaded_m], n[loaded_n]
        self.alpha, self.gamma = np.pi / plate.a * self.m, np.pi / plate.b * self.n[:, None]
        resistance = problem.equation.resistance(self.alpha, self.gamma)
        self.deflection = q[loaded_n][:, loaded_m] / resistance
        self.sizes = [(int(np.sum(self.n <= top)), int(np.sum(self.m <= top))) for top in last]

    def amplitudes(self, name: str) -> tuple[Array, int, int]:
        """A field's coefficients [n, m], and whether they go with cosines along x and y."""
        rows, columns = self.sizes[FIELDS[name].group]
        terms = differentials(law_of(self.plate))[name]
        factor = sum(
            (c * (-1) ** (i // 2 + j // 2) * self.gamma[:rows] ** j) * self.alpha[:columns] ** i
            for (i, j), c in terms.items()
        )
        by_x, by_y = next(iter(terms))
        return factor * self.deflection[:rows, :columns], by_x % 2, by_y % 2

    def terms_at(self, name: str, x: float, y: float) -> Array:
        """The terms [n, m] of a field at one point."""
        amplitude, cos_x, cos_y = self.amplitudes(name)
        along = harmonics(self.m, np.array([x]), self.plate.a)[cos_x, : amplitude.shape[1], 0]
        across = harmonics(self.n, np.array([y]), self.plate.b)[cos_y, : amplitude.shape[0]]
        return amplitude * along * across

    def single_factors(self, name: str, across: Array, turned: bool, threads: int) -> Array:
        """[mode, point]: as a single series along x, or if `turned` along y."""
        amplitude, cos_x, cos_y = self.amplitudes(name)
        if turned:
            return multiply(amplitude, harmonics(self.m, across, self.plate.a)[cos_x], threads)
        return multiply(amplitude.T, harmonics(self.n, across, self.plate.b)[cos_y], threads)

    def fill_grid(self, x: Array, y: Array, request: Request) -> None:
        fields = [self.amplitudes(name) for name in request.names]
        step = self._step(fields)
        mirrors = None
        if len(y) <= step and not request.add and self._is_symmetric(y):
            mirrors = [1 - 2 * cosine for _, _, cosine in fields]
        for columns in slices(len(x), step):
            for rows in slices(len(y), step):
                summed = y[: (len(y) + 1) // 2] if mirrors else y[rows]
                lefts, rights = self._factors(fields, x[columns], summed, request.threads)
                outs = [out[rows, columns] for out in request.outs]
                multiply_into(
                    [left.T for left in lefts], rights, outs, request.add, request.threads, mirrors
                )

    def _is_symmetric(self, y: Array) -> bool:
        """Whether both the load and these rows are symmetric about the plate's middle."""
        return bool(np.all(self.n % 2)) and is_symmetric(y, self.plate.b)

    def fill_points(self, x: Array, y: Array, request: Request) -> None:
        fields = [self.amplitudes(name) for name in request.names]
        for chunk in slices(len(x), self._step(fields)):
            lefts, rights = self._factors(fields, x[chunk], y[chunk], request.threads)
            for left, right, out in zip(lefts, rights, request.outs, strict=True):
                column_dots(left, right, out[chunk], request.add)

    def _step(self, fields: list[tuple[Array, int, int]]) -> int:
        return CHUNK_VALUES // (1 + sum(max(amplitude.shape) for amplitude, _, _ in fields))

    def _factors(
        self, fields: list[tuple[Array, int, int]], x: Array, y: Array, threads: int
    ) -> tuple[list[Array], list[Array]]:
        """Tables over y and x whose product is each field. The shorter has the amplitudes."""
        rows, columns = np.max([amplitude.shape for amplitude, _, _ in fields], axis=0)
        along = harmonics(self.m[:columns], x, self.plate.a)
        across = harmonics(self.n[:rows], y, self.plate.b)
        over_x = [along[cosine, : amplitude.shape[1]] for amplitude, cosine, _ in fields]
        over_y = [across[cosine, : amplitude.shape[0]] for amplitude, _, cosine in fields]
        if len(x) <= len(y):
            summed = [np.empty((len(table), len(x))) for table in over_y]
            multiply_into([field[0] for field in fields], over_x, summed, False, threads)
            return over_y, summed
        summed = [np.empty((len(table), len(y))) for table in over_x]
        multiply_into([field[0].T for field in fields], over_y, summed, False, threads)
        return summed, over_x
