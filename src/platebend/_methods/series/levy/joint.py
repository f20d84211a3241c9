"""Parts that hold other parts, so that a `Pressure` reaches a grid in fewer terms."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from platebend._base.checks import Array
from platebend._methods.protocol import Part, Request
from platebend._methods.series.double_sum import DoubleSum
from platebend._methods.series.frame import Frame
from platebend._model.formulas import FIELDS

from .parts import TermByTerm


class JointSum(TermByTerm):
    """Series with the same sines along the span, added up mode by mode."""

    def __init__(self, frame: Frame, count: int, members: Sequence[DoubleSum | TermByTerm]) -> None:
        self.frame, self.modes, self.members = frame, np.arange(1.0, count + 1), members

    def factors(self, across: Array, names: tuple[str, ...], threads: int) -> Array:
        total, turned = np.zeros((len(names), len(self.modes), len(across))), self.frame.turned
        for member in self.members:
            if isinstance(member, DoubleSum):
                modes = member.n if turned else member.m
                own = [member.single_factors(name, across, turned, threads) for name in names]
            else:
                modes, own = member.modes, list(member.factors(across, names, threads))
            rows = np.s_[:] if len(modes) == len(self.modes) else modes.astype(int) - 1
            for field, factors in zip(total, own, strict=True):
                field[rows] += factors
        return total


class ByGroup:
    """Each group of fields has its own parts, which may be none."""

    def __init__(self, parts: Sequence[Sequence[Part]]) -> None:
        self.parts = parts

    def _shares(self, request: Request) -> Iterator[tuple[Part, Request]]:
        pairs = zip(request.names, request.outs, strict=True)
        for group, own in groupby(pairs, lambda pair: FIELDS[pair[0]].group):
            names, outs = zip(*own, strict=True)
            for out in outs if not (request.add or self.parts[group]) else ():
                out[...] = 0
            for index, part in enumerate(self.parts[group]):
                yield part, Request(names, outs, request.add or index > 0, request.threads)

    def fill_grid(self, x: Array, y: Array, request: Request) -> None:
        for part, share in self._shares(request):
            part.fill_grid(x, y, share)

    def fill_points(self, x: Array, y: Array, request: Request) -> None:
        for part, share in self._shares(request):
            part.fill_points(x, y, share)


def single_series(parts: Sequence[Part]) -> Iterator[TermByTerm]:
    """Those among and within these parts. Of a `ByGroup`, the shears' are the longest."""
    for part in parts:
        if isinstance(part, ByGroup):
            yield from single_series(part.parts[-1])
        elif isinstance(part, JointSum):
            yield from single_series(part.members)
        elif isinstance(part, TermByTerm):
            yield part
