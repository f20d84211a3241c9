import re
from dataclasses import replace

import pint
import pytest
from pytest import approx
from support import CONCRETE, DATA, OFFICE_SLAB

import platebend as pb
from platebend import concrete
from platebend._base.reading.measures import measure_of
from platebend._base.reading.quantities import read_quantity
from platebend._base.reading.unit_names import _registry

EVERY_KEY = DATA / "format-1.toml"


def test_format_1_opens_whole():
    sizes = {"a": 5, "b": 7, "h": 0.14, "edges": "CSSS"}
    assert pb.load_case(EVERY_KEY) == pb.Case(
        title="Laje da área técnica",
        points=[(1, 2), (2.5, 3.5)],
        plate=pb.Plate(**sizes, E=26.8e9, nu=0.2),
        loads=[
            pb.Uniform(3e3),
            pb.SelfWeight(25e3),
            pb.Trapezoidal(0, 2e3, "y", (1, 2), (0, 3)),
            pb.Patch(4903.325, (1, 2), (3, 5)),
            pb.Line(6e3, (0, 3), 2),
            pb.Point(9806.65, 3, 5),
            pb.Sinusoidal(100, 2, 1),
        ],
        solver={"method": "levy", "tol": 1e-7, "max_terms": 500, "threads": 1},
        output=pb.Output(digits=5, fields=["w", "Mx", "Qy"], grid=(6, 8)),
        slab=concrete.Slab(
            **sizes,
            fck=30e6,
            d=0.11,
            As=5e-4,
            As_comp=1e-4,
            d_comp=0.03,
            q=2e3,
            psi2=0.4,
            t0=2,
            t=60,
            g=concrete.BuildUp([(0.05, 20e3)], 200, 24e3),
            masonry=True,
            aggregate="basalt",
            edition=2014,
            nu=0.15,
            Es=200e9,
            Ecs=28e9,
            Mr=12e3,
            span=5,
            loads=pb.Line(4e3, 2, (0, 7)),
        ),
        camber=0.005,
    )


def test_round_trip(tmp_path):
    path, full = tmp_path / "saved.toml", pb.load_case(EVERY_KEY)
    plain = pb.Case(
        plate=replace(full.plate, a=1 / 3),
        solver={"method": "fdm", "divisions": (4, 6)},
        title=' "=\\\n😀 ',
    )
    for case in (full, plain, replace(plain, output=pb.Output(units="us", spacing=0.1))):
        pb.save_case(case, path)
        assert pb.load_case(path) == case
    before = path.read_bytes()
    with pytest.raises(pb.InputError, match="Pressure load is code"):
        pb.save_case(replace(plain, loads=pb.Pressure(max)), path)
    assert path.read_bytes() == before and len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "case.toml"
    path.write_bytes(EVERY_KEY.read_text("utf-8").replace("\n", newline).encode(encoding))
    assert pb.load_case(path) == pb.load_case(EVERY_KEY)


def test_a_stray_byte_does_not_garble_the_accents(tmp_path):
    path = tmp_path / "case.toml"
    path.write_bytes(b"\n# \xe9\n" + EVERY_KEY.read_bytes())
    with pytest.raises(pb.InputError, match="line 2 has a character that is not UTF-8"):
        pb.load_case(path)


def test_any_letter_case_and_stray_spaces(case_file):
    clean = pb.load_case(case_file())
    for text in (
        OFFICE_SLAB.upper(),
        OFFICE_SLAB.lower(),
        re.sub(r'"(.*)"', r'  " \1 "  ', OFFICE_SLAB),
    ):
        case = pb.load_case(case_file((OFFICE_SLAB, text)))
        assert (case.plate, case.loads) == (clean.plate, clean.loads)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("2,5 m", "m", 2.5),
        ("2.5m", "m", 2.5),
        ("0,125 m", "m", 0.125),
        (",5", "m", 0.5),
        ("7 CM", "m", 0.07),
        ("1.500 m", "m", 1.5),
        ("1,5000 m", "m", 1.5),
        ("12 inches", "m", 0.3048),
        ("2 metres", "m", 2),
        ("1 500 kN", "N", 1.5e6),
        ("1.500,5 kN", "N", 1500500),
        ("1,500.5 kN", "N", 1500500),
        ("1,000,000 N", "N", 1e6),
        ("−2 kips", "N", -8896.443230521),
        ("2,1e5 mpa", "Pa", 210e9),
        ("4 kN/m²", "Pa", 4e3),
        ("4 kN/m^2", "Pa", 4e3),
        ("4 kN m-2", "Pa", 4e3),
        ("4 KN / M**2", "Pa", 4e3),
        ("1 tf/m2", "Pa", 9806.65),
        ("100 psf", "Pa", 4788.025898),
        ("29000 ksi", "Pa", 199.94796e9),
        ("5 kNm/m", "N", 5e3),
        ("1 in2/ft", "m**2/m", 0.0254 / 12),
    ],
)
def test_numbers_and_units(text, unit, value):
    assert read_quantity(text, measure_of("", unit)) == approx(value, rel=1e-8)


