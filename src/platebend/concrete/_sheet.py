"""A deflection check written out: formula, numbers, result."""

import math

from platebend._base.messages import Message
from platebend._base.units import significant
from platebend._methods import METHODS
from platebend._model.edges import free_spans
from platebend._results.sheet import Step, step_lines, trimmed

from . import _clauses as clauses
from ._acting_moment import Section
from ._result import Outcome
from ._slab import Slab
from ._stages import Growth
from ._verdict import explanations, verdict

DEFLECTIONS = (
    Message("Deflection, cracked and with creep"),
    Message("Deflection from the live load"),
    Message("Deflection after the walls are built"),
)


def _mm(value: float) -> str:
    return f"{value * 1e3:.2f} mm"


def _moment(value: float) -> str:
    return f"{significant(value / 1e3)} kN·m/m"


def _inertia(value: float) -> str:
    return f"{significant(value * 1e8)} cm⁴/m"


def _where(section: Section) -> str:
    x, y = (trimmed(round(value, 3)) for value in (section.x, section.y))
    return Message(
        "{field}, {face} face, at x = {x} m, y = {y} m",
        field=section.field,
        face=section.face,
        x=x,
        y=y,
    )


def _difference(growth: Growth) -> str:
    later, earlier = trimmed(growth.later, 1e-3), trimmed(growth.earlier, 1e-3)
    if growth.later >= growth.earlier >= 0:
        return f"{later} − {earlier}"
    return f"|{later} − ({earlier})|"


def _material(check: Outcome) -> list[Step]:
    slab = check.slab
    fck, fctm = trimmed(slab.fck, 1e6), clauses.mean_tensile_strength(slab.fck, slab.edition)
    factors = (
        f"{trimmed(min(1, 0.8 + slab.fck / 400e6))} × {trimmed(clauses.AGGREGATES[slab.aggregate])}"
    )
    modulus, tensile = "αi αE 5600 √fck", "0.3 fck^(2/3)"
    modulus_numbers, tensile_numbers = f"{factors} × 5600 × √{fck}", f"0.3 × {fck}^(2/3)"
    if clauses.is_high_strength(slab.fck):
        modulus = "αi αE 21500 (fck/10 + 1.25)^(1/3)"
        modulus_numbers = f"{factors} × 21500 × ({fck}/10 + 1.25)^(1/3)"
        tensile = "2.12 ln(1 + 0.11 fck)" if slab.edition == 2014 else "2.12 ln(1 + 0.1 (fck + 8))"
        tensile_numbers = tensile.replace(" fck", " × fck").replace("fck", fck)
    cracking = "Mr = 1.5 fctm h²/6", f"1.5 × {trimmed(fctm, 1e3)} × {trimmed(slab.h)}²/6"
    return [
        Step(
            Message("Secant modulus"),
            *(("Ecs", "") if slab.Ecs else (f"Ecs = {modulus}", modulus_numbers)),
            f"{check.Ecs / 1e6:.0f} MPa",
        ),
        Step(
            Message("Tensile strength"),
            f"fctm = {tensile}",
            tensile_numbers,
            f"{significant(fctm / 1e6)} MPa",
        ),
        Step(Message("Cracking moment"), *(("Mr", "") if slab.Mr else cracking), _moment(check.Mr)),
    ]


def _section(check: Outcome) -> list[Step]:
    slab, x = check.slab, trimmed(check.x_II, 0.01)
    ratio, area, d = trimmed(slab.Es / check.Ecs), trimmed(slab.As, 1e-4), trimmed(slab.d, 0.01)
    axis, axis_numbers = "b x²/2 = αe As (d − x)", f"100 × x²/2 = {ratio} × {area} ({d} − x)"
    inertia, inertia_numbers = (
        "I_II = b x³/3 + αe As (d − x)²",
        f"100 × {x}³/3 + {ratio} × {area} ({d} − {x})²",
    )
    if slab.As_comp:
        upper, depth = (
            f"{ratio} × {trimmed(slab.As_comp, 1e-4)}",
            trimmed(slab.compression_depth, 0.01),
        )
        axis, axis_numbers = axis + " − αe A's (x − d')", axis_numbers + f" − {upper} (x − {depth})"
        inertia += " + αe A's (x − d')²"
        inertia_numbers += f" + {upper} ({x} − {depth})²"
    blend = "I_eq = Ic", f"Ma ≤ Mr: {trimmed(check.Ma, 1e3)} ≤ {trimmed(check.Mr, 1e3)}"
    if check.cracked:
        share = trimmed((check.Mr / check.Ma) ** 3)
        blend = (
            "I_eq = (Mr/Ma)³ Ic + (1 − (Mr/Ma)³) I_II ≤ Ic",
            f"{share} × {trimmed(check.Ic, 1e-8)} + (1 − {share}) × {trimmed(check.I_II, 1e-8)}",
        )
    return [
        Step(
            Message("Gross section"),
            "Ic = b h³/12",
            f"100 × {trimmed(slab.h, 0.01)}³/12",
            _inertia(check.Ic),
        ),
        Step(
            Message("Modular ratio"),
            "αe = Es/Ecs",
            f"{slab.Es / 1e6:.0f}/{check.Ecs / 1e6:.0f}",
            ratio,
        ),
        Step(Message("Neutral axis"), axis, axis_numbers, f"{x} cm"),
        Step(Message("Cracked section"), inertia, inertia_numbers, _inertia(check.I_II)),
        Step(Message("Equivalent inertia"), *blend, _inertia(check.I_eq)),
    ]


