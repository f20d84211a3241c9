"""Piecewise polynomials, in Legendre polynomials that are orthonormal on each element.

Element e spans knots[e] to knots[e + 1] and owns coefficients starts[e] to starts[e + 1].

See docs/derivations/ritz.md, "The basis".
"""

import numpy as np

from libc.math cimport sqrt

from .runtime cimport pieces, run_tasks

cdef enum:
    MAX_COUNT = 48  # of coefficients in one element: about twice what the finest Ritz mesh has
    TASK_POINTS = 512  # a rough choice: 0.1 ms or more, which pays for handing out a task

cdef double ROOT[MAX_COUNT]  # sqrt(2k + 1)
cdef double SHARE[MAX_COUNT]  # k / (k + 1)
for _k in range(MAX_COUNT):
    ROOT[_k], SHARE[_k] = sqrt(2 * _k + 1), _k / (_k + 1.0)

cdef struct Mesh:
    const double *knots
    const int *starts
    int elements

cdef struct Job:
    Mesh along, across
    const double *coefficients
    const double *x
    const double *y
    double *out
    Py_ssize_t count
    int fields


cdef Mesh as_mesh(const double[::1] knots, const int[::1] starts) except *:
    cdef int e
    if knots.shape[0] < 2 or knots.shape[0] != starts.shape[0] or starts[0] != 0:
        raise ValueError("the knots do not match the elements")
    for e in range(starts.shape[0] - 1):
        if not 2 <= starts[e + 1] - starts[e] <= MAX_COUNT:
            raise ValueError("an element's degree is out of range")
    return Mesh(&knots[0], &starts[0], knots.shape[0] - 1)


cdef inline int locate(const Mesh *mesh, double x) noexcept nogil:
    cdef int low = 0, high = mesh.elements - 1, middle
    while low < high:
        middle = (low + high + 1) // 2
        if mesh.knots[middle] <= x:
            low = middle
        else:
            high = middle - 1
    return low


cdef inline int polynomials(const Mesh *mesh, int e, double x, double *values) noexcept nogil:
    cdef double width = mesh.knots[e + 1] - mesh.knots[e]
    cdef double t = 2 * (x - mesh.knots[e]) / width - 1, now = 1 / sqrt(width), before = 0
    cdef int count = mesh.starts[e + 1] - mesh.starts[e], k
    for k in range(count):
        values[k] = now * ROOT[k]
        now, before = (1 + SHARE[k]) * t * now - SHARE[k] * before, now
    return count


def window(const double[::1] knots, const int[::1] starts, const double[::1] x):
    """The first coefficient that any x needs, and the one after the last.

    Parameters
    ----------
    knots, starts, x : arrays
        As in `table`.
    """
    cdef Mesh mesh = as_mesh(knots, starts)
    cdef double low = knots[mesh.elements], high = 0
    cdef Py_ssize_t i
    for i in range(x.shape[0]):
        low, high = min(low, x[i]), max(high, x[i])
    return starts[locate(&mesh, min(low, high))], starts[locate(&mesh, high) + 1]


def table(const double[::1] knots, const int[::1] starts, const double[::1] x):
    """Every polynomial at every x, in shape (points, coefficients).

    Parameters
    ----------
    knots : (elements + 1,) array
        The elements' ends, rising from 0.
    starts : (elements + 1,) array of C int
        Each element's first coefficient, then the number of coefficients.
    x : (points,) array
        Coordinates. A knot belongs to the element that it starts.
    """
    cdef Mesh mesh = as_mesh(knots, starts)
    result = np.zeros((x.shape[0], starts[mesh.elements]))
    cdef double[:, ::1] out = result
    cdef Py_ssize_t i
    cdef int e
    with nogil:
        for i in range(x.shape[0]):
            e = locate(&mesh, x[i])
            polynomials(&mesh, e, x[i], &out[i, starts[e]])
    return result


cdef void evaluate_chunk(void *data, Py_ssize_t index, double *scratch) noexcept nogil:
    cdef const Job *job = <Job *>data
    cdef double along[MAX_COUNT]
    cdef double across[MAX_COUNT]
    cdef double sums[MAX_COUNT]
    cdef Py_ssize_t columns = job.along.starts[job.along.elements], point
    cdef Py_ssize_t rows = job.across.starts[job.across.elements]
    cdef const double *block
    cdef int ex, ey, nx, ny, f, i, j
    cdef double total
    for point in range(index * TASK_POINTS, min((index + 1) * TASK_POINTS, job.count)):
        ex, ey = locate(&job.along, job.x[point]), locate(&job.across, job.y[point])
        nx = polynomials(&job.along, ex, job.x[point], along)
        ny = polynomials(&job.across, ey, job.y[point], across)
        for f in range(job.fields):
            block = (job.coefficients + (f * rows + job.across.starts[ey]) * columns
                     + job.along.starts[ex])
            for i in range(nx):
                sums[i] = across[0] * block[i]
            for j in range(1, ny):
                for i in range(nx):
                    sums[i] += across[j] * block[j * columns + i]
            total = 0
            for i in range(nx):
                total += sums[i] * along[i]
            job.out[f * job.count + point] = total


def evaluate(const double[::1] x_knots, const int[::1] x_starts, const double[::1] y_knots,
             const int[::1] y_starts, const double[:, :, ::1] coefficients, const double[::1] x,
             const double[::1] y, int threads):
    """Piecewise polynomial fields at scattered points, in shape (fields, points).

    Parameters
    ----------
    x_knots, x_starts, y_knots, y_starts : arrays
        The mesh along each axis, as in `table`.
    coefficients : 3-D array
        Indexed [field, polynomial in y, polynomial in x].
    x, y : (points,) arrays
        The points.
    threads : int
        The most threads to use, or 0 for OpenMP's default.
    """
    cdef Mesh along = as_mesh(x_knots, x_starts), across = as_mesh(y_knots, y_starts)
    if (coefficients.shape[1], coefficients.shape[2], x.shape[0]) != (
            y_starts[across.elements], x_starts[along.elements], y.shape[0]):
        raise ValueError("the arrays' shapes do not match")
    result = np.empty((coefficients.shape[0], x.shape[0]))
    if result.size == 0:
        return result
    cdef double[:, ::1] out = result
    cdef Job job = Job(along, across, &coefficients[0, 0, 0], &x[0], &y[0], &out[0, 0],
                       x.shape[0], coefficients.shape[0])
    run_tasks(evaluate_chunk, &job, pieces(job.count, TASK_POINTS), 0,
              100.0 * job.count * (1 + job.fields), threads)
    return result
