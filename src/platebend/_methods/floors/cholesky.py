"""Cholesky's factor of a floor's stiffness, in dense fronts along the mesh's own tree.

SuperLU makes a solution two to three times as slow, and cannot be interrupted.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf

from platebend._base.checks import Array
from platebend._base.errors import InputError
from platebend._base.stopping import checkpoint
from platebend._kernels.fronts import add_elements, add_update

from .mesh import Branch, Indices


class Elements(NamedTuple):
    """Each adds Gᵀ B G to the stiffness, and belongs to a cell. They are in their cells' order."""

    blocks: Array  # each kind's B
    kinds: Indices
    gather: Any  # sparse: the elements' G, one below the other
    cells: Indices


class _Front(NamedTuple):
    own: slice  # the unknowns that it eliminates
    rest: Any  # the others that these are coupled to
    diagonal: Array
    below: Array


class Unstable(InputError):
    pass


def _owners(branches: Sequence[Branch], groups: Sequence[Elements], count: int) -> Indices:
    """For each unknown, the smallest branch that holds all the cells which share it."""
    cells = branches[-1].end
    first, last = np.full(count, cells), np.zeros(count, np.intp)
    for blocks, _, gather, own in groups:
        sharing = np.repeat(own, np.diff(gather.indptr[:: blocks.shape[1]]))
        np.minimum.at(first, gather.indices, sharing)
        np.maximum.at(last, gather.indices, sharing)
    # The cells, and the gaps between them, each with the branch that it is first within.
    within = np.empty(2 * cells, np.intp)
    for index, (start, end, middle) in enumerate(branches):
        within[np.s_[2 * start : 2 * end] if middle is None else 2 * middle - 1] = index
    spans, which = np.unique(first * cells + last, return_inverse=True)
    ends = 2 * np.column_stack(np.divmod(spans, cells)) + (0, 1)
    return np.maximum.reduceat(within, ends.ravel())[::2][which]


class Cholesky:
    """`branches` come after their own two halves. `tick` is called now and then."""

    def __init__(
        self, branches: Sequence[Branch], groups: Sequence[Elements], tick: Callable[[], object]
    ) -> None:
        count = groups[0].gather.shape[1]
        owners = _owners(branches, groups, count)
        self._order, ranks = np.argsort(owners, kind="stable"), np.empty(count, np.intc)
        ranks[self._order] = np.arange(count)
        starts = np.append(0, np.cumsum(np.bincount(owners, minlength=len(branches)))).tolist()
        tables: list[tuple[Any, ...]] = [
            (blocks, kinds.astype(np.intc), gather.indptr, ranks[gather.indices], gather.data)
            for blocks, kinds, gather, _ in groups
        ]
        ranges = [
            group.cells.searchsorted([branch[:2] for branch in branches]).tolist()
            for group in groups
        ]
        places = np.empty(count, np.intc)
        self._fronts: list[_Front] = []
        updates: list[tuple[Any, Array]] = []
        for index, branch in enumerate(branches):
            is_whole = branch.middle is None
            halves = [] if is_whole else [updates.pop(), updates.pop()]
            own = [
                (*table, *each[index])
                for table, each in zip(tables, ranges, strict=True)
                if is_whole
            ]
            touched = [rest for rest, _ in halves]
            for blocks, _, rows, columns, _, first, last in own:
                touched.append(
                    columns[rows[first * blocks.shape[1]] : rows[last * blocks.shape[1]]]
                )
            unknowns = np.sort(np.concatenate(touched))  # np.unique takes three times as long
            unknowns = np.concatenate([unknowns[:1], unknowns[1:][unknowns[1:] > unknowns[:-1]]])
            places[unknowns] = np.arange(len(unknowns))
            front = np.zeros((len(unknowns), len(unknowns)), order="F")
            for arguments in own:
                add_elements(front, places, *arguments)
            for rest, update in halves:
                add_update(front, places[rest], update)
            updates.append(self._eliminate(front, slice(*starts[index : index + 2]), unknowns))
            tick()
            checkpoint()

    def _eliminate(self, front: Array, own: slice, unknowns: Any) -> tuple[Any, Array]:
        """Keeps the factor's columns, and returns the other unknowns with what is left on them."""
        size = own.stop - own.start
        if not size:
            return unknowns, front
        diagonal, failure = dpotrf(front[:size, :size], lower=True, clean=False)
        if failure:
            raise Unstable(
                "the floor's equations cannot be solved: it is nearly a mechanism, or its parts "
                "differ too much in stiffness or lie too close together"
            )
        below, update = front[size:, :size], front[size:, size:]
        if size < len(front):
            below = dtrsm(1.0, diagonal, below, side=1, lower=True, trans_a=True)
            update = dsyrk(-1.0, below, 1.0, update, lower=True)
        self._fronts.append(_Front(own, unknowns[size:].astype(np.intp), diagonal, below))
        return unknowns[size:], update

    def solve(self, forces: Array) -> Array:
        checkpoint()
        values = forces[self._order]
        for own, rest, diagonal, below in self._fronts:
            values[own] = found = dtrsv(diagonal, values[own], lower=True)
            values[rest] -= below @ found
        for own, rest, diagonal, below in reversed(self._fronts):
            values[own] = dtrsv(diagonal, values[own] - values[rest] @ below, lower=True, trans=1)
        result = np.empty_like(values)
        result[self._order] = values
        return result
