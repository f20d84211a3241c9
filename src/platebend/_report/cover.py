"""The report's first page: all that one must know before signing it."""

from platebend._base.messages import Message
from platebend._methods import METHODS
from platebend._present.checks import Checks
from platebend._present.overview import NO_CHECK, Overview
from platebend._present.verdicts import headline, remarks_on

from .document import Cell, Document, formula
from .figures import Pictures
from .results import UNBALANCED, equilibrium_miss
from .sheets import governing_table

_OUT_OF_BALANCE = Message("The reactions do not add up to the loads.")


def _verdicts(document: Document, checks: Checks) -> None:
    if not checks.made:
        document.add("alert", good=None, headline=document.say(NO_CHECK), text="")
    # With a design beside it, the check of the steel that was given needs to say that it is so.
    for check in sorted(checks.made, key=lambda each: each.ok is not False):
        title = document.message(headline(check))
        if check is checks.deflection and checks.design:
            title = document.say("With the steel given: {verdict}", verdict=title)
        document.add(
            "alert",
            good=None if check.ok and check.reservations() else check.ok,
            headline=title,
            text=" ".join(map(document.text, remarks_on(check))),
        )
        governing_table(document, check.governing_steps())


def _warnings(document: Document, overview: Overview, checks: Checks) -> None:
    told, summary = " ".join(text for c in checks.made for text in c.caveats()), overview.summary
    warnings = [each for each in overview.warnings if each not in told]
    if not summary.is_envelope and equilibrium_miss(summary) >= UNBALANCED:
        warnings.append(_OUT_OF_BALANCE)
    for warning in warnings:
        text = document.text(Message("Warning: {text}", text=warning))
        document.add("alert", good=False, text=text)


def _values(document: Document, overview: Overview) -> None:
    summary, say = overview.summary, document.say
    rows: list[list[Cell]] = [
        [document.field_heading(name)]
        + [document.peak(summary.peaks[name, side], name) for side in ("max", "min")]
        for name in (overview.fields if summary.case.loads else ())
    ]
    for modes in overview.modes:
        key, values = next(iter(modes.columns.items()))
        name = formula("f_1", " (Hz)") if key == "frequencies" else say("buckling factor")
        rows.append([name, "", document.number(values[0])])
    if not rows:
        return
    document.table([say("Elastic peaks"), say("maximum"), say("minimum")], rows, "Lrr")
    notes = [say("Solved by {method}.", method=say(METHODS[summary.result.method].title))]
    notes += [
        say("Large deflections are included, by von Kármán's theory.")
    ] * summary.case.is_large
    notes += map(document.text, overview.notes)
    if any(peak.singular for (name, _), peak in summary.peaks.items() if name in overview.fields):
        notes.append(document.design_value_note(summary.case.plate))
    document.note(" ".join(notes))


def write(document: Document, overview: Overview, checks: Checks, pictures: Pictures) -> None:
    with document.within("cover"):
        _verdicts(document, checks)
        _warnings(document, overview, checks)
        left_out = [text for check in checks.made for text in check.not_checked()]
        left_out = list(dict.fromkeys(left_out + overview.not_checked))
        text = " ".join(map(document.text, left_out))
        document.add("omissions", headline=document.say("Not checked"), text=text)
        with document.within("beside"):
            with document.within("group"):
                pictures.sketch(overview.case)
            with document.within("group"):
                _values(document, overview)
