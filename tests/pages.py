"""What the tests of the page share."""

import json
import re
from urllib.parse import urlencode

from serving import pixel, settle

import platebend as pb

STEEL = {"a": 5, "b": 10, "h": 0.05, "E": 210e9, "nu": 0.3}
CASE = {"plate": STEEL, "loads": [{"kind": "uniform", "q": 4000}]}


def open_case(page, case, field="w"):
    page.goto(
        f"{page.url.partition('#')[0]}#{urlencode({'case': json.dumps(case), 'field': field})}"
    )
    settle(page)


def summary(page):
    """The bar's text, once its values and its verdict have come."""
    settle(page)
    page.wait_for_selector("#summary[aria-busy=false]", timeout=120_000)
    return page.inner_text("#summary > summary")


def shown(page, name="w"):
    """The value at the chosen point."""
    settle(page)
    row = page.locator("#point-values tr", has_text=re.compile(rf"^{name} \("))
    return float(row.locator("td").last.inner_text().replace(",", ".").replace("−", "-"))


def centre_deflection(*more, **changes):
    return 1e3 * pb.solve(pb.Plate(**STEEL | changes), [pb.Uniform(4e3), *more]).at(2.5, 5).w


def drag(page, start, end, release=True):
    page.mouse.move(*pixel(page, *start))
    page.mouse.down()
    page.mouse.move(*pixel(page, *end), steps=5)
    if release:
        page.mouse.up()
