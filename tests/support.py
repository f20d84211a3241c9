"""Plates, random loads and error measures that the tests share."""

import itertools
import re
import subprocess
import sys
import unicodedata
from pathlib import Path

import numpy as np
import pytest

import platebend as pb

DATA = Path(__file__).parent / "data"
GROUPS = (("w",), ("slope_x", "slope_y"), ("Mx", "My", "Mxy"), ("Qx", "Qy", "Vx", "Vy"))
BASIC = [name for group in GROUPS for name in group]
RITZ_ALLOWANCE = np.array([1, 1, 10, 1000])
ALL_EDGES = ["".join(letters) for letters in itertools.product("SCF", repeat=4)]
STABLE = [e for e in ALL_EDGES if "C" in e or e.count("S") > 1]
LEVY = [e for e in STABLE if "SS" in (e[::2], e[1::2])]
OFFICE_SLAB = """\
title = "Office slab"
[plate]
a = "5 m"
b = "10 m"
h = "5 cm"
E = "210 GPa"
nu = 0.3
edges = "SSSS"
[[loads]]
kind = "uniform"
q = "4 kN/m2"
"""
CONCRETE = """\
[concrete]
fck = "25 MPa"
Ecs = "23.8 GPa"
d = "7.5 cm"
As = "4.02 cm2/m"
g = "3.44 kN/m2"
q = "2 kN/m2"
psi2 = 0.4
t0 = 0
"""
SQUARE_SLAB = [('"5 m"', "6"), ('"10 m"', "6"), ('"5 cm"', "0.1")]


def built(spec, kind=None):
    """From a reference file: a class's name, and its arguments."""
    given = {k: tuple(v) if isinstance(v, list) else v for k, v in spec.items() if k != "kind"}
    return getattr(pb, kind or spec["kind"])(**given)


def reference_plate(case):
    given = {
        key: case[key] for key in ("a", "b", "h", "E", "nu", "edges", "immovable") if key in case
    }
    if "stiffness" in case:
        given["stiffness"] = built(case["stiffness"], "Stiffness")
    for key, kind in (("supports", None), ("openings", "Opening"), ("zones", "Zone")):
        if key in case:
            given[key] = [built(spec, kind) for spec in case[key]]
    return pb.Plate(**given)


def slow_except(values, *quick):
    """Parameters of which `make test` runs a few, and `make test-slow` the others."""
    assert all(value in values for value in quick)
    return [pytest.param(v, marks=() if v in quick else pytest.mark.slow) for v in values]


def unit_plate(edges="SSSS", b=1.0, nu=0.3, a=1.0):
    """With D = 1."""
    h = min(a, b) / 10
    return pb.Plate(a=a, b=b, h=h, E=12 * (1 - nu**2) / h**3, nu=nu, edges=edges)


def one_of_each_load(plate, number, axis):
    """Loads of every shape, placed by `number(low, high)` and turned by `axis()`."""

    def span(side):
        start = number(0, 0.6)
        return start * side, (start + number(0.1, 0.4)) * side

    a, b = plate.a, plate.b
    return [
        pb.Uniform(number(0.5, 1)),
        pb.Trapezoidal(0, 1, axis()),
        pb.Trapezoidal(2, -1, axis(), span(a), span(b)),
        pb.Patch(2, span(a), span(b)),
        pb.Line(0.3, span(a), number(0.1, 0.9) * b),
        pb.Line(0.3, number(0.1, 0.9) * a, span(b)),
        pb.Point(0.2, number(0.1, 0.9) * a, number(0.1, 0.9) * b),
    ]


def random_loads(rng, plate):
    """A fixed, irregular set of loads, for a test that needs only one."""
    return one_of_each_load(plate, rng.uniform, lambda: "xy"[rng.integers(2)])


def total_force(plate, load):
    """From the load's own arguments."""

    def length(where, side):
        return side if where is None else np.ptp(where) if isinstance(where, tuple) else 1

    match load:
        case pb.Point():
            return load.P
        case pb.Line():
            strength = load.p
        case pb.Trapezoidal():
            strength = (load.q0 + load.q1) / 2
        case _:
            strength = load.q
    return (
        strength
        * length(getattr(load, "x", None), plate.a)
        * length(getattr(load, "y", None), plate.b)
    )


def group_errors(found, expected, mask=...):
    """Each group's largest difference, relative to its largest expected magnitude."""
    return np.array(
        [
            max(np.abs(found[n] - expected[n])[mask].max() for n in group)
            / max(np.abs(expected[n])[mask].max() for n in group)
            for group in GROUPS
        ]
    )


def clear_of_corners(plate, grid):
    """The nodes a tenth of the short side from every corner that has no simple support."""
    mask = np.ones((len(grid.y), len(grid.x)), bool)
    for i, j in itertools.product((0, 2), (1, 3)):
        if "S" not in plate.edges[i] + plate.edges[j]:
            distance = np.hypot(grid.x - i // 2 * plate.a, grid.y[:, None] - j // 2 * plate.b)
            mask &= distance >= 0.1 * min(plate.a, plate.b)
    return mask


def run_python(code, *arguments, **options):
    """In a fresh interpreter; returns what it printed."""
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments],
        capture_output=True,
        text=True,
        timeout=120,
        **options,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def pages_of(path):
    """The text of each page of a PDF."""
    import pypdf

    texts = (unicodedata.normalize("NFKC", p.extract_text()) for p in pypdf.PdfReader(path).pages)
    return [re.sub(r"\s+", " ", text) for text in texts]
