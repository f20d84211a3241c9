"""How Poisson's ratio, from 0 to 0.4, changes each result of a simply supported slab."""

import numpy as np
from matplotlib import pyplot

import platebend as pb

NAMES = ["alpha", "mu_x", "mu_y", "mu_xy", "v_x", "v_y", "r_corner"]

table = pb.tables.coefficients("SSSS", 1.5, nu=np.linspace(0, 0.4, 5))
changes = pb.Table(
    {"nu": table["nu"]}
    | {name: np.round(100 * (table[name] / table[name][0] - 1), 1) for name in NAMES},
    title="SSSS, b/a = 1.5: change from ν = 0, in per cent",
)
print(changes)

figure, ax = pyplot.subplots(figsize=(7, 4), layout="constrained")
changes.plot(ax=ax)
figure.savefig("poisson.png", dpi=100)
