"""Divides a floor among its sets of bars, and finds each one's design moment."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from platebend._base.checks import Array, Mask
from platebend._base.messages import Message
from platebend._base.quadrature import composite
from platebend._kernels.grading import graded
from platebend._model.floor.bays import Bay, bays_of
from platebend._model.floor.layout import Box, Layout, Track, titled
from platebend._model.problem import load_breaks
from platebend._model.regions import KeepOut, least_contact
from platebend._model.scan import distinct
from platebend._results.envelopes.sampler import MemberFields, SideSampler
from platebend._results.singular import exposed_corners

from ._layout import BOTTOM

WALL_REACH, COLUMN_REACH = 1 / 4, 1 / 8  # of the shorter span of the bays beside it
_SCAN = np.linspace(0, 1, 25)
_ZOOM, _ZOOMS = np.linspace(-1, 1, 9), 3
_SECTIONS = 8  # across a column's square, besides those on its centre and its faces
_BESIDE = 1e-9  # of the side: the other face of a line


class Region(NamedTuple):
    name: str
    box: Box
    bays: list[Bay]  # those that it lies in
    track: Track | None = None  # the wall or the beam that it is over
    foot: Box | None = None  # the column

    @property
    def overhangs(self) -> bool:
        return any(bay.overhangs for bay in self.bays)


class Moment(NamedTuple):
    size: float
    x: float
    y: float
    h: float
    is_design_value: bool  # it is kept from a singular point, or its loads are spread


def _around(layout: Layout, box: Box, reaches: tuple[float, float]) -> Box:
    x, y = (
        (max(start - reach, 0.0), min(end + reach, side))
        for (start, end), reach, side in zip(box, reaches, layout.sides, strict=True)
    )
    return Box(x, y)


class Regions:
    """`fields` are those of the design envelope, with its point loads spread."""

    def __init__(self, fields: MemberFields, layout: Layout) -> None:
        self.fields, self.layout, bays = fields, layout, bays_of(layout)
        plate, self.contact = fields.plate, least_contact(fields.plate)
        self.bays = [
            Region(Message("bay {number}", number=k), bay.box, [bay])
            for k, bay in enumerate(bays, 1)
        ]

        def beside(box: Box, slack: float) -> tuple[list[Bay], float]:
            near = [bay for bay in bays if bay.box.distance(box) <= slack]
            return near, max((min(bay.spans) for bay in near), default=0.0)

        self.walls, self.columns = [], []
        for track in (t for t in layout.tracks if t.k or t.EI or t.k_slope):
            near, span = beside(track.box, 0.0)
            reaches = (0.0, WALL_REACH * span) if track.axis else (WALL_REACH * span, 0.0)
            if layout.is_solid(track.box).any():
                box = _around(layout, track.box, reaches)
                self.walls.append(Region(titled(plate, track.owner), box, near, track))
        for post in layout.posts:
            near, span = beside(post.box, layout.bay / 10)
            span = min([span] + [min(bay.spans) for bay in near if not bay.overhangs])
            centre = Box(*((at, at) for at in post.box.centre))
            sides = [
                max(COLUMN_REACH * span, (end - start) / 2 + plate.h) for start, end in post.box
            ]
            box = _around(layout, centre, (sides[0], sides[1]))
            self.columns.append(Region(titled(plate, post.owner), box, near, foot=post.box))
        corners = exposed_corners(fields.problem, "Mx")
        self._singular = KeepOut.around(corners, self.contact, is_round=True)
        places = load_breaks(fields.problem.parcels).places
        middles = np.reshape(
            [[sum(p.ends) / 2 for p in each] for each in fields.problem.parcels], (-1, 2)
        )
        # Along each axis, the nodes that a scan needs: at, and just beside, whatever makes a ridge.
        self._marks = []
        for axis, side in enumerate(layout.sides):
            steps = [0, -_BESIDE * side, _BESIDE * side, -self.contact, self.contact]
            beside_lines = np.add.outer(layout.lines[axis], steps).ravel()
            self._marks.append(np.concatenate([beside_lines, places[:, axis], middles[:, axis]]))

    def _heights(self, face: str, axis: int, x: Array, y: Array) -> Array:
        name, sign = f"M{'xy'[axis]}_{face}", 1 if face == BOTTOM else -1
        return sign * SideSampler(self.fields, sign).grid(x, y, (name,))[name]

    def _nodes(self, axis: int, ends: tuple[float, float]) -> Array:
        nodes = np.append(ends[0] + (ends[1] - ends[0]) * _SCAN, self._marks[axis])
        return distinct(nodes[(ends[0] <= nodes) & (nodes <= ends[1])], self.layout.sides[axis])

    def _others(self, region: Region, face: str, axis: int) -> list[Box]:
        """The parts of a region that other bars cover."""
        if face == BOTTOM:
            return []
        others = (
            self.columns
            if region.track
            else self.columns
            + [wall for wall in self.walls if wall.track and wall.track.axis == axis]
        )
        return [other.box for other in others if other.box.distance(region.box) == 0]

    def peaks(self, region: Region, face: str, axis: int) -> list[Moment]:
        """The largest Wood–Armer moment at each thickness in a region."""
        if region.foot:
            return self._strip_means(region, region.foot, face, axis)
        others = self._others(region, face, axis)
        near = self._singular.places[
            np.hypot(*region.box.gaps(*self._singular.places.T)) < self.contact
        ]
        singular = self._singular._replace(places=near)

        def is_own(x: Array, y: Array) -> Mask:
            mask = ~singular.covers(x, y[:, None])
            for (left, right), (bottom, top) in others:
                mask &= ~((left <= x) & (x <= right) & ((bottom <= y) & (y <= top))[:, None])
            return mask

        def heights(x: Array, y: Array) -> Array:
            values = self._heights(face, axis, x, y)
            return np.where(is_own(x, y) & np.isfinite(values), values, -np.inf)

        x, y = map(self._nodes, (0, 1), region.box)
        scan, found = heights(x, y), []
        for h in np.unique(self.layout.depth_at(*self.layout.pieces(region.box))).tolist():
            size, at = self._climbed(heights, region.box, h, x, y, scan)
            if h and size >= 0:
                is_near = singular._replace(radius=1.5 * self.contact).covers(*map(np.array, at))
                found.append(Moment(size, *at, h, bool(is_near)))
        return found

    def _climbed(
        self,
        heights: Callable[[Array, Array], Array],
        box: Box,
        h: float,
        x: Array,
        y: Array,
        values: Array,
    ) -> tuple[float, tuple[float, float]]:
        """From the highest node of a scan that has this thickness."""
        for zoom in range(_ZOOMS + 1):
            values = np.where(self.layout.depth_at(x, y[:, None]) == h, values, -np.inf)
            j, i = np.unravel_index(values.argmax(), values.shape)
            best = float(values[j, i]), (float(x[i]), float(y[j]))
            if zoom == _ZOOMS or best[0] <= 0:
                break
            steps = (np.diff(nodes[max(k - 2, 0) : k + 3]).max() for nodes, k in ((x, i), (y, j)))
            x, y = (
                np.clip(at + step * _ZOOM, *ends)
                for at, step, ends in zip(best[1], steps, box, strict=True)
            )
            values = heights(x, y)
        return best

    def _strip_means(self, region: Region, foot: Box, face: str, axis: int) -> list[Moment]:
        """The largest mean across the column's square, at each thickness in it."""
        ends, centre = region.box[1 - axis], foot.centre
        knots = np.union1d(
            self.layout.cuts(1 - axis, ends), np.clip([*foot[1 - axis], centre[1 - axis]], *ends)
        )
        across, weights = composite(
            graded(knots, np.array([centre[1 - axis]]), np.array([self.contact / 8])), 4
        )
        along = np.append(np.linspace(*region.box[axis], _SECTIONS), [*foot[axis], centre[axis]])
        x, y = (across, along) if axis else (along, across)
        values, depths = self._heights(face, axis, x, y), self.layout.depth_at(x, y[:, None])
        found = []
        for h in np.unique(depths[depths > 0]).tolist():
            sums, widths = (
                (each if axis else each.T) @ weights
                for each in (np.where(depths == h, values, 0), depths == h)
            )
            means = sums / np.where(widths > 0, widths, np.inf)
            place = float(along[means.argmax()])
            x0, y0 = (centre[0], place) if axis else (place, centre[1])
            found.append(Moment(float(means.max()), x0, y0, h, False))
        return found
