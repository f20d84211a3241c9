"""One Ritz solution on one mesh, and its reactions."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from itertools import product

import numpy as np

from platebend._base.checks import Array
from platebend._base.quadrature import composite
from platebend._kernels.products import multiply
from platebend._methods.basis import Basis
from platebend._methods.edge_forces import corner_forces, edge_reaction, soil_force
from platebend._methods.edge_rule import edge_rule, is_between_lumps, lumped_corners
from platebend._methods.piecewise import DeflectedFields, Deflection, Mesh
from platebend._methods.protocol import Forces, Part
from platebend._methods.summation import on_edge, on_grid
from platebend._methods.symmetry import is_own_mirror_image
from platebend._model.edges import Edge, boundary
from platebend._model.lengths import short_side
from platebend._model.loads.profiles import Parcel, Profile
from platebend._model.plate import law_of
from platebend._model.problem import Problem, load_breaks

from .companions import Companion
from .stiffness import StiffnessOperator

_MOST_BREAKS = 100  # at which the rule for a companion's slopes is cut


class Galerkin:
    _pull: Callable[[Edge, Array], Array] | None = None

    def __init__(
        self,
        problem: Problem,
        direct: list[Parcel],
        companions: list[Companion],
        meshes: tuple[Mesh, Mesh],
        tol: float,
        threads: int,
        *,
        uses_symmetry: bool = True,
    ) -> None:
        plate = problem.plate
        self.problem, self.companions, self.threads = problem, companions, threads
        x_ends, y_ends = boundary(plate).ends
        evens = [uses_symmetry and is_own_mirror_image(problem, axis) for axis in (0, 1)]
        along = Basis(meshes[0], x_ends, is_even=evens[0])
        is_twin = (x_ends.kinds, evens[0]) == (y_ends.kinds, evens[1]) and meshes[0].matches(
            meshes[1]
        )
        across = along if is_twin else Basis(meshes[1], y_ends, is_even=evens[1])
        self.bases, self.unknowns = (along, across), along.size * across.size
        self.degree = int(meshes[0].counts.max()) - 1
        self.stiffness = StiffnessOperator(problem, along, across, threads)
        self.loads = np.zeros((across.size + 4, along.size + 4))
        self.weights = np.zeros_like(self.loads)
        for parcel in direct:
            self.loads += across.work(parcel.y)[:, None] * along.work(parcel.x)
        for companion in companions:
            self._undo_supports(companion)
            if companion.problem.membrane != problem.membrane:
                self._add_membrane(companion)
        for edge, moment in zip(boundary(plate).edges, problem.turning_moments, strict=True):
            if moment:
                turn = edge.inward * moment * self.bases[edge.axis].slope_at_end(edge.end)
                along_edge = self.bases[edge.along].work(Profile(0.0, edge.length(plate)))
                self.loads += np.outer(*edge.as_xy(turn, along_edge)[::-1])
        unbalanced = (
            self.loads - self.stiffness.forces(self.weights) if self.weights.any() else self.loads
        )
        # Shears in the thinnest elements magnify what the iteration leaves.
        thinnest = min(m.widths.min() / short_side(plate, axis) for axis, m in enumerate(meshes))
        wanted = max(tol * min(1e-4, 0.3 * thinnest**1.5), 1e-16)
        inner = np.s_[: across.size, : along.size]
        self.weights[inner], self.accuracy = self.stiffness.solve(unbalanced[inner], wanted)
        self.has_stalled = not self.accuracy <= wanted
        deflection = Deflection(plate, along.tables, across.tables, self.weights)
        self.part = DeflectedFields(*meshes, deflection)
        self.parts: list[Part] = [part for c in companions for part in c.answer.parts] + [self.part]

    def under(
        self, loads: Array, part: DeflectedFields, pull: Callable[[Edge, Array], Array]
    ) -> "Galerkin":
        """For the reactions of another deflection, to which membrane forces add a `pull`."""
        other = copy(self)
        vars(other).update(
            loads=loads, weights=part.deflection.weights, part=part, parts=[part], _pull=pull
        )
        return other

    def _edge_rule(self, problem: Problem, edge: Edge) -> tuple[Array, Array]:
        mesh = self.bases[edge.along].mesh
        return edge_rule(problem, edge, int(mesh.counts.max()) + 2, mesh.knots)

    def _add_membrane(self, companion: Companion) -> None:
        """The work, on a companion's slopes, of the membrane forces that it lacks."""
        plate, lacking = self.problem.plate, self.problem.membrane.less(companion.problem.membrane)
        places = load_breaks(companion.problem.parcels).places[:_MOST_BREAKS]
        (x, x_weights), (y, y_weights) = (
            composite(
                np.union1d(basis.mesh.knots, places[:, axis]), int(basis.mesh.counts.max()) + 2
            )
            for axis, basis in enumerate(self.bases)
        )
        slopes = on_grid(companion.answer.parts, x, y, ("slope_x", "slope_y"), self.threads)
        slope_x, slope_y = slopes * y_weights[:, None] * x_weights
        nx, ny, nxy = lacking.at(x / plate.a, y[:, None] / plate.b)
        along, across = (
            [multiply(basis.mesh.table(nodes), table) for table in basis.tables[:2]]
            for basis, nodes in zip(self.bases, (x, y), strict=True)
        )
        self.loads -= multiply(multiply(across[0].T, nx * slope_x + nxy * slope_y), along[1])
        self.loads -= multiply(multiply(across[1].T, ny * slope_y + nxy * slope_x), along[0])

    def _undo_supports(self, companion: Companion) -> None:
        """Load a free edge with the companion's reaction, and turn a clamped one back."""
        plate, parts = self.problem.plate, companion.answer.parts
        for edge in companion.changed_edges:
            normal, basis = self.bases[edge.axis], self.bases[edge.along]
            nodes, weights = self._edge_rule(companion.problem, edge)
            # Views in which the first index runs along the edge.
            loads, turns = (m.T if edge.axis else m for m in (self.loads, self.weights))
            if not edge.holds_deflection:
                reaction = edge_reaction(companion.problem, parts, edge, nodes, self.threads)
                loads += basis.integrals(nodes, weights * reaction)[:, None] * normal.at_end(
                    edge.end
                )
            if edge.holds_slope:
                slope, bend = self._edge_slope(parts, edge, nodes)
                fit = basis.fit(nodes, (weights * slope)[:, None], (weights * bend)[:, None])
                turns[: basis.size, normal.slope_cubic(edge.end)] -= fit[:, 0]
        along, across = self.bases
        for force, corner in zip(corner_forces(plate, parts), boundary(plate).corners, strict=True):
            if not corner.holds_deflection:
                x_edge, y_edge = corner.edges
                self.loads += force * across.at_end(y_edge.end)[:, None] * along.at_end(x_edge.end)

    def _edge_slope(self, parts: Sequence[Part], edge: Edge, nodes: Array) -> tuple[Array, Array]:
        """The slope across an edge, and its second derivative along the edge."""
        plate, names = self.problem.plate, tuple(map(edge.field, ("slope_", "Q", "V")))
        slope, shear, kirchhoff = on_edge(parts, plate, edge, nodes, names, self.threads)
        return slope, (shear - kirchhoff) / (2 * law_of(plate).D66)

    def _weighed_reaction(self, problem: Problem, parts: Sequence[Part], edge: Edge) -> Array:
        """An edge's reaction, shared between its two ends by Hermite's cubics."""
        basis = self.bases[edge.along]
        nodes, weights = self._edge_rule(problem, edge)
        reaction = edge_reaction(problem, parts, edge, nodes, self.threads)
        reaction += self._pull(edge, nodes) if self._pull else 0.0
        weights = weights * is_between_lumps(problem, edge, nodes)
        cubics = [basis.value_cubic(0), basis.value_cubic(1)]
        return basis.integrals(nodes, weights * reaction)[cubics]

    def forces(self) -> Forces:
        """By virtual work, which balances the load even where the shear is unbounded.

        That gives what the supports carry near each corner. Where two supported edges meet, the
        integrated shears say how they divide it.
        """
        plate, (along, across) = self.problem.plate, self.bases
        residual = self.loads - self.stiffness.forces(self.weights)
        problem, supported = self.problem, boundary(plate).supported_edges
        unloaded = replace(problem, parcels=[], smooth=[])
        own = {edge: self._weighed_reaction(unloaded, [self.part], edge) for edge in supported}
        totals, corners = np.zeros(4), corner_forces(plate, self.parts)
        twist, unresolved = corner_forces(plate, [self.part]), np.zeros(4)
        for companion, edge in product(self.companions, supported):
            reaction = self._weighed_reaction(companion.problem, companion.answer.parts, edge)
            totals[edge.index] += reaction.sum()
            if companion.problem.membrane != problem.membrane:
                whole = replace(companion.problem, membrane=problem.membrane)
                own[edge] += self._weighed_reaction(whole, companion.answer.parts, edge) - reaction
        for k, corner in enumerate(boundary(plate).corners):
            x_edge, y_edge = corner.edges
            shares = {e: own[e][corner.end_of(e)] for e in corner.edges if e.holds_deflection}
            carried = residual[across.value_cubic(y_edge.end), along.value_cubic(x_edge.end)]
            if corner in lumped_corners(problem):
                corners[k] += carried - twist[k] - sum(shares.values())
            else:
                # At a clamped edge the whole plate does not twist, though a companion may.
                carried += corners[k] - twist[k] if corner.holds_twist else -twist[k]
                unresolved[k] = carried - sum(shares.values())
            for edge, share in shares.items():
                totals[edge.index] += share + unresolved[k] / len(shares)
        return Forces(totals, corners, unresolved, soil_force(problem, self.parts, self.threads))
