"""The page, end to end in Chromium."""

import json
import re
import tomllib
from urllib.parse import urlencode

import pypdf
import pytest
from pages import CASE, STEEL, centre_deflection, drag, shown, summary
from playwright.sync_api import expect
from pytest import approx
from serving import pixel, settle
from support import CONCRETE, OFFICE_SLAB, SQUARE_SLAB

import platebend as pb


@pytest.mark.slow
def test_opens_on_a_solved_example(page, site):
    page.goto(site[0])
    settle(page)
    expect(page.locator("#status")).to_contain_text("Lévy")
    assert page.locator(".peak").count() == 2 and page.locator("#sections .curve").count() == 2


def test_editing(page):
    assert shown(page) == 10.5338 and shown(page, "Mx") == 10.1683
    expect(page.locator("#peaks")).to_contain_text("10.53(2.5, 5)")
    page.fill("#plate-h", "10 cm")
    assert shown(page) == approx(10.533810 / 8, rel=1e-5)
    page.select_option("#material", "Aluminium")
    assert shown(page) == approx(centre_deflection(h=0.1, E=70e9, nu=0.33), rel=1e-5)
    page.select_option("#units", "US")
    assert shown(page) == approx(centre_deflection(h=0.1, E=70e9, nu=0.33) / 25.4, rel=1e-5)
    expect(page.locator("#plate-a")).to_have_value("16.4")


@pytest.mark.slow
def test_a_layup_on_a_foundation(page):
    page.select_option("#material", "layered")
    page.check("#foundation")
    page.fill("#supports-0-k", "0.5")
    page.fill("#plate-stiffness-layers-2", "20")
    page.select_option("#edge-3", "G")
    page.select_option("#new-kind", "temperature")
    page.click("#add-load")
    layers = [0.04, 0.03, 0.02, 0.03, 0.04]
    stiffness = pb.Stiffness.layered(layers, E1=11e9, E2=370e6, G=690e6, G_rolling=50e6)
    plate = {"h": 0.16, "E": None, "nu": None, "edges": "SSSG", "supports": [pb.Foundation(5e5)]}
    expected = centre_deflection(pb.Temperature(15, 1e-5), stiffness=stiffness, **plate)
    assert shown(page) == approx(expected, rel=1e-5)
    page.wait_for_url(re.compile("temperature"))
    page.reload()
    assert shown(page) == approx(expected, rel=1e-5)
    page.click("#tabs [data-value=reactions]")
    expect(page.locator("#tab-content")).to_contain_text("1. Foundation")
    page.select_option("#material", "Steel")
    assert shown(page) == approx(
        centre_deflection(pb.Temperature(15, 1e-5), **plate | {"E": 210e9, "nu": 0.3}), rel=1e-5
    )


@pytest.mark.slow
def test_modes_and_large_deflections(page):
    page.click("#tabs [data-value=modes]")
    page.fill("#plate-density", "7850")
    first = pb.vibration(pb.Plate(**STEEL), 7850).frequencies[0]
    expect(page.locator(".modes figcaption").first).to_have_text(f"1: {first:.4g} Hz")
    page.fill("#plate-h", "25")
    page.select_option("#solver-theory", "von_karman")
    page.check("#immovable")
    plate = pb.Plate(**STEEL | {"h": 0.025}, immovable=True)
    expected = pb.solve(plate, pb.Uniform(4e3), theory="von_karman").at(2.5, 5).w
    assert shown(page) == approx(1e3 * expected, rel=1e-4)


@pytest.mark.slow
def test_a_floor_is_drawn_and_kept(page, site):
    parts = {
        "supports": [{"kind": "wall", "x": [0, 5], "y": 7}],
        "openings": [{"x": [1, 2], "y": [1, 2]}],
    }
    page.goto(f"{site[0]}#{urlencode({'case': json.dumps(CASE | parts), 'field': 'w'})}")
    page.fill("#plate-h", "60")
    floor = {"supports": [pb.LineSupport((0, 5), 7)], "openings": [pb.Opening((1, 2), (1, 2))]}
    assert shown(page) == approx(centre_deflection(h=0.06, **floor), rel=1e-5)
    assert page.locator(".floor .wall").count() == page.locator(".floor .opening").count() == 1


