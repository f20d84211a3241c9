"""What the concrete checks have rules for. They refuse the rest."""

from collections.abc import Iterable

from platebend._base.errors import InputError
from platebend._base.messages import Message
from platebend._model.edges import boundary
from platebend._model.loads.base import Load
from platebend._model.loads.indirect import InPlane, Temperature
from platebend._model.plate import Plate, bedding_of, layout_of

_STIFFEST = 60e9  # Pa: the secant modulus of C90 on basalt is 56 GPa


def _refuse(parts: dict[str, object]) -> None:
    for part, is_there in parts.items():
        if is_there:
            raise InputError(
                "the concrete checks have no rule for {part}; `solve` and `analyse` give its "
                "elastic moments",
                part=part,
            )


def solid_material(plate: Plate) -> tuple[float, float]:
    """E and ν of a solid slab: a floor, or a panel on its edges."""
    is_panel = not layout_of(plate)
    _refuse(
        {
            Message("a stiffness"): plate.stiffness,
            Message("a foundation"): bedding_of(plate),
            Message("a guided edge"): is_panel and boundary(plate).guided_edges,
        }
    )
    assert plate.E is not None and plate.nu is not None
    return plate.E, plate.nu


def is_concrete(plate: Plate) -> bool:
    return solid_material(plate)[0] <= _STIFFEST


def refuse_floor(plate: Plate) -> None:
    if layout_of(plate):
        raise InputError(
            "a floor has no one d and As to check, nor loads of its own: leave out g and As, and "
            "its design checks it with the bars that it chooses"
        )


def refuse_other_loads(loads: Iterable[Load]) -> None:
    """Cracking relieves a temperature's moments, and a membrane force moves the cracking."""
    for load in loads:
        _refuse(
            {
                Message("a temperature"): isinstance(load, Temperature),
                Message("in-plane forces"): isinstance(load, InPlane),
            }
        )
