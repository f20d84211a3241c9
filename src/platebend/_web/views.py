"""The data behind each part of the page, in SI."""

import base64
import math
from dataclasses import replace
from typing import Any

import numpy as np

from platebend import tables
from platebend._base.checks import Array
from platebend._base.errors import InputError
from platebend._base.language import LANGUAGES, catalogue, translate
from platebend._base.messages import Message
from platebend._base.units import QUANTITIES, SYSTEMS
from platebend._base.version import __version__
from platebend._files.case import Case
from platebend._files.case_writer import editable_mapping
from platebend._files.grouping import combination_names
from platebend._methods import METHODS
from platebend._model.areas import Opening, Zone
from platebend._model.combinations import CODES
from platebend._model.description import FeatureKind, LoadKind
from platebend._model.edges import EDGE_KINDS
from platebend._model.features import FEATURE_KINDS
from platebend._model.formulas import DEFAULT_FIELDS, FIELDS, field_name, unit_of
from platebend._model.lengths import least_thickness
from platebend._model.load_cases import OCCUPANCIES
from platebend._model.loads import LOAD_KINDS
from platebend._model.plate import bedding_of, law_of, layout_of
from platebend._model.stiffness_kinds import STIFFNESS_KINDS
from platebend._model.supports import SUPPORTS
from platebend._model.theories import THEORIES
from platebend._present.as_json import extrema_json, finite
from platebend._present.choosing import (
    no_envelope,
    refuse_large,
    shown_choice,
    single_choice,
    solved,
)
from platebend._present.display import (
    colour_range,
    for_display,
    picture_nodes,
    whole_of,
    without_gaps,
)
from platebend._present.modes import modes_of
from platebend._present.summary import Summary
from platebend._results.envelopes.envelope import Envelope, EnvelopeSide
from platebend._results.solution import Solution
from platebend._results.table import Table
from platebend._results.terms import stop_reason

_MAP_NODES = 160
_DRAFT_NODES = 80
_SHAPE_NODES = 80
_TERM_ROWS = 60

# E, nu and the unit weight
MATERIALS = {
    Message("Concrete C30"): (26.8e9, 0.2, 25e3),
    Message("Steel"): (210e9, 0.3, 78.5e3),
    Message("Aluminium"): (70e9, 0.33, 27e3),
    Message("Glass"): (70e9, 0.22, 25e3),
}


def _form(kind: LoadKind | FeatureKind) -> dict[str, Any]:
    parameters = [
        {"key": key, "symbol": each.symbol or key}
        | {
            name: getattr(each, name)
            for name in ("role", "quantity", "usual", "choices", "takes_list", "takes_pair")
        }
        for key, each in kind.parameters.items()
    ]
    return {"caption": kind.caption, "parameters": parameters}


def options() -> dict[str, Any]:
    return {
        "version": __version__,
        "fields": {
            name: {"label": info.label, "quantity": info.quantity} for name, info in FIELDS.items()
        },
        "units": {
            system: {name: unit_of(name, system)._asdict() for name in QUANTITIES}
            for system in SYSTEMS
        },
        "materials": {
            name: dict(zip(("E", "nu", "unit_weight"), data, strict=True))
            for name, data in MATERIALS.items()
        },
        "loads": {kind.name: _form(kind) for kind in LOAD_KINDS.values() if kind.name},
        "stiffnesses": {name: _form(kind) for name, kind in STIFFNESS_KINDS.items()},
        "supports": {FEATURE_KINDS[kind].name: _form(FEATURE_KINDS[kind]) for kind in SUPPORTS},
        "openings": _form(FEATURE_KINDS[Opening]),
        "zones": _form(FEATURE_KINDS[Zone]),
        "methods": {
            name: {"title": method.title, "options": method.options}
            for name, method in METHODS.items()
        },
        "theories": THEORIES,
        "edges": {letter: kind._asdict() for letter, kind in EDGE_KINDS.items()},
        "codes": list(CODES),
        "occupancies": list(OCCUPANCIES),
        "catalogues": {lang: catalogue(lang) for lang in LANGUAGES},
    }


def editable(case: Case, given: Any) -> dict[str, Any]:
    """The case with bare SI numbers, and without the server's own limit on threads."""
    solver = {key: value for key, value in case.solver.items() if key != "threads"}
    return editable_mapping(replace(case, solver=solver), given)


def _encoded(values: Array, low: float, high: float) -> str:
    return base64.b64encode(without_gaps(values, low, high).astype("<f8").tobytes()).decode()


def _map(case: Case, solution: Solution | EnvelopeSide, name: str, nodes: int) -> dict[str, Any]:
    if case.output.spacing:
        grid = solution.grid(spacing=case.output.spacing, fields=name)
    else:
        grid = solution.grid(*(case.output.grid or picture_nodes(solution, nodes)), fields=name)
    low, high, _ = colour_range(whole_of(solution).extrema(name))
    values, layout = for_display(solution, grid)[name], layout_of(case.plate)
    is_solid = layout.depth_at(grid.x, grid.y[:, None]) > 0 if layout else True
    return {
        "nx": len(grid.x),
        "ny": len(grid.y),
        "low": low,
        "high": high,
        "values": _encoded(values, 3 * low, 3 * high),
        "singular": np.flatnonzero(~np.isfinite(values) & is_solid).tolist(),
    }


