"""The commands, and the page's delay from a pointer's move to the repaint."""

import json
import os
import statistics
import subprocess
import sys
from itertools import cycle
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest
from serving import chromium_path, pixel, running_browser, running_server, settle
from targets import SCHEDULE_ROWS

EXAMPLE = Path(__file__).parents[1] / "docs" / "examples" / "office_slab.toml"


@pytest.fixture(scope="session")
def python(tmp_path_factory):
    """Runs it with compiled modules, as an installed package has them."""
    settings = os.environ | {"PYTHONPYCACHEPREFIX": str(tmp_path_factory.mktemp("compiled"))}
    settings.pop("PYTHONDONTWRITEBYTECODE", None)
    return lambda *words, **more: subprocess.run(
        [sys.executable, *words], check=True, capture_output=True, env=settings | more
    )


def test_import_numpy(timed, python):
    timed(lambda: python("-c", "import numpy"), rounds=6)


def test_solve_command(timed, python):
    timed(lambda: python("-m", "platebend", "solve", EXAMPLE), rounds=6)


def test_report(timed, python, tmp_path):
    timed(lambda: python("-m", "platebend", "report", EXAMPLE, "-o", tmp_path / "r.pdf"), rounds=2)


@pytest.mark.parametrize("cores", ["one", "all"])
@pytest.mark.parametrize("edges", ["series", "nine"])
def test_schedule(timed, python, tmp_path, edges, cores):
    """Of `SCHEDULE_ROWS`: the classical cases that have a series, or all nine of them."""
    letters = ["SSSS", "CSSS", "SCSS", "CSCS", "SCSC"]
    letters += ["CCSS", "CCCS", "CCSC", "CCCC"] * (edges == "nine")
    sides = np.random.default_rng(0).uniform(3, 7, (SCHEDULE_ROWS, 2)).round(2)
    rows = [f"{a},{b},0.14,27e9,0.2,{e},5e3" for (a, b), e in zip(sides, cycle(letters))]
    (path := tmp_path / "slabs.csv").write_text("\n".join(["a,b,h,E,nu,edges,q", *rows]))
    limit = {"OMP_NUM_THREADS": "1"} if cores == "one" else {}
    timed(lambda: python("-m", "platebend", "batch", path, **limit), rounds=1)


@pytest.mark.parametrize("cores", ["one", "all"])
def test_table_command(timed, python, cores):
    limit = {"OMP_NUM_THREADS": "1"} if cores == "one" else {}
    words = "table", "CCSS", "--ratios", "1:2:0.01"
    timed(lambda: python("-m", "platebend", *words, **limit), rounds=1)


def median_delay(case, path, pause):
    """Over moves along a path of fractions of the sides, each once the last has been painted."""
    with running_server() as address, running_browser() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 1000})
        page.goto(f"{address}#{urlencode({'case': json.dumps(case), 'field': 'Mx'})}")
        settle(page)
        page.wait_for_selector("#summary[aria-busy=false]")
        page.uncheck("#snap")
        places = [pixel(page, *each) for each in path]
        page.mouse.move(*places[0])
        page.mouse.down()
        for place in places[1:]:
            page.mouse.move(*place)
            page.wait_for_timeout(pause)
        delays = page.evaluate(
            "performance.getEntriesByName('move to repaint').map((m) => m.duration)"
        )
    assert len(delays) > 0.75 * len(path)
    return statistics.median(delays) / 1e3


@pytest.mark.skipif(not chromium_path(), reason="Chromium is not installed")
@pytest.mark.parametrize("edges", ["SCSF", "CCCC", "CFFF"])
def test_drag(record, edges):
    """Of a point load."""
    case = {
        "plate": {"a": 7, "b": 5, "h": 0.14, "E": 26.8e9, "nu": 0.2, "edges": edges},
        "loads": [{"kind": "uniform", "q": 5e3}, {"kind": "point", "P": 1e4, "x": 0.7, "y": 2}],
    }
    path = [(0.1 + step / 100, 0.4) for step in range(41)]
    record(f"drag[{edges}]", median_delay(case, path, 300))


@pytest.mark.skipif(not chromium_path(), reason="Chromium is not installed")
@pytest.mark.parametrize("supports", ["columns", "walls"])
def test_drag_on_nine_bays(record, supports):
    """Of an inner column, or of a wall."""
    lines = (0.2, 6, 12, 17.8)
    columns = [{"kind": "column", "x": x, "y": y, "size": 0.4} for x in lines for y in lines]
    walls = [{"kind": "wall", a: at, b: [0, 18]} for a, b in ("xy", "yx") for at in lines[1:3]]
    plate = {"a": 18, "b": 18, "h": 0.25, "E": 26.8e9, "nu": 0.2}
    case = {
        "plate": plate | {"edges": "FFFF" if supports == "columns" else "SSSS"},
        "supports": columns if supports == "columns" else walls,
        "loads": [{"kind": "uniform", "q": 8e3}],
    }
    start = 1 / 3 if supports == "columns" else 0.2
    path = [(1 / 3 + step / 200, start + step / 300) for step in range(21)]
    record(f"drag[{supports}]", median_delay(case, path, 500))
