"""An envelope, and the questions that it answers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from platebend._base.checks import Mask, choice
from platebend._base.errors import InputError, warn
from platebend._base.messages import Message
from platebend._methods import METHODS
from platebend._model.combinations import Combination
from platebend._model.formulas import BASIC_FIELDS, FIELDS, field_name, known_fields
from platebend._results.digest import Digest, described, peak_table
from platebend._results.field_source import FieldSource
from platebend._results.fields import Fields, masks_of
from platebend._results.peaks.extrema import Extrema
from platebend._results.reactions import Reactions
from platebend._results.solution import Solution
from platebend._results.support_forces import concentrated_forces, table_along
from platebend._results.table import Table
from platebend._results.workings import Workings

from .peaks import EnvelopePeaks
from .sampler import LARGEST
from .workings import EnvelopeWorkings, SideWorkings

SIGNS: dict[str, int] = {Message("max"): 1, Message("min"): -1, Message("largest"): LARGEST}


@dataclass(frozen=True)
class _ExtremeReactions(Reactions):
    """The supports do not all have their extremes in one combination, so the total has its own."""

    extreme_total: float = 0.0

    @property
    def total(self) -> float:
        return self.extreme_total


@dataclass(frozen=True)
class ReactionBounds:
    """The most and the least that each support carries, and that all of them do.

    Attributes
    ----------
    max, min : Reactions
        Each force has its own combination, so they need not add up to `total`.
    """

    max: Reactions
    min: Reactions


class EnvelopeSide(FieldSource):
    """At each point, the highest value of any combination, or the lowest, or the larger in size.

    Attributes
    ----------
    plate : Plate
        What was solved.
    envelope : Envelope
        That of which it is a side.
    side : {"max", "min", "largest"}
        Which one.
    """

    def __init__(self, envelope: "Envelope", side: str) -> None:
        self.plate, self.envelope, self.side = envelope.plate, envelope, side
        self._workings = SideWorkings(envelope_workings(envelope), SIGNS[side])

    def __repr__(self) -> str:
        return f"<The {self.side} of {self.envelope!r}>"

    def governing(self, field: str, x: float, y: float) -> Combination:
        """The combination that gives a field's value at a point.

        Parameters
        ----------
        field : str
            The field, such as "Mx".
        x, y : float
            The point, in m.

        Returns
        -------
        Combination
            `Analysis.combine` solves it, for the other fields that go with this one.
        """
        name = field_name(field)
        at = self.at(x, y, name)
        sign = SIGNS[self.side] or (1 if at[name] >= 0 else -1)
        return envelope_workings(self.envelope).fields.governing(name, sign, at.x, at.y)


class Envelope:
    """The highest and the lowest result of many combinations, from `Analysis.envelope`.

    It prints as a table of its peaks and their combinations, and shows as one in a notebook.

    Attributes
    ----------
    plate : Plate
        What was solved.
    name : str
        That of a named combination, or "".
    method : str
        The method that was used.
    max, min, largest : EnvelopeSide
        Each has `at` and `grid` as a `Solution` does, and can be plotted and exported.
    """

    def __init__(
        self, workings: EnvelopeWorkings, cautions: Callable[["Envelope"], list[Warning]]
    ) -> None:
        self._workings, self._peaks, self._cautions = workings, EnvelopePeaks(workings), cautions
        self.plate, self.name = workings.plate, workings.factors.name
        self.method = workings.members[0].method
        self.max, self.min, self.largest = (EnvelopeSide(self, side) for side in SIGNS)

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Envelope{name} by {self.method!r} of {self.plate}>"

    def __str__(self) -> str:
        return self._digest().as_text()

    def _repr_html_(self) -> str:
        return self._digest().as_html()

    def _digest(self) -> Digest:
        name = f" {self.name!r}" if self.name else ""
        return Digest(
            f"Envelope{name} of {described(self.plate)}, by {METHODS[self.method].title}",
            self._cautions(self),
            peak_table(self.plate, self.extrema, self.error, "Each peak has its own combination."),
        )

    @property
    def error(self) -> dict[str, float]:
        """Each field's estimated error, relative to the largest magnitude in its group."""
        return {
            name: self._workings.group_errors[FIELDS[name].group]
            for name in known_fields(self.plate)
        }

    def at(self, x: ArrayLike, y: ArrayLike, fields: str | Iterable[str] | None = None) -> Fields:
        """Both sides at points.

        Parameters
        ----------
        x, y : array_like
            The coordinates, in m. Arrays broadcast.
        fields : str or iterable of str, optional
            By default w, Mx, My, Mxy, Qx and Qy.

        Returns
        -------
        Fields
            Two for each field, such as `Mx_max` and `Mx_min`.
        """
        highest = self.max.at(x, y, fields)
        return _paired(highest, self.min.at(x, y, highest))

    def grid(
        self,
        x: int | ArrayLike | None = None,
        y: int | ArrayLike | None = None,
        *,
        spacing: float | None = None,
        fields: str | Iterable[str] | None = None,
    ) -> Fields:
        """Both sides on a grid.

        Parameters
        ----------
        x, y : int or array_like, optional
            Node counts, edges included, or 1-D arrays of coordinates.
        spacing : float, optional
            In their place, the largest distance between even nodes, in m.
        fields : str or iterable of str, optional
            By default w, Mx, My, Mxy, Qx and Qy.

        Returns
        -------
        Fields
            Two for each field, such as `Mx_max` and `Mx_min`.
        """
        highest = self.max.grid(x, y, spacing=spacing, fields=fields)
        return _paired(highest, self.min.grid(highest.x, highest.y, fields=highest))

    def extrema(self, field: str) -> Extrema:
        """A field's highest and lowest value, anywhere and in any combination.

        Parameters
        ----------
        field : str
            The field, such as "Mx".

        Returns
        -------
        Extrema
            Each peak has the `combination` that governs it. Design with its `usable`.
        """
        name = field_name(field)
        return Extrema(self._peaks.peak(name, 1), self._peaks.peak(name, -1))

    def mean(self, field: str, start: ArrayLike, end: ArrayLike, side: str = "max") -> float:
        """The highest or the lowest mean of a field along a straight cut.

        Parameters
        ----------
        field : str
            One that is linear in the loads: w, a slope, Mx, My, Mxy or a shear.
        start, end : pair of float
            The ends of the cut, each (x, y) in m.
        side : {"max", "min"}
            Which of the two.

        Returns
        -------
        float
            As from `Solution.mean`.
        """
        name, sign = field_name(field), SIGNS[choice("side", side, ("max", "min"))]
        if name not in BASIC_FIELDS:
            raise InputError(
                "an envelope's mean is for the fields {choices}; for {name}, take it from one "
                "combination",
                choices=", ".join(BASIC_FIELDS),
                name=name,
            )
        bounds = self._workings.bounds_of(
            lambda member: np.array(Solution(member, ()).mean(name, start, end))
        )
        return float(bounds.side(sign))

    def support_forces(self, support: Any, at: int | ArrayLike = 101) -> Table:
        """The most and the least of the forces along a floor's wall or edge, or in its beam.

        Parameters
        ----------
        support, at
            As for `Solution.support_forces`.

        Returns
        -------
        Table
            `x` and `y`, and two columns for each force, such as `M_max` and `M_min`.
        """
        members = self._workings.members
        for warning in concentrated_forces(members, support):
            warn(warning)
        return table_along(members, support, at, self._workings.factors.bounds)

    def reactions(self) -> ReactionBounds:
        """What the supports carry.

        Returns
        -------
        ReactionBounds
            The most and the least of each edge total and corner force.
        """
        names = Solution(self._workings.members[0], ()).reactions()

        def forces(member: Workings) -> Any:
            own = Solution(member, ()).reactions()
            couples = [each for pair in own.moments for each in pair]
            return [*own.edges.values(), *own.corners.values(), *own.supports, *couples, own.total]

        def named(values: list[float]) -> Reactions:
            edges = dict(zip(names.edges, values[:4], strict=True))
            corners = dict(zip(names.corners, values[4:8], strict=True))
            supports, couples = (
                values[8 : 8 + len(names.supports)],
                values[8 + len(names.supports) : -1],
            )
            moments = tuple(zip(couples[::2], couples[1::2], strict=True))
            return _ExtremeReactions(edges, corners, tuple(supports), moments, values[-1])

        low, high = self._workings.bounds_of(forces)
        return ReactionBounds(named(high.tolist()), named(low.tolist()))


def _paired(highest: Fields, lowest: Fields) -> Fields:
    sides = {"max": highest, "min": lowest}
    values = {f"{name}_{side}": each[name] for name in highest for side, each in sides.items()}
    return Fields(highest.x, highest.y, values, highest.is_grid, partial(_paired_masks, sides))


def _paired_masks(sides: dict[str, Fields], _: Fields) -> dict[str, Mask]:
    return {
        f"{name}_{side}": mask
        for side, values in sides.items()
        for name, mask in masks_of(values).items()
    }


def envelope_workings(envelope: Envelope) -> EnvelopeWorkings:
    return envelope._workings  # noqa: SLF001


def envelope_peaks(envelope: Envelope) -> EnvelopePeaks:
    return envelope._peaks  # noqa: SLF001
