"""Scans a grid [y, x] of values for the search for peaks. Values that are left out are -inf.

See docs/derivations/index.md, "Supporting kernels", and docs/peaks.md.
"""

import numpy as np

from libc.math cimport INFINITY, fabs, isfinite, sqrt


cdef struct Place:
    double x, y


def open_heights(const double[:, ::1] values, double sign, const double[::1] x,
                 const double[::1] y, const double[:, ::1] avoided, double radius, bint is_round):
    """sign * values, without those that are not finite or lie near an avoided place.

    Parameters
    ----------
    values : (len(y), len(x)) array
        A field.
    sign : float
        1 to look for maxima, -1 for minima.
    x, y : 1-D arrays
        The grid's columns and rows.
    avoided : (n, 2) array
        Places (x, y).
    radius : float
        How near to them is left out.
    is_round : bool
        Whether near is within a circle, or else within a square of `radius` each way.
    """
    if (values.shape[0], values.shape[1], avoided.shape[1]) != (y.shape[0], x.shape[0], 2):
        raise ValueError("the arrays' shapes do not match")
    result = np.empty((y.shape[0], x.shape[0]))
    cdef double[:, ::1] out = result
    cdef const Place *place
    cdef double gap, reach
    cdef Py_ssize_t i, j, k
    for j in range(y.shape[0]):
        for i in range(x.shape[0]):
            out[j, i] = sign * values[j, i] if isfinite(values[j, i]) else -INFINITY
        for k in range(avoided.shape[0]):
            place = <const Place *>&avoided[k, 0]
            gap = fabs(y[j] - place.y)
            if gap < radius:
                reach = sqrt((radius - gap) * (radius + gap)) if is_round else radius
                for i in range(x.shape[0]):
                    if fabs(x[i] - place.x) < reach:
                        out[j, i] = -INFINITY
    return result


cdef struct Range:
    double low, high


cdef Range finite_range(const double[:, ::1] heights, Py_ssize_t j, Py_ssize_t i,
                        Py_ssize_t reach) noexcept nogil:
    """Over the nodes within `reach` of node [j, i]."""
    cdef Range found = Range(INFINITY, -INFINITY)
    cdef Py_ssize_t row, column
    cdef double height
    for row in range(max(j - reach, 0), min(j + reach + 1, heights.shape[0])):
        for column in range(max(i - reach, 0), min(i + reach + 1, heights.shape[1])):
            height = heights[row, column]
            if height > -INFINITY:
                found.low, found.high = min(found.low, height), max(found.high, height)
    return found


def summit(const double[:, ::1] heights, double tie):
    """(j, i, height, drop to its lowest neighbour) of the most central of the highest nodes.

    Parameters
    ----------
    heights : 2-D array
        From `open_heights`.
    tie : float
        Nodes within this of the highest count as highest.
    """
    cdef Py_ssize_t rows = heights.shape[0], columns = heights.shape[1], i, j
    cdef Py_ssize_t best_i = columns // 2, best_j = rows // 2, distance, nearest = -1
    cdef double top = finite_range(heights, 0, 0, rows + columns).high
    for j in range(rows):
        for i in range(columns):
            if heights[j, i] >= top - tie:
                distance = (2 * j + 1 - rows) ** 2 + (2 * i + 1 - columns) ** 2
                if nearest < 0 or distance < nearest:
                    nearest, best_j, best_i = distance, j, i
    return best_j, best_i, top, top - finite_range(heights, best_j, best_i, 1).low


cdef bint is_level(const double[:] line, const double[::1] nodes, Py_ssize_t at,
                   double tie) noexcept nogil:
    """Whether the parabola through the three nodes nearest to `at` climbs no more than `tie`."""
    cdef Py_ssize_t first = 0, last = nodes.shape[0] - 1
    while first < last and nodes[first + 1] == nodes[first]:
        first += 1
    while first < last and nodes[last - 1] == nodes[last]:
        last -= 1
    if last - first < 2:
        return False
    cdef Py_ssize_t k = min(max(at, first + 1), last - 1)
    cdef double before = (line[k] - line[k - 1]) / (nodes[k] - nodes[k - 1])
    cdef double after = (line[k + 1] - line[k]) / (nodes[k + 1] - nodes[k])
    cdef double bend = (after - before) / (nodes[k + 1] - nodes[k - 1])
    cdef double slope = before + bend * (2 * nodes[at] - nodes[k - 1] - nodes[k])
    cdef bint falls_inward = (at <= first and slope < 0) or (at >= last and slope > 0)
    return isfinite(bend) and (falls_inward or slope * slope <= -4 * bend * tie)


def is_top(const double[:, ::1] heights, const double[::1] x, const double[::1] y, Py_ssize_t j,
           Py_ssize_t i, double tie):
    """Whether a smooth field's highest node is its peak, as on an edge or a line of symmetry.

    Parameters
    ----------
    heights : 2-D array
        From `open_heights`.
    x, y : 1-D arrays
        The grid's columns and rows. Those past an edge were moved onto it.
    j, i : int
        The node, from `summit`. It is on the grid's border only where that is the plate's.
    tie : float
        A gain that does not count.
    """
    if ((heights.shape[0], heights.shape[1]) != (y.shape[0], x.shape[0])
            or not (0 <= j < y.shape[0] and 0 <= i < x.shape[0])):
        raise ValueError("the arrays' shapes do not match")
    return is_level(heights[j, :], x, i, tie) and is_level(heights[:, i], y, j, tie)


def local_maxima(const double[:, ::1] heights, const double[::1] x, const double[::1] y,
                 double tie, double share):
    """(j, i) of the highest local maxima, highest first.

    Parameters
    ----------
    heights : 2-D array
        From `open_heights`.
    x, y : 1-D arrays
        The grid's columns and rows.
    tie : float
        Of several maxima within this of each other, only the most central is listed.
    share : float
        The part of the range, from the top, to look in.
    """
    if (heights.shape[0], heights.shape[1]) != (y.shape[0], x.shape[0]):
        raise ValueError("the arrays' shapes do not match")
    cdef Range whole = finite_range(heights, 0, 0, x.shape[0] + y.shape[0])
    cdef double height, distance, least = whole.high - share * (whole.high - whole.low)
    cdef double a = x[x.shape[0] - 1], b = y[y.shape[0] - 1]
    cdef Py_ssize_t i, j
    cdef dict by_level = {}
    for j in range(y.shape[0] if whole.low <= whole.high else 0):
        for i in range(x.shape[0]):
            height = heights[j, i]
            if height >= least and height >= finite_range(heights, j, i, 1).high - tie / 1000:
                level = <long long>min((whole.high - height) / tie, 1e18)
                distance = (x[i] - a / 2) ** 2 + (y[j] - b / 2) ** 2
                if level not in by_level or distance < by_level[level][0] * (1 - 1e-9):
                    by_level[level] = distance, j, i
    return [by_level[level][1:] for level in sorted(by_level)]