def view(case: Case, field: str, is_draft: bool, side: str) -> dict[str, Any]:
    name = field_name(field)
    summary = Summary(case, [name])
    plate, result, (x, y) = case.plate, summary.result, summary.chosen_points[0]
    solution = getattr(result, side) if isinstance(result, Envelope) else result
    nodes = _DRAFT_NODES if is_draft else _MAP_NODES
    fractions = np.linspace(0, 1, nodes + 1)
    at_point = for_display(solution, solution.at(x, y, [*DEFAULT_FIELDS, name]))
    details = {
        "field": name,
        "method": result.method,
        "combination": summary.caption,
        "combinations": list(map(str, combination_names(case.combinations, case.load_cases))),
        "is_envelope": summary.is_envelope,
        "is_floor": bool(layout_of(plate)),
        "thinnest": least_thickness(plate),
        "error": summary.errors[name],
        "warnings": summary.warnings,
        "extrema": extrema_json(result, name, summary.extrema[name]),
        "point": {"x": x, "y": y, "values": at_point},
        "sections": {
            axis: for_display(solution, solution.grid(*line, fields=name))[name].ravel()
            for axis, line in (("x", (plate.a * fractions, [y])), ("y", ([x], plate.b * fractions)))
        },
    }
    return finite(details) | {"map": _map(case, solution, name, nodes)}


def sketch(case: Case, field: str, side: str) -> dict[str, Any]:
    """Only a map: peaks take too long, and a floor's numbers would be too coarse to quote."""
    name = field_name(field)
    result = solved(case, shown_choice(case), is_sketch=True)
    solution = getattr(result, side) if isinstance(result, Envelope) else result
    grid = solution.grid(*picture_nodes(solution, _DRAFT_NODES), fields=name)
    most = float(np.abs(grid[name][np.isfinite(grid[name])]).max(initial=0))
    values = _encoded(grid[name], -most, most)
    return {"nx": len(grid.x), "ny": len(grid.y), "values": values, "singular": []}


def convergence(case: Case, field: str, lang: str) -> dict[str, Any]:
    summary = Summary(case)
    if summary.is_envelope:
        return {"reason": translate(no_envelope(case).message, lang)}
    solution = summary.solution
    if not METHODS[solution.method].is_series:
        return finite({"history": [step._asdict() for step in solution.history]})
    terms = solution.terms(field_name(field), *summary.chosen_points[0])
    count = len(terms.index)
    kept = [k for k in range(count) if k < _TERM_ROWS or k == count - 1]
    rows = [
        {"index": terms.index[k], "term": terms.term[k], "sum": terms.partial_sum[k]} for k in kept
    ]
    reason = translate(stop_reason(terms, case.solver.get("terms")), lang)
    reason = reason.format(index=terms.index[-1] if count else 0)
    return finite({"rows": rows, "limit": terms.limit, "reason": reason})


def modes(case: Case) -> dict[str, Any]:
    def shape(mode: Solution) -> dict[str, Any]:
        grid = mode.grid(*picture_nodes(mode, _SHAPE_NODES), fields="w")
        values, voids = _encoded(grid.w, -1, 1), np.flatnonzero(np.isnan(grid.w)).tolist()
        return {"nx": len(grid.x), "ny": len(grid.y), "values": values, "singular": voids}

    return {
        "results": [
            {"title": each.title, **each.as_json(), "shapes": list(map(shape, each.modes))}
            for each in modes_of(case)
        ]
    }


def _plain(table: Table) -> dict[str, Any]:
    return {"rows": table.rows(), "notes": [note for note in table.notes if "_at_" not in note]}


def classical(case: Case, style: str) -> dict[str, Any]:
    plate = case.plate
    if layout_of(plate):
        raise InputError("the classical tables are for a single panel")
    refuse_large(case)
    ratio = plate.b / plate.a
    step = 10 ** round(math.log10(ratio)) / 20
    ratios = sorted(
        {round(round(ratio / step + k) * step, 9) for k in (-2, -1, 0, 1, 2)} | {round(ratio, 9)}
    )
    material: dict[str, Any] = (
        {"stiffness": plate.stiffness} if plate.stiffness else {"nu": plate.nu}
    )
    soil = bedding_of(plate) * plate.a**4 / law_of(plate).D11
    coefficients = tables.coefficients(
        plate.edges, ratios, style=style, tol=1e-4, foundation=soil, **material
    )
    return finite(
        {
            "comparison": _plain(tables.compare(plate, single_choice(case)[0])),
            "coefficients": _plain(coefficients),
        }
    )
