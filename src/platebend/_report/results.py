"""Peaks, reactions and diagrams."""

import math

from platebend._base.messages import Message
from platebend._model.edges import boundary
from platebend._model.plate import layout_of
from platebend._present.inputs import support_titles
from platebend._present.summary import (
    DETAIL_QUANTITIES,
    NO_VALUE,
    SINGULAR_CORNERS,
    Summary,
)

from .document import Cell, Document, formula, symbol
from .figures import Pictures
from .inputs import edge_title

UNBALANCED = 1e-3
_CORNER_TITLES = (
    Message("Bottom left"),
    Message("Bottom right"),
    Message("Top right"),
    Message("Top left"),
)


def _peaks(document: Document, summary: Summary) -> None:
    say, rows = document.say, []
    for name in summary.fields:
        row = [document.field_heading(name)]
        for peak in (summary.peaks[name, "max"], summary.peaks[name, "min"]):
            row += [
                document.peak(peak, name),
                document.place(peak.usable.x, peak.usable.y),
            ]
        rows.append(row)
    place = f"{say('at')} ({document.unit('length')})"
    document.table([say("Field"), say("maximum"), place, say("minimum"), place], rows, "lrlrl")
    if summary.design_notes:
        document.note(document.design_value_note(summary.case.plate))
    for note, keys in summary.design_notes.items():
        document.note(f"{', '.join(f'{name} {say(side)}' for name, side in keys)}: {say(note)}")
    if places := ", ".join(document.place(*corner) for corner in summary.singular_corners):
        document.note(say(SINGULAR_CORNERS, places=places))


def _reaction_size(summary: Summary) -> float:
    reactions = summary.reactions[""]
    forces = [*reactions.edges.values(), *reactions.corners.values(), *reactions.supports]
    return sum(map(abs, forces)) or 1.0


def equilibrium_miss(summary: Summary) -> float:
    return abs(summary.reactions[""].total - summary.load) / _reaction_size(summary)


def _reactions(document: Document, summary: Summary) -> None:
    say, reactions, load = document.say, summary.reactions[""], summary.load
    outline = boundary(summary.case.plate)
    document.paragraph(
        "An edge carries Kirchhoff's shear $V$, and a supported corner the force $2 M_(x y)$. "
        "Upward is positive: a negative corner force holds the corner down."
    )

    def force(value: float, digits: int = 0) -> str:
        return document.value(value, "force", digits)

    rows: list[list[Cell]] = [
        [
            edge_title(document, edge),
            force(reactions.edges[edge.name]),
            say(_CORNER_TITLES[corner.index]),
            force(reactions.corners[corner.name]),
        ]
        for edge, corner in zip(outline.edges, outline.corners, strict=True)
    ]
    heading = f"{say('Force')} ({document.unit('force')})"
    if outline.supported_edges:
        document.table([say("Edge"), heading, say("Corner"), heading], rows, "lrlr")
    if titles := support_titles(summary.case.plate):
        pairs = zip(titles, reactions.supports, strict=True)
        rows = [[document.message(title), force(each)] for title, each in pairs]
        document.table([say("Support"), heading], rows, "lr")
    size, miss = _reaction_size(summary), equilibrium_miss(summary)
    digits = max(document.digits, 6)
    text = say(
        "Equilibrium: the reactions add up to {total} {unit}, and the loads to {load} {unit}. "
        "The relative difference is {miss}.",
        total=force(reactions.total if abs(reactions.total) > 1e-9 * size else 0, digits),
        load=force(load, digits),
        unit=document.unit("force"),
        miss=document.small(miss),
    )
    document.add("alert", good=miss < UNBALANCED, text=text)


def _envelope(document: Document, summary: Summary) -> None:
    """Which combination governs each peak, the chosen points, and the reactions."""
    say, outline = document.say, boundary(summary.case.plate)
    governing = [
        [formula(symbol(name), f", {say(side)}"), document.text(str(peak.combination))]
        for (name, side), peak in summary.peaks.items()
        if peak.usable.value
    ]
    document.table([say("Peak"), say("Governing combination")], governing, "ll")
    if summary.case.points:
        document.heading("Chosen points")
    for x, y in summary.case.points:
        values = summary.values_at(x, y)
        rows = [
            [document.field_heading(name)]
            + [document.value(values[name + end], name) for end in summary.sides]
            for name in summary.fields
        ]
        place = f"{document.place(x, y)} {document.unit('length')}"
        document.table([place, say("maximum"), say("minimum")], rows, "lrr")
        if not all(map(math.isfinite, values.values())):
            document.note(say(NO_VALUE))
    document.heading("Reactions")
    sides = summary.reactions.values()
    forces = [(edge_title(document, e), [s.edges[e.name] for s in sides]) for e in outline.edges]
    forces += [
        (say(_CORNER_TITLES[c.index]), [s.corners[c.name] for s in sides]) for c in outline.corners
    ]
    forces = [(title, each) for title, each in forces if any(each)]
    for index, title in enumerate(support_titles(summary.case.plate)):
        forces.append((document.message(title), [side.supports[index] for side in sides]))
    forces.append((say("Total"), [side.total for side in sides]))
    document.table(
        [f"{say('Force')} ({document.unit('force')})", say("maximum"), say("minimum")],
        [[title, *(document.value(f, "force") for f in each)] for title, each in forces],
        "lrr",
    )
    document.note(say("Upward is positive. Each force has its own combination."))


def _support_details(document: Document, summary: Summary) -> None:
    say, titles = document.say, support_titles(summary.case.plate)
    rows = [
        [document.message(titles[index]), f"{name} ({document.unit(DETAIL_QUANTITIES[name])})"]
        + [document.value(value, DETAIL_QUANTITIES[name]) for value in ends]
        for index, own in summary.support_details.items()
        for name, ends in own.items()
    ]
    if rows:
        document.table(
            [say("Support"), say("Quantity"), say("minimum"), say("maximum")], rows, "llrr"
        )
        document.note(say("Along a wall, these are clear of its singular points."))


def write(document: Document, summary: Summary, pictures: Pictures) -> None:
    document.heading("Peaks")
    if summary.caption:
        document.add("text", text=document.text(summary.caption))
    _peaks(document, summary)
    if summary.is_envelope:
        _envelope(document, summary)
        _support_details(document, summary)
        document.heading("Diagrams")
    else:
        document.heading("Reactions")
        _reactions(document, summary)
        _support_details(document, summary)
        if boundary(summary.case.plate).supported_edges or layout_of(summary.case.plate):
            pictures.reactions(summary.solution)
        document.heading("Diagrams")
        pictures.shape(summary.solution)
    pictures.fields(
        [(side, name) for name in summary.case.fields for side in summary.sides.values()]
    )
