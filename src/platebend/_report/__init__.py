"""The PDF calculation report."""

import json
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from platebend._base.errors import InputError, optional_module
from platebend._base.language import checked_language
from platebend._base.messages import Message, shown
from platebend._base.plain_matplotlib import load_matplotlib
from platebend._base.writing import PathLike, replacing
from platebend._files.case import Case
from platebend._files.exports import checked_suffix
from platebend._files.schema import LABELS
from platebend._model.problem import checked_loads
from platebend._present.checks import checks_of
from platebend._present.choosing import refuse_large
from platebend._present.overview import Overview

from .document import Chapters, Document

MAX_POINTS = 50
MAX_LOADS = 1000
Jobs = Sequence[Callable[[], None]]


def write_report(
    case: Case,
    path: PathLike,
    lang: str = "en",
    *,
    grid: bool = False,
    tables: bool = False,
    methods: bool = False,
    combination: str | None = None,
    brief: bool = False,
) -> None:
    """Write a PDF that shows every step. It has the design and the checks that the case asks for.

    Parameters
    ----------
    case : Case
        The case.
    path : path
        The PDF to write.
    lang : {"en", "pt"}
        English or Brazilian Portuguese.
    grid : bool
        Add results on a grid.
    tables : bool
        Add the comparison with the classical tables.
    methods : bool
        Add the comparison with the other methods.
    combination : str, optional
        The combination or the load case to show, in place of that of the case's output.
    brief : bool
        Leave out the theory and the series.
    """
    if combination is not None and isinstance(case, Case):
        case = replace(case, output=replace(case.output, combination=combination))
    save_pdf(path, lambda: render_report(case, lang, Chapters(grid, tables, methods, brief)))


def save_pdf(path: PathLike, render: Callable[[], bytes]) -> None:
    checked_suffix(path, (".pdf",))
    with replacing(path) as scratch:
        scratch.write_bytes(render())


def _refuse_too_large(case: Case) -> None:
    for name, count, most in (
        (Message("points"), len(case.points), MAX_POINTS),
        (Message("loads"), len(checked_loads(case.loads)), MAX_LOADS),
    ):
        if count > most:
            raise InputError(
                "a report takes at most {most} {name}, and the case has {count}",
                most=most,
                name=name,
                count=count,
            )


def _write(document: Document, case: Case, chapters: Chapters, folder: Path) -> Jobs:
    """Returns what is left to do: to draw the pictures."""
    load_matplotlib()  # before the chapters import it
    from . import checks, cover, extras, figures, inputs, modes, results, theory, working

    if chapters.tables or chapters.methods:
        refuse_large(case)
    if chapters.grid:
        extras.check_grid(case)
    overview, verdicts = Overview(case, case.fields), checks_of(case, always_design=True)
    summary, pictures = overview.summary, figures.Pictures(folder, document)
    cover.write(document, overview, verdicts, pictures)
    inputs.write(document, summary)
    if not chapters.brief:
        theory.write(document, summary)
    working.accuracy(document, summary, is_brief=chapters.brief)
    if not summary.is_envelope:  # it has no one series
        working.values_at_points(document, summary)
        if not chapters.brief:
            working.series(document, summary)
    results.write(document, summary, pictures)
    if case.is_large:
        pictures.curve(summary.solution)
    modes.write(document, overview, pictures)
    extras.write(document, case, summary, chapters)
    checks.write(document, case, verdicts, pictures)
    extras.references(document, case)
    return pictures.jobs


def _in_turn(jobs: Jobs) -> None:
    for job in jobs:
        job()


def render_report(
    case: Case, lang: str, chapters: Chapters, run: Callable[[Jobs], None] = _in_turn
) -> bytes:
    if not isinstance(case, Case):
        raise InputError("case = {case} must be a Case", case=shown(case))
    typst = optional_module("typst", "report")
    document = Document(checked_language(lang), case)
    _refuse_too_large(case)
    with tempfile.TemporaryDirectory() as folder:
        run(_write(document, case, chapters, Path(folder)))
        names = [*case.combinations, *(each.name for each in case.cases)]
        words = "".join([*names, *(getattr(case, key) for key in LABELS)])
        template = Path(folder, "report.typ")
        template.write_bytes(files(__name__).joinpath("report.typ").read_bytes())
        return typst.compile(
            str(template),
            root=folder,
            sys_inputs={"data": json.dumps(document.data())},
            # Searching the system's fonts is slow, and only other scripts need them.
            ignore_system_fonts=all(char < "\u0500" for char in words),
        )
