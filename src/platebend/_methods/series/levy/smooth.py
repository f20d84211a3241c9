"""Lévy's series for `Sinusoidal` and `Pressure` loads.

They are solved as if the plate were simply supported all round. Unloaded modes then restore
its true edges.
"""

from dataclasses import replace

import numpy as np

from platebend._base.checks import Array
from platebend._methods.protocol import Part
from platebend._methods.series.double_sum import DoubleSum
from platebend._methods.series.expansion import Expansion, in_sines, ramps
from platebend._methods.series.frame import Frame, frame_of
from platebend._model.edges import ALL_SIMPLE
from platebend._model.law import Membrane
from platebend._model.lengths import short_side
from platebend._model.loads.kinds import Sinusoidal

from .general.modes import Loading
from .general.parts import GeneralModeSum
from .joint import ByGroup, JointSum
from .parts import ModeSum, Strip, TermByTerm

MAX_EDGE_MODES = 16384
_LOW_MODES = 64
_DETUNING = 1e-6  # it errs by its square, and rounding grows by its inverse


def _mismatch(frame: Frame, m: Array, n: Array, q: Array) -> Array:
    """[mode, edge, 2]: the first and third inward derivative of the double series q[n, m]."""
    gamma = np.pi / frame.width * n[:, None]
    slope = q * gamma / frame.equation.resistance(np.pi / frame.span * m, gamma)
    odd = np.stack([slope, -slope * gamma**2], axis=-1)
    at_far_edge = (odd * (2 * (n % 2) - 1)[:, None, None]).sum(axis=0)
    return np.stack([odd.sum(axis=0), at_far_edge], axis=1)


def _mode_sum(
    frame: Frame, m: Array, strips: list[Strip], mismatch: Array | None = None
) -> TermByTerm:
    if frame.problem.is_classical:
        if mismatch is not None:  # into the kernel's units
            alpha = np.pi / frame.span * m[:, None, None]
            mismatch = (
                mismatch * frame.rigidity * (np.pi / frame.span) ** 4 / alpha ** np.array([1, 3])
            )
        return ModeSum(frame, m, strips, mismatch)
    further = np.zeros((2, len(m), 4))
    if mismatch is not None:
        further[0, :, 1::2], further[1, :, 1::2] = mismatch[:, 0], -mismatch[:, 1]
    amplitudes = np.reshape([amplitude for amplitude, _ in strips], (-1, len(m)))
    return GeneralModeSum(frame, m, [Loading(y) for _, y in strips], amplitudes, further)


def _off_resonance(frame: Frame) -> list[tuple[Frame, float]]:
    """Frames with weights, whose sum stands for this one under a smooth load.

    Compression that a clamped plate bears can buckle the simply supported one, on which these parts
    rest. Right at that force, the mean of a little more and a little less is taken.
    """
    problem = frame.problem
    if frame.ends.are_simple or not problem.membrane.compresses:
        return [(frame, 1.0)]
    equation, modes = frame.equation, _modes(_LOW_MODES)
    waves = np.pi / frame.span * modes, np.pi / frame.width * modes[:, None]
    left = equation.resistance(*waves) / equation._replace(Nx=0.0, Ny=0.0).resistance(*waves)
    if np.abs(left).min() > _DETUNING / 2:
        return [(frame, 1.0)]
    forces = [
        ((f * problem.equation.Nx,) * 2, (f * problem.equation.Ny,) * 2)
        for f in (1 - _DETUNING, 1 + _DETUNING)
    ]
    return [
        (frame_of(replace(problem, membrane=Membrane(*each)), frame.turned), 0.5) for each in forces
    ]


def _double_series(frame: Frame, m: Array, n: Array, q: Array) -> list[DoubleSum | TermByTerm]:
    """The answer to the load ΣΣ q[n, m] sin sin, in the frame's own axes."""
    problem = frame.problem
    supported = DoubleSum(problem, n, m, q.T) if frame.turned else DoubleSum(problem, m, n, q)
    if frame.ends.are_simple:
        return [supported]
    return [supported, _mode_sum(frame, m, [], _mismatch(frame, m, n, q))]


