"""Slips of units, and the command line under other people's settings."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from matplotlib import image, rc_context
from pypdf import PdfReader
from support import CONCRETE, SQUARE_SLAB

import platebend as pb
from platebend import concrete

FLAGS = {"a": "5", "b": "7", "h": "14cm", "E": "26.8GPa", "nu": "0.2", "q": "5kPa"}
SLAB = {"a": 6, "b": 6, "h": 0.12, "fck": 25e6, "d": 0.09, "As": 4e-4, "g": 3440, "q": 2000}


def flags(**changes):
    return [word for key, text in (FLAGS | changes).items() for word in (f"--{key}", text)]


def command(*words, **environment):
    return subprocess.run(
        [sys.executable, "-m", "platebend", *map(str, words)],
        capture_output=True,
        env=os.environ | environment,
        timeout=120,
    )


@pytest.mark.parametrize(
    ("change", "likely"),
    [
        ({"q": "5"}, "5 kN/m²"),
        ({"E": "26.8"}, "26.8 GPa"),
        ({"E": "26800"}, "26800 MPa"),
        ({"E": "26.8 MPa"}, "26.8 GPa"),
        ({"h": "14"}, "14 cm"),
        ({"a": "5000", "b": "7000"}, "5000 mm"),
    ],
)
def test_a_slip_in_the_flags_names_the_likely_unit(cli, change, likely):
    assert f"slip of units: did you mean {likely}" in cli("solve", *flags(**change)).stdout


def test_a_small_part_is_no_slip(cli):
    assert "slip" not in cli("solve", *flags(a="2mm", b="3mm", h="0.02mm", q="5")).stdout


def test_slips_in_a_file_and_in_a_schedule(cli, case_file):
    path = case_file(more='[[loads]]\nkind = "self_weight"\nunit_weight = 2500\n')
    with pytest.warns(pb.UnitWarning, match=r"loads\[2\].unit_weight = 2500 N/m³ .* 2500 kg/m³"):
        pb.load_case(path)
    assert "2500 kg/m³" in cli("compare", path).stderr
    Path("s.csv").write_text("a,b,h,E,nu,edges,q\n5,7,0.14,26.8,0.2,SSSS,5000")
    assert "line 2" in cli("batch", "s.csv").stderr


def test_slips_in_a_slab_stand_on_the_verdicts_line():
    with pytest.warns(pb.UnitWarning, match="did you mean (3.44|2) kN/m²"):
        check = concrete.check_deflection(concrete.Slab(**SLAB | {"g": 3.44, "q": 2}))
    assert "with reservations" in check.verdict and "did you mean 2 kN/m²" in check.verdict
    with warnings.catch_warnings(action="error", category=pb.UnitWarning):
        concrete.check_deflection(concrete.Slab(**SLAB))
        pb.solve(pb.Plate(a=1, b=1, h=1, E=12, nu=0), pb.Uniform(1))


@pytest.mark.slow
def test_the_input_is_shown_as_it_was_read(cli, case_file):
    wall = '[[{}loads]]\nkind = "line"\np = "600 kg/m"\nx = [1, "12 ft"]\ny = 2\n'
    path = case_file(*SQUARE_SLAB, more=wall.format("") + CONCRETE + wall.format("concrete."))
    line = "Line: p = 5.88399 kN/m; 1 m ≤ x ≤ 3.6576 m; y = 2 m"
    text = cli("solve", path).stdout
    assert "E = 210 GPa, nu = 0.3" in text and "q = 4 kN/m²; whole plate" in text and line in text
    assert line in cli("check", path, status=1).stdout
    cli("report", path, "-o", "case.pdf")
    report = " ".join(" ".join(page.extract_text().split()) for page in PdfReader("case.pdf").pages)
    assert report.count("5.88399 kN/m") == 2 and "23.8 GPa" in report


def test_a_warning_is_in_the_outputs_units(cli):
    steel = flags(a="10 ft", b="10 ft", h="0.25 in", E="29000 ksi", q="50 psf")
    assert "half the thickness h = 0.25 in" in cli("solve", *steel, "--units", "US").stdout
    assert "half the thickness h = 6.35 mm" in cli("solve", *steel).stdout


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_legacy_encoding_loses_no_sign(case_file, encoding):
    path = case_file(*SQUARE_SLAB, ("Office slab", "Laje São João"), more=CONCRETE)
    text = command("check", path, PYTHONIOENCODING=encoding).stdout.decode(encoding)
    assert "?" not in text and "at - ac <= l/250" in text and "cm^4/m" in text
    assert ("São" if encoding == "cp1252" else "Sao") in text


@pytest.mark.slow
def test_a_users_matplotlib_settings_are_ignored(tmp_path, case_file):
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nsavefig.facecolor: black\n")
    settings = {"MATPLOTLIBRC": str(tmp_path), "MPLBACKEND": "a_notebooks_backend"}
    done = command("solve", case_file(), "--fields", "w", "--plot", tmp_path / "w.png", **settings)
    assert done.returncode == 0, done.stderr
    assert np.all(image.imread(tmp_path / "w.png")[0, 0] == 1)
    with rc_context({"text.usetex": True, "figure.facecolor": "black"}):
        pb.write_report(pb.load_case(case_file()), tmp_path / "case.pdf")
    pictures = [
        each.image for page in PdfReader(tmp_path / "case.pdf").pages for each in page.images
    ]
    assert {picture.convert("L").getpixel((0, 0)) for picture in pictures} == {255}


def test_an_unexpected_error_has_a_status_of_its_own(cli, case_file, monkeypatch):
    monkeypatch.setattr("platebend._cli.checks.asked_checks", lambda case: 1 / 0)
    assert "ZeroDivisionError" in cli("check", case_file(), status=3).stderr


def test_no_progress_bar_goes_into_a_pipe(tmp_path):
    (tmp_path / "s.csv").write_text("a,b,h,E,nu,edges,q\n5,7,0.14,26.8e9,0.2,SSSS,5000")
    done = command("batch", tmp_path / "s.csv")
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("words", [[], ["solve"]])
def test_the_short_flag_for_help(cli, words):
    assert cli(*words, "-h").stdout == cli(*words, "--help").stdout
