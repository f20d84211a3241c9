"""The report, and the page's delay from a pointer's move to the repaint."""

import json
import statistics
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

import pytest
from serving import chromium_path, pixel, running_browser, running_server, settle

EXAMPLE = Path(__file__).parents[1] / "docs" / "examples" / "office_slab.toml"


def test_report(timed, tmp_path):
    command = [sys.executable, "-m", "platebend", "report", EXAMPLE, "-o", tmp_path / "report.pdf"]
    timed(lambda: subprocess.run(command, check=True, capture_output=True), rounds=2)


@pytest.mark.skipif(not chromium_path(), reason="Chromium is not installed")
@pytest.mark.parametrize("edges", ["SCSF", "CCCC", "CFFF"])
def test_drag(record, edges):
    """The median over 80 moves of a point load, each made once the last has been painted."""
    case = {
        "plate": {"a": 7, "b": 5, "h": 0.14, "E": 26.8e9, "nu": 0.2, "edges": edges},
        "loads": [{"kind": "uniform", "q": 5e3}, {"kind": "point", "P": 1e4, "x": 0.7, "y": 2}],
    }
    with running_server() as address, running_browser() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 1000})
        page.goto(f"{address}#{urlencode({'case': json.dumps(case), 'field': 'Mx'})}")
        settle(page)
        page.uncheck("#snap")
        places = [pixel(page, 0.1 + step / 100, 0.4) for step in range(81)]
        page.mouse.move(*places[0])
        page.mouse.down()
        for place in places[1:]:
            page.mouse.move(*place)
            page.wait_for_timeout(250)
        delays = page.evaluate(
            "performance.getEntriesByName('move to repaint').map((m) => m.duration)"
        )
    assert len(delays) > 60
    record(f"drag[{edges}]", statistics.median(delays) / 1e3)
