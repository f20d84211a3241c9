"""What a method takes and gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from platebend._base.checks import Array

Groups = tuple[float, ...]  # one number each for deflection, slopes, moments and shears
NO_ERROR: Groups = (0.0, 0.0, 0.0, 0.0)
CHUNK_VALUES = 2_000_000  # bounds the working memory of one pass


class Settings(NamedTuple):
    tol: float = 1e-6
    terms: int | None = None
    max_terms: int | None = None
    divisions: tuple[int, int] | None = None
    threads: int = 0  # 0 leaves the choice to OpenMP
    shared: Any = None  # what a method keeps from one set of loads to the next


class Request(NamedTuple):
    """Where to put which basic fields."""

    names: tuple[str, ...]
    outs: Sequence[Array]
    add: bool
    threads: int


class Part(Protocol):
    """One summand of a deflected surface."""

    def fill_grid(self, x: Array, y: Array, request: Request) -> None: ...

    def fill_points(self, x: Array, y: Array, request: Request) -> None: ...


class Forces(NamedTuple):
    """Upward forces, in the order of a `Boundary`'s edges and corners."""

    edges: Array
    corners: Array
    # Part of `edges`, at each corner: what a mesh leaves out of an unbounded shear.
    unresolved: Array | None = None
    soil: float = 0.0
    supports: Array | None = None  # of a floor, by its supports; foundations have the `soil`
    couples: Array | None = None  # [support, axis]: the moments that columns take


class Refinement(NamedTuple):
    """One step of a method that refines itself."""

    unknowns: int
    degree: int
    peak_deflection: float
    change: Groups | None


@dataclass(slots=True)
class Answer:
    """A method's result.

    `error` is relative to each group's scale; None means that it has to be measured against a
    converged answer. `allowance` is how many times the tolerance each group is promised.
    """

    parts: Sequence[Part]
    error: Groups | None
    forces: Callable[[], Forces] | None = None  # None: those of the converged answer
    is_converged: bool = True  # False for a plain partial sum or a fixed mesh
    deflection_guess: float | None = None  # the largest |w| among a few places; None if unknown
    allowance: Groups = (1.0, 1.0, 1.0, 1.0)
    advice: str = ""  # for a missed tolerance
    history: tuple[Refinement, ...] = ()
    coarser: Sequence[Part] = ()  # the same on the mesh before, which shows the local error
    has_stalled: bool = False  # an iteration ran out of steps
    has_buckled: bool = False  # a large deflection passed through unstable states
    may_be_mirrored: bool = False  # it has any symmetry that its problem has
    columns: Sequence[tuple[float, float, float]] = ()  # (x, y, upward force) of point columns


def slices(count: int, size: int) -> list[slice]:
    size = max(size, 1)
    return [slice(start, start + size) for start in range(0, count, size)]
