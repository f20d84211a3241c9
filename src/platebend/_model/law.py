"""The plate's law: how moments follow from curvatures, and the energy that this stores.

Every method and every field formula takes it from here.
"""

import math
from typing import Any, NamedTuple

Derivative = tuple[int, int]  # (i, j) stands for ∂ⁱ⁺ʲw / ∂xⁱ∂yʲ
Differential = dict[Derivative, float]  # the sum of each derivative times its factor

# Each moment, the curvature on which it does work, and how often that stands in the tensor.
_CURVATURES = {"Mx": ((2, 0), 1), "My": ((0, 2), 1), "Mxy": ((1, 1), 2)}


class EnergyTerm(NamedTuple):
    """The energy is half the integral of the sum of factor × first × second."""

    factor: float
    first: Derivative
    second: Derivative


class Law(NamedTuple):
    D11: float
    D22: float
    D12: float
    D66: float

    @staticmethod
    def isotropic(rigidity: float, nu: float) -> "Law":
        return Law(rigidity, rigidity, nu * rigidity, (1 - nu) * rigidity / 2)

    @property
    def H(self) -> float:
        """Half the factor on w,xxyy."""
        return self.D12 + 2 * self.D66

    @property
    def mean(self) -> float:
        return math.sqrt(self.D11 * self.D22)

    @property
    def coupling(self) -> float:
        """Poisson's ratio, on a plate that is stretched until D11 = D22."""
        return self.D12 / self.mean

    def turned(self) -> "Law":
        return Law(self.D22, self.D11, self.D12, self.D66)

    def moments(self) -> dict[str, Differential]:
        return {
            "Mx": {(2, 0): -self.D11, (0, 2): -self.D12},
            "My": {(2, 0): -self.D12, (0, 2): -self.D22},
            "Mxy": {(1, 1): -2 * self.D66},
        }

    def energy(self) -> list[EnergyTerm]:
        """The work of the moments on the curvatures."""
        return [
            EnergyTerm(-count * factor, curvature, derivative)
            for name, (curvature, count) in _CURVATURES.items()
            for derivative, factor in self.moments()[name].items()
            if factor
        ]


class Membrane(NamedTuple):
    """Forces per length in the plane, tension positive. Each varies across its direction."""

    Nx: tuple[float, float] = (0.0, 0.0)  # at y = 0 and at y = b
    Ny: tuple[float, float] = (0.0, 0.0)  # at x = 0 and at x = a
    Nxy: float = 0.0

    @property
    def is_even(self) -> bool:
        """Whether it leaves the terms of a sine series apart."""
        return self.Nx[0] == self.Nx[1] and self.Ny[0] == self.Ny[1] and not self.Nxy

    @property
    def compresses(self) -> bool:
        """Somewhere, and in some direction."""
        return min(*self.Nx, *self.Ny) < 0 or min(self.Nx) * min(self.Ny) < self.Nxy**2

    def less(self, other: "Membrane") -> "Membrane":
        nx, ny = (
            (mine[0] - theirs[0], mine[1] - theirs[1])
            for mine, theirs in zip(self[:2], other[:2], strict=True)
        )
        return Membrane(nx, ny, self.Nxy - other.Nxy)

    def at(self, along: Any, across: Any) -> tuple[Any, Any, float]:
        """Nx, Ny and Nxy at fractions of the sides a and b."""
        nx = self.Nx[0] + (self.Nx[1] - self.Nx[0]) * across
        return nx, self.Ny[0] + (self.Ny[1] - self.Ny[0]) * along, self.Nxy


NO_MEMBRANE = Membrane()


class Equation(NamedTuple):
    """The plate's equation with even membrane forces, as a sine series sees it."""

    law: Law
    bedding: float = 0.0
    Nx: float = 0.0
    Ny: float = 0.0

    def turned(self) -> "Equation":
        return Equation(self.law.turned(), self.bedding, self.Ny, self.Nx)

    def resistance(self, alpha: Any, gamma: Any) -> Any:
        """The pressure that a unit deflection sin(αx) sin(γy) takes."""
        law, x, y = self.law, alpha * alpha, gamma * gamma
        return (
            (law.D11 * x + 2 * law.H * y + self.Nx) * x + (law.D22 * y + self.Ny) * y + self.bedding
        )
