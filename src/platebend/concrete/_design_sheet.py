"""A design written out: formula, numbers, result."""

import math
from typing import Any

from platebend._base.messages import Message, joined
from platebend._base.units import significant
from platebend._model.lengths import least_thickness
from platebend._results.sheet import Chapter, Step, trimmed
from platebend._results.table import Table

from . import _clauses as clauses
from . import _strength as strength
from ._designing import Reinforcement
from ._layers import SECONDARY_SHARE, Layer, most_spacing
from ._shear import Shear
from ._sheet import DEFLECTIONS
from ._specification import cover_of

LAYER_HEADINGS = (
    Message("layer"),
    "Md (kN·m/m)",
    Message("at x, y (m)"),
    "d (cm)",
    Message("needed (cm²/m)"),
    Message("minimum (cm²/m)"),
    Message("bars (mm, cm)"),
    Message("provided (cm²/m)"),
)
_USES = {"floor": Message("floor"), "roof": Message("roof")}


def _cm(value: float) -> str:
    return trimmed(value, 0.01)


def _area(value: float) -> str:
    return f"{value * 1e4:.2f} cm²/m"


def _place(x: float, y: float) -> str:
    return f"({trimmed(round(x, 3))}, {trimmed(round(y, 3))})"


def _bars(layer: Layer) -> str:
    if layer.failure:
        return Message("none")
    return Message("φ{bar} at {spacing}", bar=trimmed(layer.bar, 1e-3), spacing=_cm(layer.spacing))


def _limit(title: str, formula: str, numbers: str, sides: tuple[str, str], holds: bool) -> Step:
    return Step(title, formula, numbers, f"{sides[0]} {'≤' if holds else '>'} {sides[1]}", holds)


def layer_rows(design: Reinforcement) -> list[list[str]]:
    """Under the `LAYER_HEADINGS`."""

    def shown(value: float, unit: float) -> str:
        return "–" if math.isnan(value) else f"{value / unit:.2f}"

    return [
        [
            layer.name
            if layer.h == design.plate.h
            else Message("{layer} (h = {h} cm)", layer=layer.name, h=_cm(layer.h)),
            shown(layer.Md, 1e3) + "*" * bool(layer.notes),
            _place(layer.x, layer.y),
            shown(layer.d, 0.01),
            shown(layer.As_needed, 1e-4),
            shown(layer.As_minimum, 1e-4),
            _bars(layer),
            shown(layer.As_provided, 1e-4),
        ]
        for layer in design.layers
    ]


def layer_table(design: Reinforcement) -> Table:
    rows: list[dict[str, Any]] = [
        dict(zip(LAYER_HEADINGS, row, strict=True)) for row in layer_rows(design)
    ]
    return Table.from_rows(rows)


def _materials(design: Reinforcement) -> list[Step]:
    spec, h = design.specification, least_thickness(design.plate)
    block, least = (
        strength.StressBlock.of(spec.fck, spec.edition),
        strength.least_thickness(design.use),
    )
    fctm = clauses.mean_tensile_strength(spec.fck, spec.edition)
    steps = [
        Step(
            Message("Concrete stress"),
            "σ = αc ηc fck/γc",
            f"{trimmed(block.factor)} × {trimmed(block.brittleness)} × "
            f"{trimmed(spec.fck, 1e6)}/1.4",
            f"{significant(block.stress / 1e6)} MPa",
        ),
        Step(
            Message("Steel stress"),
            "fyd = fyk/γs",
            f"{trimmed(spec.fyk, 1e6)}/1.15",
            f"{significant(spec.fyk / strength.STEEL_FACTOR / 1e6)} MPa",
        ),
        Step(
            Message("Least moment"),
            "Md,min = 0.8 (h²/6) 1.3 fctm",
            f"0.8 × {trimmed(h)}²/6 × 1.3 × {trimmed(fctm, 1e3)}",
            f"{significant(strength.least_moment(h, spec.fck, spec.edition) / 1e3)} kN·m/m",
        ),
        _limit(
            Message("Least thickness"),
            "hmin ≤ h",
            _USES.get(design.use, design.use),
            (_cm(least), f"{_cm(h)} cm"),
            design.is_thick_enough,
        ),
    ]
    if design.gamma_n > 1:
        numbers, result = f"1.95 − 0.05 × {_cm(h)}", trimmed(design.gamma_n)
        steps.append(Step(Message("Cantilever factor"), "γn = 1.95 − 0.05 h", numbers, result))
    return steps


