"""Why a design fails, and what limits its verdict."""

from platebend._analysis.envelope_cautions import inaccuracy
from platebend._base.messages import Message, joined
from platebend._model.plate import layout_of
from platebend._results.peaks.design_values import NOT_CONVERGED

from . import _strength as strength
from . import _verdict
from ._designing import Reinforcement
from ._layers import provided_x_over_d
from ._specification import USUAL_EXPOSURE, cover_of

_NOT_CHECKED = Message("Punching, crack width, anchorage and laps are not checked.")
_SOURCES = Message("The rules come from secondary sources, not from the standard's text.")
_DETAILING = Message(
    "Each layer is sized for its largest moment. The checks take all the bottom bars to reach the "
    "supports, and the top bars to lie wherever the map of steel needs them."
)
_WITHOUT_BARS = Message("Without bars, shear and deflection are not checked.")
_FLOOR_DETAILING = Message(
    "The steel over a wall or a beam reaches a quarter of a span to each side. That over a column "
    "is for the mean moment across an eighth of a span to each side. A bay's top steel is for the "
    "rest of it."
)
_CANTILEVER = Message("The slab overhangs, so its design forces carry γn.")


def failures(design: Reinforcement) -> list[str]:
    found: list[str] = [
        Message("Steel, {layer}: {reason}.", layer=layer.name, reason=layer.failure)
        for layer in design.layers
        if layer.failure
    ]
    if not design.is_thick_enough:
        least = 100 * strength.least_thickness(design.use)
        found.append(Message("h is below the least thickness, {least:g} cm.", least=least))
    if design.steel_ratio > strength.MOST_RATIO:
        found.append(Message("The steel is above 4% of the section."))
    if places := [shear.where for shear in design.shears if not shear.ok]:
        found.append(Message("The shear is too large: {places}.", places=joined(places, ", ")))
    if design.deflection and not design.deflection.ok:
        found.append(Message("The deflection is too large."))
    if bays := [each.name for each in design.bay_deflections if not each.ok]:
        found.append(Message("The deflection is too large: {places}.", places=joined(bays, ", ")))
    return found


def _remedy(design: Reinforcement) -> list[str]:
    if design.ok is not False:
        return []
    found: list[str] = [_WITHOUT_BARS] * any(layer.failure for layer in design.layers)
    if layout_of(design.plate):
        return found
    if design.least_h is None:
        return [Message("No thickness up to a third of the span, or 2 m, passes."), *found]
    return [Message("The least h that passes is {h:g} cm.", h=round(100 * design.least_h)), *found]


def reservations(design: Reinforcement) -> list[str]:
    specification, found = design.specification, list(design.cautions)
    found += inaccuracy(design.envelope)
    found += [NOT_CONVERGED] * any(NOT_CONVERGED in layer.notes for layer in design.layers)
    cover, exposure = cover_of(specification), specification.exposure
    if cover is None:
        cover = min(layer.h - layer.d - layer.bar / 2 for layer in design.layers)
    if cover < strength.nominal_cover(exposure or "I") * (1 - 1e-9):
        found.append(
            Message("The cover is less than exposure class {name} needs.", name=exposure or "I")
        )
    limit = strength.ductility_limit(specification.fck)
    found += [
        Message("Steel, {layer}: the bars' spare area takes x/d past its limit.", layer=layer.name)
        for layer in design.layers
        if provided_x_over_d(layer, specification) > limit
    ]
    found += design.deflection.reservations() if design.deflection else []
    return list(dict.fromkeys(found))


def not_checked(design: Reinforcement) -> list[str]:
    lacks_bars = any(layer.failure for layer in design.layers)
    return [*design.unchecked, *[_WITHOUT_BARS] * lacks_bars, _NOT_CHECKED]


def caveats(design: Reinforcement) -> list[str]:
    """All that stands on the verdict's line, the most pressing first."""
    specification, taken = design.specification, []
    if not (specification.cover or specification.exposure or specification.d):
        taken.append(Message("The cover is that of exposure class {name}.", name=USUAL_EXPOSURE))
    overrides = _verdict.overrides(design.deflection.slab) if design.deflection else []
    own = [
        *failures(design),
        *_remedy(design),
        *design.unchecked,
        *reservations(design),
        *overrides,
        *taken,
    ]
    return [*own, _NOT_CHECKED, _SOURCES]


def explanations(design: Reinforcement) -> list[str]:
    found: list[str] = [_DETAILING, *[_CANTILEVER] * (design.gamma_n > 1)]
    found += [_FLOOR_DETAILING] * bool(layout_of(design.plate))
    if design.specification.As is not None:
        found.append(Message("The design chooses its own steel, and does not use the As given."))
    if notes := [note for layer in design.layers for note in layer.notes]:
        found += [Message("A starred Md is a design value, where thin-plate theory is singular.")]
    found += notes + (design.deflection.explanations() if design.deflection else [])
    return list(dict.fromkeys(found))