def test_units_agree_with_pints_full_list():
    full, names = pint.UnitRegistry(), list(_registry())
    assert len({name.lower() for name in names}) == len(names)
    for wanted, units in {
        "m": "km dm cm mm in ft yd",
        "N": "daN kN MN kgf tf lbf kip",
        "Pa": "hPa kPa GPa bar mbar atm psi ksi",
        "month": "year week day",
    }.items():
        for unit in units.split():
            assert read_quantity(f"1 {unit}", measure_of("", wanted)) == approx(
                full(unit).m_as(wanted), rel=1e-13
            )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '"4 kN/m2"',
            '"1,500 kN/m2"',
            "loads[1].q: '1,500 kN/m2' cannot be read: 1,500 is ambiguous: write 1500 if",
        ),
        (
            'a = "5 m"\nb = "10 m"',
            'a = "5,5 m"\nb = "1.500 m"',
            "plate.b: '1.500 m' cannot be read: 1.500 is ambiguous",
        ),
        ('"5 m"', '"1,2,3 m"', "not a number"),
        ('"5 m"', '"٥٥ m"', "must be a length"),
        ('"5 m"', '"5 6 m"', "'6 m' does not fit here; give a length"),
        ('"5 m"', '"9**9**9 m"', "does not fit"),
        ('"5 m"', '"2*3 m"', "does not fit"),
        ('"5 m"', '"5 pi m"', "unit 'pi' is unknown"),
        ('"5 m"', '"5 kN"', "wrong kind of unit; give a length"),
        ('"5 m"', "nan", "finite"),
        ('"5 m"', "true", "plate.a: True cannot be read"),
        ('"5 m"', "[5, 6]", "plate.a: a = (5.0, 6.0) is not a real number"),
        (
            '"5 m"',
            "5 m",
            "put a number with its unit in quotes",
        ),
        ("0.3", "0,3", "line 7: nu = 0,3"),
        ('"4 kN/m2"', '"4 ton/m2"', "ton is ambiguous"),
        ('"210 GPa"', '"210000 mPa"', "mPa is ambiguous"),
        ('"5 cm"', '"-5 cm"', "plate.h: h = -0.05 must be positive"),
        ("edges", "egdes", "plate: unknown key 'egdes'; did you mean 'edges'?"),
        ("[[loads]]", "[[load]]", "did you mean 'loads'?"),
        ("[[loads]]", "[loads]", "write [[loads]] above each load"),
        (
            '"uniform"',
            '"unifrom"',
            "loads[1].kind: unknown kind of load 'unifrom'; did you mean 'uniform'?",
        ),
        ("nu = 0.3", "", "plate.nu: it is missing"),
        ("nu = 0.3", "nu = 0.3\nNU = 0.2", "given twice"),
        ("nu = 0.3", "nu = 0.3\npoints = [[1, 1]]", "before the first [table]"),
        ("title", "format = 2\ntitle", "format: 2 is not known to this version"),
        ("title", "points = [[6, 1]]\ntitle", "points[1]: x = 6 is off the plate"),
        ("title", "points = [1, 1]\ntitle", "must be a pair"),
        (
            '"uniform"',
            '"patch"\nx = [1, 9]\ny = [1, 2]',
            "loads[1].x: the Patch load is off the plate",
        ),
        ("title", "output.grid = [9999, 9999]\ntitle", "limit of 10,000,000 nodes"),
        ("title", "solver.divisions = 8\ntitle", "solver.divisions: divisions = 8 is for method"),
        ("title", "x = " + "[" * 5000 + "\ntitle", "nested too deeply"),
        ("title", "a." * 50000 + "a = 1\ntitle", "too many dots"),
        ("title", "#" * 3_000_000 + "\ntitle", "limit of 2 MB"),
        ("title", "\0title", "not text"),
    ],
    ids=lambda value: value[:30],
)
def test_errors_name_the_file_the_key_and_the_fix(case_file, old, new, message):
    with pytest.raises(pb.InputError, match=r"^\S+case\.toml: .*" + re.escape(message)):
        pb.load_case(case_file((old, new)))


def test_concrete_supplies_the_material(case_file):
    case = pb.load_case(
        case_file(('E = "210 GPa"\nnu = 0.3\n', ""), ('"5 cm"', "0.1"), more=CONCRETE)
    )
    assert (case.plate.E, case.plate.nu) == (23.8e9, 0.2)
