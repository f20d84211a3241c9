"""Whole designs. With nu = 0, a slab between two free edges is a beam, whose forces are known."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from support import STABLE, slow_except

import platebend as pb
from platebend import concrete

WEIGHT = pb.SelfWeight(25e3)


def slab(edges="SFSF", a=4.0, b=3.0, h=0.16, nu=0.0):
    return pb.Plate(a=a, b=b, h=h, E=30e9, nu=nu, edges=edges)


def cases(dead=(), live=(), **more):
    return [
        pb.LoadCase("dead", [WEIGHT, *dead]),
        pb.LoadCase("live", live, variable=True, psi="office", **more),
    ]


def design(plate, loads, **more):
    return concrete.design(plate, loads, **{"fck": 25e6, "cover": 0.025} | more)


def test_a_one_way_slab_by_hand():
    result = design(slab(), cases([pb.Uniform(1e3)], [pb.Uniform(3e3)]))
    load, main, across = 1.4 * 8e3, result.layer("bottom", "x"), result.layer("bottom", "y")
    assert (main.Md, main.x) == pytest.approx((load * 4**2 / 8, 2))
    assert main.d == pytest.approx(0.16 - 0.025 - main.bar / 2)
    assert across.d == pytest.approx(0.16 - 0.025 - main.bar - across.bar / 2)
    lever = (main.d + math.sqrt(main.d**2 - 2 * main.Md / (0.85 * 25e6 / 1.4))) / 2
    assert main.As_needed == pytest.approx(main.Md / (500e6 / 1.15 * lever))
    assert (main.As_minimum, across.As_minimum) == pytest.approx((2.4e-4, 1.2e-4))
    d = min(main.d, result.layer("top", "x").d)
    assert [shear.VSd for shear in result.shears] == pytest.approx([load * (2 - d)] * 2, rel=1e-4)
    assert result.deflection.elastic == pytest.approx(
        5 * 6.2e3 * 4**4 / 384 / (result.plate.E * 0.16**3 / 12)
    )
    assert (result.deflection.slab.As, result.deflection.slab.d) == (main.As_provided, main.d)
    assert result.ok and "Punching, crack width" in result.verdict and "secondary" in result.verdict


def test_the_balcony_of_bastos():
    moment, plate = 13.14e3, slab("CFFF", a=1.5, h=0.12)
    railing = pb.Line((moment - 3e3 * 1.5**2 / 2) / 1.5, 1.5, (0, 3))
    top = design(plate, cases([railing]), cover=None, d=0.1).layer("top", "x")
    assert (top.Md, top.As_needed) == pytest.approx((24.835e3, 6.2761e-4), rel=1e-4)


@pytest.mark.parametrize("edges", slow_except(STABLE[::4], STABLE[0]))
def test_every_layer_carries_every_pattern(edges):
    rng = np.random.default_rng(STABLE.index(edges))
    plate = slab(edges, 2.5, rng.uniform(1.5, 4), 0.2, 0.2)
    live = [pb.Patch(4e3, (0, 1.2), (0, plate.b)), pb.Patch(-9e3, (1.5, 2.5), (0.2, 1.4))]
    result = design(plate, cases([], live, pattern=True))
    for gamma, *acts in itertools.product((1, 1.4), (0, 1.4), (0, 1.4)):
        loads = [gamma * WEIGHT, *(k * load for k, load in zip(acts, live, strict=True))]
        solution = pb.solve(plate, loads, tol=1e-4)
        for layer in result.layers:
            peak = solution.extrema(f"M{layer.direction}_{layer.face}").largest.usable
            assert abs(peak.value) <= 1.01 * layer.Md + 20
    for layer in result.layers:
        assert layer.As_provided == pytest.approx(math.pi * layer.bar**2 / 4 / layer.spacing)
        assert layer.As_provided >= max(layer.As_needed, layer.As_minimum)
        assert layer.bar <= plate.h / 8 and 0.07 <= layer.spacing <= 0.33
        assert layer.spacing <= 0.2 or layer.As_needed <= layer.As_minimum


@pytest.mark.parametrize(
    ("edges", "b", "shares"),
    [
        ("SSSS", 5, (0.67, 0.67, 0.67, 0.67)),
        ("CSSS", 8, (0.67, 0.67, 1, 0.67)),
        ("SCSC", 9, (1, 0.5, 0.67, 1)),
    ],
)
def test_minimum_steel_follows_table_19_1(edges, b, shares):
    result = design(slab(edges, b=b, h=0.2, nu=0.2), cases(), fck=20e6)
    assert [layer.As_minimum for layer in result.layers] == pytest.approx(
        [3e-4 * s for s in shares]
    )


@pytest.mark.slow
def test_a_section_that_cannot_carry_its_moment_fails_with_the_least_h():
    loads = cases([], [pb.Line(60e3, 2, (0, 3))])
    result = design(slab(h=0.12), loads)
    assert not result.ok and result.deflection is None
    assert "bottom x" in result.failures()[0] and "x/d" in result.failures()[0]
    assert f"least h that passes is {100 * result.least_h:.0f} cm" in result.verdict
    assert design(slab(h=result.least_h), loads).ok
    assert not design(slab(h=result.least_h - 0.01), loads).ok
    assert np.isinf(result.steel(9, 3).As_x_bottom[1, 4])


@pytest.mark.parametrize("gap", [0.02, 0.1, 0.13, 0.3, 3.95])
def test_a_wall_next_to_a_support_counts_in_proportion_to_its_distance(gap):
    result = design(slab(), cases([pb.Line(90e3, gap, (0, 3))]))
    shear, near = result.shears[gap > 2], min(gap, 4 - gap)
    d = min(shear.x, 4 - shear.x)
    wall = 90e3 * (min(near / d, 1) - near / 4)
    assert shear.VSd == pytest.approx(1.4 * (wall + 4e3 * (2 - d)), rel=1e-4)
    assert ("shear is too large: left support" in result.verdict) == (0.1 <= gap < 2)


def test_more_load_next_to_a_support_never_gives_less_shear():
    widths = np.linspace(0.05, 0.4, 8)
    patches = [pb.Patch(350e3, (0, width), (0, 3)) for width in widths]
    shears = [design(slab(h=0.3), cases([patch])).shears[0].VSd for patch in patches]
    assert shears == sorted(shears)


def test_shear_between_two_opposite_loads_is_checked():
    walls = [pb.Line(120e3, 1.8, (0, 3)), pb.Line(-120e3, 2.2, (0, 3))]
    worst = design(slab(), cases(walls)).shears[-1]
    assert worst.where == "beside a load" and 1.8 < worst.x < 2.2 and not worst.ok
    assert worst.VSd == pytest.approx(1.4 * 120e3 * 0.9, rel=0.01)


def test_a_thin_cantilever_and_a_flexible_span_fail():
    assert "least thickness, 10 cm" in design(slab("CFFF", a=0.6, h=0.09), cases()).verdict
    assert design(slab(a=5.5, h=0.12), cases()).failures() == ["The deflection is too large."]


@pytest.mark.parametrize(
    ("loads", "more", "said"),
    [
        ([pb.LoadCase("dead", pb.Uniform(1e3))], {}, "own weight"),
        (cases(), {"combination": {"dead": 1}}, "not from the standard's ultimate"),
        ([pb.LoadCase("dead", WEIGHT, gamma=1)], {}, "not from the standard's ultimate"),
        (cases(), {"exposure": "III"}, "class III"),
    ],
)
def test_reservations_stand_on_the_verdict(loads, more, said):
    verdict = design(slab(), loads, **more).verdict
    assert verdict.startswith("Verdict: OK, with reservations") and said in verdict


def test_the_map_reaches_the_steel_needed_and_exports(tmp_path):
    result = design(slab("SSSS", nu=0.2), cases([], [pb.Point(20e3, 2, 1.5)]))
    grid = result.steel(41, 31)
    assert grid.As_y_bottom.max() == pytest.approx(result.layer("bottom", "y").As_needed)
    assert grid.As_x_top[15, 20] == 0 < grid.As_x_top[0, 0]
    pb.export(grid, tmp_path / "steel.csv")
    assert "As_x_bottom (cm2/m)" in (tmp_path / "steel.csv").read_text()
    assert len(pb.plot.steel(result).axes) == 8


SIZES = {"a": 6, "b": 5, "h": 0.11, "edges": "CSSS", "fck": 25e6, "d": 0.08, "As": 4e-4}


@pytest.mark.slow
@pytest.mark.parametrize(
    "wall", [(), (pb.Line(5e3, 3, (1, 4)),), (pb.Patch(-3e4, (1, 5), (1, 4)),)]
)
def test_a_slab_with_cases_is_checked_as_the_same_slab_with_g_and_q(wall):
    old = concrete.Slab(
        **SIZES, g=concrete.BuildUp(extra=1e3), q=3e3, psi2=0.4, loads=wall, masonry=True
    )
    new = concrete.Slab(
        **SIZES, cases=cases([pb.Uniform(1e3), *wall], [pb.Uniform(3e3)]), masonry=True
    )
    first, second = map(concrete.check_deflection, (old, new))
    for name in ("total", "live", "after_walls", "Ma", "pressure"):
        assert getattr(second, name) == pytest.approx(getattr(first, name), rel=1e-5), name
    assert concrete.least(new) == concrete.least(old)


def test_a_patterned_slab_deflects_at_least_as_in_any_pattern():
    live = [pb.Patch(9e3, (0, 3), (0, 5)), pb.Patch(-6e3, (3, 6), (0, 2)), pb.Point(2e4, 4, 4)]
    patterned = concrete.Slab(**SIZES, cases=cases([], live, pattern=True))
    found = concrete.check_deflection(patterned)
    for acts in itertools.product((0, 1), repeat=3):
        one = replace(patterned, cases=cases([], list(itertools.compress(live, acts))))
        check = concrete.check_deflection(one)
        assert check.total <= found.total * (1 + 1e-5) and check.live <= found.live * (1 + 1e-5)


def test_bad_input_names_its_cause():
    for make, cause in (
        (lambda: design(slab(), [pb.LoadCase("dead", [])]), "no loads"),
        (lambda: design(slab(), cases(), cover=25), "cover"),
        (lambda: design(slab(), cases(), cover=None, d=0.159), "no cover"),
        (lambda: design(slab(), cases(), fyk=500), "fyk"),
        (lambda: design(slab(), cases(), As=-4e-4), "As"),
        (lambda: concrete.Slab(**SIZES), "load cases"),
        (lambda: concrete.Slab(**SIZES, q=2e3, cases=cases()), "one of them"),
    ):
        with pytest.raises(pb.InputError, match=cause):
            make()


def test_a_slab_that_passes_only_while_it_is_uncracked_says_so():
    loads = cases([pb.Uniform(1e3)], [pb.Uniform(2e3)])
    result = design(slab("SSSS", 6, 6, 0.1, 0.2), loads, fck=30e6)
    assert result.ok and "cracks that the whole live load leaves" in result.verdict
