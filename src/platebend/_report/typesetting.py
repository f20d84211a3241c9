"""Turns a calculation sheet's plain formulas into Typst's math.

Whatever it does not know becomes a quoted string, so nothing in a formula is ever run.
"""

import json
import re

_SYMBOLS = {
    "A's": "A'_s",
    "As,1": "A_(s, 1)",
    "As,min": 'A_(s, "min")',
    "I_II": 'I_"II"',
    "I_eq": 'I_"eq"',
    "Ieq": 'I_"eq"',
    "Md,min": 'M_(d, "min")',
    "VRd1": "V_(R d 1)",
    "ai,0": "a_(i, 0)",
    "fctk,inf": 'f_(c t k, "inf")',
    "hmin": 'h_"min"',
    "wlim": 'w_"lim"',
    "σadm": 'sigma_"adm"',
    "σvM": 'sigma_"vM"',
    "σ1": "sigma_1",
    "^(1/3)": "^(1 slash 3)",
    "^(2/3)": "^(2 slash 3)",
    "ln": "ln",
    "max": "max",
    "min": "min",
    "mm": '" mm"',
    "cm": '" cm"',
    "kN·m/m": '" kN·m/m"',
}
_SIGNS = {
    "²": "^2",
    "³": "^3",
    "₀": "_0",
    "₁": "_1",
    "₂": "_2",
    ";": r"\; thick",
    "%": '"%"',
    "Σ": "sum",
    **{sign: sign for sign in "()+−×/=≤>^√|'"},
}
_NUMBER = r"\d+(?:[.,]\d+)?(?:e[-+−]?\d+)?"
_KNOWN = "|".join(map(re.escape, sorted(_SYMBOLS, key=len, reverse=True)))
_TOKEN = re.compile(rf"{_KNOWN}|{_NUMBER}|[A-Za-zα-ω]+|\S")


def _token(text: str) -> str:
    if text in _SYMBOLS or text in _SIGNS:
        return _SYMBOLS.get(text) or _SIGNS[text]
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return text
    if re.fullmatch("[A-Za-zα-ω]+", text):  # a letter, and then its subscript: fck, Md, αe
        return text[0] + f"_({' '.join(text[1:])})" * (len(text) > 1)
    quoted = json.dumps(text.replace("-", "−"), ensure_ascii=False)
    return quoted if text.isprintable() else '""'


def as_math(formula: str) -> str:
    source = " ".join(map(_token, _TOKEN.findall(formula)))
    return re.sub(r" ?(\^) ?| (['_])|(√) ", lambda match: match[0].strip(), source)