def _deflection(check: Outcome) -> list[Step]:
    slab = check.slab
    creep = (
        f"({trimmed(clauses.creep_function(slab.t))} − {trimmed(clauses.creep_function(slab.t0))})"
    )
    return [
        Step(
            Message("Immediate deflection"),
            "ai = we Ic/I_eq",
            f"{trimmed(check.elastic, 1e-3)} × "
            f"{trimmed(check.Ic, 1e-8)}/{trimmed(check.I_eq, 1e-8)}",
            _mm(check.immediate),
        ),
        Step(
            Message("Creep factor"),
            "αf = (ξ(t) − ξ(t₀))/(1 + 50 ρ')",
            f"{creep}/(1 + 50 × {trimmed(slab.As_comp / slab.d)})",
            significant(check.alpha_f),
        ),
        Step(
            Message("Total deflection"),
            "at = ai (1 + αf)",
            f"{trimmed(check.immediate, 1e-3)} × (1 + {trimmed(check.alpha_f)})",
            _mm(check.total),
        ),
    ]


def _other_stages(check: Outcome) -> list[Step]:
    """Those whose difference is the live load's deflection. Each has its own Ma, and so I_eq."""
    titles = {"permanent": Message("Under g"), "rare": Message("Under g + q")}
    found, gross = [], trimmed(check.Ic, 1e-8)
    for name, title in titles.items():
        stage = check.stages[name]
        numbers = f"{trimmed(stage.elastic, 1e-3)} × {gross}/{trimmed(stage.I_eq, 1e-8)}"
        working = Message("Ma = {moment}: {numbers}", moment=_moment(stage.Ma), numbers=numbers)
        found.append(Step(title, "ai = we Ic/I_eq", working, _mm(stage.immediate)))
    return found


def _limits(check: Outcome) -> list[Step]:
    span, total = trimmed(check.slab.reference_span, 1e-3), trimmed(check.total, 1e-3)
    crack = check.first_crack

    def limit(title: str, formula: str, numbers: str, value: float, most: float) -> Step:
        return Step(
            title,
            formula,
            numbers,
            f"{value * 1e3:.2f} {'≤' if value <= most else '>'} {_mm(most)}",
            value <= most,
        )

    sign = ">" if check.cracks_form else "≤"
    cracks = f"{trimmed(crack.moment, 1e3)} {sign} {_moment(check.Mr_formation)}"
    steps = [
        Step(
            Message("Cracks form") if check.cracks_form else Message("No cracks form"),
            "M(g + q); 1.5 fctk,inf h²/6",
            _where(crack),
            cracks,
        ),
        limit(
            Message("Total limit"),
            "at − ac ≤ l/250",
            f"{total} {'+' if check.lifts else '−'} {trimmed(check.camber, 1e-3)} ≤ {span}/250",
            check.net,
            check.limit,
        ),
        limit(
            Message("Live-load limit"),
            "ai(g + q) − ai(g) ≤ l/350",
            f"{_difference(check.under_live_load)} ≤ {span}/350",
            check.live,
            check.live_limit,
        ),
    ]
    if check.slab.masonry:
        numbers = f"{_difference(check.under_walls)} ≤ min({span}/500; 10)"
        formula = "at − ai,0 ≤ min(l/500; 10 mm)"
        steps.append(
            limit(
                Message("Limit under masonry"),
                formula,
                numbers,
                check.after_walls,
                check.masonry_limit,
            )
        )
    return steps


def governing_steps(check: Outcome) -> list[Step]:
    """The limits, under titles that need no sheet around them."""
    limits = [step for step in _limits(check) if step.passes is not None]
    net = Message("Deflection, cracked and with creep, net of the camber")
    titles = (net, *DEFLECTIONS[1:]) if check.camber else DEFLECTIONS
    return [step._replace(title=title) for step, title in zip(limits, titles, strict=False)]


def _span_rule(slab: Slab) -> str:
    spans = [f"{f'{factor} × ' * (factor > 1)}{trimmed(side)}" for factor, side in free_spans(slab)]
    return spans[0] if len(spans) == 1 else f"min({'; '.join(spans)})"


def _load(check: Outcome) -> Step:
    slab, pressure, title = check.slab, check.pressure, Message("Quasi-permanent load")
    if slab.cases:
        return Step(title, "G + Σ ψ₂ Q", "", check.combination)
    share = slab.psi2 if pressure == check.stages["quasi-permanent"].pressure else 0
    load = f"{trimmed(slab.permanent, 1e3)} + {trimmed(share)} × {trimmed(slab.q, 1e3)}"
    return Step(title, "p = g + ψ₂ q", load, f"{significant(pressure / 1e3)} kN/m²")


def steps(check: Outcome) -> list[Step]:
    slab = check.slab
    return [
        *_material(check),
        _load(check),
        Step(Message("Elastic deflection"), "we", METHODS[check.method].title, _mm(check.elastic)),
        Step(Message("Acting moment"), "Ma", _where(check.section), _moment(check.Ma)),
        *_section(check),
        *_deflection(check),
        *_other_stages(check),
        Step(
            Message("Span"),
            "l",
            "" if slab.span else _span_rule(slab),
            f"{trimmed(slab.reference_span)} m",
        ),
        *_limits(check),
    ]


def as_text(check: Outcome) -> str:
    slab = check.slab
    age = f" to {slab.t:g}" if math.isfinite(slab.t) else ""
    lines = [
        f"Deflection check to NBR 6118:{slab.edition}",
        f"{slab.a:g} × {slab.b:g} m, h = {slab.h * 100:g} cm, {slab.edges}, C{slab.fck / 1e6:g}, "
        f"loaded from month {slab.t0:g}{age}",
        "",
    ]
    return "\n".join([*lines, *step_lines(steps(check)), "", *explanations(check), verdict(check)])
