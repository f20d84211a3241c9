"""The report's chapters with a verdict."""

import math

from platebend._analysis.beam_loads import QUANTITIES
from platebend._analysis.limits import LimitCheck
from platebend._base.messages import Message
from platebend._files.case import Case
from platebend._model.edges import boundary
from platebend._present.checks import Checks
from platebend._present.concrete_check import notes_on_check
from platebend._present.verdicts import headline
from platebend.concrete import (
    LAYER_HEADINGS,
    DeflectionCheck,
    Design,
    Slab,
    Specification,
    layer_rows,
)

from .document import Document
from .figures import Pictures
from .inputs import edge_title
from .sheets import working_table

_BEAM_HEADINGS = {
    "mean": Message("mean"),
    "equivalent": Message("equivalent"),
    "start": Message("start"),
    "end": Message("end"),
    "total": Message("total"),
}


def _verdict(
    document: Document, check: DeflectionCheck | Design | LimitCheck, notes: list[str]
) -> None:
    if remarks := check.explanations() + notes:
        document.note(" ".join(map(document.text, remarks)))
    document.add(
        "alert",
        good=None if check.ok and check.reservations() else check.ok,
        headline=document.message(headline(check)),
        text=" ".join(map(document.text, check.caveats())),
    )


def _source(document: Document, case: Case, record: Slab | Specification) -> None:
    document.paragraph(
        "The rules are those of the {edition} edition [2], as secondary sources give them: the "
        "standard's own text was not consulted. All is per metre of width. Moments and shears are "
        "worked in kN and m, sections in cm, the materials in MPa, and deflections in mm.",
        edition=record.edition,
    )
    if not math.isclose(record.modulus, case.plate.E or 0):
        document.paragraph(
            "This chapter takes the secant modulus $E_(c s)$ in place of the plate's $E$."
        )


def _deflection(document: Document, case: Case, check: DeflectionCheck) -> None:
    document.heading("Deflection check to NBR 6118")
    _source(document, case, check.slab)
    working_table(document, check.steps())
    _verdict(document, check, notes_on_check(case))


def _beams(document: Document, design: Design) -> None:
    say, table = document.say, design.edge_loads()
    titles = {edge.name: edge_title(document, edge) for edge in boundary(design.plate).edges}
    quantities = {name: each for name, each in QUANTITIES.items() if name in table.columns}
    header = [f"{say(_BEAM_HEADINGS[name])} ({document.unit(q)})" for name, q in quantities.items()]
    rows = [
        [
            document.name(row["case"]),
            titles.get(row["edge"]) or document.message(row["edge"]),
            *(document.value(row[n], q) for n, q in quantities.items()),
        ]
        for row in table.rows()
    ]
    document.heading(table.title, 2)
    document.table([say("Case"), say("Support"), *header], rows, "ll" + "r" * len(header))
    document.note(" ".join(map(say, table.notes)))


def _design(document: Document, case: Case, design: Design, pictures: Pictures) -> None:
    document.heading("Reinforcement to NBR 6118")
    _source(document, case, design.specification)
    rows = [list(map(document.text, row)) for row in layer_rows(design)]
    header = [document.message(each).replace(" (", "\n(") for each in LAYER_HEADINGS]
    document.table(header, rows, "lrlrrrlr")
    _verdict(document, design, [])
    pictures.steel(design)
    for title, steps in design.chapters():
        document.add("heading", text=document.message(title), level=2)
        working_table(document, steps)
    _beams(document, design)


def write(document: Document, case: Case, checks: Checks, pictures: Pictures) -> None:
    if checks.design:
        _design(document, case, checks.design, pictures)
    if checks.deflection:
        _deflection(document, case, checks.deflection)
    if checks.limits:
        document.heading("Utilisation")
        working_table(document, checks.limits.steps())
        _verdict(document, checks.limits, [])
