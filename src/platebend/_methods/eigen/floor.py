"""A floor's modes of vibration, from the factors that its loads would use."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from platebend._base.checks import Array
from platebend._methods.floors import degree_for, progress
from platebend._methods.floors.fields import CellFields
from platebend._methods.floors.levels import first_level
from platebend._methods.floors.mesh import CellMesh
from platebend._methods.floors.space import Space
from platebend._methods.floors.system import System
from platebend._methods.protocol import Part
from platebend._model.lengths import neighbourhood
from platebend._model.loads.kinds import Sinusoidal
from platebend._model.plate import Plate

from .largest import Pencil, largest_pairs
from .question import Question, Spectrum

_MESHES = 3
_FINER = 30  # the next mesh is graded for a tolerance this much lower


@dataclass(frozen=True)
class _Shapes:
    plate: Plate
    mesh: CellMesh
    vectors: Array  # [mode, cell, y, x]: the coefficients of Legendre's polynomials

    def parts(self, weights: Array) -> list[Part]:
        return [CellFields(self.plate, self.mesh, np.tensordot(weights, self.vectors, 1))]


def _spectrum(question: Question, space: Space, system: System, tol: float) -> Spectrum:
    """The unknowns are the coefficients times the roots of their masses, for symmetry."""
    plate, table = question.problem.plate, space.shapes.coefficients
    masses = question.mass + question.density * (space.mesh.depths - plate.h)
    means = 1 / (2 * np.arange(space.degree + 1) + 1)  # of the polynomials' squares
    roots = np.sqrt(np.multiply.outer(masses * space.widths.prod(axis=1), np.outer(means, means)))

    def deflection(vector: Array) -> Array:
        forces = space.scales * (table.T @ (roots * vector.reshape(space.shape)) @ table)
        return space.coefficients(system.solve(forces).weights)

    pencil = Pencil(roots.size, lambda vector: (roots * deflection(vector)).ravel())
    inverses, vectors = largest_pairs(pencil, question.count, tol / 100)
    # One more solution damps what the iteration left in the smallest cells, which weigh nothing.
    shapes = np.array([deflection(vector) for vector in vectors]) / inverses[:, None, None, None]
    return Spectrum(1 / inverses, _Shapes(plate, space.mesh, shapes))


def pairs(question: Question, tol: float) -> Iterator[tuple[Spectrum, Spectrum]]:
    """Two degrees on each of some ever finer meshes."""
    problem, plate = question.problem, question.problem.plate
    # By Weyl's law, the modes have about so many half-waves per length.
    per_length = 2 * math.sqrt(question.count / (np.pi * plate.a * plate.b))
    with progress() as bar:
        for step in range(_MESHES):
            m, n = (math.ceil(side * per_length * 2**step / 4) for side in (plate.a, plate.b))
            wavy, aim = replace(problem, smooth=[Sinusoidal(1, m, n)]), tol / _FINER**step
            level = first_level([wavy], aim, neighbourhood(plate), degree_for(aim))
            coarse, fine = (
                _spectrum(question, space, level.system(index, problem.membrane, bar.update), tol)
                for index, space in enumerate(level.spaces)
            )
            yield coarse, fine
