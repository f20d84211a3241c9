"""platebend compare and table"""

import math
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from platebend import tables
from platebend._analysis.compare import compare as compare_methods
from platebend._base.checks import whole
from platebend._base.errors import InputError
from platebend._base.messages import shown
from platebend._base.reading.measures import PURE
from platebend._base.reading.quantities import read_quantity
from platebend._files.exports import TABLE_FORMATS, checked_suffix, save_table
from platebend._model.law import Law
from platebend._model.stiffness import Stiffness
from platebend._present.as_json import finite
from platebend._present.choosing import refuse_large, single_choice
from platebend._present.display import in_units
from platebend._results.table import Table

from .common import AsJson, CaseFile, Digits, TableFile, Units, naming, print_json, warnings_in
from .overrides import read_case
from .pictures import PICTURE_FORMATS, save_chart
from .workers import workers_for

_MAX_STEPS = 2000


def compare(
    file: CaseFile,
    classical: Annotated[
        bool, typer.Option("--tables", help="Compare with Bares, Czerny and Marcus instead.")
    ] = False,
    as_json: AsJson = False,
    units: Units = None,
    digits: Digits = None,
) -> None:
    """Solve a case by every method that applies, side by side."""
    case = read_case(file, output={"units": units, "digits": digits})
    options = {name: case.solver[name] for name in ("tol", "divisions") if name in case.solver}
    with naming(file), warnings_in(case):
        refuse_large(case)
        loads, notes = single_choice(case)
        result = (
            tables.compare(case.plate, loads)
            if classical
            else compare_methods(case.plate, loads, **options)
        )
    if as_json:
        print_json(finite(result.rows()))
    else:
        print(in_units(result, case.output.units).to_text(case.output.digits), *notes, sep="\n")


def _numbers(option: str, text: str) -> list[float]:
    """A list with spaces or semicolons between, or commas if it has points; or start:stop:step."""
    is_comma_list = (
        "," in text and not set(text) & set(" ;:") and ("." in text or text.count(",") > 1)
    )
    if (
        "," in text
        and not is_comma_list
        and not set(text) & set(" ;:")
        and not text.startswith("0,")
    ):
        raise InputError(
            "{option} {text} is ambiguous: write {text2} or '{text3}'",
            option=option,
            text=text,
            text2=text.replace(",", "."),
            text3=text.replace(",", " "),
        )
    words = (text.replace(",", " ") if is_comma_list else text).replace(", ", " ").replace(";", " ")
    try:
        values = [
            math.inf if word == "inf" else read_quantity(word, PURE)
            for word in words.replace(":", " ").split()
        ]
    except InputError as error:
        raise InputError(
            "{option} {text} cannot be read: {error}",
            option=option,
            text=shown(text),
            error=error.message,
        ) from None
    if ":" not in text and values:
        return values
    if len(values) != 3 or not (
        values[2] > 0 and 0 <= values[1] - values[0] <= _MAX_STEPS * values[2]
    ):
        raise InputError(
            "{option} {text} must be a list, or start:stop:step with at most {most} steps",
            option=option,
            text=shown(text),
            most=_MAX_STEPS,
        )
    return np.round(np.arange(values[0], values[1] + values[2] * 1e-6, values[2]), 12).tolist()


def table(
    case: Annotated[
        str | None,
        typer.Argument(metavar="[EDGES]", help="Four letters, or 'Pinheiro 2A', 'Carvalho 4'."),
    ] = None,
    edges: Annotated[str, typer.Option(metavar="SSSS", help="The same, as an option.")] = "SSSS",
    ratios: Annotated[
        str, typer.Option(metavar="LIST", help="b/a: '1 1.5 2', or start:stop:step.")
    ] = "1:2:0.1",
    nu: Annotated[
        str, typer.Option("--nu", metavar="LIST", help="Poisson's ratio, or several.")
    ] = "0.2",
    load: Annotated[
        str,
        typer.Option(metavar="NAME", help="uniform, or triangular_left, _right, _bottom, _top."),
    ] = "uniform",
    style: Annotated[
        str, typer.Option(metavar="NAME", help="bares, czerny, timoshenko, navier or marcus.")
    ] = "bares",
    where: Annotated[
        str, typer.Option(metavar="peak|centre", help="True peaks, or centre and mid-edge values.")
    ] = "peak",
    places: Annotated[
        bool, typer.Option("--places", help="Also show where the peaks are.")
    ] = False,
    output: TableFile = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw a chart: .png, .svg or .pdf.")
    ] = None,
    as_json: AsJson = False,
    digits: Digits = None,
    stiffness: Annotated[
        tuple[float, float, float] | None,
        typer.Option(metavar="D22 D12 D66", help="An orthotropic plate's rigidities, over D11."),
    ] = None,
    foundation: Annotated[float, typer.Option(metavar="K", help="The soil's k a^4 / D.")] = 0.0,
) -> None:
    """Compute a table of design coefficients."""
    shown_digits = whole("digits", 4 if digits is None else digits, 1, 15)
    for path, formats in ((output, TABLE_FORMATS), (plot, PICTURE_FORMATS)):
        if path:
            checked_suffix(path, formats)
    aspects = _numbers("--ratios", ratios)
    if style.lower() != "marcus":
        law = stiffness and Stiffness(**Law(1.0, *stiffness)._asdict())
        given = case or edges, aspects, _numbers("--nu", nu), load.lower(), style, where.lower()
        with workers_for(len(aspects) * len(given[2])) as pool:
            result = tables.coefficients(
                *given, stiffness=law or None, foundation=foundation, executor=pool
            )
    elif stiffness or foundation:
        raise InputError("Marcus' method takes neither --stiffness nor --foundation")
    elif load.lower() == "uniform":
        result = tables.marcus(case or edges, aspects)
    else:
        raise InputError(
            "--load {load} does not fit Marcus' method, which is for a uniform load", load=load
        )
    if not (places or as_json):
        kept = [name for name in result if "_at_" not in name and not np.isnan(result[name]).all()]
        notes = [note for note in result.notes if "_at_" not in note]
        result = Table({name: result[name] for name in kept}, title=result.title, notes=notes)
    if output:
        save_table(result, output, shown_digits)
    if plot:
        save_chart(result, plot)
    if as_json:
        print_json(finite(result.rows()))
    elif not output:
        print(result.to_text(shown_digits))
