"""The plates that people solve, beside the best case. Grids go into the caller's arrays."""

import itertools
import time
from dataclasses import replace

import numpy as np
import pytest
from workloads import DENSE, MIXED, Q, plate, solve

import platebend as pb

FIELDS = ("w", "Mx", "My", "Mxy", "Qx", "Qy")
ALL_EDGES = map("".join, itertools.product("SCF", repeat=4))
STABLE = [edges for edges in ALL_EDGES if "C" in edges or edges.count("S") > 1]
OUT = np.zeros((6, *DENSE[::-1]))


def smooth(x, y):
    """It is neither symmetric, nor zero at the edges."""
    return Q * (1 + 0.5 * np.sin(x) * np.cos(y / 2)) * np.exp(-((x - 2) ** 2 + (y - 4) ** 2) / 20)


@pytest.mark.parametrize("edges", ["SSSS", "CSCS", "CCSS", "CFFF"])
def test_into(timed, edges):
    timed(lambda: solve(edges).grid(*DENSE, out=OUT), rounds=200 if "SS" in edges[1::2] else 30)


def test_turned(timed):
    out = OUT.reshape(6, *DENSE)
    timed(lambda: pb.solve(replace(plate(), a=10, b=5), pb.Uniform(Q)).grid(1001, 501, out=out))


def test_three_loads(timed):
    timed(lambda: solve("CCCF", MIXED).grid(*DENSE, out=OUT), rounds=15)


def test_pressure(timed):
    timed(lambda: solve(loads=pb.Pressure(smooth)).grid(*DENSE, out=OUT), rounds=10)


@pytest.mark.parametrize(("edges", "rounds"), [("SSSS", 200), ("CCCF", 15)], ids=["SSSS", "CCCF"])
def test_whole_answer(timed, edges, rounds):
    def answer():
        solution = solve(edges)
        return [solution.extrema(name) for name in FIELDS], solution.reactions()

    timed(answer, rounds=rounds)


def test_every_edge(record):
    best = dict.fromkeys(STABLE, np.inf)
    for edges in STABLE * 5:
        start = time.perf_counter()
        solve(edges).grid(*DENSE, out=OUT)
        best[edges] = min(best[edges], time.perf_counter() - start)
    ranked = sorted(best, key=best.get)
    for name, edges in (("quickest", ranked[0]), ("median", ranked[38]), ("slowest", ranked[-1])):
        record(f"{name}_edges", best[edges])
        record(f"{name}_edges, which are {edges}", best[edges])
