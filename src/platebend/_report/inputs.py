"""Every input, so that a checker can reproduce each number."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from platebend._base.messages import Message
from platebend._files.case import Case
from platebend._methods import METHODS
from platebend._model.combinations import NBR_6118, QUASI_PERMANENT, RARE, ULTIMATE
from platebend._model.edges import Edge, boundary
from platebend._model.load_cases import find_name
from platebend._model.loads.base import Load
from platebend._model.problem import checked_loads
from platebend._present.choosing import choice_of
from platebend._present.inputs import (
    case_labels,
    case_rows,
    feature_rows,
    limit_rows,
    load_row,
    slab_rows,
    specification_rows,
    theory_rows,
)
from platebend._present.summary import Summary

from .document import Cell, Document, formula

_EDGE_TITLES = (
    Message("Left edge"),
    Message("Bottom edge"),
    Message("Right edge"),
    Message("Top edge"),
)
# By key of a case file: what it is, and its symbol.
_CONCRETE = {
    "edition": (Message("Edition of NBR 6118"), ""),
    "fck": (Message("Concrete strength"), "f_(c k)"),
    "fyk": (Message("Steel strength"), "f_(y k)"),
    "cover": (Message("Cover"), "c"),
    "d": (Message("Depth"), "d"),
    "As": (Message("Steel given"), "A_s"),
    "As_comp": (Message("Compression steel"), "A'_s"),
    "d_comp": (Message("Its depth"), "d'"),
    "g": (Message("Permanent load"), "g"),
    "q": (Message("Live load"), "q"),
    "psi2": (Message("Its lasting share"), "psi_2"),
    "t0": (Message("Loaded from"), "t_0"),
    "t": (Message("Creep until"), "t"),
    "masonry": (Message("Carries masonry"), ""),
    "aggregate": (Message("Aggregate"), ""),
    "exposure": (Message("Exposure class"), ""),
    "use": (Message("Use"), ""),
    "nu": (Message("Poisson's ratio"), "nu"),
    "Es": (Message("Steel's modulus"), "E_s"),
    "Ecs": (Message("Secant modulus"), "E_(c s)"),
    "Mr": (Message("Cracking moment"), "M_r"),
    "span": (Message("Span"), "l"),
    "camber": (Message("Camber"), "a_c"),
}
_COUNTS = ("terms", "max_terms", "divisions")
_WORDS = {
    "true": Message("yes"),
    "false": Message("no"),
    "basalt": Message("basalt"),
    "granite": Message("granite"),
    "limestone": Message("limestone"),
    "sandstone": Message("sandstone"),
}


def edge_title(document: Document, edge: Edge) -> str:
    return document.say(_EDGE_TITLES[edge.index])


def _plate(document: Document, case: Case) -> None:
    plate, say = case.plate, document.say
    document.heading("Plate and supports", 2)
    data: list[list[Cell]] = [
        [say("Side along x"), formula("a"), document.given(plate.a, "length")],
        [say("Side along y"), formula("b"), document.given(plate.b, "length")],
        [say("Thickness"), formula("h"), document.given(plate.h, "thickness")],
    ]
    if plate.E is not None and plate.nu is not None:
        data.append([say("Young's modulus"), formula("E"), document.given(plate.E, "modulus")])
        data.append([say("Poisson's ratio"), formula("nu"), document.exact(plate.nu)])
    for edge in boundary(plate).edges:
        line = f"{'xy'[edge.axis]} = {'ab'[edge.axis] if edge.end else 0}"
        data.append([edge_title(document, edge), formula(line), say(edge.kind.caption)])
    document.table([say("Quantity"), say("Symbol"), say("Value")], data, "lll")
    parts = feature_rows(plate, document.given) + theory_rows(case, document.given)
    if document.lang != "en":  # beside decimal commas, a semicolon parts a list
        parts = [(title, _with_semicolons(values)) for title, values in parts]
    if rows := [list(map(document.text, row)) for row in parts]:
        document.table([say("Part"), say("Data")], rows, "lL")


def _with_semicolons(values: str) -> str:
    return values if isinstance(values, Message) else values.replace(", ", "; ")


def _load_table(document: Document, loads: Iterable[Load], labels: Sequence[str] = ()) -> None:
    """`labels` name the loads' cases."""
    say, rows = document.say, []
    for index, load in enumerate(loads, 1):
        rows.append([str(index), *map(document.message, load_row(load, document.given))])
    header = ["", say("Load"), say("Intensity"), say("Position")]
    if any(labels):
        header.append(say("Case"))
        rows = [[*row, document.name(label)] for row, label in zip(rows, labels, strict=True)]
    document.table(header, rows or [["", say("none"), "", ""]], "l" * len(header))


def _combinations(case: Case) -> list[str]:
    """Those that any chapter uses, and the user's own."""
    limits, shown = case.limits, [case.output.combination, *case.combinations]
    shown += [limits.combination, limits.deflection_combination] if limits else []
    captions = [choice_of(case, name).caption for name in shown if name]
    if case.specification:  # its checks take the standard's, but for the user's own "ultimate"
        plain = replace(case, code=NBR_6118, combinations={})
        has_own = find_name(ULTIMATE, case.combinations)
        names = [*[ULTIMATE] * (not has_own), QUASI_PERMANENT, RARE]
        captions += [choice_of(plain, name).caption for name in names]
    return list(dict.fromkeys(captions))


def _loads(document: Document, case: Case) -> None:
    document.heading("Loads", 2)
    _load_table(document, checked_loads(case.loads), case_labels(case))
    if cases := [[document.name(name), document.text(nature)] for name, nature in case_rows(case)]:
        document.table([document.say("Case"), document.say("Nature")], cases, "ll")
    if captions := [[document.text(each)] for each in _combinations(case)]:
        document.table([document.say("Combinations")], captions, "L")


def _concrete(document: Document, case: Case) -> None:
    record, say = case.slab or case.specification, document.say
    if record is None:
        return
    document.heading("Concrete", 2)
    given = document.given
    data = (
        slab_rows(case.slab, case.camber, given) if case.slab else specification_rows(case, given)
    )
    rows: list[list[Cell]] = []
    for key, value in [("edition", str(record.edition)), *data]:
        title, symbol = _CONCRETE[key]
        rows.append(
            [say(title), symbol and formula(symbol), document.text(_WORDS.get(value, value))]
        )
    document.table([say("Quantity"), say("Symbol"), say("Value")], rows, "lll")
    if case.slab and case.slab.loads:
        document.paragraph("Besides $g$ and $q$, the check has these permanent loads of its own:")
        _load_table(document, checked_loads(case.slab.loads))


def write(document: Document, summary: Summary) -> None:
    case, say = summary.case, document.say
    document.heading("Input data")
    _plate(document, case)
    _loads(document, case)
    _concrete(document, case)
    document.heading("Settings", 2)
    tol = summary.tol
    rows = [
        [say("Method"), say(METHODS[summary.result.method].title)],
        [say("Tolerance"), document.small(tol)],
    ]
    rows += [[key, str(case.solver[key])] for key in _COUNTS if key in case.solver]
    rows += [list(map(document.text, row)) for row in limit_rows(case, document.given)]
    document.table([say("Quantity"), say("Value")], rows, "ll")
