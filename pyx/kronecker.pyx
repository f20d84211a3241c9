"""Conjugate gradients on a sum of Kronecker products, with a diagonal preconditioner.

The vectors are matrices. They stay in the ribbon layout of the vector loops throughout, and the
constant factors are packed once.

See docs/derivations/ritz.md, "Kronecker stiffness", "Fewer products" and "The preconditioner".
"""

import numpy as np

from libc.string cimport memset

from .runtime cimport BLOCK, RIBBON, Arena, pieces, run_tasks, simd

cdef enum:
    MAX_PROBES = 4  # a value and a slope at each end

# The sum of `terms` products left @ U @ right, and of two in which one factor is diagonal.
cdef struct Operator:
    Py_ssize_t rows, columns, terms, ribbons
    double *lefts  # [row block][term][k][row]; the last term's right factor is `by_column`
    double *rights  # [ribbon][term][k][column]; the last term's left factor is `by_row`
    double *by_row
    double *by_column
    int *places
    const double *given
    double *result


cdef inline void times_left(const Operator *op, Py_ssize_t block, Py_ssize_t term,
                            double *halfway) noexcept nogil:
    cdef Py_ssize_t width = op.ribbons * RIBBON
    simd().multiply(BLOCK, op.rows, op.lefts + (block * (op.terms + 1) + term) * op.rows * BLOCK,
                    op.places, op.given, padded(op.rows) * RIBBON, width, halfway, width, False)


cdef void apply_block(void *data, Py_ssize_t block, double *halfway) noexcept nogil:
    """One block of rows of the result."""
    cdef const Operator *op = <Operator *>data
    cdef Py_ssize_t width = op.ribbons * RIBBON, depth = (op.terms + 1) * op.columns
    cdef Py_ssize_t top = block * BLOCK, term, k, r, ribbon
    cdef double *factors = halfway + BLOCK * width
    cdef double *to = factors
    cdef const double *given
    for term in range(op.terms):
        times_left(op, block, term, halfway)
        for k in range(op.columns):
            for r in range(BLOCK):
                to[r] = halfway[r * width + k]
            to += BLOCK
    for k in range(op.columns):
        given = op.given + place(op, top, k)
        for r in range(BLOCK):
            to[r] = op.by_row[top + r] * given[r * RIBBON]
        to += BLOCK
    times_left(op, block, op.terms, halfway)
    for ribbon in range(op.ribbons):
        to = op.result + place(op, top, ribbon * RIBBON)
        for r in range(BLOCK):
            for k in range(RIBBON):
                to[r * RIBBON + k] = (halfway[r * width + ribbon * RIBBON + k]
                                      * op.by_column[ribbon * RIBBON + k])
        simd().multiply(BLOCK, depth, factors, op.places, op.rights + ribbon * depth * RIBBON, 0,
                        RIBBON, to, RIBBON, True)


cdef void add_probed(const Operator *op, const double[:, ::1] left, const double[:, ::1] right,
                     const double[:, :, :, ::1] mixture) noexcept nogil:
    """Add left.T @ mixture(left @ U @ right.T) @ right, a column of ribbons at a time."""
    cdef double line[RIBBON]
    cdef double probed[MAX_PROBES][MAX_PROBES]
    cdef double factor
    cdef Py_ssize_t a, b, c, d, j, i, ribbon, start
    for a in range(left.shape[0]):
        memset(probed[a], 0, sizeof(probed[a]))
        for ribbon in range(op.ribbons):
            start = ribbon * RIBBON
            memset(line, 0, sizeof(line))
            for j in range(op.rows):
                simd().add_scaled(line, op.given + place(op, j, start), RIBBON, left[a, j])
            for b in range(right.shape[0]):
                for i in range(min(<Py_ssize_t>RIBBON, op.columns - start)):
                    probed[a][b] += line[i] * right[b, start + i]
    for a in range(left.shape[0]):
        for ribbon in range(op.ribbons):
            start = ribbon * RIBBON
            memset(line, 0, sizeof(line))
            for b in range(right.shape[0]):
                factor = 0
                for c in range(left.shape[0]):
                    for d in range(right.shape[0]):
                        factor += mixture[a, b, c, d] * probed[c][d]
                for i in range(min(<Py_ssize_t>RIBBON, op.columns - start)):
                    line[i] += factor * right[b, start + i]
            for j in range(op.rows):
                simd().add_scaled(op.result + place(op, j, start), line, RIBBON, left[a, j])


cdef inline Py_ssize_t padded(Py_ssize_t rows) noexcept nogil:
    return pieces(rows, BLOCK) * BLOCK


