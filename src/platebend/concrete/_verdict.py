"""What a verdict rests on, and what limits it."""

from platebend._base.messages import Message, joined
from platebend._base.units import significant
from platebend._model.plate import Plate
from platebend._model.problem import pose
from platebend._results.sheet import verdict_line

from . import _clauses as clauses
from . import _strength as strength
from ._result import Outcome
from ._scope import is_concrete, solid_material
from ._slab import Slab

NOT_CHECKED = Message("Strength, shear, punching and crack width are not checked.")
TOO_LIGHT = Message("The permanent loads are less than the slab's own weight at 25 kN/m³.")
_SOFTER_PLATE = Message("The plate's E is lower than the Ecs that was checked.")
_OTHER_MATERIAL = Message(
    "The plate's E is not that of a concrete; it was checked as one, with Ecs."
)
UNASKED_MASONRY = Message("The slab has line loads, but the limit under masonry was not asked for.")
_LOAD_FACTOR = 1.4
_LEAST_SHARE = 0.67  # of the minimum ratio, as in a two-way slab
_LIGHT_G = Message("g is less than the slab's own weight at 25 kN/m³.")


def other_modulus(plate: Plate, checked: float) -> list[str]:
    """Where the plate that was given is not the one that was checked."""
    if not is_concrete(plate):
        return [_OTHER_MATERIAL]
    return [_SOFTER_PLATE] * (0.9 * checked > solid_material(plate)[0])


def too_little_steel(check: Outcome, fyk: float) -> list[str]:
    """A screen for the steel that was given, where Ma acts. It is no check of strength."""
    slab, moment = check.slab, _LOAD_FACTOR * max(stage.Ma for stage in check.stages.values())
    block = strength.StressBlock.of(slab.fck, slab.edition)
    needed = float(strength.steel_for(moment, slab.d, block, fyk))
    if not needed >= 0:
        return [Message("The section cannot carry its design moment.")]
    least = max(needed, _LEAST_SHARE * strength.LEAST_RATIO * slab.h)
    message = Message(
        "The steel given, {given:.2f} cm²/m, is too little: strength and the minimum need at least "
        "{least:.2f} cm²/m.",
        given=slab.As * 1e4,
        least=least * 1e4,
    )
    return [message] * (slab.As < least)


def _rotation(check: Outcome) -> str:
    values = {"limit": clauses.MASONRY_ROTATION, "rotation": check.rotation}
    if check.rotation > clauses.MASONRY_ROTATION:
        return Message(
            "The rotation limit under masonry, {limit} rad, is not checked, and is exceeded: the "
            "slab turns by up to {rotation:.2g} rad after the walls are built.",
            **values,
        )
    return Message(
        "The rotation limit under masonry, {limit} rad, is not checked; the slab turns by up to "
        "{rotation:.2g} rad after the walls are built.",
        **values,
    )


def reservations(check: Outcome) -> list[str]:
    """Why this slab in particular may deflect more than the check says, or fail another limit."""
    slab, crack, found = check.slab, check.first_crack, list(check.cautions)
    if slab.missing_weight:
        found.append(TOO_LIGHT if slab.cases else _LIGHT_G)
    if crack.moment > max(check.Mr, 1.05 * max(stage.Ma for stage in check.stages.values())):
        found.append(
            Message(
                "The {face} face cracks under {moment} kN·m/m, more than Ma; the stiffness that "
                "this takes away is not counted.",
                face=crack.face,
                moment=significant(crack.moment / 1e3),
            )
        )
    lasting, rare = (check.stages[name].I_eq for name in ("quasi-permanent", "rare"))
    cracked = check.total * lasting / rare
    if check.net <= check.limit < check.net + cracked - check.total:
        found.append(
            Message(
                "With the cracks that the whole live load leaves, the total deflection would be "
                "{total} mm, which exceeds its limit.",
                total=significant(cracked * 1e3, 3),
            )
        )
    if len(check.steel) > 1:
        found.append(
            Message("Ma moves as the live load comes on, and one As stands for both places.")
        )
    if slab.masonry:
        found.append(_rotation(check))
    elif any(parcel.is_line for parcel in pose(slab.plate, slab.further).parcels):
        found.append(UNASKED_MASONRY)
    if clauses.creep_function(slab.t) < 2:
        found.append(Message("Creep is counted only to month {month:g}.", month=slab.t))
    return found


def overrides(slab: Slab) -> list[str]:
    given = {
        Message("Ecs is the value given, not the standard's."): slab.Ecs,
        Message("Mr is the value given, not the standard's."): slab.Mr,
        Message("The span l is the value given, not the standard's."): slab.span,
    }
    return [text for text, value in given.items() if value]


def caveats(check: Outcome) -> list[str]:
    """All that stands on the verdict's line, the most pressing first."""
    steel = Message("As is taken as the {steel}.", steel=joined(check.steel, "; "))
    return [*reservations(check), *overrides(check.slab), steel, NOT_CHECKED]


def explanations(check: Outcome) -> list[str]:
    found = []
    if check.slab.loads:
        found.append(Message("The further permanent loads are included in we and Ma."))
    if check.pressure != check.stages["quasi-permanent"].pressure and not check.slab.cases:
        found.append(Message("The live load would hold the slab down, so it is left out of p."))
    if check.slab.masonry:
        found.append(Message("ai,0 is the immediate deflection under the slab's own weight alone."))
    if check.section.notes:
        found.append(Message("Ma is a design value, where thin-plate theory is singular."))
    return [*found, *check.section.notes]


def verdict(check: Outcome) -> str:
    return verdict_line(check.ok, reservations(check), caveats(check))
