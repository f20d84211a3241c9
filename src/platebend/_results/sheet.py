"""A check written out, for the terminal, a notebook, the report and the page."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple, Protocol

from platebend._base.units import significant

from .digest import banner


class Step(NamedTuple):
    title: str
    formula: str
    numbers: str
    result: str
    passes: bool | None = None  # None where the step is no check


class Check(Protocol):
    """What every check has."""

    @property
    def ok(self) -> bool | None: ...
    @property
    def verdict(self) -> str: ...
    def governing_steps(self) -> list[Step]: ...
    def reservations(self) -> list[str]: ...
    def caveats(self) -> list[str]: ...
    def not_checked(self) -> list[str]: ...
    def explanations(self) -> list[str]: ...


Chapter = tuple[str, list[Step]]
_OUTCOMES = {None: "", True: "OK", False: "FAILS"}


def trimmed(value: float, unit: float = 1) -> str:
    """A number for a formula: to four digits, without zeros at its end."""
    text = significant(value / unit)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def step_lines(steps: list[Step]) -> list[str]:
    lines = []
    for step in steps:
        outcome = f"  {_OUTCOMES[step.passes]}".rstrip()
        lines.append(f"{step.title:21} {step.formula}")
        lines.append(f"{'':24}{step.numbers}{'  →  ' * bool(step.numbers)}{step.result}{outcome}")
    return lines


def verdict_line(ok: bool | None, reservations: list[str], caveats: list[str]) -> str:
    word = "FAILS" if not ok else "OK, with reservations" if reservations else "OK"
    return " ".join([f"Verdict: {'none' if ok is None else word}.", *caveats])


def _step_table(steps: Sequence[Step]) -> str:
    rows = ((*step[:4], _OUTCOMES[step.passes]) for step in steps)
    cells = ("".join(f'<td style="text-align: left">{escape(c)}</td>' for c in r) for r in rows)
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"


def sheet_html(title: str, check: Check, chapters: Sequence[Chapter] = ()) -> str:
    """The verdict and what governs it, with the working folded away."""
    is_good = None if check.ok and check.reservations() else check.ok
    parts = [f"<p><b>{escape(title)}</b></p>", banner(check.verdict, is_good)]
    parts.append(_step_table(check.governing_steps()))
    parts += [f"<p>{escape(text)}</p>" for text in check.explanations()]
    parts += [
        f"<details><summary>{escape(heading)}</summary>{_step_table(steps)}</details>"
        for heading, steps in chapters
    ]
    return f"<div>{''.join(parts)}</div>"
