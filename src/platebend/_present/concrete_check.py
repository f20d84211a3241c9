"""A case's concrete check, with what the rest of the case says against its verdict."""

from dataclasses import replace
from functools import partial

from platebend._analysis.solve import solve_quietly
from platebend._base.messages import Message
from platebend._base.units import significant
from platebend._files import schema
from platebend._files.case import Case
from platebend._files.grouping import factors_named
from platebend._files.keyed import KeyedError, blaming
from platebend._model.combinations import NBR_6118, ULTIMATE
from platebend._model.loads.base import Load, parcel_of
from platebend._model.loads.indirect import INDIRECT
from platebend._model.loads.kinds import SMOOTH
from platebend._model.plate import Plate
from platebend._model.problem import checked_loads
from platebend.concrete import (
    Brief,
    DeflectionCheck,
    Design,
    Slab,
    check_quietly,
    depth_of,
    design_quietly,
    is_concrete,
    least_check,
    other_modulus,
    refuse_other_loads,
    slab_of,
    solid_material,
    too_little_steel,
)

_NOTICEABLE = 0.01  # of the deflection
_OWN_DATA = Message("The check takes its loads and its modulus from the concrete data alone.")
_MISSING = Message("it is missing; add [concrete] with fck and cover")
_OWN_LOADS = Message(
    "the design takes the case's own loads; move g, q and loads from [concrete] to [[loads]], and "
    'give the live ones case = "live"'
)


def designed(case: Case, combination: str | None = None) -> Design:
    """With the case's own "ultimate" combination, if it has one."""
    if case.specification is None:
        raise KeyedError("concrete", _OWN_LOADS if case.slab else _MISSING)
    _refuse_other_material(case)
    name, factors = factors_named(combination or ULTIMATE, case.combinations, case.load_cases)
    brief = Brief(
        case.plate, case.load_cases, case.specification, case.camber, factors, name, case.solver
    )
    with blaming("concrete", schema.CONCRETE):
        design, _ = design_quietly(brief)
    return replace(design, cautions=(*design.cautions, *_other_code(case)))


def _refuse_other_material(case: Case) -> None:
    if not is_concrete(case.plate):
        message = Message(
            "the plate is not of concrete, with E = {E:.4g} GPa: give it a concrete's modulus, or "
            "check it against limits",
            E=solid_material(case.plate)[0] / 1e9,
        )
        raise KeyedError("concrete", message)


def _other_code(case: Case) -> list[str]:
    text = Message("The combinations are those of NBR 6118, and not of {code}.", code=case.code)
    return [text] * (case.code != NBR_6118)


def _slab(case: Case) -> Slab:
    """That of a case with steel of its own."""
    if case.slab:
        return case.slab
    _refuse_other_material(case)
    specification = case.specification
    assert specification and specification.As is not None
    if not case.loads:
        raise KeyedError("loads", Message("there are none to check; add the own weight"))
    d = depth_of(specification, case.plate.h)
    return slab_of(specification, case.plate, case.load_cases, d, specification.As)


def checked(case: Case) -> DeflectionCheck:
    with blaming("concrete", schema.CONCRETE):
        check, _ = check_quietly(_slab(case), case.camber, dict(case.solver))
        return _qualified(case, check)


def least_checked(case: Case, slab: Slab, variable: str) -> DeflectionCheck | None:
    """The check of the slab with the least "h" or "fck" that passes."""
    check = least_check(slab, variable, case.camber, dict(case.solver))
    return _qualified(case, check) if check else None


def notes_on_check(case: Case) -> list[str]:
    return [_OWN_DATA] if case.loads and case.slab else []


def _qualified(case: Case, check: DeflectionCheck) -> DeflectionCheck:
    found = _unchecked_loads(case, check) if case.loads and case.slab else []
    if case.specification:
        found += too_little_steel(check, case.specification.fyk) + _other_code(case)
    record = case.slab or case.specification
    found += other_modulus(case.plate, record.modulus) if record else []
    return replace(check, cautions=(*found, *check.cautions))


def _local(plate: Plate, loads: tuple[Load, ...]) -> list[Load]:
    return [
        load
        for load in loads
        if isinstance(load, SMOOTH | INDIRECT)
        or not parcel_of(load, plate).covers(plate.a, plate.b)
    ]


def _unchecked_loads(case: Case, check: DeflectionCheck) -> list[str]:
    """By how much the case's own loads deflect the slab more than those that were checked."""
    refuse_other_loads(checked_loads(case.loads))
    plate, own = check.slab.plate, max(stage.elastic for stage in check.stages.values())
    drawn = abs(solve_quietly(plate, case.loads, **case.solver).extrema("w").largest.value)
    if drawn > own * (1 + _NOTICEABLE):
        message = Message(
            "The loads in [[loads]] were not checked. They deflect the uncracked slab {share:.0f}% "
            "more: {drawn} mm, against {own} mm under g + q.",
            share=100 * (drawn / own - 1) if own else float("inf"),
            drawn=significant(drawn * 1e3, 3),
            own=significant(own * 1e3, 3),
        )
        return [message]
    local = _local(plate, checked_loads(case.loads))
    if not local:
        return []
    lacking = local + [-load for load in _local(plate, checked_loads(check.slab.loads))]
    solved = partial(solve_quietly, plate, tol=1e-3, threads=case.solver.get("threads"))
    difference = solved(lacking).extrema("w")
    # It also rises under a load that only the check has, which is on the safe side.
    lift = -solved(local).extrema("w").min.value
    extra = max(difference.max.value, min(lift, -difference.min.value))
    if extra <= own * _NOTICEABLE:
        return []
    message = Message(
        "The loads in [[loads]] were not checked. They hold local loads that the check lacks, "
        "which change the uncracked slab's {own} mm by up to {extra} mm.",
        extra=significant(extra * 1e3, 3),
        own=significant(own * 1e3, 3),
    )
    return [message]
