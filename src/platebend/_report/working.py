"""How the solution converged, and its values at the chosen points."""

import math
from typing import Any

from platebend._methods import METHODS
from platebend._model.formulas import GROUP_NAMES
from platebend._model.plate import layout_of
from platebend._present.summary import NO_VALUE, Summary
from platebend._results.solution import Solution, workings_of
from platebend._results.terms import Terms, stop_reason

from .document import Cell, Document, formula, symbol, table_block

_FIRST_ROWS = 7
_NOISE = 1e-12  # of a field's scale


def _series(document: Document, solution: Solution, name: str, terms: Terms) -> dict[str, Any]:
    say, digits = document.say, max(document.digits, 6)
    noise, count = _NOISE * workings_of(solution).scale(name), len(terms.index)

    def value(number: float, places: int) -> str:
        return document.value(0.0 if abs(number) < noise else number, name, places)

    rows: list[list[Cell]] = []
    for k in range(count):
        if k < _FIRST_ROWS or k == count - 1 or count == _FIRST_ROWS + 2:
            term, total = terms.term[k], terms.partial_sum[k]
            change = 100 * abs(term / total) if k and abs(total) > noise else math.nan
            shown_change = document.number(0.0 if k and abs(term) < noise else change, 2)
            rows.append(
                [
                    str(terms.index[k]),
                    value(term, document.digits),
                    value(total, digits),
                    shown_change,
                ]
            )
        elif k == _FIRST_ROWS:
            rows.append(["…", "", "", ""])
    limit = 0.0 if abs(terms.limit) < 1e3 * noise else terms.limit
    rows.append([say("limit"), "", value(limit, digits), ""])
    header = [
        formula("m" if solution.method == "levy" else "k"),
        say("term"),
        say("partial sum"),
        say("change (%)"),
    ]
    return {
        "title": formula(symbol(name), f" ({document.unit(name)})"),
        "table": table_block(header, rows, "lrrr"),
        "reason": say(
            stop_reason(terms, workings_of(solution).settings.terms),
            index=terms.index[-1] if count else 0,
        ),
    }


def _refinement(document: Document, solution: Solution) -> None:
    say = document.say
    if layout_of(solution.plate):
        document.paragraph(
            "Each mesh was solved at two degrees. A change is the largest on the floor, relative "
            "to the largest magnitude of its kind. The higher degree's error is taken as a sixth "
            "of it in moments, and a quarter in shears, which are allowed 10 times the tolerance."
        )
    else:
        document.paragraph(
            "The mesh and the degree were refined until two steps agreed. Each change is the "
            "largest on the plate, relative to the largest magnitude of its kind; moments are "
            "allowed 10 times the tolerance, and shears {times} times.",
            times=round(workings_of(solution).answer.allowance[-1]),
        )
    header = [
        say("step"),
        say("unknowns"),
        say("degree"),
        *map(say, GROUP_NAMES),
    ]
    rows = [
        [
            str(number),
            str(step.unknowns),
            str(step.degree),
            *(map(document.small, step.change) if step.change else "––––"),
        ]
        for number, step in enumerate(solution.history, 1)
    ]
    document.table(header, rows, "lrrrrrr")


def accuracy(document: Document, summary: Summary, *, is_brief: bool) -> None:
    result, say = summary.result, document.say
    document.heading("Accuracy")
    document.paragraph(
        "The table gives the estimated errors, each relative to the largest magnitude of its kind "
        "on the plate, away from singular points."
    )
    errors = [document.small(result.error[name]) for name in ("w", "slope_x", "Mx", "Qx")]
    document.table([say(name) for name in GROUP_NAMES], [errors], "rrrr")
    if summary.is_envelope:
        return
    solution = summary.solution
    if solution.history and not is_brief:
        _refinement(document, solution)
    if METHODS[solution.method].has_fixed_mesh:
        part: Any = workings_of(solution).evaluator.answer.parts[0]
        cells = f"{len(part.along.widths)} × {len(part.across.widths)}"
        document.paragraph(
            "The mesh has {cells} cells. Its errors were measured against a converged solution.",
            cells=cells,
        )


def values_at_points(document: Document, summary: Summary) -> None:
    document.heading("Values at points")
    points, names, say = summary.chosen_points, summary.case.fields, document.say
    has_gaps = False
    for start in range(0, len(names), 7):
        chosen, rows = names[start : start + 7], []
        for x, y in points:
            values = summary.values_at(x, y, chosen)
            has_gaps |= not all(map(math.isfinite, values.values()))
            rows.append(
                [document.place(x, y), *(document.value(values[name], name) for name in chosen)]
            )
        header = [
            formula("(x, y)", f" ({document.unit('length')})"),
            *map(document.field_heading, chosen),
        ]
        document.table(header, rows, "l" + "r" * len(chosen))
    if has_gaps:
        document.note(say(NO_VALUE))


def series(document: Document, summary: Summary) -> None:
    solution = summary.solution
    if not METHODS[solution.method].is_series:
        return
    document.paragraph(
        "The tables below sum the plain series term by term, as one would by hand, leaving out "
        "the modes that the load lacks. A single small term proves nothing, since it may fall on "
        "a zero of its sine or cosine. The limit is the sum of all terms, with the slowly "
        "converging part in closed form."
    )
    if solution.method == "navier":
        document.paragraph("Row $k$ gathers the terms with $max(m, n) = k$.")
    for x, y in summary.chosen_points:
        document.heading(
            "Series at {place} {unit}", 2, place=document.place(x, y), unit=document.unit("length")
        )
        _series_at(document, solution, {n: solution.terms(n, x, y) for n in summary.case.fields})


def _series_at(document: Document, solution: Solution, found: dict[str, Terms]) -> None:
    """A series of zeros, or one that has no sum, gets a line in place of a table."""
    scale = workings_of(solution).scale
    endless = [name for name, terms in found.items() if not math.isfinite(terms.limit)]
    zero = [name for name, terms in found.items() if all(abs(terms.term) <= _NOISE * scale(name))]
    zero = [name for name in zero if name not in endless]
    shown = [name for name in found if name not in endless + zero]
    document.add("series", items=[_series(document, solution, name, found[name]) for name in shown])
    if zero:
        document.note(document.say("Every term is zero here: {names}.", names=", ".join(zero)))
    if endless:
        document.note(
            document.say(
                "The point is singular, and these have no sum: {names}.", names=", ".join(endless)
            )
        )
