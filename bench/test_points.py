import baselines
from workloads import Q, exact, plate, scattered, solve, worst_error

POINTS = scattered(100_000)


def at_points(found):
    return worst_error(found, exact().at(*POINTS))


def test_one_point(timed):
    timed(
        lambda: solve().at(1.0, 0.5), lambda found: worst_error(found, exact().at(1, 0.5)), 10_000
    )


def test_scattered(timed):
    timed(lambda: solve(threads=2).at(*POINTS), at_points, rounds=200)


def test_scattered_one_thread(timed):
    timed(lambda: solve(threads=1).at(*POINTS), at_points, rounds=100)


def test_tenfold_scattered(timed):
    points = scattered(1_000_000)
    timed(lambda: solve(threads=2).at(*points), rounds=20)


def test_numpy_scattered(timed):
    timed(lambda: baselines.numpy_points(plate(), Q, *POINTS), at_points, rounds=1)
