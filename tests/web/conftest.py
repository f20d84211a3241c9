"""REQUIRE_BROWSER=1 turns a missing browser into a failure."""

import json
import os
from urllib.parse import urlencode

import pytest
from pages import CASE
from serving import chromium_path, running_browser, running_server, settle


@pytest.fixture(scope="module")
def site():
    if not chromium_path():
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        stop("Chromium is not installed; on Debian: apt-get install chromium")
    with running_server() as address, running_browser() as browser:
        yield address, browser


@pytest.fixture
def page(site):
    """Open on the 5 × 10 m steel plate. It may raise no error, and fetch nothing from outside."""
    address, browser = site
    opened, faults = browser.new_page(viewport={"width": 1440, "height": 1000}, locale="en-GB"), []
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("request", lambda request: address in request.url or faults.append(request.url))
    opened.goto(f"{address}#{urlencode({'case': json.dumps(CASE), 'field': 'w'})}")
    settle(opened)
    yield opened
    opened.close()
    assert not faults
