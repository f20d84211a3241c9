"""A check's steps as tables."""

import re
from collections.abc import Sequence

from platebend._base.messages import Message
from platebend._base.units import significant
from platebend._model.formulas import unit_of
from platebend._results.sheet import Step

from .document import Cell, Document
from .typesetting import as_math

# The units of the concrete's results: each one's size in SI, and its quantity.
_METRIC = {
    "mm": (1e-3, "deflection"),
    "cm": (1e-2, "thickness"),
    "kN/m": (1e3, "line_force"),
    "kN·m/m": (1e3, "moment"),
    "cm²/m": (1e-4, "steel"),
}
_RESULT = re.compile(rf"(?:([\d.]+) ([≤>]) )?([\d.]+)\*? ({'|'.join(_METRIC)})")


def _result(document: Document, step: Step) -> str:
    """The standard's formulas need SI, so any other units stand beside it."""
    text, match = document.text(step.result), _RESULT.fullmatch(step.result)
    if document.units == "SI" or not match:
        return text
    first, sign, last, name = match.groups()
    size, quantity = _METRIC[name]
    unit = unit_of(quantity, document.units)
    values = [significant(float(each) * size / unit.size, 3) for each in (first, last) if each]
    return f"{text}\n({document.localised(f' {sign} '.join(values))} {unit.name})"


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
