"""The page's summary: the governing values, and the verdict on what is drawn."""

from typing import Any

from platebend._base.messages import Message
from platebend._files.case import Case
from platebend._present.as_json import check_json, design_json, finite, limits_json
from platebend._present.checks import asked_checks
from platebend._present.overview import Overview
from platebend._present.verdicts import remarks_on, result_in

_OWN_LOADS = Message(
    "There is no verdict on the loads that are drawn: this check has loads of its own."
)


def governing(case: Case) -> dict[str, Any]:
    overview = Overview(case)
    peaks = overview.summary.peaks
    values = {
        name: {
            side: {"value": peaks[name, side].usable.value, "singular": peaks[name, side].singular}
            for side in ("min", "max")
        }
        for name in overview.fields
    }
    lowest = {key: column[0] for each in overview.modes for key, column in each.columns.items()}
    return finite(
        {
            "peaks": values,
            "frequency": lowest.get("frequencies"),
            "buckling_factor": lowest.get("factors"),
            "notes": overview.notes,
            "warnings": overview.warnings,
            "not_checked": overview.not_checked,
        }
    )


def verdict(case: Case) -> dict[str, Any]:
    checks = asked_checks(case)
    (check,) = checks.made
    if checks.design:
        sheet = design_json(case, checks.design)
    elif checks.limits:
        sheet = limits_json(checks.limits)
    else:
        assert checks.deflection
        sheet = check_json(case, checks.deflection)
    if case.slab and check.ok:
        sheet |= {"ok": None, "headline": _OWN_LOADS}
    steps = [s._replace(result=result_in(s, case.output.units)) for s in check.governing_steps()]
    failed = [step for step in steps if step.passes is False]
    deflections = [step for step in steps if " ≤ l/250" in step.formula]
    return sheet | {
        "governing": [step._asdict() for step in steps],
        "leading": [step._asdict() for step in failed or deflections],
        "reasons": remarks_on(check),
        "not_checked": check.not_checked(),
    }
