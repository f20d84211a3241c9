"""Which panels are symmetric; and their large grids, from a half or a quarter."""

from collections.abc import Sequence

import numpy as np

from platebend._base.checks import Array
from platebend._kernels.mirrors import is_symmetric, mirror
from platebend._model.edges import boundary
from platebend._model.formulas import BASIC_FIELDS, differentials
from platebend._model.law import Law
from platebend._model.problem import Problem

from .protocol import Part
from .summation import fill

LEAST_NODES = 20_000  # below it, looking for symmetry costs about what it saves
# A field's mirror image changes its sign with each derivative across the mirror.
_SIGNS = {
    name: tuple((-1) ** order for order in next(iter(differentials(Law.isotropic(1, 0.3))[name])))
    for name in BASIC_FIELDS
}


def is_own_mirror_image(problem: Problem, axis: int) -> bool:
    """Whether the edges and each load are their own mirror images along this axis."""
    first, last = boundary(problem.plate).ends[axis]
    side = (problem.plate.a, problem.plate.b)[axis]
    return (
        first.kind == last.kind
        and problem.edge_moments[first.index] == problem.edge_moments[last.index]
        and not problem.smooth
        and problem.membrane.is_even
        and all(
            own.first == own.last and is_symmetric(np.array(own.ends, float), side)
            for own in (parcel[axis] for parcel in problem.parcels)
        )
    )


def fill_mirrored(
    problem: Problem,
    parts: Sequence[Part],
    nodes: tuple[Array, Array],
    names: tuple[str, ...],
    outs: Sequence[Array],
    threads: int,
) -> None:
    x, y = (
        own[: (len(own) + 1) // 2]
        if is_own_mirror_image(problem, axis) and is_symmetric(own, side)
        else own
        for axis, (own, side) in enumerate(
            zip(nodes, (problem.plate.a, problem.plate.b), strict=True)
        )
    )
    fill(parts, x, y, names, [out[: len(y), : len(x)] for out in outs], threads, on_grid=True)
    if len(x) * len(y) < outs[0].size:
        mirror(outs, len(y), len(x), [_SIGNS[name] for name in names], threads)
