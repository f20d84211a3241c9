"""Numbers, units and edges, as engineers type them."""

import json
import re
from fractions import Fraction

import numpy as np
import pint
import pytest
import xarray
from fastapi.testclient import TestClient
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import platebend as pb
from platebend._base.reading.measures import measure_of
from platebend._base.reading.unit_names import EVERYDAY, size_by_pint
from platebend._files.case_reader import case_from_mapping
from platebend._web.app import create_app

INCH, FOOT, KGF, LBF = 0.0254, 0.3048, 9.80665, 4.4482216152605
KSI = 1000 * LBF / INCH**2
SIZES = {"a": 4, "b": 5, "h": 0.12, "E": 25e9, "nu": 0.2}
LOADS = {"q": pb.Uniform, "unit_weight": pb.SelfWeight}
LOADS |= {"P": lambda P: pb.Point(P, 1, 1), "p": lambda p: pb.Line(p, 1, (1, 2))}
KINDS = {"q": {"kind": "uniform"}, "unit_weight": {"kind": "self_weight"}}
KINDS |= {"P": {"kind": "point", "x": 1, "y": 1}, "p": {"kind": "line", "x": 1, "y": [1, 2]}}


def by_python(key, text):
    return getattr(LOADS[key](text) if key in LOADS else pb.Plate(**SIZES | {key: text}), key)


def in_a_case(key, text, **others):
    if key in LOADS:
        case = case_from_mapping({"plate": SIZES | others, "loads": [KINDS[key] | {key: text}]})
        return getattr(case.loads[0], key)
    return getattr(case_from_mapping({"plate": SIZES | others | {key: text}}).plate, key)


@pytest.mark.parametrize("read", [by_python, in_a_case])
@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("a", "1.250 m", 1.25),
        ("q", "2.500 kN/m2", 2500),
        ("P", "1.000 kN", 1000),
        ("E", "210.000 GPa", 210e9),
        ("a", "7.125 in", 7.125 * INCH),
        ("E", "29,000 ksi", 29000 * KSI),
        ("E", "2,1 × 10⁵ MPa", 210e9),
        ("E", "2.1x10^5 N/mm²", 210e9),
        ("a", "4'500 mm", 4.5),
        ("h", "1/4 in", INCH / 4),
        ("h", "1 1/2 in", 1.5 * INCH),
        ("h", '1-1/4"', 1.25 * INCH),
        ("h", "1½”", 1.5 * INCH),
        ("h", "3/8-in.", 0.375 * INCH),
        ("h", '0.25"', INCH / 4),
        ("h", "0.25 in.", INCH / 4),
        ("a", "12'", 12 * FOOT),
        ("a", "12'-6\"", 12.5 * FOOT),
        ("a", "12’ 6 1/2’’", 12 * FOOT + 6.5 * INCH),
        ("a", "12′6″", 12.5 * FOOT),
        ("a", "12 ft 6 in", 12.5 * FOOT),
        ("a", "12 ft. - 0 in.", 12 * FOOT),
        ("nu", "1/6", 1 / 6),
        ("nu", "-1/4", -0.25),
        ("P", "500 lb", 500 * LBF),
        ("P", "2 k", 2000 * LBF),
        ("P", "1,5 t", 1500 * KGF),
        ("p", "1.2 k/ft", 1200 * LBF / FOOT),
        ("q", "2 lb/in2", 2 * LBF / INCH**2),
        ("q", "50 lbs. per sq. ft.", 50 * LBF / FOOT**2),
        ("q", "250 kg/m2", 250 * KGF),
        ("q", "0.3 kg/cm²", 3000 * KGF),
        ("q", "1.5 t/m2", 1500 * KGF),
        ("q", "3 mH2O", 3000 * KGF),
        ("q", "3 m.c.a.", 3000 * KGF),
        ("q", "10 in H₂O", 254 * KGF),
        ("unit_weight", "2500 kg/m3", 2500 * KGF),
        ("unit_weight", "150 lb/cu ft", 150 * LBF / FOOT**3),
        ("h", '1.1/2"', 1.5 * INCH),
        ("q", "50 lbs/sf", 50 * LBF / FOOT**2),
        ("q", "50 #/ft2", 50 * LBF / FOOT**2),
        ("q", "5 kNm-2", 5e3),
        ("E", "29 Msi", 29e3 * KSI),
    ],
)
def test_an_ordinary_spelling(read, key, text, value):
    assert read(key, text) == approx(value, rel=1e-13)


