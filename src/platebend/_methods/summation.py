"""Adds up the parts of an answer."""

from collections.abc import Sequence

import numpy as np

from platebend._base.checks import Array
from platebend._base.stopping import checkpoint
from platebend._model.edges import Edge
from platebend._model.plate import Plate

from .protocol import Part, Request


def fill(
    parts: Sequence[Part],
    x: Array,
    y: Array,
    names: tuple[str, ...],
    outs: Sequence[Array],
    threads: int,
    *,
    on_grid: bool,
) -> None:
    checkpoint()
    if not parts:
        for out in outs:
            out[...] = 0
    for index, part in enumerate(parts):
        request = Request(names, outs, index > 0, threads)
        (part.fill_grid if on_grid else part.fill_points)(x, y, request)


def on_grid(
    parts: Sequence[Part], x: Array, y: Array, names: tuple[str, ...], threads: int
) -> Array:
    """Basic fields in shape (field, y, x)."""
    values = np.empty((len(names), len(y), len(x)))
    fill(parts, x, y, names, list(values), threads, on_grid=True)
    return values


def on_edge(
    parts: Sequence[Part],
    plate: Plate,
    edge: Edge,
    along: Array,
    names: tuple[str, ...],
    threads: int,
) -> Array:
    """Basic fields along an edge, in shape (field, node)."""
    x, y = edge.as_xy(np.array([edge.place(plate)]), along)
    return on_grid(parts, x, y, names, threads).reshape(len(names), -1)
