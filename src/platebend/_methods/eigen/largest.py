"""The largest eigenvalues of a symmetric operator, with none skipped."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from platebend._base.checks import Array
from platebend._base.stopping import checkpoint

Operator = Callable[[Array], Array]
_MOST_RESTARTS = 400
_SPARE_VECTORS = 24  # they pay where values lie close together


class Pencil(NamedTuple):
    """apply(v) = value × metric(v). The metric is positive definite, and `inverse` undoes it."""

    size: int
    apply: Operator
    metric: Operator = np.asarray
    inverse: Operator = np.asarray


def largest_pairs(pencil: Pencil, count: int, tol: float) -> tuple[Array, Array]:
    """The values, falling, and a row for each one's vector.

    Lanczos' method can miss one of two equal values. So those that it found are taken out, and it
    looks again from another start, until nothing larger is left.
    """
    random, operator = (
        np.random.default_rng(0),
        partial(LinearOperator, (pencil.size,) * 2, dtype=float),
    )

    def search(apply: Operator, wanted: int) -> tuple[Array, Array]:
        def watched(vector: Array) -> Array:
            checkpoint()
            return apply(vector)

        start = pencil.inverse(apply(pencil.inverse(random.normal(size=pencil.size))))
        values, vectors = eigsh(
            operator(watched),
            wanted,
            operator(pencil.metric),
            Minv=operator(pencil.inverse),
            which="LA",
            v0=start,
            ncv=min(2 * wanted + _SPARE_VECTORS, pencil.size),
            maxiter=_MOST_RESTARTS,
            tol=tol,
        )
        return values, vectors.T

    values, vectors = search(pencil.apply, count)
    while count > 1:
        duals = np.array([pencil.metric(vector) for vector in vectors])
        value, vector = search(partial(_deflated, pencil.apply, values, duals), 1)
        values, vectors = np.append(values, value), np.vstack([vectors, vector])
        if value[0] <= np.sort(values)[-count] * (1 + tol):
            break
    order = np.argsort(-values)
    return values[order], vectors[order]


def _deflated(apply: Operator, values: Array, duals: Array, vector: Array) -> Array:
    return apply(vector) - (values * (duals @ vector)) @ duals
