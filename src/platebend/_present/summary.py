"""A solved case, as the command line, the report and the page all show it."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from platebend._analysis.envelope_cautions import cautions_of
from platebend._base.checks import Array
from platebend._base.lazy import lazy
from platebend._base.messages import Message
from platebend._base.units import in_output_units
from platebend._files.case import Case
from platebend._model.edges import Place
from platebend._model.lengths import neighbourhood
from platebend._model.plate import layout_of
from platebend._model.problem import checked_loads
from platebend._model.regions import singular_corners
from platebend._model.slips import slips
from platebend._results.envelopes.envelope import Envelope, EnvelopeSide, envelope_workings
from platebend._results.field_source import resolution_of
from platebend._results.peaks.extrema import Extrema, Extremum, corners_of, notes_on, without_noise
from platebend._results.reactions import Reactions
from platebend._results.solution import Solution, workings_of
from platebend._results.support_forces import QUANTITIES, table_along
from platebend._results.table import Table

from .choosing import no_envelope, shown_choice, solved
from .display import for_display, side_of

DESIGN_VALUE = Message("* A design value, where thin-plate theory is singular; h/2 = {half}.")
SINGULAR_CORNERS = Message("Singular corners: {places}.")
NO_VALUE = Message(
    "At and next to a singular point there is no value to design with: use the peaks."
)
_NEAR_CORNER = Message(
    "A chosen point is close to a singular corner, "
    "where the stated accuracy does not hold for moments and shears."
)


_STATIONS = 801  # along a wall or a beam
COLUMN_MOMENTS = ("Mx", "My")
DETAIL_QUANTITIES = QUANTITIES | dict.fromkeys(COLUMN_MOMENTS, "couple")


class Summary:
    """Solves the case for its output's combination. Each result is in SI, and is found on demand.

    `fields` are those to show; by default, the case's.
    """

    def __init__(self, case: Case, fields: Iterable[str] | None = None) -> None:
        self.case, self.fields = case, tuple(fields or case.fields)
        self._choice = shown_choice(case)
        self.caption, self.result = self._choice.caption, solved(case, self._choice)
        self.is_envelope = isinstance(self.result, Envelope)

    @property
    def solution(self) -> Solution:
        """For what cannot take an envelope."""
        if isinstance(self.result, Envelope):
            raise no_envelope(self.case)
        return self.result

    @property
    def sides(self) -> dict[str, Solution | EnvelopeSide]:
        """What gives values at points, by the ending of their names."""
        if isinstance(self.result, Envelope):
            return {"_max": self.result.max, "_min": self.result.min}
        return {"": self.result}

    @lazy
    def warnings(self) -> list[str]:
        plate, units = self.case.plate, self.case.output.units
        found = slips(plate, checked_loads(self.case.loads)) + self._choice.cautions
        found += [in_output_units(warning.args[0], units) for warning in cautions_of(self.result)]
        corners = singular_corners(resolution_of(side_of(self.result)).problem)
        corners = corners if self.result.method == "ritz" else []
        gaps = [math.dist(point, corner) for point in self.case.points for corner in corners]
        return found + [_NEAR_CORNER] * any(gap < neighbourhood(plate) for gap in gaps)

    @property
    def tol(self) -> float:
        result = self.result
        return (
            envelope_workings(result).settings.tol if isinstance(result, Envelope) else result.tol
        )

    @lazy
    def errors(self) -> dict[str, float]:
        return {name: self.result.error[name] for name in self.fields}

    @lazy
    def extrema(self) -> dict[str, Extrema]:
        return {name: without_noise(self.result.extrema(name)) for name in self.fields}

    @lazy
    def peaks(self) -> dict[tuple[str, str], Extremum]:
        """By field, and "max" or "min"."""
        return {
            (name, side): peak
            for name, extrema in self.extrema.items()
            for side, peak in ((Message("max"), extrema.max), (Message("min"), extrema.min))
        }

    @property
    def design_notes(self) -> dict[str, list[tuple[str, str]]]:
        """How design values were found, each note with the keys of its `peaks`."""
        return notes_on(self.peaks)

    @property
    def singular_corners(self) -> list[Place]:
        return corners_of(self.peaks.values())

    @property
    def chosen_points(self) -> list[Place]:
        """The case's points; if it has none, the centre."""
        return list(self.case.points) or [(self.case.plate.a / 2, self.case.plate.b / 2)]

    def values_at(self, x: float, y: float, fields: Iterable[str] | None = None) -> dict[str, Any]:
        """Not finite where there is `NO_VALUE`. An envelope has two for each field."""
        names = tuple(fields or self.fields)
        shown = {end: for_display(side, side.at(x, y, names)) for end, side in self.sides.items()}
        return {name + end: shown[end][name] for name in names for end in shown}

    @lazy
    def reactions(self) -> dict[str, Reactions]:
        """By "max" and "min" for an envelope, and otherwise by ""."""
        found = self.result.reactions()
        if isinstance(found, Reactions):
            return {"": found}
        return {Message("max"): found.max, Message("min"): found.min}

    @lazy
    def support_details(self) -> dict[int, dict[str, tuple[float, float]]]:
        """By support, the least and the most of a column's moments, or of the forces along a line.

        A wall's are from the points that have a value, and so leave out its singular ones.
        """
        layout, found = layout_of(self.case.plate), {}
        for post in (post for post in (layout.posts if layout else ()) if any(post.k_slope)):
            moments = np.array([side.moments[post.owner] for side in self.reactions.values()])
            found[post.owner] = {
                n: (m.min(), m.max()) for n, m in zip(COLUMN_MOMENTS, moments.T, strict=True)
            }
        for track in (track for track in (layout.tracks if layout else ()) if track.owner >= 0):
            marks = np.clip(self._marks[1 - track.axis], *track.ends)
            at = np.concatenate(
                [np.linspace(*track.ends, _STATIONS), marks, np.nextafter(marks, track.ends[0])]
            )
            table = self._table_along(track.owner, at)
            names = [n for n in QUANTITIES if {n, f"{n}_max"} & set(table.columns)]
            values = {n: np.concatenate([table[n + end] for end in self.sides]) for n in names}
            known = {name: each[~np.isnan(each)] for name, each in values.items()}
            found[track.owner] = {n: (v.min(), v.max()) for n, v in known.items() if v.any()}
        return dict(sorted(found.items()))

    def _table_along(self, support: int, at: Array) -> Table:
        if isinstance(self.result, Envelope):
            workings = envelope_workings(self.result)
            return table_along(workings.members, support, at, workings.factors.bounds)
        return table_along([workings_of(self.result)], support, at)

    @property
    def _marks(self) -> list[tuple[float, ...]]:
        return [marks.merged for marks in resolution_of(side_of(self.result)).problem.marks]

    @property
    def load(self) -> float:
        """The total, from the loads alone."""
        return workings_of(self.solution).problem.force
