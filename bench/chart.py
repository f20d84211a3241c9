"""Charts time against accuracy on the dense grid: python bench/chart.py FILE.png"""

import sys
import time
import timeit

import baselines
import numpy as np
import peer
from matplotlib.figure import Figure
from workloads import DENSE, Q, exact, plate, solve, worst_error

EXPECTED = exact().grid(*DENSE)
NODES = np.meshgrid(np.linspace(0, 5, DENSE[0]), np.linspace(0, 10, DENSE[1]))
CONTENDERS = {
    "platebend, tol = 1e-2 to 1e-10": (
        lambda t: solve(tol=t).grid(*DENSE),
        10.0 ** -np.arange(2, 11, 2),
        100,
    ),
    "NumPy, 10 to 2000 odd terms": (
        lambda n: baselines.numpy_grid(plate(), Q, *DENSE, n),
        [10, 50, 200, 500, 2000],
        5,
    ),
    "NGSolve, order 5, 2 × 4 to 32 × 64 cells": (
        lambda n: peer.fields(plate(), Q, *NODES, (n, 2 * n)),
        [2, 4, 8, 16, 32],
        1,
    ),
}


def measure(run, setting, rounds):
    error = worst_error(run(setting), EXPECTED)
    time.sleep(0.3)
    return error, 1e3 * min(timeit.repeat(lambda: run(setting), number=1, repeat=rounds))


figure = Figure(figsize=(7, 4), layout="constrained")
ax = figure.add_subplot(xlabel="worst error of the six fields", ylabel="time (ms)")
for label, (run, settings, rounds) in CONTENDERS.items():
    ax.loglog(*zip(*(measure(run, s, rounds) for s in settings), strict=True), "o-", label=label)
fill = min(timeit.repeat(lambda: np.full((6, *DENSE), 1.0), number=1, repeat=50))
ax.axhline(1e3 * fill, color="grey", ls="--", label="np.full of the output")
ax.set_title("501 × 1001 nodes, SSSS, uniform load")
ax.grid(alpha=0.25)
ax.legend(frameon=False, loc="upper left")
figure.savefig(sys.argv[1], dpi=110)
