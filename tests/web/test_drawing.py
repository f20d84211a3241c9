"""Floors, undo, combinations and verdicts on the page, against the library."""

import re
import tomllib

import pytest
from pages import drag, open_case, shown, summary
from playwright.sync_api import expect
from pytest import approx
from serving import pixel, settle

import platebend as pb
from platebend._web.gallery import STARTS

pytestmark = pytest.mark.slow
SIZES = {"a": 10, "b": 10, "h": 0.2, "E": 26.8e9, "nu": 0.2}
SLAB = {"plate": SIZES, "loads": [{"kind": "uniform", "q": 5e3}]}
BALCONY = {
    "plate": SIZES | {"a": 1.5, "b": 4, "h": 0.15, "edges": "CFFF"},
    "loads": [{"kind": "self_weight", "unit_weight": 25e3}],
    "concrete": {"fck": 30e6, "d": 0.12, "As": 6e-4},
    "solver": {"tol": 1e-4},
}


def centre(**parts):
    return approx(1e3 * pb.solve(pb.Plate(**SIZES, **parts), pb.Uniform(5e3)).at(5, 5).w, rel=2e-5)


def draw(page, kind, start, end=None):
    page.select_option("#part-tool", kind)
    drag(page, start, end or start)


def test_a_floor_is_drawn_dragged_typed_and_undone(page):
    open_case(page, SLAB)
    draw(page, "column", (0.3, 0.3))
    draw(page, "line_support", (0.8, 0), (0.8, 1))
    draw(page, "beam", (0, 0.7), (0.8, 0.7))
    draw(page, "opening", (0.1, 0.8), (0.3, 0.9))
    draw(page, "zone", (0.2, 0.2), (0.4, 0.4))
    supports = [pb.Column(3, 3), pb.LineSupport(8, (0, 10)), pb.Beam(EI=1e8, x=(0, 8), y=7)]
    areas = {"openings": [pb.Opening((1, 3), (8, 9))], "zones": [pb.Zone(0.3, (2, 4), (2, 4))]}
    drawn = centre(supports=supports, **areas)
    assert shown(page) == drawn

    drag(page, (0.3, 0.3), (0.6, 0.2), release=False)
    expect(page.locator("#status")).to_contain_text("A coarse sketch")
    expect(page.locator("#point-values")).to_have_css("opacity", "0.25")
    page.mouse.up()
    moved = centre(supports=[pb.Column(6, 2), *supports[1:]], **areas)
    assert shown(page) == moved
    page.fill("#supports-0-size-0", "40 cm")
    page.fill("#supports-0-k", "5e4")
    typed = centre(supports=[pb.Column(6, 2, (0.4, 0.4), 5e7), *supports[1:]], **areas)
    assert shown(page) == typed

    for key, expected in (
        ("Control+z", None),
        ("Control+z", moved),
        ("Control+z", drawn),
        ("Control+y", moved),
    ):
        with page.expect_request("**/api/view*"):
            page.keyboard.press(key)
        assert expected is None or shown(page) == expected
    page.go_back()
    expect(page.locator("#supports-0-x")).to_have_value("3")
    page.click("#undo")
    expect(page.locator("#part-count")).to_have_text(" (4)")
    assert shown(page) == centre(supports=supports, openings=areas["openings"])
    page.click("#redo")
    page.focus("#plan-zones-0")
    page.keyboard.press("Delete")
    expect(page.locator("#redo")).to_be_disabled()
    assert shown(page) == centre(supports=supports, openings=areas["openings"])


def test_columns_can_be_drawn_under_a_plate_that_cannot_yet_stand(page):
    open_case(page, SLAB | {"plate": SIZES | {"edges": "FFFF"}})
    page.fill("#plate-a", "1000 cm")
    assert "mechanism" in summary(page)
    for corner in ((0, 0), (1, 0), (1, 1), (0, 1)):
        draw(page, "column", corner)
    columns = [pb.Column(x, y) for x in (0, 10) for y in (0, 10)]
    assert shown(page) == centre(edges="FFFF", supports=columns)


