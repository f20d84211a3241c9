"""Reads a case from TOML, or from the same keys in a mapping."""

import datetime
import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from platebend._analysis.limits import Limits, is_share_of_span
from platebend._analysis.solve import checked_settings
from platebend._base.errors import InputError, UnitWarning, warn
from platebend._base.messages import Message, shown
from platebend._base.reading.numerals import decimal_marks
from platebend._base.writing import PathLike, printable
from platebend._methods import METHODS, best_method
from platebend._model.combinations import NBR_6118
from platebend._model.formulas import FIELDS
from platebend._model.loads.merging import Marks
from platebend._model.plate import Plate
from platebend._model.problem import checked_loads, pose
from platebend._model.slips import slips
from platebend._model.theories import checked_theory
from platebend._results.queries import settled

from . import schema
from .case import Case, Output, checked_masses
from .concrete_reader import Concrete, read_concrete
from .keyed import KeyedError, Reader, blaming, build, pairs, spelled
from .load_reader import read_cases, read_combinations, read_loads
from .parsing.decoding import decode, read_bytes
from .plate_reader import built_plate, plate_arguments

MAX_BYTES = 2_000_000
_MAX_DEPTH = 8
# They hold no numbers.
_NAMES = (*schema.LABELS, "name", "case", "combination", "deflection_combination")
_HINTS = (
    (r"[“”‘’]", 'use straight quotes, "like these"'),
    (r"""\d'[- ]*\d|\d""(\s|$)""", 'write inches as in, as in "12 ft 6 in", or as \\"'),
    (r"=\s*[-+]?\d+,\d", 'put a number with a decimal comma in quotes, as in "0,3"'),
    (r"=\s*[-+]?[\d.]+\s*[A-Za-z]", 'put a number with its unit in quotes, as in "5 m"'),
    (r"=\s*[^\W\d]", "put text in quotes"),
    (r"", "write key = value, with text in quotes"),
)


def load_case(path: PathLike) -> Case:
    """Read a case file.

    Parameters
    ----------
    path : path
        A TOML file.

    Returns
    -------
    Case
        In SI.
    """
    try:
        case = case_from_mapping(parse_toml(read_bytes(path, MAX_BYTES)))
    except InputError as error:
        raise InputError("{path}: {error}", path=path, error=error.message) from None
    for slip in slips(case.plate, checked_loads(case.loads)):
        warn(UnitWarning(f"{path}: {slip}"))
    return case


def parse_toml(data: bytes) -> dict[str, Any]:
    text = decode(data)
    # Word processors and web pages indent with no-break spaces, which TOML does not allow.
    text = re.sub(r"(?m)^[^\"'\n]*", lambda match: match[0].replace("\u00a0", " "), text)
    # The parser's time grows with the square of a dotted key's length.
    if re.search(r"(?m)^[^=#\n.]*(?:\.[^=#\n.,]*){200}", text):
        raise InputError("a key has too many dots")
    try:
        return tomllib.loads(text)
    except (RecursionError, ValueError) as error:
        place = re.search(r"at line (\d+)", str(error))
        if not place:
            reason = "it is nested too deeply" if isinstance(error, RecursionError) else error
            raise InputError("this is not valid TOML: {reason}", reason=reason) from None
        line = text.split("\n")[int(place[1]) - 1].strip()[:200]
        hint = next(hint for pattern, hint in _HINTS if re.search(pattern, line))
        if "overwrite" in str(error) or "twice" in str(error):
            hint = "a key or a table is given twice; each load starts with [[loads]]"
        reason = str(error).partition(" (at")[0]
        raise InputError(
            "line {place}: {line}: {reason}; {hint}",
            place=place[1],
            line=printable(line[:80]),
            reason=reason,
            hint=hint,
        ) from None