def sinusoidal_parts(
    frame: Frame, loads: list[Sinusoidal], last: float = np.inf
) -> list[DoubleSum | TermByTerm]:
    waves = [
        (load.n, load.m, load.q) if frame.turned else (load.m, load.n, load.q) for load in loads
    ]
    waves = [wave for wave in waves if wave[0] <= last]
    if not waves:
        return []
    along, across, strengths = np.array(waves).T
    (m, column), (n, row) = (np.unique(modes, return_inverse=True) for modes in (along, across))
    q = np.zeros((len(n), len(m)))
    np.add.at(q, (row, column), strengths)
    return [
        part
        for each, share in _off_resonance(frame)
        for part in _double_series(each, m, n, share * q)
    ]


def _ramp_strips(c: Array, width: float) -> list[Strip]:
    return list(zip(c[:2], ramps(width), strict=True))


def _modes(count: int) -> Array:
    return np.arange(1.0, count + 1)


def partial_pressure_parts(
    frame: Frame, expansion: Expansion, count: int
) -> list[DoubleSum | TermByTerm]:
    """The modes up to `count` of an expansion, in the frame's own axes."""
    m = _modes(count)
    c = in_sines(expansion.c.T, m).T
    parts: list[DoubleSum | TermByTerm] = [_mode_sum(frame, m, _ramp_strips(c, frame.width))]
    for each, share in _off_resonance(frame):
        parts += _double_series(each, m, _modes(len(c) - 2), share * c[2:])
    return parts


def pressure_parts(frame: Frame, expansion: Expansion, tol: float) -> tuple[list[Part], float]:
    """All of an expansion but its bilinear part, and the relative error that this adds."""
    parts: list[Part] = []
    error = 0.0
    sines_across, sines_along = (count - 2 for count in expansion.c.shape)  # after the two ramps
    sizes = expansion.needed
    if not frame.ends.are_simple:  # such an edge answers a short wave across with a long one
        sizes = tuple((len(expansion.c), columns) for _, columns in sizes)
    for each, share in _off_resonance(frame):
        c = share * expansion.c
        if sines_across or sines_along:
            parts.append(
                ByGroup([_sine_parts(each, c[:rows, :columns]) for rows, columns in sizes])
            )
        if sines_across and not frame.ends.are_simple:
            restored, tail = _restored_edges(each, c, tol)
            parts, error = [*parts, restored], max(error, tail)
    return parts, error


def _sine_parts(frame: Frame, c: Array) -> list[TermByTerm]:
    m, n = _modes(c.shape[1] - 2), _modes(len(c) - 2)
    parts: list[TermByTerm] = []
    if len(m):
        ramped = _mode_sum(frame, m, _ramp_strips(c[:, 2:], frame.width))
        double = _double_series(frame, m, n, c[2:, 2:]) if len(n) else []
        parts.append(JointSum(frame, len(m), [ramped, *double]))
    if len(n):  # the load left on the two simple supports is a single series the other way
        supported = replace(frame.problem.plate, edges=ALL_SIMPLE)
        crosswise = frame_of(replace(frame.problem, plate=supported), not frame.turned)
        parts.append(_mode_sum(crosswise, n, _ramp_strips(c[2:].T, frame.span)))
    return parts


def _restored_edges(frame: Frame, c: Array, tol: float) -> tuple[TermByTerm, float]:
    """What gives that crosswise series the plate's true edges, and its relative error."""
    n, supported = _modes(len(c) - 2), replace(frame.problem.plate, edges=ALL_SIMPLE)
    law = frame.equation.law
    scale = 0.3 / np.pi * np.abs(c).max() * min(short_side(supported, axis) for axis in (0, 1))
    count = 256
    while True:
        m = _modes(count)
        mismatch = _mismatch(frame, m, n, in_sines(c[2:, :2].T, m).T)
        slopes, thirds = np.abs(mismatch).sum(axis=1).T
        shears = max(law.H, law.mean) * (np.pi / frame.span * m) ** 2 * slopes + law.D22 * thirds
        tail = float(shears[count // 2 :].sum() / 3 / scale)  # the terms fall like 1 / m³
        if tail <= tol or count >= MAX_EDGE_MODES:
            return _mode_sum(frame, m, [], mismatch), tail
        count *= 2
