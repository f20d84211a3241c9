from .reflection cimport Map
from .runtime cimport Atom, Polylog

cdef enum:
    SOURCES = 4  # of a profile: a step and a kink at each end
    ATOMS_PER_PANEL = SOURCES * SOURCES * 6

# A Dirac (order 0), step (1) or kink (2) in a load's profile along one axis.
cdef struct Source:
    double place, strength
    int order

cdef int beam_atoms(const double *panel, double span, Atom *atoms) noexcept nogil
cdef int wave_atoms(const double *panel, double span, double width, const Map *mirrors,
                    bint images, Atom *atoms) noexcept nogil
cdef Py_ssize_t merge_atoms(Atom *atoms, Py_ssize_t count) noexcept nogil
cdef void add_amplitudes(const Atom *atom, const Polylog *sums, int count, double *u,
                         double *v) noexcept nogil
cdef void prepare_polylog(Polylog *sums, double span, int first, int stride) noexcept nogil
cdef void limit_steps(Polylog *sums, double radius, double accuracy) noexcept nogil
