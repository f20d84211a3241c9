"""The deflection check."""

from dataclasses import dataclass
from typing import Any

from platebend._analysis.cautions import cautions
from platebend._analysis.envelope_cautions import inaccuracy
from platebend._base.checks import not_negative
from platebend._base.errors import InputError, TheoryWarning, UnitWarning, warn
from platebend._base.messages import Message, shown
from platebend._base.units import in_output_units
from platebend._results.peaks.design_values import NOT_CONVERGED
from platebend._results.sheet import Step, sheet_html

from . import _clauses as clauses
from . import _verdict
from ._loadings import Loading
from ._result import Outcome
from ._sheet import as_text, governing_steps, steps
from ._slab import Slab, slips_of
from ._stages import Elastic, Stages


@dataclass(frozen=True)
class DeflectionCheck(Outcome):
    """The result of `check_deflection`. It prints as a calculation sheet.

    Attributes
    ----------
    elastic, immediate, total : float
        The deflection uncracked, cracked, and with creep, under the quasi-permanent loads; in m.
    Ma, Mr : float
        The acting and the cracking moment, in N·m/m.
    section : Section
        Where Ma acts: its `field`, `x`, `y`, `face` and `steel`.
    Ic, I_II, I_eq : float
        The gross, cracked and equivalent inertia, in m⁴/m.
    live, after_walls : float
        The deflection from live load, and after walls are built.
    limit, live_limit, masonry_limit : float
        The limits on `net`, `live` and `after_walls`.
    pressure : float
        g + ψ₂q; or g, if the slab lifts and the live load would hold it down.
    combination : str
        For a slab with load cases, the quasi-permanent combination that governs.
    camber, alpha_f, Ecs, x_II : float
        The camber, the creep factor, the secant modulus and the neutral axis's depth.
    Mr_formation : float
        The moment at which cracks form.
    first_crack : Section
        The largest moment anywhere, supports included.
    steel : tuple of str
        The bars that `As` stands for.
    lifts : bool
        Whether the total deflection is upward.
    stages : dict
        The results under the "quasi-permanent", the "permanent" and the "rare" loads.
    under_live_load, under_walls : Growth
        The two deflections whose difference is `live`, and those for `after_walls`.
    cautions : tuple of str
        The caveats that come from the elastic solution, or from the case around the slab.
    slab : Slab
        What was checked.
    method : str
        That of the elastic solution.
    """

    def steps(self) -> list[Step]:
        """The lines of the calculation sheet.

        Returns
        -------
        list of Step
            Each has `title`, `formula`, `numbers`, `result` and `passes`.
        """
        return steps(self)

    def governing_steps(self) -> list[Step]:
        """The lines of the sheet that decide the verdict.

        Returns
        -------
        list of Step
            The worst of each kind.
        """
        return governing_steps(self)

    def not_checked(self) -> list[str]:
        """The caveats that say what was left out.

        Returns
        -------
        list of str
            One sentence each.
        """
        return [_verdict.NOT_CHECKED]

    def caveats(self) -> list[str]:
        """Whatever limits the verdict.

        Returns
        -------
        list of str
            One sentence each.
        """
        return _verdict.caveats(self)

    def reservations(self) -> list[str]:
        """The caveats that are particular to this slab, and make an OK doubtful.

        Returns
        -------
        list of str
            One sentence each.
        """
        return _verdict.reservations(self)

    def explanations(self) -> list[str]:
        """What helps to follow the sheet, and limits nothing.

        Returns
        -------
        list of str
            One sentence each.
        """
        return _verdict.explanations(self)

    def remarks(self) -> list[str]:
        """The explanations, and then the caveats.

        Returns
        -------
        list of str
            One sentence each.
        """
        return self.explanations() + self.caveats()

    @property
    def verdict(self) -> str:
        """One line: OK or FAILS, with the caveats."""
        return _verdict.verdict(self)

    def __str__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        title = f"Deflection check to NBR 6118:{self.slab.edition}"
        return sheet_html(title, self, [("The working", steps(self))])


