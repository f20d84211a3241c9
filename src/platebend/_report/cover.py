"""The report's first page: all that one must know before signing it."""

from platebend._analysis.limits import LimitCheck
from platebend._base.messages import Message
from platebend._files.case import Case
from platebend._methods import METHODS
from platebend._present.checks import Checks
from platebend._present.overview import NO_CHECK, Overview
from platebend._present.verdicts import headline, remarks_on
from platebend.concrete import DeflectionCheck, Design

from .document import Cell, Document, formula
from .figures import Pictures
from .results import UNBALANCED, equilibrium_miss
from .sheets import governing_table

_GIVEN_STEEL = Message("Strength and shear are not checked with the steel given.")
_PLAN_LOADS = Message("The loads on the plan are not checked: the check has its own.")
_OUT_OF_BALANCE = Message("The reactions do not add up to the loads.")


def _headline(
    document: Document, case: Case, checks: Checks, check: DeflectionCheck | Design | LimitCheck
) -> str:
    """It says what the verdict is on, wherever that could be mistaken."""
    title, say, given = document.message(headline(check)), document.say, document.given
    if case.slab:
        g, q = (given(each, "pressure") for each in (case.slab.permanent, case.slab.q))
        return say(
            "Under the check's own loads, with g = {g} and q = {q}: {verdict}",
            g=g,
            q=q,
            verdict=title,
        )
    if not (checks.deflection and checks.design):
        return title
    steel = given(checks.deflection.slab.As, "steel")
    if check is checks.design:
        return say("Not with the steel given, but with the bars below: {verdict}", verdict=title)
    return say("With the steel given, {steel}: {verdict}", steel=steel, verdict=title)


def _left_out(overview: Overview, checks: Checks) -> list[str]:
    if checks.design and checks.deflection:
        found = [_GIVEN_STEEL, *checks.design.not_checked()]
    else:
        found = [text for check in checks.made for text in check.not_checked()]
    return (
        [_PLAN_LOADS] * bool(overview.case.slab and overview.case.loads)
        + found
        + overview.not_checked
    )


def _verdicts(document: Document, case: Case, checks: Checks) -> None:
    if not checks.made:
        document.add("alert", good=None, headline=document.say(NO_CHECK), text="")
    # The worst first; of equals, that on the steel given.
    for check in sorted(
        checks.made, key=lambda each: (each.ok is not False, each is checks.design)
    ):
        is_doubtful = check.reservations() or (case.slab and case.loads)
        document.add(
            "alert",
            good=None if check.ok and is_doubtful else check.ok,
            headline=_headline(document, case, checks, check),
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
        _verdicts(document, overview.case, checks)
        _warnings(document, overview, checks)
        text = " ".join(map(document.text, _left_out(overview, checks)))
        document.add("omissions", headline=document.say("Not checked"), text=text)
        with document.within("beside"):
            with document.within("group"):
                pictures.sketch(overview.case)
            with document.within("group"):
                _values(document, overview)
