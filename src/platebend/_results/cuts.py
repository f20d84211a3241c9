"""A field's mean along a straight cut."""

import math
from collections.abc import Callable, Sequence
from itertools import compress, product

import numpy as np

from platebend._base.checks import Array
from platebend._base.errors import InputError, TheoryWarning, warn
from platebend._base.messages import Message
from platebend._base.quadrature import gauss
from platebend._kernels.grading import graded
from platebend._model.edges import Place, boundary
from platebend._model.floor.layout import Box, Layout, titled
from platebend._model.formulas import FIELDS, SHEARS
from platebend._model.lengths import neighbourhood
from platebend._model.plate import Plate, layout_of
from platebend._model.problem import Problem, load_breaks
from platebend._model.regions import least_contact, singular_corners
from platebend._model.scan import scan_cells

from .evaluator import Evaluator
from .peaks.flagging import RESOLVED
from .singular import CORNER
from .workings import Workings

_ORDER = 8
_CLOSEST = 1e-9  # of the cut: how closely the rule is graded toward a singular point
_MAX_HALVINGS = 30
_MAX_INTERVALS = 20_000


def mean_along(workings: Workings, name: str, start: Place, end: Place) -> float:
    """`start` and `end` are on the plate, and settled."""
    problem, evaluator, tol = workings.problem, workings.evaluator, workings.settings.tol
    layout = layout_of(problem.plate)
    if layout:
        _refuse_on_floor(workings, layout, name, start, end)
    corners = [(s.x, s.y) for s in workings.singularities(name) if s.cause == CORNER]
    is_near = _distances(corners, start, end).min(initial=np.inf) < neighbourhood(problem.plate)
    if is_near:  # a fixed mesh cannot tell how much it misses there
        evaluator = workings.converged
    is_shear, scale = FIELDS[name].group == SHEARS, workings.scale(name)
    if is_shear:
        _refuse_jumps(problem, name, start, end)
    knots = _knots(problem, start, end)

    def mean_on(each: Evaluator, field_name: str = name) -> float:
        def field(fractions: Array) -> Array:
            x, y = (
                np.clip(first + (last - first) * fractions, 0, side)
                for first, last, side in zip(start, end, (each.plate.a, each.plate.b), strict=True)
            )
            return np.nan_to_num(each.points(x, y, (field_name,))[field_name], posinf=0, neginf=0)

        return _integral(field, knots, tol * scale / 10)

    mean, length = mean_on(evaluator), math.dist(start, end)
    if (
        is_near
        and not layout
        and (force := _corner_forces(evaluator, name, start, end)) is not None
    ):
        return mean + force / length
    if is_near:
        miss = abs(mean - mean_on(evaluator.coarser)) / max(abs(mean), scale)
        # Two degrees differ by less than their error, where a moment is unbounded.
        if miss > RESOLVED / (2 if layout else 1) or (
            is_shear and _enters_corner(problem.plate, corners, start, end)
        ):
            raise InputError(
                "the mean of {name} from {start} to {end} depends on the mesh, because the cut "
                "is so close to a singular corner; keep it h/2 away",
                name=name,
                start=start,
                end=end,
            )
    if is_shear and (rims := _rim_forces(evaluator, name, start, end)) is not None:
        total = length * mean_on(evaluator, f"Q{name[1]}") + rims
        if abs(total - length * mean) > RESOLVED * max(abs(total), length * scale / 10):
            warn(
                TheoryWarning(
                    Message(
                        "the cut carries a force of {total:.4g}, and not its length times the "
                        "mean of {name}, {length:.4g}: a free edge has a shear force of its own,"
                        " ±Mxy.",
                        total=total,
                        name=name,
                        length=length * mean,
                    )
                )
            )
    return mean


def _refuse_on_floor(
    workings: Workings, layout: Layout, name: str, start: Place, end: Place
) -> None:
    knots = _knots(workings.problem, start, end)
    x, y = (
        first + (last - first) * (knots[1:] + knots[:-1]) / 2
        for first, last in zip(start, end, strict=True)
    )
    if not layout.depth_at(x, y)[np.diff(knots) > _CLOSEST].all():
        raise InputError(
            "the cut from {start} to {end} crosses an opening; end it at the opening's side",
            start=start,
            end=end,
        )
    if FIELDS[name].group == SHEARS:
        axis, box = "xy".index(name[1]), Box(*map(tuple, np.sort([start, end], axis=0).T))
        for track in (t for t in layout.tracks if t.axis == axis and box[axis] == t.box[axis]):
            if box.distance(track.box) == 0 and layout.quadrants(*box.centre).all():
                raise InputError(
                    "{name} jumps across {part}, so it has no mean along it; move the cut to one "
                    "side",
                    name=name,
                    part=titled(workings.plate, track.owner),
                )


def _distances(places: Sequence[Place], start: Place, end: Place) -> Array:
    along, off = _offsets(np.reshape(places, (-1, 2)), start, end)
    return math.dist(start, end) * np.hypot(along - np.clip(along, 0, 1), off)


def _enters_corner(plate: Plate, singular: list[Place], start: Place, end: Place) -> bool:
    """Into a clamped–free corner a shear's integral converges so slowly that two meshes agree."""
    places = [corner.place(plate) for corner in boundary(plate).corners if corner.is_clamped_free]
    places = singular if layout_of(plate) else places
    gaps = _distances([place for place in places if place in singular], start, end)
    return bool(np.any(gaps < least_contact(plate) / 10))


