"""The keys of a case. Each has an SI unit, or one of the kinds below."""

from platebend._base.units import pint_unit
from platebend._model.description import CHOICE, COUNT, SWITCH, FeatureKind, LoadKind
from platebend._model.loads import LOAD_KINDS
from platebend._model.plate import FEATURE_GROUPS

FORMAT = 1
WORD, WHOLE, FLAG, RAW = "<word>", "<whole>", "<flag>", "<raw>"

Keys = dict[str, str]

LABELS = ("title", "project", "author", "date")
TOP: Keys = {"format": WHOLE} | dict.fromkeys(
    (*LABELS, "points", "plate", "loads", "solver", "output", "concrete"), RAW
)
TOP |= {"code": WORD, "cases": RAW, "combinations": RAW, "limits": RAW}
GROUPING: Keys = {"case": RAW, "factor": "", "per_bay": FLAG}  # of a load
CASE: Keys = {"name": RAW, "variable": FLAG, "pattern": FLAG, "psi": RAW, "gamma": ""}
COMBINATION: Keys = {"name": RAW, "factors": RAW}
LIMITS: Keys = {"stress": "Pa", "criterion": WORD, "deflection": RAW} | dict.fromkeys(
    ("combination", "deflection_combination"), WORD
)
PLATE: Keys = {"a": "m", "b": "m", "h": "m", "E": "Pa", "nu": "", "edges": RAW, "stiffness": RAW}
PLATE |= {"immovable": FLAG}
MASSES: Keys = {"density": "kg/m**3", "added_mass": "kg/m**2"}  # in [plate]
FEATURES: Keys = dict.fromkeys(FEATURE_GROUPS, RAW)  # at the top, or in [plate]
TOP |= FEATURES
SOLVER: Keys = {"method": WORD, "theory": WORD, "tol": ""} | dict.fromkeys(
    ("terms", "max_terms", "threads", "divisions"), WHOLE
)
OUTPUT: Keys = {
    "units": WORD,
    "digits": WHOLE,
    "fields": WORD,
    "grid": WHOLE,
    "spacing": "m",
    "combination": WORD,
}
BUILD_UP: Keys = {"layers": RAW, "extra": "Pa", "unit_weight": "N/m**3"}
CONCRETE: Keys = {
    "fck": "Pa",
    "d": "m",
    "As": "m**2/m",
    "g": RAW,
    "q": "Pa",
    "psi2": "",
    "t0": "month",
    "t": "month",
    "As_comp": "m**2/m",
    "d_comp": "m",
    "masonry": FLAG,
    "aggregate": WORD,
    "edition": WHOLE,
    "nu": "",
    "Es": "Pa",
    "Ecs": "Pa",
    "Mr": "N",
    "span": "m",
    "camber": "m",
    "loads": RAW,
    "fyk": "Pa",
    "cover": "m",
    "exposure": RAW,
    "use": WORD,
}
OWN_LOADS = ("g", "q", "psi2", "loads")  # of a [concrete] that does not take the case's
FOR_DESIGN = ("fyk", "cover", "exposure", "use")  # of one that does


def keys_of(kind: LoadKind | FeatureKind) -> Keys:
    unitless = {COUNT: WHOLE, CHOICE: WORD, SWITCH: FLAG}
    return {
        key: unitless.get(each.role) or pint_unit(each.quantity)
        for key, each in kind.parameters.items()
    }


LOADS = {kind.name: (maker, keys_of(kind)) for maker, kind in LOAD_KINDS.items() if kind.name}