@pytest.mark.slow
def test_edges_by_mouse_and_keyboard(page):
    x, y = pixel(page, 0, 0.3)
    page.mouse.click(x - 7, y)
    assert shown(page) == approx(centre_deflection(edges="CSSS"), rel=1e-5)
    page.focus("#plan-edge-3")
    page.keyboard.press("Enter")
    page.keyboard.press("Enter")
    assert shown(page) == approx(centre_deflection(edges="CSSF"), rel=1e-5)
    expect(page.locator("#tab-content")).to_contain_text("unknowns")


@pytest.mark.slow
def test_drawing_and_dragging(page):
    page.click("#tools [data-value=point]")
    page.mouse.click(*pixel(page, 0.2, 0.2))
    before = shown(page)
    assert before == approx(centre_deflection(pb.Point(1e4, 1, 2)), rel=1e-5)
    drag(page, (0.2, 0.2), (0.6, 0.4), release=False)
    during = centre_deflection(pb.Point(1e4, 3, 4))
    expect(page.locator("#point-values")).to_contain_text(f"{during:.6g}")
    page.mouse.up()
    page.keyboard.press("ArrowLeft")
    x = float(page.input_value("#loads-1-x"))
    assert 2.7 < x < 3 and shown(page) == approx(centre_deflection(pb.Point(1e4, x, 4)), rel=1e-5)
    page.keyboard.press("Delete")
    page.click("#tools [data-value=patch]")
    drag(page, (0.6, 0.8), (0.2, 0.6))
    drag(page, (0.6, 0.8), (0.8, 0.9))  # by its corner
    page.click("#tools [data-value=line]")
    drag(page, (0.4, 0.1), (0.45, 0.4))
    loads = pb.Patch(1e4, (1, 4), (6, 9)), pb.Line(6e3, 2, (1, 4))
    assert shown(page) == approx(centre_deflection(*loads), rel=1e-5)


@pytest.mark.slow
def test_every_kind_of_load(page):
    for kind in ("self_weight", "patch", "line", "point", "trapezoidal", "sinusoidal"):
        page.select_option("#new-kind", kind)
        page.click("#add-load")
    page.select_option("#loads-3-shape", "y")
    page.select_option("#loads-5-shape", "part")
    page.fill("#loads-6-m", "3")
    page.get_by_role("button", name="Remove 5. Point").click()
    loads = [
        pb.SelfWeight(78.5e3),
        pb.Patch(1e4, (1, 2), (2, 4)),
        pb.Line(6e3, 1.5, (2, 8)),
        pb.Trapezoidal(0, 5e3, "x", (1, 3), (2, 6)),
        pb.Sinusoidal(2e3, 3, 1),
    ]
    assert shown(page) == approx(centre_deflection(*loads), rel=1e-5)


@pytest.mark.slow
def test_hover_point_and_colour_range(page):
    page.click("#field-picker [data-value=Mx]")
    settle(page)
    page.mouse.move(*pixel(page, 0.5, 0.5))
    expect(page.locator("#hover")).to_have_text("Mx (2.5, 5) = 10.17 kN·m/m")
    page.fill("#points-0-0", "4,5")
    page.fill("#points-0-1", "8")
    assert (shown(page, "Mx"), shown(page, "Qx")) == (2.78083, -5.74737)
    before = page.locator("#map").screenshot()
    page.fill("#range-1", "5")
    expect(page.locator("#legend .ticks")).to_contain_text("5.00")
    assert page.locator("#map").screenshot() != before
    page.select_option("#other-field", "sigma_x")
    assert shown(page, "sigma_x") == approx(6 * 2780.826 / 0.05**2 / 1e6, rel=1e-5)


