"""A report as data for the template: a list of blocks.

A string is always set as plain text. Only formulas and paragraphs are evaluated by Typst, and
those hold nothing but this package's own sentences and numbers.
"""

import datetime
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from platebend._base.language import catalogue, localise_numbers, translate
from platebend._base.units import significant
from platebend._base.version import __version__
from platebend._base.writing import printable
from platebend._files.case import Case
from platebend._files.schema import LABELS
from platebend._model.formulas import FIELDS, unit_of
from platebend._model.lengths import least_thickness
from platebend._model.load_cases import PERMANENT
from platebend._model.plate import Plate
from platebend._present.inputs import exactly
from platebend._present.summary import DESIGN_VALUE
from platebend._results.peaks.extrema import Extremum

Cell = str | dict[str, Any]


def formula(source: str, after: str = "") -> Cell:
    return {"math": source, "after": after}


def symbol(name: str) -> str:
    """A field's symbol in Typst's math."""
    letter, below, above = FIELDS[name].symbol
    return letter + f"_({' '.join(below)})" * bool(below) + f'^"{above}"' * bool(above)


class Chapters(NamedTuple):
    """What to add, and whether to leave out the theory and the series."""

    grid: bool = False
    tables: bool = False
    methods: bool = False
    brief: bool = False


class Document:
    def __init__(self, lang: str, case: Case) -> None:
        self.lang, self.units, self.digits = lang, case.output.units, case.output.digits
        self._case = case
        self.blocks: list[dict[str, Any]] = []

    def say(self, text: str, **values: object) -> str:
        """One of our own sentences, which the catalogue must have."""
        return (catalogue(self.lang)[text] if self.lang != "en" else text).format(**values)

    def message(self, text: str) -> str:
        """A finished sentence from elsewhere in the library."""
        return translate(text, self.lang)

    def text(self, text: str) -> str:
        """The same, with its numbers and the name of the default load case in the language."""
        return self.name(self.localised(self.message(text)))

    def name(self, text: str) -> str:
        return re.sub(rf"\b{PERMANENT}\b", self.say(PERMANENT), text)

    def localised(self, text: str) -> str:
        return re.sub(r"(?<![\w])-(?=[\d∞])", "−", localise_numbers(text, self.lang))

    def number(self, value: float, digits: int = 0) -> str:
        if math.isnan(value):
            return "–"
        return self.localised(significant(value, digits or self.digits).replace("inf", "∞"))

    def exact(self, value: float) -> str:
        """An input, without rounding or padding."""
        return self.localised(f"{value:.10g}")

    def small(self, value: float) -> str:
        return (
            self.localised(f"{value:.1e}".replace("e-0", "e-").replace("e+00", ""))
            if value
            else "0"
        )

    def value(self, value: float, name: str, digits: int = 0) -> str:
        return self.number(value / unit_of(name, self.units).size, digits)

    def given(self, value: float, name: str) -> str:
        is_concrete = self._case.slab or self._case.specification
        if name == "thickness" and self.units == "SI" and is_concrete:  # as on its sheets
            return f"{self.exact(float(f'{value * 100:.7g}'))} cm"
        return self.localised(exactly(self.units)(value, name))

    def peak(self, peak: Extremum, name: str) -> str:
        return self.value(peak.usable.value, name) + "*" * peak.singular

    def design_value_note(self, plate: Plate) -> str:
        size = unit_of("thickness", self.units).size
        half = float(f"{least_thickness(plate) / 2 / size:.4g}") * size
        return self.say(DESIGN_VALUE, half=self.given(half, "thickness"))

    def place(self, x: float, y: float) -> str:
        size = unit_of("length", self.units).size
        parts = (self.exact(float(f"{round(value / size, 6):.4g}")) for value in (x, y))
        return f"({(', ' if self.lang == 'en' else '; ').join(parts)})"

    def unit(self, name: str) -> str:
        return unit_of(name, self.units).name

    def field_heading(self, name: str) -> Cell:
        return formula(symbol(name), f" ({self.unit(name)})")

    def add(self, kind: str, **content: Any) -> None:
        self.blocks.append({"kind": kind, **content})

    @contextmanager
    def within(self, kind: str) -> Iterator[None]:
        """Gathers blocks into one."""
        outer, self.blocks = self.blocks, []
        yield
        inner, self.blocks = self.blocks, outer
        self.add(kind, blocks=inner)

    def heading(self, text: str, level: int = 1, **values: object) -> None:
        self.add("heading", text=self.say(text, **values), level=level)

    def paragraph(self, text: str, **values: object) -> None:
        self.add("paragraph", markup=self.say(text, **values))

    def note(self, text: str) -> None:
        self.add("note", text=text)

    def equation(self, source: str) -> None:
        self.add("equation", math=source)

    def table(self, header: Sequence[Cell], rows: Iterable[Sequence[Cell]], aligns: str) -> None:
        self.blocks.append(table_block(header, rows, aligns))

    def data(self) -> dict[str, Any]:
        say, today = self.say, datetime.date.today()
        title, project, author, date = (printable(getattr(self._case, k)).strip() for k in LABELS)
        date = date or today.isoformat()
        if self.lang != "en" and (parts := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", date)):
            date = "/".join(parts.groups()[::-1])
        return {
            "lang": self.lang,
            "title": title or say("Rectangular plate"),
            "labels": (
                say("Calculation report"),
                say("Prepared by"),
                say("Checked by"),
                say("Name, registration and date"),
            ),
            "origin": [(say("Project"), project), (say("Author"), author), (say("Date"), date)],
            "program": f"platebend {__version__}",
            "blocks": self.blocks,
        }


def table_block(
    header: Sequence[Cell], rows: Iterable[Sequence[Cell]], aligns: str
) -> dict[str, Any]:
    """`aligns` has l or r for each column, or L for one that takes the spare width."""
    return {
        "kind": "table",
        "header": list(header),
        "rows": [list(row) for row in rows],
        "aligns": aligns,
    }
