"""Completes a symmetric grid from its first half, or its first quarter.

See docs/derivations/index.md, "Supporting kernels".
"""

from libc.math cimport fabs

from .runtime cimport MAX_FIELDS, pieces, run_tasks

cdef enum:
    TASK_ROWS = 16  # a rough choice: enough work to pay for handing out a task

cdef double ROUNDING = 4e-16  # of the side: what even nodes lack of being symmetric

cdef struct Job:
    double *out[MAX_FIELDS]
    Py_ssize_t strides[MAX_FIELDS]
    int x_signs[MAX_FIELDS]
    int y_signs[MAX_FIELDS]
    int fields
    Py_ssize_t rows, columns, known_rows, known_columns


def is_symmetric(const double[::1] nodes, double length):
    """Whether the last nodes are the mirror images of the first.

    Parameters
    ----------
    nodes : 1-D array
        Coordinates along a side.
    length : float
        The side's.
    """
    cdef Py_ssize_t i, last = nodes.shape[0] - 1
    for i in range(pieces(last + 1, 2)):
        if not fabs(nodes[i] + nodes[last - i] - length) <= ROUNDING * length:
            return False
    return True


cdef void mirror_rows(void *data, Py_ssize_t index, double *scratch) noexcept nogil:
    cdef const Job *job = <Job *>data
    cdef Py_ssize_t f = index % job.fields, top = index // job.fields * TASK_ROWS, j, i
    cdef double x_sign = job.x_signs[f], y_sign = job.y_signs[f]
    cdef double *row
    cdef double *image
    for j in range(top, min(top + TASK_ROWS, job.known_rows)):
        row = job.out[f] + j * job.strides[f]
        image = row + job.columns - 1
        for i in range(job.columns - job.known_columns):
            image[-i] = x_sign * row[i]
        if j < job.rows - job.known_rows:
            image = job.out[f] + (job.rows - 1 - j) * job.strides[f]
            for i in range(job.columns):
                image[i] = y_sign * row[i]


def mirror(outs, Py_ssize_t rows, Py_ssize_t columns, signs, int threads):
    """Set the rest of each grid to the mirror images of its first rows and columns.

    Parameters
    ----------
    outs : sequence of 2-D arrays
        Of one shape, with contiguous rows.
    rows, columns : int
        How many are known: all of them, or the first half with any middle one.
    signs : sequence of (int, int)
        For each grid, the sign of its image along x, and along y.
    threads : int
        The most threads to use, or 0 for OpenMP's default.
    """
    cdef Job job
    cdef double[:, :] out
    cdef int f
    job.fields, job.known_rows, job.known_columns = len(outs), rows, columns
    job.rows, job.columns = outs[0].shape
    if (job.fields > MAX_FIELDS or rows not in (job.rows, pieces(job.rows, 2))
            or columns not in (job.columns, pieces(job.columns, 2))):
        raise ValueError("the known part does not fit the grids")
    for f in range(job.fields):
        out = outs[f]
        if (out.shape[0] != job.rows or out.shape[1] != job.columns
                or (job.columns > 1 and out.strides[1] != 8)):
            raise ValueError("an output does not fit the grid")
        job.out[f], job.strides[f] = &out[0, 0], out.strides[0] // 8
        job.x_signs[f], job.y_signs[f] = signs[f]
    run_tasks(mirror_rows, &job, job.fields * pieces(rows, TASK_ROWS), 0,
              0.5 * job.fields * job.rows * job.columns, threads)