def test_cases_combinations_and_envelopes(page):
    wall = {"kind": "line_support", "x": 4, "y": [0, 10]}
    loads = [*SLAB["loads"], {"kind": "uniform", "q": 3e3}]
    open_case(page, SLAB | {"supports": [wall], "loads": loads, "points": [[2, 5]]})
    page.select_option("#loads-1-case", "live")
    page.check("#loads-1-per_bay")
    page.click("#part-card > summary")
    page.click("#card-supports-0 > summary")
    page.fill("#supports-0-x", "3")  # the bays follow the wall
    plate = pb.Plate(**SIZES, supports=[pb.LineSupport(3, (0, 10))])
    live = pb.LoadCase("live", pb.per_bay(plate, 3e3), variable=True, pattern=True)
    analysis = pb.analyse(plate, [pb.LoadCase("permanent", pb.Uniform(5e3)), live])

    def expect_w(source):
        assert shown(page) == approx(1e3 * source.at(2, 5).w, rel=2e-3)

    governing = analysis.envelope("characteristic").extrema("w").max.value
    assert f"{1e3 * governing:.4g}" in summary(page)
    page.select_option("#combination", "live")
    page.select_option("#side", "max")
    expect_w(analysis.envelope({"live": 1}).max)
    page.select_option("#combination", "permanent")
    expect_w(analysis["permanent"])
    assert f"{1e3 * governing:.4g}" in summary(page)
    page.select_option("#combination", "ultimate")
    page.select_option("#side", "min")
    expect_w(analysis.envelope("ultimate").min)
    page.click("#combination-card > summary")
    page.click("#add-combination")
    page.fill("#combinations-0-factors-live-0", "2")
    page.fill("#combinations-0-factors-live-1", "")
    page.fill("#cases-0-name", "crowd")
    page.keyboard.press("Enter")
    expect_w(analysis.envelope({"permanent": 1.4, "live": 2}).min)
    with page.expect_download() as download:
        page.click("#save")
    saved = tomllib.loads(download.value.path().read_text())
    assert saved["loads"][1] == {"kind": "uniform", "q": 3e3, "case": "crowd", "per_bay": True}


def test_the_verdict_is_on_what_is_drawn(page):
    open_case(page, BALCONY)
    assert "meets the deflection limits" in summary(page)
    page.click("#tabs [data-value=concrete]")
    page.fill("#plate-h", "170")
    expect(page.locator("#concrete-cover")).to_have_value("15")  # d = 140 mm
    assert page.locator("#concrete-d").count() == 0
    page.click("#tools [data-value=line]")
    drag(page, (1, 0), (1, 1))
    page.fill("#loads-1-p", "200")
    expect(page.locator("#verdict")).not_to_contain_text("meets")
    assert "The slab fails the deflection check" in summary(page)
    page.select_option("#material", "Steel")
    assert "There is no verdict" in summary(page)


def test_weight_and_density_follow_the_material_and_walls_follow_the_sides(page):
    wall = {"kind": "line_support", "x": 4, "y": [0, 10]}
    weight = {"kind": "self_weight", "unit_weight": 4.5e3}
    open_case(page, {"plate": SIZES | {"density": 450}, "supports": [wall], "loads": [weight]})
    page.select_option("#material", "Steel")
    page.locator("#plate-b").clear()
    page.locator("#plate-b").press_sequentially("12 m")
    plate = pb.Plate(a=10, b=12, h=0.2, E=210e9, nu=0.3, supports=[pb.LineSupport(4, (0, 12))])
    assert shown(page) == approx(1e3 * pb.solve(plate, pb.SelfWeight(78.5e3)).at(5, 6).w, rel=2e-5)
    page.click("#tabs [data-value=modes]")
    expect(page.locator("#plate-density")).to_have_value("7850")


def test_a_check_with_loads_of_its_own_is_never_green(page):
    tip = {"kind": "line", "p": 2e5, "x": 1.5, "y": [0, 4]}
    open_case(page, BALCONY | {"loads": [tip], "concrete": BALCONY["concrete"] | {"g": 4e3}})
    assert "no verdict on the loads that are drawn" in summary(page)
    page.click("#tabs [data-value=concrete]")
    page.click("#take-drawn")
    assert "The slab fails" in summary(page)


def test_a_plate_that_buckles_still_shows_its_shapes(page):
    steel = {"a": 1, "b": 1, "h": 0.005, "E": 210e9, "nu": 0.3}
    open_case(page, {"plate": steel, "loads": [{"kind": "in_plane", "Nx": -2e5}]})
    page.click("#tabs [data-value=modes]")
    expect(page.locator(".modes figcaption").first).to_contain_text("k = 4.000", timeout=20_000)


@pytest.mark.parametrize("name", STARTS)
def test_each_start_of_the_gallery(page, name):
    page.select_option("#lang", "pt")
    page.click("#new")
    page.click(f"#start-{name}")
    assert re.search(r"Mx \S+", summary(page))
    expect(page.locator("#summary")).not_to_have_class("fails")
    assert page.locator(".error:visible").count() == 0
    page.mouse.move(*pixel(page, 0.3, 0.4))
    expect(page.locator("#hover")).to_contain_text(STARTS[name][1])
    page.click("#undo")
    settle(page)
    expect(page.locator("#plate-a")).to_have_value("5")