cdef inline Py_ssize_t place(const Operator *op, Py_ssize_t j, Py_ssize_t i) noexcept nogil:
    return (i // RIBBON * padded(op.rows) + j) * RIBBON + i % RIBBON


cdef double *zeros(Arena arena, Py_ssize_t count) except NULL:
    cdef double *values = arena.doubles(count)
    cdef Py_ssize_t i
    for i in range(count):
        values[i] = 0
    return values


cdef int pack(Operator *op, Arena arena, list products, tuple by_row, tuple by_column) except -1:
    cdef const double[:, :] left, right
    cdef const double[:] row_factors = by_row[0], column_factors = by_column[1]
    cdef Py_ssize_t count = op.terms + 1, term, j, k, i
    op.lefts = zeros(arena, padded(op.rows) * count * op.rows)
    op.rights = zeros(arena, op.ribbons * RIBBON * count * op.columns)
    op.by_row, op.by_column = zeros(arena, padded(op.rows)), zeros(arena, op.ribbons * RIBBON)
    op.places = <int *>arena.take((op.rows + count * op.columns) * sizeof(int))
    for k in range(op.rows + count * op.columns):
        op.places[k] = k
    for term, (left, right) in enumerate([*products, (by_column[0], by_row[1])]):
        if (min(left.shape[0], left.shape[1], row_factors.shape[0]) < op.rows
                or min(right.shape[0], right.shape[1], column_factors.shape[0]) < op.columns):
            raise ValueError("a factor is smaller than the unknowns")
        for j in range(op.rows):
            op.by_row[j] = row_factors[j]
            for k in range(op.rows):
                op.lefts[((j // BLOCK * count + term) * op.rows + k) * BLOCK
                         + j % BLOCK] = left[j, k]
        for k in range(op.columns):
            op.by_column[k] = column_factors[k]
            for i in range(op.columns):
                op.rights[((i // RIBBON * count + term) * op.columns + k) * RIBBON
                          + i % RIBBON] = right[k, i]
    return 0


def solve(list products, tuple by_row, tuple by_column, tuple probes,
          const double[:, :] diagonal, const double[:, :] forces, double accuracy, int max_steps,
          int threads):
    """U such that a symmetric, positive definite sum of products left @ U @ right is `forces`.

    Parameters
    ----------
    products : list of (left, right)
        Square matrices. Only their leading rows and columns count.
    by_row, by_column : (left, right)
        Two more. The first has only a diagonal for its left, and the second for its right.
    probes : (left, right, mixture)
        A last one of low rank: left.T @ Z @ right, where Z[a, b] is the sum of
        mixture[a, b, c, d] (left @ U @ right.T)[c, d]. Each has up to four rows.
    diagonal : 2-D array
        That of the whole sum, in the shape of U.
    forces : 2-D array
        The right-hand side.
    accuracy : float
        The relative error wanted in the energy norm, as the preconditioned residual estimates it.
    max_steps : int
        The most iterations.
    threads : int
        The most threads to use, or 0 for OpenMP's default.

    Returns
    -------
    U : array
        Of the shape of `forces`.
    reached : float
        `accuracy`, or a worse one if `max_steps` were not enough.
    """
    cdef Operator op
    op.rows, op.columns, op.terms = forces.shape[0], forces.shape[1], len(products)
    op.ribbons = pieces(op.columns, RIBBON)
    cdef Py_ssize_t size = op.ribbons * RIBBON * padded(op.rows), i, j
    cdef Arena arena = Arena.__new__(Arena)
    cdef double *weights = zeros(arena, 6 * size)
    cdef double *residual = weights + size
    cdef double *direction = weights + 2 * size
    cdef double *smoothed = weights + 3 * size
    cdef double *inverse = weights + 4 * size
    op.given, op.result = direction, weights + 5 * size
    pack(&op, arena, products, by_row, by_column)
    cdef const double[:, ::1] left = probes[0], right = probes[1]
    cdef const double[:, :, :, ::1] mixture = probes[2]
    if (left.shape[1] < op.rows or right.shape[1] < op.columns
            or np.shape(diagonal) != np.shape(forces)
            or max(left.shape[0], right.shape[0]) > MAX_PROBES
            or np.shape(mixture) != (left.shape[0], right.shape[0]) * 2):
        raise ValueError("the arrays' shapes do not match")
    for j in range(op.rows):
        for i in range(op.columns):
            residual[place(&op, j, i)] = forces[j, i]
            inverse[place(&op, j, i)] = 1 / diagonal[j, i]

    cdef double energy = 0, step, goal = 0, previous = 0
    cdef int iteration
    for iteration in range(max_steps + 1):
        for i in range(size):
            smoothed[i] = residual[i] * inverse[i]
        energy = simd().dot(residual, smoothed, size)
        if iteration == 0:
            goal, previous = accuracy * accuracy * energy, energy
        if energy <= goal or iteration == max_steps:
            break
        step, previous = energy / previous, energy
        for i in range(size):
            direction[i] = smoothed[i] + step * direction[i]
        run_tasks(apply_block, &op, pieces(op.rows, BLOCK),
                  BLOCK * (op.ribbons * RIBBON + (op.terms + 1) * op.columns),
                  0.1 * size * (op.terms + 1) * (op.rows + op.columns), threads)
        if left.shape[0] and right.shape[0]:
            add_probed(&op, left, right, mixture)
        step = energy / simd().dot(direction, op.result, size)
        simd().add_scaled(weights, direction, size, step)
        simd().add_scaled(residual, op.result, size, -step)

    result = np.empty((op.rows, op.columns))
    cdef double[:, ::1] out = result
    for j in range(op.rows):
        for i in range(op.columns):
            out[j, i] = weights[place(&op, j, i)]
    return result, accuracy if energy <= goal else accuracy * (energy / goal) ** 0.5
