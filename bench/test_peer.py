"""Against NGSolve. Its meshes are the quickest that were found to give these errors."""

from functools import partial

import numpy as np
import pytest
from workloads import DENSE, Q, exact, plate, solve, worst_error

CENTRE_AND_EDGE = np.array([2.5, 0]), np.array([2.5, 2.5])
ROOT_AND_TIP = np.array([0, 5.0]), np.array([2.5, 2.5])
CANTILEVER_MESH = (8, 8), 8  # cells and order


@pytest.fixture
def peer():
    pytest.importorskip("ngsolve", reason="the extra 'bench' installs it")
    import peer

    return peer


def moment_error(found):
    return worst_error({"Mx": found["Mx"]}, exact("CCCC", b=5).at(*CENTRE_AND_EDGE))


def test_square(timed):
    timed(lambda: solve("CCCC", b=5).at(*CENTRE_AND_EDGE), moment_error, rounds=300)


def test_ngsolve_square(timed, peer):
    timed(lambda: peer.fields(plate("CCCC", 5), Q, *CENTRE_AND_EDGE, (4, 4), order=6), moment_error)


def cantilever_error(found):
    expected = solve("CFFF", b=5, tol=1e-7).at(*ROOT_AND_TIP)
    return worst_error({name: found[name] for name in ("w", "Mx")}, expected)


def test_cantilever(timed):
    timed(lambda: solve("CFFF", b=5, tol=1e-3).at(*ROOT_AND_TIP), cantilever_error)


def test_ngsolve_cantilever(timed, peer):
    fields = partial(peer.fields, plate("CFFF", 5), Q, *ROOT_AND_TIP, *CANTILEVER_MESH)
    timed(fields, cantilever_error, rounds=4)


def test_ngsolve_dense(timed, peer):
    expected = exact().grid(*DENSE)
    x, y = np.meshgrid(np.linspace(0, 5, DENSE[0]), np.linspace(0, 10, DENSE[1]))
    timed(
        lambda: peer.fields(plate(), Q, x, y, (4, 8)), lambda found: worst_error(found, expected), 3
    )
