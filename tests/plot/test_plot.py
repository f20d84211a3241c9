import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.contour import ContourSet
from pytest import approx

import platebend as pb

PLATE = pb.Plate(a=5, b=10, h=0.05, E=210e9, nu=0.3)
SOLUTION = pb.solve(PLATE, pb.Uniform(4e3))
LOADS = [
    pb.Point(1e3, 2.5, 5),
    pb.Line(500, 0, (1, 4)),
    pb.Patch(1e3, (1, 2), (1, 3)),
    pb.Trapezoidal(0, 100),
    pb.SelfWeight(1e3),
    pb.Sinusoidal(50, 2, 1),
    pb.Pressure(lambda x, y: x * y),
]


def contours(ax):
    return next(item for item in ax.collections if isinstance(item, ContourSet))


def texts(ax):
    return [text.get_text() for text in ax.texts]


def test_field():
    ax = pyplot.figure().add_subplot()
    assert pb.plot.field(SOLUTION, "Mx", ax) is ax and ax.get_aspect() == 1
    assert texts(ax) == ["10.17"] and "kN·m/m" in ax.figure.axes[1].get_ylabel()
    assert contours(ax).levels[0] == 0 and 10.17 <= contours(ax).levels[-1] < 12
    assert texts(pb.plot.field(SOLUTION, "w", units="US")) == ["0.4147"]


def test_signed_fields_are_centred_on_zero():
    clamped = pb.solve(pb.Plate(**vars(PLATE) | {"edges": "CCCC"}), pb.Uniform(4e3))
    for limits in ({}, {"vmin": -2, "vmax": 5}):
        filled = contours(pb.plot.field(clamped, "Mx", **limits))
        assert filled.norm(0) == approx(0.5) and filled.cmap.name == "RdBu_r"
    assert (filled.levels[0], filled.levels[-1]) == (-2, 5)
    with pytest.raises(pb.InputError, match="below vmax"):
        pb.plot.field(clamped, "Mx", vmin=3, vmax=1)


def test_a_point_load_does_not_wreck_the_scale():
    solution = pb.solve(PLATE, pb.Point(1e4, 2.5, 5))
    filled = contours(pb.plot.field(solution, "Qx"))
    # Half a metre away, the shear is close to P / 2πr.
    assert filled.levels[-1] == approx(10 / np.pi, rel=0.15) and filled.extend == "both"


@pytest.mark.parametrize("edges", ["SSSS", "CFFF"])
def test_every_diagram_draws(edges, monkeypatch):
    monkeypatch.setattr(pyplot, "show", lambda: pytest.fail("show was called"))
    solution = pb.solve(pb.Plate(**vars(PLATE) | {"edges": edges}), LOADS, tol=1e-3)
    sheet = pb.plot.sheet(solution, list(solution.error) if edges == "SSSS" else None)
    assert len(sheet.axes) == 2 * (24 if edges == "SSSS" else 6)
    surface, section, reactions, sketch = drawn = [
        draw(solution)
        for draw in (pb.plot.surface, pb.plot.section, pb.plot.reactions, pb.plot.sketch)
    ]
    for ax in drawn:
        ax.figure.canvas.draw()

    peak = 1e3 * solution.extrema("w").max.value
    assert surface.collections[0].get_array().max() == approx(peak, rel=0.05)
    x, w = section.lines[0].get_data()
    assert (x[0], x[-1]) == (0, 5) and w == approx(1e3 * solution.at(x, 5).w)
    assert surface.zaxis_inverted() and section.yaxis_inverted()
    # In the order of LOADS, in N. The sinusoid has no resultant, and ∫∫ x y = a² b² / 4.
    load = 1000 + 500 * 3 + 1000 * 2 + 50 * 50 + 50 * 50 + 625
    labels = [text.replace("−", "-").removeprefix("Σ ") for text in texts(reactions)]
    assert len(labels) == (8 if edges == "SSSS" else 1)
    assert sum(float(label.split()[0]) for label in labels) == approx(load / 1e3, rel=1e-3)
    assert sketch.get_title().startswith(f"5 m × 10 m, $h$ = 50 mm, {edges}")


def test_the_surface_is_the_deflected_shape():
    """A half-wave has the amplitude q / (π⁴ D (1/a² + 1/b²)²), and 4/π² of it as mean."""
    ax = pb.plot.surface(pb.solve(PLATE, pb.Sinusoidal(4e3)))
    amplitude = 1e3 * 4e3 / (np.pi**4 * 2403846.15 * (1 / 25 + 1 / 100) ** 2)
    heights = ax.collections[0].get_array()
    assert heights.max() == approx(amplitude, rel=0.01)
    assert heights.mean() == approx(4 / np.pi**2 * amplitude, rel=0.01)


def test_the_sketch_puts_each_load_in_its_place():
    ax = pb.plot.sketch(PLATE, LOADS[:3])
    assert [tuple(text.xy) for text in ax.texts] == [(2.5, 5), (0, 2.5), (1.5, 2)]
    assert list(ax.images[0].get_extent()) == [1, 2, 1, 3]


def test_no_load_draws():
    solution = pb.solve(PLATE, [])
    assert (
        texts(pb.plot.field(solution)) == [] and "Σ 0 kN" in texts(pb.plot.reactions(solution))[0]
    )


def test_section_follows_its_line():
    distance, values = pb.plot.section(SOLUTION, "Mx", (0, 0), (5, 10)).lines[0].get_data()
    assert distance[-1] == approx(125**0.5) and values[len(values) // 2] == approx(10.168309)


def test_reactions_and_sketch_are_labelled():
    assert "−9.253 kN" in texts(pb.plot.reactions(SOLUTION))
    assert texts(pb.plot.sketch(PLATE, LOADS)) == ["1 kN", "0.5 kN/m", "1 kN/m²"]


def test_convergence_shows_both_series():
    levy, navier = pb.plot.convergence(SOLUTION, "w").lines
    assert "Lévy" in levy.get_label() and navier.get_ydata()[0] == approx(
        0.010651 / 0.010129 - 1, rel=0.01
    )
    with pytest.raises(pb.InputError, match="no series"):
        pb.plot.convergence(pb.solve(pb.Plate(**vars(PLATE) | {"edges": "CCCC"}), []))


@pytest.mark.parametrize("sides", [(1, 10), (10, 1), (1, 3)])
def test_labels_on_long_plates_neither_meet_nor_leave_the_figure(sides):
    plate = pb.Plate(a=sides[0], b=sides[1], h=0.05, E=30e9, nu=0.2)
    solution = pb.solve(plate, pb.Uniform(5e3))
    for ax in (pb.plot.reactions(solution), pb.plot.field(solution, "Mxy")):
        ax.figure.draw_without_rendering()
        boxes = [text.get_window_extent() for text in (*ax.texts, ax.title)]
        assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(boxes)
        assert all(box.x0 >= 0 and box.x1 <= ax.figure.bbox.width for box in boxes)
