"""Takes the local loads out of the Ritz problem.

Each is carried by a companion: the same plate with one pair of edges simply supported, which
Lévy's series solves exactly. What is left for the Ritz functions is to undo those two supports.
That has no load inside the plate, so it is smooth however many wheels and walls there are.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from platebend._base.checks import Array
from platebend._methods.protocol import NO_ERROR, Answer
from platebend._methods.series.frame import frame_of
from platebend._methods.series.levy import converged_sum
from platebend._methods.series.levy.stability import HIGHEST_FACTOR, strip_factor
from platebend._model.edges import Edge, boundary
from platebend._model.law import NO_MEMBRANE, Membrane
from platebend._model.lengths import short_side
from platebend._model.loads.profiles import Parcel, Profile
from platebend._model.plate import Plate
from platebend._model.problem import Problem, load_breaks

_FAR = 0.25  # of the short side: a load this far from an edge needs no finer mesh
_SHORT_SPAN = 1.5  # its series needs fewer terms, which is worth a somewhat finer mesh


@dataclass(frozen=True)
class Companion:
    problem: Problem
    answer: Answer
    changed_edges: list[Edge]  # those that are simply supported here, and not in truth
    has_met_tol: bool


class RoughSpots(NamedTuple):
    """The breaks of the companions' loads, each as seen from each changed edge."""

    places: Array  # rows (x, y)
    sharpness: NDArray[np.intp]  # as in `Breaks`
    feet: Array  # rows (x, y): the nearest points on those edges
    depths: Array  # the distances to them, in short sides
    creases: Array  # rows (x, y): those of companions that lack some membrane forces


def _changed_edges(plate: Plate, turned: bool) -> list[Edge]:
    return [edge for edge in boundary(plate).ends[turned] if not edge.is_simple]


def _clearance(plate: Plate, parcel: Parcel, turned: bool) -> float:
    """How far a load's breaks stay from the edges that a companion would change."""
    along, across = parcel.turned() if turned else parcel
    length, width = (plate.b, plate.a) if turned else (plate.a, plate.b)
    gaps = [
        length - along.end if edge.end else along.start for edge in _changed_edges(plate, turned)
    ]
    nearest = min([*gaps, _FAR * short_side(plate, turned)])
    if nearest == 0 and along.is_dirac:
        return -1  # it would stand on the companion's support
    nearest *= min(length, width) / short_side(plate, turned)  # as on a classical plate
    if not along.is_dirac and _is_plain(across, width):
        return max(nearest, 1e-3 * min(length, width))  # its breaks meet the edge only at corners
    return nearest


def _is_plain(profile: Profile, length: float) -> bool:
    """Whether a profile has no break inside the plate."""
    return profile.start in (0, length) and profile.end in (0, length)


def _main_direction(plate: Plate, clearances: dict[bool, list[float]]) -> bool:
    """Whether the companion that takes most of the loads has its series along y."""

    def merit(turned: bool) -> tuple[bool, float, bool]:
        is_exact, is_short = not _changed_edges(plate, turned), turned == (plate.a > plate.b)
        return is_exact, sum(clearances[turned]) * (_SHORT_SPAN if is_short else 1), is_short

    return merit(True) > merit(False)


def plain_and_local(problem: Problem) -> tuple[list[Parcel], list[Parcel]]:
    """The parcels without a break inside the plate, and the others."""
    plate = problem.plate
    plain: list[Parcel] = []
    local: list[Parcel] = []
    for parcel in problem.parcels:
        is_plain = _is_plain(parcel.x, plate.a) and _is_plain(parcel.y, plate.b)
        (plain if is_plain else local).append(parcel)
    return plain, local


def split_loads(
    problem: Problem, tol: float, *, in_haste: bool
) -> tuple[list[Parcel], list[Companion]]:
    """The loads that are smooth enough for the Ritz functions, and companions for the others.

    `in_haste` lets a companion keep its rounding errors rather than take the slow route. They
    matter little where other loads bend the plate far more.
    """
    plate = problem.plate
    direct, local = plain_and_local(problem)
    clearances = {turned: [_clearance(plate, p, turned) for p in local] for turned in (False, True)}
    main = _main_direction(plate, clearances)
    shares: dict[bool, list[Parcel]] = {main: [], not main: []}
    for parcel, here, there in zip(local, clearances[main], clearances[not main], strict=True):
        shares[main != (there > 2 * here)].append(parcel)

    companions = []
    for turned, parcels in shares.items():
        smooth = problem.smooth if turned == main else []
        if parcels or smooth:
            edges = boundary(plate).with_simple_ends(turned)
            own = Problem(replace(plate, edges=edges), parcels, smooth, [])
            if problem.membrane != NO_MEMBRANE:
                own = _with_membrane(own, problem.membrane, turned)
            # A companion may deflect far more than the plate does, so it is summed more finely.
            finer = tol / 10 if smooth else max(1e-4 * tol, 1e-11)
            answer, _ = converged_sum(own, frame_of(own, turned), finer, in_haste=in_haste)
            has_met_tol = max(answer.error or NO_ERROR) <= finer
            companions.append(Companion(own, answer, _changed_edges(plate, turned), has_met_tol))
    return direct, companions


def _with_membrane(companion: Problem, membrane: Membrane, turned: bool) -> Problem:
    """With the forces' even part; but without compression that would bring it close to buckling."""
    nx, ny = sum(membrane.Nx) / 2, sum(membrane.Ny) / 2
    even = replace(companion, membrane=Membrane((nx, nx), (ny, ny)))
    if strip_factor(frame_of(even, turned)) >= HIGHEST_FACTOR:
        return even
    nx, ny = max(nx, 0.0), max(ny, 0.0)
    return replace(companion, membrane=Membrane((nx, nx), (ny, ny)))


def rough_spots(problem: Problem, companions: list[Companion]) -> RoughSpots:
    nowhere = np.empty((0, 2))
    groups = [RoughSpots(nowhere, np.empty(0, np.intp), nowhere, np.empty(0), nowhere)]
    for companion in companions:
        places, sharpness = load_breaks(companion.problem.parcels)
        if companion.problem.membrane != problem.membrane:
            # The forces that it lacks leave a load on the plate, which is rough where its own is.
            groups.append(groups[0]._replace(creases=places))
        for edge in companion.changed_edges:
            feet = places.copy()
            feet[:, edge.axis] = edge.place(companion.problem.plate)
            depths = np.abs(places - feet)[:, edge.axis] / short_side(problem.plate, edge.axis)
            groups.append(RoughSpots(places, sharpness, feet, depths, nowhere))
    return RoughSpots(*(np.concatenate(column) for column in zip(*groups, strict=True)))
