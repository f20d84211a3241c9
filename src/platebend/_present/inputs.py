"""A case's input as it was read, so that a reader can see any slip."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from platebend._base.messages import Message, joined
from platebend._files.case import Case
from platebend._files.grouping import seats_of
from platebend._model.description import PLACE, FeatureKind, is_rigid
from platebend._model.features import Feature, kind_of_feature
from platebend._model.formulas import unit_of
from platebend._model.law import Law
from platebend._model.load_cases import psi_of
from platebend._model.loads.base import Load, kind_of, wording_values
from platebend._model.plate import Plate
from platebend._model.problem import checked_loads
from platebend._model.stiffness import recipe_of
from platebend._model.stiffness_kinds import GIVEN, STIFFNESS_KINDS
from platebend.concrete import BuildUp, Slab, Specification, depth_of

Writer = Callable[[float, str], str]  # of a value and its quantity
_RIGIDITIES = Message("Its rigidities, and its shear stiffnesses")


class LoadRow(NamedTuple):
    kind: str
    strength: str
    place: str


def exactly(units: str) -> Writer:
    """Writes an input with its unit, unpadded, and to more digits than anyone types."""

    def write(value: float, quantity: str) -> str:
        unit = unit_of(quantity, units)
        return f"{float(f'{value / unit.size:.7g}'):.10g} {unit.name}"

    return write


def load_row(load: Load, write: Writer) -> LoadRow:
    kind, places = kind_of(load), []
    for axis in (key for key, each in kind.parameters.items() if each.role == PLACE):
        where = getattr(load, axis)
        if isinstance(where, tuple):
            places.append(f"{write(where[0], 'length')} ≤ {axis} ≤ {write(where[1], 'length')}")
        elif where is not None:
            places.append(f"{axis} = {write(where, 'length')}")
    strength = Message(kind.wording, **wording_values(load, write))
    everywhere = Message("whole edge") if hasattr(load, "edge") else Message("whole plate")
    return LoadRow(kind.caption, strength, "; ".join(places) or everywhere)


def _written(values: Mapping[str, Any], kind: FeatureKind, write: Writer) -> list[str]:
    def written(value: Any, quantity: str) -> str:
        if isinstance(value, tuple):
            return f"[{', '.join(written(each, quantity) for each in value)}]"
        if is_rigid(value):
            return "∞"
        if isinstance(value, str | bool):
            return str(value).lower()
        return write(value, quantity) if quantity else f"{value:.7g}"

    given = ((key, values.get(key), each.quantity) for key, each in kind.parameters.items())
    return [f"{key} = {written(v, quantity)}" for key, v, quantity in given if v is not None]


def feature_rows(plate: Plate, write: Writer) -> list[tuple[str, str]]:
    """The caption and the data of its stiffness, and of each support, opening and zone."""
    found = [
        (kind_of_feature(each)._replace(caption=title), _set_values(each))
        for group in (plate.supports, plate.openings, plate.zones)
        for title, each in zip(_titles(group), group, strict=True)
    ]
    if plate.stiffness:
        name, values = recipe_of(plate.stiffness)
        if name != GIVEN:
            rigidities = {key: getattr(plate.stiffness, key) for key in (*Law._fields, "Sx", "Sy")}
            found.insert(0, (STIFFNESS_KINDS[GIVEN]._replace(caption=_RIGIDITIES), rigidities))
        found.insert(0, (STIFFNESS_KINDS[name], values))
    return [(kind.caption, "; ".join(_written(values, kind, write))) for kind, values in found]


def theory_rows(case: Case, write: Writer) -> list[tuple[str, str]]:
    """The same for its masses, and for a theory of large deflections."""
    rows: list[tuple[str, str]] = []
    if case.density:
        rows.append((Message("Density"), write(case.density, "density")))
        rows.append((Message("Added mass"), write(case.added_mass, "area_mass")))
    if case.is_large:
        held = Message("von Kármán; the supported edges are held in the plate's plane")
        free = Message("von Kármán; the edges slide in the plate's plane")
        rows.append((Message("Large deflections"), held if case.plate.immovable else free))
    return rows


def limit_rows(case: Case, write: Writer) -> list[tuple[str, str]]:
    """The same for its limits."""
    limits = case.limits
    rows: list[tuple[str, str]] = []
    if limits and limits.stress:
        criteria = {"von_mises": "von Mises", "principal": Message("Principal stress")}
        chosen = [name for key, name in criteria.items() if limits.criterion in (key, None)]
        rows.append((Message("Allowable stress"), write(limits.stress, "stress")))
        rows.append((Message("Criterion"), joined(chosen, "; ")))
    if limits and (most := limits.deflection):
        text = most if isinstance(most, str) else write(most, "deflection")
        rows.append((Message("Deflection limit"), text))
    return rows


def _set_values(given: Feature) -> dict[str, Any]:
    """Without the springs that it lacks."""
    return {k: v for k, v in vars(given).items() if k in "xyk" or np.any(v)}


def support_titles(plate: Plate) -> list[str]:
    return _titles(plate.supports)


def _titles(group: Sequence[Feature]) -> list[str]:
    """Numbered as in the case, if there are several."""
    captions = [kind_of_feature(each).caption for each in group]
    if len(captions) == 1:
        return captions
    return [Message("{number}. {kind}", number=k, kind=each) for k, each in enumerate(captions, 1)]


def slab_rows(slab: Slab, camber: float, write: Writer) -> list[tuple[str, str]]:
    """The key and the value of each datum of the concrete check, but for its further loads."""
    g = write(slab.permanent, "pressure")
    if isinstance(slab.g, BuildUp):
        layers = [(slab.h, slab.g.unit_weight), *slab.g.layers]
        parts = [
            f"{write(t, 'thickness')} × {write(weight, 'unit_weight')}" for t, weight in layers
        ]
        parts += [write(slab.g.extra, "pressure")] * bool(slab.g.extra)
        g = f"{' + '.join(parts)} = {g}"
    rows = [
        ("fck", write(slab.fck, "stress")),
        ("d", write(slab.d, "thickness")),
        ("As", write(slab.As, "steel")),
        ("g", g),
        ("q", write(slab.q, "pressure")),
        ("psi2", f"{slab.psi2:g}"),
        *_conditions(slab),
        ("nu", f"{slab.nu:g}"),
        ("Es", write(slab.Es, "modulus")),
    ]
    optional = {
        "As_comp": (slab.As_comp, "steel"),
        "d_comp": (slab.As_comp and slab.compression_depth, "thickness"),
        "Ecs": (slab.Ecs, "modulus"),
        "Mr": (slab.Mr, "moment"),
        "span": (slab.span, "length"),
        "camber": (camber, "deflection"),
    }
    return rows + [(key, write(value, kind)) for key, (value, kind) in optional.items() if value]


def specification_rows(case: Case, write: Writer) -> list[tuple[str, str]]:
    """The same for a slab that has its case's loads."""
    spec = case.specification
    assert spec is not None
    amounts = {
        "fck": (spec.fck, "stress"),
        "fyk": (spec.fyk, "stress"),
        "cover": (spec.cover, "thickness"),
        "d": (spec.d if spec.As is None else depth_of(spec, case.plate.h), "thickness"),
        "As": (spec.As, "steel"),
        "As_comp": (spec.As_comp, "steel"),
        "d_comp": (spec.d_comp, "thickness"),
        "Es": (spec.Es, "modulus"),
        "Ecs": (spec.Ecs, "modulus"),
        "Mr": (spec.Mr, "moment"),
        "span": (spec.span, "length"),
        "camber": (case.camber, "deflection"),
    }
    rows = [(key, write(value, kind)) for key, (value, kind) in amounts.items() if value]
    rows += [("exposure", spec.exposure)] if spec.exposure else []
    return [*rows, ("use", spec.use), *_conditions(spec)]