def _depth(design: Reinforcement, layer: Layer) -> Step:
    cover, h = cover_of(design.specification), layer.h
    by_cover = cover and h - cover - layer.over - layer.bar / 2
    if not by_cover or not math.isclose(by_cover, layer.d):
        return Step(Message("Depth"), "d", "", f"{_cm(layer.d)} cm")
    formula, over = (" − φ₁", f" − {_cm(layer.over)}") if layer.over else ("", "")
    numbers = f"{_cm(h)} − {_cm(cover or 0)}{over} − {_cm(layer.bar)}/2"
    return Step(Message("Depth"), f"d = h − c{formula} − φ/2", numbers, f"{_cm(layer.d)} cm")


def _minimum(design: Reinforcement, layer: Layer) -> Step:
    spec, h, role = design.specification, layer.h, layer.role
    block = strength.StressBlock.of(spec.fck, spec.edition)
    moment = strength.least_moment(h, spec.fck, spec.edition)
    area = float(strength.steel_for(moment, layer.d, block, spec.fyk))
    share = f"{role.share:g} " * (role.share < 1)
    formula = f"{share}max(As(Md,min); 0.15% b h)"
    numbers = f"{share}max({trimmed(area, 1e-4)}; {trimmed(strength.LEAST_RATIO * h, 1e-4)})"
    if role.is_secondary:
        formula = f"max({formula}; 0.9; 20% As,1)"
        numbers = f"max({numbers}; 0.9; {trimmed(SECONDARY_SHARE * layer.main, 1e-4)})"
    numbers = Message("{role}: {numbers}", role=role.caption, numbers=numbers)
    return Step(Message("Minimum steel"), f"As,min = {formula}", numbers, _area(layer.As_minimum))


def _layer(design: Reinforcement, layer: Layer) -> list[Step]:
    spec, moment, d = design.specification, trimmed(layer.Md, 1e3), trimmed(layer.d)
    block, limit = (
        strength.StressBlock.of(spec.fck, spec.edition),
        strength.ductility_limit(spec.fck),
    )
    source = Message(
        "Wood–Armer, at {place} m, under {combination}",
        place=_place(layer.x, layer.y),
        combination=str(layer.combination),
    )
    formula = "Md = γn M" if layer.gamma_n > 1 else "Md"
    result = f"{significant(layer.Md / 1e3)}{'*' * bool(layer.notes)} kN·m/m"
    steps = [Step(Message("Design moment"), formula, source, result)]
    if layer.x_over_d >= 0:
        y = trimmed(layer.x_over_d * block.share * layer.d)
        steps += [
            _depth(design, layer),
            Step(
                Message("Stress block"),
                "y = d − √(d² − 2 Md/σ)",
                f"{d} − √({d}² − 2 × {moment}/{trimmed(block.stress, 1e3)})",
                f"{y} m",
            ),
            _limit(
                Message("Ductility"),
                f"x/d = y/(λ d) ≤ {limit}",
                f"{y}/({trimmed(block.share)} × {d})",
                (f"{layer.x_over_d:.3f}", f"{limit}"),
                layer.x_over_d <= limit,
            ),
        ]
        if layer.As_needed >= 0:
            numbers = f"{moment}/({trimmed(spec.fyk / strength.STEEL_FACTOR, 1e3)} × ({d} − {y}/2))"
            formula = "As = Md/(fyd (d − y/2))"
            steps.append(Step(Message("Steel needed"), formula, numbers, _area(layer.As_needed)))
            steps.append(_minimum(design, layer))
    if layer.failure:
        return [*steps, Step(Message("Bars"), "", layer.failure, "–", False)]
    bar, spacing = _cm(layer.bar), trimmed(layer.spacing)
    formula = f"π φ²/(4 s); φ ≤ h/8; s ≤ {most_spacing(layer, layer.h)} cm"
    numbers = f"π × {bar}²/(4 × {spacing})"
    numbers = Message("{bars}: {numbers}", bars=_bars(layer), numbers=numbers)
    return [*steps, Step(Message("Bars"), formula, numbers, _area(layer.As_provided), True)]


