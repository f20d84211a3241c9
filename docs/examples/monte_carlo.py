"""The scatter of the deflection over 10,000 plates of uncertain thickness, stiffness and load."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
from matplotlib import pyplot

import platebend as pb


def study(seed):
    rng = np.random.default_rng(seed)
    h, E, q = rng.normal(0.14, 0.005), 26.8e9 * rng.lognormal(0, 0.1), rng.gumbel(2e3, 400)
    plate = pb.Plate(a=5, b=7, h=h, E=E, nu=0.2)
    solution = pb.solve(plate, [pb.SelfWeight(25e3), pb.Uniform(q)])
    return {"h": h, "E": E, "q": q, "w": solution.at(2.5, 3.5, "w").w}


if __name__ == "__main__":
    # On a Dask cluster, pass executor=client.get_executor() instead.
    with ProcessPoolExecutor() as pool:
        table = pb.sweep(study, executor=pool, progress=True, seed=range(10_000))
    millimetres = 1e3 * table["w"]
    median, high = np.percentile(millimetres, [50, 95])
    print(f"{len(table)} plates: median {median:.2f} mm, 95th percentile {high:.2f} mm")

    figure, ax = pyplot.subplots(figsize=(6.4, 3.6), layout="constrained")
    ax.hist(millimetres, bins=60)
    ax.axvline(high, color="C3", ls="--", label="95th percentile")
    ax.set(xlabel="deflection at the centre (mm)", ylabel="plates")
    ax.legend(frameon=False)
    figure.savefig("monte_carlo.png", dpi=100)
