"""The deflection check."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from .._checks import not_negative, shown
from .._errors import InputError, warn
from .._loads import Load, Uniform
from .._problem import checked_loads
from .._solution import Solution
from .._solve import cautions, solve_quietly
from . import _clauses as clauses
from ._result import Outcome, Stage
from ._sheet import Step, as_text, remarks, steps
from ._slab import Slab


class NoSteel(InputError):
    """The slab cracks, and has nothing to hold it together."""


@dataclass(frozen=True)
class DeflectionCheck(Outcome):
    """The result of `check_deflection`. It prints as a calculation sheet."""

    def steps(self) -> list[Step]:
        """The lines of the calculation sheet: title, formula, numbers, result, passes."""
        return steps(self)

    def remarks(self) -> list[str]:
        return remarks(self)

    def __str__(self) -> str:
        return as_text(self)


def _acting_moment(solution: Solution) -> tuple[float, bool]:
    """The largest span moment, or support moment of an overhang; and whether it is singular."""
    edges, peaks = solution.plate.edges, []
    for name, ends in (("Mx", edges[::2]), ("My", edges[1::2])):
        extrema = solution.extrema(name)
        peaks += [extrema.max, extrema.min] if ends in ("CF", "FC") else [extrema.max]
    if "C" not in edges and "F" in edges[::2] and "F" in edges[1::2]:  # held by twisting alone
        peaks.append(solution.extrema("M1").max)
    governing = max(peaks, key=lambda peak: abs(peak.usable.value))
    return abs(governing.usable.value), governing.singular


def check_deflection(slab: Slab, camber: float = 0.0, **options: Any) -> DeflectionCheck:
    """Check a slab's deflection, with cracking and creep.

    `options` are those of `solve`, such as method="fdm", for the elastic deflection and moments.
    """
    check, warnings = check_quietly(slab, camber, options)
    for warning in warnings:
        warn(warning)
    return check


def check_quietly(
    slab: Slab, camber: float, options: dict[str, Any]
) -> tuple[DeflectionCheck, list[Warning]]:
    if not isinstance(slab, Slab):
        raise InputError(f"slab = {shown(slab)} must be a concrete.Slab")
    plate, span, camber = slab.plate, slab.reference_span, not_negative("camber", camber, "m")
    if camber > clauses.camber_limit(span) * (1 + 1e-9):
        raise InputError(f"camber = {camber:g} m is above the limit l/350 = {span / 350:.4g} m")
    gross = slab.h**3 / 12
    cracking = slab.Mr or clauses.cracking_moment(
        clauses.mean_tensile_strength(slab.fck, slab.edition), slab.h
    )
    depth, cracked = clauses.cracked_section(
        slab.As, slab.d, slab.Es / plate.E, slab.As_comp, slab.compression_depth
    )
    further = checked_loads(slab.loads)

    @cache
    def solved(pressure: float, loads: tuple[Load, ...]) -> tuple[Solution, float, float, bool]:
        solution = solve_quietly(plate, [Uniform(pressure), *loads], **options)
        return solution, abs(solution.extrema("w").largest.value), *_acting_moment(solution)

    service = clauses.combination("quasi-permanent", slab.permanent, slab.q, psi2=slab.psi2)

    def stage(pressure: float, loads: tuple[Load, ...]) -> Stage:
        # A uniform load alone needs one solution, to scale.
        basis = pressure if loads or not service else service
        _, elastic, moment, is_singular = solved(basis, loads)
        elastic, moment = (
            value * pressure / basis if basis else value for value in (elastic, moment)
        )
        if moment > cracking and slab.As == 0:
            raise NoSteel(
                f"As = 0, but the slab cracks and needs steel: Ma = {moment:.0f} is above "
                f"Mr = {cracking:.0f} N·m/m"
            )
        inertia = clauses.branson_inertia(cracking, moment, gross, cracked)
        return Stage(pressure, elastic, moment, inertia, elastic * gross / inertia, is_singular)

    stages = {
        "quasi-permanent": stage(service, further),
        "permanent": stage(slab.permanent, further),
        "rare": stage(clauses.combination("rare", slab.permanent, slab.q), further),
    }
    main, solution = stages["quasi-permanent"], solved(service, further)[0]
    creep = clauses.creep_factor(slab.t0, slab.t, slab.As_comp / slab.d)
    total = main.immediate * (1 + creep)
    # Only the slab's own weight is sure to act before the walls are built.
    before_walls = stage(min(slab.permanent, clauses.UNIT_WEIGHT * slab.h), ())
    check = DeflectionCheck(
        elastic=main.elastic,
        Ma=main.Ma,
        I_eq=main.I_eq,
        immediate=main.immediate,
        total=total,
        limit=clauses.total_limit(span),
        camber=camber,
        alpha_f=creep,
        Ecs=plate.E,
        Mr=cracking,
        Ic=gross,
        x_II=depth,
        I_II=cracked,
        live=stages["rare"].immediate - stages["permanent"].immediate,
        live_limit=clauses.live_load_limit(span),
        after_walls=total - before_walls.immediate,
        masonry_limit=clauses.masonry_limit(span),
        Mr_formation=clauses.cracking_moment(
            clauses.lower_tensile_strength(slab.fck, slab.edition), slab.h
        ),
        method=solution.method,
        slab=slab,
        stages=stages,
    )
    return check, cautions(solution)