def _shear(design: Reinforcement, shear: Shear) -> list[Step]:
    spec, layer = design.specification, shear.layer
    stress, ratio = strength.shear_stress(spec.fck, spec.edition), layer.As_provided / layer.d
    numbers = (
        f"{trimmed(stress, 1e3)} × {trimmed(max(1, 1.6 - layer.d))} × "
        f"(1.2 + 40 × {trimmed(min(ratio, 0.02))}) × {trimmed(layer.d)}"
    )
    resistance = f"{significant(shear.VRd1 / 1e3)} kN/m"
    return [
        Step(
            Message("Shear resistance"),
            "VRd1 = τRd k (1.2 + 40 ρ₁) d",
            Message("{layer}: {numbers}", layer=layer.name, numbers=numbers),
            resistance,
        ),
        _limit(
            Message("Shear"),
            "VSd ≤ VRd1",
            Message("{where}, at {place} m", where=shear.where, place=_place(shear.x, shear.y)),
            (significant(shear.VSd / 1e3), resistance),
            shear.ok,
        ),
    ]


def _most_steel(design: Reinforcement) -> list[Step]:
    if any(layer.failure for layer in design.layers):
        return []
    ratio, formula = design.steel_ratio, "(As + A's)/(b h) ≤ 4%"
    sides = f"{100 * ratio:.2f}", "4%"
    return [_limit(Message("Most steel"), formula, "", sides, ratio <= strength.MOST_RATIO)]


def chapters(design: Reinforcement) -> list[Chapter]:
    found: list[Chapter] = [(Message("Materials and thickness"), _materials(design))]
    found += [(Message("Steel, {layer}", layer=s.name), _layer(design, s)) for s in design.layers]
    if any(layer.failure for layer in design.layers):
        return found
    spec = design.specification
    capped = min(spec.fck, strength.SHEAR_STRENGTH_CAP)
    steps = [
        *_most_steel(design),
        Step(
            Message("Shear stress"),
            "τRd = 0.25 × 0.7 fctm/γc" + f"; fck = {trimmed(capped, 1e6)}" * (capped < spec.fck),
            f"0.25 × 0.7 × {trimmed(clauses.mean_tensile_strength(capped, spec.edition), 1e6)}/1.4",
            f"{significant(strength.shear_stress(spec.fck, spec.edition) / 1e6)} MPa",
        ),
        *(step for shear in design.shears for step in _shear(design, shear)),
    ]
    found.append((Message("Most steel, and shear"), steps))
    sags = [step for each in design.bay_deflections for step in each.steps()]
    if sags := design.deflection.steps() if design.deflection else sags:
        found.append((Message("Deflection, with the steel chosen"), sags))
    return found


def _chosen_steel(layer: Layer) -> Step:
    moment = f"Md = {significant(layer.Md / 1e3)}{'*' * bool(layer.notes)} kN·m/m"
    title = Message("Steel, {layer}", layer=layer.name)
    if layer.failure:
        return Step(title, "", joined([moment, layer.failure], "; "), "–", False)
    sides = f"{max(layer.As_needed, layer.As_minimum) * 1e4:.2f}", _area(layer.As_provided)
    return _limit(title, "", joined([moment, _bars(layer)], "; "), sides, True)


def governing_steps(design: Reinforcement) -> list[Step]:
    """The worst layer of each kind, the worst shear, the deflections, and any other failure."""
    layers = {
        (layer.face, layer.direction): layer
        for layer in sorted(design.layers, key=lambda each: (bool(each.failure), each.As_needed))
    }
    found = [_chosen_steel(layers[kind]) for kind in sorted(layers)]
    found += [step for step in (*_materials(design), *_most_steel(design)) if step.passes is False]
    if design.shears:
        found.append(_shear(design, max(design.shears, key=lambda s: s.VSd / s.VRd1))[-1])
    if design.deflection:
        found += design.deflection.governing_steps()
    if bays := design.bay_deflections:
        worst = (
            max(bays, key=lambda b: b.total / b.span),
            max(bays, key=lambda b: b.live / b.span),
        )
        found += [
            bay.steps()[index]._replace(title=joined([title, bay.name], ", "))
            for index, (bay, title) in enumerate(zip(worst, DEFLECTIONS, strict=False), 1)
        ]
    return found
