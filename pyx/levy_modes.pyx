"""Levy's modes one by one, each complete and free of cancellation.

See docs/derivations/waves.md, "Single modes and narrow plates".
"""

import numpy as np

cimport cython
from libc.math cimport M_PI, exp

from .parcel cimport Profile
from .precision cimport wide, wide_exp
from .reflection cimport Map, Stencil, Wave, apply, as_field, echo, plus, reflection, side_weight
from .runtime cimport MAX_FIELDS, Arena, Field, pieces, run_tasks

ctypedef fused real:
    double
    wide

cdef enum:
    SPENT = 60  # exp(-60) = 1e-26 is below any rounding
    TASK_ROWS = 8  # a rough choice: enough work to pay for handing out a task

# A wave of either precision is an array of these two, as a struct cannot be fused.
cdef enum:
    U, V

# A further solution's first and third inward derivative at an edge.
cdef struct Mismatch:
    double slope, third

cdef struct Strips:
    Py_ssize_t count, mode_count
    const double *modes
    const Profile *profiles
    const double *amplitudes  # [strip][mode]
    const Wave *edge_waves  # [mode][bottom, top]
    double wavenumber, width, wide_below

cdef struct Job:
    const Strips *strips
    const double *y
    Py_ssize_t rows
    Field fields[MAX_FIELDS]
    int field_count
    double *out


cdef inline void add_travelled(real u, real v, real t, real *total) noexcept nogil:
    if t > SPENT or u == v == 0:
        return
    cdef real decay = 1
    if t != 0:
        decay = exp(-t) if real is double else wide_exp(-t)
    total[U] += (u + v * t) * decay
    total[V] += v * decay


cdef inline void add_stretch(real near, real far, real length, real t,
                             real *total) noexcept nogil:
    """Add the wave of a linear load that lies from t to t + length behind the observer."""
    cdef real decay = 0, term, zeroth, first, second = 0  # s^k exp(-length s) over [0, 1]
    cdef int k = 3
    if length < SPENT:
        decay = exp(-length) if real is double else wide_exp(-length)
    if length < 1:  # the upward recurrence divides its errors by the length
        term = decay / 3
        while term > 1e-21:  # a hundredth of an 80-bit epsilon
            second += term
            k += 1
            term *= length / k
        first = (length * second + decay) / 2
        zeroth = length * first + decay
    else:
        zeroth = (1 - decay) / length
        first = (zeroth - decay) / length
        second = (2 * first - decay) / length
    cdef real v = length * (near * zeroth + (far - near) * first)
    add_travelled(v + length * length * (near * first + (far - near) * second), v, t, total)


cdef void add_arriving(const Strips *strips, Py_ssize_t k, real y, int side, bint outside,
                       real *total) noexcept nogil:
    """Add the loads' waves that reach y going towards `side`, times 4 mode^4.

    Seen from `outside`, a load on the line y itself counts in full.
    """
    cdef real rate = <real>strips.modes[k] * strips.wavenumber, amplitude, gap, length
    cdef real near, far
    cdef const Profile *profile
    cdef double near_end, far_end
    cdef int front = side > 0
    cdef Py_ssize_t strip
    for strip in range(strips.count):
        profile = strips.profiles + strip
        near_end = profile.end if front else profile.start
        far_end = profile.start if front else profile.end
        amplitude = strips.amplitudes[strip * strips.mode_count + k]
        gap = side * (y - near_end)
        length = <real>profile.end - profile.start
        if amplitude == 0 or gap < -length:
            continue
        near = amplitude * (profile.last if front else profile.first)
        far = amplitude * (profile.first if front else profile.last)
        if length == 0:
            if gap == 0 and not outside:
                near *= (0 if y == (strips.width if front else 0)
                         else side_weight(0, profile.start, strips.width))
            add_travelled(near * rate, near * rate, gap * rate, total)
        elif gap >= 0:
            add_stretch(near, far, length * rate, gap * rate, total)
        else:
            add_stretch(near + (near - far) * gap / length, far,
                        side * (y - far_end) * rate, <real>0, total)


cdef inline void mode_factors(const Job *job, Py_ssize_t k, real y, double *out) noexcept nogil:
    cdef const Strips *strips = job.strips
    cdef real mode = strips.modes[k], rate = mode * strips.wavenumber
    cdef real up[2]
    cdef real down[2]
    up[U] = up[V] = down[U] = down[V] = 0
    add_arriving(strips, k, y, 1, False, &up[0])
    add_arriving(strips, k, y, -1, False, &down[0])
    cdef const Wave *edge = strips.edge_waves + 2 * k
    add_travelled(<real>edge[0].u, <real>edge[0].v, rate * y, &up[0])
    add_travelled(<real>edge[1].u, <real>edge[1].v, rate * (strips.width - y), &down[0])
    cdef double scale[4]
    scale[3] = 0.25 / strips.modes[k]
    cdef int f, sign
    for f in range(3, 0, -1):
        scale[f - 1] = scale[f] / strips.modes[k]
    cdef const Field *field
    for f in range(job.field_count):
        field = &job.fields[f]
        sign = 1 - 2 * field.y_odd
        out[f * strips.mode_count * job.rows] = scale[field.order] * (
            field.kappa * (down[U] + sign * up[U]) + field.lam * (down[V] + sign * up[V]))


