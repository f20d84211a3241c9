"""The report's optional chapters, and its references."""

from typing import Any

import numpy as np

from platebend import tables as classical
from platebend._analysis.compare import compare
from platebend._base.errors import InputError
from platebend._base.messages import Message
from platebend._files.case import Case, grid_nodes
from platebend._methods import METHODS
from platebend._present.display import for_display
from platebend._present.summary import NO_VALUE, Summary
from platebend._results.fields import Fields
from platebend.tables import MOMENT_COLUMNS

from .document import Cell, Chapters, Document, formula

MAX_GRID_NODES = 3000
_DEFAULT_NODES = 7
_PLATES = "Timoshenko, S.; Woinowsky-Krieger, S. Theory of Plates and Shells. McGraw-Hill, 1959."
_STANDARD = "ABNT. NBR 6118: Projeto de estruturas de concreto. {edition}."
_UNSEEN = Message("Its text was not consulted.")


def check_grid(case: Case) -> None:
    if case.output.node_count(case.plate) > MAX_GRID_NODES:
        raise InputError(
            "output: a report's grid has a limit of {most} nodes; export a finer one",
            most=MAX_GRID_NODES,
        )


def _grid(document: Document, summary: Summary) -> None:
    output = summary.case.output
    nodes = grid_nodes(output) if output.grid or output.spacing else (_DEFAULT_NODES,) * 2
    for end, side in summary.sides.items():
        values = side.grid(*nodes, spacing=output.spacing, fields=summary.case.fields)
        _grid_tables(document, values, for_display(side, values), end[1:])


def _grid_tables(document: Document, values: Fields, shown: dict[str, Any], side: str) -> None:
    columns, names = values.columns() | {n: v.ravel() for n, v in shown.items()}, list(values)
    if side:
        document.heading("Results on a grid: {side}", side=document.say(side))
    else:
        document.heading("Results on a grid")
    for start in range(0, len(names), 6):
        chosen = names[start : start + 6]
        header = [formula(axis, f" ({document.unit('length')})") for axis in "xy"] + [
            *map(document.field_heading, chosen)
        ]
        cells = [
            [document.value(v, "length" if n in ("x", "y") else n) for v in columns[n]]
            for n in ("x", "y", *chosen)
        ]
        document.table(header, zip(*cells, strict=True), "r" * len(header))
    if not all(np.isfinite(column).all() for column in columns.values()):
        document.note(document.say(NO_VALUE))


def _percent(document: Document, value: float, places: int) -> str:
    return document.localised(f"{value:+.{places}f}") if value == value else "–"


def _marked(document: Document, row: dict[str, Any], name: str) -> str:
    """A moment, with a star if it is a design value."""
    is_designed = name in (row.get("design_values") or "").split(", ")
    return document.value(row[name], "moment") + "*" * is_designed


def _classical(document: Document, summary: Summary) -> None:
    table, say = classical.compare(summary.case.plate, summary.solution.loads), document.say
    document.heading("Comparison with the classical tables")
    document.paragraph("Span moments and support moments, in {unit}.", unit=document.unit("moment"))
    header: list[Cell] = [say("Source"), formula("nu")]
    for source in ("M_x", "M_x^-", "M_y", "M_y^-"):
        header += [formula(source), "%"]
    rows = []
    for row in table.rows():
        cells: list[Cell] = [row["source"], document.number(row["nu"], 2)]
        for name in MOMENT_COLUMNS:
            cells += [
                _marked(document, row, name),
                _percent(document, row[f"{name}_diff"], 1),
            ]
        rows.append(cells)
    document.table(header, rows, "l" + "r" * 9)
    document.note(" ".join(map(say, table.notes)))


def _methods(document: Document, summary: Summary) -> None:
    case = summary.case
    options = {name: case.solver[name] for name in ("tol", "divisions") if name in case.solver}
    table, say = compare(case.plate, summary.solution.loads, **options), document.say
    document.heading("Comparison of methods")
    document.paragraph(
        "Peak deflections in {w}, and peak moments in {unit}.",
        w=document.unit("w"),
        unit=document.unit("moment"),
    )
    moments = ("Mx_max", "Mx_min", "My_max", "My_min")
    header = [
        say("Method"),
        formula("w"),
        "%",
        *(formula(f'M_{n[1]}^"{n[3:]}"') for n in moments),
        "%",
    ]
    rows = [
        [
            say(METHODS[row["method"]].title),
            document.value(row["w_max"], "w"),
            _percent(document, row["w_diff"], 3)[1:],
            *(_marked(document, row, name) for name in moments),
            _percent(document, row["M_diff"], 3)[1:],
        ]
        for row in table.rows()
    ]
    document.table(header, rows, "l" + "r" * 7)
    document.note(" ".join(map(say, table.notes)))


def write(document: Document, case: Case, summary: Summary, chapters: Chapters) -> None:
    if chapters.grid:
        _grid(document, summary)
    if not (chapters.tables or chapters.methods):
        return
    compared = Summary(case) if summary.is_envelope else summary  # these need one set of loads
    for is_wanted, chapter in ((chapters.tables, _classical), (chapters.methods, _methods)):
        if is_wanted:
            chapter(document, compared)
            if compared.caption:
                document.note(document.text(compared.caption))


def references(document: Document, case: Case) -> None:
    concrete = case.slab or case.specification
    document.heading("References")
    standard = (
        [f"{_STANDARD.format(edition=concrete.edition)} {document.say(_UNSEEN)}"]
        if concrete
        else []
    )
    document.add("list", items=[_PLATES, *standard])
