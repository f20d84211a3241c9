"""Knots that close in on singular points.

See docs/derivations/index.md, "Supporting kernels".
"""

import numpy as np

from libc.math cimport hypot


cdef int halve(double left, double right, const double[:] places, const double[:] depths,
               double slack, list found) except -1:
    """Append the knots that an interval needs within it, in order."""
    cdef double middle = (left + right) / 2, beside
    cdef Py_ssize_t k
    if not left < middle < right:
        return 0
    for k in range(places.shape[0]):
        beside = max(left - places[k], places[k] - right, 0)
        # The first test only saves the root.
        if right - left > slack * beside and right - left > slack * hypot(beside, depths[k]):
            halve(left, middle, places, depths, slack, found)
            found.append(middle)
            return halve(middle, right, places, depths, slack, found)
    return 0


def graded(const double[:] knots, const double[:] places, const double[:] depths,
           double slack=1.5):
    """Halve intervals until none is longer than `slack` times its distance from a singularity.

    Parameters
    ----------
    knots : 1-D array
        The intervals' ends, rising.
    places, depths : 1-D arrays
        Singularity k lies at places[k] along the line, and depths[k] > 0 off it.
    slack : float
        The longest interval, over its distance.
    """
    cdef list found = []
    cdef Py_ssize_t i
    if places.shape[0] != depths.shape[0]:
        raise ValueError("the arrays' shapes do not match")
    for i in range(knots.shape[0]):
        if i:
            halve(knots[i - 1], knots[i], places, depths, slack, found)
        found.append(knots[i])
    return np.unique(found)
