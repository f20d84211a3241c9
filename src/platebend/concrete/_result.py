"""The outcome of a deflection check."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ._slab import Slab


class Stage(NamedTuple):
    """The slab under one combination of loads."""

    pressure: float
    elastic: float  # the uncracked plate's deflection
    Ma: float
    I_eq: float
    immediate: float
    is_beside_singularity: bool


@dataclass(frozen=True)
class Outcome:
    """All in SI, per metre of width. The first five are for the quasi-permanent combination."""

    elastic: float
    Ma: float
    I_eq: float
    immediate: float
    total: float  # with creep, before the camber is taken off
    limit: float
    camber: float
    alpha_f: float
    Ecs: float
    Mr: float
    Ic: float
    x_II: float
    I_II: float
    live: float
    live_limit: float
    after_walls: float
    masonry_limit: float
    Mr_formation: float
    method: str
    slab: Slab = field(repr=False)
    stages: dict[str, Stage] = field(repr=False, hash=False)

    @property
    def net(self) -> float:
        """The total deflection less the camber."""
        return self.total - self.camber

    @property
    def cracked(self) -> bool:
        """Whether the quasi-permanent moment is above the cracking moment."""
        return self.Ma > self.Mr

    @property
    def cracks_form(self) -> bool:
        """Whether the rare combination forms cracks. This is for information: it fails nothing."""
        return self.stages["rare"].Ma > self.Mr_formation

    @property
    def ok(self) -> bool:
        """Whether every limit that applies is met."""
        return (
            self.net <= self.limit
            and self.live <= self.live_limit
            and (not self.slab.masonry or self.after_walls <= self.masonry_limit)
        )