def _conditions(concrete: Slab | Specification) -> list[tuple[str, str]]:
    return [
        ("t0", Message("month {age:g}", age=concrete.t0)),
        ("t", Message("month {age:g}", age=concrete.t) if math.isfinite(concrete.t) else "∞"),
        ("masonry", str(concrete.masonry).lower()),
        ("aggregate", concrete.aggregate),
    ]


def case_labels(case: Case) -> list[str]:
    """Each load's case, with its number there if that is patterned; empty without load cases."""
    loads = checked_loads(case.loads)
    seats = seats_of(loads, case.load_cases) if case.cases or case.combinations else []
    labels = [s.case.name + f"[{s.position + 1}]" * s.case.pattern for s in seats if s]
    return labels or [""] * len(loads)


def case_rows(case: Case) -> list[tuple[str, str]]:
    """The name and the nature of each load case."""
    rows: list[tuple[str, str]] = []
    for each in case.load_cases if case.cases else ():
        words: list[str] = [Message("variable") if each.variable else Message("permanent")]
        words += [Message("patterned")] * each.pattern
        if psi := psi_of(each):
            words.append("ψ = " + " / ".join(f"{share:g}" for share in psi))
        words += [f"γ = {each.gamma:g}"] if each.gamma else []
        rows.append((each.name, joined(words, "; ")))
    return rows
