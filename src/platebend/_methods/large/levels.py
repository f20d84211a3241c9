"""A large deflection on one mesh: reached in load steps, or from the mesh before."""

import math
from functools import partial

import numpy as np

from platebend._base.checks import Array
from platebend._base.quadrature import composite
from platebend._methods.basis import Basis
from platebend._methods.edge_forces import stretched_pull
from platebend._methods.piecewise import DeflectedFields, Deflection, Mesh
from platebend._methods.protocol import Answer, Forces, Settings
from platebend._methods.ritz.galerkin import Galerkin
from platebend._methods.summation import on_grid
from platebend._model.problem import Problem

from .equilibrium import Equilibrium, State
from .fields import StretchedFields

_GROWTH = 3  # of the load, from step to step
_STEP_ACCURACY = 0.03  # a step only has to stay on the path
_NODES = np.linspace(0, 1, 17)


def _transfer(old: Basis, new: Basis) -> Array:
    """[new function, old function]"""
    order = int(max(old.mesh.counts.max(), new.mesh.counts.max()))
    nodes, weights = composite(np.union1d(old.mesh.knots, new.mesh.knots), order)
    tables = old.mesh.table(nodes) @ old.tables[0:3:2, :, : old.size]
    return new.fit(nodes, *(weights[:, None] * tables))


class Level:
    """`direct` has the loads that cover the plate, and `local` is the linear answer to the rest."""

    def __init__(
        self,
        direct: Problem,
        local: Answer,
        meshes: tuple[Mesh, Mesh],
        settings: Settings,
        before: "Level | None",
    ) -> None:
        self.plate, self._local = direct.plate, local
        # A symmetric plate may wrinkle into a shape that is not.
        self.linear = Galerkin(
            direct, direct.parcels, [], meshes, settings.tol, settings.threads, uses_symmetry=False
        )
        self.equations, self.bases = Equilibrium(self.linear, local.parts), self.linear.bases
        self.unknowns = self.linear.unknowns + self.equations.stretching.size
        accuracy = min(settings.tol, 1e-3)
        weights = self._carried_over(before) if before else self._stepped()
        start = self.equations.state(1.0, weights, None, accuracy / 100)
        self.state: State = self.equations.balanced(start, accuracy)
        self.unstable_steps: int = self.equations.unstable_steps
        self.unstable_steps += before.unstable_steps if before else 0
        weights = np.pad(self.state.weights, (0, 4))
        own = Deflection(self.plate, self.bases[0].tables, self.bases[1].tables, weights)
        self._own = DeflectedFields(*meshes, own)
        self.part = StretchedFields(
            [*local.parts, self._own], self.equations.stretching, self.state.displacements
        )

    def _carried_over(self, before: "Level") -> Array:
        along, across = map(_transfer, before.bases, self.bases)
        return across @ before.state.weights @ along.T

    def _stepped(self) -> Array:
        """From a load under which the linear deflection is at most h, so that it keeps its path."""
        plate, (rows, columns) = self.plate, self.equations.shape
        parts = [*self._local.parts, self.linear.part]
        linear = np.abs(on_grid(parts, plate.a * _NODES, plate.b * _NODES, ("w",), 1)).max()
        weights = self.linear.weights[:rows, :columns]  # per unit of the load's factor
        for left in range(math.ceil(math.log(max(linear / plate.h, 1), _GROWTH)), 0, -1):
            factor = _GROWTH**-left
            start = self.equations.state(factor, factor * weights, None, _STEP_ACCURACY / 100)
            weights = self.equations.balanced(start, _STEP_ACCURACY).weights / factor
        return weights

    def reactions(self) -> "partial[Forces]":
        """What finds them later, without keeping the equations."""
        pull = partial(stretched_pull, self.plate, [self.part])
        loads = self.linear.loads - self.equations.membrane_work(self.state)
        return partial(_sum_of, self.linear.under(loads, self._own, pull), self._local)


def _sum_of(own: Galerkin, local: Answer) -> Forces:
    assert local.forces is not None
    first, second = own.forces(), local.forces()
    unresolved = sum(each.unresolved for each in (first, second) if each.unresolved is not None)
    return Forces(
        first.edges + second.edges,
        first.corners + second.corners,
        np.asarray(unresolved),
        first.soil + second.soil,
    )
