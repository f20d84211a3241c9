"""Load cases and checks in a case file, through the command line."""

import json
import re
from dataclasses import replace

import pytest

import platebend as pb

# With nu = 0 it is a beam, whose largest moment is 2 m² times an even load.
STRIP = """
[plate]
a = 4
b = 3
h = 0.16
E = "27 GPa"
nu = 0
edges = "SFSF"
[[loads]]
kind = "self_weight"
unit_weight = "25 kN/m3"
[[loads]]
kind = "uniform"
q = "2 kN/m2"
factor = 1.5
case = "Live"
"""
CASES = """
[[cases]]
name = "live"
variable = true
psi = [0.7, "0,6", 0.4]
[[combinations]]
name = "heavy"
factors = { permanent = 1.5, live = 2 }
"""
CONCRETE = '[concrete]\nfck = "25 MPa"\ncover = "25 mm"\n'
TIP_LOAD = '[[loads]]\nkind = "line"\np = "200 kN/m"\nx = 2\ny = [0, 3]\ncase = "live"\n'


@pytest.fixture
def write(tmp_path):
    def written(text):
        (tmp_path / "strip.toml").write_text(text, "utf-8")
        return tmp_path / "strip.toml"

    return written


@pytest.mark.parametrize(
    ("top", "name", "load"),
    [
        ("", None, 7),
        ("", "ultimate", 9.8),
        ('code = "EN 1990"', "ultimate", 1.35 * 4 + 1.5 * 3),
        ("", "quasi-permanent", 5.2),
        ("", "HEAVY", 12),
        ("", "live", 3),
    ],
)
def test_solve_takes_a_combination(cli, write, top, name, load):
    chosen = ["--combination", name] if name else []
    path = write(top + STRIP + CASES)
    data = json.loads(cli("solve", path, "--json", "--fields", "Mx", *chosen).stdout)
    assert data["extrema"]["Mx"]["max"]["usable"]["value"] == pytest.approx(2e3 * load)
    assert data["combination"] in cli("solve", path, "--fields", "Mx", *chosen).stdout


def test_an_envelope_is_printed_drawn_and_exported(cli, write, tmp_path):
    flags = "--combination ultimate --fields Mx --at 2 1 --plot e.png --export e.csv"
    text = cli("solve", write(STRIP + CASES), *flags.split()).stdout
    assert "Mx max  1.4 permanent + 1.4 live" in text and "total:   48.00 kN" in text
    assert "Mx_max (kN*m/m),Mx_min" in (tmp_path / "e.csv").read_text()
    assert (tmp_path / "e.png").stat().st_size > 10_000


@pytest.mark.parametrize("is_concrete", [False, True])
def test_a_case_is_saved_and_read_back_whole(write, tmp_path, is_concrete):
    limits = '[limits]\nstress = "10 MPa"\ndeflection = "L/300"\ncombination = "heavy"\n'
    more = TIP_LOAD + (CONCRETE if is_concrete else limits) + '[output]\ncombination = "rare"'
    case = pb.load_case(write('code = "Eurocode"' + STRIP + CASES + more))
    pb.save_case(case, tmp_path / "saved.toml")
    assert pb.load_case(tmp_path / "saved.toml") == case
    assert [len(each.loads) for each in case.load_cases] == [1, 2] and len(case.loads) == 3
    assert case.envelope("heavy").max.at(0, 1, "Qx").Qx == pytest.approx(24e3 + 200e3)
    with pytest.raises(pb.InputError, match="loads lacks"):
        replace(case, loads=[2 * load for load in case.loads])


def test_tables_may_be_named_by_their_headings(write):
    tables = "[cases.live]\npattern = true\n[combinations.uls]\npermanent = [1, 1.4]\nlive = 1.4"
    case = pb.load_case(write(STRIP + tables))
    assert case.cases[0].variable and case.cases[0].pattern
    assert case.combinations == {"uls": {"permanent": (1, 1.4), "live": 1.4}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (STRIP.replace("Live", "liev"), r"loads\[2\].case: there is no load case 'liev'"),
        (
            STRIP + CASES.replace("permanent = 1.5, ", ""),
            "permanent case 'permanent' has no factor",
        ),
        (STRIP + CASES.replace("live = 2", "snow = 2"), "no load case 'snow'"),
        (STRIP + CASES.replace('"heavy"', '"live"'), "twice"),
        (STRIP + CONCRETE + 'q = "2 kN/m2"', "concrete.q: it goes with g"),
        (STRIP + CONCRETE + "g = 4000\nd = 0.1\nAs = 4e-4", "concrete.cover"),
        (STRIP + CONCRETE + "[limits]\nstress = 1e7", "neither cracking nor creep"),
        (STRIP + "[limits]\nstress = 160", "160 MPa"),
    ],
)
def test_what_could_drop_a_load_is_refused(write, text, cause):
    with pytest.raises(pb.InputError, match=cause):
        pb.load_case(write(text))


def test_design_and_check_take_the_cases_own_loads(cli, write, tmp_path):
    path = write(STRIP + CASES + CONCRETE)
    data = json.loads(cli("design", path, "--json", "--plot", "s.png", "--export", "s.npz").stdout)
    assert data["ok"] and data["layers"][0]["Md"] == pytest.approx(19.6e3)
    assert [row["mean"] for row in data["edge_loads"]] == pytest.approx([8e3, 8e3, 6e3, 6e3])
    assert (tmp_path / "s.png").exists() and (tmp_path / "s.npz").exists()
    assert "Verdict: OK" in cli("check", path).stdout
    steel = CONCRETE + 'd = "13 cm"\nAs = "5 cm2/m"\n'
    assert "1 permanent + 0.4 live" in cli("check", write(STRIP + CASES + steel), "--least").stdout
    for command in ("check", "design"):
        path = write(STRIP + TIP_LOAD + CASES + steel)
        assert "Verdict: FAILS" in cli(command, path, status=1).stdout


def test_a_slab_with_loads_of_its_own_is_not_designed(cli, write):
    old = '[concrete]\nfck = "25 MPa"\ng = 4000\nd = 0.13\nAs = 5e-4'
    assert "move g, q" in cli("design", write(STRIP + old), status=2).output


def test_check_gives_the_utilisation_in_the_worst_combination(cli, write):
    stress = 6 * 14e3 / 0.16**2
    path = write(STRIP + CASES + f'[limits]\nstress = {stress / 2}\ncriterion = "principal"')
    data = json.loads(cli("check", path, "--json", status=1).stdout)
    assert data["utilisation"] == pytest.approx(2) and not data["ok"]
    assert "under 1 permanent + 1 live" in cli("check", path, status=1).stdout
    alone = cli("check", path, "--combination", "live").stdout
    assert "with reservations" in alone and "'permanent' does not act" in alone


def test_the_template_can_be_designed(cli):
    cli("init")
    assert "Verdict: OK" in cli("design", "case.toml").stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lang", "fails"), [("en", "The slab fails."), ("pt", "A laje não atende.")]
)
def test_the_report_has_the_envelope_and_the_verdict_on_its_first_page(cli, write, lang, fails):
    from pypdf import PdfReader

    path = write("points = [[2, 1]]" + STRIP + TIP_LOAD + CASES + CONCRETE)
    cli("report", path, "--combination", "ultimate", "--lang", lang, "--grid", "-o", "r.pdf")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader("r.pdf").pages]
    assert fails in pages[0] and "NBR 6118" in pages[0]
    assert re.search("Least moment|Momento mínimo", " ".join(pages)) and re.search(
        r"permanente? \+ 1", " ".join(pages)
    )