cdef void fill_rows(void *data, Py_ssize_t index, double *scratch) noexcept nogil:
    cdef Job *job = <Job *>data
    cdef Py_ssize_t k = index % job.strips.mode_count, row
    cdef Py_ssize_t top = index // job.strips.mode_count * TASK_ROWS
    for row in range(top, min(top + TASK_ROWS, job.rows)):
        if job.strips.modes[k] < job.strips.wide_below:
            mode_factors(job, k, <wide>job.y[row], job.out + k * job.rows + row)
        else:
            mode_factors(job, k, job.y[row], job.out + k * job.rows + row)


@cython.final
cdef class Modes:
    """The given modes of a plate whose left and right edges are simply supported.

    Parameters
    ----------
    modes : (count,) array
        The mode numbers.
    profiles : (strips, 4) array
        Each strip's `Profile` across the span: (start, end, first, last).
    amplitudes : (strips, count) array
        The sine coefficients along the span that multiply each profile.
    mismatch : (count, 2, 2) array
        For each mode and edge, the first and third inward derivative, with respect to t, of a
        further solution of the simply supported plate, as D w (pi / span)^4. The modes restore the
        true edges for it as well.
    span, width : float
        The distance between the two simple supports, and the other side.
    holds : tuple
        For the edges y = 0 and y = width: whether it holds the deflection, and whether the slope.
    nu, rigidity : float
        Poisson's ratio and D.
    wide_below : float
        Modes below this are evaluated in extended precision.
    """

    cdef Strips strips
    cdef Arena arena
    cdef tuple arguments
    cdef double span, nu, rigidity

    def __init__(self, const double[::1] modes, const double[:, ::1] profiles,
                 const double[:, ::1] amplitudes, const double[:, :, ::1] mismatch, double span,
                 double width, tuple holds, double nu, double rigidity, double wide_below):
        cdef Py_ssize_t count = modes.shape[0], k
        if (profiles.shape[1], amplitudes.shape[0], amplitudes.shape[1], mismatch.shape[0],
                mismatch.shape[1], mismatch.shape[2]) != (4, profiles.shape[0], count, count, 2, 2):
            raise ValueError("the arrays' shapes do not match")
        self.arguments = (modes.base, profiles.base, amplitudes.base, mismatch.base, span, width,
                          holds, nu, rigidity, wide_below)
        self.span, self.nu, self.rigidity = span, nu, rigidity
        self.arena = Arena.__new__(Arena)
        cdef Wave *waves = <Wave *>self.arena.take(2 * count * sizeof(Wave))
        self.strips = Strips(profiles.shape[0], count, NULL, NULL, NULL, waves, M_PI / span, width,
                             wide_below)
        with cython.boundscheck(False):  # any of these may be empty
            self.strips.modes, self.strips.profiles = &modes[0], <const Profile *>&profiles[0, 0]
            self.strips.amplitudes = &amplitudes[0, 0]
        cdef Map mirrors[2]
        cdef Wave first[2]
        cdef Wave extra
        cdef wide arriving[2]
        cdef const Mismatch *given
        cdef wide slope, third
        cdef int edge
        for edge in range(2):
            holds_deflection, holds_slope = holds[edge]
            mirrors[edge] = reflection(holds_deflection, holds_slope, nu)
        for k in range(count):
            for edge in range(2):
                arriving[U] = arriving[V] = 0
                add_arriving(&self.strips, k, <wide>(edge * width), 2 * edge - 1, True,
                             &arriving[0])
                # The further solution is this wave together with its simply supported echo.
                given = <const Mismatch *>&mismatch[k, edge, 0]
                slope, third = given.slope, given.third
                extra = Wave(modes[k] ** 4 * (3 * slope - third), modes[k] ** 4 * (slope - third))
                first[edge] = plus(extra, apply(mirrors[edge],
                                                plus(extra, Wave(arriving[U], arriving[V]))))
                waves[2 * k + edge] = first[edge]
            echo(mirrors, <wide>modes[k] * self.strips.wavenumber * width, first)
            for edge in range(2):
                waves[2 * k + edge] = plus(waves[2 * k + edge], first[edge])

    def __reduce__(self):
        return Modes, self.arguments

    def factors(self, const double[::1] y, const double[:, ::1] stencils, int threads):
        """What multiplies each mode's sine or cosine, in shape (fields, modes, rows).

        Parameters
        ----------
        y : (rows,) array
            Coordinates across the span.
        stencils : (fields, 6) array
            At most ten rows, each a `Stencil`.
        threads : int
            The most threads to use, or 0 for OpenMP's default.
        """
        cdef Job job
        cdef int f
        if stencils.shape[0] > MAX_FIELDS or stencils.shape[1] != 6:
            raise ValueError("the stencils' shape is wrong")
        result = np.empty((stencils.shape[0], self.strips.mode_count, y.shape[0]))
        cdef double[:, :, ::1] out = result
        if result.size:
            job.strips, job.y, job.rows, job.out = &self.strips, &y[0], y.shape[0], &out[0, 0, 0]
            job.field_count = stencils.shape[0]
            for f in range(job.field_count):
                job.fields[f] = as_field(<const Stencil *>&stencils[f, 0], self.span, self.nu,
                                         self.rigidity)
            run_tasks(fill_rows, &job, pieces(job.rows, TASK_ROWS) * self.strips.mode_count, 0,
                      50.0 * job.rows * self.strips.mode_count * (1 + self.strips.count), threads)
        return result
