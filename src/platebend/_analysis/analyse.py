"""`analyse`: solves each load case once, for combinations and envelopes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import Any

from platebend._base.checks import whole
from platebend._base.errors import InputError, TheoryWarning, warn
from platebend._base.messages import shown
from platebend._model.combinations import (
    NBR_6118,
    Combination,
    Family,
    Range,
    checked_ranges,
    combined_loads,
    families_of,
)
from platebend._model.load_cases import LoadCase, checked_cases, find_name, loads_of
from platebend._model.loads.base import Load
from platebend._model.loads.indirect import InPlane
from platebend._model.plate import Plate
from platebend._results.envelopes.envelope import Envelope
from platebend._results.envelopes.members import Member
from platebend._results.envelopes.workings import EnvelopeWorkings
from platebend._results.fields import MissingField
from platebend._results.solution import Solution, workings_of
from platebend._results.table import Table

from .beam_loads import beam_loads
from .cautions import cautions, convergence_cautions
from .envelope_cautions import cautions_of, envelope_cautions
from .solve import shared_by, sketch_of, solve_quietly

_MOST_KEPT = 128  # solutions of combinations
_MOST_PUSHING = 4  # each doubles the solutions that an envelope needs


class CaseSolutions:
    """The solutions behind an `Analysis`. It warns of nothing. A floor's sketch is coarse."""

    def __init__(
        self, plate: Plate, cases: Any, options: Mapping[str, Any], is_sketch: bool = False
    ) -> None:
        self.plate, self.cases, self.options = plate, checked_cases(cases), dict(options)
        if not self.cases:
            raise InputError("cases = [] must hold at least one LoadCase")
        self._kept: dict[Combination, Solution] = {}
        self._room = (
            _MOST_KEPT + len(self.cases) + len(loads_of(c for c in self.cases if c.pattern))
        )
        groups = [loads_of([case]) for case in self.cases if not case.pattern]
        groups += [(load,) for case in self.cases if case.pattern for load in loads_of([case])]
        groups, tol = groups or [()], self.options.get("tol")
        self._shared = sketch_of(plate, groups) if is_sketch else shared_by(plate, groups, tol)
        self.members = self._members(self.cases, self.solved)
        if self._shared and not is_sketch:
            self._shared.is_open = False

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_shared": None}  # it is large, and has a lock

    def _members(
        self, cases: Iterable[LoadCase], solved: Callable[[Combination], Solution]
    ) -> list[Member]:
        members = []
        for case in cases:
            count = len(loads_of([case])) if case.pattern else 0
            for load in range(count) if count else [None]:
                acting = {case.name: [load]} if count > 1 and load is not None else {}
                try:
                    solution = solved(Combination({case.name: 1.0}, acting))
                except InputError as error:
                    if error.argument not in ("x", "y"):
                        raise
                    raise InputError(
                        "{path}: {reason}", path=shown(case.name), reason=error.message
                    ) from None
                members.append(Member(case.name, load, workings_of(solution)))
        return members

    def solved(self, combination: Combination) -> Solution:
        """Its loads are solved together, so the error is relative to what is left of them."""
        solution = self._kept.get(combination)
        if solution is None:
            loads = combined_loads(combination, self.cases)
            solution = solve_quietly(self.plate, loads, **self.options, shared=self._shared)
            if len(self._kept) < self._room:
                self._kept[combination] = solution
        return solution

    def envelope(self, families: Sequence[Family]) -> Envelope:
        if self.members and self.members[0].workings.problem.is_large:
            raise InputError(
                "large deflections do not superpose, so they have no envelope: choose a "
                "combination with fixed factors"
            )
        cases = [case for case in self.cases if case.name in families[0].ranges]
        members = [member for member in self.members if member.case in families[0].ranges]
        pushing = [case for case in cases if _in_plane(case)]
        if not pushing:
            return Envelope(EnvelopeWorkings(members, families, self.solved), cautions_of)
        # Loads superpose only while the in-plane forces stay, so each state of those is solved.
        steady = [each for family in families for each in _with_steady_forces(family, pushing)]
        keys = [tuple(family.ranges[case.name].high for case in pushing) for family in steady]
        states, members = list(dict.fromkeys(keys)), []
        for state, factors in enumerate(states):
            forces = [
                f * p for f, case in zip(factors, pushing, strict=True) for p in _in_plane(case)
            ]
            solved = self._members(cases, partial(self._under, forces))
            members += [member._replace(state=state) for member in solved]
        return Envelope(
            EnvelopeWorkings(members, steady, self.solved, list(map(states.index, keys))),
            cautions_of,
        )

    def _under(self, forces: list[Load], combination: Combination) -> Solution:
        """With these in-plane forces in place of its own."""
        loads = [p for p in combined_loads(combination, self.cases) if not isinstance(p, InPlane)]
        return solve_quietly(self.plate, loads + forces, **self.options, shared=self._shared)


def _in_plane(case: LoadCase) -> list[Load]:
    return [load for load in loads_of([case]) if isinstance(load, InPlane)]


def _with_steady_forces(family: Family, pushing: Sequence[LoadCase]) -> list[Family]:
    """The same combinations, in families within which these cases have one factor each."""
    if len(pushing) > _MOST_PUSHING or any(case.pattern for case in pushing):
        raise InputError(
            "an envelope takes in-plane forces in up to {most} load cases, and in no patterned "
            "one; give them a case of their own",
            most=_MOST_PUSHING,
        )
    choices = [
        [(case.name, Range(factor, factor)) for factor in dict.fromkeys(family.ranges[case.name])]
        for case in pushing
    ]
    return [Family(family.name, {**family.ranges, **dict(each)}) for each in product(*choices)]