def check_deflection(slab: Slab, camber: float = 0.0, **options: Any) -> DeflectionCheck:
    """Check a slab's deflection, with cracking and creep.

    Parameters
    ----------
    slab : Slab
        The slab.
    camber : float
        The camber in m, at most l/350.
    **options
        Those of `solve`, such as ``method="fdm"``.

    Returns
    -------
    DeflectionCheck
        It prints as a calculation sheet.

    Examples
    --------
    >>> slab = pb.concrete.Slab(a=5, b=5, h=0.12, fck=25e6, d=0.09, As=4e-4, g=4e3, q=2e3)
    >>> pb.concrete.check_deflection(slab).ok
    True
    """
    check, warnings = check_quietly(slab, camber, options)
    for warning in warnings:
        warn(warning)
    return check


def checked_camber(slab: Slab, camber: float) -> float:
    if not isinstance(slab, Slab):
        raise InputError("slab = {slab} must be a concrete.Slab", slab=shown(slab))
    camber, most = not_negative("camber", camber, "m"), clauses.camber_limit(slab.reference_span)
    if camber > most * (1 + 1e-9):
        raise InputError(
            "camber = {camber:g} m is above the limit l/350 = {most:.4g} m",
            camber=camber,
            most=most,
        )
    return camber


def _creep(slab: Slab) -> float:
    return clauses.creep_factor(slab.t0, slab.t, slab.As_comp / slab.d)


def plainly_fails(slab: Slab, camber: float, options: dict[str, Any]) -> bool:
    """Whether the total deflection alone is too large, which takes only one solution to see."""
    camber, stages = checked_camber(slab, camber), Stages(slab, Elastic(slab, options))
    total = stages.lasting_state().stage.immediate * (1 + _creep(slab))
    return total - camber > clauses.total_limit(slab.reference_span)


def check_quietly(
    slab: Slab, camber: float, options: dict[str, Any], elastic: Elastic | None = None
) -> tuple[DeflectionCheck, list[Warning]]:
    """`elastic` may be that of the same slab with other steel."""
    camber = checked_camber(slab, camber)
    stages = Stages(slab, elastic or Elastic(slab, options))
    span, creep, loadings = slab.reference_span, _creep(slab), stages.elastic.loadings
    main, permanent, rares = (
        stages.lasting_state(),
        stages.state(loadings.permanent),
        stages.states(loadings.rare),
    )
    live, rare = max(((stages.growth(s, permanent), s) for s in rares), key=lambda p: p[0].size)
    states = {"quasi-permanent": stages.loaded_state(), "permanent": permanent, "rare": rare}
    # Only the slab's own weight is sure to act before the walls are built.
    crept = main._replace(factor=main.factor * (1 + creep))
    bare = stages.state(Loading(slab.own_weight, ()))
    walls = stages.growth(crept, bare, with_rotation=slab.masonry)
    solution, _ = stages.solved(main.stage.pressure, main.loads)
    warnings = cautions(solution) if states["quasi-permanent"].stage.elastic else []
    warnings += map(TheoryWarning, loadings.cautions)
    warnings = [*map(UnitWarning, slips_of(slab)), *warnings]
    doubts: list[str] = [
        Message("Warning: {text}", text=in_output_units(warning.args[0], "SI"))
        for warning in warnings
    ]
    doubts += inaccuracy(solution)
    doubts += [NOT_CONVERGED] * any(NOT_CONVERGED in s.section.notes for s in states.values())
    check = DeflectionCheck(
        elastic=main.stage.elastic,
        Ma=main.stage.Ma,
        I_eq=main.stage.I_eq,
        immediate=main.stage.immediate,
        total=main.stage.immediate * (1 + creep),
        limit=clauses.total_limit(span),
        camber=camber,
        alpha_f=creep,
        Ecs=slab.modulus,
        Mr=stages.cracking,
        Ic=stages.gross,
        x_II=stages.axis_depth,
        I_II=stages.cracked,
        live=live.size,
        live_limit=clauses.live_load_limit(span),
        after_walls=walls.size,
        masonry_limit=clauses.masonry_limit(span),
        Mr_formation=clauses.cracking_moment(
            clauses.lower_tensile_strength(slab.fck, slab.edition), slab.h
        ),
        method=solution.method,
        slab=slab,
        stages={name: state.stage for name, state in states.items()},
        section=main.section,
        steel=tuple(dict.fromkeys(state.section.steel for state in states.values())),
        first_crack=max(stages.first_crack(state) for state in (*rares, permanent)),
        combination=main.label,
        pressure=main.stage.pressure,
        lifts=main.lifts,
        under_live_load=live,
        under_walls=walls,
        cautions=tuple(doubts),
    )
    return check, warnings