@pytest.mark.parametrize("read", [by_python, in_a_case])
@pytest.mark.parametrize(
    ("key", "text", "thousands", "decimal"),
    [
        ("unit_weight", "2.500 kgf/m3", 2500 * KGF, 2.5 * KGF),
        ("q", "1.000 kgf/m2", 1000 * KGF, KGF),
        ("E", "26.800 MPa", 26.8e9, 26.8e6),
        ("E", "29.000 ksi", 29000 * KSI, 29 * KSI),
        ("P", "1.125 kg", 1125 * KGF, 1.125 * KGF),
        ("a", "1,500 m", 1500, 1.5),
    ],
)
def test_a_refusal_gives_both_readings_and_each_means_what_it_says(
    read, key, text, thousands, decimal
):
    with pytest.raises(pb.InputError, match="ambiguous") as caught:
        read(key, text)
    fixes = re.search(r"write (\S+) if it is in thousands, or (\S+) if", str(caught.value)).groups()
    assert [read(key, f"{fix} {text.split()[1]}") for fix in fixes] == approx([thousands, decimal])


@pytest.mark.parametrize(
    ("key", "text", "other", "value"),
    [
        ("E", "29,000 ksi", "0.25 in", 29000 * KSI),
        ("q", "1,500 psf", "0.25 in", 1500 * LBF / FOOT**2),
        ("E", "26.800 MPa", "0,12 m", 26.8e9),
        ("a", "4,125 m", "0,12 m", 4.125),
        ("E", "26.800 MPa", "0.12 m", None),
        ("E", "26,800 MPa", "0,12 m", None),
        ("a", "4.125 m", "0,12 m", None),
    ],
)
def test_the_other_texts_show_the_decimal_mark(key, text, other, value):
    if value:
        assert in_a_case(key, text, h=other) == approx(value)
    else:
        with pytest.raises(pb.InputError, match="ambiguous"):
            in_a_case(key, text, h=other)


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("h", "11/2 in", "write 1 1/2 or 5.5"),
        ("h", "1/0 in", "not a number"),
        ("h", "1 5/4 in", "not a number"),
        ("a", "12'-14\"", "a length"),
        ("a", "12' 6 cm", "a length"),
        ("a", "5 kg", "wrong kind"),
        ("a", "5 - 6 m", "does not fit"),
        ("a", "1e999 m", "finite"),
        ("P", "10k", "10 kip or 10 kN"),
        ("P", "2 ton", "ambiguous"),
        ("a", "12'125\"", "must be a length"),
        ("q", "1 t/ft2", "short ton"),
        ("h", "1,125 in", "or 1.125 if not"),
    ],
)
def test_what_cannot_be_read(key, text, message):
    with pytest.raises(pb.InputError, match=message):
        by_python(key, text)


UNITS = {
    "a": {"m": 1, "cm": 0.01, "MM": 1e-3, "ft": FOOT, "in.": INCH, '"': INCH, "'": FOOT},
    "q": {
        "kN/m²": 1e3,
        "kgf/m^2": KGF,
        "t/m2": 1e3 * KGF,
        "lb/ft2": LBF / FOOT**2,
        "mca": 1e3 * KGF,
    },
    "P": {"kN": 1e3, "kg": KGF, "lb": LBF, "kips": 1e3 * LBF},
}
QUANTITIES = st.sampled_from(
    [(key, *unit) for key, units in UNITS.items() for unit in units.items()]
)


def as_load(key, text):
    return pb.Point(1, text, 0).x if key == "a" else by_python(key, text)


@given(
    QUANTITIES,
    st.decimals(-1e7, 1e7, places=2),
    st.sampled_from([".", ",", ".,", ",.", ". ", ",\u202f", ".'"]),
    st.sampled_from(["", " ", "\u00a0"]),
)
def test_a_decimal_in_any_style_reads_back(quantity, amount, marks, gap):
    key, unit, size = quantity
    digits = f"{amount:,.2f}".translate({ord("."): marks[0], ord(","): marks[1:]})
    assert as_load(key, digits + gap + unit) == approx(float(amount) * size, rel=1e-13)


@given(QUANTITIES, st.integers(1000, 999_999), st.sampled_from(".,"))
def test_three_digits_after_a_mark_give_one_of_their_readings(quantity, digits, mark):
    key, unit, size = quantity
    text = f"{digits:,}".replace(",", mark)
    try:
        found = as_load(key, f"{text} {unit}")
    except pb.InputError as error:
        assert f"write {digits} if it is in thousands" in str(error)
    else:
        assert found == approx((digits if mark == "," else digits / 1000) * size)


@given(
    st.integers(0, 300),
    st.integers(0, 11 * 16 + 15),
    st.sampled_from(
        ["{}'-{}\"", "{}' {}\"", "{}'{}\"", "{} ft {} in", "{} feet, {} inches", "{}′ {}″"]
    ),
    st.sampled_from(" -"),
)
def test_feet_and_inches_read_back(feet, sixteenths, style, joint):
    whole, part = divmod(Fraction(sixteenths, 16), 1)
    inches = joint.join(str(each) for each in (whole, part) if each) or "0"
    expected = feet * FOOT + sixteenths / 16 * INCH
    assert as_load("a", style.format(feet, inches)) == approx(expected, rel=1e-13)


