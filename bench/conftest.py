"""Collects the best time of each benchmark, and prints the ratios that the targets speak of."""

import time

import pytest
from targets import report

RESULTS = {}


@pytest.fixture
def timed(benchmark, request):
    """Time a function, and record the error that `error(result)` finds in what it returns."""

    def run(function, error=None, rounds=60):
        time.sleep(0.3)  # the last contender's threads spin for a while
        result = benchmark.pedantic(function, rounds=rounds, warmup_rounds=1)
        name = request.node.name.removeprefix("test_")
        benchmark.extra_info["error"] = error(result) if error else None
        if benchmark.stats:
            RESULTS[name] = benchmark.stats.stats.min, benchmark.extra_info["error"]

    return run


@pytest.fixture
def record():
    """Keep a figure that is not a time."""
    return lambda name, value: RESULTS.update({name: (value, None)})


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("ratios within this run, from best times")
    for line in report(RESULTS):
        terminalreporter.line(line)
