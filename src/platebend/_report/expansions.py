"""Each load's coefficients in a series, as formulas."""

import re
from collections.abc import Iterable

from platebend._model.description import STRENGTH
from platebend._model.edges import boundary
from platebend._model.loads.base import Load, kind_of, parcel_of
from platebend._model.loads.indirect import EdgeMoment, InPlane, Temperature
from platebend._model.loads.kinds import Pressure, Sinusoidal
from platebend._model.loads.profiles import Profile
from platebend._model.plate import Plate

from .document import Cell, Document, formula


def _strengths(load: Load) -> list[str]:
    """Their symbols, such as q_0 for the parameter q0."""
    keys = (key for key, each in kind_of(load).parameters.items() if each.role == STRENGTH)
    return [re.sub(r"(?=\d)", "_", key, count=1) for key in keys]


def _factor(load: Load, profile: Profile, axis: str, index: str) -> str:
    """The sine coefficient of a load's profile along one axis."""
    side, rate = {"x": "a", "y": "b"}[axis], f"{'alpha' if index == 'm' else 'beta'}_{index}"
    is_whole = getattr(load, axis, None) is None
    if profile.first != profile.last:
        first, *_, last = _strengths(load)
        if is_whole:
            return f"(2 ({first} - (-1)^{index} {last})) / ({index} pi)"
        integrand = f"{first[0]}({axis}) sin {rate} {axis}"
        return f"2 / {side} integral_({axis}_0)^({axis}_1) {integrand} dif {axis}"
    if is_whole:
        return f"(2 (1 - (-1)^{index})) / ({index} pi)"
    if profile.is_dirac:
        return f"(2 sin {rate} {axis}_0) / {side}"
    return f"(2 (cos {rate} {axis}_0 - cos {rate} {axis}_1)) / ({index} pi)"


def _profile(load: Load, profile: Profile, axis: str) -> str:
    """A load's profile across the span of Lévy's series."""
    if profile.is_dirac:
        return f"delta({axis} - {axis}_0)"
    ramp = f"{_strengths(load)[0][0]}({axis})" if profile.first != profile.last else ""
    is_whole = getattr(load, axis, None) is None
    return ramp + ("" if is_whole else f" quad ({axis}_0 <= {axis} <= {axis}_1)")


def _at_edges(load: EdgeMoment | Temperature, plate: Plate, along: str, is_double: bool) -> str:
    """The load that stands for moments on the simple supports at the ends of a sine."""
    terms = []
    for edge in boundary(plate).edges:
        axis, side, other = "xy"[edge.axis], "ab"[edge.axis], "n" if edge.axis == 0 else "m"
        if getattr(load, "edge", edge.name) == edge.name and (is_double or axis == along):
            index = "mn"[axis != along]
            moment = "m_e" if isinstance(load, EdgeMoment) else f"M_(T {axis})"
            term = f"(2 pi {index} {f'(-1)^({index} + 1)' * edge.end}) / {side}^2 {moment}"
            terms.append(term + f" (2 (1 - (-1)^{other})) / ({other} pi)" * is_double)
    return " + ".join(terms) or "0"


def _expansion(load: Load, plate: Plate, along: str, across: str, is_double: bool) -> str:
    name = "q_(m n)" if is_double else f"p_m ({across})"
    side, width = ("a", "b") if along == "x" else ("b", "a")
    if isinstance(load, EdgeMoment | Temperature):
        return f"{name} = {_at_edges(load, plate, along, is_double)}"
    if isinstance(load, Sinusoidal):
        m, n = (load.m, load.n) if along == "x" else (load.n, load.m)
        return (
            f"q_({m} thin {n}) = q"
            if is_double
            else f"p_({m}) ({across}) = q sin({n} pi {across} slash {width})"
        )
    if isinstance(load, Pressure):
        if is_double:
            return f"{name} = 4 / (a b) integral.double q sin alpha_m x sin beta_n y dif x dif y"
        return f"{name} = 2 / {side} integral_0^{side} q sin alpha_m {along} dif {along}"
    profiles = parcel_of(load, plate)._asdict()
    is_ramp = any(profile.first != profile.last for profile in profiles.values())
    strength = "" if is_ramp else kind_of(load).factor
    first = _factor(load, profiles[along], along, "m")
    second = (
        _factor(load, profiles[across], across, "n")
        if is_double
        else _profile(load, profiles[across], across)
    )
    return f"{name} = {strength} thin {first} thin {second}"


def write(
    document: Document,
    plate: Plate,
    loads: Iterable[Load],
    axes: tuple[str, str],
    *,
    is_double: bool,
) -> None:
    """`axes` are those along the sines, and across."""
    numbers: dict[str, list[str]] = {}
    for index, load in enumerate(loads, 1):
        if isinstance(load, InPlane):
            continue
        numbers.setdefault(_expansion(load, plate, *axes, is_double), []).append(str(index))
    if numbers:
        document.heading("Load expansions", 2)
        rows: list[list[Cell]] = [
            [", ".join(which), formula(f"display({source})")] for source, which in numbers.items()
        ]
        document.table([document.say("Load"), document.say("Coefficient")], rows, "lL")