def _leaves(value: Any, depth: int = 0) -> Iterator[Any]:
    if depth > _MAX_DEPTH:
        raise InputError("the case is nested too deeply")
    if isinstance(value, Mapping):
        value = [item for key, item in value.items() if str(key).strip().lower() not in _NAMES]
    if isinstance(value, list):
        for item in value:
            yield from _leaves(item, depth + 1)
    else:
        yield value


def _solver(reader: Reader, given: Any, plate: Plate) -> dict[str, Any]:
    values = reader.table("solver", given, schema.SOLVER)
    if "method" in values:
        with blaming("solver.method"):
            values["method"] = spelled(
                str(values["method"]).replace("é", "e"), ["auto", *METHODS], Message("method")
            )
    if "theory" in values:
        with blaming("solver.theory"):
            values["theory"] = checked_theory(values["theory"])
    method = values.get("method", "auto")
    with blaming("solver", schema.SOLVER):
        options = (values.get(name) for name in ("terms", "max_terms", "threads", "divisions"))
        checked_settings(
            best_method(pose(plate, ())) if method == "auto" else method,
            values.get("tol", 1e-6),
            *options,
        )
    return values


def _output(reader: Reader, given: Any) -> Output:
    values = reader.table("output", given, schema.OUTPUT)
    if "fields" in values:
        with blaming("output.fields"):
            names = [values["fields"]] if isinstance(values["fields"], str) else values["fields"]
            values["fields"] = [spelled(name, FIELDS, Message("field")) for name in names]
    return build("output", Output, values)


def _limits(reader: Reader, given: Any) -> Limits:
    values = reader.table("limits", given, schema.LIMITS)
    if not is_share_of_span(values.get("deflection", "L/1")):
        values["deflection"] = reader.value("limits.deflection", values["deflection"], "m")
    return build("limits", Limits, values)


def _label(reader: Reader, key: str, given: Any) -> str:
    if key == "date" and isinstance(given, datetime.date):  # TOML's own, without quotes
        return given.isoformat()[:10]
    return given if isinstance(given, str) else reader.value(key, given, schema.WORD, 0)


def reader_for(given: Any) -> Reader:
    return Reader(decimal_marks(_leaves(given)))


def case_from_mapping(given: Any) -> Case:
    reader = reader_for(given)
    if isinstance(given, Mapping) and given.get("format", schema.FORMAT) not in (
        schema.FORMAT,
        "1",
    ):
        raise KeyedError(
            "format",
            Message(
                "{given} is not known to this version, which reads format = 1",
                given=shown(given["format"]),
            ),
        )
    top = reader.table("", given, schema.TOP)
    sizes = plate_arguments(reader, top)
    masses = {key: sizes.pop(key) for key in schema.MASSES if key in sizes}
    concrete = read_concrete(reader, top["concrete"], sizes) if "concrete" in top else Concrete()
    plate = built_plate({**concrete.material, **sizes})
    loads = read_loads(reader, "loads", top.get("loads", []), plate, schema.GROUPING)
    points = pairs(reader, "points", top.get("points", []), ("m", "m"), "[[x, y], ...]")
    for index, (x, y) in enumerate(points, 1):
        with blaming(f"points[{index}]"):
            settled("x", np.array([x]), plate.a, Marks())
            settled("y", np.array([y]), plate.b, Marks())
    values = {
        "plate": plate,
        "loads": [each.load for each in loads],
        **{key: _label(reader, key, top.get(key, "")) for key in schema.LABELS},
        "points": points,
        "solver": _solver(reader, top.get("solver", {}), plate),
        "output": _output(reader, top.get("output", {})),
        "slab": concrete.slab,
        "specification": concrete.specification,
        "camber": concrete.camber,
        "cases": read_cases(reader, top.get("cases", []), loads),
        "combinations": read_combinations(reader, top.get("combinations", [])),
        "code": top.get("code", NBR_6118),
        "limits": _limits(reader, top["limits"]) if "limits" in top else None,
    }
    with blaming("plate", schema.MASSES):
        checked_masses(masses.get("density"), masses.get("added_mass", 0.0))
    return build("", Case, values | masses)
