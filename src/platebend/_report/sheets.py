"""A check's steps as tables."""

from collections.abc import Sequence

from platebend._base.messages import Message
from platebend._present.verdicts import result_in
from platebend._results.sheet import Step

from .document import Cell, Document
from .typesetting import as_math


def _result(document: Document, step: Step) -> str:
    return document.text(result_in(step, document.units, "\n"))


def _outcome(document: Document, step: Step) -> Cell:
    if step.passes is None:
        return ""
    word = document.say("OK") if step.passes else document.say("fails")
    return {"outcome": word, "good": step.passes}


def _working(document: Document, step: Step) -> Cell:
    """A sentence is a `Message`, and may end in arithmetic; anything else is arithmetic alone."""
    words, numbers = "", step.numbers
    if isinstance(numbers, Message):
        values = numbers.values
        ends_in_sum = numbers.key.endswith(": {numbers}")
        sentence = Message(numbers.key, **values | {"numbers": ""}) if ends_in_sum else numbers
        words, numbers = document.text(sentence), values["numbers"] if ends_in_sum else ""
    formula, numbers = (as_math(document.localised(each)) for each in (step.formula, numbers))
    return {"formula": formula, "words": words, "numbers": numbers}


def working_table(document: Document, steps: Sequence[Step]) -> None:
    say = document.say
    rows = [
        [document.text(s.title), _working(document, s), _result(document, s), _outcome(document, s)]
        for s in steps
    ]
    document.table([say("Step"), say("Formula and numbers"), say("Result"), ""], rows, "lLrl")


def governing_table(document: Document, steps: Sequence[Step]) -> None:
    """Without the arithmetic."""
    say, rows = document.say, []
    for step in steps:
        is_sentence = isinstance(step.numbers, Message)
        rule = _working(document, step if is_sentence else step._replace(numbers=""))
        rows.append(
            [document.text(step.title), rule, _result(document, step), _outcome(document, step)]
        )
    document.table([say("Check"), "", say("Result"), ""], rows, "lLrl")
