"""The cases to start from. Each is a file in the folder `starts`."""

from importlib.resources import files
from typing import Any

from platebend._base.messages import Message
from platebend._files.case_reader import parse_toml

from .limits import limited_case
from .views import editable

# Each one's title, and the field that it opens on.
STARTS = {
    "panel": (Message("Slab panel"), "Mx"),
    "balcony": (Message("Balcony"), "Mx"),
    "tank_wall": (Message("Tank wall"), "My"),
    "continuous_floor": (Message("Continuous floor"), "Mx"),
    "flat_slab": (Message("Flat slab"), "Mx"),
    "raft": (Message("Raft"), "soil_pressure"),
    "clt_floor": (Message("CLT floor"), "w"),
    "glass_pane": (Message("Glass pane"), "w"),
}


def gallery() -> list[dict[str, Any]]:
    found = []
    for name, (title, field) in STARTS.items():
        given = parse_toml(files(__package__).joinpath("starts", f"{name}.toml").read_bytes())
        case = editable(limited_case(given), given)
        found.append({"name": name, "title": title, "field": field, "case": case})
    return found
