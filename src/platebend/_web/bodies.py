"""The type of a request's body, from the keys of a case file, so that OpenAPI describes it.

It only describes. The case reader does the checking, and its errors name the key at fault.
"""

import operator
from collections.abc import Iterable
from dataclasses import MISSING, fields
from functools import reduce
from typing import TYPE_CHECKING, Annotated, Any, Literal

from fastapi import Body
from pydantic import ConfigDict, Field, SkipValidation, create_model

from platebend._analysis.limits import CRITERIA, Limits
from platebend._files import schema
from platebend._files.case import Output
from platebend._methods import METHODS
from platebend._model.combinations import CODES
from platebend._model.description import FeatureKind, LoadKind
from platebend._model.edges import EDGE_KINDS
from platebend._model.features import FEATURE_KINDS
from platebend._model.formulas import FIELDS
from platebend._model.load_cases import OCCUPANCIES, LoadCase
from platebend._model.loads import LOAD_KINDS
from platebend._model.plate import FEATURE_GROUPS, Plate
from platebend._model.stiffness_kinds import STIFFNESS_KINDS
from platebend.concrete import BuildUp, Slab

_EXAMPLE = {
    "plate": {"a": "5 m", "b": "10 m", "h": "5 cm", "E": "210 GPa", "nu": 0.3, "edges": "SSSS"},
    "loads": [{"kind": "uniform", "q": "4 kN/m2"}],
    "points": [[2.5, 5]],
}
_Amount = float | str
_Pair = tuple[_Amount, _Amount]
_TYPES: dict[str, Any] = {schema.WORD: str, schema.WHOLE: int, schema.FLAG: bool}


def _one_of(choices: Any) -> Any:
    return Literal[tuple(choices)]


def _model(
    name: str, keys: schema.Keys, maker: Any = None, optional: str = "", /, **types: Any
) -> Any:
    """Keys without a default in the dataclass `maker` are required, but for those in `optional`."""
    defaults = {each.name: each.default for each in fields(maker)} if maker else {}
    members: dict[str, Any] = {}
    for key, kind in keys.items():
        is_required = key in ("kind", "plate") or (
            defaults.get(key) is MISSING and key not in optional.split()
        )
        is_amount = kind and kind not in (*_TYPES, schema.RAW)
        about = f"A number in {kind}, or text with a unit." if is_amount else None
        field = Field(description=about) if is_required else Field(None, description=about)
        members[key] = types.get(key, _TYPES.get(kind, _Amount)), field
    return create_model(name, __config__=ConfigDict(extra="forbid"), **members)


def _kind_model(
    name: str, kind: LoadKind | FeatureKind, maker: Any = None, further: schema.Keys | None = None
) -> Any:
    types = {"kind": _one_of([kind.name]), "case": str}
    for key, parameter in kind.parameters.items():
        if parameter.choices:
            types[key] = _one_of(parameter.choices)
        elif parameter.takes_list:
            types[key] = list[_Amount]
        elif parameter.takes_pair:
            types[key] = _Pair | _Amount if parameter.takes_number else _Pair
    keys = {"kind": schema.WORD} | schema.keys_of(kind) | (further or {})
    return _model(name, keys, maker, **types)


def _any_kind(models: Iterable[Any]) -> Any:
    return Annotated[reduce(operator.or_, models), Field(discriminator="kind")]


def _case_model() -> Any:
    load = _any_kind(
        _kind_model(maker.__name__, kind, maker, schema.GROUPING)
        for maker, kind in LOAD_KINDS.items()
        if kind.name
    )
    loads = list[load]  # type: ignore[valid-type]
    features = {
        key: list[_any_kind(_kind_model(k.__name__, FEATURE_KINDS[k], k) for k in kinds)]  # type: ignore[misc]
        for key, (kinds, _) in FEATURE_GROUPS.items()
    }
    stiffness = _any_kind(
        _kind_model(f"{name.title()}Stiffness", kind) for name, kind in STIFFNESS_KINDS.items()
    )
    about = f"Four of the letters {', '.join(EDGE_KINDS)}; words; or a book's case."
    letters = Annotated[str | tuple[str, str, str, str], Field(description=about)]
    build_up = _model("BuildUp", schema.BUILD_UP, BuildUp, layers=list[_Pair])
    method, field = _one_of(["auto", *METHODS]), _one_of(FIELDS)
    psi = tuple[_Amount, _Amount, _Amount] | _one_of(map(str, OCCUPANCIES))
    load_case = _model("LoadCase", schema.CASE, LoadCase, name=str, psi=psi)
    factors = dict[str, _Amount | _Pair]
    combination = _model("Combination", schema.COMBINATION, name=str, factors=factors)
    return _model(
        "Case",
        schema.TOP,
        **dict.fromkeys(schema.LABELS, str),
        points=list[_Pair],
        plate=_model(
            "Plate", schema.PLATE | schema.MASSES, Plate, edges=letters, stiffness=stiffness
        ),
        **features,
        loads=loads,
        solver=_model("Solver", schema.SOLVER, method=method, divisions=int | tuple[int, int]),
        output=_model("Output", schema.OUTPUT, Output, fields=list[field], grid=tuple[int, int]),  # type: ignore[valid-type]
        concrete=_model(
            "Concrete",
            schema.CONCRETE,
            Slab,
            "d As",
            g=_Amount | build_up,
            loads=loads,
            exposure=str,
        ),
        code=_one_of(CODES),
        cases=list[load_case],  # type: ignore[valid-type]
        combinations=list[combination],  # type: ignore[valid-type]
        limits=_model("Limits", schema.LIMITS, Limits, criterion=_one_of(CRITERIA)),
    )


if TYPE_CHECKING:
    CaseBody = Any
else:
    _ABOUT = "A case, with the keys of a case file. Bare numbers are SI."
    CaseBody = Annotated[
        SkipValidation[_case_model()], Body(description=_ABOUT, examples=[_EXAMPLE])
    ]
