"""Tables of coefficients for any edges, Poisson's ratio and load."""

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from platebend._analysis.cautions import missed_tolerance
from platebend._analysis.solve import solve_quietly
from platebend._base.checks import choice, not_negative
from platebend._base.errors import ConvergenceWarning, InputError, warn
from platebend._base.messages import Message, shown
from platebend._model.edges import boundary_for
from platebend._model.law import Law
from platebend._model.loads.base import Load
from platebend._model.loads.indirect import InPlane
from platebend._model.plate import MAX_ASPECT, Plate
from platebend._model.stiffness import Stiffness, checked_poisson
from platebend._model.supports import Foundation
from platebend._results.solution import workings_of
from platebend._results.table import Table

from ._inputs import (
    MAX_ROWS,
    listed,
    reference_pressure,
    stretched,
    table_edges,
    table_loads,
    table_ratios,
)
from ._readings import readings
from ._styles import STYLES, Style

_ENDLESS = 30  # for an isotropic plate
_USUAL_NU = 0.2
_PLACED = ("w", "Mx", "Mx_neg", "My", "My_neg")
_PEAK_NOTES = (
    Message("_neg is a hogging magnitude. Values are the true peaks."),
    "_at_x and _at_y give their places, as x/a and y/b.",
)
_CENTRE_NOTE = (
    "_neg is a hogging magnitude. Values at the centre and at mid-edge; the twist is the largest "
    "at a corner."
)
_GIVEN_NOTE = "q is the first load's peak pressure; or P/l², p/l, or a moment per length over l²."
_SINGULAR_NOTE = Message(
    "Some peaks are those a tenth of the short side away from a singular point. They are "
    "no design values, and can be well below them: solve the plate with its thickness."
)


class _Row(NamedTuple):
    values: dict[str, Any]
    is_singular: bool
    miss: str  # how it missed its tolerance, if it did


def coefficients(
    edges: str | int,
    ratios: ArrayLike,
    nu: ArrayLike = _USUAL_NU,
    load: str | Load | Iterable[Load] = "uniform",
    style: str = "bares",
    where: str = "peak",
    *,
    tol: float = 1e-5,
    stiffness: Stiffness | None = None,
    foundation: float = 0.0,
    executor: Executor | None = None,
) -> Table:
    """A table of design coefficients.

    Parameters
    ----------
    edges : str
        Four letters, or a case such as "Pinheiro 2A" or "Carvalho 4".
    ratios : array_like
        The ratios b/a; inf is a one-way slab.
    nu : array_like
        Poisson's ratio, or several.
    load : str, Load or iterable of Load
        "uniform"; "triangular_left", "_right", "_bottom" or "_top", named for the edge where it is
        q ("triangular" is the first); or any loads, with x and y as fractions of the sides.
    style : {"bares", "czerny", "timoshenko", "navier"}
        The table's notes give the scaling.
    where : {"peak", "centre"}
        The true extremes with their places, or the values at the centre and at mid-edge.
    tol : float
        The error allowed, relative to the largest magnitude in each group of fields.
    stiffness : Stiffness, optional
        In place of `nu`. Only its ratios count: D is D11, and E h³ is 12 (1 − ν²) D11, where the
        column `nu` is D12/√(D11 D22).
    foundation : float
        The soil's modulus, as k a⁴/D. Likewise, an `InPlane` among the loads holds N a²/D.
    executor : concurrent.futures.Executor, optional
        Solves the rows side by side. Give it processes: threads gain nothing here.

    Returns
    -------
    Table
        A row for each ratio and each value of `nu`.

    Examples
    --------
    >>> pb.tables.coefficients("CCCC", [1, 2], where="centre")["mu_x_neg"].round(2).tolist()
    [5.13, 8.29]
    """
    if not isinstance(executor, Executor | None):
        raise InputError(
            "executor = {given} must be a concurrent.futures.Executor", given=shown(executor)
        )
    foundation = not_negative("foundation", foundation)
    letters, loads = table_edges(edges, load, is_bedded=bool(foundation)), table_loads(load)
    scaling = STYLES[choice("style", style.lower() if isinstance(style, str) else style, STYLES)]
    where = choice("where", "centre" if where == "center" else where, ("peak", "centre"))
    aspects, poissons = table_ratios(ratios), [checked_poisson(value) for value in listed("nu", nu)]
    materials: list[tuple[float, dict[str, Any]]] = [
        (nu, {"E": 12 * (1 - nu**2), "nu": nu}) for nu in poissons
    ]
    if stiffness is not None:
        materials = [_orthotropic(stiffness, poissons)]
    if len(aspects) * len(poissons) > MAX_ROWS:
        raise InputError("ratios and nu make more than the limit of {most} rows", most=MAX_ROWS)
    x_ends = boundary_for(letters).ends[0]
    spans = x_ends.supports + x_ends.clamps + x_ends.guides >= 2 and x_ends.supports
    if math.inf in aspects and not (spans or foundation):
        raise InputError(
            "ratio = inf needs edges that span along x, which {letters!r} do not", letters=letters
        )

    supports = [Foundation(foundation)] if foundation else []
    cells = list(product(materials, aspects))
    plates = [
        Plate(
            a=1,
            b=_endless(material.get("stiffness")) if ratio == math.inf else ratio,
            h=1,
            edges=letters,
            supports=supports,
            **material,
        )
        for (_, material), ratio in cells
    ]
    solve = partial(_row, loads=loads, style=scaling, where=where, tol=tol)
    found = list((executor.map if executor else map)(solve, plates, [nu for (nu, _), _ in cells]))
    for message in filter(None, (row.miss for row in found)):
        warn(ConvergenceWarning(message))
    rows = [{"ratio": ratio} | row.values for (_, ratio), row in zip(cells, found, strict=True)]
    notes = [scaling.note, *(_PEAK_NOTES if where == "peak" else [_CENTRE_NOTE])]
    if given := materials[0][1].get("stiffness") if materials else None:
        notes.append(
            f"D is D11. D22, D12 and D66 are {given.D22:g}, {given.D12:g} and {given.D66:g} D."
        )
        notes.append("E h³ stands for 12 (1 − ν²) D.")
    if not isinstance(load, str):
        notes.append(_GIVEN_NOTE)
    if foundation:
        notes.append(f"On a foundation with k a⁴/D = {foundation:g}.")
    if any(row.is_singular for row in found):
        notes.append(_SINGULAR_NOTE)
    title = f"{letters}, {load if isinstance(load, str) else 'given'} load, {scaling.title} style"
    if not rows:
        return Table(
            {name: [] for name in ("ratio", "nu", *scaling.columns().values())}, title=title
        )
    return Table.from_rows(rows, title=title, notes=notes)


