"""Reads a case's loads, load cases and combinations."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from platebend._base.checks import number
from platebend._base.messages import Message, shown
from platebend._model.load_cases import (
    MAX_CASES,
    LoadCase,
    checked_cases,
    checked_name,
    find_name,
    refuse_twins,
)
from platebend._model.loads.base import Load
from platebend._model.loads.kinds import Uniform
from platebend._model.patterns import per_bay
from platebend._model.plate import Plate
from platebend._model.problem import MAX_LOADS, pose

from . import schema
from .grouping import MAX_COMBINATIONS
from .keyed import KeyedError, Reader, blaming, build, kind_named, listed

# The names that need no [[cases]] table, since they say what they are.
_PERMANENT = ("permanent", "dead", "g", "self weight", "finishes", "permanente", "peso próprio")
_VARIABLE = ("variable", "live", "q", "imposed", "wind", "snow")
_VARIABLE_IN_PORTUGUESE = ("variável", "acidental", "sobrecarga", "vento")


class TaggedLoad(NamedTuple):
    load: Load  # with its factor
    case: str | None
    is_of_bay: bool = False


def _name(path: str, given: Any) -> str:
    with blaming(path):
        return checked_name(str(given) if type(given) is int else given)


def written_loads(
    reader: Reader, path: str, given: Any, plate: Plate, further: schema.Keys
) -> list[TaggedLoad]:
    """`further` are the keys that a load may have besides those of its kind."""
    loads = []
    for index, entry in enumerate(listed(path, given, MAX_LOADS, f"[[{path}]] above each load"), 1):
        place = f"{path}[{index}]"
        kind, keys = schema.LOADS[kind_named(place, entry, schema.LOADS, Message("kind of load"))]
        values = reader.table(place, entry, keys | {"kind": schema.RAW} | further)
        del values["kind"]
        case, factor = values.pop("case", None), values.pop("factor", None)
        is_split = values.pop("per_bay", False)
        values = {k: v.lower() if isinstance(v, str) else v for k, v in values.items()}
        load = build(place, kind, values)
        with blaming(f"{place}.factor"):
            load = load if factor is None else number("factor", factor) * load
        with blaming(place, "xy"):
            pose(plate, (load,))
        name = None if case is None else _name(f"{place}.case", case)
        if is_split and not isinstance(load, Uniform):
            raise KeyedError(f"{place}.per_bay", Message("it is for a uniform load"))
        loads.append(TaggedLoad(load, name, is_split))
    return loads


def read_loads(
    reader: Reader, path: str, given: Any, plate: Plate, further: schema.Keys
) -> list[TaggedLoad]:
    """The same, with a patch on each bay for those that ask for it."""
    loads: list[TaggedLoad] = []
    for each in written_loads(reader, path, given, plate, further):
        whole = each.load
        parts = per_bay(plate, whole) if each.is_of_bay and isinstance(whole, Uniform) else [whole]
        loads += [each._replace(load=part) for part in parts]
        if len(loads) > MAX_LOADS:
            reason = Message(
                "split by bay, they are more than the limit of {most:,}", most=MAX_LOADS
            )
            raise KeyedError(path, reason)
    return loads


def _named_tables(
    reader: Reader, path: str, given: Any, keys: schema.Keys, most: int
) -> dict[str, tuple[str, dict[str, Any]]]:
    """By name, each table's path and its values."""
    tables = []
    for index, entry in enumerate(listed(path, given, most, f"[[{path}]] above each name"), 1):
        place = f"{path}[{index}]"
        values = reader.table(place, entry, keys)
        if "name" not in values:
            raise KeyedError(
                f"{place}.name", Message("it is missing; add {name} = ...", name="name")
            )
        tables.append((_name(f"{place}.name", values.pop("name")), (place, values)))
    with blaming(path):
        refuse_twins(name for name, _ in tables)
    return dict(tables)


def _is_variable_name(name: str) -> bool:
    return bool(find_name(name, _VARIABLE + _VARIABLE_IN_PORTUGUESE))


def read_cases(reader: Reader, given: Any, loads: list[TaggedLoad]) -> tuple[LoadCase, ...]:
    if isinstance(given, Mapping) and all(isinstance(each, Mapping) for each in given.values()):
        given = [{"name": name, **values} for name, values in given.items()]  # as [cases.live]
    tables = _named_tables(reader, "cases", given, schema.CASE, MAX_CASES)
    members: dict[str, list[Load]] = {name: [] for name in tables}
    for index, (load, case, _) in enumerate(loads, 1):
        if case is None:
            continue
        name = case if case in members else find_name(case, members) or case
        if name not in members and not (_is_variable_name(name) or find_name(name, _PERMANENT)):
            raise KeyedError(
                f"loads[{index}].case",
                Message(
                    "there is no load case {name}; add [[cases]] with that name, and with "
                    "variable = true if it is not permanent",
                    name=shown(name),
                ),
            )
        members.setdefault(name, []).append(load)
    cases = []
    for name, own in members.items():
        place, values = tables.get(name, ("cases", {}))
        if not isinstance(values.get("psi", ""), str):
            values["psi"] = reader.value(f"{place}.psi", values["psi"], "")
        usual = {"name": name, "loads": own, "variable": _is_variable_name(name)}
        # Loads are split by bay for nothing else.
        is_split = any(each.is_of_bay and each.load in own for each in loads)
        usual["pattern"] = is_split and (usual | values)["variable"]
        cases.append(build(place, LoadCase, usual | values))
    with blaming("cases"):
        return checked_cases(cases)


def read_combinations(reader: Reader, given: Any) -> dict[str, dict[str, Any]]:
    if isinstance(given, Mapping) and all(isinstance(each, Mapping) for each in given.values()):
        given = [{"name": name, "factors": each} for name, each in given.items()]
    tables = _named_tables(reader, "combinations", given, schema.COMBINATION, MAX_COMBINATIONS)
    found = {}
    for name, (place, values) in tables.items():
        factors = values.get("factors")
        if not isinstance(factors, Mapping):
            form = "factors = { dead = [1.0, 1.4], live = [0, 1.4] }"
            raise KeyedError(f"{place}.factors", Message("write {form}", form=form))
        found[name] = {
            case: reader.value(f"{place}.factors", factor, "") for case, factor in factors.items()
        }
    return found
