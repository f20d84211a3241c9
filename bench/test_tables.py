import numpy as np

import platebend as pb


def test_design_tables(timed):
    ratios = np.linspace(1, 2, 21)
    timed(lambda: [pb.tables.coefficients(f"Carvalho {n}", ratios) for n in range(1, 10)], rounds=1)
