"""What only saves time must change no result: each is set against the long way."""

import itertools

import numpy as np
import pytest
from support import (
    BASIC,
    GROUPS,
    RITZ_ALLOWANCE,
    clear_of_corners,
    group_errors,
    run_python,
    slow_except,
    unit_plate,
)

import platebend as pb
from platebend._kernels.grading import graded
from platebend._methods.basis import Basis
from platebend._methods.piecewise import Mesh
from platebend._methods.ritz.stiffness import StiffnessOperator
from platebend._model.edges import boundary
from platebend._model.problem import pose

CENTRAL = [pb.Uniform(1), pb.Patch(2, (0.3, 0.7), (0.5, 0.9)), pb.Line(1, 0.5, (0.2, 1.2))]
LOADS = {
    "central": CENTRAL,
    "ramp": [pb.Trapezoidal(0, 1, "x")],
    "nearly": [pb.Patch(2, (0.3, 0.7 + 1e-6), (0.5, 0.9))],
    "moment": [pb.EdgeMoment(1, "bottom"), pb.Uniform(1)],
}


@pytest.mark.parametrize("loads", LOADS)
@pytest.mark.parametrize(
    "edges", slow_except(["SSSS", "CSCS", "SFSF", "SCSF", "SGSG"], "SSSS", "SCSF")
)
@pytest.mark.filterwarnings("ignore::platebend.TheoryWarning")
def test_a_mirrored_grid_has_the_values_at_its_points(edges, loads):
    solution, random = (
        pb.solve(unit_plate(edges, 1.4), LOADS[loads], tol=1e-9),
        np.random.default_rng(0),
    )
    for shape in ((150, 151), (151, 150)):
        grid = solution.grid(*shape, fields=BASIC)
        i, j = (random.integers(1, count - 1, 300) for count in shape)
        found = {name: grid[name][j, i] for name in BASIC}
        assert max(group_errors(found, solution.at(grid.x[i], grid.y[j], BASIC))) < 1e-8


@pytest.mark.parametrize(
    "edges", slow_except(["CCCC", "CFFF", "FCFC", "GCGF", "SCSF", "CSCF"], "CFFF")
)
def test_even_functions_give_what_all_functions_do(edges, monkeypatch):
    plate = unit_plate(edges, 1.4)
    short = pb.solve(plate, CENTRAL[:2], method="ritz")
    monkeypatch.setattr("platebend._methods.ritz.galerkin.is_own_mirror_image", lambda *_: False)
    long = pb.solve(plate, CENTRAL[:2], method="ritz")
    assert short.history[-1].unknowns < 0.6 * long.history[-1].unknowns
    found, expected = (each.grid(30, 40, fields=BASIC) for each in (short, long))
    assert np.all(
        group_errors(found, expected, clear_of_corners(plate, found)) < 1e-8 * RITZ_ALLOWANCE
    )
    assert short.reactions().edges == pytest.approx(long.reactions().edges, abs=1e-8)


@pytest.mark.parametrize("edges", ["CCCC", "CFFF", "FFFF", "SFFS", "GFSC"])
@pytest.mark.parametrize(("coupling", "twist"), [(0.3, 0.35), (-0.9, 0.95), (-0.6, 0.3), (0, 0.01)])
def test_the_folded_stiffness_is_that_of_the_energy(edges, coupling, twist):
    stiffness = pb.Stiffness(D11=1, D22=2, D12=coupling, D66=twist)
    plate = pb.Plate(a=2, b=3, h=0.1, stiffness=stiffness, edges=edges, supports=[pb.Foundation(1)])
    along, across = (
        Basis(Mesh(side * np.array([0, 0.01, 0.3, 1]), [4, 6, 7]), ends)
        for side, ends in zip((2, 3), boundary(plate).ends, strict=True)
    )
    operator = StiffnessOperator(pose(plate, ()), along, across, 1)
    weights = np.random.default_rng(0).normal(size=(across.size, along.size))
    forces = operator.forces(weights)
    assert operator.forces(operator.solve(forces, 1e-13)[0]) == pytest.approx(forces, abs=1e-9)


def test_a_result_does_not_depend_on_what_was_solved_before():
    code = """
import sys, platebend as pb
for a in map(float, sys.argv[1:]):
    plate = pb.Plate(a=a, b=2 * a, h=0.02, E=1e12, nu=0.3, edges="CCFS")
    w = pb.solve(plate, pb.Uniform(1), tol=1e-3).at(1, 1).w
print(w.hex())
"""
    assert run_python(code, "3") == run_python(code, "7", "1.1", "3")


@pytest.mark.parametrize(
    "shape",
    slow_except(
        [*itertools.product(["SSSS", "SCSF", "CFFF", "CCSS"], [0.6, 1, 4])],
        ("SSSS", 4),
        ("SCSF", 1),
    ),
)
def test_a_level_summit_is_the_peak(shape):
    """With a trace of another load, the field is not known to be smooth."""
    plate = unit_plate(*shape)
    quick = pb.solve(plate, pb.Uniform(1))
    thorough = pb.solve(plate, [pb.Uniform(1), pb.Sinusoidal(1e-13)])
    for name in ("w", "Mx", "My", "Mxy"):
        first, second = quick.extrema(name), thorough.extrema(name)
        size = abs(second.largest.usable.value)
        for side in ("max", "min"):
            peaks = [getattr(each, side) for each in (first, second)]
            assert peaks[0].singular or abs(peaks[0].value - peaks[1].value) < 1e-5 * size


@pytest.mark.parametrize("edges", slow_except(["SSSS", "SFSF", "CSFS"], "SFSF"))
def test_a_pressure_s_shorter_series_stay_within_its_estimate(edges):
    load = pb.Pressure(lambda x, y: np.cos(3 * x + 5 * y) + x * x)
    rough, fine = (pb.solve(unit_plate(edges, 1.4), load, tol=tol) for tol in (1e-4, 1e-7))
    errors = group_errors(*(each.grid(23, 23, fields=BASIC) for each in (rough, fine)))
    assert np.all(errors <= [rough.error[group[0]] for group in GROUPS])


def test_grading():
    knots = graded(np.array([0.0, 1.0]), np.array([0.0]), np.array([0.1]))
    assert knots.tolist() == [0, 0.125, 0.25, 0.5, 1]


def test_even_functions_leave_no_odd_rounding_at_free_edges():
    plate = pb.Plate(a=3.3, b=13, h=0.15, E=30e9, nu=0, edges="CFSF")
    corners = pb.solve(plate, pb.Temperature(20, 1e-5), tol=1e-7).reactions().corners
    assert corners["bottom_right"] == pytest.approx(corners["top_right"], rel=1e-9)
    assert pb.solve(unit_plate("FCFC", nu=-0.9), pb.Uniform(1)).error["Qx"] < 1e-4


def test_a_kink_on_a_line_of_symmetry_is_no_summit():
    solution = pb.solve(unit_plate("SCSF", 3.0080258226034937, nu=0), pb.Uniform(1), tol=1e-9)
    peak = solution.extrema("Mx_bottom").max
    beside = solution.at(np.linspace(0.499, 0.5, 101), peak.y, "Mx_bottom").Mx_bottom
    assert peak.value >= beside.max() * (1 - 1e-9)