@pytest.mark.parametrize("read", [by_python, in_a_case])
@pytest.mark.parametrize(
    ("edges", "letters"),
    [
        ("fixed", "CCCC"),
        ("Pinned", "SSSS"),
        ("simply supported", "SSSS"),
        ("all edges built-in", "CCCC"),
        ("C-S-S-S", "CSSS"),
        ("c, s, f, s", "CSFS"),
        ("EAAL", "CSSF"),
        (["fixed", "simply supported", "free", "hinged"], "CSFS"),
        ("engastada, simplesmente apoiada, livre, apoio simples", "CSFS"),
        ({"top": "free", "left": "fixed", "right": "S", "bottom": "pinned"}, "CSSF"),
        ("Pinheiro 2A", "SCSS"),
        ("Carvalho caso 3", "CSSS"),
        ("SS", "SSSS"),
        ("fixed on all sides", "CCCC"),
        ("engastada nos 4 lados", "CCCC"),
    ],
)
def test_edges(read, edges, letters):
    assert read("edges", edges) == letters


def test_a_books_short_edges_follow_the_plates():
    for case, letters in (("Pinheiro 2A", "CSSS"), ("Carvalho 6", "SCSC"), ("Pinheiro 9", "CSFS")):
        assert pb.Plate(**SIZES | {"a": 7, "edges": case}).edges == letters


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ("FFFF", "F is a free edge, not a fixed one"),
        ("FFPP", "four letters"),
        ("CAAA", "four letters"),
        ("C", "four letters"),
        (["fixed", "free"], "four letters"),
        ("4", "ambiguous"),
        ("fixed on 3 sides", "four letters"),
    ],
)
def test_edges_that_cannot_be_read(edges, message):
    with pytest.raises(pb.InputError, match=message):
        by_python("edges", edges)


def test_one_spelling_works_at_every_door(cli, tmp_path):
    typed = {"a": "12'-6\"", "b": "4 m", "h": "1 1/2 in", "E": "29,000 ksi", "nu": "1/4"}
    typed |= {"edges": "fixed"}
    clean = pb.Plate(a=3.81, b=4, h=0.0381, E=29000 * KSI, nu=0.25, edges="CCCC")
    expected = pb.solve(clean, pb.Uniform(250 * KGF)).extrema("w").max.value
    flags = [word for key, text in typed.items() for word in (f"--{key}", text)]
    by_flags = json.loads(cli("solve", *flags, "--q", "250 kg/m2", "--json").stdout)
    case = {"plate": typed, "loads": [{"kind": "uniform", "q": "250 kg/m2"}]}
    client = TestClient(create_app(), base_url="http://127.0.0.1")
    for answer in (by_flags, client.post("/api/solve", json=case).json()):
        assert answer["extrema"]["w"]["max"]["value"] == approx(expected)
    (tmp_path / "s.csv").write_text(
        "\t".join([*typed, "q\n"]) + "\t".join([*typed.values(), "250 kg/m2"])
    )
    assert json.loads(cli("batch", "s.csv", "--json").stdout)[0]["w_max"] == approx(expected)


def test_text_and_quantities_as_coordinates():
    solution = pb.solve(pb.Plate(**SIZES), pb.Patch("2 kPa", ("1 m", "250 cm"), (1, 2)))
    metres, centimetres = np.array([0.02, 0.03]), pint.UnitRegistry().cm
    expected = solution.at(metres, 1.5)
    for x in (
        ["2 cm", "30 mm"],
        [0.02, 3 * centimetres],
        xarray.DataArray(np.array([2, 3]) * centimetres),
        xarray.DataArray([2, 3], attrs={"units": "cm"}),
    ):
        assert solution.at(x, "150 cm").w == approx(expected.w)
    with pytest.raises(pb.InputError, match="wrong kind"):
        solution.at(xarray.DataArray([2, 3], attrs={"units": "kN"}), 1)
    assert solution.grid(spacing="50 cm").w.shape == (11, 9)


def test_fields_compare_by_value():
    solution = pb.solve(pb.Plate(**SIZES), pb.Point(1e4, 2, 2.5))
    assert solution.grid(5, 5) == solution.grid(5, 5) != solution.grid(5, 7)
    assert solution.at(1, 1) == dict(solution.at(1, 1)) != solution.at(1, 1, "w")
    assert solution.at(0, 1, "w") != solution.at(0, 2, "w") != 0


def test_everyday_units_are_what_pint_makes_of_them():
    for unit, sizes in EVERYDAY.items():
        for text, size in sizes.items():
            assert size_by_pint(text, measure_of("", unit)) == approx(size, rel=1e-15), text
