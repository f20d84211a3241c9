"""The same plates in NGSolve, with the Hellan–Herrmann–Johnson element."""

import ngsolve as ng
import numpy as np
from ngsolve.meshes import MakeStructured2DMesh
from scipy.sparse.linalg import LinearOperator, eigs

SIDES = ("left", "bottom", "right", "top")
GRADING = 2  # the best of those tried


def _sides(plate, letters):
    return "|".join(side for side, edge in zip(SIDES, plate.edges, strict=True) if edge in letters)


def _stiffness(plate, cells, order):
    """The space, the assembled form and the free unknowns. Point columns must be at vertices."""

    def place(x, y):
        if plate.edges == "CFFF":  # closer together toward its two singular corners
            x, y = x**GRADING, (1 + np.sign(2 * y - 1) * (1 - (1 - abs(2 * y - 1)) ** GRADING)) / 2
        return plate.a * x, plate.b * y

    mesh = MakeStructured2DMesh(quads=False, nx=cells[0], ny=cells[1], mapping=place)
    moments = ng.HDivDiv(mesh, order=order - 1, dirichlet=_sides(plate, "SF"))
    space = moments * ng.H1(mesh, order=order, dirichlet=_sides(plate, "SC"))
    free, columns = space.FreeDofs(), {(column.x, column.y) for column in plate.supports}
    for vertex in mesh.vertices if columns else ():
        if tuple(np.round(vertex.point, 9)) in columns:
            free[moments.ndof + vertex.nr] = False
    (moment, w), (test_moment, v) = space.TnT()
    normal, nu = ng.specialcf.normal(2), plate.nu

    def along_edge(vector):
        return vector - (vector * normal) * normal

    def work(tensor, deflection):
        slope = ng.grad(deflection)
        on_edges = (tensor * normal) * along_edge(slope) * ng.dx(element_boundary=True)
        return on_edges - ng.div(tensor) * slope * ng.dx

    curvature = (moment - nu / (1 + nu) * ng.Trace(moment) * ng.Id(2)) / (1 - nu)
    form = ng.BilinearForm(space, symmetric=True)
    form += ng.InnerProduct(curvature, test_moment) * ng.dx
    form += work(moment, v) + work(test_moment, w)
    if plate.supports or "F" in plate.edges:  # without it, the factorisation meets a zero pivot
        form += -1e-9 * w * v * ng.dx
    return space, form.Assemble(), free


def solve(plate, q, cells, order=5):
    """The mesh, the moment tensor and D times the deflection."""
    space, form, free = _stiffness(plate, cells, order)
    load = ng.LinearForm(-q * space.TestFunction()[1] * ng.dx)
    result = ng.GridFunction(space)
    load.Assemble()
    result.vec.data = form.mat.Inverse(free, inverse="sparsecholesky") * load.vec
    return space.mesh, *result.components


def fields(plate, q, x, y, cells, order=5):
    with ng.TaskManager():
        mesh, moment, w = solve(plate, q, cells, order)
        shear = ng.div(moment)
        wanted = ng.CF((w / plate.D, moment[0, 0], moment[1, 1], moment[0, 1], shear[0], shear[1]))
        values = wanted(mesh(np.ravel(x), np.ravel(y)))
    names = ("w", "Mx", "My", "Mxy", "Qx", "Qy")
    return {name: column.reshape(np.shape(x)) for name, column in zip(names, values.T, strict=True)}


def frequencies(plate, density, count, cells, order):
    """The lowest, by Lanczos' method on NGSolve's own factors."""
    with ng.TaskManager():
        space, form, free = _stiffness(plate, cells, order)
        (_, w), (_, v) = space.TnT()
        mass = ng.BilinearForm(-w * v * ng.dx).Assemble().mat
        inverse, vector = form.mat.Inverse(free, inverse="sparsecholesky"), mass.CreateColVector()

        def apply(values):
            vector.FV().NumPy()[:] = values
            return (inverse @ mass * vector).Evaluate().FV().NumPy().copy()

        operator = LinearOperator((space.ndof,) * 2, apply, dtype=float)
        values = eigs(operator, count, tol=1e-7, return_eigenvectors=False).real
    return np.sort(np.sqrt(plate.D / (density * plate.h * values))) / (2 * np.pi)