@pytest.mark.slow
def test_one_term_becomes_the_full_answer(page):
    page.select_option("#solver-method", "navier")
    page.fill("#solver-terms", "1")
    assert shown(page) == approx(0.010651 / 0.010129 * 10.5338, rel=1e-4)
    expect(page.locator("#tab-content")).to_contain_text("limit: 10.53381 mm")
    page.locator("#terms-slider").fill("31")
    assert shown(page) == 10.5338 and page.input_value("#solver-terms") == "31"
    expect(page.locator("#tab-content tbody tr")).to_have_count(16)


@pytest.mark.slow
def test_tabs(page):
    page.click("#tabs [data-value=reactions]")
    expect(page.locator("#tab-content")).to_contain_text("add up to 200.000 kN")
    page.click("#tabs [data-value=tables]")
    expect(page.locator("#tab-content tr", has_text="Marcus")).to_contain_text("9.458 (−7.0%)")
    page.click("#tabs [data-value=concrete]")
    page.click("#start-check")
    expect(page.locator("#verdict")).to_contain_text("no verdict. concrete: the plate is not of")
    page.select_option("#material", "Concrete C30")
    expect(page.locator("#tab-content .verdict")).to_contain_text("fails", timeout=30_000)
    page.fill("#concrete-cover", "2")
    expect(page.locator("#tab-content-form .error")).to_contain_text("from 10 to 150 mm")
    assert shown(page) == approx(centre_deflection(E=26.8e9, nu=0.2), rel=1e-5)


@pytest.mark.slow
def test_open_and_link(page, case_file):
    page.set_input_files(
        "#file",
        case_file(*SQUARE_SLAB, ("Office slab", "<img src=x onerror=alert(1)>"), more=CONCRETE),
    )
    expect(page.locator("#plate-a")).to_have_value("6")
    page.click("#tabs [data-value=concrete]")
    expect(page.locator("#tab-content")).to_contain_text("36.79 > 24.00 mm")
    deflection = shown(page)
    page.wait_for_url(re.compile("concrete"))
    page.reload()
    assert shown(page) == deflection and page.input_value("#title").startswith("<img")
    page.set_input_files(
        "#file",
        {
            "name": "bad.toml",
            "mimeType": "text/plain",
            "buffer": OFFICE_SLAB.replace("edges", "'<b>'").encode(),
        },
    )
    expect(page.locator("#general-error")).to_contain_text("bad.toml: plate: unknown key '<b>'")
    assert shown(page) == deflection


@pytest.mark.slow
def test_downloads(page):
    page.fill("#title", "Laje 1/2")
    page.fill("#output-spacing", "2.5")
    saved = {}
    for button in ("save", "results", "report"):
        with page.expect_download() as download:
            page.click(f"#{button}")
        saved[download.value.suggested_filename] = download.value.path()
    assert tomllib.loads(saved["Laje-1-2.toml"].read_text())["plate"] == STEEL | {"edges": "SSSS"}
    assert "\n2.5,5,10.53380" in saved["Laje-1-2.csv"].read_text()
    assert "10.53" in pypdf.PdfReader(saved["Laje-1-2.pdf"]).pages[0].extract_text()


@pytest.mark.slow
def test_errors_show_beside_their_cause_and_keep_the_text(page):
    for typed, message in (
        ("-3", "must be positive"),
        ("five", "a length"),
        ("1,500", "1500 if it is in thousands"),
    ):
        page.fill("#plate-a", typed)
        expect(page.locator("#plate-form .error").last).to_contain_text(message)
        expect(page.locator("#plate-a")).to_have_value(typed)
        expect(page.locator("body")).to_have_class("stale")
    page.fill("#plate-a", "5")
    assert shown(page) == 10.5338 and page.locator(".error:visible").count() == 0
    for side in range(3):
        page.select_option(f"#edge-{side}", "F")
    expect(page.locator("#plate-form .error")).to_contain_text("mechanism")


@pytest.mark.slow
def test_portuguese_on_a_tablet(page):
    page.set_viewport_size({"width": 768, "height": 1024})
    page.select_option("#lang", "pt")
    expect(page.locator("#plate-nu")).to_have_value("0,3")
    page.fill("#loads-0-q", "2,000")
    assert shown(page) == approx(10.533810 / 2, rel=1e-5)
    expect(page.locator("#peaks")).to_contain_text("5,267")
    page.fill("#plate-h", "0")
    expect(page.locator("#plate-form .error")).to_have_text("h = 0 deve ser positivo")
    assert page.evaluate("document.documentElement.scrollWidth") <= 768


