"""Fields that are polynomials on each cell of a rectangular mesh, as a part of an answer."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from platebend._base.checks import Array
from platebend._base.quadrature import composite
from platebend._kernels import piecewise
from platebend._kernels.mirrors import is_symmetric
from platebend._kernels.products import multiply, multiply_into
from platebend._model.formulas import BASIC_FIELDS, DERIVATIVES, derivative_matrix, differentials
from platebend._model.plate import Plate, law_of

from .protocol import CHUNK_VALUES, Request, slices

_FEW_POINTS = 8


class Mesh:
    """Elements along one axis. A function is its orthonormal Legendre coefficients on each."""

    def __init__(self, knots: Array, degrees: ArrayLike) -> None:
        self.knots = knots
        self.counts = np.full(len(knots) - 1, 1) + np.asarray(degrees)
        self.starts = np.zeros(len(knots), np.intc)
        self.starts[1:] = np.cumsum(self.counts)
        self.size = int(self.starts[-1])
        self.widths = knots[1:] - knots[:-1]

    def matches(self, other: "Mesh") -> bool:
        return np.array_equal(self.knots, other.knots) and np.array_equal(self.counts, other.counts)

    @property
    def is_symmetric(self) -> bool:
        has_equal_halves = np.array_equal(self.counts, self.counts[::-1])
        return has_equal_halves and is_symmetric(self.knots, self.knots[-1])

    def table(self, x: Array) -> Array:
        """[point, coefficient]"""
        return piecewise.table(self.knots, self.starts, x)

    def window(self, x: Array) -> slice:
        """The coefficients of the elements from the lowest x to the highest."""
        return slice(*piecewise.window(self.knots, self.starts, x))

    def projection(self, function: Callable[[Array], Array]) -> Array:
        """The coefficients of functions [point, which] that are polynomials on each element."""
        nodes, weights = composite(self.knots, int(self.counts.max()))
        return multiply(self.table(nodes).T, weights[:, None] * function(nodes))


class PiecewiseFields:
    """`coefficients(name)` gives a basic field's matrix [y, x] on the two meshes."""

    def __init__(self, along: Mesh, across: Mesh, coefficients: Callable[[str], Array]) -> None:
        self.along, self.across, self._coefficients = along, across, coefficients
        self._known: dict[str, Array] = {}

    def coefficients(self, name: str) -> Array:
        if name not in self._known:
            self._known[name] = self._coefficients(name)
        return self._known[name]

    def fill_grid(self, x: Array, y: Array, request: Request) -> None:
        names, outs, add, threads = request
        own_x, own_y = self.along.window(x), self.across.window(y)
        matrices = [self.coefficients(name)[own_y, own_x].T for name in names]
        for columns in slices(
            len(x), CHUNK_VALUES // (self.along.size + len(names) * self.across.size)
        ):
            along = self.along.table(x[columns])[:, own_x]
            halfway = np.empty((len(names), len(along), matrices[0].shape[1]))
            multiply_into([along] * len(names), matrices, list(halfway), False, threads)
            for rows in slices(len(y), CHUNK_VALUES // self.across.size):
                lefts = [self.across.table(y[rows])[:, own_y]] * len(names)
                views = [out[rows, columns] for out in outs]
                multiply_into(lefts, [half.T for half in halfway], views, add, threads)

    def fill_points(self, x: Array, y: Array, request: Request) -> None:
        names, outs, add, threads = request
        matrices = np.array([self.coefficients(name) for name in names])
        meshes = self.along.knots, self.along.starts, self.across.knots, self.across.starts
        for chunk in slices(len(x), CHUNK_VALUES // len(names)):
            values = piecewise.evaluate(*meshes, matrices, x[chunk], y[chunk], threads)
            for value, out in zip(values, outs, strict=True):
                out[chunk] = out[chunk] + value if add else value


class Deflection:
    """w = Σ weights[j, i] Yⱼ(y) Xᵢ(x), given the coefficients of four derivatives of X and Y."""

    def __init__(self, plate: Plate, along: Array, across: Array, weights: Array) -> None:
        self.plate, self.along, self.across, self.weights = plate, along, across, weights
        self._halves: dict[int, Array] = {}
        self._differentials = differentials(law_of(plate))
        self._mixture = derivative_matrix(law_of(plate))

    def __call__(self, name: str) -> Array:
        """A basic field's coefficients [y, x]."""
        terms = self._differentials[name]
        for _, j in terms:
            if j not in self._halves:
                self._halves[j] = multiply(self.across[j], self.weights)
        left = np.hstack([factor * self._halves[j] for (_, j), factor in terms.items()])
        return multiply(left, np.vstack([self.along[i].T for i, _ in terms]))

    def _at_nodes(self, along: Array, across: Array) -> tuple[Array, Array]:
        """Two factors of the derivatives of w, each [order, node, function], from mesh tables."""
        over_x, over_y = (
            np.empty((4, len(table), functions.shape[2]))
            for table, functions in ((along, self.along), (across, self.across))
        )
        multiply_into([along] * 4 + [across] * 4, [*self.along, *self.across], [*over_x, *over_y])
        halves = multiply(over_y.reshape(4 * len(across), -1), self.weights)
        return over_x, halves.reshape(4, len(across), -1)

    def on_small_grid(self, along: Array, across: Array) -> Array:
        """All the basic fields [field, y, x], given the meshes' tables at the nodes."""
        over_x, over_y = self._at_nodes(along, across)
        derivatives = np.empty((len(DERIVATIVES), len(across), len(along)))
        lefts, rights = [over_y[j] for _, j in DERIVATIVES], [over_x[i].T for i, _ in DERIVATIVES]
        multiply_into(lefts, rights, list(derivatives))
        fields = multiply(self._mixture, derivatives.reshape(len(DERIVATIVES), -1))
        return fields.reshape(derivatives.shape)

    def at_few_points(self, along: Array, across: Array) -> Array:
        """All the basic fields [field, point], without forming their coefficients."""
        over_x, over_y = self._at_nodes(along, across)
        i, j = np.transpose(DERIVATIVES)
        return multiply(self._mixture, np.einsum("dpk,dpk->dp", over_x[i], over_y[j]))


class DeflectedFields(PiecewiseFields):
    """The fields of a `Deflection`."""

    def __init__(self, along: Mesh, across: Mesh, deflection: Deflection) -> None:
        super().__init__(along, across, deflection)
        self.deflection = deflection

    def sample(self, x: Array, y: Array) -> Array:
        """All the basic fields [field, y, x] on a small grid."""
        return self.deflection.on_small_grid(self.along.table(x), self.across.table(y))

    def fill_points(self, x: Array, y: Array, request: Request) -> None:
        if len(x) > _FEW_POINTS:
            return super().fill_points(x, y, request)
        values = self.deflection.at_few_points(self.along.table(x), self.across.table(y))
        for name, out in zip(request.names, request.outs, strict=True):
            out[:] = values[BASIC_FIELDS.index(name)] + (out if request.add else 0)
