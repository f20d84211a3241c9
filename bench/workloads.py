"""The plates that are timed, and how a contender's error is measured."""

import itertools
from dataclasses import replace

import numpy as np

import platebend as pb

Q, FLOOR_LOAD = 4e3, 1e4
DENSE, HUGE, SMALL = (501, 1001), (2001, 4001), (101, 101)
MIXED = [pb.Uniform(Q), pb.Patch(5e3, x=(1, 2), y=(3, 5)), pb.Point(1e4, x=3.105, y=7.305)]
WIDER = {
    "orthotropic": {
        "E": None,
        "nu": None,
        "stiffness": pb.Stiffness(D11=2e7, D22=4e6, D12=4e5, D66=1e6),
    },
    "foundation": {"supports": [pb.Foundation(2e7)]},
}
GROUPS = (("w",), ("Mx", "My", "Mxy"), ("Qx", "Qy"))
_calls = itertools.count()


def plate(edges="SSSS", b=10):
    """Never the same plate twice, though the difference is far below any error measured here."""
    stretch = 1 + 1e-15 * next(_calls) % 1e-10
    if "SS" not in (edges[::2], edges[1::2]) and b != 5:  # or its bases would be those of the last
        b *= 1 + 1e-11 * (next(_calls) % 400)
    return pb.Plate(a=5 * stretch, b=b * stretch, h=0.05, E=210e9, nu=0.3, edges=edges)


def solve(edges="SSSS", loads=None, b=10, **options):
    return pb.solve(plate(edges, b), loads or pb.Uniform(Q), **options)


def solve_wider(kind, **options):
    """The plain panel's sides and load, on a plate of another kind."""
    wider = replace(plate(), **WIDER[kind])
    return pb.solve(wider, pb.Uniform(Q), **options)


def flat_slab(columns, rows, offset=0.0):
    """So many bays each way. The inner columns stand up to `offset` off their lines."""
    rng, sides = np.random.default_rng(2), np.array([6.0 * columns, 6.0 * rows])
    places = np.array(list(itertools.product(range(columns + 1), range(rows + 1)))) * 6.0
    places += rng.uniform(-offset, offset, places.shape) * (places % sides > 0)
    supports = [pb.Column(x, y) for x, y in places]
    return pb.Plate(a=sides[0], b=sides[1], h=0.22, E=30e9, nu=0.2, edges="FFFF", supports=supports)


def exact(edges="SSSS", loads=None, b=10):
    return solve(edges, loads, b, tol=1e-7 if edges == "CCCC" else 1e-11)


def scattered(count):
    return np.random.default_rng(0).random((2, count)) * [[5], [10]]


def wheels(count, size=0.4):
    places = np.random.default_rng(1).random((count, 2)) * [4.5, 9.5]
    return [pb.Patch(1e4, x=(x, x + size), y=(y, y + size)) for x, y in places]


def worst_error(found, expected, mask=...):
    """The largest error of any field, relative to the largest magnitude in its group."""
    errors = []
    for group in GROUPS:
        names = [name for name in group if name in found]
        if names:
            scale = max(np.abs(np.asarray(expected[name])[mask]).max() for name in names)
            errors += [
                np.abs(np.subtract(found[n], expected[n])[mask]).max() / scale for n in names
            ]
    return float(max(errors))


def clear_of(points, grid, radius=0.5):
    """A mask of the nodes outside the neighbourhoods of singular points."""
    return np.all([np.hypot(grid.x - x, grid.y[:, None] - y) >= radius for x, y in points], axis=0)
