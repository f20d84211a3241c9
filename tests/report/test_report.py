"""The numbers are read back out of the PDF."""

import re
from dataclasses import replace

import pypdf
import pytest
from support import CONCRETE, DATA, SQUARE_SLAB, pages_of

import platebend as pb

EVERY_KEY = pb.load_case(DATA / "format-1.toml")


def joined(pages):
    return " ".join(page.strip() for page in pages)


@pytest.fixture
def report(pages):
    """A report's text."""
    return lambda *arguments, **options: joined(pages(*arguments, **options))


def test_the_working_of_a_series(cli, case_file):
    cli("report", case_file(), "-o", "r.pdf", "--at", 4.5, 8)
    text = joined(pages_of("r.pdf"))
    for expected in (
        "Office slab",
        "(mm) 10.53 0",
        "2403.85 kN·m",
        "1 2.289 2.28864",
        "3 0.3659 2.65452",
        "limit 2.78083",
        "limit −5.74737",
        "all later sums are within",
        "add up to 200.000 kN",
        "Timoshenko",
    ):
        assert expected in text
    assert sum(len(page.images) for page in pypdf.PdfReader("r.pdf").pages) == 6


@pytest.mark.slow
def test_portuguese_with_every_chapter(cli, case_file):
    path = case_file(*SQUARE_SLAB, more=CONCRETE)
    cli("report", path, "--lang", "pt", "--grid", "--tables", "--methods")
    text = joined(pages_of(path.with_suffix(".pdf")))
    for expected in (
        "Dados de entrada",
        "36,79 > 24,00 mm",
        "não atende",
        "Marcus",
        "diferenças finitas",
        "Resultados em uma malha",
    ):
        assert expected in text
    assert not re.search(r"\b(the|of|and|is)\b", text.replace("Theory of Plates and Shells", ""))


def test_users_text_is_never_markup(report):
    title = '#panic("x") *b* $x$ \\ <l> @r // ]" `c`'
    assert title in report(replace(EVERY_KEY, title=title, slab=None))


@pytest.mark.slow
@pytest.mark.parametrize("lang", ["en", "pt"])
@pytest.mark.parametrize(
    ("edges", "solver", "word"),
    [
        ("CSSS", {}, "Lévy"),
        ("SFSC", {"terms": 9}, "Lévy"),
        ("SSSS", {"method": "navier", "max_terms": 20}, "max_terms = 20"),
        ("CCFF", {"tol": 1e-3}, "Ritz"),
        ("SSSS", {"method": "fdm", "divisions": 8}, "8 × 8"),
        ("SSSS", {"method": "fem", "divisions": (4, 6)}, "4 × 6"),
    ],
)
def test_every_method_with_every_load(report, lang, edges, solver, word):
    case = replace(
        EVERY_KEY,
        plate=replace(EVERY_KEY.plate, edges=edges),
        slab=None,
        solver=solver,
        points=[(3, 5), (0, 7)],
        loads=[*EVERY_KEY.loads, pb.Trapezoidal(0, 1), pb.Pressure(lambda x, y: 10 + 0 * x)],
    )
    text = report(case, lang)
    assert word in text and "∞" in text.partition("(3")[2]
    assert lang == "en" or not re.search(
        r"\b(the|of|and|is)\b", text.replace("Theory of Plates and Shells", "")
    )


def test_us_units_and_no_loads(report):
    case = replace(EVERY_KEY, loads=[], slab=None, output=pb.Output(units="US"))
    assert "16.4042 ft" in report(case) and "0 kip" in report(case)


def test_limits_are_refused_and_nothing_is_lost(tmp_path):
    path = tmp_path / "r.pdf"
    path.write_text("precious")
    with pytest.raises(pb.InputError, match="at most 50 points"):
        pb.write_report(replace(EVERY_KEY, points=[(1, 1)] * 51), path)
    assert path.read_text() == "precious"