@pytest.mark.slow
def test_old_numbers_are_dimmed_and_a_superseded_request_is_dropped(page):
    held = []
    page.route("**/api/view*", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/api/view*"):
        page.fill("#loads-0-q", "1")
    for selector in ("#map", "#peaks", "#point-values", "#governing", "#tab-content"):
        expect(page.locator(selector)).to_have_css("opacity", "0.25")
    expect(page.locator("#progress")).to_have_css("opacity", "1")
    with page.expect_event("requestfailed", lambda request: "api/view" in request.url):
        page.fill("#loads-0-q", "2")
    assert shown(page) == approx(10.533810 / 2, rel=1e-5)
    expect(page.locator("#governing")).to_have_css("opacity", "1")


@pytest.mark.slow
def test_the_design_takes_the_loads_that_are_drawn(page, case_file):
    slab = [('"10 m"', '"5 m"'), ('"5 cm"', '"14 cm"'), ("210", "27")]
    page.set_input_files("#file", case_file(*slab, more='[concrete]\nfck = "30 MPa"'))
    page.click("#tabs [data-value=concrete]")
    expect(page.locator("#verdict")).to_contain_text("meets the checks")
    page.click("#add-load")
    page.select_option("#loads-1-case", "live")
    page.fill("#loads-1-P", "500")
    expect(page.locator("#verdict")).to_contain_text("The slab fails", timeout=30_000)
    page.click("#tabs [data-value=reactions]")
    page.select_option("#combination", "ultimate")
    expect(page.locator("#peaks")).to_contain_text("1.4 permanent + 1.4 live")
    page.select_option("#side", "min")
    plate = pb.Plate(a=5, b=5, h=0.14, E=27e9, nu=0.3)
    least = pb.solve(plate, pb.Uniform(4e3)).at(2.5, 2.5).w
    assert shown(page) == pytest.approx(1e3 * least, rel=1e-5)


@pytest.mark.slow
def test_what_an_empty_point_and_an_outgrown_choice_fall_back_to(page):
    page.fill("#points-0-0", "1")
    page.fill("#points-0-0", "")
    assert shown(page) == 10.5338
    page.fill("#solver-terms", "3")
    page.select_option("#edge-0", "C")
    page.select_option("#edge-1", "C")
    assert shown(page) == approx(centre_deflection(edges="CCSS"), rel=1e-5)
    expect(page.locator("#terms-slider")).to_be_hidden()
    page.click("#field-picker [data-value=Mxy]")
    page.select_option("#edge-0", "S")
    page.select_option("#edge-1", "S")
    settle(page)
    # By symmetry there is no twist on the centre lines.
    assert page.locator("#sections .axis").count() == 2
    page.select_option("#new-kind", "trapezoidal")
    page.click("#add-load")
    expect(page.locator("#overlay .ramp")).to_have_count(1)


@pytest.mark.slow
@pytest.mark.parametrize("size", [(1366, 700), (1024, 768), (768, 1024), (390, 844), (360, 740)])
def test_the_plan_and_the_summary_stay_put(page, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    page.select_option("#lang", "pt", force=True)
    summary(page)
    before = [page.locator(each).bounding_box() for each in ("#map", "#summary")]
    for _ in range(6):
        page.click("#add-load")
    page.select_option("#loads-1-case", "acidental")
    page.fill("#plate-h", "5")  # which brings a warning
    page.click("#tabs [data-value=reactions]")
    assert "⚠" in summary(page)
    assert [page.locator(each).bounding_box() for each in ("#map", "#summary")] == before
    assert before[0]["y"] + before[0]["height"] < size[1]
    is_clipped = """(nodes) => nodes.filter((node) => node.checkVisibility())
        .filter((node) => node.getBoundingClientRect().right > innerWidth).map((node) => node.id)"""
    assert page.locator("input, select, button").evaluate_all(is_clipped) == []
