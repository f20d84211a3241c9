"""platebend batch"""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from platebend._base.errors import InputError
from platebend._files.case import Case, Output
from platebend._files.exports import TABLE_FORMATS, checked_suffix, save_table
from platebend._files.schedule import Entry, read_schedule
from platebend._model.slips import slips
from platebend._present.as_json import finite
from platebend._present.display import in_units
from platebend._present.summary import Summary
from platebend._results.peaks.extrema import notes_on
from platebend._results.table import Table

from .common import (
    AsJson,
    Digits,
    TableFile,
    Units,
    complain,
    naming,
    print_json,
    refuse_overwriting,
)
from .workers import workers_for

_CHUNK = 4  # rows that a worker takes at once


def _peaks(entry: Entry, style: Output) -> dict[str, Any]:
    assert not isinstance(entry.problem, InputError)
    plate, loads = entry.problem
    summary = Summary(Case(plate=plate, loads=loads, output=style))
    peaks = {
        f"{name}_{side}": summary.peaks[name, side]
        for name in ("Mx", "My")
        for side in ("max", "min")
    }
    row: dict[str, Any] = {"name": entry.name, "w_max": summary.extrema["w"].largest.value}
    row |= {column: peak.usable.value for column, peak in peaks.items()}
    for name in ("Mxy", "Qx", "Qy"):
        peak = peaks[f"{name}_max"] = summary.extrema[name].largest
        row[f"{name}_max"] = abs(peak.usable.value)
    notes = [f"{', '.join(columns)}: {note}" for note, columns in notes_on(peaks).items()]
    return row | {"notes": " ".join(notes + [f"Warning: {text}" for text in summary.warnings])}


def _solved(entries: list[Entry], style: Output) -> list[dict[str, Any]]:
    from tqdm import tqdm

    solve = partial(_peaks, style=style)
    with workers_for(len(entries)) as pool:
        rows = pool.map(solve, entries, chunksize=_CHUNK) if pool else map(solve, entries)
        return list(tqdm(rows, total=len(entries), unit="slab", leave=False, disable=None))


def batch(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The schedule: CSV or xlsx.")],
    output: TableFile = None,
    as_json: AsJson = False,
    units: Units = None,
    digits: Digits = None,
) -> None:
    """Solve a schedule of slabs, and give one row of peaks for each.

    The columns are name, a, b, h, E, nu, edges and q, or their usual names. Several loads,
    such as g and q, are added. Units go in the header, as in "h (cm)", or in the cell; bare
    numbers are SI. Bad rows are reported by line and left out,
    and the exit status is then 2.
    """
    style = Output(units=units or "SI", digits=4 if digits is None else digits)
    if output:
        checked_suffix(output, TABLE_FORMATS)
    refuse_overwriting(file, output)
    with naming(file):
        entries, skipped = read_schedule(file)
    for note in skipped:
        complain("warning", f"{file}: {note}")
    good = [entry for entry in entries if not isinstance(entry.problem, InputError)]
    rows = _solved(good, style)
    for line, name, problem in entries:
        place = f"{file}: line {line}{f' ({name})' * bool(name)}"
        if isinstance(problem, InputError):
            complain("error", f"{place}: {problem}")
        else:
            for slip in slips(*problem):
                complain("warning", f"{place}: {slip}")

    table = in_units(Table.from_rows(rows), style.units)
    if output and rows:
        save_table(table, output, style.digits)
    if as_json:
        print_json(finite(rows))
    elif rows and not output:
        print(table.to_text(style.digits))
    if len(good) < len(entries):
        raise typer.Exit(2)
