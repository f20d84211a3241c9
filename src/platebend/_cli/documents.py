"""platebend init, report and serve"""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from platebend._base.errors import InputError, optional_module
from platebend._base.writing import write_text

from .common import (
    CaseFile,
    CombinationName,
    Digits,
    Points,
    Units,
    naming,
    pairs,
    refuse_overwriting,
)
from .overrides import read_case
from .workers import run_side_by_side


def init(
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="Where to write it.")] = Path(
        "case.toml"
    ),
    force: Annotated[
        bool, typer.Option("--force", help="Replace a file that is already there.")
    ] = False,
) -> None:
    """Write a commented case file to start from."""
    if file.exists() and not force:
        raise InputError("{file} already exists; choose another name, or add --force", file=file)
    write_text(file, files(__package__).joinpath("template.toml").read_text("utf-8"))
    print(f"Wrote {file}. Edit it, then run: platebend solve {file}")


def report(
    file: CaseFile,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE.pdf", help="By default, the case's name with .pdf."
        ),
    ] = None,
    lang: Annotated[
        str, typer.Option(metavar="en|pt", help="English or Brazilian Portuguese.")
    ] = "en",
    at: Points = None,
    grid: Annotated[bool, typer.Option("--grid", help="Add a table of results on a grid.")] = False,
    tables: Annotated[
        bool, typer.Option("--tables", help="Add the comparison with Bares, Czerny and Marcus.")
    ] = False,
    methods: Annotated[
        bool, typer.Option("--methods", help="Add the comparison of methods.")
    ] = False,
    units: Units = None,
    digits: Digits = None,
    combination: CombinationName = None,
    brief: Annotated[
        bool, typer.Option("--brief", help="Leave out the theory and the series.")
    ] = False,
    project: Annotated[str | None, typer.Option(metavar="TEXT", help="For the first page.")] = None,
    author: Annotated[str | None, typer.Option(metavar="TEXT", help="For the first page.")] = None,
    date: Annotated[str | None, typer.Option(metavar="TEXT", help="By default, today's.")] = None,
) -> None:
    """Write a PDF calculation report that shows every step."""
    from platebend._report import render_report, save_pdf
    from platebend._report.document import Chapters

    shown = {"units": units, "digits": digits, "combination": combination}
    case = read_case(
        file, points=pairs(at), output=shown, project=project, author=author, date=date
    )
    output = output or file.with_suffix(".pdf")
    refuse_overwriting(file, output)

    def render() -> bytes:
        with naming(file):
            return render_report(
                case, lang, Chapters(grid, tables, methods, brief), run_side_by_side
            )

    save_pdf(output, render)
    print(f"Wrote {output}.")


def serve(
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 picks a free one.")
    ] = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any other than this lets other computers in.")
    ] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open the page.")] = False,
) -> None:
    """Serve the interactive page."""
    for module in ("fastapi", "uvicorn"):
        optional_module(module, "web")
    from platebend._web.server import run

    run(host, port, open_browser=not no_browser)
