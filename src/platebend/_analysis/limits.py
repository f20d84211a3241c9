"""A plate of steel, aluminium or glass against an allowable stress and a deflection limit."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from platebend._base.checks import choice, positive
from platebend._base.errors import InputError
from platebend._base.messages import Message, folded, shown
from platebend._base.units import in_output_units
from platebend._model.combinations import CHARACTERISTIC
from platebend._model.edges import boundary, free_span
from platebend._model.formulas import unit_of, with_unit
from platebend._model.load_cases import checked_name
from platebend._results.envelopes.envelope import Envelope
from platebend._results.peaks.design_values import NOT_CONVERGED
from platebend._results.peaks.extrema import Extremum
from platebend._results.sheet import Step, sheet_html, step_lines, trimmed, verdict_line
from platebend._results.solution import Solution

from .envelope_cautions import cautions_of, inaccuracy

CRITERIA = {"von_mises": "von_mises", "principal": "sigma_1"}  # with their fields
_TITLES = {
    "von_mises": (Message("Equivalent stress"), "σvM ≤ σadm"),
    "sigma_1": (Message("Principal stress"), "σ1 ≤ σadm"),
    "w": (Message("Deflection"), "w ≤ wlim"),
}
_SHARE_OF_SPAN = re.compile(r"(?i)\s*(?:l|span|v[aã]o)\s*/(.{1,20})")
_LEAST_STRESS = 1e5  # Pa: less is a slip of units
_NOT_CHECKED = Message(
    "The limits are taken as given, for an elastic plate. Creep, cracking, buckling, fatigue, "
    "supports and fixings are not checked."
)


def is_share_of_span(limit: Any) -> bool:
    return isinstance(limit, str) and bool(_SHARE_OF_SPAN.fullmatch(limit))


def _span_divisor(limit: Any) -> float | None:
    match = _SHARE_OF_SPAN.fullmatch(limit) if isinstance(limit, str) else None
    return positive("deflection", match[1]) if match else None


@dataclass(frozen=True, kw_only=True)
class Limits:
    """An allowable stress, a deflection limit, or both.

    Parameters
    ----------
    stress : float, optional
        The allowable stress, in Pa.
    criterion : {"von_mises", "principal"}, optional
        What it limits: von Mises' stress, as for steel and aluminium, or the largest principal
        stress, as for glass. By default, both.
    deflection : float or str, optional
        In m, or as a share of the span such as "L/250". An overhang's span is twice its length.
    combination : str
        In a `Case`, the combination that is checked.
    deflection_combination : str, optional
        The same for the deflection, if it is another.

    Examples
    --------
    >>> lid = pb.Plate(a=1, b=2, h=0.012, E=210e9, nu=0.3)
    >>> limits = pb.Limits(stress=160e6, criterion="von_mises", deflection="L/200")
    >>> round(limits.check(pb.solve(lid, pb.Uniform(1e4))).utilisation, 2)
    0.61
    """

    stress: float | None = None
    criterion: str | None = None
    deflection: float | str | None = None
    combination: str = CHARACTERISTIC
    deflection_combination: str | None = None

    def __post_init__(self) -> None:
        if self.stress is None and self.deflection is None:
            raise InputError("stress = None: give an allowable stress, a deflection limit, or both")
        values = self.__dict__
        if self.stress is not None:
            values["stress"] = positive("stress", self.stress, "Pa")
            if values["stress"] < _LEAST_STRESS:
                raise InputError(
                    "stress = {stress:g} Pa is too small for an allowable stress; did you mean "
                    "{stress:g} MPa?",
                    stress=values["stress"],
                )
        if self.criterion is not None:
            spellings = {
                folded(word): key for key, name in CRITERIA.items() for word in (key, name)
            }
            word = spellings.get(folded(str(self.criterion)[:40]), self.criterion)
            values["criterion"] = choice("criterion", word, CRITERIA)
        if divisor := _span_divisor(self.deflection):
            values["deflection"] = f"L/{divisor:.12g}"
        elif self.deflection is not None:
            values["deflection"] = positive("deflection", self.deflection, "m")
        for key in ("combination", "deflection_combination"):
            values[key] = values[key] and checked_name(values[key])

    def check(
        self, result: Solution | Envelope, deflected: Solution | Envelope | None = None
    ) -> "LimitCheck":
        """Set a plate's peaks against these limits.

        Parameters
        ----------
        result : Solution or Envelope
            The solved plate.
        deflected : Solution or Envelope, optional
            The same under other loads, for the deflection.

        Returns
        -------
        LimitCheck
            It prints as a calculation sheet.
        """
        sources = dict.fromkeys([result, result if deflected is None else deflected])
        for each in sources:
            if not isinstance(each, Solution | Envelope):
                raise InputError(
                    "result = {given} must be a Solution or an Envelope", given=shown(each)
                )
        rows, last = [], list(sources)[-1]
        for criterion, name in CRITERIA.items() if self.stress else ():
            if self.criterion in (None, criterion):
                rows.append(Utilisation(name, result.extrema(name).max, self.stress or 0.0))
        if self.deflection:
            span, divisor = free_span(last.plate), _span_divisor(self.deflection)
            if divisor and (
                last.plate.supports or last.plate.openings or boundary(last.plate).guided_edges
            ):
                raise InputError(
                    "deflection = {given} has no span to refer to, with supports, openings or a "
                    "guided edge: give it as a length",
                    given=shown(self.deflection),
                )
            most = span / divisor if divisor else float(self.deflection)
            if most > min(span, 2 * max(last.plate.a, last.plate.b)) / 5:
                raise InputError(
                    "deflection = {most:g} m is above a fifth of the span; did you mean "
                    "{most:g} mm, "
                    "or 'L/{most:g}'?",
                    most=most,
                )
            rows.append(Utilisation("w", last.extrema("w").largest, most))
        found = [warning.args[0] for each in sources for warning in cautions_of(each)]
        doubts: list[str] = [Message("Warning: {text}", text=text) for text in found]
        doubts += [text for each in sources for text in inaccuracy(each)]
        doubts += [NOT_CONVERGED] * any(NOT_CONVERGED in row.peak.notes for row in rows)
        return LimitCheck(self, tuple(rows), tuple(dict.fromkeys(doubts)))


class Utilisation(NamedTuple):
    field: str
    peak: Extremum
    limit: float

    @property
    def value(self) -> float:
        return abs(self.peak.usable.value)

    @property
    def ratio(self) -> float:
        return self.value / self.limit


@dataclass(frozen=True)
class LimitCheck:
    """The result of `Limits.check`. It prints as a calculation sheet.

    Attributes
    ----------
    limits : Limits
        What was asked for.
    rows : tuple of Utilisation
        For each limit: its `field`, `peak`, `value`, `limit` and `ratio`.
    cautions : tuple of str
        The warnings from the elastic solution, which make an OK doubtful.
    units : {"SI", "US"}
        Those of the sheet.
    loadings : tuple of str
        For a `Case`, the combinations that were checked, in words.
    """

    limits: Limits = field(repr=False)
    rows: tuple[Utilisation, ...]
    cautions: tuple[str, ...] = ()
    units: str = "SI"
    loadings: tuple[str, ...] = ()

    @property
    def utilisation(self) -> float:
        """The largest ratio of a peak to its limit."""
        return max(row.ratio for row in self.rows)

    @property
    def ok(self) -> bool:
        """Whether every limit is met."""
        return self.utilisation <= 1

    @property
    def verdict(self) -> str:
        """One line: OK or FAILS, with the caveats."""
        return verdict_line(self.ok, self.reservations(), self.caveats())

    def steps(self) -> list[Step]:
        """The lines of the calculation sheet.

        Returns
        -------
        list of Step
            Each has `title`, `formula`, `numbers`, `result` and `passes`.
        """
        return [self._step(row) for row in self.rows]

    def _step(self, row: Utilisation) -> Step:
        title, formula = _TITLES[row.field]
        at, length = row.peak.usable, unit_of("length", self.units)
        if row.field == "w" and isinstance(self.limits.deflection, str):
            formula = f"w ≤ {self.limits.deflection}"
        value, limit = (with_unit(v, row.field, self.units) for v in (row.value, row.limit))
        x, y = (trimmed(round(v / length.size, 3)) for v in (at.x, at.y))
        ratio, place = f"{value}{'*' * row.peak.singular} / {limit}", f"({x}, {y}) {length.name}"
        numbers = Message("{ratio}, at {place}", ratio=ratio, place=place)
        if row.peak.combination is not None:
            under = str(row.peak.combination)
            numbers = Message("{numbers}, under {combination}", numbers=numbers, combination=under)
        return Step(title, formula, numbers, f"{row.ratio:.3f}", row.ratio <= 1)

    def reservations(self) -> list[str]:
        """The caveats that are particular to this plate, and make an OK doubtful.

        Returns
        -------
        list of str
            One sentence each.
        """
        return [in_output_units(text, self.units) for text in self.cautions]

    def governing_steps(self) -> list[Step]:
        """The lines of the sheet that decide the verdict.

        Returns
        -------
        list of Step
            The worst of each kind.
        """
        return self.steps()

    def not_checked(self) -> list[str]:
        """The caveats that say what was left out.

        Returns
        -------
        list of str
            One sentence each.
        """
        found: list[str] = [Message("The stress is not checked.")] * (not self.limits.stress)
        found += [Message("The deflection is not checked.")] * (not self.limits.deflection)
        return [*found, _NOT_CHECKED]

    def caveats(self) -> list[str]:
        """The utilisation, and whatever limits the verdict.

        Returns
        -------
        list of str
            One sentence each.
        """
        utilisation = Message("The utilisation is {ratio:.3f}.", ratio=self.utilisation)
        return [utilisation, *self.reservations(), *self.not_checked()]

    def explanations(self) -> list[str]:
        """What was checked, and how the starred peaks were found.

        Returns
        -------
        list of str
            One sentence each.
        """
        notes = (note for row in self.rows for note in row.peak.notes)
        return list(dict.fromkeys([*self.loadings, *notes]))

    def __str__(self) -> str:
        lines = step_lines(self.steps())
        return "\n".join(["Utilisation", "", *lines, "", *self.explanations(), self.verdict])

    def _repr_html_(self) -> str:
        return sheet_html("Utilisation", self)
