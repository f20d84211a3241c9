"""Writes a case with bare numbers in SI, so that it reads back exactly."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

import tomli_w

from platebend._base.errors import InputError
from platebend._base.messages import shown
from platebend._base.writing import PathLike, write_text
from platebend._model.combinations import NBR_6118
from platebend._model.description import RIGID, is_rigid
from platebend._model.features import Feature, kind_of_feature
from platebend._model.load_cases import find_name
from platebend._model.loads.base import Load
from platebend._model.plate import Plate
from platebend._model.problem import checked_loads
from platebend._model.stiffness import recipe_of
from platebend.concrete import BuildUp

from . import schema
from .case import Case
from .case_reader import case_from_mapping, reader_for
from .grouping import seats_of
from .load_reader import written_loads

_KINDS = {kind: name for name, (kind, _) in schema.LOADS.items()}


def _plain(value: Any) -> Any:
    if isinstance(value, BuildUp):
        return _changed(value, schema.BUILD_UP)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return (
        load_to_mapping(value)
        if isinstance(value, Load)
        else getattr(value, "item", lambda: value)()
    )


def _changed(record: Any, keys: Iterable[str]) -> dict[str, Any]:
    """A dataclass's values, less those that are their defaults."""
    defaults = {field.name: field.default for field in fields(record)}
    return {
        k: _plain(getattr(record, k))
        for k in keys
        if k in defaults and getattr(record, k) != defaults[k]
    }


def load_to_mapping(load: Load) -> dict[str, Any]:
    if type(load) not in _KINDS:
        raise InputError(
            "a {kind} load is code, which a case file cannot hold", kind=type(load).__name__
        )
    values = {key: _plain(value) for key, value in vars(load).items() if value is not None}
    return {"kind": _KINDS[type(load)]} | values


def _plate(plate: Plate) -> dict[str, Any]:
    values = {key: value for key in schema.PLATE if (value := getattr(plate, key)) is not None}
    if not plate.immovable:
        del values["immovable"]
    if plate.stiffness:
        kind, given = recipe_of(plate.stiffness)
        values["stiffness"] = {"kind": kind} | {key: _plain(each) for key, each in given.items()}
    return values


def _feature(given: Feature) -> dict[str, Any]:
    kind = kind_of_feature(given)
    values = _changed(given, kind.parameters)
    return {"kind": kind.name} | {key: _rigid_in_words(value) for key, value in values.items()}


def _rigid_in_words(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, list):
        return list(map(_rigid_in_words, value))
    return RIGID if is_rigid(value) else value


def _loads(case: Case) -> list[dict[str, Any]]:
    loads = checked_loads(case.loads)
    return [
        load_to_mapping(load) | ({"case": seat.case.name} if seat else {})
        for load, seat in zip(loads, seats_of(loads, case.cases), strict=True)
    ]


def case_to_mapping(case: Case) -> dict[str, Any]:
    if case.slab and case.slab.cases:
        raise InputError("a Slab with load cases cannot be saved: give the Case a specification")
    record = case.slab or case.specification
    concrete = _changed(record, schema.CONCRETE) if record else {}
    parts = {
        "format": schema.FORMAT,
        **{key: getattr(case, key) for key in schema.LABELS},
        "code": case.code != NBR_6118 and case.code,
        "points": _plain(case.points),
        "plate": _plate(case.plate) | _changed(case, schema.MASSES),
        **{key: list(map(_feature, getattr(case.plate, key))) for key in schema.FEATURES},
        "loads": _loads(case),
        "cases": [_changed(each, schema.CASE) | {"variable": each.variable} for each in case.cases],
        "combinations": [
            {"name": name, "factors": {key: _plain(value) for key, value in factors.items()}}
            for name, factors in case.combinations.items()
        ],
        "solver": {name: _plain(value) for name, value in case.solver.items()},
        "output": _changed(case.output, schema.OUTPUT),
        "concrete": concrete | ({"camber": case.camber} if record and case.camber else {}),
        "limits": case.limits and _changed(case.limits, schema.LIMITS),
    }
    return {name: part for name, part in parts.items() if part}


def editable_mapping(case: Case, given: Any) -> dict[str, Any]:
    """The same with one load for each that was `given`, so that it can still follow the bays."""
    reader, loads = reader_for(given), []
    entries = reader.table("", given, schema.TOP).get("loads", [])
    names = [each.name for each in case.cases]
    for load, name, is_split in written_loads(
        reader, "loads", entries, case.plate, schema.GROUPING
    ):
        further = {"case": name and find_name(name, names), "per_bay": is_split}
        loads.append(load_to_mapping(load) | {key: v for key, v in further.items() if v})
    return case_to_mapping(case) | ({"loads": loads} if loads else {})


def mapping_to_toml(mapping: dict[str, Any]) -> str:
    mapping = dict(mapping)
    case_from_mapping(mapping)  # never write what would not open
    # One [[loads]] each, so that more can be added by hand.
    tables = "".join(
        f"\n[[{name}]]\n{tomli_w.dumps(entry)}"
        for name in (*schema.FEATURES, "cases", "loads")
        for entry in mapping.pop(name, [])
    )
    return f"# Bare numbers are SI: m, N, Pa.\n{tomli_w.dumps(mapping)}{tables}"


def save_case(case: Case, path: PathLike) -> None:
    """Write a case file that `load_case` reads back unchanged.

    Parameters
    ----------
    case : Case
        Without a `Pressure`, which is code.
    path : path
        The TOML file to write.
    """
    if not isinstance(case, Case):
        raise InputError("case = {case} must be a Case", case=shown(case))
    write_text(path, mapping_to_toml(case_to_mapping(case)))
