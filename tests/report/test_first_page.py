"""What an engineer signs: the first page, the inputs, and the formulas."""

import re
from dataclasses import replace

import pytest
from support import DATA, pages_of

import platebend as pb
from platebend._report.typesetting import as_math

# Uncracked it deflects 4.176 mm, and with cracks and creep 20.59 mm.
BALCONY = """\
project = "Rua A, 12"
author = "The office"
date = 2030-01-31
[plate]
a = "2 m"
b = "4 m"
h = "14 cm"
edges = "CFFF"
[[loads]]
kind = "uniform"
q = "6.5 kN/m2"
[concrete]
fck = "30 MPa"
d = "11 cm"
As = "5 cm2/m"
g = { layers = [["4 cm", "21 kN/m3"]], extra = "0.16 kN/m2" }
q = "2 kN/m2"
[[concrete.loads]]
kind = "line"
p = "5 kN/m"
x = "2 m"
y = [0, 4]
"""
LID = pb.Plate(a=1, b=2, h=0.012, E=210e9, nu=0.3)


@pytest.mark.usefixtures("without_pictures")
def test_a_failing_slab_says_so_on_the_first_page(cli, tmp_path):
    (tmp_path / "slab.toml").write_text(BALCONY, "utf-8")
    cli("report", "slab.toml", "--brief", "--author", "Another office")
    first, *rest = pages_of("slab.pdf")
    for expected in ("Rua A, 12", "Another office", "2030-01-31", "20.59 > 16.00 mm fails"):
        assert expected in first
    assert first.index("The slab fails") < first.index("Not checked") < first.index("Elastic peaks")
    assert "g = 4.5 kN/m2 and q = 2 kN/m2" in first and "on the plan are not checked" in first
    assert "Strength, shear, punching and crack width are not checked" in first
    text = " ".join(rest)
    for expected in ("4 cm × 21 kN/m3", "p = 5 kN/m", "11 cm", "own text was not consulted"):
        assert expected in text
    assert not re.search(r"I_II|\^|1 months|Theory [^o]|partial sum", text)


@pytest.mark.slow
def test_the_verdict_in_portuguese_and_in_us_units(pages, tmp_path):
    (tmp_path / "slab.toml").write_text(BALCONY, "utf-8")
    case = replace(pb.load_case(tmp_path / "slab.toml"), output=pb.Output(units="US"))
    first = pages(case, "pt")[0]
    assert "20,59 > 16,00 mm (0,811 > 0,630 in) não atende" in first and "31/01/2030" in first


@pytest.mark.slow
def test_too_little_steel_is_not_hidden_by_the_design_beside_it(pages):
    plate = pb.Plate(a=5, b=6, h=0.15, E=26.8e9, nu=0.2)
    given = pb.concrete.Specification(fck=30e6, cover=0.025, As=0.5e-4)
    case = pb.Case(plate=plate, loads=[pb.SelfWeight(25e3), pb.Uniform(2e3)], specification=given)
    first, second, *_ = pages(case, brief=True)
    assert first.index("0.50 cm2/m, is too little") < first.index("Not with the steel given")
    assert "11 cm" in second  # 15 − 2.5 − 1.5


def test_loads_that_cancel_do_not_hide_each_other(pages):
    cases = [pb.LoadCase(n, pb.Uniform(q), variable=True) for n, q in (("in", 1e4), ("out", -1e4))]
    first, *rest = pages(pb.Case(plate=LID, cases=cases))
    alone = f"{1e3 * pb.solve(LID, pb.Uniform(1e4)).at(0.5, 1).w:.4g}"
    assert f"{alone} −{alone}" in first and "(0 or 1) in + (0 or 1) out" in first
    assert "No check was asked for" in first and "Lévy's method" in " ".join(rest)


def test_every_warning_fits_on_the_first_page(pages):
    names = [f"case {k} with a long name" for k in range(12)]
    cases = [pb.LoadCase(name, pb.Uniform(2e4), variable=True) for name in names]
    output, title = pb.Output(combination="quasi-permanent"), "A long title. " * 30
    first = pages(pb.Case(plate=LID, cases=cases, output=output, title=title), brief=True)[0]
    assert first.count("has no psi") == 12 and "Not checked" in first and "Elastic peaks" in first


def test_no_tables_of_zeros_and_no_english_sine(pages):
    text = " ".join(pages(pb.Case(plate=LID, loads=pb.Point(1e3, 0.5, 1)), "pt"))
    assert text.count("soma parcial") == 1 and "não têm soma: Mx, My" in text
    assert "sen" in text and not re.search(r"\bsin\b", text)


@pytest.mark.slow
def test_limits_settings_and_combinations_are_listed(pages):
    limits = pb.Limits(stress=160e6, criterion="principal", deflection="L/200")
    combinations = {"heavy": {"permanent": (0.9, 1.25)}}
    case = pb.Case(
        plate=LID,
        loads=pb.Uniform(1e4),
        limits=limits,
        combinations=combinations,
        solver={"tol": 1e-7},
    )
    second = pages(case)[1]
    for expected in ("160 MPa", "Principal stress", "L/200", "(0.9 or 1.25) permanent", "1.0e-7"):
        assert expected in second


def test_the_labels_are_saved_and_are_never_markup(pages, tmp_path):
    text = '#panic("x") *b* 1,5'
    case = replace(pb.load_case(DATA / "format-1.toml"), project=text, author="$a", date="May")
    pb.save_case(case, tmp_path / "saved.toml")
    assert pb.load_case(tmp_path / "saved.toml") == case
    assert text in pages(replace(case, slab=None), brief=True)[0]


@pytest.mark.parametrize(
    ("plain", "typeset"),
    [
        ("fctm = 0.3 fck^(2/3)", "f_(c t m) = 0.3 f_(c k)^(2 slash 3)"),
        ("I_II = b x³/3", 'I_"II" = b x^3 / 3'),
        ("√(0,5² − d')", '√( "0,5"^2 − d\' )'),
        ('#a "', '"#" a "\\""'),
    ],
)
def test_formulas(plain, typeset):
    assert as_math(plain) == typeset