def _orthotropic(stiffness: Any, poissons: list[float]) -> tuple[float, dict[str, Any]]:
    """What stands for ν, and the arguments of a plate with D11 = 1."""
    if not isinstance(stiffness, Stiffness):
        raise InputError("stiffness = {given} must be a Stiffness", given=shown(stiffness))
    if poissons != [_USUAL_NU]:
        raise InputError("give either stiffness or nu, but not both")
    law = Law(*(getattr(stiffness, name) / stiffness.D11 for name in Law._fields))
    return law.coupling, {"stiffness": Stiffness(**law._asdict())}


def _endless(stiffness: Stiffness | None) -> float:
    """A b/a at which the ends' effects have died away."""
    if stiffness is None:
        return _ENDLESS
    twisting = stiffness.D12 + 2 * stiffness.D66
    return min(_ENDLESS * max(stiffness.D22**0.5, twisting) ** 0.5, MAX_ASPECT)


def _row(
    plate: Plate, nu: float, loads: tuple[Load, ...], style: Style, where: str, tol: float
) -> _Row:
    b = plate.b
    length = min(1, b) if style.is_brazilian else 1
    placed = [stretched(load, b) for load in loads]
    q = reference_pressure(placed[0], plate, length)
    scaled = [load if isinstance(load, InPlane) else 1 / q * load for load in placed]
    solution = solve_quietly(plate, scaled, tol=tol)
    names = style.columns()
    found = readings(solution, where, names)
    row = {"nu": nu}
    for key, name in names.items():
        if key in found:
            row[name] = style.coefficient(key, found[key].value, length, nu)
    for key in _PLACED if where == "peak" else ():
        row[f"{names[key]}_at_x"] = round(found[key].x, 4)
        row[f"{names[key]}_at_y"] = round(found[key].y / b, 4)
    is_singular = any(reading.is_beside_singularity for reading in found.values())
    return _Row(row, is_singular, missed_tolerance(workings_of(solution)))
