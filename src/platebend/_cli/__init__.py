"""The command line."""

import gc
from typing import Annotated

import typer

from platebend._base.version import __version__

from . import batch, checks, documents, modes, solve, studies
from .common import PairsCommand, guarded
from .streams import spell_out_missing_signs

app = typer.Typer(
    help="Bending of thin rectangular plates: deflection, moments, shears and reactions.\n\n"
    "Start with 'platebend init', edit the case that it writes, and 'platebend solve' it. "
    "The exit status is 0 for success, 1 for a failed check, 2 for bad input, "
    "and 3 for an unexpected error.",
    context_settings={"help_option_names": ["-h", "--help"]},
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    documents.init,
    solve.solve,
    documents.report,
    studies.compare,
    checks.check,
    checks.design,
    modes.modes,
    modes.buckle,
    studies.table,
    batch.batch,
    documents.serve,
):
    app.command(cls=PairsCommand)(guarded(_command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"platebend {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def main() -> None:
    spell_out_missing_signs()
    gc.set_threshold(100_000)  # a command is short, and mostly imports that make no garbage
    try:
        app(prog_name="platebend")
    finally:
        gc.freeze()  # or the interpreter looks through all of that again on its way out