def _rim_forces(evaluator: Evaluator, name: str, start: Place, end: Place) -> float | None:
    """The forces where a cut across a shear's direction meets free edges; None if it meets none."""
    plate, axis, forces = evaluator.plate, "xy".index(name[1]), []
    for edge, (x, y) in product(boundary(plate).free_edges, (start, end)):
        if (
            start[axis] == end[axis]
            and edge.along == axis
            and (x, y)[edge.axis] == edge.place(plate)
        ):
            twist = evaluator.points(np.array([x]), np.array([y]), ("Mxy",))["Mxy"].item()
            forces.append(edge.inward * twist)
    return sum(forces) if forces else None


def _offsets(places: Array, start: Place, end: Place) -> tuple[Array, Array]:
    """How far along the cut each place (x, y) is, and how far off it, in lengths of the cut."""
    ratio = (places[:, 0] + 1j * places[:, 1] - complex(*start)) / (complex(*end) - complex(*start))
    return ratio.real, np.abs(ratio.imag)


def _refuse_jumps(problem: Problem, name: str, start: Place, end: Place) -> None:
    """The force that a cut carries depends on which side of it a load lies."""
    points = [(x, y) for x, y, _ in problem.point_loads()]
    for x, y in compress(points, _distances(points, start, end) < _CLOSEST * math.dist(start, end)):
        raise InputError(
            "{name} has no mean on a cut through the point load at ({x:g}, {y:g}); move the cut "
            "to one side, or give the load as a patch",
            name=name,
            x=x,
            y=y,
        )
    axis, plate = "xy".index(name[1]), problem.plate
    low, high = sorted((start[1 - axis], end[1 - axis]))
    for parcel in problem.parcels:
        across, span = parcel[axis], parcel[1 - axis]
        is_inside = 0 < across.start < (plate.a, plate.b)[axis]
        is_on_cut = across.start == across.end == start[axis] == end[axis]
        if is_inside and is_on_cut and max(low, span.start) < min(high, span.end):
            raise InputError(
                "{name} jumps across the line load at {axis} = {start:g}, so it has no mean "
                "along it; move the cut to one side",
                name=name,
                axis=name[1],
                start=across.start,
            )


def _knots(problem: Problem, start: Place, end: Place) -> Array:
    """Fractions of the cut: where it crosses a load's border, and more toward singular points."""
    plate, breaks = problem.plate, load_breaks(problem.parcels)
    knots, steps = [np.array([0.0, 1.0])], np.subtract(end, start)
    for axis, side in enumerate((plate.a, plate.b)):
        if steps[axis]:
            cells = math.ceil(scan_cells(problem, axis, 2) * abs(steps[axis]) / side)
            knots += [
                np.linspace(0, 1, cells + 1),
                (breaks.places[:, axis] - start[axis]) / steps[axis],
            ]
            if layout := layout_of(plate):
                feet = [end for post in layout.posts for end in post.box[axis]]
                knots.append((np.append(layout.lines[axis], feet) - start[axis]) / steps[axis])
    sharp = np.vstack([breaks.singular_places, np.reshape(singular_corners(problem), (-1, 2))])
    along, off = _offsets(sharp, start, end)
    return graded(np.unique(np.clip(np.concatenate(knots), 0, 1)), along, np.maximum(off, _CLOSEST))


def _integral(function: Callable[[Array], Array], knots: Array, allowed: float) -> float:
    """By Gauss rules on intervals that are halved until their halves agree with them."""
    nodes, weights = gauss(_ORDER)

    def rule(left: Array, width: Array) -> Array:
        values = function((left[:, None] + width[:, None] * nodes).ravel())
        return width * np.einsum("ij,j", values.reshape(len(left), -1), weights)

    left, width = knots[:-1], np.diff(knots)
    whole, total, allowed = rule(left, width), 0.0, allowed / (4 * len(knots))
    for _ in range(_MAX_HALVINGS):
        left, width = np.append(left, left + width / 2), np.tile(width / 2, 2)
        halves = rule(left, width)
        is_open = np.tile(np.abs(halves.reshape(2, -1).sum(axis=0) - whole) > allowed, 2)
        total += halves[~is_open].sum()
        left, width, whole = left[is_open], width[is_open], halves[is_open]
        if not 0 < len(left) < _MAX_INTERVALS:
            break
    return float(total + whole.sum())


def _corner_forces(evaluator: Evaluator, name: str, start: Place, end: Place) -> float | None:
    """What a clamped edge's shear has in the free corners at a cut's ends, too close for a mesh.

    None if the cut is not of that kind.
    """
    plate, forces = evaluator.plate, []
    if FIELDS[name].group != SHEARS or evaluator.answer.forces is None:
        return None
    axis = "xy".index(name[1])
    for corner in boundary(plate).corners:
        edge, is_at_end = corner.edges[axis], corner.place(plate) in (start, end)
        if is_at_end and start[axis] == end[axis] and corner.is_clamped_free and edge.holds_slope:
            unresolved = evaluator.answer.forces().unresolved
            assert unresolved is not None
            forces.append(edge.inward * unresolved[corner.index])
    return float(sum(forces)) if forces else None