class Analysis(Mapping[str, Solution]):
    """A plate under load cases, from `analyse`. ``analysis[name]`` is one case's `Solution`.

    Attributes
    ----------
    plate : Plate
        What was solved.
    cases : tuple of LoadCase
        As they were given.
    """

    def __init__(self, solutions: CaseSolutions) -> None:
        self.plate, self.cases, self._solutions = solutions.plate, solutions.cases, solutions

    def __getitem__(self, name: str) -> Solution:
        if name not in self:
            raise MissingField(
                "there is no load case {name}; the cases are: {choices}",
                name=shown(name),
                choices=", ".join(self),
            )
        return self.combine({name: 1.0})

    def __contains__(self, name: object) -> bool:
        return find_name(name, self) is not None

    def __iter__(self) -> Iterator[str]:
        return (case.name for case in self.cases)

    def __len__(self) -> int:
        return len(self.cases)

    def __repr__(self) -> str:
        return f"<Analysis of {self.plate} under {', '.join(map(repr, self))}>"

    def combine(self, factors: Mapping[str, float] | str, *, code: str = NBR_6118) -> Solution:
        """One combination of the cases. Every load of a patterned case acts.

        Parameters
        ----------
        factors : mapping, Combination or str
            A factor for each case that acts; or the `combination` of an envelope's peak, with its
            pattern; or a name as for `envelope`, which takes the unfavourable factors.
        code : {"NBR 6118", "EN 1990"}
            Whose factors a name takes.

        Returns
        -------
        Solution
            As from `solve`.
        """
        if isinstance(factors, Combination) and not factors:
            return self._solutions.solved(factors)
        if isinstance(factors, str):
            families, notes = families_of(factors, self.cases, code)
            ranges, is_single = families[0].ranges, len(families) == 1
        else:
            ranges, notes = checked_ranges(factors, self.cases), []
            is_single = all(low == high for low, high in ranges.values())
        if not is_single:
            raise InputError(
                "{factors} stands for several combinations: take its envelope",
                factors=shown(factors),
            )
        highs = {case: each.high for case, each in ranges.items()}
        solution = self._solutions.solved(Combination(highs, self._acting(factors)))
        for warning in [*map(TheoryWarning, notes), *cautions(solution)]:
            warn(warning)
        return solution

    def _acting(self, factors: Any) -> dict[str, list[int]]:
        counts = {case.name: len(loads_of([case])) for case in self.cases}
        acting = factors.acting if isinstance(factors, Combination) else {}
        names = checked_ranges(dict.fromkeys(acting, 1), self.cases) if acting else {}
        return {
            name: [
                whole("acting", index, 0, counts[name] - 1)
                for index in acting[find_name(name, acting) or name]
            ]
            for name in names
        }

    def envelope(
        self, factors: Mapping[str, Any] | str = "ultimate", *, code: str = NBR_6118
    ) -> Envelope:
        """The highest and the lowest result of many combinations.

        Parameters
        ----------
        factors : mapping or str
            For each case that acts, a factor or a pair of them, of which the worse is taken. Or
            "ultimate", "rare", "characteristic", "frequent" or "quasi-permanent".
        code : {"NBR 6118", "EN 1990"}
            Whose factors a name takes.

        Returns
        -------
        Envelope
            Each load of a patterned case acts or not, whichever is worse.
        """
        families, notes = families_of(factors, self.cases, code)
        envelope = self._solutions.envelope(families)
        for warning in [*map(TheoryWarning, notes), *envelope_cautions(envelope)]:
            warn(warning)
        return envelope

    def edge_loads(self) -> Table:
        """Each supported edge's load on its beam, by case and without factors.

        Returns
        -------
        Table
            In N/m: `mean` is the edge's total over its length, and `equivalent` the even load that
            gives a simply supported beam the same largest moment. `start` and `end` are the forces
            at its corners in N, which it shares with the edges beside it. A patterned case that can
            also lift an edge has a second row for that. A floor has a row for each support too,
            with only the `mean` and the `total` in N.
        """
        return beam_loads(self._solutions.members)


def analyse(plate: Plate, cases: LoadCase | Iterable[LoadCase], **options: Any) -> Analysis:
    """Solve a plate under load cases.

    Parameters
    ----------
    plate : Plate
        The plate.
    cases : LoadCase or iterable of LoadCase
        Up to 100, with up to 500 patterned loads.
    **options
        Those of `solve`, such as ``tol=1e-4``.

    Returns
    -------
    Analysis
        Each case, and each load of a patterned case, is solved once.

    Examples
    --------
    >>> plate = pb.Plate(a=5, b=7, h=0.14, E=26.8e9, nu=0.2, edges="CSSS")
    >>> dead = pb.LoadCase("dead", pb.SelfWeight(25e3))
    >>> live = pb.LoadCase("live", pb.Uniform(2e3), variable=True, psi="office")
    >>> peak = pb.analyse(plate, [dead, live]).envelope("ultimate").extrema("Mx").min
    >>> print(peak.combination)
    1.4 dead + 1.4 live
    """
    solutions = CaseSolutions(plate, cases, options)
    for warning in convergence_cautions([member.workings for member in solutions.members]):
        warn(warning)
    return Analysis(solutions)
