"""Solves a case for the combination that is asked of it."""

from typing import NamedTuple

from platebend._analysis.analyse import CaseSolutions
from platebend._analysis.solve import sketch_of, solve_quietly
from platebend._base.errors import InputError
from platebend._base.messages import Message, joined, shown
from platebend._files import schema
from platebend._files.case import Case
from platebend._files.grouping import factors_named
from platebend._files.keyed import blaming
from platebend._model.combinations import (
    Combination,
    Family,
    combined_loads,
    families_of,
    listed_combinations,
)
from platebend._model.loads.base import Load
from platebend._model.problem import checked_loads
from platebend._results.envelopes.envelope import Envelope
from platebend._results.solution import Solution

ALL_AT_ONCE = Message("All the loads act at once, without factors and without patterns.")


class Choice(NamedTuple):
    """`loads` are those of a single combination, with their factors; None for an envelope."""

    caption: str  # empty for a case that has no load cases and no combination
    cautions: list[str]
    loads: tuple[Load, ...] | None
    families: list[Family]
    is_named: bool = False  # by a code, and not by the user


def choice_of(case: Case, name: str | None, key: str = "output.combination") -> Choice:
    """`key` is where the name was given."""
    if name is None:
        is_grouped = bool(case.cases or case.combinations)
        return Choice(ALL_AT_ONCE if is_grouped else "", [], checked_loads(case.loads), [])
    cases = case.load_cases
    with blaming(key):
        name, factors = factors_named(name, case.combinations, cases)
        families, cautions = families_of(factors, cases, case.code, name)
    title, is_named = name, isinstance(factors, str)
    if is_named:
        title = Message("{name} ({code})", name=name, code=case.code)
    ranges, patterned = families[0].ranges, [case.name for case in cases if case.pattern]
    if len(families) == 1 and all(a == b and n not in patterned for n, (a, b) in ranges.items()):
        combination = Combination({case: each.high for case, each in ranges.items() if each.high})
        caption = Message("Combination {title}: {sum}.", title=title, sum=str(combination))
        return Choice(caption, cautions, combined_loads(combination, cases), families, is_named)
    sums = joined(dict.fromkeys(_written(family, patterned) for family in families), "; ")
    return Choice(
        Message("Envelope of {title}: {sum}.", title=title, sum=sums),
        cautions,
        None,
        families,
        is_named,
    )


def _written(family: Family, patterned: list[str]) -> str:
    terms = []
    for case, (low, high) in family.ranges.items():
        factor: str = f"{high:.4g}"
        if low != high:
            lower = f"{low:.4g}"
            factor = Message("({one} or {other})", one=lower, other=factor)
        term = Message("{factor} {case}", factor=factor, case=str(case))
        if low or high:
            terms.append(Message("{term} in any pattern", term=term) if case in patterned else term)
    return joined(terms, " + ") if terms else "0"


def solved(case: Case, choice: Choice, *, is_sketch: bool = False) -> Solution | Envelope:
    with blaming("solver", schema.SOLVER):
        if choice.loads is not None:
            shared = sketch_of(case.plate, [choice.loads]) if is_sketch else None
            return solve_quietly(case.plate, choice.loads, **case.solver, shared=shared)
        acting = [each for each in case.load_cases if each.name in choice.families[0].ranges]
        return CaseSolutions(case.plate, acting, case.solver, is_sketch).envelope(choice.families)


def whole_choices(case: Case, choice: Choice) -> dict[Combination, Choice]:
    """Large deflections do not superpose, so each combination is solved as a whole."""
    return {
        each: choice._replace(loads=combined_loads(each, case.load_cases))
        for each in listed_combinations(choice.families, case.load_cases)
    }


def most_deflecting(case: Case, choice: Choice) -> Choice:
    """What stands for an envelope of large deflections."""
    choices = whole_choices(case, choice)
    sizes = {c: abs(solved(case, each).extrema("w").largest.value) for c, each in choices.items()}
    worst = max(sizes, key=sizes.__getitem__)
    caption = Message(
        "{envelope} Large deflections have no envelope: this is {sum}, which deflects most.",
        envelope=choice.caption,
        sum=str(worst),
    )
    return choices[worst]._replace(caption=caption)


def shown_choice(case: Case) -> Choice:
    """That of the case's output."""
    choice = choice_of(case, case.output.combination)
    return most_deflecting(case, choice) if case.is_large and choice.loads is None else choice


def single_choice(case: Case) -> tuple[tuple[Load, ...], list[str]]:
    """The loads to show, for what cannot take an envelope; and a note on which they are."""
    choice = choice_of(case, case.output.combination)
    if choice.loads is None:
        raise no_envelope(case)
    return choice.loads, [choice.caption] * bool(choice.caption)


def refuse_large(case: Case) -> None:
    """For what knows only the linear theory."""
    if case.is_large:
        raise InputError(
            "only the Ritz method takes large deflections, so there is none to compare"
        )


def no_envelope(case: Case) -> InputError:
    return InputError(
        "{name} is an envelope, and this needs one set of loads: choose a combination with fixed "
        "factors, or none",
        name=shown(case.output.combination),
    )
