"""The Ritz functions along one axis."""

import numpy as np

from platebend._base.checks import Array
from platebend._base.lazy import lazy
from platebend._base.quadrature import composite
from platebend._kernels.products import multiply
from platebend._methods.piecewise import Mesh
from platebend._methods.unit_basis import GRAM_ORDERS, unit_basis
from platebend._model.edges import Ends
from platebend._model.loads.profiles import Profile

# Of the length. Between free ends, smaller elements magnify the rounding of an even function's
# slope, and only the odd functions can make up for it.
_FINE = 3e-5
_ORDERS = np.arange(4.0)


class Basis:
    """`size` functions that meet the ends' supports, then Hermite's four cubics.

    The first are orthonormal in curvature, and nearly orthogonal in value. The cubics carry
    prescribed slopes and weigh the reactions. `tables[k]` holds the k-th derivatives.
    For a symmetric problem, `is_even` leaves out the functions that it cannot need.
    """

    def __init__(self, mesh: Mesh, ends: Ends, *, is_even: bool = False) -> None:
        self.mesh, self.length = mesh, float(mesh.knots[-1])
        is_fragile = not ends.supports + ends.clamps and mesh.widths.min() < _FINE * self.length
        is_even = is_even and mesh.is_symmetric and not is_fragile
        unit, self._ends = unit_basis(mesh, ends, is_even), ends
        self._rigid_count, self.size = unit.rigid_count, unit.tables.shape[2] - 4
        # Stretched, each keeps its unit curvature, value or slope.
        powers = np.full(self.size + 4, 1.5)
        powers[: unit.rigid_count], powers[self.size :] = 0, (0, 1, 0, 1)
        heights = self.length**powers
        self.tables = unit.tables * (self.length ** (0.5 - _ORDERS)[:, None, None] * heights)
        self._at_ends = unit.at_ends * heights / self.length ** (_ORDERS % 2)[:, None]
        products = np.outer(heights, heights)
        # By two orders of derivative, the integrals of each function's times each other's.
        self.grams = {
            orders: gram * products * self.length ** (1 - sum(orders))
            for orders, gram in zip(GRAM_ORDERS, unit.grams, strict=True)
        }
        self.mass, self.grams[0, 2] = self.grams[0, 0], self.grams[2, 0].T

    def value_cubic(self, end: int) -> int:
        return self.size + 2 * end

    def slope_cubic(self, end: int) -> int:
        return self.size + 2 * end + 1

    def at_end(self, end: int) -> Array:
        return self._at_ends[2 * end]

    def slope_at_end(self, end: int) -> Array:
        return self._at_ends[2 * end + 1]

    def at_free_ends(self) -> tuple[Array, Array]:
        """P, with rows of the values and the slopes there, and s: Pᵀ s P is [X′ X] at the ends."""
        free = [edge.end for edge in self._ends if not (edge.holds_deflection or edge.holds_slope)]
        signs = np.zeros((2 * len(free),) * 2)
        for index, end in enumerate(free):
            signs[2 * index + 1, 2 * index] = 1 if end else -1
        return self._at_ends[[2 * end + order for end in free for order in (0, 1)]], signs

    @lazy
    def slope_by_value(self) -> Array:
        """The integrals of each function's slope times each other's value."""
        return multiply(self.tables[1].T, self.tables[0])

    def weighted_mass(self, first: float, last: float) -> Array:
        """`mass`, with a weight that is linear between its values at the two ends."""
        if first == last:
            return first * self.mass
        nodes, weights = composite(self.mesh.knots, int(self.mesh.counts.max()) + 1)
        values = multiply(self.mesh.table(nodes), self.tables[0])
        weights = weights * (first + (last - first) * nodes / self.length)
        return multiply(values.T, weights[:, None] * values)

    def integrals(self, nodes: Array, weighted: Array, order: int = 0) -> Array:
        """Each function's integral against data that already carry their quadrature weights."""
        return multiply(multiply(weighted[None], self.mesh.table(nodes)), self.tables[order])[0]

    def fit(self, nodes: Array, values: Array, curvatures: Array) -> Array:
        """The weights of functions that meet the supports, from columns of data as in `integrals`.

        It matches the curvature: matching the values would magnify rounding in small elements.
        """
        table, rigid = self.mesh.table(nodes).T, slice(self._rigid_count)
        weights = multiply(self.tables[2][:, : self.size].T, multiply(table, curvatures))
        means = multiply(self.tables[0][:, rigid].T, multiply(table, values))
        weights[rigid] = means / np.diag(self.mass)[rigid, None]
        return weights

    def work(self, profile: Profile) -> Array:
        """Each function's integral against a profile that spans the axis, or acts on one end."""
        if profile.is_dirac:
            return profile.first * self.at_end(profile.start > 0)
        mesh, slope = self.mesh, (profile.last - profile.first) / self.length
        first, roots = mesh.starts[:-1], np.sqrt(mesh.widths)
        line = np.zeros(mesh.size)
        line[first] = (profile.first + slope * (mesh.knots[:-1] + mesh.widths / 2)) * roots
        line[first + 1] = slope * roots**3 / 12**0.5
        return np.einsum("i,ij", line, self.tables[0])
