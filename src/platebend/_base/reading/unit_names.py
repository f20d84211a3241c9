"""Reads a unit, such as kgf/cm² or "lb per sq ft".

pint evaluates any expression that it is given, so it gets only single, checked unit names.
"""

import re
import threading
import unicodedata
from functools import cache, lru_cache
from typing import Any

from platebend._base.errors import InputError
from platebend._base.messages import shown

from .measures import DEGREE, Measure
from .numerals import plain

_USUAL = "m, cm, mm, in, ft, N, kN, kgf, tf, lbf, kip, Pa, kPa, MPa, GPa, psi, ksi, psf"
_FACTOR = re.compile(
    r"\s*([*/·⋅.]|(?<=[a-z])-(?=[a-z])|)\s*([a-z_]+)(?:(?:\^|\*\*)?(-?[1-4]))?\s*", re.I
)
_REWORDED = (
    (r"\bm\.?\s?c\.?\s?a\b\.?", "mca"),
    (r"\s*(?:of )?h2o\b", "_water"),
    (r"\b([kM]?N)m(?=\^?-[123])", r"\1 m"),
    (r"/ml\b", "/m"),  # metro linear
    (r"\bsf\b", "ft2"),
    (r"#", "lbf"),
    (r"'", "ft"),
    (r'"', "in"),
    (r"\.(?=$| ?/| ?\d| p[eo]r\b)", ""),  # as in "in." and "lb./ft."
    (r"\b(?:per|por)\b", "/"),
    (r"\b(?:square|sq)\.? ?([a-z]+)", r"\g<1>2"),
    (r"\b(?:cubic|cu)\.? ?(?=ft|feet|foot|in|yd|m)([a-z]+)", r"\g<1>3"),
)
_AMBIGUOUS = {"mPa": "MPa", "mN": "MN"}
_CUSTOMARY = re.compile(
    r"""(?i)\b(in|inch\w*|ft|f[eo]+t|yd|lbf?s?|kips?|[pkm]si|[pk](sf|lf|cf))\d?\b|['"]"""
)
_SCALES = "kelvin|celsius|fahrenheit|[kcf]"
_DIFFERENCE = re.compile(f"(?P<degree>{_SCALES})")
_PER_DEGREE = re.compile(
    rf"(?:1|(?P<micro>[μu])?(?:m/m|in/in))?(?:/|per)(?P<degree>{_SCALES})|(?P<inverse>{_SCALES})-1"
)
# By SI unit, the sizes of its everyday spellings. They spare a run the import of pint, which takes
# longer than most solutions do.
EVERYDAY = {
    "m": {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "ft": 0.3048, "in": 0.0254},
    "N": {"N": 1.0, "kN": 1e3},
    "N/m": {"N/m": 1.0, "kN/m": 1e3, "MN/m": 1e6},
    "Pa": {"Pa": 1.0, "N/m2": 1.0, "kPa": 1e3, "kN/m2": 1e3, "MPa": 1e6, "GPa": 1e9},
    "N/m**3": {"kN/m3": 1e3, "MN/m3": 1e6},
    "m**2/m": {"cm2/m": 1e-4, "mm2/m": 1e-6},
    "kg/m**3": {"kg/m3": 1.0},
}
_lock = threading.Lock()


@cache
def _registry() -> Any:
    from importlib.resources import as_file, files

    import pint

    with as_file(files(__package__).joinpath("units.txt")) as definitions:
        return pint.UnitRegistry(definitions)


def _ambiguous_ton(name: str) -> InputError:
    return InputError(
        "{name} is ambiguous: write tf for 1000 kgf, or give a short ton as 2 kip", name=name
    )


def _unit_named(name: str) -> Any:
    if name in _AMBIGUOUS:
        raise InputError(
            "{name} is ambiguous: write M{unit} for mega, or use {unit}", name=name, unit=name[1:]
        )
    lower = name.lower()
    if lower in ("ton", "tons"):
        raise _ambiguous_ton(name)
    spellings = {known.lower(): known for known in _registry()}
    for spelling in (lower, lower.removesuffix("s") if len(name) > 3 else ""):
        if spelling in spellings:
            return _registry().Unit(spellings[spelling])
    raise InputError(
        "the unit {name} is unknown; usual ones are {usual}", name=shown(name), usual=_USUAL
    )


def _thermal_size(text: str, measure: Measure) -> float:
    """K is the kip's letter to pint, and a difference in °C is one that it would shift."""
    words = re.sub(
        r"[\s°ºo^*()]|deg(?:rees?)?", "", unicodedata.normalize("NFKC", plain(text)).lower()
    )
    words = words.replace("−", "-")
    pattern = _DIFFERENCE if measure.unit == DEGREE else _PER_DEGREE
    if not (match := pattern.fullmatch(words)):
        raise InputError(
            "{text} is the wrong kind of unit; give {example}",
            text=shown(text),
            example=measure.example,
        )
    degree = 5 / 9 if (match["degree"] or match["inverse"]).startswith("f") else 1.0
    return degree if measure.unit == DEGREE else (1e-6 if match["micro"] else 1.0) / degree


@lru_cache(maxsize=256)
def unit_size(text: str, measure: Measure) -> float:
    """How many of the measure's SI unit there are in the unit `text`."""
    if measure.unit.endswith(DEGREE):
        return _thermal_size(text, measure)
    words = unicodedata.normalize("NFKD", plain(text))
    return EVERYDAY.get(measure.unit, {}).get(words) or size_by_pint(text, measure)


def size_by_pint(text: str, measure: Measure) -> float:
    words = unicodedata.normalize("NFKD", plain(text))
    words = "".join(char for char in words if not unicodedata.combining(char))
    for pattern, replacement in _REWORDED:
        words = re.sub(pattern, replacement, words, flags=re.IGNORECASE)
    factors = list(_FACTOR.finditer(words))
    is_product = factors and not factors[0][1] and "".join(m[0] for m in factors) == words
    if not is_product or not measure.unit:
        raise InputError(
            "{text} does not fit here; give {example}", text=shown(text), example=measure.example
        )
    if is_customary(words) and any(match[2].lower() == "t" for match in factors):
        raise _ambiguous_ton(text)
    with _lock:
        unit = _registry().Unit("")
        for operator, name, power in (match.groups() for match in factors):
            unit *= _unit_named(name) ** (int(power or 1) * (-1 if operator == "/" else 1))
        try:
            return float(_registry().Quantity(1.0, unit).m_as(measure.unit))
        except TypeError:
            raise InputError(
                "{text} is the wrong kind of unit; give {example}",
                text=shown(text),
                example=measure.example,
            ) from None


def size_if_it_fits(text: str, measure: Measure) -> float | None:
    try:
        return unit_size(text, measure)
    except InputError:
        return None


def is_customary(text: str) -> bool:
    """Whether it is a US unit, whose users never put a point between thousands."""
    return bool(_CUSTOMARY.search(plain(text)))
