"""A solved plate, and the questions that it answers."""

import math
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from platebend._base.checks import number, place, whole
from platebend._base.errors import InputError, warn
from platebend._methods import METHODS
from platebend._methods.protocol import Refinement
from platebend._model.formulas import FIELDS, field_name, known_fields, with_unit
from platebend._model.loads.base import Load
from platebend._model.plate import Plate
from platebend._model.theories import LINEAR, VON_KARMAN

from .cuts import mean_along
from .digest import Digest, described, peak_table
from .field_source import FieldSource
from .peaks.extrema import Extrema
from .reactions import Reactions, reactions_from
from .support_forces import concentrated_forces, table_along
from .table import Table
from .terms import DEFAULT_COUNT, MAX_COUNT, Terms, partial_sums, tabulate
from .workings import Workings


class Solution(FieldSource):
    """The result of `solve`. It is immutable, picklable, and safe to share between threads.

    It prints as a table of its peaks, with its warnings, and shows as one in a notebook.

    Attributes
    ----------
    plate : Plate
        What was solved.
    loads : tuple of Load
        As they were given.
    method : str
        The method that was used.
    """

    plate: Plate
    loads: tuple[Load, ...]
    method: str
    _workings: Workings
    _cautions: Callable[["Solution"], list[Warning]] | None

    def __init__(
        self,
        workings: Workings,
        loads: tuple[Load, ...],
        cautions: Callable[["Solution"], list[Warning]] | None = None,
    ) -> None:
        self.__dict__.update(
            plate=workings.plate,
            loads=loads,
            method=workings.method,
            _workings=workings,
            _cautions=cautions,
        )

    def __setattr__(self, name: str, value: Any) -> NoReturn:
        raise AttributeError("a Solution is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Solution is immutable")

    def __repr__(self) -> str:
        return f"<Solution by {self.method!r} of {self.plate} under {len(self.loads)} load(s)>"

    def __str__(self) -> str:
        return self._digest().as_text()

    def _repr_html_(self) -> str | None:
        return self._digest().as_html()

    def _digest(self) -> Digest:
        theory = ", with large deflections" * (self.theory != LINEAR)
        load = with_unit(self._workings.problem.force, "force", "SI")
        return Digest(
            f"Solution of {described(self.plate)}, by {METHODS[self.method].title}{theory}",
            self._cautions(self) if self._cautions else [],
            peak_table(self.plate, self.extrema, self.error, f"The loads add up to {load}."),
        )

    @property
    def tol(self) -> float:
        """The tolerance that was asked for."""
        return self._workings.settings.tol

    @property
    def theory(self) -> str:
        """The theory: "linear", or "von_karman"."""
        return VON_KARMAN if self._workings.problem.is_large else LINEAR

    @property
    def error(self) -> dict[str, float]:
        """Each field's estimated error, relative to the largest magnitude in its group."""
        return {
            name: self._workings.group_errors[FIELDS[name].group]
            for name in known_fields(self.plate, self._workings.problem.is_large)
        }

    @property
    def history(self) -> tuple[Refinement, ...]:
        """The steps by which the Ritz method refined itself; empty for the other methods."""
        return self._workings.answer.history

    def extrema(self, field: str) -> Extrema:
        """A field's true maximum and minimum on the plate, with their places.

        Parameters
        ----------
        field : str
            The field, such as "Mx".

        Returns
        -------
        Extrema
            Where a peak is singular, its `usable` is the value to design with.

        Examples
        --------
        >>> plate = pb.Plate(a=5, b=10, h=0.05, E=210e9, nu=0.3)
        >>> solution = pb.solve(plate, pb.Uniform(4e3))
        >>> round(solution.extrema("Mx").max.usable.value)
        10168
        """
        return self._workings.peaks.with_design_values(field_name(field))

    def mean(self, field: str, start: ArrayLike, end: ArrayLike) -> float:
        """A field's mean along a straight cut.

        Times the cut's length, the mean of a moment or a shear is what a design strip carries.
        Where a free edge adds a shear force of its own, a `TheoryWarning` gives the whole.

        Parameters
        ----------
        field : str
            The field, such as "Mx".
        start, end : pair of float
            The ends of the cut, each (x, y) in m.

        Returns
        -------
        float
            The mean, in the field's unit.

        Examples
        --------
        >>> plate = pb.Plate(a=5, b=10, h=0.05, E=210e9, nu=0.3)
        >>> solution = pb.solve(plate, pb.Uniform(4e3))
        >>> strip = solution.mean("Mx", (2.5, 4), (2.5, 6))
        """
        name, ends = field_name(field), np.array([place("start", start), place("end", end)])
        xs, ys = self._settled(*ends.T.copy())
        first, last = zip(xs.tolist(), ys.tolist(), strict=True)
        if first == last:
            raise InputError("start and end are both {first}: a cut needs two points", first=first)
        return mean_along(self._workings, name, first, last)

    def reactions(self) -> Reactions:
        """What the supports carry.

        Returns
        -------
        Reactions
            The edge totals and the corner forces. A truncated series gives those of its limit.

        Examples
        --------
        >>> plate = pb.Plate(a=5, b=10, h=0.05, E=210e9, nu=0.3)
        >>> solution = pb.solve(plate, pb.Uniform(4e3))
        >>> round(solution.reactions().total)
        200000
        """
        forces = self._workings.answer.forces or self._workings.converged.answer.forces
        assert forces is not None
        return reactions_from(self._workings.problem, forces())

    def support_forces(self, support: Any, at: int | ArrayLike = 101) -> Table:
        """The forces along a floor's wall or edge, or those in its beam.

        Parameters
        ----------
        support : int, LineSupport, Beam or str
            One of the plate's `supports`, its index, or an edge's name.
        at : int or array_like
            A number of even points, or their coordinates along it, in m.

        Returns
        -------
        Table
            `x` and `y`. For a wall, the upward `force` in N/m, and the `moment` in N·m/m with which
            it resists the slope across it; NaN next to a singular point. For a beam, its sagging
            moment `M`, its shear `V` and its torque `T`. If part of a wall's total is concentrated,
            as at its end, a `TheoryWarning` says how much.
        """
        for warning in concentrated_forces([self._workings], support):
            warn(warning)
        return table_along([self._workings], support, at)

    def terms(self, field: str, x: float, y: float, count: int | None = None) -> Terms:
        """The series for a field at a point, term by term.

        Parameters
        ----------
        field : str
            The field, such as "Mx".
        x, y : float
            The point, in m.
        count : int, optional
            The last mode. By default the solution's `terms`, or else where the series has
            converged.

        Returns
        -------
        Terms
            The terms and the partial sums.
        """
        if not self._workings.is_series:
            raise InputError(
                "a solution by method = {method!r} has no series; terms needs 'levy' or 'navier'",
                method=self.method,
            )
        name, settings = field_name(field), self._workings.settings
        xs, ys = self._settled(np.array([number("x", x, "m")]), np.array([number("y", y, "m")]))
        fixed = (
            settings.terms if count is None else whole("count", count, 1, MAX_COUNT[self.method])
        )
        last = fixed or settings.max_terms or DEFAULT_COUNT[self.method]
        problem = self._workings.problem
        index, sums = partial_sums(problem, self.method, name, xs[0], ys[0], last, self.tol)
        limit = self._workings.converged.points(xs, ys, (name,))[name].item()
        if any(
            (point.x, point.y) == (xs[0], ys[0]) for point in self._workings.singularities(name)
        ):
            limit = limit if math.isinf(limit) else math.nan
        return tabulate(index, sums, limit, self.tol * self._workings.scale(name), fixed is None)


def workings_of(solution: Solution) -> Workings:
    return solution._workings  # noqa: SLF001
