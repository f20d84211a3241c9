"""A result in a few lines, for `print` and for a notebook."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import NamedTuple

from platebend._base.units import in_output_units, significant
from platebend._base.writing import printable
from platebend._model.formulas import (
    DEFAULT_FIELDS,
    MEMBRANE_FIELDS,
    SOIL_PRESSURE,
    unit_of,
)
from platebend._model.plate import Plate, bedding_of

from .peaks.extrema import Extrema, notes_on, without_noise
from .table import Table


class Digest(NamedTuple):
    heading: str
    warnings: Sequence[Warning]
    table: Table

    def as_text(self) -> str:
        lines = [self.heading, *self._warnings()]
        return "\n".join([*map(printable, lines), self.table.to_text()])

    def as_html(self) -> str:
        warnings = "".join(banner(text, None) for text in self._warnings())
        table = self.table._repr_html_()
        return f"<div><p><b>{escape(self.heading)}</b></p>{warnings}{table}</div>"

    def _warnings(self) -> list[str]:
        return [f"Warning: {in_output_units(each.args[0], 'SI')}" for each in self.warnings]


def banner(text: str, is_good: bool | None) -> str:
    """Green, red, or amber for None. It keeps the colours of the notebook's own theme."""
    colour = {True: "#1b7f3b", False: "#b2182b", None: "#d08700"}[is_good]
    style = f"border-left: 4px solid {colour}; background: {colour}18; padding: 4px 8px"
    return f'<p style="{style}">{escape(text)}</p>'


def described(plate: Plate) -> str:
    groups = {"supports": plate.supports, "openings": plate.openings, "zones": plate.zones}
    counts = [f", {name}: {len(group)}" for name, group in groups.items() if group]
    return f"{plate.a:g} × {plate.b:g} m, h = {plate.h * 1e3:g} mm, {plate.edges}{''.join(counts)}"


def peak_table(
    plate: Plate, extrema: Callable[[str], Extrema], errors: Mapping[str, float], last_note: str
) -> Table:
    """The values to design with, of the usual fields and of those that this result adds."""
    names = [*DEFAULT_FIELDS, *[SOIL_PRESSURE] * bool(bedding_of(plate))]
    if MEMBRANE_FIELDS[0] in errors:  # a large deflection, whose stresses the moments do not give
        names += [*MEMBRANE_FIELDS, "sigma_1", "von_mises"]
    rows, peaks = [], {}
    for name in names:
        unit, found = unit_of(name, "SI"), without_noise(extrema(name))
        row = {"field": name, "unit": unit.name}
        for side, peak in (("max", found.max), ("min", found.min)):
            peaks[f"{name} {side}"], at = peak, peak.usable
            row[side] = significant(at.value / unit.size) + "*" * peak.singular
            row[f"{side} at x, y (m)"] = f"{round(at.x, 9):.4g}, {round(at.y, 9):.4g}"
            if peak.combination is not None:
                row[f"{side} under"] = str(peak.combination)
        rows.append(row)
    notes = [f"* {', '.join(labels)}: {note}" for note, labels in notes_on(peaks).items()]
    accuracy = ", ".join(f"{errors[name]:.0e} in {name}" for name in ("w", "Mx", "Qx"))
    return Table.from_rows(rows, notes=[*notes, last_note, f"Relative error: {accuracy}."])
